//! Links that name a manifest: a viewer's address, and IIIF's content state.

use super::{id, kind, list};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use postil_formats::w3c::read_target;
use postil_net::web_address;
use serde_json::Value;
use url::form_urlencoded;

/// What a link names.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The address of a manifest or a collection, or of a content state that names one.
    pub document: String,
    /// The id of the canvas to open.
    pub canvas: Option<String>,
}

impl Link {
    /// From `?manifest=` or `?iiif-content=`, which the Universal Viewer puts after a `#`.
    pub fn in_address(address: &str) -> Option<Self> {
        let url = web_address(address).ok()?;
        let queries = [
            url.query(),
            url.fragment().map(|fragment| fragment.split_once('?').map_or(fragment, |(_, query)| query)),
        ];
        let parameter = |names: &[&str]| {
            let mut pairs =
                queries.iter().flatten().flat_map(|query| form_urlencoded::parse(query.as_bytes()));
            pairs
                .find(|(name, _)| names.contains(&name.to_lowercase().as_str()))
                .map(|(_, value)| value.into_owned())
        };
        let named = parameter(&["iiif-content", "manifest", "iiifmanifestid", "manifesturi"])?;
        if web_address(&named).is_ok() {
            return Some(Self { document: named, canvas: parameter(&["canvas", "canvasid"]) });
        }
        let json = URL_SAFE_NO_PAD.decode(named.trim_end_matches('=')).unwrap_or(named.into_bytes());
        let unescaped = percent_encoding::percent_decode(&json).collect::<Vec<u8>>();
        Self::in_content_state(
            &serde_json::from_slice(&json).or_else(|_| serde_json::from_slice(&unescaped)).ok()?,
        )
    }

    /// From a content state: an annotation, or only its target.
    pub fn in_content_state(state: &Value) -> Option<Self> {
        let state = list(state).first()?;
        let target = if kind(state) == "Annotation" { list(&state["target"]).first()? } else { state };
        let resource = if target["source"].is_object() { &target["source"] } else { target };
        if resource.is_string() || matches!(kind(resource), "Manifest" | "Collection") {
            return Some(Self { document: id(resource)?.to_owned(), canvas: None });
        }
        let document = list(&resource["partOf"]).iter().find_map(id)?.to_owned();
        Some(Self { document, canvas: read_target(target).ok()?.source })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_of_link_names_its_manifest() {
        let state = r#"{"id":"http://a/c2#xywh=1,2,3,4","type":"Canvas","partOf":[{"id":"http://a/m?v=1","type":"Manifest"}]}"#;
        let encoded =
            URL_SAFE_NO_PAD.encode(form_urlencoded::byte_serialize(state.as_bytes()).collect::<String>());
        let named = |canvas: Option<&str>| {
            Some(Link { document: "http://a/m?v=1".into(), canvas: canvas.map(str::to_owned) })
        };
        assert_eq!(Link::in_address("http://v/?manifest=http%3A%2F%2Fa%2Fm%3Fv%3D1"), named(None));
        assert_eq!(Link::in_address("http://v/uv.html#?c=0&manifest=http://a/m?v=1"), named(None));
        assert_eq!(
            Link::in_address(&format!("http://v/?iiif-content={encoded}")),
            named(Some("http://a/c2"))
        );
        assert_eq!(Link::in_address("http://a/iiif?manifest=12"), None);
    }
}
