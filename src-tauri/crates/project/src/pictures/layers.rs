//! The images that a canvas is painted with, opened once and shared between connections.

use crate::{
    Project,
    library::{content_of, why_not_shown},
    recent::Recent,
};
use postil_media::{
    iiif::{ATTEMPTS_WHILE_VIEWING, Fetcher, RemoteImage, Shelf},
    tiles::{LocalTiles, Tiled},
};
use postil_model::{ErrorCode, Failure, Rectangle, Result, Unwatched, failure, phrase};
use postil_net::Patience;
use postil_store::{Canvas, CanvasKey, CanvasKind, NewCanvas, Store};
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

const KEPT_OPEN: usize = 48;

pub struct Layer {
    pub image: Arc<dyn Tiled>,
    /// The same for the same picture, and for no other.
    pub identity: String,
    /// Where on the canvas the image is stretched.
    pub extent: Rectangle,
    pub label: Option<String>,
    /// Layers with the same number are alternatives. The first is shown by default.
    pub choice: Option<u32>,
}

pub struct Gallery {
    project: PathBuf,
    /// A connection of its own, since pictures are read on threads that have no project.
    shelf: Mutex<Option<Store>>,
    open: Recent<dyn Tiled>,
}

/// Kept apart from the gallery, whose open pictures refer to it.
struct ProjectShelf(std::sync::Weak<Gallery>);

impl Gallery {
    pub fn new(project: &Path) -> Self {
        Self { project: project.to_owned(), shelf: Mutex::default(), open: Recent::new(KEPT_OPEN) }
    }
}

impl ProjectShelf {
    fn with<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        let gallery = self.0.upgrade().ok_or_else(Failure::cancelled)?;
        let mut slot = gallery.shelf.lock().unwrap_or_else(PoisonError::into_inner);
        let store = slot
            .take()
            .filter(|store| !store.has_come_back())
            .map_or_else(|| Store::open(&gallery.project), Ok)?;
        work(slot.insert(store))
    }
}

impl Shelf for ProjectShelf {
    fn get(&self, name: &str) -> Result<Option<Vec<u8>>> {
        self.with(|store| store.offline_copy(name))
    }

    fn has(&self, name: &str) -> Result<bool> {
        self.with(|store| store.has_offline_copy(name))
    }

    fn put(&self, name: &str, bytes: &[u8]) -> Result<()> {
        self.with(|store| store.save_offline_copy(name, bytes))
    }
}

/// A page that cannot be fetched says that it is not kept, which is what the person can mend.
pub(crate) fn explain_absence(failure: Failure, canvas: &Canvas) -> Failure {
    let cause = match failure.code {
        ErrorCode::NotKept => phrase!("pictures.postilOffline", "Postil is offline.").to_owned(),
        ErrorCode::Network => failure.message,
        _ => return failure,
    };
    failure!(
        NotKept,
        "pictures.pageNotKeptOffline",
        "{label}: this page is not kept for offline use; download it while connected. {cause}",
        label = canvas.label,
        cause
    )
}

impl Project {
    pub(crate) fn fetcher(&self) -> Fetcher {
        let environment = &self.environment;
        let mut headers = environment.headers();
        self.site_cookies()
            .into_iter()
            .for_each(|(origin, cookie)| headers.entry(origin).or_default().extend(cookie));
        Fetcher {
            client: environment.client.clone(),
            cache: environment.cache.clone(),
            shelf: Arc::new(ProjectShelf(Arc::downgrade(&self.gallery))),
            headers: Arc::new(headers),
        }
    }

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
    pub(crate) fn default_layers(&self, canvas: CanvasKey) -> Result<Vec<Layer>> {
        let (mut layers, mut chosen) = (self.layers(canvas)?, HashSet::new());
        layers.retain(|layer| layer.choice.is_none_or(|choice| chosen.insert(choice)));
        Ok(layers)
    }

    /// From the bottom up. An alternative that cannot be opened is left out.
    pub fn layers(&self, canvas: CanvasKey) -> Result<Vec<Layer>> {
        let canvas = self.store.canvas(canvas)?;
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
        if let Some(path) = self.file_of(&canvas)? {
            let facts = path.metadata().map_err(|error| Failure::reading(&path, &error))?;
            let identity =
                format!("{}\n{}\n{:?}\n{}", path.display(), facts.len(), facts.modified().ok(), canvas.page);
            let image = self.gallery.open.get_or_open(&identity, || {
                Ok(Arc::new(LocalTiles::open(&path, canvas.page, &self.environment.cache)?))
            })?;
            return Ok(vec![Layer { extent: whole(&*image), image, identity, label: None, choice: None }]);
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
        for painting in content.images {
            let identity = format!("{:?}\n{:?}", painting.service, painting.url);
            let open = || {
                Ok(Arc::new(RemoteImage::open(
                    &painting,
                    &self.fetcher(),
                    &Patience::new(ATTEMPTS_WHILE_VIEWING, &Unwatched),
                )?) as Arc<dyn Tiled>)
            };
            match self.gallery.open.get_or_open(&identity, open) {
                Ok(image) => layers.push(Layer {
                    extent: painting.area.unwrap_or(whole(&*image)),
                    image,
                    identity,
                    label: painting.label,
                    choice: painting.choice,
                }),
                Err(cause) if painting.choice.is_some() => failure = failure.or(Some(cause)),
                Err(cause) => return Err(explain_absence(cause, &canvas)),
            }
        }
        match (layers.first(), failure) {
            (None, Some(cause)) => return Err(explain_absence(cause, &canvas)),
            // A manifest that gives no size leaves it to the image.
            (Some(first), _) if canvas.size.is_none() => {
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
