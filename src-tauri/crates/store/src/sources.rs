//! The table of sources, and the order of their pages.

use crate::{CanvasKey, Store, nodes::IS_REMOVED, sql::stored_by_name};
use postil_model::{Result, failure};
use rusqlite::{Row, params};
use serde::Serialize;
use std::sync::LazyLock;
use ts_rs::TS;

/// A source's number in one project.
pub type SourceKey = i64;

/// What a source is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum SourceKind {
    /// The files of one page each in one folder.
    Folder,
    /// A file of several pages.
    File,
    /// A IIIF manifest, or one image on a server.
    Manifest,
    /// A IIIF collection.
    Collection,
    /// The world.
    Map,
    /// Holds the canvases that imported annotations name and the project lacks.
    Placeholder,
}

stored_by_name!(SourceKind {
    Folder = "folder",
    File = "file",
    Manifest = "manifest",
    Collection = "collection",
    Map = "map",
    Placeholder = "placeholder",
});

/// Something that has been added to the library.
#[derive(Clone, Debug, PartialEq, Serialize, TS)]
#[ts(rename = "SourceView")]
pub struct Source {
    /// Its key.
    pub key: SourceKey,
    /// The collection that it is in.
    pub parent: Option<SourceKey>,
    /// What it is.
    pub kind: SourceKind,
    /// Its name.
    pub label: String,
    /// Its path or address.
    pub location: String,
    /// How many pages it has.
    pub canvases: i64,
    /// A collection's members are fetched only when they are opened.
    pub loaded: bool,
}

/// What is known of a source before it is stored.
pub struct NewSource<'a> {
    /// The collection that it is in.
    pub parent: Option<SourceKey>,
    /// What it is.
    pub kind: SourceKind,
    /// Its name.
    pub label: &'a str,
    /// Its path or address, which no other source has.
    pub location: &'a str,
    /// What a IIIF document says of itself, as JSON.
    pub details: Option<&'a str>,
    /// False for a collection's member that has not been fetched.
    pub loaded: bool,
}

static COLUMNS: LazyLock<String> = LazyLock::new(|| {
    format!(
        "SELECT key, parent, kind, label, location, loaded,
         CASE kind WHEN 'placeholder' THEN (SELECT count(*) FROM canvases c WHERE source = sources.key AND {IS_AWAITED})
         ELSE (SELECT coalesce(max(position) + 1, 0) FROM pages WHERE source = sources.key)
             - (SELECT count(DISTINCT canvas) FROM ({})) END AS size FROM sources",
        removed_pages("sources.key")
    )
});
/// The placeholder `c` is listed.
pub(crate) const IS_AWAITED: &str = "(annotations > 0
    OR same_as IS NULL AND EXISTS (SELECT 1 FROM nodes WHERE canvas = c.key AND kept AND NOT removed))";

/// The canvases of a source that have been removed one by one.
pub(crate) fn removed_pages(source: &str) -> String {
    format!(
        "SELECT n.canvas FROM nodes n INDEXED BY nodes_removed JOIN canvases c ON c.key = n.canvas
         WHERE n.source = {source} AND n.removed AND n.listed AND NOT EXISTS (
             SELECT 1 FROM nodes n WHERE n.source = {source} AND n.canvas = c.key AND NOT ({IS_REMOVED}))"
    )
}

/// Restoring an annotation brings its removed source back with it.
pub(crate) const IS_SHOWN: &str =
    "(NOT removed OR EXISTS (SELECT 1 FROM canvases WHERE source = sources.key AND annotations > 0))";

fn read(row: &Row) -> rusqlite::Result<Source> {
    Ok(Source {
        key: row.get(0)?,
        parent: row.get(1)?,
        kind: row.get(2)?,
        label: row.get(3)?,
        location: row.get(4)?,
        loaded: row.get(5)?,
        canvases: row.get(6)?,
    })
}

impl Store {
    /// Those that have something to show, in the order in which they were added.
    pub fn sources(&self) -> Result<Vec<Source>> {
        let shown = format!(
            "{columns} WHERE {IS_SHOWN} AND (size > 0 OR kind IN ('manifest', 'collection'))
             ORDER BY kind = 'placeholder', key",
            columns = *COLUMNS
        );
        self.rows(&shown, [], read)
    }

    /// The source with this key.
    pub fn source(&self, key: SourceKey) -> Result<Source> {
        self.row(&format!("{columns} WHERE key = ?", columns = *COLUMNS), [key], read)?.ok_or_else(|| {
            failure!(NotFound, "sources.projectNoLongerSource", "The project no longer has that source.")
        })
    }

    /// The source with this path or address.
    pub fn source_at(&self, location: &str) -> Result<Option<Source>> {
        self.row(&format!("{columns} WHERE location = ?", columns = *COLUMNS), [location], read)
    }

    /// What a IIIF source says of itself, as JSON.
    pub fn source_details(&self, key: SourceKey) -> Result<Option<String>> {
        Ok(self.row("SELECT details FROM sources WHERE key = ?", [key], |row| row.get(0))?.flatten())
    }

    /// Adds the source, or restores the one at its location. A source not yet fetched overwrites nothing.
    pub fn save_source(&self, source: &NewSource) -> Result<SourceKey> {
        self.touch_library()?;
        let key = self.number(
            "INSERT INTO sources (parent, kind, label, location, details, loaded) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
             ON CONFLICT DO UPDATE SET removed = 0, loaded = loaded OR ?6, kind = iif(?6, ?2, kind),
                 label = iif(?6, ?3, label), details = coalesce(?5, details),
                 parent = iif(removed, ?1, parent)
             RETURNING key",
            params![source.parent, source.kind, source.label, source.location, source.details, source.loaded],
        )?;
        self.make_node_of_source(key).map(|()| key)
    }

    /// Gives a source a new path, unless another has it.
    pub fn relocate_source(&self, key: SourceKey, location: &str) -> Result<()> {
        self.touch_library()?;
        self.execute("UPDATE OR IGNORE sources SET location = ? WHERE key = ?", params![location, key])
    }

    /// Takes a source out of the library, or puts it back.
    pub fn set_source_removed(&self, key: SourceKey, removed: bool) -> Result<()> {
        self.touch_library()?;
        self.execute("UPDATE sources SET removed = ? WHERE key = ?", params![removed, key])
    }

    /// Makes a removed source's canvases belong to the other sources that have them too.
    pub fn hand_over_shared_canvases(&self, source: SourceKey) -> Result<()> {
        self.execute(
            "UPDATE canvases SET source = other.source
             FROM (SELECT canvas, source FROM pages JOIN sources ON key = source WHERE NOT removed) AS other
             WHERE other.canvas = canvases.key AND canvases.source = ?",
            [source],
        )
    }

    /// Replaces a source's list of pages.
    pub fn set_pages(&self, source: SourceKey, canvases: &[CanvasKey]) -> Result<()> {
        self.touch_library()?;
        self.make_nodes_of_pages(source, canvases)?;
        self.execute("DELETE FROM pages WHERE source = ?", [source])?;
        (0..).zip(canvases).try_for_each(|(position, canvas)| {
            self.execute("INSERT INTO pages VALUES (?, ?, ?)", [source, position, *canvas])
        })
    }
}
