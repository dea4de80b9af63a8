//! All that is known of one annotation and one remote. The planner decides from this alone.

use super::Translation;
use crate::{Dialect, Fetched, Missing, Sharing};
use postil_model::{Annotation, Original};
use serde_json::Value;

/// Everything that bears on what to do about one annotation.
pub struct Facts<'a> {
    /// What holds for the whole sync.
    pub remote: &'a RemoteFacts,
    /// `None` if the project does not have the annotation.
    pub local: Option<Local>,
    /// `None` if it has never been synced with this remote.
    pub agreed: Option<Agreement>,
    /// What the server says of it now.
    pub server: OnServer,
    /// Whether its page is among those that sync with this remote.
    pub in_scope: bool,
    /// Whether the record's own permissions let this account change it.
    pub may_edit: bool,
    /// The id that a record which is new here gets.
    pub new_id: String,
    /// The names of its pages and of the annotations that it refers to.
    pub translation: Translation<'a>,
}

/// What holds for every annotation in one sync.
#[derive(Clone, Debug)]
pub struct RemoteFacts {
    /// The form of the server's records.
    pub dialect: Dialect,
    /// The remote's address, which is also the origin of what it brings.
    pub url: String,
    /// When the sync began.
    pub time: String,
    /// Nothing is sent.
    pub read_only: bool,
    /// What may be passed on to it.
    pub sharing: Sharing,
    /// False if the server shows only what is public.
    pub signed_in: bool,
    /// A fingerprint of who is signed in, where the credentials tell.
    pub account: Option<String>,
    /// So much has vanished at once that it is more likely a fault than a clearing up.
    pub too_many_vanished: bool,
    /// The person has said that what has vanished was deleted.
    pub accept_deletions: bool,
}

/// The annotation as the project has it.
#[derive(Clone, Debug, Default)]
pub struct Local {
    /// Newest first. It is never empty.
    pub history: Vec<Version>,
    /// The record that it was read from, if any.
    pub original: Option<Original>,
    /// Where it first came from.
    pub origin: Origin,
    /// The id that it was imported with, if that is one of this server's.
    pub id_from_server: Option<String>,
    /// The person has chosen to send it to this remote, whatever its origin.
    pub is_shared: bool,
    /// The person keeps it out of every sync.
    pub is_kept_local: bool,
    /// It waits in a conflict with an import or another remote.
    pub has_other_conflict: bool,
}

/// One revision.
#[derive(Clone, Debug)]
pub struct Version {
    /// What it said, with the source of every target filled in.
    pub annotation: Annotation,
    /// False if it was in the trash, or its creation had been undone.
    pub is_live: bool,
    /// What wrote the revision. Undoing and redoing have the cause of the step itself.
    pub cause: Cause,
}

/// What wrote a revision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Making the annotation.
    Creation,
    /// An edit, or anything else that leaves it where it is.
    Edit,
    /// Moving it to the trash, or choosing a deletion in a conflict.
    Deletion,
    /// Taking it out of the trash.
    Restoring,
    /// Reading a file or a manifest.
    Import,
    /// Removing its source from the library.
    SourceRemoval,
    /// A sync with any remote.
    Sync,
}

/// Where an annotation first came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    /// A person made or imported it here.
    #[default]
    Here,
    /// The remote at this address.
    Remote(String),
    /// A manifest embeds it or links to it.
    Manifest,
}

/// Both sides as they were at the last sync, and what was left unfinished.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Agreement {
    /// `None` while the server is not known to have it.
    pub id: Option<String>,
    /// The ids that it had on the server before.
    pub former_ids: Vec<String>,
    /// The record's ETag.
    pub etag: Option<String>,
    /// The local annotation that the server's record stood for.
    pub mine: Annotation,
    /// The server's record. `None` if the two sides have never agreed.
    pub theirs: Option<Value>,
    /// A write that was begun and has had no answer.
    pub unanswered: Option<Write>,
    /// Nothing of the newest revision is left to send, or it has been refused.
    pub is_settled: bool,
    /// Why the server refused the newest revision.
    pub refusal: Option<String>,
    /// Whether the record's own permissions let this account change it.
    pub may_edit: bool,
    /// Who could read the record when it was last seen.
    pub account: Option<String>,
    /// The parts that the server lacks. `None` if an earlier release synced it and did not look.
    pub missing: Option<Vec<Missing>>,
    /// The ids of other annotations that the server would not let the record be pointed at.
    pub refused_references: Option<String>,
}

/// A request that changes the server.
#[derive(Clone, Debug, PartialEq)]
pub enum Write {
    /// Send a new record.
    Create(Value),
    /// Replace the record.
    Update(Value),
    /// Delete the record.
    Delete,
}

/// What the server says of the annotation now.
#[derive(Clone, Debug, Default)]
pub enum OnServer {
    /// It is not in the listing, which proves nothing.
    #[default]
    Unlisted,
    /// As the listing has it.
    Listed(Fetched),
    /// As a request for it alone gave it just now, with its ETag.
    Fresh(Fetched),
    /// A request for it alone found nothing.
    Absent(Absence),
}

/// Why a server does not show a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The server has proved that nobody has it.
    Deleted,
    /// It is there, but not for this account.
    Hidden,
    /// The server answers the same for both.
    Unexplained,
}

impl OnServer {
    /// The record, if the server shows one.
    pub fn record(&self) -> Option<&Fetched> {
        match self {
            Self::Listed(record) | Self::Fresh(record) => Some(record),
            Self::Unlisted | Self::Absent(_) => None,
        }
    }
}

impl Local {
    pub(super) fn newest(&self) -> &Version {
        &self.history[0]
    }

    /// What took it out of the live annotations. Undoing a restore goes back to the cause before.
    pub(super) fn removal(&self) -> Option<Cause> {
        let removals = self.history.windows(2).filter(|pair| !pair[0].is_live && pair[1].is_live);
        let cause = removals.map(|pair| pair[0].cause).find(|cause| *cause != Cause::Restoring);
        cause.or(Some(Cause::Import)).filter(|_| !self.newest().is_live)
    }

    /// Whether a person meant it to be gone. Undoing its creation counts only while nobody else has
    /// worked on it.
    pub(super) fn is_deleted(&self) -> bool {
        match self.removal() {
            Some(Cause::Deletion | Cause::Sync) => true,
            Some(Cause::Creation) => self.history.iter().all(|version| version.cause != Cause::Sync),
            _ => false,
        }
    }
}
