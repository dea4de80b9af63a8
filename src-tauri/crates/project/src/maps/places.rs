//! Annotations that have a place on the Earth.

use super::Maps;
use crate::annotations::{AnnotationView, Scope};
use postil_model::{Edit, Measures, Place, Point, Result, WORLD};
use postil_store::{CanvasKey, CanvasKind, ChangeKind, IndexedKind, State};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::HashSet;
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

/// Where an annotation lies besides the place that it selects, and what else is known of it.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PlaceFacts {
    /// Where its shape lies, if its scan has a place.
    pub on_sheet: Option<PlaceDescription>,
    /// The middle of that, or else of its place.
    pub centre: Option<Point>,
    /// The place that it has been given.
    pub given: Option<PlaceDescription>,
    /// That place's name.
    pub given_name: Option<String>,
    /// The other columns of the table that it came from, each with its name.
    pub attributes: Vec<(String, String)>,
}

fn described(place: Place) -> Result<PlaceDescription> {
    Ok(PlaceDescription { measures: place.measures()?, wkt: place.wkt })
}

/// Reads WKT, decimal degrees, or degrees, minutes and seconds.
pub fn describe_place(text: &str) -> Result<PlaceDescription> {
    described(Place::typed(text)?)
}

impl Maps<'_> {
    /// On the map this moves the annotation. Anywhere else it keeps what it selects, and gains the place.
    pub fn give_place(
        &self,
        canvas: CanvasKey,
        id: &str,
        place: Option<&str>,
        name: Option<&str>,
    ) -> Result<AnnotationView> {
        let canvas = self.store.canvas(canvas)?;
        if let Some(place) = place.filter(|_| canvas.kind == CanvasKind::Map) {
            return self.annotations.edit(
                id,
                vec![Edit::SetPlace { place: place.to_owned() }],
                None,
                Some(canvas.key),
            );
        }
        let place = place.map(Place::typed).transpose()?;
        self.store.transaction(|| {
            let head = self.annotations.find_live(id)?;
            let (record, mut annotation) = (head.record()?, head.model()?);
            annotation.give_place(place.clone(), name, &self.steps.stamp());
            self.store.write(
                Some(&head),
                &record.edited(annotation).into(),
                &head.canvases,
                State::Live,
                self.steps.step(ChangeKind::Edit)?,
            )?;
            self.annotations.view(&self.store.head(head.annotation)?, &canvas)
        })
    }

    pub fn place_facts(&self, canvas: CanvasKey, id: &str) -> Result<PlaceFacts> {
        let (canvas, head) = (self.store.canvas(canvas)?, self.annotations.find(id)?);
        let (annotation, locator) = (head.model()?, self.locator(&canvas)?);
        let on_sheet = self
            .annotations
            .view(&head, &canvas)?
            .regions
            .first()
            .and_then(|region| locator.place_of(None, &region.shape));
        let (given, given_name) =
            annotation.given_place().map(|(place, name)| (place, name.to_owned())).unzip();
        Ok(PlaceFacts {
            centre: on_sheet.clone().or_else(|| annotation.place()).and_then(|place| place.centre()),
            on_sheet: on_sheet.map(described).transpose()?,
            given: given.map(described).transpose()?,
            given_name,
            attributes: annotation.attribute_texts().map(|(name, text)| (name.to_owned(), text)).collect(),
        })
    }

    /// What the world map shows besides its own annotations: regions of scans that have a place,
    /// and places that were pinned to something else.
    pub fn places_elsewhere(&self) -> Result<Vec<PlacedAnnotation>> {
        let (world, mut all) = (self.store.canvas_named(WORLD)?.map(|world| world.key), Vec::new());
        for head in self.store.annotations_of_kind(IndexedKind::Place, world)? {
            let canvas = self.store.canvas(head.canvases[0])?;
            let annotation = self.annotations.view(&head, &canvas)?;
            all.extend(head.model()?.place().map(|place| PlacedAnnotation {
                canvas: canvas.key,
                wkt: place.wkt,
                annotation,
            }));
        }
        let have_their_own: HashSet<_> = all.iter().map(|placed| placed.annotation.key).collect();
        for canvas in self.store.placed_canvases()?.iter().filter(|canvas| canvas.annotations > 0) {
            let locator = self.locator(canvas)?;
            for annotation in self.annotations.annotations(canvas.key, None)?.changed {
                let place = annotation
                    .regions
                    .first()
                    .filter(|_| !have_their_own.contains(&annotation.key))
                    .and_then(|region| locator.place_of(None, &region.shape));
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
