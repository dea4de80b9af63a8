//! Records that Heratio's search finds, that its Mirador lists and draws, and that come through a
//! save in Mirador's editor whole.

use super::{
    Dialect, encoded,
    extension::{self, Extension},
    read_as_it_is, remove,
};
use postil_formats::{
    Losses,
    markup::{self, HTML, MARKDOWN},
    mirador, w3c,
};
use postil_model::{Annotation, Body, Format, Record, Result, Selector, purpose, replay};
use serde_json::{Value, json};

/// Mirador lists an annotation only if it has one of these motivations.
const LISTED: [&str; 2] = [purpose::COMMENTING, purpose::TAGGING];
/// Without these Mirador strokes a path in black, which cannot be seen on a dark scan.
const STROKE: &str = r##"<path fill="none" stroke="#ffb000" stroke-width="2" d="##;

pub fn read(json: &Value, id: &str) -> Result<Annotation> {
    let mut annotation = read_as_it_is(json, id)?;
    annotation.target.selector = mirador::exact_selector(json, annotation.target.selector.take());
    annotation.bodies.retain(|body| !(body.is_comment() && body.text().is_empty()));
    let is_from_postil = Dialect::canonical(json).is_some();
    for body in annotation.bodies.iter_mut().filter(|body| !body.is_tag() && body.value.is_some()) {
        if body.format.is_none() && markup::looks_like_html(body.text()) {
            body.format = Some(HTML.to_owned());
        }
        if is_from_postil && body.is_comment() && body.purpose.as_deref() == Some(mirador::NOTE_PURPOSE) {
            body.purpose = Some(purpose::COMMENTING.to_owned());
            if markup::html_if_needed(body.text(), Some(MARKDOWN)) == body.text() {
                body.format = Some(MARKDOWN.to_owned());
            }
        }
    }
    // These were added only to have it listed.
    if annotation.motivations.len() == 1
        || annotation.related().is_some()
        || annotation.motivations.iter().any(|name| name == purpose::REPLYING)
    {
        annotation.motivations.retain(|name| !LISTED.contains(&name.as_str()));
    }
    // The editor drops all bodies but its note and tags. While any other is there, it has not saved.
    let others = annotation.bodies.iter().filter(|body| !body.is_tag());
    let only_editors_bodies = others.clone().count() <= 1 && others.clone().all(Body::is_comment);
    let extension = Extension::of(json);
    extension.restore(&mut annotation);
    if only_editors_bodies {
        annotation.bodies.extend(extension.further);
    }
    Ok(annotation)
}

/// The editor would replace the target of a reply, a place, a passage or a time by one of its own.
fn suits_the_editor(annotation: &Annotation) -> bool {
    let target = &annotation.target;
    let is_plain_shape = |selector: &Selector| selector.shape().is_some() && selector.space.is_none();
    annotation.additional_targets.is_empty()
        && annotation.parent().is_none()
        && target.page.is_none()
        && target.selector.as_ref().is_none_or(is_plain_shape)
}

/// The bodies as the viewer wants them, notes in HTML and tags as plain words, and the exact ones.
/// `as_html` puts even plain words in a paragraph.
fn split(annotation: &Annotation, is_editable: bool, as_html: bool) -> (Vec<Body>, Extension) {
    let note = annotation.bodies.iter().position(Body::is_comment);
    let (mut shown, mut extension) = (Vec::new(), Extension::default());
    for (index, body) in annotation.bodies.iter().enumerate() {
        let mut simple = body.clone();
        if body.is_tag() && body.source.is_some() {
            (simple.value, simple.source) = (Some(body.text().to_owned()), None);
            simple.equivalents.clear();
            extension.keep_body(body.text(), body);
        } else if !body.is_tag() && body.value.is_some() && body.source.is_none() {
            let mut html = markup::html_if_needed(body.text(), body.format.as_deref());
            if html != body.text() {
                extension.keep_body(&html, body);
                simple.format = Some(HTML.to_owned());
            } else if as_html && Some(index) == note && !html.contains('<') {
                html = format!("<p>{html}</p>");
            }
            simple.value = Some(html);
        }
        if is_editable && !body.is_tag() && Some(index) != note {
            extension.keep_further(body);
        }
        shown.push(simple);
    }
    (shown, extension)
}

pub fn write(record: Record) -> Result<Value> {
    let wanted = record.annotation.clone();
    let is_editable = suits_the_editor(&wanted);
    let (bodies, extension) = split(&wanted, is_editable, false);
    let mut json = encoded(record.edited(Annotation { bodies, ..wanted.clone() }), Format::W3c)?;
    finish(&mut json, &wanted, is_editable, extension).map(|()| json)
}

pub fn amend(json: &mut Value, base: &Annotation, mine: &Annotation) -> Result<()> {
    let (there, as_it_is) = (read(json, &mine.id)?, read_as_it_is(json, &mine.id)?);
    let wanted = replay(base, mine, &there);
    // Another tool's record keeps its own form.
    let is_editable =
        suits_the_editor(&wanted) && (mirador::is_editable(json) || Dialect::canonical(json).is_some());
    let as_html = as_it_is.first_comment().is_some_and(|note| markup::looks_like_html(note.text()));
    let (bodies, extension) = split(&wanted, is_editable, as_html);
    w3c::patch(json, &Annotation { bodies, ..replay(&there, &wanted, &as_it_is) }, &w3c::W3C)?;
    finish(json, &wanted, is_editable, extension)
}

fn finish(json: &mut Value, wanted: &Annotation, is_editable: bool, mut extension: Extension) -> Result<()> {
    make_findable(json, wanted);
    make_listed(json, wanted);
    if let Some(Value::String(svg)) = json.pointer_mut("/target/selector/value") {
        *svg = svg.replace("<path d=", STROKE);
    }
    if is_editable {
        give_the_editor_its_note(json);
        let selector = wanted.target.selector.as_ref();
        mirador::make_editable(json, selector);
        let during = selector.and_then(|selector| selector.during);
        let drawn = mirador::drawing(json).map(|shape| Selector { during, ..shape.into() });
        let exact = selector.filter(|_| drawn.is_some());
        extension.keep_selector(drawn, exact);
    } else {
        remove(json, mirador::DATA);
    }
    match extension.to_value() {
        Some(value) => json[extension::PROPERTY] = value,
        None => drop(remove(json, extension::PROPERTY)),
    }
    Ok(())
}

/// Heratio files a record under its target's `id`, or else its first string, fragment and all.
fn make_findable(json: &mut Value, annotation: &Annotation) {
    let target = json["target"].get(0).unwrap_or(&json["target"]);
    let filed_under = target.as_str().or(target["id"].as_str()).or(target["source"].as_str());
    if filed_under != annotation.target.source.as_deref() {
        json["target"] = w3c::write(annotation, &mut Losses::default())["target"].take();
    }
}

fn make_listed(json: &mut Value, annotation: &Annotation) {
    let mut given = as_list(&json["motivation"]);
    if given.iter().any(|name| LISTED.iter().any(|listed| name == listed)) {
        return;
    }
    // A motivation that was only implied by the bodies gives way.
    given.retain(|_| !annotation.motivations.is_empty());
    given.push(json!(purpose::COMMENTING));
    json["motivation"] = if given.len() == 1 { given.remove(0) } else { given.into() };
}

/// The editor wants a list of bodies, and finds its note there by its purpose.
fn give_the_editor_its_note(json: &mut Value) {
    let mut bodies = as_list(&json["body"]);
    bodies.extend(json["bodyValue"].as_str().map(|text| json!({"type": "TextualBody", "value": text})));
    remove(json, "bodyValue");
    let only_tagging = json["motivation"] == purpose::TAGGING;
    let mut has_note = false;
    for body in bodies.iter_mut().filter(|body| body["value"].is_string()) {
        let note_purposes = [purpose::COMMENTING, purpose::REPLYING, mirador::NOTE_PURPOSE];
        match body["purpose"].as_str() {
            None if only_tagging => body["purpose"] = json!(purpose::TAGGING),
            given if !has_note && given.is_none_or(|name| note_purposes.contains(&name)) => {
                has_note = true;
                body["purpose"] = json!(mirador::NOTE_PURPOSE);
                // The editor would put HTML into it, and leave the format as it was.
                remove(body, "format");
            }
            _ => {}
        }
    }
    json["body"] = if bodies.is_empty() { json!([mirador::empty_note()]) } else { bodies.into() };
}

/// Takes the editor's copy out of a record that Postil made, and makes its note a comment again.
/// Says whether it was such a record.
pub fn take_from_the_editor(json: &mut Value) -> bool {
    if Dialect::canonical(json).is_none() || !remove(json, mirador::DATA) {
        return false;
    }
    let mut bodies = json["body"].as_array_mut().into_iter().flatten();
    if let Some(note) = bodies.find(|body| body["purpose"] == mirador::NOTE_PURPOSE) {
        let text = note["value"].as_str().unwrap_or_default();
        note["format"] =
            json!(if markup::html_if_needed(text, Some(MARKDOWN)) == text { MARKDOWN } else { HTML });
        note["purpose"] = json!(purpose::COMMENTING);
    }
    true
}

fn as_list(value: &Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items.clone(),
        Value::Null => Vec::new(),
        one => vec![one.clone()],
    }
}
