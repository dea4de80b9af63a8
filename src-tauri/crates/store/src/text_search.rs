//! The index of pages' text, with a row for each page. It catches up with the changes when it is asked to.

use crate::{CanvasKey, Store, TextVersion};
use postil_model::Result;
use rusqlite::params;

const INDEXED_UP_TO: &str = "textSearch.version";

impl Store {
    /// The next changes that the index lacks, each with its page.
    pub fn unindexed_texts(&self, limit: u32) -> Result<Vec<(TextVersion, CanvasKey)>> {
        let done: TextVersion = self.meta(INDEXED_UP_TO)?.and_then(|key| key.parse().ok()).unwrap_or(0);
        self.rows(
            "SELECT key, canvas FROM text_changes WHERE key > ? ORDER BY key LIMIT ?",
            params![done, limit],
            |row| Ok((row.get(0)?, row.get(1)?)),
        )
    }

    /// Replaces a page's tokens.
    pub fn index_text(&self, canvas: CanvasKey, tokens: &str) -> Result<()> {
        self.execute(
            "INSERT OR REPLACE INTO text_search (rowid, tokens) VALUES (?, ?)",
            params![canvas, tokens],
        )
    }

    /// Records how far the index has now, and the words that may be new.
    pub fn finish_indexing_texts<'a>(
        &self,
        version: TextVersion,
        words: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        words
            .into_iter()
            .try_for_each(|word| self.execute("INSERT OR IGNORE INTO text_words VALUES (?)", [word]))?;
        self.set_meta(INDEXED_UP_TO, &version.to_string())
    }

    /// The indexed words that have a prefix, in order, from `first` on.
    pub fn text_words(&self, prefix: &str, first: &str, limit: u32) -> Result<Vec<String>> {
        self.rows(
            "SELECT word FROM text_words WHERE word >= ?2 AND word < ?1 || char(1114111) LIMIT ?3",
            params![prefix, first, limit],
            |row| row.get(0),
        )
    }

    /// The pages that an FTS5 expression matches, in the order in which they were added.
    pub fn pages_matching(&self, expression: &str, first: CanvasKey, limit: u32) -> Result<Vec<CanvasKey>> {
        self.rows(
            "SELECT rowid FROM text_search WHERE text_search MATCH ? AND rowid >= ? ORDER BY rowid LIMIT ?",
            params![expression, first, limit],
            |row| row.get(0),
        )
    }
}
