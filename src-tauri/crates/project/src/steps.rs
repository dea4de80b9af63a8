//! Every revision belongs to a change, which says who made it and whether it can be undone.

use crate::Project;
use postil_model::Result;
use postil_store::{ChangeKey, ChangeKind, NewChange};
use std::cell::Cell;

/// A change that begins with its first write, so that work which alters nothing leaves no step.
pub(crate) struct PendingChange<'a> {
    project: &'a Project,
    change: NewChange<'a>,
    key: Cell<Option<ChangeKey>>,
}

impl PendingChange<'_> {
    /// Begins it, unless it has begun.
    pub fn key(&self) -> Result<ChangeKey> {
        let key = self.key.get().map_or_else(|| self.project.begin(self.change), Ok)?;
        self.key.set(Some(key));
        Ok(key)
    }

    pub fn begun(&self) -> Option<ChangeKey> {
        self.key.get()
    }

    /// For when the transaction in which it began has been taken back.
    pub fn forget(&self) {
        self.key.set(None);
    }
}

/// A change that the person can undo.
pub(crate) fn undoable<'a>(kind: ChangeKind) -> NewChange<'a> {
    NewChange { kind, author: None, gesture: None, undoable: true, effect: None }
}

/// A change that is only recorded.
pub(crate) fn recorded<'a>(kind: ChangeKind) -> NewChange<'a> {
    NewChange { undoable: false, ..undoable(kind) }
}

impl Project {
    pub(crate) fn step(&self, kind: ChangeKind) -> Result<ChangeKey> {
        self.begin(undoable(kind))
    }

    pub(crate) fn aside(&self, kind: ChangeKind) -> Result<ChangeKey> {
        self.begin(recorded(kind))
    }

    pub(crate) fn pending<'a>(&'a self, change: NewChange<'a>) -> PendingChange<'a> {
        PendingChange { project: self, change, key: Cell::new(None) }
    }

    pub(crate) fn begin(&self, change: NewChange) -> Result<ChangeKey> {
        let author = self.environment.author();
        self.store.begin_change(&NewChange { author: change.author.or(author.as_deref()), ..change })
    }
}
