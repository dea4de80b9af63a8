//! Reads from the project all that the planner needs to know of one annotation.

use super::{agreements, pairing::Pair, run::Run};
use crate::documents::with_ranges;
use postil_model::{Annotation, Result, is_iri};
use postil_store::{ChangeKind, Revision};
use postil_sync::{
    Dialect, PageNames,
    planner::{self, Agreement, Cause, Facts, Local, Origin, Reference, Step, Translation, Version, Write},
};
use std::collections::HashMap;

fn cause_of(kind: ChangeKind) -> Cause {
    match kind {
        ChangeKind::Create => Cause::Creation,
        ChangeKind::Edit | ChangeKind::Attach => Cause::Edit,
        ChangeKind::Delete | ChangeKind::Resolve => Cause::Deletion,
        ChangeKind::Restore => Cause::Restoring,
        ChangeKind::Import => Cause::Import,
        ChangeKind::RemoveSource => Cause::SourceRemoval,
        ChangeKind::Sync => Cause::Sync,
    }
}

/// The ids of the annotations that this one replies or links to.
fn references_in(annotation: &Annotation) -> impl Iterator<Item = &str> {
    let links =
        annotation.bodies.iter().filter(|body| !body.is_tag()).filter_map(|body| body.source.as_deref());
    annotation.parent().into_iter().chain(links)
}

impl Run<'_> {
    /// The planner's steps for a pair. `head` is the annotation's newest revision.
    pub fn plan(&self, pair: &Pair, head: Option<&Revision>) -> Result<Vec<Step>> {
        let (store, dialect) = (self.sync.store, self.facts.dialect);
        let local = head.map(|head| self.local(head)).transpose()?;
        let agreed = head.map(|head| agreements::load(store, head, self.remote.key)).transpose()?.flatten();
        let record = pair.server.record();
        let there = record.map(|record| dialect.read(&record.json, "")).transpose()?;
        let named = head.map_or(&[][..], |head| &head.canvases);
        let own_pages: Vec<PageNames> =
            named.iter().map(|key| self.pages.names_of(store, *key)).collect::<Result<_>>()?;
        // Annotator finds a passage by element and offset, which only the text itself can give.
        let page = named
            .first()
            .filter(|_| dialect == Dialect::Annotator)
            .map(|key| store.canvas(*key))
            .transpose()?;
        let text = page.and_then(|canvas| self.sync.documents.text_of(&canvas));
        let complete = |annotation: Annotation| match &text {
            Some(text) => with_ranges(annotation, text),
            None => annotation,
        };
        let free_canonical = record
            .and_then(|record| Dialect::canonical(&record.json))
            .filter(|id| store.head_by_id(id).is_ok_and(|taken| taken.is_none()));
        planner::plan(&Facts {
            remote: &self.facts,
            in_scope: match (named.first(), &there) {
                (Some(canvas), _) => self.pages.covers(store, *canvas)?,
                (None, Some(there)) => self.covers_new(there)?,
                (None, None) => false,
            },
            may_edit: record.is_none_or(|record| self.server.may_edit(&record.json)),
            new_id: free_canonical
                .map(str::to_owned)
                .or(record.map(|record| self.local_id(record)))
                .unwrap_or_default(),
            translation: Translation {
                own_pages: own_pages.iter().collect(),
                pages: &self.pages.directory,
                references: self.references(local.as_ref(), agreed.as_ref(), there.as_ref())?,
                complete: Some(&complete),
            },
            server: pair.server.clone(),
            local,
            agreed,
        })
    }

    fn local(&self, head: &Revision) -> Result<Local> {
        let store = self.sync.store;
        let version = |revision: &Revision| {
            let cause = store.change(revision.change)?.map_or(Cause::Edit, |change| cause_of(change.kind));
            Ok(Version {
                annotation: self.sync.annotations.with_sources(revision)?,
                is_live: revision.is_live(),
                cause,
            })
        };
        let history: Vec<Version> = store.history(head)?.iter().map(version).collect::<Result<_>>()?;
        let given_id = head
            .original
            .as_ref()
            .and_then(|original| original.alias.as_ref())
            .unwrap_or(&history[0].annotation.id);
        let is_imported = history.last().is_some_and(|first| first.cause == Cause::Import);
        let named_by = self.remote_that_named(given_id).filter(|_| is_imported);
        let id_from_server = (named_by.as_ref() == Some(&self.facts.url)).then(|| given_id.clone());
        let origin = match agreements::origin_of(store.origin(head.annotation)?) {
            // An export of another remote's annotations is still theirs when it is imported.
            Origin::Here => named_by.map_or(Origin::Here, Origin::Remote),
            recorded => recorded,
        };
        Ok(Local {
            history,
            original: head.original.clone(),
            origin,
            id_from_server,
            is_shared: store.is_shared(head.annotation, self.remote.key)?,
            is_kept_local: store.is_kept_local(head.annotation)?,
            has_other_conflict: store
                .conflict(head.annotation)?
                .is_some_and(|conflict| conflict.remote != Some(self.remote.key)),
        })
    }

    fn remote_that_named(&self, id: &str) -> Option<String> {
        let is_under = |url: &&String| {
            id.strip_prefix(url.trim_end_matches('/')).is_some_and(|path| path.starts_with('/'))
        };
        self.all_remotes.iter().filter(is_under).max_by_key(|url| url.len()).cloned()
    }

    /// A new reply is for this project if its parent is.
    fn covers_new(&self, there: &Annotation) -> Result<bool> {
        let store = self.sync.store;
        match there.parent() {
            Some(parent) if self.arriving.contains(parent) => Ok(true),
            parent => match parent.map(|id| self.find(id)).transpose()?.flatten() {
                Some(parent) => self.pages.covers(store, parent.canvases[0]),
                None => self.pages.covers_name(store, there.target.source.as_deref().unwrap_or_default()),
            },
        }
    }

    /// By an id that this server has given it, or any that is an IRI.
    fn find(&self, id: &str) -> Result<Option<Revision>> {
        match self.sync.store.known_by_remote_as(self.remote.key, id)? {
            Some(key) => self.sync.store.head(key).map(Some),
            None if is_iri(id) => self.sync.annotations.known_as(id),
            None => Ok(None),
        }
    }

    fn references(
        &self,
        local: Option<&Local>,
        agreed: Option<&Agreement>,
        there: Option<&Annotation>,
    ) -> Result<HashMap<String, Reference>> {
        let sent = agreed.and_then(|agreed| match &agreed.unanswered {
            Some(Write::Create(json) | Write::Update(json)) => Some(json),
            _ => None,
        });
        let records = agreed.and_then(|agreed| agreed.theirs.as_ref()).into_iter().chain(sent);
        let earlier: Vec<Annotation> =
            records.filter_map(|json| self.facts.dialect.read(json, "").ok()).collect();
        let own = local.into_iter().flat_map(|local| &local.history).map(|version| &version.annotation);
        let versions = own.chain(agreed.map(|agreed| &agreed.mine)).chain(&earlier).chain(there);
        let mut references = HashMap::new();
        for id in versions.flat_map(references_in) {
            if !references.contains_key(id) {
                references.extend(self.reference(id)?.map(|reference| (id.to_owned(), reference)));
            }
        }
        Ok(references)
    }

    fn reference(&self, id: &str) -> Result<Option<Reference>> {
        if self.arriving.contains(id) {
            return Ok(Some(Reference::Arriving));
        }
        let Some(head) = self.find(id)? else { return Ok(None) };
        let known = self.sync.store.counterpart(head.annotation, self.remote.key)?.unwrap_or_default();
        let record = known
            .theirs
            .and_then(|json| self.facts.dialect.read(&serde_json::from_str(&json).ok()?, "").ok());
        Ok(Some(Reference::Known {
            local_id: head.model()?.id,
            server_id: known.remote_id,
            filed_under: record.and_then(|record| record.target.source),
        }))
    }
}
