//! Annotator records with their image and video plugins, and Hypothesis rows.

use crate::{Losses, json, markup, w3c::read_selector};
use postil_model::{
    Annotation, Body, NodeRange, Part, Passage, Polygon, Rectangle, Result, Selector, Shape, Space, Target,
    TimeRange, User, phrase, purpose, repaired_id,
};
use serde_json::{Value, json};

/// A Hypothesis row may have nothing but an id and a list of targets with its own kind of range.
pub(crate) fn is_bare_row(record: &Value, is_w3c: bool) -> bool {
    let selectors =
        json::many(record.get("target")).iter().flat_map(|target| json::many(target.get("selector")));
    !is_w3c
        && record["target"].is_array()
        && selectors.into_iter().any(|selector| selector.get("startContainer").is_some())
}

/// Reads a record. Its id and its bodies' ids are left to the caller.
pub fn read(record: &Value) -> Result<Annotation> {
    let row_target = record["target"].as_array().and_then(|targets| targets.first());
    let row_selector =
        row_target.and_then(|target| json::field(target, &["selector"])).map(read_selector::read);
    let selected = row_selector.transpose()?.unwrap_or_default();
    let (shape, during) = (read_shapes(record), read_time(record));
    let media = json::text(record, &["src"]).filter(|_| shape.is_some());
    let media =
        media.or(json::text(&record["target"], &["src"]).filter(|_| during.is_some() || shape.is_some()));
    let source = media.or(json::text(record, &["uri"])).or_else(|| json::text(row_target?, &["source"]));
    let selector = shape
        .map(|shape| Selector { during, ..shape })
        .or(during.map(|range| Part::Time(range).into()))
        .or(selected.selector)
        .or_else(|| read_passage(record));
    let mut known =
        vec!["id", "text", "tags", "user", "created", "updated", "ranges", "quote", "shapes", "rangeTime"];
    known.extend(["uri", "src"].into_iter().filter(|key| json::text(record, &[key]) == source));
    known.extend(row_target.map(|_| "target"));
    let target = Target {
        source: source.filter(|source| !source.is_empty()).map(str::to_owned),
        page: selected.page,
        selector,
        creator: json::read_user(record.get("user")),
        created: json::time(record, &["created"]),
        updated: json::time(record, &["updated"]),
        ..Target::default()
    };
    let mut annotation = Annotation {
        target,
        bodies: read_bodies(record),
        properties: json::rest(record, &known),
        ..Annotation::default()
    };
    // A reply lists its ancestors, its parent last.
    if let Some(parent) = json::many(record.get("references")).last().and_then(json::scalar) {
        let source = Some(repaired_id(&parent, annotation.target.source.as_deref().unwrap_or_default()));
        annotation.additional_targets.push(Target { source, ..Target::default() });
        annotation.motivations.push(purpose::REPLYING.into());
    }
    Ok(annotation)
}

fn read_bodies(record: &Value) -> Vec<Body> {
    let body = |purpose: &str, text: String, format: Option<&str>| Body {
        kind: Some("TextualBody".into()),
        purpose: Some(purpose.into()),
        format: format.map(str::to_owned),
        value: Some(text),
        ..Body::default()
    };
    let note =
        json::field(record, &["text"]).and_then(json::scalar).filter(|text| !text.is_empty()).map(|text| {
            let format = if markup::looks_like_html(&text) { "text/html" } else { "text/markdown" };
            body(purpose::COMMENTING, text, Some(format))
        });
    let tags = json::many(record.get("tags")).iter().filter_map(json::scalar);
    note.into_iter().chain(tags.map(|tag| body(purpose::TAGGING, tag, None))).collect()
}

fn read_time(record: &Value) -> Option<TimeRange> {
    let range = record.get("rangeTime")?;
    Some(TimeRange { start: json::number(range, "start")?, end: json::number(range, "end") })
}

fn read_passage(record: &Value) -> Option<Selector> {
    let range = |range: &Value| {
        Some(NodeRange {
            start: json::owned(range, &["start"]).unwrap_or_default(),
            start_offset: json::count(range, "startOffset")?,
            end: json::owned(range, &["end"]).unwrap_or_default(),
            end_offset: json::count(range, "endOffset")?,
        })
    };
    let passage = Passage {
        exact: json::owned(record, &["quote"]).filter(|quote| !quote.is_empty()),
        ranges: json::many(record.get("ranges")).iter().filter_map(range).collect(),
        ..Passage::default()
    };
    (passage != Passage::default()).then(|| Part::Passage(passage.into()).into())
}

/// Shapes are fractions of the image unless their `units` say pixels.
fn read_shapes(record: &Value) -> Option<Selector> {
    let given = json::many(record.get("shapes"));
    let shape = |shape: &Value| {
        let geometry = shape.get("geometry")?;
        let point = |at: &Value| Some([json::number(at, "x")?, json::number(at, "y")?]);
        let read = match (json::kind(shape), point(geometry)) {
            ("rect", Some([x, y])) => Shape::Rectangle(Rectangle::upright(
                x,
                y,
                json::number(geometry, "width")?,
                json::number(geometry, "height")?,
            )),
            ("point", Some([x, y])) => Shape::Point { x, y },
            ("polygon", _) => Shape::Polygon(Polygon {
                points: json::many(geometry.get("points")).iter().map(point).collect::<Option<_>>()?,
            }),
            _ => return None,
        };
        Some(read).filter(Shape::is_drawable)
    };
    let space = (json::text(given.first()?, &["units"]) != Some("pixel")).then_some(Space::FRACTION);
    Some(match given.iter().map(shape).collect::<Option<Vec<Shape>>>() {
        Some(mut shapes) if shapes.len() == 1 => Selector { space, ..shapes.remove(0).into() },
        Some(shapes) => Selector { space, ..Shape::Group { shapes }.into() },
        None => Part::Unknown(json!({"type": "AnnotatorShapes", "shapes": given})).into(),
    })
}

/// Writes a record from the model alone.
pub fn write(annotation: &Annotation, losses: &mut Losses) -> Value {
    let target = &annotation.target;
    let text =
        |body: &Body| body.field_name().map_or_else(String::new, |name| format!("{name}: ")) + body.text();
    let notes: Vec<String> = annotation.bodies.iter().filter(|body| !body.is_tag()).map(text).collect();
    if notes.len() > 1 {
        losses.add(phrase!(
            "annotator.annotatorOneTextNotes",
            "Annotator has one text, so its notes and links are joined"
        ));
    }
    if annotation.bodies.iter().any(|body| body.is_tag() && body.value.is_some() && body.source.is_some()) {
        losses.add(phrase!(
            "annotator.annotatorsTagsWordsTerms",
            "Annotator's tags are words, so a term's IRI is left out"
        ));
    }
    if annotation.additional_targets.len() > usize::from(annotation.parent().is_some())
        || target.page.is_some()
        || !target.properties.is_empty()
    {
        losses.add(phrase!(
            "annotator.annotatorOnePlainTarget",
            "Annotator has one plain target, so further targets, pages and states are left out"
        ));
    }
    let mut record = json::object([
        ("id", json!(annotation.id)),
        ("created", json!(target.created)),
        ("updated", json!(target.updated)),
        ("user", write_user(target.creator.as_ref())),
        ("uri", annotation.properties.get("uri").cloned().unwrap_or(json!(target.source))),
        ("text", json!(notes.join("\n\n"))),
        ("tags", annotation.tags().collect()),
        ("ranges", json!([])),
        (
            "references",
            json!(
                annotation
                    .parent()
                    .filter(|_| !annotation.properties.contains_key("references"))
                    .map(|parent| [parent])
            ),
        ),
    ]);
    if let Some(selector) = &target.selector {
        write_selector(&mut record, selector, target.source.as_deref(), losses);
    }
    let mut properties = annotation.properties.clone();
    properties.retain(|key, _| {
        key != "uri" && !(["target", "media"].contains(&key.as_str()) && record.get(key).is_some())
    });
    // With these, the record would be read back as a W3C annotation.
    if !json::add_properties(&mut record, &properties, &["@context", "body", "motivation"]) {
        losses.add(phrase!(
            "annotator.anotherToolsPropertyName",
            "another tool's property has a name that Annotator uses, and is left out"
        ));
    }
    record
}

fn write_user(user: Option<&User>) -> Value {
    match user {
        Some(User { id: Some(id), name: Some(name) }) => json!({"id": id, "name": name}),
        user => json!(user.map(User::label)),
    }
}

fn write_selector(record: &mut Value, selector: &Selector, source: Option<&str>, losses: &mut Losses) {
    if let Some(range) = selector.time() {
        json::set(record, "rangeTime", json!(range));
        json::set(record, "target", json!({"src": source}));
        json::set(record, "media", json!("video"));
    }
    match &selector.part {
        Part::Time(_) => {}
        Part::Shape(shape) => {
            let shapes = match selector.space.filter(|space| !space.pixels) {
                Some(space) => {
                    write_shapes(&shape.rescaled((space.width, space.height), (1.0, 1.0)), "fraction", losses)
                }
                None => write_shapes(shape, "pixel", losses),
            };
            json::set(record, "src", json!(source));
            json::set(record, "shapes", json!(shapes));
        }
        Part::Passage(passage) => {
            json::set(record, "ranges", json!(passage.ranges));
            json::set(record, "quote", json!(passage.exact));
            if passage.ranges.is_empty() {
                losses.add(phrase!(
                    "annotator.passageNoAnnotatorRange",
                    "its passage has no Annotator range, so at most its quote is written"
                ));
            }
        }
        _ => losses.add(phrase!(
            "annotator.annotatorNoSelectorTargets",
            "Annotator has no selector for it, so it targets the whole document"
        )),
    }
}

fn write_shapes(shape: &Shape, units: &str, losses: &mut Losses) -> Vec<Value> {
    let entry = |kind: &str, geometry: Value| json!({"type": kind, "units": units, "geometry": geometry});
    match shape {
        Shape::Rectangle(Rectangle { x, y, w, h, rot }) if *rot == 0.0 => {
            vec![entry("rect", json!({"x": x, "y": y, "width": w, "height": h}))]
        }
        Shape::Point { x, y } => vec![entry("point", json!({"x": x, "y": y}))],
        Shape::Group { shapes } => {
            shapes.iter().flat_map(|shape| write_shapes(shape, units, losses)).collect()
        }
        _ => {
            if !matches!(shape, Shape::Polygon(_)) {
                losses.add(phrase!(
                    "annotator.annotatorOnlyRectanglesPolygons",
                    "Annotator has only rectangles, polygons and points, so its shape becomes a polygon"
                ));
            }
            let points =
                |ring: Vec<[f64; 2]>| ring.iter().map(|[x, y]| json!({"x": x, "y": y})).collect::<Value>();
            shape
                .flattened()
                .into_iter()
                .map(|ring| entry("polygon", json!({"points": points(ring)})))
                .collect()
        }
    }
}

/// Makes in a record the edits that its annotation has had since.
pub fn patch(record: &mut Value, annotation: &Annotation, losses: &mut Losses) -> Result<()> {
    let before = Annotation { id: annotation.id.clone(), ..read(record)? };
    carry_edit(record, &before, annotation, losses);
    Ok(())
}

/// Makes in a record the change that leads from `before` to `annotation`.
pub fn carry_edit(record: &mut Value, before: &Annotation, annotation: &Annotation, losses: &mut Losses) {
    let (mut known, mut found) = (Losses::default(), Losses::default());
    let (old, new) = (write(before, &mut known), write(annotation, &mut found));
    found
        .causes()
        .filter(|cause| !known.causes().any(|old| old == *cause))
        .for_each(|cause| losses.add(cause));
    json::carry_change(record, &old, &new);
    // A Hypothesis row keeps its selectors where Annotator has none.
    let selector_of = |annotation: &Annotation| (crate::w3c::W3C.selector)(&annotation.target);
    if let (Some(row), true) =
        (record.pointer_mut("/target/0"), selector_of(before) != selector_of(annotation))
    {
        json::set(row, "selector", json!(json::many(Some(&selector_of(annotation)))));
    }
}
