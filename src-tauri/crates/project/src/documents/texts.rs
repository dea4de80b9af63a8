//! The blocks of a text, and passages in it.

use super::{Document, Documents};
use postil_formats::text::{Block, Span, Text, Unit};
use postil_model::{Annotation, Part, Result, Selector, failure};
use postil_store::CanvasKey;
use unicode_normalization::UnicodeNormalization;

impl Document {
    /// Whether it is a text that is no longer as it was added.
    pub fn is_edited(&self) -> bool {
        matches!(self, Self::Text { is_unchanged: false, .. })
    }

    fn anchor(&self, selector: &Selector) -> Option<(&Text, Span)> {
        let Self::Text { text, is_unchanged } = self else { return None };
        Some((text, text.anchor(selector, *is_unchanged)?))
    }
}

/// Where a selector's words are now, in UTF-16 units, and what they are.
pub fn anchored_span(document: &Document, selector: &Selector) -> Option<([u64; 2], String)> {
    let (text, span) = document.anchor(selector)?;
    Some(([span.start, span.end].map(|byte| text.count(byte, Unit::Utf16)), text.content[span].to_owned()))
}

/// Annotator and B2NOTE find words by element and offset, which only the text itself can give.
pub fn with_ranges(mut annotation: Annotation, document: &Document) -> Annotation {
    let range = annotation
        .target
        .selector
        .as_ref()
        .and_then(|selector| document.anchor(selector))
        .map(|(text, span)| text.node_range(&span));
    if let Some(Selector { part: Part::Passage(passage), .. }) = &mut annotation.target.selector
        && passage.ranges.is_empty()
    {
        passage.ranges.extend(range);
    }
    annotation
}

/// In a text that has been edited, a passage's position is that of its words now.
pub fn with_positions(mut annotation: Annotation, document: &Document) -> Annotation {
    let found = annotation
        .target
        .selector
        .as_ref()
        .filter(|_| document.is_edited())
        .and_then(|selector| document.anchor(selector));
    if let (Some((text, span)), Some(Selector { part: Part::Passage(passage), .. })) =
        (found, &mut annotation.target.selector)
    {
        passage.position = passage.position.and(text.describe(span).position);
    }
    annotation
}

impl Documents<'_> {
    fn with_text<T>(&self, canvas: CanvasKey, work: impl FnOnce(&Text) -> Result<T>) -> Result<T> {
        let canvas = self.store.canvas(canvas)?;
        match &*self.document(&canvas)? {
            Document::Text { text, .. } => work(text).map_err(|failure| failure.about(&canvas.label)),
            Document::Table(_) => Err(failure!(
                Invalid,
                "texts.tableWhichCellsNot",
                "{label} is a table, which has cells and not passages.",
                label = canvas.label
            )),
        }
    }

    pub fn text_blocks(&self, canvas: CanvasKey) -> Result<Vec<Block>> {
        self.with_text(canvas, |text| Ok(text.blocks()))
    }

    pub fn passage_quoting(&self, canvas: CanvasKey, quote: &str) -> Result<Selector> {
        self.with_text(canvas, |text| {
            // An accent may be one character as typed, and two in the file.
            let spellings = [quote.to_owned(), quote.nfc().collect(), quote.nfd().collect()];
            let span = spellings.iter().find_map(|spelling| text.only_occurrence(spelling).ok());
            Ok(Part::Passage(text.describe(span.map_or_else(|| text.only_occurrence(quote), Ok)?).into())
                .into())
        })
    }

    /// From a start to an end in UTF-16 units.
    pub fn passage_at(&self, canvas: CanvasKey, [start, end]: [u64; 2]) -> Result<Selector> {
        self.with_text(canvas, |text| {
            let span = text
                .span((start, end), Unit::Utf16)
                .filter(|span| !text.content[span.clone()].trim().is_empty());
            Ok(Part::Passage(
                text.describe(span.ok_or_else(|| {
                    failure!(Invalid, "texts.selectSomeWordsFirst", "Select some words first.")
                })?)
                .into(),
            )
            .into())
        })
    }
}
