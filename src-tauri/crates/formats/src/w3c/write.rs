//! Writes a W3C record from the model alone.

use super::{CONTEXT, implied_motivation, read::EDITOR_KEY, write_selector};
use crate::{Losses, georeference, json};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use postil_model::{Annotation, Body, Part, Target, is_iri, phrase, purpose};
use serde_json::{Map, Value, json};

const NAMESPACE: &str = "urn:x-postil:";
/// Another format's property of one of these names would mean something else here.
const RESERVED: [&str; 10] = [
    "@context",
    "@id",
    "@type",
    "body",
    "bodyValue",
    "target",
    "created",
    "modified",
    "creator",
    "motivation",
];
const NOT_IN_IRIS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'<')
    .add(b'>')
    .add(b'"')
    .add(b'{')
    .add(b'}')
    .add(b'|')
    .add(b'\\')
    .add(b'^')
    .add(b'`');

/// Writes an annotation from the model alone.
pub fn write(annotation: &Annotation, losses: &mut Losses) -> Value {
    let first = &annotation.target;
    let mut record = json::object([
        ("@context", context(annotation)),
        ("id", json!(annotation.id)),
        ("type", json!("Annotation")),
        ("motivation", json::one_or_many(write_motivations(annotation).map(Value::from).collect())),
        ("creator", json::write_agent(first.creator.as_ref())),
        ("created", json!(first.created)),
        ("modified", json!(first.updated)),
        (
            EDITOR_KEY,
            json::write_agent(first.updated_by.as_ref().filter(|_| first.updated_by != first.creator)),
        ),
        (
            "body",
            Some(annotation.bodies.iter().flat_map(body).collect::<Vec<_>>())
                .filter(|all| !all.is_empty())
                .into(),
        ),
        ("target", json::one_or_many(annotation.targets().map(target).collect())),
    ]);
    if !json::add_properties(&mut record, &annotation.properties, &RESERVED) {
        losses.add(phrase!(
            "w3c.anotherToolsPropertyName",
            "another tool's property has a name that the W3C model uses, and is left out"
        ));
    }
    if annotation.is_georeference() {
        georeference::conform(&mut record, annotation, losses);
    }
    record
}

/// As IIIF 3 embeds it. Viewers such as Mirador show only comments and tags.
pub fn write_for_iiif(annotation: &Annotation, losses: &mut Losses) -> Value {
    let mut record = write(annotation, losses);
    if record["@context"].is_string() {
        json::set(&mut record, "@context", Value::Null);
    }
    if annotation.motivations.is_empty() && record["motivation"] != purpose::TAGGING {
        json::set(&mut record, "motivation", json!(purpose::COMMENTING));
    }
    record
}

/// Text that IIIF 2 paints on a canvas is a transcription, which IIIF 3 calls supplementing.
pub fn write_motivations(annotation: &Annotation) -> impl Iterator<Item = &str> {
    let is_text = annotation.bodies.iter().all(|body| body.value.is_some());
    let given = annotation.motivations.iter().map(move |name| match name.as_str() {
        "painting" if is_text => "supplementing",
        name => name,
    });
    given.chain(annotation.motivations.is_empty().then(|| implied_motivation(annotation)))
}

/// Terms that the W3C's context lacks are defined, so that they survive JSON-LD expansion.
fn context(annotation: &Annotation) -> Value {
    let purposes = annotation.bodies.iter().filter_map(|body| body.purpose.as_deref());
    let mut terms = Map::new();
    for term in purposes.chain(write_motivations(annotation)) {
        match term {
            purpose::TRANSCRIBING => terms.insert(term.into(), json!(format!("{NAMESPACE}{term}"))),
            "supplementing" | "painting" => {
                terms.insert(term.into(), json!(format!("http://iiif.io/api/presentation/3#{term}")))
            }
            _ => None,
        };
    }
    let mut selectors = annotation.targets().filter_map(|target| target.selector.as_ref());
    if selectors.any(|selector| matches!(selector.part, Part::Place(_))) {
        terms.insert("GeoSelector".into(), json!(format!("{NAMESPACE}GeoSelector")));
    }
    if terms.is_empty() { json!(CONTEXT) } else { json!([CONTEXT, terms]) }
}

/// Other tools name images by file name, where the W3C model wants an IRI.
pub(super) fn as_iri(name: &str) -> String {
    if is_iri(name) {
        return name.to_owned();
    }
    let encoded = utf8_percent_encode(name, NOT_IN_IRIS).to_string();
    if is_iri(&encoded) { encoded } else { format!("{NAMESPACE}name:{encoded}") }
}

pub(super) fn target(target: &Target) -> Value {
    let source = as_iri(target.source.as_deref().unwrap_or_default());
    let selector = write_selector::write(target);
    if selector.is_null() && target.properties.is_empty() {
        return json!(source);
    }
    let mut value = json::object([
        ("type", json!("SpecificResource")),
        ("source", json!(source)),
        ("selector", selector),
    ]);
    // Servers file a target under its id. B2NOTE's is the page around it, which the W3C calls scope.
    let mut properties = target.properties.clone();
    if let Some(page) = properties.shift_remove("id") {
        properties.entry("scope").or_insert(page);
    }
    json::add_properties(&mut value, &properties, &[]);
    value
}

/// A body has no `id`: the W3C's assertions take one with an id and a purpose for an error.
pub(super) fn body(body: &Body) -> Vec<Value> {
    let describe = |mut value: Value| {
        for (key, part) in [
            ("purpose", json!(body.purpose)),
            ("format", json!(body.format)),
            ("language", json!(body.language)),
            ("creator", json::write_agent(body.creator.as_ref())),
            ("created", json!(body.created)),
            ("modified", json!(body.updated)),
            (
                EDITOR_KEY,
                json::write_agent(body.updated_by.as_ref().filter(|_| body.updated_by != body.creator)),
            ),
        ] {
            json::set(&mut value, key, part);
        }
        json::add_properties(&mut value, &body.properties, &["id", "source", "value", "items"]);
        value
    };
    let Some(source) = &body.source else {
        return vec![describe(json!({"type": "TextualBody", "value": body.text()}))];
    };
    let resource = |iri: &String| match (&body.value, body.is_tag()) {
        (Some(label), true) => {
            json!({"type": "SpecificResource", "source": {"id": as_iri(iri), "label": label}})
        }
        (Some(text), false) => {
            json!({"type": "SpecificResource", "source": {"id": as_iri(iri), "value": text}})
        }
        (None, _) if body.purpose.is_none() && body.kind.as_deref() != Some("SpecificResource") => {
            json::object([("id", json!(as_iri(iri))), ("type", json!(body.kind))])
        }
        (None, _) => json!({"type": "SpecificResource", "source": as_iri(iri)}),
    };
    std::iter::once(source).chain(&body.equivalents).map(resource).map(describe).collect()
}
