//! The few kinds of annotation that are looked for across the whole project.

use crate::{AnnotationKey, Store, sql::stored_by_name};
use postil_model::{Annotation, Part, Result};
use rusqlite::params;

/// A kind of annotation that has an index of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexedKind {
    /// It selects a place on the Earth, or has been given one.
    Place,
    /// It places its scan on the Earth.
    Georeference,
}

stored_by_name!(IndexedKind { Place = "place", Georeference = "georeference" });

/// The condition that the remote `?1` can hold the annotation `a`. Only a Web Annotation Protocol server keeps a
/// georeference's body as it is.
pub(crate) const CAN_BE_HELD: &str =
    "(a.key NOT IN (SELECT annotation FROM marks WHERE mark = 'georeference')
    OR (SELECT settings ->> 'kind' FROM remotes WHERE key = ?1) = 'wap')";

impl Store {
    pub(crate) fn mark(&self, key: AnnotationKey, annotation: &Annotation, present: bool) -> Result<()> {
        let is_place = annotation
            .target
            .selector
            .as_ref()
            .is_some_and(|selector| matches!(selector.part, Part::Place(_)))
            || annotation.given_place().is_some();
        let mark = is_place
            .then_some(IndexedKind::Place)
            .or(annotation.is_georeference().then_some(IndexedKind::Georeference));
        let sql = if present {
            "INSERT OR IGNORE INTO marks VALUES (?, ?)"
        } else {
            "DELETE FROM marks WHERE mark = ? AND annotation = ?"
        };
        self.mark_relation(key, annotation, sql)?;
        mark.map_or(Ok(()), |mark| self.execute(sql, params![mark, key]))
    }
}
