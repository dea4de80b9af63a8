//! The tables of remotes, and of links between local scans and servers' canvases.

use crate::{CanvasKey, Store};
use postil_model::{Result, timestamp};
use rusqlite::params;

/// A remote's number in one project.
pub type RemoteKey = i64;

/// A stored remote.
pub struct RemoteRow {
    /// Its key.
    pub key: RemoteKey,
    /// How to reach it, as JSON.
    pub settings: String,
    /// When a sync with it last came to its end.
    pub last_synced: Option<String>,
}

/// A local scan, and the canvas that servers know it as.
#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    /// The scan.
    pub canvas: CanvasKey,
    /// The IRI of the server's canvas.
    pub iri: String,
    /// That canvas's width and height.
    pub size: (f64, f64),
    /// The manifest that has it.
    pub manifest: String,
}

impl Store {
    /// All of them, in the order in which they were added.
    pub fn remotes(&self) -> Result<Vec<RemoteRow>> {
        self.rows("SELECT key, settings, last_synced FROM remotes ORDER BY key", [], |row| {
            Ok(RemoteRow { key: row.get(0)?, settings: row.get(1)?, last_synced: row.get(2)? })
        })
    }

    /// Adds a remote, or with `key` changes one.
    pub fn save_remote(&self, key: Option<RemoteKey>, name: &str, settings: &str) -> Result<RemoteKey> {
        self.touch_library()?;
        let sql = "INSERT INTO remotes (key, name, settings) VALUES (?1, ?2, ?3) ON CONFLICT (key) DO UPDATE SET name = ?2, settings = ?3 RETURNING key";
        self.number(sql, params![key, name, settings])
    }

    /// What may be passed on to a remote, as JSON. `None` until a person has chosen.
    pub fn sharing(&self, key: RemoteKey) -> Result<Option<String>> {
        Ok(self.row("SELECT sharing FROM remotes WHERE key = ?", [key], |row| row.get(0))?.flatten())
    }

    /// Stores that choice.
    pub fn save_sharing(&self, key: RemoteKey, sharing: &str) -> Result<()> {
        self.touch_library()?;
        self.execute("UPDATE remotes SET sharing = ? WHERE key = ?", params![sharing, key])
    }

    /// Its annotations stay, as local ones.
    pub fn remove_remote(&self, key: RemoteKey) -> Result<()> {
        self.touch_library()?;
        self.execute("DELETE FROM remotes WHERE key = ?", [key])
    }

    /// Records that a sync has come to its end just now.
    pub fn mark_synced(&self, key: RemoteKey) -> Result<()> {
        self.execute("UPDATE remotes SET last_synced = ? WHERE key = ?", params![timestamp::now(), key])
    }

    /// All of them.
    pub fn links(&self) -> Result<Vec<Link>> {
        self.rows("SELECT canvas, iri, width, height, manifest FROM links", [], |row| {
            Ok(Link {
                canvas: row.get(0)?,
                iri: row.get(1)?,
                size: (row.get(2)?, row.get(3)?),
                manifest: row.get(4)?,
            })
        })
    }

    /// Stores a link in place of any that either side has.
    pub fn save_link(&self, Link { canvas, iri, size, manifest }: &Link) -> Result<()> {
        self.touch_library()?;
        self.execute(
            "INSERT OR REPLACE INTO links VALUES (?, ?, ?, ?, ?)",
            params![canvas, iri, size.0, size.1, manifest],
        )?;
        self.execute("DELETE FROM page_names WHERE canvas = ? AND NOT added", [canvas])?;
        // What has been sent under the scan's own name must be looked at again.
        self.execute("UPDATE counterparts SET settled = NULL WHERE annotation IN (SELECT annotation FROM placements WHERE canvas = ?)", [canvas])
    }
}
