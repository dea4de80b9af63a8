//! Records for an Annotator store, which have one text, plain tags and a few kinds of selector.
//! The rest travels in the extension.

use super::{
    encoded,
    extension::{self, Extension},
};
use postil_formats::{Losses, annotator};
use postil_model::{Annotation, Body, Format, Record, Result, replay};
use serde_json::{Value, json};

const REFERENCES: &str = "references";

pub fn read(json: &Value, id: &str) -> Result<Annotation> {
    let mut annotation = Annotation { id: id.to_owned(), ..annotator::read(json)? };
    // The parent is looked up by the store's own id, which is no IRI.
    if let (Some(target), Some(parent)) = (annotation.additional_targets.last_mut(), parent_of(json)) {
        target.source = Some(parent);
    }
    let extension = Extension::of(json);
    extension.restore(&mut annotation);
    annotation.bodies.extend(extension.further);
    Ok(annotation)
}

fn parent_of(json: &Value) -> Option<String> {
    let last = json[REFERENCES].as_array().map_or(Some(&json[REFERENCES]), |all| all.last())?;
    last.as_str().map(str::to_owned).or(last.as_number().map(ToString::to_string))
}

/// The annotation with only the bodies that the record's own fields hold, and the others.
fn split(annotation: &Annotation) -> (Annotation, Extension) {
    let is_text = |body: &Body| {
        !body.is_tag()
            && body.source.is_none()
            && !body.text().is_empty()
            && body.field_name().is_none()
            && annotation.related().is_none()
    };
    let bodies = &annotation.bodies;
    let text = (bodies.iter().position(|body| is_text(body) && body.is_comment()))
        .or(bodies.iter().position(is_text));
    let (mut shown, mut extension) = (Vec::new(), Extension::default());
    for (index, body) in bodies.iter().enumerate() {
        if !body.is_tag() && Some(index) != text {
            extension.keep_further(body);
            continue;
        }
        if body.source.is_some() || !(body.is_tag() || body.is_comment()) {
            extension.keep_body(body.text(), body);
        }
        shown.push(body.clone());
    }
    (Annotation { bodies: shown, ..annotation.clone() }, extension)
}

fn finish(json: &mut Value, wanted: &Annotation, mut extension: Extension) -> Result<()> {
    extension.keep_selector(annotator::read(json)?.target.selector, wanted.target.selector.as_ref());
    if let Some(value) = extension.to_value().or(json.get(extension::PROPERTY).map(|_| Value::Null)) {
        json[extension::PROPERTY] = value;
    }
    if let Some(parent) = wanted.parent().filter(|parent| parent_of(json).as_deref() != Some(parent)) {
        let mut ancestors = json[REFERENCES].as_array().cloned().unwrap_or_default();
        ancestors.pop();
        json[REFERENCES] = ancestors.into_iter().chain([json!(parent)]).collect();
    }
    Ok(())
}

pub fn write(record: Record) -> Result<Value> {
    let wanted = record.annotation.clone();
    let (shown, extension) = split(&wanted);
    let mut json = encoded(record.edited(shown), Format::Annotator)?;
    finish(&mut json, &wanted, extension).map(|()| json)
}

pub fn amend(json: &mut Value, base: &Annotation, mine: &Annotation) -> Result<()> {
    let (before, there) = (json.clone(), read(json, &mine.id)?);
    // All the bodies are written, so that a record which an earlier release left incomplete is made whole.
    let mut wanted = Annotation { bodies: mine.bodies.clone(), ..replay(base, mine, &there) };
    wanted.target.selector = wanted.target.selector.or(mine.target.selector.clone());
    let (shown, extension) = split(&wanted);
    annotator::carry_edit(json, &split(&there).0, &shown, &mut Losses::default());
    // A store merges what it is sent into what it has, so a member is removed by making it null.
    for key in before.as_object().into_iter().flat_map(|members| members.keys()) {
        if json.get(key).is_none() {
            json[key] = Value::Null;
        }
    }
    finish(json, &wanted, extension)
}
