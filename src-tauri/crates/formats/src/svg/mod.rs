//! SVG as geometry only. It is never rendered, and no reference in it is followed.
//!
//! `usvg` works in `f32`, which would alter coordinates, so shapes are read here in `f64` with the
//! parsers that it is built on.

mod mend;
mod path;
mod read;
mod write;

pub use read::read;
pub(crate) use write::POINT_RADIUS;
pub use write::{path_data, write};

/// Holds a shape that a path cannot tell from another, such as an ellipse. See [`write`].
const EXACT_ATTRIBUTE: &str = "data-postil";
