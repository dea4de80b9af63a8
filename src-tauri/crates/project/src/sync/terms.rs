//! Between this project's terms and a server's: canvas IRIs, coordinates and the ids of parents.
//!
//! Only a part that has changed is ever translated into the other side, so nothing drifts.

use crate::{Project, documents::with_ranges, library::is_unnamed};
use postil_model::{Annotation, Part, Rectangle, Result, Shape, Target};
use postil_store::{Canvas, CanvasKey, Link, RemoteKey, Revision};
use postil_sync::{Dialect, RemoteSettings};
use std::collections::{HashMap, HashSet};

pub struct Terms<'a> {
    project: &'a Project,
    remote: RemoteKey,
    dialect: Dialect,
    /// The canvases that sync with this remote.
    scope: HashMap<CanvasKey, Canvas>,
    /// With no sources chosen, it may also bring annotations on what the project lacks.
    takes_all: bool,
    links: HashMap<CanvasKey, Link>,
    linked_by_iri: HashMap<String, CanvasKey>,
}

/// A rectangle on a server's canvas is in whole pixels, as media fragments want.
pub(super) fn rescale(target: &mut Target, from: Option<(f64, f64)>, to: Option<(f64, f64)>, snap: bool) {
    let (Some(selector), Some(from), Some(to)) = (&mut target.selector, from, to) else { return };
    selector.resolve(Some(from));
    if let Part::Shape(shape) = &mut selector.part {
        *shape = match shape.rescaled(from, to) {
            Shape::Rectangle(Rectangle { x, y, w, h, rot }) if snap && rot == 0.0 => {
                Shape::Rectangle(Rectangle::upright(
                    x.round(),
                    y.round(),
                    ((x + w).round() - x.round()).max(1.0),
                    ((y + h).round() - y.round()).max(1.0),
                ))
            }
            other => other,
        };
    }
}

impl<'a> Terms<'a> {
    pub fn new(
        project: &'a Project,
        remote: RemoteKey,
        settings: &RemoteSettings,
        dialect: Dialect,
    ) -> Result<Self> {
        let links: HashMap<_, _> =
            project.store.links()?.into_iter().map(|link| (link.canvas, link)).collect();
        let linked_by_iri = links.values().map(|link| (link.iri.clone(), link.canvas)).collect();
        let (scope, takes_all) = (project.scope_of(settings)?, settings.sources.is_none());
        Ok(Self { project, remote, dialect, scope, takes_all, links, linked_by_iri })
    }

    /// The IRIs under which the server may have annotations for this project.
    pub fn canvas_names(&self) -> Result<Vec<String>> {
        let mut names: HashSet<String> =
            self.scope.values().map(|canvas| self.name_of(canvas).to_owned()).collect();
        for (iri, canvas) in self.project.store.attached_names()? {
            names.extend(self.scope.contains_key(&canvas).then_some(iri));
        }
        names.extend(self.takes_all.then(|| postil_model::WORLD.to_owned()));
        let mut names: Vec<String> = names.into_iter().collect();
        names.sort();
        Ok(names)
    }

    fn name_of<'c>(&'c self, canvas: &'c Canvas) -> &'c str {
        self.links.get(&canvas.key).map_or(&canvas.iri, |link| &link.iri)
    }

    /// A removed source is out of the sync: its annotations are not deleted on the server.
    pub fn covers(&self, named: CanvasKey) -> Result<bool> {
        if self.scope.contains_key(&named) {
            return Ok(true);
        }
        let canvas = self.project.store.canvas(named)?;
        Ok(self.scope.contains_key(&canvas.key)
            || (self.takes_all && canvas.is_placeholder() && !is_unnamed(&canvas.iri)))
    }

    /// Whether an annotation that is new here is for this project.
    pub fn wants(&self, theirs: &Annotation) -> Result<bool> {
        let (store, source) = (&self.project.store, theirs.target.source.as_deref().unwrap_or_default());
        let parent = theirs
            .parent()
            .map(|id| self.project.known_as(id))
            .transpose()?
            .flatten()
            .map(|head| head.canvases[0]);
        let canvas = parent
            .or(self.linked_by_iri.get(source).copied())
            .or(store.canvas_named(source)?.map(|canvas| canvas.key));
        canvas.map_or(Ok(self.takes_all), |canvas| self.covers(canvas))
    }

    pub fn linked_canvas(&self, theirs: &Annotation) -> Option<CanvasKey> {
        self.linked_by_iri.get(theirs.target.source.as_deref()?).copied()
    }

    pub fn is_unlinked_file(&self, named: CanvasKey) -> Result<bool> {
        let key = self.project.store.shown_on(named)?;
        Ok(self.scope.get(&key).is_some_and(|canvas| canvas.file.is_some()) && !self.links.contains_key(&key))
    }

    /// Whether the server still has it under the name of a scan that has been linked since.
    pub fn needs_retargeting(&self, head: &Revision, theirs: &Annotation) -> Result<bool> {
        let key = self.project.store.shown_on(head.canvases[0])?;
        Ok(self.links.contains_key(&key)
            && self.scope.get(&key).is_some_and(|canvas| theirs.target.source.as_ref() == Some(&canvas.iri)))
    }

    /// A target on the annotation's own canvas has no source, whichever name the server uses.
    pub fn to_local(&self, mut annotation: Annotation, head: Option<&Revision>) -> Result<Annotation> {
        if let Some(parent) = annotation.parent().map(str::to_owned) {
            let known = self.project.known_as(&parent)?.map(|head| head.model()).transpose()?;
            annotation.additional_targets.clear();
            annotation.target.source = Some(known.map_or(parent, |parent| parent.id));
            return Ok(annotation);
        }
        let own = head.map(|head| self.project.store.shown_on(head.canvases[0])).transpose()?;
        for target in annotation.targets_mut() {
            let linked = target
                .source
                .as_ref()
                .and_then(|iri| self.linked_by_iri.get(iri))
                .and_then(|key| self.scope.get(key));
            if let Some(canvas) = linked {
                rescale(target, Some(self.links[&canvas.key].size), canvas.size, false);
                target.source = Some(canvas.iri.clone());
            }
            if own
                .and_then(|key| self.scope.get(&key))
                .is_some_and(|canvas| target.source.as_ref() == Some(&canvas.iri))
            {
                target.source = None;
            }
        }
        Ok(annotation)
    }

    /// `None` for a reply whose parent the server does not have yet.
    pub fn to_remote(&self, mut annotation: Annotation, head: &Revision) -> Result<Option<Annotation>> {
        let store = &self.project.store;
        if let Some(parent) = annotation.parent().map(str::to_owned) {
            let there = match self.project.known_as(&parent)? {
                Some(parent) => store
                    .counterpart(parent.annotation, self.remote)?
                    .and_then(|counterpart| counterpart.remote_id),
                None => Some(parent),
            };
            let Some(there) = there else { return Ok(None) };
            annotation.additional_targets.clear();
            annotation.target.source = Some(there.clone());
            if self.dialect.files_by_canvas() {
                annotation.target.source = Some(self.name_of(&store.canvas(head.canvases[0])?).to_owned());
                annotation.additional_targets.push(Target { source: Some(there), ..Target::default() });
            }
            return Ok(Some(annotation));
        }
        if self.dialect == Dialect::Annotator
            && let Some(text) = self.project.text_of(&store.canvas(head.canvases[0])?)
        {
            annotation = with_ranges(annotation, &text);
        }
        for (target, named) in annotation.targets_mut().zip(&head.canvases) {
            let canvas = store.canvas(*named)?;
            match self.links.get(&canvas.key) {
                Some(link) => {
                    rescale(target, canvas.size, Some(link.size), true);
                    target.source = Some(link.iri.clone());
                }
                None => drop(target.source.get_or_insert(canvas.facts.iri)),
            }
        }
        Ok(Some(annotation))
    }
}

impl Project {
    pub(super) fn scope_of(&self, settings: &RemoteSettings) -> Result<HashMap<CanvasKey, Canvas>> {
        let mut scope = HashMap::new();
        for source in self.store.sources()? {
            if settings.takes(source.key, source.parent) {
                scope.extend(
                    self.store
                        .canvases(source.key)?
                        .into_iter()
                        .filter(|canvas| !is_unnamed(&canvas.iri))
                        .map(|canvas| (canvas.key, canvas)),
                );
            }
        }
        Ok(scope)
    }

    /// By its own id, the id in its original record, or its id on a server.
    pub(crate) fn known_as(&self, id: &str) -> Result<Option<Revision>> {
        if let Some(key) = self.store.known_remotely_as(id)? {
            return self.store.head(key).map(Some);
        }
        match self.store.head_by_id(id)? {
            None if postil_model::is_iri(id) => Ok(self.store.heads_by_alias(id)?.pop()),
            found => Ok(found),
        }
    }
}
