//! The first release missed some pages of a TIFF. Its canvases keep their pictures, and the missed pages join them.

use super::{
    Library,
    files::{label_of, probe},
};
use crate::page_order::list_pages;
use postil_media::raster::{self, Kind};
use postil_model::{Result, new_id};
use postil_store::{File, NewCanvas};
use std::path::Path;

impl Library<'_> {
    /// Returns today's number for each of the old ones, if they have only now been changed.
    pub fn renumber(&self, file: &File) -> Result<Option<Vec<u32>>> {
        if file.changed || !self.store.has_old_numbering(file.key)? {
            return Ok(None);
        }
        let Some(path) = self.paths.locate(file) else { return Ok(None) };
        let is_tiff = Kind::of(&raster::start_of(&path)?) == Some(Kind::Tiff);
        let numbers = is_tiff.then(|| raster::pages_of_first_release(&path).ok()).flatten();
        // A project that is read-only is numbered anew each time.
        let _ = self.store.transaction(|| {
            if let Some(numbers) = &numbers
                && self.store.has_old_numbering(file.key)?
            {
                self.save_numbers(file, &path, numbers)?;
            }
            self.store.set_renumbered(file.key)
        });
        Ok(numbers)
    }

    fn save_numbers(&self, file: &File, path: &Path, numbers: &[u32]) -> Result<()> {
        let (canvases, (pages, _)) = (self.store.canvases_of_file(file.key)?, probe(path, None)?);
        let is_as_it_was = numbers.iter().copied().eq(0..pages.len() as u32);
        let Some(first) = canvases.first().filter(|_| !is_as_it_was && canvases.len() == numbers.len())
        else {
            return Ok(());
        };
        let (source, count, mut added) = (first.source, pages.len(), Vec::new());
        for (canvas, page) in canvases.iter().zip(numbers.iter().copied()) {
            self.store.save_canvas(&NewCanvas {
                page,
                label: label_of(path, page, count),
                ..canvas.facts.clone()
            })?;
        }
        for (page, missed) in (0..).zip(pages).filter(|(page, _)| !numbers.contains(page)) {
            let label = label_of(path, page, count);
            let key = self.store.save_canvas(&NewCanvas {
                iri: new_id(),
                source,
                label,
                file: Some(file.key),
                page,
                ..missed
            })?;
            file.digest.as_ref().map(|digest| self.name_canvas(key, digest, Some(page))).transpose()?;
            added.push(key);
        }
        list_pages(self.store, source, added)
    }
}
