//! Every revision belongs to a change, which says who made it and whether it can be undone.

use crate::{environment::Environment, page_order::list_pages, tree_effect::TreeEffect};
use postil_model::{Result, Stamp, User, timestamp};
use postil_store::{
    AnnotationKey, Canvas, CanvasKey, ChangeKey, ChangeKind, FileKey, NewCanvas, NewChange, Revision,
    SourceKey, SourceKind, State, Store,
};
use serde::{Deserialize, Serialize};
use std::cell::Cell;

/// A change that begins with its first write, so that work which alters nothing leaves no step.
pub(crate) struct PendingChange<'a> {
    steps: Steps<'a>,
    change: NewChange<'a>,
    key: Cell<Option<ChangeKey>>,
}

impl PendingChange<'_> {
    /// Begins it, unless it has begun.
    pub fn key(&self) -> Result<ChangeKey> {
        let key = self.key.get().map_or_else(|| self.steps.begin(self.change), Ok)?;
        self.key.set(Some(key));
        Ok(key)
    }

    pub fn begun(&self) -> Option<ChangeKey> {
        self.key.get()
    }

    /// Forgets the step, after the transaction that began it was rolled back.
    pub fn forget(&self) {
        self.key.set(None);
    }
}

/// A change that the person can undo.
pub(crate) fn undoable<'a>(kind: ChangeKind) -> NewChange<'a> {
    NewChange { kind, author: None, gesture: None, undoable: true, effect: None }
}

/// A change that is only recorded.
pub(crate) fn recorded<'a>(kind: ChangeKind) -> NewChange<'a> {
    NewChange { undoable: false, ..undoable(kind) }
}

/// What a step did besides writing revisions. This is stored, so a variant is never renamed.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Effect {
    RemovedSources(Vec<SourceKey>),
    /// Each placeholder, and the canvas that it was attached to.
    Attached(Vec<(CanvasKey, CanvasKey)>),
    /// Each canvas before and after a file was replaced.
    Replaced(Vec<[PageState; 2]>),
    /// The first annotation that each input of an import brought, and its file. This tells a corrected file
    /// from another, and has nothing to undo.
    Imported(Vec<(AnnotationKey, Option<String>)>),
    /// A sheet's chosen coordinate system, and whether it has a place, before and after.
    ChoseSystem(CanvasKey, [(Option<String>, bool); 2]),
    /// The library was arranged or described.
    Tree(TreeEffect),
}

/// Which file a canvas shows. This is stored, so a field is never renamed.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PageState {
    pub canvas: CanvasKey,
    pub source: SourceKey,
    pub file: Option<FileKey>,
    pub page: u32,
    pub size: Option<(f64, f64)>,
    pub duration: Option<f64>,
    pub placed: bool,
    pub same_as: Option<CanvasKey>,
}

impl PageState {
    pub fn of(canvas: &Canvas) -> Self {
        let NewCanvas { source, file, page, size, duration, placed, .. } = canvas.facts;
        Self { canvas: canvas.key, source, file, page, size, duration, placed, same_as: canvas.same_as }
    }
}

/// Begins the changes that revisions belong to.
#[derive(Clone, Copy)]
pub struct Steps<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
}

impl Steps<'_> {
    pub fn step(&self, kind: ChangeKind) -> Result<ChangeKey> {
        self.begin(undoable(kind))
    }

    pub fn record(&self, kind: ChangeKind) -> Result<ChangeKey> {
        self.begin(recorded(kind))
    }

    pub fn pending<'a>(&'a self, change: NewChange<'a>) -> PendingChange<'a> {
        PendingChange { steps: *self, change, key: Cell::new(None) }
    }

    pub fn begin(&self, change: NewChange) -> Result<ChangeKey> {
        let author = self.environment.author();
        self.store.begin_change(&NewChange { author: change.author.or(author.as_deref()), ..change })
    }

    pub fn stamp(&self) -> Stamp {
        let user = self.environment.author().map(|name| User { id: None, name: Some(name) });
        Stamp { user, time: timestamp::now() }
    }

    pub fn step_with(&self, kind: ChangeKind, effect: &Effect) -> Result<ChangeKey> {
        let effect = serde_json::to_string(effect).ok();
        self.begin(NewChange { effect: effect.as_deref(), ..undoable(kind) })
    }

    /// Runs `work` as one step, unless it changes nothing.
    pub fn change_tree<T>(
        &self,
        kind: ChangeKind,
        work: impl FnOnce(&mut TreeEffect) -> Result<T>,
    ) -> Result<T> {
        self.store.transaction(|| {
            let mut effect = TreeEffect::default();
            let answer = work(&mut effect)?;
            self.close_tree_step(&self.pending(undoable(kind)), effect).map(|()| answer)
        })
    }

    pub(crate) fn close_tree_step(&self, change: &PendingChange, effect: TreeEffect) -> Result<()> {
        if !effect.is_empty() {
            self.store.set_effect(change.key()?, &serde_json::json!(Effect::Tree(effect)).to_string())?;
        }
        change.begun().map_or(Ok(()), |_| self.store.touch_library())
    }

    pub fn apply_effect(&self, effect: &Effect, forward: bool, change: ChangeKey) -> Result<()> {
        match effect {
            Effect::RemovedSources(keys) => {
                keys.iter().try_for_each(|key| self.store.set_source_removed(*key, forward))
            }
            Effect::Attached(pairs) => pairs.iter().try_for_each(|(placeholder, canvas)| {
                self.store.set_same_as(*placeholder, forward.then_some(*canvas), change)
            }),
            Effect::Replaced(pages) => self.set_pages(pages, usize::from(forward), change),
            Effect::Tree(effect) => effect.apply(self.store, forward),
            Effect::Imported(_) => Ok(()),
            Effect::ChoseSystem(canvas, states) => {
                let (system, placed) = &states[usize::from(forward)];
                self.store.choose_system(*canvas, system.as_deref(), *placed)
            }
        }
    }

    /// `side` is 0 for the states before, and 1 for those after.
    fn set_pages(&self, pages: &[[PageState; 2]], side: usize, change: ChangeKey) -> Result<()> {
        let mut by_source = std::collections::BTreeMap::<SourceKey, Vec<CanvasKey>>::new();
        for states in pages {
            let PageState { canvas, source, file, page, size, duration, placed, same_as } =
                states[side].clone();
            let now = self.store.canvas_itself(canvas)?;
            by_source.entry(now.source).or_default();
            by_source.entry(source).or_default().push(canvas);
            self.store.save_canvas(&NewCanvas { source, file, page, size, duration, placed, ..now.facts })?;
            if same_as != now.same_as {
                self.store.set_same_as(canvas, same_as, change)?;
            }
        }
        for (source, canvases) in by_source {
            if self.store.source(source)?.kind != SourceKind::Placeholder {
                list_pages(self.store, source, canvases)?;
            }
        }
        Ok(())
    }

    pub fn set_state(&self, head: &Revision, state: State, change: ChangeKey) -> Result<()> {
        if head.state == state { Ok(()) } else { self.store.restate(head, head, state, change) }
    }
}
