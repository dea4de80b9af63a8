//! What a person can do to a page's lines.

use super::{LineId, LineState, PageText, TextLine, corners, union};
use crate::{Point, Polygon, Result, Shape, failure};
use serde::Deserialize;
use ts_rs::TS;

/// One change to a page's text.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum TextEdit {
    /// Sets a line's text. With the text that it has, this only marks it as checked.
    Correct {
        /// The line.
        line: LineId,
        /// Its new text.
        text: String,
    },
    /// Adds a line.
    Add {
        /// Empty for a line with no place.
        outline: Vec<Point>,
        /// Its text, which may be empty.
        text: String,
        /// The line that it follows. Without one it follows the nearest line above it.
        after: Option<LineId>,
    },
    /// Cuts a line in two.
    Split {
        /// The line.
        line: LineId,
        /// Where in its text, in UTF-16 units.
        at: usize,
    },
    /// Joins the next line to a line.
    Join {
        /// The first of the two.
        line: LineId,
    },
    /// Gives a line another place in the reading order.
    Move {
        /// The line.
        line: LineId,
        /// Its index afterwards.
        to: usize,
    },
    /// Gives a line another outline.
    Reshape {
        /// The line.
        line: LineId,
        /// Its new outline.
        outline: Vec<Point>,
    },
    /// Removes lines.
    Delete {
        /// The lines.
        lines: Vec<LineId>,
    },
}

impl TextLine {
    fn correct(&mut self, text: &str) {
        let last_word = |line: &Self| line.text.split_whitespace().next_back().map(str::to_owned);
        let before = last_word(self);
        self.set_text(text);
        let is_unchanged = before == last_word(self);
        self.whole_word.take_if(|_| !is_unchanged);
        self.words.iter_mut().for_each(|word| word.confidence = None);
        self.state = LineState::Corrected;
    }

    fn split(&self, at: usize) -> Option<[Self; 2]> {
        let mut units = 0;
        let (index, _) = self.text.char_indices().find(|(_, letter)| {
            units += letter.len_utf16();
            units > at
        })?;
        let texts = <[&str; 2]>::from(self.text.split_at(index)).map(str::trim);
        let mut spaced = Self { words: self.placed_words().into_owned(), ..self.clone() };
        spaced.set_text(&texts.join(" "));
        let (first, second) =
            spaced.words.split_at(texts[0].split_whitespace().count().min(spaced.words.len()));
        let half = |text: &str, words: &[super::Word]| {
            let mut half = Self::new(text, Vec::new(), words.to_vec(), self.block);
            half.words.retain(|_| !self.words.is_empty());
            Self { id: self.id, state: LineState::Corrected, ..half }
        };
        texts.iter().all(|text| !text.is_empty()).then(|| [half(texts[0], first), half(texts[1], second)])
    }

    fn joined(&self, next: &Self) -> Self {
        let words = [self.placed_words(), next.placed_words()].concat();
        let boxes: Vec<_> = [self, next].into_iter().filter_map(Self::xywh).collect();
        let outline = if boxes.is_empty() { Vec::new() } else { corners(union(boxes)).into() };
        let joined = Self::new(&format!("{} {}", self.text, next.text), outline, words, self.block);
        Self { id: self.id, state: LineState::Corrected, whole_word: next.whole_word.clone(), ..joined }
    }
}

impl PageText {
    fn index_of(&self, id: LineId) -> Result<usize> {
        let index = self.lines.iter().position(|line| line.id == id);
        index.ok_or_else(|| failure!(NotFound, "pageText.noSuchLine", "The page no longer has that line."))
    }

    /// After the lowest line above it in its column, or else after the last that starts before it.
    pub(super) fn place_for(&self, new: &TextLine) -> usize {
        let Some([x, y, w, h]) = new.xywh() else { return self.lines.len() };
        let placed = || self.lines.iter().enumerate().filter_map(|(index, line)| Some((index, line.xywh()?)));
        let column = || placed().filter(|(_, [left, _, width, _])| *left < x + w && left + width > x);
        let middle = |(_, [_, top, _, height]): &(usize, [f64; 4])| top + height / 2.0;
        let above = column()
            .filter(|line| middle(line) <= y + h / 2.0)
            .max_by(|a, b| middle(a).total_cmp(&middle(b)));
        above
            .map(|(index, _)| index + 1)
            .or(column().next().map(|(index, _)| index))
            .unwrap_or(self.lines.len())
    }

    fn new_id(&mut self) -> LineId {
        self.last_id += 1;
        self.last_id
    }

    /// Gives the line that the person would go on with.
    pub fn apply(&mut self, edit: TextEdit, canvas: Option<(f64, f64)>) -> Result<Option<LineId>> {
        let check = |points: &[Point]| Shape::Polygon(Polygon { points: points.to_vec() }).check(canvas);
        let index = match edit {
            TextEdit::Correct { line, text } => {
                let index = self.index_of(line)?;
                let first_word = |line: &TextLine| line.text.split_whitespace().next().map(str::to_owned);
                let before = first_word(&self.lines[index]);
                self.lines[index].correct(&text);
                if index > 0 && before != first_word(&self.lines[index]) {
                    self.lines[index - 1].whole_word = None;
                }
                index
            }
            TextEdit::Add { outline, text, after } => {
                if !outline.is_empty() {
                    check(&outline)?;
                }
                let line =
                    TextLine { state: LineState::Corrected, ..TextLine::new(&text, outline, Vec::new(), 0) };
                let index = after.map_or_else(
                    || Ok(self.place_for(&line)),
                    |id| self.index_of(id).map(|index| index + 1),
                )?;
                let (id, block) =
                    (self.new_id(), self.lines.get(index.saturating_sub(1)).map_or(0, |near| near.block));
                self.lines.insert(index, TextLine { id, block, ..line });
                index
            }
            TextEdit::Split { line, at } => {
                let index = self.index_of(line)?;
                let [first, second] = self.lines[index].split(at).ok_or_else(|| {
                    failure!(
                        Invalid,
                        "pageText.splitAtEnd",
                        "A line is split where there is text on both sides."
                    )
                })?;
                let (id, whole_word) = (self.new_id(), self.lines[index].whole_word.take());
                self.lines.splice(index..=index, [first, TextLine { id, whole_word, ..second }]);
                index + 1
            }
            TextEdit::Join { line } => {
                let index = self.index_of(line)?;
                let next = self.lines.get(index + 1).ok_or_else(|| {
                    failure!(Invalid, "pageText.joinAtEnd", "The last line has no next line to join.")
                })?;
                self.lines[index] = self.lines[index].joined(next);
                self.lines.remove(index + 1);
                index
            }
            TextEdit::Move { line, to } => {
                let (mut moved, to) = (self.lines.remove(self.index_of(line)?), to.min(self.lines.len()));
                moved.block = self.lines.get(to.saturating_sub(1)).map_or(moved.block, |near| near.block);
                self.lines.insert(to, moved);
                to
            }
            TextEdit::Reshape { line, outline } => {
                check(&outline)?;
                let index = self.index_of(line)?;
                let line = &mut self.lines[index];
                (line.outline, line.baseline, line.state) = (outline, Vec::new(), LineState::Corrected);
                let [x, y, w, h] = line.xywh().unwrap_or_default();
                let is_inside = |[left, top, width, height]: [f64; 4]| {
                    (x..x + w).contains(&(left + width / 2.0)) && (y..y + h).contains(&(top + height / 2.0))
                };
                if !line.words.iter().all(|word| is_inside(word.xywh)) {
                    line.words.clear();
                }
                index
            }
            TextEdit::Delete { lines } => {
                let indices = lines.iter().map(|id| self.index_of(*id)).collect::<Result<Vec<_>>>()?;
                self.lines.retain(|line| !lines.contains(&line.id));
                indices.into_iter().min().unwrap_or(0).min(self.lines.len().saturating_sub(1))
            }
        };
        Ok(self.lines.get(index).map(|line| line.id))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(page: &mut PageText, text: &str, xywh: [f64; 4]) {
        page.apply(TextEdit::Add { outline: corners(xywh).into(), text: text.into(), after: None }, None)
            .unwrap();
    }

    fn texts(page: &PageText) -> Vec<&str> {
        page.lines.iter().map(|line| line.text.as_str()).collect()
    }

    #[test]
    fn a_drawn_line_finds_its_place_in_its_column() {
        let mut page = PageText::default();
        for (text, x, y) in [("c", 0.0, 90.0), ("d", 200.0, 0.0), ("a", 0.0, 0.0), ("b", 0.0, 40.0)] {
            add(&mut page, text, [x, y, 100.0, 20.0]);
        }
        assert_eq!(texts(&page), ["a", "b", "c", "d"]);
    }

    #[test]
    fn splitting_shares_out_the_outline_in_the_direction_of_the_script() {
        for (text, at, first_starts) in [("𝔞b cd", 3, 0.0), ("אב גד", 2, 60.0)] {
            let mut page = PageText::default();
            add(&mut page, text, [0.0, 0.0, 100.0, 20.0]);
            assert_eq!(page.apply(TextEdit::Split { line: 1, at }, None).unwrap(), Some(2));
            assert_eq!(texts(&page), Vec::from_iter(text.split(' ')));
            assert_eq!(page.lines[0].xywh().unwrap().map(f64::round), [first_starts, 0.0, 40.0, 20.0]);
            page.apply(TextEdit::Join { line: 1 }, None).unwrap();
            assert_eq!(texts(&page), [text]);
            assert!(page.apply(TextEdit::Split { line: 1, at: 0 }, None).is_err());
        }
    }
}
