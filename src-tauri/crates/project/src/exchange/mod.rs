//! Annotations in and out. All of it streams: memory follows a batch, not the file.

mod collection_files;
mod collections;
mod converting;
mod cues;
mod export;
mod feed;
mod import;
mod import_records;
mod import_report;
mod input;
mod output;
mod page_texts;
mod pdf_comments;
mod preparing;
mod publish;
mod reimport;
mod repeated_ids;
mod report;
mod speech;

pub use collection_files::may_be_collection;
pub use converting::{convert_as, convert_in};
pub use export::{Export, ExportOptions};
pub use feed::Event;
pub use import::ManifestNotes;
pub use import_report::{ImportOutcome, ImportReport};
pub use input::Input;
pub use output::ExportReport;
pub use publish::{PublishOutcome, PublishReport, tile};

use crate::{
    annotations::Annotations, catalogue::Catalogue, documents::Documents, library::Library, maps::Maps,
    page_texts::PageTexts, paths::Paths, pictures::Pictures, recordings::Recordings, remarks::Remarks,
    search::Search, steps::Steps,
};
use postil_store::Store;

/// Imports, exports and publishes annotations.
#[derive(Clone, Copy)]
pub struct Exchange<'a> {
    pub store: &'a Store,
    pub paths: Paths<'a>,
    pub steps: Steps<'a>,
    pub documents: Documents<'a>,
    pub library: Library<'a>,
    pub catalogue: Catalogue<'a>,
    pub annotations: Annotations<'a>,
    pub pictures: Pictures<'a>,
    pub recordings: Recordings<'a>,
    pub remarks: Remarks<'a>,
    pub maps: Maps<'a>,
    pub search: Search<'a>,
    pub page_texts: PageTexts<'a>,
}
