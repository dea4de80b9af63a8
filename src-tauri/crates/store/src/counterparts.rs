//! The sync state of each annotation with each remote.

use crate::{
    AnnotationKey, CanvasKey, RemoteKey, RevisionKey, Store, indexed_kinds::CAN_BE_HELD, sql::stored_by_name,
};
use postil_model::Result;
use rusqlite::{Row, params};

/// The kind of a write that has had no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intent {
    /// A new record.
    Create,
    /// A changed record.
    Update,
    /// A deletion.
    Delete,
}

stored_by_name!(Intent { Create = "create", Update = "update", Delete = "delete" });

/// `mine` is the model as JSON; `theirs` and `sent` are records in the server's format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counterpart {
    /// The annotation.
    pub annotation: AnnotationKey,
    /// The remote.
    pub remote: RemoteKey,
    /// Its id there. `None` while the server is not known to have it.
    pub remote_id: Option<String>,
    /// The record's ETag.
    pub etag: Option<String>,
    /// The revision of which nothing is left to send, or that has been refused.
    pub settled: Option<RevisionKey>,
    /// Why the server refused that revision.
    pub refusal: Option<String>,
    /// False if the record's permissions do not let this person change it.
    pub may_edit: bool,
    /// A write that was begun and has had no answer.
    pub intent: Option<Intent>,
    /// What that write sent.
    pub sent: Option<String>,
    /// The annotation at the last sync.
    pub mine: String,
    /// The server's record at the last sync.
    pub theirs: Option<String>,
}

impl Counterpart {
    /// The local annotation that the server's record stood for.
    pub fn last_agreed(&self) -> Result<postil_model::Annotation> {
        crate::sql::from_json(&self.mine)
    }
}

/// What is known of a counterpart besides its two last states.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CounterpartNotes {
    /// A fingerprint of who could read the record when it was last seen.
    pub account: Option<String>,
    /// The parts that the server lacks, as JSON. `None` until a sync has looked.
    pub missing: Option<String>,
    /// The ids that the server would not let a reply or a link be pointed at.
    pub refused_references: Option<String>,
    /// The ids that it had on the server before.
    pub former_ids: Vec<String>,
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
    /// All of one remote's.
    pub fn counterparts(&self, remote: RemoteKey) -> Result<Vec<Counterpart>> {
        self.rows(&format!("{COLUMNS} WHERE remote = ? ORDER BY annotation"), [remote], read)
    }

    /// One annotation's, with every remote.
    pub fn counterparts_of(&self, annotation: AnnotationKey) -> Result<Vec<Counterpart>> {
        self.rows(&format!("{COLUMNS} WHERE annotation = ?"), [annotation], read)
    }

    /// One annotation's, with one remote.
    pub fn counterpart(&self, annotation: AnnotationKey, remote: RemoteKey) -> Result<Option<Counterpart>> {
        self.row(&format!("{COLUMNS} WHERE annotation = ? AND remote = ?"), [annotation, remote], read)
    }

    /// The annotation that some server knows, or once knew, by this id.
    pub fn known_remotely_as(&self, id: &str) -> Result<Option<AnnotationKey>> {
        let sql = "SELECT annotation FROM counterparts WHERE remote_id = ?1
            UNION ALL SELECT annotation FROM former_ids WHERE remote_id = ?1";
        self.row(sql, [id], |row| row.get(0))
    }

    /// The annotation that one server knows, or once knew, by this id. Two stores may both have a `7`.
    pub fn known_by_remote_as(&self, remote: RemoteKey, id: &str) -> Result<Option<AnnotationKey>> {
        let sql = "SELECT annotation FROM counterparts WHERE remote_id = ?1 AND remote = ?2
            UNION ALL SELECT annotation FROM former_ids WHERE remote_id = ?1 AND remote = ?2";
        self.row(sql, params![id, remote], |row| row.get(0))
    }

    /// Whether a new annotation was sent to the remote, and no answer came.
    pub fn has_unanswered_creation(&self, remote: RemoteKey) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM counterparts WHERE remote = ? AND intent = 'create'", [remote])? == 1)
    }

    /// The former ids of annotations that a server has again under another.
    pub fn superseded_ids(&self, remote: RemoteKey) -> Result<Vec<String>> {
        let sql = "SELECT f.remote_id FROM former_ids f JOIN counterparts c USING (annotation, remote)
            WHERE remote = ? AND c.remote_id != f.remote_id";
        self.rows(sql, [remote], |row| row.get(0))
    }

    /// Those on a server that may reply or link to another, unless the server would not let them follow it.
    pub fn referring_counterparts(&self, remote: RemoteKey) -> Result<Vec<Counterpart>> {
        let sql = format!(
            "{COLUMNS} WHERE remote = ? AND remote_id IS NOT NULL AND refusal IS NULL AND refused_references IS NULL
                AND (instr(mine, '\"replying\"') OR instr(mine, '\"SpecificResource\"') OR instr(mine, '\"linking\"'))"
        );
        self.rows(&sql, [remote], read)
    }

    /// The rest of what is known of a counterpart.
    pub fn counterpart_notes(
        &self,
        annotation: AnnotationKey,
        remote: RemoteKey,
    ) -> Result<CounterpartNotes> {
        let (keys, which) = ([annotation, remote], "WHERE annotation = ? AND remote = ?");
        let former_ids =
            self.rows(&format!("SELECT remote_id FROM former_ids {which}"), keys, |row| row.get(0))?;
        let notes = self.row(
            &format!("SELECT account, missing, refused_references FROM counterparts {which}"),
            keys,
            |row| {
                Ok(CounterpartNotes {
                    account: row.get(0)?,
                    missing: row.get(1)?,
                    refused_references: row.get(2)?,
                    former_ids,
                })
            },
        );
        Ok(notes?.unwrap_or_default())
    }

    /// The counterpart must have been saved. Former ids are only ever added.
    pub fn save_counterpart_notes(
        &self,
        annotation: AnnotationKey,
        remote: RemoteKey,
        notes: &CounterpartNotes,
    ) -> Result<()> {
        for id in &notes.former_ids {
            self.execute(
                "INSERT OR IGNORE INTO former_ids VALUES (?, ?, ?)",
                params![id, remote, annotation],
            )?;
        }
        self.execute(
            "UPDATE counterparts SET account = ?, missing = ?, refused_references = ? WHERE annotation = ? AND remote = ?",
            params![notes.account, notes.missing, notes.refused_references, annotation, remote],
        )
    }

    /// The annotations on a server that were last seen by another account, or never looked at whole.
    pub fn counterparts_to_review(
        &self,
        remote: RemoteKey,
        account: Option<&str>,
    ) -> Result<Vec<AnnotationKey>> {
        let sql = "SELECT annotation FROM counterparts
            WHERE remote = ? AND remote_id IS NOT NULL AND (account IS NOT ? OR missing IS NULL)";
        self.rows(sql, params![remote, account], |row| row.get(0))
    }

    /// Adds or replaces one. An id that it loses is remembered as a former one.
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
            "INSERT OR IGNORE INTO former_ids SELECT remote_id, remote, annotation FROM counterparts
             WHERE annotation = ? AND remote = ? AND remote_id IS NOT NULL AND remote_id IS NOT ?",
            params![annotation, remote, remote_id],
        )?;
        self.execute(
            "INSERT INTO counterparts (annotation, remote, remote_id, etag, settled, refusal, may_edit, intent, sent, mine, theirs)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11) ON CONFLICT DO UPDATE SET remote_id = ?3, etag = ?4,
                 settled = ?5, refusal = ?6, may_edit = ?7, intent = ?8, sent = ?9, mine = ?10, theirs = ?11",
            params![
                annotation, remote, remote_id, etag, settled, refusal, may_edit, intent, sent, mine, theirs
            ],
        )
    }

    /// Lets all that a remote has refused be tried again.
    pub fn forget_refusals(&self, remote: RemoteKey) -> Result<()> {
        self.execute(
            "UPDATE counterparts SET settled = NULL, refusal = NULL WHERE remote = ? AND refusal IS NOT NULL",
            [remote],
        )
    }

    /// Annotations with something that a remote has not had, each with its first canvas.
    pub fn unsent(&self, remote: RemoteKey, limit: u32) -> Result<Vec<(AnnotationKey, CanvasKey)>> {
        self.rows(
            &format!(
                "SELECT a.key, (SELECT canvases ->> 0 FROM revisions WHERE key = a.head) FROM annotations a
             LEFT JOIN counterparts c ON c.annotation = a.key AND c.remote = ?1
             WHERE c.settled IS NOT a.head AND (a.state = 'live' OR c.remote_id IS NOT NULL)
                 AND a.key NOT IN kept_local AND {CAN_BE_HELD}
             ORDER BY a.key LIMIT ?2"
            ),
            params![remote, limit],
            |row| Ok((row.get(0)?, row.get(1)?)),
        )
    }

    /// Those whose newest revision a server has refused.
    pub fn refused(&self) -> Result<Vec<Counterpart>> {
        self.rows(&format!("{COLUMNS} WHERE refusal IS NOT NULL"), [], read)
    }

    /// Whether an annotation is kept out of every sync.
    pub fn is_kept_local(&self, annotation: AnnotationKey) -> Result<bool> {
        Ok(self.number("SELECT ? IN kept_local", [annotation])? == 1)
    }

    /// Keeps it out, or lets it in again.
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
