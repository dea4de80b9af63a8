//! A text as paragraphs of styled runs, which is all that the window is given of it.

use super::{Span, Text, Unit, elements::Elements};
use serde::Serialize;
use ts_rs::TS;

/// A longer line is shown as several blocks, so that a list of them can stay virtual.
const LONGEST_LINE: usize = 4000;

/// How a block of a text is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum BlockKind {
    /// A line of plain or preformatted text, whose spaces count. It may be empty.
    Line,
    /// Ordinary text.
    #[default]
    Paragraph,
    /// A top-level heading.
    Title,
    /// A lower heading.
    Heading,
    /// An item of a list.
    Item,
    /// A block quotation.
    Quote,
    /// A row of a table. Each cell starts with a run that has `cell` set.
    Row,
}

/// `start` is its offset in the whole text, in UTF-16 units, as JavaScript counts.
#[derive(Clone, Debug, Default, Serialize, TS)]
pub struct Run {
    /// Where it starts in the text, in UTF-16 units.
    pub start: u64,
    /// Its words.
    pub text: String,
    /// Whether it is bold.
    pub bold: bool,
    /// Whether it is italic.
    pub italic: bool,
    /// Whether it is code.
    pub code: bool,
    /// Whether it is in a table's cell.
    pub cell: bool,
}

/// A paragraph, heading or item.
#[derive(Debug, Default, Serialize, TS)]
pub struct Block {
    /// How it is shown.
    pub kind: BlockKind,
    /// Its stretches of one style each.
    pub runs: Vec<Run>,
}

struct Builder<'a> {
    text: &'a Text,
    blocks: Vec<Block>,
    is_open: bool,
    starts_cell: bool,
}

impl Builder<'_> {
    fn push(&mut self, span: Span, kind: BlockKind, style: &Run) {
        let text = &self.text.content[span.clone()];
        if !self.is_open && kind != BlockKind::Line && text.trim().is_empty() {
            return;
        }
        if !std::mem::replace(&mut self.is_open, true) {
            self.blocks.push(Block { kind, runs: Vec::new() });
        }
        let run = Run {
            start: self.text.count(span.start, Unit::Utf16),
            text: text.to_owned(),
            cell: std::mem::take(&mut self.starts_cell),
            ..*style
        };
        self.blocks.last_mut().into_iter().for_each(|block| block.runs.push(run.clone()));
    }

    fn lines(&mut self, span: Span, style: &Run) {
        let (content, mut start) = (&self.text.content, span.start);
        while start < span.end {
            let most = &content[start..content.floor_char_boundary(start + LONGEST_LINE).min(span.end)];
            let (length, ending) = match most.find(['\n', '\r']) {
                Some(at) => (at, 1 + usize::from(content[start + at..span.end].starts_with("\r\n"))),
                None if start + most.len() == span.end => (most.len(), 0),
                None => (most.rfind(' ').map_or(most.len(), |space| space + 1), 0),
            };
            self.push(start..start + length, BlockKind::Line, style);
            start += length + ending;
            self.is_open &= ending == 0 && start == span.end;
        }
    }

    fn element(&mut self, elements: &Elements, index: usize, outer: BlockKind, style: &Run) {
        let element = &elements.all[index];
        let is = |names: &[&str]| names.contains(&element.name.as_str());
        let kind = match element.name.as_str() {
            "h1" => Some(BlockKind::Title),
            "h2" | "h3" | "h4" | "h5" | "h6" => Some(BlockKind::Heading),
            "li" | "dd" => Some(BlockKind::Item),
            "blockquote" => Some(BlockKind::Quote),
            "pre" => Some(BlockKind::Line),
            "tr" => Some(BlockKind::Row),
            _ => is(&[
                "p",
                "div",
                "br",
                "hr",
                "dt",
                "section",
                "article",
                "header",
                "footer",
                "nav",
                "aside",
                "main",
                "figure",
                "figcaption",
                "caption",
                "address",
            ])
            .then_some(outer),
        };
        let style = Run {
            bold: style.bold || is(&["b", "strong", "th"]),
            italic: style.italic || is(&["i", "em", "cite"]),
            code: style.code || is(&["code", "pre"]),
            ..Run::default()
        };
        self.is_open &= kind.is_none();
        self.starts_cell |= is(&["td", "th"]);
        let (mut children, inner) = (element.children.iter().peekable(), kind.unwrap_or(outer));
        for text in element.texts.iter().map(Some).chain([None]) {
            while let Some(child) =
                children.next_if(|child| text.is_none_or(|text| elements.all[**child].span.end <= text.start))
            {
                if !elements.all[*child].is_hidden {
                    self.element(elements, *child, inner, &style);
                }
            }
            match text.cloned() {
                Some(span) if inner == BlockKind::Line => self.lines(span, &style),
                Some(span) => self.push(span, inner, &style),
                None => {}
            }
        }
        self.is_open &= kind.is_none();
    }
}

impl Text {
    /// The text as the window shows it.
    pub fn blocks(&self) -> Vec<Block> {
        let mut builder = Builder { text: self, blocks: Vec::new(), is_open: false, starts_cell: false };
        match &self.elements {
            Some(elements) => builder.element(elements, 0, BlockKind::Paragraph, &Run::default()),
            None => builder.lines(0..self.content.len(), &Run::default()),
        }
        builder.blocks
    }
}
