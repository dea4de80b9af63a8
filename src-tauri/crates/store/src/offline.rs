//! What has been kept for offline use.

use crate::Store;
use postil_model::Result;
use rusqlite::params;

impl Store {
    /// What is kept under this name.
    pub fn offline_copy(&self, name: &str) -> Result<Option<Vec<u8>>> {
        self.row("SELECT bytes FROM offline_copies WHERE name = ?", [name], |row| row.get(0))
    }

    /// Whether anything is kept under this name.
    pub fn has_offline_copy(&self, name: &str) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM offline_copies WHERE name = ?", [name])? == 1)
    }

    /// Keeps bytes under a name.
    pub fn save_offline_copy(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.execute("INSERT OR REPLACE INTO offline_copies VALUES (?, ?)", params![name, bytes])
    }
}
