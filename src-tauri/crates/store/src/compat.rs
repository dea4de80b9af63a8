//! Names and calls of earlier releases, kept so that programs written against them still compile.

#![expect(deprecated)]

use crate::{AnnotationKey, CanvasKey, IndexedKind, Revision, Store};
use postil_model::Result;

/// See [`IndexedKind`].
#[deprecated = "use `IndexedKind`"]
pub type Mark = IndexedKind;

/// An annotation's state with all remotes together.
#[deprecated = "use `SyncRow`"]
pub struct Standing {
    /// The annotation.
    pub annotation: AnnotationKey,
    /// The remotes that have its newest revision.
    pub settled_with: usize,
    /// Why a server refused it.
    pub refusal: Option<String>,
    /// False if a server's permissions do not let this person change it.
    pub may_edit: bool,
    /// Whether it waits in a conflict.
    pub in_conflict: bool,
    /// Whether it is kept out of every sync.
    pub kept_local: bool,
}

impl Store {
    /// See [`Self::annotations_of_kind`].
    #[deprecated = "use `annotations_of_kind`"]
    pub fn marked(&self, kind: IndexedKind, except: Option<CanvasKey>) -> Result<Vec<Revision>> {
        self.annotations_of_kind(kind, except)
    }

    /// See [`Self::dry_run`].
    #[deprecated = "use `dry_run`"]
    pub fn rehearsal<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.dry_run(work)
    }

    /// See [`Self::sync_rows_on`].
    #[deprecated = "use `sync_rows_on`"]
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
}
