//! Decides what a record means for an annotation that the project has already.

use crate::Project;
use postil_formats::{RawRecord, read_record};
use postil_model::{Annotation, Format, Record, Result, merge, replay};
use postil_store::Revision;
use serde_json::Value;

pub(super) enum Verdict {
    /// It says what the project says, or has said before.
    Same,
    /// The annotation with the record's changes in it.
    Newer(Box<Record>),
    /// It changes what was also changed here.
    Clashing(Box<Record>),
}

/// Equal but for spacing, key order, and the `@context` that a page may or may not have lent it.
fn is_same_json(a: &str, b: &str) -> bool {
    let bare = |json: &str| {
        let mut value: Value = serde_json::from_str(json).ok()?;
        value.as_object_mut()?.shift_remove("@context");
        Some(value)
    };
    a == b || bare(a).is_some_and(|a| Some(a) == bare(b))
}

fn read_back(json: String, id: &str) -> Result<Annotation> {
    Ok(Annotation { id: id.to_owned(), ..read_record(&RawRecord::of(json), "")?.annotation })
}

impl Project {
    /// How a revision would have been exported in a format.
    fn as_exported(&self, revision: &Revision, format: Format) -> Result<Option<String>> {
        Ok(self
            .subject(revision.canvases[0], format)?
            .encode(revision.record()?, format)?
            .items
            .into_iter()
            .next())
    }

    pub(super) fn judge(&self, head: &Revision, incoming: &Record) -> Result<Verdict> {
        let Some(arrived) = &incoming.original else { return Ok(Verdict::Same) };
        let kept = head.original.as_ref().filter(|kept| kept.format == arrived.format);
        if kept.is_some_and(|kept| is_same_json(&kept.json, &arrived.json)) {
            return Ok(Verdict::Same);
        }
        let (history, id) = (self.store.history(head)?, &incoming.annotation.id);
        // Postil's own export, however old, brings nothing new.
        for revision in history.iter().filter(|revision| {
            revision.original.as_ref().is_none_or(|own| {
                !own.current || !postil_formats::writes_verbatim(own.format, arrived.format)
            })
        }) {
            let forms: &[Format] =
                if arrived.format == Format::W3c { &[Format::W3c, Format::Iiif] } else { &[arrived.format] };
            for format in forms {
                if self.as_exported(revision, *format)?.is_some_and(|json| is_same_json(&json, &arrived.json))
                {
                    return Ok(Verdict::Same);
                }
            }
        }
        if kept.is_some_and(|kept| kept.current) {
            return Ok(Verdict::Newer(incoming.clone().into()));
        }
        let (record, theirs) = (head.record()?, &incoming.annotation);
        // Their starting point: the version with their time on it, or else the first there was.
        let mut start = None;
        for revision in &history {
            if start.is_none()
                && theirs.target.updated.is_some()
                && revision.model()?.target.updated == theirs.target.updated
            {
                start = Some(revision);
            }
        }
        let (base, their_base) = match (kept, start.or(history.last())) {
            (Some(kept), _) if start.is_none() => {
                read_back(kept.json.clone(), id).map(|base| (base.clone(), base))?
            }
            (_, start) => {
                let start = start.unwrap_or(head);
                let exported =
                    self.as_exported(start, arrived.format)?.map(|json| read_back(json, id)).transpose()?;
                (start.model()?, exported.map_or_else(|| start.model(), Ok)?)
            }
        };
        let in_our_terms = replay(&their_base, theirs, &base);
        let takes_over = kept.is_some() || (record.original.is_none() && arrived.format == Format::W3c);
        let carrier = if takes_over { incoming.clone() } else { record.clone() };
        Ok(match merge(&base, &record.annotation, &in_our_terms) {
            Ok(merged) if merged == record.annotation && !takes_over => Verdict::Same,
            Ok(merged) => Verdict::Newer(carrier.edited(merged).into()),
            Err(_) => Verdict::Clashing(carrier.edited(in_our_terms).into()),
        })
    }
}
