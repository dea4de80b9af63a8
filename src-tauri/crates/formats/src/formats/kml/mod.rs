//! KML and KMZ. Each placemark is one feature.

mod read;
mod write;

use super::geojson;
use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, Use,
    gis::{FeatureFile, Features},
    xml,
};
use postil_model::{Annotation, Format as StoredFormat, Result};
use serde_json::Value;
use std::io::{self, Write};

pub struct Kml;

impl Format for Kml {
    fn describe(&self) -> Description {
        Description {
            name: "kml",
            extensions: &["kml", "kmz"],
            is_read: true,
            needs_places: true,
            is_assembled: true,
            used_for: Use::Maps,
            ..Description::default()
        }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::Geojson)
    }

    fn sniff_features(&self, start: &[u8]) -> bool {
        match xml::root_name(start).as_deref() {
            Some("kml" | "Placemark") => true,
            Some("Document" | "Folder") => memchr::memmem::find(start, b"<Placemark").is_some(),
            _ => false,
        }
    }

    fn read_features(&self, file: &FeatureFile) -> Result<Features> {
        read::read(&xml::decode(file.bytes))
    }

    fn write(
        &self,
        annotation: Annotation,
        original: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        geojson::table_row(&annotation, original, canvas, losses)
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        write::write(items, output)
    }
}
