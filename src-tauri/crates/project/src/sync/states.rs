//! How far each annotation has got with the remotes, and the person's choices about where it goes.

use super::{Syncing, agreements::origin_of};
use crate::remotes::Remote;
use postil_model::{Result, failure};
use postil_store::{AnnotationKey, CanvasKey, SyncRow};
use postil_sync::{Missing, Sharing};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use ts_rs::TS;

/// Counting stops here, so that it takes no longer in a very large project.
const MOST_COUNTED: u32 = 10_000;
/// Replies that answer each other in a circle have no top.
const DEEPEST_THREAD: usize = 64;

/// How far an annotation has got with all remotes together. The earliest that holds for any counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum AnnotationSyncState {
    /// It waits for the person to choose between two versions.
    Conflict,
    /// A server has refused its newest version.
    Refused,
    /// It has something to send.
    Waiting,
    /// A server has it, but not all of it.
    Partial,
    /// Every server that it is meant for has all of it.
    Synced,
    /// It goes to no server.
    Local,
}

/// One annotation's state, with what the window needs to explain it.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct AnnotationSync {
    /// The annotation.
    pub key: AnnotationKey,
    /// How far it has got.
    pub state: AnnotationSyncState,
    /// Why a server refused it.
    pub refusal: Option<String>,
    /// False if its permissions on a server do not let this person change it.
    pub editable: bool,
    /// The person keeps it out of every sync.
    pub kept_local: bool,
    /// The parts that a server lacks.
    pub missing: Vec<Missing>,
    /// The remotes to which it is not sent, because it came from another or from a manifest.
    pub withheld_from: Vec<String>,
}

/// How the whole project stands with its remotes.
#[derive(Debug, Serialize, TS)]
pub struct SyncStatus {
    /// How many remotes it has.
    pub remotes: usize,
    /// How many annotations have something to send.
    pub waiting: usize,
    /// How many wait in a conflict.
    pub conflicts: usize,
    /// How many changes have been refused.
    pub refused: usize,
}

impl Syncing<'_> {
    /// Empty if the project has no remote.
    pub fn annotation_sync_states(&self, canvas: CanvasKey) -> Result<Vec<AnnotationSync>> {
        let canvas = self.store.canvas(canvas)?;
        let (source, mut all) = (self.store.source(canvas.source)?, BTreeMap::new());
        for remote in self.remotes.remotes()? {
            let sharing = self.remotes.sharing(remote.key)?;
            let is_sent_to = !remote.settings.read_only && remote.settings.takes(source.key, source.parent);
            for row in self.store.sync_rows_on(remote.key, canvas.key)? {
                let is_withheld = is_sent_to && self.is_withheld(&row, &remote, sharing)?;
                let missing = row.missing.as_deref().filter(|_| row.is_there);
                let missing: Vec<Missing> =
                    missing.and_then(|json| serde_json::from_str(json).ok()).unwrap_or_default();
                let state = match () {
                    () if row.in_conflict => AnnotationSyncState::Conflict,
                    () if row.is_kept_local => AnnotationSyncState::Local,
                    () if row.refusal.is_some() => AnnotationSyncState::Refused,
                    () if row.is_settled && missing.is_empty() => AnnotationSyncState::Synced,
                    () if row.is_settled => AnnotationSyncState::Partial,
                    () if is_sent_to && !is_withheld => AnnotationSyncState::Waiting,
                    () => AnnotationSyncState::Local,
                };
                let one = all.entry(row.annotation).or_insert_with(|| AnnotationSync {
                    key: row.annotation,
                    state,
                    refusal: None,
                    editable: true,
                    kept_local: row.is_kept_local,
                    missing: Vec::new(),
                    withheld_from: Vec::new(),
                });
                one.state = one.state.min(state);
                one.refusal = one.refusal.take().or(row.refusal);
                one.editable &= row.may_edit;
                let further: Vec<Missing> =
                    missing.into_iter().filter(|part| !one.missing.contains(part)).collect();
                one.missing.extend(further);
                one.withheld_from.extend(is_withheld.then(|| remote.settings.name.clone()));
            }
        }
        Ok(all.into_values().collect())
    }

    /// A reply goes only where the top of its thread goes.
    fn is_withheld(&self, row: &SyncRow, remote: &Remote, sharing: Sharing) -> Result<bool> {
        let mut row = row.clone();
        for _ in 0..DEEPEST_THREAD {
            if row.is_there {
                break;
            }
            if !row.is_admitted && !sharing.allows(&origin_of(row.origin.clone()), &remote.settings.url) {
                return Ok(true);
            }
            let Some(parent) =
                row.may_be_reply.then(|| self.parent_of(row.annotation)).transpose()?.flatten()
            else {
                break;
            };
            let Some(above) = self.store.sync_row(remote.key, parent)? else { break };
            row = above;
        }
        Ok(false)
    }

    fn parent_of(&self, annotation: AnnotationKey) -> Result<Option<AnnotationKey>> {
        let parent = self
            .store
            .head(annotation)?
            .model()?
            .parent()
            .map(|id| self.annotations.known_as(id))
            .transpose()?;
        Ok(parent.flatten().map(|head| head.annotation))
    }

    /// Each annotation that waits to be sent to a remote, with the canvas that shows it.
    fn waiting_for(&self, remote: &Remote) -> Result<Vec<(AnnotationKey, CanvasKey)>> {
        let (scope, sharing) = (self.scope_of(&remote.settings)?, self.remotes.sharing(remote.key)?);
        let (mut waiting, mut after) = (Vec::new(), 0);
        while !remote.settings.read_only && waiting.len() < MOST_COUNTED as usize {
            let rows = self.store.unsent_rows(remote.key, after, MOST_COUNTED - waiting.len() as u32)?;
            let Some(last) = rows.last() else { break };
            after = last.annotation;
            for row in rows {
                let canvas = self.store.shown_on(row.canvas)?;
                if !row.in_conflict
                    && scope.contains_key(&canvas)
                    && !self.is_withheld(&row, remote, sharing)?
                {
                    waiting.push((row.annotation, canvas));
                }
            }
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
        let (remotes, conflicts, mut waiting) =
            (self.remotes.remotes()?, self.store.conflicts()?, HashSet::new());
        for remote in &remotes {
            waiting.extend(self.waiting_for(remote)?.into_iter().map(|(annotation, _)| annotation));
        }
        Ok(SyncStatus {
            remotes: remotes.len(),
            waiting: waiting.len(),
            conflicts: conflicts.len(),
            refused: self.store.refused()?.len(),
        })
    }

    /// A local annotation is neither sent nor changed by a sync. A copy on a server stays there.
    pub fn keep_local(&self, id: &str, local: bool) -> Result<()> {
        self.store.transaction(|| self.store.keep_local(self.annotations.find(id)?.annotation, local))
    }

    /// Sends an annotation to a remote though it came from elsewhere. A reply takes the annotations
    /// above it along, since it cannot be sent without them.
    pub fn share_annotation(&self, id: &str, remote: &str) -> Result<()> {
        self.store.transaction(|| {
            let (remote, mut next) =
                (self.remotes.remote(remote)?, Some(self.annotations.find_live(id)?.annotation));
            if remote.settings.read_only {
                return Err(failure!(
                    Invalid,
                    "states.remoteOnlyReceives",
                    "{name}: this remote only receives.",
                    name = remote.settings.name
                ));
            }
            for _ in 0..DEEPEST_THREAD {
                let Some(annotation) = next else { break };
                self.store.share(annotation, remote.key)?;
                next = self.parent_of(annotation)?;
            }
            Ok(())
        })
    }
}
