//! Decides what a record means for an annotation that the project has already.

use super::Exchange;
use crate::library::is_unnamed;
use postil_formats::{RawRecord, format_of, read_record};
use postil_model::{Annotation, Body, Format, Record, Result, merge, replay};
use postil_store::{ChangeKind, Revision};
use postil_sync::plan::same_work;
use serde_json::Value;

pub enum Verdict {
    /// The record matches the annotation's present version or an earlier one.
    Same,
    /// The annotation with the record's changes in it.
    Newer(Box<Record>),
    /// It changes what was also changed here.
    Clashing(Box<Record>),
}

/// Equal apart from spacing, key order, and an `@context` inherited from a page.
fn is_same_json(a: &str, b: &str) -> bool {
    let bare = |json: &str| {
        let mut value: Value = serde_json::from_str(json).ok()?;
        postil_formats::w3c::restore_ids(&mut value);
        value.as_object_mut()?.shift_remove("@context");
        Some(value)
    };
    a == b || bare(a).is_some_and(|a| Some(a) == bare(b))
}

pub fn read_back(json: String, id: &str) -> Result<Annotation> {
    Ok(Annotation { id: id.to_owned(), ..read_record(&RawRecord::of(json), "")?.annotation })
}

/// An earlier release read cues as notes. A merge pairs bodies by their words, and so would leave them notes.
fn with_transcriptions(mut merged: Annotation, base: &Annotation, theirs: &Annotation) -> Annotation {
    for spoken in theirs.bodies.iter().filter(|body| body.is_transcription()) {
        let is_its_note = |body: &Body| body.is_comment() && body.text() == spoken.text();
        if base.bodies.iter().any(is_its_note)
            && !theirs.bodies.iter().any(is_its_note)
            && let Some(note) = merged.bodies.iter_mut().find(|body| is_its_note(body))
        {
            note.purpose.clone_from(&spoken.purpose);
        }
    }
    merged
}

impl Exchange<'_> {
    /// How a revision would have been exported in a format.
    fn as_exported(&self, revision: &Revision, format: Format) -> Result<Option<String>> {
        Ok(self
            .export_canvas(revision.canvases[0], format_of(format))?
            .encode(revision.record()?, format_of(format))?
            .items
            .into_iter()
            .next())
    }

    /// For an annotation that is synced, whose versions are spread over several projects. A file may
    /// then be older than the first version here, so its changes are taken only from a version that
    /// both are known to have had. `earlier` is the history that the file carries.
    pub fn judge_synced(
        &self,
        head: &Revision,
        incoming: &Record,
        earlier: &[Annotation],
    ) -> Result<Verdict> {
        let history = self.store.history(head)?;
        let is_original = |first: &Revision| {
            Ok(self.store.change(first.change)?.is_some_and(|change| change.kind == ChangeKind::Create))
        };
        let verdict = self.judge_from(head, incoming, history.last())?;
        if matches!(verdict, Verdict::Same) {
            return Ok(verdict);
        }
        let record =
            Record { annotation: self.annotations.with_sources(head)?, original: head.original.clone() };
        let source = incoming.annotation.target.source.as_ref().or(record.annotation.target.source.as_ref());
        let like_mine = |mut version: Annotation| {
            version.target.source = version.target.source.or(source.cloned());
            version
        };
        let versions = history
            .iter()
            .map(|revision| self.annotations.with_sources(revision))
            .collect::<Result<Vec<_>>>()?;
        let in_history = |version: &Annotation| versions.iter().find(|own| same_work(own, version));
        let theirs = like_mine(incoming.annotation.clone());
        if in_history(&theirs).is_some() {
            return Ok(Verdict::Same);
        }
        let base = earlier.iter().rev().find_map(|version| in_history(&like_mine(version.clone())));
        if base.is_none() && history.last().map_or(Ok(false), is_original)? {
            return Ok(verdict);
        }
        Ok(match base.and_then(|base| merge(base, &record.annotation, &theirs).ok()) {
            Some(merged) => Verdict::Newer(record.edited(merged).into()),
            None => Verdict::Clashing(incoming.clone().edited(theirs).into()),
        })
    }

    pub fn judge(&self, head: &Revision, incoming: &Record) -> Result<Verdict> {
        self.judge_from(head, incoming, None)
    }

    /// `start` is the version from which the record is known to descend. Without one, it is looked for.
    fn judge_from(&self, head: &Revision, incoming: &Record, start: Option<&Revision>) -> Result<Verdict> {
        let Some(arrived) = &incoming.original else { return Ok(Verdict::Same) };
        let kept = head.original.as_ref().filter(|kept| kept.format == arrived.format);
        if kept.is_some_and(|kept| is_same_json(&kept.json, &arrived.json)) {
            return Ok(Verdict::Same);
        }
        let (history, id) = (self.store.history(head)?, &incoming.annotation.id);
        // A record that matches any earlier version, as an old export does, changes nothing.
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
        if start.is_none() && kept.is_some_and(|kept| kept.current) {
            return Ok(Verdict::Newer(incoming.clone().into()));
        }
        // Coordinates from two pages must not be mixed, so an annotation that has moved says where it was.
        let has_moved = history.iter().any(|revision| revision.canvases != head.canvases);
        let names_a_page = incoming.annotation.target.source.is_some()
            && !is_unnamed(&self.store.canvas(head.canvases[0])?.iri);
        let model = |revision: &Revision| {
            if has_moved || names_a_page { self.annotations.with_sources(revision) } else { revision.model() }
        };
        let (record, theirs) =
            (Record { annotation: model(head)?, original: head.original.clone() }, &incoming.annotation);
        // Their starting point: the first version with their time on it, or else the first there was.
        // A later one with that time has had an edit from a server that does not set the time.
        let mut start = start;
        for revision in history.iter().rev() {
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
                (model(start)?, exported.map_or_else(|| model(start), Ok)?)
            }
        };
        let in_our_terms = replay(&their_base, theirs, &base);
        let takes_over = kept.is_some() || (record.original.is_none() && arrived.format == Format::W3c);
        let carrier = if takes_over { incoming.clone() } else { record.clone() };
        let merged = merge(&base, &record.annotation, &in_our_terms);
        Ok(match merged.map(|merged| with_transcriptions(merged, &their_base, theirs)) {
            Ok(merged) if merged == record.annotation && !takes_over => Verdict::Same,
            Ok(merged) => Verdict::Newer(carrier.edited(merged).into()),
            Err(_) => Verdict::Clashing(carrier.edited(in_our_terms).into()),
        })
    }
}
