use crate::{
    AnnotationKey, Store,
    revisions::read_original,
    sql::{from_json, to_json},
};
use postil_model::{Record, Result};
use rusqlite::params;

impl Store {
    /// Keeps the other version of an annotation until the person chooses. `None`: it was deleted.
    pub fn save_conflict(&self, annotation: AnnotationKey, theirs: Option<&Record>) -> Result<()> {
        let original = theirs.and_then(|record| record.original.as_ref());
        let original = original.map(|original| self.save_original(original)).transpose()?;
        let model = theirs.map(|record| to_json(&record.annotation));
        self.touch_library()?;
        self.execute(
            "INSERT OR REPLACE INTO conflicts VALUES (?, ?, ?)",
            params![annotation, original, model],
        )
    }

    pub fn clear_conflict(&self, annotation: AnnotationKey) -> Result<()> {
        self.execute("DELETE FROM conflicts WHERE annotation = ?", [annotation])
    }

    pub fn conflicts(&self) -> Result<Vec<(AnnotationKey, Option<Record>)>> {
        let rows = self.rows(
            "SELECT c.annotation, c.model, o.format, o.alias, o.json
             FROM conflicts c LEFT JOIN originals o ON o.key = c.original ORDER BY c.annotation",
            [],
            |row| Ok((row.get(0)?, row.get::<_, Option<String>>(1)?, read_original(row, 2, false)?)),
        )?;
        let conflict = |(annotation, model, original): (AnnotationKey, Option<String>, _)| {
            Ok((
                annotation,
                model.map(|model| Ok(Record { annotation: from_json(&model)?, original })).transpose()?,
            ))
        };
        rows.into_iter().map(conflict).collect()
    }
}
