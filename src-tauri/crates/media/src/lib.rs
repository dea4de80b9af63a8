//! Pictures, recordings and maps: decoding, tiles, crops, IIIF, waveforms and georeferencing. Originals are only ever read.

#![warn(missing_docs)]

pub mod adjust;
mod boxes;
pub mod cache;
mod cmyk;
mod colour;
mod compat;
pub mod digest;
pub mod draw;
pub mod embedded;
mod encode;
pub mod fingerprint;
mod guard;
pub mod iiif;
mod image;
pub mod likeness;
pub mod maps;
mod original;
mod picture;
pub mod raster;
pub mod recording;
pub mod searchable_pdf;
pub mod tiles;

pub use encode::{encode_jpeg, encode_png, encode_transparent};
pub use guard::guarded;
pub use image::Image;
pub use picture::{Area, Picture, Size};
