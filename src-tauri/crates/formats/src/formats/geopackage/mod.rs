//! OGC GeoPackage: tables of features in SQLite.

mod read;
mod write;

use super::geojson;
use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, Use,
    gis::{FeatureFile, Features},
};
use postil_model::{Annotation, Format as StoredFormat, Result};
use serde_json::Value;
use std::io::{self, Write};

pub struct GeoPackage;

impl Format for GeoPackage {
    fn describe(&self) -> Description {
        Description {
            name: "gpkg",
            extensions: &["gpkg"],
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
        start.starts_with(b"SQLite format 3\0") && start.get(68..70) == Some(b"GP")
    }

    fn read_features(&self, file: &FeatureFile) -> Result<Features> {
        read::read(file)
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

/// A table's or a column's name in SQL.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\"").replace('\0', ""))
}
