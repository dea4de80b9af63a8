//! Tells each record's format from its content, and gives it an id that will be the same next time.

use crate::{RawRecord, annotator, annotorious, b2note, encoding, geojson, georeference, json, w3c};
use postil_model::{Annotation, Failure, Format, Original, Record, Result, Space, derived_id, repaired_id};
use serde_json::Value;

/// `onto` is the canvas for records that name none. It keeps their ids apart from other canvases'.
pub fn read_record(raw: &RawRecord, onto: &str) -> Result<Record> {
    let text = encoding::decode(raw.bytes.as_ref().map_err(Failure::invalid)?);
    let mut value: Value = serde_json::from_str(&text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        Failure::invalid(format!(
            "It is not valid JSON: {cause}, on line {}.",
            raw.line + error.line() as u64 - 1
        ))
    })?;
    let format = detect(&value)?;
    let mut annotation = match format {
        Format::Annotorious => annotorious::read(&value)?,
        Format::Annotator => annotator::read(&value)?,
        Format::B2note => b2note::read(&value)?,
        Format::Geojson => geojson::read(&value)?,
        _ if georeference::recognises(&value) => read_georeference(&value)?,
        _ => w3c::read(&value)?,
    };
    let given = json::field(&value, &["id", "@id"]).and_then(json::scalar).filter(|id| !id.is_empty());
    // A feature's short id is only its number in one file.
    let given = given.filter(|id| format != Format::Geojson || postil_model::is_iri(id));
    let scope = annotation.target.source.as_deref().unwrap_or(onto);
    annotation.id = match &given {
        Some(id) => repaired_id(id, scope),
        None => {
            let mut sorted = value.clone();
            sorted.sort_all_objects();
            derived_id(&[&sorted.to_string(), scope])
        }
    };
    annotation.name_bodies();
    let repaired = format == Format::W3c && w3c::repair(&mut value, &annotation.id, &raw.inherited);
    let original = Original {
        format,
        json: if repaired { value.to_string() } else { without_spacing(&text) },
        alias: given.filter(|id| *id != annotation.id),
        current: annotation.targets().all(|target| target.source.is_some()),
    };
    Ok(Record { annotation, original: Some(original) })
}

/// Its pixels are those of an image of the size that it states, whatever its canvas's size.
fn read_georeference(record: &Value) -> Result<Annotation> {
    let (source, mut annotation) = (georeference::check(record)?, w3c::read(record)?);
    annotation.target.source = Some(source);
    if let Some((selector, [width, height])) =
        annotation.target.selector.as_mut().zip(georeference::stated_size(record))
    {
        selector.space = Some(Space { width, height, pixels: false });
    }
    Ok(annotation)
}

fn detect(value: &Value) -> Result<Format> {
    if let Some(address) = value.as_str() {
        return Err(Failure::invalid(format!(
            "It is only an address ({address}), not the annotation itself."
        )));
    }
    let has = |keys: &[&str]| json::field(value, keys).is_some();
    let is_w3c = has(&["@context", "body", "bodyValue", "motivation"]) || json::has_kind(value, "Annotation");
    if b2note::recognises(value) {
        Ok(Format::B2note)
    } else if geojson::recognises(value) {
        Ok(Format::Geojson)
    } else if has(&["on"]) && !has(&["target"]) {
        Ok(Format::Iiif2)
    } else if annotorious::recognises(value) {
        Ok(Format::Annotorious)
    } else if !is_w3c && has(&["uri", "ranges", "shapes", "rangeTime", "quote", "text"])
        || annotator::is_bare_row(value, is_w3c)
    {
        Ok(Format::Annotator)
    } else if has(&["target", "hasTarget"]) {
        Ok(Format::W3c)
    } else {
        Err(Failure::invalid("It is not an annotation: it has no target."))
    }
}

/// Keeps every token as it was written, so that no number is rounded on its way through.
fn without_spacing(json: &str) -> String {
    let bytes = json.as_bytes();
    let mut compact = String::with_capacity(json.len());
    let (mut kept_from, mut at) = (0, 0);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        if byte == b'"' {
            while let Some(found) = bytes.get(at..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest)) {
                at += found + 1;
                if bytes[at - 1] == b'"' {
                    break;
                }
                at += 1;
            }
        } else if byte.is_ascii_whitespace() {
            compact.push_str(&json[kept_from..at - 1]);
            kept_from = at;
        }
    }
    compact + &json[kept_from..]
}
