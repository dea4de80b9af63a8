//! CSV, XLSX and XLS as sheets of text. Nothing in them is evaluated.

#[allow(deprecated)]
pub use crate::compat::Sheet;
use crate::{encoding, table};
use calamine::{Data, Reader, Sheets};
use postil_model::{Failure, Result, failure, phrase};
use std::{collections::BTreeMap, io::Cursor};

/// The largest table that is opened.
pub const MAX_BYTES: u64 = 256 << 20;
const MAX_CELLS: usize = 50_000_000;
/// Excel's own limits.
const MAX_SIZE: (u32, u32) = (1 << 20, 1 << 14);

/// One sheet of a workbook, or a whole CSV file.
pub struct Worksheet {
    /// `None` for a CSV file, which is one sheet without a name.
    pub name: Option<String>,
    /// A row ends at its last cell that is not empty.
    pub rows: Vec<Vec<Box<str>>>,
}

fn too_large() -> Failure {
    failure!(
        Unsupported,
        "workbook.more50MillionCells",
        "It has more than 50 million cells, or more rows or columns than a spreadsheet can."
    )
}

/// The separator is the one that most often cuts the first rows into the same number of cells.
pub fn read_csv(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let text = encoding::decode_prose(bytes);
    if text.contains('\0') {
        return Err(failure!(
            Unsupported,
            "workbook.notTableHoldsBinary",
            "It is not a table: it holds binary data."
        ));
    }
    let told = text
        .strip_prefix("sep=")
        .and_then(|rest| Some((*rest.as_bytes().first()?, rest.split_once('\n')?.1)));
    let regularity = |separator: &u8| {
        let mut widths = BTreeMap::new();
        table::rows(&text, *separator)
            .take(50)
            .filter(|(_, cells)| cells.len() > 1)
            .for_each(|(_, cells)| *widths.entry(cells.len()).or_insert(0) += 1);
        widths.into_values().max()
    };
    let (separator, body) =
        told.unwrap_or_else(|| (b"|,;\t".iter().copied().max_by_key(regularity).unwrap_or(b','), &text));
    let (mut rows, mut next_line) = (Vec::new(), 1);
    for (line, cells) in table::rows(body, separator) {
        // A blank line is a row in a spreadsheet, and counts for those below it.
        rows.resize(rows.len() + line.saturating_sub(next_line) as usize, Vec::new());
        next_line = line + 1 + cells.iter().map(|cell| cell.matches('\n').count() as u64).sum::<u64>();
        rows.push(cells.into_iter().map(String::into_boxed_str).collect());
    }
    if rows.iter().map(Vec::len).sum::<usize>() > MAX_CELLS {
        Err(too_large())
    } else {
        Ok(vec![Worksheet { name: None, rows }])
    }
}

fn shown(value: &Data) -> Box<str> {
    match value {
        Data::DateTime(time) if time.is_datetime() => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (.., hour, minute, second, _) if time.as_f64() < 1.0 => {
                format!("{hour:02}:{minute:02}:{second:02}")
            }
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string(),
    }
    .into()
}

/// Reads every sheet of an Excel file.
pub fn read_workbook(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let damaged = |error: &dyn std::fmt::Display| {
        failure!(
            Unreadable,
            "workbook.notWorkbookCanRead",
            "It is not a workbook that can be read ({error}).",
            error
        )
    };
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let (mut sheets, mut held) = (Vec::new(), 0);
    for name in workbook.sheet_names() {
        let mut rows: Vec<Vec<Box<str>>> = Vec::new();
        let mut put = |(row, column): (u32, u32), value: &Data| {
            if *value == Data::Empty {
                return Ok(());
            }
            if row >= MAX_SIZE.0 || column >= MAX_SIZE.1 || held > MAX_CELLS {
                return Err(too_large());
            }
            rows.resize(rows.len().max(row as usize + 1), Vec::new());
            let cells = &mut rows[row as usize];
            held += (column as usize + 1).saturating_sub(cells.len());
            cells.resize(cells.len().max(column as usize + 1), Box::default());
            cells[column as usize] = shown(value);
            Ok(())
        };
        // Cell by cell, because one stray cell far away would make a whole range enormous.
        if let Sheets::Xlsx(xlsx) = &mut workbook {
            let Ok(mut cells) = xlsx.worksheet_cells_reader(&name) else { continue };
            while let Some(cell) = cells.next_cell().map_err(|error| damaged(&error))? {
                put(cell.get_position(), &cell.get_value().clone().into())?;
            }
        } else {
            let range = workbook.worksheet_range(&name).map_err(|error| damaged(&error))?;
            let (top, left) = range.start().unwrap_or_default();
            range
                .used_cells()
                .try_for_each(|(row, column, value)| put((top + row as u32, left + column as u32), value))?;
        }
        sheets.push(Worksheet { name: Some(name), rows });
    }
    if sheets.is_empty() {
        Err(damaged(&phrase!("workbook.noSheets", "it has no sheets")))
    } else {
        Ok(sheets)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_old_excel_workbook_keeps_its_sheets_places_and_dates() {
        let sheets = super::read_workbook(include_bytes!("../tests/workbooks/tithes.xls")).unwrap();
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_deref().unwrap()).collect();
        let rows: Vec<_> = sheets[1].rows.iter().map(|cells| cells.join("|")).collect();
        assert_eq!(names, ["Empty", "Dîmes"]);
        assert_eq!(rows, ["", "|Field|Rent|Due", "|Pré|5.5|1982-05-01"]);
    }
}
