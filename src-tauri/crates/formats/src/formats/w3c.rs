//! W3C Web Annotations in an annotation collection. The `w3c` module reads and writes the records.

use crate::{CanvasFacts, Description, Evidence, Format, Losses, json, w3c};
use postil_model::{Annotation, Format as StoredFormat, Result};
use serde_json::{Value, json};

pub struct W3c;

impl Format for W3c {
    fn describe(&self) -> Description {
        Description { carries_history: true, ..Description::of_json("w3c") }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::W3c)
    }

    fn sniff(&self, record: &Value) -> Option<Evidence> {
        let target = json::field(record, &["target", "hasTarget"])?;
        (!target.is_number() && !target.is_boolean()).then_some(Evidence::RequiredMembers)
    }

    fn read(&self, record: &Value) -> Result<Annotation> {
        w3c::read(record)
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        _: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let record =
            w3c::patched_or(&annotation, original, &w3c::W3C, |annotation| w3c::write(annotation, losses))?;
        Ok(vec![record.to_string()])
    }

    fn opening(&self, id: &str) -> String {
        let (context, page, id) = (w3c::CONTEXT, json!(format!("{id}#page")), json!(id));
        format!(
            r#"{{"@context":"{context}","id":{id},"type":"AnnotationCollection","first":{{"id":{page},"type":"AnnotationPage","startIndex":0,"items":["#
        )
    }

    fn closing(&self, total: u64) -> String {
        format!("\n]}},\"total\":{total}}}\n")
    }
}
