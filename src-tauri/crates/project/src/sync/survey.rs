//! Pairs a server's listing with the project's annotations, and picks out those that need work.

use super::run::Run;
use postil_model::{Result, repaired_id};
use postil_store::{AnnotationKey, Counterpart, Intent};
use postil_sync::{Dialect, Fetched, plan::same_work};
use serde_json::Value;
use std::collections::{BTreeMap, HashMap, HashSet};

/// One annotation that is new or has changed on at least one side.
#[derive(Clone, Debug, Default)]
pub struct Case {
    /// `None` if it is new here.
    pub annotation: Option<AnnotationKey>,
    /// `None` if the server is not known to have it.
    pub remote_id: Option<String>,
    pub theirs: Option<Fetched>,
    /// `theirs` comes from a GET just now, not from a listing.
    pub is_fresh: bool,
    /// There may be something to send.
    pub has_news: bool,
    pub is_live: bool,
    pub may_have_been_sent: bool,
}

impl Run<'_> {
    /// The id that a server's record has in this project, if it is not known by another.
    pub fn local_id(&self, theirs: &Fetched) -> String {
        let source = || {
            self.server
                .dialect()
                .read(&theirs.json, "")
                .ok()
                .and_then(|read| read.target.source)
                .unwrap_or_default()
        };
        if postil_model::is_iri(&theirs.id) { theirs.id.clone() } else { repaired_id(&theirs.id, &source()) }
    }

    fn has_changed(&self, counterpart: &Counterpart, theirs: &Fetched) -> bool {
        let (dialect, before) = (
            self.server.dialect(),
            counterpart.theirs.as_deref().and_then(|json| serde_json::from_str::<Value>(json).ok()),
        );
        let says_the_same = |before: &Value| {
            dialect
                .read(before, "")
                .is_ok_and(|before| dialect.read(&theirs.json, "").is_ok_and(|now| same_work(&before, &now)))
        };
        counterpart.intent.is_some()
            || counterpart.may_edit != self.server.may_edit(&theirs.json)
            || !before.is_some_and(|before| before == theirs.json || says_the_same(&before))
    }

    /// Also says how many annotations the server was known to have.
    pub fn survey(&mut self, listing: Vec<Fetched>) -> Result<(Vec<Case>, usize)> {
        let store = &self.project.store;
        let counterparts: HashMap<AnnotationKey, Counterpart> =
            store.counterparts(self.remote.key)?.into_iter().map(|one| (one.annotation, one)).collect();
        let by_remote_id: HashMap<&str, AnnotationKey> = counterparts
            .values()
            .filter_map(|one| Some((one.remote_id.as_deref()?, one.annotation)))
            .collect();
        let canonical_of = |one: &Counterpart| {
            Some(Dialect::canonical(&serde_json::from_str(one.sent.as_deref()?).ok()?)?.to_owned())
        };
        let unanswered = counterparts.values().filter(|one| one.intent == Some(Intent::Create));
        let by_canonical: HashMap<String, AnnotationKey> =
            unanswered.filter_map(|one| Some((canonical_of(one)?, one.annotation))).collect();

        let (mut seen, mut listed, mut strangers) = (HashSet::new(), BTreeMap::new(), Vec::new());
        for theirs in listing.into_iter().filter(|theirs| seen.insert(theirs.id.clone())) {
            match by_remote_id.get(theirs.id.as_str()) {
                Some(key) => drop(listed.insert(*key, theirs)),
                None => strangers.push(theirs),
            }
        }
        let mut new = Vec::new();
        for theirs in strangers {
            let canonical = Dialect::canonical(&theirs.json);
            let mut key = canonical.and_then(|id| by_canonical.get(id)).copied();
            for id in [Some(self.local_id(&theirs).as_str()), canonical].into_iter().flatten() {
                key = key.map_or_else(
                    || Ok(self.project.known_as(id)?.map(|head| head.annotation)),
                    |key| Result::Ok(Some(key)),
                )?;
            }
            // A second record with the same `canonical` is a copy that someone made.
            match key.filter(|key| !listed.contains_key(key)) {
                Some(key) => drop(listed.insert(key, theirs)),
                None => new.push(Case {
                    remote_id: Some(theirs.id.clone()),
                    theirs: Some(theirs),
                    ..Case::default()
                }),
            }
        }

        let unsent: HashSet<AnnotationKey> =
            store.unsent(self.remote.key, u32::MAX)?.into_iter().map(|(key, _)| key).collect();
        let in_conflict: HashSet<AnnotationKey> =
            store.conflicts()?.iter().map(|conflict| conflict.annotation).collect();
        let mut keys: Vec<AnnotationKey> =
            unsent.iter().chain(listed.keys()).chain(by_remote_id.values()).copied().collect();
        keys.sort_unstable();
        keys.dedup();
        let mut cases = Vec::new();
        for key in keys {
            let (counterpart, theirs) = (counterparts.get(&key), listed.remove(&key));
            let is_same = counterpart.zip(theirs.as_ref()).is_some_and(|(known, now)| {
                known.remote_id.as_ref() == Some(&now.id) && !self.has_changed(known, now)
            });
            if is_same && !unsent.contains(&key) && !in_conflict.contains(&key) {
                continue;
            }
            let head = store.head(key)?;
            if store.is_kept_local(key)? || !self.terms.covers(head.canvases[0])? {
                continue;
            }
            cases.push(Case {
                annotation: Some(key),
                remote_id: theirs
                    .as_ref()
                    .map(|theirs| theirs.id.clone())
                    .or(counterpart.and_then(|one| one.remote_id.clone())),
                is_fresh: false,
                has_news: unsent.contains(&key)
                    && !in_conflict.contains(&key)
                    && (counterpart.is_some() || theirs.is_none()),
                is_live: head.is_live(),
                may_have_been_sent: theirs.is_none()
                    && counterpart.is_some_and(|one| one.intent == Some(Intent::Create)),
                theirs,
            });
        }
        cases.append(&mut new);
        Ok((cases, by_remote_id.len()))
    }
}
