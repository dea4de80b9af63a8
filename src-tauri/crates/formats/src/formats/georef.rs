//! IIIF Georeference Annotations alone, as Allmaps takes them.

use super::{
    iiif::{END_OF_PAGE, start_of_page},
    w3c::W3c,
};
use crate::{CanvasFacts, Description, Evidence, Format, Losses, Use, georeference, w3c};
use postil_model::{Annotation, Format as StoredFormat, Result};
use serde_json::Value;

pub struct Georef;

impl Format for Georef {
    fn describe(&self) -> Description {
        Description { used_for: Use::Maps, ..Description::of_json("georef") }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::W3c)
    }

    fn takes(&self, annotation: &Annotation) -> bool {
        annotation.is_georeference()
    }

    fn sniff(&self, record: &Value) -> Option<Evidence> {
        W3c.sniff(record).filter(|_| georeference::recognises(record)).map(|_| Evidence::TypicalMembers)
    }

    fn read(&self, record: &Value) -> Result<Annotation> {
        let (source, mut annotation) = (georeference::check(record)?, w3c::read(record)?);
        annotation.target.source = Some(source);
        georeference::use_stated_size(record, &mut annotation);
        Ok(annotation)
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        W3c.write(annotation, original, canvas, losses)
    }

    fn opening(&self, id: &str) -> String {
        start_of_page(w3c::CONTEXT, id)
    }

    fn closing(&self, _total: u64) -> String {
        END_OF_PAGE.into()
    }
}
