//! CSV as spreadsheets really save it: any separator, a title above the header, blank rows.

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
const ROWS_ABOVE_THE_HEADER: usize = 30;

/// A row with its line number.
pub type Row = (u64, Vec<String>);

/// The rows of a CSV text.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader
        .into_records()
        .flatten()
        .map(|row| (row.position().map_or(0, csv::Position::line), row.iter().map(str::to_owned).collect()))
}

/// A column's name without case, spacing, punctuation or a unit in brackets.
pub fn plain_name(name: &str) -> String {
    name.split(['(', '['])
        .next()
        .unwrap_or_default()
        .chars()
        .filter(|mark| mark.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// A CSV text from its header on.
pub struct Table {
    /// The names of the columns.
    pub header: Vec<String>,
    /// The rows below the header.
    pub rows: Vec<Row>,
}

impl Table {
    /// The header is the first row whose plain names satisfy `is_header`.
    pub fn find(text: &str, is_header: impl Fn(&[String]) -> bool) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let mut all = rows(text, separator);
            let names = |cells: &[String]| cells.iter().map(|cell| plain_name(cell)).collect::<Vec<_>>();
            let is_whole = |cells: &[String]| !cells.iter().any(|cell| cell.contains([';', '\t']));
            let (_, header) = all
                .by_ref()
                .take(ROWS_ABOVE_THE_HEADER)
                .find(|(_, cells)| is_whole(cells) && is_header(&names(cells)))?;
            let rows = all
                .filter(|(_, cells)| cells.iter().any(|cell| !cell.trim().is_empty()) && *cells != header)
                .collect();
            Some(Self { header: header.iter().map(|name| name.trim().to_owned()).collect(), rows })
        })
    }

    /// The index of the first column that has one of these names.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|own| plain_name(own) == *name))
    }
}
