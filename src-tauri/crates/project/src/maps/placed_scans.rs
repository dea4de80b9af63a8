//! Scans with a place. A georeference is an annotation on its scan, so it has a history, is undone
//! and exported like any other, and is only left out of the list.

use super::Maps;
use postil_formats::georeference;
use postil_media::maps::{Placement, placement_in};
use postil_model::{Annotation, Georeference, Place, Rectangle, Result, Shape};
use postil_store::{Canvas, CanvasKey, Revision};
use serde::Serialize;
use ts_rs::TS;

/// A scan as it lies on the world.
#[derive(Debug, Serialize, TS)]
pub struct PlacedScan {
    /// The scan.
    pub canvas: CanvasKey,
    /// Its name.
    pub label: String,
    /// Its outline, as WKT.
    pub outline: String,
    /// `None` if the file itself gives its place.
    pub georeference: Option<Georeference>,
    /// Changes whenever the warped picture does.
    pub version: i64,
}

pub(super) struct PlacedMap {
    head: Option<Revision>,
    id: Option<String>,
    pub mask: Shape,
    georeference: Option<Georeference>,
    pub placement: Placement,
}

/// The maps on one scan. An atlas page may have several, each with its own outline.
#[derive(Default)]
pub struct Locator(pub(super) Vec<PlacedMap>);

impl Locator {
    /// By the map that `annotation` itself is, or else the one that the shape lies on.
    pub fn place_of(&self, annotation: Option<&Annotation>, shape: &Shape) -> Option<Place> {
        let Rectangle { x, y, w, h, .. } = shape.bounds().rectangle();
        let holds = |map: &&PlacedMap| map.mask.contains([x + w / 2.0, y + h / 2.0]);
        let own = self
            .0
            .iter()
            .find(|map| annotation.is_some_and(|annotation| map.id.as_ref() == Some(&annotation.id)));
        own.or(self.0.iter().find(holds)).or(self.0.first())?.placement.place_of(shape)
    }

    /// For a record on its way through, which has no project to look in.
    pub fn of_record(annotation: &Annotation) -> Self {
        Self(map_of(annotation, None, None).into_iter().collect())
    }
}

pub(super) fn whole((width, height): (f64, f64)) -> Shape {
    Shape::Rectangle(Rectangle::upright(0.0, 0.0, width, height))
}

pub(super) fn map_of(
    annotation: &Annotation,
    head: Option<Revision>,
    size: Option<(f64, f64)>,
) -> Option<PlacedMap> {
    let (georeference, mut selector) =
        (georeference::read(annotation, size)?, annotation.target.selector.clone());
    selector.iter_mut().for_each(|selector| selector.resolve(size));
    let mask = selector.and_then(|selector| selector.shape().cloned()).or(size.map(whole))?;
    Some(PlacedMap {
        head,
        id: Some(annotation.id.clone()),
        mask,
        placement: Placement::fitted(&georeference).ok()?,
        georeference: Some(georeference),
    })
}

impl Maps<'_> {
    pub fn locator(&self, canvas: &Canvas) -> Result<Locator> {
        let mut maps = Vec::new();
        for head in self.store.georeferences_on(canvas.key)? {
            maps.extend(map_of(&head.model()?, Some(head), canvas.size));
        }
        if maps.is_empty()
            && canvas.placed
            && let Ok((_, Some(path))) = self.library.with_file(canvas.key, crate::library::Use::Viewing)
        {
            let own = placement_in(&path, self.store.chosen_system(canvas.key)?.as_deref())
                .and_then(Result::ok)
                .zip(canvas.size);
            maps.extend(own.map(|(placement, size)| PlacedMap {
                head: None,
                id: None,
                mask: whole(size),
                georeference: None,
                placement,
            }));
        }
        Ok(Locator(maps))
    }

    /// Every scan that has a place.
    pub fn placed_scans(&self) -> Result<Vec<PlacedScan>> {
        let mut scans = Vec::new();
        for canvas in self.store.placed_canvases()? {
            let maps = self.locator(&canvas)?.0;
            let chosen = self.store.chosen_system(canvas.key)?.unwrap_or_default();
            let of_system = chosen.bytes().fold(0, |hash, byte| (hash * 257 + i64::from(byte)) % (1 << 40));
            let version =
                of_system + maps.iter().filter_map(|map| map.head.as_ref()).map(|head| head.key).sum::<i64>();
            let Some(first) = maps.into_iter().next() else { continue };
            let outline = first.placement.place_of(&first.mask).map(|place| place.wkt);
            scans.extend(outline.map(|outline| PlacedScan {
                canvas: canvas.key,
                label: canvas.label.clone(),
                outline,
                georeference: first.georeference,
                version,
            }));
        }
        Ok(scans)
    }
}
