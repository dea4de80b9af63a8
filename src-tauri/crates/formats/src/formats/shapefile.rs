//! ESRI Shapefiles: shapes in the `.shp`, attributes in the `.dbf`, and the coordinate system in the `.prj`.

use crate::{
    Description, Format, Use, encoding,
    gis::{self, FeatureFile, Features, dbf},
};
use geo::{Area, Contains};
use postil_model::{Failure, Result, failure, phrase};
use serde_json::{Value, json};
use shapefile::{Point, PointM, PointZ, PolygonRing, ReadableShape, Shape};
use std::io::Cursor;

const HEADER_BYTES: usize = 100;

pub struct Shapefile;

impl Format for Shapefile {
    fn describe(&self) -> Description {
        Description {
            name: "shapefile",
            extensions: &["shp", "zip"],
            is_read: true,
            is_read_only: true,
            used_for: Use::Maps,
            ..Description::default()
        }
    }

    fn sniff_features(&self, start: &[u8]) -> bool {
        start.starts_with(&9994_u32.to_be_bytes()) && start.get(28..32) == Some(&1000_u32.to_le_bytes())
    }

    fn read_features(&self, file: &FeatureFile) -> Result<Features> {
        let text = |ending| {
            Ok::<_, Failure>(
                (file.beside)(ending)?
                    .map(|bytes| encoding::decode(&bytes).trim_start_matches('\u{feff}').trim().to_owned()),
            )
        };
        let mut features = Features::in_system(text("prj")?.filter(|wkt| !wkt.is_empty()).as_deref());
        let records = records(file.bytes, (file.beside)("shx")?.as_deref())?;
        let rows = match (file.beside)("dbf")? {
            Some(table) => {
                dbf::read(&table, file.encoding.or(text("cpg")?.as_deref()), &mut features.remarks)?
            }
            None => {
                features.remarks.push(
                    phrase!(
                        "shapefile.noTable",
                        "There is no .dbf file beside it, so its shapes come without attributes."
                    )
                    .into(),
                );
                vec![Some(Default::default()); records.len()]
            }
        };
        if rows.len() != records.len() {
            return Err(failure!(
                Invalid,
                "shapefile.countsDiffer",
                "It has {shapes} shapes, but its .dbf file has {rows} rows, so they cannot be matched.",
                shapes = records.len(),
                rows = rows.len()
            ));
        }
        for (number, (record, row)) in (1..).zip(records.into_iter().zip(rows)) {
            row.into_iter().for_each(|row| features.push(number, geometry(record), row));
        }
        Ok(features)
    }
}

/// The content of each record. Editing leaves gaps in a file, so its index goes first if it has one.
fn records<'a>(bytes: &'a [u8], index: Option<&[u8]>) -> Result<Vec<&'a [u8]>> {
    let words =
        |bytes: &[u8], at: usize| Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize * 2);
    let record = |at: usize| bytes.get(at + 8..)?.get(..words(bytes, at + 4)?);
    let all: Option<Vec<_>> = match index {
        Some(index) => (HEADER_BYTES..index.len()).step_by(8).map(|at| record(words(index, at)?)).collect(),
        None => std::iter::successors(Some(HEADER_BYTES), |at| Some(at + 8 + words(bytes, at + 4)?))
            .take_while(|at| *at < bytes.len())
            .map(record)
            .collect(),
    };
    all.ok_or_else(|| failure!(Unreadable, "shapefile.cutShort", "The Shapefile is damaged or cut short."))
}

trait Position {
    fn position(&self) -> Vec<f64>;
}

impl Position for Point {
    fn position(&self) -> Vec<f64> {
        vec![self.x, self.y]
    }
}

impl Position for PointM {
    fn position(&self) -> Vec<f64> {
        vec![self.x, self.y]
    }
}

impl Position for PointZ {
    fn position(&self) -> Vec<f64> {
        [self.x, self.y].into_iter().chain(Some(self.z).filter(|z| *z > shapefile::NO_DATA)).collect()
    }
}

fn positions(points: &[impl Position]) -> Vec<Vec<f64>> {
    points.iter().map(Position::position).collect()
}

fn paths<'a, P: Position + 'a>(parts: impl Iterator<Item = &'a [P]>) -> Value {
    gis::combined(parts.map(positions).filter_map(gis::path).collect())
}

/// Rings come in any order. A hole belongs to the smallest outline around it, and with none is an outline itself.
fn areas<P: Position>(rings: &[PolygonRing<P>]) -> Value {
    let flat =
        |ring: &[Vec<f64>]| geo::Polygon::new(ring.iter().map(|at| (at[0], at[1])).collect(), Vec::new());
    let (outer, inner): (Vec<_>, Vec<_>) =
        rings.iter().partition(|ring| matches!(ring, PolygonRing::Outer(_)));
    let mut areas: Vec<_> = outer.iter().map(|ring| vec![gis::ring(positions(ring.points()))]).collect();
    let outlines: Vec<_> = areas.iter().map(|rings| flat(&rings[0])).collect();
    for hole in inner.iter().map(|ring| gis::ring(positions(ring.points()))) {
        let is_around =
            |outline: &geo::Polygon| hole.iter().any(|at| outline.contains(&geo::Point::new(at[0], at[1])));
        let around = outlines.iter().enumerate().filter(|(_, outline)| is_around(outline));
        match around.min_by(|a, b| a.1.unsigned_area().total_cmp(&b.1.unsigned_area())) {
            Some((index, _)) => areas[index].push(hole),
            None => areas.push(vec![hole]),
        }
    }
    // GeoJSON's rings run the other way round.
    areas.iter_mut().flatten().for_each(|ring| ring.reverse());
    gis::combined(areas.into_iter().map(|rings| json!({"type": "Polygon", "coordinates": rings})).collect())
}

fn geometry(record: &[u8]) -> Result<Value> {
    let damaged = || failure!(Unreadable, "gis.shapeDamaged", "Its shape is damaged.");
    let read =
        std::panic::catch_unwind(|| Shape::read_from(&mut Cursor::new(record), record.len() as i32).ok());
    Ok(match read.ok().flatten().ok_or_else(damaged)? {
        Shape::NullShape => Value::Null,
        Shape::Point(point) => paths([point].chunks(1)),
        Shape::PointM(point) => paths([point].chunks(1)),
        Shape::PointZ(point) => paths([point].chunks(1)),
        Shape::Multipoint(all) => paths(all.points().chunks(1)),
        Shape::MultipointM(all) => paths(all.points().chunks(1)),
        Shape::MultipointZ(all) => paths(all.points().chunks(1)),
        Shape::Polyline(line) => paths(line.parts().iter().map(Vec::as_slice)),
        Shape::PolylineM(line) => paths(line.parts().iter().map(Vec::as_slice)),
        Shape::PolylineZ(line) => paths(line.parts().iter().map(Vec::as_slice)),
        Shape::Polygon(area) => areas(area.rings()),
        Shape::PolygonM(area) => areas(area.rings()),
        Shape::PolygonZ(area) => areas(area.rings()),
        Shape::Multipatch(_) => {
            return Err(failure!(
                Unsupported,
                "shapefile.multipatch",
                "It is a three-dimensional surface, which Postil does not read."
            ));
        }
    })
}
