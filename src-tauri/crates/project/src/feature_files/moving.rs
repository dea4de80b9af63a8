//! Moves GeoJSON from another coordinate system to WGS 84. Altitudes stay as they are.

use postil_media::maps::Projection;
use postil_model::{Point, Result, failure, message};
use serde_json::{Value, json};

/// Stops at the first position for which `visit` gives `None`.
fn each_position(value: &mut Value, visit: &mut dyn FnMut(Point) -> Option<Point>) -> Option<()> {
    match value {
        Value::Object(members) => members
            .iter_mut()
            .filter(|(key, _)| ["features", "geometry", "geometries", "coordinates"].contains(&key.as_str()))
            .try_for_each(|(_, member)| each_position(member, visit)),
        Value::Array(parts) => match &mut parts[..] {
            [x, y, ..] if x.is_number() => {
                let given = [x.as_f64()?, y.as_f64()?];
                let moved = visit(given)?;
                if moved != given {
                    [*x, *y] = moved.map(|part| json!(part));
                }
                Some(())
            }
            parts => parts.iter_mut().try_for_each(|part| each_position(part, visit)),
        },
        _ => Some(()),
    }
}

/// The system for these points, with its datum shift chosen for their middle. Where none is named, only numbers
/// that could be degrees are accepted, with a remark.
pub fn system_for(named: Option<&str>, points: &[Point]) -> Result<(Projection, Option<String>)> {
    let Some(named) = named else {
        if points.iter().any(|[x, y]| x.abs() > 360.0 || y.abs() > 90.0) {
            return Err(failure!(
                Invalid,
                "features.noSystem",
                "It names no coordinate system, and its numbers are not degrees. Choose its system (on the command line, with --crs)."
            ));
        }
        let remark = message!(
            "geotiff.takenForDegrees",
            "It names no coordinate system. Its numbers are taken for degrees in WGS 84."
        );
        return Ok((Projection::from_text("EPSG:4326")?, Some(remark)));
    };
    let middle =
        [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len().max(1) as f64);
    let system = Projection::from_text(named)?.around(middle);
    let remark = system.remark().map(str::to_owned);
    Ok((system, remark))
}

pub fn outside(system: &Projection) -> postil_model::Failure {
    failure!(
        Invalid,
        "features.outside",
        "Some of its coordinates are not valid in {system}.",
        system = system.name()
    )
}

/// Gives the doubt about the places, if there is any.
pub fn to_wgs84(features: &mut [Value], named: Option<&str>) -> Result<Option<String>> {
    let mut points = Vec::new();
    for feature in features.iter_mut() {
        each_position(feature, &mut |point| {
            points.push(point);
            Some(point)
        });
    }
    if points.is_empty() {
        return Ok(None);
    }
    let (system, remark) = system_for(named, &points)?;
    for feature in features.iter_mut().filter(|_| !system.is_degrees()) {
        feature
            .as_object_mut()
            .into_iter()
            .for_each(|members| members.retain(|key, _| key != "crs" && key != "bbox"));
        each_position(feature, &mut |point| system.to_degrees(point)).ok_or_else(|| outside(&system))?;
    }
    Ok(remark)
}
