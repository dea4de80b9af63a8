//! The text of scans: reading it in, showing, correcting, searching and writing it.

mod editing;
mod finding;
mod importing;
mod index;
mod pairing;
mod recognising;
mod searchable_pdf;
mod sorting;
mod tokens;
mod unread;
mod view;
mod writing;

pub use editing::{TextEdited, TextVersionView, WordRange};
pub use finding::{TextCursor, TextHit, TextHits, TextQuery};
pub use importing::{TextImport, TextsImported};
pub use recognising::{EngineChoice, EngineName, RecognitionReport, TextEngine, text_engines};
pub use sorting::{TextFile, format_of};
pub use view::{LineView, PageTextView, WordView};

use crate::{
    annotations::Annotations, catalogue::Catalogue, environment::Environment, library::Library,
    network::Network, paths::Paths, pictures::Pictures, steps::Steps,
};
use postil_model::{Result, failure};
use postil_store::{Canvas, CanvasKey, CanvasKind, Store};

/// Keeps the text layer of each picture.
#[derive(Clone, Copy)]
pub struct PageTexts<'a> {
    pub store: &'a Store,
    pub paths: Paths<'a>,
    pub steps: Steps<'a>,
    pub network: Network<'a>,
    pub library: Library<'a>,
    pub catalogue: Catalogue<'a>,
    pub annotations: Annotations<'a>,
    pub pictures: Pictures<'a>,
    pub environment: &'a Environment,
}

impl PageTexts<'_> {
    /// A canvas that can have text, and its size.
    fn picture(&self, key: CanvasKey) -> Result<(Canvas, (f64, f64))> {
        let canvas = self.store.canvas(key)?;
        match canvas.size.filter(|_| canvas.kind == CanvasKind::Image) {
            Some(size) => Ok((canvas, size)),
            None => Err(failure!(
                Invalid,
                "pageText.notPicture",
                "{label}: only a picture of a known size has a layer of text.",
                label = canvas.label
            )),
        }
    }
}
