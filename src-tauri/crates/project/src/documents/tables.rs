//! The sheets and rows of a table, and selections of its cells.

use super::{Document, Documents};
use postil_formats::workbook::Worksheet;
use postil_model::{Cells, Part, Result, Selector, failure, phrase};
use postil_store::CanvasKey;
use serde::Serialize;
use ts_rs::TS;

/// The extent of one sheet of a table.
#[derive(Debug, Serialize, TS)]
pub struct SheetSize {
    /// `None` for a CSV file.
    pub name: Option<String>,
    /// How many rows it has.
    pub rows: usize,
    /// How many cells its longest row has.
    pub columns: usize,
}

fn size_of(sheet: &Worksheet) -> SheetSize {
    SheetSize {
        name: sheet.name.clone(),
        rows: sheet.rows.len(),
        columns: sheet.rows.iter().map(Vec::len).max().unwrap_or(0),
    }
}

impl Documents<'_> {
    fn with_sheets<T>(&self, canvas: CanvasKey, work: impl FnOnce(&[Worksheet]) -> Result<T>) -> Result<T> {
        let canvas = self.store.canvas(canvas)?;
        match &*self.document(&canvas)? {
            Document::Table(sheets) => work(sheets).map_err(|failure| failure.about(&canvas.label)),
            Document::Text { .. } => Err(failure!(
                Invalid,
                "tables.textWhichPassagesNot",
                "{label} is a text, which has passages and not cells.",
                label = canvas.label
            )),
        }
    }

    pub fn table_sheets(&self, canvas: CanvasKey) -> Result<Vec<SheetSize>> {
        self.with_sheets(canvas, |sheets| Ok(sheets.iter().map(size_of).collect()))
    }

    /// `sheet` and `first` count from 0.
    pub fn table_rows(
        &self,
        canvas: CanvasKey,
        sheet: usize,
        first: usize,
        count: usize,
    ) -> Result<Vec<Vec<String>>> {
        let row = |cells: &Vec<Box<str>>| cells.iter().map(ToString::to_string).collect();
        self.with_sheets(canvas, |sheets| {
            Ok(sheets
                .get(sheet)
                .iter()
                .flat_map(|sheet| &sheet.rows)
                .skip(first)
                .take(count)
                .map(row)
                .collect())
        })
    }

    /// Without a sheet's name the first is meant. Cells that start outside the table are refused.
    pub fn cells_in(&self, canvas: CanvasKey, cells: Cells) -> Result<Option<Selector>> {
        self.with_sheets(canvas, |sheets| {
            let is_meant = |sheet: &&Worksheet| {
                cells.sheet.as_ref().is_none_or(|name| {
                    sheet.name.as_ref().is_some_and(|own| own.to_lowercase() == name.to_lowercase())
                })
            };
            let SheetSize { name, rows, columns } =
                sheets.iter().find(is_meant).map(size_of).ok_or_else(|| {
                    let names: Vec<&str> = sheets.iter().filter_map(|sheet| sheet.name.as_deref()).collect();
                    failure!(
                        NotFound,
                        "tables.noSheetSheets",
                        "It has no sheet “{sheet}”. Its sheets: {names}.",
                        sheet = cells.sheet.as_deref().unwrap_or_default(),
                        names = if names.is_empty() {
                            phrase!("tables.noneName", "none by name").into()
                        } else {
                            names.join(", ")
                        }
                    )
                })?;
            let fits = |span: Option<(u32, u32)>, count: usize| {
                span.is_none_or(|(first, last)| first >= 1 && first <= last && first as usize <= count)
            };
            if !fits(cells.rows, rows) || !fits(cells.columns, columns) {
                return Err(failure!(
                    Invalid,
                    "tables.liesOutsideTableWhich",
                    "{cells} lies outside the table, which has {rows} rows and {columns} columns.",
                    cells,
                    rows,
                    columns
                ));
            }
            Ok(Some(Cells { sheet: name, ..cells })
                .filter(|cells| *cells != Cells::default())
                .map(|cells| Part::Cells(cells).into()))
        })
    }
}
