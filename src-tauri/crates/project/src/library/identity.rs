//! A file is named by its content. That finds duplicates, changed files and moved folders.

use super::{Library, files::stamp_of};
use crate::paths::{name_of, real_path};
use postil_media::digest;
use postil_model::{Failure, Problem, Progress, Result, Unwatched, message, new_id};
use postil_net::map_concurrently;
use postil_store::{Canvas, ChangeKind, File, SourceKind};
use serde::Serialize;
use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};
use ts_rs::TS;

const FILES_A_TRANSACTION: usize = 32;

/// What came of looking for moved files.
#[derive(Debug, Default, Serialize, TS)]
pub struct RelinkReport {
    /// How many were found.
    pub found: usize,
    /// Still missing, or still changed.
    pub missing: usize,
}

/// RFC 6920, with the page in the query: a fragment is for the selector.
fn iri_of(digest: &str, page: Option<u32>) -> String {
    format!("ni:///sha-256;{digest}{}", page.map(|page| format!("?page={}", page + 1)).unwrap_or_default())
}

/// `None` for a file that cannot be read. On threads of their own, or tiles would queue behind them.
fn digests_of<T: Sync>(files: &[T], path_of: fn(&T) -> Option<&Path>) -> Result<Vec<Option<String>>> {
    map_concurrently(files, rayon::current_num_threads(), &Unwatched, |file| {
        Ok(path_of(file).and_then(|path| digest::of_file(path).ok()))
    })
}

impl Library<'_> {
    /// Hashes the files that have not been, and gives their canvases their final IRIs. Returns a
    /// remark for each that turned out to be a copy of another.
    pub fn hash_new_files(&self) -> Result<Vec<Problem>> {
        let mut remarks = Vec::new();
        for batch in self.store.files_without_digest()?.chunks(FILES_A_TRANSACTION) {
            let paths: Vec<Option<PathBuf>> = batch.iter().map(|file| self.paths.locate(file)).collect();
            let digests = digests_of(&paths, Option::as_deref)?;
            if digests.iter().all(Option::is_none) {
                continue;
            }
            self.store.transaction(|| {
                // Another process may have hashed some of them meanwhile.
                let pending: HashSet<_> =
                    self.store.files_without_digest()?.iter().map(|file| file.key).collect();
                for (file, digest) in
                    batch.iter().zip(digests).filter(|(file, _)| pending.contains(&file.key))
                {
                    remarks
                        .extend(digest.map(|digest| self.record_digest(file, digest)).transpose()?.flatten());
                }
                Ok(())
            })?;
        }
        Ok(remarks)
    }

    fn record_digest(&self, file: &File, digest: String) -> Result<Option<Problem>> {
        let canvases = self.store.canvases_of_file(file.key)?;
        if let Some(known) = self.store.file_with_digest(&digest)? {
            return self.merge_duplicate(file, &canvases, &known);
        }
        for canvas in &canvases {
            let iri = iri_of(&digest, (canvases.len() > 1).then_some(canvas.page));
            // Annotations on it may have arrived before the file did.
            if let Some(placeholder) = self.store.canvas_named(&iri)? {
                self.store.rename_canvas(placeholder.key, &new_id())?;
                if placeholder.same_as.is_none() {
                    self.store.set_same_as(
                        placeholder.key,
                        Some(canvas.key),
                        self.steps.record(ChangeKind::Attach)?,
                    )?;
                }
            }
            self.store.rename_canvas(canvas.key, &iri)?;
        }
        self.store.save_file(&File { digest: Some(digest), ..file.clone() })?;
        Ok(None)
    }

    /// The project has this content already. The copy stands in for the known file if that is gone.
    fn merge_duplicate(&self, copy: &File, canvases: &[Canvas], known: &File) -> Result<Option<Problem>> {
        let change = self.steps.record(ChangeKind::Attach)?;
        let originals = self.store.canvases_of_file(known.key)?;
        for (canvas, original) in canvases.iter().zip(&originals) {
            self.store.set_same_as(canvas.key, Some(original.key), change)?;
            self.store.set_source_removed(original.source, false)?;
        }
        canvases.first().map(|canvas| self.append_pages(canvas.source, Vec::new())).transpose()?;
        self.store.forget_file(copy.key)?;
        let known_path = self.paths.locate(known).filter(|_| !known.changed && known.path != copy.path);
        let Some(known_path) = known_path else {
            self.store.save_file(&File { key: known.key, digest: known.digest.clone(), ..copy.clone() })?;
            return Ok(None);
        };
        let remark = message!(
            "identity.sameContentTwoOne",
            "It has the same content as {known_path}, so the two are one canvas.",
            known_path = name_of(&known_path)
        );
        Ok(Some(Problem::new(self.paths.resolved_path(&copy.path).display(), remark)))
    }

    /// Hashes again each file that has been written to, and flags those whose content differs.
    pub fn verify_files(&self) -> Result<()> {
        self.verify_files_where(false)
    }

    /// `thorough` hashes even those that look untouched.
    pub fn verify_files_where(&self, thorough: bool) -> Result<()> {
        self.hash_new_files()?;
        for file in self.store.files()?.into_iter().filter(|file| file.digest.is_some()) {
            let Some((path, (size, modified))) =
                self.paths.locate(&file).and_then(|path| stamp_of(&path).ok().map(|stamp| (path, stamp)))
            else {
                continue;
            };
            if thorough || modified != file.modified || (size != file.size && !file.changed) {
                let changed = size != file.size || digest::of_file(&path).ok() != file.digest;
                // A project that is read-only can still be listed.
                let _ = self.store.save_file(&File { modified, changed, ..file });
            }
        }
        Ok(())
    }

    /// Looks through a folder for the content of every file that is missing or has changed.
    pub fn relink(&self, folder: &Path, progress: &dyn Progress) -> Result<RelinkReport> {
        std::fs::read_dir(folder).map_err(|error| Failure::reading(folder, &error))?;
        self.verify_files()?;
        let mut lost: Vec<File> = self.store.files()?;
        lost.retain(|file| file.changed || self.paths.locate(file).is_none());
        let sizes: HashSet<i64> = lost.iter().map(|file| file.size).collect();
        let entries = walkdir::WalkDir::new(folder)
            .follow_links(true)
            .into_iter()
            .flatten()
            .map(walkdir::DirEntry::into_path);
        let candidates: Vec<PathBuf> =
            entries.filter(|path| stamp_of(path).is_ok_and(|(size, _)| sizes.contains(&size))).collect();
        let mut by_digest = HashMap::new();
        for (index, batch) in candidates.chunks(FILES_A_TRANSACTION).enumerate() {
            progress.step((index * FILES_A_TRANSACTION) as u64, Some(candidates.len() as u64))?;
            let digests = digests_of(batch, |path| Some(path))?;
            by_digest
                .extend(digests.into_iter().zip(batch).filter_map(|(digest, path)| Some((digest?, path))));
        }
        self.store.transaction(|| {
            let mut report = RelinkReport::default();
            for file in &lost {
                // A file that went missing before it was hashed can be matched only by name and size.
                let by_name = || {
                    candidates.iter().find(|path| {
                        name_of(path) == name_of(Path::new(&file.path))
                            && stamp_of(path).is_ok_and(|(size, _)| size == file.size)
                    })
                };
                match file.digest.as_ref().map_or_else(by_name, |digest| by_digest.get(digest).copied()) {
                    Some(path) => self.move_file(file, path).map(|()| report.found += 1)?,
                    None => report.missing += 1,
                }
            }
            Ok(report)
        })
    }

    fn move_file(&self, file: &File, path: &Path) -> Result<()> {
        self.store.save_file(&File { key: file.key, digest: file.digest.clone(), ..self.file_at(path)? })?;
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
