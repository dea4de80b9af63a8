//! Finds the pictures that another tool's file names, though its paths may be another machine's.

use super::{Added, Library};
use crate::{
    page_views::{store_view, stored_view},
    paths::{folded_parts, real_path, shared_ending, stamp_of},
    tree_effect::save_description,
};
use postil_media::Image;
use postil_model::{Progress, Result};
use postil_store::{CanvasKey, ChangeKind};
use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

/// What a file says of a picture.
pub struct Wanted<'a> {
    pub path: &'a str,
    pub page: u32,
    pub bytes: Option<i64>,
    pub size: Option<(f64, f64)>,
}

/// Files that may be the ones wanted, by their names.
#[derive(Default)]
pub struct Candidates(HashMap<String, Vec<PathBuf>>);

pub fn has_proportions_of((width, height): (f64, f64), other: (f64, f64)) -> bool {
    (width * other.1 / (height * other.0) - 1.0).abs() < 0.01
}

impl Wanted<'_> {
    fn fits(&self, path: &Path) -> bool {
        let size = || Image::open(path, self.page).map(|image| image.canvas_size());
        self.size.is_none_or(|own| {
            size().is_ok_and(|(width, height)| has_proportions_of(own, (width.into(), height.into())))
        })
    }
}

impl Candidates {
    pub fn add(&mut self, path: &Path) {
        let name = folded_parts(&path.to_string_lossy()).pop().unwrap_or_default();
        let all = self.0.entry(name).or_default();
        if !all.iter().any(|own| own == path) {
            all.push(path.to_owned());
        }
    }

    /// Of the files with its name, the one whose size and folders agree best. `Err` if there are some, but none is
    /// plainly it. `has_namesakes`: another wanted picture has the same name.
    fn choose(&self, wanted: &Wanted, has_namesakes: bool) -> Result<Option<PathBuf>, ()> {
        let written = folded_parts(wanted.path);
        let Some(named) = written.last().and_then(|name| self.0.get(name)) else { return Ok(None) };
        let rank = |path: &PathBuf| {
            let has_its_bytes = stamp_of(path).is_ok_and(|(bytes, _)| Some(bytes) == wanted.bytes);
            let shared = shared_ending(&written, &folded_parts(&path.to_string_lossy()));
            let has_its_folder = shared > 1;
            (has_its_bytes || has_its_folder || !has_namesakes && wanted.fits(path))
                .then_some((has_its_bytes, shared))
        };
        let mut ranked: Vec<_> = named.iter().filter_map(|path| Some((rank(path)?, path))).collect();
        ranked.sort();
        match ranked[..] {
            [.., (second, _), (best, _)] if second == best => Err(()),
            [.., (_, path)] => Ok(Some(path.clone())),
            [] => Err(()),
        }
    }

    /// As [`Self::choose`], for each.
    pub fn choose_all(&self, wanted: &[Wanted]) -> Vec<Result<Option<PathBuf>, ()>> {
        let mut paths = HashMap::<_, HashSet<_>>::new();
        for one in wanted {
            paths.entry(folded_parts(one.path).pop()).or_default().insert((one.path, one.bytes));
        }
        wanted.iter().map(|one| self.choose(one, paths[&folded_parts(one.path).pop()].len() > 1)).collect()
    }
}

impl Library<'_> {
    /// Adds the files, and gives each one's canvas for the page that is wanted of it.
    pub fn add_found(
        &self,
        found: &[(Option<PathBuf>, u32)],
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<Vec<Option<CanvasKey>>> {
        let mut seen = HashSet::new();
        let paths: Vec<PathBuf> = found
            .iter()
            .filter_map(|(path, _)| path.clone())
            .filter(|path| seen.insert(path.clone()))
            .collect();
        self.add_files(&paths, None, added, progress)?;
        added.remarks.extend(self.hash_new_files()?);
        self.mirror_folders(&[])?;
        let canvas = |(path, page): &(Option<PathBuf>, u32)| {
            let pages = path.as_deref().map(|path| self.canvases_at(path)).transpose()?;
            Ok(pages.and_then(|pages| pages.get(*page as usize).copied()))
        };
        found.iter().map(canvas).collect()
    }

    /// Gives the placeholders that wait for one of these files their picture. Says how many were found, and how many
    /// still wait. `newest` is the last canvas from before the files were added.
    pub fn claim_awaited(
        &self,
        files: impl FnOnce() -> Vec<PathBuf>,
        newest: CanvasKey,
        progress: &dyn Progress,
    ) -> Result<(usize, usize)> {
        let (awaited, mut candidates) = (self.store.awaited_files()?, Candidates::default());
        if awaited.is_empty() {
            return Ok((0, 0));
        }
        files().iter().for_each(|path| candidates.add(&real_path(path)));
        let mut wanted = Vec::new();
        for one in &awaited {
            wanted.push(Wanted {
                path: &one.path,
                page: one.page,
                bytes: one.size,
                size: self.store.canvas(one.canvas)?.size,
            });
        }
        let mut found = Vec::new();
        for ((choice, wanted), one) in candidates.choose_all(&wanted).into_iter().zip(&wanted).zip(&awaited) {
            // No remark can be made here, so shapes go only onto a picture of their own proportions.
            let is_bare = self.store.canvas(one.canvas)?.annotations == 0;
            found.push((choice.ok().flatten().filter(|path| is_bare || wanted.fits(path)), one.page));
        }
        let canvases = self.add_found(&found, &mut Added::default(), progress)?;
        self.store.transaction(|| {
            let pairs: Vec<_> = awaited
                .iter()
                .zip(canvases)
                .filter_map(|(one, canvas)| Some((one.canvas, canvas?)))
                .collect();
            for (placeholder, canvas) in pairs.iter().copied() {
                self.hand_over(placeholder, canvas, canvas > newest)?;
            }
            Ok((pairs.len(), awaited.len() - pairs.len()))
        })
    }

    fn hand_over(&self, placeholder: CanvasKey, canvas: CanvasKey, is_new: bool) -> Result<()> {
        let view = stored_view(self.store, placeholder)?;
        if !view.is_plain() {
            store_view(self.store, canvas, view)?;
        }
        self.store.hand_over_nodes(placeholder, canvas, is_new)?;
        let (left, own) = (self.store.nodes_of_canvas(placeholder)?, self.store.nodes_of_canvas(canvas)?);
        if let Some((left, own)) = left.first().zip(own.first()) {
            let mut description = self.store.description(left.key)?;
            description.extend(self.store.description(own.key)?);
            save_description(self.store, own.key, &description)?;
        }
        self.store.set_same_as(placeholder, Some(canvas), self.steps.record(ChangeKind::Attach)?)
    }
}
