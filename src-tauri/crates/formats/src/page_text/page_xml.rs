//! PAGE XML. The versions of 2010 to 2019 are read, with Transkribus's tables, and that of 2019 is written.

use super::{FilePage, PageToWrite, blocks, number, page_size, points, provenance};
use crate::xml::{children, escape};
use postil_model::{
    Point, message,
    page_text::{LineState, TextLine, Word, box_around, corners, is_right_to_left, union},
    timestamp,
};
use roxmltree::{Document, Node};
use std::{collections::HashMap, fmt::Write};

const CORRECTED: &str = "corrected";
const MACHINE: &str = "machine-read";
/// The schema wants an outline of every line, so one that has no place is marked.
const UNPLACED: &str = "no position";

fn coordinates(node: Node, name: &'static str) -> Vec<Point> {
    let Some(list) = children(node, name).next().filter(|_| node.attribute("comments") != Some(UNPLACED))
    else {
        return Vec::new();
    };
    let point = |point: Node| Some([number(point.attribute("x")?)?, number(point.attribute("y")?)?]);
    list.attribute("points").map_or_else(|| children(list, "Point").filter_map(point).collect(), points)
}

fn index(node: &Node) -> Option<i64> {
    node.attribute("index")?.trim().parse().ok()
}

/// Among alternatives, that with the lowest index is the text.
fn best_reading<'a>(node: Node<'a, '_>) -> Option<(&'a str, Option<f64>, Option<&'a str>)> {
    let reading = |equivalent: Node<'a, '_>| {
        let text = ["Unicode", "PlainText"]
            .into_iter()
            .filter_map(|name| children(equivalent, name).next()?.text())
            .find(|text| !text.trim().is_empty());
        let comment = equivalent.attribute("comments");
        let text = text.or((comment == Some(CORRECTED)).then_some(""))?;
        Some((
            index(&equivalent).unwrap_or(0),
            (text, equivalent.attribute("conf").and_then(number), comment),
        ))
    };
    children(node, "TextEquiv")
        .filter_map(reading)
        .min_by_key(|(index, _)| *index)
        .map(|(_, reading)| reading)
}

/// Transkribus keeps the order in `custom="readingOrder {index:3;}"`.
fn own_rank(node: &Node) -> Option<i64> {
    let custom = || {
        node.attribute("custom")?
            .split_once("readingOrder")?
            .1
            .split_once("index:")?
            .1
            .split(';')
            .next()?
            .trim()
            .parse()
            .ok()
    };
    index(node).or_else(custom)
}

fn in_order<'a, 'b>(nodes: impl Iterator<Item = Node<'a, 'b>>) -> Vec<Node<'a, 'b>> {
    let mut nodes: Vec<Node> = nodes.collect();
    if nodes.iter().all(|node| own_rank(node).is_some()) {
        nodes.sort_by_cached_key(own_rank);
    }
    nodes
}

fn word(node: Node) -> Option<Word> {
    let of_glyphs = || children(node, "Glyph").filter_map(best_reading).map(|(text, ..)| text).collect();
    let (text, confidence): (String, _) = best_reading(node)
        .map_or_else(|| (of_glyphs(), None), |(text, confidence, _)| (text.trim().into(), confidence));
    let outline = coordinates(node, "Coords");
    (!text.is_empty() && !outline.is_empty()).then(|| Word::new(text, box_around(outline), confidence))
}

/// `given` is its text according to its region.
fn line(node: Node, given: Option<&str>, block: u32) -> Option<TextLine> {
    let (words, reading): (Vec<Word>, _) =
        (in_order(children(node, "Word")).into_iter().filter_map(word).collect(), best_reading(node));
    let of_words = Vec::from_iter(words.iter().map(|word| word.text.as_str())).join(" ");
    let text = reading
        .map(|(text, ..)| text)
        .or(Some(of_words.as_str()).filter(|text| !text.is_empty()))
        .or(given)?;
    let state = match reading {
        Some((.., Some(CORRECTED))) => LineState::Corrected,
        Some((_, Some(_), _) | (.., Some(MACHINE))) => LineState::Machine,
        _ if words.iter().any(|word| word.confidence.is_some()) => LineState::Machine,
        _ => LineState::Imported,
    };
    let (baseline, outline) = (coordinates(node, "Baseline"), coordinates(node, "Coords"));
    let mut line =
        TextLine::new(text, if outline.is_empty() { baseline.clone() } else { outline }, words, block);
    (line.baseline, line.state) = (baseline, state);
    Some(line)
}

fn ranked<'a>(group: Node<'a, '_>, ids: &mut Vec<&'a str>) {
    ids.extend(group.attribute("regionRef"));
    in_order(group.children().filter(Node::is_element)).into_iter().for_each(|member| ranked(member, ids));
}

/// Regions that the reading order names come in that order. Each of the others follows the one before it in the file.
fn regions<'a, 'b>(page: Node<'a, 'b>) -> Vec<Node<'a, 'b>> {
    fn gather<'a, 'b>(node: Node<'a, 'b>, all: &mut Vec<Node<'a, 'b>>) {
        let is_region = |child: &Node| {
            child.tag_name().name().ends_with("Region") || child.tag_name().name() == "TableCell"
        };
        let mut inside = in_order(node.children().filter(is_region));
        let cell = |node: &Node| {
            ["row", "col"].map(|name| node.attribute(name).and_then(|number| number.parse::<u32>().ok()))
        };
        inside.sort_by_cached_key(cell);
        for region in inside {
            all.push(region);
            gather(region, all);
        }
    }
    let (mut all, mut ids, mut last) = (Vec::new(), Vec::new(), 0);
    gather(page, &mut all);
    children(page, "ReadingOrder").for_each(|order| ranked(order, &mut ids));
    let ranks: HashMap<&str, usize> = ids.into_iter().zip(1..).collect();
    let mut keyed: Vec<(usize, Node)> = Vec::new();
    for region in all {
        last = region.attribute("id").and_then(|id| ranks.get(id).copied()).unwrap_or(last);
        keyed.push((last, region));
    }
    keyed.sort_by_key(|(rank, _)| *rank);
    keyed.into_iter().map(|(_, region)| region).collect()
}

pub fn read(document: &Document) -> Vec<FilePage> {
    let page = |page: Node| {
        let (mut lines, mut whole_regions) = (Vec::new(), 0);
        for (block, region) in (1..).zip(regions(page)) {
            let (nodes, text) =
                (in_order(children(region, "TextLine")), best_reading(region).map(|(text, ..)| text));
            let rows: Vec<&str> = text
                .map(|text| text.trim().lines().collect())
                .filter(|rows: &Vec<_>| rows.len() == nodes.len())
                .unwrap_or_default();
            let before = lines.len();
            lines.extend(
                nodes
                    .iter()
                    .enumerate()
                    .filter_map(|(index, node)| line(*node, rows.get(index).copied(), block)),
            );
            let has_inner_text = || {
                region
                    .descendants()
                    .skip(1)
                    .any(|node| node.tag_name().name().ends_with("Region") && best_reading(node).is_some())
            };
            if let Some(text) = text.filter(|_| lines.len() == before && !has_inner_text()) {
                lines.push(TextLine::new(text, coordinates(region, "Coords"), Vec::new(), block));
                whole_regions += 1;
            }
        }
        let remark = message!(
            "pageText.wholeRegions",
            "Some regions ({count}) have text but no lines. Each stands as one line, and its words' places are estimated.",
            count = whole_regions
        );
        FilePage {
            lines,
            size: page_size(page.attribute("imageWidth"), page.attribute("imageHeight")),
            is_in_lengths: false,
            picture: page.attribute("imageFilename").map(str::to_owned),
            remarks: Vec::from_iter((whole_regions > 0).then_some(remark)),
        }
    };
    children(document.root_element(), "Page").map(page).collect()
}

/// The schema takes only whole numbers that are not negative, and at least two points.
fn listed(points: &[Point]) -> String {
    let points = if points.len() < 2 { &[[0.0; 2]; 2] } else { points };
    Vec::from_iter(points.iter().map(|[x, y]| format!("{},{}", x.round() as u64, y.round() as u64))).join(" ")
}

fn equivalent(text: &str, attributes: &str) -> String {
    format!("<TextEquiv{attributes}><Unicode>{}</Unicode></TextEquiv>", escape(text))
}

fn write_line(out: &mut String, line: &TextLine) {
    let direction = if is_right_to_left(&line.text) { r#" readingDirection="right-to-left""# } else { "" };
    let unplaced = if line.outline.is_empty() { format!(r#" comments="{UNPLACED}""#) } else { String::new() };
    let _ = writeln!(
        out,
        r#"<TextLine id="line_{}"{direction}{unplaced}><Coords points="{}"/>"#,
        line.id,
        listed(&line.outline)
    );
    if !line.baseline.is_empty() {
        let _ = writeln!(out, r#"<Baseline points="{}"/>"#, listed(&line.baseline));
    }
    for (number, Word { text, xywh, confidence, .. }) in (1..).zip(&line.words) {
        let confidence = confidence
            .map(|percent| format!(r#" conf="{}""#, f64::from(percent) / 100.0))
            .unwrap_or_default();
        let _ = writeln!(
            out,
            r#"<Word id="word_{}_{number}"><Coords points="{}"/>{}</Word>"#,
            line.id,
            listed(&corners(*xywh)),
            equivalent(text, &confidence)
        );
    }
    let state = match line.state {
        LineState::Corrected => format!(r#" comments="{CORRECTED}""#),
        LineState::Machine => format!(r#" comments="{MACHINE}""#),
        _ => String::new(),
    };
    let _ = writeln!(out, "{}</TextLine>", equivalent(&line.text, &state));
}

pub fn write(PageToWrite { text, size: (width, height), picture }: &PageToWrite) -> String {
    const SCHEMA: &str = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15";
    let mut out = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<PcGts xmlns="{SCHEMA}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{SCHEMA} {SCHEMA}/pagecontent.xsd">
<Metadata><Creator>Postil</Creator><Created>{now}</Created><LastChange>{now}</LastChange><Comments>{}</Comments></Metadata>
<Page imageFilename="{}" imageWidth="{width:.0}" imageHeight="{height:.0}">
"#,
        provenance(text),
        escape(picture),
        now = timestamp::now()
    );
    let order: String = (0..blocks(text).count())
        .map(|index| format!("<RegionRefIndexed index=\"{index}\" regionRef=\"region_{index}\"/>\n"))
        .collect();
    if !order.is_empty() {
        let _ =
            writeln!(out, "<ReadingOrder><OrderedGroup id=\"order\">\n{order}</OrderedGroup></ReadingOrder>");
    }
    for (index, lines) in blocks(text).enumerate() {
        let boxes: Vec<_> = lines.iter().filter_map(TextLine::xywh).collect();
        let outline = corners(if boxes.is_empty() { [0.0, 0.0, *width, *height] } else { union(boxes) });
        let _ = writeln!(out, r#"<TextRegion id="region_{index}"><Coords points="{}"/>"#, listed(&outline));
        lines.iter().for_each(|line| write_line(&mut out, line));
        let all = Vec::from_iter(lines.iter().map(|line| line.text.as_str())).join("\n");
        let _ = writeln!(out, "{}</TextRegion>", equivalent(&all, ""));
    }
    out + "</Page>\n</PcGts>\n"
}
