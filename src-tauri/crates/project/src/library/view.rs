//! The library as the window and the command line show it.

use super::Library;
use postil_formats::markup;
use postil_media::iiif::{CanvasProperties, Content, Contents, Details, Metadata, Properties};
use postil_model::{Result, message, phrase};
use postil_store::{Canvas, CanvasKey, CanvasKind, Source, SourceKey, SourceKind};
use serde::{Deserialize, Serialize, Serializer};
use std::collections::{HashMap, HashSet};
use ts_rs::TS;

/// Whether a canvas can be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum CanvasState {
    /// Its file is there.
    Ready,
    /// Its file is not where it was.
    Missing,
    /// The file's content is not what was added.
    Changed,
    /// Annotations name it, but the project has nothing to show for it.
    Placeholder,
    /// On a server, and not kept for offline use.
    Online,
    /// On a server, and kept for offline use.
    Kept,
    /// `note` says why it cannot be shown.
    Unsupported,
}

/// A canvas as the library lists it.
#[derive(Clone, Debug, Serialize, TS)]
pub struct CanvasView {
    /// The IRI.
    pub id: String,
    /// Its name.
    pub label: String,
    /// What it holds.
    pub kind: CanvasKind,
    /// In canvas units.
    #[serde(serialize_with = "plainly")]
    #[ts(as = "Option<f64>")]
    pub width: Option<f64>,
    /// In canvas units.
    #[serde(serialize_with = "plainly")]
    #[ts(as = "Option<f64>")]
    pub height: Option<f64>,
    /// In seconds.
    pub duration: Option<f64>,
    /// How many it has.
    pub annotations: i64,
    /// Whether it can be shown.
    pub state: CanvasState,
    /// Where its file is, or was.
    pub path: Option<String>,
    /// Why it cannot be shown.
    pub note: Option<String>,
    /// Its key in this project.
    pub key: CanvasKey,
    /// The source that it is listed in.
    pub source: SourceKey,
}

/// A whole number is written without `.0`.
fn plainly<S: Serializer>(number: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match number {
        Some(whole) if whole.fract() == 0.0 => serializer.serialize_i64(*whole as i64),
        other => other.serialize(serializer),
    }
}

/// One entry of a source's table of contents.
#[derive(Debug, Serialize, TS)]
pub struct ContentsEntry {
    /// Its title.
    pub label: String,
    /// Its first page.
    pub canvas: Option<CanvasKey>,
    /// The entries below it.
    pub children: Vec<ContentsEntry>,
}

/// `summary`, `attribution` and the metadata's values are sanitised HTML; the rest is plain text.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SourceDetails {
    /// A short description.
    pub summary: Option<String>,
    /// The credit that must be shown.
    pub attribution: Option<String>,
    /// The address of its licence.
    pub rights: Option<String>,
    /// Its labelled values.
    pub metadata: Vec<Metadata>,
    /// Its table of contents.
    pub contents: Vec<ContentsEntry>,
    /// Whether its pages are turned from right to left.
    pub right_to_left: bool,
}

/// Several values are stored with `<br>` between them, and each is plain text unless it is wrapped in tags.
fn value_as_html(stored: &str) -> String {
    let values: Vec<&str> =
        if markup::looks_like_html(stored) { vec![stored] } else { stored.split("<br>").collect() };
    values.into_iter().map(markup::iiif_value).collect::<Vec<_>>().join("<br>")
}

pub fn content_of(canvas: &Canvas) -> Content {
    canvas.content.as_deref().and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default()
}

/// What is stored with a IIIF source.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredDetails {
    /// The document's own id, which may differ from where it was read.
    pub id: Option<String>,
    /// All that it says of itself. `None` if an earlier release stored it.
    pub properties: Option<Properties>,
    /// The ids of its canvases that have another IRI in this project, each with that IRI.
    pub renamed: HashMap<String, String>,
    #[serde(flatten)]
    pub details: Details,
}

/// Whether a location is on the web, and not a path.
pub fn is_address(location: &str) -> bool {
    location
        .split_once("://")
        .is_some_and(|(scheme, _)| ["http", "https"].iter().any(|web| web.eq_ignore_ascii_case(scheme)))
}

impl Library<'_> {
    pub fn sources(&self) -> Result<Vec<Source>> {
        let mut sources = self.store.sources()?;
        for source in sources.iter_mut().filter(|source| {
            !matches!(source.kind, SourceKind::Map | SourceKind::Placeholder) && !is_address(&source.location)
        }) {
            source.location = self.paths.resolved_path(&source.location).display().to_string();
        }
        Ok(sources)
    }

    pub fn all_canvases(&self) -> Result<Vec<Canvas>> {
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
        let found = file.as_ref().and_then(|file| self.paths.locate(file));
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
        let unlisted = if canvas.annotations > 0 { self.store.unlisted_on(canvas.key)?.len() } else { 0 };
        Ok(CanvasView {
            id: canvas.iri.clone(),
            label: canvas.label.clone(),
            kind: canvas.kind,
            width: canvas.size.map(|size| size.0),
            height: canvas.size.map(|size| size.1),
            duration: canvas.duration,
            annotations: canvas.annotations - unlisted as i64,
            state,
            path: found
                .or(file.map(|file| self.paths.joined(&file.path)))
                .map(|path| path.display().to_string()),
            note,
            key: canvas.key,
            source: canvas.source,
        })
    }

    pub fn source_details(&self, key: SourceKey) -> Result<SourceDetails> {
        let StoredDetails { details, renamed, .. } = self.details_of(key)?;
        let safe = |html: Option<String>| html.map(|html| value_as_html(&html));
        let entry = |entry: Metadata| Metadata { value: value_as_html(&entry.value), ..entry };
        Ok(SourceDetails {
            summary: safe(details.summary),
            attribution: safe(details.attribution),
            rights: details.rights,
            metadata: details.metadata.into_iter().map(entry).collect(),
            contents: self.contents(details.contents, &renamed)?,
            right_to_left: details.right_to_left,
        })
    }

    fn contents(
        &self,
        entries: Vec<Contents>,
        renamed: &HashMap<String, String>,
    ) -> Result<Vec<ContentsEntry>> {
        let entry = |Contents { label, canvas, children }| {
            let canvas = canvas
                .map(|iri| self.store.canvas_named(renamed.get(&iri).unwrap_or(&iri)))
                .transpose()?
                .flatten();
            Ok(ContentsEntry {
                label,
                canvas: canvas.map(|canvas| canvas.key),
                children: self.contents(children, renamed)?,
            })
        };
        entries.into_iter().map(entry).collect()
    }

    /// Empty for a local file, and for a canvas that an earlier release stored.
    pub fn properties_of(&self, canvas: CanvasKey) -> Result<CanvasProperties> {
        Ok(self
            .store
            .iiif_properties(canvas)?
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or_default())
    }

    pub fn details_of(&self, source: SourceKey) -> Result<StoredDetails> {
        Ok(self
            .store
            .source_details(source)?
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or_default())
    }
}

pub fn why_not_shown(content: &Content) -> Option<String> {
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
