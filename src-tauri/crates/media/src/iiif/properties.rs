//! What a manifest, a canvas or an image says of itself, in all its languages and in the form of version 3.

use super::{id, kind, language, list};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

/// What Postil does not keep, since it points into the original's own servers.
const NOT_KEPT: [&str; 8] =
    ["service", "services", "partOf", "within", "start", "placeholderCanvas", "accompanyingCanvas", "logo"];
const BEHAVIOURS: &str = "auto-advance no-auto-advance repeat no-repeat unordered individuals continuous paged \
    facing-pages non-paged multi-part together sequence thumbnail-nav no-nav hidden";
const DIRECTIONS: [&str; 4] = ["left-to-right", "right-to-left", "top-to-bottom", "bottom-to-top"];

/// The descriptive properties of one resource. This is stored in projects.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Properties {
    /// By their names in IIIF 3. `rights` is a list of addresses, and a manifest's `structures` name canvases by their ids.
    pub kept: Map<String, Value>,
    /// The names of those that are not kept.
    pub left_out: Vec<String>,
}

/// Those of a canvas, and of what is painted on it. This is stored in projects.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CanvasProperties {
    /// The canvas's own.
    pub own: Properties,
    /// Those of each image, in the order of the canvas's content.
    pub images: Vec<Properties>,
    /// Those of each recording, in the same way.
    pub recordings: Vec<Properties>,
}

/// `null` if there is no text.
pub(super) fn language_map(value: &Value) -> Value {
    let mut map = Map::new();
    for (tag, text) in language::tagged(value) {
        // The IIIF validator takes no digits in a tag, as in `es-419`.
        let parts: Vec<&str> = tag
            .split(['-', '_'])
            .take_while(|part| !part.is_empty() && part.chars().all(|mark| mark.is_ascii_alphabetic()))
            .collect();
        let texts =
            map.entry(if parts.is_empty() { "none".into() } else { parts.join("-") }).or_insert(json!([]));
        texts.as_array_mut().into_iter().for_each(|texts| texts.push(json!(text)));
    }
    if map.is_empty() { Value::Null } else { map.into() }
}

fn without_nulls(mut value: Value) -> Value {
    value
        .as_object_mut()
        .into_iter()
        .for_each(|members| members.retain(|_, member| !member.is_null() && *member != json!([])));
    value
}

fn entry(label: &Value, value: &Value) -> Option<Value> {
    let (label, value) = (language_map(label), language_map(value));
    (!value.is_null()).then(
        || json!({"label": if label.is_null() { json!({"none": [""]}) } else { label }, "value": value}),
    )
}

/// Links to other resources, each with the type that version 3 wants of it.
fn links(value: &Value, usual_type: &str) -> Vec<Value> {
    let link = |link: &Value| {
        let address = id(link).filter(|address| address.starts_with("http"))?;
        Some(without_nulls(json!({
            "id": address,
            "type": link["type"].as_str().unwrap_or(usual_type),
            "label": language_map(&link["label"]),
            "format": link["format"].as_str().filter(|format| format.contains('/')),
            "profile": link["profile"].as_str(),
            "language": link["language"].as_array().filter(|_| usual_type == "Text"),
        })))
    };
    list(value).iter().filter_map(link).collect()
}

fn providers(value: &Value) -> Vec<Value> {
    let provider = |agent: &Value| {
        let mut provider = links(agent, "Agent").pop()?;
        for (key, usual_type) in [("homepage", "Text"), ("logo", "Image"), ("seeAlso", "Dataset")] {
            provider[key] = links(&agent[key], usual_type).into();
        }
        Some(without_nulls(provider))
    };
    list(value).iter().filter_map(provider).collect()
}

impl Properties {
    /// `outer` is what else speaks for the resource: version 2's sequence, or the part that is taken of an image.
    pub(super) fn read(value: &Value, outer: &Value) -> Self {
        let member = |keys: &[&str]| {
            let mut found =
                [value, outer].into_iter().flat_map(|holder| keys.iter().map(move |key| &holder[key]));
            found.find(|member| !member.is_null()).unwrap_or(&Value::Null)
        };
        let statement = member(&["requiredStatement"]);
        let hints = list(member(&["behavior", "viewingHint"])).iter();
        let kept = json!({
            "label": language_map(member(&["label"])),
            "summary": language_map(member(&["summary", "description"])),
            "metadata": list(member(&["metadata"])).iter().filter_map(|one| entry(&one["label"], &one["value"])).collect::<Value>(),
            "requiredStatement": entry(&statement["label"], &statement["value"])
                .or_else(|| entry(&json!({"en": ["Attribution"]}), member(&["attribution"]))),
            "rights": list(member(&["rights", "license"])).iter().filter_map(id).collect::<Value>(),
            "provider": providers(member(&["provider"])),
            "homepage": links(member(&["homepage", "related"]), "Text"),
            "seeAlso": links(member(&["seeAlso"]), "Dataset"),
            "rendering": links(member(&["rendering"]), "Text"),
            "navDate": member(&["navDate"]).as_str(),
            "navPlace": member(&["navPlace"]).as_object(),
            "behavior": hints.filter(|hint| BEHAVIOURS.split(' ').any(|known| *hint == known)).cloned().collect::<Value>(),
            "viewingDirection": member(&["viewingDirection"]).as_str().filter(|direction| DIRECTIONS.contains(direction)),
        });
        let is_described = matches!(kind(value), "Manifest" | "Canvas");
        let left_out = NOT_KEPT.iter().filter(|key| is_described && !value[key].is_null());
        Self {
            kept: without_nulls(kept).as_object().cloned().unwrap_or_default(),
            left_out: left_out.map(|key| (*key).to_owned()).collect(),
        }
    }
}
