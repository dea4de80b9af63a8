//! Tropy's JSON-LD export. A project is first put into the same form.

use super::{Collection, Item, NamedPicture, annotation, keep, text_body, unreadable_shape};
use crate::{json, markup};
use postil_model::{
    Annotation, Body, Bounds, FieldType, FieldValue, Result, Shape, description::StandardField, message,
    purpose, timestamp,
};
use serde_json::Value;

pub const NAMESPACE: &str = "tropy.org/v1/tropy#";
/// The names under which an item's tags, and the lists that it is not filed in, are described.
const TAGS: &str = "Tags";
const OTHER_LISTS: &str = "Also in lists";
/// A photo's date is when it was taken, and must not pass for that of what it shows.
const PHOTO_DATE: &str = "Photographed";
const TONES: [&str; 5] = ["brightness", "contrast", "hue", "saturation", "sharpen"];
/// What is Tropy's own, and no metadata.
const STRUCTURE: [&str; 27] = [
    "template",
    "photo",
    "selection",
    "note",
    "transcription",
    "tag",
    "list",
    "listPaths",
    "path",
    "protocol",
    "filename",
    "mimetype",
    "checksum",
    "color",
    "density",
    "orientation",
    "page",
    "size",
    "width",
    "height",
    "x",
    "y",
    "angle",
    "mirror",
    "negative",
    "created",
    "modified",
];

fn text_of(value: &Value) -> Option<String> {
    let text = match value {
        Value::Array(all) => all.iter().filter_map(text_of).collect::<Vec<_>>().join("; "),
        Value::Object(_) => match (value["@value"].as_f64(), value["@type"].as_str()) {
            // Some versions store the date of a file in milliseconds.
            (Some(time), Some(kind)) if kind.ends_with("date") && time > 1e10 => {
                timestamp::of_milliseconds(time as i64)?
            }
            _ => text_of(json::field(value, &["@value", "@id"])?)?,
        },
        other => json::scalar(other)?,
    };
    Some(text).filter(|text| !text.trim().is_empty())
}

/// A property goes by the last part of its IRI.
pub fn metadata(subject: &Value) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    for (key, value) in subject.as_object().into_iter().flatten() {
        let is_own =
            key.starts_with('@') || STRUCTURE.contains(&key.as_str()) || TONES.contains(&key.as_str());
        let Some(text) = text_of(value).filter(|_| !is_own) else { continue };
        let local = key.rsplit([':', '/', '#']).find(|part| !part.is_empty()).unwrap_or(key);
        let name = StandardField::named(local).map_or(local, |field| field.name);
        match found.iter_mut().find(|(own, _)| own == name) {
            Some((_, earlier)) if *earlier == text => {}
            Some((_, earlier)) => *earlier = format!("{earlier}; {text}"),
            None => found.push((name.to_owned(), text)),
        }
    }
    found
}

/// A list is an array, one member alone, or an object with `@list`.
fn members<'a>(subject: &'a Value, key: &str) -> &'a [Value] {
    json::many(subject.get(key).map(|value| value.get("@list").unwrap_or(value)))
}

/// A note stays plain text unless it has more than paragraphs.
fn note(note: &Value) -> Option<Body> {
    let html = text_of(&note["html"]);
    let is_styled =
        |html: &&String| markup::comparable_html(html).contains('<') && markup::looks_like_html(html);
    let body = match html.as_ref().filter(is_styled) {
        Some(html) => Body { format: Some(markup::HTML.into()), ..text_body(purpose::COMMENTING, html) },
        None => text_body(
            purpose::COMMENTING,
            &html.map(|html| markup::html_to_words(&html)).or(text_of(&note["text"]))?,
        ),
    };
    Some(Body { language: json::owned(&note["text"], &["@language"]), ..body })
}

fn bodies(subject: &Value) -> impl Iterator<Item = Body> {
    let transcription = |one: &Value| Some(text_body(purpose::TRANSCRIBING, &text_of(&one["text"])?));
    members(subject, "note")
        .iter()
        .filter_map(note)
        .chain(members(subject, "transcription").iter().filter_map(transcription))
}

/// Tropy measures a photo as it is stored, and Postil as EXIF's orientation shows it.
fn selection(given: &Value, photo: &Value) -> Result<Annotation> {
    let orientation = json::count(photo, "orientation").unwrap_or(1);
    let upright = |[x, y]: [f64; 2]| {
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { json::number(photo, "width")? - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { json::number(photo, "height")? - y } else { y };
        Some(if orientation >= 5 { [y, x] } else { [x, y] })
    };
    let shape = || {
        let [x, y, w, h] = ["x", "y", "width", "height"].map(|name| json::number(given, name));
        Some(Shape::Rectangle(Bounds::of([upright([x?, y?])?, upright([x? + w?, y? + h?])?]).rectangle()))
    };
    let fields = metadata(given).into_iter().map(|(name, value)| {
        FieldValue::new(&name, if name == "date" { FieldType::Date } else { FieldType::Text }, &value)
    });
    annotation(Some(shape().ok_or_else(unreadable_shape)?), bodies(given).collect(), fields)
}

fn picture(photo: &Value, skipped: &mut Vec<String>) -> NamedPicture {
    let mut description = metadata(photo);
    let name = description.iter().position(|(field, _)| field == "title").map(|at| description.remove(at).1);
    description
        .iter_mut()
        .filter(|(field, _)| field == "date")
        .for_each(|(field, _)| PHOTO_DATE.clone_into(field));
    let (size, is_set) = (json::number(photo, "width").zip(json::number(photo, "height")), |key| {
        photo[key] == true || photo[key] == 1
    });
    let is_transposed = json::count(photo, "orientation").is_some_and(|orientation| orientation >= 5);
    let path = json::owned(photo, &["path", "filename"]).unwrap_or_default();
    let mut picture = NamedPicture {
        path: match json::text(photo, &["protocol"]) {
            Some(web @ ("http" | "https")) if !path.contains("://") => format!("{web}://{path}"),
            _ => path,
        },
        page: json::count(photo, "page").and_then(|page| page.try_into().ok()).unwrap_or(0),
        bytes: json::count(photo, "size").and_then(|bytes| bytes.try_into().ok()).filter(|bytes| *bytes > 0),
        size: size.map(|(width, height)| if is_transposed { (height, width) } else { (width, height) }),
        rotation: json::number(photo, "angle").unwrap_or(0.0) % 360.0,
        mirrored: is_set("mirror"),
        inverted: is_set("negative"),
        name,
        description,
        ..NamedPicture::default()
    };
    picture.annotations.extend(bodies(photo).filter_map(|body| annotation(None, vec![body], []).ok()));
    for (number, given) in (1..).zip(members(photo, "selection")) {
        keep(selection(given, photo), number, &mut picture, skipped);
    }
    picture
}

/// An item can be in many lists, and a document in one folder. It is filed in the deepest.
fn item(given: &Value, collection: &mut Collection) -> Item {
    let named = members(given, "list").iter().filter_map(text_of).map(|name| vec![name]);
    let paths: Vec<Vec<String>> =
        serde_json::from_value(given["listPaths"].clone()).unwrap_or_else(|_| named.collect());
    let list = paths.iter().rev().max_by_key(|path| path.len()).cloned().unwrap_or_default();
    let others: Vec<String> =
        paths.iter().filter(|path| !list.starts_with(path)).map(|path| path.join(" / ")).collect();
    if !list.is_empty() && !collection.lists.contains(&list) {
        collection.lists.push(list.clone());
    }
    let mut description = metadata(given);
    let tags: Vec<String> = members(given, "tag").iter().filter_map(text_of).collect();
    let listed = [(TAGS, tags), (OTHER_LISTS, others)].into_iter().filter(|(_, values)| !values.is_empty());
    description.extend(listed.map(|(name, values)| (name.to_owned(), values.join("; "))));
    let mut pictures: Vec<_> =
        members(given, "photo").iter().map(|photo| picture(photo, &mut collection.skipped)).collect();
    let notes = bodies(given).map(|body| (markup::words(&body), body));
    match pictures.first_mut() {
        Some(first) => {
            first.annotations.extend(notes.filter_map(|(_, body)| annotation(None, vec![body], []).ok()))
        }
        None => description.extend(notes.map(|(words, _)| ("generalNote".to_owned(), words))),
    }
    let title = description.iter().find(|(field, _)| field == "title").map(|(_, title)| title.as_str());
    let name = title.or(pictures.first().map(NamedPicture::file_name)).unwrap_or("…").to_owned();
    Item { name, list, description, pictures }
}

/// `lists` are those that are known beforehand, with or without items.
pub fn read_items(items: &[&Value], lists: Vec<Vec<String>>) -> Collection {
    let mut collection = Collection { is_arranged: true, lists, ..Collection::default() };
    collection.items = items.iter().map(|given| item(given, &mut collection)).collect();
    let photos = items.iter().flat_map(|item| members(item, "photo"));
    let count = photos
        .filter(|photo| TONES.iter().any(|tone| json::number(photo, tone).is_some_and(|by| by != 0.0)))
        .count();
    collection.remarks.extend((count > 0).then(|| {
        message!("tropy.tones", "Some photos have their brightness, colours or sharpness adjusted ({count}). They are shown as their files are.", count)
    }));
    collection
}

pub fn read(document: &Value) -> Option<Collection> {
    let graphs = json::many(Some(document));
    let is_tropys = |graph: &Value| graph["@context"].to_string().contains(NAMESPACE);
    let nodes = graphs.iter().flat_map(|graph| json::many(Some(graph.get("@graph").unwrap_or(graph))));
    let items: Vec<&Value> =
        nodes.filter(|node| node["@type"].as_str().is_some_and(|kind| kind.ends_with("Item"))).collect();
    (graphs.iter().any(is_tropys) && !items.is_empty()).then(|| read_items(&items, Vec::new()))
}
