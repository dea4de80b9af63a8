//! A place for an annotation that selects something else, such as a name on a scan. It is a body that identifies
//! the place by its name, and has its WKT under GeoSPARQL's term.

use crate::{Annotation, Body, Part, Place, Properties, Stamp, degrees, new_id};
use serde_json::Value;

const WKT: &str = "http://www.opengis.net/ont/geosparql#asWKT";

/// A server may write 1.0 back as 1.
fn same_json(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_json(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len()
                && a.iter().all(|(key, own)| b.get(key).is_some_and(|other| same_json(own, other)))
        }
        (Value::Number(a), Value::Number(b)) => a.as_f64() == b.as_f64(),
        _ => a == b,
    }
}

impl Body {
    /// Whether two bodies give the same place, or the same control points. One from which a server has dropped
    /// them does not contradict the other.
    pub(crate) fn places_the_same_as(&self, other: &Self) -> bool {
        let both = |key: &str| self.properties.get(key).zip(other.properties.get(key));
        let agree = |key: &String| both(key).is_some_and(|(a, b)| same_json(a, b));
        both(WKT).is_none_or(|(a, b)| a == b)
            && (both("features").is_none()
                || self.properties.keys().chain(other.properties.keys()).all(agree))
    }
}

impl Annotation {
    /// The place that it has been given, and that place's name.
    pub fn given_place(&self) -> Option<(Place, &str)> {
        self.bodies
            .iter()
            .find_map(|body| Some((Place::parse(body.properties.get(WKT)?.as_str()?).ok()?, body.text())))
    }

    /// The place that it selects, or else has been given.
    pub fn place(&self) -> Option<Place> {
        match self.target.selector.as_ref().map(|selector| &selector.part) {
            Some(Part::Place(place)) => Some(place.clone()),
            _ => self.given_place().map(|(place, _)| place),
        }
    }

    /// Gives it a place, or none. Without a name, the place is named by its coordinates.
    pub fn give_place(&mut self, place: Option<Place>, name: Option<&str>, stamp: &Stamp) {
        self.bodies.retain(|body| !body.properties.contains_key(WKT));
        self.bodies.extend(place.map(|place| Body {
            id: new_id(),
            kind: Some("TextualBody".into()),
            purpose: Some("identifying".into()),
            value: name.map(str::to_owned).or_else(|| place.centre().map(degrees::written)),
            format: Some("text/plain".into()),
            creator: stamp.user.clone(),
            created: Some(stamp.time.clone()),
            properties: Properties::from_iter([(WKT.to_owned(), place.wkt.into())]),
            ..Body::default()
        }));
        (self.target.updated, self.target.updated_by) = (Some(stamp.time.clone()), stamp.user.clone());
    }

    /// Its [attributes](Self::attributes) that have a value, as text.
    pub fn attribute_texts(&self) -> impl Iterator<Item = (&str, String)> {
        let filled =
            self.attributes().into_iter().flatten().filter(|(_, value)| !value.is_null() && *value != "");
        filled.map(|(name, value)| {
            (name.as_str(), value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        })
    }

    /// The other columns of the table, or properties of the feature, that it came from.
    pub fn attributes(&self) -> Option<&Properties> {
        self.properties.get("properties")?.as_object().filter(|all| !all.is_empty())
    }
}
