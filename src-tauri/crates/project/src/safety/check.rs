//! Checks a project for damage, and its originals for changes.

use super::Safety;
use crate::library::CanvasState;
use postil_model::{Problem, Result, message, phrase};
use postil_store::Extent;
use serde::Serialize;
use ts_rs::TS;

/// What checking a project has found.
#[derive(Debug, Default, Serialize, TS)]
pub struct CheckReport {
    /// How many annotations it read.
    pub annotations: u64,
    /// How many canvases it looked at.
    pub canvases: usize,
    /// What is wrong with the project itself.
    pub damage: Vec<Problem>,
    /// Originals that are missing, have changed, or cannot be decoded in full.
    pub files: Vec<Problem>,
}

impl Safety<'_> {
    /// Reads every page of the project, every annotation, and every byte of every original.
    pub fn check(&self) -> Result<CheckReport> {
        let (mut report, place) = (CheckReport::default(), self.store.path().display());
        let damaged = |fault: &dyn std::fmt::Display| {
            Problem::new(
                &place,
                message!("check.damagedRestoreBackup", "It is damaged: {fault}. Restore a backup.", fault),
            )
        };
        report.damage.extend(self.store.faults()?.iter().map(|fault| damaged(fault)));
        if !report.damage.is_empty() {
            return Ok(report);
        }
        self.store.each_annotation(Extent::Project, &mut |head| {
            report.annotations += 1;
            report.damage.extend(head.model().err().map(|_| {
                damaged(&message!(
                    "check.revisionCannotRead",
                    "revision {key} cannot be read",
                    key = head.key
                ))
            }));
            Ok(())
        })?;
        self.library.verify_files_where(true)?;
        for canvas in self.library.list()? {
            report.canvases += 1;
            let cause = match canvas.state {
                CanvasState::Missing => phrase!(
                    "check.fileMissingRelinkFolder",
                    "The file is missing. Relink the folder that it is in now."
                ),
                CanvasState::Changed => {
                    phrase!("check.fileChangedSinceAdded", "The file has changed since it was added.")
                }
                // Only a PDF passes over a picture that cannot be decoded.
                _ if canvas.path.as_ref().is_some_and(|path| path.to_lowercase().ends_with(".pdf")) => {
                    report.files.extend(self.remarks.remarks_on(canvas.key)?);
                    continue;
                }
                _ => continue,
            };
            report.files.push(Problem::new(canvas.path.unwrap_or(canvas.label), cause));
        }
        report.files.dedup();
        self.library.fingerprint_pages(std::time::Duration::MAX, u64::MAX)?;
        Ok(report)
    }
}
