//! The library as the window and the command line show it.

use crate::Project;
use postil_formats::markup;
use postil_media::iiif::{Content, Contents, Metadata};
use postil_model::{Result, message, phrase};
use postil_store::{Canvas, CanvasKey, CanvasKind, Source, SourceKey, SourceKind};
use serde::{Serialize, Serializer};
use std::collections::HashSet;
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum CanvasState {
    Ready,
    Missing,
    /// The file's content is not what was added.
    Changed,
    Placeholder,
    /// On a server, and not kept for offline use.
    Online,
    Kept,
    /// `note` says why it cannot be shown.
    Unsupported,
}

#[derive(Clone, Debug, Serialize, TS)]
pub struct CanvasView {
    /// The IRI.
    pub id: String,
    pub label: String,
    pub kind: CanvasKind,
    #[serde(serialize_with = "plainly")]
    #[ts(as = "Option<f64>")]
    pub width: Option<f64>,
    #[serde(serialize_with = "plainly")]
    #[ts(as = "Option<f64>")]
    pub height: Option<f64>,
    pub duration: Option<f64>,
    pub annotations: i64,
    pub state: CanvasState,
    pub path: Option<String>,
    pub note: Option<String>,
    pub key: CanvasKey,
    pub source: SourceKey,
}

/// A whole number is written without `.0`.
fn plainly<S: Serializer>(number: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match number {
        Some(whole) if whole.fract() == 0.0 => serializer.serialize_i64(*whole as i64),
        other => other.serialize(serializer),
    }
}

#[derive(Debug, Serialize, TS)]
pub struct ContentsEntry {
    pub label: String,
    pub canvas: Option<CanvasKey>,
    pub children: Vec<ContentsEntry>,
}

/// `summary`, `attribution` and the metadata's values are sanitised HTML; the rest is plain text.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SourceDetails {
    pub summary: Option<String>,
    pub attribution: Option<String>,
    pub rights: Option<String>,
    pub metadata: Vec<Metadata>,
    pub contents: Vec<ContentsEntry>,
    pub right_to_left: bool,
}

pub(crate) fn content_of(canvas: &Canvas) -> Content {
    canvas.content.as_deref().and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default()
}

impl Project {
    pub fn sources(&self) -> Result<Vec<Source>> {
        let mut sources = self.store.sources()?;
        for source in sources.iter_mut().filter(|source| {
            !matches!(source.kind, SourceKind::Map | SourceKind::Placeholder)
                && !super::is_address(&source.location)
        }) {
            source.location = self.resolved_path(&source.location).display().to_string();
        }
        Ok(sources)
    }

    pub(crate) fn all_canvases(&self) -> Result<Vec<Canvas>> {
        let (mut all, mut seen) = (Vec::new(), HashSet::new());
        for source in self.store.sources()? {
            all.extend(self.store.canvases(source.key)?.into_iter().filter(|canvas| seen.insert(canvas.key)));
        }
        Ok(all)
    }

    /// Every canvas once, source by source, with each file's state checked.
    pub fn list(&self) -> Result<Vec<CanvasView>> {
        self.verify_files()?;
        self.all_canvases()?.iter().map(|canvas| self.view_of(canvas)).collect()
    }

    pub fn canvases(&self, source: SourceKey) -> Result<Vec<CanvasView>> {
        self.store
            .canvases(source)?
            .iter()
            .map(|canvas| Ok(CanvasView { source, ..self.view_of(canvas)? }))
            .collect()
    }

    pub fn canvas(&self, key: CanvasKey) -> Result<CanvasView> {
        self.view_of(&self.store.canvas(key)?)
    }

    fn view_of(&self, canvas: &Canvas) -> Result<CanvasView> {
        let file = canvas.file.map(|key| self.store.file(key)).transpose()?;
        let found = file.as_ref().and_then(|file| self.locate(file));
        let is_world = canvas.kind == CanvasKind::Map;
        let note =
            canvas.content.as_ref().filter(|_| !is_world).and_then(|_| why_not_shown(&content_of(canvas)));
        let state = match (&file, &found) {
            (Some(_), None) => CanvasState::Missing,
            (Some(file), Some(path))
                if file.changed || path.metadata().is_ok_and(|now| now.len() as i64 != file.size) =>
            {
                CanvasState::Changed
            }
            (Some(_), Some(_)) => CanvasState::Ready,
            _ if is_world => CanvasState::Ready,
            _ if canvas.is_placeholder() => CanvasState::Placeholder,
            _ if note.is_some() => CanvasState::Unsupported,
            _ if canvas.kept => CanvasState::Kept,
            _ => CanvasState::Online,
        };
        Ok(CanvasView {
            id: canvas.iri.clone(),
            label: canvas.label.clone(),
            kind: canvas.kind,
            width: canvas.size.map(|size| size.0),
            height: canvas.size.map(|size| size.1),
            duration: canvas.duration,
            annotations: canvas.annotations,
            state,
            path: found
                .or(file.map(|file| self.resolved_path(&file.path)))
                .map(|path| path.display().to_string()),
            note,
            key: canvas.key,
            source: canvas.source,
        })
    }

    pub fn source_details(&self, key: SourceKey) -> Result<SourceDetails> {
        let details = self.details_of(key)?.details;
        let safe = |html: Option<String>| html.map(|html| markup::sanitise(&html));
        let entry = |entry: Metadata| Metadata { value: markup::sanitise(&entry.value), ..entry };
        Ok(SourceDetails {
            summary: safe(details.summary),
            attribution: safe(details.attribution),
            rights: details.rights,
            metadata: details.metadata.into_iter().map(entry).collect(),
            contents: self.contents(details.contents)?,
            right_to_left: details.right_to_left,
        })
    }

    fn contents(&self, entries: Vec<Contents>) -> Result<Vec<ContentsEntry>> {
        let entry = |Contents { label, canvas, children }| {
            let canvas = canvas.map(|iri| self.store.canvas_named(&iri)).transpose()?.flatten();
            Ok(ContentsEntry {
                label,
                canvas: canvas.map(|canvas| canvas.key),
                children: self.contents(children)?,
            })
        };
        entries.into_iter().map(entry).collect()
    }
}

pub(crate) fn why_not_shown(content: &Content) -> Option<String> {
    if !content.images.is_empty() || !content.recordings.is_empty() {
        return None;
    }
    let others = content.others.iter().map(|kind| match kind.as_str() {
        "Scene" | "Model" | "PhysicalObject" => phrase!("library.3dModel", "a 3D model"),
        format if format.starts_with("model/") => phrase!("library.3dModel", "a 3D model"),
        other => other,
    });
    Some(match others.into_iter().next() {
        Some(what) => message!(
            "library.canvasHoldsWhichPostil",
            "This canvas holds {what}, which Postil cannot show. Its annotations can still be read and edited.",
            what
        ),
        None => phrase!("library.manifestNoPictureCanvas", "The manifest has no picture for this canvas.")
            .to_owned(),
    })
}
