//! The tree as the window shows it. Pages come as bare keys, and in full only for the rows in view.

use super::{
    Catalogue,
    tree::{TOP, Tree},
};
use crate::library::CanvasView;
use postil_model::Result;
use postil_store::{Canvas, CanvasKey, NodeKey, NodeKind, SourceKey, SourceKind};
use serde::Serialize;
use std::collections::{BTreeMap, HashSet};
use ts_rs::TS;

/// A folder, a document or a saved search.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[ts(rename = "LibraryEntry")]
#[non_exhaustive]
pub struct Entry {
    /// Its key.
    pub key: NodeKey,
    /// What it is in, or 0 at the top.
    pub parent: NodeKey,
    /// What it is.
    pub kind: NodeKind,
    /// Its name.
    pub name: String,
    /// The source that it is, unless a person or an import made it.
    pub source: Option<SourceKey>,
    /// That source's kind.
    pub source_kind: Option<SourceKind>,
    /// False for a collection's member that has not been fetched.
    pub loaded: bool,
    /// How many pages lie in it at any depth.
    pub pages: usize,
    /// A saved search's query.
    pub query: Option<String>,
}

/// The library's tree.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct LibraryTree {
    /// Every node that is not a page.
    pub entries: Vec<Entry>,
    /// What lies at the top, under 0, in each node that was asked for, and in each file of one page. A key without an entry is a page's.
    pub children: BTreeMap<NodeKey, Vec<NodeKey>>,
}

/// A page in the tree.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct PageEntry {
    /// Its key.
    pub key: NodeKey,
    /// What it is in.
    pub parent: NodeKey,
    /// Its name.
    pub name: String,
    /// What it shows.
    pub canvas: CanvasView,
}

/// Where a canvas stands in the tree.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct PagePlace {
    /// Its page.
    pub node: NodeKey,
    /// That page's name.
    pub name: String,
    /// What it lies in, the innermost first.
    pub ancestors: Vec<NodeKey>,
    /// Among the pages beside it, from 1.
    pub number: usize,
    /// How many those are.
    pub of: usize,
    /// The page before it in the whole library.
    pub previous: Option<NodeKey>,
    /// The page after it.
    pub next: Option<NodeKey>,
}

/// A folder or a document, and its pages.
type Volume = (NodeKey, Vec<(NodeKey, Canvas)>);

impl Catalogue<'_> {
    pub fn library_tree(&self, unfolded: &[NodeKey], filter: &str) -> Result<LibraryTree> {
        let tree = self.tree()?;
        let entry = |own: &postil_store::Container| Entry {
            key: own.node.key,
            parent: own.node.parent,
            kind: own.node.kind,
            name: own.name.clone(),
            source: own.node.source,
            source_kind: own.origin.as_ref().map(|(kind, ..)| *kind),
            loaded: own.origin.as_ref().is_none_or(|(.., loaded)| *loaded),
            pages: tree.pages_in(own.node.key).len(),
            query: own.node.query.clone(),
        };
        let is_single = |own: &&postil_store::Container| {
            matches!(own.origin, Some((SourceKind::File | SourceKind::Map | SourceKind::Placeholder, ..)))
                && tree.pages_in(own.node.key).len() == 1
        };
        let singles = tree.containers.values().filter(is_single).map(|own| &own.node.key);
        let children = match filter.trim() {
            "" => unfolded
                .iter()
                .chain([&TOP])
                .chain(singles)
                .map(|key| (*key, tree.children(*key).to_vec()))
                .collect(),
            filter => self.filtered(&tree, filter)?,
        };
        Ok(LibraryTree { entries: tree.containers.values().map(entry).collect(), children })
    }

    /// What is named or described so, all that lies in it, and the way to it.
    fn filtered(&self, tree: &Tree, filter: &str) -> Result<BTreeMap<NodeKey, Vec<NodeKey>>> {
        let found =
            tree.outermost(&[self.named_with(tree, filter)?, self.described_with(tree, filter)?].concat());
        let around = |key: &NodeKey| tree.lineage(*key).chain(tree.with_descendants(*key));
        let shown: HashSet<NodeKey> = found.iter().flat_map(around).collect();
        let children = |key: &NodeKey| {
            (*key, tree.children(*key).iter().copied().filter(|child| shown.contains(child)).collect())
        };
        Ok(shown.iter().filter(|key| tree.containers.contains_key(key)).chain([&TOP]).map(children).collect())
    }

    pub fn annotation_counts(&self) -> Result<BTreeMap<NodeKey, i64>> {
        let (tree, mut sums) = (self.tree()?, BTreeMap::new());
        for (canvas, count) in self.store.annotation_counts()? {
            let containers = tree.page_of(canvas).into_iter().flat_map(|page| tree.lineage(page).skip(1));
            containers.for_each(|key| *sums.entry(key).or_default() += count);
        }
        Ok(sums)
    }

    pub fn page_entries(&self, keys: &[NodeKey]) -> Result<Vec<PageEntry>> {
        let tree = self.tree()?;
        let pages = keys
            .iter()
            .filter_map(|key| tree.item(*key).and_then(|item| Some((*key, item.parent, item.canvas?))));
        let entry = |(key, parent, canvas)| {
            Ok(PageEntry {
                key,
                parent,
                name: self.name_of(&tree, key)?,
                canvas: self.library.canvas(canvas)?,
            })
        };
        pages.map(entry).collect()
    }

    pub fn pages_in(&self, nodes: &[NodeKey]) -> Result<Vec<NodeKey>> {
        let tree = self.tree()?;
        Ok(nodes.iter().flat_map(|key| tree.pages_in(*key)).copied().collect())
    }

    pub fn first_page(&self) -> Result<Option<PageEntry>> {
        Ok(self.page_entries(&Vec::from_iter(self.tree()?.pages_in(TOP).first().copied()))?.pop())
    }

    pub fn parent_of(&self, node: NodeKey) -> Result<NodeKey> {
        Ok(self.store.node(node)?.parent)
    }

    pub fn page_place(&self, canvas: CanvasKey, likely: Option<NodeKey>) -> Result<Option<PagePlace>> {
        let (tree, canvas) = (self.tree()?, self.store.shown_on(canvas)?);
        let likely = likely.filter(|key| tree.item(*key).is_some_and(|item| item.canvas == Some(canvas)));
        let Some((node, item)) =
            likely.or(tree.page_of(canvas)).and_then(|node| Some((node, tree.item(node)?)))
        else {
            return Ok(None);
        };
        Ok(Some(PagePlace {
            node,
            name: self.name_of(&tree, node)?,
            ancestors: tree.lineage(node).skip(1).collect(),
            number: item.number,
            of: tree.own_pages(item.parent),
            previous: tree.page_beside(node, -1),
            next: tree.page_beside(node, 1),
        }))
    }

    /// Once a person has arranged the library, canvases follow its order. Until then they keep their sources'.
    pub fn in_arranged_order<T>(&self, mut all: Vec<T>, canvas_of: fn(&T) -> CanvasKey) -> Result<Vec<T>> {
        if self.store.is_arranged()? {
            let tree = self.tree()?;
            let order: std::collections::HashMap<NodeKey, usize> =
                tree.pages_in(TOP).iter().copied().zip(0..).collect();
            all.sort_by_cached_key(|one| {
                tree.page_of(canvas_of(one)).map_or(usize::MAX, |page| order[&page])
            });
        }
        Ok(all)
    }

    pub fn list(&self) -> Result<Vec<CanvasView>> {
        self.in_arranged_order(self.library.list()?, |canvas| canvas.key)
    }

    /// Each folder or document that has pages of its own, with those, in the order of the tree.
    pub fn volumes(&self, tree: &Tree) -> Result<Vec<Volume>> {
        let volume = |key: NodeKey| {
            let pages = tree.children(key).iter().filter_map(|page| Some((*page, tree.item(*page)?.canvas?)));
            Ok((
                key,
                pages.map(|(page, canvas)| Ok((page, self.store.canvas(canvas)?))).collect::<Result<_>>()?,
            ))
        };
        let containers =
            tree.with_descendants(TOP).into_iter().filter(|key| tree.containers.contains_key(key));
        containers.chain([TOP]).map(volume).collect()
    }
}
