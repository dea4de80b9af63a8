//! What a sync is asked to do, and what it reports.

use postil_model::Problem;
use postil_sync::Missing;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use ts_rs::TS;

/// How to sync this time.
#[derive(Clone, Copy, Debug, Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct SyncOptions {
    /// Only say what would be sent and received.
    pub dry_run: bool,
    /// Trash what has vanished from the server, even if that is suspiciously much.
    pub accept_deletions: bool,
}

/// How many annotations went one way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, TS)]
pub struct Counts {
    /// New ones.
    pub created: u64,
    /// Changed ones.
    pub edited: u64,
    /// Deleted ones.
    pub deleted: u64,
}

/// What a sync has done.
#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SyncReport {
    /// The remote's name.
    pub remote: String,
    /// What went to the server.
    pub sent: Counts,
    /// What came from it.
    pub received: Counts,
    /// Waiting now, whether or not this sync found them.
    pub conflicts: u64,
    /// Changes that the server has refused. They are kept here.
    pub refused: u64,
    /// Gone from the server and not trashed here, because too many went at once or nothing proves
    /// that this account could read them. Ask the person.
    pub vanished: u64,
    /// New annotations on local files that are not linked, which the server's viewer will not show.
    pub unlinked: u64,
    /// What could not be read or sent this time.
    pub problems: Vec<Problem>,
}

/// A sync's report, with the counts of what it left as it was.
#[derive(Debug, Default, Serialize, TS)]
#[non_exhaustive]
pub struct SyncOutcome {
    /// What was sent and received, and what waits for the person.
    #[serde(flatten)]
    pub report: SyncReport,
    /// On the server, but private to another account.
    pub hidden: u64,
    /// Not sent, because they came from another remote or from a manifest.
    pub withheld: u64,
    /// The server has them only in part.
    pub partial: u64,
    /// The kinds of part that it lacks of those.
    pub missing: BTreeSet<Missing>,
}
