//! Sync with remotes. The planner decides; this reads, records and sends.
//!
//! No transaction is open during a request, so editing goes on, and each write is recorded as an
//! intent before it is sent, so that a crash or a lost answer doubles nothing.

mod credentials;
mod links;
mod reconcile;
mod remotes;
mod run;
mod send;
mod standing;
mod survey;
mod terms;

pub(crate) use credentials::Vault;
pub use links::{LinkProposal, LinkView, Pairing};
pub use postil_sync::{
    AnnotatorUrls, Credentials, Dialect, Fetched, RemoteKind, RemoteSettings, Server, Visibility, Written,
};
pub use remotes::{Remote, RemoteCheck};
pub use run::{Counts, SyncOptions, SyncReport};
pub use standing::{Refusal, Remedy, SyncStanding, SyncState, SyncStatus};
