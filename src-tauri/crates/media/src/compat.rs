//! Names and calls of earlier releases, kept so that programs written against them still compile.

use crate::cache::{Cache, CacheFolder};
use postil_model::Result;
use std::path::Path;

// A trait cannot have a deprecated alias.
pub use crate::iiif::OfflineCopies as Shelf;

/// See [`CacheFolder`].
#[deprecated = "use `CacheFolder`"]
pub type Drawer = CacheFolder;

impl Cache {
    /// See [`Self::folder`].
    #[deprecated = "use `folder`"]
    pub fn drawer(&self, name: &str) -> CacheFolder {
        self.folder(name)
    }

    /// See [`Self::folder_for`].
    #[deprecated = "use `folder_for`"]
    pub fn drawer_for(&self, path: &Path, purpose: &str) -> Result<CacheFolder> {
        self.folder_for(path, purpose)
    }
}
