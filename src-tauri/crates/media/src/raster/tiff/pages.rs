//! Which of a TIFF's directories are pages, and which are smaller copies of one.

use super::directory::{Directory, tag};
use postil_model::Result;
use std::path::Path;

const REDUCED: u64 = 1;
const PAGE: u64 = 2;
const MASK: u64 = 4;
/// A thumbnail that is not marked as one is no larger than this, and a small part of its page.
const THUMBNAIL_SIDE: f64 = 320.0;

pub struct Page {
    pub full: Directory,
    /// Its pyramid and thumbnails.
    pub reduced: Vec<Directory>,
    /// Where in the file's chain its directories begin.
    first: usize,
}

fn is_marked(directory: &Directory, mark: u64) -> bool {
    directory.number(tag::SUBFILE_TYPE).is_some_and(|kind| kind & mark != 0)
}

fn is_tiled(directory: &Directory) -> bool {
    directory.number(tag::TILE_WIDTH).is_some()
}

/// By how much `small` is a reduction of `full`, if it has the proportions of one.
fn reduction(full: &Directory, small: &Directory) -> Option<f64> {
    let ((width, height), (small_width, small_height)) = (full.size(), small.size());
    let scale = small_width / width;
    (scale < 0.75 && (small_height - height * scale).abs() <= 1.0 + height / width).then_some(1.0 / scale)
}

impl Page {
    fn new(full: Directory, first: usize) -> Self {
        let mut reduced = full.children();
        reduced.retain(|child| reduction(&full, child).is_some() && !is_marked(child, MASK));
        Self { full, reduced, first }
    }

    /// Slide scanners, some pyramid writers and some scanners' thumbnails do not mark what is reduced.
    fn has_unmarked_copy(&self, next: &Directory) -> bool {
        let number = |directory: &Directory| directory.number(tag::PAGE_NUMBER);
        let Some(reduction) = reduction(&self.full, next) else { return false };
        if is_marked(next, PAGE) || number(next).is_some_and(|own| Some(own) != number(&self.full)) {
            return false;
        }
        let is_slide = self.full.bytes(tag::DESCRIPTION).is_ok_and(|text| text.starts_with(b"Aperio"));
        let is_halved = (reduction.log2() - reduction.log2().round()).abs() < 0.03;
        let is_thumbnail = reduction >= 5.0 && next.size().0.max(next.size().1) <= THUMBNAIL_SIDE;
        is_thumbnail || (is_tiled(&self.full) && (is_slide || is_halved || reduction >= 3.0))
    }
}

pub fn group(directories: Vec<Directory>) -> Vec<Page> {
    let (mut pages, mut leading): (Vec<Page>, _) = (Vec::new(), None);
    for (index, directory) in directories.into_iter().enumerate() {
        match pages.last_mut() {
            Some(_) if is_marked(&directory, MASK) => {}
            Some(page) if is_marked(&directory, REDUCED) || page.has_unmarked_copy(&directory) => {
                page.reduced.extend(reduction(&page.full, &directory).map(|_| directory));
            }
            // A thumbnail may come before its page, or have it as a child.
            None if is_marked(&directory, REDUCED) => {
                let children = directory.children().into_iter();
                let mut larger = children
                    .filter(|child| child.size().0 > directory.size().0 && !is_marked(child, REDUCED));
                pages.extend(larger.next().map(|full| Page::new(full, 0)));
                leading.get_or_insert(directory);
            }
            last => {
                let first = if last.is_some() { index } else { 0 };
                pages.push(Page::new(directory, first));
            }
        }
    }
    if pages.is_empty() {
        pages.extend(leading.map(|only| Page::new(only, 0)));
    }
    pages
}

/// For each page that Postil 0.1 saw in a TIFF, the page that shows its picture now, from 0. That release took
/// some pages for pyramid levels, and some thumbnails for pages.
pub fn pages_of_first_release(path: &Path) -> Result<Vec<u32>> {
    let (directories, mut starts) = (super::directories(path)?, Vec::<usize>::new());
    for (index, directory) in directories.iter().enumerate() {
        let is_level = |page: &Directory| is_tiled(page) && reduction(page, directory).is_some();
        let is_part = |start: &usize| is_marked(directory, MASK | REDUCED) || is_level(&directories[*start]);
        if !starts.last().is_some_and(is_part) {
            starts.push(index);
        }
    }
    let pages = group(directories);
    Ok(starts
        .iter()
        .map(|start| pages.iter().rposition(|page| page.first <= *start).unwrap_or(0) as u32)
        .collect())
}
