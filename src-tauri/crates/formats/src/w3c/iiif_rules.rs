//! IIIF 3 is stricter than the W3C model: every id is a web address, and only some selectors are allowed.

use crate::json;
use serde_json::{Value, json};

/// Goes before an id that is no web address, such as a local scan's. No host can ever have this name.
const STAND_IN: &str = "https://postil.invalid/";
/// What a fragment selector conforms to when it holds a place.
pub const WKT: &str = "http://www.opengis.net/ont/geosparql#wktLiteral";

pub fn web_id(id: &str) -> String {
    if id.starts_with("http") { id.to_owned() } else { format!("{STAND_IN}{id}") }
}

/// The id that a web address from a IIIF export stands for. Any other id is returned as it is.
pub fn without_stand_in(id: &str) -> &str {
    id.strip_prefix(STAND_IN).unwrap_or(id)
}

/// Visits the ids of a record, of its bodies and targets, and of their sources.
fn each_id(value: &mut Value, visit: &mut dyn FnMut(&mut String)) {
    match value {
        Value::String(id) => visit(id),
        Value::Array(items) => items.iter_mut().for_each(|item| each_id(item, visit)),
        Value::Object(members) => members
            .iter_mut()
            .filter(|(key, _)| ["id", "body", "target", "source", "scope", "items"].contains(&key.as_str()))
            .for_each(|(_, member)| each_id(member, visit)),
        _ => {}
    }
}

/// Gives a record from a IIIF export its own ids again, and says whether it had any others.
pub fn restore_ids(record: &mut Value) -> bool {
    let mut restored = false;
    each_id(record, &mut |id| {
        if id.starts_with(STAND_IN) {
            id.drain(..STAND_IN.len());
            restored = true;
        }
    });
    for target in members(record, "target")
        .iter_mut()
        .filter(|target| restored && target.get("source").is_some_and(|source| source == ""))
    {
        json::set(target, "source", Value::Null);
    }
    if restored && record.get("canonical") == record.get("id") {
        json::set(record, "canonical", Value::Null);
    }
    restored
}

fn members<'a>(value: &'a mut Value, key: &str) -> &'a mut [Value] {
    match value.get_mut(key) {
        Some(Value::Array(items)) => items,
        Some(one) => std::slice::from_mut(one),
        None => &mut [],
    }
}

pub fn follow_iiif_rules(record: &mut Value) {
    if let Some(id) =
        json::owned(record, &["id"]).filter(|id| web_id(id) != *id && record.get("canonical").is_none())
    {
        json::set(record, "canonical", json!(id));
    }
    each_id(record, &mut |id| *id = web_id(id));
    if let Some(Value::Array(contexts)) = record.get_mut("@context") {
        contexts.retain(Value::is_string);
    }
    members(record, "body").iter_mut().for_each(describe_body);
    for target in members(record, "target") {
        members(target, "selector").iter_mut().for_each(allow_selector);
        give_source(target);
    }
}

/// A target is a canvas, a manifest, or a part of a source. One that names no picture gets the bare stand-in.
fn give_source(target: &mut Value) {
    let is_allowed = ["Canvas", "Manifest"].contains(&json::kind(target)) && target.get("selector").is_none();
    let Some(own) = target
        .as_object_mut()
        .filter(|own| !is_allowed && !own.contains_key("source") && !own.contains_key("items"))
    else {
        return;
    };
    let mut source: serde_json::Map<_, _> =
        ["id", "type", "format"].iter().filter_map(|key| own.shift_remove_entry(*key)).collect();
    let source = match (
        source.contains_key("id"),
        source.get("type").is_some_and(|kind| kind != "SpecificResource"),
    ) {
        (true, true) => source.into(),
        _ => source.shift_remove("id").unwrap_or_else(|| STAND_IN.into()),
    };
    own.extend([("type".into(), "SpecificResource".into()), ("source".into(), source)]);
}

/// Every resource needs a type, and a label is a map of languages.
fn describe_body(body: &mut Value) {
    if body.is_string() {
        *body = json!({"id": body});
    }
    members(body, "items").iter_mut().for_each(describe_body);
    let resource = match body.get_mut("source") {
        Some(source) => source,
        None => body,
    };
    if resource.get("id").is_some() && resource.get("type").is_none() {
        resource["type"] = json!("Text");
    }
    if let Some(label) = resource.get_mut("label").filter(|label| label.is_string()) {
        *label = json!({"none": [label]});
    }
}

/// IIIF has no selector for a place, but a fragment may conform to any specification.
fn allow_selector(selector: &mut Value) {
    if let ("GeoSelector" | "WktSelector" | "PointSelector", Some(wkt)) =
        (json::kind(selector), json::owned(selector, &["value", "wkt"]))
    {
        *selector = json!({"type": "FragmentSelector", "conformsTo": WKT, "value": wkt});
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn target_in_iiif(target: Value) -> Value {
        let mut record = json!({"id": "http://example.org/1", "target": target});
        follow_iiif_rules(&mut record);
        record
    }

    #[test]
    fn a_target_that_is_a_resource_becomes_the_source() {
        let picture = json!({"id": "http://example.org/a.jpg", "type": "Image"});
        assert_eq!(
            target_in_iiif(picture.clone())["target"],
            json!({"type": "SpecificResource", "source": picture})
        );
    }

    #[test]
    fn a_target_that_names_no_picture_names_none_after_import() {
        let mut record =
            target_in_iiif(json!({"selector": {"type": "FragmentSelector", "value": "xywh=1,2,3,4"}}));
        assert_eq!(record["target"]["source"], STAND_IN);
        restore_ids(&mut record);
        assert_eq!(record["target"].get("source"), None);
    }
}
