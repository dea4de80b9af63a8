//! The text that a IIIF canvas links to, or is supplemented with.

use super::TextFormat;
use crate::{json, markup, w3c};
use postil_model::page_text::{TextLine, Word, corners, lines_from_words};
use serde_json::Value;

/// What a link in `seeAlso` or `rendering`, or an annotation's body, says that it leads to.
pub fn format_of_link(link: &Value) -> Option<TextFormat> {
    let said = |key| json::text(link, &[key]).unwrap_or_default().to_lowercase();
    let (format, hints) = (
        said("format"),
        format!("{} {} {}", said("format"), said("profile"), link["label"].to_string().to_lowercase()),
    );
    let has = |word: &str| hints.split(|mark: char| !mark.is_ascii_alphanumeric()).any(|own| own == word);
    let is_markup = format.is_empty() || format.contains("ml") || format.contains("ocr");
    match () {
        () if is_markup && has("alto") => Some(TextFormat::Alto),
        () if is_markup && has("hocr") => Some(TextFormat::Hocr),
        () if hints.contains("prima") && hints.contains("page") => Some(TextFormat::Page),
        () => format.starts_with("text/plain").then_some(TextFormat::Plain),
    }
}

/// The one body of an annotation that gives a page's text, and is nobody's note.
fn supplement(record: &Value) -> Option<&Value> {
    let motivations = json::many(record.get("motivation"));
    let is_old = record.get("resource").is_some() && motivations.iter().any(|name| name == "sc:painting");
    let is_supplementing = is_old || matches!(motivations, [only] if only == "supplementing");
    let [body] = json::many(json::field(record, &["body", "resource"])) else { return None };
    let is_signed =
        json::field(record, &["creator", "annotatedBy", "canonical"]).or(body.get("purpose")).is_some();
    let has_text = json::text(body, &["value", "chars"]).is_some()
        || (json::text(body, &["id", "@id"]).is_some() && format_of_link(body).is_some());
    (is_supplementing && has_text && !is_signed).then_some(body)
}

/// Takes out of an annotation page the records that give the text of the canvas with this id.
pub fn take_supplements(page: &mut Value, canvas: &str) -> Vec<Value> {
    let key = if page.get("items").is_some() { "items" } else { "resources" };
    let is_its_text = |record: &mut Value| {
        let source =
            || w3c::read_target(json::many(json::field(record, &["target", "on"])).first()?).ok()?.source;
        supplement(record).is_some() && source().as_deref() == Some(canvas)
    };
    page.get_mut(key)
        .and_then(Value::as_array_mut)
        .map(|records| records.extract_if(.., is_its_text).collect())
        .unwrap_or_default()
}

/// The bodies among such records that are only links to files.
pub fn links(records: &[Value]) -> impl Iterator<Item = &Value> {
    records.iter().filter_map(supplement).filter(|body| json::text(body, &["value", "chars"]).is_none())
}

/// Where the same text is given by page, by line and by word, the lines are taken.
pub fn lines(records: &[Value], canvas: (f64, f64)) -> Vec<TextLine> {
    let piece = |record: &Value| {
        let body = supplement(record)?;
        let given = json::text(body, &["value", "chars"])?;
        let text = if json::text(body, &["format"]) == Some(markup::HTML) {
            markup::html_to_words(given)
        } else {
            given.to_owned()
        };
        let mut selector =
            w3c::read_target(json::many(json::field(record, &["target", "on"])).first()?).ok()?.selector;
        selector.iter_mut().for_each(|selector| selector.resolve(Some(canvas)));
        let outline = selector
            .as_ref()
            .and_then(|selector| selector.shape()?.flattened().into_iter().next())
            .unwrap_or_default();
        let rank = match json::text(record, &["textGranularity", "dcType"]).map(str::to_lowercase).as_deref()
        {
            Some("line") => 0,
            Some("word") => 2,
            Some("glyph") => 5,
            Some("paragraph" | "block") => 3,
            _ if outline.is_empty() => 4,
            _ => 1,
        };
        Some((rank, TextLine::new(&text, outline, Vec::new(), 0))).filter(|(_, line)| !line.text.is_empty())
    };
    let pieces: Vec<(u8, TextLine)> = records.iter().filter_map(piece).collect();
    let best = pieces.iter().map(|(rank, _)| *rank).min();
    // A whole page's text stands beside unlabelled parts, which need not cover it.
    let is_taken = |rank: u8| Some(rank) == best || (best == Some(1) && rank == 4);
    let lines: Vec<TextLine> =
        pieces.into_iter().filter(|(rank, _)| is_taken(*rank)).map(|(_, line)| line).collect();
    let are_words = matches!(best, Some(1 | 2))
        && lines.len() > 1
        && lines.iter().all(|line| {
            !line.text.contains(char::is_whitespace)
                && line.xywh().is_some_and(|xywh| line.outline == corners(xywh))
        });
    if are_words {
        return lines_from_words(&Vec::from_iter(
            lines.iter().filter_map(|line| Some(Word::new(&line.text, line.xywh()?, None))),
        ));
    }
    let rows = |line: TextLine| match line.outline.is_empty() {
        true => line.text.lines().map(|row| TextLine::new(row, Vec::new(), Vec::new(), 1)).collect(),
        false => vec![line],
    };
    lines.into_iter().flat_map(rows).collect()
}
