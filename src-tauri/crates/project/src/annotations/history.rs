//! An annotation's earlier versions: showing them, going back to one, and carrying them in exports.

use super::{Annotations, view::AnnotationView};
use postil_model::{Annotation, Record, Result, User, failure};
use postil_store::{ChangeKind, Revision, RevisionKey, State};
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

/// Each version is one string, which JSON-LD processors and other tools leave alone.
const EXPORTED_AS: &str = "urn:x-postil:history";

/// One entry of an annotation's history.
#[derive(Debug, Serialize, TS)]
pub struct Version {
    /// The revision, by which it can be restored.
    pub revision: RevisionKey,
    /// What wrote it.
    pub kind: ChangeKind,
    /// When it was written.
    pub time: String,
    /// Who wrote it.
    pub author: Option<String>,
    /// Whether it was in the trash.
    pub trashed: bool,
    /// What it said.
    pub annotation: AnnotationView,
}

/// Adds the earlier versions, oldest first, to an exported record.
pub fn add_history(item: String, earlier: &[Annotation]) -> String {
    if earlier.is_empty() {
        return item;
    }
    match serde_json::from_str(&item) {
        Ok(Value::Object(mut record)) => {
            record.insert(
                EXPORTED_AS.into(),
                earlier.iter().map(|version| serde_json::json!(version).to_string()).collect(),
            );
            Value::Object(record).to_string()
        }
        _ => item,
    }
}

/// Takes them out of an imported record again.
pub fn take_history(record: &mut Record) -> Vec<Annotation> {
    let Some(listed) = record.annotation.properties.shift_remove(EXPORTED_AS) else { return Vec::new() };
    if let Some(original) = &mut record.original
        && let Ok(Value::Object(mut json)) = serde_json::from_str(&original.json)
    {
        json.shift_remove(EXPORTED_AS);
        original.json = Value::Object(json).to_string();
    }
    let versions = listed
        .as_array()
        .map_or(std::slice::from_ref(&listed), Vec::as_slice)
        .iter()
        .filter_map(|text| serde_json::from_str(text.as_str()?).ok());
    let is_sound = |version: &Annotation| {
        version.additional_targets.len() == record.annotation.additional_targets.len()
            && version.targets().all(|target| target.shape().is_none_or(|shape| shape.is_drawable()))
    };
    versions
        .filter(is_sound)
        .map(|version| Annotation { id: record.annotation.id.clone(), ..version })
        .collect()
}

impl Annotations<'_> {
    /// Newest first. One run of typing is one version, and revisions that changed nothing are left out.
    fn versions_of(&self, head: &Revision) -> Result<Vec<Revision>> {
        let mut all = self.store.history(head)?;
        all.retain(|revision| revision.state != State::Withdrawn);
        all.reverse();
        all.dedup_by(|later, earlier| later.has_model_of(earlier) && later.state == earlier.state);
        all.reverse();
        let is_import = |revision: &Revision| {
            self.store
                .change(revision.change)
                .is_ok_and(|change| change.is_some_and(|change| change.kind == ChangeKind::Import))
        };
        all.dedup_by(|earlier, later| earlier.change == later.change && !is_import(later));
        Ok(all)
    }

    pub fn earlier_versions(&self, head: &Revision) -> Result<Vec<Annotation>> {
        let mut versions = self.versions_of(head)?;
        versions.dedup_by(|earlier, later| earlier.has_model_of(later));
        versions.iter().skip(1).rev().map(Revision::model).collect()
    }

    pub fn history(&self, id: &str) -> Result<Vec<Version>> {
        let version = |revision: Revision| {
            let (target, change) = (
                revision.model()?.target,
                self.store
                    .change(revision.change)?
                    .ok_or_else(|| failure!(NotFound, "history.historyDamaged", "Its history is damaged."))?,
            );
            // An imported or synced version shows its own author and time, not those of its arrival.
            let is_foreign =
                matches!(change.kind, ChangeKind::Import | ChangeKind::Sync) && revision.is_live();
            let editor = target.updated_by.or(target.creator).as_ref().map(User::label).map(str::to_owned);
            Ok(Version {
                revision: revision.key,
                kind: change.kind,
                time: target.updated.or(target.created).filter(|_| is_foreign).unwrap_or(change.time),
                author: if is_foreign { editor } else { change.author },
                trashed: !revision.is_live(),
                annotation: self.view(&revision, &self.store.canvas(revision.canvases[0])?)?,
            })
        };
        self.versions_of(&self.find(id)?)?.into_iter().map(version).collect()
    }

    /// Makes an earlier version the newest. The versions between stay in the history.
    pub fn restore_version(&self, id: &str, revision: RevisionKey) -> Result<()> {
        self.store.transaction(|| {
            let head = self.find(id)?;
            let version =
                self.store.revision(revision).ok().filter(|version| version.annotation == head.annotation);
            let version = version.ok_or_else(|| {
                failure!(
                    NotFound,
                    "history.noRevisionPostilHistory",
                    "{id}: it has no revision {revision}. `postil history` lists them.",
                    id,
                    revision
                )
            })?;
            let (mut annotation, stamp) = (version.model()?, self.steps.stamp());
            (annotation.target.updated, annotation.target.updated_by) = (Some(stamp.time), stamp.user);
            self.store
                .write(
                    Some(&head),
                    &head.record()?.edited(annotation).into(),
                    &version.canvases,
                    State::Live,
                    self.steps.step(ChangeKind::Restore)?,
                )
                .map(drop)
        })
    }
}
