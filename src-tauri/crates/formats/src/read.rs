//! Tells each record's format from its content, and gives it an id that will be the same next time.

use crate::{RawRecord, encoding, formats::format_of_record, json, w3c};
use postil_model::{Failure, Format, Original, Record, Result, derived_id, failure, repaired_id};
use serde_json::Value;

/// `onto` is the canvas for records that name none. It keeps their ids apart from other canvases'.
pub fn read_record(raw: &RawRecord, onto: &str) -> Result<Record> {
    let text = encoding::decode(raw.bytes.as_ref().map_err(Failure::invalid)?);
    let mut value: Value = serde_json::from_str(&text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.split(" at line ").next().unwrap_or_default();
        failure!(
            Invalid,
            "formats.notValidJsonLine",
            "It is not valid JSON: {cause}, on line {line}.",
            cause,
            line = raw.line + error.line() as u64 - 1
        )
    })?;
    let restored = w3c::restore_ids(&mut value);
    let reader = detect(&value)?;
    let (mut annotation, format) = (reader.read(&value)?, reader.original_kind().unwrap_or(Format::W3c));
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
        json: if repaired || restored { value.to_string() } else { without_spacing(&text) },
        alias: given.filter(|id| *id != annotation.id),
        current: annotation.targets().all(|target| target.source.is_some()),
    };
    Ok(Record { annotation, original: Some(original) })
}

fn detect(value: &Value) -> Result<&'static dyn crate::Format> {
    if let Some(address) = value.as_str() {
        return Err(failure!(
            Invalid,
            "formats.onlyAddressNotAnnotation",
            "It is only an address ({address}), not the annotation itself.",
            address
        ));
    }
    format_of_record(value).ok_or_else(|| {
        failure!(
            Invalid,
            "read.unknownFormat",
            "It is not an annotation: it has no target, and its format is unknown to Postil."
        )
    })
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
