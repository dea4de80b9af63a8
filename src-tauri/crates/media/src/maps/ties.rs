//! Pixels, and where they lie in a sheet's coordinate system.

use postil_model::Point;

/// The pixels, and their coordinates in the same order.
pub type Ties = (Vec<Point>, Vec<Point>);

/// `[a, b, c, d, e, f]` as in x = a·column + b·row + c, y = d·column + e·row + f.
pub fn affine([a, b, c, d, e, f]: [f64; 6]) -> Ties {
    let pixels = vec![[0.0, 0.0], [1000.0, 0.0], [0.0, 1000.0]];
    let plane = pixels.iter().map(|[x, y]| [a * x + b * y + c, d * x + e * y + f]).collect();
    (pixels, plane)
}

pub fn shifted((pixels, plane): Ties, by: f64) -> Ties {
    (pixels.into_iter().map(|pixel| pixel.map(|part| part + by)).collect(), plane)
}
