//! Sorts what a person hands over into folders, files, IIIF documents and annotations.

mod annotation_pages;
mod download;
mod manifest_pages;
mod manifests;

pub use download::{DownloadEstimate, DownloadReport, PageRange};

use crate::{
    catalogue::Catalogue,
    environment::Environment,
    exchange::{Exchange, ImportReport, Input, may_be_collection},
    feature_files::{Reading, is_feature_file, shapefile_of},
    library::{Added, CanvasView, Library, Onto, is_address},
    maps::Maps,
    network::Network,
    page_texts::PageTexts,
    paths::Paths,
    remotes::Remotes,
    replacing::Replacing,
};
use postil_formats::encoding;
use postil_media::raster;
use postil_model::{Failure, Problem, Progress, Result, failure, phrase};
use postil_store::{CanvasKey, CanvasKind, NodeKey, SourceKind, Store};
use serde::Serialize;
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};
use ts_rs::TS;

/// So little is hashed at once even for the window, which can then name the duplicates.
const QUICKLY_HASHED: i64 = 128 << 20;
/// What lies beside scans without being one.
const SIDECARS: [&str; 18] = [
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
    "points",
    "postil",
    "postil-wal",
    "postil-shm",
];

/// What to add to the library.
#[derive(Default)]
pub struct Addition {
    /// Paths and addresses.
    pub locations: Vec<String>,
    /// `Name: value` lines for the servers of those addresses.
    pub headers: Vec<String>,
    /// For files of annotations that name no image.
    pub onto: Option<CanvasKey>,
    /// Leave large files to [`Project::hash_new_files`], so that they can be viewed at once.
    pub defer_hashing: bool,
}

/// What adding has done.
#[derive(Debug, Default, Serialize, TS)]
pub struct AddReport {
    /// All that were asked for, new or not.
    pub canvases: Vec<CanvasView>,
    /// How many of the canvases are new.
    pub added: usize,
    /// What could not be added.
    pub problems: Vec<Problem>,
    /// Nothing went wrong, but the person should know: duplicates, notes that are not fetched.
    pub remarks: Vec<Problem>,
    /// What came of the files of annotations among them.
    pub imported: Option<ImportReport>,
}

/// Adds files and addresses to the library.
#[derive(Clone, Copy)]
pub struct Adding<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub paths: Paths<'a>,
    pub remotes: Remotes<'a>,
    pub network: Network<'a>,
    pub library: Library<'a>,
    pub catalogue: Catalogue<'a>,
    pub maps: Maps<'a>,
    pub replacing: Replacing<'a>,
    pub exchange: Exchange<'a>,
    pub page_texts: PageTexts<'a>,
}

impl Adding<'_> {
    pub fn add(&self, addition: &Addition, progress: &dyn Progress) -> Result<AddReport> {
        self.add_in(addition, Reading::default(), progress)
    }

    pub fn add_in(
        &self,
        addition: &Addition,
        reading: Reading,
        progress: &dyn Progress,
    ) -> Result<AddReport> {
        let (known, newest) = (self.shown_canvases()?, self.store.newest_canvas()?);
        let (mut added, mut files, mut documents) = (Added::default(), Vec::new(), Vec::new());
        let (mut named, mut folders, mut collections) = (HashSet::new(), Vec::new(), Vec::new());
        // A table of places is annotations when it is dropped on the map, and a table anywhere else.
        let onto_map = addition
            .onto
            .map(|key| self.store.canvas(key))
            .transpose()?
            .is_some_and(|canvas| canvas.kind == CanvasKind::Map);
        for location in &addition.locations {
            let path = url::Url::parse(location)
                .ok()
                .filter(|url| url.scheme() == "file")
                .and_then(|url| url.to_file_path().ok())
                .unwrap_or(location.into());
            if is_address(location) {
                if !addition.headers.is_empty() {
                    self.environment.save_headers(location, &addition.headers)?;
                }
                let result = self.add_address(location, &addition.headers, &mut added, progress);
                added.note(location, result)?;
            } else if may_be_collection(&path) && (path.is_dir() || !is_document(&path, false)) {
                collections.push(Input::File(path));
            } else if path.is_dir() {
                folders.push(path.clone());
                let before = (files.len(), added.problems.len());
                files.extend(files_in(&path, &mut added.problems));
                if before == (files.len(), added.problems.len()) {
                    added.problems.push(Problem::new(
                        location,
                        phrase!("add.folderHoldsNoFiles", "The folder holds no files."),
                    ));
                }
            } else if is_document(&path, onto_map) && !is_feature_file(&path) {
                documents.push(path);
            } else {
                named.insert(path.clone());
                files.push(path);
            }
        }
        let of_features = |path: &mut PathBuf| shapefile_of(path).is_some() || is_feature_file(path);
        let mut annotations: Vec<Input> = files.extract_if(.., of_features).map(Input::File).collect();
        annotations.append(&mut collections);
        let is_tile_set = |path: &mut PathBuf| {
            raster::start_of(path).is_ok_and(|start| postil_media::maps::is_tile_set(&start))
        };
        for path in files.extract_if(.., is_tile_set).collect::<Vec<_>>() {
            let result = self
                .maps
                .add_map_layer(&path.to_string_lossy(), "")
                .and_then(|_| self.library.world())
                .map(|world| added.canvases.push(world));
            added.note(path.display(), result)?;
        }
        let texts = self.page_texts.sort_out_texts(&mut files, &named, &mut added.problems)?;
        self.library.add_files(&files, reading.encoding, &mut added, progress)?;
        if !files.is_empty() {
            self.library.mirror_folders(&folders)?;
        }
        let unhashed: i64 = self.store.files_without_digest()?.iter().map(|file| file.size).sum();
        if !addition.defer_hashing || unhashed <= QUICKLY_HASHED {
            added.remarks.extend(self.library.hash_new_files()?);
        }
        for path in &files {
            added.remarks.extend(self.library.settle_earlier_versions(path)?);
            added.remarks.extend(self.exchange.offer_pdf_comments(path)?);
        }
        self.library.claim_awaited(|| files.clone(), newest, progress)?;
        let onto = addition.onto.filter(|_| addition.locations.len() == 1);
        let mut texts = self.page_texts.import_texts(&texts, onto, reading, progress)?;
        added.canvases.append(&mut texts.canvases);
        added.problems.append(&mut texts.problems);
        added.remarks.append(&mut texts.remarks);
        for path in documents {
            let result = self.add_document_file(&path, &mut added, progress);
            annotations.extend(matches!(result, Ok(false)).then(|| Input::File(path.clone())));
            added.note(path.display(), result.map(drop))?;
        }
        let mut imported = None;
        if !annotations.is_empty() {
            let onto = addition.onto.map_or(Onto::Named, Onto::IfUnnamed);
            let outcome = self.exchange.import_in(annotations, onto, reading, progress)?;
            added.remarks.extend(outcome.remarks);
            imported = Some(outcome.report);
        }
        Ok(AddReport { imported, ..self.finish_adding(added, &known)? })
    }

    /// Adds the pictures and recordings that have appeared in a folder, with the files of their text.
    pub fn check_folder(&self, node: NodeKey, progress: &dyn Progress) -> Result<AddReport> {
        let origin = self.catalogue.tree()?.containers.get(&node).and_then(|own| own.origin.clone());
        let Some((SourceKind::Folder, location, _)) = origin else {
            return Err(failure!(
                Invalid,
                "add.notOnDisk",
                "It is not a folder on disk, so there is nothing to check."
            ));
        };
        let (folder, mut problems, mut unknown) =
            (self.paths.resolved_path(&location), Vec::new(), Vec::new());
        std::fs::read_dir(&folder).map_err(|error| Failure::reading(&folder, &error))?;
        for path in files_in(&folder, &mut problems) {
            unknown.extend(self.store.files_at(&self.paths.stored_path(&path))?.is_empty().then_some(path));
        }
        let is_new_media = |path: &&PathBuf| raster::start_of(path).is_ok_and(|start| is_media(&start));
        let stems: HashSet<_> =
            unknown.iter().filter(is_new_media).map(|path| path.with_extension("")).collect();
        let new = unknown.iter().filter(|path| stems.contains(&path.with_extension("")));
        let locations = new.map(|path| path.to_string_lossy().into_owned()).collect();
        let mut report =
            self.add(&Addition { locations, defer_hashing: true, ..Addition::default() }, progress)?;
        report.problems.append(&mut problems);
        self.library.mirror_folders(&[folder]).map(|()| report)
    }

    pub fn shown_canvases(&self) -> Result<HashSet<CanvasKey>> {
        Ok(self
            .library
            .all_canvases()?
            .iter()
            .filter(|canvas| !canvas.is_placeholder())
            .map(|canvas| canvas.key)
            .collect())
    }

    pub fn finish_adding(
        &self,
        Added { canvases, problems, remarks }: Added,
        known: &HashSet<CanvasKey>,
    ) -> Result<AddReport> {
        let (mut report, mut seen) =
            (AddReport { problems, remarks, ..AddReport::default() }, HashSet::new());
        for key in canvases {
            let view = self.library.canvas(key)?;
            if seen.insert(view.key) {
                report.added += usize::from(!known.contains(&view.key));
                report.canvases.push(view);
            }
        }
        Ok(report)
    }
}

fn is_media(start: &[u8]) -> bool {
    raster::is_picture(start) || postil_media::recording::media_type(start).is_some()
}

/// A IIIF document, or annotations.
fn is_document(path: &Path, tables_are_places: bool) -> bool {
    let start = raster::start_of(path).unwrap_or_default();
    let text = encoding::decode(&start[..start.len() & !1]);
    let mut marks = text.trim_start_matches('\u{feff}').chars().filter(|mark| !mark.is_whitespace());
    let is_json =
        matches!((marks.next(), marks.next()), (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | ']')));
    !is_media(&start) && (is_json || postil_formats::is_text_format(&text, tables_are_places))
}

/// In natural order, with subfolders after the files.
fn files_in(folder: &Path, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by(|a, b| {
        let by_name =
            crate::page_order::by_name(&a.file_name().to_string_lossy(), &b.file_name().to_string_lossy());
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
