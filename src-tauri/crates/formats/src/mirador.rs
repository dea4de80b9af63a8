//! The working copy that mirador-annotation-editor keeps in a record's `maeData`.
//!
//! The editor saves from that copy and not from `target`, so the two must always agree.

use crate::{json, svg};
use kurbo::Affine;
use postil_model::{
    Ellipse, Line, Point, Polygon, Polyline, Rectangle, Selector, Shape, Vertex, derived_id, purpose,
};
use serde_json::{Value, json};

/// The property that holds the editor's copy.
pub const DATA: &str = "maeData";
/// The purpose of the one note that the editor shows and saves.
pub const NOTE_PURPOSE: &str = purpose::DESCRIBING;
/// The editor's form for a note with tags.
const TEMPLATE: &str = "multiple_body";
/// Set on a drawing that Postil wrote. The editor drops it when it saves.
const WRITTEN_BY_POSTIL: &str = "postil";
/// In pixels. The editor's SVG is a rendering of its drawing, and differs from it by less.
const RENDERING_ERROR: f64 = 1.0;

/// Whether the editor can open the record.
pub fn is_editable(record: &Value) -> bool {
    record[DATA].is_object()
}

/// Gives the record the editor's copy, for a note with tags on `selector`.
pub fn make_editable(record: &mut Value, selector: Option<&Selector>) {
    if !record[DATA]["target"].is_object() {
        json::set(record, DATA, json!({"target": {"drawingState": "{}"}}));
        set_drawing(record, selector);
    }
    record[DATA]["templateType"] = json!(TEMPLATE);
    copy_bodies(record);
}

/// Copies the record's note and tags into the editor's form for them, if it uses that form.
pub(crate) fn copy_bodies(record: &mut Value) {
    if record[DATA]["templateType"] != TEMPLATE {
        return;
    }
    let bodies = json::many(record.get("body")).to_vec();
    let tags = bodies.iter().filter(|body| body["purpose"] == purpose::TAGGING);
    let tags: Value = tags.map(|tag| json!({"label": tag["value"], "value": tag["value"]})).collect();
    let note = bodies.iter().find(|body| body["purpose"] == NOTE_PURPOSE).cloned();
    record[DATA]["textBody"] = note.unwrap_or_else(empty_note);
    record[DATA]["tags"] = tags;
}

/// The editor fails on a record without a list of bodies, so a bare shape gets this one.
pub fn empty_note() -> Value {
    json!({"type": "TextualBody", "purpose": NOTE_PURPOSE, "value": ""})
}

fn drawing_state(record: &Value) -> Option<Value> {
    match &record[DATA]["target"]["drawingState"] {
        Value::String(text) => serde_json::from_str(text).ok(),
        state => Some(state.clone()).filter(Value::is_object),
    }
}

/// Makes the editor's drawing that of `selector`, in the colours that it had.
pub(crate) fn set_drawing(record: &mut Value, selector: Option<&Selector>) {
    let old = drawing_state(record).map(|state| state["shapes"][0].clone());
    let Some(copy) = record.pointer_mut("/maeData/target").filter(|copy| copy.is_object()) else { return };
    let shape = selector.and_then(Selector::shape);
    if copy.get("svg").is_some() {
        json::set(copy, "svg", json!(shape.map(|shape| svg::write(shape, selector.and_then(|s| s.space)))));
    }
    if let Some(old) = old {
        // Shapes without a type are some other editor's, which could not read ours.
        let is_known_layout = old.is_null() || old["type"].is_string();
        let parts = shape.filter(|_| is_known_layout).map(drawn_parts).unwrap_or_default();
        let shapes: Vec<Value> =
            parts.into_iter().enumerate().map(|(index, part)| styled(part, index, &old)).collect();
        let state = json!({"currentShape": null, "isDrawing": false, "shapes": shapes});
        let state = if copy["drawingState"].is_string() { json!(state.to_string()) } else { state };
        json::set(copy, "drawingState", state);
        json::set(copy, WRITTEN_BY_POSTIL, json!(is_known_layout.then_some(true)));
    }
    let range = selector.and_then(Selector::time);
    json::set(copy, "tstart", json!(range.map(|range| range.start)));
    json::set(copy, "tend", json!(range.and_then(|range| range.end)));
}

/// Upright rectangles and runs of straight lines. The editor has ellipses too, but saves them as an
/// empty path, on which Mirador then stops drawing.
fn drawn_parts(shape: &Shape) -> Vec<Value> {
    match *shape {
        Shape::Rectangle(Rectangle { x, y, w, h, rot: 0.0 }) => {
            vec![json!({"type": "rectangle", "x": x, "y": y, "width": w, "height": h})]
        }
        Shape::Point { x, y } => drawn_parts(&Shape::Ellipse(Ellipse {
            cx: x,
            cy: y,
            rx: svg::POINT_RADIUS,
            ry: svg::POINT_RADIUS,
        })),
        Shape::Group { ref shapes } => shapes.iter().flat_map(drawn_parts).collect(),
        _ => {
            let run = |mut points: Vec<Point>| {
                // The editor never closes a run by itself.
                points.extend(
                    points.first().copied().filter(|first| shape.is_closed() && points.last() != Some(first)),
                );
                json!({"type": "polygon", "x": 0, "y": 0, "points": points.as_flattened()})
            };
            shape.flattened().into_iter().map(run).collect()
        }
    }
}

fn styled(mut part: Value, index: usize, old: &Value) -> Value {
    part["id"] = json!(derived_id(&[&part.to_string(), &index.to_string()]).replace("urn:uuid:", ""));
    // The editor reads colours only in this notation.
    let style = [
        ("fill", json!("rgba(100,100,100, 0)")),
        ("stroke", json!("rgba(255,176,0, 1)")),
        ("strokeWidth", json!(3)),
    ];
    for (key, usual) in style {
        part[key] = old.get(key).cloned().unwrap_or(usual);
    }
    (part["scaleX"], part["scaleY"], part["rotation"]) = (json!(1), json!(1), json!(0));
    part
}

/// The editor's drawing as a shape. `None` if it is empty or has a part of another kind.
pub fn drawing(record: &Value) -> Option<Shape> {
    let state = drawing_state(record)?;
    let mut shapes: Vec<Shape> = state["shapes"].as_array()?.iter().map(read_part).collect::<Option<_>>()?;
    let shape = if shapes.len() == 1 { shapes.remove(0) } else { Shape::Group { shapes } };
    Some(shape).filter(Shape::is_drawable)
}

/// What the editor last saved, more exactly than `selector`, which was read from its rendering.
/// Where the two disagree, another program has changed the target since, and the target stands.
pub fn exact_selector(record: &Value, selector: Option<Selector>) -> Option<Selector> {
    if !is_editable(record) || record[DATA]["target"].get(WRITTEN_BY_POSTIL).is_some() {
        return selector;
    }
    let selector = selector?;
    if matches!(selector.part, postil_model::Part::Unknown(_)) {
        // It renders an ellipse, and a note on the whole page, as SVG with nothing in it.
        let is_blank = drawing_state(record).is_some_and(|state| state["shapes"] == json!([]));
        return drawing(record).map(Selector::from).or((!is_blank).then_some(selector));
    }
    let is_rendering_of = |drawn: &Shape| {
        let corners = |shape: &Shape| shape.bounds().rectangle().corners();
        selector.shape().is_some_and(|rendered| {
            let (a, b) = (corners(rendered), corners(drawn));
            a.as_flattened().iter().zip(b.as_flattened()).all(|(a, b)| (a - b).abs() <= RENDERING_ERROR)
        })
    };
    Some(match drawing(record).filter(is_rendering_of) {
        Some(drawn) => Selector { during: selector.during, ..drawn.into() },
        None => selector,
    })
}

fn read_part(part: &Value) -> Option<Shape> {
    let number = |key: &str, usual: f64| json::number(part, key).unwrap_or(usual);
    let (x, y, turn) = (number("x", 0.0), number("y", 0.0), number("rotation", 0.0));
    let (scale_x, scale_y) = (number("scaleX", 1.0), number("scaleY", 1.0));
    let (w, h) = (number("width", 0.0) * scale_x, number("height", 0.0) * scale_y);
    let ellipse = |rx: f64, ry: f64| Shape::Ellipse(Ellipse { cx: x, cy: y, rx: rx.abs(), ry: ry.abs() });
    match part["type"].as_str()? {
        "rectangle" if turn == 0.0 => {
            Some(Shape::Rectangle(Rectangle::upright(x.min(x + w), y.min(y + h), w.abs(), h.abs())))
        }
        "ellipse" if turn == 0.0 => Some(ellipse(w, h)),
        "circle" if turn == 0.0 => json::number(part, "radius").map(|r| ellipse(r * scale_x, r * scale_y)),
        "polygon" => {
            let placed = Affine::translate((x, y))
                * Affine::rotate(turn.to_radians())
                * Affine::scale_non_uniform(scale_x, scale_y);
            let point = |pair: &[Value]| {
                let at = placed * kurbo::Point::new(pair[0].as_f64()?, pair[1].as_f64()?);
                Some([at.x, at.y])
            };
            part["points"].as_array()?.chunks_exact(2).map(point).collect::<Option<_>>().map(joined)
        }
        _ => None,
    }
}

fn joined(mut points: Vec<Point>) -> Shape {
    match points[..] {
        [from, to] => Shape::Line(Line { points: [from, to] }),
        [first, _, _, .., last] if first == last => {
            points.pop();
            Shape::Polygon(Polygon { points })
        }
        _ => Shape::Polyline(Polyline {
            points: points.into_iter().map(Vertex::corner).collect(),
            closed: false,
        }),
    }
}
