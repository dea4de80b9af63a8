//! A change groups the revisions of one action. The steps of undo and redo are changes.

use crate::{Store, sql::stored_by_name};
use postil_model::{Result, timestamp};
use rusqlite::{Row, params};
use serde::Serialize;
use ts_rs::TS;

pub type ChangeKey = i64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ChangeKind {
    Create,
    Edit,
    Delete,
    Restore,
    Import,
    RemoveSource,
    Attach,
    Resolve,
    Sync,
}

stored_by_name!(ChangeKind {
    Create = "create",
    Edit = "edit",
    Delete = "delete",
    Restore = "restore",
    Import = "import",
    RemoveSource = "removeSource",
    Attach = "attach",
    Resolve = "resolve",
    Sync = "sync",
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Done,
    Undone,
}

stored_by_name!(Step { Done = "done", Undone = "undone" });

#[derive(Clone, Copy)]
pub struct NewChange<'a> {
    pub kind: ChangeKind,
    pub author: Option<&'a str>,
    /// Consecutive changes with the same gesture are one step.
    pub gesture: Option<&'a str>,
    pub undoable: bool,
    pub effect: Option<&'a str>,
}

#[derive(Clone, Debug)]
pub struct Change {
    pub key: ChangeKey,
    pub kind: ChangeKind,
    pub time: String,
    pub author: Option<String>,
    pub effect: Option<String>,
}

const COLUMNS: &str = "SELECT key, kind, time, author, effect FROM changes";

fn read(row: &Row) -> rusqlite::Result<Change> {
    Ok(Change {
        key: row.get(0)?,
        kind: row.get(1)?,
        time: row.get(2)?,
        author: row.get(3)?,
        effect: row.get(4)?,
    })
}

impl Store {
    /// A new step leaves nothing to redo.
    pub fn begin_change(&self, change: &NewChange) -> Result<ChangeKey> {
        let ongoing = "SELECT key FROM changes WHERE key = (SELECT max(key) FROM changes) AND gesture = ? AND step = 'done'";
        if let Some(key) = self.row(ongoing, [change.gesture], |row| row.get(0))? {
            return Ok(key);
        }
        if change.undoable {
            self.execute("UPDATE changes SET step = NULL WHERE step = 'undone'", [])?;
        }
        let step = change.undoable.then_some(Step::Done);
        self.insert(
            "INSERT INTO changes (kind, time, author, gesture, step, effect) VALUES (?, ?, ?, ?, ?, ?)",
            params![change.kind, timestamp::now(), change.author, change.gesture, step, change.effect],
        )
    }

    pub fn change(&self, key: ChangeKey) -> Result<Option<Change>> {
        self.row(&format!("{COLUMNS} WHERE key = ?"), [key], read)
    }

    /// The step that undo (for `Done`) or redo (for `Undone`) would take next.
    pub fn next_step(&self, step: Step) -> Result<Option<Change>> {
        let order = if step == Step::Done { "DESC" } else { "ASC" };
        self.row(
            &format!("{COLUMNS} WHERE step = ? AND step IS NOT NULL ORDER BY key {order} LIMIT 1"),
            [step],
            read,
        )
    }

    pub fn forget_steps(&self) -> Result<()> {
        self.execute("UPDATE changes SET step = NULL WHERE step IS NOT NULL", [])
    }

    pub fn set_step(&self, key: ChangeKey, step: Option<Step>) -> Result<()> {
        self.execute("UPDATE changes SET step = ? WHERE key = ?", params![step, key])
    }
}
