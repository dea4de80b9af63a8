//! What a published resource says of itself: labels, rights, credit and ranges.

use crate::library::SourceDetails;
use postil_formats::markup;
use serde_json::{Map, Value, json};

/// The only addresses that IIIF allows as `rights`. Their licences are the same under `https`.
const RIGHTS: [&str; 3] =
    ["creativecommons.org/licenses/", "creativecommons.org/publicdomain/", "rightsstatements.org/vocab/"];

pub fn language_map(text: &str) -> Value {
    json!({"none": [text]})
}

/// A viewer takes a value for HTML if it starts and ends with an angle bracket. Any other stays as it is.
fn make_safe(languages: &mut Value) {
    let lists =
        languages.as_object_mut().into_iter().flat_map(Map::values_mut).filter_map(Value::as_array_mut);
    for value in lists.flatten() {
        if let Some(text) =
            value.as_str().map(str::trim).filter(|text| text.starts_with('<') && text.ends_with('>'))
        {
            let html = markup::iiif_value(text);
            *value = if html.starts_with('<') && html.ends_with('>') {
                html
            } else {
                format!("<span>{html}</span>")
            }
            .into();
        }
    }
}

/// Adds the properties that a resource came with.
pub fn describe(resource: &mut Value, properties: &Map<String, Value>) {
    let mut own = properties.clone();
    own.retain(|key, _| !["structures", "items", "type"].contains(&key.as_str()));
    let mut metadata =
        own.shift_remove("metadata").and_then(|entries| entries.as_array().cloned()).unwrap_or_default();
    for address in
        own.shift_remove("rights").iter().filter_map(Value::as_array).flatten().filter_map(Value::as_str)
    {
        let bare = address
            .split_once("://")
            .map_or(address, |(_, rest)| rest.trim_start_matches("www."))
            .replace("rightsstatements.org/page/", RIGHTS[2]);
        if RIGHTS.iter().any(|known| bare.starts_with(known)) && !own.contains_key("rights") {
            own.insert("rights".into(), format!("http://{bare}").into());
        } else {
            metadata.push(json!({"label": {"en": ["Rights"]}, "value": language_map(address)}));
        }
    }
    metadata
        .iter_mut()
        .chain(own.get_mut("requiredStatement"))
        .for_each(|entry| make_safe(&mut entry["value"]));
    own.get_mut("summary").into_iter().for_each(make_safe);
    own.extend((!metadata.is_empty()).then(|| ("metadata".to_owned(), metadata.into())));
    own.into_iter().for_each(|(key, value)| resource[key] = value);
}

/// Adds labelled values. They are plain text, which a viewer must not take for HTML.
pub fn add_metadata<'a>(resource: &mut Value, entries: impl Iterator<Item = (&'a str, &'a str)>) {
    let plain = |text: &str| {
        language_map(&if text.starts_with('<') {
            format!("<span>{}</span>", markup::escape(text))
        } else {
            text.to_owned()
        })
    };
    let mut all = resource["metadata"].as_array().cloned().unwrap_or_default();
    all.extend(entries.map(|(label, value)| json!({"label": language_map(label), "value": plain(value)})));
    if !all.is_empty() {
        resource["metadata"] = all.into();
    }
}

/// The properties of a manifest of which only the details in one language were stored.
pub fn of_details(details: SourceDetails) -> Map<String, Value> {
    let html = |text: &str| language_map(&format!("<span>{text}</span>"));
    let entry = |label: &str, value: &str| json!({"label": language_map(label), "value": html(value)});
    let properties = [
        ("summary", details.summary.as_deref().map(html)),
        ("requiredStatement", details.attribution.map(|text| entry("Attribution", &text))),
        ("rights", details.rights.map(|address| json!([address]))),
        ("metadata", Some(details.metadata.iter().map(|one| entry(&one.label, &one.value)).collect())),
        ("viewingDirection", details.right_to_left.then(|| json!("right-to-left"))),
    ];
    properties.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
}

/// The stored items of a range or a manifest, on the published canvases. A range with none of them is dropped.
pub fn ranges(items: Option<&Value>, url: &str, id_of: &dyn Fn(&str) -> Option<String>) -> Vec<Value> {
    let publish = |(number, item): (usize, &Value)| {
        if item["type"] == "Canvas" {
            let (canvas, part) = (id_of(item["id"].as_str()?)?, item["fragment"].as_str());
            return Some(
                json!({"id": part.map_or(canvas.clone(), |part| format!("{canvas}#{part}")), "type": "Canvas"}),
            );
        }
        let id = format!("{url}/{number}");
        let items = Some(ranges(item.get("items"), &id, id_of)).filter(|items| !items.is_empty())?;
        let mut range = json!({"id": id, "type": "Range"});
        describe(&mut range, item.as_object()?);
        range["items"] = items.into();
        Some(range)
    };
    (1..).zip(items.and_then(Value::as_array).into_iter().flatten()).filter_map(publish).collect()
}
