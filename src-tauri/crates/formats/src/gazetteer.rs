//! People's own lists of places: CSV, GeoJSON, or Linked Places as JSON or TSV.

use crate::{
    formats::{csv_places, geojson},
    json,
    table::plain_name,
};
use postil_model::{Result, failure, is_iri};
use postil_world::Town;
use serde_json::Value;

const NAMES: [&str; 9] = ["title", "name", "placename", "toponym", "label", "place", "ort", "nom", "nombre"];
const OTHER_NAMES: [&str; 5] = ["variants", "alternatenames", "altnames", "othernames", "altlabel"];
const COUNTRIES: [&str; 4] = ["country", "ccodes", "countrycode", "land"];
const REGIONS: [&str; 6] = ["region", "admin1", "state", "province", "county", "parentname"];

/// A place, and its other names.
pub type Entry = (Town, Vec<String>);

fn entry(feature: &Value) -> Option<Entry> {
    let properties = feature["properties"].as_object()?;
    let texts = |names: &[&str]| {
        let value = names.iter().find_map(|name| {
            properties.iter().find(|(key, value)| plain_name(key) == *name && !value.is_null())
        });
        json::many(value.map(|(_, value)| value)).iter().filter_map(json::scalar).collect::<Vec<_>>()
    };
    let first = |names: &[&str]| texts(names).into_iter().next();
    let toponyms = json::many(feature.get("names")).iter().filter_map(|name| json::owned(name, &["toponym"]));
    // Linked Places writes a variant's language after an @.
    let variants = texts(&OTHER_NAMES).join(";");
    let variants =
        variants.split([';', '|', ',']).filter_map(|name| name.split('@').next()).map(str::to_owned);
    let others: Vec<String> = toponyms.chain(variants).filter(|name| !name.trim().is_empty()).collect();
    let mut town = Town::default();
    town.name = first(&NAMES).filter(|name| !name.trim().is_empty()).or(others.first().cloned())?;
    [town.lon, town.lat] = geojson::place_of(feature).ok()??.centre()?;
    (town.country, town.region) =
        (first(&COUNTRIES).unwrap_or_default(), first(&REGIONS).unwrap_or_default());
    town.population = first(&["population", "pop"]).and_then(|count| count.parse().ok()).unwrap_or(0);
    town.iri = json::owned(feature, &["@id", "id"]).or(first(&["uri", "iri", "id"])).filter(|id| is_iri(id));
    Some((town, others))
}

/// The places, and how many rows have no name or no place.
pub fn read(text: &str) -> Result<(Vec<Entry>, usize)> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    let features: Vec<Value> = if text.starts_with(['{', '[']) {
        let values = serde_json::Deserializer::from_str(text).into_iter().collect::<Result<Vec<Value>, _>>();
        let values = values.map_err(|error| {
            failure!(Invalid, "gazetteer.notJson", "It is not valid JSON: {error}.", error)
        })?;
        let features = |mut value: Value| match value.get_mut("features").map(Value::take).unwrap_or(value) {
            Value::Array(all) => all,
            one => vec![one],
        };
        values.into_iter().flat_map(features).collect()
    } else {
        csv_places::read(text)
            .unwrap_or_default()
            .into_iter()
            .map(|(_, feature)| feature.unwrap_or_default())
            .collect()
    };
    let entries: Vec<Entry> = features.iter().filter_map(entry).collect();
    match features.len() - entries.len() {
        _ if entries.is_empty() => Err(failure!(
            Invalid,
            "gazetteer.noPlaces",
            "It holds no named places. A gazetteer is GeoJSON or Linked Places, or a table with a name, a latitude and a longitude."
        )),
        skipped => Ok((entries, skipped)),
    }
}
