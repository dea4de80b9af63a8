//! Puts an annotation in a server's terms and back: page names, coordinates, and the ids of the
//! annotations that it replies or links to.

use crate::{Dialect, PageDirectory, PageNames};
use postil_model::{Annotation, Selector, Target};
use std::collections::HashMap;

/// What translating one annotation needs to know.
pub struct Translation<'a> {
    /// The page of each of the local annotation's targets.
    pub own_pages: Vec<&'a PageNames>,
    /// All other pages, for an annotation that is new or has moved.
    pub pages: &'a PageDirectory,
    /// The annotations that any version of it refers to, by the id that is written there.
    pub references: HashMap<String, Reference>,
    /// Adds what only the page's content can give, such as the element that a passage is in.
    pub complete: Option<&'a dyn Fn(Annotation) -> Annotation>,
}

/// Another annotation, which this one replies or links to.
#[derive(Clone, Debug, PartialEq)]
pub enum Reference {
    /// The project has it.
    Known {
        /// Its id in the project.
        local_id: String,
        /// Its id on the server, if it is there.
        server_id: Option<String>,
        /// The name of the page under which the server has it.
        filed_under: Option<String>,
    },
    /// The server has it, and this sync has yet to receive it.
    Arriving,
}

impl Translation<'_> {
    /// A name that the annotation's own page has stands for that page, even if another has it too.
    pub(super) fn to_local(&self, mut annotation: Annotation) -> Annotation {
        if let Some(Reference::Known { local_id, .. }) =
            annotation.parent().and_then(|id| self.references.get(id))
        {
            annotation.target.source = Some(local_id.clone());
            annotation.additional_targets.clear();
            return annotation;
        }
        let mask = mask_of(&annotation);
        for (index, target) in annotation.targets_mut().enumerate() {
            if !self.own_pages.get(index).is_some_and(|page| page.to_local(target))
                && let Some(page) = target.source.as_ref().and_then(|name| self.pages.named(name))
            {
                page.to_local(target);
            }
        }
        annotation.target.selector = mask.or(annotation.target.selector);
        annotation
    }

    /// The project leaves a target's source unsaid where it is the annotation's own page.
    pub(super) fn with_sources(&self, mut annotation: Annotation) -> Annotation {
        for (target, page) in annotation.targets_mut().zip(&self.own_pages) {
            target.source.get_or_insert_with(|| page.local().to_owned());
        }
        annotation
    }

    /// With `there`, each target stays under the name that the server's record has for it.
    /// `None` for a reply whose parent the server does not have.
    pub(super) fn to_server(
        &self,
        annotation: &Annotation,
        dialect: Dialect,
        there: Option<&Annotation>,
    ) -> Option<Annotation> {
        let mut annotation = self.complete.map_or_else(|| annotation.clone(), |add| add(annotation.clone()));
        for link in annotation.bodies.iter_mut().filter_map(|body| body.source.as_mut()) {
            if let Some(id) = self.server_id(link).filter(|id| postil_model::is_iri(id)) {
                *link = id.to_owned();
            }
        }
        let mut names =
            there.into_iter().flat_map(Annotation::targets).map(|target| target.source.as_deref());
        if let Some(parent) = annotation.parent().map(str::to_owned) {
            let (parent, filed_under) = match self.references.get(&parent) {
                Some(Reference::Known { server_id, filed_under, .. }) => {
                    // A reply that is there already stays where it is while its parent is deleted.
                    let id = server_id.as_deref().or(there.and_then(Annotation::parent))?;
                    (id.to_owned(), filed_under.as_deref())
                }
                _ => (parent, None),
            };
            let page = names
                .next()
                .flatten()
                .or(filed_under)
                .or(self.own_pages.first().map(|page| page.preferred()));
            annotation.additional_targets.clear();
            annotation.target.source = Some(parent.clone());
            if dialect.files_by_canvas() {
                annotation.target.source = page.map(str::to_owned);
                annotation.additional_targets.push(Target { source: Some(parent), ..Target::default() });
            }
            return Some(annotation);
        }
        let mask = mask_of(&annotation);
        for (target, own) in annotation.targets_mut().zip(&self.own_pages) {
            let (source, name_there) = (target.source.clone().unwrap_or_default(), names.next().flatten());
            let page = self.pages.local(&source).unwrap_or(own);
            // A name of its own, under which it was attached to the page, stays unless the page goes by another.
            let given = Some(source.as_str())
                .filter(|_| page.preferred() == page.local() || name_there == Some(&source));
            let kept = name_there.filter(|name| page.named(name).is_some() && !is_outdated(page, name));
            page.to_server(
                target,
                kept.or(given.filter(|name| *name != page.local())).unwrap_or(page.preferred()),
            );
        }
        annotation.target.selector = mask.or(annotation.target.selector);
        Some(annotation)
    }

    fn server_id(&self, written: &str) -> Option<&str> {
        match self.references.get(written)? {
            Reference::Known { server_id, .. } => server_id.as_deref(),
            Reference::Arriving => None,
        }
    }

    /// Whether the server has it under the name of a file that has been linked to a canvas since.
    pub(super) fn has_outdated_name(&self, there: &Annotation) -> bool {
        let name = there.target.source.as_deref().filter(|_| there.parent().is_none());
        self.own_pages.first().zip(name).is_some_and(|(page, name)| is_outdated(page, name))
    }

    /// The present ids of those annotations that the server's record names by an earlier one.
    pub(super) fn changed_references(&self, there: &Annotation) -> Option<String> {
        let links = there.bodies.iter().filter_map(|body| body.source.as_deref());
        let present = |written| self.server_id(written).filter(|id| *id != written);
        let links = links.filter_map(present).filter(|id| postil_model::is_iri(id));
        let ids: Vec<&str> = there.parent().and_then(present).into_iter().chain(links).collect();
        (!ids.is_empty()).then(|| ids.join(" "))
    }

    /// Gives each link in `annotation` the id by which the server's record names the same annotation.
    pub(super) fn restore_written_links(&self, annotation: &mut Annotation, there: &Annotation) {
        for link in annotation.bodies.iter_mut().filter_map(|body| body.source.as_mut()) {
            let mut written = there.bodies.iter().filter_map(|body| body.source.as_ref());
            if let Some(written) = written.find(|written| self.server_id(written) == Some(link)) {
                link.clone_from(written);
            }
        }
    }

    pub(super) fn knows_parent(&self, reply: &Annotation) -> bool {
        matches!(reply.parent().and_then(|parent| self.references.get(parent)), Some(Reference::Known { .. }))
    }

    pub(super) fn awaits_parent(&self, there: &Annotation) -> bool {
        there.parent().and_then(|parent| self.references.get(parent)) == Some(&Reference::Arriving)
    }
}

/// A georeference is never rescaled: its mask records the size that its points count in.
fn mask_of(annotation: &Annotation) -> Option<Selector> {
    annotation.target.selector.as_ref().filter(|_| annotation.is_georeference()).cloned()
}

/// No viewer shows what is filed under a file's own name, which is a hash of its content.
fn is_outdated(page: &PageNames, name: &str) -> bool {
    name == page.local() && page.preferred() != name && !name.starts_with("http")
}
