//! Carries out the planner's steps: in the project, and then on the server.

use super::{agreements, pairing::Pair, run::Run};
use postil_model::{ErrorCode, Failure, Problem, Record, Result, Unwatched};
use postil_net::map_concurrently;
use postil_store::{Conflict, ForeignOrigin, Revision, State};
use postil_sync::{
    Server, Written,
    planner::{Hold, OnServer, Origin, Outgoing, Step, Write},
};
use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

/// After this many failures in a batch the server is taken to be gone.
const FAILURES_TO_STOP: usize = 8;

/// What is left to do for a pair once its steps in the project are done.
pub(super) enum Next {
    Nothing,
    Send(Box<Sending>),
    ReadAgain(String),
    AwaitParent,
}

/// A write that has been recorded as unanswered, and the revision that it speaks for.
pub(super) struct Sending {
    outgoing: Outgoing,
    head: Revision,
}

fn send_one(server: &dyn Server, Outgoing { write, current, .. }: &Outgoing) -> Result<Written> {
    match (write, current) {
        (Write::Create(json), _) => server.create(json),
        (Write::Update(json), Some(current)) => server.update(current, json),
        (Write::Delete, Some(current)) => server.delete(current),
        (_, None) => Ok(Written::Stale),
    }
}

impl Run<'_> {
    /// Must be called inside the transaction in which the steps were planned.
    pub fn execute(&mut self, steps: Vec<Step>, mut head: Option<Revision>) -> Result<Next> {
        let (store, remote, mut next) = (self.sync.store, self.remote.key, Next::Nothing);
        for step in steps {
            match (step, &head) {
                (Step::Receive(record), _) => {
                    head = Some(self.save(*record, head.as_ref())?);
                    self.outcome.report.received.created += 1;
                }
                (Step::ReadAgain(id), _) => next = Next::ReadAgain(id),
                (Step::AwaitParent, _) => next = Next::AwaitParent,
                (Step::Hold(Hold::SignedOut), _) => self.needs_sign_in = true,
                (Step::Hold(Hold::Hidden), _) => self.outcome.hidden += 1,
                (Step::Hold(Hold::Vanished), _) => self.outcome.report.vanished += 1,
                (Step::Hold(Hold::Withheld), _) => self.outcome.withheld += 1,
                (Step::Merge(record), Some(old)) => {
                    let received = &mut self.outcome.report.received;
                    *(if old.is_live() { &mut received.edited } else { &mut received.created }) += 1;
                    head = Some(self.save(*record, Some(old))?);
                }
                (Step::Trash, Some(old)) => {
                    store.restate(old, old, State::Trashed, self.change.key()?)?;
                    head = Some(store.head(old.annotation)?);
                    self.outcome.report.received.deleted += 1;
                }
                (Step::SetOrigin(Origin::Remote(address)), Some(head)) => {
                    store.set_origin(head.annotation, &ForeignOrigin::Remote(address))?;
                }
                (Step::RaiseConflict(theirs), Some(head)) => {
                    let conflict = Conflict {
                        annotation: head.annotation,
                        remote: Some(remote),
                        theirs: theirs.map(|record| *record),
                    };
                    if store.conflict(head.annotation)?.as_ref() != Some(&conflict) {
                        store.save_conflict(&conflict)?;
                    }
                    self.outcome.report.conflicts += 1;
                }
                (Step::ClearConflict, Some(head)) => store.clear_conflict(head.annotation)?,
                (Step::Remember(agreed), Some(head)) => agreements::save(store, head, remote, *agreed)?,
                (Step::Send(outgoing), Some(head)) => {
                    agreements::save(store, head, remote, outgoing.unanswered())?;
                    next = Next::Send(Sending { outgoing: *outgoing, head: head.clone() }.into());
                }
                (Step::SetOrigin(_), _) | (_, None) => {}
            }
        }
        Ok(next)
    }

    /// Returns the new revision.
    fn save(&self, record: Record, head: Option<&Revision>) -> Result<Revision> {
        let store = self.sync.store;
        let canvases =
            self.sync.annotations.canvases_for(&record.annotation, head, &self.remote.settings.name)?;
        store.head(store.write(head, &record.into(), &canvases, State::Live, self.change.key()?)?)
    }

    pub fn count_sent(&mut self, Sending { outgoing, head }: &Sending) -> Result<()> {
        let report = &mut self.outcome.report;
        match outgoing.write {
            Write::Create(_) => {
                report.sent.created += 1;
                report.unlinked += u64::from(self.pages.is_unlinked_file(self.sync.store, head.canvases[0])?);
            }
            Write::Update(_) => report.sent.edited += 1,
            Write::Delete => report.sent.deleted += 1,
        }
        Ok(())
    }

    /// Returns the pairs that met a newer version. A write that gets no answer stays recorded as such.
    pub fn send(&mut self, writes: Vec<(Pair, Sending)>) -> Result<Vec<Pair>> {
        let (server, stop, failures) = (self.server, OnceLock::<Failure>::new(), AtomicUsize::new(0));
        let answers = map_concurrently(&writes, server.connections(), &Unwatched, |(_, sending)| {
            let answer = stop.get().is_none().then(|| send_one(server, &sending.outgoing));
            if let Some(Err(failure)) = &answer
                && (failures.fetch_add(1, Relaxed) + 1 >= FAILURES_TO_STOP
                    || matches!(failure.code, ErrorCode::SignedOut | ErrorCode::Cancelled))
            {
                stop.get_or_init(|| failure.clone());
            }
            Ok(answer)
        })?;
        let (store, remote, mut stale) = (self.sync.store, self.remote.key, Vec::new());
        store.transaction(|| {
            for ((pair, sending), answer) in writes.into_iter().zip(answers) {
                let answer = match answer {
                    Some(Ok(answer)) => answer,
                    Some(Err(failure)) => {
                        let name = self.sync.annotations.name_in_warnings(&sending.head)?;
                        self.outcome.report.problems.push(Problem::new(name, failure));
                        continue;
                    }
                    None => {
                        agreements::save(store, &sending.head, remote, sending.outgoing.before)?;
                        continue;
                    }
                };
                if matches!(answer, Written::Done(_)) {
                    self.count_sent(&sending)?;
                }
                let may_edit = if let Written::Done(Some(stored)) = &answer {
                    server.may_edit(&stored.json)
                } else {
                    true
                };
                match sending.outgoing.answered(answer, &self.facts, may_edit) {
                    Some(agreed) => agreements::save(store, &sending.head, remote, agreed)?,
                    None => stale.push(Pair { server: OnServer::Unlisted, ..pair }),
                }
            }
            Ok(())
        })?;
        stop.into_inner().map_or(Ok(stale), Err)
    }
}
