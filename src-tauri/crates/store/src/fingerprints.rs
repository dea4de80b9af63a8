//! What files and their pages were like, so that they are known again after they have been rewritten.

use crate::{CanvasKey, FileKey, Store};
use postil_model::Result;
use rusqlite::params;

/// What one page was like.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct PageFingerprint {
    /// Of its decoded content. `None` if it could not be decoded.
    pub decoded: Option<String>,
    /// A small JPEG of a picture.
    pub thumbnail: Option<Vec<u8>>,
}

impl Store {
    /// The fingerprint of a file's compressed pixels or sound.
    pub fn coded_fingerprint(&self, file: FileKey) -> Result<Option<String>> {
        Ok(self.row("SELECT coded FROM files WHERE key = ?", [file], |row| row.get(0))?.flatten())
    }

    /// Stores that.
    pub fn set_coded_fingerprint(&self, file: FileKey, coded: Option<&str>) -> Result<()> {
        self.execute("UPDATE files SET coded = ? WHERE key = ?", params![coded, file])
    }

    /// `None` until it has been taken.
    pub fn page_fingerprint(&self, file: FileKey, page: u32) -> Result<Option<PageFingerprint>> {
        let sql = "SELECT decoded, thumbnail FROM page_fingerprints WHERE file = ? AND page = ?";
        self.row(sql, params![file, page], |row| {
            Ok(PageFingerprint { decoded: row.get(0)?, thumbnail: row.get(1)? })
        })
    }

    /// Stores that.
    pub fn save_page_fingerprint(&self, file: FileKey, page: u32, taken: &PageFingerprint) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO page_fingerprints VALUES (?, ?, ?, ?)";
        self.execute(sql, params![file, page, taken.decoded, taken.thumbnail])
    }

    /// The annotated pictures and recordings whose fingerprint has not been taken, newest first.
    pub fn canvases_without_fingerprint(&self) -> Result<Vec<CanvasKey>> {
        self.rows(
            "SELECT c.key FROM canvases c JOIN files f ON f.key = c.file
             WHERE annotations > 0 AND kind IN ('image', 'audio', 'video') AND digest IS NOT NULL AND NOT changed
                 AND NOT EXISTS (SELECT 1 FROM page_fingerprints p WHERE p.file = c.file AND p.page = c.page)
             ORDER BY c.key DESC",
            [],
            |row| row.get(0),
        )
    }
}
