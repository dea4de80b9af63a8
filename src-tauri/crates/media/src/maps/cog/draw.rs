//! Draws one tile from the scan's rows, blending the four nearest pixels.

use super::{CHANNELS, SIDE, plan::PlannedTile, source::Rows};
use crate::Size;
use postil_model::{Point, Shape};

/// Positions are whole numbers of this part of a pixel.
const FRACTION_BITS: u32 = 20;
const HALF: i64 = 1 << (FRACTION_BITS - 1);

/// For each stored row, where the mask's outline crosses it, from the left.
pub struct Mask(Vec<Vec<u32>>);

impl Mask {
    /// `None` if it leaves the whole scan.
    pub fn new(shape: &Shape, (width, height): Size, to_stored: &dyn Fn(Point) -> Point) -> Option<Self> {
        let mut rows = vec![Vec::new(); height as usize];
        for ring in shape.flattened() {
            for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let ([x, y], [u, v]) = (to_stored(*from), to_stored(*to));
                let crossed = rows
                    .iter_mut()
                    .enumerate()
                    .take(y.max(v).round() as usize)
                    .skip(y.min(v).round() as usize);
                for (row, crossings) in crossed {
                    crossings
                        .push(((x + (u - x) * (row as f64 + 0.5 - y) / (v - y)).round() as u32).min(width));
                }
            }
        }
        rows.iter_mut().for_each(|crossings| crossings.sort_unstable());
        rows.iter().any(|crossings| crossings[..] != [0, width]).then_some(Self(rows))
    }

    fn contains(&self, x: i64, y: i64) -> bool {
        self.0[y as usize].partition_point(|crossing| i64::from(*crossing) <= x) % 2 == 1
    }
}

/// The channels lie 16 bits apart, so that one multiplication weighs all three.
fn spread(row: &[u8], column: usize) -> u64 {
    let pixel = &row[column * 3..column * 3 + 3];
    u64::from(pixel[0]) | u64::from(pixel[1]) << 16 | u64::from(pixel[2]) << 32
}

fn blend(first: u64, second: u64, share: i64) -> u64 {
    let weight = (share >> (FRACTION_BITS - 8)) as u64 & 0xFF;
    ((first * (256 - weight) + second * weight + 0x0080_0080_0080) >> 8) & 0x00FF_00FF_00FF
}

fn sample(rows: &Rows, [x, y]: [i64; 2]) -> [u8; CHANNELS] {
    // Half a step of the weights, so that a position on a pixel's centre gives exactly that pixel.
    let [x, y] = [x, y].map(|along| (along - HALF + (HALF >> 8)).max(0));
    let (left, top) =
        ((x >> FRACTION_BITS) as usize, ((y >> FRACTION_BITS) as usize).saturating_sub(rows.first as usize));
    let (right, last) = ((left + 1).min(rows.size.0 as usize - 1), rows.each.len() - 1);
    let (above, below) = (rows.each[top.min(last)], rows.each[(top + 1).min(last)]);
    let both = blend(
        blend(spread(above, left), spread(above, right), x),
        blend(spread(below, left), spread(below, right), x),
        y,
    );
    [both as u8, (both >> 16) as u8, (both >> 32) as u8, u8::MAX]
}

/// `None` if nothing of the scan is on it.
pub fn tile(tile: &PlannedTile, cell: usize, rows: &Rows, mask: Option<&Mask>) -> Option<Vec<u8>> {
    let (mut pixels, mut is_drawn, across) = (vec![0; SIDE * SIDE * CHANNELS], false, SIDE / cell + 1);
    let (width, height) = (i64::from(rows.size.0), i64::from(rows.size.1));
    for (index, run) in pixels.chunks_exact_mut(cell * CHANNELS).enumerate() {
        let (line, column) = (index / (across - 1), index % (across - 1));
        let down = ((line % cell) as f64 + 0.5) / cell as f64;
        let [start, end] = [column, column + 1].map(|column| {
            let [above, below] = [line / cell, line / cell + 1].map(|row| tile.nodes[row * across + column]);
            [0, 1].map(|axis| {
                (above[axis] + (below[axis] - above[axis]) * down) * f64::from(1 << FRACTION_BITS)
            })
        });
        if !start.iter().chain(&end).all(|part| part.abs() < 1e17) {
            continue;
        }
        let step = [0, 1].map(|axis| ((end[axis] - start[axis]) / cell as f64).round() as i64);
        let mut at = [0, 1].map(|axis| start[axis] as i64 + step[axis] / 2);
        for pixel in run.as_chunks_mut::<CHANNELS>().0 {
            let (x, y) = (at[0] >> FRACTION_BITS, at[1] >> FRACTION_BITS);
            if (0..width).contains(&x)
                && (0..height).contains(&y)
                && mask.is_none_or(|mask| mask.contains(x, y))
            {
                (*pixel, is_drawn) = (sample(rows, at), true);
            }
            at = [at[0] + step[0], at[1] + step[1]];
        }
    }
    is_drawn.then_some(pixels)
}
