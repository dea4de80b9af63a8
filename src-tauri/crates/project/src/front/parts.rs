//! Hands each part of a project what it needs. A part uses only those above it in this file.

use super::Project;
use crate::{
    adding::Adding,
    annotations::Annotations,
    catalogue::Catalogue,
    documents::Documents,
    exchange::Exchange,
    fields::Fields,
    library::Library,
    maps::Maps,
    network::Network,
    page_texts::PageTexts,
    paths::Paths,
    pictures::Pictures,
    recordings::{Clips, Recordings},
    remarks::Remarks,
    remotes::Remotes,
    replacing::Replacing,
    safety::Safety,
    search::Search,
    steps::Steps,
    sync::Syncing,
    tags::Tags,
};
#[derive(Clone, Copy)]
pub struct Parts<'a>(pub &'a Project);

impl<'a> Parts<'a> {
    pub fn paths(self) -> Paths<'a> {
        Paths { store: &self.0.store }
    }

    pub fn steps(self) -> Steps<'a> {
        Steps { store: &self.0.store, environment: &self.0.environment }
    }

    pub fn remotes(self) -> Remotes<'a> {
        Remotes { store: &self.0.store, environment: &self.0.environment }
    }

    pub fn network(self) -> Network<'a> {
        Network { environment: &self.0.environment, kept: &self.0.shared.kept, remotes: self.remotes() }
    }

    pub fn documents(self) -> Documents<'a> {
        Documents { store: &self.0.store, cache: &self.0.shared.documents, paths: self.paths() }
    }

    pub fn library(self) -> Library<'a> {
        Library { store: &self.0.store, paths: self.paths(), steps: self.steps() }
    }

    pub fn catalogue(self) -> Catalogue<'a> {
        Catalogue {
            store: &self.0.store,
            cache: &self.0.shared.tree,
            paths: self.paths(),
            steps: self.steps(),
            library: self.library(),
        }
    }

    pub fn annotations(self) -> Annotations<'a> {
        Annotations {
            catalogue: self.catalogue(),
            store: &self.0.store,
            steps: self.steps(),
            remotes: self.remotes(),
            documents: self.documents(),
            library: self.library(),
        }
    }

    pub fn remarks(self) -> Remarks<'a> {
        Remarks {
            store: &self.0.store,
            environment: &self.0.environment,
            documents: self.documents(),
            library: self.library(),
        }
    }

    pub fn replacing(self) -> Replacing<'a> {
        Replacing {
            store: &self.0.store,
            steps: self.steps(),
            library: self.library(),
            annotations: self.annotations(),
        }
    }

    pub fn pictures(self) -> Pictures<'a> {
        Pictures {
            store: &self.0.store,
            environment: &self.0.environment,
            cache: &self.0.shared.pictures,
            paths: self.paths(),
            network: self.network(),
            library: self.library(),
            annotations: self.annotations(),
        }
    }

    pub fn recordings(self) -> Recordings<'a> {
        Recordings {
            store: &self.0.store,
            environment: &self.0.environment,
            network: self.network(),
            library: self.library(),
        }
    }

    pub fn maps(self) -> Maps<'a> {
        Maps {
            store: &self.0.store,
            environment: &self.0.environment,
            paths: self.paths(),
            steps: self.steps(),
            network: self.network(),
            library: self.library(),
            annotations: self.annotations(),
            pictures: self.pictures(),
        }
    }

    pub fn sync(self) -> Syncing<'a> {
        Syncing {
            store: &self.0.store,
            environment: &self.0.environment,
            steps: self.steps(),
            remotes: self.remotes(),
            network: self.network(),
            documents: self.documents(),
            library: self.library(),
            annotations: self.annotations(),
        }
    }

    pub fn search(self) -> Search<'a> {
        Search {
            catalogue: self.catalogue(),
            store: &self.0.store,
            steps: self.steps(),
            annotations: self.annotations(),
            sync: self.sync(),
        }
    }

    pub fn tags(self) -> Tags<'a> {
        Tags { store: &self.0.store, environment: &self.0.environment, search: self.search() }
    }

    pub fn fields(self) -> Fields<'a> {
        Fields {
            store: &self.0.store,
            steps: self.steps(),
            annotations: self.annotations(),
            search: self.search(),
            tags: self.tags(),
        }
    }

    pub fn page_texts(self) -> PageTexts<'a> {
        PageTexts {
            catalogue: self.catalogue(),
            pictures: self.pictures(),
            environment: &self.0.environment,
            store: &self.0.store,
            paths: self.paths(),
            steps: self.steps(),
            network: self.network(),
            library: self.library(),
            annotations: self.annotations(),
        }
    }

    pub fn exchange(self) -> Exchange<'a> {
        Exchange {
            catalogue: self.catalogue(),
            store: &self.0.store,
            paths: self.paths(),
            steps: self.steps(),
            documents: self.documents(),
            library: self.library(),
            annotations: self.annotations(),
            pictures: self.pictures(),
            recordings: self.recordings(),
            remarks: self.remarks(),
            maps: self.maps(),
            search: self.search(),
            page_texts: self.page_texts(),
        }
    }

    pub fn adding(self) -> Adding<'a> {
        Adding {
            catalogue: self.catalogue(),
            store: &self.0.store,
            environment: &self.0.environment,
            paths: self.paths(),
            remotes: self.remotes(),
            network: self.network(),
            library: self.library(),
            maps: self.maps(),
            replacing: self.replacing(),
            exchange: self.exchange(),
            page_texts: self.page_texts(),
        }
    }

    pub fn safety(self) -> Safety<'a> {
        Safety {
            store: &self.0.store,
            environment: &self.0.environment,
            paths: self.paths(),
            library: self.library(),
            remarks: self.remarks(),
        }
    }

    pub fn clips(self) -> Clips<'a> {
        Clips { paths: self.paths(), annotations: self.annotations(), recordings: self.recordings() }
    }
}
