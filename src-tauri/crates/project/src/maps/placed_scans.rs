//! Scans with a place. A georeference is an annotation on its scan, so it has a history, is undone
//! and exported like any other, and is only left out of the list.

use super::Maps;
use crate::library::content_of;
use postil_formats::{RawRecord, georeference, read_record};
use postil_media::{
    Picture, encode_png,
    maps::{Placement, Warp, placement_of_file},
};
use postil_model::{Annotation, Georeference, Place, Point, Rectangle, Result, Shape, failure, new_id};
use postil_store::{Canvas, CanvasKey, ChangeKind, Revision, State};
use serde::Serialize;
use serde_json::json;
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

/// How well control points fit.
#[derive(Debug, Serialize, TS)]
pub struct FitReport {
    /// For each control point, in metres.
    pub errors: Vec<f64>,
    /// For each control point, where the fit puts it.
    pub fitted: Vec<Point>,
    /// Where the scan's edge then lies, as WKT.
    pub outline: Option<String>,
}

struct PlacedMap {
    head: Option<Revision>,
    id: Option<String>,
    mask: Shape,
    georeference: Option<Georeference>,
    placement: Placement,
}

/// The maps on one scan. An atlas page may have several, each with its own outline.
#[derive(Default)]
pub struct Locator(Vec<PlacedMap>);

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

fn whole((width, height): (f64, f64)) -> Shape {
    Shape::Rectangle(Rectangle::upright(0.0, 0.0, width, height))
}

fn map_of(annotation: &Annotation, head: Option<Revision>, size: Option<(f64, f64)>) -> Option<PlacedMap> {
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
            let own = placement_of_file(&path).and_then(Result::ok).zip(canvas.size);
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
            let version = maps.iter().filter_map(|map| map.head.as_ref()).map(|head| head.key).sum();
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

    /// Tries control points without saving them. It explains too few, repeated or collinear ones.
    pub fn fit(&self, canvas: CanvasKey, georeference: &Georeference) -> Result<FitReport> {
        let (placement, points) = (Placement::fitted(georeference)?, &georeference.points);
        Ok(FitReport {
            errors: points.iter().map(|point| placement.error(point).unwrap_or(0.0)).collect(),
            fitted: points.iter().map(|point| placement.place(point.pixel).unwrap_or(point.place)).collect(),
            outline: self
                .store
                .canvas(canvas)?
                .size
                .and_then(|size| placement.place_of(&whole(size)))
                .map(|place| place.wkt),
        })
    }

    /// Saves the control points of a scan's first map. With none, its georeference goes to the trash.
    pub fn georeference(&self, canvas: CanvasKey, georeference: &Georeference) -> Result<()> {
        self.library.hash_new_files()?;
        self.store.transaction(|| {
            let canvas = self.store.canvas(canvas)?;
            let head = self.store.georeferences_on(canvas.key)?.into_iter().next();
            if georeference.points.is_empty() {
                return head.map_or(Ok(()), |head| self.steps.set_state(&head, State::Trashed, self.steps.step(ChangeKind::Delete)?));
            }
            Placement::fitted(georeference)?;
            let size = canvas.size.ok_or_else(|| failure!(Invalid, "scans.onlyPictureCanGeoreferenced", "{label}: only a picture can be georeferenced.", label = canvas.label))?;
            let before = head.as_ref().map(Revision::model).transpose()?;
            let mask = before.as_ref().and_then(|before| map_of(before, None, Some(size))).map_or(whole(size), |map| map.mask);
            let is_service = content_of(&canvas).images.iter().any(|image| image.service.as_ref() == Some(&canvas.iri));
            let source = json!({"id": canvas.iri, "type": if is_service { "ImageService2" } else { "Canvas" }, "width": size.0 as u64, "height": size.1 as u64});
            let json = georeference::write(&before.map_or_else(new_id, |before| before.id), source, size, &mask, georeference);
            let record = read_record(&RawRecord::of(json.to_string()), "")?;
            self.store.write(head.as_ref(), &record.into(), &[canvas.key], State::Live, self.steps.step(ChangeKind::Edit)?)?;
            self.store.touch_library()
        })
    }

    /// A Web Mercator tile of a scan, as PNG.
    pub fn warped_tile(&self, canvas: CanvasKey, zoom: u8, x: u32, y: u32) -> Result<Vec<u8>> {
        let mut drawn: Option<(Picture, Vec<u8>)> = None;
        for map in self.locator(&self.store.canvas(canvas)?)?.0 {
            let warp = Warp::new(&map.placement, zoom, x, y);
            let Some(view) = warp.view(map.mask.bounds()) else { continue };
            let (picture, alpha) = warp.draw(view, self.pictures.preview(canvas, view)?, &map.mask)?;
            let (tile, covered) = drawn.get_or_insert_with(|| (picture.clone(), alpha.clone()));
            for index in (0..alpha.len()).filter(|index| alpha[*index] > 0) {
                tile.data[index * 3..][..3].copy_from_slice(&picture.data[index * 3..][..3]);
                covered[index] = covered[index].max(alpha[index]);
            }
        }
        let (picture, alpha) = drawn.unwrap_or_else(|| (Picture::black((1, 1), 3), vec![0]));
        encode_png(picture, Some(&alpha))
    }
}
