//! Canvases for what imported annotations name and the project lacks.

use super::{Library, view::CanvasView};
use crate::{paths::name_of, steps::Effect};
use postil_model::{Annotation, Result, Target, WORLD, failure};
use postil_store::{CanvasKey, ChangeKind, NewCanvas, NewSource, SourceKey, SourceKind};
use std::{collections::HashMap, path::Path};

const UNNAMED: &str = "urn:x-postil:unnamed:";
const PAGE: &str = "#page=";
const REMEMBERED: usize = 50_000;

/// Whether a canvas stands for no named thing at all.
pub fn is_unnamed(iri: &str) -> bool {
    iri.starts_with(UNNAMED)
}

/// Finds or makes the canvas of each target, remembering the answers.
pub struct CanvasFinder<'a> {
    library: Library<'a>,
    onto: Onto,
    /// Records from one file that name no image share a placeholder.
    origin: String,
    known: HashMap<String, CanvasKey>,
    /// The names that mean another canvas here than the one that has them as its IRI.
    pub renamed: HashMap<String, CanvasKey>,
    pub made: usize,
    /// Not among `made`: a reply leaves its placeholder once its parent is found.
    pub made_for_replies: Vec<CanvasKey>,
    /// The targets whose fragment could not be read, and which lie on the whole of their canvas.
    pub unread_fragments: Vec<String>,
}

impl<'a> CanvasFinder<'a> {
    pub fn new(library: Library<'a>, onto: Onto, origin: &str) -> Self {
        let (origin, known, renamed) = (name_of(Path::new(origin)), HashMap::new(), HashMap::new());
        Self {
            library,
            onto,
            origin,
            known,
            renamed,
            made: 0,
            made_for_replies: Vec::new(),
            unread_fragments: Vec::new(),
        }
    }

    pub fn canvases(&mut self, annotation: &Annotation) -> Result<Vec<CanvasKey>> {
        let service = annotation
            .target
            .source
            .as_deref()
            .filter(|_| annotation.is_georeference() && !matches!(self.onto, Onto::Everything(_)));
        if let Some(canvas) =
            service.map(|service| self.library.store.canvas_painted_by(service)).transpose()?.flatten()
        {
            return Ok(vec![canvas.key]);
        }
        let made = self.made;
        let canvases: Vec<_> =
            annotation.targets().map(|target| self.canvas(target)).collect::<Result<_>>()?;
        if self.made > made && annotation.parent().is_some() {
            self.made -= 1;
            self.made_for_replies.push(canvases[0]);
        }
        Ok(canvases)
    }

    fn canvas(&mut self, target: &Target) -> Result<CanvasKey> {
        let (store, page) = (self.library.store, target.page);
        let source = match (self.onto, &target.source) {
            (Onto::Everything(key), _) | (Onto::IfUnnamed(key), None) => {
                return self.library.page_beside(key, page);
            }
            (_, Some(source)) => source.clone(),
            (_, None) => format!(
                "{UNNAMED}{}",
                url::form_urlencoded::byte_serialize(self.origin.as_bytes()).collect::<String>()
            ),
        };
        let iri = page.map_or_else(|| source.clone(), |page| format!("{source}{PAGE}{page}"));
        if let Some(key) = self.renamed.get(&iri).or(self.known.get(&iri)) {
            return Ok(*key);
        }
        let mut found = store.canvas_named(&iri)?;
        if let (None, Some(page)) = (&found, page) {
            let whole = store.canvas_named(&source)?.filter(|whole| page == 1 && !whole.is_placeholder());
            found = store.canvas_named(&format!("{source}?page={page}"))?.or(whole);
        }
        let is_selection =
            |(_, fragment): &(&str, &str)| ["xywh=", "t="].iter().any(|name| fragment.starts_with(name));
        if let (None, Some((whole, _))) = (&found, iri.rsplit_once('#').filter(is_selection)) {
            self.unread_fragments.push(iri.clone());
            return self.canvas(&Target { source: Some(whole.to_owned()), ..target.clone() });
        }
        let key = match found {
            _ if iri == WORLD => self.library.world()?,
            Some(canvas) => canvas.key,
            None => self.make(&iri, &source, target)?,
        };
        if self.known.len() >= REMEMBERED {
            self.known.clear();
        }
        self.known.insert(iri, key);
        Ok(key)
    }

    fn make(&mut self, iri: &str, named: &str, target: &Target) -> Result<CanvasKey> {
        let store = self.library.store;
        let source = self.library.placeholder_source()?;
        let given = ["sourceName", "idName"].iter().find_map(|key| target.properties.get(*key)?.as_str());
        let name = if is_unnamed(named) {
            &self.origin
        } else {
            given.unwrap_or(named.split_once("://").map_or(named, |(_, rest)| rest))
        };
        let label = target.page.map_or_else(|| name.to_owned(), |page| format!("{name}, page {page}"));
        self.made += 1;
        store.save_canvas(&NewCanvas { iri: iri.to_owned(), source, label, ..NewCanvas::default() })
    }
}

/// Which canvas imported records land on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onto {
    /// The one that each names, or a placeholder for it.
    Named,
    /// This one for records that name none.
    IfUnnamed(CanvasKey),
    /// This one, whatever they name.
    Everything(CanvasKey),
}

impl Library<'_> {
    /// The source that lists the canvases for which the project has nothing to show.
    pub fn placeholder_source(&self) -> Result<SourceKey> {
        let (kind, label) = (SourceKind::Placeholder, "Not in this project");
        self.store.save_source(&NewSource {
            parent: None,
            kind,
            label,
            location: "",
            details: None,
            loaded: true,
        })
    }

    /// The given page of the file that a canvas belongs to, or else that canvas.
    fn page_beside(&self, key: CanvasKey, page: Option<u32>) -> Result<CanvasKey> {
        let Some((page, file)) =
            page.map(|page| Ok(self.store.canvas(key)?.file.map(|file| (page, file)))).transpose()?.flatten()
        else {
            return Ok(key);
        };
        Ok(self
            .store
            .canvases_of_file(file)?
            .iter()
            .find(|canvas| canvas.page + 1 == page)
            .map_or(key, |canvas| canvas.key))
    }

    pub fn attach_file(&self, placeholder: CanvasKey, path: &Path) -> Result<CanvasView> {
        let first = self
            .add_file(path)?
            .canvases
            .into_iter()
            .next()
            .ok_or_else(|| failure!(Unreadable, "placeholders.fileNoPages", "The file has no pages."))?;
        match self.store.canvas(placeholder)? {
            // The annotations name this very file, by its content.
            found if !found.is_placeholder() => self.canvas(found.key),
            _ => self.attach(placeholder, first),
        }
    }

    /// Shows a placeholder's annotations on a canvas. They go on naming what they named, so that
    /// they export as they came. Placeholders for a document's other pages follow.
    pub fn attach(&self, placeholder: CanvasKey, canvas: CanvasKey) -> Result<CanvasView> {
        self.store.transaction(|| {
            let placeholder = self.store.canvas(placeholder)?;
            if !placeholder.is_placeholder() {
                return Err(failure!(
                    Invalid,
                    "placeholders.notPlaceholderContentOwn",
                    "{label} is not a placeholder: it has content of its own.",
                    label = placeholder.label
                ));
            }
            let paged = |iri: &str| {
                iri.rsplit_once(PAGE)
                    .and_then(|(document, page)| Some((document.to_owned(), page.parse().ok()?)))
            };
            let mut pairs = vec![(placeholder.key, canvas)];
            if let Some((document, _)) = paged(&placeholder.iri) {
                pairs.clear();
                for other in self.store.canvases(placeholder.source)? {
                    if let Some((_, page)) = paged(&other.iri).filter(|(its, _)| *its == document) {
                        pairs.push((other.key, self.page_beside(canvas, Some(page))?));
                    }
                }
            }
            let effect = Effect::Attached(pairs);
            self.steps.step_with(ChangeKind::Attach, &effect)?;
            self.steps.apply_effect(&effect, true, self.steps.record(ChangeKind::Attach)?)?;
            self.canvas(placeholder.key)
        })
    }
}
