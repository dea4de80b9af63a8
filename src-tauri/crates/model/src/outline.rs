//! Shapes as Bézier paths, for measuring and drawing.

use crate::{Bounds, Ellipse, Point, Polyline, Shape, Vertex};
use kurbo::{BezPath, PathEl, Shape as _};

impl Shape {
    /// One path for each part that is filled by itself (even-odd) or stroked.
    pub fn outlines(&self) -> Vec<BezPath> {
        match self {
            Self::Rectangle(rectangle) => vec![through(&rectangle.corners(), true)],
            Self::Polygon(polygon) => vec![through(&polygon.points, true)],
            Self::Line(line) => vec![through(&line.points, false)],
            Self::Point { x, y } => vec![through(&[[*x, *y], [*x, *y]], false)],
            Self::Polyline(polyline) => vec![curve(polyline)],
            Self::Ellipse(Ellipse { cx, cy, rx, ry }) => {
                let tolerance = (rx.max(*ry) * 1e-5).max(1e-6);
                let mut path = kurbo::Ellipse::new((*cx, *cy), (*rx, *ry), 0.0).to_path(tolerance);
                path.close_path();
                vec![path]
            }
            Self::Multipolygon(shape) => shape
                .polygons
                .iter()
                .map(|part| part.rings.iter().flat_map(|ring| through(&ring.points, true)).collect())
                .collect(),
            Self::Group { shapes } => shapes.iter().flat_map(Self::outlines).collect(),
        }
    }

    /// Each outline and hole as points, with curves followed to a ten-thousandth of the shape's size.
    pub fn flattened(&self) -> Vec<Vec<Point>> {
        if let Self::Polygon(polygon) = self
            && !polygon.points.is_empty()
        {
            return vec![polygon.points.clone()];
        }
        let size = self.bounds().rectangle();
        let mut runs: Vec<Vec<Point>> = Vec::new();
        kurbo::flatten(
            self.outlines().into_iter().flatten(),
            (size.w.max(size.h) * 1e-4).max(1e-9),
            |element| match (element, runs.last_mut()) {
                (PathEl::MoveTo(at), _) => runs.push(vec![[at.x, at.y]]),
                (PathEl::LineTo(at), Some(run)) => run.push([at.x, at.y]),
                _ => {}
            },
        );
        runs
    }

    /// Whether a point lies inside it, and not in a hole.
    pub fn contains(&self, [x, y]: Point) -> bool {
        self.is_closed() && self.outlines().iter().any(|outline| outline.winding((x, y).into()) % 2 != 0)
    }

    /// Whether all of it encloses an area.
    pub fn is_closed(&self) -> bool {
        match self {
            Self::Line(_) | Self::Point { .. } => false,
            Self::Polyline(polyline) => polyline.closed,
            Self::Group { shapes } => shapes.iter().all(Self::is_closed),
            _ => true,
        }
    }

    /// The smallest upright box around it.
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Rectangle(rectangle) => Bounds::of(rectangle.corners()),
            Self::Polygon(polygon) => Bounds::of(polygon.points.iter().copied()),
            Self::Line(line) => Bounds::of(line.points),
            Self::Point { x, y } => Bounds::of([[*x, *y]]),
            Self::Ellipse(Ellipse { cx, cy, rx, ry }) => Bounds::of([[cx - rx, cy - ry], [cx + rx, cy + ry]]),
            Self::Polyline(Polyline { points, .. }) if points.len() == 1 => Bounds::of([points[0].point]),
            Self::Polyline(polyline) => {
                let tight = curve(polyline).bounding_box();
                Bounds::of([[tight.x0, tight.y0], [tight.x1, tight.y1]])
            }
            Self::Multipolygon(shape) => {
                let rings = shape.polygons.iter().flat_map(|part| &part.rings);
                Bounds::of(rings.flat_map(|ring| ring.points.iter().copied()))
            }
            Self::Group { shapes } => Bounds::of(
                shapes.iter().map(Self::bounds).flat_map(|b| [[b.min_x, b.min_y], [b.max_x, b.max_y]]),
            ),
        }
    }
}

impl Bounds {
    /// The smallest box around some points.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points = points.into_iter();
        let [x, y] = points.next().unwrap_or_default();
        points.fold(Self { min_x: x, min_y: y, max_x: x, max_y: y }, |bounds, [x, y]| Self {
            min_x: bounds.min_x.min(x),
            min_y: bounds.min_y.min(y),
            max_x: bounds.max_x.max(x),
            max_y: bounds.max_y.max(y),
        })
    }
}

fn through(points: &[Point], closed: bool) -> BezPath {
    curve(&Polyline { points: points.iter().copied().map(Vertex::corner).collect(), closed })
}

fn curve(Polyline { points, closed }: &Polyline) -> BezPath {
    let mut path = BezPath::new();
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return path };
    let at = |[x, y]: Point| (x, y);
    let is_curved = |from: &Vertex, to: &Vertex| from.out_handle.is_some() || to.in_handle.is_some();
    path.move_to(at(first.point));
    let closing = (*closed && is_curved(last, first)).then_some((last, first));
    for (from, to) in points.iter().zip(&points[1..]).chain(closing) {
        if is_curved(from, to) {
            let handles = (from.out_handle.unwrap_or(from.point), to.in_handle.unwrap_or(to.point));
            path.curve_to(at(handles.0), at(handles.1), at(to.point));
        } else {
            path.line_to(at(to.point));
        }
    }
    if *closed {
        path.close_path();
    }
    path
}

#[cfg(test)]
mod tests {
    use crate::*;

    #[test]
    fn a_curve_is_bounded_by_its_path_not_its_handles() {
        let from = Vertex { out_handle: Some([0.0, 40.0]), ..Vertex::corner([0.0, 0.0]) };
        let to = Vertex { in_handle: Some([10.0, 40.0]), ..Vertex::corner([10.0, 0.0]) };
        let arch = Shape::Polyline(Polyline { points: vec![from, to], closed: false });
        assert_eq!(arch.bounds(), Bounds { min_x: 0.0, min_y: 0.0, max_x: 10.0, max_y: 30.0 });
    }

    #[test]
    fn a_quarter_turn_swaps_a_rectangles_sides() {
        let turned = Rectangle { x: 0.0, y: 0.0, w: 20.0, h: 10.0, rot: std::f64::consts::FRAC_PI_2 };
        let bounds = Shape::Rectangle(turned).bounds();
        assert!((bounds.min_x - 5.0).abs() < 1e-9 && (bounds.max_y - 15.0).abs() < 1e-9);
    }
}
