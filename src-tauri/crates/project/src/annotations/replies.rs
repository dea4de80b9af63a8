//! A reply targets its parent, and is shown on its parent's canvas.

use super::AnnotationView;
use crate::Project;
use postil_model::{Annotation, NewBody, Record, Result, purpose};
use postil_store::{ChangeKey, ChangeKind, Revision, State};

impl Project {
    pub fn reply(&self, parent: &str, bodies: Vec<NewBody>) -> Result<AnnotationView> {
        self.store
            .transaction(|| self.save_reply(&self.find_live(parent)?, bodies, self.step(ChangeKind::Create)?))
    }

    pub(crate) fn save_reply(
        &self,
        parent: &Revision,
        bodies: Vec<NewBody>,
        change: ChangeKey,
    ) -> Result<AnnotationView> {
        let mut annotation = Annotation::create(None, bodies, &self.stamp())?;
        // An export prints an imported parent's own id, and the reply must name that.
        let printed = parent
            .original
            .as_ref()
            .and_then(|original| original.alias.clone())
            .filter(|alias| postil_model::is_iri(alias));
        annotation.target.source = Some(printed.map_or_else(|| parent.model().map(|parent| parent.id), Ok)?);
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

    /// What arrives before the annotation that it is about waits on a placeholder of that name.
    pub(crate) fn thread_replies(&self) -> Result<()> {
        for placeholder in self.store.placeholders_named_like_annotations()? {
            let Some(parent) = self.known_as(&placeholder.iri)? else { continue };
            if self.store.shown_on(parent.canvases[0])? != placeholder.key {
                self.store.set_same_as(
                    placeholder.key,
                    Some(parent.canvases[0]),
                    self.aside(ChangeKind::Attach)?,
                )?;
            }
        }
        Ok(())
    }
}
