//! Texts and tables: opening them, and finding and making selections in them.

mod tables;
mod texts;

pub use tables::SheetSize;
pub use texts::{anchored_span, with_positions, with_ranges};

use crate::{paths::Paths, recently_opened::RecentlyOpened};
use postil_formats::{
    text::{self, Markup, Text},
    workbook::{self, Worksheet},
};
use postil_media::{digest, guarded};
use postil_model::{Failure, Result, failure};
use postil_store::{Canvas, CanvasKind, Store};
use std::{path::Path, sync::Arc};

const KEPT_OPEN: usize = 4;

pub enum Document {
    Text { text: Box<Text>, is_unchanged: bool },
    Table(Vec<Worksheet>),
}

/// The texts and tables that were opened last, shared by all connections to a project.
pub struct DocumentCache(RecentlyOpened<Document>);

impl Default for DocumentCache {
    fn default() -> Self {
        Self(RecentlyOpened::new(KEPT_OPEN))
    }
}

/// Text has no signature, so here the name decides.
pub fn kind_by_name(path: &Path) -> Option<CanvasKind> {
    match ending(path).as_str() {
        "txt" | "text" | "md" | "markdown" | "html" | "htm" | "xhtml" => Some(CanvasKind::Text),
        "csv" | "tsv" | "xlsx" | "xlsm" | "xls" => Some(CanvasKind::Table),
        _ => None,
    }
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// `iri` is the canvas's, which has the digest that the file had when it was added.
pub fn read(path: &Path, kind: CanvasKind, iri: Option<&str>, encoding: Option<&str>) -> Result<Document> {
    let (failed, most) = (
        |error| Failure::reading(path, &error),
        if kind == CanvasKind::Text { text::MAX_BYTES } else { workbook::MAX_BYTES },
    );
    if path.metadata().map_err(failed)?.len() > most {
        return Err(failure!(
            Unsupported,
            "documents.canMbMost",
            "{path}: a {kind} can be {most} MB at most.",
            path = path.display(),
            kind = kind.name(),
            most = most >> 20
        ));
    }
    let bytes = std::fs::read(path).map_err(failed)?;
    let is_unchanged =
        iri.is_none_or(|iri| !iri.starts_with("ni:") || iri.contains(&digest::of_bytes(&bytes)));
    let is_workbook = bytes.starts_with(b"PK\x03\x04")
        || bytes.starts_with(b"\xD0\xCF\x11\xE0")
        || ending(path).starts_with("xlsx");
    let bytes = crate::encodings::in_chosen(bytes, encoding.filter(|_| !is_workbook), path.display())?;
    let text =
        |markup| Text::read(&bytes, markup).map(|text| Document::Text { text: text.into(), is_unchanged });
    let document = guarded(|| match (kind, ending(path).as_str()) {
        (CanvasKind::Text, "md" | "markdown") => text(Markup::Markdown),
        (CanvasKind::Text, "html" | "htm" | "xhtml") => text(Markup::Html),
        (CanvasKind::Text, _) => text(Markup::Plain),
        _ if is_workbook => workbook::read_workbook(&bytes).map(Document::Table),
        _ => workbook::read_csv(&bytes).map(Document::Table),
    });
    document.map_err(|failure| failure.about(path.display()))
}

/// The project's texts and tables.
#[derive(Clone, Copy)]
pub struct Documents<'a> {
    pub store: &'a Store,
    pub cache: &'a DocumentCache,
    pub paths: Paths<'a>,
}

impl Documents<'_> {
    pub fn document(&self, canvas: &Canvas) -> Result<Arc<Document>> {
        let wrong_kind = || {
            failure!(
                Invalid,
                "documents.neitherTextNorTable",
                "{label} is neither a text nor a table.",
                label = canvas.label
            )
        };
        let key = canvas
            .file
            .filter(|_| matches!(canvas.kind, CanvasKind::Text | CanvasKind::Table))
            .ok_or_else(wrong_kind)?;
        let (path, encoding) =
            (self.paths.file_of(canvas)?.ok_or_else(wrong_kind)?, self.store.encoding_of(key)?);
        let facts = path.metadata().map_err(|error| Failure::reading(&path, &error))?;
        let identity =
            format!("{key}\n{}\n{}\n{:?}\n{encoding:?}", path.display(), facts.len(), facts.modified().ok());
        self.cache.0.get_or_open(&identity, || {
            read(&path, canvas.kind, Some(&canvas.iri), encoding.as_deref()).map(Arc::new)
        })
    }

    /// Reads a text or a table in another encoding from now on.
    pub fn choose_encoding(&self, canvas: postil_store::CanvasKey, encoding: &str) -> Result<()> {
        let canvas = self.store.canvas(canvas)?;
        let Some((file, path)) = canvas.file.zip(self.paths.file_of(&canvas)?) else { return Ok(()) };
        read(&path, canvas.kind, None, Some(encoding)).and_then(|_| self.store.set_encoding(file, encoding))
    }

    /// `None` for any other kind of canvas, and for a text that is missing.
    pub fn text_of(&self, canvas: &Canvas) -> Option<Arc<Document>> {
        (canvas.kind == CanvasKind::Text).then(|| self.document(canvas).ok()).flatten()
    }
}
