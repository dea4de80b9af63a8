//! Tries, saves and reads the control points that place a scan.

use super::{
    Maps,
    placed_scans::{map_of, whole},
};
use crate::{
    feature_files::{outside, read_whole, system_for},
    library::content_of,
};
use postil_formats::{RawRecord, control_points, encoding, georeference, read_record};
use postil_media::maps::Placement;
use postil_model::{
    ControlPoint, Failure, Georeference, Method, Point, Polygon, Problem, Result, Shape, failure, message,
    new_id,
};
use postil_store::{CanvasKey, ChangeKind, Revision, State};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::path::Path;
use ts_rs::TS;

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

/// What a georeference has besides the points that it is fitted to.
#[derive(Debug, Default, Serialize, Deserialize, TS)]
#[non_exhaustive]
pub struct GeoreferenceExtras {
    /// The outline of the map within its sheet. `None` for the whole sheet.
    pub mask: Option<Vec<Point>>,
    /// The points that are switched off.
    pub unused: Vec<ControlPoint>,
}

/// The points of a QGIS `.points` file.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct ControlPoints {
    /// Those that are in use.
    pub points: Vec<ControlPoint>,
    /// Those that are switched off.
    pub unused: Vec<ControlPoint>,
    /// The file's coordinate system, in which QGIS fits them. `None` for Web Mercator.
    pub projection: Option<String>,
    /// What is in doubt.
    pub remarks: Vec<Problem>,
}

impl Maps<'_> {
    /// Tries control points without saving them. It explains too few, repeated or collinear ones.
    pub fn fit(&self, canvas: CanvasKey, georeference: &Georeference) -> Result<FitReport> {
        let (placement, points) = (Placement::fitted_to_clicks(georeference)?, &georeference.points);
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

    /// Those of the scan's first map.
    pub fn georeference_extras(&self, canvas: CanvasKey) -> Result<GeoreferenceExtras> {
        let canvas = self.store.canvas(canvas)?;
        let Some(annotation) =
            self.store.georeferences_on(canvas.key)?.first().map(Revision::model).transpose()?
        else {
            return Ok(GeoreferenceExtras::default());
        };
        let mask =
            map_of(&annotation, None, canvas.size).and_then(|map| map.mask.flattened().into_iter().next());
        let is_whole =
            |mask: &Vec<Point>| canvas.size.is_some_and(|size| whole(size).flattened().first() == Some(mask));
        Ok(GeoreferenceExtras {
            mask: mask.filter(|mask| !is_whole(mask)),
            unused: georeference::unused_points(&annotation, canvas.size),
        })
    }

    pub fn georeference(&self, canvas: CanvasKey, georeference: &Georeference) -> Result<()> {
        self.georeference_with(canvas, georeference, &self.georeference_extras(canvas)?)
    }

    /// Saves the control points of a scan's first map. With none, its georeference goes to the trash.
    pub fn georeference_with(
        &self,
        canvas: CanvasKey,
        georeference: &Georeference,
        extras: &GeoreferenceExtras,
    ) -> Result<()> {
        self.library.hash_new_files()?;
        self.store.transaction(|| {
            let canvas = self.store.canvas(canvas)?;
            let head = self.store.georeferences_on(canvas.key)?.into_iter().next();
            if georeference.points.is_empty() {
                let trash =
                    |head| self.steps.set_state(&head, State::Trashed, self.steps.step(ChangeKind::Delete)?);
                return head.map_or(Ok(()), trash);
            }
            Placement::fitted_to_clicks(georeference)?;
            let size = canvas.size.ok_or_else(|| not_a_picture(&canvas.label))?;
            let mask = extras.mask.clone().map_or(whole(size), |points| Shape::Polygon(Polygon { points }));
            mask.check(Some(size))?;
            let id = head.as_ref().map(Revision::model).transpose()?.map_or_else(new_id, |before| before.id);
            let is_service =
                content_of(&canvas).images.iter().any(|image| image.service.as_ref() == Some(&canvas.iri));
            let kind = if is_service { "ImageService2" } else { "Canvas" };
            let source =
                json!({"id": canvas.iri, "type": kind, "width": size.0 as u64, "height": size.1 as u64});
            let mut json = georeference::write(&id, source, size, &mask, georeference);
            georeference::set_unused_points(&mut json, &extras.unused);
            let (record, change) =
                (read_record(&RawRecord::of(json.to_string()), "")?, self.steps.step(ChangeKind::Edit)?);
            self.store.write(head.as_ref(), &record.into(), &[canvas.key], State::Live, change)?;
            self.store.touch_library()
        })
    }

    /// `system` goes before the file's own.
    pub fn read_control_points(
        &self,
        canvas: CanvasKey,
        path: &Path,
        system: Option<&str>,
    ) -> Result<ControlPoints> {
        let (canvas, about) = (self.store.canvas(canvas)?, |failure: Failure| failure.about(path.display()));
        let (width, height) = canvas.size.ok_or_else(|| not_a_picture(&canvas.label))?;
        let (own, rows) = control_points::read(&encoding::decode(&read_whole(path)?)).map_err(about)?;
        let named = system.or(own.as_deref());
        let (system, doubt) =
            system_for(named, &Vec::from_iter(rows.iter().map(|row| row.map))).map_err(about)?;
        let (mut points, mut unused) = (Vec::new(), Vec::new());
        for row in &rows {
            let place = system.to_degrees(row.map).ok_or_else(|| about(outside(&system)))?;
            if row.is_used { &mut points } else { &mut unused }
                .push(ControlPoint { pixel: row.pixel, place });
        }
        let is_off = |point: &&ControlPoint| {
            !(-1.0..=width + 1.0).contains(&point.pixel[0])
                || !(-1.0..=height + 1.0).contains(&point.pixel[1])
        };
        let off = Some(points.iter().filter(is_off).count()).filter(|count| *count > 0).map(|count| {
            message!("points.offSheet", "Some of its points lie off the scan ({count}). It may have been made for another picture, or for one of another size.", count)
        });
        let projection = match system.code() {
            Some(3857) => None,
            Some(code) => Some(format!("EPSG:{code}")),
            None => named.map(str::to_owned),
        };
        let remarks =
            doubt.into_iter().chain(off).map(|remark| Problem::new(path.display(), remark)).collect();
        Ok(ControlPoints { points, unused, projection, remarks })
    }

    /// Keeps the mask that the scan has.
    pub fn georeference_from_file(
        &self,
        canvas: CanvasKey,
        path: &Path,
        system: Option<&str>,
        method: Method,
    ) -> Result<(FitReport, Vec<Problem>)> {
        let ControlPoints { points, unused, projection, remarks } =
            self.read_control_points(canvas, path, system)?;
        let georeference = Georeference { points, method, projection };
        let fit = self.fit(canvas, &georeference).map_err(|failure| failure.about(path.display()))?;
        self.georeference_with(
            canvas,
            &georeference,
            &GeoreferenceExtras { unused, ..self.georeference_extras(canvas)? },
        )?;
        Ok((fit, remarks))
    }
}

fn not_a_picture(label: &str) -> Failure {
    failure!(
        Invalid,
        "scans.onlyPictureCanGeoreferenced",
        "{label}: only a picture can be georeferenced.",
        label
    )
}
