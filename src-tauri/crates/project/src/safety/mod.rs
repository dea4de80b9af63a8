//! Checking a project, and keeping copies of it.

mod backups;
mod check;

pub use backups::Backup;
pub use check::CheckReport;

use crate::{environment::Environment, library::Library, paths::Paths, remarks::Remarks};
use postil_store::Store;

/// Checks and copies the project.
#[derive(Clone, Copy)]
pub struct Safety<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub paths: Paths<'a>,
    pub library: Library<'a>,
    pub remarks: Remarks<'a>,
}
