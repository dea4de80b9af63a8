//! The table of formats. Detection, `--format`, the dialogs and the reports of losses all come from it.

mod annotator;
mod annotorious;
mod b2note;
mod coco;
mod collections;
mod csv;
pub(crate) mod csv_places;
mod docx;
pub(crate) mod geojson;
mod geopackage;
mod georef;
mod gpx;
mod html;
mod iiif;
mod kml;
mod points;
mod shapefile;
mod spreadsheet;
mod tiers;
mod transcripts;
mod w3c;
pub(crate) mod webvtt;
mod xlsx;

use crate::Format;
use postil_model::{Format as StoredFormat, Result, failure};
use serde_json::Value;

/// In the order in which they are offered. Of two with equal evidence for a record, the first has it.
pub static FORMATS: &[&dyn Format] = &[
    &w3c::W3c,
    &html::Html,
    &docx::Docx,
    &csv::Csv,
    &xlsx::Xlsx,
    &annotorious::Annotorious,
    &iiif::Iiif3,
    &iiif::Iiif2,
    &annotator::Annotator,
    &b2note::B2note,
    &geojson::GeoJson,
    &geopackage::GeoPackage,
    &kml::Kml,
    &gpx::Gpx,
    &shapefile::Shapefile,
    &georef::Georef,
    &points::Points,
    &webvtt::WebVtt,
    &transcripts::SRT,
    &transcripts::PLAIN,
    &transcripts::WORD,
    &tiers::Elan,
    &tiers::TextGrid,
    &tiers::Ohms,
    &coco::Coco,
    &collections::TROPY,
    &collections::VIA,
    &collections::LABELME,
];

/// The format with this name, in any letter case.
pub fn format_named(name: &str) -> Result<&'static dyn Format> {
    FORMATS.iter().copied().find(|format| format.describe().name.eq_ignore_ascii_case(name)).ok_or_else(
        || {
            let names: Vec<&str> = FORMATS.iter().map(|format| format.describe().name).collect();
            failure!(Invalid, "format.unknown", "the formats are {names}", names = names.join(", "))
        },
    )
}

/// The table's row for one of the formats that the model names.
pub fn format_of(stored: StoredFormat) -> &'static dyn Format {
    format_named(stored.name()).unwrap_or(FORMATS[0])
}

/// The format with the strongest evidence for a JSON record. Without evidence none claims it.
pub(crate) fn format_of_record(record: &Value) -> Option<&'static dyn Format> {
    let claims = FORMATS.iter().rev().filter_map(|format| Some((format.sniff(record)?, *format)));
    claims.max_by_key(|(evidence, _)| *evidence).map(|(_, format)| format)
}

/// The format of a file that is not JSON, by its start.
pub(crate) fn format_of_text(start: &str) -> Option<&'static dyn Format> {
    // Backwards, since a cue may have commas enough to pass for a table.
    FORMATS.iter().rev().copied().find(|format| format.sniff_text(start))
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn each_format_that_the_model_names_has_its_row() {
        assert_eq!(
            StoredFormat::ALL.map(|stored| format_of(stored).describe().name),
            StoredFormat::ALL.map(StoredFormat::name)
        );
    }

    #[test]
    fn other_tools_json_is_claimed_by_no_format() {
        let transcript =
            json!({"text": "Good morning.", "segments": [{"start": 0, "end": 1, "text": "Good morning."}]});
        let labels = json!({"imagePath": "a.png", "shapes": [{"label": "seal", "points": [[1, 2], [3, 4]]}]});
        let citation = json!({"uri": "https://example.org/book", "title": "A book"});
        let build_settings = json!({"target": 2020, "module": "esnext"});
        for record in [transcript, labels, citation, build_settings] {
            assert!(format_of_record(&record).is_none(), "{record}");
        }
    }
}
