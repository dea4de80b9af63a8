//! Between the model and what each kind of server wants to be sent.

use postil_formats::{CanvasFacts, Losses, annotator, encode, w3c};
use postil_model::{Annotation, Failure, Format, Record, Result, replay};
use serde_json::{Value, json};

/// A server replaces `id`, so Postil's own travels here.
pub const CANONICAL: &str = "canonical";
/// What servers add or leave out as they please. None of it is anybody's edit.
const BOOKKEEPING: [&str; 9] =
    [CANONICAL, "via", "generated", "generator", "_heratio", "_id", "consumer", "links", "permissions"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    W3c,
    Heratio,
    Annotator,
}

impl Dialect {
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

    pub fn read(self, json: &Value, id: &str) -> Result<Annotation> {
        let mut annotation = if self == Self::Annotator { annotator::read(json) } else { w3c::read(json) }?;
        annotation.id = id.to_owned();
        annotation.name_bodies();
        Ok(without_bookkeeping(annotation))
    }

    /// A new record. `record` is in the server's terms, with every target's source filled in.
    pub fn write(self, record: Record) -> Result<Value> {
        let annotation = record.annotation.clone();
        let text = encode(record, self.format(), &CanvasFacts::default())?.items.concat();
        let mut json: Value =
            serde_json::from_str(&text).map_err(|error| Failure::invalid(error.to_string()))?;
        if Self::canonical(&json).is_none() {
            json[CANONICAL] = json!(annotation.id);
        }
        if self != Self::Annotator && json.get("@context").is_none() {
            json["@context"] = json!(w3c::CONTEXT);
        }
        json.as_object_mut().map(|members| members.shift_remove("id"));
        Ok(self.findable(json, &annotation))
    }

    /// The server's record, with the changes that lead from `base` to `mine` and no others.
    pub fn amend(self, theirs: &Value, base: &Annotation, mine: &Annotation) -> Result<Value> {
        let mut json = theirs.clone();
        if self == Self::Annotator {
            annotator::carry_edit(&mut json, base, mine, &mut Losses::default());
            return Ok(json);
        }
        let mut current = w3c::read(theirs)?;
        current.id.clone_from(&mine.id);
        current.name_bodies();
        let edited = replay(base, mine, &current);
        w3c::patch(&mut json, &edited, &w3c::W3C)?;
        Ok(self.findable(json, &edited))
    }

    /// Heratio files a record under its target's `id`, or else its first string, fragment and all.
    fn findable(self, mut json: Value, annotation: &Annotation) -> Value {
        let target = json["target"].get(0).unwrap_or(&json["target"]);
        let filed_under = target.as_str().or(target["id"].as_str()).or(target["source"].as_str());
        if self == Self::Heratio && filed_under != annotation.target.source.as_deref() {
            json["target"] = w3c::write(annotation, &mut Losses::default())["target"].take();
        }
        json
    }
}

pub(crate) fn without_bookkeeping(mut annotation: Annotation) -> Annotation {
    annotation.properties.retain(|key, value| !BOOKKEEPING.contains(&key.as_str()) && !value.is_null());
    annotation
}
