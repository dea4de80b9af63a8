//! The shape of the tree as it is shown, held in memory until the library changes.

use postil_model::Result;
use postil_store::{CanvasKey, Container, NodeKey, NodeKind, SourceKind, Store};
use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

pub const TOP: NodeKey = 0;

#[derive(Clone, Copy)]
pub struct Item {
    pub parent: NodeKey,
    /// A page's.
    pub canvas: Option<CanvasKey>,
    /// A page's place among the pages beside it, from 1.
    pub number: usize,
    /// How many pages lie in it at any depth, or 1 for a page.
    pub pages: usize,
    /// Where its first page stands in [`Tree::pages`].
    first: usize,
}

#[derive(Default)]
pub struct Tree {
    items: HashMap<NodeKey, Item>,
    pub containers: HashMap<NodeKey, Container>,
    children: HashMap<NodeKey, Vec<NodeKey>>,
    /// All of them, in the order of the tree.
    pages: Vec<NodeKey>,
    by_canvas: HashMap<CanvasKey, NodeKey>,
}

#[derive(Default)]
pub struct TreeCache(Mutex<Option<([i64; 2], Arc<Tree>)>>);

impl TreeCache {
    pub fn current(&self, store: &Store) -> Result<Arc<Tree>> {
        store.snapshot(|| {
            let Some(version) = store.tree_version()? else { return Tree::read(store).map(Arc::new) };
            let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            match &*kept {
                Some((own, tree)) if *own == version => Ok(tree.clone()),
                _ => Ok(kept.insert((version, Arc::new(Tree::read(store)?))).1.clone()),
            }
        })
    }
}

impl Tree {
    fn read(store: &Store) -> Result<Self> {
        let mut stored = HashMap::<NodeKey, Vec<(f64, NodeKey, Option<CanvasKey>)>>::new();
        let mut containers: HashMap<_, _> =
            store.containers()?.into_iter().map(|own| (own.node.key, own)).collect();
        for Container { node, origin, .. } in containers.values() {
            let is_last =
                !node.moved && origin.as_ref().is_some_and(|(kind, ..)| *kind == SourceKind::Placeholder);
            stored.entry(node.parent).or_default().push((
                if is_last { f64::MAX } else { node.position },
                node.key,
                None,
            ));
        }
        let pages = store.page_nodes()?;
        pages.iter().for_each(|page| {
            stored.entry(page.parent).or_default().push((page.position, page.key, Some(page.canvas)))
        });
        let mut sorted = |parent: NodeKey| {
            let mut children = stored.remove(&parent).unwrap_or_default();
            children.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            children.into_iter()
        };
        let mut tree = Self {
            items: HashMap::with_capacity(pages.len()),
            by_canvas: HashMap::with_capacity(pages.len()),
            ..Self::default()
        };
        // Each open container, with its children that are left, its first page, and how many pages it has had.
        let mut open = vec![(TOP, sorted(TOP), 0, 0)];
        while let Some((parent, left, first, number)) = open.last_mut() {
            let (parent, first) = (*parent, *first);
            match left.next() {
                Some((_, key, Some(canvas))) => {
                    *number += 1;
                    tree.items.insert(
                        key,
                        Item {
                            parent,
                            canvas: Some(canvas),
                            number: *number,
                            pages: 1,
                            first: tree.pages.len(),
                        },
                    );
                    tree.by_canvas.entry(canvas).and_modify(|own| *own = key.min(*own)).or_insert(key);
                    tree.children.entry(parent).or_default().push(key);
                    tree.pages.push(key);
                }
                Some((_, key, None)) => open.push((key, sorted(key), tree.pages.len(), 0)),
                None => {
                    open.pop();
                    let Some(own) = containers
                        .remove(&parent)
                        .filter(|own| own.is_shown_empty || tree.children.contains_key(&parent))
                    else {
                        continue;
                    };
                    let item = Item {
                        parent: own.node.parent,
                        canvas: None,
                        number: 0,
                        pages: tree.pages.len() - first,
                        first,
                    };
                    tree.children.entry(item.parent).or_default().push(parent);
                    tree.items.insert(parent, item);
                    tree.containers.insert(parent, own);
                }
            }
        }
        Ok(tree)
    }

    /// `None` for a node that is not shown, and for the top.
    pub fn item(&self, key: NodeKey) -> Option<Item> {
        self.items.get(&key).copied()
    }

    pub fn kind(&self, key: NodeKey) -> NodeKind {
        self.containers.get(&key).map_or(NodeKind::Page, |own| own.node.kind)
    }

    pub fn children(&self, key: NodeKey) -> &[NodeKey] {
        self.children.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The node itself, and then those that it lies in.
    pub fn lineage(&self, key: NodeKey) -> impl Iterator<Item = NodeKey> {
        let above = |key: &NodeKey| self.item(*key).map(|item| item.parent).filter(|parent| *parent != TOP);
        std::iter::successors(self.item(key).map(|_| key), above)
    }

    /// The pages in a node at any depth, in order, or the page itself.
    pub fn pages_in(&self, key: NodeKey) -> &[NodeKey] {
        match self.item(key) {
            Some(Item { first, pages, .. }) => &self.pages[first..first + pages],
            None if key == TOP => &self.pages,
            None => &[],
        }
    }

    pub fn canvases_in(&self, key: NodeKey) -> impl Iterator<Item = CanvasKey> {
        self.pages_in(key).iter().filter_map(|page| self.items[page].canvas)
    }

    /// The node and all that lies in it, in the order of the tree.
    pub fn with_descendants(&self, key: NodeKey) -> Vec<NodeKey> {
        let (mut all, mut waiting) = (Vec::new(), vec![key]);
        while let Some(key) = waiting.pop() {
            all.extend(self.item(key).map(|_| key));
            waiting.extend(self.children(key).iter().rev());
        }
        all
    }

    /// The page that shows a canvas. Of several, the oldest.
    pub fn page_of(&self, canvas: CanvasKey) -> Option<NodeKey> {
        self.by_canvas.get(&canvas).copied()
    }

    /// The page so many places on in the whole library.
    pub fn page_beside(&self, page: NodeKey, places: isize) -> Option<NodeKey> {
        self.pages.get(self.item(page)?.first.checked_add_signed(places)?).copied()
    }

    /// How many pages lie in a node itself, and not in those inside it.
    pub fn own_pages(&self, key: NodeKey) -> usize {
        self.children(key)
            .iter()
            .rev()
            .map(|child| self.items[child].number)
            .find(|number| *number > 0)
            .unwrap_or(0)
    }

    /// Those of the nodes that are shown and do not lie in another of them, in the order of the tree.
    pub fn outermost(&self, keys: &[NodeKey]) -> Vec<NodeKey> {
        let given: std::collections::HashSet<&NodeKey> = keys.iter().collect();
        let is_outermost = |key: &NodeKey| {
            given.contains(key) && !self.lineage(*key).skip(1).any(|above| given.contains(&above))
        };
        self.with_descendants(TOP).into_iter().filter(is_outermost).collect()
    }

    /// The deepest node that holds them all, or is the only one.
    pub fn common_ancestor(&self, keys: &[NodeKey]) -> Option<NodeKey> {
        self.lineage(*keys.first()?)
            .find(|above| keys.iter().all(|key| self.lineage(*key).any(|own| own == *above)))
    }
}
