//! A scan's rows, as they are read and for as long as they are needed.

use crate::{Area, Image, Picture, Size};
use postil_model::{Point, Result};
use std::collections::VecDeque;

const BAND_HEIGHT: u32 = 128;
/// A server's tiles are fetched whole, so its bands are taller.
const FETCHED_BAND_HEIGHT: u32 = 512;

/// Where a scan's pixels come from.
pub enum ScanPixels<'a> {
    /// A file, which is read in the orientation in which it is stored.
    File(&'a Image),
    /// A picture of this size, of which any part can be asked for.
    Parts(Size, &'a (dyn Fn(Area) -> Result<Picture> + Sync)),
}

impl ScanPixels<'_> {
    pub(super) fn size(&self) -> Size {
        match self {
            Self::File(image) => image.raster.size(),
            Self::Parts(size, _) => *size,
        }
    }

    /// Gives the place among the stored pixels of a point on the canvas.
    pub(super) fn canvas_to_stored(
        &self,
        (width, height): (f64, f64),
    ) -> impl Fn(Point) -> Point + Sync + use<> {
        let (stored, orientation) = match self {
            Self::File(image) => (image.raster.size(), image.raster.orientation()),
            Self::Parts(size, _) => (*size, Default::default()),
        };
        // The corners of a picture of two by two pixels show how any picture is turned.
        let corner = |x, y| {
            let Area { x, y, .. } = orientation.stored_area(Area { x, y, width: 1, height: 1 }, (2, 2));
            [f64::from(x * stored.0), f64::from(y * stored.1)]
        };
        let [origin, right, below] = [corner(0, 0), corner(1, 0), corner(0, 1)];
        move |[x, y]| {
            [0, 1].map(|axis| {
                origin[axis]
                    + (right[axis] - origin[axis]) * x / width
                    + (below[axis] - origin[axis]) * y / height
            })
        }
    }

    /// In RGB, from the top, until `take` says that it has had enough.
    pub(super) fn each_band(&self, take: &mut dyn FnMut(Picture) -> bool) -> Result<()> {
        let whole = Area::whole(self.size());
        let mut each = |step: u32, read: &mut dyn FnMut(Area) -> Result<Picture>| {
            for y in (0..whole.height).step_by(step as usize) {
                if !take(read(Area { y, height: step.min(whole.height - y), ..whole })?.into_rgb()) {
                    break;
                }
            }
            Ok(())
        };
        match self {
            Self::File(image) => image.guarded(|| {
                let mut rows = image.raster.rows(image.raster.level(1.0), whole)?;
                each(BAND_HEIGHT, &mut |area| rows(area.height))
            }),
            Self::Parts(_, part) => each(FETCHED_BAND_HEIGHT, &mut |area| part(area)),
        }
    }
}

/// The bands that have been read and are still needed.
pub struct RowWindow {
    size: Size,
    first: u32,
    bands: VecDeque<Picture>,
}

/// The same, row by row.
pub struct Rows<'a> {
    /// That of the whole scan.
    pub size: Size,
    pub first: u32,
    pub each: Vec<&'a [u8]>,
}

impl RowWindow {
    pub fn new(size: Size) -> Self {
        Self { size, first: 0, bands: VecDeque::new() }
    }

    pub fn push(&mut self, band: Picture) {
        self.bands.push_back(band);
    }

    pub fn end(&self) -> u32 {
        self.first + self.bands.iter().map(|band| band.height).sum::<u32>()
    }

    pub fn drop_above(&mut self, row: u32) {
        while let Some(height) =
            self.bands.front().map(|band| band.height).filter(|height| self.first + height <= row)
        {
            self.first += height;
            self.bands.pop_front();
        }
    }

    pub fn rows(&self) -> Rows<'_> {
        let each = self.bands.iter().flat_map(|band| band.data.chunks_exact(band.stride())).collect();
        Rows { size: self.size, first: self.first, each }
    }
}
