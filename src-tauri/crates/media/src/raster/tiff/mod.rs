//! TIFF and BigTIFF.
//!
//! The `tiff` crate decodes a strip only as a whole, and a master scan is often one strip. So the
//! directories are read here, and each strip or tile is a stream from a codec's own crate.

mod chunk;
mod colour_models;
pub(crate) mod directory;
mod layout;
mod lzw;
mod old_jpeg;
mod pages;
mod range;
mod read;
mod samples;

pub use pages::pages_of_first_release;

use super::{Access, Level, MAX_PAGES, Orientation, Raster, Rows, square_pixels::Heightened};
use crate::{Area, Size, guard::damaged, original::Original};
use directory::{Directory, tag};
use layout::Layout;
use postil_model::{Result, failure, message, phrase};
use std::{path::Path, sync::Arc};

/// The colour models of a camera's sensor: a filter array, and linear raw.
const SENSOR_DATA: [u64; 2] = [32803, 34892];

struct Page {
    /// The full picture first, then its pyramid.
    levels: Vec<Layout>,
    orientation: Orientation,
    /// A pixel's height in widths.
    pixel_height: f64,
}

fn directories(path: &Path) -> Result<Vec<Directory>> {
    let original = Original::open(path)?;
    let (file, length) = (original.rewound()?, original.length);
    Directory::chain(&Arc::new(file), length, MAX_PAGES * 4)
}

/// DNG, NEF, ARW, PEF and others are TIFFs whose first picture is only a thumbnail.
pub fn is_camera_raw(path: &Path) -> bool {
    let is_sensor = |directory: &Directory| {
        directory.number(tag::PHOTOMETRIC).is_some_and(|model| SENSOR_DATA.contains(&model))
    };
    directories(path).unwrap_or_default().first().is_some_and(|first| {
        first.number(tag::DNG_VERSION).is_some() || is_sensor(first) || first.children().iter().any(is_sensor)
    })
}

/// The offset and length of every page's strips or tiles.
pub fn chunks(path: &Path) -> Result<Vec<(u64, u64)>> {
    let pages = pages::group(directories(path)?);
    let layouts: Vec<Layout> = pages.iter().map(|page| Layout::of(&page.full)).collect::<Result<_>>()?;
    Ok(layouts.into_iter().flat_map(|layout| layout.chunks).collect())
}

pub fn directory_of_page(path: &Path, page: u32) -> Option<Directory> {
    pages::group(directories(path).ok()?).into_iter().nth(page as usize).map(|page| page.full)
}

pub fn open(path: &Path) -> Result<Vec<Box<dyn Raster>>> {
    let pages = pages::group(directories(path)?);
    let open = |(before, page): (usize, &pages::Page)| {
        Page::open(page).map(Page::with_square_pixels).map_err(|failure| match before {
            0 => failure,
            _ => failure.about(format_args!("page {}", before + 1)),
        })
    };
    match pages.len() {
        0 => Err(damaged(phrase!("tiff.holdsNoPicture", "it holds no picture"))),
        count if count > MAX_PAGES => {
            Err(failure!(Unsupported, "pdf.morePages", "It has more than {limit} pages.", limit = MAX_PAGES))
        }
        _ => pages.iter().enumerate().map(open).collect(),
    }
}

impl Page {
    fn open(pages::Page { full, reduced, .. }: &pages::Page) -> Result<Self> {
        let mut levels = vec![Layout::of(full)?];
        // A level that cannot be read is only a missed short cut.
        let smaller: Vec<Layout> =
            reduced.iter().filter_map(|directory| Layout::of(directory).ok()).collect();
        for mut level in smaller {
            level.icc = level.icc.or_else(|| levels[0].icc.clone());
            level.samples.share_range(&levels[0].samples);
            levels.push(level);
        }
        let resolution = |tag| full.fractions(tag).first().copied().unwrap_or(f64::NAN);
        let ratio = resolution(tag::X_RESOLUTION) / resolution(tag::Y_RESOLUTION);
        let is_uneven = (0.2..5.0).contains(&ratio) && (ratio - 1.0).abs() > 0.02;
        let orientation = Orientation::numbered(full.number(tag::ORIENTATION).unwrap_or(1));
        Ok(Self { levels, orientation, pixel_height: if is_uneven { ratio } else { 1.0 } })
    }

    fn smallest(&self) -> &Layout {
        let alike = self.levels.iter().filter(|level| level.samples.bits == self.levels[0].samples.bits);
        alike.min_by_key(|level| level.size.0).unwrap_or(&self.levels[0])
    }

    /// Only a fax is sure to mean its two resolutions. Any other picture is shown as it is stored, with a remark.
    fn with_square_pixels(self) -> Box<dyn Raster> {
        if self.pixel_height == 1.0 || self.levels[0].samples.bits > 1 {
            return Box::new(self);
        }
        let height = (f64::from(self.size().1) * self.pixel_height).round().max(1.0) as u32;
        Box::new(Heightened { stored: self, height })
    }
}

impl Raster for Page {
    fn size(&self) -> Size {
        self.levels[0].size
    }

    fn remarks(&self) -> Vec<String> {
        let remark = message!(
            "tiff.unevenResolution",
            "It says that its pixels are {ratio} times as high as wide, but is shown with square ones.",
            ratio = format!("{:.2}", self.pixel_height)
        );
        (self.pixel_height != 1.0).then_some(remark).into_iter().collect()
    }

    fn decoding_remarks(&self) -> Vec<String> {
        let remark = |(black, white): (f64, f64)| {
            message!(
                "tiff.valuesStretched",
                "It does not say which of its values is white, so it is shown from {black} as black to {white} as white.",
                black = black as f32,
                white = white as f32
            )
        };
        range::found(self.smallest()).map(remark).into_iter().collect()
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
        // The smallest level tells the range of values soonest, and all levels share it.
        range::found(self.smallest());
        let step = (level.index / self.levels.len() + 1) as u32;
        Ok(read::rows(&self.levels[level.index % self.levels.len()], area, step))
    }
}
