//! COCO's object instances: boxes, polygons, and masks in either run-length code.

use super::{Collection, NamedPicture, annotation, keep, text_body, unreadable_shape};
use crate::{
    json,
    mask::{Mask, counts_of_text},
};
use postil_model::{
    Annotation, FieldValue, Polygon, Rectangle, Result, RingedPolygon, Shape, failure, message, purpose,
};
use serde::Deserialize;
use serde_json::{Value, value::RawValue};
use std::collections::HashMap;

/// What describes a region's place, and is no field.
const GEOMETRY: [&str; 11] = [
    "id",
    "image_id",
    "category_id",
    "segmentation",
    "bbox",
    "area",
    "iscrowd",
    "caption",
    "attributes",
    "keypoints",
    "num_keypoints",
];

/// Annotations are parsed one at a time, since a data set may have a million.
#[derive(Deserialize)]
struct Document<'a> {
    images: Vec<Value>,
    #[serde(borrow)]
    annotations: Vec<&'a RawValue>,
    #[serde(default)]
    categories: Value,
}

fn numbers(value: &Value) -> Option<Vec<f64>> {
    value.as_array()?.iter().map(Value::as_f64).collect()
}

fn masked(code: &Value) -> Result<Option<Shape>> {
    let counts = match &code["counts"] {
        Value::String(text) => counts_of_text(text),
        listed => listed.as_array().and_then(|all| all.iter().map(Value::as_u64).collect()),
    };
    let mask = counts
        .and_then(|counts| Mask::of_counts(&counts, code["size"][1].as_u64()?, code["size"][0].as_u64()?));
    let mask = mask.ok_or_else(|| {
        failure!(
            Invalid,
            "coco.badMask",
            "Its mask does not add up to its picture, or has more than 400 megapixels."
        )
    })?;
    Ok(mask.shape())
}

fn outlined(parts: &[Value]) -> Result<Option<Shape>> {
    let part = |part: &Value| {
        let flat = numbers(part).filter(|flat| flat.len() % 2 == 0).ok_or_else(unreadable_shape)?;
        Ok(RingedPolygon { rings: vec![Polygon { points: flat.as_chunks().0.to_vec() }] })
    };
    let mut parts: Vec<RingedPolygon> = parts.iter().map(part).collect::<Result<_>>()?;
    parts.retain(|part| part.rings[0].points.len() > 2);
    Ok(Shape::of_polygons(parts))
}

fn region(record: &Value, categories: &HashMap<String, &str>) -> Result<Annotation> {
    let exact = match &record["segmentation"] {
        // Some tools write one polygon without the list around it.
        flat @ Value::Array(parts) if parts.first().is_some_and(Value::is_number) => {
            outlined(std::slice::from_ref(flat))?
        }
        Value::Array(parts) => outlined(parts)?,
        code @ Value::Object(_) => masked(code)?,
        _ => None,
    };
    let boxed = || match numbers(&record["bbox"])?[..] {
        [x, y, w, h] => Some(Shape::Rectangle(Rectangle::upright(x, y, w, h))),
        _ => None,
    };
    let (shape, caption) = (exact.or_else(boxed), json::text(record, &["caption"]));
    if shape.is_none() && caption.is_none() {
        return Err(unreadable_shape());
    }
    let category = json::scalar(&record["category_id"]);
    let category = category.as_deref().map(|id| categories.get(id).copied().unwrap_or(id));
    let bodies = [(purpose::COMMENTING, caption), (purpose::TAGGING, category)];
    let bodies = bodies.into_iter().filter_map(|(purpose, text)| Some(text_body(purpose, text?))).collect();
    let is_crowd = record["iscrowd"] == 1 || record["iscrowd"] == true;
    let (others, attributes) = (json::rest(record, &GEOMETRY), json::rest(&record["attributes"], &[]));
    let fields =
        others.iter().chain(&attributes).filter_map(|(name, value)| FieldValue::of_json(name, value));
    annotation(
        shape,
        bodies,
        fields.chain(is_crowd.then(|| FieldValue::of_json("iscrowd", &true.into())).flatten()),
    )
}

pub fn read(text: &str) -> Result<Option<Collection>> {
    let Ok(Document { images, annotations, categories }) = serde_json::from_str(text) else {
        return Ok(None);
    };
    let categories = json::many(Some(&categories)).iter();
    let categories =
        categories.filter_map(|one| Some((json::scalar(&one["id"])?, one["name"].as_str()?))).collect();
    let picture = |image: &Value| NamedPicture {
        path: json::owned(image, &["file_name", "coco_url", "path"])
            .or(json::scalar(&image["id"]))
            .unwrap_or_default(),
        size: json::number(image, "width").zip(json::number(image, "height")),
        ..NamedPicture::default()
    };
    let places: HashMap<_, _> =
        images.iter().enumerate().map(|(place, image)| (json::scalar(&image["id"]), place)).collect();
    let (mut pictures, mut skipped, mut with_keypoints) =
        (Vec::from_iter(images.iter().map(picture)), Vec::new(), 0);
    for (number, raw) in (1..).zip(annotations) {
        let record: Value = serde_json::from_str(raw.get()).unwrap_or_default();
        with_keypoints += usize::from(!json::many(record.get("keypoints")).is_empty());
        match places.get(&json::scalar(&record["image_id"])) {
            Some(place) => keep(region(&record, &categories), number, &mut pictures[*place], &mut skipped),
            None => skipped.push(message!(
                "coco.noSuchImage",
                "Region {number} is on a picture that the file does not list.",
                number
            )),
        }
    }
    let mut collection = Collection::of_pictures(pictures, skipped);
    collection.remarks.extend((with_keypoints > 0).then(|| {
        message!(
            "coco.keypoints",
            "Some regions have keypoints ({count}), which are left out.",
            count = with_keypoints
        )
    }));
    Ok(Some(collection))
}
