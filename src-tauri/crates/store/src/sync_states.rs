//! How far each annotation has got with one remote, for showing and counting.

use crate::{
    AnnotationKey, CanvasKey, ForeignOrigin, RemoteKey, Store, indexed_kinds::CAN_BE_HELD,
    origins::read_origin,
};
use postil_model::Result;
use rusqlite::{Row, params};

/// One annotation and one remote.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SyncRow {
    /// The annotation.
    pub annotation: AnnotationKey,
    /// The canvas that its first target names.
    pub canvas: CanvasKey,
    /// `None` if a person made or imported it here.
    pub origin: Option<ForeignOrigin>,
    /// A person has chosen to send it to this remote, or it has been there before.
    pub is_admitted: bool,
    /// The server has a record of it.
    pub is_there: bool,
    /// Nothing of its newest revision is left to send.
    pub is_settled: bool,
    /// Why the server refused it.
    pub refusal: Option<String>,
    /// False if the record's permissions do not let this person change it.
    pub may_edit: bool,
    /// The parts that the server lacks, as JSON.
    pub missing: Option<String>,
    /// It waits in a conflict, with any remote or with an import.
    pub in_conflict: bool,
    /// The person keeps it out of every sync.
    pub is_kept_local: bool,
    /// False if it is certainly no reply.
    pub may_be_reply: bool,
}

const ROWS: &str = "SELECT a.key, r.canvases ->> 0, o.annotation, o.remote,
        EXISTS (SELECT 1 FROM shared WHERE annotation = a.key AND remote = ?1)
            OR EXISTS (SELECT 1 FROM former_ids WHERE annotation = a.key AND remote = ?1),
        c.remote_id IS NOT NULL, c.settled IS a.head, c.refusal, coalesce(c.may_edit, 1), c.missing,
        a.key IN (SELECT annotation FROM conflicts), a.key IN kept_local, instr(r.model, '\"replying\"') > 0
    FROM annotations a JOIN revisions r ON r.key = a.head
    LEFT JOIN counterparts c ON c.annotation = a.key AND c.remote = ?1
    LEFT JOIN origins o ON o.annotation = a.key";

fn read(row: &Row) -> rusqlite::Result<SyncRow> {
    Ok(SyncRow {
        annotation: row.get(0)?,
        canvas: row.get(1)?,
        origin: read_origin(row, 2)?,
        is_admitted: row.get(4)?,
        is_there: row.get(5)?,
        is_settled: row.get(6)?,
        refusal: row.get(7)?,
        may_edit: row.get(8)?,
        missing: row.get(9)?,
        in_conflict: row.get(10)?,
        is_kept_local: row.get(11)?,
        may_be_reply: row.get(12)?,
    })
}

impl Store {
    /// For one annotation.
    pub fn sync_row(&self, remote: RemoteKey, annotation: AnnotationKey) -> Result<Option<SyncRow>> {
        self.row(&format!("{ROWS} WHERE a.key = ?2"), [remote, annotation], read)
    }

    /// For the live annotations on a canvas, in the order of their creation.
    pub fn sync_rows_on(&self, remote: RemoteKey, canvas: CanvasKey) -> Result<Vec<SyncRow>> {
        let sql = format!(
            "{ROWS} WHERE a.key IN (SELECT annotation FROM placements WHERE canvas = ?2) ORDER BY a.key"
        );
        self.rows(&sql, [remote, canvas], read)
    }

    /// For the next annotations after `after` that have something which the remote has not had.
    pub fn unsent_rows(&self, remote: RemoteKey, after: AnnotationKey, limit: u32) -> Result<Vec<SyncRow>> {
        let sql = format!(
            "{ROWS} WHERE a.key > ?2 AND c.settled IS NOT a.head AND (a.state = 'live' OR c.remote_id IS NOT NULL)
                AND a.key NOT IN kept_local AND {CAN_BE_HELD}
            ORDER BY a.key LIMIT ?3"
        );
        self.rows(&sql, params![remote, after, limit], read)
    }

    /// For each annotation that the remote has only in part, the parts that it lacks, as JSON.
    pub fn missing_parts(&self, remote: RemoteKey) -> Result<Vec<String>> {
        let sql =
            "SELECT missing FROM counterparts WHERE remote = ? AND remote_id IS NOT NULL AND missing != '[]'";
        self.rows(sql, [remote], |row| row.get(0))
    }
}
