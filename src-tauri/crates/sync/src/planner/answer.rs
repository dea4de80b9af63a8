//! What is agreed once the server has answered a write.

use super::{Agreement, Outgoing, RemoteFacts, missing::missing_parts};
use crate::{Missing, Written};

impl Outgoing {
    /// The state to store before the write is sent, and to keep if no answer comes.
    pub fn unanswered(&self) -> Agreement {
        Agreement { unanswered: Some(self.write.clone()), ..self.before.clone() }
    }

    /// The state to store after an answer. `None` if the record had changed meanwhile: a repeat of
    /// this very write may be what changed it, so it stays unanswered and is planned again.
    pub fn answered(self, answer: Written, remote: &RemoteFacts, may_edit: bool) -> Option<Agreement> {
        let before = Agreement { unanswered: None, ..self.before };
        Some(match answer {
            Written::Stale => return None,
            // Someone else's reply is theirs to point at a new id. Nothing of the person's was refused.
            Written::Refused(_) if self.references.is_some() => Agreement {
                missing: Some(before.missing.iter().flatten().copied().chain([Missing::Thread]).collect()),
                refused_references: self.references,
                ..before
            },
            Written::Refused(cause) => Agreement { is_settled: true, refusal: Some(cause), ..before },
            Written::Done(None) => before.forgotten(),
            Written::Done(Some(stored)) => {
                let there = remote.dialect.read(&stored.json, &self.mine.id).unwrap_or_default();
                Agreement {
                    id: Some(stored.id),
                    etag: stored.etag,
                    mine: self.mine,
                    theirs: Some(stored.json),
                    is_settled: true,
                    refusal: None,
                    may_edit,
                    account: remote.account.clone(),
                    missing: Some(missing_parts(&self.meant, &there)),
                    refused_references: None,
                    ..before
                }
            }
        })
    }
}

impl Agreement {
    /// For a record that the server no longer has. Both last states stay, so that edits can still be
    /// merged if someone sends it again.
    pub(super) fn forgotten(mut self) -> Self {
        self.former_ids.extend(self.id.take());
        Self { is_settled: false, refusal: None, unanswered: None, ..self }
    }
}
