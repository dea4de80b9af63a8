//! The pages whose text is in their PDF or on a server. It is read when it is first wanted, so that adding stays quick.

use crate::{CanvasKey, Store, sources::IS_SHOWN, sql::to_json};
use postil_model::Result;
use rusqlite::{Row, params};

/// One such page.
#[non_exhaustive]
pub struct UnreadText {
    /// The page.
    pub canvas: CanvasKey,
    /// The addresses to try, best first. Empty for a PDF.
    pub links: Vec<String>,
}

fn read(row: &Row) -> rusqlite::Result<UnreadText> {
    let links = row.get::<_, Option<String>>(1)?.and_then(|json| serde_json::from_str(&json).ok());
    Ok(UnreadText { canvas: row.get(0)?, links: links.unwrap_or_default() })
}

impl Store {
    /// Notes that a page has text to read: at these addresses, or without any in its PDF.
    pub fn note_unread_text(&self, canvas: CanvasKey, links: &[String]) -> Result<()> {
        self.execute(
            "INSERT OR REPLACE INTO unread_texts VALUES (?, ?)",
            params![canvas, (!links.is_empty()).then(|| to_json(&links))],
        )
    }

    /// Notes that it has been read.
    pub fn forget_unread_text(&self, canvas: CanvasKey) -> Result<()> {
        self.execute("DELETE FROM unread_texts WHERE canvas = ?", [canvas])
    }

    /// That of one page.
    pub fn unread_text(&self, canvas: CanvasKey) -> Result<Option<UnreadText>> {
        self.row("SELECT canvas, links FROM unread_texts WHERE canvas = ?", [canvas], read)
    }

    /// All that are in the library, in the order in which they were added.
    pub fn unread_texts(&self) -> Result<Vec<UnreadText>> {
        let sql = format!(
            "SELECT canvas, links FROM unread_texts CROSS JOIN canvases c ON c.key = canvas
            WHERE same_as IS NULL AND c.source IN (SELECT key FROM sources WHERE {IS_SHOWN}) ORDER BY canvas"
        );
        self.rows(&sql, [], read)
    }
}
