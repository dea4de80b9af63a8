//! Finds the lines of text in a picture, at a scale that suits the size of its letters.

use super::{
    models::Networks,
    trace::{Trace, traces},
};
use postil_media::Picture;
use postil_model::{Failure, Progress, Result};

/// The network takes sides that are multiples of this.
const GRAIN: usize = 32;
/// The most that it is given at once, which bounds its memory.
const TILE: usize = 1088;
const MARGIN: usize = 32;
/// In pixels: lines that look lower than the first are looked at again, as high as the second.
const LEAST_HEIGHT: f64 = 15.0;
const GOOD_HEIGHT: f64 = 20.0;
/// The pixels of the first look at a picture, and of the closest.
const FIRST_PIXELS: f64 = 0.8e6;
const MOST_PIXELS: f64 = 26e6;

/// Where each tile starts, its length, and the part of it that counts.
fn tiles(length: usize) -> Vec<(usize, usize, std::ops::Range<usize>)> {
    let count = if length <= TILE { 1 } else { length.div_ceil(TILE - 2 * MARGIN) };
    let step = length.div_ceil(count).next_multiple_of(GRAIN);
    let tile = |own: usize| {
        let start = own.saturating_sub(MARGIN);
        (start, (own + step + MARGIN).min(length) - start, own..(own + step).min(length))
    };
    (0..length).step_by(step).map(tile).collect()
}

/// The lines, in the picture's own pixels.
fn at_scale(
    networks: &Networks,
    picture: &Picture,
    scale: f64,
    progress: &dyn Progress,
) -> Result<Vec<Trace>> {
    let [width, height] =
        [picture.width, picture.height].map(|side| ((f64::from(side) * scale).round() as usize).max(1));
    let small = picture.filtered_to((width as u32, height as u32))?;
    let (padded_width, padded_height) = (width.next_multiple_of(GRAIN), height.next_multiple_of(GRAIN));
    let mut map = vec![0_u8; width * height];
    for (top, tall, rows) in tiles(padded_height) {
        for (left, wide, columns) in tiles(padded_width) {
            if progress.is_cancelled() {
                return Err(Failure::cancelled());
            }
            let mut planes = Vec::with_capacity(3 * wide * tall);
            for channel in [2, 1, 0].map(|channel| channel % small.channels) {
                for row in (top..top + tall).map(|y| &small.data[y.min(height - 1) * small.stride()..]) {
                    planes.extend(
                        (left..left + wide).map(|x| {
                            f32::from(row[x.min(width - 1) * small.channels + channel]) / 127.5 - 1.0
                        }),
                    );
                }
            }
            // An empty part of a sheet needs no network.
            let is_even = planes
                .chunks(wide * tall)
                .all(|plane| plane.iter().all(|value| (value - plane[0]).abs() < 0.04));
            if is_even {
                continue;
            }
            let likelihoods = networks.detect(&planes, (wide, tall))?;
            for y in rows.clone().filter(|y| *y < height) {
                for x in columns.clone().filter(|x| *x < width) {
                    map[y * width + x] = (likelihoods[(y - top) * wide + x - left] * 255.0) as u8;
                }
            }
        }
    }
    Ok(traces(
        map,
        width,
        [f64::from(picture.width) / width as f64, f64::from(picture.height) / height as f64],
    ))
}

/// The height below which a fifth of the text lies, by length.
fn small_height(traces: &[Trace]) -> Option<f64> {
    let mut all: Vec<&Trace> = traces.iter().collect();
    all.sort_by(|a, b| a.height.total_cmp(&b.height));
    let mut left = all.iter().map(|trace| trace.length()).sum::<f64>() / 5.0;
    all.into_iter()
        .find(|trace| {
            left -= trace.length();
            left <= 0.0
        })
        .map(|trace| trace.height)
}

/// A first look is coarse and quick. Where the letters then prove small, or there seem to be none, it looks closer.
pub fn lines(networks: &Networks, picture: &Picture, progress: &dyn Progress) -> Result<Vec<Trace>> {
    let pixels = f64::from(picture.width) * f64::from(picture.height);
    let closest = (MOST_PIXELS / pixels).sqrt().min(2.0);
    let mut scale = (FIRST_PIXELS / pixels).sqrt().min(1.0);
    loop {
        let found = at_scale(networks, picture, scale, progress)?;
        let height = small_height(&found);
        let closer = match height {
            Some(height) if height * scale >= LEAST_HEIGHT => return Ok(found),
            Some(height) => GOOD_HEIGHT / height,
            None if scale < 0.4 => scale * 2.5,
            None => return Ok(found),
        };
        if closer.min(closest) < scale * 1.15 {
            return Ok(found);
        }
        scale = closer.min(closest);
    }
}
