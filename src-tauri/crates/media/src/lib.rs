//! Pictures: decoding, tiles, crops and IIIF. Originals are only ever read.

pub mod cache;
mod colour;
pub mod digest;
pub mod draw;
mod encode;
mod guard;
pub mod iiif;
mod image;
mod picture;
pub mod raster;
pub mod tiles;

pub use encode::{encode_jpeg, encode_png};
pub use image::Image;
pub use picture::{Area, Picture, Size};
