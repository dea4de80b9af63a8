//! An annotation that was changed both here and elsewhere waits, with both versions kept.

use super::{AnnotationView, view::show};
use crate::Project;
use postil_model::{Annotation, Part, Record, Result, failure, new_id};
use postil_store::{Canvas, CanvasKey, ChangeKind, Conflict, State};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Keep {
    Mine,
    Theirs,
    Both,
}

/// A side is `None` if the annotation was deleted there.
#[derive(Debug, Serialize, TS)]
pub struct ConflictView {
    pub id: String,
    pub canvas: CanvasKey,
    /// Where the other version came from, if not from an import.
    pub remote: Option<String>,
    pub mine: Option<AnnotationView>,
    pub theirs: Option<AnnotationView>,
}

impl Project {
    pub fn conflicts(&self) -> Result<Vec<ConflictView>> {
        let remotes = self.remotes()?;
        let view = |Conflict { annotation, remote, theirs }| {
            let head = self.store.head(annotation)?;
            let (mine, canvas) = (head.model()?, self.store.canvas(head.canvases[0])?);
            let side =
                |model: Annotation| show(model, &head, &[0], canvas.size, self.text_of(&canvas).as_deref());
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
            let (change, mine) = (self.step(ChangeKind::Resolve)?, head.model()?);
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
            // Either way their record becomes the original, so that importing it again is quiet.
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
}
