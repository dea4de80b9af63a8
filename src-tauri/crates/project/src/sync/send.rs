//! Sends a batch of writes, and records each answer.

use super::{run::Run, survey::Case};
use postil_model::{Annotation, ErrorCode, Failure, Problem, Result, Unwatched};
use postil_net::few_at_once;
use postil_store::{Counterpart, Intent, RevisionKey};
use postil_sync::{Fetched, Server, Written};
use serde_json::{Value, json};
use std::sync::OnceLock;

/// After this many failures in a batch the server is taken to be gone.
const FAILURES_TO_STOP: usize = 8;

pub struct Write {
    pub intent: Intent,
    /// As it was before the intent was recorded.
    pub counterpart: Counterpart,
    pub current: Option<Fetched>,
    pub json: Value,
    /// The annotation that `json` stands for.
    pub mine: Annotation,
    pub revision: RevisionKey,
}

impl Write {
    fn send(&self, server: &dyn Server) -> Result<Written> {
        match (&self.current, self.intent) {
            (Some(current), Intent::Delete) => server.delete(current),
            (Some(current), _) => server.update(current, &self.json),
            (None, _) => server.create(&self.json),
        }
    }
}

impl Run<'_> {
    pub fn count_sent(&mut self, write: &Write) {
        let sent = &mut self.report.sent;
        match write.intent {
            Intent::Create => sent.created += 1,
            Intent::Update => sent.edited += 1,
            Intent::Delete => sent.deleted += 1,
        }
    }

    /// Returns the cases that met a newer version. A write that fails keeps its intent.
    pub fn send(&mut self, writes: Vec<(Case, Write)>) -> Result<Vec<Case>> {
        let (server, stop, failures) =
            (self.server, OnceLock::<Failure>::new(), std::sync::atomic::AtomicUsize::new(0));
        let answers = few_at_once(&writes, server.connections(), &Unwatched, |(_, write)| {
            let answer = stop.get().is_none().then(|| write.send(server));
            if let Some(Err(failure)) = &answer {
                let count = failures.fetch_add(1, std::sync::atomic::Ordering::Relaxed) + 1;
                if count >= FAILURES_TO_STOP
                    || matches!(failure.code, ErrorCode::SignedOut | ErrorCode::Cancelled)
                {
                    stop.get_or_init(|| failure.clone());
                }
            }
            Ok(answer)
        })?;
        let (store, mut again) = (&self.project.store, Vec::new());
        store.transaction(|| {
            for ((case, write), answer) in writes.into_iter().zip(answers) {
                let before = Counterpart { intent: None, sent: None, ..write.counterpart.clone() };
                let after = match answer {
                    None => write.counterpart,
                    Some(Err(failure)) => {
                        self.report.problems.push(Problem::new(&write.mine.id, failure));
                        continue;
                    }
                    // A retry of this very write may be what made it stale, so the intent stays.
                    Some(Ok(Written::Stale)) => {
                        again.push(Case { has_news: true, is_fresh: false, ..case });
                        continue;
                    }
                    Some(Ok(Written::Refused(cause))) => {
                        Counterpart { settled: Some(write.revision), refusal: Some(cause), ..before }
                    }
                    Some(Ok(Written::Done(stored))) => {
                        self.count_sent(&write);
                        Counterpart {
                            remote_id: stored.as_ref().map(|stored| stored.id.clone()),
                            etag: stored.as_ref().and_then(|stored| stored.etag.clone()),
                            settled: stored.as_ref().map(|_| write.revision),
                            refusal: None,
                            may_edit: stored.as_ref().is_none_or(|stored| server.may_edit(&stored.json)),
                            mine: json!(write.mine).to_string(),
                            theirs: stored.map(|stored| stored.json.to_string()).or(before.theirs.clone()),
                            ..before
                        }
                    }
                };
                store.save_counterpart(&after)?;
            }
            Ok(())
        })?;
        stop.into_inner().map_or(Ok(again), Err)
    }
}
