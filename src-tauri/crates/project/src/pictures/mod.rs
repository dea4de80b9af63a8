//! A canvas as pictures: tiles for the window, crops and renderings, offline copies, static sites.

mod compose;
mod illustrations;
mod layers;
mod page_views;

pub use layers::{Layer, PictureCache};

use crate::{
    annotations::Annotations, environment::Environment, library::Library, network::Network, paths::Paths,
};
use postil_store::Store;

/// The project's canvases as pictures.
#[derive(Clone, Copy)]
pub struct Pictures<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub cache: &'a PictureCache,
    pub paths: Paths<'a>,
    pub network: Network<'a>,
    pub library: Library<'a>,
    pub annotations: Annotations<'a>,
}
