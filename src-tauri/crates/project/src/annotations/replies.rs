//! A reply targets its parent, and is shown on its parent's canvas.

use super::{Annotations, view::AnnotationView};
use crate::library::{CanvasFinder, Onto};
use postil_model::{Annotation, NewBody, Record, Result, purpose};
use postil_store::{CanvasKey, ChangeKey, ChangeKind, Revision, State};

/// An export prints an imported annotation's own id, and a reply or a link must name that.
pub(super) fn printed_id(head: &Revision) -> Result<String> {
    let alias = head.original.as_ref().and_then(|original| original.alias.clone());
    alias.filter(|alias| postil_model::is_iri(alias)).map_or_else(|| head.model().map(|own| own.id), Ok)
}

impl Annotations<'_> {
    pub fn reply(&self, parent: &str, bodies: Vec<NewBody>) -> Result<AnnotationView> {
        self.store.transaction(|| {
            self.save_reply(&self.find_live(parent)?, bodies, self.steps.step(ChangeKind::Create)?)
        })
    }

    pub fn save_reply(
        &self,
        parent: &Revision,
        bodies: Vec<NewBody>,
        change: ChangeKey,
    ) -> Result<AnnotationView> {
        let mut annotation = Annotation::create(None, bodies, &self.steps.stamp())?;
        annotation.target.source = Some(printed_id(parent)?);
        annotation.motivations.push(purpose::REPLYING.into());
        let key = self.store.write(
            None,
            &Record { annotation, original: None }.into(),
            &parent.canvases[..1],
            State::Live,
            change,
        )?;
        self.view(&self.store.head(key)?, &self.store.canvas(parent.canvases[0])?)
    }

    /// A revision's annotation, in which each target names its page even where that goes without saying.
    pub fn with_sources(&self, revision: &Revision) -> Result<Annotation> {
        let mut annotation = revision.model()?;
        for (target, canvas) in
            annotation.targets_mut().zip(&revision.canvases).filter(|(target, _)| target.source.is_none())
        {
            target.source = Some(self.store.canvas(*canvas)?.facts.iri);
        }
        Ok(annotation)
    }

    /// Where a version from elsewhere belongs: where `head` is, unless it is new or names other pages.
    /// `origin` names the placeholder for a version that names no page.
    pub fn canvases_for(
        &self,
        version: &Annotation,
        head: Option<&Revision>,
        origin: &str,
    ) -> Result<Vec<CanvasKey>> {
        if let Some(head) = head
            && (version.has_sources_of(&head.model()?) || version.has_sources_of(&self.with_sources(head)?))
        {
            return Ok(head.canvases.clone());
        }
        let parent = version.parent().filter(|_| version.additional_targets.is_empty());
        if let Some(parent) = parent.map(|id| self.known_as(id)).transpose()?.flatten() {
            return Ok(vec![parent.canvases[0]]);
        }
        let onto = head.map_or(Onto::Named, |head| Onto::IfUnnamed(head.canvases[0]));
        if version.parent().is_some() && version.additional_targets.len() == 1 {
            // A reply whose parent is gone is shown on the page that it names.
            let on_page = Annotation { additional_targets: Vec::new(), ..version.clone() };
            return Ok(CanvasFinder::new(self.library, onto, origin).canvases(&on_page)?.repeat(2));
        }
        CanvasFinder::new(self.library, onto, origin).canvases(version)
    }

    /// A reply that arrives before its parent waits on a placeholder named by the parent's id.
    pub fn thread_replies(&self) -> Result<()> {
        for placeholder in self.store.placeholders_named_like_annotations()? {
            let Some(parent) = self.known_as(&placeholder.iri)? else { continue };
            if self.store.shown_on(parent.canvases[0])? != placeholder.key {
                self.store.set_same_as(
                    placeholder.key,
                    Some(parent.canvases[0]),
                    self.steps.record(ChangeKind::Attach)?,
                )?;
            }
        }
        Ok(())
    }
}
