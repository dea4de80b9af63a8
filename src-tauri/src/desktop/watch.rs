//! Background work: telling the window of changes, whoever made them; hashing, indexing and backups.

use super::{WINDOW, workspace::Workspace};
use postil_project::{Project, RevisionKey};
use serde::Serialize;
use std::{
    sync::Arc,
    thread,
    time::{Duration, Instant},
};
use tauri::{AppHandle, Emitter};
use ts_rs::TS;

const POLL: Duration = Duration::from_millis(120);
const LULL: Duration = Duration::from_millis(500);
const LONGEST_WAIT_FOR_A_LULL: Duration = Duration::from_secs(10);
const VERIFY_EVERY: Duration = Duration::from_secs(60);

#[derive(Clone, Serialize, TS)]
pub struct Changed {
    revision: RevisionKey,
    /// Sources or canvases may have changed too.
    library: bool,
}

/// Chores would take a core from the picture that the person is waiting for.
fn wait_for_a_lull(workspace: &Workspace) {
    let (began, mut last_busy) = (Instant::now(), Instant::now());
    while last_busy.elapsed() < LULL && began.elapsed() < LONGEST_WAIT_FOR_A_LULL {
        thread::sleep(LULL / 4);
        if workspace.is_busy() {
            last_busy = Instant::now();
        }
    }
}

pub fn start(handle: &AppHandle, workspace: &Arc<Workspace>) {
    let (handle, watched) = (handle.clone(), workspace.clone());
    thread::spawn(move || {
        let mut last = None;
        loop {
            if let Ok((revision, library)) = watched.with(Project::versions) {
                let now = (revision, (watched.generation(), library));
                if let Some((_, before)) = last.replace(now).filter(|last| *last != now) {
                    let _ = handle.emit_to(WINDOW, "changed", Changed { revision, library: before != now.1 });
                }
            }
            thread::sleep(POLL);
        }
    });
    let workspace = workspace.clone();
    thread::spawn(move || {
        let mut verified: Option<(u64, Instant)> = None;
        loop {
            wait_for_a_lull(&workspace);
            // What fails here is tried again, and fails with a message for whoever needs it.
            if verified.is_none_or(|(generation, when)| {
                generation != workspace.generation() || when.elapsed() > VERIFY_EVERY
            }) {
                verified = Some((workspace.generation(), Instant::now()));
                let _ = workspace.with(Project::verify_files);
                let _ = workspace.with(Project::back_up_if_due);
            }
            let _ = workspace.with(Project::settle_identities);
            let _ = workspace.with(Project::update_index);
        }
    });
}
