//! Writes IIIF 2's Open Annotation, in the form that Mirador 2 reads.

use super::{IIIF_2_CONTEXT, implied_motivation, write::as_iri};
use crate::{Losses, fragment, json, markup, svg};
use postil_model::{Annotation, Body, Rectangle, Target, phrase};
use serde_json::{Value, json};

pub fn write(annotation: &Annotation, losses: &mut Losses) -> Value {
    let first = &annotation.target;
    if annotation.targets().any(|target| target.selector.is_some() && selector(target).is_null()) {
        losses.add(phrase!(
            "openAnnotation.iiif2NoSelector",
            "IIIF 2 has no selector for it, so it targets the whole canvas"
        ));
    }
    let motivation =
        match annotation.motivations.first().map_or(implied_motivation(annotation), String::as_str) {
            "painting" | "supplementing" => "sc:painting".to_owned(),
            name => format!("oa:{name}"),
        };
    let mut record = json::object([
        ("@context", json!(IIIF_2_CONTEXT)),
        ("@id", json!(annotation.id)),
        ("@type", json!("oa:Annotation")),
        ("motivation", json!([motivation])),
        ("dcterms:creator", json!(first.creator.as_ref().map(|user| user.label()))),
        ("dcterms:created", json!(first.created)),
        ("dcterms:modified", json!(first.updated)),
        ("resource", annotation.bodies.iter().flat_map(body).collect()),
        ("on", json::one_or_many(annotation.targets().map(target).collect())),
    ]);
    if !json::add_properties(&mut record, &annotation.properties, &["target", "body"]) {
        losses.add(phrase!(
            "openAnnotation.anotherToolsPropertyName",
            "another tool's property has a name that IIIF 2 uses, and is left out"
        ));
    }
    record
}

pub(super) fn body(body: &Body) -> Vec<Value> {
    vec![match (&body.value, body.is_tag()) {
        (Some(label), true) => {
            json::object([("@id", json!(body.source)), ("@type", json!("oa:Tag")), ("chars", json!(label))])
        }
        (Some(text), false) => json::object([
            ("@type", json!("dctypes:Text")),
            ("format", json!("text/html")),
            ("language", json!(body.language)),
            ("chars", json!(markup::to_html(text, body.format.as_deref()))),
        ]),
        (None, _) => json!({"@id": body.source}),
    }]
}

pub(super) fn selector(target: &Target) -> Value {
    let Some(selector) = &target.selector else { return Value::Null };
    let plain = |value: String| json!({"@type": "oa:FragmentSelector", "value": value});
    match (fragment::write(selector), selector.shape()) {
        (Some(value), _) => plain(value),
        (None, Some(shape)) => {
            let Rectangle { x, y, w, h, .. } = shape.bounds().rectangle();
            let during =
                selector.during.map(|range| format!("&{}", fragment::write_time(range))).unwrap_or_default();
            json!({
                "@type": "oa:Choice",
                "default": plain(format!("xywh={},{},{},{}{during}", x.floor(), y.floor(), w.ceil(), h.ceil())),
                "item": {"@type": "oa:SvgSelector", "value": svg::write(shape, selector.space)},
            })
        }
        (None, None) => Value::Null,
    }
}

pub(super) fn target(target: &Target) -> Value {
    let source = as_iri(target.source.as_deref().unwrap_or_default());
    match selector(target) {
        Value::Null => json!(source),
        selector => json!({"@type": "oa:SpecificResource", "full": source, "selector": selector}),
    }
}
