//! Further names that a page has on a server.

use crate::{CanvasKey, Store};
use postil_model::Result;
use rusqlite::params;
use serde::Serialize;
use ts_rs::TS;

/// An IRI under which a server files a page's annotations.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
pub struct PageName {
    /// The page.
    pub canvas: CanvasKey,
    /// The name.
    pub iri: String,
    /// The width and height in which shapes under this name are measured.
    pub size: (f64, f64),
    /// False if Postil worked it out from a manifest.
    pub added: bool,
}

impl Store {
    /// Those of all pages.
    pub fn page_names(&self) -> Result<Vec<PageName>> {
        self.rows("SELECT canvas, iri, width, height, added FROM page_names", [], |row| {
            Ok(PageName {
                canvas: row.get(0)?,
                iri: row.get(1)?,
                size: (row.get(2)?, row.get(3)?),
                added: row.get(4)?,
            })
        })
    }

    /// Adds the name, or changes its size.
    pub fn save_page_name(&self, PageName { canvas, iri, size, added }: &PageName) -> Result<()> {
        self.execute(
            "INSERT OR REPLACE INTO page_names VALUES (?, ?, ?, ?, ?)",
            params![canvas, iri, size.0, size.1, added],
        )
    }

    /// Says whether the page had the name.
    pub fn remove_page_name(&self, canvas: CanvasKey, iri: &str) -> Result<bool> {
        Ok(self.changed_rows("DELETE FROM page_names WHERE canvas = ? AND iri = ?", params![canvas, iri])?
            > 0)
    }
}
