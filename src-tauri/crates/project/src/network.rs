//! Fetches documents, pictures and recordings: from their server, the cache, or the copies kept in the project.

use crate::{environment::Environment, remotes::Remotes};
use postil_media::iiif::{Fetcher, OfflineCopies};
use postil_model::{ErrorCode, Failure, Result, failure, phrase};
use postil_store::{Canvas, Store};
use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

/// How often a request that a person waits for is tried.
pub const ATTEMPTS: u32 = 6;
/// Archives run their image servers on little.
pub const CONNECTIONS: usize = 4;

/// What has been kept offline. It has a connection of its own, since pictures are read on threads that have no project.
pub struct KeptCopies {
    project: PathBuf,
    connection: Mutex<Option<Store>>,
}

impl KeptCopies {
    pub fn new(project: &Path) -> Self {
        Self { project: project.to_owned(), connection: Mutex::default() }
    }

    fn with<T>(&self, work: impl FnOnce(&Store) -> Result<T>) -> Result<T> {
        let mut slot = self.connection.lock().unwrap_or_else(PoisonError::into_inner);
        let store = slot
            .take()
            .filter(|store| !store.has_come_back())
            .map_or_else(|| Store::open(&self.project), Ok)?;
        work(slot.insert(store))
    }
}

impl OfflineCopies for KeptCopies {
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
pub fn explain_absence(failure: Failure, canvas: &Canvas) -> Failure {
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

/// Makes fetchers that know the person's headers and sign-ins.
#[derive(Clone, Copy)]
pub struct Network<'a> {
    pub environment: &'a Environment,
    pub kept: &'a Arc<KeptCopies>,
    pub remotes: Remotes<'a>,
}

impl Network<'_> {
    pub fn fetcher(&self) -> Fetcher {
        let environment = &self.environment;
        let mut headers = environment.headers();
        self.remotes
            .site_cookies()
            .into_iter()
            .for_each(|(origin, cookie)| headers.entry(origin).or_default().extend(cookie));
        Fetcher {
            client: environment.client.clone(),
            cache: environment.cache.clone(),
            shelf: self.kept.clone(),
            headers: Arc::new(headers),
        }
    }
}
