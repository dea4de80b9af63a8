//! The other versions of annotations that wait in a conflict.

use crate::{
    AnnotationKey, RemoteKey, Store,
    revisions::read_original,
    sql::{from_json, to_json},
};
use postil_model::{Record, Result};
use rusqlite::params;

/// The other version of an annotation, kept until the person chooses.
#[derive(Clone, Debug, PartialEq)]
pub struct Conflict {
    /// The annotation.
    pub annotation: AnnotationKey,
    /// `None` if it came by import.
    pub remote: Option<RemoteKey>,
    /// `None` if it was deleted there.
    pub theirs: Option<Record>,
}

impl Store {
    /// Stores a conflict in place of any that the annotation has.
    pub fn save_conflict(&self, Conflict { annotation, remote, theirs }: &Conflict) -> Result<()> {
        let original = theirs.as_ref().and_then(|record| record.original.as_ref());
        let original = original.map(|original| self.save_original(original)).transpose()?;
        let model = theirs.as_ref().map(|record| to_json(&record.annotation));
        self.touch_library()?;
        self.execute(
            "INSERT OR REPLACE INTO conflicts VALUES (?, ?, ?, ?)",
            params![annotation, remote, original, model],
        )
    }

    /// Drops an annotation's conflict, if it has one.
    pub fn clear_conflict(&self, annotation: AnnotationKey) -> Result<()> {
        self.execute("DELETE FROM conflicts WHERE annotation = ?", [annotation])
    }

    /// All that wait.
    pub fn conflicts(&self) -> Result<Vec<Conflict>> {
        self.conflicts_between(0, AnnotationKey::MAX)
    }

    /// One annotation's, if it has one.
    pub fn conflict(&self, annotation: AnnotationKey) -> Result<Option<Conflict>> {
        Ok(self.conflicts_between(annotation, annotation)?.pop())
    }

    fn conflicts_between(&self, first: AnnotationKey, last: AnnotationKey) -> Result<Vec<Conflict>> {
        let rows = self.rows(
            "SELECT c.annotation, c.remote, c.model, o.format, o.alias, o.json FROM conflicts c
             LEFT JOIN originals o ON o.key = c.original WHERE c.annotation BETWEEN ? AND ? ORDER BY c.annotation",
            [first, last],
            |row| Ok((row.get(0)?, row.get(1)?, row.get::<_, Option<String>>(2)?, read_original(row, 3, false)?)),
        )?;
        let conflicts = rows.into_iter().map(|(annotation, remote, model, original)| {
            let theirs = model
                .map(|model| from_json(&model).map(|annotation| Record { annotation, original }))
                .transpose()?;
            Ok(Conflict { annotation, remote, theirs })
        });
        conflicts.collect()
    }
}
