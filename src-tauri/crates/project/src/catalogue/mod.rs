//! The library as people arrange, describe and cite it: a tree of folders, documents and pages.

mod arranging;
mod citing;
mod descriptions;
mod listing;
mod matching;
mod naming;
mod tree;

pub use citing::Citation;
pub use descriptions::{DescribedRow, DescriptionHit, DescriptionValue};
pub use listing::{Entry, LibraryTree, PageEntry, PagePlace};
pub use matching::{DescribeReport, MatchedRow};
pub use tree::{Tree, TreeCache};

use crate::{library::Library, paths::Paths, steps::Steps};
use postil_model::Result;
use postil_store::Store;
use std::sync::Arc;

/// The library's tree and its descriptions.
#[derive(Clone, Copy)]
pub struct Catalogue<'a> {
    pub store: &'a Store,
    pub cache: &'a TreeCache,
    pub paths: Paths<'a>,
    pub steps: Steps<'a>,
    pub library: Library<'a>,
}

impl Catalogue<'_> {
    /// Within a transaction it is read anew each time, so it is best taken before one.
    pub fn tree(&self) -> Result<Arc<Tree>> {
        self.cache.current(self.store)
    }
}
