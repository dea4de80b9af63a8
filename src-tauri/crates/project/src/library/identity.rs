//! Names a new file's canvases by its content, and tells a file that has moved from a second copy.
//!
//! A digest is no identity: blank pages share one. So a file is taken for one that the project has only if that
//! one is no longer where it was.

use super::Library;
use crate::{
    page_order::list_pages,
    paths::{name_of, stamp_of},
};
use postil_media::fingerprint::{self, Digests};
use postil_model::{Problem, Result, Unwatched, message, new_id};
use postil_net::map_concurrently;
use postil_store::{Canvas, CanvasKey, ChangeKind, File, NewCanvas};
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

pub const FILES_A_TRANSACTION: usize = 32;

/// RFC 6920, with the page in the query: a fragment is for the selector. `copy` counts from 1.
fn iri_of(digest: &str, page: Option<u32>, copy: u32) -> String {
    let parts = [page.map(|page| format!("page={}", page + 1)), (copy > 1).then(|| format!("copy={copy}"))];
    let query = parts.into_iter().flatten().collect::<Vec<_>>().join("&");
    format!("ni:///sha-256;{digest}{}{query}", if query.is_empty() { "" } else { "?" })
}

/// `None` for a file that cannot be read. On threads of their own, or tiles would queue behind them.
pub fn digests_of<T: Sync>(files: &[T], path_of: fn(&T) -> Option<&Path>) -> Result<Vec<Option<Digests>>> {
    map_concurrently(files, rayon::current_num_threads(), &Unwatched, |file| {
        Ok(path_of(file).and_then(|path| fingerprint::digests(path).ok()))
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
                    remarks.extend(
                        digest.map(|digest| self.record_digests(file, &digest)).transpose()?.flatten(),
                    );
                }
                Ok(())
            })?;
        }
        Ok(remarks)
    }

    fn record_digests(&self, file: &File, digests: &Digests) -> Result<Option<Problem>> {
        let (canvases, alike) = (
            self.store.canvases_of_file(file.key)?,
            self.store.files_like(&digests.whole, digests.coded.as_deref())?,
        );
        if let Some(known) = self.earlier_entry(file, &alike)? {
            return self.merge_into(known, file, &canvases, digests).map(|()| None);
        }
        for canvas in &canvases {
            self.name_canvas(canvas.key, &digests.whole, (canvases.len() > 1).then_some(canvas.page))?;
        }
        self.store.save_file(&File { digest: Some(digests.whole.clone()), ..file.clone() })?;
        self.store.set_coded_fingerprint(file.key, digests.coded.as_deref())?;
        Ok(alike.first().map(|twin| {
            let other = self.paths.resolved_path(&twin.path);
            let remark = message!(
                "identity.sameContent",
                "It has the same content as {other}. Each is a page of its own, with its own annotations.",
                other = other.display()
            );
            Problem::new(self.paths.resolved_path(&file.path).display(), remark)
        }))
    }

    /// Gives a canvas the first IRI for its content that no other page has.
    pub fn name_canvas(&self, key: CanvasKey, digest: &str, page: Option<u32>) -> Result<()> {
        for copy in 1.. {
            let iri = iri_of(digest, page, copy);
            match self.store.canvas_named(&iri)? {
                Some(other) if !other.is_placeholder() => continue,
                // Annotations on it may have arrived before the file did.
                Some(placeholder) => {
                    self.store.rename_canvas(placeholder.key, &new_id())?;
                    if placeholder.same_as.is_none() {
                        self.store.set_same_as(
                            placeholder.key,
                            Some(key),
                            self.steps.record(ChangeKind::Attach)?,
                        )?;
                    }
                }
                None => {}
            }
            return self.store.rename_canvas(key, &iri);
        }
        Ok(())
    }

    /// Records that a file has other bytes, or is elsewhere, with the content that it had. Its canvases keep their
    /// IRIs, and also take annotations that name the new bytes.
    pub fn adopt(&self, known: &File, now: File, digests: &Digests) -> Result<()> {
        self.store.save_file(&File {
            key: known.key,
            digest: Some(digests.whole.clone()),
            changed: false,
            ..now
        })?;
        self.store.set_coded_fingerprint(known.key, digests.coded.as_deref())?;
        let canvases = self.store.canvases_of_file(known.key)?;
        for canvas in canvases.iter().filter(|_| known.digest.as_ref() != Some(&digests.whole)) {
            let iri = iri_of(&digests.whole, (canvases.len() > 1).then_some(canvas.page), 1);
            let other_name = match self.store.canvas_named(&iri)? {
                Some(other) if !other.is_placeholder() || other.same_as.is_some() => continue,
                Some(placeholder) => placeholder.key,
                None => {
                    let (source, label) = (self.placeholder_source()?, canvas.label.clone());
                    self.store.save_canvas(&NewCanvas { iri, source, label, ..NewCanvas::default() })?
                }
            };
            self.store.set_same_as(other_name, Some(canvas.key), self.steps.record(ChangeKind::Attach)?)?;
        }
        Ok(())
    }

    /// The entry that the project has for this very file, among those with its content.
    fn earlier_entry<'a>(&self, file: &File, alike: &'a [File]) -> Result<Option<&'a File>> {
        let real = |file: &File| self.paths.locate(file).and_then(|path| path.canonicalize().ok());
        let (Some(path), mut gone) = (real(file), alike.iter().collect::<Vec<_>>()) else { return Ok(None) };
        if let Some(same) = alike.iter().find(|known| real(known).as_ref() == Some(&path)) {
            return Ok(Some(same));
        }
        gone.retain(|known| known.changed || real(known).is_none());
        let has_other_name = |known: &&File| name_of(Path::new(&known.path)) != name_of(&path);
        // Content that a present page has too, such as a blank's, tells nothing without the name.
        if gone.len() < alike.len() {
            gone.retain(|known| !has_other_name(known));
        }
        gone.sort_by_key(has_other_name);
        for known in gone {
            if self.may_have_moved(known, &path)? {
                return Ok(Some(known));
            }
        }
        Ok(None)
    }

    /// A whole folder that is away may only be on an unplugged drive, and another volume may share its target sheet.
    /// So it has moved only if another of its pages has come along, or if nothing else has.
    fn may_have_moved(&self, known: &File, path: &Path) -> Result<bool> {
        let Some(canvas) = self.store.canvases_of_file(known.key)?.into_iter().next() else {
            return Ok(false);
        };
        if self.paths.resolved_path(&self.store.source(canvas.source)?.location).exists() {
            return Ok(true);
        }
        let mut others = Vec::new();
        for key in self.store.canvases(canvas.source)?.iter().filter_map(|page| page.file) {
            others.extend(Some(self.store.file(key)?).filter(|other| other.digest != known.digest));
        }
        let entries = path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
        let beside: Vec<PathBuf> =
            entries.map(|entry| entry.path()).filter(|other| other != path && other.is_file()).collect();
        let mut has_come_along = false;
        for other in &beside {
            let (size, name) = (stamp_of(other).map_or(0, |stamp| stamp.0), name_of(other));
            let mut likely = others
                .iter()
                .filter(|file| file.size == size || name_of(Path::new(&file.path)) == name)
                .peekable();
            let Some(digests) = likely.peek().and_then(|_| fingerprint::digests(other).ok()) else {
                continue;
            };
            let alike = self.store.files_like(&digests.whole, digests.coded.as_deref())?;
            has_come_along = likely.any(|file| alike.iter().any(|own| own.key == file.key));
            if has_come_along {
                break;
            }
        }
        Ok(has_come_along || others.is_empty() || beside.is_empty())
    }

    /// The new entry turns out to be a file that the project has. That one takes its path.
    fn merge_into(&self, known: &File, new: &File, canvases: &[Canvas], digests: &Digests) -> Result<()> {
        let (change, originals) =
            (self.steps.record(ChangeKind::Attach)?, self.store.canvases_of_file(known.key)?);
        for canvas in canvases {
            let Some(original) =
                originals.iter().find(|original| original.page == canvas.page).or(originals.last())
            else {
                continue;
            };
            self.store.set_same_as(canvas.key, Some(original.key), change)?;
            self.store.set_source_removed(original.source, false)?;
        }
        canvases.first().map(|canvas| list_pages(self.store, canvas.source, Vec::new())).transpose()?;
        self.store.forget_file(new.key)?;
        // A link to the file gives it no other place.
        let is_still_there = !known.changed && known.path != new.path && self.paths.locate(known).is_some();
        if is_still_there { Ok(()) } else { self.adopt(known, new.clone(), digests) }
    }
}
