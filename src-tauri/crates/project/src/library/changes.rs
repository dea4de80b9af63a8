//! Files that have been written to since they were added. One whose content is the same stays its page's file.
//! Any other is flagged, and is not shown under the page's annotations until a person has chosen.

use super::{Library, files::probe};
use crate::{
    documents::{self, anchored_span},
    page_order::list_pages,
    paths::stamp_of,
    recently_opened::RecentlyOpened,
};
use postil_media::{Image, fingerprint, likeness, maps::placement_in};
use postil_model::{Failure, Problem, Result, failure, message};
use postil_store::{Canvas, CanvasKey, CanvasKind, File, NewCanvas, PageFingerprint};
use std::{
    path::{Path, PathBuf},
    sync::{Arc, LazyLock},
    time::{Duration, Instant},
};

/// A larger file that has only a new date, as after copying, is shown at once and hashed in the background.
const QUICKLY_VERIFIED: i64 = 128 << 20;

/// Whether a file had changed, by its path and date. A read-only project cannot store that.
static VERDICTS: LazyLock<RecentlyOpened<bool>> = LazyLock::new(|| RecentlyOpened::new(64));

/// What a canvas's file is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Viewing,
    /// Anything that is written from it.
    Output,
}

fn changed(path: &Path) -> Failure {
    failure!(
        MissingFile,
        "changes.fileChanged",
        "{path}: the file has changed since it was added, and its annotations may no longer fit. Use the new file \
         for this page (`postil attach`), or add it to keep both.",
        path = path.display()
    )
}

fn is_written_to(file: &File, (size, modified): (i64, i64)) -> bool {
    modified != file.modified || (size != file.size && !file.changed)
}

fn fingerprint_of(path: &Path, canvas: &Canvas, with_thumbnail: bool) -> PageFingerprint {
    let mut taken = PageFingerprint::default();
    if canvas.kind != CanvasKind::Image {
        taken.decoded = fingerprint::of_packets(path).ok();
    } else if let Ok(image) = Image::open(path, canvas.page) {
        taken.decoded = fingerprint::of_pixels(&image).ok();
        taken.thumbnail = with_thumbnail.then(|| likeness::thumbnail(&image).ok()).flatten();
    }
    taken
}

impl Library<'_> {
    /// A canvas, and its file if it has one. Fails if that is missing, or no longer has the canvas's content.
    pub fn with_file(&self, key: CanvasKey, purpose: Use) -> Result<(Canvas, Option<PathBuf>)> {
        let mut canvas = self.store.canvas(key)?;
        let file = canvas.file.map(|key| self.record_where_found(self.store.file(key)?)).transpose()?;
        let Some((file, path)) = file.zip(self.paths.file_of(&canvas)?) else {
            return Ok((canvas, None));
        };
        let stamp = stamp_of(&path)?;
        let can_wait = purpose == Use::Viewing && stamp.0 == file.size && file.size > QUICKLY_VERIFIED;
        let has_changed = if is_written_to(&file, stamp) && !can_wait {
            let name =
                format!("{}\n{stamp:?}\n{:?}\n{}", path.display(), file.digest, self.store.path().display());
            *VERDICTS.get_or_open(&name, || Ok(Arc::new(self.verify_file(file.clone(), false)?.changed)))?
        } else {
            file.changed
        };
        if has_changed {
            return Err(changed(&path));
        }
        if let Some(page) = self.renumber(&file)?.and_then(|pages| pages.get(canvas.page as usize).copied()) {
            canvas.facts.page = page;
        }
        Ok((canvas, Some(path)))
    }

    /// Hashes again each file that has been written to, and flags those whose content differs.
    pub fn verify_files(&self) -> Result<()> {
        self.verify_files_where(false)
    }

    /// `thorough` hashes even those that look untouched.
    pub fn verify_files_where(&self, thorough: bool) -> Result<()> {
        self.hash_new_files()?;
        let verify = |file| self.verify_file(self.record_where_found(file)?, thorough).map(drop);
        self.store.files()?.into_iter().try_for_each(verify)
    }

    /// Returns the file's entry as it now is.
    pub fn verify_file(&self, file: File, thorough: bool) -> Result<File> {
        let found = self.paths.locate(&file).and_then(|path| Some((stamp_of(&path).ok()?, path)));
        let Some(((size, modified), path)) =
            found.filter(|(stamp, _)| file.digest.is_some() && (thorough || is_written_to(&file, *stamp)))
        else {
            return Ok(file);
        };
        let (digests, coded) = (fingerprint::digests(&path).ok(), self.store.coded_fingerprint(file.key)?);
        let is_same = match &digests {
            None => false,
            Some(now)
                if Some(&now.whole) == file.digest.as_ref() || (coded.is_some() && now.coded == coded) =>
            {
                true
            }
            // Once both versions are pages, the new file is the new page's.
            Some(_) => {
                self.store.files_at(&file.path)?.first().is_none_or(|newest| newest.key == file.key)
                    && self.decodes_alike(&file, &path)?
            }
        };
        let now = File {
            modified,
            size: if is_same { size } else { file.size },
            changed: !is_same,
            ..file.clone()
        };
        let is_news = now != file
            || digests.as_ref().is_some_and(|own| {
                is_same && (own.coded != coded || Some(&own.whole) != file.digest.as_ref())
            });
        // A project that is read-only can still be listed.
        let _ = is_news.then(|| {
            self.store.transaction(|| match digests.filter(|_| is_same) {
                Some(digests) => {
                    self.adopt(&file, now.clone(), &digests).and_then(|()| self.update_place(&file, &path))
                }
                None => self.store.save_file(&now).map(drop),
            })
        });
        Ok(now)
    }

    /// A picture's place on the Earth is metadata too.
    fn update_place(&self, file: &File, path: &Path) -> Result<()> {
        let first = self
            .store
            .canvases_of_file(file.key)?
            .into_iter()
            .next()
            .filter(|first| first.kind == CanvasKind::Image);
        let Some(first) = first.filter(|first| first.page == 0) else { return Ok(()) };
        self.store
            .save_canvas(&NewCanvas {
                placed: matches!(
                    placement_in(path, self.store.chosen_system(first.key)?.as_deref()),
                    Some(Ok(_))
                ),
                ..first.facts
            })
            .map(drop)
    }

    /// Whether the file at `path` has the same pages, and on each that is annotated the same pixels or sound.
    /// A text need only still have all its annotated passages.
    pub fn decodes_alike(&self, file: &File, path: &Path) -> Result<bool> {
        let (canvases, encoding) =
            (self.store.canvases_of_file(file.key)?, self.store.encoding_of(file.key)?);
        if let [text] = &canvases[..]
            && text.kind == CanvasKind::Text
        {
            return self.has_passages(text, path, encoding.as_deref());
        }
        let Ok((pages, _)) = probe(path, encoding.as_deref()) else { return Ok(false) };
        let mut has_evidence = false;
        for canvas in &canvases {
            let Some(page) = pages.get(canvas.page as usize).filter(|_| pages.len() == canvases.len()) else {
                return Ok(false);
            };
            let known = self.store.page_fingerprint(file.key, canvas.page)?.and_then(|known| known.decoded);
            let is_same = match known {
                Some(_) => fingerprint_of(path, canvas, false).decoded == known,
                None => canvas.annotations == 0 && (page.kind, page.size) == (canvas.kind, canvas.size),
            };
            if !is_same {
                return Ok(false);
            }
            has_evidence |= known.is_some();
        }
        Ok(has_evidence)
    }

    fn has_passages(&self, canvas: &Canvas, path: &Path, encoding: Option<&str>) -> Result<bool> {
        let Ok(text) = documents::read(path, canvas.kind, Some(&canvas.iri), encoding) else {
            return Ok(false);
        };
        let (heads, mut found) = (self.store.annotations_on(canvas.key)?, Vec::new());
        for head in &heads {
            found.extend(
                head.model()?.target.selector.map(|selector| anchored_span(&text, &selector).is_some()),
            );
        }
        Ok(heads.is_empty() || (!found.is_empty() && !found.contains(&false)))
    }

    /// Decodes annotated pages that have no fingerprint yet, for about `time`, and says whether any are left.
    /// Those of more than `largest` pixels, or bytes of a recording, are passed over.
    pub fn fingerprint_pages(&self, time: Duration, largest: u64) -> Result<bool> {
        let (began, mut has_worked) = (Instant::now(), false);
        for key in self.store.canvases_without_fingerprint()? {
            if has_worked && began.elapsed() >= time {
                return Ok(true);
            }
            let canvas = self.store.canvas(key)?;
            let Some(file) = canvas.file.map(|file| self.store.file(file)).transpose()? else { continue };
            let pixels = canvas
                .size
                .filter(|_| canvas.kind == CanvasKind::Image)
                .map(|(width, height)| (width * height) as u64);
            if pixels.unwrap_or(file.size.unsigned_abs()) > largest {
                continue;
            }
            // A file that an earlier release added has no coded fingerprint either.
            if canvas.page == 0 && self.store.coded_fingerprint(file.key)?.is_none() {
                self.verify_file(file.clone(), true)?;
            }
            let Ok((canvas, Some(path))) = self.with_file(key, Use::Output) else { continue };
            let (before, taken) = (stamp_of(&path).ok(), fingerprint_of(&path, &canvas, true));
            // A project that is read-only goes without fingerprints.
            if stamp_of(&path).ok() == before
                && self.store.save_page_fingerprint(file.key, canvas.page, &taken).is_err()
            {
                return Ok(false);
            }
            has_worked = true;
        }
        Ok(false)
    }

    /// After a changed file has been added again. An earlier version that nobody has worked on gives way to it,
    /// and for any other there is a remark.
    pub fn settle_earlier_versions(&self, path: &Path) -> Result<Option<Problem>> {
        let mut kept = None;
        for earlier in
            self.store.files_at(&self.paths.stored_path(path))?.iter().skip(1).filter(|file| file.changed)
        {
            let canvases = self.store.canvases_of_file(earlier.key)?;
            let linked = self.store.links()?;
            let mut worked_on = None;
            for canvas in canvases.iter().rev() {
                let has_work =
                    canvas.annotations > 0 || !self.store.former_annotations_on(canvas.key)?.is_empty();
                worked_on = (has_work || linked.iter().any(|link| link.canvas == canvas.key))
                    .then_some(canvas)
                    .or(worked_on);
            }
            match worked_on {
                Some(canvas) => kept = Some(canvas.iri.clone()),
                None => self.store.transaction(|| {
                    for canvas in &canvases {
                        self.store.save_canvas(&NewCanvas {
                            file: None,
                            source: self.placeholder_source()?,
                            ..canvas.facts.clone()
                        })?;
                    }
                    canvases.first().map_or(Ok(()), |first| list_pages(self.store, first.source, Vec::new()))
                })?,
            }
        }
        Ok(kept.map(|iri| {
            let remark = message!(
                "changes.bothKept",
                "It has changed since it was annotated, so its earlier annotations are on a page of their own. To bring \
                 them onto the new file: postil attach '{iri}' '{path}'",
                iri,
                path = path.display()
            );
            Problem::new(path.display(), remark)
        }))
    }
}
