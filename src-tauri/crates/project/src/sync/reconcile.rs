//! Carries out the planner's decision for one annotation, inside a transaction.

use super::{run::Run, send::Write, survey::Case};
use crate::{Onto, library::Placer};
use postil_model::{Annotation, Failure, Original, Record, Result, is_iri};
use postil_store::{CanvasKey, Conflict, Counterpart, Intent, Revision, State};
use postil_sync::{
    Dialect, Fetched,
    plan::{self, Base, Decision, same_work},
};
use serde_json::{Value, json};

pub enum Next {
    Nothing,
    Send(Box<Write>),
    /// It needs a fresh reading, or its parent must be sent first.
    Again,
}

pub(super) fn parse<T: serde::de::DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json)
        .map_err(|error| Failure::invalid(format!("Its sync record is damaged ({error}).")))
}

impl Run<'_> {
    fn read(&self, json: &Value, head: &Revision, id: &str) -> Result<Annotation> {
        self.terms.to_local(self.server.dialect().read(json, id)?, Some(head))
    }

    fn original(&self, theirs: &Fetched, id: &str, current: bool) -> Original {
        let alias = Some(theirs.id.clone()).filter(|alias| alias != id);
        Original { format: self.server.dialect().format(), json: theirs.json.to_string(), alias, current }
    }

    fn place(&self, annotation: &Annotation, own: Option<CanvasKey>) -> Result<Vec<CanvasKey>> {
        Placer::new(self.project, own.map_or(Onto::Named, Onto::IfUnnamed), &self.remote.settings.name)
            .canvases(annotation)
    }

    /// Records that both sides have been compared, and that the server has `shared`.
    fn remember(
        &self,
        head: &Revision,
        theirs: &Fetched,
        shared: &Annotation,
        old: Option<&Counterpart>,
    ) -> Result<Counterpart> {
        let is_settled = head.is_live() && same_work(&head.model()?, shared);
        let refusal = old
            .filter(|old| !is_settled && old.settled == Some(head.key))
            .and_then(|old| old.refusal.clone());
        let counterpart = Counterpart {
            annotation: head.annotation,
            remote: self.remote.key,
            remote_id: Some(theirs.id.clone()),
            etag: theirs.etag.clone(),
            settled: (is_settled || refusal.is_some()).then_some(head.key),
            refusal,
            may_edit: self.server.may_edit(&theirs.json),
            mine: json!(shared).to_string(),
            theirs: Some(theirs.json.to_string()),
            ..Counterpart::default()
        };
        self.project.store.save_counterpart(&counterpart).map(|()| counterpart)
    }

    pub fn reconcile(&mut self, case: &Case) -> Result<Next> {
        let store = &self.project.store;
        let Some(key) = case.annotation else {
            return case
                .theirs
                .as_ref()
                .map_or(Ok(()), |theirs| self.receive(theirs, None))
                .map(|()| Next::Nothing);
        };
        let (head, counterpart) = (store.head(key)?, store.counterpart(key, self.remote.key)?);
        if store.conflict(key)?.is_some_and(|conflict| conflict.remote != Some(self.remote.key)) {
            return Ok(Next::Nothing);
        }
        let was_there = counterpart
            .as_ref()
            .is_some_and(|known| known.remote_id.is_some() || known.intent == Some(Intent::Create));
        let came_from_there = |theirs: &Fetched| {
            head.original.as_ref().is_some_and(|own| own.alias.as_ref() == Some(&theirs.id))
                || head.model().is_ok_and(|own| own.id == theirs.id)
        };
        match (&case.theirs, counterpart) {
            (None, counterpart) if case.remote_id.is_none() => self.create(&head, counterpart),
            // Undoing an import is no request to delete on the server. Nor is a deletion that was
            // synced a reason to delete what someone has restored since.
            (Some(theirs), _)
                if !head.is_live()
                    && (!was_there || (head.state == State::Withdrawn && came_from_there(theirs))) =>
            {
                self.receive(theirs, Some(&head)).map(|()| Next::Nothing)
            }
            // Its deletion was ours, and went through unanswered.
            (None, Some(known)) if known.intent == Some(Intent::Delete) => {
                self.create(&head, Some(self.forget(known)?))
            }
            (_, counterpart) => self.compare(case, head, counterpart),
        }
    }

    /// The server no longer has it. The bases stay, in case it comes back.
    fn forget(&self, known: Counterpart) -> Result<Counterpart> {
        let gone =
            Counterpart { remote_id: None, settled: None, refusal: None, intent: None, sent: None, ..known };
        self.project.store.clear_conflict(gone.annotation)?;
        self.project.store.save_counterpart(&gone).map(|()| gone)
    }

    fn receive(&mut self, theirs: &Fetched, head: Option<&Revision>) -> Result<()> {
        let store = &self.project.store;
        let canonical = Dialect::canonical(&theirs.json)
            .filter(|id| store.head_by_id(id).is_ok_and(|taken| taken.is_none()));
        let id = head
            .map(Revision::model)
            .transpose()?
            .map(|own| own.id)
            .or(canonical.map(str::to_owned))
            .unwrap_or_else(|| self.local_id(theirs));
        let mut read = self.server.dialect().read(&theirs.json, &id)?;
        if head.is_none() && !self.terms.wants(&read)? {
            return Ok(());
        }
        read.properties.extend(
            Dialect::canonical(&theirs.json)
                .filter(|own| *own != id && is_iri(own))
                .map(|own| ("canonical".to_owned(), json!(own))),
        );
        // A record that had to be translated is not what an export of this project should say.
        let is_translated = self.terms.linked_canvas(&read).is_some() || read.parent().is_some();
        let annotation = self.terms.to_local(read, None)?;
        let (canvases, original) =
            (self.place(&annotation, None)?, (!is_translated).then(|| self.original(theirs, &id, true)));
        let key = store.write(
            head,
            &Record { annotation: annotation.clone(), original }.into(),
            &canvases,
            State::Live,
            self.change.key()?,
        )?;
        self.report.received.created += 1;
        self.remember(&store.head(key)?, theirs, &annotation, None).map(drop)
    }

    fn create(&mut self, head: &Revision, known: Option<Counterpart>) -> Result<Next> {
        if !head.is_live() || self.remote.settings.read_only {
            return Ok(Next::Nothing);
        }
        let record = head.record()?;
        let Some(outgoing) = self.terms.to_remote(record.annotation.clone(), head)? else {
            self.report.sent.created += u64::from(self.options.dry_run);
            return Ok(Next::Again);
        };
        let mine = record.annotation.clone();
        let carrier = if outgoing.parent().is_some() { Record::default() } else { record };
        let json = self.server.dialect().write(carrier.edited(outgoing))?;
        self.report.unlinked += u64::from(self.terms.is_unlinked_file(head.canvases[0])?);
        let fresh = Counterpart {
            annotation: head.annotation,
            remote: self.remote.key,
            may_edit: true,
            ..Counterpart::default()
        };
        let counterpart =
            Counterpart { mine: json!(mine).to_string(), theirs: None, ..known.unwrap_or(fresh) };
        self.intend(Write {
            intent: Intent::Create,
            counterpart,
            current: None,
            json,
            mine,
            revision: head.key,
        })
    }

    fn intend(&self, write: Write) -> Result<Next> {
        let sent = (write.intent != Intent::Delete).then(|| write.json.to_string());
        self.project.store.save_counterpart(&Counterpart {
            intent: Some(write.intent),
            sent,
            ..write.counterpart.clone()
        })?;
        Ok(Next::Send(write.into()))
    }

    /// Both sides as they were when they last agreed.
    fn base(
        &self,
        head: &Revision,
        known: Option<&Counterpart>,
        theirs: Option<&Annotation>,
        id: &str,
    ) -> Result<Base> {
        let read = |json: &Option<String>| {
            json.as_deref().map(|json| self.read(&parse(json)?, head, id)).transpose()
        };
        let Some(known) = known else { return self.base_of_stranger(head, theirs) };
        let mine: Annotation = parse(&known.mine)?;
        Ok(match (read(&known.theirs)?, read(&known.sent)?, theirs) {
            (None, Some(sent), Some(theirs)) => plan::after_lost_creation(mine, sent, theirs),
            (Some(before), Some(sent), Some(theirs)) => {
                plan::after_lost_update(Base { mine, theirs: before }, &sent, theirs)
            }
            (Some(before), ..) => Base { mine, theirs: before },
            (None, ..) => self.base_of_stranger(head, theirs)?,
        })
    }

    /// For an annotation that both sides have though they never synced it, as after an import:
    /// the version here that has their time on it, or else the first.
    fn base_of_stranger(&self, head: &Revision, theirs: Option<&Annotation>) -> Result<Base> {
        let history: Vec<Annotation> =
            self.project.store.history(head)?.iter().map(Revision::model).collect::<Result<_>>()?;
        let has_their_time =
            |own: &&Annotation| theirs.is_some_and(|theirs| theirs.target.updated == own.target.updated);
        let mine = history.iter().find(has_their_time).or(history.last()).cloned().unwrap_or_default();
        let Some((outgoing, theirs)) = self.terms.to_remote(mine.clone(), head)?.zip(theirs) else {
            return Ok(Base { theirs: mine.clone(), mine });
        };
        let sent = self.read(
            &self.server.dialect().write(Record { annotation: outgoing, original: None })?,
            head,
            &mine.id,
        )?;
        Ok(plan::after_lost_creation(mine, sent, theirs))
    }

    fn compare(&mut self, case: &Case, head: Revision, known: Option<Counterpart>) -> Result<Next> {
        let (store, mine) = (&self.project.store, head.model()?);
        let theirs =
            case.theirs.as_ref().map(|theirs| self.read(&theirs.json, &head, &mine.id)).transpose()?;
        let base = self.base(&head, known.as_ref(), theirs.as_ref(), &mine.id)?;
        let decision = plan::decide(&base, head.is_live().then_some(&mine), theirs.as_ref());
        match (decision, &case.theirs, known) {
            (Decision::Combine { merged, shared }, Some(theirs), known) => {
                store.clear_conflict(head.annotation)?;
                let was_refused = known
                    .as_ref()
                    .is_some_and(|known| known.refusal.is_some() && known.settled == Some(head.key));
                let head =
                    if same_work(&merged, &mine) { head } else { self.take(&head, &mine, *merged, theirs)? };
                let known =
                    known.map(|known| Counterpart { settled: was_refused.then_some(head.key), ..known });
                let counterpart = self.remember(&head, theirs, &shared, known.as_ref())?;
                self.update(case, &head, counterpart, &shared, theirs)
            }
            (Decision::DeleteThere, Some(theirs), known) => {
                store.clear_conflict(head.annotation)?;
                let counterpart = self.remember(&head, theirs, &base.mine, known.as_ref())?;
                match self.may_send(case, &counterpart) {
                    Some(next) => Ok(next),
                    None => self.intend(Write {
                        intent: Intent::Delete,
                        counterpart,
                        current: Some(theirs.clone()),
                        json: Value::Null,
                        mine: base.mine,
                        revision: head.key,
                    }),
                }
            }
            (Decision::Conflict(version), theirs, known) => {
                let original = theirs.as_ref().map(|theirs| self.original(theirs, &mine.id, false));
                let record = version.map(|version| Record { annotation: *version, original });
                let conflict =
                    Conflict { annotation: head.annotation, remote: Some(self.remote.key), theirs: record };
                if store.conflict(head.annotation)?.as_ref() != Some(&conflict) {
                    store.save_conflict(&conflict)?;
                }
                self.report.conflicts += 1;
                let fresh = Counterpart {
                    annotation: head.annotation,
                    remote: self.remote.key,
                    may_edit: true,
                    mine: json!(base.mine).to_string(),
                    ..Counterpart::default()
                };
                store.save_counterpart(&Counterpart {
                    remote_id: case.remote_id.clone(),
                    settled: None,
                    refusal: None,
                    ..known.unwrap_or(fresh)
                })?;
                Ok(Next::Nothing)
            }
            (_, _, known) => {
                if head.is_live() {
                    self.project.set_state(&head, State::Trashed, self.change.key()?)?;
                    self.report.received.deleted += 1;
                }
                known.map(|known| self.forget(known)).transpose().map(|_| Next::Nothing)
            }
        }
    }

    fn take(
        &mut self,
        head: &Revision,
        mine: &Annotation,
        merged: Annotation,
        theirs: &Fetched,
    ) -> Result<Revision> {
        let store = &self.project.store;
        let moved = !merged.has_sources_of(mine);
        let canvases =
            if moved { self.place(&merged, Some(head.canvases[0]))? } else { head.canvases.clone() };
        let mut record = head.record()?.edited(merged);
        let newer = self.original(theirs, &mine.id, false);
        if record.original.as_ref().is_some_and(|own| own.format == newer.format && own.alias == newer.alias)
        {
            record.original = Some(newer);
        }
        self.report.received.edited += 1;
        store.head(store.write(Some(head), &record.into(), &canvases, State::Live, self.change.key()?)?)
    }

    /// What to do instead, if a write cannot go out now.
    fn may_send(&self, case: &Case, counterpart: &Counterpart) -> Option<Next> {
        if self.remote.settings.read_only || counterpart.refusal.is_some() {
            Some(Next::Nothing)
        } else {
            (!case.is_fresh && !self.options.dry_run).then_some(Next::Again)
        }
    }

    fn update(
        &mut self,
        case: &Case,
        head: &Revision,
        counterpart: Counterpart,
        shared: &Annotation,
        theirs: &Fetched,
    ) -> Result<Next> {
        let (dialect, mine) = (self.server.dialect(), head.model()?);
        let there = dialect.read(&theirs.json, &mine.id)?;
        let retarget = self.terms.needs_retargeting(head, &there)?;
        if counterpart.settled.is_some() && !retarget {
            return Ok(Next::Nothing);
        }
        let Some((mut from, to)) =
            self.terms.to_remote(shared.clone(), head)?.zip(self.terms.to_remote(mine.clone(), head)?)
        else {
            return Ok(Next::Nothing);
        };
        if retarget {
            (from.target.source, from.target.selector) =
                (there.target.source.clone(), there.target.selector.clone());
        }
        let json = dialect.amend(&theirs.json, &from, &to)?;
        // The edit is of a part that this server cannot hold, or too fine for its canvas.
        if same_work(&dialect.read(&json, &mine.id)?, &there) {
            return self.remember(head, theirs, &mine, None).map(|_| Next::Nothing);
        }
        match self.may_send(case, &counterpart) {
            Some(next) => Ok(next),
            None => self.intend(Write {
                intent: Intent::Update,
                counterpart,
                current: Some(theirs.clone()),
                json,
                mine,
                revision: head.key,
            }),
        }
    }
}
