//! A manifest, a collection or a bare `info.json`, reduced to one shape.

use super::{Canvas, Content, Painting, id, kind, language, list, size};
use crate::raster::MAX_PAGES;
use postil_model::{Result, failure};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::{HashMap, HashSet};
use ts_rs::TS;

const MAX_CONTENTS_DEPTH: usize = 32;

/// A manifest, a collection or an image's `info.json`.
#[derive(Debug, Default)]
pub struct Document {
    /// Its own id.
    pub id: Option<String>,
    /// Its label, in the reader's language.
    pub label: Option<String>,
    /// Whether it has members instead of canvases.
    pub is_collection: bool,
    /// What it says of itself.
    pub details: Details,
    /// A manifest's pages.
    pub canvases: Vec<Canvas>,
    /// A collection's manifests and collections.
    pub members: Vec<Member>,
}

/// An entry of a collection.
#[derive(Debug)]
pub struct Member {
    /// Its address.
    pub id: String,
    /// Its label.
    pub label: String,
    /// Whether it is a collection too.
    pub is_collection: bool,
}

/// Stored in projects as it came. Its values may hold HTML, to be sanitised before it is shown.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Details {
    /// A short description, which may be HTML.
    pub summary: Option<String>,
    /// The credit that must be shown.
    pub attribution: Option<String>,
    /// The address of its licence.
    pub rights: Option<String>,
    /// Its labelled values.
    pub metadata: Vec<Metadata>,
    /// Its table of contents.
    pub contents: Vec<Contents>,
    /// Whether its pages are turned from right to left.
    pub right_to_left: bool,
}

/// One labelled value.
#[derive(Debug, Serialize, Deserialize, TS)]
#[ts(rename = "MetadataEntry")]
pub struct Metadata {
    /// The label.
    pub label: String,
    /// The value.
    pub value: String,
}

/// One entry of a table of contents.
#[derive(Debug, Serialize, Deserialize)]
pub struct Contents {
    /// Its title.
    pub label: String,
    /// The IRI of its first page.
    pub canvas: Option<String>,
    /// The entries below it.
    pub children: Vec<Contents>,
}

impl Document {
    /// Whether JSON is one of these documents.
    pub fn recognises(value: &Value) -> bool {
        matches!(kind(value), "Manifest" | "Collection" | "Canvas") || is_image_information(value)
    }

    /// `location` is where it was read from, for whatever has no id of its own.
    pub fn read(value: &Value, location: &str, locale: &str) -> Result<Self> {
        let mut document = Self {
            id: id(value).map(str::to_owned),
            label: language::text(&value["label"], locale),
            details: details(value, locale),
            ..Self::default()
        };
        let base = document.id.as_deref().unwrap_or(location);
        match kind(value) {
            "Collection" => (document.is_collection, document.members) = (true, members(value, locale)),
            "Manifest" => document.canvases = canvases(value, base, locale)?,
            "Canvas" => document.canvases = vec![Canvas::read(value, base.to_owned(), 1, locale)],
            _ if is_image_information(value) => document.canvases = vec![image_canvas(value, location)?],
            _ => {
                return Err(failure!(
                    Unsupported,
                    "document.notIiifManifestCollection",
                    "It is not a IIIF manifest, collection or info.json."
                ));
            }
        }
        Ok(document)
    }
}

fn is_image_information(value: &Value) -> bool {
    let claims = format!("{} {} {} {}", value["protocol"], value["@context"], value["profile"], kind(value));
    size(value).is_some()
        && ["iiif.io/api/image", "iiif/image-api", "ImageService"].iter().any(|sign| claims.contains(sign))
}

fn image_canvas(info: &Value, location: &str) -> Result<Canvas> {
    super::info::Info::read(info)?;
    let address = id(info).unwrap_or(location).trim_end_matches("/info.json").trim_end_matches('/');
    let image = Painting {
        service: Some(address.to_owned()),
        info: Some(info.clone()),
        size: size(info),
        ..Painting::default()
    };
    Ok(Canvas {
        id: address.to_owned(),
        label: address.rsplit('/').next().unwrap_or(address).to_owned(),
        size: size(info),
        duration: None,
        content: Content { images: vec![image], ..Content::default() },
        annotation_pages: Vec::new(),
    })
}

/// Of version 2's sequences the first is the manifest's order; the others are alternatives.
fn canvases(manifest: &Value, base: &str, locale: &str) -> Result<Vec<Canvas>> {
    let sequence =
        list(&manifest["sequences"]).first().map_or(&manifest["items"], |sequence| &sequence["canvases"]);
    if list(sequence).len() > MAX_PAGES {
        return Err(failure!(
            Unsupported,
            "document.moreCanvases",
            "It has more than {limit} canvases.",
            limit = MAX_PAGES
        ));
    }
    let mut seen = HashSet::new();
    let read = |(number, value): (usize, &Value)| {
        let mut canvas = Canvas::read(value, format!("{base}#canvas-{number}"), number, locale);
        if !seen.insert(canvas.id.clone()) {
            canvas.id = format!("{}#canvas-{number}", canvas.id);
        }
        canvas
    };
    let mut canvases: Vec<Canvas> = (1..).zip(list(sequence)).map(read).collect();
    // A manifest's own annotation pages may be about any of its canvases.
    if let Some(first) = canvases.first_mut() {
        first.annotation_pages.extend(list(&manifest["annotations"]).iter().cloned());
    }
    Ok(canvases)
}

fn members(collection: &Value, locale: &str) -> Vec<Member> {
    let mut seen = HashSet::new();
    let listed = ["items", "members", "collections", "manifests", "first", "next"];
    let entries =
        listed.into_iter().flat_map(|key| list(&collection[key]).iter().map(move |entry| (key, entry)));
    let member = |(key, entry): (&str, &Value)| {
        let id = id(entry).filter(|id| seen.insert((*id).to_owned()))?.to_owned();
        let is_collection = kind(entry) == "Collection" || matches!(key, "collections" | "first" | "next");
        Some(Member {
            label: language::text(&entry["label"], locale).unwrap_or_else(|| id.clone()),
            id,
            is_collection,
        })
    };
    entries.filter_map(member).collect()
}

fn details(value: &Value, locale: &str) -> Details {
    let text =
        |value: &Value| Some(language::texts(value, locale).join("<br>")).filter(|text| !text.is_empty());
    let entry = |entry: &Value| {
        Some(Metadata { label: language::text(&entry["label"], locale)?, value: text(&entry["value"])? })
    };
    let directions = [&value["viewingDirection"], &value["sequences"][0]["viewingDirection"]];
    Details {
        summary: text(&value["summary"]).or_else(|| text(&value["description"])),
        attribution: text(&value["requiredStatement"]["value"]).or_else(|| text(&value["attribution"])),
        rights: list(&value["rights"]).iter().chain(list(&value["license"])).find_map(id).map(str::to_owned),
        metadata: list(&value["metadata"]).iter().filter_map(entry).collect(),
        contents: contents(list(&value["structures"]), locale),
        right_to_left: directions.iter().any(|direction| *direction == "right-to-left"),
    }
}

fn parts(range: &Value) -> impl Iterator<Item = &Value> {
    ["items", "members", "canvases", "ranges"].into_iter().flat_map(|key| list(&range[key]))
}

/// Version 3 nests its ranges. Version 2 lists them flat, linked downward or by `within`.
fn contents(ranges: &[Value], locale: &str) -> Vec<Contents> {
    let by_id: HashMap<&str, &Value> = ranges.iter().filter_map(|range| Some((id(range)?, range))).collect();
    let mut within: HashMap<&str, Vec<&Value>> = HashMap::new();
    let mut nested: HashSet<&str> = ranges.iter().flat_map(parts).filter_map(id).collect();
    for range in ranges {
        if let Some(parent) = id(&range["within"]).filter(|parent| by_id.contains_key(parent)) {
            within.entry(parent).or_default().push(range);
            nested.extend(id(range));
        }
    }
    let mut tree = RangeTree { by_id, within, seen: HashSet::new(), locale };
    let tops = ranges.iter().filter(|range| id(range).is_none_or(|id| !nested.contains(id)));
    tops.filter_map(|range| tree.entry(range, 0)).collect()
}

struct RangeTree<'a> {
    by_id: HashMap<&'a str, &'a Value>,
    within: HashMap<&'a str, Vec<&'a Value>>,
    /// Ranges may refer to each other in a circle.
    seen: HashSet<&'a str>,
    locale: &'a str,
}

impl<'a> RangeTree<'a> {
    fn entry(&mut self, range: &'a Value, depth: usize) -> Option<Contents> {
        if depth > MAX_CONTENTS_DEPTH || id(range).is_some_and(|id| !self.seen.insert(id)) {
            return None;
        }
        let adopted = id(range).and_then(|id| self.within.get(id)).cloned().unwrap_or_default();
        let (mut canvas, mut children) = (None, Vec::new());
        for part in parts(range).chain(adopted) {
            let listed = id(part).and_then(|id| self.by_id.get(id)).copied();
            if listed.is_some() || kind(part) == "Range" {
                children.extend(self.entry(listed.unwrap_or(part), depth + 1));
            } else if canvas.is_none() {
                canvas =
                    id(&part["source"]).or(id(part)).and_then(|id| id.split('#').next()).map(str::to_owned);
            }
        }
        let canvas = canvas.or_else(|| children.iter().find_map(|child: &Contents| child.canvas.clone()));
        Some(Contents {
            label: language::text(&range["label"], self.locale).unwrap_or_default(),
            canvas,
            children,
        })
    }
}
