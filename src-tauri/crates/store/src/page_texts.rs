//! Pages' text and its history. Only the present text is kept whole, since a page of a newspaper is corrected
//! hundreds of times; each change keeps the lines that it replaced.

use crate::{
    CanvasKey, ChangeKey, Store,
    sql::{from_json, to_json},
};
use postil_model::{Result, page_text::PageText};
use rusqlite::{Row, params};

/// The number of a change to any page's text. It only grows.
pub type TextVersion = i64;

/// A page's text as it is stored, which can be made on any thread.
pub struct StoredText {
    json: String,
    checksum: i64,
    lines: usize,
}

impl From<&PageText> for StoredText {
    fn from(text: &PageText) -> Self {
        let json = to_json(text);
        Self {
            checksum: twox_hash::XxHash3_64::oneshot(json.as_bytes()) as i64,
            json,
            lines: text.lines.len(),
        }
    }
}

/// One change to a page's text.
#[non_exhaustive]
pub struct TextChange {
    /// Its number.
    pub version: TextVersion,
    /// The page.
    pub canvas: CanvasKey,
    /// What it was a part of.
    pub change: ChangeKey,
    /// The indices of the lines that it wrote.
    pub written: std::ops::Range<usize>,
    /// The text before it, with only the lines that those replaced.
    pub replaced: PageText,
    checksum: i64,
}

impl TextChange {
    /// The text before it, from the text after it.
    pub fn reverted(&self, mut after: PageText) -> PageText {
        let mut before = self.replaced.clone();
        let end = self.written.end.min(after.lines.len());
        after.lines.splice(self.written.start.min(end)..end, std::mem::take(&mut before.lines));
        before.lines = after.lines;
        before
    }
}

const CHANGES: &str = "SELECT key, canvas, change, first, count, replaced, checksum FROM text_changes";

fn read(row: &Row) -> rusqlite::Result<TextChange> {
    let (first, count): (u32, u32) = (row.get(3)?, row.get(4)?);
    let replaced = serde_json::from_str(row.get_ref(5)?.as_str()?)
        .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into()))?;
    let written = first as usize..first as usize + count as usize;
    Ok(TextChange {
        version: row.get(0)?,
        canvas: row.get(1)?,
        change: row.get(2)?,
        written,
        replaced,
        checksum: row.get(6)?,
    })
}

impl Store {
    /// `None` if the page has never had any.
    pub fn page_text(&self, canvas: CanvasKey) -> Result<Option<PageText>> {
        self.page_text_json(canvas)?.map(|json| from_json(&json)).transpose()
    }

    /// The same as JSON, to be read on another thread.
    pub fn page_text_json(&self, canvas: CanvasKey) -> Result<Option<String>> {
        self.row("SELECT content FROM page_texts WHERE canvas = ?", [canvas], |row| row.get(0))
    }

    /// The last change to a page's text, or 0.
    pub fn text_version_of(&self, canvas: CanvasKey) -> Result<TextVersion> {
        self.number("SELECT coalesce((SELECT version FROM page_texts WHERE canvas = ?), 0)", [canvas])
    }

    /// The last change to any page's text, or 0.
    pub fn text_version(&self) -> Result<TextVersion> {
        self.number("SELECT coalesce(max(key), 0) FROM text_changes", [])
    }

    /// Gives a page that has never had text its first.
    pub fn save_first_text(&self, canvas: CanvasKey, text: &StoredText, change: ChangeKey) -> Result<()> {
        self.write_text(canvas, text, (0, text.lines), &PageText::default(), [change, change])
    }

    /// Does nothing if the page has that text already.
    pub fn save_text(
        &self,
        canvas: CanvasKey,
        text: &PageText,
        change: impl FnOnce() -> Result<ChangeKey>,
    ) -> Result<()> {
        let before = self.page_text(canvas)?.unwrap_or_default();
        if before == *text {
            Ok(())
        } else {
            change().and_then(|change| self.replace_text(canvas, before, text, [change, change]))
        }
    }

    fn replace_text(
        &self,
        canvas: CanvasKey,
        mut before: PageText,
        after: &PageText,
        keys: [ChangeKey; 2],
    ) -> Result<()> {
        let first = before.lines.iter().zip(&after.lines).take_while(|(a, b)| a == b).count();
        let last = before.lines[first..]
            .iter()
            .rev()
            .zip(after.lines[first..].iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        before.lines = before.lines.drain(first..before.lines.len() - last).collect();
        self.write_text(canvas, &after.into(), (first, after.lines.len() - first - last), &before, keys)
    }

    fn write_text(
        &self,
        canvas: CanvasKey,
        text: &StoredText,
        (first, count): (usize, usize),
        replaced: &PageText,
        [change, step]: [ChangeKey; 2],
    ) -> Result<()> {
        let version = self.insert(
            "INSERT INTO text_changes (canvas, change, step, first, count, replaced, checksum) VALUES (?, ?, ?, ?, ?, ?, ?)",
            params![canvas, change, step, first as i64, count as i64, to_json(replaced), text.checksum],
        )?;
        self.execute(
            "INSERT OR REPLACE INTO page_texts VALUES (?, ?, ?)",
            params![canvas, version, text.json],
        )
    }

    /// A page's changes, newest first.
    pub fn text_changes(&self, canvas: CanvasKey, after: TextVersion, limit: u32) -> Result<Vec<TextChange>> {
        self.rows(
            &format!("{CHANGES} WHERE canvas = ? AND key > ? ORDER BY key DESC LIMIT ?"),
            params![canvas, after, limit],
            read,
        )
    }

    /// Takes back what a step last did to pages' text, which undoes it or redoes it. Gives each page, and whether it
    /// was still as the step had left it; one that was not is left alone.
    pub fn reverse_text_step(&self, step: ChangeKey, record: ChangeKey) -> Result<Vec<(CanvasKey, bool)>> {
        let latest = "SELECT key FROM text_changes WHERE step = ?1 AND change = (SELECT max(change) FROM text_changes WHERE step = ?1) ORDER BY key DESC";
        let mut pages = Vec::new();
        for key in self.rows(latest, [step], |row| row.get::<_, TextVersion>(0))? {
            let Some(change) = self.row(&format!("{CHANGES} WHERE key = ?"), [key], read)? else { continue };
            let now = self.page_text(change.canvas)?.unwrap_or_default();
            let is_untouched = StoredText::from(&now).checksum == change.checksum;
            if is_untouched {
                self.replace_text(change.canvas, now.clone(), &change.reverted(now), [record, step])?;
            }
            pages.push((change.canvas, is_untouched));
        }
        Ok(pages)
    }

    /// For a canvas that turns out to be another, which may have no text of its own.
    pub(crate) fn hand_over_text(&self, from: CanvasKey, to: CanvasKey, change: ChangeKey) -> Result<()> {
        let is_alike = self.canvas_itself(from)?.size == self.canvas_itself(to)?.size;
        if is_alike && self.text_version_of(to)? == 0 {
            self.execute(
                "INSERT OR IGNORE INTO unread_texts SELECT ?, links FROM unread_texts WHERE canvas = ?",
                [to, from],
            )?;
            return self
                .page_text(from)?
                .map_or(Ok(()), |text| self.save_first_text(to, &(&text).into(), change));
        }
        Ok(())
    }
}
