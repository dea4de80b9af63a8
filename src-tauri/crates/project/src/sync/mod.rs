//! Sync with remotes. The planner in `postil-sync` decides; this gathers its facts and carries out its steps.
//!
//! No transaction is open during a request, so editing goes on. Each write is recorded before it is
//! sent, so that a crash or a lost answer doubles nothing.

mod agreements;
mod execute;
mod facts;
mod links;
mod page_names;
mod pages;
mod pairing;
mod refusals;
mod report;
mod run;
mod states;

pub use links::{LinkProposal, LinkView, Pairing};
pub use refusals::{Refusal, Remedy};
pub use report::{Counts, SyncOptions, SyncOutcome, SyncReport};
pub use states::{AnnotationSync, AnnotationSyncState, SyncStatus};

use crate::{
    annotations::Annotations, documents::Documents, environment::Environment, library::Library,
    network::Network, remotes::Remotes, steps::Steps,
};
use postil_store::Store;

/// Syncs the project with its remotes.
#[derive(Clone, Copy)]
pub struct Syncing<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub steps: Steps<'a>,
    pub remotes: Remotes<'a>,
    pub network: Network<'a>,
    pub documents: Documents<'a>,
    pub library: Library<'a>,
    pub annotations: Annotations<'a>,
}
