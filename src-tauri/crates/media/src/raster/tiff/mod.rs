//! TIFF and BigTIFF.
//!
//! The `tiff` crate decodes a strip only as a whole, and a master scan is often one strip. So the
//! directories are read here, and each strip or tile is a stream from a codec's own crate.

mod chunk;
pub(crate) mod directory;
mod layout;
mod read;
mod samples;

use super::{Access, Level, MAX_PAGES, Orientation, Raster, Rows};
use crate::{Area, Size, guard::damaged};
use directory::{Directory, tag};
use layout::Layout;
use postil_model::{Result, failure, phrase};
use std::{path::Path, sync::Arc};

const REDUCED: u64 = 1;
const MASK: u64 = 4;

struct Page {
    /// The full picture first, then its pyramid.
    levels: Vec<Layout>,
    orientation: Orientation,
}

pub fn open(path: &Path) -> Result<Vec<Box<dyn Raster>>> {
    let (file, length) = super::open_file(path)?;
    let mut pages: Vec<Page> = Vec::new();
    for directory in Directory::chain(&Arc::new(file), length, MAX_PAGES * 4)? {
        let kind = directory.number(tag::SUBFILE_TYPE).unwrap_or(0);
        match pages.last_mut() {
            Some(_) if kind & MASK != 0 => {}
            // Slide scanners and some pyramid writers do not mark their levels as reduced.
            Some(page) if kind & REDUCED != 0 || (page.levels[0].tiled && page.is_reduced_in(&directory)) => {
                page.add_level(&directory);
            }
            _ => pages.push(Page::open(&directory).map_err(|failure| match pages.len() {
                0 => failure,
                before => failure.about(format_args!("page {}", before + 1)),
            })?),
        }
    }
    match pages.len() {
        0 => Err(damaged(phrase!("tiff.holdsNoPicture", "it holds no picture"))),
        count if count > MAX_PAGES => {
            Err(failure!(Unsupported, "pdf.morePages", "It has more than {limit} pages.", limit = MAX_PAGES))
        }
        _ => Ok(pages.into_iter().map(|page| Box::new(page) as Box<dyn Raster>).collect()),
    }
}

impl Page {
    fn open(directory: &Directory) -> Result<Self> {
        let orientation = Orientation::numbered(directory.number(tag::ORIENTATION).unwrap_or(1));
        let mut page = Self { levels: vec![Layout::of(directory)?], orientation };
        directory.children().iter().for_each(|child| page.add_level(child));
        Ok(page)
    }

    fn is_reduced_in(&self, directory: &Directory) -> bool {
        let side = |tag| directory.number(tag).unwrap_or(0) as f64;
        let (full_width, full_height) = (f64::from(self.size().0), f64::from(self.size().1));
        let scale = side(tag::WIDTH) / full_width;
        scale < 0.75 && (side(tag::HEIGHT) - full_height * scale).abs() <= 1.0 + full_height / full_width
    }

    /// A level that cannot be read is only a missed short cut.
    fn add_level(&mut self, directory: &Directory) {
        let is_mask = directory.number(tag::SUBFILE_TYPE).is_some_and(|kind| kind & MASK != 0);
        if self.is_reduced_in(directory)
            && !is_mask
            && let Ok(mut level) = Layout::of(directory)
        {
            level.icc = level.icc.or_else(|| self.levels[0].icc.clone());
            self.levels.push(level);
        }
    }
}

impl Raster for Page {
    fn size(&self) -> Size {
        self.levels[0].size
    }

    fn access(&self) -> Access {
        self.levels[0].access()
    }

    fn orientation(&self) -> Orientation {
        self.orientation
    }

    /// Where the file has no level that is small enough, rows are skipped: two or more still go
    /// into each row of the result. `index` holds the level and the step between rows.
    fn level(&self, shrink: f64) -> Level {
        let shrink_of = |level: &Layout| f64::from(self.size().0) / f64::from(level.size.0);
        let fitting =
            self.levels.iter().enumerate().filter(|(_, level)| shrink_of(level) <= shrink.max(1.0) * 1.02);
        let (index, level) = fitting.min_by_key(|(_, level)| level.size.0).unwrap_or((0, &self.levels[0]));
        let left = shrink / shrink_of(level);
        let step =
            if left >= 8.0 && level.samples.bits >= 8 { ((left / 2.0) as u32).min(level.size.1) } else { 1 };
        Level {
            size: (level.size.0, level.size.1 / step),
            index: index + self.levels.len() * (step as usize - 1),
        }
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        let step = (level.index / self.levels.len() + 1) as u32;
        Ok(read::rows(&self.levels[level.index % self.levels.len()], area, step))
    }
}
