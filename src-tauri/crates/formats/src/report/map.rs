//! A small map of one place, as SVG: countries, the largest towns nearby, and the place itself.

use crate::markup::escape;
use geo::{CoordsIter, Geometry, LineString};
use postil_model::{Bounds, Place, Point, Rectangle};
use std::fmt::Write;

const SIZE: Point = [224.0, 150.0];
/// In degrees of latitude. Any closer, and the coarse coasts would mislead.
const LEAST_HEIGHT: f64 = 1.5;
const TOWNS: usize = 5;

/// Longitude and latitude in proportion at the centre.
struct Frame {
    centre: Point,
    /// Pixels to a degree, east and north.
    scale: Point,
}

impl Frame {
    fn around(geometry: &Geometry, centre: Point) -> Self {
        let offsets = Self { centre, scale: [centre[1].to_radians().cos().max(0.1), 1.0] };
        let reach = geometry
            .coords_iter()
            .map(|at| offsets.offset([at.x, at.y]))
            .map(|[x, y]| (x.abs() * SIZE[1] / SIZE[0]).max(y.abs()));
        let height = (reach.fold(0.0, f64::max) * 2.6).max(LEAST_HEIGHT);
        Self { centre, scale: offsets.scale.map(|part| part * SIZE[1] / height) }
    }

    fn offset(&self, [longitude, latitude]: Point) -> Point {
        [
            ((longitude - self.centre[0] + 180.0).rem_euclid(360.0) - 180.0) * self.scale[0],
            (self.centre[1] - latitude) * self.scale[1],
        ]
    }

    /// Each step goes the short way round, so that no line runs back across the map at its seam.
    fn pixels(&self, places: impl Iterator<Item = Point>) -> Vec<Point> {
        let (turn, mut before) = (360.0 * self.scale[0], None);
        let pixel = |[x, y]: Point| {
            let x = *before.insert(before.map_or(x, |before: f64| x + ((before - x) / turn).round() * turn));
            [x + SIZE[0] / 2.0, y + SIZE[1] / 2.0]
        };
        places.map(|place| self.offset(place)).map(pixel).collect()
    }
}

fn path(pixels: &[Point]) -> String {
    let mut steps: Vec<String> = pixels.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    steps.dedup();
    format!("M{}", steps.join(" "))
}

/// Cuts a ring down to the map and a margin, one side at a time.
fn clipped(mut ring: Vec<Point>) -> Vec<Point> {
    for (axis, limit, sign) in
        [(0, -2.0, 1.0), (0, SIZE[0] + 2.0, -1.0), (1, -2.0, 1.0), (1, SIZE[1] + 2.0, -1.0)]
    {
        let (is_inside, mut kept) = (|at: &Point| (at[axis] - limit) * sign >= 0.0, Vec::new());
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            kept.extend(Some(*from).filter(is_inside));
            if is_inside(from) != is_inside(to) {
                let share = (limit - from[axis]) / (to[axis] - from[axis]);
                kept.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share));
            }
        }
        ring = kept;
    }
    ring
}

fn land(frame: &Frame) -> String {
    let reach = SIZE[1] / frame.scale[1];
    let near = postil_world::country_outlines().iter().filter(|ring| {
        let Bounds { min_y, max_y, .. } = Bounds::of(ring.iter().copied());
        min_y < frame.centre[1] + reach && max_y > frame.centre[1] - reach
    });
    let rings = near.map(|ring| clipped(frame.pixels(ring.iter().copied()))).filter(|ring| ring.len() > 2);
    format!(r#"<path class="land" d="{}"/>"#, rings.map(|ring| path(&ring) + "Z").collect::<String>())
}

fn towns(frame: &Frame) -> String {
    let ([x, y], [across, up]) = (frame.centre, [0, 1].map(|axis| SIZE[axis] * 0.45 / frame.scale[axis]));
    let (mut svg, mut labelled) = (String::new(), Vec::<Point>::new());
    for town in postil_world::towns_within([x - across, y - up, x + across, y + up], TOWNS * 8) {
        let [x, y] = frame.pixels([[town.lon, town.lat]].into_iter())[0];
        if labelled.len() < TOWNS
            && labelled.iter().all(|[u, v]| (x - u).abs() > 130.0 || (y - v).abs() > 13.0)
        {
            labelled.push([x, y]);
            let (anchor, gap) = if x > SIZE[0] * 0.6 { ("end", -6) } else { ("start", 6) };
            let _ = write!(
                svg,
                r#"<circle class="town" cx="{x:.1}" cy="{y:.1}" r="1.5"/><text x="{x:.1}" y="{y:.1}" dx="{gap}" dy="3" text-anchor="{anchor}">{}</text>"#,
                escape(&town.name)
            );
        }
    }
    svg
}

fn own(frame: &Frame, geometry: &Geometry) -> String {
    let pixels = |line: &LineString| frame.pixels(line.coords().map(|at| [at.x, at.y]));
    let each = |parts: Vec<Geometry>| parts.iter().map(|part| own(frame, part)).collect();
    let all = frame.pixels(geometry.coords_iter().map(|at| [at.x, at.y]));
    let Rectangle { x, y, w, h, .. } = Bounds::of(all.iter().copied()).rectangle();
    match geometry {
        _ if w.max(h) < 6.0 => {
            format!(r#"<circle class="own" cx="{:.1}" cy="{:.1}" r="4"/>"#, x + w / 2.0, y + h / 2.0)
        }
        Geometry::Polygon(area) => {
            let rings = std::iter::once(area.exterior()).chain(area.interiors());
            format!(
                r#"<path class="own" d="{}"/>"#,
                rings.map(|ring| path(&pixels(ring)) + "Z").collect::<String>()
            )
        }
        Geometry::MultiPoint(parts) => each(parts.iter().copied().map(Geometry::from).collect()),
        Geometry::MultiLineString(parts) => each(parts.iter().cloned().map(Geometry::from).collect()),
        Geometry::MultiPolygon(parts) => each(parts.iter().cloned().map(Geometry::from).collect()),
        Geometry::GeometryCollection(parts) => each(parts.0.clone()),
        _ => format!(r#"<path class="own line" d="{}"/>"#, path(&all)),
    }
}

/// The map, with the place's coordinates under it.
pub fn figure(place: &Place) -> Option<String> {
    let (geometry, centre) = (place.geometry().ok()?, place.centre()?);
    let (frame, [width, height], caption) =
        (Frame::around(&geometry, centre), SIZE, postil_model::degrees::written(centre));
    let layers = [land(&frame), towns(&frame), own(&frame, &geometry)].concat();
    Some(format!(
        r#"<figure><svg viewBox="0 0 {width} {height}" role="img" aria-label="{caption}">{layers}</svg><figcaption>{caption}<small>Natural Earth · GeoNames (CC BY 4.0)</small></figcaption></figure>"#
    ))
}
