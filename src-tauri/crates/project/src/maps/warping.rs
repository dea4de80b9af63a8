//! A placed scan drawn as it lies on the Earth: as tiles for the map, or as a file for a GIS.

use super::Maps;
use crate::{library::Use, output::Destination};
use postil_media::{
    Image, Picture, encode_png,
    maps::{Cog, Projection, ScanPixels, Warp},
};
use postil_model::{Problem, Progress, Result, failure, message};
use postil_store::CanvasKey;
use std::path::Path;

impl Maps<'_> {
    /// Without a `system` it is written in the one that it is fitted in, if that has a code, or else in Web Mercator.
    pub fn warp(
        &self,
        canvas: CanvasKey,
        system: Option<&str>,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<Vec<Problem>> {
        self.paths.refuse_to_overwrite(destination)?;
        let (canvas, file) = self.library.with_file(canvas, Use::Output)?;
        let maps = self.locator(&canvas)?.0;
        let (map, size) = maps.first().zip(canvas.size).ok_or_else(|| {
            failure!(
                Invalid,
                "warp.notPlaced",
                "{label} has no place on the Earth. Georeference it first, or choose its coordinate system.",
                label = canvas.label
            )
        })?;
        let own = format!("EPSG:{}", map.placement.projection().code().unwrap_or(3857));
        let system = Projection::from_text(system.unwrap_or(&own))?;
        let middle = map
            .placement
            .place([size.0 / 2.0, size.1 / 2.0])
            .filter(|_| system.code() != map.placement.projection().code());
        let of_system = middle
            .map(|middle| {
                Projection::from_text(&format!("EPSG:{}", system.code().unwrap_or(3857)))
                    .map(|system| system.around_place(middle))
            })
            .transpose()?;
        let several = (maps.len() > 1).then(|| {
            message!(
                "warp.firstOfSeveral",
                "It has {count} maps, of which the first was written.",
                count = maps.len()
            )
        });
        let doubts =
            map.placement.remark().into_iter().chain(of_system.as_ref().and_then(Projection::remark));
        let remarks = doubts
            .map(str::to_owned)
            .chain(several)
            .map(|remark| Problem::new(&canvas.label, remark))
            .collect();

        let failed = |error| destination.failure(&error);
        // Beside the result there is room for as much again, while the system's own folder may be in memory.
        let folder = match destination {
            Destination::File(path) => {
                std::path::absolute(path).ok().and_then(|path| path.parent().map(Path::to_owned))
            }
            Destination::StandardOutput => None,
        };
        let scratch = folder
            .and_then(|folder| tempfile::tempfile_in(folder).ok())
            .map_or_else(tempfile::tempfile, Ok)
            .map_err(failed)?;
        let write = |scan: ScanPixels| {
            let cog = Cog { scan, canvas: size, placement: &map.placement, mask: &map.mask, system };
            destination.write(|output| cog.write(scratch, output, &failed, progress))
        };
        match file {
            Some(path) => write(ScanPixels::File(&Image::open(&path, canvas.page)?))?,
            None => {
                let (size, part) = self.pictures.at_full_size(canvas.key)?;
                write(ScanPixels::Parts(size, &part))?
            }
        }
        Ok(remarks)
    }

    /// Saves a picture of the map that the window has drawn.
    pub fn save_map_picture(&self, png: &[u8], destination: &Destination) -> Result<()> {
        self.paths.refuse_to_overwrite(destination)?;
        destination.write(|file| file.write_all(png).map_err(|error| destination.failure(&error)))
    }

    /// A Web Mercator tile of a scan, as PNG.
    pub fn warped_tile(&self, canvas: CanvasKey, zoom: u8, x: u32, y: u32) -> Result<Vec<u8>> {
        let mut drawn: Option<(Picture, Vec<u8>)> = None;
        for map in self.locator(&self.store.canvas(canvas)?)?.0 {
            let warp = Warp::new(&map.placement, zoom, x, y);
            let Some(view) = warp.view(map.mask.bounds()) else { continue };
            let (picture, alpha) = warp.draw(view, self.pictures.preview(canvas, view)?, &map.mask)?;
            let (tile, covered) = drawn.get_or_insert_with(|| (picture.clone(), alpha.clone()));
            for index in (0..alpha.len()).filter(|index| alpha[*index] > 0) {
                tile.data[index * 3..][..3].copy_from_slice(&picture.data[index * 3..][..3]);
                covered[index] = covered[index].max(alpha[index]);
            }
        }
        let (picture, alpha) = drawn.unwrap_or_else(|| (Picture::black((1, 1), 3), vec![0]));
        encode_png(picture, Some(&alpha))
    }
}
