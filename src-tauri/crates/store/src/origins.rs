//! Where annotations came from, and which of them a person has chosen to pass on.

use crate::{AnnotationKey, RemoteKey, Store};
use postil_model::Result;
use rusqlite::{Row, params};

/// Where an annotation first came from, unless a person made or imported it here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ForeignOrigin {
    /// The remote at this address.
    Remote(String),
    /// A manifest embeds it or links to it.
    Manifest,
}

/// Reads `origins.annotation, origins.remote`, starting at column `at`.
pub(crate) fn read_origin(row: &Row, at: usize) -> rusqlite::Result<Option<ForeignOrigin>> {
    let (annotation, remote): (Option<AnnotationKey>, Option<String>) = (row.get(at)?, row.get(at + 1)?);
    Ok(annotation.map(|_| remote.map_or(ForeignOrigin::Manifest, ForeignOrigin::Remote)))
}

impl Store {
    /// `None` if a person made or imported it here.
    pub fn origin(&self, annotation: AnnotationKey) -> Result<Option<ForeignOrigin>> {
        let sql = "SELECT annotation, remote FROM origins WHERE annotation = ?";
        Ok(self.row(sql, [annotation], |row| read_origin(row, 0))?.flatten())
    }

    /// Records where an annotation came from.
    pub fn set_origin(&self, annotation: AnnotationKey, origin: &ForeignOrigin) -> Result<()> {
        let remote = if let ForeignOrigin::Remote(address) = origin { Some(address) } else { None };
        self.execute("INSERT OR REPLACE INTO origins VALUES (?, ?)", params![annotation, remote])
    }

    /// A copy has the words of its original, so it may go only where the original may.
    pub fn copy_origin(&self, original: AnnotationKey, copy: AnnotationKey) -> Result<()> {
        self.execute(
            "INSERT INTO origins SELECT ?2, remote FROM origins WHERE annotation = ?1",
            [original, copy],
        )
    }

    /// Whether a person has chosen to send the annotation to the remote.
    pub fn is_shared(&self, annotation: AnnotationKey, remote: RemoteKey) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM shared WHERE annotation = ? AND remote = ?", [annotation, remote])?
            == 1)
    }

    /// Records that choice.
    pub fn share(&self, annotation: AnnotationKey, remote: RemoteKey) -> Result<()> {
        self.touch_library()?;
        self.execute("INSERT OR IGNORE INTO shared VALUES (?, ?)", [annotation, remote])
    }
}
