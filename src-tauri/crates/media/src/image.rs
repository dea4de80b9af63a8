//! One page of a file, upright, from which any part can be had at any size.

use crate::{
    Area, Picture, Size,
    guard::guarded,
    raster::{self, Raster},
};
use postil_model::{Rectangle, Result, failure};
use std::path::{Path, PathBuf};

/// The most that is decoded before it is reduced.
const BAND_PIXELS: u32 = 4_000_000;

/// One page of a picture file, turned upright.
pub struct Image {
    pub(crate) path: PathBuf,
    pub(crate) raster: Box<dyn Raster>,
}

impl Image {
    /// Opens every page of a file.
    pub fn pages(path: &Path) -> Result<Vec<Self>> {
        Ok(raster::open(path)?.into_iter().map(|raster| Self { path: path.to_owned(), raster }).collect())
    }

    /// `page` counts from 0.
    pub fn open(path: &Path, page: u32) -> Result<Self> {
        let missing = || {
            failure!(
                NotFound,
                "image.noPage",
                "{path}: it has no page {page}.",
                path = path.display(),
                page = u64::from(page) + 1
            )
        };
        Self::pages(path)?.into_iter().nth(page as usize).ok_or_else(missing)
    }

    /// Its size in pixels.
    pub fn size(&self) -> Size {
        self.raster.orientation().size(self.raster.size())
    }

    /// The size of its canvas. A PDF's is at 300 pixels to the inch, however fine its scan is.
    pub fn canvas_size(&self) -> Size {
        self.raster.orientation().size(self.raster.canvas_size())
    }

    /// What a person should know of how it is shown, as far as the file's headers tell.
    pub fn remarks(&self) -> Vec<String> {
        self.raster.remarks()
    }

    /// Further remarks, for which it may have to be decoded.
    pub fn decoding_remarks(&self) -> Vec<String> {
        guarded(|| Ok(self.raster.decoding_remarks())).unwrap_or_default()
    }

    /// Memory follows `size`, however large `area` is.
    pub fn region(&self, area: Area, size: Size) -> Result<Picture> {
        let orientation = self.raster.orientation();
        let stored = orientation.stored_area(area, self.raster.size());
        self.guarded(|| Ok(orientation.upright(self.stored_region(stored, orientation.size(size))?)))
    }

    pub(crate) fn guarded<T>(&self, decode: impl FnOnce() -> Result<T>) -> Result<T> {
        guarded(decode).map_err(|failure| match failure.code {
            postil_model::ErrorCode::Storage => failure,
            _ => failure.about(self.path.display()),
        })
    }

    fn stored_region(&self, area: Area, size: Size) -> Result<Picture> {
        // Sizes are rounded up, so a part that is reduced by 8 may come to 7.99.
        let ratio = |from: u32, to: u32| f64::from(from) / (f64::from(to) - 0.99).max(1.0);
        let shrink =
            if size == area.size() { 1.0 } else { ratio(area.width, size.0).min(ratio(area.height, size.1)) };
        let level = self.raster.level(shrink);
        let exact = area.scaled(self.raster.size(), level.size);
        let read = Area::covering(exact, level.size).unwrap_or(Area::whole((1, 1)));
        // Plain averaging takes each band down to between two and four times the size asked for.
        let (across, down) = ((read.width / size.0 / 2).max(1), (read.height / size.1 / 2).max(1));
        let band_height = (BAND_PIXELS / read.width).max(256).next_multiple_of(down);
        let mut rows = self.raster.rows(level, read)?;
        let mut reduced =
            Picture { width: read.width.div_ceil(across), height: 0, channels: 3, data: Vec::new() };
        for top in (0..read.height).step_by(band_height as usize) {
            let mut band = rows(band_height.min(read.height - top))?;
            if (across, down) != (1, 1) {
                band = band.averaged((reduced.width, band.height.div_ceil(down)))?;
            }
            (reduced.height, reduced.channels) = (reduced.height + band.height, band.channels);
            if reduced.data.is_empty() {
                reduced.data = band.data;
            } else {
                reduced.data.extend_from_slice(&band.data);
            }
        }
        let (sx, sy) = (
            f64::from(reduced.width) / f64::from(read.width),
            f64::from(reduced.height) / f64::from(read.height),
        );
        let (x, y) = (exact.x - f64::from(read.x), exact.y - f64::from(read.y));
        reduced.resampled(Rectangle::upright(x * sx, y * sy, exact.w * sx, exact.h * sy), size)
    }
}
