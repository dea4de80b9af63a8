//! Annotator's rows in a search result. The `annotator` module reads and writes the records.

use crate::{CanvasFacts, Description, Evidence, Format, Losses, annotator, json};
use postil_model::{Annotation, Format as StoredFormat, Result};
use serde_json::Value;

pub struct Annotator;

impl Format for Annotator {
    fn describe(&self) -> Description {
        Description { carries_history: true, needs_text: true, ..Description::of_json("annotator") }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::Annotator)
    }

    /// Many tools' JSON has a `text`, a `uri` or `shapes`, so none of those is enough by itself.
    fn sniff(&self, record: &Value) -> Option<Evidence> {
        let has = |keys: &[&str]| json::field(record, keys).is_some();
        let is_w3c =
            has(&["@context", "body", "bodyValue", "motivation"]) || json::has_kind(record, "Annotation");
        let ranges = record["ranges"].as_array();
        let selects = ranges.is_some_and(|all| all.iter().all(|range| range.get("startOffset").is_some()))
            || record["rangeTime"].is_object()
            || json::many(record.get("shapes")).iter().any(|shape| shape.get("geometry").is_some());
        let has_words = has(&["text", "quote", "tags"]);
        let has_stores_members =
            has(&["user", "permissions", "consumer", "annotator_schema_version", "references"]);
        let is_typical =
            selects || [has_words, has(&["uri"]), has_stores_members].iter().filter(|has| **has).count() >= 2;
        (!is_w3c && is_typical || annotator::is_bare_row(record, is_w3c)).then_some(Evidence::TypicalMembers)
    }

    fn read(&self, record: &Value) -> Result<Annotation> {
        annotator::read(record)
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        _: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let record = match original {
            Some(mut record) => annotator::patch(&mut record, &annotation, losses).map(|()| record)?,
            None => annotator::write(&annotation, losses),
        };
        Ok(vec![record.to_string()])
    }

    fn opening(&self, _id: &str) -> String {
        r#"{"rows":["#.into()
    }

    fn closing(&self, total: u64) -> String {
        format!("\n],\"total\":{total}}}\n")
    }
}
