//! What a person can do about a change that a server has refused.

use super::Syncing;
use postil_model::{NewBody, Result, failure, purpose};
use postil_store::{CanvasKey, ChangeKind, Counterpart, State};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A change that a server has refused.
#[derive(Debug, Serialize, TS)]
pub struct Refusal {
    /// The annotation's id.
    pub id: String,
    /// Its canvas.
    pub canvas: CanvasKey,
    /// What the server said.
    pub cause: String,
}

/// For a change that a server has refused. In each case the annotation goes back to what it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Remedy {
    /// The changed version becomes the person's own annotation.
    Copy,
    /// What the person wrote becomes a reply.
    Reply,
    /// The change is dropped.
    Discard,
}

impl Syncing<'_> {
    pub fn refusals(&self) -> Result<Vec<Refusal>> {
        let refusal = |refused: Counterpart| {
            let head = self.store.head(refused.annotation)?;
            Ok(Refusal {
                id: head.model()?.id,
                canvas: self.store.shown_on(head.canvases[0])?,
                cause: refused.refusal.unwrap_or_default(),
            })
        };
        self.store.refused()?.into_iter().map(refusal).collect()
    }

    pub fn remedy_refusal(&self, id: &str, remedy: Remedy) -> Result<()> {
        self.store.transaction(|| {
            let head = self.annotations.find(id)?;
            let refused = self
                .store
                .counterparts_of(head.annotation)?
                .into_iter()
                .find(|one| one.refusal.is_some() && one.remote_id.is_some());
            let refused = refused.ok_or_else(|| {
                failure!(
                    Invalid,
                    "refusals.noServerRefusedChange",
                    "{id}: no server has refused a change to it.",
                    id
                )
            })?;
            let (mine, theirs, change) =
                (head.model()?, refused.last_agreed()?, self.steps.step(ChangeKind::Resolve)?);
            let is_new =
                |body: &&postil_model::Body| !theirs.bodies.iter().any(|old| old.says_the_same_as(body));
            let written: Vec<NewBody> = mine
                .bodies
                .iter()
                .filter(is_new)
                .map(|body| NewBody::new(body.purpose.as_deref().unwrap_or(purpose::COMMENTING), body.text()))
                .collect();
            match remedy {
                Remedy::Copy if head.is_live() => {
                    let copy = self.annotations.save_new(
                        self.annotations.own_copy(mine),
                        &self.store.canvas(head.canvases[0])?,
                        change,
                    )?;
                    self.store.copy_origin(head.annotation, copy.key)?;
                }
                Remedy::Reply if written.is_empty() => {
                    return Err(failure!(
                        Invalid,
                        "refusals.changeNoWordsMake",
                        "The change has no words to make a reply of. Keep it as your own copy instead."
                    ));
                }
                Remedy::Reply => drop(self.annotations.save_reply(&head, written, change)?),
                _ => {}
            }
            let canvases = self.annotations.canvases_for(&theirs, Some(&head), "")?;
            let key = self.store.write(
                Some(&head),
                &head.record()?.edited(theirs).into(),
                &canvases,
                State::Live,
                change,
            )?;
            self.store.save_counterpart(&Counterpart {
                settled: Some(self.store.head(key)?.key),
                refusal: None,
                ..refused
            })
        })
    }
}
