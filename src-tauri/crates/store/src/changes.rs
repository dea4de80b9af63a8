//! A change groups the revisions of one action. The steps of undo and redo are changes.

use crate::{Store, sql::stored_by_name};
use postil_model::{Result, timestamp};
use rusqlite::{Row, params};
use serde::Serialize;
use ts_rs::TS;

/// A change's number in one project.
pub type ChangeKey = i64;

/// What a change did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum ChangeKind {
    /// Made an annotation.
    Create,
    /// Edited annotations.
    Edit,
    /// Moved annotations to the trash.
    Delete,
    /// Brought back annotations, or an earlier version.
    Restore,
    /// Read annotations from files or a manifest.
    Import,
    /// Took a source out of the library.
    RemoveSource,
    /// Moved annotations to the canvas that theirs turned out to be.
    Attach,
    /// Settled a conflict or a refusal.
    Resolve,
    /// Received from a remote.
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

/// Where a change stands for undo and redo.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// It can be undone.
    Done,
    /// It can be redone.
    Undone,
}

stored_by_name!(Step { Done = "done", Undone = "undone" });

/// A change that is about to begin.
#[derive(Clone, Copy)]
pub struct NewChange<'a> {
    /// What it does.
    pub kind: ChangeKind,
    /// Who makes it.
    pub author: Option<&'a str>,
    /// Consecutive changes with the same gesture are one step.
    pub gesture: Option<&'a str>,
    /// Whether it is a step of undo.
    pub undoable: bool,
    /// What it does besides writing revisions, as JSON.
    pub effect: Option<&'a str>,
}

/// One thing that a person did, or that a sync brought.
#[derive(Clone, Debug)]
pub struct Change {
    /// Its key.
    pub key: ChangeKey,
    /// What it did.
    pub kind: ChangeKind,
    /// When it began.
    pub time: String,
    /// Who made it.
    pub author: Option<String>,
    /// What it did besides writing revisions, as JSON.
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

    /// The change with this key.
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

    /// Leaves nothing to undo or redo.
    pub fn forget_steps(&self) -> Result<()> {
        self.execute("UPDATE changes SET step = NULL WHERE step IS NOT NULL", [])
    }

    /// Sets what a change did besides writing revisions, where that is known only at its end.
    pub fn set_effect(&self, key: ChangeKey, effect: &str) -> Result<()> {
        self.execute("UPDATE changes SET effect = ? WHERE key = ?", params![effect, key])
    }

    /// Marks a change as done or undone, or with `None` as no step any more.
    pub fn set_step(&self, key: ChangeKey, step: Option<Step>) -> Result<()> {
        self.execute("UPDATE changes SET step = ? WHERE key = ?", params![step, key])
    }
}
