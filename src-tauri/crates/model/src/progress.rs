//! How long work reports on itself.

use crate::{Failure, Result};

/// Lets a long job report its progress and learn that it has been cancelled.
pub trait Progress: Sync {
    /// So much of the total is done.
    fn report(&self, done: u64, total: Option<u64>);

    /// Whether the work should stop.
    fn is_cancelled(&self) -> bool {
        false
    }

    /// Reports, and fails if the work has been cancelled.
    fn step(&self, done: u64, total: Option<u64>) -> Result<()> {
        self.report(done, total);
        if self.is_cancelled() { Err(Failure::cancelled()) } else { Ok(()) }
    }
}

/// For work that nobody watches.
pub struct Unwatched;

impl Progress for Unwatched {
    fn report(&self, _done: u64, _total: Option<u64>) {}
}
