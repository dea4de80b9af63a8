//! What an import tells of itself.

use crate::page_texts::TextImport;
use postil_model::Problem;
use postil_store::CanvasKey;
use serde::Serialize;
use ts_rs::TS;

/// What an import has done.
#[derive(Debug, Default, Serialize, TS)]
pub struct ImportReport {
    /// How many annotations are new.
    pub added: u64,
    /// How many it changed.
    pub updated: u64,
    /// How many the project had already.
    pub unchanged: u64,
    /// Changed both in the file and here. The local version stands until the person chooses.
    pub conflicts: u64,
    /// How many canvases it made for what the project lacks.
    pub placeholders: usize,
    /// Where the first of them landed.
    pub canvas: Option<CanvasKey>,
    /// The records that it skipped.
    pub problems: Vec<Problem>,
}

impl ImportReport {
    /// How many records it could read.
    pub fn read(&self) -> u64 {
        self.added + self.updated + self.unchanged + self.conflicts
    }
}

/// What an import has done, and what a person should know of it.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct ImportOutcome {
    /// The counts.
    #[serde(flatten)]
    pub report: ImportReport,
    /// Nothing was skipped, but something was read in one of several ways.
    pub remarks: Vec<Problem>,
    /// What came of the files among them that hold the text of pages.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub text: Option<TextImport>,
    /// How many pictures the files of Tropy, VIA, COCO or LabelMe among them name.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub pictures: Option<usize>,
}
