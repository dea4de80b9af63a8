//! Other tools' files that list pictures together with what is marked on them: Tropy, VIA, COCO and LabelMe.

mod coco;
mod labelme;
mod tropy;
mod tropy_notes;
mod tropy_project;
mod via;

pub use tropy_project::read_project as read_tropy_project;

use crate::encoding;
use postil_model::{
    Annotation, Body, FieldValue, Result, Shape, Stamp, Target, derived_id, failure, message, purpose,
};
use serde_json::Value;
use std::collections::HashMap;

/// The largest such file that is read.
pub const MAX_BYTES: u64 = 1 << 30;
/// How much of a file's start is looked at to tell what it is.
pub const START: usize = 64 << 10;
/// Tropy's `application_id`, where SQLite keeps it.
const TROPY_ID: (usize, [u8; 4]) = (68, [0xDA, 0xED, 0xA1, 0x05]);

/// What one file holds.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Collection {
    /// Whether it arranges its pictures in items and lists, as Tropy does.
    pub is_arranged: bool,
    /// Its own name and description, if it has them.
    pub heading: Item,
    /// Each list by its path of names, after the list that it is in.
    pub lists: Vec<Vec<String>>,
    /// A file that arranges nothing has one.
    pub items: Vec<Item>,
    /// Why each region that is left out cannot be read.
    pub skipped: Vec<String>,
    /// What else a person should know.
    pub remarks: Vec<String>,
}

/// Pictures that belong together.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Item {
    /// Its title.
    pub name: String,
    /// The path of the list that it is filed in.
    pub list: Vec<String>,
    /// Fields and their values.
    pub description: Vec<(String, String)>,
    /// In order.
    pub pictures: Vec<NamedPicture>,
}

/// A picture as a file names it.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct NamedPicture {
    /// As it is written, which may be on another machine.
    pub path: String,
    /// Within its file, from 0.
    pub page: u32,
    /// The size of its file.
    pub bytes: Option<i64>,
    /// The width and height in which its regions are measured.
    pub size: Option<(f64, f64)>,
    /// The picture itself, where the file holds it.
    pub content: Option<Vec<u8>>,
    /// What it is called, if not by its file.
    pub name: Option<String>,
    /// Fields and their values.
    pub description: Vec<(String, String)>,
    /// How it is shown: degrees clockwise, after mirroring.
    pub rotation: f64,
    /// From left to right.
    pub mirrored: bool,
    /// As a negative.
    pub inverted: bool,
    /// Their targets name no canvas, and they have no ids until [`Self::name_annotations`].
    pub annotations: Vec<Annotation>,
}

impl NamedPicture {
    /// The last part of its path.
    pub fn file_name(&self) -> &str {
        self.path.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// Gives the annotations ids that follow from their content and from `scope`, which tells this picture from others.
    pub fn name_annotations(&mut self, scope: &str) {
        let mut repeats = HashMap::<String, u32>::new();
        for annotation in &mut self.annotations {
            annotation.bodies.iter_mut().for_each(|body| body.id.clear());
            let content = serde_json::json!(annotation).to_string();
            let repeat = repeats.entry(content.clone()).and_modify(|count| *count += 1).or_default();
            annotation.id = derived_id(&[scope, &content, &repeat.to_string()]);
            annotation.name_bodies();
        }
    }
}

impl Collection {
    fn of_pictures(pictures: Vec<NamedPicture>, skipped: Vec<String>) -> Self {
        Self { items: vec![Item { pictures, ..Item::default() }], skipped, ..Self::default() }
    }
}

/// Whether a file that starts like this is a Tropy project.
pub fn is_tropy_project(start: &[u8]) -> bool {
    start.starts_with(b"SQLite format 3\0")
        && start.get(TROPY_ID.0..).is_some_and(|rest| rest.starts_with(&TROPY_ID.1))
}

/// Whether a file that starts like this is worth giving to [`read`].
pub fn may_be_collection(start: &[u8]) -> bool {
    let text = encoding::decode(&start[..start.len() & !1]);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let marks = [
        tropy::NAMESPACE,
        "\"file_attributes\"",
        "\"_via_",
        "\"imagePath\"",
        "\"imageData\"",
        "\"shape_type\"",
    ];
    let of_coco =
        ["\"image_id\"", "\"file_name\"", "\"supercategory\"", "\"categories\"", "\"segmentation\""];
    text.starts_with(['{', '[']) && marks.iter().chain(&of_coco).any(|mark| text.contains(mark))
        || via::is_table(text)
}

/// `None` if it is none of these formats after all.
pub fn read(bytes: &[u8]) -> Result<Option<Collection>> {
    let text = encoding::decode_prose(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    if via::is_table(text) {
        return Ok(Some(via::read_table(text)));
    }
    if let Some(collection) = coco::read(text)? {
        return Ok(Some(collection));
    }
    // What is not valid JSON is left to the reader of records, which says where.
    let Ok(document) = serde_json::from_str::<Value>(text) else { return Ok(None) };
    Ok(tropy::read(&document).or_else(|| via::read(&document)).or_else(|| labelme::read(&document)))
}

fn text_body(purpose: &str, text: &str) -> Body {
    Body {
        kind: Some("TextualBody".into()),
        purpose: Some(purpose.into()),
        value: Some(text.into()),
        format: (purpose != purpose::TAGGING).then(|| "text/plain".into()),
        ..Body::default()
    }
}

fn annotation(
    shape: Option<Shape>,
    bodies: Vec<Body>,
    fields: impl IntoIterator<Item = FieldValue>,
) -> Result<Annotation> {
    if shape.as_ref().is_some_and(|shape| !shape.is_drawable()) {
        return Err(unreadable_shape());
    }
    let target = Target { selector: shape.map(Into::into), ..Target::default() };
    let mut annotation = Annotation { target, bodies, ..Annotation::default() };
    fields
        .into_iter()
        .for_each(|field| annotation.set_field(&field, &Stamp { user: None, time: String::new() }));
    Ok(annotation)
}

fn unreadable_shape() -> postil_model::Failure {
    failure!(
        Invalid,
        "collection.unreadableShape",
        "Its shape is of an unknown kind, is empty, or lacks some of its numbers."
    )
}

/// Adds a region to its picture, or else says why not.
fn keep(region: Result<Annotation>, number: usize, picture: &mut NamedPicture, skipped: &mut Vec<String>) {
    match region {
        Ok(region) => picture.annotations.push(region),
        Err(failure) => {
            let (picture, cause) = (picture.file_name(), failure.message);
            skipped.push(message!(
                "collection.regionSkipped",
                "Region {number} of {picture}: {cause}",
                number,
                picture,
                cause
            ));
        }
    }
}

fn polygon(points: Vec<[f64; 2]>) -> Shape {
    Shape::Polygon(postil_model::Polygon { points })
}

fn open_line(points: Vec<[f64; 2]>) -> Shape {
    let points = points.into_iter().map(postil_model::Vertex::corner).collect();
    Shape::Polyline(postil_model::Polyline { points, closed: false })
}
