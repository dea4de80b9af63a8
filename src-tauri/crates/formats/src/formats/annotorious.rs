//! Annotorious 3's own model. Postil's further selectors are written in the same style.

use crate::{CanvasFacts, Description, Evidence, Format, Losses, json};
use postil_model::{
    Annotation, Body, Format as StoredFormat, Part, Result, Selector, Shape, Target, User, phrase,
};
use serde::Deserialize;
use serde_json::{Value, json};

const AUTHORSHIP: [&str; 4] = ["creator", "created", "updatedBy", "updated"];

pub struct Annotorious;

impl Format for Annotorious {
    fn describe(&self) -> Description {
        Description { carries_history: true, ..Description::of_json("annotorious") }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::Annotorious)
    }

    fn sniff(&self, record: &Value) -> Option<Evidence> {
        recognises(record).then_some(Evidence::TypicalMembers)
    }

    fn read(&self, record: &Value) -> Result<Annotation> {
        read(record)
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        _: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let record = match original {
            Some(mut record) => patch(&mut record, &annotation).map(|()| record)?,
            None => write(&annotation, losses),
        };
        // Quicker than `to_string`, which goes through a formatter piece by piece.
        Ok(vec![
            serde_json::to_string(&record)
                .map_err(|error| postil_model::Failure::invalid(error.to_string()))?,
        ])
    }

    fn opening(&self, _id: &str) -> String {
        "[".into()
    }

    fn closing(&self, _total: u64) -> String {
        "\n]\n".into()
    }
}

fn recognises(record: &Value) -> bool {
    let has_geometry = record["target"]["selector"].get("geometry").is_some();
    // Annotorious's W3C adapter leaves `bodies` in records that are otherwise W3C.
    let has_own_bodies =
        record.get("bodies").is_some() && record.get("@context").is_none() && record.get("body").is_none();
    record.get("target").is_some_and(Value::is_object) && (has_geometry || has_own_bodies)
}

fn read(record: &Value) -> Result<Annotation> {
    let mut properties = record["properties"].as_object().cloned().unwrap_or_default();
    let known = ["id", "target", "bodies", "properties", "additionalTargets", "motivation"];
    properties.extend(json::rest(record, &known));
    Ok(Annotation {
        id: String::new(),
        target: read_target(&record["target"]),
        bodies: json::many(record.get("bodies")).iter().map(read_body).collect(),
        additional_targets: json::many(record.get("additionalTargets")).iter().map(read_target).collect(),
        motivations: json::many(record.get("motivation")).iter().filter_map(json::scalar).collect(),
        properties,
    })
}

fn read_target(value: &Value) -> Target {
    let selector = json::field(value, &["selector"]).map(|selector| {
        let known =
            Selector::deserialize(selector).ok().filter(|read| read.shape().is_none_or(Shape::is_drawable));
        known.unwrap_or_else(|| Part::Unknown(selector.clone()).into())
    });
    Target {
        source: json::owned(value, &["source"]),
        page: json::count(value, "page").and_then(|page| page.try_into().ok()),
        selector,
        creator: json::read_user(value.get("creator")),
        created: json::time(value, &["created"]),
        updated_by: json::read_user(value.get("updatedBy")),
        updated: json::time(value, &["updated"]),
        properties: json::rest(
            value,
            &[&AUTHORSHIP[..], &["annotation", "source", "page", "selector", "type"]].concat(),
        ),
    }
}

fn read_body(value: &Value) -> Body {
    let own = ["id", "annotation", "type", "purpose", "value", "source", "equivalents", "format", "language"];
    Body {
        id: json::field(value, &["id"]).and_then(json::scalar).unwrap_or_default(),
        kind: json::owned(value, &["type"]),
        purpose: json::owned(value, &["purpose"]),
        value: json::field(value, &["value"])
            .map(|text| json::scalar(text).unwrap_or_else(|| text.to_string())),
        source: json::owned(value, &["source"]),
        equivalents: json::many(value.get("equivalents")).iter().filter_map(json::scalar).collect(),
        format: json::owned(value, &["format"]),
        language: json::owned(value, &["language"]),
        creator: json::read_user(value.get("creator")),
        created: json::time(value, &["created"]),
        updated_by: json::read_user(value.get("updatedBy")),
        updated: json::time(value, &["updated"]),
        properties: json::rest(value, &[&AUTHORSHIP[..], &own].concat()),
    }
}

fn write(annotation: &Annotation, losses: &mut Losses) -> Value {
    let id = &annotation.id;
    if annotation
        .targets()
        .any(|target| target.selector.as_ref().is_some_and(|selector| selector.space.is_some()))
    {
        losses.add(phrase!(
            "annotorious.shapeRelativeCanvasUnknown",
            "its shape is relative to a canvas of unknown size, and is written with its `space`"
        ));
    }
    let more: Vec<Value> =
        annotation.additional_targets.iter().map(|target| write_target(target, id)).collect();
    json::object([
        ("id", json!(id)),
        ("bodies", annotation.bodies.iter().map(|body| write_body(body, id)).collect()),
        ("target", write_target(&annotation.target, id)),
        ("additionalTargets", json!(Some(more).filter(|more| !more.is_empty()))),
        ("motivation", json::one_or_many(annotation.motivations.iter().map(|name| json!(name)).collect())),
        ("properties", json!(Some(&annotation.properties).filter(|all| !all.is_empty()))),
    ])
}

fn write_user(user: Option<&User>) -> Value {
    user.map_or(Value::Null, |user| {
        json::object([("id", json!(user.id.as_ref().or(user.name.as_ref()))), ("name", json!(user.name))])
    })
}

fn write_selector(selector: &Selector) -> Value {
    let mut value = json!(selector);
    json::set(&mut value, "simplified", Value::Null);
    if let Some(shape) = selector.shape() {
        add_bounds(&mut value["geometry"], shape);
    }
    value
}

fn add_bounds(geometry: &mut Value, shape: &Shape) {
    json::set(geometry, "bounds", json!(shape.bounds()));
    if let Shape::Multipolygon(several) = shape {
        for (index, polygon) in several.polygons.iter().enumerate() {
            let points = polygon.rings.iter().flat_map(|ring| ring.points.iter().copied());
            json::set(&mut geometry["polygons"][index], "bounds", json!(postil_model::Bounds::of(points)));
        }
    }
}

fn write_target(target: &Target, annotation: &str) -> Value {
    let mut value = json::object([
        ("annotation", json!(annotation)),
        ("source", json!(target.source)),
        ("page", json!(target.page)),
        ("selector", target.selector.as_ref().map_or(Value::Null, write_selector)),
        ("creator", write_user(target.creator.as_ref())),
        ("created", json!(target.created)),
        ("updatedBy", write_user(target.updated_by.as_ref())),
        ("updated", json!(target.updated)),
    ]);
    json::add_properties(&mut value, &target.properties, &[]);
    value
}

fn write_body(body: &Body, annotation: &str) -> Value {
    let mut value = json!(Body { properties: Default::default(), ..body.clone() });
    json::set(&mut value, "annotation", json!(annotation));
    json::set(&mut value, "creator", write_user(body.creator.as_ref()));
    json::set(&mut value, "updatedBy", write_user(body.updated_by.as_ref()));
    json::add_properties(&mut value, &body.properties, &[]);
    value
}

/// A record in this format does not name its image, and writing it back adds no name.
fn patch(record: &mut Value, annotation: &Annotation) -> Result<()> {
    let mut before = read(record)?;
    before.id.clone_from(&annotation.id);
    before.name_bodies();
    let own_id = json::field(record, &["id"]).and_then(json::scalar).unwrap_or_else(|| annotation.id.clone());
    let (source, updated_by) = (before.target.source.clone(), before.target.updated_by.clone());
    let target = Target { source, updated_by, ..annotation.target.clone() };
    if before.target.selector != target.selector {
        json::set(
            &mut record["target"],
            "selector",
            target.selector.as_ref().map_or(Value::Null, write_selector),
        );
        before.target.selector.clone_from(&target.selector);
    }
    json::carry_change(
        &mut record["target"],
        &write_target(&before.target, &own_id),
        &write_target(&target, &own_id),
    );
    if before.bodies != annotation.bodies {
        let originals = json::many(record.get("bodies"));
        let body = |new: &Body| match before.bodies.iter().zip(originals).find(|(old, _)| old.id == new.id) {
            Some((old, original)) => {
                let updated = new.updated.clone().filter(|_| old.updated.is_some());
                let new = Body { updated, updated_by: old.updated_by.clone(), ..new.clone() };
                let mut value = original.clone();
                json::carry_change(&mut value, &write_body(old, &own_id), &write_body(&new, &own_id));
                value
            }
            None => write_body(new, &own_id),
        };
        let bodies = annotation.bodies.iter().map(body).collect();
        json::set(record, "bodies", bodies);
    }
    let rest = |all: &Annotation| {
        let mut value = write(all, &mut Losses::default());
        ["target", "bodies"].into_iter().for_each(|key| json::set(&mut value, key, Value::Null));
        value
    };
    json::carry_change(record, &rest(&before), &rest(annotation));
    Ok(())
}
