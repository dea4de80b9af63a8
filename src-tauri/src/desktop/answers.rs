//! The answers that the shell puts together itself, where the project has no one operation for them.

use super::App;
use postil_project::{
    model::{Failure, Rectangle, Result, failure},
    *,
};
use serde::Serialize;
use std::path::PathBuf;
use ts_rs::TS;

#[derive(Serialize, TS)]
pub struct Session {
    project: PathBuf,
    name: String,
    /// Serves `/thumbnail/{canvas key}.jpg`, `/crop/{annotation key}/{revision}.jpg`, `/outlines/{canvas key}` and
    /// `/part/{canvas key}/{x},{y},{w},{h}/{greatest width}.jpg`.
    server: String,
    /// Serves `/media/{canvas key}/{take}` with `Range`, `/sheet/{canvas key}/{version}/{z}/{x}/{y}`,
    /// `/layer/{id}/{z}/{x}/{y}` (204 where there is no tile) and `/layer/{id}/data` (GeoJSON).
    content: String,
    recent: Vec<PathBuf>,
    settings: Settings,
    theme: Option<Theme>,
    offline: bool,
    version: String,
    /// Paths and addresses that Postil was started with, to be added or, if a project, opened. They are handed out once.
    arguments: Vec<String>,
    /// Why the project asked for is not the one that is open.
    failure: Option<Failure>,
    /// The project that could not be opened, whose backups may help.
    unopened: Option<PathBuf>,
    /// Another window has this project open too. Both can work, and each shows the other's changes.
    shared: bool,
    /// The language of the settings, or else of the system, such as `fr-CA`.
    locale: String,
}

/// An IIIF image service at `url`, stretched over `extent` of its canvas. Layers that share a
/// `choice` are alternatives.
#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "Layer")]
pub struct LayerView {
    url: String,
    width: u32,
    height: u32,
    tile_width: u32,
    tile_height: u32,
    scale_factors: Vec<u32>,
    extent: Rectangle,
    label: Option<String>,
    choice: Option<u32>,
}

pub fn open_link(url: &str) -> Result<()> {
    if !["http://", "https://", "mailto:"].iter().any(|scheme| url.to_lowercase().starts_with(scheme)) {
        return Err(failure!(
            Invalid,
            "api.notWebMailAddress",
            "“{url}” is not a web or mail address, so Postil does not open it.",
            url
        ));
    }
    open::that_detached(url).map_err(|error| {
        failure!(Unsupported, "api.noBrowserCouldOpened", "No browser could be opened: {error}.", error)
            .caused_by(&error)
    })
}

#[derive(Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct KeyedDelta {
    #[serde(flatten)]
    delta: AnnotationDelta,
    /// The keys of `removed`, by which outlines are known.
    removed_keys: Vec<AnnotationKey>,
}

impl KeyedDelta {
    pub(super) fn of(project: &Project, delta: AnnotationDelta) -> Result<Self> {
        let keys = delta.removed.iter().filter_map(|id| project.annotation_key(id).transpose());
        Ok(Self { removed_keys: keys.collect::<Result<_>>()?, delta })
    }
}

impl App {
    pub(super) fn with<T>(&self, work: impl FnOnce(&Project) -> Result<T>) -> Result<T> {
        self.workspace.with(work)
    }

    pub(super) fn open(&self, path: &std::path::Path, create: bool) -> Result<Session> {
        self.workspace.open(path, create, true).and_then(|()| self.session())
    }

    pub(super) fn session(&self) -> Result<Session> {
        let launch = self.launch.take();
        let (environment, (project, name)) =
            (&self.workspace.environment, self.with(|p| Ok((p.path().to_owned(), p.name())))?);
        Ok(Session {
            project,
            name,
            server: self.server.previews_url(self.workspace.generation()),
            content: self.server.tiles_url(self.workspace.generation()),
            recent: environment.recent_projects(),
            settings: environment.settings(),
            theme: environment.theme(),
            offline: environment.is_offline(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            arguments: launch.locations,
            failure: launch.failure.as_ref().map(|(_, failure)| failure.clone()),
            unopened: launch.failure.map(|(path, _)| path),
            shared: self.workspace.is_shared(),
            locale: environment.locale(),
        })
    }

    pub(super) fn layers(&self, canvas: CanvasKey) -> Result<Vec<LayerView>> {
        let view = |(index, Layer { image, extent, label, choice, .. })| {
            let grid = image.grid();
            LayerView {
                url: format!("{}/iiif/{canvas}/{index}", self.server.tiles_url(self.workspace.generation())),
                width: grid.size.0,
                height: grid.size.1,
                tile_width: grid.tile.0,
                tile_height: grid.tile.1,
                scale_factors: grid.factors.clone(),
                extent,
                label,
                choice,
            }
        };
        Ok(self.with(|p| p.layers_to_view(canvas))?.into_iter().enumerate().map(view).collect())
    }
}
