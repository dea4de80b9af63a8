//! Finds annotations by their words and by filters, and edits what is found.

mod conditions;
mod findings;
mod index;
mod query;

pub use findings::{Excerpt, Finding, Findings};

use crate::{
    annotations::{AnnotationView, Annotations},
    catalogue::Catalogue,
    steps::{Steps, undoable},
    sync::{AnnotationSyncState, Syncing},
};
use postil_model::{Edit, FieldType, NewBody, Result};
use postil_store::{AnnotationKey, CanvasKey, ChangeKind, Store};
use query::Query;
use serde::Serialize;
use std::collections::{HashMap, hash_map::Entry};
use ts_rs::TS;

const PAGE: u32 = 500;

/// One annotation that a search found.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Hit {
    /// Its canvas.
    pub canvas: CanvasKey,
    /// That canvas's label.
    pub canvas_label: String,
    /// The annotation.
    pub annotation: AnnotationView,
}

/// One page of a search's results.
#[derive(Debug, Serialize, TS)]
pub struct Hits {
    /// Newest first.
    pub hits: Vec<Hit>,
    /// The `before` of the next page, if there may be one.
    pub next: Option<AnnotationKey>,
}

/// Finds annotations.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub store: &'a Store,
    pub steps: Steps<'a>,
    pub catalogue: Catalogue<'a>,
    pub annotations: Annotations<'a>,
    pub sync: Syncing<'a>,
}

impl Search<'_> {
    /// Newest first.
    pub fn matching(
        &self,
        text: &str,
        mut before: AnnotationKey,
        limit: usize,
    ) -> Result<Vec<AnnotationKey>> {
        self.catch_up();
        let (Query { expression, sync, canvases, conditions }, mut found, mut states) =
            (self.parse_query(text)?, Vec::new(), HashMap::new());
        let within = canvases.map(|canvases| self.store.annotations_listed_on(&canvases)).transpose()?;
        let is_sifted = !sync.is_empty() || !conditions.is_empty() || within.is_some();
        while found.len() < limit {
            let wanted =
                if is_sifted { PAGE } else { PAGE.min((limit - found.len()).try_into().unwrap_or(PAGE)) };
            // Nothing between two of a folder's annotations need be asked for.
            if let Some(within) = &within {
                let Some(next) = within[..within.partition_point(|key| *key < before)].last() else { break };
                before = next + 1;
            }
            let page = self.store.matches(expression.as_deref(), before, wanted)?;
            let Some(last) = page.last() else { break };
            before = *last;
            for key in page
                .into_iter()
                .filter(|key| within.as_ref().is_none_or(|keys| keys.binary_search(key).is_ok()))
            {
                let model = conditions.first().map(|_| self.store.head(key)?.model()).transpose()?;
                if model.is_none_or(|model| conditions.iter().all(|condition| condition.is_met_by(&model)))
                    && (sync.is_empty() || sync.contains(&self.sync_state(key, &mut states)?))
                {
                    found.push(key);
                }
            }
        }
        found.truncate(limit);
        Ok(found)
    }

    /// A project that cannot be written to is searched as far as it has been indexed.
    fn catch_up(&self) {
        if let Err(failure) = self.update_index() {
            tracing::warn!(key = failure.key(), "searching with an index that is behind");
        }
    }

    /// The fields and attributes that some annotation has a value in.
    pub fn fields_in_use(&self) -> Result<Vec<(String, FieldType)>> {
        self.catch_up();
        let mut found = Vec::new();
        for (name, kind) in self.store.field_names()? {
            let token = format!("\"{}\"", crate::words::facet(index::filter::FIELD, &name));
            if !self.store.matches(Some(&token), AnnotationKey::MAX, 1)?.is_empty() {
                found.push((name, FieldType::named(&kind).unwrap_or_default()));
            }
        }
        Ok(found)
    }

    fn sync_state(
        &self,
        key: AnnotationKey,
        known: &mut HashMap<CanvasKey, HashMap<AnnotationKey, AnnotationSyncState>>,
    ) -> Result<AnnotationSyncState> {
        let states = match known.entry(self.store.head(key)?.canvases[0]) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let states = self.sync.annotation_sync_states(*entry.key())?;
                entry.insert(states.into_iter().map(|one| (one.key, one.state)).collect())
            }
        };
        Ok(states.get(&key).copied().unwrap_or(AnnotationSyncState::Local))
    }

    pub fn search(&self, query: &str, before: Option<AnnotationKey>, limit: usize) -> Result<Hits> {
        let keys = self.matching(query, before.unwrap_or(AnnotationKey::MAX), limit)?;
        let hit = |key: &AnnotationKey| {
            let head = self.store.head(*key)?;
            let canvas = self.store.canvas(head.canvases[0])?;
            Ok(Hit {
                annotation: self.annotations.view(&head, &canvas)?,
                canvas: canvas.key,
                canvas_label: canvas.facts.label,
            })
        };
        let hits: Vec<Hit> = keys.iter().map(hit).collect::<Result<_>>()?;
        Ok(Hits { next: keys.last().copied().filter(|_| keys.len() == limit), hits })
    }

    /// One step of undo. Says how many did not have the tag yet.
    pub fn tag_matches(&self, query: &str, tag: &NewBody) -> Result<u64> {
        self.edit_matches(query, |_| {
            vec![Edit::AddBody { body: NewBody { id: postil_model::new_id(), ..tag.clone() } }]
        })
    }

    pub fn edit_matches(
        &self,
        query: &str,
        edits: impl Fn(&postil_model::Annotation) -> Vec<Edit>,
    ) -> Result<u64> {
        // Most of the indexing is done here, so that the transaction below is short.
        self.update_index()?;
        self.store.transaction(|| {
            let (change, mut changed) = (self.steps.pending(undoable(ChangeKind::Edit)), 0);
            for key in self.matching(query, AnnotationKey::MAX, usize::MAX)?.into_iter().rev() {
                let head = self.store.head(key)?;
                changed += u64::from(self.annotations.apply_edits(&head, edits(&head.model()?), &change)?);
            }
            Ok(changed)
        })
    }
}
