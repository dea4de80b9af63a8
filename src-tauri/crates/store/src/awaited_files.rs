//! The pictures that another tool's file names, and that the project has yet to find.

use crate::{CanvasKey, Store};
use postil_model::Result;
use rusqlite::params;

/// What is known of a placeholder's picture.
#[derive(Clone, Debug)]
pub struct AwaitedFile {
    /// The placeholder.
    pub canvas: CanvasKey,
    /// As the other tool wrote it, which may be on another machine.
    pub path: String,
    /// In bytes.
    pub size: Option<i64>,
    /// Within the file, from 0.
    pub page: u32,
}

impl Store {
    /// Those whose placeholders have not been given a picture.
    pub fn awaited_files(&self) -> Result<Vec<AwaitedFile>> {
        let sql =
            "SELECT a.canvas, a.path, a.size, a.page FROM awaited_files a JOIN canvases c ON c.key = a.canvas
                   WHERE c.same_as IS NULL AND c.file IS NULL AND (c.annotations > 0
                       OR EXISTS (SELECT 1 FROM nodes WHERE canvas = c.key AND kept AND NOT removed))";
        self.rows(sql, [], |row| {
            Ok(AwaitedFile { canvas: row.get(0)?, path: row.get(1)?, size: row.get(2)?, page: row.get(3)? })
        })
    }

    /// Records one.
    pub fn await_file(&self, AwaitedFile { canvas, path, size, page }: &AwaitedFile) -> Result<()> {
        self.execute(
            "INSERT OR REPLACE INTO awaited_files VALUES (?, ?, ?, ?)",
            params![canvas, path, size, page],
        )
    }
}
