//! Joins, subtracts and splits annotations' shapes, each as one step of undo.

use super::{AnnotationView, Annotations};
use crate::steps::undoable;
use postil_model::{Annotation, Body, Edit, Inside, Point, Result, Selector, failure, new_id};
use postil_store::{Canvas, CanvasKey, ChangeKind, Revision, State};
use serde::Deserialize;
use ts_rs::TS;

/// What becomes of several shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Combination {
    /// The first gains the others' areas, notes and tags, and the others go to the trash.
    Join,
    /// The first loses the others' areas, and the others stay.
    Subtract,
}

/// An annotation, which of its targets lies on the canvas, and what that encloses.
struct Enclosed {
    head: Revision,
    target: usize,
    inside: Inside,
}

/// Gives an annotation a body of one that is joined to it, unless it says that already.
pub(super) fn add_if_new(annotation: &mut Annotation, body: Body) {
    if !annotation.bodies.iter().any(|own| own.says_the_same_as(&body) && own.purpose == body.purpose) {
        annotation.bodies.push(Body { id: new_id(), ..body });
    }
}

impl Annotations<'_> {
    fn enclosed(&self, id: &str, canvas: &Canvas) -> Result<Enclosed> {
        let head = self.find_live(id)?;
        let region = self.view(&head, canvas)?.regions.into_iter().next();
        let found = region.and_then(|region| Some((region.target, Inside::of(&region.shape)?)));
        let (target, inside) = found.ok_or_else(|| {
            failure!(
                Invalid,
                "combine.noArea",
                "Only shapes that enclose an area on this page can be joined, subtracted or split."
            )
        })?;
        Ok(Enclosed { head, target, inside })
    }

    pub fn combine_shapes(
        &self,
        canvas: CanvasKey,
        ids: &[String],
        how: Combination,
    ) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let canvas = self.store.canvas(canvas)?;
            let all: Vec<_> = ids.iter().map(|id| self.enclosed(id, &canvas)).collect::<Result<_>>()?;
            let Some((first, others)) = all.split_first().filter(|(_, others)| !others.is_empty()) else {
                return Err(failure!(Invalid, "combine.needsTwo", "Select at least two shapes."));
            };
            let combine = if how == Combination::Join { Inside::with } else { Inside::without };
            let inside = others.iter().fold(first.inside.clone(), |all, other| combine(&all, &other.inside));
            if how == Combination::Subtract && inside.area() > first.inside.area() * (1.0 - 1e-6) {
                return Err(failure!(
                    Invalid,
                    "combine.noOverlap",
                    "The other shapes do not overlap the first, so there is nothing to subtract."
                ));
            }
            let shape = inside.shape().ok_or_else(|| {
                failure!(
                    Invalid,
                    "combine.nothingLeft",
                    "Nothing would be left of the first shape. Select the larger one first."
                )
            })?;
            let (record, change) = (first.head.record()?, self.steps.step(ChangeKind::Edit)?);
            let mut annotation = record.annotation.clone();
            for other in others.iter().filter(|_| how == Combination::Join) {
                other.head.model()?.bodies.into_iter().for_each(|body| add_if_new(&mut annotation, body));
                self.steps.set_state(&other.head, State::Trashed, change)?;
            }
            annotation.apply(vec![Edit::SetShape { target: first.target, shape }], &self.steps.stamp())?;
            let draft = record.edited(annotation).into();
            let key =
                self.store.write(Some(&first.head), &draft, &first.head.canvases, State::Live, change)?;
            self.view(&self.store.head(key)?, &canvas)
        })
    }

    pub fn split_shape(&self, canvas: CanvasKey, id: &str, line: Option<&[Point]>) -> Result<Vec<String>> {
        self.store.transaction(|| {
            let canvas = self.store.canvas(canvas)?;
            let Enclosed { head, target, inside } = self.enclosed(id, &canvas)?;
            let mut parts = line.map_or_else(|| inside.parts(), |line| inside.cut(line).parts());
            if parts.len() <= line.map_or(1, |_| inside.parts().len().max(1)) {
                return Err(failure!(
                    Invalid,
                    "combine.onePiece",
                    "The shape is still in one piece. Draw the cut from outside it, right across it."
                ));
            }
            let (model, change) = (head.model()?, self.steps.pending(undoable(ChangeKind::Edit)));
            let during = model.targets().nth(target).and_then(|own| own.selector.as_ref()?.during);
            self.apply_edits(&head, vec![Edit::SetShape { target, shape: parts.remove(0) }], &change)?;
            let mut ids = vec![model.id.clone()];
            for part in parts {
                let mut copy = self.own_copy(model.clone());
                copy.target.selector = Some(Selector { during, ..part.into() });
                ids.push(self.save_new(copy, &canvas, change.key()?)?.id);
            }
            Ok(ids)
        })
    }
}
