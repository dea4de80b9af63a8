//! Edits and copies many annotations as one step of undo.

use super::Annotations;
use crate::steps::undoable;
use postil_model::{Annotation, Edit, Part, Point, Problem, Record, Result, Selector, Target, message};
use postil_store::{Canvas, CanvasKey, ChangeKind, NewChange, State};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Edits to one annotation among many.
#[derive(Debug, Deserialize, TS)]
pub struct AnnotationEdits {
    /// Its id.
    pub id: String,
    /// What changes in it.
    pub edits: Vec<Edit>,
}

/// What pasting has made.
#[derive(Debug, Default, Serialize, TS)]
#[non_exhaustive]
pub struct Pasted {
    /// The copies.
    pub ids: Vec<String>,
    /// Pages on which shapes were scaled, and copies that did not fit their page.
    pub problems: Vec<Problem>,
}

fn carried_over(mut selector: Selector, from: &Canvas, onto: &Canvas, offset: Point) -> Selector {
    selector.resolve(from.size);
    selector.simplified = false;
    if let Part::Shape(shape) = &mut selector.part {
        *shape = shape.translated(offset);
        if let Some((from, onto)) = from.size.zip(onto.size).filter(|(from, onto)| from != onto) {
            *shape = shape.rescaled(from, onto);
        }
    }
    selector
}

impl Annotations<'_> {
    pub fn edit_many(&self, all: Vec<AnnotationEdits>, gesture: Option<&str>) -> Result<u64> {
        self.store.transaction(|| {
            let change = self.steps.pending(NewChange { gesture, ..undoable(ChangeKind::Edit) });
            all.into_iter().try_fold(0, |changed, AnnotationEdits { id, edits }| {
                Ok(changed + u64::from(self.apply_edits(&self.find_live(&id)?, edits, &change)?))
            })
        })
    }

    pub fn paste(
        &self,
        ids: &[String],
        from: CanvasKey,
        onto: &[CanvasKey],
        offset: Point,
    ) -> Result<Pasted> {
        self.store.transaction(|| {
            let (from, change) = (self.store.canvas(from)?, self.steps.pending(undoable(ChangeKind::Create)));
            let original = |id: &String| {
                // What was cut is in the trash by now.
                let head = self.find(id)?;
                let (model, index) = (head.model()?, self.targets_on(&head, &from)?.first().copied());
                let selector = model.targets().nth(index.unwrap_or(0)).and_then(|own| own.selector.clone());
                Ok((model, selector))
            };
            let (originals, mut pasted) =
                (ids.iter().map(original).collect::<Result<Vec<_>>>()?, Pasted::default());
            for key in onto {
                let (canvas, before) = (self.store.canvas(*key)?, pasted.ids.len());
                for (model, selector) in &originals {
                    let mut selector = selector.clone().map(|own| carried_over(own, &from, &canvas, offset));
                    if let Some(Err(failure)) = selector.as_mut().map(|own| super::edit::fit(own, &canvas)) {
                        pasted.problems.push(Problem::new(&canvas.label, failure));
                        continue;
                    }
                    let target = Target { selector, ..Target::default() };
                    let annotation = self.own_copy(Annotation { target, ..model.clone() });
                    pasted.ids.push(annotation.id.clone());
                    let draft = Record { annotation, original: None }.into();
                    self.store.write(None, &draft, &[canvas.key], State::Live, change.key()?)?;
                }
                if pasted.ids.len() > before && from.size.zip(canvas.size).is_some_and(|(a, b)| a != b) {
                    let remark = message!(
                        "paste.scaled",
                        "This page has another size, so the shapes were scaled with it."
                    );
                    pasted.problems.push(Problem::new(&canvas.label, remark));
                }
            }
            pasted.problems.dedup();
            Ok(pasted)
        })
    }
}
