//! Checking a project, and keeping copies of it.

mod backups;
mod check;

pub use backups::Backup;
pub use check::CheckReport;
