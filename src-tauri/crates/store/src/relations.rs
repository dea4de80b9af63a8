//! Finds the links between annotations from either end. A mark holds each end's id as the link writes it.

use crate::{AnnotationKey, CanvasKey, Store};
use postil_model::{Annotation, Result};
use rusqlite::params;

/// Each link with each of its ends, which is NULL if the project lacks it.
const ENDS: &str = "SELECT link, coalesce(
        (SELECT key FROM annotations WHERE id = name),
        (SELECT annotation FROM counterparts WHERE remote_id = name),
        (SELECT annotation FROM former_ids WHERE remote_id = name),
        (SELECT key FROM annotations WHERE alias = name)) AS tip
    FROM (SELECT annotation AS link, substr(mark, 5) AS name FROM marks WHERE mark > 'end ' AND mark < 'end!')";

impl Store {
    pub(crate) fn mark_relation(&self, key: AnnotationKey, link: &Annotation, sql: &str) -> Result<()> {
        let Some((to, from)) = link.related().zip(link.parent()) else { return Ok(()) };
        ["relation".to_owned(), format!("end {from}"), format!("end {to}")]
            .iter()
            .try_for_each(|mark| self.execute(sql, params![mark, key]))
    }

    /// The links that lead to or from an annotation, oldest first.
    pub fn relations_of(&self, annotation: AnnotationKey) -> Result<Vec<AnnotationKey>> {
        let sql = format!("SELECT DISTINCT link FROM ({ENDS}) WHERE tip = ? ORDER BY link");
        self.rows(&sql, [annotation], |row| row.get(0))
    }

    /// The ids of a canvas's annotations that have links.
    pub fn related_on(&self, canvas: CanvasKey) -> Result<Vec<String>> {
        let sql = format!(
            "SELECT DISTINCT a.id FROM ({ENDS}) CROSS JOIN placements p CROSS JOIN annotations a
             WHERE p.canvas = ? AND p.annotation = tip AND a.key = tip"
        );
        self.rows(&sql, [canvas], |row| row.get(0))
    }

    /// The links of which an end is in the trash, or not in the project.
    pub fn dangling_relations(&self) -> Result<Vec<AnnotationKey>> {
        let sql = format!(
            "SELECT DISTINCT link FROM ({ENDS}) LEFT JOIN annotations a ON a.key = tip
             WHERE a.state IS NOT 'live' ORDER BY link"
        );
        self.rows(&sql, [], |row| row.get(0))
    }

    /// The georeferences and links that lie on a canvas, and which its list leaves out.
    pub fn unlisted_on(&self, canvas: CanvasKey) -> Result<Vec<AnnotationKey>> {
        let sql = format!("SELECT annotation FROM ({UNLISTED}) WHERE canvas = ?");
        self.rows(&sql, [canvas], |row| row.get(0))
    }
}

/// A link on a placeholder is listed, since it has no end from which it could be reached.
pub(crate) const UNLISTED: &str = "SELECT p.annotation, p.canvas
    FROM marks CROSS JOIN placements p USING (annotation) CROSS JOIN canvases c ON c.key = p.canvas
    WHERE mark IN ('georeference', 'relation') AND (mark = 'georeference' OR coalesce(c.file, c.content) IS NOT NULL)";
