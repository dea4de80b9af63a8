//! Undo and redo write new revisions; the log is never rewound. What others have changed since
//! is merged, not taken back.

use super::Annotations;
use postil_model::{Result, failure, merge};
use postil_store::{CanvasKey, Change, ChangeKey, ChangeKind, Revision, State, Step};
use serde::Serialize;
use ts_rs::TS;

/// The steps that undo and redo would take. `None` if there is none.
#[derive(Debug, Serialize, TS)]
pub struct UndoState {
    /// The last step.
    pub undo: Option<ChangeKind>,
    /// The step that was last undone.
    pub redo: Option<ChangeKind>,
}

/// What was undone or redone, and where to look at it.
#[derive(Debug, Serialize, TS)]
pub struct Undone {
    /// The kind of step.
    pub kind: ChangeKind,
    /// Its canvas, if it was of one annotation.
    pub canvas: Option<CanvasKey>,
    /// That annotation's id.
    pub annotation: Option<String>,
}

/// What was undone or redone, and how much of it could not be.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct StepOutcome {
    /// The step.
    #[serde(flatten)]
    pub step: Undone,
    /// How many of its annotations or pages of text were left, because someone else has since changed the same part.
    pub skipped: usize,
}

impl Annotations<'_> {
    pub fn undo_state(&self) -> Result<UndoState> {
        let kind = |step| Ok(self.store.next_step(step)?.map(|change| change.kind));
        Ok(UndoState { undo: kind(Step::Done)?, redo: kind(Step::Undone)? })
    }

    /// As [`Self::undo`], saying how much was skipped.
    pub fn undo_step(&self) -> Result<Option<StepOutcome>> {
        self.take_step(Step::Done, Step::Undone)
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
    pub fn replay(&self, change: &Change, forward: bool) -> Result<Option<StepOutcome>> {
        let record = self.steps.record(change.kind)?;
        let mut undone = Undone { kind: change.kind, canvas: None, annotation: None };
        if let Some(effect) = change.effect.as_deref().and_then(|json| serde_json::from_str(json).ok()) {
            self.steps.apply_effect(&effect, forward, record)?;
        }
        let ends = self.store.ends_of_change(change.key)?;
        let mut skipped = 0;
        for (before, after) in &ends {
            let after = self.store.revision(*after)?;
            let mut absent = after.clone();
            absent.state = State::Withdrawn;
            let before = before.map_or(Ok(absent), |key| self.store.revision(key))?;
            let (from, to) = if forward { (&before, &after) } else { (&after, &before) };
            skipped += usize::from(!self.apply_difference(from, to, record)?);
            if ends.len() == 1 {
                (undone.canvas, undone.annotation) =
                    (Some(self.store.shown_on(to.canvases[0])?), Some(to.model()?.id));
            }
        }
        let pages = self.store.reverse_text_step(change.key, record)?;
        skipped += pages.iter().filter(|(_, was_untouched)| !was_untouched).count();
        if let [(canvas, _)] = pages[..] {
            undone.canvas = undone.canvas.or(Some(self.store.shown_on(canvas)?));
        }
        let parts = ends.len() + pages.len();
        if ends.len() > 1 || change.kind == ChangeKind::Import {
            self.store.touch_library()?;
        }
        Ok((parts == 0 || change.effect.is_some() && ends.is_empty() || skipped < parts)
            .then_some(StepOutcome { step: undone, skipped }))
    }

    fn apply_difference(&self, from: &Revision, to: &Revision, change: ChangeKey) -> Result<bool> {
        let head = self.store.head(to.annotation)?;
        let state = if from.state == to.state { head.state } else { to.state };
        if head.has_model_of(from) {
            return self.store.restate(&head, to, state, change).map(|()| true);
        }
        let record = head.record()?;
        let Ok(merged) = merge(&from.model()?, &to.model()?, &record.annotation) else { return Ok(false) };
        // Someone else has edited it, so it goes to the trash, where it can be restored.
        let state = if state == State::Withdrawn { State::Trashed } else { state };
        self.store
            .write(Some(&head), &record.edited(merged).into(), &head.canvases, state, change)
            .map(|_| true)
    }
}
