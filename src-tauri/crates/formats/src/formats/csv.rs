//! CSV that opens properly in Excel: UTF-8 with a mark, CRLF, and no cell that runs as a formula.

use super::spreadsheet::{COLUMNS, FurtherColumns, cells, holds_numbers};
use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, Use, format::TextRecord, gis::columns::cell_text,
    page_facts::PageReader, table,
};
use postil_model::{Annotation, Result};
use serde_json::Value;
use std::io::{self, Write};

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
            needs_pages: true,
            used_for: Use::Tables,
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
        let (mut columns, mut pages) = (FurtherColumns::new(), PageReader::default());
        items.each(|item| {
            let (page, item) = pages.split(item);
            columns.include(page, &split_attributes(item).1);
            Ok(())
        })?;
        let names: String = columns.names().map(|name| format!(",{}", text(&name))).collect();
        write!(output, "\u{feff}{}{names}\r\n", COLUMNS.join(","))?;
        items.each(|item| {
            let (page, item) = pages.split(item);
            let (row, attributes) = split_attributes(item);
            output.write_all(row.as_bytes())?;
            for value in columns.values(page, &attributes) {
                let cell = cell_text(&value).unwrap_or_default();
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
    let cell = |(cell, column): (String, &str)| if holds_numbers(column) { cell } else { text(&cell) };
    let columns: Vec<String> = cells(annotation, canvas, losses).into_iter().zip(COLUMNS).map(cell).collect();
    let attributes =
        annotation.attributes().map(|all| format!(",{}", text(&Value::from(all.clone()).to_string())));
    columns.join(",") + &attributes.unwrap_or_default() + "\r\n"
}
