//! Runs requests side by side, a few at a time.

use postil_model::{Progress, Result};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Does `work` for each item, `connections` at a time, and stops at the first failure.
pub fn map_concurrently<I: Sync, T: Send>(
    items: &[I],
    connections: usize,
    progress: &dyn Progress,
    work: impl Fn(&I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let (next, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
    let worker = || {
        let mut done = Vec::new();
        while let (index, false) = (next.fetch_add(1, Relaxed), failed.load(Relaxed)) {
            let Some(item) = items.get(index) else { break };
            let result = progress.step(index as u64, Some(items.len() as u64)).and_then(|()| work(item));
            failed.fetch_or(result.is_err(), Relaxed);
            done.push((index, result));
        }
        done
    };
    let mut results: Vec<(usize, Result<T>)> = std::thread::scope(|scope| {
        let others: Vec<_> = (1..connections.min(items.len())).map(|_| scope.spawn(worker)).collect();
        let own = worker();
        let theirs = others
            .into_iter()
            .flat_map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        theirs.chain(own).collect()
    });
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
