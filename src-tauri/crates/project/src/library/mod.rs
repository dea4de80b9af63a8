//! Sources and canvases: adding, finding, listing and removing them.

mod awaited;
mod changes;
mod files;
mod identity;
mod mirror;
mod placeholders;
mod relink;
mod renumbering;
mod respelling;
mod unsupported;
mod view;

pub use awaited::{Candidates, Wanted, has_proportions_of};
pub use changes::Use;
pub use files::{Added, probe};
pub use placeholders::{CanvasFinder, Onto, is_unnamed};
pub use relink::RelinkReport;
pub use view::{
    CanvasState, CanvasView, ContentsEntry, SourceDetails, StoredDetails, content_of, is_address,
    why_not_shown,
};

use crate::{
    paths::Paths,
    steps::{Effect, Steps},
};
use postil_model::{Problem, Result, WORLD, failure};
use postil_store::Source;
use postil_store::{
    CanvasKey, CanvasKind, ChangeKind, Extent, NewCanvas, NewSource, SourceKey, SourceKind, State, Store,
};
use std::path::Path;

/// The project's sources, canvases and files.
#[derive(Clone, Copy)]
pub struct Library<'a> {
    pub store: &'a Store,
    pub paths: Paths<'a>,
    pub steps: Steps<'a>,
}

impl Library<'_> {
    /// A canvas by its IRI, or by its file's path with `#page=N` for a page after the first.
    pub fn find_canvas(&self, name: &str) -> Result<CanvasKey> {
        self.hash_new_files()?;
        if name == "world" || name == postil_model::WORLD {
            return self.world();
        }
        if let Some(canvas) = self.store.canvas_named(postil_formats::w3c::without_stand_in(name))? {
            return self.store.shown_on(canvas.key);
        }
        let (path, page) = split_page(name);
        // Its pages may have other numbers than an earlier release gave them.
        self.store
            .files_at(&self.paths.stored_path(path))?
            .first()
            .map(|file| self.renumber(file))
            .transpose()?;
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
        self.find_or_add_canvas_with_remarks(name).map(|(key, _)| key)
    }

    pub fn find_or_add_canvas_with_remarks(&self, name: &str) -> Result<(CanvasKey, Vec<Problem>)> {
        let (path, mut remarks) = (split_page(name).0, Vec::new());
        if path.is_file() && name != "world" {
            remarks = self.add_file(path)?.remarks;
            remarks.extend(self.settle_earlier_versions(path)?);
        }
        Ok((self.find_canvas(name)?, remarks))
    }

    /// A source by its address, path or label, or by one of its canvases.
    pub fn find_source(&self, name: &str) -> Result<SourceKey> {
        for location in [name, &self.paths.stored_path(Path::new(name))] {
            if let Some(source) = self.store.source_at(location)? {
                return Ok(source.key);
            }
        }
        let is_named = |source: &Source| {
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
            let change =
                self.steps.step_with(ChangeKind::RemoveSource, &Effect::RemovedSources(keys.clone()))?;
            for key in &keys {
                self.store.set_source_removed(*key, true)?;
            }
            for key in &keys {
                self.store.hand_over_shared_canvases(*key)?;
                for canvas in self.store.canvases(*key)?.iter().filter(|canvas| canvas.source == *key) {
                    for annotation in self.store.annotation_keys(Extent::Canvas { key: canvas.key })? {
                        self.steps.set_state(&self.store.head(annotation)?, State::Trashed, change)?;
                    }
                }
            }
            Ok(())
        })
    }

    /// The world joins the library when it is first used.
    pub fn world(&self) -> Result<CanvasKey> {
        if let Some(world) =
            self.store.canvas_named(WORLD)?.filter(|world| self.store.is_shown(world).unwrap_or(false))
        {
            return Ok(world.key);
        }
        self.store.transaction(|| {
            let (kind, label) = (SourceKind::Map, "World map");
            let source = self.store.save_source(&NewSource {
                parent: None,
                kind,
                label,
                location: WORLD,
                details: None,
                loaded: true,
            })?;
            let canvas = NewCanvas {
                iri: WORLD.into(),
                source,
                label: label.into(),
                kind: CanvasKind::Map,
                content: Some("{}".into()),
                ..NewCanvas::default()
            };
            let key = self.store.save_canvas(&canvas)?;
            self.store.set_pages(source, &[key]).map(|()| key)
        })
    }
}

fn split_page(name: &str) -> (&Path, usize) {
    let paged =
        name.rsplit_once("#page=").or(name.rsplit_once("?page=")).filter(|_| !Path::new(name).exists());
    paged.and_then(|(path, page)| Some((Path::new(path), page.parse().ok()?))).unwrap_or((Path::new(name), 1))
}
