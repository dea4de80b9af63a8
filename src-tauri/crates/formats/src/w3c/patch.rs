//! Writes an edited annotation into the record that it came from, touching only what was edited.

use super::{
    Dialect,
    read::{
        BODY_KEYS, ID_KEYS, MODIFIED_KEYS, SOURCE_KEYS, TARGET_KEYS, VALUE_KEYS, is_semantic_tag,
        read_with_places,
    },
    write_motivations,
};
use crate::{fragment, json, mirador};
use postil_model::{Annotation, Body, Result, Target, align_bodies};
use serde_json::{Value, json};

/// The original with the edits in it, or else what `fresh` writes from the model.
pub(crate) fn patched_or(
    annotation: &Annotation,
    original: Option<Value>,
    dialect: &Dialect,
    fresh: impl FnOnce(&Annotation) -> Value,
) -> Result<Value> {
    match original {
        Some(mut record) => patch(&mut record, annotation, dialect).map(|()| record),
        None => Ok(fresh(annotation)),
    }
}

/// Makes `record` say what `annotation` does, changing as little as it can.
pub fn patch(record: &mut Value, annotation: &Annotation, dialect: &Dialect) -> Result<()> {
    let (mut before, places) = read_with_places(record)?;
    before.id.clone_from(&annotation.id);
    before.name_bodies();
    if before.is_georeference() {
        crate::georeference::carry_edits(record, &mut before, annotation);
        // The reader may name the image differently from the record, which must not count as an edit.
        (before.target.source, before.target.selector) =
            (annotation.target.source.clone(), annotation.target.selector.clone());
    }
    if before.additional_targets.len() == annotation.additional_targets.len() {
        for ((old, new), place) in before.targets().zip(annotation.targets()).zip(&places.targets) {
            if let Some(value) = record.pointer_mut(place) {
                patch_target(value, old, new, dialect);
            }
        }
    } else {
        let targets = json::one_or_many(annotation.targets().map(dialect.target).collect());
        json::set(record, present_key(record, &TARGET_KEYS), targets);
    }
    patch_bodies(record, &before.bodies, &places.bodies, &annotation.bodies, dialect);
    if before.motivations != annotation.motivations && !annotation.motivations.is_empty() {
        json::set(
            record,
            "motivation",
            json::one_or_many(write_motivations(annotation).map(Value::from).collect()),
        );
    }
    // The editor's copy follows the shape and the bodies, not the model's own stale copy of it.
    let properties = |annotation: &Annotation| {
        let mut all = annotation.properties.clone();
        all.shift_remove(mirador::DATA);
        // A record with a server's id names the annotation's own here, and must go on doing so.
        all.retain(|key, value| key != "canonical" || *value != annotation.id);
        Value::Object(all)
    };
    json::carry_change(record, &properties(&before), &properties(annotation));
    if before.target.selector != annotation.target.selector {
        mirador::set_drawing(record, annotation.target.selector.as_ref());
    }
    if before.bodies != annotation.bodies {
        mirador::copy_bodies(record);
    }
    if before.target.updated != annotation.target.updated && annotation.target.updated.is_some() {
        let key =
            MODIFIED_KEYS.into_iter().find(|key| record.get(key).is_some()).unwrap_or(dialect.modified_key);
        json::set(record, key, json!(annotation.target.updated));
    }
    Ok(())
}

/// The first of `keys` that `value` has, or else the first.
fn present_key<'a>(value: &Value, keys: &[&'a str]) -> &'a str {
    keys.iter().find(|key| value.get(key).is_some()).unwrap_or(&keys[0])
}

fn patch_target(value: &mut Value, old: &Target, new: &Target, dialect: &Dialect) {
    let moved = new.source.is_some() && old.source != new.source;
    let reselected = old.selector != new.selector || old.page != new.page;
    if !moved && !reselected {
        return;
    }
    let source = new.source.as_ref().or(old.source.as_ref());
    if json::field(value, &["selector"]).is_none() && json::field(value, &SOURCE_KEYS).is_none() {
        return patch_addressed_target(value, &Target { source: source.cloned(), ..new.clone() }, dialect);
    }
    let selected_in_iri = json::field(value, &["selector"]).is_none() && old.selector.is_some();
    if moved || selected_in_iri {
        let has_source = json::field(value, &SOURCE_KEYS).is_some() || json::field(value, &ID_KEYS).is_none();
        let key = present_key(value, if has_source { &SOURCE_KEYS } else { &ID_KEYS });
        set_iri(value, key, json!(source));
    }
    if reselected || selected_in_iri {
        let selector = match (value.get("selector"), (dialect.selector)(new)) {
            (Some(Value::Array(_)), one @ Value::Object(_)) => json!([one]),
            (Some(was), now) if is_same_plain_selector(was, &now) => {
                let mut kept = was.clone();
                json::set(&mut kept, present_key(was, &VALUE_KEYS), now["value"].clone());
                kept
            }
            (_, now) => now,
        };
        json::set(value, "selector", selector);
    }
}

fn is_same_plain_selector(was: &Value, now: &Value) -> bool {
    let is_plain = |selector: &Value| selector.get("value").is_some() && selector.get("refinedBy").is_none();
    let same_syntax = was.get("conformsTo").is_none()
        || now.get("conformsTo").is_none()
        || was["conformsTo"] == now["conformsTo"];
    json::kind(was) == json::kind(now) && is_plain(was) && is_plain(now) && same_syntax
}

fn set_iri(value: &mut Value, key: &str, iri: Value) {
    match value.get_mut(key) {
        Some(resource @ Value::Object(_)) => json::set(resource, present_key(resource, &ID_KEYS), iri),
        _ => json::set(value, key, iri),
    }
}

/// A target that is an IRI, or a resource with an id, stays one while a fragment can say the rest.
fn patch_addressed_target(value: &mut Value, new: &Target, dialect: &Dialect) {
    let source = new.source.clone().unwrap_or_default();
    let had_fragment =
        value.as_str().or(json::text(value, &ID_KEYS)).is_some_and(|iri| fragment::split(iri).0 != iri);
    let iri = match &new.selector {
        None if new.page.is_none() => Some(source.clone()),
        Some(selector) if had_fragment && new.page.is_none() => {
            fragment::write(selector).map(|fragment| format!("{source}#{fragment}"))
        }
        _ => None,
    };
    match (iri, value.is_object()) {
        (Some(iri), true) => json::set(value, present_key(value, &ID_KEYS), json!(iri)),
        (Some(iri), false) => *value = json!(iri),
        (None, was_described) => {
            let mut resource = std::mem::replace(
                value,
                (dialect.target)(&Target { properties: Default::default(), ..new.clone() }),
            );
            if was_described {
                let id_key = present_key(&resource, &ID_KEYS);
                json::set(&mut resource, id_key, json!(source));
                json::set(value, present_key(value, &SOURCE_KEYS), resource);
            }
        }
    }
}

fn patch_bodies(record: &mut Value, before: &[Body], places: &[String], after: &[Body], dialect: &Dialect) {
    let pairs = align_bodies(before, after);
    // From the end, so that removing a body leaves the places of those before it as they are.
    for ((old, place), pair) in before.iter().zip(places).zip(&pairs).rev() {
        match (pair, record.pointer_mut(place)) {
            (Some(index), Some(value)) => patch_body(value, old, &after[*index]),
            _ => remove(record, place),
        }
    }
    let unpaired = after.iter().enumerate().filter(|(index, _)| !pairs.contains(&Some(*index)));
    let added: Vec<Value> = unpaired.flat_map(|(_, body)| (dialect.body)(body)).collect();
    if added.is_empty() {
        return;
    }
    let key = BODY_KEYS.into_iter().find(|key| record.get(key).is_some()).unwrap_or(dialect.body_key);
    let was_list = record.get(key).is_some_and(Value::is_array);
    let mut bodies = json::many(record.get(key)).to_vec();
    // The model allows `bodyValue` only where there is no `body`.
    if let Some(text) = json::owned(record, &["bodyValue"]) {
        json::set(record, "bodyValue", Value::Null);
        bodies.push(json!({"type": "TextualBody", "value": text, "format": "text/plain"}));
    }
    bodies.extend(added);
    json::set(record, key, if was_list { Value::Array(bodies) } else { json::one_or_many(bodies) });
}

fn patch_body(value: &mut Value, old: &Body, new: &Body) {
    if old.value == new.value && old.source == new.source {
        return;
    }
    if value.is_string() {
        *value = json!(new.text());
        return;
    }
    if old.value != new.value {
        let source_key = present_key(value, &SOURCE_KEYS);
        if is_semantic_tag(value) {
            let items = value["items"].as_array_mut().into_iter().flatten();
            items
                .filter(|item| item.get("value").is_some())
                .for_each(|item| json::set(item, "value", json!(new.value)));
        } else if json::field(value, &VALUE_KEYS).is_none() && value[source_key].is_object() {
            let key = present_key(&value[source_key], &["value", "chars", "label"]);
            json::set(&mut value[source_key], key, json!(new.value));
        } else {
            json::set(value, present_key(value, &VALUE_KEYS), json!(new.value));
        }
    }
    if old.source != new.source {
        let key = present_key(value, &[&SOURCE_KEYS[..], &ID_KEYS].concat());
        set_iri(value, key, json!(new.source));
    }
    if old.format != new.format && new.format.is_some() {
        json::set(value, "format", json!(new.format));
    }
    if value.get("modified").is_some() && new.updated.is_some() {
        json::set(value, "modified", json!(new.updated));
    }
}

/// Removes the value at a pointer, and any list or choice that this leaves empty.
fn remove(record: &mut Value, place: &str) {
    let Some((parent_place, key)) = place.rsplit_once('/') else { return };
    let Some(parent) = record.pointer_mut(parent_place) else { return };
    let emptied = match (parent, key.parse::<usize>()) {
        (Value::Array(items), Ok(index)) if index < items.len() => {
            items.remove(index);
            items.is_empty()
        }
        (parent, _) => {
            json::set(parent, key, Value::Null);
            json::field(parent, &["default", "item", "items"]).is_none()
        }
    };
    if emptied {
        remove(record, parent_place);
    }
}
