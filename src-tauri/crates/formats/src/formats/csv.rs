//! CSV that opens properly in Excel: UTF-8 with a mark, CRLF, and no cell that runs as a formula.

use crate::{CanvasFacts, Description, Format, Losses, format::TextRecord, markup, svg};
use postil_model::{Annotation, Body, Part, Rectangle, Result, Shape, phrase, purpose};
use serde_json::Value;

const HEADER: &str = "\u{feff}id,canvas,canvas_label,selector,x,y,width,height,svg,start,end,wkt,quote,cells,\
                          note,transcription,tags,links,author,created,modified\r\n";

/// Postil writes a row for each annotation, and reads any table of places.
pub struct Csv;

impl Format for Csv {
    fn describe(&self) -> Description {
        Description {
            name: "csv",
            extensions: &["csv", "tsv"],
            is_read: true,
            needs_places: true,
            ..Description::default()
        }
    }

    fn sniff_text(&self, start: &str) -> bool {
        super::csv_places::read(start).is_some()
    }

    fn read_text(&self, text: &str) -> Vec<TextRecord> {
        super::csv_places::read(text).unwrap_or_default()
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        Ok(vec![row(&annotation, canvas, losses)])
    }

    fn opening(&self, _id: &str) -> String {
        HEADER.into()
    }

    fn separator(&self, _is_first: bool) -> &'static str {
        ""
    }

    fn closing(&self, _total: u64) -> String {
        String::new()
    }
}

/// Excel runs a cell that starts with one of these; after an apostrophe it is text.
fn text(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']);
    let guard = if is_formula { "'" } else { "" };
    if cell.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        format!("{guard}{cell}")
    }
}

fn row(annotation: &Annotation, canvas: &CanvasFacts, losses: &mut Losses) -> String {
    let target = &annotation.target;
    if !annotation.additional_targets.is_empty() || !annotation.properties.is_empty() {
        losses.add(phrase!(
            "spreadsheet.csvNoColumnsFurther",
            "CSV has no columns for further targets or other tools' properties"
        ));
    }
    let selector = target.selector.as_ref();
    let (mut outline, mut wkt, mut quote, mut cells) = Default::default();
    let kind = match selector.map(|selector| (&selector.part, selector.space)) {
        None => "whole",
        Some((Part::Shape(Shape::Rectangle(Rectangle { rot: 0.0, .. })), None)) => "rectangle",
        Some((Part::Shape(Shape::Point { .. }), None)) => "point",
        Some((Part::Shape(shape), space)) => {
            outline = svg::write(shape, space);
            "shape"
        }
        Some((Part::Time(_), _)) => "time",
        Some((Part::Place(place), _)) => {
            wkt = place.wkt.clone();
            "place"
        }
        Some((Part::Passage(passage), _)) => {
            quote = passage.exact.clone().unwrap_or_default();
            "passage"
        }
        Some((Part::Cells(range), _)) => {
            cells = range.to_string();
            "cells"
        }
        Some((Part::Unknown(_), _)) => {
            losses.add(phrase!("spreadsheet.csvNoColumnSelector", "CSV has no column for its selector"));
            "unknown"
        }
    };
    if let Some(place) =
        target.shape().zip(canvas.locate).and_then(|(shape, locate)| locate(annotation, shape))
    {
        wkt = place.wkt;
    }
    let number = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
    let bounds = target
        .shape()
        .filter(|_| selector.is_some_and(|s| s.space.is_none()))
        .map(|shape| shape.bounds().rectangle());
    let time = selector.and_then(|selector| selector.time());
    let joined = |wanted: &dyn Fn(&Body) -> bool, separator: &str| {
        text(
            &annotation
                .bodies
                .iter()
                .filter(|body| wanted(body))
                .map(markup::words)
                .collect::<Vec<_>>()
                .join(separator),
        )
    };
    let is_transcription = |body: &Body| body.purpose.as_deref() == Some(purpose::TRANSCRIBING);
    let columns = [
        text(&annotation.id),
        text(target.source.as_deref().unwrap_or_default()),
        text(canvas.label),
        kind.to_owned(),
        number(bounds.map(|area| area.x)),
        number(bounds.map(|area| area.y)),
        number(bounds.map(|area| area.w)),
        number(bounds.map(|area| area.h)),
        text(&outline),
        number(time.map(|range| range.start)),
        number(time.and_then(|range| range.end)),
        text(&wkt),
        text(&quote),
        text(&cells),
        joined(&|body| body.value.is_some() && !body.is_tag() && !is_transcription(body), "\n\n"),
        joined(&is_transcription, "\n\n"),
        joined(&Body::is_tag, "; "),
        joined(&|body| body.value.is_none() && !body.is_tag(), " "),
        text(target.creator.as_ref().map_or("", |user| user.label())),
        target.created.clone().unwrap_or_default(),
        target.updated.clone().unwrap_or_default(),
    ];
    columns.join(",") + "\r\n"
}
