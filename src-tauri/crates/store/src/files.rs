//! The table of originals on disk.

use crate::Store;
use postil_model::{Result, failure};
use rusqlite::{Row, params};

/// A file's number in one project.
pub type FileKey = i64;

/// An original on disk.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct File {
    /// Its key, or 0 if it is not stored yet.
    pub key: FileKey,
    /// Relative to the project where it can be, with forward slashes.
    pub path: String,
    /// Where it was last seen, for when the project has moved without it.
    pub absolute_path: String,
    /// In bytes.
    pub size: i64,
    /// Nanoseconds since 1970. With `size`, it tells when the digest must be checked again.
    pub modified: i64,
    /// SHA-256 in base64url. `None` until it has been hashed.
    pub digest: Option<String>,
    /// The content no longer has that digest.
    pub changed: bool,
}

const COLUMNS: &str = "SELECT key, path, absolute_path, size, modified, digest, changed FROM files";
/// A file that another has replaced keeps its entry, for undo.
const IN_USE: &str = "EXISTS (SELECT 1 FROM canvases WHERE file = files.key)";

fn read(row: &Row) -> rusqlite::Result<File> {
    Ok(File {
        key: row.get(0)?,
        path: row.get(1)?,
        absolute_path: row.get(2)?,
        size: row.get(3)?,
        modified: row.get(4)?,
        digest: row.get(5)?,
        changed: row.get(6)?,
    })
}

impl Store {
    /// The file with this key.
    pub fn file(&self, key: FileKey) -> Result<File> {
        self.row(&format!("{COLUMNS} WHERE key = ?"), [key], read)?.ok_or_else(|| {
            failure!(NotFound, "files.projectNoLongerFile", "The project no longer has that file.")
        })
    }

    /// All of them.
    pub fn files(&self) -> Result<Vec<File>> {
        self.rows(&format!("{COLUMNS} WHERE {IN_USE}"), [], read)
    }

    /// Newest first: a path has several entries if its content has been replaced and added again.
    pub fn files_at(&self, path: &str) -> Result<Vec<File>> {
        self.rows(&format!("{COLUMNS} WHERE path = ? AND {IN_USE} ORDER BY key DESC"), [path], read)
    }

    /// The first file with this content.
    pub fn file_with_digest(&self, digest: &str) -> Result<Option<File>> {
        Ok(self.files_like(digest, None)?.into_iter().next())
    }

    /// The files with this digest or this coded fingerprint, oldest first.
    pub fn files_like(&self, digest: &str, coded: Option<&str>) -> Result<Vec<File>> {
        self.rows(
            &format!("{COLUMNS} WHERE (digest = ? OR coded = ?) AND {IN_USE} ORDER BY key"),
            params![digest, coded],
            read,
        )
    }

    /// Those that have not been hashed yet.
    pub fn files_without_digest(&self) -> Result<Vec<File>> {
        self.rows(&format!("{COLUMNS} WHERE digest IS NULL AND {IN_USE}"), [], read)
    }

    /// Adds the file if its key is 0, and otherwise updates it.
    pub fn save_file(&self, file: &File) -> Result<FileKey> {
        self.touch_library()?;
        let added = self.insert(
            "INSERT INTO files (key, path, absolute_path, size, modified, digest, changed)
             VALUES (nullif(?1, 0), ?2, ?3, ?4, ?5, ?6, ?7) ON CONFLICT DO UPDATE
             SET path = ?2, absolute_path = ?3, size = ?4, modified = ?5, digest = ?6, changed = ?7",
            params![
                file.key,
                file.path,
                file.absolute_path,
                file.size,
                file.modified,
                file.digest,
                file.changed
            ],
        )?;
        Ok(if file.key == 0 { added } else { file.key })
    }

    /// The encoding that a person has chosen for a text or a table.
    pub fn encoding_of(&self, file: FileKey) -> Result<Option<String>> {
        Ok(self.row("SELECT encoding FROM files WHERE key = ?", [file], |row| row.get(0))?.flatten())
    }

    /// Records that choice.
    pub fn set_encoding(&self, file: FileKey, encoding: &str) -> Result<()> {
        self.touch_library()?;
        self.execute("UPDATE files SET encoding = ? WHERE key = ?", params![encoding, file])
    }

    /// Whether its pages still have the numbers that the first release gave them.
    pub fn has_old_numbering(&self, file: FileKey) -> Result<bool> {
        Ok(self.number("SELECT has_old_numbering FROM files WHERE key = ?", [file])? == 1)
    }

    /// Records that its pages have today's numbers.
    pub fn set_renumbered(&self, file: FileKey) -> Result<()> {
        self.execute("UPDATE files SET has_old_numbering = 0 WHERE key = ?", [file])
    }

    /// Removes a file's entry. Its canvases stay, without a file.
    pub fn forget_file(&self, key: FileKey) -> Result<()> {
        self.execute("UPDATE canvases SET file = NULL WHERE file = ?", [key])?;
        self.execute("DELETE FROM files WHERE key = ?", [key])
    }
}
