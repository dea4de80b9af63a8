//! Annotorious's six shapes, and two of Postil's. Bounds are derived, never stored.

use crate::{Result, failure, message, phrase};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// An x and a y.
pub type Point = [f64; 2];

/// Far beyond any scan, and small enough that arithmetic on coordinates stays finite.
pub const MAX_COORDINATE: f64 = 1e12;

/// A region of a picture, in canvas units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "type", content = "geometry", rename_all = "UPPERCASE")]
pub enum Shape {
    /// A rectangle, upright or turned.
    Rectangle(Rectangle),
    /// A closed outline of straight lines.
    Polygon(Polygon),
    /// An upright ellipse.
    Ellipse(Ellipse),
    /// One straight line.
    Line(Line),
    /// Lines and curves, open or closed.
    Polyline(Polyline),
    /// Polygons that may have holes.
    Multipolygon(MultiPolygon),
    /// One point.
    Point {
        /// From the left.
        x: f64,
        /// From the top.
        y: f64,
    },
    /// Several shapes that are not all polygons, as one SVG may hold.
    Group {
        /// The parts.
        shapes: Vec<Shape>,
    },
}

/// A rectangle as it is before it is turned.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Rectangle {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The width.
    pub w: f64,
    /// The height.
    pub h: f64,
    /// Radians, clockwise on the screen, about the centre.
    #[serde(default, skip_serializing_if = "is_zero")]
    #[ts(as = "Option<f64>", optional)]
    pub rot: f64,
}

/// A closed outline of straight lines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Polygon {
    /// Its corners. The first is not repeated.
    pub points: Vec<Point>,
}

/// An upright ellipse.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Ellipse {
    /// The centre's x.
    pub cx: f64,
    /// The centre's y.
    pub cy: f64,
    /// Half its width.
    pub rx: f64,
    /// Half its height.
    pub ry: f64,
}

/// One straight line.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Line {
    /// Its two ends.
    pub points: [Point; 2],
}

/// Lines and curves through vertices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct Polyline {
    /// The vertices.
    pub points: Vec<Vertex>,
    /// Whether the last joins the first.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub closed: bool,
}

/// The handles are the absolute control points of the cubic curves on either side.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(optional_fields)]
pub struct Vertex {
    /// Whether the outline turns sharply here.
    #[serde(rename = "type")]
    #[ts(inline)]
    pub kind: VertexKind,
    /// Where it is.
    pub point: Point,
    /// The control point of the curve that arrives.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub in_handle: Option<Point>,
    /// The control point of the curve that leaves.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub out_handle: Option<Point>,
}

/// How an outline passes through a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "UPPERCASE")]
pub enum VertexKind {
    /// It may turn sharply.
    Corner,
    /// It passes smoothly.
    Curve,
}

/// Polygons that may have holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct MultiPolygon {
    /// The parts.
    pub polygons: Vec<RingedPolygon>,
}

/// The first ring is the outline and the others are holes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
pub struct RingedPolygon {
    /// The outline, and then the holes.
    pub rings: Vec<Polygon>,
}

/// An upright box.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Bounds {
    /// The left edge.
    pub min_x: f64,
    /// The top edge.
    pub min_y: f64,
    /// The right edge.
    pub max_x: f64,
    /// The bottom edge.
    pub max_y: f64,
}

fn is_zero(number: &f64) -> bool {
    *number == 0.0
}

impl Vertex {
    /// A vertex without handles.
    pub fn corner(point: Point) -> Self {
        Self { kind: VertexKind::Corner, point, in_handle: None, out_handle: None }
    }
}

impl Rectangle {
    /// A rectangle that is not turned.
    pub fn upright(x: f64, y: f64, w: f64, h: f64) -> Self {
        Self { x, y, w, h, rot: 0.0 }
    }

    /// Clockwise from the top left, after turning.
    pub fn corners(&self) -> [Point; 4] {
        let Self { x, y, w, h, rot } = *self;
        let corners = [[x, y], [x + w, y], [x + w, y + h], [x, y + h]];
        if rot == 0.0 {
            return corners;
        }
        let (cx, cy, (sin, cos)) = (x + w / 2.0, y + h / 2.0, rot.sin_cos());
        corners.map(|[x, y]| [cx + (x - cx) * cos - (y - cy) * sin, cy + (x - cx) * sin + (y - cy) * cos])
    }
}

impl Bounds {
    /// The same box as a shape.
    pub fn rectangle(self) -> Rectangle {
        Rectangle::upright(self.min_x, self.min_y, self.max_x - self.min_x, self.max_y - self.min_y)
    }
}

impl Shape {
    /// Whether it can be drawn at all. Other tools' shapes need no more than this.
    pub fn is_drawable(&self) -> bool {
        let sane = |numbers: &[f64]| numbers.iter().all(|number| number.abs() <= MAX_COORDINATE);
        let ring = |ring: &Polygon| !ring.points.is_empty() && sane(ring.points.as_flattened());
        match self {
            Self::Rectangle(Rectangle { x, y, w, h, rot }) => {
                sane(&[*x, *y, *w, *h, *rot]) && *w >= 0.0 && *h >= 0.0
            }
            Self::Ellipse(Ellipse { cx, cy, rx, ry }) => {
                sane(&[*cx, *cy, *rx, *ry]) && *rx >= 0.0 && *ry >= 0.0
            }
            Self::Polygon(polygon) => ring(polygon),
            Self::Line(line) => sane(line.points.as_flattened()),
            Self::Polyline(Polyline { points, .. }) => {
                let mut all = points.iter().flat_map(|at| [Some(at.point), at.in_handle, at.out_handle]);
                !points.is_empty() && all.all(|point| point.is_none_or(|point| sane(&point)))
            }
            Self::Multipolygon(MultiPolygon { polygons }) => {
                !polygons.is_empty()
                    && polygons.iter().all(|part| !part.rings.is_empty() && part.rings.iter().all(ring))
            }
            Self::Point { x, y } => sane(&[*x, *y]),
            Self::Group { shapes } => !shapes.is_empty() && shapes.iter().all(Self::is_drawable),
        }
    }

    /// Refuses a new shape that nobody could have meant. Repeated vertices and outlines that cross
    /// themselves are ordinary.
    pub fn check(&self, canvas: Option<(f64, f64)>) -> Result<()> {
        let impossible = |cause: String| {
            Err(failure!(Invalid, "shape.shapeImpossible", "The shape is impossible: {cause}.", cause))
        };
        match self {
            Self::Rectangle(Rectangle { w, h, .. }) if *w <= 0.0 || *h <= 0.0 => {
                return impossible(message!(
                    "shape.rectanglesWidthHeightMust",
                    "a rectangle's width and height must be above 0, not {w} and {h}",
                    w,
                    h
                ));
            }
            Self::Ellipse(Ellipse { rx, ry, .. }) if *rx <= 0.0 || *ry <= 0.0 => {
                return impossible(message!(
                    "shape.ellipsesRadiiMustAbove",
                    "an ellipse's radii must be above 0, not {rx} and {ry}",
                    rx,
                    ry
                ));
            }
            Self::Polygon(Polygon { points }) if !has_three_distinct(points) => {
                return impossible(
                    phrase!(
                        "shape.polygonNeedsLeastThree",
                        "a polygon needs at least three different points"
                    )
                    .into(),
                );
            }
            _ if !self.is_drawable() => {
                return impossible(message!(
                    "shape.coordinatesMustNumbersNo",
                    "its coordinates must be numbers no larger than {limit}",
                    limit = format!("{MAX_COORDINATE:e}")
                ));
            }
            _ => {}
        }
        let Bounds { min_x, min_y, max_x, max_y } = self.bounds();
        if min_x == max_x && min_y == max_y && !matches!(self, Self::Point { .. }) {
            return impossible(phrase!("shape.allPointsSame", "all its points are the same").into());
        }
        match canvas {
            Some((width, height)) if max_x < 0.0 || max_y < 0.0 || min_x > width || min_y > height => {
                impossible(message!(
                    "shape.liesWhollyOutsideCanvas",
                    "it lies wholly outside the canvas, which is {width} × {height}",
                    width,
                    height
                ))
            }
            _ => Ok(()),
        }
    }

    /// The same shape, moved.
    #[must_use]
    pub fn translated(&self, [dx, dy]: Point) -> Self {
        self.mapped(&|[x, y]| [x + dx, y + dy], &|size| size)
    }

    /// The same shape on a canvas of another size.
    #[must_use]
    pub fn rescaled(&self, from: (f64, f64), to: (f64, f64)) -> Self {
        let scale = |[x, y]: Point| [x * to.0 / from.0, y * to.1 / from.1];
        self.mapped(&scale, &scale)
    }

    /// The same shape after its canvas, which was `height` high, has been turned a quarter clockwise.
    #[must_use]
    pub fn turned_right(&self, height: f64) -> Self {
        match self {
            Self::Rectangle(Rectangle { x, y, w, h, rot }) => {
                Self::Rectangle(Rectangle { x: height - y - h, y: *x, w: *h, h: *w, rot: *rot })
            }
            Self::Group { shapes } => {
                Self::Group { shapes: shapes.iter().map(|shape| shape.turned_right(height)).collect() }
            }
            _ => self.mapped(&|[x, y]| [height - y, x], &|[w, h]| [h, w]),
        }
    }

    fn mapped(&self, at: &dyn Fn(Point) -> Point, size: &dyn Fn(Point) -> Point) -> Self {
        let ring = |ring: &Polygon| Polygon { points: ring.points.iter().copied().map(at).collect() };
        match self {
            Self::Rectangle(rectangle) => {
                let ([x, y], [w, h]) = (at([rectangle.x, rectangle.y]), size([rectangle.w, rectangle.h]));
                Self::Rectangle(Rectangle { x, y, w, h, rot: rectangle.rot })
            }
            Self::Ellipse(ellipse) => {
                let ([cx, cy], [rx, ry]) = (at([ellipse.cx, ellipse.cy]), size([ellipse.rx, ellipse.ry]));
                Self::Ellipse(Ellipse { cx, cy, rx, ry })
            }
            Self::Polygon(polygon) => Self::Polygon(ring(polygon)),
            Self::Line(line) => Self::Line(Line { points: line.points.map(at) }),
            Self::Polyline(Polyline { points, closed }) => {
                let points = points.iter().map(|vertex| Vertex {
                    kind: vertex.kind,
                    point: at(vertex.point),
                    in_handle: vertex.in_handle.map(at),
                    out_handle: vertex.out_handle.map(at),
                });
                Self::Polyline(Polyline { points: points.collect(), closed: *closed })
            }
            Self::Multipolygon(MultiPolygon { polygons }) => {
                let part =
                    |part: &RingedPolygon| RingedPolygon { rings: part.rings.iter().map(ring).collect() };
                Self::Multipolygon(MultiPolygon { polygons: polygons.iter().map(part).collect() })
            }
            Self::Point { x, y } => {
                let [x, y] = at([*x, *y]);
                Self::Point { x, y }
            }
            Self::Group { shapes } => {
                Self::Group { shapes: shapes.iter().map(|shape| shape.mapped(at, size)).collect() }
            }
        }
    }
}

fn has_three_distinct(points: &[Point]) -> bool {
    let Some(first) = points.first() else { return false };
    let Some(second) = points.iter().find(|point| *point != first) else { return false };
    points.iter().any(|point| point != first && point != second)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polygon(points: &[Point]) -> Shape {
        Shape::Polygon(Polygon { points: points.to_vec() })
    }

    #[test]
    fn repeated_vertices_and_crossings_are_ordinary() {
        let bow_tie = polygon(&[[0.0, 0.0], [0.0, 0.0], [9.0, 9.0], [9.0, 0.0], [0.0, 9.0]]);
        assert_eq!(bow_tie.check(Some((10.0, 10.0))), Ok(()));
    }

    #[test]
    fn an_impossible_shape_is_refused_by_cause() {
        let cause = |shape: Shape| shape.check(Some((10.0, 10.0))).unwrap_err().message;
        assert!(cause(polygon(&[[0.0, 0.0], [1.0, 1.0], [0.0, 0.0]])).contains("three different"));
        assert!(cause(Shape::Rectangle(Rectangle::upright(1.0, 1.0, -2.0, 2.0))).contains("above 0"));
        assert!(cause(Shape::Point { x: f64::NAN, y: 0.0 }).contains("numbers"));
        assert!(cause(Shape::Point { x: 11.0, y: 0.0 }).contains("outside"));
    }
}
