//! What the planner asks to be done. Steps are carried out in order, and need no further decision.

use super::{Agreement, Origin, Write};
use crate::Fetched;
use postil_model::{Annotation, Record};

/// One thing to do about an annotation.
#[derive(Debug)]
pub enum Step {
    /// Save the server's version as a live annotation, new or brought back.
    Receive(Box<Record>),
    /// Save a new revision that has the server's edits in it.
    Merge(Box<Record>),
    /// Move it to the trash.
    Trash,
    /// Note where it came from.
    SetOrigin(Origin),
    /// Keep the server's version, or `None` for its deletion, until the person chooses.
    RaiseConflict(Option<Box<Record>>),
    /// Drop the conflict with this remote, if there is one.
    ClearConflict,
    /// Store this as the last agreed state.
    Remember(Box<Agreement>),
    /// Store the write as unanswered, and send it.
    Send(Box<Outgoing>),
    /// Ask the server for the record by this id, and plan again.
    ReadAgain(String),
    /// Plan again once its parent has been sent or received.
    AwaitParent,
    /// Leave it as it is, and tell the person why.
    Hold(Hold),
}

/// A write, with what is needed to record its answer.
#[derive(Debug)]
pub struct Outgoing {
    /// The request.
    pub write: Write,
    /// The record that it replaces or deletes.
    pub current: Option<Fetched>,
    /// What stays agreed if the write is not made.
    pub before: Agreement,
    /// The local annotation that the write stands for.
    pub mine: Annotation,
    /// The same in the server's terms.
    pub(super) meant: Annotation,
    /// For a write that only points the record at other annotations' new ids: those ids.
    pub(super) references: Option<String>,
}

/// Why an annotation was left as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    /// It needs a sign-in.
    SignedOut,
    /// It is on the server, but this account may not see it.
    Hidden,
    /// It is gone from the server, but nothing proves that a person deleted it.
    Vanished,
    /// It came from elsewhere, and nobody has chosen to send it here.
    Withheld,
}
