//! The towns and coastlines that ship with Postil: GeoNames (CC BY 4.0) and Natural Earth (public domain).
//! They lie in the binary ready to search, so that nothing is loaded at the start.

#![warn(missing_docs)]

mod outlines;
mod spelling;
mod towns;

pub use outlines::country_outlines;
pub use spelling::plain;
pub use towns::{Town, TypedName, find_towns, has_towns, towns_within};
