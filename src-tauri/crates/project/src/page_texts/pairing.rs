//! Finds the picture that a file of text belongs to: by METS, by its own name, or by the name inside it.

use crate::paths::real_path;
use postil_formats::page_text::TextFormat;
use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};
use unicode_normalization::UnicodeNormalization;

const PICTURES: [&str; 24] = [
    "tif", "tiff", "jpg", "jpeg", "jpe", "png", "jp2", "j2k", "jpx", "jpf", "jxl", "webp", "gif", "bmp",
    "heic", "heif", "avif", "dng", "cr2", "cr3", "nef", "arw", "svg", "pdf",
];
/// What stands between a stem and its ending, as in `0001.alto.xml` or `0001_ocr.txt`.
const MARKS: [&str; 7] = ["alto", "page", "hocr", "ocr", "gt", "text", "txt"];
/// The starts of the words that name a folder of pictures, or of plain text.
const PICTURE_FOLDERS: [&str; 14] = [
    "im", "scan", "master", "tif", "jp", "png", "thumb", "default", "max", "min", "orig", "media", "access",
    "bild",
];
const TEXT_FOLDERS: [&str; 6] = ["txt", "text", "ocr", "fulltext", "transcri", "gt"];

fn folded(name: &str) -> String {
    name.nfc().collect::<String>().to_lowercase()
}

pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn is_named_as_picture(path: &Path) -> bool {
    PICTURES.contains(&ending(path).as_str())
}

/// From a path or an address as any system writes it. The likeliest first.
fn stems(name: &str) -> Vec<String> {
    let name = folded(name.rsplit(['/', '\\']).next().unwrap_or(name));
    let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
    let shorter =
        stem.rsplit_once(['.', '_', '-']).filter(|(_, last)| MARKS.contains(last) || PICTURES.contains(last));
    [stem].into_iter().chain(shorter.map(|(start, _)| start)).map(str::to_owned).collect()
}

fn folders(path: &Path) -> Vec<String> {
    path.parent()
        .into_iter()
        .flat_map(Path::components)
        .map(|part| folded(&part.as_os_str().to_string_lossy()))
        .collect()
}

/// If two paths differ in one folder at most, those of each that the other lacks.
fn difference(a: &Path, b: &Path) -> Option<[Option<String>; 2]> {
    let (mut a, mut b) = (folders(a), folders(b));
    let same = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    while a.len().min(b.len()) > same && a.last() == b.last() {
        a.pop();
        b.pop();
    }
    (a.len().max(b.len()) <= same + 1).then(|| [a, b].map(|folders| folders.get(same).cloned()))
}

fn is_one_of(folder: &str, starts: &[&str]) -> bool {
    folder
        .split(|mark: char| !mark.is_alphanumeric())
        .any(|word| starts.iter().any(|start| word.starts_with(start)))
}

/// The pictures that the project has or is getting.
#[derive(Default)]
pub struct KnownPictures {
    by_stem: HashMap<String, Vec<PathBuf>>,
    folders: HashSet<PathBuf>,
    /// For each file that a METS file lists, the pictures of the same page.
    by_mets: HashMap<PathBuf, Vec<PathBuf>>,
}

impl KnownPictures {
    /// `path` is a real one.
    pub fn add(&mut self, path: PathBuf) {
        let Some(stem) = path.file_stem().filter(|_| is_named_as_picture(&path)) else { return };
        self.folders.extend(path.parent().map(Path::to_owned));
        let alike = self.by_stem.entry(folded(&stem.to_string_lossy())).or_default();
        alike.extend((!alike.contains(&path)).then_some(path));
    }

    /// A page's files may be listed by the addresses that they once had, and are then known by their names.
    pub fn add_mets(&mut self, mets: &Path, pages: &[Vec<String>], texts: &HashMap<String, Vec<PathBuf>>) {
        let folder = mets.parent().unwrap_or(mets);
        let locate = |written: &str, known: Option<&Vec<PathBuf>>| {
            let (exact, known) =
                (real_path(&folder.join(written.trim_start_matches("file://").replace('\\', "/"))), known?);
            let inside: Vec<&PathBuf> = known.iter().filter(|path| path.starts_with(folder)).collect();
            known.contains(&exact).then_some(exact).or((inside.len() == 1).then(|| inside[0].clone()))
        };
        for files in pages {
            let (pictures, others): (Vec<&String>, Vec<&String>) =
                files.iter().partition(|name| is_named_as_picture(name.as_ref()));
            let pictures: Vec<PathBuf> =
                pictures.iter().filter_map(|name| locate(name, self.by_stem.get(&stems(name)[0]))).collect();
            let texts = others.iter().filter_map(|name| locate(name, texts.get(&Self::key_of(name))));
            self.by_mets.extend(texts.filter(|_| !pictures.is_empty()).map(|text| (text, pictures.clone())));
        }
    }

    /// Under which a file of text is looked up by its name.
    pub fn key_of(name: &str) -> String {
        folded(name.rsplit(['/', '\\']).next().unwrap_or(name))
    }

    /// By METS, or by its own name.
    pub fn of(&self, text: &Path, format: TextFormat) -> Vec<PathBuf> {
        self.by_mets.get(text).cloned().unwrap_or_else(|| self.named(&text.to_string_lossy(), text, format))
    }

    /// The pictures of this name beside a file of text, or else in a folder that goes with its own. Where several
    /// folders have one, they count only if they are named as folders of pictures, since each may be another volume.
    pub fn named(&self, name: &str, text: &Path, format: TextFormat) -> Vec<PathBuf> {
        let has_its_own = text.parent().is_some_and(|folder| self.folders.contains(folder));
        let near = |stem: &String| {
            let all = self
                .by_stem
                .get(stem)?
                .iter()
                .filter(|path| format != TextFormat::Plain || ending(path) != "pdf");
            let mut near: Vec<(&PathBuf, [Option<String>; 2])> =
                all.filter_map(|path| Some((path, difference(text, path)?))).collect();
            near.retain(|(_, [own, other])| {
                let is_for_text = format != TextFormat::Plain
                    || own.as_ref().is_some_and(|own| is_one_of(own, &TEXT_FOLDERS));
                (own.is_none() && other.is_none()) || (!has_its_own && is_for_text)
            });
            if near.iter().any(|(path, _)| path.parent() != near[0].0.parent()) {
                near.retain(|(_, [_, other])| {
                    other.as_ref().is_none_or(|other| is_one_of(other, &PICTURE_FOLDERS))
                });
            }
            (!near.is_empty()).then(|| near.into_iter().map(|(path, _)| path.clone()).collect())
        };
        stems(name).iter().find_map(near).unwrap_or_default()
    }

    /// The one picture of this name, wherever it is.
    pub fn only(&self, name: &str) -> Vec<PathBuf> {
        stems(name)
            .iter()
            .find_map(|stem| self.by_stem.get(stem))
            .filter(|all| all.len() == 1)
            .cloned()
            .unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paired(pictures: &[&str], text: &str) -> Vec<String> {
        let mut known = KnownPictures::default();
        pictures.iter().for_each(|path| known.add(path.into()));
        let format = if text.ends_with("txt") { TextFormat::Plain } else { TextFormat::Alto };
        known.of(text.as_ref(), format).iter().map(|path| path.display().to_string()).collect()
    }

    #[test]
    fn a_text_finds_its_own_volumes_picture_and_never_anothers() {
        let boxes = ["/a/box 1/images/1.JPG", "/a/box 2/images/1.JPG", "/a/box 2/images/2.JPG"];
        assert_eq!(paired(&boxes, "/a/box 1/alto/1.alto.xml"), [boxes[0]]);
        assert!(paired(&boxes, "/a/box 1/alto/2.xml").is_empty());
        assert_eq!(
            paired(&["/a/tif/v1/1.tif", "/a/tif/v2/1.tif"], "/a/ocr/v2/1.tif.txt"),
            ["/a/tif/v2/1.tif"]
        );
        assert!(paired(&["/a/v1/1.tif", "/a/v2/1.tif"], "/a/alto/1.xml").is_empty());
        assert!(paired(&["/a/v1/1.tif", "/a/v2/2.tif"], "/a/v1/2.xml").is_empty());
    }

    #[test]
    fn a_master_and_its_copy_both_get_the_text_but_a_note_elsewhere_is_no_text() {
        assert_eq!(paired(&["/a/master/1.tif", "/a/jpeg/1.jpg"], "/a/alto/1.xml").len(), 2);
        assert!(paired(&["/a/scans/1.tif"], "/a/notes/1.txt").is_empty());
    }
}
