//! How a picture is cut into tiles, as the IIIF Image API describes it.

use crate::{Area, Size};
use serde_json::{Value, json};

pub const TILE_SIDE: u32 = 512;

/// One tile of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tile {
    /// How many pixels of the picture go into one of the tile's, each way.
    pub factor: u32,
    /// From the left, starting at 0.
    pub column: u32,
    /// From the top, starting at 0.
    pub row: u32,
}

impl Tile {
    /// Its name in the cache.
    pub fn file_name(self) -> String {
        format!("{}-{}-{}.jpg", self.factor, self.column, self.row)
    }
}

/// How a picture is cut into tiles at each level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    /// The picture's full size.
    pub size: Size,
    /// The size of a tile.
    pub tile: Size,
    /// Ascending, and never empty.
    pub factors: Vec<u32>,
}

impl Grid {
    /// Halves down to the level that fits in one tile.
    pub fn halving(size: Size, tile: Size) -> Self {
        let needed = size.0.div_ceil(tile.0).max(size.1.div_ceil(tile.1));
        Self {
            size,
            tile,
            factors: (0..=needed.next_power_of_two().ilog2()).map(|level| 1 << level).collect(),
        }
    }

    /// The grid that Postil uses for its own tiles.
    pub fn standard(size: Size) -> Self {
        Self::halving(size, (TILE_SIDE, TILE_SIDE))
    }

    /// The picture's size when it is reduced by a factor.
    pub fn level_size(&self, factor: u32) -> Size {
        (self.size.0.div_ceil(factor), self.size.1.div_ceil(factor))
    }

    /// Columns and rows.
    pub fn count(&self, factor: u32) -> Size {
        let (width, height) = self.level_size(factor);
        (width.div_ceil(self.tile.0), height.div_ceil(self.tile.1))
    }

    /// All tiles of one level.
    pub fn level(&self, factor: u32) -> impl Iterator<Item = Tile> + use<> {
        let (columns, rows) = self.count(factor);
        (0..rows).flat_map(move |row| (0..columns).map(move |column| Tile { factor, column, row }))
    }

    /// The smallest level first.
    pub fn tiles(&self) -> impl Iterator<Item = Tile> {
        self.factors.iter().rev().flat_map(|factor| self.level(*factor))
    }

    /// Where a tile lies in its own level.
    pub fn area_in_level(&self, Tile { factor, column, row }: Tile) -> Area {
        let (level, x, y) = (self.level_size(factor), column * self.tile.0, row * self.tile.1);
        Area { x, y, width: self.tile.0.min(level.0 - x), height: self.tile.1.min(level.1 - y) }
    }

    /// What a tile shows of the full picture.
    pub fn area(&self, tile: Tile) -> Area {
        let within = self.area_in_level(tile);
        let (x, y) = (within.x * tile.factor, within.y * tile.factor);
        Area {
            x,
            y,
            width: (within.width * tile.factor).min(self.size.0 - x),
            height: (within.height * tile.factor).min(self.size.1 - y),
        }
    }

    /// The tile that an Image API request is for, if it is for one.
    pub fn find(&self, area: Area, width: u32) -> Option<Tile> {
        self.factors.iter().find_map(|&factor| {
            let tile =
                Tile { factor, column: area.x / factor / self.tile.0, row: area.y / factor / self.tile.1 };
            let exists = area.x < self.size.0 && area.y < self.size.1;
            (exists && self.area(tile) == area && self.area_in_level(tile).width == width).then_some(tile)
        })
    }

    /// The `info.json` of an Image API 3 service at level 0.
    pub fn info(&self, id: &str) -> Value {
        let single = self.factors.iter().rev().filter(|factor| self.count(**factor) == (1, 1));
        let sizes: Vec<Value> = single
            .map(|factor| self.level_size(*factor))
            .map(|(w, h)| json!({"width": w, "height": h}))
            .collect();
        json!({
            "@context": "http://iiif.io/api/image/3/context.json",
            "id": id,
            "type": "ImageService3",
            "protocol": "http://iiif.io/api/image",
            "profile": "level0",
            "width": self.size.0,
            "height": self.size.1,
            "sizes": sizes,
            "tiles": [{"width": self.tile.0, "height": self.tile.1, "scaleFactors": self.factors}],
        })
    }
}
