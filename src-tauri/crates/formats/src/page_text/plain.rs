//! Text without positions. A blank line ends a paragraph, and a form feed a page.

use super::{FilePage, PageToWrite};
use postil_model::page_text::TextLine;

pub fn read(text: &str) -> Vec<FilePage> {
    let text = text.trim_start_matches('\u{feff}').trim_end().replace("\r\n", "\n");
    let page = |text: &str| {
        let mut block = 0;
        let line = |row: &str| {
            block += u32::from(row.trim().is_empty());
            (!row.trim().is_empty()).then(|| TextLine::new(row, Vec::new(), Vec::new(), block))
        };
        FilePage::of(text.split(['\n', '\r']).filter_map(line).collect())
    };
    text.split('\u{c}').map(page).collect()
}

pub fn write(pages: &[PageToWrite]) -> String {
    let page =
        |page: &PageToWrite| page.text.lines.iter().map(|line| line.text.clone() + "\n").collect::<String>();
    Vec::from_iter(pages.iter().map(page)).join("\u{c}")
}
