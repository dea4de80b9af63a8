//! Sync with remotes. The planner in `postil-sync` decides; this gathers its facts and carries out its steps.
//!
//! No transaction is open during a request, so editing goes on. Each write is recorded before it is
//! sent, so that a crash or a lost answer doubles nothing.

mod agreements;
mod credentials;
mod execute;
mod facts;
mod links;
mod page_names;
mod pages;
mod pairing;
mod refusals;
mod remotes;
mod report;
mod run;
mod states;

pub(crate) use credentials::Vault;
pub use links::{LinkProposal, LinkView, Pairing};
pub use postil_store::PageName;
pub use postil_sync::{
    Absence, AnnotatorUrls, Credentials, Dialect, Fetched, Missing, RemoteKind, RemoteSettings, Server,
    Sharing, Viewer, Visibility, Written,
};
pub use refusals::{Refusal, Remedy};
pub use remotes::{Remote, RemoteCheck};
pub use report::{Counts, SyncOptions, SyncOutcome, SyncReport};
pub use states::{AnnotationSync, AnnotationSyncState, SyncStanding, SyncState, SyncStatus};
