//! Pairs a server's records with the project's annotations, and skips the pairs in which neither
//! side has changed.

use super::run::Run;
use postil_model::{Result, is_iri, repaired_id};
use postil_store::{AnnotationKey, Counterpart, Intent};
use postil_sync::{Absence, Dialect, Fetched, planner::OnServer};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// One annotation to plan for.
#[derive(Debug)]
pub(super) struct Pair {
    /// `None` if the project does not have it.
    pub annotation: Option<AnnotationKey>,
    /// `None` if the server is not known to have it.
    pub remote_id: Option<String>,
    pub server: OnServer,
}

/// The pairs that need a plan.
pub(super) struct Pairs {
    pub pairs: Vec<Pair>,
    /// How many annotations the server was known to have.
    pub known: usize,
}

impl Run<'_> {
    /// The id that a server's record has in this project, if it is not known by another.
    pub fn local_id(&self, theirs: &Fetched) -> String {
        if is_iri(&theirs.id) {
            return theirs.id.clone();
        }
        let source = self.facts.dialect.read(&theirs.json, "").ok().and_then(|read| read.target.source);
        repaired_id(&theirs.id, &source.unwrap_or_default())
    }

    pub fn pair(&mut self, listing: Vec<Fetched>) -> Result<Pairs> {
        let (store, remote) = (self.sync.store, self.remote.key);
        let counterparts: HashMap<AnnotationKey, Counterpart> =
            store.counterparts(remote)?.into_iter().map(|one| (one.annotation, one)).collect();
        let mut unlisted: BTreeMap<&str, AnnotationKey> = counterparts
            .values()
            .filter_map(|one| Some((one.remote_id.as_deref()?, one.annotation)))
            .collect();
        let (known, mut seen) = (unlisted.len(), HashSet::new());
        let (mut found, mut unknown) = (BTreeMap::new(), Vec::new());
        for theirs in listing.into_iter().filter(|theirs| seen.insert(theirs.id.clone())) {
            match unlisted.remove(theirs.id.as_str()) {
                Some(key) => drop(found.insert(key, OnServer::Listed(theirs))),
                None => unknown.push(theirs),
            }
        }
        let mut missing = Vec::new();
        for (id, key) in unlisted {
            if !store.is_kept_local(key)? && self.pages.covers(store, store.head(key)?.canvases[0])? {
                missing.push(Pair {
                    annotation: Some(key),
                    remote_id: Some(id.to_owned()),
                    server: OnServer::Unlisted,
                });
            }
        }
        let mut unreadable: HashSet<AnnotationKey> =
            missing.iter().filter_map(|pair| pair.annotation).collect();
        let missing = if self.facts.signed_in { self.read_again(missing)? } else { missing };
        for (key, server) in missing.into_iter().filter_map(|pair| Some((pair.annotation?, pair.server))) {
            unreadable.remove(&key);
            found.insert(key, server);
        }
        let new = self.pair_unknown(unknown, &counterparts, &mut found, &unreadable)?;

        let absent = found.iter().filter(|(_, server)| server.record().is_none()).map(|(key, _)| key);
        self.unseen = absent.chain(&unreadable).copied().collect();

        let mut keys: BTreeSet<AnnotationKey> =
            store.unsent(remote, u32::MAX)?.into_iter().map(|(key, _)| key).collect();
        keys.extend(store.conflicts()?.iter().map(|conflict| conflict.annotation));
        keys.extend(store.counterparts_to_review(remote, self.facts.account.as_deref())?);
        let is_unchanged = |known: &Counterpart, now: &Fetched| {
            let before = known.theirs.as_deref().and_then(|json| serde_json::from_str::<Value>(json).ok());
            known.intent.is_none()
                && known.remote_id.as_ref() == Some(&now.id)
                && known.may_edit == self.server.may_edit(&now.json)
                && before.as_ref() == Some(&now.json)
        };
        for (key, server) in &found {
            if !counterparts
                .get(key)
                .zip(server.record())
                .is_some_and(|(known, now)| is_unchanged(known, now))
            {
                keys.insert(*key);
            }
        }
        let pair = |key: AnnotationKey| {
            let server = found.remove(&key).unwrap_or_default();
            let known_id = counterparts.get(&key).and_then(|known| known.remote_id.clone());
            Pair {
                annotation: Some(key),
                remote_id: server.record().map(|now| now.id.clone()).or(known_id),
                server,
            }
        };
        let pairs = keys.into_iter().filter(|key| !unreadable.contains(key)).map(pair).chain(new).collect();
        Ok(Pairs { pairs, known })
    }

    /// The records that name another annotation by an id which it does not have on the server.
    pub fn pairs_with_outdated_references(&self) -> Result<Vec<Pair>> {
        let (store, remote, mut pairs) = (self.sync.store, self.remote.key, Vec::new());
        let superseded: HashSet<String> = store.superseded_ids(remote)?.into_iter().collect();
        let is_outdated = |id: &str| -> Result<bool> {
            let local =
                store.head_by_id(id)?.map(|head| store.counterpart(head.annotation, remote)).transpose()?;
            let there = local.flatten().and_then(|known| known.remote_id);
            Ok(superseded.contains(id) || there.is_some_and(|there| there != id))
        };
        for known in store.referring_counterparts(remote)? {
            let record = known
                .theirs
                .and_then(|json| self.facts.dialect.read(&serde_json::from_str(&json).ok()?, "").ok());
            let Some(record) = record.filter(|_| !self.unseen.contains(&known.annotation)) else { continue };
            let links = record
                .bodies
                .iter()
                .filter_map(|body| body.source.as_deref())
                .filter(|_| self.facts.dialect != Dialect::Annotator);
            let mut outdated = record.parent().into_iter().chain(links).map(is_outdated);
            if outdated.try_fold(false, |any, one| one.map(|one| any || one))?
                && store.conflict(known.annotation)?.is_none()
            {
                pairs.push(Pair {
                    annotation: Some(known.annotation),
                    remote_id: known.remote_id,
                    server: OnServer::Unlisted,
                });
            }
        }
        Ok(pairs)
    }

    /// Finds the annotations that records with unknown ids stand for. Returns those that are new here.
    fn pair_unknown(
        &self,
        records: Vec<Fetched>,
        counterparts: &HashMap<AnnotationKey, Counterpart>,
        found: &mut BTreeMap<AnnotationKey, OnServer>,
        unreadable: &HashSet<AnnotationKey>,
    ) -> Result<Vec<Pair>> {
        let canonical_of = |one: &Counterpart| {
            Some(Dialect::canonical(&serde_json::from_str(one.sent.as_deref()?).ok()?)?.to_owned())
        };
        let unanswered = counterparts.values().filter(|one| one.intent == Some(Intent::Create));
        let sent: HashMap<String, AnnotationKey> =
            unanswered.filter_map(|one| Some((canonical_of(one)?, one.annotation))).collect();
        let mut new = Vec::new();
        for theirs in records {
            let canonical = Dialect::canonical(&theirs.json);
            let mut key = canonical.and_then(|id| sent.get(id)).copied();
            for id in Dialect::former_ids(&theirs.json) {
                key = key.map_or_else(
                    || self.sync.store.known_by_remote_as(self.remote.key, id),
                    |key| Ok(Some(key)),
                )?;
            }
            for id in [Some(self.local_id(&theirs).as_str()), canonical].into_iter().flatten() {
                if key.is_none() {
                    key = self.sync.annotations.known_as(id)?.map(|head| head.annotation);
                }
            }
            if key.is_some_and(|key| unreadable.contains(&key)) {
                continue;
            }
            // While the annotation's own record is still there, another with its `canonical` is a copy.
            let is_free = |key: &AnnotationKey| {
                found.get(key).is_none_or(|own| {
                    matches!(own, OnServer::Absent(Absence::Deleted | Absence::Unexplained))
                })
            };
            match key.filter(is_free) {
                Some(key) => drop(found.insert(key, OnServer::Listed(theirs))),
                None => new.push(Pair {
                    annotation: None,
                    remote_id: Some(theirs.id.clone()),
                    server: OnServer::Listed(theirs),
                }),
            }
        }
        Ok(new)
    }
}
