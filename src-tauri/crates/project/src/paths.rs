//! Where the project's files are. Their paths are stored relative to the project, so that both can move together.

use crate::output::Destination;
use postil_model::{Failure, Result, failure};
use postil_store::{Canvas, File, Store};
use postil_system::{as_spelled_on_disk, canonical, lettered_drives, within_drive};
use std::{
    fs,
    path::{Component, Path, PathBuf},
    time::UNIX_EPOCH,
};
use unicode_normalization::UnicodeNormalization;

/// Absolute, with links among its folders followed. A link to a file keeps its own name.
pub fn real_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_real_folder = || Some(canonical(absolute.parent()?).ok()?.join(absolute.file_name()?));
    let is_link_to_file = absolute.is_symlink() && !absolute.is_dir();
    let real = (!is_link_to_file).then(|| canonical(&absolute).ok()).flatten().or_else(in_real_folder);
    real.unwrap_or(absolute)
}

/// Its size, and when it was last written.
pub fn stamp_of(path: &Path) -> Result<(i64, i64)> {
    let facts = fs::metadata(path).map_err(|error| Failure::reading(path, &error))?;
    if !facts.is_file() {
        return Err(failure!(
            Unreadable,
            "files.notOrdinaryFile",
            "{path}: it is not an ordinary file.",
            path = path.display()
        ));
    }
    let modified = facts.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    Ok((facts.len() as i64, modified.map_or(0, |since| since.as_nanos() as i64)))
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The parts of a path or an address from any system, in a form in which they can be compared.
pub fn folded_parts(path: &str) -> Vec<String> {
    let decoded = url::Url::parse(path)
        .ok()
        .filter(|_| path.contains("://"))
        .map(|url| percent_encoding::percent_decode_str(url.path()).decode_utf8_lossy().into_owned());
    let folded = decoded.as_deref().unwrap_or(path).nfc().collect::<String>().to_lowercase();
    let parts = folded.split(['/', '\\']).map(|part| part.split_whitespace().collect::<Vec<_>>().join(" "));
    parts.filter(|part| !["", ".", ".."].contains(&part.as_str())).collect()
}

/// How many of the last parts of two paths are the same.
pub fn shared_ending(a: &[String], b: &[String]) -> usize {
    a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count()
}

/// Turns paths into those that the project stores, and back.
#[derive(Clone, Copy)]
pub struct Paths<'a> {
    pub store: &'a Store,
}

impl Paths<'_> {
    /// The project's file name without its ending.
    pub fn project_name(&self) -> String {
        self.store.path().file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn folder(&self) -> PathBuf {
        real_path(self.store.path()).parent().map(Path::to_owned).unwrap_or_default()
    }

    /// Relative to the project where it can be, so that the two can move together.
    pub fn stored_path(&self, path: &Path) -> String {
        let real = real_path(path);
        match pathdiff::diff_paths(&real, self.folder()).filter(|relative| relative.is_relative()) {
            Some(relative) if relative.as_os_str().is_empty() => ".".into(),
            Some(relative) => {
                relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
            }
            None => real.to_string_lossy().into_owned(),
        }
    }

    /// The stored path just as it is spelled, whether or not anything is there.
    pub fn joined(&self, stored: &str) -> PathBuf {
        // Another system's absolute path has no place here, but is still the one to name to a person.
        if stored.get(1..3) == Some(r":\") || stored.starts_with(r"\\") {
            return stored.into();
        }
        Path::new(stored).components().fold(self.folder(), |mut path, part| {
            match part {
                Component::ParentDir => drop(path.pop()),
                Component::CurDir => {}
                _ => path.push(part),
            }
            path
        })
    }

    pub fn resolved_path(&self, stored: &str) -> PathBuf {
        let joined = self.joined(stored);
        as_spelled_on_disk(&joined).unwrap_or(joined)
    }

    pub fn where_recorded(&self, file: &File) -> Option<PathBuf> {
        [self.joined(&file.path), PathBuf::from(&file.absolute_path)].into_iter().find(|path| path.is_file())
    }

    /// Files of its size that may be it: under another spelling, or at its old place within a drive that now has
    /// another name. Each comes with the time of its last change.
    pub fn namesakes(&self, file: &File) -> Vec<(PathBuf, i64)> {
        let mut places = vec![self.joined(&file.path)];
        if let Some(within) = within_drive(&file.absolute_path).map(PathBuf::from_iter) {
            places.extend(self.folder().ancestors().map(|drive| drive.join(&within)));
            places.extend(lettered_drives().map(|drive| drive.join(&within)));
        }
        let of_its_size = |path: PathBuf| {
            let (size, modified) = stamp_of(&path).ok()?;
            (size == file.size).then_some((path, modified))
        };
        places.iter().filter_map(|path| as_spelled_on_disk(path)).filter_map(of_its_size).collect()
    }

    pub fn locate(&self, file: &File) -> Option<PathBuf> {
        // Scans often share a name and a size, so any other namesake must first be known by its content.
        let is_as_old = |(_, modified): &(PathBuf, i64)| *modified == file.modified;
        self.where_recorded(file).or_else(|| Some(self.namesakes(file).into_iter().find(is_as_old)?.0))
    }

    /// Where a canvas's file is now. `None` if it has no file at all.
    pub fn file_of(&self, canvas: &Canvas) -> Result<Option<PathBuf>> {
        let Some(file) = canvas.file.map(|key| self.store.file(key)).transpose()? else { return Ok(None) };
        self.locate(&file).map(Some).ok_or_else(|| {
            let path = self.joined(&file.path);
            failure!(
                MissingFile,
                "files.fileMissingAnnotationsSafe",
                "{path}: the file is missing. Its annotations are safe; relink the folder that it is in now.",
                path = path.display()
            )
        })
    }

    /// A slip of the hand must not cost the project, or an original.
    pub fn refuse_to_overwrite(&self, destination: &Destination) -> Result<()> {
        let Destination::File(path) = destination else { return Ok(()) };
        let is_project = path
            .canonicalize()
            .is_ok_and(|real| self.store.path().canonicalize().is_ok_and(|own| own == real));
        if is_project || (path.exists() && !self.store.files_at(&self.stored_path(path))?.is_empty()) {
            return Err(failure!(
                Invalid,
                "export.projectOneOriginalsChoose",
                "{path} is the project or one of its originals. Choose another name.",
                path = path.display()
            ));
        }
        Ok(())
    }
}
