//! GeoJSON after RFC 7946. A feature is an annotation on the world.

use crate::{CanvasFacts, Description, Evidence, Format, Losses, Use, json, markup};
use geo::CoordsIter;
use geo_types::{Geometry, Line, LineString, Polygon};
use postil_model::{
    Annotation, Body, Format as StoredFormat, Part, Place, Result, Target, WORLD, failure, phrase, purpose,
};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const NOTE_KEYS: [&str; 10] =
    ["note", "text", "comment", "name", "title", "label", "place", "description", "notes", "desc"];
const OWN_KEYS: [&str; 6] = ["tags", "author", "created", "modified", "canvas", "canvas_label"];

/// In degrees of longitude.
const LONGEST_STRAIGHT_STEP: f64 = 300.0;

pub struct GeoJson;

impl Format for GeoJson {
    fn describe(&self) -> Description {
        Description {
            extensions: &["geojson", "json"],
            needs_places: true,
            is_verbatim: false,
            used_for: Use::Maps,
            ..Description::of_json("geojson")
        }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::Geojson)
    }

    fn sniff(&self, record: &Value) -> Option<Evidence> {
        recognises(record).then_some(Evidence::Declared)
    }

    fn read(&self, record: &Value) -> Result<Annotation> {
        read(record)
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        Ok(write(&annotation, original, canvas, losses)?.iter().map(Value::to_string).collect())
    }

    fn opening(&self, _id: &str) -> String {
        r#"{"type":"FeatureCollection","features":["#.into()
    }

    fn closing(&self, _total: u64) -> String {
        "\n]}\n".into()
    }
}

fn recognises(record: &Value) -> bool {
    record.get("target").is_none()
        && (json::kind(record) == "Feature" || json::field(record, &["coordinates", "geometries"]).is_some())
}

pub(super) fn write_geometry(geometry: &Geometry) -> Value {
    json!(geojson::Geometry::from(geometry))
}

/// In GeoJSON an edge is straight in longitude, while in a place it goes the short way round. A step of nearly
/// the whole globe is left alone: it is meant to cross the antimeridian, whatever the RFC says.
fn divide_long_steps(geometry: &mut Geometry) {
    let divide = |line: &mut LineString| {
        let is_long = |step: &Line| step.dx().abs() > 180.0 && step.dx().abs() <= LONGEST_STRAIGHT_STEP;
        let rest = line.lines().flat_map(|step| {
            is_long(&step).then(|| (step.start + step.end) / 2.0).into_iter().chain([step.end])
        });
        line.0 = line.0.first().copied().into_iter().chain(rest).collect();
    };
    let divide_area = |area: &mut Polygon| {
        area.exterior_mut(divide);
        area.interiors_mut(|rings| rings.iter_mut().for_each(divide));
    };
    match geometry {
        Geometry::LineString(line) => divide(line),
        Geometry::MultiLineString(lines) => lines.iter_mut().for_each(divide),
        Geometry::Polygon(area) => divide_area(area),
        Geometry::MultiPolygon(areas) => areas.iter_mut().for_each(divide_area),
        Geometry::GeometryCollection(all) => all.iter_mut().for_each(divide_long_steps),
        _ => {}
    }
}

pub(crate) fn place_of(feature: &Value) -> Result<Option<Place>> {
    let geometry = if json::kind(feature) == "Feature" { &feature["geometry"] } else { feature };
    let invalid = |error: &dyn std::error::Error| {
        failure!(
            Invalid,
            "geojson.geometryNotValidGeojson",
            "Its geometry is not valid GeoJSON: {error}.",
            error
        )
        .caused_by(error)
    };
    Ok(match geometry {
        Value::Null => None,
        given => {
            let read = geojson::Geometry::deserialize(given).map_err(|error| invalid(&error))?;
            let mut geometry = Geometry::try_from(read).map_err(|error| invalid(&error))?;
            divide_long_steps(&mut geometry);
            Some(Place::of(&geometry)?)
        }
    })
}

fn read(feature: &Value) -> Result<Annotation> {
    let place = place_of(feature)?;
    let mut properties = feature["properties"].as_object().cloned().unwrap_or_default();
    let mut take = |name: &str| {
        let key = properties
            .iter()
            .find(|(key, value)| key.eq_ignore_ascii_case(name) && !value.is_null() && !value.is_object())?
            .0
            .clone();
        properties.shift_remove(&key)
    };
    let body = |purpose: &str, text: String| Body {
        kind: Some("TextualBody".into()),
        purpose: Some(purpose.into()),
        value: Some(text),
        ..Body::default()
    };
    let mut bodies: Vec<Body> = Vec::new();
    for key in NOTE_KEYS {
        let Some(text) = take(key).as_ref().and_then(json::scalar).filter(|text| !text.is_empty()) else {
            continue;
        };
        // KML's descriptions are HTML.
        let format =
            (key == "description" && markup::looks_like_html(&text)).then(|| markup::HTML.to_owned());
        let note = Body { format, ..body(purpose::COMMENTING, text) };
        // A table that Postil wrote has all the notes in one column, beside those that they came from.
        let is_in_notes = feature["properties"]["note"].as_str().is_some_and(|all| {
            key != "note" && all.split("\n\n").any(|one| markup::words(&note).starts_with(one))
        });
        bodies.extend(
            (!is_in_notes || feature["id"].as_str().is_none_or(|id| !postil_model::is_iri(id)))
                .then_some(note),
        );
    }
    let tags = match take("tags").or_else(|| take("tag")) {
        Some(Value::String(listed)) => {
            listed.split([';', ',', '|']).map(|tag| tag.trim().to_owned()).collect()
        }
        other => json::many(other.as_ref()).iter().filter_map(json::scalar).collect::<Vec<_>>(),
    };
    bodies.extend(tags.into_iter().filter(|tag| !tag.is_empty()).map(|tag| body(purpose::TAGGING, tag)));
    let target = Target {
        source: Some(WORLD.into()),
        selector: place.map(|place| Part::Place(place).into()),
        creator: json::read_user(take("author").as_ref()),
        created: json::time(&feature["properties"], &["created"]),
        updated: json::time(&feature["properties"], &["modified"]),
        ..Target::default()
    };
    properties.retain(|key, _| {
        !["created", "modified"].contains(&key.as_str())
            || json::time(&feature["properties"], &[key]).is_none()
    });
    // Under one key, where they cannot be taken for another format's own properties.
    let properties = (!properties.is_empty()).then(|| ("properties".to_owned(), Value::Object(properties)));
    Ok(Annotation { target, bodies, properties: properties.into_iter().collect(), ..Annotation::default() })
}

fn properties(annotation: &Annotation, canvas: &CanvasFacts) -> Value {
    let target = &annotation.target;
    let notes: Vec<String> = annotation
        .bodies
        .iter()
        .filter(|body| !body.is_tag() && !body.text().is_empty() && !annotation.is_georeference())
        .map(markup::words)
        .collect();
    let is_on_a_scan = target.shape().is_some() || annotation.given_place().is_some();
    let mut all = json::object([
        ("note", json!((!notes.is_empty()).then(|| notes.join("\n\n")))),
        ("tags", json!(annotation.tags().next().map(|_| annotation.tags().collect::<Vec<_>>()))),
        ("author", json!(target.creator.as_ref().map(|user| user.label()))),
        ("created", json!(target.created)),
        ("modified", json!(target.updated)),
        ("canvas", json!(target.source.as_ref().filter(|_| is_on_a_scan))),
        ("canvas_label", json!(is_on_a_scan.then_some(canvas.label))),
    ]);
    if let Some(Value::Object(kept)) = annotation.properties.get("properties") {
        json::add_properties(&mut all, kept, &OWN_KEYS[..1]);
    }
    all
}

/// In an order that does not depend on which way a ring runs.
fn vertices(geometry: &Geometry) -> BTreeSet<[u64; 2]> {
    geometry.coords_iter().map(|at| [at.x, at.y].map(f64::to_bits)).collect()
}

fn has_altitudes(coordinates: &Value) -> bool {
    match coordinates {
        Value::Array(items) if items.first().is_some_and(Value::is_number) => items.len() > 2,
        Value::Array(items) => items.iter().any(has_altitudes),
        _ => false,
    }
}

/// An imported feature keeps its own properties, and its geometry unless that was edited or must be cut at the
/// antimeridian.
fn write(
    annotation: &Annotation,
    original: Option<Value>,
    canvas: &CanvasFacts,
    losses: &mut Losses,
) -> Result<Option<Value>> {
    let place = canvas.place_of(annotation);
    let flat = place.as_ref().map(Place::on_flat_map).transpose()?;
    let geometry = flat.as_ref().map(write_geometry);
    if let Some(mut feature) = original.filter(|original| json::kind(original) == "Feature") {
        let arrived = read(&feature)?;
        let (before, after) = (properties(&arrived, canvas), properties(annotation, canvas));
        if before["note"] != after["note"] {
            feature["properties"]
                .as_object_mut()
                .into_iter()
                .for_each(|own| own.retain(|key, _| !NOTE_KEYS.contains(&key.to_lowercase().as_str())));
        }
        json::carry_change(&mut feature["properties"], &before, &after);
        let is_cut = flat.is_some_and(|flat| {
            place.is_some_and(|place| place.geometry().is_ok_and(|own| vertices(&own) != vertices(&flat)))
        });
        if is_cut || arrived.target.selector != annotation.target.selector {
            if has_altitudes(&feature["geometry"]["coordinates"]) {
                losses.add(phrase!(
                    "geojson.altitudesLeftOut",
                    "its shape has changed, so its altitudes are left out"
                ));
            }
            feature["geometry"] = json!(geometry);
        }
        return Ok(Some(feature));
    }
    if geometry.is_none() {
        losses.add(phrase!("geojson.noPlace", "it has no place, so it is left out"));
    }
    Ok(geometry.map(|geometry| json!({"type": "Feature", "id": annotation.id, "geometry": geometry, "properties": properties(annotation, canvas)})))
}

/// The feature as an item for a GIS's table, where the note, the tags and the id always have their columns.
pub(super) fn table_row(
    annotation: &Annotation,
    original: Option<Value>,
    canvas: &CanvasFacts,
    losses: &mut Losses,
) -> Result<Vec<String>> {
    let Some(mut feature) = write(annotation, original, canvas, losses)? else { return Ok(Vec::new()) };
    let tags = annotation.tags().next().map(|_| annotation.tags().collect::<Vec<_>>().join("; "));
    let mut cells = json!({"note": properties(annotation, canvas)["note"], "tags": tags});
    json::add_properties(
        &mut cells,
        &feature["properties"].as_object().cloned().unwrap_or_default(),
        &["note", "tags"],
    );
    cells[crate::gis::columns::ID] = json!(annotation.id);
    feature["properties"] = cells;
    Ok(vec![feature.to_string()])
}
