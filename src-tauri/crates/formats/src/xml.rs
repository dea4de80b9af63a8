//! XML files as people have them: in any declared encoding, with or without namespaces. No entity is ever fetched.

use crate::encoding;
use encoding_rs::{Encoding, UTF_8};
use postil_model::{Result, failure};
use roxmltree::{Document, Node, ParsingOptions};
use std::borrow::Cow;

const MAX_DEPTH: usize = 200;

/// The declared encoding counts only where the bytes are not UTF-8, since editors convert a file and leave its declaration.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label =
        start.split_once("?>").and_then(|(head, _)| head.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    match label.and_then(|label| Encoding::for_label(label.as_bytes())) {
        Some(declared) if declared.output_encoding() != UTF_8 && str::from_utf8(bytes).is_err() => {
            declared.decode(bytes).0
        }
        _ => encoding::decode_prose(bytes),
    }
}

/// The name of the root element, without its prefix, from the start of a file.
pub fn root_name(start: &[u8]) -> Option<String> {
    let text = encoding::decode(&start[..start.len() & !1]);
    let mut rest = text.trim_start_matches('\u{feff}').trim_start().strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        let after = if rest.starts_with("!--") { rest.split_once("-->")?.1 } else { rest };
        rest = after.split_once('<')?.1;
    }
    Some(
        rest.split(|mark: char| mark.is_whitespace() || mark == '>' || mark == '/')
            .next()?
            .rsplit(':')
            .next()?
            .into(),
    )
}

/// The parser recurses, so depth is counted before it runs.
fn is_too_deep(text: &str) -> bool {
    let (mut rest, mut depth) = (text, 0_usize);
    while let Some((_, tag)) = rest.split_once('<').filter(|_| depth <= MAX_DEPTH) {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find(|(start, _)| tag.starts_with(start));
        rest = skipped.map_or(tag, |(_, end)| tag.split_once(end).unwrap_or_default().1);
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) {
            let mut quote = None;
            let end = tag.bytes().position(|byte| {
                if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == byte) {
                    quote = quote.xor(Some(byte));
                }
                byte == b'>' && quote.is_none()
            });
            let Some(end) = end else { return false };
            depth += usize::from(!tag[..end].ends_with('/'));
        }
    }
    depth > MAX_DEPTH
}

pub fn parse(text: &str) -> Result<Document<'_>> {
    if is_too_deep(text) {
        return Err(failure!(
            Invalid,
            "xml.tooDeep",
            "It is nested more than {limit} deep.",
            limit = MAX_DEPTH
        ));
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text.trim_start_matches('\u{feff}').trim_start(), options).map_err(|error| {
        failure!(Invalid, "xml.notValid", "It is not valid XML: {error}.", error).caused_by(&error)
    })
}

/// The child elements with this name, in any namespace.
pub fn children<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

/// All the text inside an element, trimmed.
pub fn text_of(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|part| part.text()).collect::<String>().trim().into()
}

/// `None` if there is no such child, or it is empty.
pub fn child_text(node: Node, name: &'static str) -> Option<String> {
    children(node, name).next().map(text_of).filter(|text| !text.is_empty())
}

/// For content and attributes alike. Characters that XML cannot hold become U+FFFD.
pub fn escape(text: &str) -> String {
    let is_illegal =
        |mark: char| (mark < ' ' && !"\t\n\r".contains(mark)) || mark == '\u{fffe}' || mark == '\u{ffff}';
    crate::markup::escape(&text.replace(is_illegal, "\u{fffd}")).replace('\r', "&#13;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_nesting_is_refused_even_where_an_attribute_looks_like_the_end_of_a_tag() {
        assert!(parse(&"<a b='/>'>".repeat(100_000)).unwrap_err().message.contains("nested"));
        assert!(parse(&format!("<a>{}</a>", "<b/><![CDATA[<p>]]>".repeat(300))).is_ok());
    }

    #[test]
    fn an_external_entity_is_not_read() {
        assert!(parse("<!DOCTYPE a [<!ENTITY e SYSTEM 'other.txt'>]><a>&e;</a>").is_err());
    }
}
