//! The VGG Image Annotator, versions 1 and 2: its projects, and its exports as JSON and CSV.

use super::{Collection, NamedPicture, annotation, keep, open_line, polygon, unreadable_shape};
use crate::{json, table::Table};
use postil_model::{Annotation, Ellipse, FieldType, FieldValue, Point, Rectangle, Result, Shape, message};
use serde_json::Value;
use std::{collections::HashMap, f64::consts::TAU};

const CORNERS_OF_A_TURNED_ELLIPSE: u32 = 72;

fn shape(given: &Value) -> Option<Shape> {
    let number = |name: &str| json::number(given, name);
    let points = || {
        let (across, down) = (given["all_points_x"].as_array()?, given["all_points_y"].as_array()?);
        let point = |(x, y): (&Value, &Value)| Some([x.as_f64()?, y.as_f64()?]);
        across
            .iter()
            .zip(down)
            .map(point)
            .collect::<Option<Vec<Point>>>()
            .filter(|_| across.len() == down.len())
    };
    Some(match given["name"].as_str()? {
        "rect" => Shape::Rectangle(Rectangle::upright(
            number("x")?,
            number("y")?,
            number("width")?,
            number("height")?,
        )),
        "point" => Shape::Point { x: number("cx")?, y: number("cy")? },
        "circle" => Shape::Ellipse(Ellipse {
            cx: number("cx")?,
            cy: number("cy")?,
            rx: number("r")?,
            ry: number("r")?,
        }),
        "ellipse" => {
            let (cx, cy, rx, ry) = (number("cx")?, number("cy")?, number("rx")?, number("ry")?);
            let (sin, cos) = number("theta").unwrap_or(0.0).sin_cos();
            let corner = |step: u32| {
                let (down, across) =
                    (f64::from(step) * TAU / f64::from(CORNERS_OF_A_TURNED_ELLIPSE)).sin_cos();
                let (x, y) = (across * rx, down * ry);
                [cx + x * cos - y * sin, cy + x * sin + y * cos].map(|value| (value * 100.0).round() / 100.0)
            };
            // VIA rounds its angles to three places, and an ellipse of Postil's is upright.
            match (sin.abs() < 1e-3, cos.abs() < 1e-3) {
                (true, _) => Shape::Ellipse(Ellipse { cx, cy, rx, ry }),
                (_, true) => Shape::Ellipse(Ellipse { cx, cy, rx: ry, ry: rx }),
                _ => polygon((0..CORNERS_OF_A_TURNED_ELLIPSE).map(corner).collect()),
            }
        }
        "polygon" => {
            // Version 1 repeats the first corner.
            let mut points = points()?;
            if points.len() > 3 && points.first() == points.last() {
                points.pop();
            }
            polygon(points)
        }
        "polyline" => open_line(points()?),
        _ => return None,
    })
}

/// Check boxes are an object of the ticked choices.
fn fields(attributes: &Value) -> impl Iterator<Item = FieldValue> {
    attributes.as_object().into_iter().flatten().filter_map(|(name, value)| match value {
        Value::Object(boxes) if boxes.values().all(Value::is_boolean) => {
            let ticked: Vec<&str> =
                boxes.iter().filter(|(_, is)| **is == true).map(|(name, _)| name.as_str()).collect();
            (!ticked.is_empty()).then(|| FieldValue::new(name, FieldType::Text, &ticked.join("; ")))
        }
        other => FieldValue::of_json(name, other),
    })
}

fn region(given: &Value, attributes: &Value) -> Result<Annotation> {
    annotation(Some(shape(given).ok_or_else(unreadable_shape)?), Vec::new(), fields(attributes))
}

fn picture(path: &str, bytes: Option<f64>, attributes: &Value) -> NamedPicture {
    NamedPicture {
        path: path.to_owned(),
        bytes: bytes.filter(|bytes| *bytes > 0.0).map(|bytes| bytes as i64),
        description: fields(attributes).map(|field| (field.name, field.value)).collect(),
        ..NamedPicture::default()
    }
}

pub fn read(document: &Value) -> Option<Collection> {
    let entries = document.get("_via_img_metadata").unwrap_or(document).as_object()?;
    let (mut pictures, mut skipped) = (Vec::new(), Vec::new());
    let folder =
        document.pointer("/_via_settings/core/default_filepath").and_then(Value::as_str).unwrap_or_default();
    for entry in entries.values() {
        let path = format!("{folder}{}", entry["filename"].as_str()?);
        let mut picture = picture(&path, json::number(entry, "size"), &entry["file_attributes"]);
        let regions: Vec<&Value> = match entry.get("regions")? {
            Value::Object(numbered) => numbered.values().collect(),
            listed => listed.as_array()?.iter().collect(),
        };
        for (number, one) in (1..).zip(regions) {
            keep(
                region(&one["shape_attributes"], &one["region_attributes"]),
                number,
                &mut picture,
                &mut skipped,
            );
        }
        pictures.push(picture);
    }
    Some(Collection::of_pictures(pictures, skipped))
}

fn table_in(text: &str) -> Option<Table> {
    Table::find(text, |names| {
        ["filename", "regionshapeattributes"].iter().all(|name| names.iter().any(|own| own == name))
    })
}

pub fn is_table(start: &str) -> bool {
    !start.starts_with(['{', '['])
        && start.to_lowercase().contains("region_shape_attributes")
        && table_in(start).is_some()
}

pub fn read_table(text: &str) -> Collection {
    let (mut pictures, mut skipped, mut places) = (Vec::new(), Vec::new(), HashMap::new());
    let Some(table) = table_in(text) else { return Collection::default() };
    for (line, cells) in &table.rows {
        let cell = |name: &str| {
            table.column(&[name]).and_then(|index| cells.get(index)).map_or("", |cell| cell.trim())
        };
        let parsed = ["fileattributes", "regionshapeattributes", "regionattributes"].map(|name| {
            serde_json::from_str::<Value>(Some(cell(name)).filter(|json| !json.is_empty()).unwrap_or("{}"))
        });
        let ([Ok(of_file), Ok(given), Ok(attributes)], false) = (parsed, cell("filename").is_empty()) else {
            skipped.push(message!(
                "via.badRow",
                "Line {line} names no picture, or has a cell that is not valid JSON.",
                line
            ));
            continue;
        };
        let place = *places.entry((cell("filename"), cell("filesize"))).or_insert_with(|| {
            pictures.push(picture(cell("filename"), cell("filesize").parse().ok(), &of_file));
            pictures.len() - 1
        });
        // A picture without regions has a row too.
        if given.as_object().is_none_or(|members| !members.is_empty()) {
            let number = pictures[place].annotations.len() + 1;
            keep(region(&given, &attributes), number, &mut pictures[place], &mut skipped);
        }
    }
    Collection::of_pictures(pictures, skipped)
}
