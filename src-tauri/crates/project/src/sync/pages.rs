//! The pages that sync with one remote, and the names that each has there.

use super::Syncing;
use crate::library::is_unnamed;
use postil_model::Result;
use postil_store::{Canvas, CanvasKey, Link, PageName, Store};
use postil_sync::{Name, PageDirectory, PageNames, RemoteSettings, Viewer};
use std::collections::{BTreeSet, HashMap};

pub(super) struct Pages {
    /// The canvases of the chosen sources when the sync began.
    scope: HashMap<CanvasKey, Canvas>,
    /// With no sources chosen, it also takes annotations on what the project lacks.
    takes_all: bool,
    links: HashMap<CanvasKey, Link>,
    pub directory: PageDirectory,
}

/// The name under which the viewer on a Heratio record's own page files a page's annotations.
pub struct PictureName {
    pub name: Name,
    /// Only a record of one picture has an editor on its page.
    pub has_editor: bool,
}

impl Pages {
    /// `pictures` are by the IRI of the manifest's canvas.
    pub fn new(
        store: &Store,
        scope: HashMap<CanvasKey, Canvas>,
        settings: &RemoteSettings,
        viewer: Viewer,
        pictures: &HashMap<String, PictureName>,
    ) -> Result<Self> {
        let links: HashMap<_, _> = store.links()?.into_iter().map(|link| (link.canvas, link)).collect();
        let name_there = |canvas: &Canvas| match links.get(&canvas.key) {
            Some(link) => Name { iri: link.iri.clone(), size: Some(link.size) },
            None => own_name(canvas),
        };
        // A name that is added to a master is one of its manifest's page too, and the other way round.
        let mut added: HashMap<String, Vec<Name>> = HashMap::new();
        for PageName { canvas, iri, size, .. } in store.page_names()?.into_iter().filter(|name| name.added) {
            added
                .entry(name_there(&store.canvas(canvas)?).iri)
                .or_default()
                .push(Name { iri, size: Some(size) });
        }
        // Masters come last, so that what is new on a linked page goes to its master.
        let mut directory = PageDirectory::default();
        let mut canvases: Vec<&Canvas> = scope.values().collect();
        canvases.sort_by_key(|canvas| (links.contains_key(&canvas.key), canvas.key));
        for canvas in canvases {
            let mut names = vec![name_there(canvas)];
            let (picture, more) = (pictures.get(&names[0].iri), added.get(&names[0].iri));
            if let Some(PictureName { name, has_editor }) = picture {
                names.insert(usize::from(!(*has_editor && viewer == Viewer::Record)), name.clone());
            }
            names.extend(more.into_iter().flatten().cloned());
            directory.add(PageNames::new(own_name(canvas), names));
        }
        Ok(Self { scope, takes_all: settings.sources.is_none(), links, directory })
    }

    /// The IRIs under which the server may have annotations for this project.
    pub fn all_names(&self, store: &Store) -> Result<Vec<String>> {
        let mut names: BTreeSet<String> = self.directory.names().map(str::to_owned).collect();
        for (iri, canvas) in store.attached_names()? {
            names.extend(self.scope.contains_key(&canvas).then_some(iri));
        }
        names.extend(self.takes_all.then(|| postil_model::WORLD.to_owned()));
        Ok(names.into_iter().collect())
    }

    /// For the canvas that a target names.
    pub fn names_of(&self, store: &Store, named: CanvasKey) -> Result<PageNames> {
        let canvas = store.canvas(named)?;
        Ok(self
            .directory
            .local(&canvas.iri)
            .cloned()
            .unwrap_or_else(|| PageNames::new(own_name(&canvas), Vec::new())))
    }

    /// Whether a canvas syncs with the remote. One of a removed source does not.
    pub fn covers(&self, store: &Store, named: CanvasKey) -> Result<bool> {
        if self.scope.contains_key(&named) {
            return Ok(true);
        }
        // The world map and placeholders may have joined the library during this sync.
        let canvas = store.canvas(named)?;
        Ok(self.scope.contains_key(&canvas.key)
            || (self.takes_all && !is_unnamed(&canvas.iri) && store.is_shown(&canvas)?))
    }

    /// Whether what the server files under this name is for this project.
    pub fn covers_name(&self, store: &Store, name: &str) -> Result<bool> {
        if self.directory.named(name).is_some() {
            return Ok(true);
        }
        store.canvas_named(name)?.map_or(Ok(self.takes_all), |canvas| self.covers(store, canvas.key))
    }

    pub fn is_unlinked_file(&self, store: &Store, named: CanvasKey) -> Result<bool> {
        let key = store.shown_on(named)?;
        Ok(self.scope.get(&key).is_some_and(|canvas| canvas.file.is_some()) && !self.links.contains_key(&key))
    }
}

fn own_name(canvas: &Canvas) -> Name {
    Name { iri: canvas.iri.clone(), size: canvas.size }
}

impl Syncing<'_> {
    /// The canvases of the sources that sync with a remote.
    pub fn scope_of(&self, settings: &RemoteSettings) -> Result<HashMap<CanvasKey, Canvas>> {
        let mut scope = HashMap::new();
        for source in self.store.sources()?.iter().filter(|source| settings.takes(source.key, source.parent))
        {
            let canvases = self.store.canvases(source.key)?.into_iter();
            scope.extend(
                canvases.filter(|canvas| !is_unnamed(&canvas.iri)).map(|canvas| (canvas.key, canvas)),
            );
        }
        Ok(scope)
    }
}
