//! One sync with one remote, from the listing to the last write.

use super::{
    Syncing,
    agreements::parse,
    execute::Next,
    pages::Pages,
    pairing::{Pair, Pairs},
    report::{SyncOptions, SyncOutcome, SyncReport},
};
use crate::{
    remotes::Remote,
    steps::{PendingChange, recorded},
};
use postil_model::{ErrorCode, Failure, Problem, Progress, Result, Unwatched, failure, phrase, timestamp};
use postil_net::map_concurrently;
use postil_store::{AnnotationKey, ChangeKind};
use postil_sync::{
    Absence, Missing, Server, plan,
    planner::{OnServer, RemoteFacts},
};
use std::{collections::HashSet, fs::File};

/// Small, because a server that ignores `If-Match` is guarded only by the read just before.
const PAIRS_AT_ONCE: usize = 64;
/// How often one record is read in a sync, if it changes again each time before it can be written.
const MOST_READINGS: usize = 8;

pub(super) struct Run<'a> {
    pub sync: Syncing<'a>,
    pub remote: &'a Remote,
    pub server: &'a dyn Server,
    pub facts: RemoteFacts,
    pub pages: Pages,
    /// The addresses of all the project's remotes.
    pub all_remotes: Vec<String>,
    /// The ids of the records that are new here and have not been received yet.
    pub arriving: HashSet<String>,
    pub change: PendingChange<'a>,
    pub outcome: SyncOutcome,
    pub needs_sign_in: bool,
    /// The annotations that the server had, and does not show now.
    pub unseen: HashSet<AnnotationKey>,
    dry_run: bool,
}

impl Syncing<'_> {
    /// `named`: the person chose this remote, so credentials in the environment are meant for it.
    pub fn sync_remote(
        &self,
        remote: &Remote,
        named: bool,
        options: SyncOptions,
        progress: &dyn Progress,
    ) -> Result<SyncOutcome> {
        self.remotes.connected(&remote.settings, named, progress, |server| {
            self.sync_through(remote, server, options, progress)
        })
    }

    /// As [`Self::sync_remote`], with a client of the caller's own.
    pub fn sync_through(
        &self,
        remote: &Remote,
        server: &dyn Server,
        options: SyncOptions,
        progress: &dyn Progress,
    ) -> Result<SyncOutcome> {
        let _lock = self.lock_for_sync()?;
        self.library.hash_new_files()?;
        let (settings, mut outcome) = (&remote.settings, SyncOutcome::default());
        outcome.report.remote.clone_from(&settings.name);
        let facts = RemoteFacts {
            dialect: server.dialect(),
            url: settings.url.clone(),
            time: timestamp::now(),
            read_only: settings.read_only,
            sharing: self.remotes.sharing(remote.key)?,
            signed_in: server.shows_everything()?,
            account: server.account(),
            too_many_vanished: false,
            accept_deletions: options.accept_deletions,
        };
        let scope = self.scope_of(settings)?;
        let pictures = self.picture_names(settings, &scope, &mut outcome.report.problems, progress)?;
        let mut run = Run {
            sync: *self,
            remote,
            server,
            pages: Pages::new(self.store, scope, settings, facts.sharing.viewer, &pictures)?,
            facts,
            all_remotes: self.remotes.remotes()?.into_iter().map(|other| other.settings.url).collect(),
            arriving: HashSet::new(),
            change: self.steps.pending(recorded(ChangeKind::Sync)),
            outcome,
            needs_sign_in: false,
            unseen: HashSet::new(),
            dry_run: options.dry_run,
        };
        let result = run.all(progress);
        let mut outcome = run.outcome;
        if !options.dry_run {
            self.store.transaction(|| {
                self.annotations.thread_replies()?;
                result.is_ok().then(|| self.store.mark_synced(remote.key)).transpose()?;
                self.store.touch_library()
            })?;
            outcome.report.conflicts =
                self.store.conflicts()?.iter().filter(|conflict| conflict.remote == Some(remote.key)).count()
                    as u64;
        }
        outcome.report.refused =
            self.store.refused()?.iter().filter(|refused| refused.remote == remote.key).count() as u64;
        for parts in self.store.missing_parts(remote.key)? {
            outcome.partial += 1;
            outcome.missing.extend(parse::<Vec<Missing>>(&parts)?);
        }
        let SyncReport { sent, received, conflicts, refused, .. } = &outcome.report;
        tracing::info!(kind = ?settings.kind, options.dry_run, ?sent, ?received, conflicts, refused, "synced");
        result.map(|()| outcome)
    }

    /// Two syncs at once, from the window and a script, would each send the same new annotations.
    fn lock_for_sync(&self) -> Result<File> {
        let real = self.store.path().canonicalize().unwrap_or_else(|_| self.store.path().to_owned());
        let path = self.environment.lock_file(&real.to_string_lossy());
        let file = File::create(&path).map_err(|error| Failure::writing(&path, &error))?;
        file.try_lock().map(|()| file).map_err(|_| {
            failure!(
                Invalid,
                "sync.projectBeingSyncedAlready",
                "This project is being synced already. Wait for that to finish."
            )
        })
    }
}

impl Run<'_> {
    fn all(&mut self, progress: &dyn Progress) -> Result<()> {
        self.compare_all(progress)?;
        // Replies and links follow last, when every annotation has the id that it will keep.
        if !self.dry_run && !self.facts.read_only && self.facts.signed_in {
            self.work_through(self.pairs_with_outdated_references()?, progress)?;
        }
        if self.needs_sign_in && !self.facts.read_only {
            let name = &self.remote.settings.name;
            return Err(failure!(
                SignedOut,
                "sync.youNotSignedOnly",
                "{name}: you are not signed in, so only what is public was received. Sign in (in a script, set POSTIL_COOKIE).",
                name
            ));
        }
        Ok(())
    }

    fn compare_all(&mut self, progress: &dyn Progress) -> Result<()> {
        let store = self.sync.store;
        let listing = self.server.list(&self.pages.all_names(store)?, progress)?;
        // A listing proves nothing about an unanswered write unless the sign-in has outlasted it.
        if self.facts.signed_in && store.has_unanswered_creation(self.remote.key)? {
            self.server.shows_everything()?;
        }
        let Pairs { pairs, known } = self.pair(listing)?;
        let mut vanished = 0;
        for pair in pairs
            .iter()
            .filter(|pair| matches!(pair.server, OnServer::Absent(Absence::Deleted | Absence::Unexplained)))
        {
            vanished += usize::from(
                pair.annotation.map(|key| store.head(key)).transpose()?.is_some_and(|head| head.is_live()),
            );
        }
        self.facts.too_many_vanished = plan::is_suspicious(vanished, known);
        let is_unpaired = |pair: &&Pair| {
            let record = pair.server.record();
            record.is_some_and(|record| {
                store.known_by_remote_as(self.remote.key, &record.id).is_ok_and(|key| key.is_none())
            })
        };
        self.arriving = pairs.iter().filter(is_unpaired).flat_map(ids_of).collect();
        self.work_through(pairs, progress)
    }

    /// In rounds, since a reply waits for its parent.
    fn work_through(&mut self, mut pairs: Vec<Pair>, progress: &dyn Progress) -> Result<()> {
        let (total, mut done) = (pairs.len() as u64, 0);
        while !pairs.is_empty() {
            let (before, mut waiting) = (pairs.len(), Vec::new());
            let mut rest = pairs.into_iter().peekable();
            while rest.peek().is_some() {
                progress.step(done.min(total), Some(total))?;
                let batch: Vec<Pair> = rest.by_ref().take(PAIRS_AT_ONCE).collect();
                done += batch.len() as u64;
                waiting.extend(self.batch(batch)?);
            }
            if self.dry_run {
                self.count_waiting(&waiting);
                break;
            }
            // Replies that answer each other in a circle are received as they are. Those whose parent
            // cannot be sent stay here.
            if waiting.len() == before && std::mem::take(&mut self.arriving).is_empty() {
                break;
            }
            pairs = waiting;
        }
        Ok(())
    }

    /// A dry run neither sends nor receives parents, so their replies are only counted.
    fn count_waiting(&mut self, waiting: &[Pair]) {
        let report = &mut self.outcome.report;
        report.sent.created += waiting.iter().filter(|pair| pair.remote_id.is_none()).count() as u64;
        report.received.created += waiting.iter().filter(|pair| pair.annotation.is_none()).count() as u64;
    }

    /// Plans and carries out a few pairs to their end. Returns those that wait for a parent.
    fn batch(&mut self, mut pairs: Vec<Pair>) -> Result<Vec<Pair>> {
        let (store, dry_run, mut waiting) = (self.sync.store, self.dry_run, Vec::new());
        for _ in 0..MOST_READINGS {
            let (mut writes, mut to_read) = (Vec::new(), Vec::new());
            let mut work = || {
                for pair in pairs.drain(..) {
                    let head = pair.annotation.map(|key| store.head(key)).transpose()?;
                    let next = self.plan(&pair, head.as_ref()).and_then(|steps| self.execute(steps, head));
                    if !matches!(next, Ok(Next::AwaitParent)) {
                        for id in ids_of(&pair) {
                            self.arriving.remove(&id);
                        }
                    }
                    match next {
                        Ok(Next::Nothing) => {}
                        Ok(Next::Send(sending)) => writes.push((pair, *sending)),
                        Ok(Next::ReadAgain(id)) => to_read.push(Pair { remote_id: Some(id), ..pair }),
                        Ok(Next::AwaitParent) => waiting.push(pair),
                        Err(failure) if failure.code == ErrorCode::Storage => return Err(failure),
                        Err(failure) => self
                            .outcome
                            .report
                            .problems
                            .push(Problem::new(pair.remote_id.unwrap_or_default(), failure)),
                    }
                }
                Ok(())
            };
            if dry_run {
                store.dry_run(&mut work)?;
                self.change.forget();
                writes.iter().try_for_each(|(_, sending)| self.count_sent(sending))?;
            } else {
                store.transaction(&mut work)?;
                to_read.extend(self.send(writes)?);
            }
            pairs = self.read_again(to_read)?;
            if pairs.is_empty() {
                return Ok(waiting);
            }
        }
        let busy = pairs.iter().filter_map(|pair| pair.remote_id.as_ref());
        self.outcome.report.problems.extend(busy.map(|id| {
            Problem::new(
                id,
                phrase!("sync.keptChangingServerSync", "It kept changing on the server. Sync again."),
            )
        }));
        Ok(waiting)
    }

    /// Asks the server for each record by its id. One that cannot be had is reported and left out.
    pub fn read_again(&mut self, pairs: Vec<Pair>) -> Result<Vec<Pair>> {
        let server = self.server;
        let ask = |id: &str| {
            server.get(id)?.map_or_else(
                || server.absence(id).map(OnServer::Absent),
                |record| Ok(OnServer::Fresh(record)),
            )
        };
        let answers = map_concurrently(&pairs, server.connections(), &Unwatched, |pair| {
            match pair.remote_id.as_deref().map_or(Ok(OnServer::Unlisted), ask) {
                Err(failure) if matches!(failure.code, ErrorCode::SignedOut | ErrorCode::Cancelled) => {
                    Err(failure)
                }
                answer => Ok(answer),
            }
        })?;
        // Absence proves nothing unless the sign-in has outlasted the request.
        if answers.iter().any(|answer| matches!(answer, Ok(OnServer::Absent(_)))) {
            self.server.shows_everything()?;
        }
        let mut read = Vec::new();
        for (pair, answer) in pairs.into_iter().zip(answers) {
            match answer {
                Ok(server) => read.push(Pair { server, ..pair }),
                Err(failure) => self
                    .outcome
                    .report
                    .problems
                    .push(Problem::new(pair.remote_id.unwrap_or_default(), failure)),
            }
        }
        Ok(read)
    }
}

/// Every id by which a reply may name the pair's record.
fn ids_of(pair: &Pair) -> impl Iterator<Item = String> + '_ {
    pair.server.record().into_iter().flat_map(|record| {
        postil_sync::Dialect::former_ids(&record.json).map(str::to_owned).chain([record.id.clone()])
    })
}
