//! IIIF Georeference Annotations, as Allmaps reads and writes them. What Allmaps refuses is refused.

use crate::{Losses, json, svg, w3c};
use postil_model::{
    Annotation, ControlPoint, Failure, Georeference, Method, Part, Point, Rectangle, Result, Shape, Space,
    failure, is_iri, message, phrase, timestamp,
};
use serde::Deserialize;
use serde_json::{Value, json};

const MOTIVATION: &str = "georeferencing";
/// Points that are switched off stand apart in the body, where other programs do not fit to them.
pub const UNUSED: &str = "urn:x-postil:unusedPoints";
const CONTEXTS: [&str; 3] =
    [w3c::CONTEXT, "http://iiif.io/api/extension/georef/1/context.json", w3c::IIIF_CONTEXT];

pub(crate) fn recognises(record: &Value) -> bool {
    json::text(record, &["motivation"]) == Some(MOTIVATION)
        || record["body"].get("transformation").is_some()
        || record["body"]["features"][0]["properties"].get("pixelCoords").is_some()
}

fn invalid(cause: impl std::fmt::Display) -> Failure {
    failure!(
        Invalid,
        "georeference.notValidGeoreferenceAnnotation",
        "It is not a valid georeference annotation: {cause}.",
        cause
    )
}

fn point(value: Option<&Value>) -> Option<Point> {
    match Vec::<f64>::deserialize(value?).ok()?[..] {
        [x, y] | [x, y, _] => Some([x, y]),
        _ => None,
    }
}

fn control_points(features: Option<&Value>) -> Result<Vec<ControlPoint>> {
    let features = features.and_then(Value::as_array).ok_or_else(|| {
        invalid(phrase!("georeference.bodyNoListFeatures", "its body has no list of features"))
    })?;
    let read = |(number, feature): (usize, &Value)| {
        let lacks = |what: &str| {
            invalid(message!("georeference.controlPoint", "control point {number} {what}", number, what))
        };
        if json::kind(feature) != "Feature" {
            return Err(lacks(phrase!("georeference.doesNotTypeFeature", "does not have the type Feature")));
        }
        let pixel = point(json::field(&feature["properties"], &["resourceCoords", "pixelCoords"]));
        let place = point(feature["geometry"].get("coordinates"))
            .filter(|_| json::kind(&feature["geometry"]) == "Point");
        Ok(ControlPoint {
            pixel: pixel.ok_or_else(|| {
                lacks(phrase!(
                    "georeference.noTwoResourcecoordsAmong",
                    "has no two resourceCoords among its properties"
                ))
            })?,
            place: place.ok_or_else(|| {
                lacks(phrase!("georeference.noPointGeometry", "has no point as its geometry"))
            })?,
        })
    };
    (1..).zip(features).map(read).collect()
}

/// The `width` and `height` of the mask's SVG are the image's.
fn image_size(mask: &str) -> [Option<f64>; 2] {
    let root = mask.split('>').next().unwrap_or_default();
    [" width=", " height="].map(|name| {
        root.split_once(name)?.1.split(['"', '\'']).nth(1)?.parse().ok().filter(|side: &f64| *side > 0.0)
    })
}

/// Checks the record, and returns the IRI of the image service or canvas that it is about.
pub(crate) fn check(record: &Value) -> Result<String> {
    let (target, selector) = (&record["target"], &record["target"]["selector"]);
    if json::kind(record) != "Annotation" || json::kind(&record["body"]) != "FeatureCollection" {
        return Err(invalid(phrase!(
            "georeference.typeMustAnnotationBodys",
            "its type must be Annotation, and its body's type FeatureCollection"
        )));
    }
    control_points(record["body"].get("features"))?;
    if json::kind(selector) == "ImageApiSelector" {
        return Err(failure!(
            Unsupported,
            "georeference.imageApiSelector",
            "It is a georeference of a region in an ImageApiSelector, which Postil does not support. Give the region as an SVG polygon."
        ));
    }
    if !selector.is_null() {
        let mask = json::text(selector, &["value"]).filter(|_| json::kind(selector) == "SvgSelector");
        let mask = mask.ok_or_else(|| {
            invalid(phrase!(
                "georeference.targetsSelectorMustType",
                "its target's selector must be of the type SvgSelector and have a value"
            ))
        })?;
        let is_area = svg::read(mask).is_ok_and(|read| {
            read.shape().is_some_and(|shape| shape.is_closed() && shape.check(None).is_ok())
        });
        if !is_area || image_size(mask).iter().flatten().count() == 1 {
            return Err(invalid(phrase!(
                "georeference.selectorsValueMustSvg",
                "its selector's value must be SVG with a polygon, and with both a width and a height or neither"
            )));
        }
    }
    let address = |value: &Value| {
        value.as_str().or(json::text(value, &["id", "@id"])).filter(|id| is_iri(id)).map(str::to_owned)
    };
    let is_specific = target.get("selector").or(target.get("source")).is_some();
    let source = address(if is_specific { &target["source"] } else { target }).ok_or_else(|| {
        invalid(phrase!(
            "georeference.targetsSourceMissingNo",
            "its target's source is missing or is no address"
        ))
    })?;
    // The first version of the format names a picture of the image, and the image only as its service.
    if !target["source"].is_string() || json::kind(target) == "SpecificResource" {
        return Ok(source);
    }
    let service = json::many(target.get("service"))
        .first()
        .filter(|service| json::kind(service).starts_with("ImageService"));
    service.and_then(address).ok_or_else(|| {
        invalid(phrase!(
            "georeference.targetNeedsServiceId",
            "its target needs a service with an id, of the type ImageService1, 2 or 3"
        ))
    })
}

/// The size of the image that a record's pixels are counted in, if it says.
fn stated_size(record: &Value) -> Option<Point> {
    let source = record["target"].get("source").unwrap_or(&record["target"]);
    let [width, height] = image_size(record["target"]["selector"]["value"].as_str().unwrap_or_default());
    width.zip(height).or(json::number(source, "width").zip(json::number(source, "height"))).map(Point::from)
}

/// Makes an annotation's pixels those of an image of the size that its record states, whatever its canvas's size.
pub fn use_stated_size(record: &Value, annotation: &mut Annotation) {
    if let Some([width, height]) = stated_size(record) {
        let whole = || Part::Shape(Shape::Rectangle(Rectangle::upright(0.0, 0.0, width, height))).into();
        let selector = annotation.target.selector.get_or_insert_with(whole);
        selector.space = Some(Space { width, height, pixels: false });
    }
}

fn on_canvas(
    mut points: Vec<ControlPoint>,
    annotation: &Annotation,
    size: Option<(f64, f64)>,
) -> Vec<ControlPoint> {
    if let Some((space, (width, height))) =
        annotation.target.selector.as_ref().and_then(|selector| selector.space).zip(size)
    {
        points.iter_mut().for_each(|point| {
            point.pixel = [point.pixel[0] * width / space.width, point.pixel[1] * height / space.height]
        });
    }
    points
}

fn features(points: &[ControlPoint]) -> Value {
    let feature = |point: &ControlPoint| json!({"type": "Feature", "properties": {"resourceCoords": point.pixel}, "geometry": {"type": "Point", "coordinates": point.place}});
    points.iter().map(feature).collect()
}

/// The control points that have been switched off.
pub fn unused_points(annotation: &Annotation, size: Option<(f64, f64)>) -> Vec<ControlPoint> {
    let listed = annotation.bodies.first().and_then(|body| body.properties.get(UNUSED));
    on_canvas(control_points(listed).unwrap_or_default(), annotation, size)
}

/// Adds them to what [`write`] gives.
pub fn set_unused_points(record: &mut Value, points: &[ControlPoint]) {
    json::set(&mut record["body"], UNUSED, if points.is_empty() { Value::Null } else { features(points) });
}

/// The control points and method in an annotation, on a canvas of `size`.
pub fn read(annotation: &Annotation, size: Option<(f64, f64)>) -> Option<Georeference> {
    let body = &annotation.bodies.first().filter(|_| annotation.is_georeference())?.properties;
    let transformation = body.get("transformation").unwrap_or(&Value::Null);
    let method = match (json::kind(transformation), json::count(&transformation["options"], "order")) {
        ("thinPlateSpline", _) => Method::ThinPlateSpline,
        ("helmert" | "straight", _) => Method::Helmert,
        ("projective", _) => Method::Projective,
        ("polynomial", Some(2)) | ("polynomial2", _) => Method::Quadratic,
        ("polynomial", Some(3)) | ("polynomial3", _) => Method::Cubic,
        _ => Method::Affine,
    };
    let points = on_canvas(control_points(body.get("features")).ok()?, annotation, size);
    Some(Georeference {
        points,
        method,
        projection: body.get("resourceCrs").and_then(|system| json::owned(system, &["definition"])),
    })
}

/// Allmaps reads nothing but one polygon.
fn mask_selector(mask: &Shape, size: Option<(f64, f64)>) -> Value {
    let outline = mask.flattened().into_iter().next().unwrap_or_default();
    let points: Vec<String> = outline.iter().map(|[x, y]| format!("{x},{y}")).collect();
    let size =
        size.map(|(width, height)| format!(r#" width="{width}" height="{height}""#)).unwrap_or_default();
    json!({"type": "SvgSelector", "value": format!(r#"<svg{size}><polygon points="{}" /></svg>"#, points.join(" "))})
}

/// Writes a changed mask, and changed points, into a record that was read as `before`.
pub(crate) fn carry_edits(record: &mut Value, before: &mut Annotation, after: &Annotation) {
    use_stated_size(record, before);
    if let Some((selector, mask)) = after.target.selector.as_ref().zip(after.target.shape())
        && before.target.selector != after.target.selector
        && record["target"].get("source").is_some()
    {
        record["target"]["selector"] =
            mask_selector(mask, selector.space.map(|space| (space.width, space.height)));
    }
    if let (Some(old), Some(new), true) =
        (before.bodies.first_mut(), after.bodies.first(), record["body"].is_object())
    {
        let [from, to] = [&old.properties, &new.properties].map(|all| Value::Object(all.clone()));
        json::carry_change(&mut record["body"], &from, &to);
        old.properties.clone_from(&new.properties);
    }
}

/// Makes a record that was written as any other annotation follow this format.
pub(crate) fn conform(record: &mut Value, annotation: &Annotation, losses: &mut Losses) {
    if annotation.bodies.len() > 1 {
        losses.add(phrase!(
            "georeference.georeferenceOnlyControlPoints",
            "a georeference has only its control points, so its notes and tags are left out"
        ));
    }
    let mut body = json!({"id": format!("{}#points", annotation.id), "type": "FeatureCollection"});
    if let Some(own) = annotation.bodies.first() {
        json::add_properties(&mut body, &own.properties, &[]);
    }
    json::set(record, "body", body);
    json::set(record, "@context", json!(CONTEXTS));
    if let Some((selector, mask)) = annotation.target.selector.as_ref().zip(annotation.target.shape()) {
        let size = selector.space.map(|space| (space.width, space.height));
        json::set(&mut record["target"], "selector", mask_selector(mask, size));
    }
}

/// `source` is the canvas or image service. The body has an id so as to be a valid W3C body.
pub fn write(id: &str, source: Value, size: (f64, f64), mask: &Shape, georeference: &Georeference) -> Value {
    let polynomial = |order: u8| json!({"type": "polynomial", "options": {"order": order}});
    let transformation = match georeference.method {
        Method::Affine => polynomial(1),
        Method::Quadratic => polynomial(2),
        Method::Cubic => polynomial(3),
        named => json!({"type": named}),
    };
    let mut body =
        json!({"id": format!("{id}#points"), "type": "FeatureCollection", "transformation": transformation});
    json::set(
        &mut body,
        "resourceCrs",
        json!(georeference.projection.as_ref().map(|definition| json!({"definition": definition}))),
    );
    body["features"] = features(&georeference.points);
    json!({
        "@context": CONTEXTS,
        "id": id,
        "type": "Annotation",
        "modified": timestamp::now(),
        "motivation": MOTIVATION,
        "target": {"type": "SpecificResource", "source": source, "selector": mask_selector(mask, Some(size))},
        "body": body,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CanvasFacts, RawRecord, encode, read_record};
    use postil_model::{Format, Record};

    #[test]
    fn one_that_has_lost_its_original_is_still_written_as_a_georeference() {
        let points = [[0.0, 0.0], [80.0, 0.0], [0.0, 60.0]].map(|pixel| ControlPoint { pixel, place: pixel });
        let given = Georeference { points: points.to_vec(), method: Method::Helmert, projection: None };
        let mask = Shape::Rectangle(Rectangle::upright(1.0, 2.0, 30.0, 40.0));
        let first = write("urn:example:1", json!("https://example.org/sheet"), (80.0, 60.0), &mask, &given);
        let model = |json: String| read_record(&RawRecord::of(json), "").unwrap().annotation;
        let (annotation, size) = (model(first.to_string()), Some((160.0, 120.0)));
        let canvas = CanvasFacts { size, ..CanvasFacts::default() };
        let again = encode(Record { annotation: annotation.clone(), original: None }, Format::W3c, &canvas);
        let again = model(again.unwrap().items.concat());
        assert_eq!(again.target.selector, annotation.target.selector);
        assert_eq!(read(&again, size).unwrap().points[1].pixel, [160.0, 0.0]);

        let mut noted = annotation;
        noted.bodies.push(postil_model::Body { value: Some("checked".into()), ..Default::default() });
        let written = encode(Record { annotation: noted, original: None }, Format::W3c, &canvas).unwrap();
        assert!(written.losses.causes().any(|cause| cause.contains("notes and tags are left out")));
    }
}
