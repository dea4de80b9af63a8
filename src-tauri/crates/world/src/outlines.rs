//! The outlines of countries, at a scale of 1 to 50 million.

use std::sync::LazyLock;

static RINGS: LazyLock<Vec<Vec<[f64; 2]>>> = LazyLock::new(|| {
    let (numbers, _) = include_bytes!(concat!(env!("OUT_DIR"), "/outlines.f32")).as_chunks();
    let mut numbers = numbers.iter().map(|bytes| f64::from(f32::from_le_bytes(*bytes)));
    let ring = || (0..numbers.next()? as usize).map(|_| Some([numbers.next()?, numbers.next()?])).collect();
    std::iter::from_fn(ring).collect()
});

/// Closed rings of longitudes and latitudes.
pub fn country_outlines() -> &'static [Vec<[f64; 2]>] {
    &RINGS
}
