//! The text of a picture: lines and words with their outlines, in reading order. It is no annotation.

mod edit;
mod merge;
mod words;

pub use edit::TextEdit;
pub use words::{is_right_to_left, lines_from_words};

use crate::{Bounds, Point, Shape};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Left, top, width and height.
pub type Xywh = [f64; 4];
/// A line's number on its page, which it keeps when lines are added or moved.
pub type LineId = u32;

/// The marks with which printers and transcribers end a line in the middle of a word.
const HYPHENS: [char; 7] = ['-', '\u{ad}', '‐', '‑', '¬', '⸗', '='];

/// Where a line's text comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum LineState {
    /// From a file that does not say how it was made.
    #[default]
    Imported,
    /// Read by a program.
    Machine,
    /// Typed or checked by a person.
    Corrected,
}

/// One word. Projects store it as an array, since a newspaper's page has thousands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredWord", into = "StoredWord")]
#[non_exhaustive]
pub struct Word {
    /// It has no white space.
    pub text: String,
    /// Its box.
    pub xywh: Xywh,
    /// How sure the program that read it was, in per cent.
    pub confidence: Option<u8>,
}

type StoredWord = (String, Xywh, Option<u8>);

impl From<StoredWord> for Word {
    fn from((text, xywh, confidence): StoredWord) -> Self {
        Self { text, xywh, confidence }
    }
}

impl From<Word> for StoredWord {
    fn from(Word { text, xywh, confidence }: Word) -> Self {
        (text, xywh, confidence)
    }
}

impl Word {
    /// `confidence` is from 0 to 1.
    pub fn new(text: impl Into<String>, xywh: Xywh, confidence: Option<f64>) -> Self {
        Self {
            text: text.into(),
            xywh,
            confidence: confidence.map(|share| (share.clamp(0.0, 1.0) * 100.0).round() as u8),
        }
    }
}

/// One line. This is stored in projects, so a field is never renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct TextLine {
    /// Its number.
    pub id: LineId,
    /// In the order in which it is read. It has line breaks only if it stands for a whole region.
    pub text: String,
    /// Empty if its place is not known.
    pub outline: Vec<Point>,
    /// The line that its letters stand on, if that is known.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub baseline: Vec<Point>,
    /// None if their places are not known. Otherwise one for each word of the text.
    pub words: Vec<Word>,
    /// Neighbouring lines with the same number are one paragraph or cell.
    pub block: u32,
    /// Where its text comes from.
    pub state: LineState,
    /// The whole of a last word that goes on in the next line, where the file gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub whole_word: Option<String>,
}

/// A page's text. This is stored in projects, so a field is never renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct PageText {
    /// In reading order.
    pub lines: Vec<TextLine>,
    /// The name of the file or program that it came from.
    pub origin: Option<String>,
    /// Tells whether that file has changed since.
    pub digest: Option<String>,
    /// What is in doubt about it.
    pub remarks: Vec<String>,
    /// The highest number that a line has had.
    pub last_id: LineId,
}

/// The box around points.
pub fn box_around(points: impl IntoIterator<Item = Point>) -> Xywh {
    let Bounds { min_x, min_y, max_x, max_y } = Bounds::of(points);
    [min_x, min_y, max_x - min_x, max_y - min_y]
}

/// Clockwise from the top left.
pub fn corners([x, y, w, h]: Xywh) -> [Point; 4] {
    [[x, y], [x + w, y], [x + w, y + h], [x, y + h]]
}

/// The box around boxes.
pub fn union(boxes: impl IntoIterator<Item = Xywh>) -> Xywh {
    box_around(boxes.into_iter().flat_map(corners))
}

/// A word without the hyphen that it is broken at, if it ends in one.
pub fn before_hyphen(word: &str) -> Option<&str> {
    word.strip_suffix(HYPHENS).filter(|start| {
        start.chars().next_back().is_some_and(|last| !last.is_ascii() || last.is_alphabetic())
    })
}

impl TextLine {
    /// Without an outline, it takes the box around its words.
    pub fn new(text: &str, mut outline: Vec<Point>, words: Vec<Word>, block: u32) -> Self {
        if outline.len() < 3 {
            let points: Vec<Point> =
                outline.into_iter().chain(words.iter().flat_map(|word| corners(word.xywh))).collect();
            outline = if points.is_empty() { points } else { corners(box_around(points)).into() };
        }
        let mut line = Self { outline, words, block, ..Self::default() };
        line.set_text(text);
        line
    }

    /// Its box, if its place is known.
    pub fn xywh(&self) -> Option<Xywh> {
        (!self.outline.is_empty()).then(|| box_around(self.outline.iter().copied()))
    }
}

impl PageText {
    /// Numbers the lines.
    pub fn of(mut lines: Vec<TextLine>) -> Self {
        (1..).zip(&mut lines).for_each(|(id, line)| line.id = id);
        Self { last_id: lines.len() as LineId, lines, ..Self::default() }
    }

    /// Whether any line has a place.
    pub fn has_places(&self) -> bool {
        self.lines.iter().any(|line| !line.outline.is_empty())
    }

    /// Moves every point, to a hundredth of a unit.
    pub fn transform(&mut self, moved: impl Fn(Point) -> Point) {
        let rounded = |number: f64| (number * 100.0).round() / 100.0;
        for line in &mut self.lines {
            line.outline
                .iter_mut()
                .chain(&mut line.baseline)
                .for_each(|point| *point = moved(*point).map(rounded));
            for word in &mut line.words {
                let [start, _, end, _] = corners(word.xywh);
                word.xywh = box_around([start, end].map(&moved)).map(rounded);
            }
        }
    }

    /// The words whose middles lie in a shape, line by line.
    pub fn within(&self, shape: &Shape) -> String {
        let (bounds, is_inside) =
            (shape.bounds(), |[x, y, w, h]: Xywh| shape.contains([x + w / 2.0, y + h / 2.0]));
        let is_near = |line: &&TextLine| {
            line.xywh().is_some_and(|[x, y, w, h]| {
                x <= bounds.max_x && x + w >= bounds.min_x && y <= bounds.max_y && y + h >= bounds.min_y
            })
        };
        let inside = |line: &TextLine| {
            Vec::from_iter(
                line.placed_words().iter().filter(|word| is_inside(word.xywh)).map(|word| word.text.as_str()),
            )
            .join(" ")
        };
        Vec::from_iter(self.lines.iter().filter(is_near).map(inside).filter(|text| !text.is_empty()))
            .join("\n")
    }
}
