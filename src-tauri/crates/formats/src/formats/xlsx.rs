//! An Excel workbook with the CSV's columns, and a picture of each region. Text is never written as a formula.

use super::spreadsheet::{COLUMNS, FurtherColumns, cells, holds_numbers};
use crate::{CanvasFacts, Description, Format, HeldItems, Losses, Use, page_facts::PageReader};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_model::{Annotation, Result, phrase};
use rust_xlsxwriter::{FormatAlign, Image, ObjectMovement, Workbook, Worksheet, XlsxError};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Excel's own limit.
const LONGEST_CELL: usize = 32_767;
/// The room for a crop, in pixels.
const CROP: (u32, u32) = (200, 96);
/// The columns that people read. Those of ids and coordinates stay narrow.
const WIDE: [&str; 7] = ["canvas_label", "note", "transcription", "tags", "source", "path", "title"];
/// Hidden, as are the columns that no row uses, so that the words and the crops are in view.
const FOR_PROGRAMS: [&str; 3] = ["id", "canvas", "svg"];

pub struct Xlsx;

type Row = (Vec<String>, Value);

fn write_cell(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    value: &Value,
    style: &rust_xlsxwriter::Format,
) -> Result<(), XlsxError> {
    match value {
        Value::Null => return Ok(()),
        Value::Bool(is) => sheet.write_boolean_with_format(row, column, *is, style),
        // Excel keeps fifteen digits, and would round a longer identifier.
        Value::Number(number) if number.as_f64().is_some_and(|size| size.abs() < 1e15) => {
            sheet.write_number_with_format(row, column, number.as_f64().unwrap_or_default(), style)
        }
        other => {
            let text = other.as_str().map_or_else(|| other.to_string(), str::to_owned);
            sheet.write_string_with_format(
                row,
                column,
                text.chars().take(LONGEST_CELL).collect::<String>(),
                style,
            )
        }
    }
    .map(drop)
}

fn write_crop(sheet: &mut Worksheet, row: u32, column: u16, base64: &str) -> Result<(), XlsxError> {
    let image = Image::new_from_buffer(&STANDARD.decode(base64).unwrap_or_default())?;
    let image = image
        .set_scale_to_size(CROP.0 - 4, CROP.1 - 4, true)
        .set_object_movement(ObjectMovement::MoveAndSizeWithCells);
    sheet.set_row_height_pixels(row, CROP.1)?.insert_image_with_offset(row, column, &image, 2, 2).map(drop)
}

impl Format for Xlsx {
    fn describe(&self) -> Description {
        Description {
            name: "xlsx",
            extensions: &["xlsx"],
            needs_places: true,
            needs_pages: true,
            needs_crops: true,
            is_assembled: true,
            used_for: Use::Tables,
            ..Description::default()
        }
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let cells = cells(&annotation, canvas, losses);
        let fields = annotation.fields().map(|field| field.value);
        if cells.iter().cloned().chain(fields).any(|cell| cell.chars().count() > LONGEST_CELL) {
            losses.add(phrase!(
                "xlsx.cellCut",
                "a cell holds 32,767 characters, so a longer text or outline is cut short"
            ));
        }
        Ok(vec![json!([cells.to_vec(), annotation.attributes()]).to_string()])
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let (mut further, mut pages) = (FurtherColumns::new(), PageReader::default());
        let mut is_used = COLUMNS.map(|_| false);
        items.each(|item| {
            let (page, item) = pages.split(item);
            let (cells, attributes): Row = serde_json::from_str(item)?;
            is_used.iter_mut().zip(cells).for_each(|(is_used, cell)| *is_used |= !cell.is_empty());
            further.include(page, &attributes);
            Ok(())
        })?;
        let names: Vec<String> = COLUMNS
            .map(str::to_owned)
            .into_iter()
            .chain(further.names())
            .chain(["crop".to_owned()])
            .collect();
        let last = u16::try_from(names.len() - 1).map_err(io::Error::other)?;
        let (mut workbook, mut row) = (Workbook::new(), 0);
        let sheet = workbook.add_worksheet_with_low_memory().map_err(io::Error::other)?;
        let (bold, plain) = (
            rust_xlsxwriter::Format::new().set_bold(),
            rust_xlsxwriter::Format::new().set_align(FormatAlign::Top),
        );
        let wrapped = plain.clone().set_text_wrap();
        for (column, name) in (0..).zip(&names) {
            let width = if column == last {
                CROP.0
            } else if WIDE.contains(&name.as_str()) {
                260
            } else {
                90
            };
            sheet.set_column_width_pixels(column, width).map_err(io::Error::other)?;
            if is_used.get(usize::from(column)).is_some_and(|is| !is || FOR_PROGRAMS.contains(&name.as_str()))
            {
                sheet.set_column_hidden(column).map_err(io::Error::other)?;
            }
            write_cell(sheet, (0, column), &json!(name), &bold).map_err(io::Error::other)?;
        }
        items.each(|item| {
            let (page, item) = pages.split(item);
            let (cells, attributes): Row = serde_json::from_str(item)?;
            row += 1;
            page.crop
                .iter()
                .try_for_each(|crop| write_crop(sheet, row, last, crop))
                .map_err(io::Error::other)?;
            let own = cells.into_iter().zip(COLUMNS).map(|(cell, name)| match cell.parse::<f64>() {
                Ok(number) if holds_numbers(name) => json!(number),
                _ => json!(Some(cell).filter(|cell| !cell.is_empty())),
            });
            let mut values = (0..).zip(own.chain(further.values(page, &attributes))).zip(&names);
            values
                .try_for_each(|((column, value), name)| {
                    write_cell(
                        sheet,
                        (row, column),
                        &value,
                        if WIDE.contains(&name.as_str()) { &wrapped } else { &plain },
                    )
                })
                .map_err(io::Error::other)
        })?;
        sheet
            .set_freeze_panes(1, 0)
            .and_then(|sheet| sheet.autofilter(0, 0, row, last))
            .map_err(io::Error::other)?;
        output.write_all(&workbook.save_to_buffer().map_err(io::Error::other)?)
    }
}
