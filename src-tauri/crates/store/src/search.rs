//! The search index. It is derived from the log, and catches up with it when it is asked to.
//!
//! Text arrives already folded and cut into tokens. Filters are tokens too, so that every query
//! walks the index newest first and stops when its page is full.

use crate::{AnnotationKey, CanvasKey, Revision, RevisionKey, Store};
use postil_model::Result;
use rusqlite::params;
use std::collections::HashSet;

const INDEXED_UP_TO: &str = "search.revision";

impl Store {
    /// How far the index has followed the log.
    pub fn indexed_revision(&self) -> Result<RevisionKey> {
        Ok(self.meta(INDEXED_UP_TO)?.and_then(|key| key.parse().ok()).unwrap_or(0))
    }

    /// `tokens` is `None` for an annotation that is not to be found.
    pub fn index(&self, head: &Revision, tokens: Option<&str>) -> Result<()> {
        if head.previous.is_some() {
            self.execute("DELETE FROM search WHERE rowid = ?", [head.annotation])?;
        }
        tokens.map_or(Ok(()), |tokens| {
            self.execute("INSERT INTO search (rowid, tokens) VALUES (?, ?)", params![head.annotation, tokens])
        })
    }

    /// Records how far it has now, and the new words, which complete what is being typed.
    pub fn finish_indexing<'a>(
        &self,
        revision: RevisionKey,
        words: impl IntoIterator<Item = &'a str>,
    ) -> Result<()> {
        words
            .into_iter()
            .try_for_each(|word| self.execute("INSERT OR IGNORE INTO words VALUES (?)", [word]))?;
        self.set_meta(INDEXED_UP_TO, &revision.to_string())
    }

    /// SQLite answers a prefix by merging every match before it gives the first. A short list of
    /// whole words it can walk side by side.
    pub fn words_starting(&self, prefix: &str, limit: u32) -> Result<Vec<String>> {
        self.rows(
            "SELECT word FROM words WHERE word >= ?1 AND word < ?1 || char(1114111) LIMIT ?2",
            params![prefix, limit],
            |row| row.get(0),
        )
    }

    /// The keys of the annotations on some canvases, ascending.
    pub fn annotations_listed_on(&self, canvases: &HashSet<CanvasKey>) -> Result<Vec<AnnotationKey>> {
        let sql =
            "SELECT DISTINCT annotation FROM json_each(?) CROSS JOIN placements ON canvas = value ORDER BY 1";
        self.rows(sql, [crate::sql::to_json(canvases)], |row| row.get(0))
    }

    /// Newest first. `expression` is FTS5's; without one, every live annotation matches.
    pub fn matches(
        &self,
        expression: Option<&str>,
        before: AnnotationKey,
        limit: u32,
    ) -> Result<Vec<AnnotationKey>> {
        let sql = match expression {
            Some(_) => {
                "SELECT rowid FROM search WHERE search MATCH ?1 AND rowid < ?2 ORDER BY rowid DESC LIMIT ?3"
            }
            None => {
                "SELECT key FROM annotations WHERE ?1 IS NULL AND state = 'live' AND key < ?2
                 AND NOT EXISTS (SELECT 1 FROM marks WHERE mark = 'relation' AND annotation = key) ORDER BY key DESC LIMIT ?3"
            }
        };
        self.rows(sql, params![expression, before, limit], |row| row.get(0))
    }
}
