//! The operations that a person asks for. The window and the command line both call these, and
//! hold no rules of their own.

mod annotations;
mod compat;
mod documents;
mod environment;
mod exchange;
mod library;
mod maps;
mod output;
mod pictures;
mod recent;
mod recordings;
mod safety;
mod sample;
mod steps;
mod sync;
mod workbench;

pub use annotations::*;
pub use compat::convert;
pub use documents::{Block, SheetSize};
pub use environment::{Environment, Settings};
pub use exchange::*;
pub use library::*;
pub use maps::*;
pub use output::{Destination, replace_file};
pub use pictures::*;
pub use postil_formats as formats;
pub use postil_media as media;
pub use postil_model as model;
pub use postil_store::{
    AnnotationKey, CanvasKey, CanvasKind, ChangeKind, Extent, RemoteKey, RevisionKey, Source, SourceKey,
    SourceKind, TagCount,
};
pub use recordings::{Bytes, Take};
pub use safety::*;
pub use sample::sample_project;
pub use sync::*;
pub use workbench::*;

use postil_model::{Result, Stamp, User, timestamp};
use postil_store::Store;
use std::{path::Path, sync::Arc};

/// One connection to a project. Each thread takes its own, through [`Project::reopen`].
pub struct Project {
    store: Store,
    environment: Arc<Environment>,
    gallery: Arc<Gallery>,
    desk: Arc<documents::Desk>,
}

impl Project {
    pub fn open(path: &Path, environment: Arc<Environment>) -> Result<Self> {
        Ok(Self::on(Store::open(path)?, environment))
    }

    pub fn open_or_create(path: &Path, environment: Arc<Environment>) -> Result<Self> {
        Ok(Self::on(Store::open_or_create(path)?, environment))
    }

    fn on(store: Store, environment: Arc<Environment>) -> Self {
        Self {
            gallery: Arc::new(Gallery::new(store.path())),
            desk: Arc::new(documents::empty_desk()),
            store,
            environment,
        }
    }

    /// Gives further connections, which share this one's open pictures.
    pub fn reopen(&self) -> impl Fn() -> Result<Self> + Send + Sync + use<> {
        let (path, environment, gallery, desk) =
            (self.path().to_owned(), self.environment.clone(), self.gallery.clone(), self.desk.clone());
        move || {
            Ok(Self {
                store: Store::open(&path)?,
                environment: environment.clone(),
                gallery: gallery.clone(),
                desk: desk.clone(),
            })
        }
    }

    pub fn path(&self) -> &Path {
        self.store.path()
    }

    /// Its drive was taken away and is back, so that only a new connection can reach it.
    pub fn has_come_back(&self) -> bool {
        self.store.has_come_back()
    }

    pub fn name(&self) -> String {
        self.path().file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The newest revision, and a number that grows when the library changes.
    pub fn versions(&self) -> Result<(RevisionKey, i64)> {
        Ok((self.store.latest_revision()?, self.store.library_version()?))
    }

    /// Small values that the window remembers for each project, such as the last page.
    pub fn view_state(&self, name: &str) -> Result<Option<String>> {
        self.store.meta(&format!("view.{name}"))
    }

    pub fn save_view_state(&self, name: &str, value: &str) -> Result<()> {
        self.store.set_meta(&format!("view.{name}"), value)
    }

    fn stamp(&self) -> Stamp {
        let user = self.environment.author().map(|name| User { id: None, name: Some(name) });
        Stamp { user, time: timestamp::now() }
    }
}
