//! The project file: schema, migrations, queries and history.
//!
//! Annotations change only through [`Store::write`], which appends to the revision log and keeps
//! the derived tables in step, inside the caller's [`Store::transaction`].

#![warn(missing_docs)]

mod awaited_files;
mod backup;
mod canvases;
mod changes;
mod compat;
mod conflicts;
mod counterparts;
mod descriptions;
mod drive;
mod files;
mod fingerprints;
mod gazetteers;
mod indexed_kinds;
#[cfg(target_os = "linux")]
mod locks;
mod nodes;
mod offline;
mod open;
mod origins;
mod page_names;
mod page_texts;
mod relations;
mod remotes;
mod revisions;
mod search;
mod sources;
mod sql;
mod sync_states;
mod terms;
mod text_search;
mod unread_texts;

pub use awaited_files::AwaitedFile;
pub use canvases::{Canvas, CanvasKey, CanvasKind, NewCanvas};
pub use changes::{Change, ChangeKey, ChangeKind, NewChange, Step};
#[expect(deprecated)]
pub use compat::{Mark, Standing};
pub use conflicts::Conflict;
pub use counterparts::{Counterpart, CounterpartNotes, Intent};
pub use descriptions::Description;
pub use files::{File, FileKey};
pub use fingerprints::PageFingerprint;
pub use indexed_kinds::IndexedKind;
pub use nodes::{Container, Node, NodeKey, NodeKind, PageNode};
pub use origins::ForeignOrigin;
pub use page_names::PageName;
pub use page_texts::{StoredText, TextChange, TextVersion};
pub use remotes::{Link, RemoteKey, RemoteRow};
pub use revisions::{AnnotationKey, Draft, Extent, Revision, RevisionKey, State, TagCount};
pub use sources::{NewSource, Source, SourceKey, SourceKind};
pub use sync_states::SyncRow;
pub use unread_texts::UnreadText;

use postil_model::Result;
use std::path::{Path, PathBuf};

/// One connection to a project file.
pub struct Store {
    connection: rusqlite::Connection,
    path: PathBuf,
    opened: drive::OpenedFile,
}

impl Store {
    /// The project's file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A named value of the project's.
    pub fn meta(&self, name: &str) -> Result<Option<String>> {
        self.row("SELECT value FROM meta WHERE name = ?", [name], |row| row.get(0))
    }

    /// Stores such a value.
    pub fn set_meta(&self, name: &str, value: &str) -> Result<()> {
        self.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", [name, value])
    }

    /// Removes such a value.
    pub fn remove_meta(&self, name: &str) -> Result<()> {
        self.execute("DELETE FROM meta WHERE name = ?", [name])
    }

    /// Grows whenever a source, canvas or file changes.
    pub fn library_version(&self) -> Result<i64> {
        self.number("SELECT number FROM library_version", [])
    }

    /// Makes [`Self::library_version`] grow, so that windows read the library again.
    pub fn touch_library(&self) -> Result<()> {
        self.execute("UPDATE library_version SET number = number + 1", [])
    }
}
