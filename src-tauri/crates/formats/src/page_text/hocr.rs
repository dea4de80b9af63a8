//! hOCR. It is read as a stream of HTML tags, since many files are not XML, and many close an empty element as only
//! XML allows.

use super::{FilePage, PageToWrite, blocks, number, points, provenance};
use crate::xml::escape;
use html5ever::tokenizer::{BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};
use postil_model::{
    Result, failure,
    page_text::{
        LineState, TextLine, Word, Xywh, box_around, corners, is_right_to_left, lines_from_words, union,
    },
};
use std::{cell::RefCell, fmt::Write};

const LINES: [&str; 6] =
    ["ocr_line", "ocrx_line", "ocr_caption", "ocr_header", "ocr_footer", "ocr_textfloat"];
const EMPTY_ELEMENTS: [&str; 7] = ["br", "hr", "img", "meta", "link", "wbr", "input"];
const MAX_DEPTH: usize = 1000;

pub fn recognises(start: &str) -> bool {
    start.split("class=").skip(1).any(|rest| rest.trim_start_matches(['"', '\'']).starts_with("ocr_page"))
        || start.contains("ocr-capabilities")
}

/// The value of a property in a `title`, such as `bbox 0 0 10 10; x_wconf 93`.
fn property<'a>(title: &'a str, name: &str) -> Option<&'a str> {
    title
        .split(';')
        .find_map(|part| part.trim().strip_prefix(name)?.strip_prefix(char::is_whitespace))
        .map(str::trim)
}

fn bbox(title: &str) -> Option<Xywh> {
    Some(points(property(title, "bbox")?)).filter(|corners| corners.len() == 2).map(box_around)
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Page,
    Block,
    Line,
    Word,
    Other,
}

/// An element that is open, with where its text and its words begin.
struct Open {
    name: html5ever::LocalName,
    role: Role,
    title: String,
    text: usize,
    words: usize,
}

#[derive(Default)]
struct Reader {
    pages: Vec<FilePage>,
    open: Vec<Open>,
    /// The text and the words that no line has taken yet.
    text: String,
    words: Vec<Word>,
    block: u32,
    is_too_deep: bool,
}

impl Reader {
    fn start(&mut self, tag: &Tag) {
        let attribute =
            |name: &str| tag.attrs.iter().find(|own| &*own.name.local == name).map_or("", |own| &own.value);
        let role = attribute("class").split_whitespace().find_map(|class| match class {
            "ocr_page" => Some(Role::Page),
            "ocr_par" | "ocr_carea" | "ocrx_block" => Some(Role::Block),
            "ocrx_word" | "ocr_word" => Some(Role::Word),
            _ => LINES.contains(&class).then_some(Role::Line),
        });
        let (role, title) = (role.unwrap_or(Role::Other), attribute("title").to_owned());
        self.block += u32::from(role == Role::Block);
        if role == Role::Page {
            self.end_from(self.open.iter().position(|open| open.role == Role::Page));
            let size = bbox(&title)
                .map(|[x, y, w, h]| (x + w, y + h))
                .filter(|(width, height)| width.min(*height) >= 1.0);
            let picture = property(&title, "image").map(|name| name.trim_matches(['"', '\'']).to_owned());
            self.pages.push(FilePage { size, picture, ..FilePage::default() });
        }
        self.is_too_deep |= self.open.len() >= MAX_DEPTH;
        self.open.push(Open {
            name: tag.name.clone(),
            role,
            title,
            text: self.text.len(),
            words: self.words.len(),
        });
    }

    /// Ends that element, and all that is open inside it.
    fn end_from(&mut self, index: Option<usize>) {
        for open in self.open.split_off(index.unwrap_or(self.open.len())).into_iter().rev() {
            let text = self.text.get(open.text..).unwrap_or_default();
            match open.role {
                Role::Word => {
                    let (word, confidence) = (
                        text.split_whitespace().collect::<String>(),
                        property(&open.title, "x_wconf").and_then(number),
                    );
                    self.text.truncate(open.text.min(self.text.len()));
                    self.text.push_str(&word);
                    // Of a word within a word, the inner one stands.
                    let xywh =
                        bbox(&open.title).filter(|_| !word.is_empty() && self.words.len() == open.words);
                    self.words.extend(
                        xywh.map(|xywh| Word::new(word, xywh, confidence.map(|percent| percent / 100.0))),
                    );
                }
                Role::Line => self.end_line(&open),
                Role::Page => {
                    let loose = lines_from_words(&std::mem::take(&mut self.words));
                    self.pages
                        .last_mut()
                        .into_iter()
                        .for_each(|page| page.lines.extend(loose.iter().cloned()));
                    self.text.clear();
                }
                Role::Block | Role::Other => {}
            }
        }
    }

    fn end_line(&mut self, open: &Open) {
        let (text, mut words) = (
            self.text.split_off(open.text.min(self.text.len())),
            self.words.split_off(open.words.min(self.words.len())),
        );
        let mut texts: Vec<String> = text.split_whitespace().map(str::to_owned).collect();
        // Some programs put no space between the elements of words.
        if texts.len() < words.len() && !text.trim().contains(char::is_whitespace) {
            texts = words.iter().map(|word| word.text.clone()).collect();
        }
        texts.last_mut().into_iter().for_each(|last| *last = visible(last));
        let outline = property(&open.title, "poly")
            .map(points)
            .or_else(|| bbox(&open.title).map(|xywh| corners(xywh).into()));
        words.last_mut().into_iter().for_each(|last| last.text = visible(&last.text));
        let mut line = TextLine::new(&texts.join(" "), outline.unwrap_or_default(), words, self.block);
        line.state = match property(&open.title, "x_state") {
            Some("corrected") => LineState::Corrected,
            Some("imported") => LineState::Imported,
            _ => LineState::Machine,
        };
        if let Some(page) =
            self.pages.last_mut().filter(|_| !line.text.is_empty() || line.state == LineState::Corrected)
        {
            page.lines.push(line);
        }
    }
}

/// A soft hyphen at a line's end is one that was printed.
fn visible(word: &str) -> String {
    word.strip_suffix('\u{ad}')
        .filter(|start| start.ends_with(char::is_lowercase))
        .map_or_else(|| word.to_owned(), |start| format!("{start}-"))
}

struct Sink(RefCell<Reader>);

impl TokenSink for Sink {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        let mut reader = self.0.borrow_mut();
        match token {
            _ if reader.is_too_deep => {}
            Token::CharacterTokens(text) => reader.text.push_str(&text),
            Token::TagToken(tag) if tag.self_closing || EMPTY_ELEMENTS.contains(&&*tag.name) => {}
            Token::TagToken(tag) => {
                // HTML lets a paragraph end without a tag, where the next begins.
                if tag.kind == TagKind::EndTag || &*tag.name == "p" {
                    let index = reader.open.iter().rposition(|open| open.name == tag.name);
                    reader.end_from(index);
                }
                if tag.kind == TagKind::StartTag {
                    reader.start(&tag);
                }
            }
            _ => {}
        }
        TokenSinkResult::Continue
    }
}

pub fn read(text: &str) -> Result<Vec<FilePage>> {
    let (input, tokenizer) =
        (BufferQueue::default(), Tokenizer::new(Sink(RefCell::default()), Default::default()));
    input.push_back(text.into());
    let _ = tokenizer.feed(&input);
    tokenizer.end();
    let mut reader = tokenizer.sink.0.take();
    if reader.is_too_deep {
        return Err(failure!(
            Invalid,
            "xml.tooDeep",
            "It is nested more than {limit} deep.",
            limit = MAX_DEPTH
        ));
    }
    let is_cut_short = reader.open.iter().any(|open| open.role == Role::Page);
    reader.end_from(Some(0));
    if let Some(page) = reader.pages.last_mut().filter(|_| is_cut_short) {
        page.remarks.push(postil_model::message!(
            "pageText.cutShort",
            "The file ends in the middle of this page, so some of its text may be missing."
        ));
    }
    Ok(reader.pages)
}

fn written([x, y, w, h]: Xywh) -> String {
    format!("bbox {}", [x, y, x + w, y + h].map(|number| (number.round() as u64).to_string()).join(" "))
}

fn write_line(out: &mut String, page: usize, line: &TextLine) {
    let state = match line.state {
        LineState::Corrected => "corrected",
        LineState::Machine => "machine",
        _ => "imported",
    };
    let is_polygon = line.xywh().is_some_and(|xywh| line.outline != corners(xywh));
    let polygon = is_polygon.then(|| {
        line.outline
            .iter()
            .fold("poly".to_owned(), |all, [x, y]| format!("{all} {} {}", x.round(), y.round()))
    });
    let title = Vec::from_iter(
        line.xywh().map(written).into_iter().chain(polygon).chain([format!("x_state {state}")]),
    )
    .join("; ");
    let word = |Word { text, xywh, confidence, .. }: &Word| {
        let confidence = confidence.map(|percent| format!("; x_wconf {percent}")).unwrap_or_default();
        format!(r#"<span class="ocrx_word" title="{}{confidence}">{}</span>"#, written(*xywh), escape(text))
    };
    let content = if line.words.is_empty() {
        escape(&line.text)
    } else {
        Vec::from_iter(line.words.iter().map(word)).join(" ")
    };
    let direction = if is_right_to_left(&line.text) { r#" dir="rtl""# } else { "" };
    let _ = writeln!(
        out,
        r#"<span class="ocr_line" id="line_{page}_{}"{direction} title="{title}">{content}</span><br/>"#,
        line.id
    );
}

pub fn write(pages: &[PageToWrite]) -> String {
    let mut out = format!(
        r#"<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<meta charset="utf-8"/>
<title>{}</title>
<meta name="ocr-system" content="Postil"/>
<meta name="ocr-capabilities" content="ocr_page ocr_par ocr_line ocrx_word ocrp_dir ocrp_poly ocrp_wconf"/>
<meta name="ocr-number-of-pages" content="{}"/>
</head>
<body>
"#,
        escape(pages.first().map_or("", |page| page.picture)),
        pages.len()
    );
    for (index, PageToWrite { text, size: (width, height), picture }) in pages.iter().enumerate() {
        let title = escape(&format!(
            "image \"{}\"; {}; ppageno {index}",
            picture.replace([';', '"'], "_"),
            written([0.0, 0.0, *width, *height])
        ));
        let _ = writeln!(
            out,
            "<!-- {} -->\n<div class=\"ocr_page\" id=\"page_{}\" title=\"{title}\">",
            provenance(text),
            index + 1
        );
        for lines in blocks(text) {
            let boxes: Vec<Xywh> = lines.iter().filter_map(TextLine::xywh).collect();
            let title = if boxes.is_empty() {
                String::new()
            } else {
                format!(r#" title="{}""#, written(union(boxes)))
            };
            let _ = writeln!(out, r#"<p class="ocr_par"{title}>"#);
            lines.iter().for_each(|line| write_line(&mut out, index + 1, line));
            out.push_str("</p>\n");
        }
        out.push_str("</div>\n");
    }
    out + "</body>\n</html>\n"
}
