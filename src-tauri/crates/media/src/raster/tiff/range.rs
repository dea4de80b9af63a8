//! The values that stand for black and white in a picture that does not say: 12 bits stored as 16, or
//! floating point that is not from 0 to 1.

use super::{chunk, layout::Layout};
use crate::guard::guarded;
use postil_model::Result;
use std::io::Read;

const CHUNKS_SAMPLED: usize = 64;
const ROWS_SAMPLED: u32 = 512;
/// A 16-bit picture that stays under this would be nearly black.
const TWELVE_BITS: f64 = 4095.0;

/// `None` if the picture uses the usual range of its kind of number.
pub fn found(layout: &Layout) -> Option<(f64, f64)> {
    let samples = &layout.samples;
    *samples.found_range.get_or_init(|| {
        let (least, most) = samples.has_open_range().then(|| guarded(|| extremes(layout)).ok()).flatten()?;
        match (samples.is_float(), least, most) {
            (_, least, most) if most <= least => None,
            (false, _, most) if most > TWELVE_BITS => None,
            (false, _, most) => Some((0.0, f64::from((most as u32 + 1).next_power_of_two().max(256) - 1))),
            // Light may be a little brighter than white.
            (true, -0.1.., 0.05..=4.0) => None,
            (true, 0.0.., 100.0..=255.0) => Some((0.0, 255.0)),
            (true, least, most) => Some((least, most)),
        }
    })
}

/// The least and the greatest value in strips or tiles from all over the picture.
fn extremes(layout: &Layout) -> Result<(f64, f64)> {
    let (samples, (across, down)) = (&layout.samples, layout.grid());
    let (mut least, mut most, mut row) = (f64::MAX, f64::MIN, vec![0; layout.row_bytes()]);
    let count = across * down * samples.planes();
    let step = (layout.size.1 / ROWS_SAMPLED).max(1);
    for index in (0..count).step_by((count / CHUNKS_SAMPLED) | 1) {
        let (left, top) =
            ((index % across) as u32 * layout.chunk.0, (index / across % down) as u32 * layout.chunk.1);
        let mut stream = chunk::open(layout, index)?;
        for within in 0..layout.chunk.1.min(layout.size.1 - top) {
            stream.read_exact(&mut row).map_err(crate::guard::read_failure)?;
            if within % step == 0 {
                samples.undo_prediction(&mut row);
                let width = layout.chunk.0.min(layout.size.0 - left) as usize;
                for value in samples.ink_values(&row, index / (across * down), width) {
                    (least, most) = (least.min(value), most.max(value));
                }
            }
            if !samples.is_float() && most > TWELVE_BITS {
                return Ok((least, most));
            }
        }
    }
    Ok((least, most))
}
