//! The world, the layers on it, and scans that have a place in it.

mod layers;
mod places;
mod sheets;

pub use layers::{LayerKind, MapLayer};
pub use places::{PlaceDescription, PlacedAnnotation, describe_place};
pub(crate) use sheets::Locator;
pub use sheets::{FitReport, Sheet};

use crate::Project;
use postil_model::{Result, WORLD};
use postil_store::{CanvasKey, CanvasKind, NewCanvas, NewSource, SourceKind};

impl Project {
    /// The world joins the library when it is first used.
    pub fn world(&self) -> Result<CanvasKey> {
        if let Some(world) =
            self.store.canvas_named(WORLD)?.filter(|world| self.store.is_shown(world).unwrap_or(false))
        {
            return Ok(world.key);
        }
        self.store.transaction(|| {
            let (kind, label) = (SourceKind::Map, "World map");
            let source = self.store.save_source(&NewSource {
                parent: None,
                kind,
                label,
                location: WORLD,
                details: None,
                loaded: true,
            })?;
            let canvas = NewCanvas {
                iri: WORLD.into(),
                source,
                label: label.into(),
                kind: CanvasKind::Map,
                content: Some("{}".into()),
                ..NewCanvas::default()
            };
            let key = self.store.save_canvas(&canvas)?;
            self.store.set_pages(source, &[key]).map(|()| key)
        })
    }
}
