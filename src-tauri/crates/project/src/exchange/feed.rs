//! The log as a stream of events, for scripts.

use super::Exchange;
use postil_formats::format_of;
use postil_model::{Format, Result};
use postil_store::{ChangeKind, RevisionKey};
use serde::Serialize;
use serde_json::Value;

const AT_ONCE: u32 = 1000;

/// One creation, edit or deletion.
#[derive(Debug, Serialize)]
pub struct Event {
    /// `create`, `edit` or `delete`. Coming back from the trash is `create`.
    pub action: &'static str,
    /// The annotation's id.
    pub id: String,
    /// The IRI of its canvas.
    pub canvas: String,
    /// The revision that it wrote.
    pub revision: RevisionKey,
    /// What brought it about, such as an import or a sync.
    pub cause: Option<ChangeKind>,
    /// When it happened.
    pub time: Option<String>,
    /// Who did it.
    pub author: Option<String>,
    /// As a W3C annotation.
    pub annotation: Value,
}

impl Exchange<'_> {
    /// The next events after a revision, and the revision to go on from.
    pub fn events_after(&self, since: RevisionKey) -> Result<(Vec<Event>, RevisionKey)> {
        let (mut events, mut reached) = (Vec::new(), since);
        for revision in self.store.revisions_after(since, AT_ONCE)? {
            reached = revision.key;
            let before = revision
                .previous
                .map(|key| self.store.revision(key))
                .transpose()?
                .filter(|before| before.is_live());
            let action = match (before, revision.is_live()) {
                (None, true) => "create",
                (Some(before), true) if !before.has_model_of(&revision) => "edit",
                (Some(_), false) => "delete",
                _ => continue,
            };
            let (record, change) = (revision.record()?, self.store.change(revision.change)?);
            let (id, written) = (
                record.annotation.id.clone(),
                self.export_canvas(revision.canvases[0], format_of(Format::W3c))?
                    .encode(record, format_of(Format::W3c))?,
            );
            events.push(Event {
                action,
                id,
                canvas: self.store.canvas(revision.canvases[0])?.facts.iri,
                revision: revision.key,
                cause: change.as_ref().map(|change| change.kind),
                time: change.as_ref().map(|change| change.time.clone()),
                author: change.and_then(|change| change.author),
                annotation: serde_json::from_str(&written.items.concat()).unwrap_or_default(),
            });
        }
        Ok((events, reached))
    }
}
