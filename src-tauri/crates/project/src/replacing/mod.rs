//! Gives a page whose file is missing or has changed another file, with its annotations.

mod fit;
mod preview;

pub use fit::{Move, ShapeFit, has_same_proportions};
pub use preview::ReplacementPreview;

use crate::{
    annotations::Annotations,
    library::{CanvasState, CanvasView, Library},
    steps::{Effect, PageState, Steps},
};
use postil_media::{Image, likeness};
use postil_model::{Problem, Result, failure, message, phrase};
use postil_store::{Canvas, CanvasKey, CanvasKind, ChangeKey, ChangeKind, Revision, Store};
use serde::Serialize;
use std::path::Path;
use ts_rs::TS;

/// A page with its new file.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct Replaced {
    /// The page.
    pub canvas: CanvasView,
    /// What was done with its shapes, and what should be checked.
    pub remarks: Vec<Problem>,
}

/// Replaces the files of pages.
#[derive(Clone, Copy)]
pub struct Replacing<'a> {
    pub store: &'a Store,
    pub steps: Steps<'a>,
    pub library: Library<'a>,
    pub annotations: Annotations<'a>,
}

fn remark_on(old: &Canvas, new: &Canvas, fit: ShapeFit, is_sure: bool) -> Option<String> {
    let remark = match (fit, is_sure) {
        _ if old.annotations == 0 => return None,
        _ if old.duration.zip(new.duration).is_some_and(|(old, new)| (old - new).abs() > 0.1) => {
            let [old, new] = [old, new].map(|canvas| format!("{:.1}", canvas.duration.unwrap_or(0.0)));
            return Some(message!(
                "replacing.otherLength",
                "The recording was {old} s long, and is now {new} s. Check the times of its annotations.",
                old,
                new
            ));
        }
        _ if old.kind != CanvasKind::Image => return None,
        (ShapeFit::Keep, true) => return None,
        (ShapeFit::Scale, true) if old.size == new.size => return None,
        (ShapeFit::Scale, true) => {
            phrase!("replacing.scaled", "Its shapes have been scaled with the picture.")
        }
        (_, true) => phrase!("replacing.turned", "Its shapes have been turned with the picture."),
        (ShapeFit::Scale, false) if old.size != new.size => phrase!(
            "replacing.scaledUnsure",
            "Postil cannot tell that it is the same picture. It has the same proportions, so the shapes have been scaled. Check them."
        ),
        (_, false) => phrase!(
            "replacing.keptUnsure",
            "Postil cannot tell that it is the same picture, so the shapes keep their numbers. Check them."
        ),
    };
    Some(remark.to_owned())
}

impl Replacing<'_> {
    /// How the shapes of `old` best fit a page of another file, and whether that is plainly the same picture.
    fn best_fit(&self, old: &Canvas, new: &Image) -> Result<(ShapeFit, bool)> {
        let before = self.thumbnail_of(old)?.and_then(|jpeg| likeness::picture_of(&jpeg).ok());
        let after = before
            .as_ref()
            .and_then(|_| likeness::thumbnail(new).and_then(|jpeg| likeness::picture_of(&jpeg)).ok());
        let (width, height) = new.canvas_size();
        Ok(match before.zip(after).and_then(|(before, after)| likeness::quarter_turns(&before, &after)) {
            Some(turns) => (ShapeFit::BY_QUARTER_TURNS[usize::from(turns)], true),
            None if old
                .size
                .is_some_and(|size| has_same_proportions(size, (width.into(), height.into()))) =>
            {
                (ShapeFit::Scale, false)
            }
            None => (ShapeFit::Keep, false),
        })
    }

    fn thumbnail_of(&self, canvas: &Canvas) -> Result<Option<Vec<u8>>> {
        let taken = canvas.file.map(|file| self.store.page_fingerprint(file, canvas.page)).transpose()?;
        Ok(taken.flatten().and_then(|taken| taken.thumbnail))
    }

    /// The canvas whose file is to be replaced. `None` if `path` is its file already, and is as it should be.
    fn lacking_file(&self, key: CanvasKey, path: &Path) -> Result<Option<Canvas>> {
        let canvas = self.store.canvas(key)?;
        canvas.file.map(|file| self.library.verify_file(self.store.file(file)?, false)).transpose()?;
        if matches!(self.library.canvas(key)?.state, CanvasState::Missing | CanvasState::Changed) {
            return Ok(Some(canvas));
        }
        let at_path = self.store.files_at(&self.library.paths.stored_path(path))?;
        if !at_path.iter().any(|file| Some(file.key) == canvas.file) {
            return Err(failure!(
                Invalid,
                "placeholders.notPlaceholderContentOwn",
                "{label} is not a placeholder: it has content of its own.",
                label = canvas.label
            ));
        }
        // A path names the newest of its versions, and the one before is meant.
        let earlier = at_path
            .iter()
            .find(|file| file.changed)
            .map(|file| self.store.canvases_of_file(file.key))
            .transpose()?;
        Ok(earlier.into_iter().flatten().find(|earlier| earlier.page == canvas.page))
    }

    /// One step of undo. Without a `fit`, shapes are turned and scaled where it is plainly the same picture.
    pub fn replace_file(&self, key: CanvasKey, path: &Path, fit: Option<ShapeFit>) -> Result<Replaced> {
        let unchanged = || Ok(Replaced { canvas: self.library.canvas(key)?, remarks: Vec::new() });
        let Some(old) = self.lacking_file(key, path)? else { return unchanged() };
        let olds = self.pages_to_replace(&old, path)?;
        let mut fits = Vec::new();
        for (old, page) in &olds {
            let is_drawn_on = old.kind == CanvasKind::Image
                && (old.annotations > 0 || !self.store.former_annotations_on(old.key)?.is_empty());
            let chosen = match fit {
                Some(fit) => (fit, true),
                None if is_drawn_on => self.best_fit(old, &Image::open(path, *page)?)?,
                None => (ShapeFit::Scale, true),
            };
            self.refuse_to_turn_linked(old, chosen.0)?;
            fits.push(chosen);
        }
        let was_listed =
            self.store.files_at(&self.library.paths.stored_path(path))?.iter().any(|file| !file.changed);
        let added = self.library.add_file(path)?.canvases;
        if added.contains(&old.key) {
            return unchanged();
        }
        self.store.transaction(|| {
            let (mut states, mut moves, mut remarks) = (Vec::new(), Vec::new(), Vec::new());
            for ((old, page), (fit, is_sure)) in olds.iter().zip(fits) {
                let Some(new) = added.get(*page as usize).map(|key| self.store.canvas(*key)).transpose()?
                else {
                    continue;
                };
                let merged = PageState {
                    file: None,
                    source: self.library.placeholder_source()?,
                    ..PageState::of(&new)
                };
                states.push([
                    PageState::of(old),
                    PageState { canvas: old.key, source: old.source, ..PageState::of(&new) },
                ]);
                states.push([
                    if was_listed { PageState::of(&new) } else { merged.clone() },
                    PageState { same_as: Some(old.key), ..merged },
                ]);
                moves.extend(old.size.zip(new.size).map(|(from, to)| (old, Move { fit, from, to })));
                remarks.extend(
                    remark_on(old, &new, fit, is_sure).map(|remark| Problem::new(&old.label, remark)),
                );
            }
            let effect = Effect::Replaced(states);
            let change = self.steps.step_with(ChangeKind::Attach, &effect)?;
            moves.into_iter().try_for_each(|(old, moved)| self.move_shapes(old, moved, change))?;
            self.steps.apply_effect(&effect, true, self.steps.record(ChangeKind::Attach)?)?;
            Ok(Replaced { canvas: self.library.canvas(old.key)?, remarks })
        })
    }

    /// Each canvas, and the page of the new file that it gets. Two documents are paired page by page.
    fn pages_to_replace(&self, old: &Canvas, path: &Path) -> Result<Vec<(Canvas, u32)>> {
        let (pages, _) =
            crate::library::probe(path, None).map_err(|failure| failure.about(path.display()))?;
        if pages[0].kind != old.kind {
            return Err(failure!(
                Invalid,
                "replacing.otherKind",
                "{path} is of the kind “{new}”, and {label} of the kind “{old}”.",
                path = path.display(),
                new = pages[0].kind.name(),
                label = old.label,
                old = old.kind.name()
            ));
        }
        let Some(file) = old.file.filter(|_| pages.len() > 1) else { return Ok(vec![(old.clone(), 0)]) };
        let (paired, beyond): (Vec<Canvas>, Vec<Canvas>) = self
            .store
            .canvases_of_file(file)?
            .into_iter()
            .partition(|canvas| (canvas.page as usize) < pages.len());
        match beyond.iter().find(|canvas| canvas.annotations > 0 || canvas.key == old.key) {
            Some(lost) => Err(failure!(
                Invalid,
                "replacing.tooFewPages",
                "{path} has {count} pages, and so none for {label}.",
                path = path.display(),
                count = pages.len(),
                label = lost.label
            )),
            None => Ok(paired.into_iter().map(|canvas| (canvas.clone(), canvas.page)).collect()),
        }
    }

    fn refuse_to_turn_linked(&self, canvas: &Canvas, fit: ShapeFit) -> Result<()> {
        let is_linked = || {
            let named = self.store.page_names()?.iter().any(|name| name.canvas == canvas.key);
            Ok(named || self.store.links()?.iter().any(|link| link.canvas == canvas.key))
        };
        if fit.quarter_turns() > 0 && is_linked()? {
            return Err(failure!(
                Invalid,
                "replacing.linked",
                "{label} is linked to a page on a server, where turned shapes would be misplaced. Keep both versions instead.",
                label = canvas.label
            ));
        }
        Ok(())
    }

    /// Moves a canvas's text and shapes, those in the trash too.
    pub fn move_shapes(&self, canvas: &Canvas, moved: Move, change: ChangeKey) -> Result<()> {
        if let Some(mut text) = self.store.page_text(canvas.key)?.filter(|_| !moved.changes_nothing()) {
            text.transform(|point| moved.point(point));
            self.store.save_text(canvas.key, &text, || Ok(change))?;
        }
        let heads =
            [self.store.annotations_on(canvas.key)?, self.store.former_annotations_on(canvas.key)?].concat();
        let write = |head: &Revision| {
            let record = head.record()?;
            let mut annotation =
                moved.annotation(record.annotation.clone(), &self.annotations.targets_on(head, canvas)?);
            if annotation != record.annotation {
                annotation.target.updated = Some(self.steps.stamp().time);
                self.store.write(
                    Some(head),
                    &record.edited(annotation).into(),
                    &head.canvases,
                    head.state,
                    change,
                )?;
            }
            Ok(())
        };
        heads.iter().filter(|_| !moved.changes_nothing()).try_for_each(write)
    }
}
