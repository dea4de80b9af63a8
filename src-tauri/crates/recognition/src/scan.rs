//! Reads a scan of any size. One that is too large for memory is read in overlapping parts.

use crate::{Engine, Recognised};
use postil_media::{Area, Picture, Size};
use postil_model::{
    Progress, Result,
    page_text::{PageText, TextLine, Word, lines_from_words},
};

/// The most pixels that are read as one picture.
const MOST_PIXELS: f64 = 26e6;
/// A scan up to this much longer than that is reduced, since a page of so many pixels has large letters.
const MOST_REDUCED: f64 = 1.7;
const PART: u32 = 4096;
/// Longer than a word, so that each lies whole in some part.
const OVERLAP: u32 = 640;

/// A picture of which any part can be had at any size.
pub struct Scan<'a> {
    /// Its size in pixels.
    pub size: Size,
    /// Gives a part. The flag says that it is the only one that will be asked for.
    pub part: &'a dyn Fn(Area, Size, bool) -> Result<Picture>,
}

/// Where each part starts, its length, and the range in which its words count.
fn spans(length: u32) -> Vec<(u32, u32, std::ops::Range<f64>)> {
    let count = length.saturating_sub(OVERLAP).div_ceil(PART - OVERLAP).max(1);
    let step = length.saturating_sub(OVERLAP).div_ceil(count);
    let span = |index: u32| {
        let (start, middle) = (index * step, |index: u32| f64::from(index * step + OVERLAP / 2));
        let own = if index == 0 { f64::MIN } else { middle(index) }..if index + 1 == count {
            f64::MAX
        } else {
            middle(index + 1)
        };
        (start, (step + OVERLAP).min(length - start), own)
    };
    (0..count).map(span).collect()
}

fn placed(lines: Vec<TextLine>, area: Area, size: Size) -> Vec<TextLine> {
    let (mut text, scale) = (
        PageText::of(lines),
        [f64::from(area.width) / f64::from(size.0), f64::from(area.height) / f64::from(size.1)],
    );
    text.transform(|[x, y]| [f64::from(area.x) + x * scale[0], f64::from(area.y) + y * scale[1]]);
    text.lines
}

/// The lines are in the scan's pixels.
pub fn read_scan(
    engine: &dyn Engine,
    Scan { size, part }: Scan,
    progress: &dyn Progress,
) -> Result<Recognised> {
    let shrink = (f64::from(size.0) * f64::from(size.1) / MOST_PIXELS).sqrt().max(1.0);
    if shrink <= MOST_REDUCED {
        let reduced =
            <[u32; 2]>::from(size).map(|side| ((f64::from(side) / shrink).round() as u32).max(1)).into();
        let read = engine.read(part(Area::whole(size), reduced, true)?, progress)?;
        return Ok(Recognised { lines: placed(read.lines, Area::whole(size), reduced), ..read });
    }
    let (columns, rows) = (spans(size.0), spans(size.1));
    let (mut lines, mut doubtful, mut with_text) = (Vec::new(), 0, 0);
    for (index, ((y, height, down), (x, width, across))) in
        rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column))).enumerate()
    {
        progress.step(index as u64, Some((columns.len() * rows.len()) as u64))?;
        let area = Area { x: *x, y: *y, width: *width, height: *height };
        let read = engine.read(part(area, area.size(), false)?, progress)?;
        (doubtful, with_text) = (
            doubtful + usize::from(read.seems_other_script),
            with_text + usize::from(!read.lines.is_empty()),
        );
        for line in placed(read.lines, area, area.size()) {
            let is_own = |word: &&Word| {
                across.contains(&(word.xywh[0] + word.xywh[2] / 2.0))
                    && down.contains(&(word.xywh[1] + word.xywh[3] / 2.0))
            };
            let own: Vec<Word> = line.placed_words().iter().filter(is_own).cloned().collect();
            if own.len() == line.placed_words().len() {
                lines.push(line)
            } else {
                lines.extend(lines_from_words(&own))
            }
        }
    }
    Ok(Recognised {
        lines: crate::layout::arranged(lines, 0.0),
        seems_other_script: doubtful * 2 > with_text,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_counts_in_just_one_part_and_lies_well_inside_it() {
        for length in [500, 4096, 4097, 9000, 36_000] {
            for point in (0..length).step_by(97) {
                let own: Vec<_> =
                    spans(length).into_iter().filter(|(.., own)| own.contains(&point.into())).collect();
                let [(start, size, _)] = own[..] else { panic!("{point} of {length} is in {own:?}") };
                assert!(
                    size <= PART
                        && start <= point.saturating_sub(OVERLAP / 2)
                        && start + size >= (point + OVERLAP / 2).min(length)
                );
            }
        }
    }
}
