//! Readers and writers of annotation formats. No I/O beyond `Read` and `Write`.
//!
//! A reader gives a [`postil_model::Record`]: the model, and the JSON that it came from. A writer
//! of the same format patches the edits into that JSON; any other writes from the model and
//! names what it could not carry.

#![warn(missing_docs)]

pub mod annotator;
pub mod collections;
mod compat;
pub mod control_points;
pub mod descriptions;
pub mod encoding;
mod format;
mod formats;
pub mod fragment;
pub mod gazetteer;
pub mod georeference;
pub mod gis;
mod held_items;
mod json;
pub mod markup;
pub mod mask;
pub mod mirador;
mod page_facts;
pub mod page_text;
mod read;
pub mod report;
mod scan;
pub mod speech;
pub mod svg;
pub mod table;
pub mod text;
pub mod vocabulary;
pub mod w3c;
mod word;
pub mod workbook;
mod write;
mod xml;
pub mod xmp;

pub use format::{Description, Evidence, Format, TextRecord, Use};
pub use formats::{FORMATS, format_named, format_of};
pub use held_items::HeldItems;
pub use page_facts::PageFacts;
pub use read::read_record;
pub use scan::{MAX_DEPTH, RawRecord, is_text_format, scan};
pub use write::{CanvasFacts, Encoded, Losses, Writer, encode, encode_as, writes_verbatim};
