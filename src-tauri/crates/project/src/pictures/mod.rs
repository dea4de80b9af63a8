//! A canvas as pictures: tiles for the window, crops and renderings, offline copies, static sites.

mod compose;
mod download;
mod layers;
mod publish;

pub(crate) use download::CONNECTIONS;
pub use download::{DownloadEstimate, DownloadReport, PageRange};
pub use layers::Layer;
pub(crate) use layers::{Gallery, explain_absence};
pub use publish::{PublishReport, tile};
