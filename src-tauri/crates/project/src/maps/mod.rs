//! The world, the layers on it, and scans that have a place in it.

mod control_points;
mod gazetteers;
mod layers;
mod placed_scans;
mod places;
mod systems;
mod warping;

pub use control_points::{ControlPoints, FitReport, GeoreferenceExtras};
pub use gazetteers::{Gazetteer, find_towns};
pub use layers::{LayerKind, LayerOptions, MapLayer};
pub use placed_scans::{Locator, PlacedScan};
pub use places::{PlaceDescription, PlaceFacts, PlacedAnnotation, describe_place};
pub use systems::{SheetSystem, from_degrees, to_degrees};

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
