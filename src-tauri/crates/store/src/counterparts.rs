//! Each annotation's standing with each remote.

use crate::{AnnotationKey, CanvasKey, RemoteKey, RevisionKey, Store, sql::stored_by_name};
use postil_model::Result;
use rusqlite::{Row, params};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    Create,
    Update,
    Delete,
}

stored_by_name!(Intent { Create = "create", Update = "update", Delete = "delete" });

/// `mine` is the model as JSON; `theirs` and `sent` are records in the server's format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counterpart {
    pub annotation: AnnotationKey,
    pub remote: RemoteKey,
    pub remote_id: Option<String>,
    pub etag: Option<String>,
    /// The revision of which nothing is left to send, or that has been refused.
    pub settled: Option<RevisionKey>,
    pub refusal: Option<String>,
    pub may_edit: bool,
    pub intent: Option<Intent>,
    pub sent: Option<String>,
    pub mine: String,
    pub theirs: Option<String>,
}

/// An annotation's standing with all remotes together.
pub struct Standing {
    pub annotation: AnnotationKey,
    /// The remotes that have its newest revision.
    pub settled_with: usize,
    pub refusal: Option<String>,
    pub may_edit: bool,
    pub in_conflict: bool,
    pub kept_local: bool,
}

const COLUMNS: &str = "SELECT annotation, remote, remote_id, etag, settled, refusal, may_edit, intent, sent, mine, theirs FROM counterparts";

fn read(row: &Row) -> rusqlite::Result<Counterpart> {
    Ok(Counterpart {
        annotation: row.get(0)?,
        remote: row.get(1)?,
        remote_id: row.get(2)?,
        etag: row.get(3)?,
        settled: row.get(4)?,
        refusal: row.get(5)?,
        may_edit: row.get(6)?,
        intent: row.get(7)?,
        sent: row.get(8)?,
        mine: row.get(9)?,
        theirs: row.get(10)?,
    })
}

impl Store {
    pub fn counterparts(&self, remote: RemoteKey) -> Result<Vec<Counterpart>> {
        self.rows(&format!("{COLUMNS} WHERE remote = ? ORDER BY annotation"), [remote], read)
    }

    pub fn counterparts_of(&self, annotation: AnnotationKey) -> Result<Vec<Counterpart>> {
        self.rows(&format!("{COLUMNS} WHERE annotation = ?"), [annotation], read)
    }

    pub fn counterpart(&self, annotation: AnnotationKey, remote: RemoteKey) -> Result<Option<Counterpart>> {
        self.row(&format!("{COLUMNS} WHERE annotation = ? AND remote = ?"), [annotation, remote], read)
    }

    /// The annotation that some server knows by this id.
    pub fn known_remotely_as(&self, id: &str) -> Result<Option<AnnotationKey>> {
        self.row("SELECT annotation FROM counterparts WHERE remote_id = ?", [id], |row| row.get(0))
    }

    pub fn save_counterpart(&self, one: &Counterpart) -> Result<()> {
        let Counterpart {
            annotation,
            remote,
            remote_id,
            etag,
            settled,
            refusal,
            may_edit,
            intent,
            sent,
            mine,
            theirs,
        } = one;
        self.execute(
            "INSERT OR REPLACE INTO counterparts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                annotation, remote, remote_id, etag, settled, refusal, may_edit, intent, sent, mine, theirs
            ],
        )
    }

    pub fn forget_refusals(&self, remote: RemoteKey) -> Result<()> {
        self.execute(
            "UPDATE counterparts SET settled = NULL, refusal = NULL WHERE remote = ? AND refusal IS NOT NULL",
            [remote],
        )
    }

    /// Annotations with something that a remote has not had, each with its first canvas.
    pub fn unsent(&self, remote: RemoteKey, limit: u32) -> Result<Vec<(AnnotationKey, CanvasKey)>> {
        self.rows(
            "SELECT a.key, (SELECT canvases ->> 0 FROM revisions WHERE key = a.head) FROM annotations a
             LEFT JOIN counterparts c ON c.annotation = a.key AND c.remote = ?
             WHERE c.settled IS NOT a.head AND (a.state = 'live' OR c.remote_id IS NOT NULL)
                 AND a.key NOT IN kept_local AND a.key NOT IN (SELECT annotation FROM marks WHERE mark = 'georeference')
             ORDER BY a.key LIMIT ?",
            params![remote, limit],
            |row| Ok((row.get(0)?, row.get(1)?)),
        )
    }

    pub fn refused(&self) -> Result<Vec<Counterpart>> {
        self.rows(&format!("{COLUMNS} WHERE refusal IS NOT NULL"), [], read)
    }

    pub fn standings(&self, canvas: CanvasKey) -> Result<Vec<Standing>> {
        self.rows(
            "SELECT a.key, total(c.settled = a.head), max(c.refusal), coalesce(min(c.may_edit), 1),
                 a.key IN (SELECT annotation FROM conflicts), a.key IN kept_local
             FROM placements p JOIN annotations a ON a.key = p.annotation LEFT JOIN counterparts c ON c.annotation = a.key
             WHERE p.canvas = ? GROUP BY a.key",
            [canvas],
            |row| {
                Ok(Standing {
                    annotation: row.get(0)?,
                    settled_with: row.get::<_, f64>(1)? as usize,
                    refusal: row.get(2)?,
                    may_edit: row.get(3)?,
                    in_conflict: row.get(4)?,
                    kept_local: row.get(5)?,
                })
            },
        )
    }

    pub fn is_kept_local(&self, annotation: AnnotationKey) -> Result<bool> {
        Ok(self.number("SELECT ? IN kept_local", [annotation])? == 1)
    }

    pub fn keep_local(&self, annotation: AnnotationKey, local: bool) -> Result<()> {
        self.touch_library()?;
        self.execute(
            if local {
                "INSERT OR IGNORE INTO kept_local VALUES (?)"
            } else {
                "DELETE FROM kept_local WHERE annotation = ?"
            },
            [annotation],
        )
    }
}
