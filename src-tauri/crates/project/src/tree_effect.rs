//! What one step does to the library's tree, its descriptions and its fields, so that it can be undone.

use crate::words::words;
use postil_model::Result;
use postil_store::{Description, Node, NodeKey, SourceKey, Store};
use serde::{Deserialize, Serialize};

/// Each change is made as it is recorded, with the state before and after. This is stored, so a field is never renamed.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TreeEffect {
    nodes: Vec<[Node; 2]>,
    descriptions: Vec<(NodeKey, [Description; 2])>,
    removed_sources: Vec<SourceKey>,
    settings: Vec<(String, [String; 2])>,
}

pub fn save_description(store: &Store, node: NodeKey, description: &Description) -> Result<()> {
    // The bar keeps a phrase from running on from one value into the next.
    let folded: String = description.values().map(|value| format!(" {} |", words(value))).collect();
    store.save_description(node, description, &folded)
}

/// Undoing takes the last change first.
fn in_order<T>(changes: &[T], forward: bool) -> impl Iterator<Item = &T> {
    (0..changes.len()).map(move |index| &changes[if forward { index } else { changes.len() - 1 - index }])
}

impl TreeEffect {
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
            && self.descriptions.is_empty()
            && self.removed_sources.is_empty()
            && self.settings.is_empty()
    }

    /// A new node, which stands where it is put. Undoing removes it.
    pub fn add(&mut self, store: &Store, set: impl FnOnce(&mut Node)) -> Result<NodeKey> {
        let mut node = Node::default();
        (node.moved, node.kept) = (true, true);
        set(&mut node);
        node.key = store.save_node(&node)?;
        let (key, mut before) = (node.key, node.clone());
        before.removed = true;
        self.nodes.push([before, node]);
        Ok(key)
    }

    pub fn change(&mut self, store: &Store, key: NodeKey, set: impl FnOnce(&mut Node)) -> Result<()> {
        let before = store.node(key)?;
        let mut after = before.clone();
        set(&mut after);
        if after != before {
            store.save_node(&after)?;
            self.nodes.push([before, after]);
        }
        Ok(())
    }

    /// Says whether that changed it.
    pub fn describe(
        &mut self,
        store: &Store,
        node: NodeKey,
        set: impl FnOnce(&mut Description),
    ) -> Result<bool> {
        let before = store.description(node)?;
        let mut after = before.clone();
        set(&mut after);
        after.retain(|_, value| !value.trim().is_empty());
        let has_changed = after != before;
        if has_changed {
            save_description(store, node, &after)?;
            self.descriptions.push((node, [before, after]));
        }
        Ok(has_changed)
    }

    pub fn remove_source(&mut self, store: &Store, source: SourceKey) -> Result<()> {
        self.removed_sources.push(source);
        store.set_source_removed(source, true).and_then(|()| store.hand_over_shared_canvases(source))
    }

    pub fn set(&mut self, store: &Store, name: &str, value: String) -> Result<()> {
        let before = store.meta(name)?.unwrap_or_default();
        store.set_meta(name, &value)?;
        self.settings.extend((before != value).then(|| (name.to_owned(), [before, value])));
        Ok(())
    }

    pub fn apply(&self, store: &Store, forward: bool) -> Result<()> {
        let side = usize::from(forward);
        in_order(&self.nodes, forward).try_for_each(|states| store.save_node(&states[side]).map(drop))?;
        in_order(&self.descriptions, forward)
            .try_for_each(|(node, states)| save_description(store, *node, &states[side]))?;
        in_order(&self.settings, forward)
            .try_for_each(|(name, states)| store.set_meta(name, &states[side]))?;
        self.removed_sources.iter().try_for_each(|source| store.set_source_removed(*source, forward))?;
        store.touch_library()
    }
}
