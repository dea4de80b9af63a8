//! Credentials live in the system's keyring, or in memory where there is none.

use postil_sync::Credentials;
use std::{
    collections::HashMap,
    sync::{Mutex, MutexGuard, PoisonError},
};

/// By the remote's address, so that a project from elsewhere cannot send them to another.
#[derive(Default)]
pub struct CredentialStore(Mutex<HashMap<String, Credentials>>);

impl CredentialStore {
    fn memory(&self) -> MutexGuard<'_, HashMap<String, Credentials>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn get(&self, url: &str) -> Credentials {
        let stored = || serde_json::from_str(&keyring::read(url)?).ok();
        self.memory().entry(url.to_owned()).or_insert_with(|| stored().unwrap_or_default()).clone()
    }

    /// Says whether they will outlast this process.
    pub fn set(&self, url: &str, credentials: &Credentials) -> bool {
        self.memory().insert(url.to_owned(), credentials.clone());
        keyring::write(
            url,
            serde_json::to_string(credentials).ok().filter(|_| *credentials != Credentials::default()),
        )
    }
}

#[cfg(feature = "keyring")]
mod keyring;

/// The build for servers has no keyring.
#[cfg(not(feature = "keyring"))]
mod keyring {
    pub fn read(_url: &str) -> Option<String> {
        None
    }

    pub fn write(_url: &str, _secret: Option<String>) -> bool {
        false
    }
}
