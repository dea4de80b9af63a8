//! Texts to annotate: plain, Markdown or saved HTML, each reduced to one string and blocks over it.
//!
//! The string is the file's own text, or for markup what a browser gives as the body's text, so
//! that other tools count the same offsets. Markup itself never reaches the window.

mod anchor;
mod blocks;
mod elements;
mod fuzzy;
mod offsets;

pub use blocks::{Block, BlockKind, Run};
pub use offsets::Unit;

use elements::Elements;
use offsets::Offsets;
use postil_model::{NodeRange, Passage, Result, failure};
use std::ops::Range;

/// The largest text that is opened.
pub const MAX_BYTES: u64 = 64 << 20;
const CONTEXT: usize = 32;

/// How a text file is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    /// No markup.
    Plain,
    /// Markdown.
    Markdown,
    /// HTML.
    Html,
}

/// A range of bytes in [`Text::content`].
pub type Span = Range<usize>;

/// A text, ready for passages to be found in it.
pub struct Text {
    /// Its words, without markup.
    pub content: String,
    offsets: Offsets,
    elements: Option<Elements>,
    loose: anchor::Loose,
}

/// By its mark or its own declaration, and otherwise as any other file.
fn decode(bytes: &[u8], markup: Markup) -> String {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]).to_lowercase();
    let label = head.split_once("charset=").and_then(|(_, rest)| {
        rest.trim_start_matches(['"', '\'']).split(['"', '\'', '>', ' ', ';', '/']).next()
    });
    let declared = label
        .and_then(|label| encoding_rs::Encoding::for_label(label.as_bytes()))
        .filter(|_| markup == Markup::Html && str::from_utf8(bytes).is_err());
    declared
        .map_or_else(|| crate::encoding::decode_prose(bytes), |encoding| encoding.decode(bytes).0)
        .into_owned()
}

impl Text {
    /// Reads a file in any usual encoding.
    pub fn read(bytes: &[u8], markup: Markup) -> Result<Self> {
        let source = decode(bytes, markup);
        if source.contains('\0') {
            return Err(failure!(
                Unsupported,
                "text.notTextHoldsBinary",
                "It is not text: it holds binary data."
            ));
        }
        let (content, elements) = match markup {
            Markup::Plain => (source, None),
            Markup::Markdown => Elements::parse(&crate::markup::document_html(&source))
                .map(|(content, elements)| (content, Some(elements)))?,
            Markup::Html => Elements::parse(&source).map(|(content, elements)| (content, Some(elements)))?,
        };
        Ok(Self { offsets: Offsets::of(&content), loose: anchor::Loose::of(&content), content, elements })
    }

    /// How many units lie before a byte of the content.
    pub fn count(&self, byte: usize, unit: Unit) -> u64 {
        self.offsets.count(&self.content, byte, unit)
    }

    /// `None` if it is empty, or runs past the end.
    pub fn span(&self, (start, end): (u64, u64), unit: Unit) -> Option<Span> {
        Some(self.offsets.byte(&self.content, start, unit)?..self.offsets.byte(&self.content, end, unit)?)
            .filter(|span| !span.is_empty())
    }

    /// Its quote with context, and its position in code points.
    pub fn describe(&self, span: Span) -> Passage {
        let (before, after) = (&self.content[..span.start], &self.content[span.end..]);
        let prefix = &before[before.char_indices().rev().take(CONTEXT).last().map_or(0, |(at, _)| at)..];
        Passage {
            position: Some((self.count(span.start, Unit::CodePoint), self.count(span.end, Unit::CodePoint))),
            exact: Some(self.content[span].to_owned()),
            prefix: Some(prefix.to_owned()).filter(|text| !text.is_empty()),
            suffix: Some(after.chars().take(CONTEXT).collect::<String>()).filter(|text| !text.is_empty()),
            ..Passage::default()
        }
    }

    /// For Annotator and B2NOTE: UTF-16 offsets within the smallest element that holds all of it.
    pub fn node_range(&self, span: &Span) -> NodeRange {
        let (path, origin) = self.elements.as_ref().map(|elements| elements.holder(span)).unwrap_or_default();
        let within = |byte| self.count(byte, Unit::Utf16) - self.count(origin, Unit::Utf16);
        NodeRange {
            start: path.clone(),
            start_offset: within(span.start),
            end: path,
            end_offset: within(span.end),
        }
    }

    /// The one place where these words stand, however they are broken into lines.
    pub fn only_occurrence(&self, quote: &str) -> Result<Span> {
        match &self.loose.occurrences(quote, &(0..self.content.len()))[..] {
            [] => Err(failure!(NotFound, "text.notFoundText", "“{quote}” is not found in the text.", quote)),
            [only] => Ok(self.widened(only.clone(), quote)),
            several => Err(failure!(
                Invalid,
                "text.foundMoreOnceText",
                "“{quote}” is found more than once in the text ({count} times). Quote more of it.",
                quote,
                count = several.len()
            )),
        }
    }

    /// Widens a match by the spaces at the quote's ends, which searching ignores.
    fn widened(&self, span: Span, quote: &str) -> Span {
        let start = span.start.saturating_sub(quote.len() - quote.trim_start().len());
        if self.content.get(start..).is_some_and(|rest| rest.starts_with(quote)) {
            start..start + quote.len()
        } else {
            span
        }
    }
}
