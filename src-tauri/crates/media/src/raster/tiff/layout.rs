//! Where a picture's strips or tiles lie, checked once so that reading need not check again.

use super::{
    chunk::Compression,
    directory::{Directory, Source, tag},
    samples::Samples,
};
use crate::{
    Size,
    colour::Colour,
    guard::{cut_short, damaged},
    raster::{Access, check_size},
};
use postil_model::{Result, message, phrase};
use std::sync::{Arc, OnceLock};

/// Above this, a picture must be backed by a plausible amount of data.
const ALWAYS_PLAUSIBLE: u64 = 400_000_000;
const MOST_PIXELS_A_BYTE: u64 = 20_000;
const MAX_TILE_SIDE: u64 = 1 << 16;

pub struct Layout {
    pub source: Source,
    pub size: Size,
    pub tiled: bool,
    /// The size of a strip or tile.
    pub chunk: Size,
    /// The offset and length of each, row by row, plane after plane.
    pub chunks: Vec<(u64, u64)>,
    pub compression: Compression,
    pub reversed_bits: bool,
    pub samples: Samples,
    pub icc: Option<Arc<[u8]>>,
    colour: OnceLock<Colour>,
}

impl Layout {
    pub fn of(directory: &Directory) -> Result<Self> {
        let number = |tag| directory.number(tag).unwrap_or(0);
        let source = directory.source.clone();
        let most = (source.length * MOST_PIXELS_A_BYTE).max(ALWAYS_PLAUSIBLE);
        let size = check_size((number(tag::WIDTH), number(tag::HEIGHT)), most)?;
        let compression = Compression::of(directory)?;
        let samples = Samples::of(directory, &compression)?;
        let tiled = number(tag::TILE_WIDTH) > 0;
        let chunk = match (number(tag::TILE_WIDTH), number(tag::TILE_HEIGHT), number(tag::ROWS_PER_STRIP)) {
            (0, _, 0) => size,
            (0, _, rows) => (size.0, rows.min(size.1.into()) as u32),
            (width @ ..=MAX_TILE_SIDE, height @ 1..=MAX_TILE_SIDE, _) => (width as u32, height as u32),
            _ => {
                return Err(damaged(phrase!(
                    "tiff.tilesImpossibleSize",
                    "its tiles have an impossible size"
                )));
            }
        };
        let either =
            |first, second| directory.numbers(if directory.number(first).is_some() { first } else { second });
        let offsets = either(tag::TILE_OFFSETS, tag::STRIP_OFFSETS)?;
        let lengths = either(tag::TILE_LENGTHS, tag::STRIP_LENGTHS)?;
        // Early writers leave out the lengths.
        let length = |index: usize, offset: u64| {
            lengths.get(index).copied().unwrap_or(source.length.saturating_sub(offset))
        };
        let chunks =
            offsets.iter().enumerate().map(|(index, offset)| (*offset, length(index, *offset))).collect();
        let icc = directory.bytes(tag::ICC).ok().filter(|icc| !icc.is_empty()).map(Arc::from);
        let reversed_bits = number(tag::FILL_ORDER) == 2;
        let layout = Self {
            source,
            size,
            tiled,
            chunk,
            chunks,
            compression,
            reversed_bits,
            samples,
            icc,
            colour: OnceLock::new(),
        };
        layout.check()?;
        Ok(layout)
    }

    fn check(&self) -> Result<()> {
        let (across, down) = self.grid();
        if self.chunks.len() < across * down * self.samples.planes() {
            return Err(damaged(message!(
                "tiff.headerClaimsPixelsBut",
                "its header claims {width} × {height} pixels, but lists too little data",
                width = self.size.0,
                height = self.size.1
            )));
        }
        for (index, (offset, length)) in self.chunks.iter().enumerate().filter(|(_, (_, length))| *length > 0)
        {
            let top = (index / across % down) as u32 * self.chunk.1;
            let needed = match self.compression {
                Compression::None if self.samples.block == (1, 1) => {
                    self.row_bytes() as u64 * u64::from(self.chunk.1.min(self.size.1 - top))
                }
                _ => *length,
            };
            if offset.saturating_add(needed) > self.source.length {
                return Err(cut_short());
            }
        }
        Ok(())
    }

    /// Chunks across and down.
    pub fn grid(&self) -> (usize, usize) {
        (self.size.0.div_ceil(self.chunk.0) as usize, self.size.1.div_ceil(self.chunk.1) as usize)
    }

    /// In one row of one chunk.
    pub fn row_bytes(&self) -> usize {
        (self.chunk.0 as usize * self.samples.bits_a_pixel()).div_ceil(8)
    }

    /// Whether a pixel's place in the file can be worked out.
    pub fn is_addressable(&self) -> bool {
        matches!(self.compression, Compression::None)
            && self.samples.bits.is_multiple_of(8)
            && !self.reversed_bits
            && self.samples.block == (1, 1)
    }

    pub fn access(&self) -> Access {
        match self.chunk {
            _ if self.is_addressable() => Access::Anywhere,
            (..=1024, ..=1024) if self.tiled => Access::Anywhere,
            (_, ..=1024) => Access::ByRows,
            _ => Access::FromStart,
        }
    }

    pub fn colour(&self) -> &Colour {
        self.colour.get_or_init(|| self.samples.colour(self.icc.as_deref()))
    }
}
