//! Undo and redo write new revisions; the log is never rewound. What others have changed since
//! is merged, not taken back.

use crate::{Project, steps::undoable};
use postil_model::{Result, failure, merge};
use postil_store::{CanvasKey, Change, ChangeKey, ChangeKind, NewChange, Revision, SourceKey, State, Step};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// What a step did besides writing revisions. This is stored, so a variant is never renamed.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Effect {
    RemovedSources(Vec<SourceKey>),
    /// Each placeholder, and the canvas that it was attached to.
    Attached(Vec<(CanvasKey, CanvasKey)>),
}

#[derive(Debug, Serialize, TS)]
pub struct UndoState {
    pub undo: Option<ChangeKind>,
    pub redo: Option<ChangeKind>,
}

/// What was undone or redone, and where to look at it.
#[derive(Debug, Serialize, TS)]
pub struct Undone {
    pub kind: ChangeKind,
    pub canvas: Option<CanvasKey>,
    pub annotation: Option<String>,
}

/// What was undone or redone, and how much of it could not be.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct StepOutcome {
    /// The step.
    #[serde(flatten)]
    pub step: Undone,
    /// How many of its annotations were left, because someone else has since changed the same part.
    pub skipped: usize,
}

impl Project {
    pub(crate) fn step_with(&self, kind: ChangeKind, effect: &Effect) -> Result<ChangeKey> {
        let effect = serde_json::to_string(effect).ok();
        self.begin(NewChange { effect: effect.as_deref(), ..undoable(kind) })
    }

    pub(crate) fn apply_effect(&self, effect: &Effect, forward: bool, change: ChangeKey) -> Result<()> {
        match effect {
            Effect::RemovedSources(keys) => {
                keys.iter().try_for_each(|key| self.store.set_source_removed(*key, forward))
            }
            Effect::Attached(pairs) => pairs.iter().try_for_each(|(placeholder, canvas)| {
                self.store.set_same_as(*placeholder, forward.then_some(*canvas), change)
            }),
        }
    }

    pub fn undo_state(&self) -> Result<UndoState> {
        let kind = |step| Ok(self.store.next_step(step)?.map(|change| change.kind));
        Ok(UndoState { undo: kind(Step::Done)?, redo: kind(Step::Undone)? })
    }

    pub fn undo(&self) -> Result<Option<Undone>> {
        Ok(self.undo_step()?.map(|outcome| outcome.step))
    }

    /// As [`Self::undo`], saying how much was skipped.
    pub fn undo_step(&self) -> Result<Option<StepOutcome>> {
        self.take_step(Step::Done, Step::Undone)
    }

    pub fn redo(&self) -> Result<Option<Undone>> {
        Ok(self.redo_step()?.map(|outcome| outcome.step))
    }

    /// As [`Self::redo`], saying how much was skipped.
    pub fn redo_step(&self) -> Result<Option<StepOutcome>> {
        self.take_step(Step::Undone, Step::Done)
    }

    fn take_step(&self, from: Step, to: Step) -> Result<Option<StepOutcome>> {
        let outcome = self.store.transaction(|| {
            let Some(change) = self.store.next_step(from)? else { return Ok(None) };
            let undone = self.replay(&change, to == Step::Done)?;
            self.store.set_step(change.key, undone.is_some().then_some(to))?;
            Ok(Some(undone))
        })?;
        let overtaken = || {
            failure!(
                Invalid,
                "undo.stepSkippedSomeoneElse",
                "That step has been skipped: someone else has since changed the same part of the annotation."
            )
        };
        outcome.map(|undone| undone.ok_or_else(overtaken)).transpose()
    }

    /// `None` if every annotation in the change has been overtaken by someone else's.
    pub(crate) fn replay(&self, change: &Change, forward: bool) -> Result<Option<StepOutcome>> {
        let record = self.aside(change.kind)?;
        let mut undone = Undone { kind: change.kind, canvas: None, annotation: None };
        if let Some(effect) = change.effect.as_deref().and_then(|json| serde_json::from_str(json).ok()) {
            self.apply_effect(&effect, forward, record)?;
        }
        let ends = self.store.ends_of_change(change.key)?;
        let mut skipped = 0;
        for (before, after) in &ends {
            let after = self.store.revision(*after)?;
            let mut absent = after.clone();
            absent.state = State::Withdrawn;
            let before = before.map_or(Ok(absent), |key| self.store.revision(key))?;
            let (from, to) = if forward { (&before, &after) } else { (&after, &before) };
            skipped += usize::from(!self.go_between(from, to, record)?);
            if ends.len() == 1 {
                (undone.canvas, undone.annotation) =
                    (Some(self.store.shown_on(to.canvases[0])?), Some(to.model()?.id));
            }
        }
        if ends.len() > 1 || change.kind == ChangeKind::Import {
            self.store.touch_library()?;
        }
        Ok((ends.is_empty() || skipped < ends.len()).then_some(StepOutcome { step: undone, skipped }))
    }

    fn go_between(&self, from: &Revision, to: &Revision, change: ChangeKey) -> Result<bool> {
        let head = self.store.head(to.annotation)?;
        let state = if from.state == to.state { head.state } else { to.state };
        if head.has_model_of(from) {
            return self.store.restate(&head, to, state, change).map(|()| true);
        }
        let record = head.record()?;
        let Ok(merged) = merge(&from.model()?, &to.model()?, &record.annotation) else { return Ok(false) };
        // Someone else has worked on it, so it goes to the trash rather than out of sight.
        let state = if state == State::Withdrawn { State::Trashed } else { state };
        self.store
            .write(Some(&head), &record.edited(merged).into(), &head.canvases, state, change)
            .map(|_| true)
    }
}
