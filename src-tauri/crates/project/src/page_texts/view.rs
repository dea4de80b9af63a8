//! A page's text as the window and scripts see it.

use super::PageTexts;
use postil_model::{
    Point, Result, failure,
    page_text::{LineId, LineState, TextLine, Xywh, is_right_to_left},
};
use postil_store::{CanvasKey, TextVersion};
use serde::Serialize;
use ts_rs::TS;

/// One word of a line.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct WordView {
    /// The word.
    pub text: String,
    /// Its box.
    pub xywh: Xywh,
    /// How sure the program that read it was, from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub confidence: Option<f64>,
}

/// One line of a page.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LineView {
    /// Names it in the whole project.
    pub id: String,
    /// Names it on its page.
    pub number: LineId,
    /// Its text.
    pub text: String,
    /// Its box. `None` if its place is not known.
    pub xywh: Option<Xywh>,
    /// Its outline, which is empty then.
    pub outline: Vec<Point>,
    /// One for each word of the text, unless the line has no place.
    pub words: Vec<WordView>,
    /// Whether its words' boxes are only estimated from their lengths.
    pub is_estimated: bool,
    /// Whether its script is read from the right.
    pub is_right_to_left: bool,
    /// Neighbouring lines with the same number are one paragraph or cell.
    pub block: u32,
    /// Where its text comes from.
    pub state: LineState,
}

/// A page's text.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PageTextView {
    /// The last change to it, or 0.
    pub version: TextVersion,
    /// In reading order.
    pub lines: Vec<LineView>,
    /// The name of the file or program that it came from.
    pub origin: Option<String>,
    /// What is in doubt about it.
    pub remarks: Vec<String>,
    /// Whether there is text in its PDF or on its server that has not been read yet.
    pub is_unread: bool,
}

pub fn line_id(canvas: CanvasKey, line: LineId) -> String {
    format!("line-{canvas}-{line}")
}

pub fn split_line_id(id: &str) -> Result<(CanvasKey, LineId)> {
    let parts = id.trim().strip_prefix("line-").and_then(|rest| rest.split_once('-'));
    parts.and_then(|(canvas, line)| canvas.parse().ok().zip(line.parse().ok())).ok_or_else(|| {
        failure!(
            NotFound,
            "pageText.notLineId",
            "{id} is not the id of a line. `postil text CANVAS --json` prints the ids.",
            id
        )
    })
}

impl LineView {
    pub(super) fn of(canvas: CanvasKey, line: &TextLine) -> Self {
        let rounded = |xywh: Xywh| xywh.map(|number| (number * 100.0).round() / 100.0);
        let words = line.placed_words();
        let words = words.iter().map(|word| WordView {
            text: word.text.clone(),
            xywh: rounded(word.xywh),
            confidence: word.confidence.map(|percent| f64::from(percent) / 100.0),
        });
        Self {
            id: line_id(canvas, line.id),
            number: line.id,
            text: line.text.clone(),
            xywh: line.xywh().map(rounded),
            outline: line.outline.clone(),
            words: words.collect(),
            is_estimated: line.words.is_empty() && !line.outline.is_empty(),
            is_right_to_left: is_right_to_left(&line.text),
            block: line.block,
            state: line.state,
        }
    }
}

impl PageTexts<'_> {
    pub fn page_text(&self, canvas: CanvasKey) -> Result<PageTextView> {
        let canvas = self.store.shown_on(canvas)?;
        self.store.snapshot(|| {
            let text = self.store.page_text(canvas)?.unwrap_or_default();
            Ok(PageTextView {
                version: self.store.text_version_of(canvas)?,
                lines: text.lines.iter().map(|line| LineView::of(canvas, line)).collect(),
                origin: text.origin,
                remarks: text.remarks,
                is_unread: self.store.unread_text(canvas)?.is_some(),
            })
        })
    }

    pub fn text_version_of(&self, canvas: CanvasKey) -> Result<TextVersion> {
        self.store.text_version_of(self.store.shown_on(canvas)?)
    }
}
