//! Tells an annotation that has been edited elsewhere from another one with the same id. Many tools count from
//! 1 on each page or in each file. Where that cannot be told, both are kept.

use super::{Exchange, reimport::read_back};
use crate::{library::CanvasFinder, steps::Effect};
use postil_model::{Annotation, Record, Result, derived_id, is_derived_id};
use postil_store::Revision;
use serde_json::Value;

/// One file has given one id to two records. Both are someone's work, so the second gets another.
pub fn as_another(mut record: Record, anonymous_repeat: Option<u32>) -> Record {
    let Some(original) = &mut record.original else { return record };
    let id = derived_id(&[&record.annotation.id, &original.json, &anonymous_repeat.unwrap_or(0).to_string()]);
    if anonymous_repeat.is_some() {
        original.json = original.json.replace(&record.annotation.id, &id);
    }
    record.annotation.id = id;
    record
}

/// The record under a new id, which it also exports with, so that no other tool takes the two for one.
pub fn under_own_id(mut record: Record, id: String) -> Record {
    if let Some(original) = &mut record.original {
        let mut value: Value = serde_json::from_str(&original.json).unwrap_or_default();
        if let Some(own) = value
            .as_object_mut()
            .and_then(|members| members.iter_mut().find(|(key, _)| ["id", "@id"].contains(&key.as_str())))
        {
            *own.1 = id.clone().into();
            original.json = value.to_string();
        }
        original.alias = None;
    }
    // The ids that reading made for its bodies follow from its own.
    let made: Vec<String> = (0..record.annotation.bodies.len())
        .map(|index| derived_id(&[&record.annotation.id, &index.to_string()]))
        .collect();
    record
        .annotation
        .bodies
        .iter_mut()
        .filter(|body| made.contains(&body.id))
        .for_each(|body| body.id.clear());
    record.annotation.id = id;
    record.annotation.name_bodies();
    record
}

/// Whether an id ends in something random, such as a UUID, which no other annotation has by chance.
fn is_unique(id: &str) -> bool {
    let last = id.rsplit(['/', ':', '#']).next().unwrap_or_default();
    !is_derived_id(id)
        && last.len() >= 20
        && last.bytes().filter(u8::is_ascii_alphanumeric).count() + 5 >= last.len()
        && last.bytes().filter(u8::is_ascii_digit).count() >= 5
}

fn says_the_same(a: &Annotation, b: &Annotation) -> bool {
    a.bodies.iter().any(|own| b.bodies.iter().any(|other| !own.is_tag() && own.says_the_same_as(other)))
        || a.bodies.iter().map(|body| body.text()).eq(b.bodies.iter().map(|body| body.text()))
}

impl Exchange<'_> {
    /// The stored path of the file that an annotation was first imported from.
    pub fn file_that_brought(&self, head: &Revision) -> Result<Option<String>> {
        let first = self
            .store
            .history(head)?
            .pop()
            .map(|first| self.store.change(first.change))
            .transpose()?
            .flatten();
        Ok(match first.and_then(|change| serde_json::from_str(&change.effect?).ok()) {
            Some(Effect::Imported(inputs)) => {
                inputs.into_iter().rfind(|(first, _)| *first <= head.annotation).and_then(|(_, path)| path)
            }
            _ => None,
        })
    }
}

/// Compares the records of one input with the annotations that have their ids.
pub struct Likeness<'a> {
    pub exchange: &'a Exchange<'a>,
    /// The input's stored path.
    pub path: Option<&'a str>,
    pub is_from_manifest: bool,
}

impl Likeness<'_> {
    /// The id that a record gets if it is not the annotation at `head`. It is the same at each import.
    pub fn other_id(
        &self,
        head: &Revision,
        record: &Record,
        finder: &mut CanvasFinder,
    ) -> Result<Option<String>> {
        let (store, theirs) = (self.exchange.store, &record.annotation);
        if is_unique(&theirs.id) && !self.is_from_manifest {
            return Ok(None);
        }
        let arrived =
            head.original.as_ref().and_then(|original| read_back(original.json.clone(), &theirs.id).ok());
        let (own, here) = (arrived.map_or_else(|| head.model(), Ok)?, store.canvas(head.canvases[0])?);
        let names_the_same = own.target.source == theirs.target.source;
        // A reply moves to its parent's page, and an annotation on a placeholder to the page that it is given.
        let there = match theirs.parent().is_some() || (names_the_same && here.is_placeholder()) {
            true => here.clone(),
            false => store.canvas(finder.canvases(theirs)?[0])?,
        };
        let is_same_file = || {
            Ok(self.exchange.file_that_brought(head)?.is_some_and(|path| Some(path.as_str()) == self.path))
        };
        let created = own.target.created.as_ref().zip(theirs.target.created.as_ref());
        let is_edit =
            theirs.target.updated > own.target.updated && created.is_none_or(|(own, theirs)| own == theirs);
        if there.key != here.key {
            let has_moved =
                !self.is_from_manifest && is_edit && (created.is_some() || says_the_same(&own, theirs));
            return Ok((!has_moved).then(|| derived_id(&[&theirs.id, &there.iri])));
        }
        let has_nothing_in_common =
            own.target.selector != theirs.target.selector && !says_the_same(&own, theirs);
        let is_another = has_nothing_in_common && !is_edit && !self.is_from_manifest && !is_same_file()?;
        let json = record.original.as_ref().map_or("", |original| &original.json);
        Ok(is_another.then(|| derived_id(&[&theirs.id, json])))
    }
}
