//! The project that the window has open. Each call borrows a connection of its own, so that long
//! work never holds up drawing.

use postil_project::{
    Environment, Project,
    model::{Failure, Result, failure},
};
use std::{
    fs::File,
    panic::{AssertUnwindSafe, catch_unwind},
    path::{Path, PathBuf},
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

const CLOSING_TIME: Duration = Duration::from_secs(3);

struct Pool {
    connect: Box<dyn Fn() -> Result<Project> + Send + Sync>,
    idle: Mutex<Vec<Project>>,
    path: PathBuf,
    /// `None` if another window had the project first.
    claim: Option<Arc<File>>,
}

pub struct Workspace {
    pub environment: Arc<Environment>,
    pool: Mutex<Option<Arc<Pool>>>,
    opened: AtomicU64,
}

/// Turns a panic into a failure, so that one piece of work cannot end the others. The log has its place.
pub fn surviving_a_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(failure!(Invalid, "desktop.panic", "Postil met a fault of its own. Your saved work is safe. Copy diagnostics, in the Help menu, gives what a report needs."))
    })
}

impl Workspace {
    /// If the project asked for cannot be opened, the default one is, and the cause is returned.
    pub fn start(
        environment: Arc<Environment>,
        asked: Option<PathBuf>,
    ) -> Result<(Self, Option<(PathBuf, Failure)>)> {
        let workspace = Self { environment, pool: Mutex::default(), opened: 0.into() };
        let (create, wanted) = (asked.is_some(), asked.or_else(|| workspace.environment.chosen_project()));
        let outcome =
            wanted.map(|path| workspace.open(&path, create, false).map_err(|failure| (path, failure)));
        if !matches!(outcome, Some(Ok(()))) {
            let default = workspace.environment.default_project();
            if let Err(failure) = workspace.open(&default, true, false) {
                // The window must open even so, or nobody could reach the backups.
                workspace.open(&default.with_file_name("Spare.postil"), true, false)?;
                return Ok((workspace, outcome.and_then(Result::err).or(Some((default, failure)))));
            }
        }
        Ok((workspace, outcome.and_then(Result::err)))
    }

    pub fn open(&self, path: &Path, create: bool, chosen: bool) -> Result<()> {
        let open = if create { Project::open_or_create } else { Project::open };
        let project = open(path, self.environment.clone())?;
        // Settings that cannot be written cost only the list of recent projects.
        if let Err(failure) = self.environment.remember_project(project.path(), chosen) {
            crate::log::failure("remembering the project", &failure);
        }
        let (mut current, path) =
            (self.pool.lock().unwrap_or_else(PoisonError::into_inner), project.path().to_owned());
        let held = current.as_ref().filter(|pool| pool.path == path).and_then(|pool| pool.claim.clone());
        let claim = held.or_else(|| self.environment.claim_window(&path).map(Arc::new));
        *current = Some(Arc::new(Pool {
            connect: Box::new(project.reopen()),
            idle: Mutex::new(vec![project]),
            path,
            claim,
        }));
        self.opened.fetch_add(1, Relaxed);
        Ok(())
    }

    pub fn is_shared(&self) -> bool {
        self.pool().is_some_and(|pool| pool.claim.is_none())
    }

    /// Whether a request or a picture is being worked on just now.
    pub fn is_busy(&self) -> bool {
        self.pool().is_some_and(|pool| Arc::strong_count(&pool) > 2)
    }

    fn pool(&self) -> Option<Arc<Pool>> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Changes whenever another project is opened.
    pub fn generation(&self) -> u64 {
        self.opened.load(Relaxed)
    }

    pub fn with<T>(&self, work: impl FnOnce(&Project) -> Result<T>) -> Result<T> {
        let pool = self.pool().ok_or_else(Failure::cancelled)?;
        let mut idle = std::iter::from_fn(|| pool.idle.lock().unwrap_or_else(PoisonError::into_inner).pop());
        let project = idle.find(|project| !project.has_come_back()).map_or_else(&pool.connect, Ok)?;
        // A panic drops the connection, and with it any transaction that was open.
        surviving_a_panic(|| {
            let result = work(&project);
            pool.idle.lock().unwrap_or_else(PoisonError::into_inner).push(project);
            result
        })
    }

    /// Closing the last connection folds the write-ahead log in, which leaves the project one file.
    pub fn close(&self) {
        let (pool, began) = (self.pool.lock().unwrap_or_else(PoisonError::into_inner).take(), Instant::now());
        while pool.as_ref().is_some_and(|pool| Arc::strong_count(pool) > 1) && began.elapsed() < CLOSING_TIME
        {
            std::thread::sleep(Duration::from_millis(10));
        }
        pool.iter().for_each(|pool| pool.idle.lock().unwrap_or_else(PoisonError::into_inner).clear());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_one_job_is_a_failure_and_the_next_job_runs() {
        let folder = tempfile::tempdir().unwrap();
        let (workspace, _) =
            Workspace::start(Arc::new(Environment::within(folder.path(), true)), None).unwrap();
        let failure = workspace.with(|_| -> Result<()> { panic!("a fault") }).unwrap_err();
        assert_eq!(failure.key(), Some("desktop.panic"));
        assert_eq!(workspace.with(Project::world), Ok(1));
    }
}
