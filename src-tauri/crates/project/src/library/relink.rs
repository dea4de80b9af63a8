//! Finds moved files again by their content.

use super::{
    Library,
    identity::{FILES_A_TRANSACTION, digests_of},
};
use crate::paths::{folded_parts, name_of, real_path, shared_ending, stamp_of};
use postil_media::fingerprint::Digests;
use postil_model::{Failure, Progress, Result};
use postil_store::{File, SourceKind};
use serde::Serialize;
use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};
use ts_rs::TS;

/// What came of looking for moved files.
#[derive(Debug, Default, Serialize, TS)]
pub struct RelinkReport {
    /// How many were found.
    pub found: usize,
    /// Still missing, or still changed.
    pub missing: usize,
}

impl Library<'_> {
    pub fn relink(&self, folder: &Path, progress: &dyn Progress) -> Result<RelinkReport> {
        std::fs::read_dir(folder).map_err(|error| Failure::reading(folder, &error))?;
        let (lost, newest) = (self.relink_lost(folder, progress)?, self.store.newest_canvas()?);
        let files = || {
            walkdir::WalkDir::new(folder)
                .follow_links(true)
                .into_iter()
                .flatten()
                .map(walkdir::DirEntry::into_path)
                .collect()
        };
        let (found, missing) = self.claim_awaited(files, newest, progress)?;
        Ok(RelinkReport { found: lost.found + found, missing: lost.missing + missing })
    }

    /// Looks through a folder for the content of every file that is missing or has changed.
    fn relink_lost(&self, folder: &Path, progress: &dyn Progress) -> Result<RelinkReport> {
        self.verify_files()?;
        let (lost, present): (Vec<File>, Vec<File>) = self
            .store
            .files()?
            .into_iter()
            .partition(|file| file.changed || self.paths.locate(file).is_none());
        let mut taken: HashSet<PathBuf> = present.iter().filter_map(|file| self.paths.locate(file)).collect();
        // A file whose metadata was edited has another size, and usually its old name.
        let sizes: HashSet<i64> = lost.iter().map(|file| file.size).collect();
        let names: HashSet<String> = lost.iter().map(|file| name_of(Path::new(&file.path))).collect();
        let entries =
            walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().flatten();
        let candidates: Vec<PathBuf> = entries
            .filter(|entry| {
                stamp_of(entry.path())
                    .is_ok_and(|(size, _)| sizes.contains(&size) || names.contains(&name_of(entry.path())))
            })
            .map(|entry| real_path(entry.path()))
            .filter(|path| !taken.contains(path))
            .collect();
        let mut read = Vec::new();
        for (index, batch) in candidates.chunks(FILES_A_TRANSACTION).enumerate() {
            progress.step((index * FILES_A_TRANSACTION) as u64, Some(candidates.len() as u64))?;
            read.extend(
                batch
                    .iter()
                    .zip(digests_of(batch, |path| Some(path))?)
                    .filter_map(|(path, digests)| Some((path, digests?))),
            );
        }
        let mut pairs = self.pairs(&lost, &read)?;
        // Of several with one content, such as blank pages, each goes to the path that is most like its old one.
        pairs.sort_by_key(|(file, path, _)| {
            std::cmp::Reverse(shared_ending(
                &folded_parts(&file.absolute_path),
                &folded_parts(&path.to_string_lossy()),
            ))
        });
        self.store.transaction(|| {
            let mut found = HashSet::new();
            for (file, path, digests) in pairs {
                if !found.contains(&file.key) && taken.insert(path.clone()) {
                    found.insert(file.key);
                    self.move_file(file, path, digests)?;
                }
            }
            Ok(RelinkReport { found: found.len(), missing: lost.len() - found.len() })
        })
    }

    /// Each lost file with each path that has its content.
    fn pairs<'a>(
        &self,
        lost: &'a [File],
        read: &'a [(&'a PathBuf, Digests)],
    ) -> Result<Vec<(&'a File, &'a PathBuf, &'a Digests)>> {
        let (by_key, mut pairs): (HashMap<_, _>, _) =
            (lost.iter().map(|file| (file.key, file)).collect(), Vec::new());
        let mut by_name: HashMap<String, Vec<&File>> = HashMap::new();
        lost.iter().for_each(|file| by_name.entry(name_of(Path::new(&file.path))).or_default().push(file));
        for (path, digests) in read {
            let alike = self.store.files_like(&digests.whole, digests.coded.as_deref())?;
            let mut files: Vec<&File> =
                alike.iter().filter_map(|file| by_key.get(&file.key).copied()).collect();
            for file in by_name.get(&name_of(path)).into_iter().flatten().filter(|_| alike.is_empty()) {
                // A file that went missing before it was hashed can be matched only by name and size.
                let is_it = match file.digest {
                    None => stamp_of(path).is_ok_and(|(size, _)| size == file.size),
                    Some(_) => !file.changed && self.decodes_alike(file, path)?,
                };
                files.extend(is_it.then_some(file));
            }
            pairs.extend(files.into_iter().map(|file| (file, *path, digests)));
        }
        Ok(pairs)
    }

    fn move_file(&self, file: &File, path: &Path, digests: &Digests) -> Result<()> {
        match file.digest {
            Some(_) => self.adopt(file, self.file_at(path)?, digests)?,
            None => drop(self.store.save_file(&File { key: file.key, ..self.file_at(path)? })?),
        }
        let Some(canvas) = self.store.canvases_of_file(file.key)?.into_iter().next() else { return Ok(()) };
        let (source, real) = (self.store.source(canvas.source)?, real_path(path));
        if !self.paths.resolved_path(&source.location).exists() {
            let place =
                if source.kind == SourceKind::Folder { real.parent().unwrap_or(&real) } else { &real };
            self.store.relocate_source(source.key, &self.paths.stored_path(place))?;
        }
        Ok(())
    }
}
