//! Stores and loads the planner's last agreed states.

use postil_model::{Result, failure};
use postil_store::{Counterpart, CounterpartNotes, ForeignOrigin, Intent, RemoteKey, Revision, Store};
use postil_sync::planner::{Agreement, Origin, Write};
use serde_json::{Value, json};

pub(super) fn parse<T: serde::de::DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        failure!(Invalid, "agreements.syncRecordDamaged", "Its sync record is damaged ({error}).", error)
            .caused_by(&error)
    })
}

pub(super) fn origin_of(stored: Option<ForeignOrigin>) -> Origin {
    match stored {
        None => Origin::Here,
        Some(ForeignOrigin::Remote(address)) => Origin::Remote(address),
        Some(ForeignOrigin::Manifest) => Origin::Manifest,
    }
}

pub(super) fn load(store: &Store, head: &Revision, remote: RemoteKey) -> Result<Option<Agreement>> {
    let Some(known) = store.counterpart(head.annotation, remote)? else { return Ok(None) };
    let notes = store.counterpart_notes(head.annotation, remote)?;
    let sent = || known.sent.as_deref().map_or(Ok(Value::Null), parse);
    let unanswered = match known.intent {
        Some(Intent::Create) => Some(Write::Create(sent()?)),
        Some(Intent::Update) => Some(Write::Update(sent()?)),
        Some(Intent::Delete) => Some(Write::Delete),
        None => None,
    };
    Ok(Some(Agreement {
        id: known.remote_id,
        former_ids: notes.former_ids,
        etag: known.etag,
        mine: parse(&known.mine)?,
        theirs: known.theirs.as_deref().map(parse).transpose()?,
        unanswered,
        is_settled: known.settled == Some(head.key),
        refusal: known.refusal,
        may_edit: known.may_edit,
        account: notes.account,
        missing: notes.missing.as_deref().map(parse).transpose()?,
        refused_references: notes.refused_references,
    }))
}

/// `head` is the revision that the agreement speaks of. The annotation may have a newer one by now.
pub(super) fn save(store: &Store, head: &Revision, remote: RemoteKey, agreed: Agreement) -> Result<()> {
    let (intent, sent) = match &agreed.unanswered {
        Some(Write::Create(json)) => (Some(Intent::Create), Some(json.to_string())),
        Some(Write::Update(json)) => (Some(Intent::Update), Some(json.to_string())),
        Some(Write::Delete) => (Some(Intent::Delete), None),
        None => (None, None),
    };
    store.save_counterpart(&Counterpart {
        annotation: head.annotation,
        remote,
        remote_id: agreed.id,
        etag: agreed.etag,
        settled: agreed.is_settled.then_some(head.key),
        refusal: agreed.refusal,
        may_edit: agreed.may_edit,
        intent,
        sent,
        mine: json!(agreed.mine).to_string(),
        theirs: agreed.theirs.map(|json| json.to_string()),
    })?;
    let mut notes = CounterpartNotes::default();
    notes.account = agreed.account;
    notes.missing = agreed.missing.map(|parts| json!(parts).to_string());
    notes.refused_references = agreed.refused_references;
    notes.former_ids = agreed.former_ids;
    store.save_counterpart_notes(head.annotation, remote, &notes)
}
