//! W3C Web Annotations, and their near relatives: IIIF 3, IIIF 2's Open Annotation, and B2NOTE.

mod iiif_rules;
mod open_annotation;
mod patch;
mod read;
pub(crate) mod read_selector;
mod write;
mod write_selector;

pub(crate) use iiif_rules::{follow_iiif_rules, web_id};
pub use iiif_rules::{restore_ids, without_stand_in};
pub use patch::patch;
pub(crate) use patch::patched_or;
pub use read::{read, target as read_target};
pub use write::write;
pub(crate) use write::{write_for_iiif, write_motivations};

use crate::{json, scan::Inherited};
use postil_model::{Annotation, Body, Target};
use serde_json::{Value, json};

/// The `@context` of W3C annotations.
pub const CONTEXT: &str = "http://www.w3.org/ns/anno.jsonld";
/// The `@context` of IIIF Presentation 3.
pub const IIIF_CONTEXT: &str = "http://iiif.io/api/presentation/3/context.json";
/// The `@context` of IIIF Presentation 2.
pub const IIIF_2_CONTEXT: &str = "http://iiif.io/api/presentation/2/context.json";

pub(crate) use open_annotation::write as write_open_annotation;

/// How a format related to W3C's writes the parts that an edit adds or replaces.
pub struct Dialect {
    pub(crate) body_key: &'static str,
    pub(crate) modified_key: &'static str,
    pub(crate) body: fn(&Body) -> Vec<Value>,
    pub(crate) selector: fn(&Target) -> Value,
    pub(crate) target: fn(&Target) -> Value,
}

/// How edits are written into a W3C record.
pub const W3C: Dialect = Dialect {
    body_key: "body",
    modified_key: "modified",
    body: write::body,
    selector: write_selector::write,
    target: write::target,
};

pub(crate) const OPEN_ANNOTATION: Dialect = Dialect {
    body_key: "resource",
    modified_key: "dcterms:modified",
    body: open_annotation::body,
    selector: open_annotation::selector,
    target: open_annotation::target,
};

/// Adds what a record must have to be a valid annotation, and says whether anything was missing.
pub(crate) fn repair(record: &mut Value, id: &str, inherited: &Inherited) -> bool {
    let mut repairs = Vec::new();
    if record.get("@context").is_none() {
        let context = inherited.context.as_deref().filter(|context| defines_more_terms(context));
        match context.and_then(|context| serde_json::from_str(context).ok()) {
            Some(context) => repairs.push(("@context", context)),
            None if !inherited.contained => repairs.push(("@context", json!(CONTEXT))),
            None => {}
        }
    }
    if json::field(record, &["type", "@type"]).is_none() {
        repairs.push(("type", json!("Annotation")));
    }
    if json::text(record, &["id", "@id"]) != Some(id) {
        repairs.push((if record.get("@id").is_some() { "@id" } else { "id" }, json!(id)));
    }
    let repaired = !repairs.is_empty();
    repairs.into_iter().for_each(|(key, value)| json::set(record, key, value));
    repaired
}

/// Whether a container's `@context` gives its records terms that Postil's own containers would not.
fn defines_more_terms(context: &str) -> bool {
    let usual = |iri: &str| [CONTEXT, IIIF_CONTEXT, "http://www.w3.org/ns/ldp.jsonld"].contains(&iri);
    context.contains('{') || context.split('"').skip(1).step_by(2).any(|iri| !usual(iri))
}

/// The motivation of an annotation that was given none.
fn implied_motivation(annotation: &Annotation) -> &'static str {
    let bodies = &annotation.bodies;
    if bodies.iter().any(|body| body.value.is_some() && !body.is_tag()) {
        "commenting"
    } else if bodies.iter().any(Body::is_tag) {
        "tagging"
    } else if !bodies.is_empty() {
        "linking"
    } else if annotation.target.selector.is_some() {
        "highlighting"
    } else {
        "bookmarking"
    }
}
