//! Renames, moves, groups and removes. Each is one step of undo, and none touches a file.

use super::{
    Catalogue,
    tree::{TOP, Tree},
};
use crate::{steps::Effect, tree_effect::TreeEffect};
use postil_model::{Failure, Result, failure};
use postil_store::{ChangeKind, Extent, NodeKey, NodeKind, SourceKind, State};
use std::collections::HashSet;

/// Positions closer than this are spread out again.
const LEAST_GAP: f64 = 1e-6;

fn named(name: &str) -> Result<Option<String>> {
    match name.split_whitespace().collect::<Vec<_>>().join(" ") {
        name if name.is_empty() => Err(failure!(Invalid, "arrange.needsName", "It needs a name.")),
        name => Ok(Some(name)),
    }
}

fn nothing_chosen() -> Failure {
    failure!(NotFound, "nodes.gone", "The library no longer has that folder, document or page.")
}

impl Catalogue<'_> {
    fn arrange<T>(&self, work: impl FnOnce(&Tree, &mut TreeEffect) -> Result<T>) -> Result<T> {
        self.steps.change_tree(ChangeKind::Edit, |effect| work(&*self.tree()?, effect))
    }

    /// Room for so many nodes in `parent`, before one of its children or else at its end: the first place, and the gap.
    fn room(
        &self,
        effect: &mut TreeEffect,
        parent: NodeKey,
        before: Option<NodeKey>,
        count: usize,
    ) -> Result<(f64, f64)> {
        let siblings = self.store.children(parent)?;
        let Some(index) = siblings.iter().position(|own| Some(own.key) == before) else {
            return Ok((self.store.last_position(parent)? + 1.0, 1.0));
        };
        let upper = siblings[index].position;
        let lower = index.checked_sub(1).map_or(upper - 1.0, |above| siblings[above].position);
        let gap = (upper - lower) / (count + 1) as f64;
        if gap > LEAST_GAP {
            return Ok((lower + gap, gap));
        }
        for (place, sibling) in siblings.iter().enumerate() {
            effect.change(self.store, sibling.key, |own| {
                own.position = (place + if place < index { 0 } else { count }) as f64
            })?;
        }
        Ok((index as f64, 1.0))
    }

    fn put(
        &self,
        effect: &mut TreeEffect,
        nodes: &[NodeKey],
        parent: NodeKey,
        before: Option<NodeKey>,
    ) -> Result<()> {
        let (first, gap) = self.room(effect, parent, before, nodes.len())?;
        nodes.iter().enumerate().try_for_each(|(index, key)| {
            effect.change(self.store, *key, |own| {
                (own.parent, own.position, own.moved) = (parent, first + gap * index as f64, true)
            })
        })
    }

    fn add(
        &self,
        effect: &mut TreeEffect,
        kind: NodeKind,
        name: &str,
        parent: NodeKey,
        before: Option<NodeKey>,
    ) -> Result<NodeKey> {
        let (name, (position, _)) = (named(name)?, self.room(effect, parent, before, 1)?);
        effect.add(self.store, |own| {
            (own.kind, own.name, own.parent, own.position) = (kind, name, parent, position)
        })
    }

    /// A folder that is emptied stays, until it is removed.
    fn keep_parents(&self, tree: &Tree, effect: &mut TreeEffect, nodes: &[NodeKey]) -> Result<()> {
        let parents: HashSet<NodeKey> =
            nodes.iter().filter_map(|key| tree.item(*key)).map(|item| item.parent).collect();
        let is_ordinary = |key: &NodeKey| {
            tree.containers.get(key).is_some_and(|own| {
                !matches!(own.origin, Some((SourceKind::Placeholder | SourceKind::Map, ..)))
            })
        };
        parents
            .into_iter()
            .filter(is_ordinary)
            .try_for_each(|key| effect.change(self.store, key, |own| (own.kept, own.removed) = (true, false)))
    }

    pub fn rename(&self, node: NodeKey, name: &str) -> Result<()> {
        let name = named(name).unwrap_or_default();
        self.steps.change_tree(ChangeKind::Edit, |effect| {
            if name.is_none() && self.store.node(node)?.source.is_none() {
                named("")?;
            }
            effect.change(self.store, node, |own| own.name = name)
        })
    }

    pub fn move_nodes(&self, nodes: &[NodeKey], parent: NodeKey, before: Option<NodeKey>) -> Result<()> {
        self.arrange(|tree, effect| {
            let nodes = tree.outermost(nodes);
            if nodes.is_empty() || parent != TOP && tree.item(parent).is_none() {
                return Err(nothing_chosen());
            }
            if tree.lineage(parent).any(|above| nodes.contains(&above)) {
                return Err(failure!(Invalid, "arrange.intoItself", "A folder cannot be moved into itself."));
            }
            let fits = match tree.kind(parent) {
                _ if parent == TOP => true,
                NodeKind::Folder => true,
                NodeKind::Document => nodes.iter().all(|key| tree.kind(*key) == NodeKind::Page),
                NodeKind::Page | NodeKind::Search => false,
            };
            if !fits {
                return Err(failure!(
                    Invalid,
                    "arrange.onlyPages",
                    "A document holds only pages, and only a folder holds anything else."
                ));
            }
            self.keep_parents(tree, effect, &nodes)?;
            self.put(effect, &nodes, parent, before)
        })
    }

    pub fn new_folder(&self, name: &str, parent: NodeKey) -> Result<NodeKey> {
        self.arrange(|tree, effect| {
            let parent = tree.lineage(parent).find(|key| tree.kind(*key) == NodeKind::Folder).unwrap_or(TOP);
            self.add(effect, NodeKind::Folder, name, parent, None)
        })
    }

    pub fn save_search(&self, name: &str, query: &str) -> Result<NodeKey> {
        self.arrange(|_, effect| {
            let key = self.add(effect, NodeKind::Search, name, TOP, None)?;
            effect.change(self.store, key, |own| own.query = Some(query.trim().to_owned())).map(|()| key)
        })
    }

    /// The sibling after a node, before which something comes to stand after it.
    fn after(tree: &Tree, node: NodeKey) -> Option<NodeKey> {
        tree.children(tree.item(node)?.parent).iter().copied().skip_while(|key| *key != node).nth(1)
    }

    pub fn group_pages(&self, nodes: &[NodeKey], name: &str) -> Result<NodeKey> {
        self.arrange(|tree, effect| {
            let pages: Vec<NodeKey> =
                tree.outermost(nodes).iter().flat_map(|key| tree.pages_in(*key)).copied().collect();
            let first = *pages.first().ok_or_else(nothing_chosen)?;
            let parent = tree.item(first).map_or(TOP, |item| item.parent);
            // It stands where its first page did, or after the document that this was in.
            let (parent, before) = match tree.item(parent).filter(|_| tree.kind(parent) == NodeKind::Document)
            {
                Some(document) => (document.parent, Self::after(tree, parent)),
                None => (parent, Some(first)),
            };
            let document = self.add(effect, NodeKind::Document, name, parent, before)?;
            self.keep_parents(tree, effect, &pages)?;
            self.put(effect, &pages, document, None).map(|()| document)
        })
    }

    pub fn split_document(&self, page: NodeKey, name: &str) -> Result<NodeKey> {
        self.arrange(|tree, effect| {
            let item = tree.item(page).filter(|item| {
                item.number > 1 && item.parent != TOP && tree.kind(item.parent) == NodeKind::Document
            });
            let item = item.ok_or_else(|| {
                failure!(
                    Invalid,
                    "arrange.notSplit",
                    "A document is split at one of its pages after the first."
                )
            })?;
            let above = tree.item(item.parent).map_or(TOP, |document| document.parent);
            let second = self.add(effect, NodeKind::Document, name, above, Self::after(tree, item.parent))?;
            let mut description = self.store.description(item.parent)?;
            description
                .retain(|name, _| !["identifier", "title", "extentAndMedium"].contains(&name.as_str()));
            effect.describe(self.store, second, |own| *own = description)?;
            self.put(effect, &tree.pages_in(item.parent)[item.number - 1..], second, None).map(|()| second)
        })
    }

    pub fn ungroup(&self, node: NodeKey) -> Result<()> {
        self.arrange(|tree, effect| {
            let own = tree
                .containers
                .get(&node)
                .filter(|own| own.node.source.is_none() && own.node.kind != NodeKind::Search);
            let own = own.ok_or_else(|| {
                failure!(
                    Invalid,
                    "arrange.notUngrouped",
                    "Only a document or folder that was made in the library can be ungrouped."
                )
            })?;
            // What they inherited from it stays true of them.
            let description = self.store.description(node)?;
            for child in tree.children(node) {
                effect.describe(self.store, *child, |own| {
                    for (name, value) in
                        description.iter().filter(|(name, _)| postil_model::description::is_inherited(name))
                    {
                        own.entry(name.clone()).or_insert_with(|| value.clone());
                    }
                })?;
            }
            self.put(effect, tree.children(node), own.node.parent, Some(node))?;
            effect.change(self.store, node, |own| own.removed = true)
        })
    }

    /// A source that goes as a whole is removed as one, so that adding it again brings all of it back.
    pub fn remove_nodes(&self, nodes: &[NodeKey]) -> Result<usize> {
        self.store.transaction(|| {
            let (tree, mut effect) = (self.tree()?, TreeEffect::default());
            let all: Vec<NodeKey> =
                tree.outermost(nodes).into_iter().flat_map(|key| tree.with_descendants(key)).collect();
            let (going, mut whole, mut trashed) =
                (HashSet::<NodeKey>::from_iter(all.iter().copied()), HashSet::new(), HashSet::new());
            let stays = |key: &NodeKey| tree.item(*key).is_some() && !going.contains(key);
            for own in all.iter().filter_map(|key| tree.containers.get(key)) {
                if let Some((source, (kind, ..))) = own.node.source.zip(own.origin.as_ref())
                    && *kind != SourceKind::Placeholder
                    && !self.store.pages_of_source(source)?.iter().any(stays)
                {
                    whole.insert(source);
                    effect.remove_source(self.store, source)?;
                }
            }
            for key in &all {
                let canvas = tree.item(*key).and_then(|item| item.canvas);
                effect.change(self.store, *key, |own| {
                    own.removed |=
                        canvas.is_none() || !own.source.is_some_and(|source| whole.contains(&source))
                })?;
                if let Some(canvas) = canvas
                    && !self.store.nodes_of_canvas(canvas)?.iter().any(|other| stays(&other.key))
                {
                    trashed.extend(self.store.annotation_keys(Extent::Canvas { key: canvas })?);
                }
            }
            let change = self.steps.step_with(ChangeKind::RemoveSource, &Effect::Tree(effect))?;
            trashed
                .iter()
                .try_for_each(|key| self.steps.set_state(&self.store.head(*key)?, State::Trashed, change))?;
            all.first().map(|_| trashed.len()).ok_or_else(nothing_chosen)
        })
    }
}
