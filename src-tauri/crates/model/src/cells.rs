//! A part of a table, named as spreadsheets name it.

use crate::{Result, failure};
use serde::{Deserialize, Serialize};
use std::fmt;
use ts_rs::TS;

/// Rows and columns count from 1, inclusive. An absent range means all rows, or all columns.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
#[ts(optional_fields)]
pub struct Cells {
    /// The sheet's name. `None` is the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The first and last row. `None` is all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rows: Option<(u32, u32)>,
    /// The first and last column. `None` is all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub columns: Option<(u32, u32)>,
}

/// The column and the row of `B7`, `B` or `7`.
fn corner(text: &str) -> Option<(Option<u32>, Option<u32>)> {
    let text = text.trim().replace('$', "").to_ascii_uppercase();
    let (letters, digits) = text.split_at(text.bytes().take_while(u8::is_ascii_uppercase).count());
    let column = letters.bytes().take(4).fold(0, |sum, letter| sum * 26 + u32::from(letter - b'A' + 1));
    let row = if digits.is_empty() { None } else { Some(digits.parse().ok().filter(|row| *row > 0)?) };
    (!text.is_empty() && letters.len() <= 3).then_some((Some(column).filter(|column| *column > 0), row))
}

impl Cells {
    /// `B2`, `A1:B2`, `3:5`, `B:C`, any of them after `Sheet!`, or `Sheet!` alone.
    pub fn typed(text: &str) -> Result<Self> {
        let (sheet, range) =
            text.rsplit_once('!').map_or((None, text), |(sheet, range)| (Some(sheet), range));
        let unquoted = |name: &str| Some(name.strip_prefix('\'')?.strip_suffix('\'')?.replace("''", "'"));
        let sheet = sheet.map(|name| unquoted(name).unwrap_or_else(|| name.to_owned()));
        if sheet.is_some() && range.trim().is_empty() {
            return Ok(Self { sheet, ..Self::default() });
        }
        let (first, last) = range.split_once(':').unwrap_or((range, range));
        let span = |first: Option<u32>, last: Option<u32>| first.zip(last).map(|(a, b)| (a.min(b), a.max(b)));
        match (corner(first), corner(last)) {
            (Some(first), Some(last))
                if (first.0.is_some(), first.1.is_some()) == (last.0.is_some(), last.1.is_some()) =>
            {
                Ok(Self { sheet, columns: span(first.0, last.0), rows: span(first.1, last.1) })
            }
            _ => Err(failure!(
                Invalid,
                "cells.namesNoCellsWrite",
                "“{text}” names no cells. Write them like B2, A1:C9, 3:5, B:C or Rents!A1:C9.",
                text
            )),
        }
    }
}

impl fmt::Display for Cells {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let corner = |pick: fn((u32, u32)) -> u32| {
            let column = self.columns.map(|span| column_letters(pick(span))).unwrap_or_default();
            column + &self.rows.map(|span| pick(span).to_string()).unwrap_or_default()
        };
        let range = (self.rows.is_some() || self.columns.is_some())
            .then(|| format!("{}:{}", corner(|span| span.0), corner(|span| span.1)));
        let parts: Vec<String> = self.sheet.clone().into_iter().chain(range).collect();
        formatter.write_str(&parts.join("!"))
    }
}

fn column_letters(column: u32) -> String {
    match column.checked_sub(1) {
        Some(index) => format!("{}{}", column_letters(index / 26), char::from(b'A' + (index % 26) as u8)),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_typed_and_shown_as_in_a_spreadsheet() {
        let cells = Cells { sheet: Some("Rents".into()), rows: Some((2, 9)), columns: Some((1, 28)) };
        assert_eq!(Cells::typed("Rents!A2:AB9"), Ok(cells));
        for (typed, shown) in [
            ("b2", "B2:B2"),
            ("$C$9:a1", "A1:C9"),
            ("3:5", "3:5"),
            ("B:C", "B:C"),
            ("'It''s!'!A1", "It's!!A1:A1"),
            ("Rents!", "Rents"),
        ] {
            assert_eq!(Cells::typed(typed).unwrap().to_string(), shown);
        }
        for wrong in ["", "A0", "A1:B", "Rents", "é1", "A99999999999", "A1:B2:C3"] {
            assert!(Cells::typed(wrong).is_err(), "{wrong}");
        }
    }
}
