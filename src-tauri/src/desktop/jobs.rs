//! Long work, named by the interface, which watches its progress and may cancel it.

use super::{App, WINDOW};
use postil_project::{
    Project,
    model::{Progress, Result},
};
use serde::Serialize;
use std::{
    collections::HashMap,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};
use tauri::{AppHandle, Emitter};
use ts_rs::TS;

const BETWEEN_REPORTS: Duration = Duration::from_millis(80);

#[derive(Clone, Serialize, TS)]
pub struct JobProgress {
    job: String,
    done: u64,
    total: Option<u64>,
}

#[derive(Default)]
pub struct Jobs(Mutex<HashMap<String, Arc<AtomicBool>>>);

impl Jobs {
    fn running(&self) -> MutexGuard<'_, HashMap<String, Arc<AtomicBool>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says whether it was still running.
    pub fn cancel(&self, name: &str) -> bool {
        self.running().get(name).inspect(|cancelled| cancelled.store(true, Relaxed)).is_some()
    }

    pub fn cancel_all(&self) {
        self.running().values().for_each(|cancelled| cancelled.store(true, Relaxed));
    }
}

struct Job<'a> {
    name: &'a str,
    handle: &'a AppHandle,
    cancelled: Arc<AtomicBool>,
    reported: Mutex<Option<Instant>>,
}

impl Progress for Job<'_> {
    fn report(&self, done: u64, total: Option<u64>) {
        let mut reported = self.reported.lock().unwrap_or_else(PoisonError::into_inner);
        if reported.is_none_or(|last| last.elapsed() >= BETWEEN_REPORTS) {
            *reported = Some(Instant::now());
            // A window that has closed needs no news.
            let _ = self.handle.emit_to(
                WINDOW,
                "progress",
                JobProgress { job: self.name.to_owned(), done, total },
            );
        }
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

impl App {
    pub fn job<T>(&self, name: &str, work: impl FnOnce(&Project, &dyn Progress) -> Result<T>) -> Result<T> {
        let job = Job { name, handle: &self.handle, cancelled: Arc::default(), reported: Mutex::default() };
        self.jobs.running().insert(name.to_owned(), job.cancelled.clone());
        let result = self.workspace.with(|project| work(project, &job));
        self.jobs.running().remove(name);
        result
    }
}
