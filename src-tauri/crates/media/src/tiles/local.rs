//! Tiles of a file on disk, made when they are first asked for, by the least work that gives them.

use super::{Grid, Tile, Tiled, pyramid::Pyramid};
use crate::{
    Area, Image, Picture, Size,
    cache::{Cache, CacheFolder},
    encode_jpeg,
    raster::Access,
};
use postil_model::{ErrorCode, Failure, Result, Unwatched};
use rayon::prelude::*;
use std::{
    collections::HashMap,
    path::Path,
    sync::{Arc, Mutex, PoisonError},
    thread,
    time::Duration,
};

/// The levels up to this size are made together, from one reduced reading of the whole file.
const OVERVIEW_SIDE: u32 = 2048;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job {
    Overview,
    Single(Tile),
    Row { factor: u32, row: u32 },
    Everything,
}

type Outcome = Arc<Mutex<Option<Result<()>>>>;

/// The tiles of a file on this computer, made when they are first wanted.
pub struct LocalTiles(Arc<Shared>);

struct Shared {
    image: Image,
    grid: Grid,
    cache_folder: CacheFolder,
    running: Mutex<HashMap<Job, Outcome>>,
}

impl LocalTiles {
    /// `page` counts from 0.
    pub fn open(path: &Path, page: u32, cache: &Cache) -> Result<Self> {
        let image = Image::open(path, page)?;
        let (grid, cache_folder) =
            (Grid::standard(image.size()), cache.folder_for(path, &format!("page {page}"))?);
        Ok(Self(Arc::new(Shared { image, grid, cache_folder, running: Mutex::default() })))
    }

    /// Joins the job if it is running already.
    fn start(&self, job: Job) -> Outcome {
        let mut running = self.0.running.lock().unwrap_or_else(PoisonError::into_inner);
        let outcome = running.entry(job).or_insert_with(|| {
            let (shared, outcome) = (self.0.clone(), Outcome::default());
            let reported = outcome.clone();
            thread::spawn(move || {
                let result = shared.image.guarded(|| shared.run(job));
                shared.running.lock().unwrap_or_else(PoisonError::into_inner).remove(&job);
                *reported.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
            });
            outcome
        });
        outcome.clone()
    }
}

impl Shared {
    fn overview_factor(&self) -> u32 {
        self.grid.size.0.max(self.grid.size.1).div_ceil(OVERVIEW_SIDE).next_power_of_two()
    }

    fn job_for(&self, tile: Tile) -> Job {
        match self.image.raster.access() {
            _ if tile.factor >= self.overview_factor() => Job::Overview,
            Access::Anywhere => Job::Single(tile),
            Access::ByRows if !self.image.raster.orientation().transposed => {
                Job::Row { factor: tile.factor, row: tile.row }
            }
            _ => Job::Everything,
        }
    }

    fn run(&self, job: Job) -> Result<()> {
        let (grid, image) = (&self.grid, &self.image);
        let save =
            |tile: Tile, picture: &Picture| self.cache_folder.put(&tile.file_name(), &encode_jpeg(picture)?);
        match job {
            Job::Everything => Pyramid::new(grid, &save).build(image, &Unwatched),
            Job::Single(tile) => save(tile, &image.region(grid.area(tile), grid.area_in_level(tile).size())?),
            Job::Row { factor, row } => {
                let first = Tile { factor, column: 0, row };
                let size = (grid.level_size(factor).0, grid.area_in_level(first).height);
                let band = image.region(Area { width: grid.size.0, ..grid.area(first) }, size)?;
                let tiles = (0..grid.count(factor).0).into_par_iter().map(|column| Tile { column, ..first });
                tiles.try_for_each(|tile| save(tile, &band.crop(Area { y: 0, ..grid.area_in_level(tile) })))
            }
            Job::Overview => {
                let (factor, pyramid) = (self.overview_factor(), Pyramid::new(grid, &save));
                let whole = image.region(Area::whole(grid.size), grid.level_size(factor))?;
                grid.level(factor)
                    .par_bridge()
                    .try_for_each(|tile| pyramid.finish(tile, &whole.crop(grid.area_in_level(tile))))
            }
        }
    }
}

impl Tiled for LocalTiles {
    fn grid(&self) -> &Grid {
        &self.0.grid
    }

    /// Returns as soon as this tile exists, while the job goes on with the others.
    fn tile(&self, tile: Tile) -> Result<Vec<u8>> {
        let Shared { cache_folder, grid, image, .. } = &*self.0;
        if let Some(jpeg) = cache_folder.get(&tile.file_name()) {
            return Ok(jpeg);
        }
        let outcome = self.start(self.0.job_for(tile));
        loop {
            thread::sleep(Duration::from_millis(3));
            let ended = outcome.lock().unwrap_or_else(PoisonError::into_inner).clone();
            match (cache_folder.get(&tile.file_name()), ended) {
                (Some(jpeg), _) => return Ok(jpeg),
                (None, None) => {}
                // The cache is full or has dropped it. The picture is shown all the same.
                (None, Some(Ok(()) | Err(Failure { code: ErrorCode::Storage, .. }))) => {
                    return encode_jpeg(&image.region(grid.area(tile), grid.area_in_level(tile).size())?);
                }
                (None, Some(Err(failure))) => return Err(failure),
            }
        }
    }

    fn is_slow_to_reduce(&self) -> bool {
        let width_read = |factor: u32| self.0.image.raster.level(factor.into()).size.0;
        let overview = self.0.overview_factor();
        overview > 1 && width_read(overview * 8) * 3 > width_read(overview) * 2
    }

    fn region(&self, area: Area, size: Size) -> Result<Picture> {
        self.0.image.region(area, size)
    }
}
