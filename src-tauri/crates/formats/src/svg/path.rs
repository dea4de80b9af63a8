//! Finds the simplest shape that a path draws.

use kurbo::{Affine, BezPath, PathEl, QuadBez, Shape as _};
use postil_model::{
    Line, MAX_COORDINATE, MultiPolygon, Point, Polygon, Polyline, RingedPolygon, Shape, Vertex, VertexKind,
};
use svgtypes::{PathParser, PathSegment, SimplePathSegment, SimplifyingPathParser};

/// Telling holes from islands compares every ring with every other.
const MAX_SORTED_RINGS: usize = 500;

/// The parser cuts an arc into more curves the larger it is, without end for an impossible one.
fn is_within_reach(segment: &PathSegment) -> bool {
    let numbers = match *segment {
        PathSegment::EllipticalArc { rx, ry, x, y, .. } => [rx.abs().max(ry.abs()), x, y],
        PathSegment::MoveTo { x, y, .. }
        | PathSegment::LineTo { x, y, .. }
        | PathSegment::CurveTo { x, y, .. }
        | PathSegment::SmoothCurveTo { x, y, .. }
        | PathSegment::Quadratic { x, y, .. }
        | PathSegment::SmoothQuadratic { x, y, .. } => [0.0, x, y],
        PathSegment::HorizontalLineTo { x: along, .. } | PathSegment::VerticalLineTo { y: along, .. } => {
            [0.0, 0.0, along]
        }
        PathSegment::ClosePath { .. } => [0.0; 3],
    };
    numbers.iter().all(|number| number.abs() <= MAX_COORDINATE)
}

/// As the SVG specification asks, a path is drawn up to its first error. It is cut off after `most`
/// segments, and is `None` if it has an impossible coordinate.
pub fn parse(data: &str, most: usize) -> Option<BezPath> {
    if !PathParser::from(data).map_while(Result::ok).all(|segment| is_within_reach(&segment)) {
        return None;
    }
    let segments = SimplifyingPathParser::from(data).map_while(Result::ok).take(most);
    let elements = segments.map(|segment| match segment {
        SimplePathSegment::MoveTo { x, y } => PathEl::MoveTo((x, y).into()),
        SimplePathSegment::LineTo { x, y } => PathEl::LineTo((x, y).into()),
        SimplePathSegment::Quadratic { x1, y1, x, y } => PathEl::QuadTo((x1, y1).into(), (x, y).into()),
        SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => {
            PathEl::CurveTo((x1, y1).into(), (x2, y2).into(), (x, y).into())
        }
        SimplePathSegment::ClosePath => PathEl::ClosePath,
    });
    Some(elements.collect())
}

pub fn shapes(path: &BezPath, transform: Affine) -> Vec<Shape> {
    let mut runs = runs(path, transform);
    runs.retain(|run| run.points.len() > 1 || run.closed);
    if runs.len() > 1 && runs.iter().all(|run| run.closed) {
        return vec![Shape::Multipolygon(sort_rings(runs.into_iter().map(flatten).collect()))];
    }
    runs.into_iter().map(simplest).collect()
}

fn runs(path: &BezPath, transform: Affine) -> Vec<Polyline> {
    let at = |point: kurbo::Point| -> Point { [point.x, point.y] };
    let mut runs: Vec<Polyline> = Vec::new();
    for element in path.iter().map(|element| transform * element) {
        if let PathEl::MoveTo(start) = element {
            runs.push(Polyline { points: vec![Vertex::corner(at(start))], closed: false });
        }
        let Some(run) = runs.last_mut() else { continue };
        let Some(from) = run.points.last().map(|vertex| vertex.point) else { continue };
        match element {
            PathEl::MoveTo(_) => {}
            PathEl::LineTo(to) => run.points.push(Vertex::corner(at(to))),
            PathEl::QuadTo(handle, to) => {
                let cubic = QuadBez::new((from[0], from[1]).into(), handle, to).raise();
                curve_to(run, at(cubic.p1), at(cubic.p2), at(to));
            }
            PathEl::CurveTo(first, second, to) => curve_to(run, at(first), at(second), at(to)),
            PathEl::ClosePath => run.closed = true,
        }
    }
    runs.iter_mut().for_each(join_ends);
    runs
}

fn curve_to(run: &mut Polyline, first: Point, second: Point, to: Point) {
    if let Some(from) = run.points.last_mut().filter(|from| from.point != first) {
        (from.kind, from.out_handle) = (VertexKind::Curve, Some(first));
    }
    let curved = Vertex { kind: VertexKind::Curve, in_handle: Some(second), ..Vertex::corner(to) };
    run.points.push(if second == to { Vertex::corner(to) } else { curved });
}

/// A run that returns to its start is closed, with or without `Z`.
fn join_ends(run: &mut Polyline) {
    let [first, .., before_last, last] = &mut run.points[..] else { return };
    let meets = (first.point[0] - last.point[0]).hypot(first.point[1] - last.point[1]) < 1e-6;
    let arrives_curved = last.in_handle.is_some() || before_last.out_handle.is_some();
    if meets && (arrives_curved || !run.closed) {
        if last.in_handle.is_some() {
            (first.kind, first.in_handle) = (VertexKind::Curve, last.in_handle);
        }
        run.points.pop();
        run.closed = true;
    }
}

fn is_straight(run: &Polyline) -> bool {
    run.points.iter().all(|vertex| vertex.in_handle.is_none() && vertex.out_handle.is_none())
}

fn simplest(run: Polyline) -> Shape {
    match (is_straight(&run), run.closed, &run.points[..]) {
        (true, true, _) => Shape::Polygon(flatten(run)),
        (true, false, [from, to]) => Shape::Line(Line { points: [from.point, to.point] }),
        _ => Shape::Polyline(run),
    }
}

fn flatten(run: Polyline) -> Polygon {
    if is_straight(&run) {
        return Polygon { points: run.points.iter().map(|vertex| vertex.point).collect() };
    }
    let shape = Shape::Polyline(run);
    Polygon { points: if shape.is_drawable() { shape.flattened().concat() } else { Vec::new() } }
}

/// By the even-odd rule, a ring inside an odd number of others is a hole in the innermost of them.
fn sort_rings(rings: Vec<Polygon>) -> MultiPolygon {
    if rings.len() > MAX_SORTED_RINGS || rings.iter().any(|ring| ring.points.is_empty()) {
        return MultiPolygon { polygons: vec![RingedPolygon { rings }] };
    }
    let paths: Vec<BezPath> = rings.iter().flat_map(|ring| Shape::Polygon(ring.clone()).outlines()).collect();
    let areas: Vec<f64> = paths.iter().map(|path| path.area().abs()).collect();
    let around = |inner: usize| -> Vec<usize> {
        let [x, y] = rings[inner].points[0];
        (0..rings.len())
            .filter(|&outer| areas[outer] > areas[inner] && paths[outer].contains((x, y).into()))
            .collect()
    };
    let around: Vec<Vec<usize>> = (0..rings.len()).map(around).collect();
    let owner = |ring: usize| {
        let outlines = around[ring].iter().copied().filter(|outer| around[*outer].len().is_multiple_of(2));
        outlines.min_by(|a, b| areas[*a].total_cmp(&areas[*b])).filter(|_| around[ring].len() % 2 == 1)
    };
    let owners: Vec<Option<usize>> = (0..rings.len()).map(owner).collect();
    let polygon = |outline: usize| {
        let holes = (0..rings.len()).filter(|ring| owners[*ring] == Some(outline));
        RingedPolygon {
            rings: std::iter::once(outline).chain(holes).map(|ring| rings[ring].clone()).collect(),
        }
    };
    MultiPolygon { polygons: (0..rings.len()).filter(|ring| owners[*ring].is_none()).map(polygon).collect() }
}
