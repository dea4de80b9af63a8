//! Tells the window of changes to the project, whoever made them.

use super::{WINDOW, workspace::Workspace};
use postil_project::RevisionKey;
use serde::Serialize;
use std::{sync::Arc, thread, time::Duration};
use tauri::{AppHandle, Emitter};
use ts_rs::TS;

const POLL: Duration = Duration::from_millis(120);

#[derive(Clone, Serialize, TS)]
pub struct Changed {
    revision: RevisionKey,
    /// Sources or canvases may have changed too.
    library: bool,
    /// The text of some page has changed too.
    text: bool,
}

pub fn start(handle: &AppHandle, workspace: &Arc<Workspace>) {
    let (handle, watched) = (handle.clone(), workspace.clone());
    thread::spawn(move || {
        let mut last = None;
        loop {
            // A project that cannot be read fails the chores too, which say so.
            if let Ok(((revision, library), text)) =
                watched.with(|project| Ok((project.versions()?, project.text_version()?)))
            {
                let now = (revision, (watched.generation(), library), text);
                if let Some((_, library, text)) = last.replace(now).filter(|last| *last != now) {
                    let _ = handle.emit_to(
                        WINDOW,
                        "changed",
                        Changed { revision, library: library != now.1, text: text != now.2 },
                    );
                }
            }
            thread::sleep(POLL);
        }
    });
}
