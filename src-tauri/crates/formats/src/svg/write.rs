//! Writes a shape as SVG paths.

use super::{EXACT_ATTRIBUTE, read};
use kurbo::PathEl;
use postil_model::{Ellipse, Shape, Space};
use std::fmt::Write;

/// The size of the ring that shows a point in other viewers.
pub(crate) const POINT_RADIUS: f64 = 3.0;

/// One namespaced `<svg>` of `<path>` elements, which is all that Mirador draws. Where the paths
/// would read back as another shape, the exact one rides along in an attribute, and counts for as
/// long as nobody changes the paths.
pub fn write(shape: &Shape, space: Option<Space>) -> String {
    let frame = match space {
        Some(Space { width, height, pixels: true }) => {
            format!(r#" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#)
        }
        Some(Space { width, height, .. }) => {
            format!(r#" viewBox="0 0 {width} {height}" preserveAspectRatio="none""#)
        }
        None => String::new(),
    };
    let rule = if matches!(shape, Shape::Multipolygon(_) | Shape::Group { .. }) {
        r#" fill-rule="evenodd""#
    } else {
        ""
    };
    let paths: String = path_data(shape).iter().map(|data| format!(r#"<path d="{data}"{rule}/>"#)).collect();
    let document =
        |exact: &str| format!(r#"<svg xmlns="http://www.w3.org/2000/svg"{frame}{exact}>{paths}</svg>"#);
    let plain = document("");
    let reads_back = matches!(shape, Shape::Polygon(_) | Shape::Line(_))
        || read(&plain).is_ok_and(|selector| selector.shape() == Some(shape));
    if reads_back { plain } else { document(&format!(" {EXACT_ATTRIBUTE}='{}'", serde_json::json!(shape))) }
}

/// The `d` of each path. Annotorious wants spaces around commands and a capital `Z`.
pub fn path_data(shape: &Shape) -> Vec<String> {
    match *shape {
        Shape::Ellipse(Ellipse { cx, cy, rx, ry }) => vec![arcs(cx, cy, rx, ry)],
        Shape::Point { x, y } => vec![arcs(x, y, POINT_RADIUS, POINT_RADIUS)],
        Shape::Group { ref shapes } => shapes.iter().flat_map(path_data).collect(),
        _ => shape.outlines().iter().map(|outline| commands(outline.elements())).collect(),
    }
}

fn arcs(cx: f64, cy: f64, rx: f64, ry: f64) -> String {
    let (left, right) = (cx - rx, cx + rx);
    format!("M {right},{cy} A {rx},{ry} 0 1,1 {left},{cy} A {rx},{ry} 0 1,1 {right},{cy} Z")
}

fn commands(elements: &[PathEl]) -> String {
    let mut data = String::new();
    for element in elements {
        let (command, points) = match *element {
            PathEl::MoveTo(to) => ('M', vec![to]),
            PathEl::LineTo(to) => ('L', vec![to]),
            PathEl::QuadTo(handle, to) => ('Q', vec![handle, to]),
            PathEl::CurveTo(first, second, to) => ('C', vec![first, second, to]),
            PathEl::ClosePath => ('Z', vec![]),
        };
        data.push(command);
        for point in points {
            // Writing to a String cannot fail.
            let _ = write!(data, " {},{}", point.x, point.y);
        }
        data.push(' ');
    }
    data.pop();
    data
}
