//! Where each annotation stands with the remotes, and what a person can do about it.

use super::{Remote, reconcile::parse};
use crate::{Keep, Project};
use postil_model::{Annotation, Failure, NewBody, Record, Result, purpose, replay};
use postil_store::{
    AnnotationKey, CanvasKey, ChangeKey, ChangeKind, Conflict, Counterpart, RemoteKey, Revision, State,
};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::HashSet;
use ts_rs::TS;

/// Counting stops here, so that it takes no longer in a very large project.
const MOST_COUNTED: u32 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, serde::Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum SyncState {
    Local,
    Waiting,
    Synced,
    Conflict,
    Refused,
}

#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SyncStanding {
    pub key: AnnotationKey,
    pub state: SyncState,
    pub refusal: Option<String>,
    /// False if its permissions on a server do not let this person change it.
    pub editable: bool,
    pub kept_local: bool,
}

#[derive(Debug, Serialize, TS)]
pub struct SyncStatus {
    pub remotes: usize,
    pub waiting: usize,
    pub conflicts: usize,
    pub refused: usize,
}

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
    /// Empty if the project has no remote.
    pub fn sync_standings(&self, canvas: CanvasKey) -> Result<Vec<SyncStanding>> {
        let (remotes, canvas) = (self.remotes()?, self.store.canvas(canvas)?);
        if remotes.is_empty() {
            return Ok(Vec::new());
        }
        let source = self.store.source(canvas.source)?;
        let wanted = remotes
            .iter()
            .filter(|remote| !remote.settings.read_only && remote.settings.takes(source.key, source.parent))
            .count();
        let standings = self.store.standings(canvas.key)?.into_iter().map(|one| {
            let state = match () {
                () if one.in_conflict => SyncState::Conflict,
                () if one.kept_local || (wanted == 0 && one.settled_with == 0) => SyncState::Local,
                () if one.refusal.is_some() => SyncState::Refused,
                () if one.settled_with >= wanted => SyncState::Synced,
                () => SyncState::Waiting,
            };
            SyncStanding {
                key: one.annotation,
                state,
                refusal: one.refusal,
                editable: one.may_edit,
                kept_local: one.kept_local,
            }
        });
        Ok(standings.collect())
    }

    /// Each annotation that waits to be sent to a remote, with the canvas that shows it.
    fn waiting_for(&self, remote: &Remote) -> Result<Vec<(AnnotationKey, CanvasKey)>> {
        let (scope, mut waiting) = (self.scope_of(&remote.settings)?, Vec::new());
        for (annotation, named) in
            self.store.unsent(remote.key, MOST_COUNTED)?.into_iter().filter(|_| !remote.settings.read_only)
        {
            waiting.extend(
                Some((annotation, self.store.shown_on(named)?))
                    .filter(|(_, canvas)| scope.contains_key(canvas)),
            );
        }
        Ok(waiting)
    }

    /// How many wait to be sent from local files that are not linked to a server's canvas.
    pub fn waiting_on_unlinked_files(&self, remote: &Remote) -> Result<usize> {
        let (scope, linked) = (self.scope_of(&remote.settings)?, self.store.links()?);
        let is_unlinked = |canvas: &CanvasKey| {
            scope[canvas].file.is_some() && !linked.iter().any(|link| link.canvas == *canvas)
        };
        Ok(self.waiting_for(remote)?.iter().filter(|(_, canvas)| is_unlinked(canvas)).count())
    }

    pub fn sync_status(&self) -> Result<SyncStatus> {
        let (remotes, conflicts, mut waiting) = (self.remotes()?, self.store.conflicts()?, HashSet::new());
        for remote in &remotes {
            waiting.extend(self.waiting_for(remote)?.into_iter().map(|(annotation, _)| annotation));
        }
        waiting.retain(|annotation| !conflicts.iter().any(|conflict| conflict.annotation == *annotation));
        Ok(SyncStatus {
            remotes: remotes.len(),
            waiting: waiting.len(),
            conflicts: conflicts.len(),
            refused: self.store.refused()?.len(),
        })
    }

    /// A local annotation is neither sent nor changed by a sync. A copy on a server stays there.
    pub fn keep_local(&self, id: &str, local: bool) -> Result<()> {
        self.store.transaction(|| self.store.keep_local(self.find(id)?.annotation, local))
    }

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
            let refused = refused
                .ok_or_else(|| Failure::invalid(format!("{id}: no server has refused a change to it.")))?;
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
                    drop(self.save_new(self.own_copy(mine), &self.store.canvas(head.canvases[0])?, change)?)
                }
                Remedy::Reply if written.is_empty() => {
                    return Err(Failure::invalid(
                        "The change has no words to make a reply of. Keep it as your own copy instead.",
                    ));
                }
                Remedy::Reply => drop(self.save_reply(&head, written, change)?),
                _ => {}
            }
            let key = self.store.write(
                Some(&head),
                &head.record()?.edited(theirs).into(),
                &head.canvases,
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
        let (mine, base) = (head.model()?, parse::<Annotation>(&known.mine)?);
        let (chosen, state) = match keep {
            Keep::Mine => (replay(&base, &mine, &theirs), head.state),
            Keep::Theirs if head.is_live() => (replay(&base, &theirs, &mine), State::Live),
            _ => (theirs.clone(), State::Live),
        };
        self.store.write(Some(head), &head.record()?.edited(chosen).into(), &head.canvases, state, change)?;
        self.store.save_counterpart(&Counterpart {
            mine: json!(theirs).to_string(),
            theirs: original.map(|original| original.json),
            ..known
        })
    }
}
