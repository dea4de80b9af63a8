//! Writes COCO's object instances, for training models. [`crate::collections`] reads them.

use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, Use,
    mask::{MAX_PIXELS, Mask},
    page_facts::PageReader,
};
use postil_model::{Annotation, Inside, Result, Shape, phrase};
use serde_json::{Map, Value, json};
use std::{
    collections::HashMap,
    io::{self, Write},
};

/// The category of a region that has no tag.
const UNTAGGED: &str = "region";

pub struct Coco;

/// COCO's polygons cannot have holes, so a shape with any is a mask.
fn segmentation(shape: &Shape, size: Option<(f64, f64)>, is_crowd: bool, losses: &mut Losses) -> Value {
    let mut rings = shape.flattened();
    let has_holes =
        matches!(shape, Shape::Multipolygon(all) if all.polygons.iter().any(|part| part.rings.len() > 1));
    let sides = size.map(|(width, height)| (width.round() as u64, height.round() as u64));
    match sides.filter(|(width, height)| width.saturating_mul(*height) <= MAX_PIXELS) {
        Some((width, height)) if has_holes || is_crowd => {
            return json!({"size": [height, width], "counts": Mask::of_rings(&rings, width, height).counts(width, height)});
        }
        None if has_holes => {
            losses.add(phrase!(
                "coco.holesFilled",
                "its picture is too large for a mask, or of no known size, so its holes are filled"
            ));
            if let Shape::Multipolygon(all) = shape {
                rings =
                    all.polygons.iter().filter_map(|part| Some(part.rings.first()?.points.clone())).collect();
            }
        }
        _ => {}
    }
    rings.iter().map(|ring| json!(ring.as_flattened())).collect()
}

/// The paths without the folders that they all begin with.
fn relative(paths: &[&str]) -> Vec<String> {
    let first = paths.first().copied().unwrap_or_default();
    let mut folders = first.rmatch_indices('/').map(|(at, _)| &first[..=at]);
    let shared = folders.find(|folder| paths.iter().all(|path| path.starts_with(folder))).unwrap_or_default();
    paths.iter().map(|path| path[shared.len()..].to_owned()).collect()
}

impl Format for Coco {
    fn describe(&self) -> Description {
        Description {
            name: "coco",
            extensions: &["json"],
            is_read: true,
            is_assembled: true,
            needs_pages: true,
            needs_files: true,
            used_for: Use::Training,
            ..Description::default()
        }
    }

    fn takes(&self, annotation: &Annotation) -> bool {
        annotation.parent().is_none() && !annotation.is_georeference()
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let selector = annotation
            .target
            .selector
            .as_ref()
            .filter(|own| own.space.is_none_or(|space| space.pixels) && own.during.is_none());
        let Some((shape, inside)) = selector.and_then(|own| Some((own.shape()?, Inside::of(own.shape()?)?)))
        else {
            losses.add(phrase!("coco.noArea", "it encloses no area of a picture, so COCO leaves it out"));
            return Ok(Vec::new());
        };
        if annotation.tags().count() > 1 || !annotation.additional_targets.is_empty() {
            losses.add(phrase!(
                "coco.firstTag",
                "a region has one category and one picture, so only its first tag and target are written"
            ));
        }
        let mut attributes: Map<String, Value> =
            annotation.fields().map(|field| (field.name.clone(), field.to_json())).collect();
        let is_crowd = attributes.shift_remove("iscrowd").is_some_and(|is| is == true);
        let (size, area) = (
            canvas.size.or(selector.and_then(|own| own.space).map(|space| (space.width, space.height))),
            shape.bounds().rectangle(),
        );
        let mut region = json!({
            "segmentation": segmentation(shape, size, is_crowd, losses),
            "area": (inside.area() * 100.0).round() / 100.0,
            "bbox": [area.x, area.y, area.w, area.h],
            "iscrowd": u8::from(is_crowd),
        });
        crate::json::set(&mut region, "caption", json!(annotation.first_comment().map(crate::markup::words)));
        crate::json::set(&mut region, "attributes", json!(Some(attributes).filter(|all| !all.is_empty())));
        let (width, height) =
            size.map(|(width, height)| (width.round() as u64, height.round() as u64)).unzip();
        let image = json!({"file_name": annotation.target.source, "width": width, "height": height});
        Ok(vec![json!([image, annotation.tags().next().unwrap_or(UNTAGGED), region]).to_string()])
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let (mut images, mut places, mut categories) =
            (Vec::<Value>::new(), HashMap::new(), Vec::<Value>::new());
        let (mut pages, mut count) = (PageReader::default(), 0);
        output.write_all(br#"{"info":{},"licenses":[],"annotations":["#)?;
        items.each(|item| {
            let (page, item) = pages.split(item);
            let [mut image, category, mut region]: [Value; 3] = serde_json::from_str(item)?;
            let place = *places.entry(image["file_name"].to_string()).or_insert_with(|| {
                page.file.iter().for_each(|file| image["file_name"] = json!(file));
                image["id"] = json!(images.len() + 1);
                images.push(image);
                images.len()
            });
            if !categories.contains(&category) {
                categories.push(category.clone());
            }
            count += 1;
            (region["id"], region["image_id"]) = (json!(count), json!(place));
            region["category_id"] =
                json!(categories.iter().position(|own| *own == category).map(|at| at + 1));
            write!(output, "{}\n{region}", if count > 1 { "," } else { "" })
        })?;
        let names = relative(&Vec::from_iter(
            images.iter().map(|image| image["file_name"].as_str().unwrap_or_default()),
        ));
        images.iter_mut().zip(names).for_each(|(image, name)| image["file_name"] = name.into());
        let categories: Value = (1..)
            .zip(categories)
            .map(|(id, name)| json!({"id": id, "name": name, "supercategory": ""}))
            .collect();
        writeln!(output, "\n],\"images\":{},\n\"categories\":{categories}}}", Value::from(images))
    }
}
