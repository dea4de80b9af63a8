//! CSV that opens properly in Excel: UTF-8 with a mark, CRLF, and no cell that runs as a formula.

use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses,
    format::TextRecord,
    gis::columns::{Columns, cell_text},
    markup, svg, table,
};
use postil_model::{Annotation, Body, Part, Rectangle, Result, Shape, phrase, purpose};
use serde_json::Value;
use std::io::{self, Write};

const HEADER: &str = "\u{feff}id,canvas,canvas_label,selector,x,y,width,height,svg,start,end,wkt,quote,cells,\
                          note,transcription,tags,links,author,created,modified,latitude,longitude";

/// Postil writes a row for each annotation, and reads any table of places.
pub struct Csv;

impl Format for Csv {
    fn describe(&self) -> Description {
        Description {
            name: "csv",
            extensions: &["csv", "tsv"],
            is_read: true,
            needs_places: true,
            is_assembled: true,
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

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let mut columns = Columns::beside(HEADER.trim_start_matches('\u{feff}').split(','));
        items.each(|item| {
            columns.include(&split_attributes(item).1);
            Ok(())
        })?;
        let names: String = columns.all.iter().map(|column| format!(",{}", text(&column.name))).collect();
        write!(output, "{HEADER}{names}\r\n")?;
        items.each(|item| {
            let (row, attributes) = split_attributes(item);
            output.write_all(row.as_bytes())?;
            for value in columns.all.iter().map(|column| &attributes[&column.key]) {
                let cell = cell_text(value).unwrap_or_default();
                // A number is no formula, though it may start with a minus.
                let is_number = cell.starts_with('-') && cell.parse().is_ok_and(f64::is_finite);
                write!(output, ",{}", if is_number { cell } else { text(&cell) })?;
            }
            output.write_all(b"\r\n")
        })
    }
}

/// An item is a row. If it has attributes, they follow as JSON in one more cell, until their columns are known.
fn split_attributes(item: &str) -> (&str, Value) {
    let row = item.strip_suffix("\r\n").unwrap_or(item);
    let last = row.ends_with("}\"").then(|| table::rows(row, b',').next()?.1.pop()).flatten();
    match last.and_then(|json| {
        Some((row.strip_suffix(&text(&json))?.strip_suffix(',')?, serde_json::from_str(&json).ok()?))
    }) {
        Some(both) => both,
        None => (row, Value::Null),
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
    if !annotation.additional_targets.is_empty()
        || annotation.properties.len() > usize::from(annotation.attributes().is_some())
    {
        losses.add(phrase!(
            "spreadsheet.csvNoColumnsFurther",
            "CSV has no columns for further targets or other tools' properties"
        ));
    }
    let selector = target.selector.as_ref();
    let (mut outline, mut quote, mut cells) = Default::default();
    let kind = match selector.map(|selector| (&selector.part, selector.space)) {
        None => "whole",
        Some((Part::Shape(Shape::Rectangle(Rectangle { rot: 0.0, .. })), None)) => "rectangle",
        Some((Part::Shape(Shape::Point { .. }), None)) => "point",
        Some((Part::Shape(shape), space)) => {
            outline = svg::write(shape, space);
            "shape"
        }
        Some((Part::Time(_), _)) => "time",
        Some((Part::Place(_), _)) => "place",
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
    let place = canvas.place_of(annotation);
    let centre = place.as_ref().and_then(|place| place.centre());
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
        text(&place.map(|place| place.wkt).unwrap_or_default()),
        text(&quote),
        text(&cells),
        joined(&|body| body.value.is_some() && !body.is_tag() && !is_transcription(body), "\n\n"),
        joined(&is_transcription, "\n\n"),
        joined(&Body::is_tag, "; "),
        joined(&|body| body.value.is_none() && !body.is_tag(), " "),
        text(target.creator.as_ref().map_or("", |user| user.label())),
        target.created.clone().unwrap_or_default(),
        target.updated.clone().unwrap_or_default(),
        number(centre.map(|[_, latitude]| latitude)),
        number(centre.map(|[longitude, _]| longitude)),
    ];
    let attributes =
        annotation.attributes().map(|all| format!(",{}", text(&Value::from(all.clone()).to_string())));
    columns.join(",") + &attributes.unwrap_or_default() + "\r\n"
}
