//! Names and calls of earlier releases, kept so that programs written against them still compile.

use crate::{Retries, map_concurrently};
use postil_model::{Progress, Result};

/// See [`Retries`].
#[deprecated = "use `Retries`"]
pub type Patience<'a> = Retries<'a>;

/// See [`map_concurrently`].
#[deprecated = "use `map_concurrently`"]
pub fn few_at_once<I: Sync, T: Send>(
    items: &[I],
    connections: usize,
    progress: &dyn Progress,
    work: impl Fn(&I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    map_concurrently(items, connections, progress, work)
}
