//! [`Project`], through which the window and the command line reach everything. It holds the
//! connection and the caches, and does no work of its own.

mod catalogue_operations;
mod operations;
mod parts;

use crate::{
    catalogue::TreeCache, documents::DocumentCache, environment::Environment, network::KeptCopies,
    pictures::PictureCache,
};
use parts::Parts;
use postil_model::Result;
use postil_store::{RevisionKey, Store, TextVersion};
use std::{path::Path, sync::Arc};

/// One connection to a project. Each thread takes its own, through [`Project::reopen`].
pub struct Project {
    store: Store,
    environment: Arc<Environment>,
    shared: Arc<Shared>,
}

/// What all connections to one project have in common.
struct Shared {
    pictures: PictureCache,
    documents: DocumentCache,
    tree: TreeCache,
    kept: Arc<KeptCopies>,
}

impl Project {
    /// Opens a project that exists, and brings an older one up to today's format.
    pub fn open(path: &Path, environment: Arc<Environment>) -> Result<Self> {
        Ok(Self::on(Store::open(path)?, environment))
    }

    /// As [`Self::open`], making the project if there is none.
    pub fn open_or_create(path: &Path, environment: Arc<Environment>) -> Result<Self> {
        Ok(Self::on(Store::open_or_create(path)?, environment))
    }

    fn on(store: Store, environment: Arc<Environment>) -> Self {
        let kept = Arc::new(KeptCopies::new(store.path()));
        let shared = Arc::new(Shared {
            pictures: PictureCache::default(),
            documents: DocumentCache::default(),
            tree: TreeCache::default(),
            kept,
        });
        let project = Self { store, environment, shared };
        // Unnested, the library is whole all the same, and the next opening tries again.
        if let Err(failure) = Parts(&project).library().nest_older_project() {
            tracing::warn!(key = failure.key(), "the library's folders are not nested");
        }
        project
    }

    /// Gives further connections, which share this one's open pictures and documents.
    pub fn reopen(&self) -> impl Fn() -> Result<Self> + Send + Sync + use<> {
        let (path, environment, shared) =
            (self.path().to_owned(), self.environment.clone(), self.shared.clone());
        move || {
            Ok(Self { store: Store::open(&path)?, environment: environment.clone(), shared: shared.clone() })
        }
    }

    /// Leaves nothing to undo or redo.
    pub(crate) fn forget_steps(&self) -> Result<()> {
        self.store.forget_steps()
    }

    /// The project's file.
    pub fn path(&self) -> &Path {
        self.store.path()
    }

    /// Its drive was taken away and is back, so that only a new connection can reach it.
    pub fn has_come_back(&self) -> bool {
        self.store.has_come_back()
    }

    /// The file's name without its ending.
    pub fn name(&self) -> String {
        Parts(self).paths().project_name()
    }

    /// The newest revision, and a number that grows when the library changes.
    pub fn versions(&self) -> Result<(RevisionKey, i64)> {
        Ok((self.store.latest_revision()?, self.store.library_version()?))
    }

    /// A number that grows when the text of any page changes.
    pub fn text_version(&self) -> Result<TextVersion> {
        self.store.text_version()
    }

    /// Small values that the window remembers for each project, such as the last page.
    pub fn view_state(&self, name: &str) -> Result<Option<String>> {
        self.store.meta(&format!("view.{name}"))
    }

    /// Stores such a value.
    pub fn save_view_state(&self, name: &str, value: &str) -> Result<()> {
        self.store.set_meta(&format!("view.{name}"), value)
    }
}
