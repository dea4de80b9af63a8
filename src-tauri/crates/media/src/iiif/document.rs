//! A manifest, a collection or a bare `info.json`, reduced to one shape.

use super::{
    Canvas, CanvasProperties, Content, Painting, Properties, id, kind, language, list, ranges, resolved, size,
};
use crate::raster::MAX_PAGES;
use postil_model::{Result, failure};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::HashSet;
use ts_rs::TS;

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
        Self::read_with_properties(value, location, locale).map(|(document, ..)| document)
    }

    /// As [`Self::read`], with all that the document says of itself, and that each of its canvases does.
    pub fn read_with_properties(
        value: &Value,
        location: &str,
        locale: &str,
    ) -> Result<(Self, Properties, Vec<CanvasProperties>)> {
        let (ranges, mut properties) =
            (ranges::nested(list(&value["structures"])), Properties::read(value, &value["sequences"][0]));
        let mut document = Self {
            id: id(value).map(str::to_owned),
            label: language::text(&value["label"], locale),
            details: Details { contents: ranges::contents(&ranges, locale), ..details(value, locale) },
            ..Self::default()
        };
        properties.kept.extend((!ranges.is_empty()).then(|| ("structures".to_owned(), ranges.into())));
        properties.left_out.extend((list(&value["sequences"]).len() > 1).then(|| "sequences".to_owned()));
        let base = document.id.as_deref().unwrap_or(location);
        // A copy on disk has its addresses relative to where it was published.
        let reading = Reading {
            address: if postil_net::web_address(location).is_ok() { location } else { base },
            locale,
        };
        let canvases = match kind(value) {
            "Collection" => {
                (document.is_collection, document.members) = (true, members(value, reading));
                Vec::new()
            }
            "Manifest" => canvases(value, base, reading)?,
            "Canvas" => vec![Canvas::read(value, base.to_owned(), 1, reading)],
            _ if is_image_information(value) => {
                vec![(image_canvas(value, location)?, CanvasProperties::default())]
            }
            _ => {
                return Err(failure!(
                    Unsupported,
                    "document.notIiifManifestCollection",
                    "It is not a IIIF manifest, collection or info.json."
                ));
            }
        };
        let of_canvases;
        (document.canvases, of_canvases) = canvases.into_iter().unzip();
        Ok((document, properties, of_canvases))
    }
}

/// Where a document came from, and the reader's language.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub address: &'a str,
    pub locale: &'a str,
}

fn is_image_information(value: &Value) -> bool {
    let claims = format!("{} {} {} {}", value["protocol"], value["@context"], value["profile"], kind(value));
    size(value).is_some()
        && ["iiif.io/api/image", "iiif/image-api", "ImageService"].iter().any(|sign| claims.contains(sign))
}

fn image_canvas(info: &Value, location: &str) -> Result<Canvas> {
    super::info::Info::read(info)?;
    let address = resolved(id(info).unwrap_or(location), location);
    let address = address.trim_end_matches("/info.json").trim_end_matches('/');
    // Tiles are tried there too, since servers behind a proxy often give an id that only they can reach.
    let found_at = location.strip_suffix("/info.json").filter(|place| postil_net::web_address(place).is_ok());
    let image = Painting {
        service: Some(found_at.unwrap_or(address).to_owned()),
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
fn canvases(manifest: &Value, base: &str, reading: Reading) -> Result<Vec<(Canvas, CanvasProperties)>> {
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
        let (mut canvas, properties) =
            Canvas::read(value, format!("{base}#canvas-{number}"), number, reading);
        if !seen.insert(canvas.id.clone()) {
            canvas.id = format!("{}#canvas-{number}", canvas.id);
        }
        (canvas, properties)
    };
    let mut canvases: Vec<_> = (1..).zip(list(sequence)).map(read).collect();
    // A manifest's own annotation pages may be about any of its canvases.
    if let Some((first, _)) = canvases.first_mut() {
        first.annotation_pages.extend(list(&manifest["annotations"]).iter().cloned());
    }
    Ok(canvases)
}

fn members(collection: &Value, Reading { address, locale }: Reading) -> Vec<Member> {
    let mut seen = HashSet::new();
    let listed = ["items", "members", "collections", "manifests", "first", "next"];
    let entries =
        listed.into_iter().flat_map(|key| list(&collection[key]).iter().map(move |entry| (key, entry)));
    let member = |(key, entry): (&str, &Value)| {
        let id = id(entry).map(|id| resolved(id, address)).filter(|id| seen.insert(id.clone()))?;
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
        contents: Vec::new(),
        right_to_left: directions.iter().any(|direction| *direction == "right-to-left"),
    }
}
