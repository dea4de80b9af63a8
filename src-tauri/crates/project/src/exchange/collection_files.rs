//! Reads a file of Tropy's, VIA's, COCO's or LabelMe's, and looks for the pictures that it names.

use super::{Exchange, Input};
use crate::{
    encodings::in_chosen,
    library::{Candidates, Wanted},
    output::replace_file,
    paths::real_path,
};
use postil_formats::collections::{self, Collection, NamedPicture};
use postil_model::{Failure, Result, failure};
use std::{
    fs::File,
    io::{self, BufRead, Read},
    path::{Path, PathBuf},
};

/// How far the folder of such a file is looked through for its pictures.
const DEEPEST_FOLDER: usize = 6;
const MOST_FILES: usize = 500_000;

/// A managed Tropy project is a folder with this file in it.
fn project_in(path: &Path) -> PathBuf {
    Some(path.join("project.tpy")).filter(|inner| inner.is_file()).unwrap_or(path.to_owned())
}

fn is_promising(start: &[u8]) -> bool {
    collections::is_tropy_project(start) || collections::may_be_collection(start)
}

/// Whether a file, or a `.tropy` folder, starts like one of these.
pub fn may_be_collection(path: &Path) -> bool {
    let (mut start, path) = (Vec::new(), project_in(path));
    let read = |file: File| file.take(collections::START as u64).read_to_end(&mut start);
    path.is_file() && File::open(&path).and_then(read).is_ok() && is_promising(&start)
}

impl Input {
    /// `None` for any other file. Standard input that was read for nothing is left in memory.
    pub(super) fn read_collection(&mut self, encoding: Option<&str>) -> Result<Option<Collection>> {
        match self {
            Self::File(path) if may_be_collection(path) => *path = project_in(path),
            Self::Standard if io::stdin().lock().fill_buf().is_ok_and(is_promising) => {
                *self = Self::Bytes { name: self.name(), bytes: self.bytes()? };
            }
            Self::Bytes { bytes, .. } if is_promising(&bytes[..bytes.len().min(collections::START)]) => {}
            _ => return Ok(None),
        }
        if self.length().is_some_and(|length| length > collections::MAX_BYTES) {
            return Err(failure!(
                Unsupported,
                "collection.tooLarge",
                "A file of Tropy, VIA, COCO or LabelMe can be 1 GB at most."
            ));
        }
        let bytes = self.bytes()?;
        if collections::is_tropy_project(&bytes) {
            let log = std::fs::read(format!("{}-wal", self.name())).ok();
            return collections::read_tropy_project(&bytes, log.as_deref()).map(Some);
        }
        collections::read(&in_chosen(bytes, encoding, self.name())?)
    }
}

impl Exchange<'_> {
    /// A picture that the file holds is saved in a folder beside the project.
    fn unpack(&self, picture: &NamedPicture, content: &[u8]) -> Result<PathBuf> {
        let name = &postil_system::legal_name(picture.file_name()).unwrap_or("picture".into());
        let folder = self.paths.resolved_path(&format!("{} pictures", self.paths.project_name()));
        std::fs::create_dir_all(&folder).map_err(|error| Failure::writing(&folder, &error))?;
        let paths =
            (1..).map(|copy| folder.join(if copy == 1 { name.to_owned() } else { format!("{copy} {name}") }));
        let path = paths
            .into_iter()
            .find(|path| !path.exists() || std::fs::read(path).is_ok_and(|own| own == content))
            .unwrap_or_default();
        if !path.exists() {
            replace_file(&path, |file| {
                file.write_all(content).map_err(|error| Failure::writing(&path, &error))
            })?;
        }
        Ok(path)
    }

    /// Where the file says, or else in the project, or else in or near the file's own folder. `Err` for a picture
    /// whose name other files have, none of which is plainly it.
    pub(super) fn find_pictures(
        &self,
        pictures: &[&NamedPicture],
        file: Option<&Path>,
    ) -> Result<Vec<Result<Option<PathBuf>, ()>>> {
        let folder = file.and_then(|file| real_path(file).parent().map(Path::to_owned));
        let as_written = |picture: &&NamedPicture| {
            let written = picture.path.strip_prefix("file://").unwrap_or(&picture.path).replace('\\', "/");
            // A path on another machine's share is never opened.
            let path = folder
                .as_deref()
                .unwrap_or(Path::new(""))
                .join(Some(&written).filter(|path| !path.starts_with("//"))?);
            path.is_file().then(|| real_path(&path))
        };
        let mut found: Vec<_> = pictures.iter().map(|picture| Ok(as_written(picture))).collect();
        let wanted =
            |picture: &&'_ NamedPicture| (picture.path.clone(), picture.page, picture.bytes, picture.size);
        let wanted: Vec<_> = pictures.iter().map(wanted).collect();
        let wanted: Vec<Wanted> = wanted
            .iter()
            .map(|(path, page, bytes, size)| Wanted { path, page: *page, bytes: *bytes, size: *size })
            .collect();
        // A data set keeps its pictures beside its folder of annotations.
        let near =
            folder.as_deref().map(|own| own.parent().filter(|_| own.ends_with("annotations")).unwrap_or(own));
        let in_project =
            || Ok(Vec::from_iter(self.store.files()?.iter().filter_map(|file| self.paths.locate(file))));
        let nearby = || {
            let entries = near
                .into_iter()
                .flat_map(|near| walkdir::WalkDir::new(near).max_depth(DEEPEST_FOLDER))
                .take(MOST_FILES);
            Ok(entries
                .flatten()
                .filter(|entry| entry.file_type().is_file())
                .map(walkdir::DirEntry::into_path)
                .collect())
        };
        let places: [&dyn Fn() -> Result<Vec<PathBuf>>; 2] = [&in_project, &nearby];
        for files in places {
            if found.iter().all(|own| matches!(own, Ok(Some(_)))) {
                break;
            }
            let mut candidates = Candidates::default();
            files()?.iter().for_each(|path| candidates.add(path));
            for (own, choice) in found.iter_mut().zip(candidates.choose_all(&wanted)) {
                if !matches!(own, Ok(Some(_))) && choice != Ok(None) {
                    *own = choice;
                }
            }
        }
        for (own, picture) in found.iter_mut().zip(pictures).filter(|(own, _)| !matches!(own, Ok(Some(_)))) {
            if let Some(content) =
                picture.content.as_deref().filter(|content| postil_media::raster::is_picture(content))
            {
                *own = Ok(Some(self.unpack(picture, content)?));
            }
        }
        Ok(found)
    }
}
