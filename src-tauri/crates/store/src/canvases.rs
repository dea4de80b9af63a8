//! The table of canvases.

use crate::{
    FileKey, SourceKey, SourceKind, Store,
    sources::{IS_AWAITED, IS_SHOWN, removed_pages},
    sql::stored_by_name,
};
use postil_model::{Result, failure};
use rusqlite::{Row, params};
use serde::Serialize;
use std::collections::HashSet;
use ts_rs::TS;

/// A canvas's number in one project.
pub type CanvasKey = i64;

/// What a canvas holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum CanvasKind {
    /// A picture.
    Image,
    /// Sound.
    Audio,
    /// Film.
    Video,
    /// The world.
    Map,
    /// A text.
    Text,
    /// A table.
    Table,
    /// A placeholder, or something that Postil cannot show.
    #[default]
    Unknown,
}

stored_by_name!(CanvasKind {
    Image = "image",
    Audio = "audio",
    Video = "video",
    Map = "map",
    Text = "text",
    Table = "table",
    Unknown = "unknown",
});

/// What is known of a canvas before it is stored.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NewCanvas {
    /// The name by which annotations target it.
    pub iri: String,
    /// The source that it belongs to.
    pub source: SourceKey,
    /// Its name for people.
    pub label: String,
    /// What it holds.
    pub kind: CanvasKind,
    /// Its width and height.
    pub size: Option<(f64, f64)>,
    /// Its length in seconds.
    pub duration: Option<f64>,
    /// Its file, if it is on this computer.
    pub file: Option<FileKey>,
    /// Within the file, from 0.
    pub page: u32,
    /// What a IIIF canvas is painted with, as JSON.
    pub content: Option<String>,
    /// Its file says where on the Earth it lies.
    pub placed: bool,
}

/// A stored canvas.
#[derive(Clone, Debug, PartialEq)]
pub struct Canvas {
    /// Its key.
    pub key: CanvasKey,
    /// What it was stored with.
    pub facts: NewCanvas,
    /// Whether it is kept for offline use.
    pub kept: bool,
    /// The canvas that it turned out to be, on which its annotations show.
    pub same_as: Option<CanvasKey>,
    /// How many live annotations it has.
    pub annotations: i64,
}

impl std::ops::Deref for Canvas {
    type Target = NewCanvas;

    fn deref(&self) -> &NewCanvas {
        &self.facts
    }
}

impl Canvas {
    /// Whether the project has nothing to show for it.
    pub fn is_placeholder(&self) -> bool {
        self.file.is_none() && self.content.is_none()
    }
}

const COLUMNS: &str =
    "SELECT c.key, c.iri, c.source, c.label, c.kind, c.width, c.height, c.duration, c.file, c.page,
    c.content, c.kept, c.same_as, c.annotations, c.placed FROM canvases c";

const NAMES_AN_ANNOTATION: &str = "(EXISTS (SELECT 1 FROM annotations WHERE id = c.iri OR alias = c.iri)
    OR EXISTS (SELECT 1 FROM counterparts WHERE remote_id = c.iri)
    OR EXISTS (SELECT 1 FROM former_ids WHERE remote_id = c.iri))";

fn read(row: &Row) -> rusqlite::Result<Canvas> {
    let facts = NewCanvas {
        iri: row.get(1)?,
        source: row.get(2)?,
        label: row.get(3)?,
        kind: row.get(4)?,
        size: row.get::<_, Option<f64>>(5)?.zip(row.get(6)?),
        duration: row.get(7)?,
        file: row.get(8)?,
        page: row.get(9)?,
        content: row.get(10)?,
        placed: row.get(14)?,
    };
    Ok(Canvas {
        key: row.get(0)?,
        facts,
        kept: row.get(11)?,
        same_as: row.get(12)?,
        annotations: row.get(13)?,
    })
}

impl Store {
    /// The canvas with this key, or the one that it has been merged into.
    pub fn canvas(&self, key: CanvasKey) -> Result<Canvas> {
        self.canvas_itself(self.shown_on(key)?)
    }

    /// The canvas on which this one's annotations show: itself, or the one that it turned out to be.
    pub fn shown_on(&self, key: CanvasKey) -> Result<CanvasKey> {
        match self.number("SELECT same_as FROM canvases WHERE key = ?", [key])? {
            0 => Ok(key),
            other => self.shown_on(other),
        }
    }

    /// The canvas with this IRI, even if it has been merged into another.
    pub fn canvas_named(&self, iri: &str) -> Result<Option<Canvas>> {
        self.row(&format!("{COLUMNS} WHERE iri = ?"), [iri], read)
    }

    /// A file's pages, in order.
    pub fn canvases_of_file(&self, file: FileKey) -> Result<Vec<Canvas>> {
        self.rows(&format!("{COLUMNS} WHERE file = ? ORDER BY page"), [file], read)
    }

    /// A source's pages in order. A placeholder is listed only while it has annotations, or an import has placed it.
    pub fn canvases(&self, source: SourceKey) -> Result<Vec<Canvas>> {
        let removed: HashSet<CanvasKey> =
            HashSet::from_iter(self.rows(&removed_pages("?1"), [source], |row| row.get(0))?);
        let mut all = self.canvases_with_removed(source)?;
        all.retain(|canvas| !removed.contains(&canvas.key));
        Ok(all)
    }

    /// The same, with the pages that have been removed one by one.
    pub fn canvases_with_removed(&self, source: SourceKey) -> Result<Vec<Canvas>> {
        if self.source(source)?.kind == SourceKind::Placeholder {
            return self.rows(
                &format!("{COLUMNS} WHERE source = ? AND {IS_AWAITED} ORDER BY key"),
                [source],
                read,
            );
        }
        let pages =
            format!("{COLUMNS} JOIN pages p ON p.canvas = c.key WHERE p.source = ? ORDER BY p.position");
        self.rows(&pages, [source], read)
    }

    /// Those that have a place, by their file or by a georeference.
    pub fn placed_canvases(&self) -> Result<Vec<Canvas>> {
        let georeferenced = "SELECT coalesce(same_as, named.key) FROM marks JOIN annotations a ON a.key = marks.annotation
            JOIN revisions r ON r.key = a.head JOIN canvases named ON named.key = r.canvases ->> 0 WHERE mark = 'georeference'";
        let shown = format!("SELECT key FROM sources WHERE {IS_SHOWN}");
        self.rows(&format!("{COLUMNS} WHERE (placed AND same_as IS NULL AND source IN ({shown})) OR key IN ({georeferenced})"), [], read)
    }

    /// The first canvas that is painted by this image service.
    pub fn canvas_painted_by(&self, service: &str) -> Result<Option<Canvas>> {
        self.row(
            &format!("{COLUMNS} WHERE instr(content, '\"service\":' || json_quote(?)) > 0"),
            [service],
            read,
        )
    }

    /// The web addresses that have been attached to another canvas, each with that canvas.
    pub fn attached_names(&self) -> Result<Vec<(String, CanvasKey)>> {
        let sql = format!(
            "SELECT iri, same_as FROM canvases c WHERE same_as IS NOT NULL AND iri LIKE 'http%' AND NOT {NAMES_AN_ANNOTATION}"
        );
        self.rows(&sql, [], |row| Ok((row.get(0)?, row.get(1)?)))
    }

    /// The placeholders on which replies wait whose parent the project has by now.
    pub fn placeholders_named_like_annotations(&self) -> Result<Vec<Canvas>> {
        self.rows(&format!("{COLUMNS} WHERE file IS NULL AND content IS NULL AND annotations > 0 AND {NAMES_AN_ANNOTATION}"), [], read)
    }

    /// Whether the library shows the canvas in its own source.
    pub fn is_shown(&self, canvas: &Canvas) -> Result<bool> {
        let sql =
            format!("SELECT {IS_SHOWN} AND ?2 NOT IN ({}) FROM sources WHERE key = ?1", removed_pages("?1"));
        Ok(self.number(&sql, [canvas.source, canvas.key])? == 1)
    }

    /// Adds the canvas, or gives the one with its IRI these facts.
    pub fn save_canvas(&self, canvas: &NewCanvas) -> Result<CanvasKey> {
        self.touch_library()?;
        let NewCanvas { iri, source, label, kind, size, duration, file, page, content, placed } = canvas;
        let (width, height) = size.unzip();
        let key = self.number(
            "INSERT INTO canvases (iri, source, label, kind, width, height, duration, file, page, content, placed)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
             ON CONFLICT DO UPDATE SET source = ?2, label = ?3, kind = ?4, width = ?5, height = ?6, duration = ?7,
                 file = ?8, page = ?9, kept = kept AND content IS ?10, content = ?10, placed = ?11
             RETURNING key",
            params![iri, source, label, kind, width, height, duration, file, page, content, placed],
        )?;
        if file.is_none() && content.is_none() {
            self.make_node_of_placeholder(key, *source)?;
        }
        Ok(key)
    }

    /// What a IIIF canvas and its images say of themselves, as JSON.
    pub fn iiif_properties(&self, key: CanvasKey) -> Result<Option<String>> {
        Ok(self.row("SELECT iiif_properties FROM canvases WHERE key = ?", [key], |row| row.get(0))?.flatten())
    }

    /// Stores that.
    pub fn set_iiif_properties(&self, key: CanvasKey, json: Option<&str>) -> Result<()> {
        self.execute("UPDATE canvases SET iiif_properties = ? WHERE key = ?", params![json, key])
    }

    /// The canvas with this key itself, even if it has been merged into another.
    pub fn canvas_itself(&self, key: CanvasKey) -> Result<Canvas> {
        self.row(&format!("{COLUMNS} WHERE key = ?"), [key], read)?.ok_or_else(|| {
            failure!(NotFound, "canvases.projectNoLongerCanvas", "The project no longer has that canvas.")
        })
    }

    /// The key of the canvas that was added last, or 0.
    pub fn newest_canvas(&self) -> Result<CanvasKey> {
        self.number("SELECT max(key) FROM canvases", [])
    }

    /// Gives a canvas another IRI.
    pub fn rename_canvas(&self, key: CanvasKey, iri: &str) -> Result<()> {
        self.touch_library()?;
        self.execute("UPDATE canvases SET iri = ? WHERE key = ?", params![iri, key])
    }

    /// Records whether a canvas is kept for offline use.
    pub fn set_kept(&self, key: CanvasKey, kept: bool) -> Result<()> {
        self.touch_library()?;
        self.execute("UPDATE canvases SET kept = ? WHERE key = ?", params![kept, key])
    }

    /// Merges a canvas into another, or undoes that, and moves the annotations that name it.
    pub fn set_same_as(
        &self,
        key: CanvasKey,
        other: Option<CanvasKey>,
        change: crate::ChangeKey,
    ) -> Result<()> {
        if other.map(|other| self.shown_on(other)).transpose()? == Some(key) {
            return Err(failure!(
                Invalid,
                "canvases.canvasCannotAttachedItself",
                "A canvas cannot be attached to itself."
            ));
        }
        let affected = self.annotations_on(self.shown_on(key)?)?;
        affected.iter().try_for_each(|head| self.place(head.annotation, &head.canvases, false))?;
        other.map(|other| self.hand_over_text(key, other, change)).transpose()?;
        self.execute("UPDATE canvases SET same_as = ? WHERE key = ?", params![other, key])?;
        for head in &affected {
            self.place(head.annotation, &head.canvases, true)?;
            // A new revision tells an open window that the annotation has moved.
            self.restate(head, head, head.state, change)?;
        }
        self.touch_library()
    }
}

impl Store {
    /// The coordinate system that a person has chosen for a sheet.
    pub fn chosen_system(&self, canvas: CanvasKey) -> Result<Option<String>> {
        Ok(self.row("SELECT system FROM canvases WHERE key = ?", [canvas], |row| row.get(0))?.flatten())
    }

    /// Stores that, and whether the sheet then has a place.
    pub fn choose_system(&self, canvas: CanvasKey, system: Option<&str>, placed: bool) -> Result<()> {
        self.execute(
            "UPDATE canvases SET system = ?, placed = ? WHERE key = ?",
            params![system, placed, canvas],
        )?;
        self.touch_library()
    }
}
