//! Every decision of a sync: [`plan`] takes all that is known of one annotation, and returns steps.
//!
//! It reads and writes nothing itself. `docs/sync.md` has the rules, and `tests/planner` a row for each.

mod answer;
mod base;
mod facts;
mod missing;
mod steps;
mod translation;

pub use facts::{Absence, Agreement, Cause, Facts, Local, OnServer, Origin, RemoteFacts, Version, Write};
pub use missing::Missing;
pub use steps::{Hold, Outgoing, Step};
pub use translation::{Reference, Translation};

use crate::{
    Dialect, Fetched,
    dialect::{CANONICAL, GENERATED, VIA},
    plan::{self, Base, Decision, same_work},
};
use base::{in_thread_of, unjoined, without_resaving};
use missing::missing_parts;
use postil_model::{Annotation, Original, Record, Result};
use serde_json::json;

/// What to do about one annotation. It fails only on a record that cannot be read or written.
pub fn plan(facts: &Facts) -> Result<Vec<Step>> {
    let is_left_out = |local: &Local| local.is_kept_local || local.has_other_conflict;
    if !facts.in_scope || facts.local.as_ref().is_some_and(is_left_out) {
        return Ok(Vec::new());
    }
    let on_server = facts.agreed.as_ref().filter(|agreed| agreed.id.is_some());
    match (&facts.local, facts.server.record(), on_server) {
        (None, None, _) => Ok(Vec::new()),
        (None, Some(theirs), _) => facts.receive(theirs),
        (Some(local), Some(theirs), _) => facts.compare(local, theirs),
        (Some(local), None, Some(agreed)) => facts.absent(local, agreed),
        (Some(local), None, None) => facts.create(local, facts.agreed.clone()),
    }
}

impl Facts<'_> {
    fn original(&self, theirs: &Fetched, id: &str, current: bool) -> Original {
        self.remote.dialect.original(
            &theirs.json,
            Some(theirs.id.clone()).filter(|alias| alias != id),
            current,
        )
    }

    /// The state in which the server's record `theirs` stands for the local annotation `mine`.
    fn agreement(&self, theirs: &Fetched, mine: &Annotation, is_settled: bool) -> Agreement {
        let before = self.agreed.clone().unwrap_or_default();
        let mut former_ids = before.former_ids;
        former_ids.extend(before.id.into_iter().chain(Dialect::former_ids(&theirs.json).map(str::to_owned)));
        former_ids.retain(|id| *id != theirs.id && *id != mine.id);
        Agreement {
            id: Some(theirs.id.clone()),
            former_ids,
            etag: theirs.etag.clone(),
            mine: mine.clone(),
            theirs: Some(theirs.json.clone()),
            unanswered: None,
            is_settled,
            refusal: None,
            may_edit: self.may_edit,
            account: self.remote.account.clone(),
            missing: before.missing.or(self.agreed.is_none().then(Vec::new)),
            refused_references: before.refused_references,
        }
    }

    /// The server has a record that the project lacks, or has dropped without deleting it.
    fn receive(&self, theirs: &Fetched) -> Result<Vec<Step>> {
        let id = self.local.as_ref().map_or(&self.new_id, |local| &local.newest().annotation.id);
        let there = self.remote.dialect.read(&theirs.json, id)?;
        if self.translation.awaits_parent(&there) {
            return Ok(vec![Step::AwaitParent]);
        }
        let (references, pages) = (self.translation.references.clone(), self.translation.pages);
        let mut annotation =
            Translation { own_pages: Vec::new(), pages, references, complete: None }.to_local(there.clone());
        // A record that had to be translated is not what an export of this project should say.
        let is_translated = there.parent().is_some() || !annotation.has_sources_of(&there);
        let other_id = Dialect::canonical(&theirs.json).filter(|own| own != id);
        annotation.properties.extend(other_id.map(|own| (CANONICAL.to_owned(), json!(own))));
        let original = (!is_translated).then(|| self.original(theirs, id, true));
        let agreed = Agreement { missing: Some(Vec::new()), ..self.agreement(theirs, &annotation, true) };
        let mut steps = vec![Step::Receive(Record { annotation, original }.into()), Step::ClearConflict];
        steps.extend(self.origin_on_meeting());
        steps.push(Step::Remember(agreed.into()));
        Ok(steps)
    }

    /// What the server had before this project sent it came from there, however it got here.
    fn origin_on_meeting(&self) -> Option<Step> {
        let is_made_here =
            |local: &Local| local.history.last().is_some_and(|first| first.cause == Cause::Creation);
        let is_open = |local: &Local| !is_made_here(local) && !matches!(local.origin, Origin::Remote(_));
        (self.agreed.is_none() && self.local.as_ref().is_none_or(is_open))
            .then(|| Step::SetOrigin(Origin::Remote(self.remote.url.clone())))
    }

    /// The server is not known to have the annotation.
    fn create(&self, local: &Local, agreed: Option<Agreement>) -> Result<Vec<Step>> {
        let (mine, remote) = (&local.newest().annotation, self.remote);
        if !local.newest().is_live || remote.read_only {
            return Ok(Vec::new());
        }
        let was_there = agreed.as_ref().is_some_and(|agreed| !agreed.former_ids.is_empty());
        if !(was_there || local.is_shared || remote.sharing.allows(&local.origin, &remote.url)) {
            return Ok(vec![Step::Hold(Hold::Withheld)]);
        }
        let Some(meant) = self.translation.to_server(mine, remote.dialect, None) else {
            return Ok(vec![Step::AwaitParent]);
        };
        if !remote.signed_in {
            return Ok(vec![Step::Hold(Hold::SignedOut)]);
        }
        // An imported record that has one of this server's ids may be there though it is not listed.
        match (&self.server, local.id_from_server.as_ref().filter(|_| agreed.is_none())) {
            (OnServer::Unlisted, Some(id)) => return Ok(vec![Step::ReadAgain(id.clone())]),
            (OnServer::Absent(Absence::Hidden), _) => return Ok(vec![Step::Hold(Hold::Hidden)]),
            _ => {}
        }
        let before = agreed.unwrap_or(Agreement { may_edit: true, ..Agreement::default() });
        // What another account sent without getting an answer may be there, unseen by this one.
        let may_be_hidden =
            before.unanswered.is_some() && before.account.is_some() && before.account != remote.account;
        if may_be_hidden && !remote.accept_deletions {
            return Ok(vec![Step::Hold(Hold::Vanished)]);
        }
        let before =
            Agreement { mine: mine.clone(), theirs: None, account: remote.account.clone(), ..before };
        let original = local.original.clone().filter(|_| meant.parent().is_none());
        let mut json =
            remote.dialect.write(Record { annotation: mine.clone(), original }.edited(meant.clone()))?;
        json[GENERATED] = json!(remote.time);
        if was_there {
            // Whoever else has a reply to it can then still find it.
            json[VIA] = json!(before.former_ids);
        }
        let write = Write::Create(json);
        Ok(vec![Step::Send(
            Outgoing { write, current: None, before, mine: mine.clone(), meant, references: None }.into(),
        )])
    }

    /// The server had the annotation, and does not show it now.
    fn absent(&self, local: &Local, agreed: &Agreement) -> Result<Vec<Step>> {
        let (remote, newest) = (self.remote, local.newest());
        let absence = match self.server {
            _ if !remote.signed_in => return Ok(vec![Step::Hold(Hold::SignedOut)]),
            OnServer::Absent(Absence::Hidden) => return Ok(vec![Step::Hold(Hold::Hidden)]),
            OnServer::Absent(absence) => absence,
            _ => return Ok(Vec::from_iter(agreed.id.clone().map(Step::ReadAgain))),
        };
        let forget = || vec![Step::ClearConflict, Step::Remember(agreed.clone().forgotten().into())];
        if agreed.unanswered == Some(Write::Delete) {
            // The deletion was this project's own, and the annotation may have been restored since.
            return Ok(forget()
                .into_iter()
                .chain(self.create(local, Some(agreed.clone().forgotten()))?)
                .collect());
        }
        let is_proved = absence == Absence::Deleted || agreed.account == remote.account;
        if !(remote.accept_deletions || is_proved && !(remote.too_many_vanished && newest.is_live)) {
            return Ok(vec![Step::Hold(Hold::Vanished)]);
        }
        Ok(if !newest.is_live {
            forget()
        } else if agreed.theirs.is_some()
            && same_work(&newest.annotation, &self.translation.with_sources(agreed.mine.clone()))
        {
            std::iter::once(Step::Trash).chain(forget()).collect()
        } else {
            let waiting = Agreement { is_settled: false, refusal: None, ..agreed.clone() };
            vec![Step::RaiseConflict(None), Step::Remember(waiting.into())]
        })
    }

    /// Both sides have the annotation.
    fn compare(&self, local: &Local, record: &Fetched) -> Result<Vec<Step>> {
        let (dialect, mine) = (self.remote.dialect, &local.newest().annotation);
        // A deletion is of the record that the person knew, not of one that was sent again since.
        let knew_it = self.agreed.as_ref().is_some_and(|agreed| {
            agreed.id.as_ref() == Some(&record.id) || matches!(agreed.unanswered, Some(Write::Create(_)))
        });
        let has_base = self.agreed.as_ref().is_some_and(|agreed| agreed.theirs.is_some());
        let is_deleted = local.is_deleted() && knew_it;
        // What was dropped here without being deleted comes back, with any edits that were not sent.
        let is_back = has_base && !local.newest().is_live && !local.is_deleted();
        if !(local.newest().is_live || is_deleted || is_back) {
            return self.receive(record);
        }
        let there = dialect.read(&record.json, &mine.id)?;
        if self.translation.awaits_parent(&there) {
            return Ok(vec![Step::AwaitParent]);
        }
        let mut theirs = self.translation.to_local(there.clone());
        // The server's id for a parent is news only to a reply that could not find its own.
        if self.translation.knows_parent(mine) || !self.translation.knows_parent(&there) {
            theirs = in_thread_of(theirs, mine);
        }
        let mut steps: Vec<Step> = self.origin_on_meeting().into_iter().collect();
        let Some(base) = self.base(local, record, &theirs, &there)? else {
            steps.extend(self.conflict(record, theirs, mine));
            return Ok(steps);
        };
        let theirs = without_resaving(unjoined(theirs, &base, dialect), &base.theirs);
        let base = Base {
            theirs: in_thread_of(unjoined(base.theirs.clone(), &base, dialect), mine),
            mine: in_thread_of(base.mine, mine),
        };
        match plan::decide(&base, Some(mine).filter(|_| !is_deleted), Some(&theirs)) {
            Decision::Combine { merged, shared } => {
                steps.push(Step::ClearConflict);
                let was_refused =
                    self.agreed.as_ref().filter(|old| old.is_settled).and_then(|old| old.refusal.clone());
                let merged = if same_work(&merged, mine) { mine.clone() } else { *merged };
                if is_back || merged != *mine {
                    steps.push(Step::Merge(self.merged_record(local, merged.clone(), record).into()));
                }
                let is_sent = same_work(&merged, &shared);
                let refusal = was_refused.filter(|_| !is_sent);
                let agreed = self.agreement(record, &shared, is_sent || refusal.is_some());
                steps.extend(self.update(Agreement { refusal, ..agreed }, &merged, record, &there)?);
            }
            Decision::Conflict(Some(version)) => steps.extend(self.conflict(record, *version, &base.mine)),
            _ => {
                let refusal =
                    self.agreed.as_ref().filter(|old| old.is_settled).and_then(|old| old.refusal.clone());
                let before = Agreement {
                    is_settled: refusal.is_some(),
                    refusal,
                    ..self.agreement(record, &base.mine, false)
                };
                let (write, current) = (Write::Delete, Some(record.clone()));
                steps.push(Step::ClearConflict);
                steps.extend(self.send(Outgoing {
                    write,
                    current,
                    before,
                    mine: base.mine,
                    meant: there,
                    references: None,
                }));
            }
        }
        Ok(steps)
    }

    /// The last agreed state stays, so that the same conflict is found until the person chooses.
    fn conflict(&self, record: &Fetched, version: Annotation, base: &Annotation) -> [Step; 2] {
        let original = Some(self.original(record, &version.id, false));
        let first = || Agreement { mine: base.clone(), may_edit: true, ..Agreement::default() };
        let before = self.agreed.clone().unwrap_or_else(first);
        let waiting = Agreement {
            id: Some(record.id.clone()),
            is_settled: false,
            refusal: None,
            account: self.remote.account.clone(),
            ..before
        };
        [
            Step::RaiseConflict(Some(Record { annotation: version, original }.into())),
            Step::Remember(waiting.into()),
        ]
    }

    /// An original that came from this server is replaced by its newer record.
    fn merged_record(&self, local: &Local, merged: Annotation, record: &Fetched) -> Record {
        let newer = self.original(record, &merged.id, false);
        let original =
            local.original.clone().map(|own| match own.format == newer.format && own.alias == newer.alias {
                true => newer,
                false => Original { current: false, ..own },
            });
        Record { annotation: merged, original }
    }

    /// Sends what `mine` has and the server's record, which stands for `agreed.mine`, lacks.
    fn update(
        &self,
        agreed: Agreement,
        mine: &Annotation,
        record: &Fetched,
        there: &Annotation,
    ) -> Result<Vec<Step>> {
        let (dialect, translation) = (self.remote.dialect, &self.translation);
        let outgoing = |annotation: &Annotation| translation.to_server(annotation, dialect, Some(there));
        let Some((mut from, meant)) = outgoing(&agreed.mine).zip(outgoing(mine)) else {
            return Ok(vec![Step::Remember(agreed.into())]);
        };
        let changed_references = translation.changed_references(there);
        let is_refused_again =
            changed_references.is_some() && changed_references == agreed.refused_references;
        let mut missing = missing_parts(&from, there);
        missing.extend(is_refused_again.then_some(Missing::Thread));
        // An earlier release left out parts that an Annotator record can carry now.
        let is_incomplete = agreed.missing.is_none() && !missing.is_empty() && dialect == Dialect::Annotator;
        let is_renamed = translation.has_outdated_name(there);
        let has_edits = !agreed.is_settled || is_incomplete || is_renamed;
        let agreed = Agreement { missing: (!is_incomplete).then_some(missing), ..agreed };
        if !has_edits && (changed_references.is_none() || is_refused_again) {
            return Ok(vec![Step::Remember(agreed.into())]);
        }
        // `from` is then not where the server has it, and the whole target is written anew.
        let is_renamed = is_renamed || (there.parent().is_none() && !from.has_sources_of(there));
        if is_renamed {
            from.target.selector.clone_from(&there.target.selector);
        }
        if is_renamed || there.parent().is_some() {
            from.target.source.clone_from(&there.target.source);
            from.additional_targets.clone_from(&there.additional_targets);
        }
        translation.restore_written_links(&mut from, there);
        let json = dialect.amend(&record.json, &from, &meant)?;
        if same_work(&dialect.read(&json, &mine.id)?, there) {
            // The edit is of a part that this server cannot hold, or too fine for its canvas.
            let missing = Some(missing_parts(&meant, there));
            return Ok(vec![Step::Remember(
                Agreement { missing, ..self.agreement(record, mine, true) }.into(),
            )]);
        }
        Ok(self.send(Outgoing {
            write: Write::Update(json),
            current: Some(record.clone()),
            before: agreed,
            mine: mine.clone(),
            meant,
            references: changed_references.filter(|_| !has_edits),
        }))
    }

    /// A record is changed or deleted only straight after it has been read.
    fn send(&self, outgoing: Outgoing) -> Vec<Step> {
        let instead = match self.server {
            _ if self.remote.read_only || outgoing.before.refusal.is_some() => None,
            _ if !self.remote.signed_in => Some(Step::Hold(Hold::SignedOut)),
            OnServer::Fresh(_) => return vec![Step::Send(outgoing.into())],
            _ => outgoing.before.id.clone().map(Step::ReadAgain),
        };
        std::iter::once(Step::Remember(outgoing.before.into())).chain(instead).collect()
    }
}
