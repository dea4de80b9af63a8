//! The coordinate system of a sheet, and coordinates that people type in any system.

use super::Maps;
use crate::{library::Use, steps::Effect};
use postil_media::maps::{Projection, placement_in};
use postil_model::{Failure, Point, Problem, Result, failure};
use postil_store::{CanvasKey, ChangeKind};
use serde::Serialize;
use ts_rs::TS;

/// The coordinate system of a sheet whose file gives coordinates.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SheetSystem {
    /// `None` if it is not known.
    pub name: Option<String>,
    /// Whether a person chose it, instead of what the file says.
    pub is_chosen: bool,
    /// Why the sheet has no place, or may be off.
    pub remarks: Vec<Problem>,
}

fn not_in(system: &Projection) -> Failure {
    failure!(Invalid, "systems.notIn", "That place lies outside {system}.", system = system.name())
}

/// The longitude and latitude in WGS 84 of a point in any system.
pub fn to_degrees(system: &str, point: Point) -> Result<Point> {
    let system = Projection::from_text(system)?.around(point);
    system
        .to_degrees(point)
        .filter(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0)
        .ok_or_else(|| not_in(&system))
}

/// The reverse of [`to_degrees`].
pub fn from_degrees(system: &str, place: Point) -> Result<Point> {
    let system = Projection::from_text(system)?.around_place(place);
    system.project(place).ok_or_else(|| not_in(&system))
}

impl Maps<'_> {
    pub fn sheet_system(&self, canvas: CanvasKey) -> Result<Option<SheetSystem>> {
        let Ok((canvas, Some(path))) = self.library.with_file(canvas, Use::Viewing) else { return Ok(None) };
        let chosen = self.store.chosen_system(canvas.key)?;
        Ok(placement_in(&path, chosen.as_deref()).filter(|_| canvas.page == 0).map(|placed| {
            let name = placed.as_ref().ok().map(|placed| placed.projection().name().to_owned());
            let remark = placed
                .map_or_else(|failure| Some(failure.message), |placed| placed.remark().map(str::to_owned));
            SheetSystem {
                name,
                is_chosen: chosen.is_some(),
                remarks: Vec::from_iter(remark.map(|remark| Problem::new(&canvas.label, remark))),
            }
        }))
    }

    /// Annotations count in pixels, so none of them changes.
    pub fn choose_sheet_system(&self, canvas: CanvasKey, system: Option<&str>) -> Result<()> {
        let (canvas, path) = self.library.with_file(canvas, Use::Viewing)?;
        let projection = system.map(Projection::from_text).transpose()?;
        let placed = path
            .filter(|_| canvas.page == 0)
            .and_then(|path| placement_in(&path, system))
            .ok_or_else(|| {
                failure!(
                    Invalid,
                    "systems.noCoordinates",
                    "{label} gives no coordinates, so it has no coordinate system. Georeference it instead.",
                    label = canvas.label
                )
            })?;
        if let Some(projection) = &projection {
            let corner = placed.as_ref().ok().and_then(|placed| placed.place([0.0, 0.0]));
            corner
                .filter(|[x, y]| x.abs() <= 360.0 && (y.abs() < 90.0 || x.abs() == 180.0 || *x == 0.0))
                .ok_or_else(|| not_in(projection).about(&canvas.label))?;
        }
        let system = projection
            .and_then(|projection| projection.code())
            .map(|code| format!("EPSG:{code}"))
            .or(system.map(str::to_owned));
        self.store.transaction(|| {
            let effect = Effect::ChoseSystem(
                canvas.key,
                [(self.store.chosen_system(canvas.key)?, canvas.placed), (system.clone(), placed.is_ok())],
            );
            self.steps.apply_effect(&effect, true, self.steps.step_with(ChangeKind::Edit, &effect)?)
        })
    }
}
