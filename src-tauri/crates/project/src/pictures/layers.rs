//! The images that a canvas is painted with, opened once and shared between connections.

use super::Pictures;
use crate::{
    library::{Use, content_of, why_not_shown},
    network::explain_absence,
    recently_opened::RecentlyOpened,
};
use postil_media::{
    iiif::{ATTEMPTS_WHILE_VIEWING, Painting, RemoteImage, Segment},
    tiles::{LocalTiles, Tiled},
};
use postil_model::{Failure, Rectangle, Result, Unwatched, failure};
use postil_net::Retries;
use postil_store::{CanvasKey, CanvasKind, NewCanvas};
use std::{collections::HashSet, sync::Arc};

const KEPT_OPEN: usize = 48;

/// One image on a canvas.
pub struct Layer {
    /// Its tiles.
    pub image: Arc<dyn Tiled>,
    /// The same for the same picture, and for no other.
    pub identity: String,
    /// Where on the canvas the image is stretched.
    pub extent: Rectangle,
    /// Its name among alternatives.
    pub label: Option<String>,
    /// Layers with the same number are alternatives. The first is shown by default.
    pub choice: Option<u32>,
}

/// The pictures that were opened last, shared by all connections to a project.
pub struct PictureCache(RecentlyOpened<dyn Tiled>);

impl Default for PictureCache {
    fn default() -> Self {
        Self(RecentlyOpened::new(KEPT_OPEN))
    }
}

impl Pictures<'_> {
    /// As [`Self::layers`], making sure that a remote picture can really be had just now.
    pub fn layers_to_view(&self, canvas: CanvasKey) -> Result<Vec<Layer>> {
        let (layers, canvas) = (self.layers(canvas)?, self.store.canvas(canvas)?);
        if let (Some(Layer { image, .. }), None) = (layers.first(), canvas.file) {
            let smallest = image.grid().tiles().next().map(|tile| image.tile(tile));
            smallest.transpose().map_err(|failure| explain_absence(failure, &canvas))?;
        }
        Ok(layers)
    }

    /// With only the first of each choice of images.
    pub fn default_layers(&self, canvas: CanvasKey) -> Result<Vec<Layer>> {
        let (layers, mut chosen) = (self.numbered_layers(canvas, Use::Output)?, HashSet::new());
        let layers = layers.into_iter().map(|(_, layer)| layer);
        Ok(layers.filter(|layer| layer.choice.is_none_or(|choice| chosen.insert(choice))).collect())
    }

    /// From the bottom up. An alternative that cannot be opened is left out.
    pub fn layers(&self, canvas: CanvasKey) -> Result<Vec<Layer>> {
        Ok(self.numbered_layers(canvas, Use::Viewing)?.into_iter().map(|(_, layer)| layer).collect())
    }

    /// `is_over` says that it lies over another picture, which may then show through it.
    fn open_remote(&self, painting: &Painting, is_over: bool) -> Result<Arc<dyn Tiled>> {
        let retries = Retries::new(ATTEMPTS_WHILE_VIEWING, &Unwatched);
        let image = RemoteImage::open(painting, &self.network.fetcher(), &retries)?;
        let whole: Arc<dyn Tiled> = match is_over.then(|| image.as_overlay(&retries)).transpose()?.flatten() {
            Some(overlay) => Arc::new(overlay),
            None => Arc::new(image),
        };
        Ok(match painting.segment(whole.grid().size) {
            Some(part) => Arc::new(Segment::of(whole, part)?),
            None => whole,
        })
    }

    /// Each with its number among the canvas's images.
    pub fn numbered_layers(&self, canvas: CanvasKey, purpose: Use) -> Result<Vec<(usize, Layer)>> {
        let (canvas, file) = self.library.with_file(canvas, purpose)?;
        if !matches!(canvas.kind, CanvasKind::Image | CanvasKind::Unknown) {
            return Err(failure!(
                Unsupported,
                "pictures.notPictureButKind",
                "{label} is not a picture but of the kind “{kind}”.",
                label = canvas.label,
                kind = canvas.kind.name()
            ));
        }
        let whole = |image: &dyn Tiled| {
            let (width, height) =
                canvas.size.unwrap_or((image.grid().size.0.into(), image.grid().size.1.into()));
            Rectangle::upright(0.0, 0.0, width, height)
        };
        if let Some(path) = file {
            let facts = path.metadata().map_err(|error| Failure::reading(&path, &error))?;
            let identity =
                format!("{}\n{}\n{:?}\n{}", path.display(), facts.len(), facts.modified().ok(), canvas.page);
            let image = self.cache.0.get_or_open(&identity, || {
                Ok(Arc::new(LocalTiles::open(&path, canvas.page, &self.environment.cache)?))
            })?;
            return Ok(vec![(
                0,
                Layer { extent: whole(&*image), image, identity, label: None, choice: None },
            )]);
        }
        if canvas.is_placeholder() {
            return Err(failure!(
                MissingFile,
                "pictures.projectNoPictureAttach",
                "{label}: the project has no picture for it. Attach a file to it.",
                label = canvas.label
            ));
        }
        let content = content_of(&canvas);
        if let Some(note) = why_not_shown(&content) {
            return Err(Failure::unsupported(note).about(&canvas.label));
        }
        let (mut layers, mut failure) = (Vec::new(), None);
        for (number, painting) in content.images.iter().enumerate() {
            let is_over = content.images[..number]
                .iter()
                .any(|under| painting.choice.is_none() || under.choice != painting.choice);
            let identity =
                format!("{:?}\n{:?}\n{is_over}\n{:?}", painting.service, painting.url, painting.size);
            match self.cache.0.get_or_open(&identity, || self.open_remote(painting, is_over)) {
                Ok(image) => {
                    let (extent, label) = (painting.area.unwrap_or(whole(&*image)), painting.label.clone());
                    layers.push((number, Layer { extent, image, identity, label, choice: painting.choice }));
                }
                Err(cause) if painting.choice.is_some() => failure = failure.or(Some(cause)),
                Err(cause) => return Err(explain_absence(cause, &canvas)),
            }
        }
        match (layers.first(), failure) {
            (None, Some(cause)) => return Err(explain_absence(cause, &canvas)),
            // A manifest that gives no size leaves it to the image.
            (Some((_, first)), _) if canvas.size.is_none() => {
                self.store.save_canvas(&NewCanvas {
                    size: Some((first.extent.w, first.extent.h)),
                    ..canvas.facts.clone()
                })?;
            }
            _ => {}
        }
        Ok(layers)
    }
}
