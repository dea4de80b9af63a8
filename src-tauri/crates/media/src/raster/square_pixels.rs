//! A fax has half as many rows to the inch as columns. Its rows are repeated, so that it has its true proportions.

use super::{Access, Level, Orientation, Raster, Rows};
use crate::{Area, Picture, Size};
use postil_model::Result;

/// A page that is shown taller than it is stored.
pub struct Heightened<R> {
    pub stored: R,
    pub height: u32,
}

impl<R: Raster> Raster for Heightened<R> {
    fn size(&self) -> Size {
        (self.stored.size().0, self.height)
    }

    fn access(&self) -> Access {
        self.stored.access()
    }

    fn orientation(&self) -> Orientation {
        self.stored.orientation()
    }

    fn rows(&self, _level: Level, area: Area) -> Result<Rows<'_>> {
        let stored_row =
            |row: u32| (u64::from(row) * u64::from(self.stored.size().1) / u64::from(self.height)) as u32;
        Ok(super::in_slabs(area, move |slab| {
            let first = stored_row(slab.y);
            let read = Area { y: first, height: stored_row(slab.y + slab.height - 1) - first + 1, ..slab };
            let band = self.stored.rows(self.stored.level(1.0), read)?(read.height)?;
            let rows =
                (slab.y..slab.y + slab.height).map(|row| (stored_row(row) - first) as usize * band.stride());
            let data = rows.flat_map(|start| &band.data[start..start + band.stride()]).copied().collect();
            Ok(Picture { height: slab.height, data, ..band })
        }))
    }
}
