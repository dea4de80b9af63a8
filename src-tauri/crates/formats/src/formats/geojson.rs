//! GeoJSON after RFC 7946. A feature is an annotation on the world.

use crate::{CanvasFacts, Description, Evidence, Format, Losses, json, markup};
use geo_types::Geometry;
use postil_model::{
    Annotation, Body, Format as StoredFormat, Part, Place, Result, Target, WORLD, failure, phrase, purpose,
};
use serde::Deserialize;
use serde_json::{Value, json};

const NOTE_KEYS: [&str; 10] =
    ["note", "text", "comment", "name", "title", "label", "place", "description", "notes", "desc"];
const OWN_KEYS: [&str; 6] = ["tags", "author", "created", "modified", "canvas", "canvas_label"];

pub struct GeoJson;

impl Format for GeoJson {
    fn describe(&self) -> Description {
        Description {
            extensions: &["geojson", "json"],
            needs_places: true,
            is_verbatim: false,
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

fn read(feature: &Value) -> Result<Annotation> {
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
    let place = match geometry {
        Value::Null => None,
        given => {
            let read = geojson::Geometry::deserialize(given).map_err(|error| invalid(&error))?;
            Some(Place::of(&Geometry::try_from(read).map_err(|error| invalid(&error))?)?)
        }
    };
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
    let notes = NOTE_KEYS.iter().filter_map(|key| json::scalar(&take(key)?)).filter(|text| !text.is_empty());
    let mut bodies: Vec<Body> = notes.map(|text| body(purpose::COMMENTING, text)).collect();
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
        .filter(|body| !body.is_tag() && !body.text().is_empty())
        .map(markup::words)
        .collect();
    let is_on_a_scan = target.shape().is_some();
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

/// An imported feature keeps its own properties, but its geometry is made to follow the RFC.
fn write(
    annotation: &Annotation,
    original: Option<Value>,
    canvas: &CanvasFacts,
    losses: &mut Losses,
) -> Result<Option<Value>> {
    let place = annotation.target.selector.as_ref().and_then(|selector| match &selector.part {
        Part::Place(place) => Some(place.clone()),
        Part::Shape(shape) => canvas.locate.and_then(|locate| locate(annotation, shape)),
        _ => None,
    });
    let geometry = place.map(|place| place.on_flat_map()).transpose()?.as_ref().map(write_geometry);
    if let Some(mut feature) = original.filter(|original| json::kind(original) == "Feature") {
        let (before, after) = (properties(&read(&feature)?, canvas), properties(annotation, canvas));
        if before["note"] != after["note"] {
            feature["properties"]
                .as_object_mut()
                .into_iter()
                .for_each(|own| own.retain(|key, _| !NOTE_KEYS.contains(&key.to_lowercase().as_str())));
        }
        json::carry_change(&mut feature["properties"], &before, &after);
        feature["geometry"] = json!(geometry);
        return Ok(Some(feature));
    }
    if geometry.is_none() {
        losses.add(phrase!("geojson.noPlaceGeojsonLeaves", "it has no place, so GeoJSON leaves it out"));
    }
    Ok(geometry.map(|geometry| json!({"type": "Feature", "id": annotation.id, "geometry": geometry, "properties": properties(annotation, canvas)})))
}
