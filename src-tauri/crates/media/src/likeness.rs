//! Whether a new file is plainly the same picture as an old one, and how it has been turned.

use crate::{
    Area, Image, Picture, encode_jpeg,
    raster::{Orientation, jpeg},
};
use postil_model::Result;

const THUMBNAIL_SIDE: u32 = 320;
const COMPARED_SIDE: u32 = 40;
/// Two scans of one page agree better than this. Two pages of one book, with their margins alike, do not.
const LEAST_AGREEMENT: f64 = 0.95;
/// EXIF's numbers for none, one, two and three quarter turns clockwise.
const TURNS: [u64; 4] = [1, 6, 3, 8];

/// A small JPEG of a page, to be compared with a later one.
pub fn thumbnail(image: &Image) -> Result<Vec<u8>> {
    let (width, height) = image.size();
    let side =
        |own: u32| (u64::from(own) * u64::from(THUMBNAIL_SIDE) / u64::from(width.max(height))).max(1) as u32;
    encode_jpeg(&image.region(Area::whole((width, height)), (side(width), side(height)))?)
}

/// The picture of such a thumbnail.
pub fn picture_of(thumbnail: &[u8]) -> Result<Picture> {
    jpeg::samples(thumbnail).map(Picture::into_rgb)
}

/// Each sample less the mean of its channel, so that the paper's tint and the exposure do not count.
fn contrasts(picture: &Picture) -> Option<Vec<f64>> {
    let small = picture.averaged((COMPARED_SIDE, COMPARED_SIDE)).ok()?;
    let sum = |channel: usize| {
        small.data.iter().skip(channel).step_by(3).map(|value| f64::from(*value)).sum::<f64>()
    };
    let means = [0, 1, 2].map(|channel| sum(channel) / f64::from(COMPARED_SIDE * COMPARED_SIDE));
    Some(small.data.iter().zip(means.iter().cycle()).map(|(value, mean)| f64::from(*value) - mean).collect())
}

/// Their correlation. `None` if their proportions differ, or one of them is blank.
fn agreement(a: &Picture, b: &Picture) -> Option<f64> {
    let proportion = f64::from(a.width * b.height) / f64::from(a.height * b.width);
    let (a, b) = (contrasts(a)?, contrasts(b)?);
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>() / a.len() as f64;
    let spreads = (product(&a, &a).sqrt(), product(&b, &b).sqrt());
    ((proportion - 1.0).abs() < 0.015 && spreads.0.min(spreads.1) > 0.5)
        .then(|| product(&a, &b) / (spreads.0 * spreads.1))
}

/// The quarter turns clockwise that make `old` into `new`. `None` unless it is plainly the same picture, one way up.
pub fn quarter_turns(old: &Picture, new: &Picture) -> Option<u8> {
    let turned =
        |number: u64| agreement(&Orientation::numbered(number).upright(old.clone()), new).unwrap_or(0.0);
    let mut ranked: Vec<(u8, f64)> = (0..).zip(TURNS.map(turned)).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let ((turns, best), (_, second)) = (ranked[0], ranked[1]);
    (best > LEAST_AGREEMENT && 1.0 - second > 2.0 * (1.0 - best) + 0.002).then_some(turns)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(width: u32, height: u32, is_inked: impl Fn(f64, f64) -> bool) -> Picture {
        let at = |index: u32| {
            (f64::from(index % width) / f64::from(width), f64::from(index / width) / f64::from(height))
        };
        let data = (0..width * height).map(at).map(|(x, y)| if is_inked(x, y) { 20 } else { 230 }).collect();
        Picture { width, height, channels: 1, data }.into_rgb()
    }

    #[test]
    fn a_page_is_known_when_it_is_turned_and_scaled_but_not_when_it_is_another_or_symmetric() {
        let old = page(200, 300, |x, y| x < 0.3 && y < 0.2);
        assert_eq!(quarter_turns(&old, &page(150, 100, |x, y| x > 0.8 && y < 0.3)), Some(1));
        assert_eq!(quarter_turns(&old, &page(100, 150, |x, y| x < 0.3 && y < 0.2)), Some(0));
        assert_eq!(quarter_turns(&old, &page(200, 300, |x, y| x < 0.6 && y < 0.1)), None);
        let striped = page(200, 300, |_, y| (0.4..0.6).contains(&y));
        assert_eq!(quarter_turns(&striped, &striped), None);
    }
}
