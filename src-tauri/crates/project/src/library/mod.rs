//! Sources and canvases: adding, finding, listing and removing them.

mod add;
mod files;
mod identity;
mod manifests;
mod placeholders;
mod unsupported;
mod view;

pub use add::{AddReport, Addition, is_address};
pub use identity::RelinkReport;
pub(crate) use placeholders::{Placer, is_unnamed};
pub use view::{CanvasState, CanvasView, ContentsEntry, SourceDetails};
pub(crate) use {
    manifests::ATTEMPTS,
    view::{content_of, why_not_shown},
};

use crate::{Project, annotations::Effect};
use postil_model::{Result, failure};
use postil_store::{CanvasKey, ChangeKind, Extent, SourceKey, State};
use std::path::Path;

impl Project {
    /// A canvas by its IRI, or by its file's path with `#page=N` for a page after the first.
    pub fn find_canvas(&self, name: &str) -> Result<CanvasKey> {
        self.settle_identities()?;
        if name == "world" || name == postil_model::WORLD {
            return self.world();
        }
        if let Some(canvas) = self.store.canvas_named(name)? {
            return self.store.shown_on(canvas.key);
        }
        let (path, page) = split_page(name);
        let canvases = self.canvases_at(path)?;
        if canvases.is_empty() {
            return Err(failure!(
                NotFound,
                "library.projectNoSuchCanvas",
                "{name}: the project has no such canvas. `postil list` shows those that it has.",
                name
            ));
        }
        let missing = || {
            failure!(
                NotFound,
                "library.pagesNoPage",
                "{path}: it has {count} pages, and no page {page}.",
                path = path.display(),
                count = canvases.len(),
                page
            )
        };
        page.checked_sub(1).and_then(|index| canvases.get(index)).copied().ok_or_else(missing)
    }

    /// As [`Self::find_canvas`], adding the file first if the project lacks it.
    pub fn find_or_add_canvas(&self, name: &str) -> Result<CanvasKey> {
        let path = split_page(name).0;
        if path.is_file() && name != "world" {
            self.add_file(path)?;
        }
        self.find_canvas(name)
    }

    /// A source by its address, path or label, or by one of its canvases.
    pub fn find_source(&self, name: &str) -> Result<SourceKey> {
        for location in [name, &self.stored_path(Path::new(name))] {
            if let Some(source) = self.store.source_at(location)? {
                return Ok(source.key);
            }
        }
        let is_named = |source: &crate::Source| {
            source.label == name
                || self.details_of(source.key).is_ok_and(|details| details.id.as_deref() == Some(name))
        };
        match self.store.sources()?.into_iter().find(is_named) {
            Some(source) => Ok(source.key),
            None => self.find_canvas(name).and_then(|key| Ok(self.store.canvas(key)?.source)).map_err(|_| {
                failure!(
                    NotFound,
                    "library.projectNoSuchSource",
                    "{name}: the project has no such source. Add it first.",
                    name
                )
            }),
        }
    }

    /// Its annotations go to the trash, except those on canvases that another source has too.
    pub fn remove_source(&self, key: SourceKey) -> Result<()> {
        self.store.transaction(|| {
            let all = self.store.sources()?;
            let mut keys = vec![key];
            while let Some(member) =
                all.iter().find(|s| !keys.contains(&s.key) && s.parent.is_some_and(|p| keys.contains(&p)))
            {
                keys.push(member.key);
            }
            let change = self.step_with(ChangeKind::RemoveSource, &Effect::RemovedSources(keys.clone()))?;
            for key in &keys {
                self.store.set_source_removed(*key, true)?;
            }
            for key in &keys {
                self.store.hand_over_shared_canvases(*key)?;
                for canvas in self.store.canvases(*key)?.iter().filter(|canvas| canvas.source == *key) {
                    for annotation in self.store.annotation_keys(Extent::Canvas { key: canvas.key })? {
                        self.set_state(&self.store.head(annotation)?, State::Trashed, change)?;
                    }
                }
            }
            Ok(())
        })
    }
}

fn split_page(name: &str) -> (&Path, usize) {
    let paged =
        name.rsplit_once("#page=").or(name.rsplit_once("?page=")).filter(|_| !Path::new(name).exists());
    paged.and_then(|(path, page)| Some((Path::new(path), page.parse().ok()?))).unwrap_or((Path::new(name), 1))
}
