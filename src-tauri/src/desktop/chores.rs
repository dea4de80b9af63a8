//! Work that nobody asked for: checking files, hashing, indexing and backups. The window is told
//! when one begins or ceases to fail.

use super::{WINDOW, workspace::Workspace};
use postil_project::{
    Project,
    model::{ErrorCode, Failure, Result},
};
use serde::Serialize;
use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, PoisonError},
    thread,
    time::{Duration, Instant},
};
use tauri::{AppHandle, Emitter};
use ts_rs::TS;

const IDLE_TIME: Duration = Duration::from_millis(500);
const LONGEST_WAIT_FOR_IDLE: Duration = Duration::from_secs(10);
/// In pixels. A larger picture would keep the other chores waiting for too long.
const LARGEST_FINGERPRINTED: u64 = 400_000_000;
const VERIFY_EVERY: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Chore {
    CheckFiles,
    Backup,
    HashFiles,
    Index,
}

/// A chore that failed the last time that it was tried.
#[derive(Serialize, TS)]
pub struct ChoreFailure {
    chore: Chore,
    failure: Failure,
}

#[derive(Clone, Default)]
pub struct Chores(Arc<Mutex<BTreeMap<Chore, Failure>>>);

impl Chores {
    pub fn failures(&self) -> Vec<ChoreFailure> {
        let failing = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        failing
            .iter()
            .map(|(chore, failure)| ChoreFailure { chore: *chore, failure: failure.clone() })
            .collect()
    }

    /// Says whether that is news: the first failure after a success, or the other way round.
    fn record(&self, chore: Chore, result: Result<()>) -> bool {
        let mut failing = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match result {
            Ok(()) => failing.remove(&chore).is_some(),
            Err(failure) if failure.code == ErrorCode::Cancelled => false,
            Err(failure) => {
                let is_news = !failing.contains_key(&chore);
                if is_news {
                    crate::log::failure(&format!("{chore:?}"), &failure);
                }
                failing.insert(chore, failure);
                is_news
            }
        }
    }

    pub fn start(handle: &AppHandle, workspace: &Arc<Workspace>) -> Self {
        let (chores, handle, workspace) = (Self::default(), handle.clone(), workspace.clone());
        let shared = chores.clone();
        thread::spawn(move || {
            let run = |chore: Chore, work: &dyn Fn(&Project) -> Result<()>| {
                if chores.record(chore, workspace.with(work)) {
                    // A window that has closed needs no news.
                    let _ = handle.emit_to(WINDOW, "chores", ());
                }
            };
            let mut verified: Option<(u64, Instant)> = None;
            // The state of the project when every annotated page last had its fingerprint.
            let fingerprinted = std::cell::Cell::new(None);
            // The state of the library when no PDF's text was left to read.
            let pdfs_read = std::cell::Cell::new(None);
            loop {
                wait_until_idle(&workspace);
                if verified.is_none_or(|(generation, when)| {
                    generation != workspace.generation() || when.elapsed() > VERIFY_EVERY
                }) {
                    verified = Some((workspace.generation(), Instant::now()));
                    run(Chore::CheckFiles, &Project::verify_files);
                    run(Chore::Backup, &Project::back_up_if_due);
                }
                run(Chore::HashFiles, &|project| {
                    project.hash_new_files()?;
                    let now = Some((workspace.generation(), project.versions()?));
                    if fingerprinted.replace(now) != now
                        && project.fingerprint_pages(Duration::ZERO, LARGEST_FINGERPRINTED)?
                    {
                        fingerprinted.set(None);
                    }
                    Ok(())
                });
                run(Chore::Index, &|project| {
                    let now = Some((workspace.generation(), project.versions()?.1));
                    if pdfs_read.replace(now) != now && project.read_some_pdf_text()? {
                        pdfs_read.set(None);
                    }
                    project.update_index().and_then(|()| project.update_text_index())
                });
            }
        });
        shared
    }
}

/// Chores would take a core from the picture that the person is waiting for.
fn wait_until_idle(workspace: &Workspace) {
    let (began, mut last_busy) = (Instant::now(), Instant::now());
    while last_busy.elapsed() < IDLE_TIME && began.elapsed() < LONGEST_WAIT_FOR_IDLE {
        thread::sleep(IDLE_TIME / 4);
        if workspace.is_busy() {
            last_busy = Instant::now();
        }
    }
}
