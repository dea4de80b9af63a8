//! An annotation, its targets and bodies, and the record that it was read from.

use crate::{Selector, Shape};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};
use ts_rs::TS;

/// What another tool wrote that the model has no field for.
pub type Properties = serde_json::Map<String, serde_json::Value>;

/// The W3C's words for what a body is for.
pub mod purpose {
    /// A note.
    pub const COMMENTING: &str = "commenting";
    /// A description.
    pub const DESCRIBING: &str = "describing";
    /// A link.
    pub const LINKING: &str = "linking";
    /// A reply.
    pub const REPLYING: &str = "replying";
    /// A tag.
    pub const TAGGING: &str = "tagging";
    /// The words on the page, or in the recording.
    pub const TRANSCRIBING: &str = "transcribing";
}

/// What someone has said about a part of a canvas.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Annotation {
    /// An IRI.
    pub id: String,
    /// What it is about.
    pub target: Target,
    /// Its notes, tags and links.
    pub bodies: Vec<Body>,
    /// What else it is about.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub additional_targets: Vec<Target>,
    /// As another tool gave them. When empty, writers derive them from the bodies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub motivations: Vec<String>,
    /// What another tool wrote besides.
    #[serde(skip_serializing_if = "Properties::is_empty")]
    pub properties: Properties,
}

/// As in Annotorious, the first target carries the author and times of the whole annotation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Target {
    /// The IRI annotated. Absent when that is simply the canvas that the annotation is placed on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The page of `source`, from 1, when `source` names a whole document.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u32>,
    /// The part meant. `None` is the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub selector: Option<Selector>,
    /// Who made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub creator: Option<User>,
    /// When it was made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub created: Option<String>,
    /// Who changed it last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub updated_by: Option<User>,
    /// When it was changed last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub updated: Option<String>,
    /// What another tool wrote besides.
    #[serde(skip_serializing_if = "Properties::is_empty")]
    pub properties: Properties,
}

/// Text has a `value`, a link has a `source`, and a term from a vocabulary has both.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[ts(optional_fields)]
pub struct Body {
    /// Unique within its annotation.
    pub id: String,
    /// Its W3C type, such as `TextualBody`.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    /// What it is for, such as `commenting` or `tagging`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub purpose: Option<String>,
    /// Its words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The address that it links to, or its term's IRI.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The same term in other vocabularies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[ts(skip)]
    pub equivalents: Vec<String>,
    /// The media type of its words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<String>,
    /// The language of its words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    /// Who wrote it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub creator: Option<User>,
    /// When it was written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub created: Option<String>,
    /// Who changed it last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub updated_by: Option<User>,
    /// When it was changed last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub updated: Option<String>,
    /// What another tool wrote besides.
    #[serde(skip_serializing_if = "Properties::is_empty")]
    #[ts(optional, type = "Record<string, unknown>")]
    pub properties: Properties,
}

/// An author.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[ts(optional_fields)]
pub struct User {
    /// An IRI, or another tool's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Their name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

/// A concept in a vocabulary.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
pub struct Term {
    /// Its IRI.
    pub iri: String,
    /// Its preferred label.
    pub label: String,
    /// Synonyms and translations, by which it is found too.
    #[serde(skip)]
    pub other_labels: Vec<String>,
}

impl User {
    /// The id of every program that has read text from a picture.
    const TEXT_READER: &str = "urn:x-postil:machine-read";

    /// The program that has read a body's text from a picture.
    pub fn text_reader(name: &str) -> Self {
        Self { id: Some(Self::TEXT_READER.to_owned()), name: Some(name.to_owned()) }
    }

    /// Whether it is such a program, and not a person.
    pub fn is_text_reader(&self) -> bool {
        self.id.as_deref() == Some(Self::TEXT_READER)
    }

    /// The name, or else the id.
    pub fn label(&self) -> &str {
        self.name.as_deref().or(self.id.as_deref()).unwrap_or_default()
    }
}

impl Annotation {
    /// All its targets, the first one first.
    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        std::iter::once(&self.target).chain(&self.additional_targets)
    }

    /// As [`Self::targets`], to change them.
    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut Target> {
        std::iter::once(&mut self.target).chain(&mut self.additional_targets)
    }

    /// Gives each body without an id one made from its position, so that every reading gives the same.
    pub fn name_bodies(&mut self) {
        for (index, body) in self.bodies.iter_mut().enumerate().filter(|(_, body)| body.id.is_empty()) {
            body.id = crate::derived_id(&[&self.id, &index.to_string()]);
        }
    }

    /// The id of the annotation that this one replies to, or as a link leads from. Its last target names it.
    pub fn parent(&self) -> Option<&str> {
        let is_reply = self.motivations.iter().any(|motivation| motivation == purpose::REPLYING)
            || self.related().is_some();
        self.targets().last().filter(|target| is_reply && target.selector.is_none())?.source.as_deref()
    }

    /// Whether both name the same things, in the same order.
    pub fn has_sources_of(&self, other: &Self) -> bool {
        self.targets().map(|target| &target.source).eq(other.targets().map(|target| &target.source))
    }

    /// Whether this is a georeference (control points that place the canvas) rather than a note.
    pub fn is_georeference(&self) -> bool {
        let first_point =
            self.bodies.first().and_then(|body| body.properties.get("features")?.get(0)?.get("properties"));
        first_point.is_some_and(|point| point.get("resourceCoords").or(point.get("pixelCoords")).is_some())
    }

    /// Its note.
    pub fn first_comment(&self) -> Option<&Body> {
        self.bodies.iter().find(|body| body.is_comment())
    }

    /// The words of its tags.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.bodies.iter().filter(|body| body.is_tag()).map(Body::text)
    }
}

impl Target {
    /// Its shape, if it selects one.
    pub fn shape(&self) -> Option<&Shape> {
        self.selector.as_ref()?.shape()
    }
}

impl Body {
    /// Whether it is a tag or a term.
    pub fn is_tag(&self) -> bool {
        self.purpose.as_deref() == Some(purpose::TAGGING)
    }

    /// Whether it is a note, and not a tag, link or transcription.
    pub fn is_comment(&self) -> bool {
        let is_note = match self.purpose.as_deref() {
            None | Some(purpose::COMMENTING | purpose::REPLYING) => true,
            // Mirador's editor gives its note this purpose.
            Some(purpose::DESCRIBING) => self.format.as_deref() == Some("text/html"),
            Some(_) => false,
        };
        is_note && self.value.is_some() && self.source.is_none()
    }

    /// Spaces at either end do not count, because servers trim them.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        self.text().trim() == other.text().trim()
            && self.source == other.source
            && self.is_tag() == other.is_tag()
            && self.field_name() == other.field_name()
            && self.places_the_same_as(other)
    }

    /// The body's words, or else its address.
    pub fn text(&self) -> &str {
        self.value.as_deref().or(self.source.as_deref()).unwrap_or_default()
    }
}

/// An annotation together with the record that it was read from, if any.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    /// The annotation.
    pub annotation: Annotation,
    /// The record that it was read from.
    pub original: Option<Original>,
}

impl Record {
    /// The same record with an edited annotation.
    #[must_use]
    pub fn edited(self, annotation: Annotation) -> Self {
        Self { annotation, original: self.original.map(|original| Original { current: false, ..original }) }
    }
}

/// A record as another tool wrote it. Writing in its format patches the edits into it.
#[derive(Clone, Debug, PartialEq)]
pub struct Original {
    /// The record's format.
    pub format: Format,
    /// The record.
    pub json: String,
    /// The id in `json`, where that is not the annotation's own.
    pub alias: Option<String>,
    /// `json` says all that the annotation does, so that it can be written out as it is.
    pub current: bool,
}

/// The formats of the first release, which also name the kinds of original.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
#[ts(rename = "ExportFormat")]
pub enum Format {
    /// W3C Web Annotations.
    W3c,
    /// Annotorious 3's own model.
    Annotorious,
    /// A IIIF 3 annotation page.
    Iiif,
    /// A IIIF 2 annotation list.
    Iiif2,
    /// Annotator's JSON.
    Annotator,
    /// B2NOTE's JSON.
    B2note,
    /// A spreadsheet.
    Csv,
    /// GeoJSON features.
    Geojson,
    /// IIIF Georeference Annotations alone, for Allmaps.
    Georef,
    /// Subtitles.
    Webvtt,
    /// A report for people to read.
    Html,
}

impl Format {
    /// Each of them.
    pub const ALL: [Self; 11] = [
        Self::W3c,
        Self::Annotorious,
        Self::Iiif,
        Self::Iiif2,
        Self::Annotator,
        Self::B2note,
        Self::Csv,
        Self::Geojson,
        Self::Georef,
        Self::Webvtt,
        Self::Html,
    ];

    /// What `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::W3c => "w3c",
            Self::Annotorious => "annotorious",
            Self::Iiif => "iiif",
            Self::Iiif2 => "iiif2",
            Self::Annotator => "annotator",
            Self::B2note => "b2note",
            Self::Csv => "csv",
            Self::Geojson => "geojson",
            Self::Georef => "georef",
            Self::Webvtt => "webvtt",
            Self::Html => "html",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .into_iter()
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| format!("the formats are {}", Self::ALL.map(Self::name).join(", ")))
    }
}
