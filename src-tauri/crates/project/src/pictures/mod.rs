//! A canvas as pictures: tiles for the window, crops and renderings, offline copies, static sites.

mod compose;
mod download;
mod layers;
mod publish;

pub(crate) use download::CONNECTIONS;
pub use download::{DownloadEstimate, DownloadReport, PageRange};
pub(crate) use layers::Gallery;
pub use layers::Layer;
pub use publish::{PublishReport, tile};
