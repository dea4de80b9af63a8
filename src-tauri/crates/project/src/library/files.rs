//! Files on disk: where they are, and the canvases that they give.

use super::Library;
use crate::{
    documents,
    page_order::list_pages,
    paths::{name_of, real_path, stamp_of},
};
use postil_media::{
    Image,
    maps::{placement_of_file, remark_on_place},
    raster,
    recording::{self, Recording},
};
use postil_model::{ErrorCode, Failure, Problem, Progress, Result, failure, new_id};
use postil_store::{CanvasKey, CanvasKind, File, NewCanvas, NewSource, SourceKey, SourceKind};
use rayon::prelude::*;
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

const FILES_A_TRANSACTION: usize = 256;

/// The canvases of a file, before the project has given them keys and ids.
/// With them come remarks on how they are shown.
pub fn probe(path: &Path, encoding: Option<&str>) -> Result<(Vec<NewCanvas>, Vec<String>)> {
    if path.to_str().is_none() {
        return Err(failure!(
            Unsupported,
            "files.nameNotValidUnicode",
            "Its name is not valid Unicode. Rename it and add it again."
        ));
    }
    let start = raster::start_of(path)?;
    if recording::media_type(&start).is_some() {
        let Recording { duration, frame, .. } = recording::probe(path)?;
        let (kind, size) = (
            if frame.is_some() { CanvasKind::Video } else { CanvasKind::Audio },
            frame.map(|(width, height)| (width.into(), height.into())),
        );
        return Ok((
            vec![NewCanvas { kind, size, duration, ..NewCanvas::default() }],
            recording::remarks(path),
        ));
    }
    let is_picture = raster::is_picture(&start);
    if let Some(kind) = documents::kind_by_name(path)
        .filter(|_| !is_picture || raster::Kind::of(&start) == Some(raster::Kind::Svg))
    {
        documents::read(path, kind, None, encoding)?;
        let doubt = crate::encodings::doubt_about(path).filter(|_| encoding.is_none());
        return Ok((vec![NewCanvas { kind, ..NewCanvas::default() }], Vec::from_iter(doubt)));
    }
    if !is_picture && !start.is_empty() {
        return Err(super::unsupported::refusal(&start).about(path.display()));
    }
    let canvas = |image: &Image| {
        let (width, height) = image.canvas_size();
        NewCanvas {
            kind: CanvasKind::Image,
            size: Some((width.into(), height.into())),
            ..NewCanvas::default()
        }
    };
    let (images, placement) = (Image::pages(path)?, placement_of_file(path));
    let mut pages: Vec<NewCanvas> = images.iter().map(canvas).collect();
    pages[0].placed = matches!(placement, Some(Ok(_)));
    let mut remarks: Vec<String> = images.iter().flat_map(Image::remarks).collect();
    remarks.dedup();
    remarks.extend(placement.and_then(|_| remark_on_place(path, None)));
    Ok((pages, remarks))
}

pub fn label_of(path: &Path, page: u32, pages: usize) -> String {
    if pages > 1 { format!("{}, page {}", name_of(path), page + 1) } else { name_of(path) }
}

/// An addition under way.
#[derive(Default)]
pub struct Added {
    pub canvases: Vec<CanvasKey>,
    pub problems: Vec<Problem>,
    pub remarks: Vec<Problem>,
}

impl Added {
    /// One thing's failure is a problem to report. A failure of the project itself ends the work.
    pub fn note(&mut self, place: impl std::fmt::Display, result: Result<()>) -> Result<()> {
        match result {
            Err(failure) if !matches!(failure.code, ErrorCode::Storage | ErrorCode::Cancelled) => {
                self.problems.push(Problem::new(place, failure));
                Ok(())
            }
            other => other,
        }
    }
}

impl Library<'_> {
    pub fn file_at(&self, path: &Path) -> Result<File> {
        let (size, modified) = stamp_of(path)?;
        let absolute_path = real_path(path).to_string_lossy().into_owned();
        Ok(File { path: self.paths.stored_path(path), absolute_path, size, modified, ..File::default() })
    }

    /// The canvases of the file last added from this path, or of one with its content.
    pub fn canvases_at(&self, path: &Path) -> Result<Vec<CanvasKey>> {
        let mut file = self.store.files_at(&self.paths.stored_path(path))?.into_iter().next();
        if file.is_none() && path.is_file() {
            file = self.store.file_with_digest(&postil_media::digest::of_file(path)?)?;
        }
        let canvases = file.map(|file| self.store.canvases_of_file(file.key)).transpose()?;
        Ok(canvases.into_iter().flatten().map(|canvas| canvas.key).collect())
    }

    /// `encoding` is for the texts and tables among them.
    pub fn add_files(
        &self,
        paths: &[PathBuf],
        encoding: Option<&str>,
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        for (index, batch) in paths.chunks(FILES_A_TRANSACTION).enumerate() {
            progress.step((index * FILES_A_TRANSACTION) as u64, Some(paths.len() as u64))?;
            let mut encodings = Vec::new();
            for path in batch {
                let known = self.store.files_at(&self.paths.stored_path(path))?;
                let chosen =
                    known.first().map(|file| self.store.encoding_of(file.key)).transpose()?.flatten();
                encodings.push(encoding.map(str::to_owned).or(chosen));
                known.into_iter().try_for_each(|file| {
                    self.verify_file(file, false).and_then(|file| self.renumber(&file)).map(drop)
                })?;
            }
            let probe = |(path, encoding): (&PathBuf, &Option<String>)| {
                stamp_of(path).and_then(|_| probe(path, encoding.as_deref()))
            };
            let probed: Vec<_> = batch.par_iter().zip(&encodings).map(probe).collect();
            self.store.transaction(|| {
                let mut new_pages = BTreeMap::new();
                for ((path, pages), encoding) in batch.iter().zip(probed).zip(&encodings) {
                    let result = pages.and_then(|(pages, remarks)| {
                        added
                            .remarks
                            .extend(remarks.iter().map(|remark| Problem::new(path.display(), remark)));
                        let keys = self.record_file(path, pages, &mut new_pages)?;
                        let file = keys
                            .first()
                            .map(|key| self.store.canvas(*key))
                            .transpose()?
                            .and_then(|canvas| canvas.file);
                        file.zip(encoding.as_deref())
                            .map(|(file, name)| self.store.set_encoding(file, name))
                            .transpose()?;
                        Ok(keys)
                    });
                    let result = result.map(|keys| added.canvases.extend(keys));
                    added.note(path.display(), result)?;
                }
                new_pages.into_iter().try_for_each(|(source, keys)| list_pages(self.store, source, keys))
            })?;
        }
        Ok(())
    }

    /// A new canvas has a provisional IRI until its file has been hashed.
    fn record_file(
        &self,
        path: &Path,
        pages: Vec<NewCanvas>,
        new_pages: &mut BTreeMap<SourceKey, Vec<CanvasKey>>,
    ) -> Result<Vec<CanvasKey>> {
        let file = self.file_at(path)?;
        let is_same =
            |known: &File| !known.changed && (known.size, known.modified) == (file.size, file.modified);
        if let Some(known) = self.store.files_at(&file.path)?.into_iter().find(is_same) {
            let canvases = self.store.canvases_of_file(known.key)?;
            canvases.first().map(|canvas| self.store.set_source_removed(canvas.source, false)).transpose()?;
            canvases.iter().try_for_each(|canvas| self.store.restore_pages(canvas.key))?;
            return Ok(canvases.iter().map(|canvas| canvas.key).collect());
        }
        let (real, count) = (real_path(path), pages.len());
        let (kind, place) = if count > 1 {
            (SourceKind::File, real.as_path())
        } else {
            (SourceKind::Folder, real.parent().unwrap_or(&real))
        };
        let (label, location) = (&name_of(place), &self.paths.stored_path(place));
        let source = self.store.save_source(&NewSource {
            parent: None,
            kind,
            label,
            location,
            details: None,
            loaded: true,
        })?;
        let file = Some(self.store.save_file(&file)?);
        let save = |(page, canvas): (u32, NewCanvas)| {
            let label = label_of(path, page, count);
            self.store.save_canvas(&NewCanvas { iri: new_id(), source, label, file, page, ..canvas })
        };
        let keys: Vec<CanvasKey> = (0..).zip(pages).map(save).collect::<Result<_>>()?;
        if raster::start_of(path).is_ok_and(|start| raster::Kind::of(&start) == Some(raster::Kind::Pdf)) {
            keys.iter().try_for_each(|key| self.store.note_unread_text(*key, &[]))?;
        }
        new_pages.entry(source).or_default().extend(&keys);
        Ok(keys)
    }

    /// One file's pages, with their final names. What would be a problem among many is a failure.
    pub fn add_file(&self, path: &Path) -> Result<Added> {
        let mut added = Added::default();
        self.add_files(&[path.to_owned()], None, &mut added, &postil_model::Unwatched)?;
        if let Some(Problem { place, cause }) = added.problems.pop() {
            return Err(Failure::unreadable(cause).about(place));
        }
        added.remarks.extend(self.hash_new_files()?);
        self.mirror_folders(&[])?;
        let canvases = added.canvases.iter().map(|key| self.store.shown_on(*key)).collect::<Result<_>>()?;
        Ok(Added { canvases, ..added })
    }
}
