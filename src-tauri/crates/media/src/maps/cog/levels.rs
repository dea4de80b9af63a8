//! Compresses finished tiles into a scratch file, and makes each overview tile once its four parts are finished.

use super::{CHANNELS, SIDE};
use rayon::prelude::*;
use std::{
    collections::HashMap,
    fs::File,
    io::{self, Write},
};

const ROW: usize = SIDE * CHANNELS;

/// A tile's column and row.
type Position = (usize, usize);
/// `None` for an empty tile.
type Pixels = Option<Vec<u8>>;
type Finished = (Position, Pixels);

pub struct Level {
    pub size: (usize, usize),
    /// Where each tile lies in the scratch file, and its length. Row by row.
    pub tiles: Vec<(u64, u32)>,
    /// The tiles that have some of their parts, and how many.
    unfinished: HashMap<Position, (Pixels, usize)>,
}

impl Level {
    fn grid(&self) -> (usize, usize) {
        (self.size.0.div_ceil(SIDE), self.size.1.div_ceil(SIDE))
    }
}

/// The full size first.
pub struct Levels {
    pub each: Vec<Level>,
    pub scratch: File,
    written: u64,
    empty: Vec<u8>,
}

/// With TIFF's horizontal predictor.
fn compressed(pixels: &[u8]) -> Vec<u8> {
    let mut differences = pixels.to_vec();
    for (to, from) in differences.chunks_exact_mut(ROW).zip(pixels.chunks_exact(ROW)) {
        to[CHANNELS..].iter_mut().zip(from).for_each(|(own, left)| *own = own.wrapping_sub(*left));
    }
    fdeflate::compress_to_vec(&differences)
}

/// Transparent pixels are black, and do not count.
fn halved(pixels: &[u8]) -> Vec<u8> {
    let mut half = Vec::with_capacity(pixels.len() / 4);
    for rows in pixels.chunks_exact(ROW * 2) {
        let [above, below] = [&rows[..ROW], &rows[ROW..]].map(|row| row.as_chunks::<{ CHANNELS * 2 }>().0);
        for (above, below) in above.iter().zip(below) {
            let sum = |channel: usize| {
                [above[channel], above[channel + CHANNELS], below[channel], below[channel + CHANNELS]]
                    .map(u32::from)
                    .iter()
                    .sum::<u32>()
            };
            half.extend(match sum(3) / 255 {
                4 => [0, 1, 2, 3].map(|channel| ((sum(channel) + 2) / 4) as u8),
                0 | 1 => [0; CHANNELS],
                opaque => [0, 1, 2, 3].map(|channel| (sum(channel) / opaque) as u8),
            });
        }
    }
    half
}

impl Levels {
    pub fn new(size: (usize, usize), scratch: File) -> Self {
        let smaller = |(width, height): &(usize, usize)| {
            (*width.max(height) > SIDE).then(|| (width.div_ceil(2), height.div_ceil(2)))
        };
        let level = |size: (usize, usize)| Level {
            size,
            tiles: vec![(0, 0); size.0.div_ceil(SIDE) * size.1.div_ceil(SIDE)],
            unfinished: HashMap::new(),
        };
        Self {
            each: std::iter::successors(Some(size), smaller).map(level).collect(),
            scratch,
            written: 0,
            empty: compressed(&vec![0; SIDE * ROW]),
        }
    }

    /// Takes tiles of the full size.
    pub fn finish(&mut self, mut tiles: Vec<Finished>) -> io::Result<()> {
        for index in 0..self.each.len() {
            let prepare = |(position, pixels): Finished| {
                (position, pixels.map(|pixels| (compressed(&pixels), halved(&pixels))))
            };
            let prepared: Vec<_> = tiles.par_drain(..).map(prepare).collect();
            let (columns, rows) = self.each[index].grid();
            for ((column, row), made) in prepared {
                let bytes = made.as_ref().map_or(&self.empty, |(bytes, _)| bytes);
                self.scratch.write_all(bytes)?;
                self.each[index].tiles[row * columns + column] = (self.written, bytes.len() as u32);
                self.written += bytes.len() as u64;
                let Some(smaller) = self.each.get_mut(index + 1) else { continue };
                let position = (column / 2, row / 2);
                let (pixels, parts) = smaller.unfinished.entry(position).or_default();
                if let Some((_, half)) = made {
                    let lines = pixels
                        .get_or_insert_with(|| vec![0; SIDE * ROW])
                        .chunks_exact_mut(ROW)
                        .skip(row % 2 * SIDE / 2);
                    lines
                        .zip(half.chunks_exact(ROW / 2))
                        .for_each(|(to, from)| to[column % 2 * ROW / 2..][..ROW / 2].copy_from_slice(from));
                }
                *parts += 1;
                if *parts == (columns - position.0 * 2).min(2) * (rows - position.1 * 2).min(2) {
                    tiles.extend(smaller.unfinished.remove(&position).map(|(pixels, _)| (position, pixels)));
                }
            }
        }
        Ok(())
    }
}
