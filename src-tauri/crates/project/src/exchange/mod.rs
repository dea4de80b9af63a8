//! Annotations in and out. All of it streams: memory follows a batch, not the file.

mod export;
mod import;
mod input;
mod reimport;
mod report;

pub use export::{Export, ExportOptions, ExportReport, convert_as};
pub use import::{ImportReport, Onto};
pub use input::Input;
