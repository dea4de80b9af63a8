//! Sorts what a person hands over into folders, files, IIIF documents and annotations.

use super::CanvasView;
use crate::{ImportReport, Input, Onto, Project};
use postil_formats::encoding;
use postil_media::raster::{self, Kind};
use postil_model::{ErrorCode, Failure, Problem, Progress, Result, phrase};
use postil_store::{CanvasKey, CanvasKind};
use serde::Serialize;
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};
use ts_rs::TS;

/// So little is hashed at once even for the window, which can then name the duplicates.
const QUICKLY_HASHED: i64 = 128 << 20;
/// What lies beside scans without being one.
const SIDECARS: [&str; 17] = [
    "db",
    "ini",
    "md5",
    "sha1",
    "sha256",
    "xmp",
    "prj",
    "tfw",
    "tifw",
    "jgw",
    "pgw",
    "wld",
    "j2w",
    "ovr",
    "postil",
    "postil-wal",
    "postil-shm",
];

#[derive(Default)]
pub struct Addition {
    /// Paths and addresses.
    pub locations: Vec<String>,
    /// `Name: value` lines for the servers of those addresses.
    pub headers: Vec<String>,
    /// For files of annotations that name no image.
    pub onto: Option<CanvasKey>,
    /// Leave large files to [`Project::settle_identities`], so that they can be viewed at once.
    pub defer_hashing: bool,
}

#[derive(Debug, Default, Serialize, TS)]
pub struct AddReport {
    /// All that were asked for, new or not.
    pub canvases: Vec<CanvasView>,
    pub added: usize,
    pub problems: Vec<Problem>,
    /// Nothing went wrong, but the person should know: duplicates, notes that are not fetched.
    pub remarks: Vec<Problem>,
    pub imported: Option<ImportReport>,
}

/// An addition under way.
#[derive(Default)]
pub(super) struct Added {
    pub canvases: Vec<CanvasKey>,
    pub report: AddReport,
}

impl Added {
    /// One thing's failure is a problem to report. A failure of the project itself ends the work.
    pub fn note(&mut self, place: impl std::fmt::Display, result: Result<()>) -> Result<()> {
        match result {
            Err(failure) if !matches!(failure.code, ErrorCode::Storage | ErrorCode::Cancelled) => {
                self.report.problems.push(Problem::new(place, failure));
                Ok(())
            }
            other => other,
        }
    }
}

/// Whether a location is on the web, and not a path.
pub fn is_address(location: &str) -> bool {
    location
        .split_once("://")
        .is_some_and(|(scheme, _)| ["http", "https"].iter().any(|web| web.eq_ignore_ascii_case(scheme)))
}

impl Project {
    pub fn add(&self, addition: &Addition, progress: &dyn Progress) -> Result<AddReport> {
        let known = self.shown_canvases()?;
        let (mut added, mut files, mut documents) = (Added::default(), Vec::new(), Vec::new());
        // A table of places is annotations when it is dropped on the map, and a table anywhere else.
        let onto_map = addition
            .onto
            .map(|key| self.store.canvas(key))
            .transpose()?
            .is_some_and(|canvas| canvas.kind == CanvasKind::Map);
        for location in &addition.locations {
            let path = url::Url::parse(location)
                .ok()
                .and_then(|url| url.to_file_path().ok())
                .unwrap_or(location.into());
            if is_address(location) {
                if !addition.headers.is_empty() {
                    self.environment.save_headers(location, &addition.headers)?;
                }
                let result = self.add_address(location, &addition.headers, &mut added, progress);
                added.note(location, result)?;
            } else if path.is_dir() {
                let before = (files.len(), added.report.problems.len());
                files.extend(files_in(&path, &mut added.report.problems));
                if before == (files.len(), added.report.problems.len()) {
                    added.report.problems.push(Problem::new(
                        location,
                        phrase!("add.folderHoldsNoFiles", "The folder holds no files."),
                    ));
                }
            } else if is_document(&path, onto_map) {
                documents.push(path);
            } else {
                files.push(path);
            }
        }
        let is_tile_set = |path: &mut PathBuf| {
            raster::start_of(path).is_ok_and(|start| postil_media::maps::is_tile_set(&start))
        };
        for path in files.extract_if(.., is_tile_set).collect::<Vec<_>>() {
            let result = self
                .add_map_layer(&path.to_string_lossy(), "")
                .and_then(|_| self.world())
                .map(|world| added.canvases.push(world));
            added.note(path.display(), result)?;
        }
        self.add_files(&files, &mut added, progress)?;
        let unhashed: i64 = self.store.files_without_digest()?.iter().map(|file| file.size).sum();
        if !addition.defer_hashing || unhashed <= QUICKLY_HASHED {
            added.report.remarks.extend(self.settle_identities()?);
        }
        let mut annotations = Vec::new();
        for path in documents {
            let result = self.add_document_file(&path, &mut added, progress);
            annotations.extend(matches!(result, Ok(false)).then(|| Input::File(path.clone())));
            added.note(path.display(), result.map(drop))?;
        }
        if !annotations.is_empty() {
            let onto = addition.onto.map_or(Onto::Named, Onto::IfUnnamed);
            added.report.imported = Some(self.import(annotations, onto, progress)?);
        }
        self.finish_adding(added, &known)
    }

    pub(super) fn shown_canvases(&self) -> Result<HashSet<CanvasKey>> {
        Ok(self
            .all_canvases()?
            .iter()
            .filter(|canvas| !canvas.is_placeholder())
            .map(|canvas| canvas.key)
            .collect())
    }

    pub(super) fn finish_adding(
        &self,
        Added { canvases, mut report }: Added,
        known: &HashSet<CanvasKey>,
    ) -> Result<AddReport> {
        let mut seen = HashSet::new();
        for key in canvases {
            let view = self.canvas(key)?;
            if seen.insert(view.key) {
                report.added += usize::from(!known.contains(&view.key));
                report.canvases.push(view);
            }
        }
        Ok(report)
    }

    /// One file's pages, with their final names. What would be a problem among many is a failure.
    pub(super) fn add_file(&self, path: &Path) -> Result<Vec<CanvasKey>> {
        let mut added = Added::default();
        self.add_files(&[path.to_owned()], &mut added, &postil_model::Unwatched)?;
        if let Some(Problem { place, cause }) = added.report.problems.pop() {
            return Err(Failure::unreadable(cause).about(place));
        }
        self.settle_identities()?;
        added.canvases.into_iter().map(|key| self.store.shown_on(key)).collect()
    }
}

/// A IIIF document, or annotations.
fn is_document(path: &Path, tables_are_places: bool) -> bool {
    let start = raster::start_of(path).unwrap_or_default();
    let text = encoding::decode(&start[..start.len() & !1]);
    let mut marks = text.trim_start_matches('\u{feff}').chars().filter(|mark| !mark.is_whitespace());
    let is_media = Kind::of(&start).is_some() || postil_media::recording::media_type(&start).is_some();
    let is_json =
        matches!((marks.next(), marks.next()), (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | ']')));
    !is_media && (is_json || postil_formats::is_text_format(&text, tables_are_places))
}

/// In natural order, with subfolders after the files.
fn files_in(folder: &Path, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by(|a, b| {
        let by_name =
            natord::compare_ignore_case(&a.file_name().to_string_lossy(), &b.file_name().to_string_lossy());
        a.file_type().is_dir().cmp(&b.file_type().is_dir()).then(by_name)
    });
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_sidecar = name.rsplit_once('.').is_some_and(|(_, ending)| SIDECARS.contains(&ending))
            || name.ends_with(".aux.xml");
        entry.depth() == 0 || !(name.starts_with('.') || name == "__macosx" || is_sidecar)
    };
    let mut files = Vec::new();
    for entry in walk.into_iter().filter_entry(is_wanted) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => files.push(entry.into_path()),
            Ok(_) => {}
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                problems.extend(
                    error.io_error().map(|cause| Problem::new(path.display(), Failure::reading(path, cause))),
                );
            }
        }
    }
    files
}
