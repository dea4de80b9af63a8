//! Reads a W3C, IIIF or Open Annotation record into the model.

use super::{implied_motivation, read_selector};
use crate::{fragment, json, markup, mirador};
use postil_model::{Annotation, Body, Part, Result, Selector, Shape, Target, failure, is_iri, purpose};
use serde_json::Value;

pub(super) const BODY_KEYS: [&str; 3] = ["body", "resource", "hasBody"];
pub(super) const TARGET_KEYS: [&str; 3] = ["target", "on", "hasTarget"];
pub(super) const SOURCE_KEYS: [&str; 3] = ["source", "full", "hasSource"];
pub(super) const ID_KEYS: [&str; 2] = ["id", "@id"];
pub(super) const VALUE_KEYS: [&str; 2] = ["value", "chars"];
pub(super) const MODIFIED_KEYS: [&str; 3] =
    ["modified", "dcterms:modified", "http://purl.org/dc/terms/modified"];
const CREATED_KEYS: [&str; 5] =
    ["created", "dcterms:created", "http://purl.org/dc/terms/created", "annotatedAt", "oa:annotatedAt"];
const CREATOR_KEYS: [&str; 4] = ["creator", "dcterms:creator", "annotatedBy", "oa:annotatedBy"];
/// The W3C model has no word for who made the last change.
pub(super) const EDITOR_KEY: &str = "dcterms:contributor";
const COMMON_KEYS: [&str; 6] = ["@context", "id", "@id", "type", "@type", EDITOR_KEY];

/// Where in the record each body and target stands, as JSON pointers.
#[derive(Default)]
pub(super) struct Places {
    pub bodies: Vec<String>,
    pub targets: Vec<String>,
}

/// Reads a W3C, IIIF or stored B2NOTE annotation. Its id and its bodies' ids are left to the caller.
pub fn read(record: &Value) -> Result<Annotation> {
    Ok(read_with_places(record)?.0)
}

pub(super) fn read_with_places(record: &Value) -> Result<(Annotation, Places)> {
    let motivations: Vec<String> =
        json::many(json::field(record, &["motivation", "motivatedBy"]))
            .iter()
            .filter_map(Value::as_str)
            .map(|name| {
                if name.starts_with("oa:") || name.starts_with("sc:") { json::local_name(name) } else { name }
            })
            .map(str::to_owned)
            .collect();
    let mut places = Places::default();
    let mut targets = Vec::new();
    for (place, value) in members(record, &TARGET_KEYS, |_| false) {
        targets.push(target(value)?);
        places.targets.push(place);
    }
    let mut bodies = Vec::new();
    for (place, value) in members(record, &BODY_KEYS, is_semantic_tag) {
        bodies.push(body(value, motivations == [purpose::TAGGING]));
        places.bodies.push(place);
    }
    if let Some(text) = json::owned(record, &["bodyValue"]) {
        bodies.push(Body { kind: Some("TextualBody".into()), value: Some(text), ..Body::default() });
        places.bodies.push("/bodyValue".into());
    }
    if mirador::is_editable(record) {
        // The editor writes HTML, and does not say so.
        for note in bodies.iter_mut().filter(|body| !body.is_tag() && body.value.is_some()) {
            note.format.get_or_insert_with(|| markup::HTML.to_owned());
        }
    }
    let mut targets = targets.into_iter();
    let mut first = targets.next().ok_or_else(|| {
        failure!(Invalid, "formats.notAnnotationNoTarget", "It is not an annotation: it has no target.")
    })?;
    use_editor_drawing(record, &mut first)?;
    let target = Target {
        creator: json::read_user(json::field(record, &CREATOR_KEYS)),
        created: json::time(record, &CREATED_KEYS),
        updated_by: json::read_user(record.get(EDITOR_KEY)),
        updated: json::time(record, &MODIFIED_KEYS),
        ..first
    };
    let known = [&["motivation", "motivatedBy", "bodyValue"], &BODY_KEYS[..], &TARGET_KEYS];
    let properties = unknown(record, &known);
    let mut annotation = Annotation {
        id: String::new(),
        target,
        bodies,
        additional_targets: targets.collect(),
        motivations,
        properties,
    };
    if annotation.motivations == [implied_motivation(&annotation)] {
        annotation.motivations.clear();
    }
    Ok((annotation, places))
}

fn unknown(value: &Value, known: &[&[&str]]) -> postil_model::Properties {
    let common: [&[&str]; 4] = [&COMMON_KEYS, &CREATED_KEYS, &CREATOR_KEYS, &MODIFIED_KEYS];
    let is_known = |key: &str| known.iter().chain(&common).any(|keys| keys.contains(&key));
    let members = value.as_object().into_iter().flatten();
    members.filter(|(key, _)| !is_known(key)).map(|(key, value)| (key.clone(), value.clone())).collect()
}

/// The bodies or targets, with lists, choices and sets opened, except those to `keep_whole`.
fn members<'a>(record: &'a Value, keys: &[&str], keep_whole: fn(&Value) -> bool) -> Vec<(String, &'a Value)> {
    fn open<'a>(
        place: String,
        value: &'a Value,
        keep: fn(&Value) -> bool,
        found: &mut Vec<(String, &'a Value)>,
    ) {
        let is_set = matches!(json::kind(value), "Choice" | "Composite" | "List" | "Independents");
        match value {
            Value::Array(items) => {
                items
                    .iter()
                    .enumerate()
                    .for_each(|(index, item)| open(format!("{place}/{index}"), item, keep, found));
            }
            Value::Object(parts) if is_set && !keep(value) => {
                for (key, part) in
                    parts.iter().filter(|(key, _)| ["default", "item", "items"].contains(&key.as_str()))
                {
                    open(format!("{place}/{key}"), part, keep, found);
                }
            }
            Value::Object(parts) if !parts.is_empty() => found.push((place, value)),
            Value::String(text) if !text.is_empty() => found.push((place, value)),
            _ => {}
        }
    }
    let mut found = Vec::new();
    if let Some((key, value)) = keys.iter().find_map(|key| Some((key, json::field(record, &[key])?))) {
        open(format!("/{key}"), value, keep_whole, &mut found);
    }
    found
}

/// A resource's IRI, whether it is given as a string or as an object with an id.
fn iri(value: &Value) -> Option<&str> {
    let value = json::many(Some(value)).first()?;
    value.as_str().or_else(|| json::text(value, &ID_KEYS))
}

/// Reads whatever names a part of a resource: an address with a fragment, or a source with selectors.
pub fn target(value: &Value) -> Result<Target> {
    let named = json::field(value, &SOURCE_KEYS).and_then(iri).or_else(|| iri(value));
    let (source, in_iri) = fragment::split(named.unwrap_or_default());
    let selected = match json::field(value, &["selector"]) {
        Some(selector) => read_selector::read(selector)?,
        None => json::text(value, &ID_KEYS).map(|id| fragment::split(id).1).unwrap_or_default(),
    };
    let mut properties =
        json::rest(value, &["id", "@id", "type", "@type", "source", "full", "hasSource", "selector"]);
    if let Some(page) =
        json::field(value, &ID_KEYS).filter(|id| id.as_str().is_some_and(|id| !id.starts_with(source)))
    {
        properties.insert("id".into(), page.clone());
    }
    Ok(Target {
        source: Some(source.to_owned()).filter(|source| !source.is_empty()),
        page: selected.page.or(in_iri.page),
        selector: selected.selector.or(in_iri.selector),
        properties,
        ..Target::default()
    })
}

/// mirador-annotation-editor keeps its drawing beside a target that may be the whole canvas.
fn use_editor_drawing(record: &Value, target: &mut Target) -> Result<()> {
    let Some(drawing) = record.pointer("/maeData/target/svg").and_then(Value::as_str) else { return Ok(()) };
    let has_exact_shape = target.shape().is_some_and(|shape| !matches!(shape, Shape::Rectangle(_)));
    let is_other_kind = target
        .selector
        .as_ref()
        .is_some_and(|selector| matches!(selector.part, Part::Place(_) | Part::Passage(_) | Part::Cells(_)));
    if let Some(shape) = read_selector::read_svg(drawing)?.filter(|_| !has_exact_shape && !is_other_kind) {
        target.selector =
            Some(Selector { during: target.selector.as_ref().and_then(Selector::time), ..shape });
    }
    Ok(())
}

/// B2NOTE's form: one label, and the IRIs of the term in several vocabularies.
pub(super) fn is_semantic_tag(value: &Value) -> bool {
    let labels = json::many(value.get("items")).iter().filter(|item| item.get("value").is_some());
    json::kind(value) == "Composite"
        && json::text(value, &["purpose"]) == Some(purpose::TAGGING)
        && labels.count() <= 1
}

fn body(value: &Value, only_tagging: bool) -> Body {
    let mut sources = Vec::new();
    let mut text = json::field(value, &VALUE_KEYS).and_then(json::scalar);
    let resource = json::field(value, &SOURCE_KEYS);
    if is_semantic_tag(value) {
        let items = json::many(value.get("items"));
        text = items.iter().find_map(|item| json::owned(item, &["value"]));
        sources.extend(items.iter().filter_map(|item| item.get("source").and_then(iri).or(iri(item))));
    } else if let Some(resource) = resource {
        sources.extend(iri(resource));
        text = text.or_else(|| json::owned(resource, &["value", "chars"]));
    } else if text.is_none() {
        match (value.as_str(), iri(value)) {
            // Some tools put the note itself where its address belongs.
            (Some(words), _) if !is_iri(words) => text = Some(words.to_owned()),
            (_, id) if matches!(json::kind(value), "TextualBody" | "Text") && id.is_none() => {
                text = Some(String::new())
            }
            (_, id) => sources.extend(id),
        }
    }
    let is_tag = json::has_kind(value, "Tag") || json::has_kind(value, "SemanticTag") || only_tagging;
    let purpose = json::text(value, &["purpose"]).map(|name| name.strip_prefix("oa:").unwrap_or(name));
    let purpose = purpose.or(is_tag.then_some(purpose::TAGGING));
    if purpose == Some(purpose::TAGGING) {
        text = text
            .or_else(|| json::owned(resource?, &["label"]).or(json::scalar(&resource?["label"]["none"][0])));
    }
    let mut sources = sources.into_iter().map(str::to_owned);
    let source = sources.next();
    let known = [&["purpose", "format", "language", "items"], &VALUE_KEYS[..], &SOURCE_KEYS];
    Body {
        id: String::new(),
        kind: match (&source, &text) {
            (None, Some(_)) => Some("TextualBody".to_owned()),
            _ if resource.is_some() || is_semantic_tag(value) => Some("SpecificResource".to_owned()),
            _ => Some(json::kind(value).to_owned()).filter(|kind| !kind.is_empty()),
        },
        purpose: purpose.map(str::to_owned),
        value: text,
        source,
        equivalents: sources.collect(),
        format: json::owned(value, &["format"]),
        language: json::owned(value, &["language"]),
        creator: json::read_user(json::field(value, &CREATOR_KEYS)),
        created: json::time(value, &CREATED_KEYS),
        updated_by: json::read_user(value.get(EDITOR_KEY)),
        updated: json::time(value, &MODIFIED_KEYS),
        properties: unknown(value, &known),
    }
}
