//! The world, the layers on it, and scans that have a place in it.

mod layers;
mod placed_scans;
mod places;

pub use layers::{LayerKind, MapLayer};
pub use placed_scans::{FitReport, Locator, PlacedScan};
pub use places::{PlaceDescription, PlacedAnnotation, describe_place};

use crate::{
    annotations::Annotations, environment::Environment, library::Library, network::Network, paths::Paths,
    pictures::Pictures, steps::Steps,
};
use postil_store::Store;

/// The world map, and what has a place on it.
#[derive(Clone, Copy)]
pub struct Maps<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub paths: Paths<'a>,
    pub steps: Steps<'a>,
    pub network: Network<'a>,
    pub library: Library<'a>,
    pub annotations: Annotations<'a>,
    pub pictures: Pictures<'a>,
}
