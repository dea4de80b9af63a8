//! Two-way sync: a pure planner, and a client for each kind of server. `docs/sync.md` has the rules.

#![warn(missing_docs)]

mod dialect;
mod names;
pub mod plan;
pub mod planner;
mod remote;
mod servers;

pub use dialect::Dialect;
pub use names::{Name, PageDirectory, PageNames};
pub use planner::{Absence, Missing};
pub use remote::{AnnotatorUrls, Credentials, RemoteKind, RemoteSettings, Sharing, Viewer, Visibility};
pub use servers::{Session, connect};

use postil_model::{Progress, Result};
use serde_json::Value;

/// An annotation as a server has it now.
#[derive(Clone, Debug)]
pub struct Fetched {
    /// Its id on the server.
    pub id: String,
    /// The record.
    pub json: Value,
    /// Its ETag, if it was fetched alone.
    pub etag: Option<String>,
}

/// The answer to a write. A failure instead means that nobody knows whether it was made.
#[derive(Debug)]
pub enum Written {
    /// With the annotation as the server now has it, unless it was deleted.
    Done(Option<Fetched>),
    /// It has changed or gone since it was read. Nothing was written.
    Stale,
    /// The server will not take it, for this reason.
    Refused(String),
}

/// A client for one kind of server.
pub trait Server: Sync {
    /// The form of its records.
    fn dialect(&self) -> Dialect;

    /// How many requests it may be sent at once.
    fn connections(&self) -> usize {
        8
    }

    /// Whether a listing now holds all that the person may see. An expired sign-in is a failure.
    fn shows_everything(&self) -> Result<bool>;

    /// Everything on these canvases. A server that cannot be asked by canvas gives all that it has.
    fn list(&self, canvases: &[String], progress: &dyn Progress) -> Result<Vec<Fetched>>;

    /// One record. `None` if the server does not show it.
    fn get(&self, id: &str) -> Result<Option<Fetched>>;

    /// Why [`Self::get`] found nothing, as far as the server lets on.
    fn absence(&self, _id: &str) -> Result<Absence> {
        Ok(Absence::Unexplained)
    }

    /// A fingerprint of who is signed in, where the credentials tell. It reveals no secret.
    fn account(&self) -> Option<String> {
        None
    }

    /// Sends a new record.
    fn create(&self, json: &Value) -> Result<Written>;

    /// Replaces a record, on condition that it is still `current`.
    fn update(&self, current: &Fetched, json: &Value) -> Result<Written>;

    /// Deletes a record, on condition that it is still `current`.
    fn delete(&self, current: &Fetched) -> Result<Written>;

    /// Whether the record itself says that the person may change it.
    fn may_edit(&self, _json: &Value) -> bool {
        true
    }
}
