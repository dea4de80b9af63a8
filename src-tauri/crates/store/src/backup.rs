//! Copies and checks of a project that is in use.

use crate::{Store, open::beside, sql};
use postil_model::{Failure, Result, message};
use postil_system::for_sqlite;
use std::{fs, path::Path};

/// The file appears only once it is whole and on disk.
fn replacing(destination: &Path, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let partial = &beside(destination, &format!(".{}.partial", std::process::id()));
    let result = write(partial).and_then(|()| {
        let synced = fs::File::options().write(true).open(partial).and_then(|file| file.sync_all());
        synced
            .and_then(|()| fs::rename(partial, destination))
            .map_err(|error| Failure::writing(destination, &error))
    });
    if result.is_err() {
        let _ = fs::remove_file(partial);
    }
    result
}

impl Store {
    /// All of it, as one consistent file.
    pub fn back_up(&self, destination: &Path) -> Result<()> {
        replacing(destination, |partial| {
            let copied = self.connection.execute("VACUUM INTO ?", [for_sqlite(partial).to_string_lossy()]);
            copied.map(drop).map_err(|error| sql::failure(destination, &error))
        })
    }

    /// All that cannot be had again: not the offline copies, which may be gigabytes, nor the index.
    pub fn back_up_work(&self, destination: &Path) -> Result<()> {
        replacing(destination, |partial| {
            let copy = Self::open_or_create(partial)?;
            copy.batch("PRAGMA foreign_keys = OFF")?;
            copy.execute("ATTACH ? AS work", [for_sqlite(&self.path).to_string_lossy()])?;
            copy.snapshot(|| {
                let sql =
                    "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT LIKE '%search%'
                    AND name NOT IN ('offline_copies', 'words', 'text_words', 'sqlite_sequence')";
                for table in copy.rows(sql, [], |row| row.get::<_, String>(0))? {
                    copy.batch(&format!(
                        "DELETE FROM main.{table}; INSERT INTO main.{table} SELECT * FROM work.{table}"
                    ))?;
                }
                copy.batch(
                    "UPDATE main.canvases SET kept = 0; DELETE FROM main.meta WHERE name LIKE 'search.%' OR name LIKE 'textSearch.%'",
                )
            })
        })
    }

    /// What is wrong with the file's structure, if anything.
    pub fn faults(&self) -> Result<Vec<String>> {
        let mut faults = self.rows("PRAGMA integrity_check", [], |row| row.get::<_, String>(0))?;
        faults.retain(|fault| fault != "ok");
        faults.extend(self.rows("PRAGMA foreign_key_check", [], |row| {
            Ok(message!(
                "backup.rowRefersOneGone",
                "a row of {table} refers to one that is gone",
                table = row.get::<_, String>(0)?
            ))
        })?);
        let headless = "SELECT id || ' has lost its newest revision' FROM annotations WHERE head NOT IN (SELECT key FROM revisions) LIMIT 100";
        faults.extend(self.rows(headless, [], |row| row.get(0))?);
        Ok(faults)
    }
}
