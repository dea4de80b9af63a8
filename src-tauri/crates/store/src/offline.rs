use crate::Store;
use postil_model::Result;
use rusqlite::params;

impl Store {
    pub fn offline_copy(&self, name: &str) -> Result<Option<Vec<u8>>> {
        self.row("SELECT bytes FROM offline_copies WHERE name = ?", [name], |row| row.get(0))
    }

    pub fn has_offline_copy(&self, name: &str) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM offline_copies WHERE name = ?", [name])? == 1)
    }

    pub fn save_offline_copy(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.execute("INSERT OR REPLACE INTO offline_copies VALUES (?, ?)", params![name, bytes])
    }
}
