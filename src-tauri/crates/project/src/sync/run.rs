//! One sync with one remote, from the listing to the last write.

use super::{Remote, reconcile::Next, survey::Case, terms::Terms};
use crate::{
    Project,
    steps::{PendingChange, recorded},
};
use postil_model::{ErrorCode, Failure, Problem, Progress, Result};
use postil_net::few_at_once;
use postil_store::ChangeKind;
use postil_sync::{Server, plan};
use serde::{Deserialize, Serialize};
use std::fs::File;
use ts_rs::TS;

/// Small, because a server that ignores `If-Match` is guarded only by the read just before.
const CASES_AT_ONCE: usize = 64;
/// For writes that met a newer version, and for replies that waited for their parents.
const ROUNDS: usize = 8;

#[derive(Clone, Copy, Debug, Default, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct SyncOptions {
    /// Only say what would be sent and received.
    pub dry_run: bool,
    /// Trash what has vanished from the server, even if that is suspiciously much.
    pub accept_deletions: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, TS)]
pub struct Counts {
    pub created: u64,
    pub edited: u64,
    pub deleted: u64,
}

#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct SyncReport {
    pub remote: String,
    pub sent: Counts,
    pub received: Counts,
    /// Waiting now, whether or not this sync found them.
    pub conflicts: u64,
    /// Changes that the server has refused. They are kept here.
    pub refused: u64,
    /// So many are gone from the server at once that none has been trashed. Ask the person.
    pub vanished: u64,
    /// New annotations on local files that are not linked, which the server's viewer will not show.
    pub unlinked: u64,
    /// What could not be read or sent this time.
    pub problems: Vec<Problem>,
}

pub(super) struct Run<'a> {
    pub project: &'a Project,
    pub remote: &'a Remote,
    pub server: &'a dyn Server,
    pub terms: Terms<'a>,
    pub options: SyncOptions,
    pub report: SyncReport,
    pub change: PendingChange<'a>,
}

impl Project {
    /// `named`: the person chose this remote, so credentials in the environment are meant for it.
    pub fn sync(
        &self,
        remote: &Remote,
        named: bool,
        options: SyncOptions,
        progress: &dyn Progress,
    ) -> Result<SyncReport> {
        self.connected(&remote.settings, named, progress, |server| {
            self.sync_with(remote, server, options, progress)
        })
    }

    pub fn sync_with(
        &self,
        remote: &Remote,
        server: &dyn Server,
        options: SyncOptions,
        progress: &dyn Progress,
    ) -> Result<SyncReport> {
        let _lock = self.lock_for_sync()?;
        self.settle_identities()?;
        let terms = Terms::new(self, remote.key, &remote.settings, server.dialect())?;
        let report = SyncReport { remote: remote.settings.name.clone(), ..SyncReport::default() };
        let change = self.pending(recorded(ChangeKind::Sync));
        let mut run = Run { project: self, remote, server, terms, options, report, change };
        let outcome = run.all(progress);
        if !options.dry_run {
            self.store.transaction(|| {
                self.thread_replies()?;
                outcome.is_ok().then(|| self.store.mark_synced(remote.key)).transpose()?;
                self.store.touch_library()
            })?;
            run.report.conflicts =
                self.store.conflicts()?.iter().filter(|conflict| conflict.remote == Some(remote.key)).count()
                    as u64;
        }
        run.report.refused =
            self.store.refused()?.iter().filter(|refused| refused.remote == remote.key).count() as u64;
        outcome.map(|()| run.report)
    }

    /// Two syncs at once, from the window and a script, would each send the same new annotations.
    fn lock_for_sync(&self) -> Result<File> {
        let real = self.path().canonicalize().unwrap_or_else(|_| self.path().to_owned());
        let path = self.environment.lock_file(&real.to_string_lossy());
        let file = File::create(&path).map_err(|error| Failure::writing(&path, &error))?;
        file.try_lock()
            .map(|()| file)
            .map_err(|_| Failure::invalid("This project is being synced already. Wait for that to finish."))
    }
}

impl Run<'_> {
    fn all(&mut self, progress: &dyn Progress) -> Result<()> {
        let signed_in = self.server.shows_everything()?;
        let listing = self.server.list(&self.terms.canvas_names()?, progress)?;
        let (mut cases, linked) = self.survey(listing)?;
        let only_receives = |case: &Case| case.theirs.is_some() && !case.has_news;
        let held_back = if signed_in { 0 } else { cases.extract_if(.., |case| !only_receives(case)).count() };
        self.confirm_absences(&mut cases, linked)?;
        let (total, mut done) = (cases.len() as u64, 0);
        for _ in 0..ROUNDS {
            let mut again = Vec::new();
            let mut rest = cases.into_iter().peekable();
            while rest.peek().is_some() {
                progress.step(done.min(total), Some(total))?;
                let batch: Vec<Case> = rest.by_ref().take(CASES_AT_ONCE).collect();
                done += batch.len() as u64;
                again.extend(self.batch(batch)?);
            }
            cases = again;
        }
        let busy =
            cases.iter().filter(|case| case.remote_id.is_some()).filter_map(|case| case.remote_id.as_ref());
        self.report
            .problems
            .extend(busy.map(|id| Problem::new(id, "It kept changing on the server. Sync again.")));
        if held_back > 0 && !self.remote.settings.read_only {
            let name = &self.remote.settings.name;
            let message = format!(
                "{name}: you are not signed in, so only what is public was received. Sign in (in a script, set POSTIL_COOKIE)."
            );
            return Err(Failure::new(ErrorCode::SignedOut, message));
        }
        Ok(())
    }

    /// Absence from a listing is not deletion, and proves nothing unless still signed in afterwards.
    fn confirm_absences(&mut self, cases: &mut Vec<Case>, linked: usize) -> Result<()> {
        let is_missing = |case: &Case| case.remote_id.is_some() && case.theirs.is_none();
        let mut missing: Vec<Case> = cases.extract_if(.., |case| is_missing(case)).collect();
        self.read_afresh(&mut missing, |_| true)?;
        if cases.iter().any(|case| case.may_have_been_sent) {
            self.server.shows_everything()?;
        }
        let has_vanished = |case: &Case| is_missing(case) && case.is_live;
        let vanished = missing.iter().filter(|case| has_vanished(case)).count();
        if plan::is_suspicious(vanished, linked) && !self.options.accept_deletions {
            self.report.vanished = vanished as u64;
            missing.retain(|case| !has_vanished(case));
        }
        cases.append(&mut missing);
        Ok(())
    }

    /// Gets the chosen cases from the server, with their ETags. One that cannot be had is dropped.
    fn read_afresh(&mut self, cases: &mut Vec<Case>, chosen: impl Fn(&Case) -> bool + Sync) -> Result<()> {
        let server = self.server;
        let read = few_at_once(cases, server.connections(), &postil_model::Unwatched, |case| {
            match case.remote_id.as_ref().filter(|_| chosen(case)) {
                Some(id) => match server.get(id) {
                    Err(failure) if matches!(failure.code, ErrorCode::SignedOut | ErrorCode::Cancelled) => {
                        Err(failure)
                    }
                    other => Ok(Some(other)),
                },
                None => Ok(None),
            }
        })?;
        if read.iter().any(|found| matches!(found, Some(Ok(None)))) {
            self.server.shows_everything()?;
        }
        for (mut case, found) in std::mem::take(cases).into_iter().zip(read) {
            match found {
                Some(Err(failure)) => {
                    self.report.problems.push(Problem::new(case.remote_id.unwrap_or_default(), failure))
                }
                Some(Ok(theirs)) => {
                    (case.theirs, case.is_fresh) = (theirs, true);
                    cases.push(case);
                }
                None => cases.push(case),
            }
        }
        Ok(())
    }

    /// Returns the cases that must be tried again.
    fn batch(&mut self, mut cases: Vec<Case>) -> Result<Vec<Case>> {
        let will_write = !self.options.dry_run && !self.remote.settings.read_only;
        self.read_afresh(&mut cases, |case| will_write && case.has_news && case.theirs.is_some())?;
        let (store, dry_run, mut writes, mut again) =
            (&self.project.store, self.options.dry_run, Vec::new(), Vec::new());
        let mut reconcile = || {
            for case in cases.drain(..) {
                match self.reconcile(&case) {
                    Ok(Next::Nothing) => {}
                    Ok(Next::Send(write)) => writes.push((case, *write)),
                    Ok(Next::Again) => again.push(Case { has_news: true, ..case }),
                    Err(failure) if failure.code == ErrorCode::Storage => return Err(failure),
                    Err(failure) => {
                        self.report.problems.push(Problem::new(case.remote_id.unwrap_or_default(), failure))
                    }
                }
            }
            Ok(())
        };
        if dry_run { store.rehearsal(&mut reconcile) } else { store.transaction(&mut reconcile) }?;
        if self.options.dry_run {
            self.change.forget();
            writes.iter().for_each(|(_, write)| self.count_sent(write));
            return Ok(Vec::new());
        }
        again.extend(self.send(writes)?);
        Ok(again)
    }
}
