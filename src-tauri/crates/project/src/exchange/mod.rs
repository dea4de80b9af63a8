//! Annotations in and out. All of it streams: memory follows a batch, not the file.

mod export;
mod import;
mod input;
mod reimport;

pub use export::{ExportReport, convert};
pub use import::{ImportReport, Onto};
pub use input::Input;
