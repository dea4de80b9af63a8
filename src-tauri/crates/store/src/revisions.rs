//! The revision log, and the annotations that are its heads.

use crate::{
    CanvasKey, ChangeKey, IndexedKind, SourceKey, Store,
    sql::{from_json, stored_by_name, to_json},
};
use postil_model::{Annotation, Failure, Format, Original, Record, Result, failure};
use rusqlite::{Row, params};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// An annotation's number in one project.
pub type AnnotationKey = i64;
/// A revision's place in the log.
pub type RevisionKey = i64;

/// Whether an annotation is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// It is shown, found and exported.
    Live,
    /// It has been deleted, and can be restored.
    Trashed,
    /// Its creation has been undone. It is not even in the trash.
    Withdrawn,
}

stored_by_name!(State { Live = "live", Trashed = "trashed", Withdrawn = "withdrawn" });

/// A part of the project.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Extent {
    /// All of it.
    Project,
    /// One source.
    Source {
        /// The source.
        key: SourceKey,
    },
    /// One canvas.
    Canvas {
        /// The canvas.
        key: CanvasKey,
    },
}

/// A tag in use.
#[derive(Debug, PartialEq, Serialize, TS)]
pub struct TagCount {
    /// Its words.
    pub tag: String,
    /// How many annotations have it.
    pub count: i64,
}

/// One version of an annotation. Its model is parsed only on request.
#[derive(Clone, Debug, PartialEq)]
pub struct Revision {
    /// Its place in the log.
    pub key: RevisionKey,
    /// The annotation.
    pub annotation: AnnotationKey,
    /// The change that wrote it.
    pub change: ChangeKey,
    /// The revision before it.
    pub previous: Option<RevisionKey>,
    /// Whether the annotation was in use.
    pub state: State,
    /// The canvas that each target names.
    pub canvases: Vec<CanvasKey>,
    /// The record that the annotation was read from.
    pub original: Option<Original>,
    original_key: Option<i64>,
    model: String,
}

impl Revision {
    /// The annotation.
    pub fn model(&self) -> Result<Annotation> {
        from_json(&self.model)
    }

    /// The annotation with its original.
    pub fn record(&self) -> Result<Record> {
        Ok(Record { annotation: self.model()?, original: self.original.clone() })
    }

    /// Whether both say exactly the same.
    pub fn has_model_of(&self, other: &Self) -> bool {
        self.model == other.model
    }

    /// Whether the annotation was in use.
    pub fn is_live(&self) -> bool {
        self.state == State::Live
    }
}

/// A record made ready to write. That is most of the work, and needs no connection.
pub struct Draft {
    /// The record.
    pub record: Record,
    model: String,
}

impl From<Record> for Draft {
    fn from(record: Record) -> Self {
        Self { model: to_json(&record.annotation), record }
    }
}

const COLUMNS: &str = "SELECT r.key, r.annotation, r.change, r.previous, r.state, r.canvases, r.model,
    r.original, r.original_is_current, o.format, o.alias, o.json";
const ORIGINAL: &str = "LEFT JOIN originals o ON o.key = r.original";
const HEADS: &str = "annotations a JOIN revisions r ON r.key = a.head";

fn read(row: &Row) -> rusqlite::Result<Revision> {
    let keys = row.get_ref(5)?.as_str()?.trim_matches(['[', ']']).split(',');
    Ok(Revision {
        key: row.get(0)?,
        annotation: row.get(1)?,
        change: row.get(2)?,
        previous: row.get(3)?,
        state: row.get(4)?,
        canvases: keys.filter_map(|key| key.parse().ok()).collect(),
        model: row.get(6)?,
        original_key: row.get(7)?,
        original: read_original(row, 9, row.get(8)?)?,
    })
}

/// Reads `format, alias, json`, starting at column `at`.
pub(crate) fn read_original(row: &Row, at: usize, current: bool) -> rusqlite::Result<Option<Original>> {
    let format = row.get_ref(at)?.as_str_or_null()?.and_then(|name| name.parse::<Format>().ok());
    format
        .map(|format| Ok(Original { format, alias: row.get(at + 1)?, json: row.get(at + 2)?, current }))
        .transpose()
}

impl Store {
    fn revisions(&self, from: &str, condition: &str, params: impl rusqlite::Params) -> Result<Vec<Revision>> {
        self.rows(&format!("{COLUMNS} FROM {from} {ORIGINAL} WHERE {condition}"), params, read)
    }

    /// The end of the log, or 0 if it is empty.
    pub fn latest_revision(&self) -> Result<RevisionKey> {
        self.number("SELECT max(key) FROM revisions", [])
    }

    /// The revision with this key.
    pub fn revision(&self, key: RevisionKey) -> Result<Revision> {
        self.revisions("revisions r", "r.key = ?", [key])?.pop().ok_or_else(lost)
    }

    /// An annotation's newest revision.
    pub fn head(&self, annotation: AnnotationKey) -> Result<Revision> {
        self.revisions(HEADS, "a.key = ?", [annotation])?.pop().ok_or_else(lost)
    }

    /// The same, by the annotation's own id.
    pub fn head_by_id(&self, id: &str) -> Result<Option<Revision>> {
        // Most ids in an import are new, and this answers for them from the index alone.
        match self.number("SELECT key FROM annotations WHERE id = ?", [id])? {
            0 => Ok(None),
            key => self.head(key).map(Some),
        }
    }

    /// Those of the annotations whose original has this id.
    pub fn heads_by_alias(&self, alias: &str) -> Result<Vec<Revision>> {
        self.revisions(HEADS, "a.alias = ?", [alias])
    }

    /// Newest first, starting with `head`.
    pub fn history(&self, head: &Revision) -> Result<Vec<Revision>> {
        let mut history = vec![head.clone()];
        while let Some(previous) = history.last().and_then(|revision| revision.previous) {
            history.push(self.revision(previous)?);
        }
        Ok(history)
    }

    /// The newest revisions of a canvas's live annotations.
    pub fn annotations_on(&self, canvas: CanvasKey) -> Result<Vec<Revision>> {
        let mut all = Vec::new();
        self.each_annotation(Extent::Canvas { key: canvas }, &mut |head| {
            all.push(head);
            Ok(())
        })?;
        Ok(all)
    }

    /// Those on a canvas with keys in a range. They come without their originals, so are not to be written back.
    pub fn each_to_show(
        &self,
        canvas: CanvasKey,
        [first, last]: [AnnotationKey; 2],
        each: &mut dyn FnMut(Revision) -> Result<()>,
    ) -> Result<()> {
        let sql = format!(
            "{COLUMNS} FROM placements p CROSS JOIN {HEADS} LEFT JOIN originals o ON o.key = NULL
             WHERE p.canvas = ? AND p.annotation BETWEEN ? AND ? AND a.key = p.annotation ORDER BY p.annotation"
        );
        self.each_row(&sql, [canvas, first, last], read, each)
    }

    /// Those of the live annotations, ascending.
    pub fn annotation_keys(&self, extent: Extent) -> Result<Vec<AnnotationKey>> {
        let (condition, key) = extent_condition(extent);
        self.rows(
            &format!("SELECT a.key FROM annotations a WHERE {condition} ORDER BY a.key"),
            [key],
            |row| row.get(0),
        )
    }

    /// Streams the live annotations in the order of their creation.
    pub fn each_annotation(
        &self,
        extent: Extent,
        each: &mut dyn FnMut(Revision) -> Result<()>,
    ) -> Result<()> {
        let (condition, key) = extent_condition(extent);
        self.each_row(
            &format!("{COLUMNS} FROM {HEADS} {ORIGINAL} WHERE {condition} ORDER BY a.key"),
            [key],
            read,
            each,
        )
    }

    /// Those changed after a revision that are on a canvas, or may have left it since.
    pub fn heads_changed_near(&self, canvas: CanvasKey, since: RevisionKey) -> Result<Vec<Revision>> {
        self.revisions(
            HEADS,
            "a.head > ?2 AND a.key IN (
                SELECT annotation FROM placements WHERE canvas = ?1
                UNION SELECT later.annotation FROM revisions later
                    JOIN revisions earlier ON earlier.key = later.previous, json_each(earlier.canvases) named
                    JOIN canvases c ON c.key = named.value
                WHERE later.key > ?2 AND (?1 IN (c.key, c.same_as)
                    OR (SELECT kind FROM changes WHERE key = later.change) = 'attach'))",
            [canvas, since],
        )
    }

    /// An annotation on several canvases counts on each.
    pub fn count_annotations(&self, extent: Extent) -> Result<u64> {
        let count = match extent {
            Extent::Project => self.number("SELECT sum(annotations) FROM canvases", [])?,
            Extent::Source { key } => self.canvases(key)?.iter().map(|canvas| canvas.annotations).sum(),
            Extent::Canvas { key } => self.canvas(key)?.annotations,
        };
        Ok(count.unsigned_abs())
    }

    /// The log after a revision, oldest first.
    pub fn revisions_after(&self, key: RevisionKey, limit: u32) -> Result<Vec<Revision>> {
        self.revisions("revisions r", "r.key > ? ORDER BY r.key LIMIT ?", params![key, limit])
    }

    /// The revisions in a stretch of the log that are still the newest of their annotations.
    pub fn heads_between(&self, after: RevisionKey, until: RevisionKey) -> Result<Vec<Revision>> {
        let from = "revisions r CROSS JOIN annotations a ON a.key = r.annotation";
        self.revisions(from, "r.key > ? AND r.key <= ? AND a.head = r.key", [after, until])
    }

    /// For each annotation in a change: its revision before the change, if any, and its last in it.
    pub fn ends_of_change(&self, change: ChangeKey) -> Result<Vec<(Option<RevisionKey>, RevisionKey)>> {
        self.rows(
            "SELECT (SELECT previous FROM revisions WHERE key = first), last
             FROM (SELECT min(key) AS first, max(key) AS last FROM revisions WHERE change = ? GROUP BY annotation)",
            [change],
            |row| Ok((row.get(0)?, row.get(1)?)),
        )
    }

    /// The live annotations of an indexed kind, except those on one canvas.
    pub fn annotations_of_kind(&self, mark: IndexedKind, except: Option<CanvasKey>) -> Result<Vec<Revision>> {
        let keys = "SELECT annotation FROM marks WHERE mark = ? EXCEPT SELECT annotation FROM placements WHERE canvas = ?";
        self.revisions(HEADS, &format!("a.key IN ({keys})"), params![mark, except])
    }

    /// Those among them that place the canvas on the Earth.
    pub fn georeferences_on(&self, canvas: CanvasKey) -> Result<Vec<Revision>> {
        let keys = "SELECT annotation FROM marks CROSS JOIN placements USING (annotation) WHERE mark = ? AND canvas = ?";
        self.revisions(
            HEADS,
            &format!("a.key IN ({keys}) ORDER BY a.key"),
            params![IndexedKind::Georeference, canvas],
        )
    }

    /// The newest revisions of the annotations that were on a canvas when they were deleted or undone.
    pub fn former_annotations_on(&self, canvas: CanvasKey) -> Result<Vec<Revision>> {
        let on_it = "a.state != 'live' AND EXISTS (
            SELECT 1 FROM json_each(r.canvases) JOIN canvases c ON c.key = value WHERE ? IN (c.key, c.same_as))";
        self.revisions(HEADS, on_it, [canvas])
    }

    /// Most recently deleted first.
    pub fn trash(&self, limit: u32) -> Result<Vec<Revision>> {
        self.revisions(HEADS, "a.state = 'trashed' ORDER BY a.head DESC LIMIT ?", [limit])
    }

    /// Most used first.
    pub fn tags(&self) -> Result<Vec<TagCount>> {
        self.rows("SELECT tag, uses FROM tags WHERE uses > 0 ORDER BY uses DESC, tag", [], |row| {
            Ok(TagCount { tag: row.get(0)?, count: row.get(1)? })
        })
    }

    /// Writes a new annotation, or a new version of the one whose current revision is `head`.
    pub fn write(
        &self,
        head: Option<&Revision>,
        draft: &Draft,
        canvases: &[CanvasKey],
        state: State,
        change: ChangeKey,
    ) -> Result<AnnotationKey> {
        let Record { annotation, original } = &draft.record;
        let unchanged = head.filter(|head| {
            head.original.as_ref().map(|old| &old.json) == original.as_ref().map(|new| &new.json)
        });
        let original_key = match unchanged {
            Some(head) => head.original_key,
            None => original.as_ref().map(|original| self.save_original(original)).transpose()?,
        };
        let key = match head {
            Some(head) => head.annotation,
            None => self.number("SELECT max(key) FROM annotations", [])? + 1,
        };
        let revision = self.insert(
            "INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                key,
                change,
                head.map(|head| head.key),
                state,
                to_json(&canvases),
                original_key,
                original.as_ref().is_some_and(|original| original.current),
                draft.model
            ],
        )?;
        let alias = original.as_ref().and_then(|original| original.alias.as_deref());
        match head {
            None => self.execute(
                "INSERT INTO annotations VALUES (?, ?, ?, ?, ?)",
                params![key, annotation.id, alias, revision, state],
            )?,
            Some(head) => self.move_head(head, params![revision, state, alias, key, head.key])?,
        }
        if state == State::Live {
            self.place(key, canvases, true)?;
            self.count_tags(annotation, 1)?;
            self.mark(key, annotation, true)?;
        }
        Ok(key)
    }

    fn move_head(&self, head: &Revision, params: impl rusqlite::Params) -> Result<()> {
        let sql = "UPDATE annotations SET head = ?, state = ?, alias = coalesce(?, alias) WHERE key = ? AND head = ?";
        if self.changed_rows(sql, params)? == 0 {
            return Err(failure!(
                Storage,
                "revisions.annotationChangedMeanwhileTry",
                "The annotation was changed meanwhile. Try again."
            ));
        }
        if head.is_live() {
            self.place(head.annotation, &head.canvases, false)?;
            let model = head.model()?;
            self.count_tags(&model, -1)?;
            self.mark(head.annotation, &model, false)?;
        }
        Ok(())
    }

    /// Makes the content of `version` the annotation's newest revision, in the given state.
    pub fn restate(
        &self,
        head: &Revision,
        version: &Revision,
        state: State,
        change: ChangeKey,
    ) -> Result<()> {
        let draft = Draft { record: version.record()?, model: version.model.clone() };
        self.write(Some(head), &draft, &version.canvases, state, change).map(drop)
    }

    pub(crate) fn save_original(&self, original: &Original) -> Result<i64> {
        self.insert(
            "INSERT INTO originals VALUES (NULL, ?, ?, ?)",
            params![original.format.name(), original.alias, original.json],
        )
    }

    pub(crate) fn place(
        &self,
        annotation: AnnotationKey,
        canvases: &[CanvasKey],
        present: bool,
    ) -> Result<()> {
        let (sql, difference) = match present {
            true => ("INSERT OR IGNORE INTO placements VALUES (?, ?)", 1),
            false => ("DELETE FROM placements WHERE canvas = ? AND annotation = ?", -1),
        };
        for named in canvases {
            let canvas = self.shown_on(*named)?;
            if self.changed_rows(sql, [canvas, annotation])? > 0 {
                self.execute(
                    "UPDATE canvases SET annotations = annotations + ? WHERE key = ?",
                    [difference, canvas],
                )?;
            }
        }
        Ok(())
    }

    fn count_tags(&self, annotation: &Annotation, difference: i64) -> Result<()> {
        annotation.tags().try_for_each(|tag| {
            let sql =
                "INSERT INTO tags (tag, uses) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET uses = uses + ?2";
            self.execute(sql, params![tag, difference])
        })
    }
}

fn extent_condition(extent: Extent) -> (&'static str, i64) {
    match extent {
        Extent::Project => ("a.state = 'live' AND ? = 0", 0),
        Extent::Canvas { key } => ("a.key IN (SELECT annotation FROM placements WHERE canvas = ?)", key),
        Extent::Source { key } => (
            "a.key IN (SELECT annotation FROM placements WHERE canvas IN
                (SELECT canvas FROM pages WHERE source = ?1 UNION SELECT key FROM canvases WHERE source = ?1))",
            key,
        ),
    }
}

fn lost() -> Failure {
    failure!(NotFound, "revisions.projectNoLongerAnnotation", "The project no longer has that annotation.")
}
