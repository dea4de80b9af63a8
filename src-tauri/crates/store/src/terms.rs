//! The terms of vocabularies.

use crate::Store;
use postil_model::{Result, Term};
use rusqlite::params;

impl Store {
    /// Each term comes with all its labels in the form in which they are looked for.
    pub fn save_vocabulary(&self, name: &str, terms: &[(Term, String)]) -> Result<()> {
        self.touch_library()?;
        self.execute("DELETE FROM terms WHERE vocabulary = ?", [name])?;
        terms.iter().try_for_each(|(term, words)| {
            self.execute(
                "INSERT OR IGNORE INTO terms VALUES (?, ?, ?, ?)",
                params![name, term.iri, term.label, words],
            )
        })
    }

    /// The name of each, and how many terms it has.
    pub fn vocabularies(&self) -> Result<Vec<(String, i64)>> {
        self.rows("SELECT vocabulary, count(*) FROM terms GROUP BY vocabulary", [], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })
    }

    /// Those with this IRI or with these words in a label, the closest first.
    pub fn terms(&self, iri: &str, words: &str, limit: u32) -> Result<Vec<Term>> {
        let sql = "SELECT DISTINCT iri, label FROM terms WHERE iri = ?1 OR instr(words, ?2) > 0 ORDER BY iri != ?1, instr(words, ?2), length(label) LIMIT ?3";
        self.rows(sql, params![iri, words, limit], |row| {
            Ok(Term { iri: row.get(0)?, label: row.get(1)?, other_labels: Vec::new() })
        })
    }
}
