//! What a format must provide. `formats/mod.rs` has the table of all that do.

use crate::{
    CanvasFacts, HeldItems, Losses,
    gis::{FeatureFile, Features},
};
use postil_model::{Annotation, Format as StoredFormat, Result, failure};
use serde::Serialize;
use serde_json::Value;
use std::io::{self, Write};
use ts_rs::TS;

/// One way of writing annotations down.
///
/// A format of JSON records reads with [`Self::sniff`] and [`Self::read`]. Any other turns its file
/// into such records: text with [`Self::sniff_text`] and [`Self::read_text`], and a GIS's file with
/// [`Self::sniff_features`] and [`Self::read_features`].
pub trait Format: Sync + std::panic::RefUnwindSafe {
    /// Its name, and what the command line and the dialogs need to know of it.
    fn describe(&self) -> Description;

    /// The kind of original that its records are kept as, and that it writes back with only the edits
    /// changed. `None` if it is always written from the model.
    fn original_kind(&self) -> Option<StoredFormat> {
        None
    }

    /// How sure it is that a JSON record is one of its own.
    fn sniff(&self, _record: &Value) -> Option<Evidence> {
        None
    }

    /// Reads a record that it has claimed. The ids of the annotation and its bodies are left to the caller.
    fn read(&self, _record: &Value) -> Result<Annotation> {
        Err(failure!(
            Unsupported,
            "format.notRead",
            "Postil does not read the format {name}.",
            name = self.describe().name
        ))
    }

    /// Whether the start of a file that is not JSON is its own.
    fn sniff_text(&self, _start: &str) -> bool {
        false
    }

    /// The records of a file that it has claimed.
    fn read_text(&self, _text: &str) -> Vec<TextRecord> {
        Vec::new()
    }

    /// Whether these first bytes are those of its file of features.
    fn sniff_features(&self, _start: &[u8]) -> bool {
        false
    }

    /// The layers of a file that it has claimed.
    fn read_features(&self, _file: &FeatureFile) -> Result<Features> {
        Ok(Features::default())
    }

    /// False for an annotation of a kind that the format is not for, which is left out without a report.
    fn takes(&self, _annotation: &Annotation) -> bool {
        true
    }

    /// The items that stand for one annotation. What it cannot carry goes into `losses`.
    fn write(
        &self,
        _annotation: Annotation,
        _original: Option<Value>,
        _canvas: &CanvasFacts,
        _losses: &mut Losses,
    ) -> Result<Vec<String>> {
        Err(failure!(
            Unsupported,
            "format.notWritten",
            "Postil does not write the format {name}.",
            name = self.describe().name
        ))
    }

    /// Writes the whole file, for a format that [is assembled](Description::is_assembled).
    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        items.each(|item| output.write_all(item.as_bytes()))
    }

    /// What goes before the items. `id` is the IRI of the collection, for formats that have one.
    fn opening(&self, _id: &str) -> String {
        String::new()
    }

    /// What goes before an item.
    fn separator(&self, is_first: bool) -> &'static str {
        if is_first { "\n" } else { ",\n" }
    }

    /// What goes after the items. Totals stand here, so that items can be streamed.
    fn closing(&self, _total: u64) -> String {
        String::new()
    }

    /// For a format whose items must be sorted: an item's place.
    fn sort_key(&self, _item: &str) -> Option<f64> {
        None
    }
}

/// A line number, and the record that begins there or why it cannot be read.
pub type TextRecord = (u64, Result<Value, String>);

/// Why a format takes a record for its own. The strongest evidence wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// It has what the format requires, as records of related formats do too.
    RequiredMembers,
    /// It has members that are typical of the format.
    TypicalMembers,
    /// It names the format's own context or type.
    Declared,
}

/// What people use a format for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "FormatUse")]
#[non_exhaustive]
pub enum Use {
    /// Keeping annotations, and passing them to other tools.
    #[default]
    Annotations,
    /// Reading and printing.
    Reading,
    /// Sorting and counting.
    Tables,
    /// Places in a GIS.
    Maps,
    /// Subtitles and transcripts.
    Recordings,
    /// Training models.
    Training,
}

/// What is known of a format without reading or writing it.
#[derive(Clone, Copy, Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "FormatView")]
#[non_exhaustive]
pub struct Description {
    /// What `--format` takes. Scripts rely on it.
    pub name: &'static str,
    /// The endings of its files. The first is the one that Postil writes.
    pub extensions: &'static [&'static str],
    /// What it is for.
    pub used_for: Use,
    /// Whether Postil reads it too.
    pub is_read: bool,
    /// Whether Postil only reads it.
    pub is_read_only: bool,
    /// Whether its records can carry their earlier versions.
    pub carries_history: bool,
    /// Whether a file holds the annotations of one canvas only.
    pub is_for_one_canvas: bool,
    /// Whether it is for a recording's words, and holds notes only as [`crate::speech::Notes`] allows.
    pub may_hold_notes: bool,
    /// Whether it gives shapes their place on the Earth, and so needs the scan's georeference.
    #[serde(skip)]
    pub needs_places: bool,
    /// Whether it finds passages by element and offset, and so needs the text.
    #[serde(skip)]
    pub needs_text: bool,
    /// Whether it says where in the library each annotation lies, and so needs [`crate::PageFacts`].
    #[serde(skip)]
    pub needs_pages: bool,
    /// Whether it names each page by its file.
    #[serde(skip)]
    pub needs_files: bool,
    /// Whether it has a picture of each annotation.
    #[serde(skip)]
    pub needs_crops: bool,
    /// Whether a project writes it as a report, by canvas and with pictures.
    #[serde(skip)]
    pub is_report: bool,
    /// Whether an unedited original of its kind is written just as it came.
    #[serde(skip)]
    pub is_verbatim: bool,
    /// Whether its file can be written only once all items are known, as when its columns depend on them.
    #[serde(skip)]
    pub is_assembled: bool,
}

impl Description {
    /// For a format of one recording's words, which is written once all its turns are known.
    pub(crate) fn of_speech(name: &'static str, extensions: &'static [&'static str]) -> Self {
        Self {
            name,
            extensions,
            used_for: Use::Recordings,
            is_for_one_canvas: true,
            may_hold_notes: true,
            needs_pages: true,
            is_assembled: true,
            ..Self::default()
        }
    }

    /// For a format of JSON records that is read, and written back as it came.
    pub(crate) fn of_json(name: &'static str) -> Self {
        Self {
            name,
            extensions: &["json", "jsonld", "jsonl", "ndjson"],
            is_read: true,
            is_verbatim: true,
            ..Self::default()
        }
    }
}
