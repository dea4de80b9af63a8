//! Reads the text in a picture, on the CPU and with no network: by PP-OCRv6, or by Tesseract where that is installed.

#![warn(missing_docs)]

mod builtin;
mod layout;
mod scan;
mod tesseract;

pub use builtin::{Builtin, ModelFiles};
pub use scan::{Scan, read_scan};
pub use tesseract::Tesseract;

use postil_media::Picture;
use postil_model::{Progress, Result, page_text::TextLine};

/// What was read in a picture, in its pixels.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Recognised {
    /// In reading order.
    pub lines: Vec<TextLine>,
    /// Whether much of it seems to be in a script that the engine cannot read.
    pub seems_other_script: bool,
}

/// A program that reads text.
pub trait Engine: Sync {
    /// What its text is labelled with.
    fn name(&self) -> String;

    /// Reads a picture that fits in memory. `progress` is only asked whether the work has been cancelled.
    fn read(&self, picture: Picture, progress: &dyn Progress) -> Result<Recognised>;
}
