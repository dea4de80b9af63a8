//! The pages that sync with one remote, and the names that each has there.

use crate::{Project, library::is_unnamed};
use postil_model::Result;
use postil_store::{Canvas, CanvasKey, Link, PageName, Store};
use postil_sync::{Name, PageNames, RemoteSettings, Viewer};
use std::collections::{BTreeSet, HashMap};

pub(super) struct Pages {
    /// The canvases of the chosen sources when the sync began.
    scope: HashMap<CanvasKey, Canvas>,
    /// With no sources chosen, it also takes annotations on what the project lacks.
    takes_all: bool,
    links: HashMap<CanvasKey, Link>,
    by_canvas: HashMap<CanvasKey, PageNames>,
    /// Where a name stands for both a master and its manifest's own page, the master has it.
    pub by_name: HashMap<String, PageNames>,
}

/// The name under which the viewer on a Heratio record's own page files a page's annotations.
pub(super) struct PictureName {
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
        let (mut by_canvas, mut by_name) = (HashMap::new(), HashMap::new());
        let mut canvases: Vec<&Canvas> = scope.values().collect();
        canvases.sort_by_key(|canvas| (links.contains_key(&canvas.key), canvas.key));
        for canvas in canvases {
            let mut names = vec![name_there(canvas)];
            let (picture, more) = (pictures.get(&names[0].iri), added.get(&names[0].iri));
            if let Some(PictureName { name, has_editor }) = picture {
                names.insert(usize::from(!(*has_editor && viewer == Viewer::Record)), name.clone());
            }
            names.extend(more.into_iter().flatten().cloned());
            let page = PageNames::new(own_name(canvas), names);
            by_name.extend(page.all().map(|name| (name.to_owned(), page.clone())));
            by_canvas.insert(canvas.key, page);
        }
        Ok(Self { scope, takes_all: settings.sources.is_none(), links, by_canvas, by_name })
    }

    /// The IRIs under which the server may have annotations for this project.
    pub fn all_names(&self, store: &Store) -> Result<Vec<String>> {
        let is_outdated = |(name, page): &(&String, &PageNames)| {
            **name == page.local() && name.starts_with("ni:") && page.preferred() != *name
        };
        let mut names: BTreeSet<String> =
            self.by_name.iter().filter(|entry| !is_outdated(entry)).map(|(name, _)| name.clone()).collect();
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
            .by_canvas
            .get(&canvas.key)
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
        if self.by_name.contains_key(name) {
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

impl Project {
    /// The canvases of the sources that sync with a remote.
    pub(super) fn scope_of(&self, settings: &RemoteSettings) -> Result<HashMap<CanvasKey, Canvas>> {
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
