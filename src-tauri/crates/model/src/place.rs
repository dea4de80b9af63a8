//! Places on the Earth: WGS 84, longitude first.

use crate::{Failure, Point, Result, degrees, failure, message, phrase};
use geo::{
    BooleanOps, BoundingRect, Centroid, Coord, CoordsIter, Distance, Geodesic, GeodesicArea, Geometry,
    Intersects, LineString, MapCoords, MultiLineString, MultiPolygon, Orient, Polygon, Rect,
    orient::Direction,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use wkt::{ToWkt, TryFromWkt};

const MAX_NESTING: usize = 32;
/// The IRI of the canvas that is the Earth.
pub const WORLD: &str = "urn:x-postil:world";

/// Well-known text, kept as it was written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    /// Its WKT, longitude first.
    pub wkt: String,
}

/// On the ellipsoid. For an area, the length is that of its outline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Measures {
    /// Its length.
    pub metres: f64,
    /// Its area.
    pub square_metres: f64,
}

impl Place {
    /// Reads and checks WKT.
    pub fn parse(text: &str) -> Result<Self> {
        let place = Self { wkt: text.trim().to_owned() };
        place.geometry()?;
        Ok(place)
    }

    /// What a person types: WKT, or a latitude and a longitude in that order. Prefixes are dropped.
    pub fn typed(text: &str) -> Result<Self> {
        if text.contains('(') {
            let text = text.trim();
            return Self::of(&Self::parse(text)?.geometry()?).map(|plain| {
                if without_system(text) == (text, false) { Self { wkt: text.to_owned() } } else { plain }
            });
        }
        let (latitude, longitude) = degrees::pair(text).ok_or_else(|| {
            failure!(Invalid, "place.notPlaceGiveWkt", "“{text}” is not a place. Give WKT such as POINT(28.05 -26.2), or -26.2, 28.05, or 26°12′15″S 28°02′50″E.", text)
        })?;
        Self::of(&geo::Point::new(longitude, latitude).into())
    }

    /// Checks a geometry, and writes it as WKT.
    pub fn of(geometry: &Geometry) -> Result<Self> {
        check(geometry).map(|()| Self { wkt: geometry.wkt_string() })
    }

    /// Its WKT, parsed.
    pub fn geometry(&self) -> Result<Geometry> {
        let (text, latitude_first) = without_system(&self.wkt);
        if nesting(text) > MAX_NESTING {
            return Err(failure!(
                Invalid,
                "place.wktNestedMoreDeep",
                "The WKT is nested more than {limit} deep.",
                limit = MAX_NESTING
            ));
        }
        if text.starts_with('<') || text.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("SRID=")) {
            return Err(failure!(
                Invalid,
                "place.wktAnotherCoordinateSystem",
                "The WKT is in another coordinate system. Places are in WGS 84 (SRID 4326)."
            ));
        }
        let geometry = Geometry::<f64>::try_from_wkt_str(text).map_err(|error| {
            failure!(Invalid, "place.placeNotValidWkt", "The place is not valid WKT: {error}.", error)
                .caused_by(&error)
        })?;
        let geometry =
            if latitude_first { geometry.map_coords(|at| Coord { x: at.y, y: at.x }) } else { geometry };
        check(&geometry).map(|()| geometry)
    }

    /// The longitude and latitude of its centre of gravity.
    pub fn centre(&self) -> Option<Point> {
        let geometry = self.geometry().ok()?;
        let start = geometry.coords_iter().next()?.x;
        let is_across =
            matches!(self.on_flat_map().ok()?.bounding_rect(), Some(bounds) if bounds.width() >= 360.0);
        let near = |x: f64, other: f64| {
            if (x - other).abs() > 180.0 { x + 360.0_f64.copysign(other - x) } else { x }
        };
        let whole = if is_across {
            geometry.map_coords(|at| Coord { x: near(at.x, start), y: at.y })
        } else {
            geometry
        };
        let centre = if let Geometry::Point(point) = whole { point } else { whole.centroid()? };
        Some([near(centre.x(), 0.0), centre.y()])
    }

    /// Its length and area on the Earth.
    pub fn measures(&self) -> Result<Measures> {
        let along = |line: &LineString| {
            line.lines().map(|step| Geodesic.distance(step.start_point(), step.end_point())).sum::<f64>()
        };
        let mut measures = Measures::default();
        for part in parts(&self.geometry()?) {
            match part {
                Geometry::LineString(line) => measures.metres += along(&line),
                Geometry::Polygon(area) => {
                    let within = |ring: &LineString| {
                        Polygon::new(ring.clone(), Vec::new()).geodesic_area_signed().abs()
                    };
                    measures.metres += along(area.exterior());
                    measures.square_metres +=
                        within(area.exterior()) - area.interiors().iter().map(within).sum::<f64>();
                }
                _ => {}
            }
        }
        Ok(measures)
    }

    /// As RFC 7946 wants it: cut at the antimeridian, with outlines anticlockwise.
    pub fn on_flat_map(&self) -> Result<Geometry> {
        Ok(flat(self.geometry()?))
    }

    /// Whether any of it lies in an area.
    pub fn touches(&self, area: &Geometry) -> bool {
        self.on_flat_map().is_ok_and(|own| own.intersects(area))
    }
}

fn parts(geometry: &Geometry) -> Vec<Geometry> {
    match geometry {
        Geometry::MultiLineString(lines) => lines.iter().cloned().map(Geometry::from).collect(),
        Geometry::MultiPolygon(areas) => areas.iter().cloned().map(Geometry::from).collect(),
        Geometry::GeometryCollection(all) => all.iter().flat_map(parts).collect(),
        one => vec![one.clone()],
    }
}

fn check(geometry: &Geometry) -> Result<()> {
    let is_too_short = |part: &Geometry| match part {
        Geometry::LineString(line) => line.0.len() < 2,
        Geometry::Polygon(area) => {
            area.exterior().0.len() < 4 || area.interiors().iter().any(|ring| ring.0.len() < 4)
        }
        _ => false,
    };
    let cause = match geometry.coords_iter().find(|at| !(at.x.abs() <= 540.0 && at.y.abs() <= 90.0)) {
        Some(at) if at.x.abs() <= 90.0 && at.y.abs() <= 180.0 => {
            message!(
                "place.latitudePast90Two",
                "The latitude {y} is past 90. Are the two numbers swapped? WKT and GeoJSON give the longitude first.",
                y = at.y
            )
        }
        Some(at) => message!(
            "place.noLongitudeLatitudeDegrees",
            "{x} {y} is no longitude and latitude in degrees: a latitude ends at 90. Are they swapped, or in another system?",
            x = at.x,
            y = at.y
        ),
        None if geometry.coords_count() == 0 => phrase!("place.placeEmpty", "The place is empty.").into(),
        None if parts(geometry).iter().any(is_too_short) => {
            phrase!("place.lineNeedsTwoPoints", "A line needs two points, and a polygon three.").into()
        }
        None => return Ok(()),
    };
    Err(Failure::invalid(cause))
}

/// Each step goes the short way round, so a line across the antimeridian runs on past ±180.
fn unwrapped(line: &LineString, near: f64) -> LineString {
    let mut shift = line.0.first().map_or(0.0, |first| {
        if (near - first.x).abs() > 180.0 && first.x.abs() != 180.0 {
            360.0_f64.copysign(near - first.x)
        } else {
            0.0
        }
    });
    let mut before: Option<f64> = None;
    let points = line.0.iter().map(|at| {
        // A step from one edge of the map to the other is meant to span it.
        if let Some(before) = before
            .replace(at.x)
            .filter(|before| (at.x - before).abs() > 180.0 && (at.x.abs(), before.abs()) != (180.0, 180.0))
        {
            shift += 360.0 * ((before - at.x) / 360.0).round();
        }
        Coord { x: at.x + shift, y: at.y }
    });
    points.collect()
}

fn cut_area(area: Polygon) -> Vec<Polygon> {
    let start = area.exterior().0[0].x;
    let whole = Polygon::new(
        unwrapped(area.exterior(), start),
        area.interiors().iter().map(|ring| unwrapped(ring, start)).collect(),
    );
    // A ring around a pole does not come back to its start, and is left as it is.
    if whole.exterior().0.len() != area.exterior().0.len() {
        return vec![area.orient(Direction::Default)];
    }
    if whole.coords_iter().all(|at| at.x.abs() <= 180.0) {
        return vec![whole.orient(Direction::Default)];
    }
    let piece = |shift: f64| {
        let moved =
            whole.intersection(&Rect::new((shift - 180.0, -91.0), (shift + 180.0, 91.0)).to_polygon());
        // Clipping works on a grid finer than this.
        moved.map_coords(move |at| Coord {
            x: ((at.x - shift) * 1e6).round() / 1e6,
            y: (at.y * 1e6).round() / 1e6,
        })
    };
    [0.0, 360.0, -360.0].into_iter().flat_map(piece).map(|piece| piece.orient(Direction::Default)).collect()
}

fn cut_line(line: LineString) -> Vec<LineString> {
    let turns = |x: f64| if x.abs() <= 180.0 { 0.0 } else { (x / 360.0).round() * 360.0 };
    let whole = unwrapped(&line, line.0[0].x);
    let mut pieces = vec![vec![Coord { x: whole.0[0].x - turns(whole.0[0].x), y: whole.0[0].y }]];
    for step in whole.lines() {
        let (from, to, last) = (turns(step.start.x), turns(step.end.x), pieces.len() - 1);
        if from != to {
            let edge = (from + to) / 2.0;
            let y = step.start.y + step.dy() * (edge - step.start.x) / step.dx();
            pieces[last].push(Coord { x: edge - from, y });
            pieces.push(vec![Coord { x: edge - to, y }]);
        }
        pieces
            .last_mut()
            .into_iter()
            .for_each(|piece| piece.push(Coord { x: step.end.x - to, y: step.end.y }));
    }
    pieces.into_iter().map(LineString::new).collect()
}

fn flat(geometry: Geometry) -> Geometry {
    match geometry {
        Geometry::LineString(line) => match cut_line(line) {
            mut one if one.len() == 1 => one.remove(0).into(),
            several => MultiLineString::new(several).into(),
        },
        Geometry::Polygon(area) => match cut_area(area) {
            mut one if one.len() == 1 => one.remove(0).into(),
            several => MultiPolygon::new(several).into(),
        },
        Geometry::MultiLineString(lines) => {
            lines.into_iter().flat_map(cut_line).collect::<MultiLineString>().into()
        }
        Geometry::MultiPolygon(areas) => {
            areas.into_iter().flat_map(cut_area).collect::<MultiPolygon>().into()
        }
        Geometry::GeometryCollection(all) => {
            Geometry::GeometryCollection(all.into_iter().map(flat).collect())
        }
        points => points.map_coords(|at| Coord {
            x: if at.x.abs() > 180.0 { at.x - 360.0_f64.copysign(at.x) } else { at.x },
            y: at.y,
        }),
    }
}

/// Drops PostGIS's and GeoSPARQL's ways of saying "WGS 84", and says whether the latitude is first.
fn without_system(text: &str) -> (&str, bool) {
    let systems = [
        ("SRID=4326;", false),
        ("<http://www.opengis.net/def/crs/OGC/1.3/CRS84>", false),
        ("<http://www.opengis.net/def/crs/EPSG/0/4326>", true),
    ];
    let known = systems.into_iter().find_map(|(prefix, latitude_first)| {
        let (start, rest) = text.split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then_some((rest.trim_start(), latitude_first))
    });
    known.unwrap_or((text, false))
}

fn nesting(text: &str) -> usize {
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_latitude_past_ninety_suggests_a_swap() {
        assert_eq!(Place::typed("srid=4326;POINT(151.2 -33.9)").unwrap().wkt, "POINT(151.2 -33.9)");
        assert!(Place::parse("POINT(-33.9 151.2)").unwrap_err().message.contains("swapped"));
    }

    #[test]
    fn a_line_across_the_antimeridian_goes_the_short_way() {
        let line = Place::parse("LINESTRING(179 0,-179 2)").unwrap();
        assert_eq!(
            line.on_flat_map().unwrap().wkt_string(),
            "MULTILINESTRING((179 0,180 1),(-180 1,-179 2))"
        );
        assert!((line.measures().unwrap().metres - 313_776.0).abs() < 100.0);
    }

    #[test]
    fn a_square_degree_at_the_equator_has_its_known_area_either_way_round() {
        for wkt in ["POLYGON((0 0,1 0,1 1,0 1,0 0))", "POLYGON((179.5 0,179.5 1,-179.5 1,-179.5 0,179.5 0))"]
        {
            assert!(
                (Place::parse(wkt).unwrap().measures().unwrap().square_metres / 1e6 - 12_308.8).abs() < 0.5
            );
        }
    }
}
