//! Corrects a page's text, goes back through its history, and makes annotations of its words.

use super::{LineView, PageTextView, PageTexts, view::split_line_id};
use crate::{annotations::AnnotationView, steps::undoable};
use postil_model::{
    MultiPolygon, NewBody, Polygon, Rectangle, Result, RingedPolygon, Shape, failure,
    page_text::{LineId, PageText, TextEdit, TextLine, Xywh, corners, union},
    purpose,
};
use postil_store::{CanvasKey, ChangeKind, NewChange, TextVersion};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

const VERSIONS_LISTED: u32 = 500;
const LINES_SHOWN: usize = 3;

/// What an edit has left.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct TextEdited {
    /// The page's text now.
    pub text: PageTextView,
    /// The line that was made or changed, or that stands where a deleted one stood.
    pub line: Option<LineId>,
}

/// One change in a page's history.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct TextVersionView {
    /// Its number.
    pub version: TextVersion,
    /// What brought it about.
    pub kind: ChangeKind,
    /// When.
    pub time: String,
    /// Who.
    pub author: Option<String>,
    /// The first few lines that it replaced.
    pub before: Vec<String>,
    /// The first few lines that it wrote.
    pub after: Vec<String>,
    /// How many lines it touched.
    pub lines: usize,
}

/// Some words of a line, by their indices. Both ends are included.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
pub struct WordRange {
    /// The line.
    pub line: LineId,
    /// The first word.
    pub first: usize,
    /// The last word.
    pub last: usize,
}

fn outline_of(boxes: &[Xywh]) -> Option<Shape> {
    // The boxes of close lines overlap, and where two parts of a shape do, it would have a hole.
    let mut boxes = boxes.to_vec();
    for index in 1..boxes.len() {
        let ([x, y, w, h], [left, top, width, height]) = (boxes[index - 1], boxes[index]);
        if top > y && top < y + h && top + height > y + h && left < x + w && left + width > x {
            let between = (top + y + h) / 2.0;
            (boxes[index - 1][3], boxes[index][1], boxes[index][3]) =
                (between - y, between, top + height - between);
        }
    }
    let part = |xywh: &Xywh| RingedPolygon { rings: vec![Polygon { points: corners(*xywh).into() }] };
    match boxes[..] {
        [] => None,
        [[x, y, w, h]] => Some(Shape::Rectangle(Rectangle::upright(x, y, w, h))),
        _ => Some(Shape::Multipolygon(MultiPolygon { polygons: boxes.iter().map(part).collect() })),
    }
}

impl PageTexts<'_> {
    fn change_text<T>(
        &self,
        canvas: CanvasKey,
        step: NewChange,
        change: impl FnOnce(&mut PageText) -> Result<T>,
    ) -> Result<T> {
        self.store.transaction(|| {
            let mut text = self.store.page_text(canvas)?.unwrap_or_default();
            let answer = change(&mut text)?;
            self.store.save_text(canvas, &text, || self.steps.begin(step)).map(|()| answer)
        })
    }

    pub fn edit_text(
        &self,
        canvas: CanvasKey,
        edit: TextEdit,
        expected: Option<&str>,
        gesture: Option<&str>,
    ) -> Result<TextEdited> {
        let (canvas, size) = self.picture(canvas)?;
        let line =
            self.change_text(canvas.key, NewChange { gesture, ..undoable(ChangeKind::Edit) }, |text| {
                if let (TextEdit::Correct { line, text: new }, Some(expected)) = (&edit, expected)
                    && let Some(now) = text
                        .lines
                        .iter()
                        .find(|own| own.id == *line && own.text != expected && own.text != *new)
                {
                    return Err(failure!(
                        Invalid,
                        "pageText.changedMeanwhile",
                        "The line has meanwhile been changed elsewhere, to “{text}”.",
                        text = now.text
                    ));
                }
                text.apply(edit, Some(size))
            })?;
        Ok(TextEdited { text: self.page_text(canvas.key)?, line })
    }

    pub fn correct_line(&self, id: &str, text: &str) -> Result<LineView> {
        let (canvas, line) = split_line_id(id)?;
        let edited = self
            .edit_text(canvas, TextEdit::Correct { line, text: text.to_owned() }, None, None)
            .map_err(|failure| failure.about(id))?;
        let corrected = edited.text.lines.into_iter().find(|own| own.number == line);
        corrected
            .ok_or_else(|| failure!(NotFound, "pageText.noSuchLine", "The page no longer has that line."))
    }

    pub fn text_history(&self, canvas: CanvasKey) -> Result<Vec<TextVersionView>> {
        let canvas = self.store.shown_on(canvas)?;
        self.store.snapshot(|| {
            let (mut text, mut versions) = (self.store.page_text(canvas)?.unwrap_or_default(), Vec::new());
            let first_few =
                |lines: &[TextLine]| lines.iter().take(LINES_SHOWN).map(|line| line.text.clone()).collect();
            for change in self.store.text_changes(canvas, 0, VERSIONS_LISTED)? {
                versions.extend(self.store.change(change.change)?.map(|made| TextVersionView {
                    version: change.version,
                    kind: made.kind,
                    time: made.time,
                    author: made.author,
                    before: first_few(&change.replaced.lines),
                    after: first_few(text.lines.get(change.written.clone()).unwrap_or_default()),
                    lines: change.written.len().max(change.replaced.lines.len()),
                }));
                text = change.reverted(text);
            }
            Ok(versions)
        })
    }

    pub fn restore_text(&self, canvas: CanvasKey, version: TextVersion) -> Result<()> {
        let (canvas, _) = self.picture(canvas)?;
        self.change_text(canvas.key, undoable(ChangeKind::Restore), |text| {
            let mut changes = self.store.text_changes(canvas.key, version.saturating_sub(1), u32::MAX)?;
            if changes.pop().is_none_or(|oldest| oldest.version != version) {
                return Err(failure!(NotFound, "pageText.noSuchVersion", "The page's text has no version {version}.", version));
            }
            for change in &changes {
                if self.store.change(change.change)?.is_some_and(|made| made.kind == ChangeKind::Attach) {
                    return Err(failure!(Invalid, "pageText.otherPicture", "That version is from before the page got another picture, so its lines would be misplaced."));
                }
            }
            let last_id = text.last_id;
            *text = changes.iter().fold(std::mem::take(text), |text, change| change.reverted(text));
            text.last_id = last_id;
            Ok(())
        })
    }

    pub fn text_within(&self, canvas: CanvasKey, shape: &Shape) -> Result<String> {
        Ok(self
            .store
            .page_text(self.store.shown_on(canvas)?)?
            .map(|text| text.within(shape))
            .unwrap_or_default())
    }

    pub fn annotate_words(
        &self,
        canvas: CanvasKey,
        ranges: &[WordRange],
        mut bodies: Vec<NewBody>,
    ) -> Result<AnnotationView> {
        let (canvas, _) = self.picture(canvas)?;
        let text = self.store.page_text(canvas.key)?.unwrap_or_default();
        let (mut quotes, mut boxes) = (Vec::new(), Vec::new());
        for WordRange { line, first, last } in ranges {
            let gone = || failure!(NotFound, "pageText.noSuchWords", "The page no longer has those words.");
            let line = text.lines.iter().find(|own| own.id == *line).ok_or_else(gone)?;
            let all: Vec<&str> = line.text.split_whitespace().collect();
            quotes
                .push(all.get(*first..=*last).filter(|words| !words.is_empty()).ok_or_else(gone)?.join(" "));
            boxes.extend(
                line.placed_words()
                    .get(*first..=*last)
                    .map(|words| union(words.iter().map(|word| word.xywh))),
            );
        }
        bodies.insert(0, NewBody::new(purpose::TRANSCRIBING, &quotes.join("\n")));
        self.annotations.create(canvas.key, outline_of(&boxes).map(Into::into), bodies)
    }
}
