//! Joins, subtracts and splits the areas of shapes.

use crate::{MultiPolygon, Point, Polygon, Rectangle, RingedPolygon, Shape};
use geo::{Area, BooleanOps, Buffer, LineString, Simplify};

/// Results are rounded to this share of a canvas unit, which also closes the gap that a cut leaves.
const PRECISION: f64 = 100.0;
const HALF_A_CUT: f64 = 0.001;

/// The inside of one shape or of several.
#[derive(Clone, Debug)]
pub struct Inside(geo::MultiPolygon);

impl Inside {
    /// `None` for a point or an open line.
    pub fn of(shape: &Shape) -> Option<Self> {
        let nothing = geo::MultiPolygon::new(Vec::new());
        // Rings count by the even-odd rule, as they are drawn.
        let rings = |shape: &Shape| {
            let filled = shape.flattened().into_iter().map(|ring| geo::Polygon::new(ring.into(), Vec::new()));
            filled.fold(nothing.clone(), |all, ring| all.xor(&ring))
        };
        let parts: Vec<geo::MultiPolygon> = match shape {
            _ if !shape.is_closed() => return None,
            Shape::Group { shapes } => shapes.iter().filter_map(Self::of).map(|inside| inside.0).collect(),
            Shape::Multipolygon(MultiPolygon { polygons }) => polygons
                .iter()
                .map(|part| rings(&Shape::Multipolygon(MultiPolygon { polygons: vec![part.clone()] })))
                .collect(),
            _ => vec![rings(shape)],
        };
        Some(Self(parts.iter().fold(nothing.clone(), |all, part| all.union(part))))
    }

    /// In square canvas units.
    pub fn area(&self) -> f64 {
        self.0.unsigned_area()
    }

    /// What lies in either.
    #[must_use]
    pub fn with(&self, other: &Self) -> Self {
        Self(self.0.union(&other.0))
    }

    /// What lies in this one alone.
    #[must_use]
    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.difference(&other.0))
    }

    /// The same, cut through along a line.
    #[must_use]
    pub fn cut(&self, line: &[Point]) -> Self {
        Self(self.0.difference(&LineString::from(line.to_vec()).buffer(HALF_A_CUT)))
    }

    /// Its separate parts, each with its holes, the largest first.
    pub fn parts(&self) -> Vec<Shape> {
        let mut parts: Vec<&geo::Polygon> = self.0.iter().collect();
        parts.sort_by(|a, b| b.unsigned_area().total_cmp(&a.unsigned_area()));
        parts.into_iter().filter_map(|part| Self(part.clone().into()).shape()).collect()
    }

    /// The simplest kind of shape that has this inside. `None` if nothing is left.
    pub fn shape(&self) -> Option<Shape> {
        let ring = |ring: &LineString| {
            let rounded =
                ring.coords().map(|at| [at.x, at.y].map(|value| (value * PRECISION).round() / PRECISION));
            let straightened = rounded.collect::<LineString>().simplify(1.0 / PRECISION / 2.0);
            let mut points: Vec<Point> = straightened.coords().map(|at| [at.x, at.y]).collect();
            points.dedup();
            points.pop();
            (points.len() > 2).then_some(Polygon { points })
        };
        let part = |part: &geo::Polygon| {
            let holes = part.interiors().iter().filter_map(ring);
            Some(RingedPolygon { rings: std::iter::once(ring(part.exterior())?).chain(holes).collect() })
        };
        Shape::of_polygons(self.0.iter().filter_map(part).collect())
    }
}

impl Shape {
    /// The simplest kind of shape that has these parts. `None` if there are none.
    pub fn of_polygons(polygons: Vec<RingedPolygon>) -> Option<Self> {
        let [RingedPolygon { rings }] = &polygons[..] else {
            return (!polygons.is_empty()).then_some(Self::Multipolygon(MultiPolygon { polygons }));
        };
        let [only] = &rings[..] else { return Some(Self::Multipolygon(MultiPolygon { polygons })) };
        let upright: Rectangle = crate::Bounds::of(only.points.iter().copied()).rectangle();
        let is_box =
            only.points.len() == 4 && upright.corners().iter().all(|corner| only.points.contains(corner));
        Some(if is_box { Self::Rectangle(upright) } else { Self::Polygon(only.clone()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rectangle(x: f64, y: f64, w: f64, h: f64) -> Shape {
        Shape::Rectangle(Rectangle::upright(x, y, w, h))
    }

    fn inside(x: f64, y: f64, w: f64, h: f64) -> Inside {
        Inside::of(&rectangle(x, y, w, h)).unwrap()
    }

    #[test]
    fn two_boxes_that_make_a_box_are_joined_as_one() {
        let joined = inside(0.0, 0.0, 10.0, 10.0).with(&inside(5.0, 0.0, 15.0, 10.0));
        assert_eq!(joined.shape(), Some(rectangle(0.0, 0.0, 20.0, 10.0)));
    }

    #[test]
    fn a_hole_stays_a_hole_in_the_next_step() {
        let holed = inside(0.0, 0.0, 10.0, 10.0).without(&inside(2.0, 2.0, 3.0, 3.0)).shape().unwrap();
        assert!(!holed.contains([3.0, 3.0]));
        assert_eq!(Inside::of(&holed).unwrap().area().round(), 91.0);
    }

    #[test]
    fn a_cut_loses_no_area_and_one_that_stops_short_splits_nothing() {
        let cut = |end: f64| inside(0.0, 0.0, 30.0, 10.0).cut(&[[10.0, -1.0], [10.0, end]]).parts();
        assert_eq!(cut(11.0), [rectangle(10.0, 0.0, 20.0, 10.0), rectangle(0.0, 0.0, 10.0, 10.0)]);
        assert_eq!(cut(5.0).len(), 1);
    }
}
