//! Makes every tile in one pass. Each finished tile is halved into its parent, and a parent is
//! finished by its last child, so only about one row of tiles is ever in memory.

use super::{Grid, Tile};
use crate::{Area, Image, Picture, guard::guarded, raster::Access};
use postil_model::{Progress, Result};
use rayon::prelude::*;
use std::{
    collections::HashMap,
    sync::{Mutex, PoisonError},
};

/// Tiles read at once from a file that can be read anywhere: few enough to stay in the CPU's cache.
const TILES_A_READ: usize = 4;

pub type Sink<'a> = dyn Fn(Tile, &Picture) -> Result<()> + Sync + 'a;

pub struct Pyramid<'a> {
    grid: &'a Grid,
    sink: &'a Sink<'a>,
    /// Unfinished tiles, each with the number of its children that are still to be made.
    parents: Mutex<HashMap<Tile, (Picture, u32)>>,
}

impl<'a> Pyramid<'a> {
    pub fn new(grid: &'a Grid, sink: &'a Sink<'a>) -> Self {
        Self { grid, sink, parents: Mutex::default() }
    }

    pub fn finish(&self, tile: Tile, picture: &Picture) -> Result<()> {
        (self.sink)(tile, picture)?;
        let parent = Tile { factor: tile.factor * 2, column: tile.column / 2, row: tile.row / 2 };
        if !self.grid.factors.contains(&parent.factor) {
            return Ok(());
        }
        let (half, (columns, rows)) = (picture.halved(), self.grid.count(tile.factor));
        let mut parents = self.parents.lock().unwrap_or_else(PoisonError::into_inner);
        let (whole, waiting) = parents.entry(parent).or_insert_with(|| {
            let children = (columns - parent.column * 2).min(2) * (rows - parent.row * 2).min(2);
            (Picture::black(self.grid.area_in_level(parent).size(), picture.channels), children)
        });
        whole.paste(
            &half,
            (tile.column % 2 * self.grid.tile.0 / 2).into(),
            (tile.row % 2 * self.grid.tile.1 / 2).into(),
        );
        *waiting -= 1;
        let complete = if *waiting == 0 { parents.remove(&parent) } else { None };
        drop(parents);
        complete.map_or(Ok(()), |(whole, _)| self.finish(parent, &whole))
    }

    pub fn build(&self, image: &Image, progress: &dyn Progress) -> Result<()> {
        let (raster, orientation) = (&image.raster, image.raster.orientation());
        let place = |tile| (tile, orientation.stored_area(self.grid.area(tile), raster.size()));
        let mut tiles: Vec<(Tile, Area)> = self.grid.level(1).map(place).collect();
        tiles.sort_by_key(|(_, area)| (area.y, area.x));
        let bands: Vec<&[(Tile, Area)]> = tiles.chunk_by(|a, b| a.1.y == b.1.y).collect();
        let cut = |band: &Picture, left: u32, (tile, area): &(Tile, Area)| {
            self.finish(*tile, &orientation.upright(band.crop(Area { x: area.x - left, y: 0, ..*area })))
        };
        let step = |done: usize| progress.step(done as u64, Some(bands.len() as u64));
        image.guarded(|| {
            if raster.access() == Access::Anywhere {
                let groups = bands
                    .iter()
                    .enumerate()
                    .flat_map(|(done, band)| band.chunks(TILES_A_READ).map(move |group| (done, group)));
                // Taken in order, so that parents finish as soon as they can.
                return groups.par_bridge().try_for_each(|(done, group)| {
                    step(done)?;
                    let area = Area { width: group.iter().map(|(_, area)| area.width).sum(), ..group[0].1 };
                    let part = guarded(|| raster.rows(raster.level(1.0), area)?(area.height))?;
                    group.iter().try_for_each(|tile| cut(&part, area.x, tile))
                });
            }
            let mut rows = raster.rows(raster.level(1.0), Area::whole(raster.size()))?;
            let mut band = rows(bands[0][0].1.height)?;
            for (done, tiles) in bands.iter().enumerate() {
                step(done)?;
                let mut encoded = Ok(());
                // The next band is decoded while this one is encoded.
                let next = rayon::in_place_scope(|scope| {
                    scope.spawn(|_| encoded = tiles.par_iter().try_for_each(|tile| cut(&band, 0, tile)));
                    bands.get(done + 1).map(|next| rows(next[0].1.height)).transpose()
                })?;
                encoded?;
                band = next.unwrap_or(band);
            }
            Ok(())
        })
    }
}
