//! Sorts the files of text out from among those that a person hands over, and pairs each with its picture.

use super::{
    PageTexts,
    pairing::{KnownPictures, ending, is_named_as_picture},
};
use crate::paths::real_path;
use postil_formats::page_text::{self, TextFormat, mets};
use postil_model::{Failure, Problem, Result};
use rayon::prelude::*;
use std::{
    collections::{HashMap, HashSet},
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

const MARKUP: [&str; 7] = ["xml", "hocr", "html", "htm", "xhtml", "alto", "page"];
/// Looked for beside a picture that is added by itself.
const BESIDE: [&str; 6] = ["xml", "alto.xml", "page.xml", "hocr", "html", "txt"];

/// A file of text, and the pictures that it belongs to.
pub struct TextFile {
    pub path: PathBuf,
    pub format: TextFormat,
    pub pictures: Vec<PathBuf>,
    /// A person named this very file.
    pub is_named: bool,
}

fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(page_text::START as u64).read_to_end(&mut start));
    read.map(|_| start).unwrap_or_default()
}

pub fn read_whole(path: &Path) -> Result<Vec<u8>> {
    let failed = |error| Failure::reading(path, &error);
    if path.metadata().map_err(failed)?.len() > page_text::MAX_BYTES {
        return Err(page_text::too_large());
    }
    fs::read(path).map_err(failed)
}

/// Never plain text, which has no marks.
pub fn format_of(path: &Path) -> Option<TextFormat> {
    path.is_file().then(|| TextFormat::of(&start_of(path)))?
}

enum Kind {
    Text(TextFormat),
    Mets,
}

fn kind_of(path: &Path) -> Option<Kind> {
    let ending = ending(path);
    if !MARKUP.contains(&ending.as_str()) || !path.is_file() {
        return (ending == "txt").then_some(Kind::Text(TextFormat::Plain));
    }
    let start = start_of(path);
    TextFormat::of(&start).map(Kind::Text).or(mets::recognises(&start).then_some(Kind::Mets))
}

impl PageTexts<'_> {
    fn known_pictures(&self, coming: &[PathBuf]) -> Result<KnownPictures> {
        let mut known = KnownPictures::default();
        let had = self.store.files()?.into_iter().map(|file| self.paths.resolved_path(&file.path));
        had.chain(coming.iter().cloned())
            .filter(|path| is_named_as_picture(path))
            .for_each(|path| known.add(real_path(&path)));
        Ok(known)
    }

    /// Takes them out of `files`. A plain text stays there unless it is a picture's. `named` are the files that were
    /// not found in a folder.
    pub fn sort_out_texts(
        &self,
        files: &mut Vec<PathBuf>,
        named: &HashSet<PathBuf>,
        problems: &mut Vec<Problem>,
    ) -> Result<Vec<TextFile>> {
        let beside = named
            .iter()
            .filter(|path| is_named_as_picture(path))
            .flat_map(|path| BESIDE.map(|ending| path.with_extension(ending)));
        let beside: Vec<PathBuf> = beside.filter(|path| path.is_file() && !named.contains(path)).collect();
        let kinds: Vec<(&PathBuf, Kind)> =
            files.par_iter().chain(&beside).filter_map(|path| Some((path, kind_of(path)?))).collect();
        if kinds.is_empty() {
            return Ok(Vec::new());
        }
        let (mut known, mut by_name, mut taken) =
            (self.known_pictures(files)?, HashMap::<String, Vec<PathBuf>>::new(), HashSet::new());
        for (path, _) in &kinds {
            by_name.entry(KnownPictures::key_of(&path.to_string_lossy())).or_default().push(real_path(path));
        }
        for (path, _) in kinds.iter().filter(|(_, kind)| matches!(kind, Kind::Mets)) {
            match read_whole(path).and_then(|bytes| mets::files_of_pages(&bytes)) {
                Ok(pages) => known.add_mets(&real_path(path), &pages, &by_name),
                Err(failure) => problems.push(Problem::new(path.display(), failure)),
            }
            taken.insert((*path).clone());
        }
        let mut texts = Vec::new();
        for (path, kind) in kinds {
            let Kind::Text(format) = kind else { continue };
            let text = pair(&known, path, format, named.contains(path));
            // A text that an earlier release added as a page of its own stays one.
            let is_page = format == TextFormat::Plain
                && (text.pictures.is_empty()
                    || !self.store.files_at(&self.paths.stored_path(path))?.is_empty());
            texts.extend((!is_page && taken.insert(path.clone())).then_some(text));
        }
        files.retain(|path| !taken.contains(path));
        Ok(texts)
    }

    /// For files that a person imports.
    pub fn pair_texts(&self, files: Vec<(PathBuf, TextFormat)>) -> Result<Vec<TextFile>> {
        let known = self.known_pictures(&[])?;
        Ok(files.iter().map(|(path, format)| pair(&known, path, *format, true)).collect())
    }
}

fn pair(known: &KnownPictures, path: &Path, format: TextFormat, is_named: bool) -> TextFile {
    let real = real_path(path);
    let mut pictures = known.of(&real, format);
    if pictures.is_empty() && format != TextFormat::Plain {
        let pages = read_whole(path).and_then(|bytes| format.read(&bytes)).unwrap_or_default();
        let inside = pages.into_iter().next().and_then(|page| page.picture).unwrap_or_default();
        let anywhere = [inside.as_str(), &real.to_string_lossy()]
            .map(|name| if is_named { known.only(name) } else { Vec::new() });
        pictures = [known.named(&inside, &real, format)]
            .into_iter()
            .chain(anywhere)
            .find(|found| !found.is_empty())
            .unwrap_or_default();
    }
    TextFile { path: path.to_owned(), format, pictures, is_named }
}
