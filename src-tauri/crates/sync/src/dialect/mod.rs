//! Turns annotations into the records that each kind of server wants, and records back again.

mod annotator;
mod extension;
mod heratio;

use postil_formats::{CanvasFacts, encode, georeference, mirador, w3c};
use postil_model::{Annotation, Failure, Format, Original, Record, Result, replay};
use serde_json::{Value, json};

/// A server replaces `id`, so Postil's own travels here.
pub const CANONICAL: &str = "canonical";
/// The ids that a record had on the same server before it was deleted and sent again.
pub const VIA: &str = "via";
/// When a new record was sent. It tells this project's own write from a colleague's of the same annotation.
pub const GENERATED: &str = "generated";
/// What servers and their editors add or leave out as they please. None of it is anybody's edit.
const BOOKKEEPING: [&str; 16] = [
    CANONICAL,
    VIA,
    GENERATED,
    "generator",
    "_heratio",
    "_id",
    "consumer",
    "links",
    "permissions",
    "references",
    mirador::DATA,
    "creationDate",
    "lastEditor",
    "lastSavedDate",
    "drawingState",
    extension::PROPERTY,
];

/// The form of record that a kind of server takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// W3C annotations as they are.
    W3c,
    /// W3C annotations in the form that Heratio's search finds and its viewer lists and edits.
    Heratio,
    /// Annotator's JSON.
    Annotator,
}

impl Dialect {
    /// The format in which the server's records are kept as originals.
    pub fn format(self) -> Format {
        if self == Self::Annotator { Format::Annotator } else { Format::W3c }
    }

    /// Whether a reply must name its canvas as well as its parent, to be found again.
    pub fn files_by_canvas(self) -> bool {
        self != Self::W3c
    }

    /// The id that the annotation had before it came to the server.
    pub fn canonical(json: &Value) -> Option<&str> {
        json[CANONICAL].as_str().filter(|id| postil_model::is_iri(id))
    }

    /// The ids that the record has had on this server before.
    pub fn former_ids(json: &Value) -> impl Iterator<Item = &str> {
        json[VIA]
            .as_array()
            .map_or(std::slice::from_ref(&json[VIA]), Vec::as_slice)
            .iter()
            .filter_map(Value::as_str)
    }

    /// The annotation that a record stands for, under the given id.
    pub fn read(self, json: &Value, id: &str) -> Result<Annotation> {
        let mut annotation = match self {
            Self::W3c => read_as_it_is(json, id)?,
            Self::Heratio => heratio::read(json, id)?,
            Self::Annotator => annotator::read(json, id)?,
        };
        annotation.name_bodies();
        Ok(without_bookkeeping(annotation))
    }

    /// A new record. `record` is in the server's terms, with every target's source filled in.
    pub fn write(self, record: Record) -> Result<Value> {
        let annotation = record.annotation.clone();
        let mut json = match self {
            Self::W3c => encoded(record, Format::W3c)?,
            Self::Heratio => heratio::write(record)?,
            Self::Annotator => annotator::write(record)?,
        };
        // A georeference's record keeps the name that its scan had, but the server may know the scan by another.
        if let Some(source) = json.pointer_mut("/target/source").filter(|_| annotation.is_georeference())
            && let Some(name) =
                annotation.target.source.as_deref().filter(|name| source["id"] != *name && source != name)
        {
            *source = json!({"id": name, "type": "Canvas"});
        }
        if Self::canonical(&json).is_none() {
            json[CANONICAL] = json!(annotation.id);
        }
        if self != Self::Annotator && json.get("@context").is_none() {
            json["@context"] = json!(w3c::CONTEXT);
        }
        remove(&mut json, "id");
        Ok(json)
    }

    /// The server's record, with the changes that lead from `base` to `mine` and no others.
    pub fn amend(self, theirs: &Value, base: &Annotation, mine: &Annotation) -> Result<Value> {
        let mut json = theirs.clone();
        match self {
            Self::W3c => {
                let edited = replay(base, mine, &read_as_it_is(theirs, &mine.id)?);
                w3c::patch(&mut json, &edited, &w3c::W3C)?;
            }
            Self::Heratio => heratio::amend(&mut json, base, mine)?,
            Self::Annotator => annotator::amend(&mut json, base, mine)?,
        }
        Ok(json)
    }

    /// The server's record as the original of a local annotation. One that has been shaped for a
    /// server's editor is not what an export should say, so it is never current.
    pub(crate) fn original(self, json: &Value, alias: Option<String>, current: bool) -> Original {
        let mut json = json.clone();
        let is_reshaped = remove(&mut json, extension::PROPERTY) | heratio::take_from_the_editor(&mut json);
        Original { format: self.format(), json: json.to_string(), alias, current: current && !is_reshaped }
    }
}

fn read_as_it_is(json: &Value, id: &str) -> Result<Annotation> {
    let mut annotation = Annotation { id: id.to_owned(), ..w3c::read(json)? };
    if annotation.is_georeference() {
        georeference::use_stated_size(json, &mut annotation);
    }
    annotation.name_bodies();
    Ok(annotation)
}

/// What another server's record left in the model is not passed on.
fn encoded(mut record: Record, format: Format) -> Result<Value> {
    for key in [extension::PROPERTY, mirador::DATA] {
        record.annotation.properties.shift_remove(key);
    }
    let text = encode(record, format, &CanvasFacts::default())?.items.concat();
    serde_json::from_str(&text).map_err(|error| Failure::invalid(error.to_string()).caused_by(&error))
}

/// Says whether the record had the member.
fn remove(json: &mut Value, key: &str) -> bool {
    json.as_object_mut().and_then(|members| members.shift_remove(key)).is_some()
}

pub(crate) fn without_bookkeeping(mut annotation: Annotation) -> Annotation {
    annotation.properties.retain(|key, value| !BOOKKEEPING.contains(&key.as_str()) && !value.is_null());
    annotation
}
