//! Takes in a new reading of a page without losing what a person has corrected.

use super::{LineState, PageText, TextLine, Xywh};

/// Whether two lines are the same part of the page: half of the smaller lies in the other.
fn overlap(a: &TextLine, b: &TextLine) -> bool {
    a.xywh().zip(b.xywh()).is_some_and(|(a, b): (Xywh, Xywh)| {
        let shared = |axis: usize| {
            ((a[axis] + a[axis + 2]).min(b[axis] + b[axis + 2]) - a[axis].max(b[axis])).max(0.0)
        };
        shared(0) * shared(1) > (a[2] * a[3]).min(b[2] * b[3]) * 0.5
    })
}

impl PageText {
    /// How many lines a person has typed or checked.
    pub fn corrections(&self) -> usize {
        self.lines.iter().filter(|line| line.state == LineState::Corrected).count()
    }

    /// The new text, with each corrected line in the place of those that it covers. `None` if there are corrections
    /// and either text has no places, since it cannot then be told which line is which.
    pub fn merged_with(&self, new: Self, keep_corrections: bool) -> Option<Self> {
        let mut kept: Vec<&TextLine> =
            self.lines.iter().filter(|line| keep_corrections && line.state == LineState::Corrected).collect();
        let are_placed = self.has_places() && new.has_places();
        if !kept.is_empty() && !are_placed {
            return None;
        }
        // The outlines of slanting lines overlap their neighbours', so a correction covers only lines at its own height.
        let middle = |line: &TextLine| line.xywh().map_or([0.0; 2], |[_, y, _, h]| [y + h / 2.0, h]);
        let covers = |own: &TextLine, other: &TextLine| {
            let ([y, height], [other_y, other_height]) = (middle(own), middle(other));
            overlap(own, other)
                && ((y - other_y).abs() < height.min(other_height) * 0.3 || own.text.contains('\n'))
        };
        let (all, mut lines, mut last_id) = (kept.clone(), Vec::new(), self.last_id);
        for line in new.lines {
            let block = line.block;
            lines.extend(
                kept.extract_if(.., |own| covers(own, &line)).map(|own| TextLine { block, ..own.clone() }),
            );
            if !all.iter().any(|own| covers(own, &line)) {
                last_id += 1;
                lines.push(TextLine { id: last_id, ..line });
            }
        }
        let mut merged = Self { lines, last_id, ..new };
        for own in kept {
            merged.lines.insert(merged.place_for(own), own.clone());
        }
        Some(merged)
    }

    /// Whether it says what another does, in the same places, whatever their lines' numbers.
    pub fn reads_as(&self, other: &Self) -> bool {
        let content = |line: &TextLine| TextLine { id: 0, ..line.clone() };
        self.lines.iter().map(content).eq(other.lines.iter().map(content))
    }
}
