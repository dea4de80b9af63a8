//! IIIF: Presentation 2 and 3 documents, and Image API 1 to 3 services.

mod canvas;
mod content_state;
mod document;
mod fetch;
mod info;
mod language;
mod overlay;
mod properties;
mod ranges;
mod segment;
mod service;

#[allow(deprecated)]
pub use crate::compat::Shelf;
pub use canvas::{Canvas, Content, Painting, Recording};
pub use content_state::Link;
pub use document::{Contents, Details, Document, Member, Metadata};
pub use fetch::{Fetcher, OfflineCopies};
pub use language::texts;
pub use overlay::Overlay;
pub use properties::{CanvasProperties, Properties};
pub use segment::Segment;
pub use service::{ATTEMPTS_WHILE_VIEWING, RemoteImage};

use serde_json::Value;

/// Version 2 writes `@id` and `@type`, version 3 `id` and `type`, and a reference may be a string.
fn id(value: &Value) -> Option<&str> {
    value
        .as_str()
        .or_else(|| value["id"].as_str())
        .or_else(|| value["@id"].as_str())
        .filter(|id| !id.is_empty())
}

/// An address as it stands in a document that came from `base`. Those that are absolute stay as they are.
pub fn resolved(address: &str, base: &str) -> String {
    let relative = url::Url::parse(address).is_err();
    let joined =
        postil_net::web_address(base).ok().filter(|_| relative).and_then(|base| base.join(address).ok());
    joined.map_or_else(|| address.to_owned(), String::from)
}

fn kind(value: &Value) -> &str {
    let name = list(&value["type"]).iter().chain(list(&value["@type"])).find_map(Value::as_str);
    name.and_then(|name| name.rsplit(':').next()).unwrap_or_default()
}

fn list(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        one => std::slice::from_ref(one),
    }
}

/// A size or a duration. Some manifests give them as strings, or as 0 for "unknown".
fn measure(value: &Value) -> Option<f64> {
    value
        .as_f64()
        .or_else(|| value.as_str()?.trim().parse().ok())
        .filter(|number| *number > 0.0 && *number < 1e10)
}

fn size(value: &Value) -> Option<(f64, f64)> {
    measure(&value["width"]).zip(measure(&value["height"]))
}
