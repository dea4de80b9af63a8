//! IIIF 3's annotation pages and IIIF 2's annotation lists. The `w3c` module reads and writes the records.

use crate::{CanvasFacts, Description, Evidence, Format, Losses, json, w3c};
use postil_model::{Annotation, Format as StoredFormat, Result};
use serde_json::{Value, json};

pub(super) const END_OF_PAGE: &str = "\n]}\n";

pub(super) fn start_of_page(context: &str, id: &str) -> String {
    format!(r#"{{"@context":"{context}","id":{},"type":"AnnotationPage","items":["#, json!(id))
}

/// Its records are W3C annotations, and are read as such.
pub struct Iiif3;

impl Format for Iiif3 {
    fn describe(&self) -> Description {
        Description { carries_history: true, is_verbatim: false, ..Description::of_json("iiif") }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::W3c)
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        _: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let mut record = w3c::patched_or(&annotation, original, &w3c::W3C, |annotation| {
            w3c::write_for_iiif(annotation, losses)
        })?;
        w3c::follow_iiif_rules(&mut record);
        Ok(vec![record.to_string()])
    }

    fn opening(&self, id: &str) -> String {
        start_of_page(w3c::IIIF_CONTEXT, &w3c::web_id(id))
    }

    fn closing(&self, _total: u64) -> String {
        END_OF_PAGE.into()
    }
}

pub struct Iiif2;

impl Format for Iiif2 {
    fn describe(&self) -> Description {
        Description::of_json("iiif2")
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::Iiif2)
    }

    fn sniff(&self, record: &Value) -> Option<Evidence> {
        let on = json::field(record, &["on"]).filter(|_| json::field(record, &["target"]).is_none())?;
        (!on.is_number() && !on.is_boolean()).then_some(Evidence::TypicalMembers)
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
        let record = w3c::patched_or(&annotation, original, &w3c::OPEN_ANNOTATION, |annotation| {
            w3c::write_open_annotation(annotation, losses)
        })?;
        Ok(vec![record.to_string()])
    }

    fn opening(&self, id: &str) -> String {
        format!(
            r#"{{"@context":"{}","@id":{},"@type":"sc:AnnotationList","resources":["#,
            w3c::IIIF_2_CONTEXT,
            json!(id)
        )
    }

    fn closing(&self, _total: u64) -> String {
        END_OF_PAGE.into()
    }
}
