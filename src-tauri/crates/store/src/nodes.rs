//! The library's tree. Saving a source or its pages keeps their nodes in step; all else is arranged by people.

use crate::{CanvasKey, SourceKey, SourceKind, Store, sql::stored_by_name};
use postil_model::{Result, failure};
use rusqlite::{Row, params};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use ts_rs::TS;

/// A node's number in one project. 0 is the top of the tree.
pub type NodeKey = i64;

/// What a node is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum NodeKind {
    /// A box, a folder or a collection.
    #[default]
    Folder,
    /// Pages that belong together.
    Document,
    /// A canvas.
    Page,
    /// A saved search.
    Search,
}

stored_by_name!(NodeKind { Folder = "folder", Document = "document", Page = "page", Search = "search" });

/// A node as it is stored. Steps of undo hold it as JSON, so a field is never renamed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Node {
    /// Its key, or 0 if it is not stored yet.
    pub key: NodeKey,
    /// What it is in.
    pub parent: NodeKey,
    /// Its place among its siblings.
    pub position: f64,
    /// What it is.
    pub kind: NodeKind,
    /// `None` while it goes by its source's or its canvas's label.
    pub name: Option<String>,
    /// The source that it is, or that has its page.
    pub source: Option<SourceKey>,
    /// A page's canvas.
    pub canvas: Option<CanvasKey>,
    /// A saved search's query.
    pub query: Option<String>,
    /// Whether it has been taken out of the library.
    pub removed: bool,
    /// Whether a person or an import has put it where it is.
    pub moved: bool,
    /// Whether it is shown though it has no pages, or as a placeholder no annotations.
    pub kept: bool,
    /// Whether it is a folder that was added as a whole.
    pub whole: bool,
}

/// A node that is not a page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Container {
    /// The node.
    pub node: Node,
    /// Its own name, or else its source's.
    pub name: String,
    /// Its source's kind, location, and whether that has been fetched.
    pub origin: Option<(SourceKind, String, bool)>,
    /// Whether it is shown even when nothing in it is.
    pub is_shown_empty: bool,
}

/// A page that is shown.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PageNode {
    /// Its key.
    pub key: NodeKey,
    /// What it is in.
    pub parent: NodeKey,
    /// Its place among its siblings.
    pub position: f64,
    /// Its canvas.
    pub canvas: CanvasKey,
}

const COLUMNS: &str = "n.key, n.parent, n.position, n.kind, n.name, n.source, n.canvas, n.query, n.removed, n.moved, n.kept, n.whole";
/// Sources whose pages come and go with their annotations.
const UNSETTLED: &str = "SELECT key FROM sources WHERE removed OR kind = 'placeholder'";
/// Restoring an annotation brings its removed page back with it, unless another node shows that canvas.
pub(crate) const IS_REMOVED: &str = "n.removed AND NOT (c.annotations > 0 AND n.key = (
    SELECT key FROM nodes WHERE canvas = c.key AND listed ORDER BY removed, key LIMIT 1))";

/// The pages that are removed or have an unsettled source, and are shown all the same.
fn exceptions() -> String {
    format!(
        "SELECT n.key, n.parent, n.position, coalesce(c.same_as, c.key) AS canvas
         FROM nodes n JOIN canvases c ON c.key = n.canvas JOIN sources ON sources.key = n.source
         WHERE n.key IN (SELECT key FROM nodes WHERE removed UNION ALL SELECT key FROM nodes WHERE source IN ({UNSETTLED}))
         AND NOT ({IS_REMOVED}) AND n.listed AND iif(sources.kind = 'placeholder',
             c.source = n.source AND (c.annotations > 0 OR n.kept AND NOT sources.removed),
             NOT sources.removed OR sources.key IN (
                 SELECT source FROM canvases WHERE annotations > 0 AND source IN (SELECT key FROM sources WHERE removed)))"
    )
}

fn read(row: &Row) -> rusqlite::Result<Node> {
    Ok(Node {
        key: row.get(0)?,
        parent: row.get(1)?,
        position: row.get(2)?,
        kind: row.get(3)?,
        name: row.get(4)?,
        source: row.get(5)?,
        canvas: row.get(6)?,
        query: row.get(7)?,
        removed: row.get(8)?,
        moved: row.get(9)?,
        kept: row.get(10)?,
        whole: row.get(11)?,
    })
}

impl Store {
    fn nodes(&self, condition: &str, params: impl rusqlite::Params) -> Result<Vec<Node>> {
        self.rows(&format!("SELECT {COLUMNS} FROM nodes n WHERE {condition}"), params, read)
    }

    /// The node with this key.
    pub fn node(&self, key: NodeKey) -> Result<Node> {
        self.nodes("key = ?", [key])?.pop().ok_or_else(|| {
            failure!(NotFound, "nodes.gone", "The library no longer has that folder, document or page.")
        })
    }

    /// A source's own node.
    pub fn node_of_source(&self, source: SourceKey) -> Result<Node> {
        self.node(self.number("SELECT key FROM nodes WHERE source = ? AND canvas IS NULL", [source])?)
    }

    /// Those that have a canvas, shown or not, oldest first.
    pub fn nodes_of_canvas(&self, canvas: CanvasKey) -> Result<Vec<Node>> {
        self.nodes("canvas = ? ORDER BY key", [canvas])
    }

    /// All that lie in a node, shown or not, in order.
    pub fn children(&self, parent: NodeKey) -> Result<Vec<Node>> {
        self.nodes("parent = ? ORDER BY position, key", [parent])
    }

    /// The position of the last of them, or 0.
    pub fn last_position(&self, parent: NodeKey) -> Result<f64> {
        let last =
            self.row("SELECT max(position) FROM nodes WHERE parent = ?", [parent], |row| row.get(0))?;
        Ok(last.unwrap_or(None).unwrap_or(0.0))
    }

    /// The nodes of a source's pages, wherever they are.
    pub fn pages_of_source(&self, source: SourceKey) -> Result<Vec<NodeKey>> {
        self.rows("SELECT key FROM nodes WHERE source = ? AND canvas IS NOT NULL", [source], |row| row.get(0))
    }

    /// Every page's name, and the path of its file if it is that file's only page.
    pub fn page_names_and_files(&self) -> Result<Vec<(NodeKey, String, Option<String>)>> {
        let sql = "SELECT n.key, coalesce(n.name, c.label), iif(s.kind = 'file', NULL, coalesce(f.absolute_path, a.path))
            FROM nodes n JOIN canvases c ON c.key = n.canvas JOIN sources s ON s.key = n.source
            LEFT JOIN files f ON f.key = c.file LEFT JOIN awaited_files a ON a.canvas = c.key";
        self.rows(sql, [], |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)))
    }

    /// What lies in a node, each with its label. Empty if those are all pages, or if someone has put them in order.
    pub fn children_to_sort(&self, parent: NodeKey) -> Result<Vec<(NodeKey, NodeKind, String)>> {
        let sql = "SELECT n.key, n.kind, coalesce(c.label, s.label, '') FROM nodes n
            LEFT JOIN canvases c ON c.key = n.canvas LEFT JOIN sources s ON s.key = n.source
            WHERE n.parent = ?1 AND EXISTS (SELECT 1 FROM nodes WHERE parent = ?1 AND +canvas IS NULL)
                AND NOT EXISTS (SELECT 1 FROM nodes WHERE parent = ?1 AND moved AND NOT removed)";
        self.rows(sql, [parent], |row| Ok((row.get(0)?, row.get(1)?, row.get(2)?)))
    }

    /// Gives a node another place among its siblings.
    pub fn set_position(&self, node: NodeKey, position: f64) -> Result<()> {
        self.execute(
            "UPDATE nodes SET position = ?2 WHERE key = ?1 AND position != ?2",
            params![node, position],
        )
    }

    /// Every node that is not a page, shown or not.
    pub fn containers(&self) -> Result<Vec<Container>> {
        let sql = format!(
            "SELECT {COLUMNS}, coalesce(n.name, label, ''), s.kind, s.location, s.loaded,
                 NOT coalesce(s.removed, 0) AND (n.kept AND NOT n.removed OR coalesce(s.kind IN ('manifest', 'collection'), 0))
             FROM nodes n LEFT JOIN sources s ON s.key = n.source WHERE n.canvas IS NULL"
        );
        self.rows(&sql, [], |row| {
            let kind: Option<SourceKind> = row.get(13)?;
            let origin =
                kind.map(|kind| Ok::<_, rusqlite::Error>((kind, row.get(14)?, row.get(15)?))).transpose()?;
            Ok(Container { node: read(row)?, name: row.get(12)?, origin, is_shown_empty: row.get(16)? })
        })
    }

    /// The pages that are shown, in no order.
    pub fn page_nodes(&self) -> Result<Vec<PageNode>> {
        let sql = format!(
            "SELECT key, parent, position, canvas FROM nodes
             WHERE +canvas IS NOT NULL AND listed AND NOT removed AND +source NOT IN ({UNSETTLED}) UNION ALL {}",
            exceptions()
        );
        self.rows(&sql, [], |row| {
            Ok(PageNode { key: row.get(0)?, parent: row.get(1)?, position: row.get(2)?, canvas: row.get(3)? })
        })
    }

    /// Differs whenever the tree may. `None` within a transaction, which may yet be taken back.
    pub fn tree_version(&self) -> Result<Option<[i64; 2]>> {
        if self.connection.transaction_state(Some(rusqlite::MAIN_DB)).ok()
            == Some(rusqlite::TransactionState::Write)
        {
            return Ok(None);
        }
        let shown =
            self.number(&format!("SELECT sum((key * key) % 1000000007 + 1) FROM ({})", exceptions()), [])?;
        Ok(Some([self.library_version()?, shown]))
    }

    /// Whether anything has been moved by a person or placed by an import.
    pub fn is_arranged(&self) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM nodes WHERE moved AND NOT removed LIMIT 1", [])? == 1)
    }

    /// How many annotations each canvas that has any lists.
    pub fn annotation_counts(&self) -> Result<HashMap<CanvasKey, i64>> {
        let pairs =
            |sql: &str| self.rows(sql, [], |row| Ok((row.get::<_, CanvasKey>(0)?, row.get::<_, i64>(1)?)));
        let mut counts =
            HashMap::from_iter(pairs("SELECT key, annotations FROM canvases WHERE annotations > 0")?);
        for (canvas, unlisted) in
            pairs(&format!("SELECT canvas, count(*) FROM ({}) GROUP BY 1", crate::relations::UNLISTED))?
        {
            counts.entry(canvas).and_modify(|count| *count -= unlisted);
        }
        Ok(counts)
    }

    /// Adds the node if its key is 0. Otherwise it sets all that people arrange, and leaves its source and canvas.
    pub fn save_node(&self, node: &Node) -> Result<NodeKey> {
        self.touch_library()?;
        let Node { key, parent, position, kind, name, source, canvas, query, removed, moved, kept, whole } =
            node;
        self.number(
            "INSERT INTO nodes (key, parent, position, kind, name, source, canvas, query, removed, moved, kept, whole)
             VALUES (nullif(?1, 0), ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12) ON CONFLICT DO UPDATE
             SET parent = ?2, position = ?3, name = ?5, query = ?8, removed = ?9, moved = ?10, kept = ?11, whole = ?12
             RETURNING key",
            params![key, parent, position, kind, name, source, canvas, query, removed, moved, kept, whole],
        )
    }

    /// Gives the nodes of a placeholder the canvas that has been found for it. That canvas's own node, which nobody
    /// has touched if `is_new`, gives way to them.
    pub fn hand_over_nodes(&self, placeholder: CanvasKey, canvas: CanvasKey, is_new: bool) -> Result<()> {
        let sql = "UPDATE nodes SET canvas = ?2, source = (SELECT source FROM canvases WHERE key = ?2)
                   WHERE canvas = ?1 AND moved";
        if self.changed_rows(sql, [placeholder, canvas])? > 0 && is_new {
            self.execute("DELETE FROM nodes WHERE canvas = ? AND NOT moved", [canvas])?;
        }
        self.execute("UPDATE nodes SET kept = 0 WHERE canvas = ?", [placeholder])?;
        self.touch_library()
    }

    /// Brings back the removed pages of a file that is added again.
    pub fn restore_pages(&self, canvas: CanvasKey) -> Result<()> {
        let sql = "UPDATE nodes SET removed = 0 WHERE key = (
            SELECT key FROM nodes WHERE canvas = ? AND listed ORDER BY removed, key LIMIT 1) AND removed";
        if self.changed_rows(sql, [canvas])? > 0 { self.touch_library() } else { Ok(()) }
    }

    pub(crate) fn make_node_of_source(&self, source: SourceKey) -> Result<()> {
        self.execute(
            "INSERT INTO nodes (parent, position, kind, source)
             SELECT above, 1 + coalesce((SELECT max(position) FROM nodes WHERE parent = above), 0), 'folder', key
             FROM (SELECT key, coalesce((SELECT key FROM nodes WHERE source = sources.parent AND canvas IS NULL), 0) AS above
                 FROM sources WHERE key = ?1)
             WHERE NOT EXISTS (SELECT 1 FROM nodes WHERE source = ?1 AND canvas IS NULL)",
            [source],
        )?;
        // A collection's member turns out to be a manifest or a collection only when it is fetched.
        self.execute(
            "UPDATE nodes SET kind = (SELECT iif(kind IN ('file', 'manifest', 'map'), 'document', 'folder') FROM sources WHERE key = ?1)
             WHERE source = ?1 AND canvas IS NULL",
            [source],
        )
    }

    pub(crate) fn make_node_of_placeholder(&self, canvas: CanvasKey, source: SourceKey) -> Result<()> {
        self.execute(
            "INSERT INTO nodes (parent, position, kind, source, canvas)
             SELECT n.key, ?1, 'page', ?2, ?1 FROM sources s JOIN nodes n ON n.source = s.key AND n.canvas IS NULL
             WHERE s.key = ?2 AND s.kind = 'placeholder' AND NOT EXISTS (SELECT 1 FROM nodes WHERE source = ?2 AND canvas = ?1)",
            [canvas, source],
        )
    }

    /// Pages follow their source's order until someone has moved one in their folder. After that, new ones come last.
    pub(crate) fn make_nodes_of_pages(&self, source: SourceKey, canvases: &[CanvasKey]) -> Result<()> {
        let folder = self.node_of_source(source)?.key;
        let is_ordered = self
            .number("SELECT 1 FROM nodes WHERE parent = ? AND moved AND NOT removed LIMIT 1", [folder])?
            == 1;
        let start = if is_ordered { self.last_position(folder)? + 1.0 } else { 0.0 };
        let sql = "SELECT canvas, position, listed FROM nodes WHERE source = ? AND canvas IS NOT NULL";
        let known = self.rows(sql, [source], |row| Ok((row.get(0)?, (row.get(1)?, row.get(2)?, false))))?;
        let mut known: HashMap<CanvasKey, (f64, bool, bool)> = HashMap::from_iter(known);
        for (index, canvas) in canvases.iter().enumerate() {
            let position = start + index as f64;
            match known.insert(*canvas, (position, true, true)) {
                None => self.execute(
                    "INSERT INTO nodes (parent, position, kind, source, canvas) VALUES (?, ?, 'page', ?, ?)",
                    params![folder, position, source, canvas],
                )?,
                Some((before, is_listed, is_met)) if is_met || is_listed && (is_ordered || before == position) => {}
                Some(_) => self.execute(
                    "UPDATE nodes SET listed = 1, position = iif(moved OR ?1, position, ?2) WHERE source = ?3 AND canvas = ?4",
                    params![is_ordered, position, source, canvas],
                )?,
            }
        }
        let mut gone = known.iter().filter(|(_, (_, is_listed, is_met))| *is_listed && !is_met);
        gone.try_for_each(|(canvas, _)| {
            self.execute("UPDATE nodes SET listed = 0 WHERE source = ? AND canvas = ?", [source, *canvas])
        })
    }
}
