//! ALTO. Versions 1 to 4 are read, in any namespace and unit, and version 4 is written.

use super::{FilePage, PageToWrite, blocks, number, page_size, points, provenance};
use crate::xml::{self, children, escape};
use postil_model::{
    Point,
    page_text::{LineState, TextLine, Word, Xywh, corners, union},
};
use roxmltree::{Document, Node};
use std::{collections::HashMap, fmt::Write};

fn xywh(node: Node) -> Option<Xywh> {
    let [x, y, w, h] = ["HPOS", "VPOS", "WIDTH", "HEIGHT"].map(|name| number(node.attribute(name)?));
    Some([x?, y?, w?, h?])
}

fn outline(node: Node) -> Vec<Point> {
    let polygon = children(node, "Shape").flat_map(|shape| children(shape, "Polygon")).next();
    let drawn =
        polygon.and_then(|polygon| polygon.attribute("POINTS")).map(points).filter(|points| points.len() > 2);
    drawn.or_else(|| xywh(node).map(|xywh| corners(xywh).into())).unwrap_or_default()
}

fn line(node: Node, block: u32) -> Option<TextLine> {
    let (mut text, mut words, mut whole_word, mut are_placed) =
        (String::new(), Vec::<Word>::new(), None, true);
    for child in node.children().filter(Node::is_element) {
        let content = child.attribute("CONTENT").unwrap_or_default().trim();
        match child.tag_name().name() {
            "String" if !content.is_empty() => {
                text.extend([" ", content]);
                let place = xywh(child);
                are_placed &= place.is_some();
                words.extend(
                    place.map(|xywh| Word::new(content, xywh, child.attribute("WC").and_then(number))),
                );
                whole_word = child
                    .attribute("SUBS_CONTENT")
                    .filter(|whole| !whole.is_empty() && child.attribute("SUBS_TYPE") == Some("HypPart1"));
            }
            "HYP" if !text.is_empty() => {
                // A soft hyphen would not show, and some programs write a character's number.
                let mark = if content.chars().count() == 1 && content != "\u{ad}" { content } else { "-" };
                if !text.ends_with(mark) {
                    text.push_str(mark);
                    words.last_mut().into_iter().for_each(|word| word.text.push_str(mark));
                }
            }
            _ => {}
        }
    }
    let is_machine_read = words.iter().any(|word| word.confidence.is_some());
    let outline = Some(outline(node)).filter(|points| !points.is_empty());
    let outline = outline
        .or_else(|| (!words.is_empty()).then(|| corners(union(words.iter().map(|word| word.xywh))).into()));
    // One string with spaces in it is the whole line, and says nothing of where its words are.
    if !are_placed || matches!(&words[..], [only] if only.text.contains(' ')) {
        words.clear();
    }
    let mut line = TextLine::new(&text, outline.unwrap_or_default(), words, block);
    line.baseline =
        node.attribute("BASELINE").map(points).filter(|points| points.len() > 1).unwrap_or_default();
    line.whole_word = whole_word.map(str::to_owned);
    line.state = match node.attribute("CS") {
        Some("true" | "1") => LineState::Corrected,
        Some(_) => LineState::Machine,
        None if is_machine_read => LineState::Machine,
        None => LineState::Imported,
    };
    (!line.text.is_empty() || line.state == LineState::Corrected).then_some(line)
}

pub fn read(document: &Document) -> Vec<FilePage> {
    let root = document.root_element();
    let described = |name: &str| {
        let found = children(root, "Description")
            .flat_map(|node| node.descendants())
            .find(|node| node.tag_name().name() == name);
        found.map(xml::text_of).filter(|text| !text.is_empty())
    };
    let references = children(root, "ReadingOrder")
        .flat_map(|order| order.descendants())
        .filter(|node| node.tag_name().name() == "ElementRef");
    let ranks: HashMap<&str, usize> = references
        .filter_map(|node| node.attribute("REF"))
        .flat_map(str::split_whitespace)
        .zip(0..)
        .collect();
    let page = |page: Node| {
        let mut nodes: Vec<Node> =
            page.descendants().filter(|node| node.tag_name().name() == "TextLine").collect();
        if !ranks.is_empty() {
            nodes.sort_by_cached_key(|line| {
                line.ancestors()
                    .find_map(|node| ranks.get(node.attribute("ID")?).copied())
                    .unwrap_or(usize::MAX)
            });
        }
        let blocks = (1..).zip(nodes.chunk_by(|a, b| a.parent() == b.parent()));
        FilePage {
            lines: blocks
                .flat_map(|(block, nodes)| nodes.iter().filter_map(move |node| line(*node, block)))
                .collect(),
            size: page_size(page.attribute("WIDTH"), page.attribute("HEIGHT")),
            is_in_lengths: described("MeasurementUnit")
                .is_some_and(|unit| !unit.eq_ignore_ascii_case("pixel")),
            picture: described("fileName"),
            remarks: Vec::new(),
        }
    };
    children(root, "Layout").flat_map(|layout| children(layout, "Page")).map(page).collect()
}

fn place(xywh: Option<Xywh>) -> String {
    let attributes = |[x, y, w, h]: Xywh| format!(r#" HPOS="{x}" VPOS="{y}" WIDTH="{w}" HEIGHT="{h}""#);
    xywh.map(|xywh| attributes(xywh.map(|number| (number * 100.0).round() / 100.0))).unwrap_or_default()
}

fn listed(points: &[Point]) -> String {
    Vec::from_iter(points.iter().map(|[x, y]| format!("{x} {y}"))).join(" ")
}

/// `broken` is the word that the line before has begun.
fn write_line(out: &mut String, line: &TextLine, broken: Option<&str>) {
    let baseline = if line.baseline.is_empty() {
        String::new()
    } else {
        format!(r#" BASELINE="{}""#, listed(&line.baseline))
    };
    let state = match line.state {
        LineState::Corrected => r#" CS="true""#,
        LineState::Machine => r#" CS="false""#,
        _ => "",
    };
    let _ = writeln!(out, r#"<TextLine ID="line_{}"{}{baseline}{state}>"#, line.id, place(line.xywh()));
    if line.xywh().is_some_and(|xywh| line.outline != corners(xywh)) {
        let _ = writeln!(out, r#"<Shape><Polygon POINTS="{}"/></Shape>"#, listed(&line.outline));
    }
    let words = line.words.iter().map(|word| (&word.text, Some(word.xywh), word.confidence));
    let strings: Vec<_> =
        if line.words.is_empty() { vec![(&line.text, line.xywh(), None)] } else { words.collect() };
    for (index, (text, xywh, confidence)) in strings.iter().enumerate() {
        let is_last = index + 1 == strings.len();
        let part = line
            .whole_word
            .as_deref()
            .filter(|_| is_last)
            .map(|whole| (1, whole))
            .or(broken.filter(|_| index == 0).map(|whole| (2, whole)));
        let part = part
            .map(|(part, whole)| format!(r#" SUBS_TYPE="HypPart{part}" SUBS_CONTENT="{}""#, escape(whole)))
            .unwrap_or_default();
        let confidence =
            confidence.map(|percent| format!(r#" WC="{}""#, f64::from(percent) / 100.0)).unwrap_or_default();
        let content = escape(text).replace('\n', "&#10;");
        let _ = writeln!(
            out,
            r#"<String CONTENT="{content}"{}{confidence}{part}/>{}"#,
            place(*xywh),
            if is_last { "" } else { "<SP/>" }
        );
    }
    out.push_str("</TextLine>\n");
}

pub fn write(PageToWrite { text, size: (width, height), picture }: &PageToWrite) -> String {
    let mut out = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-4.xsd">
<Description>
<MeasurementUnit>pixel</MeasurementUnit>
<sourceImageInformation><fileName>{}</fileName></sourceImageInformation>
<Processing ID="export"><processingStepDescription>{}</processingStepDescription><processingSoftware><softwareName>Postil</softwareName></processingSoftware></Processing>
</Description>
<Layout>
<Page ID="page" PHYSICAL_IMG_NR="1" WIDTH="{width}" HEIGHT="{height}">
<PrintSpace{}>
"#,
        escape(picture),
        provenance(text),
        place(Some([0.0, 0.0, *width, *height]))
    );
    let mut broken = None;
    for (number, lines) in (1..).zip(blocks(text)) {
        let boxes: Vec<Xywh> = lines.iter().filter_map(TextLine::xywh).collect();
        let _ = writeln!(
            out,
            r#"<TextBlock ID="block_{number}"{}>"#,
            place((!boxes.is_empty()).then(|| union(boxes)))
        );
        for line in lines {
            write_line(&mut out, line, std::mem::replace(&mut broken, line.whole_word.as_deref()));
        }
        out.push_str("</TextBlock>\n");
    }
    out + "</PrintSpace>\n</Page>\n</Layout>\n</alto>\n"
}
