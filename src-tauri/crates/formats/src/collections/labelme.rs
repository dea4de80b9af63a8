//! LabelMe's JSON, which has the shapes of one picture, and may hold the picture too.

use super::{Collection, NamedPicture, annotation, keep, open_line, polygon, text_body, unreadable_shape};
use crate::{
    json,
    mask::{MAX_PIXELS, Mask},
};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_model::{Annotation, Bounds, Ellipse, FieldValue, Line, Point, Result, Shape, purpose};
use serde_json::Value;

/// A mask is a PNG of its box.
fn masked(base64: &str) -> Option<Shape> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(STANDARD.decode(base64).ok()?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size().filter(|size| *size as u64 <= MAX_PIXELS)?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    let is_set =
        |x: u32, y: u32| pixels[y as usize * frame.line_size + x as usize * frame.color_type.samples()] > 0;
    Mask::of_pixels(frame.width, frame.height, is_set).shape()
}

fn shape(record: &Value) -> Option<Shape> {
    let point = |point: &Value| Some([point[0].as_f64()?, point[1].as_f64()?]);
    let points: Vec<Point> = record["points"].as_array()?.iter().map(point).collect::<Option<_>>()?;
    Some(match (record["shape_type"].as_str().unwrap_or("polygon"), &points[..]) {
        ("rectangle", [_, _] | [_, _, _, _]) => Shape::Rectangle(Bounds::of(points).rectangle()),
        ("circle", &[[cx, cy], [x, y]]) => {
            let radius = (x - cx).hypot(y - cy);
            Shape::Ellipse(Ellipse { cx, cy, rx: radius, ry: radius })
        }
        ("line", &[from, to]) => Shape::Line(Line { points: [from, to] }),
        ("point", &[[x, y]]) => Shape::Point { x, y },
        ("points", [_, ..]) => {
            Shape::Group { shapes: points.iter().map(|&[x, y]| Shape::Point { x, y }).collect() }
        }
        ("linestrip", [_, _, ..]) => open_line(points),
        ("polygon" | "rotation" | "oriented_rectangle", [_, _, _, ..]) => polygon(points),
        ("mask", [corner, _]) => masked(record["mask"].as_str()?)?.translated(corner.map(f64::trunc)),
        _ => return None,
    })
}

fn region(record: &Value) -> Result<Annotation> {
    let bodies = [(purpose::COMMENTING, "description"), (purpose::TAGGING, "label")];
    let bodies = bodies.into_iter().filter_map(|(purpose, key)| {
        Some(text_body(purpose, json::text(record, &[key]).filter(|text| !text.trim().is_empty())?))
    });
    let others = json::rest(
        record,
        &["label", "points", "shape_type", "description", "flags", "mask", "line_color", "fill_color"],
    );
    let flags = json::rest(&record["flags"], &[]);
    let fields = others.iter().chain(&flags).filter_map(|(name, value)| FieldValue::of_json(name, value));
    annotation(Some(shape(record).ok_or_else(unreadable_shape)?), bodies.collect(), fields)
}

pub fn read(document: &Value) -> Option<Collection> {
    let (path, shapes) = (document["imagePath"].as_str()?, document["shapes"].as_array()?);
    let flags = json::rest(&document["flags"], &[]);
    let mut picture = NamedPicture {
        path: path.to_owned(),
        size: json::number(document, "imageWidth").zip(json::number(document, "imageHeight")),
        content: document["imageData"].as_str().and_then(|data| STANDARD.decode(data).ok()),
        description: flags
            .iter()
            .filter_map(|(name, is)| Some((name.clone(), FieldValue::of_json(name, is)?.value)))
            .collect(),
        ..NamedPicture::default()
    };
    let mut skipped = Vec::new();
    (1..).zip(shapes).for_each(|(number, record)| keep(region(record), number, &mut picture, &mut skipped));
    Some(Collection::of_pictures(vec![picture], skipped))
}
