//! What a person can do about a change that a server has refused, or that clashes with the server's.

use super::agreements::parse;
use crate::{Keep, Project};
use postil_model::{Annotation, NewBody, Record, Result, failure, purpose, replay};
use postil_store::{CanvasKey, ChangeKey, ChangeKind, Conflict, Counterpart, RemoteKey, Revision, State};
use serde::{Deserialize, Serialize};
use serde_json::json;
use ts_rs::TS;

#[derive(Debug, Serialize, TS)]
pub struct Refusal {
    pub id: String,
    pub canvas: CanvasKey,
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
    Discard,
}

impl Project {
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
            let head = self.find(id)?;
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
                (head.model()?, parse::<Annotation>(&refused.mine)?, self.step(ChangeKind::Resolve)?);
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
                    let copy =
                        self.save_new(self.own_copy(mine), &self.store.canvas(head.canvases[0])?, change)?;
                    self.store.copy_origin(head.annotation, copy.key)?;
                }
                Remedy::Reply if written.is_empty() => {
                    return Err(failure!(
                        Invalid,
                        "refusals.changeNoWordsMake",
                        "The change has no words to make a reply of. Keep it as your own copy instead."
                    ));
                }
                Remedy::Reply => drop(self.save_reply(&head, written, change)?),
                _ => {}
            }
            let canvases = self.canvases_for(&theirs, Some(&head), "")?;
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

    /// What the two sides changed without clashing is kept, whichever side wins the rest.
    pub(crate) fn resolve_with_remote(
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
            return self.set_state(
                head,
                if keep == Keep::Theirs { State::Trashed } else { head.state },
                change,
            );
        };
        let (mine, mut base) = (self.with_sources(head)?, parse::<Annotation>(&known.mine)?);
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
            mine: json!(theirs).to_string(),
            theirs: original.map(|original| original.json),
            ..known
        })
    }
}
