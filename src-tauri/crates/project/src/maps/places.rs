//! Annotations that have a place on the Earth.

use super::Maps;
use crate::annotations::{AnnotationView, Scope};
use postil_model::{Measures, Place, Result, WORLD};
use postil_store::{CanvasKey, IndexedKind};
use rayon::prelude::*;
use serde::Serialize;
use ts_rs::TS;

/// A typed place as Postil understands it.
#[derive(Debug, Serialize, TS)]
pub struct PlaceDescription {
    /// The place.
    pub wkt: String,
    /// Its length and area.
    #[serde(flatten)]
    pub measures: Measures,
}

/// An annotation with its place, and the canvas that it belongs to.
#[derive(Debug, Serialize, TS)]
pub struct PlacedAnnotation {
    /// Its canvas.
    pub canvas: CanvasKey,
    /// Its place.
    pub wkt: String,
    /// The annotation.
    pub annotation: AnnotationView,
}

/// Reads WKT, decimal degrees, or degrees, minutes and seconds.
pub fn describe_place(text: &str) -> Result<PlaceDescription> {
    let place = Place::typed(text)?;
    Ok(PlaceDescription { measures: place.measures()?, wkt: place.wkt })
}

impl Maps<'_> {
    /// What the world map shows besides its own annotations: regions of scans that have a place,
    /// and places that were pinned to something else.
    pub fn places_elsewhere(&self) -> Result<Vec<PlacedAnnotation>> {
        let (world, mut all) = (self.store.canvas_named(WORLD)?.map(|world| world.key), Vec::new());
        for head in self.store.annotations_of_kind(IndexedKind::Place, world)? {
            let canvas = self.store.canvas(head.canvases[0])?;
            let annotation = self.annotations.view(&head, &canvas)?;
            if let Scope::Place { wkt } = &annotation.scope {
                all.push(PlacedAnnotation { canvas: canvas.key, wkt: wkt.clone(), annotation });
            }
        }
        for canvas in self.store.placed_canvases()?.iter().filter(|canvas| canvas.annotations > 0) {
            let locator = self.locator(canvas)?;
            for annotation in self.annotations.annotations(canvas.key, None)?.changed {
                let place =
                    annotation.regions.first().and_then(|region| locator.place_of(None, &region.shape));
                all.extend(place.map(|place| PlacedAnnotation {
                    canvas: canvas.key,
                    wkt: place.wkt,
                    annotation,
                }));
            }
        }
        Ok(all)
    }

    /// Every annotation whose place touches the area.
    pub fn places_within(&self, area: &str) -> Result<Vec<PlacedAnnotation>> {
        let (area, mut all) = (Place::typed(area)?.on_flat_map()?, self.places_elsewhere()?);
        if let Some(world) = self.store.canvas_named(WORLD)? {
            for annotation in self.annotations.annotations(world.key, None)?.changed {
                if let Scope::Place { wkt } = &annotation.scope {
                    all.push(PlacedAnnotation { canvas: world.key, wkt: wkt.clone(), annotation });
                }
            }
        }
        Ok(all.into_par_iter().filter(|one| Place { wkt: one.wkt.clone() }.touches(&area)).collect())
    }
}
