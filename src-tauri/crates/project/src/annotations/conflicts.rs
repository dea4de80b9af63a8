//! An annotation that was changed both here and elsewhere waits, with both versions kept.

use super::{
    Annotations,
    view::{AnnotationView, show},
};
use postil_model::{Annotation, Part, Record, Result, failure, new_id, replay};
use postil_store::{
    Canvas, CanvasKey, ChangeKey, ChangeKind, Conflict, Counterpart, RemoteKey, Revision, State,
};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Which version settles a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Keep {
    /// The one in this project.
    Mine,
    /// The one from the server or the file.
    Theirs,
    /// Theirs, and mine as a new annotation beside it.
    Both,
}

/// A side is `None` if the annotation was deleted there.
#[derive(Debug, Serialize, TS)]
pub struct ConflictView {
    /// The annotation's id.
    pub id: String,
    /// Its canvas.
    pub canvas: CanvasKey,
    /// Where the other version came from, if not from an import.
    pub remote: Option<String>,
    /// The version in this project.
    pub mine: Option<AnnotationView>,
    /// The other version.
    pub theirs: Option<AnnotationView>,
}

impl Annotations<'_> {
    pub fn conflicts(&self) -> Result<Vec<ConflictView>> {
        let remotes = self.remotes.remotes()?;
        let view = |Conflict { annotation, remote, theirs }| {
            let head = self.store.head(annotation)?;
            let (mine, canvas) = (head.model()?, self.store.canvas(head.canvases[0])?);
            let side = |model: Annotation| {
                show(model, &head, &[0], canvas.size, self.documents.text_of(&canvas).as_deref())
            };
            Ok(ConflictView {
                id: mine.id.clone(),
                canvas: canvas.key,
                remote: remotes
                    .iter()
                    .find(|one| Some(one.key) == remote)
                    .map(|one| one.settings.name.clone()),
                mine: head.is_live().then(|| side(mine)),
                theirs: theirs
                    .map(|record| self.measured_on(&canvas, record.annotation))
                    .transpose()?
                    .map(side),
            })
        };
        self.store.conflicts()?.into_iter().map(view).collect()
    }

    /// The other version may be on a master or on its manifest's page, and so in other pixels.
    fn measured_on(&self, canvas: &Canvas, mut version: Annotation) -> Result<Annotation> {
        let own_page =
            version.target.source.as_deref().map(|iri| self.store.canvas_named(iri)).transpose()?.flatten();
        let sizes = own_page.and_then(|page| page.size).zip(canvas.size).filter(|(from, to)| from != to);
        if let Some((selector, (from, to))) = version.target.selector.as_mut().zip(sizes) {
            selector.resolve(Some(from));
            selector.part =
                selector.shape().map_or(selector.part.clone(), |shape| Part::Shape(shape.rescaled(from, to)));
        }
        Ok(version)
    }

    /// With `Both`, the annotation becomes theirs and the person's version a new one beside it.
    pub fn resolve(&self, id: &str, keep: Keep) -> Result<()> {
        self.store.transaction(|| {
            // An annotation whose creation has been undone can still be in conflict.
            let head = self.store.head_by_id(id)?.map_or_else(|| self.find(id), Ok)?;
            let conflict = self.store.conflict(head.annotation)?;
            let conflict = conflict.ok_or_else(|| {
                failure!(
                    NotFound,
                    "conflicts.annotationNoConflict",
                    "{id}: the annotation has no conflict.",
                    id
                )
            })?;
            let (change, mine) = (self.steps.step(ChangeKind::Resolve)?, head.model()?);
            self.store.clear_conflict(head.annotation)?;
            self.store.touch_library()?;
            if keep == Keep::Both && head.is_live() && conflict.theirs.is_some() {
                let mut annotation = Annotation { id: new_id(), ..mine.clone() };
                annotation.properties.shift_remove("canonical");
                let record = Record { annotation, original: None };
                let copy = self.store.write(None, &record.into(), &head.canvases, State::Live, change)?;
                self.store.copy_origin(head.annotation, copy)?;
            }
            if let Some(remote) = conflict.remote {
                return self.resolve_with_remote(&head, conflict, remote, keep, change);
            }
            // Either way their record becomes the original, so importing it again raises no conflict.
            let (record, state) = match (keep, conflict.theirs) {
                (Keep::Mine, Some(theirs)) => (theirs.edited(mine), head.state),
                (Keep::Mine, None) => return Ok(()),
                (_, Some(theirs)) => (theirs, State::Live),
                (_, None) => (head.record()?, State::Trashed),
            };
            let canvases = self.canvases_for(&record.annotation, Some(&head), "")?;
            self.store.write(Some(&head), &record.into(), &canvases, state, change).map(drop)
        })
    }

    /// What the two sides changed without clashing is kept, whichever side wins the rest.
    fn resolve_with_remote(
        &self,
        head: &Revision,
        conflict: Conflict,
        remote: RemoteKey,
        keep: Keep,
        change: ChangeKey,
    ) -> Result<()> {
        let known = self.store.counterpart(head.annotation, remote)?.unwrap_or_default();
        let known = Counterpart {
            annotation: head.annotation,
            remote,
            settled: None,
            intent: None,
            sent: None,
            ..known
        };
        let Some(Record { annotation: theirs, original }) = conflict.theirs else {
            self.store.save_counterpart(&Counterpart { remote_id: None, ..known })?;
            return self.steps.set_state(
                head,
                if keep == Keep::Theirs { State::Trashed } else { head.state },
                change,
            );
        };
        let (mine, mut base) = (self.with_sources(head)?, known.last_agreed()?);
        for (target, own) in base.targets_mut().zip(mine.targets()) {
            target.source = target.source.take().or(own.source.clone());
        }
        let (chosen, state) = match keep {
            // Two versions without a common base cannot be combined, so one is taken whole.
            Keep::Mine if known.theirs.is_none() => (mine, head.state),
            Keep::Theirs if known.theirs.is_none() => (theirs.clone(), State::Live),
            Keep::Mine => (replay(&base, &mine, &theirs), head.state),
            Keep::Theirs if head.is_live() => (replay(&base, &theirs, &mine), State::Live),
            _ => (theirs.clone(), State::Live),
        };
        let canvases = self.canvases_for(&chosen, Some(head), "")?;
        self.store.write(Some(head), &head.record()?.edited(chosen).into(), &canvases, state, change)?;
        self.store.save_counterpart(&Counterpart {
            mine: serde_json::json!(theirs).to_string(),
            theirs: original.map(|original| original.json),
            ..known
        })
    }
}
