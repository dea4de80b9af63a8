//! What Postil was started with, which the interface is given once.

use postil_project::model::Failure;
use std::{
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

#[derive(Default)]
pub struct Asked {
    pub locations: Vec<String>,
    /// The project that did not open, and why.
    pub failure: Option<(PathBuf, Failure)>,
}

#[derive(Clone)]
pub struct Launch(Arc<Mutex<Option<Asked>>>);

impl Launch {
    pub fn new(locations: Vec<String>, failure: Option<(PathBuf, Failure)>) -> Self {
        Self(Arc::new(Mutex::new(Some(Asked { locations, failure }))))
    }

    /// `None` once the interface has taken it.
    pub fn waiting(&self) -> MutexGuard<'_, Option<Asked>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self) -> Asked {
        self.waiting().take().unwrap_or_default()
    }
}
