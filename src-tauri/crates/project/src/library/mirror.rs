//! Nests the library's folders as they are on disk. What a person has moved stays where it is.

use super::Library;
use crate::{
    page_order::sort_children,
    paths::{name_of, real_path},
};
use postil_model::Result;
use postil_store::{NewSource, Node, NodeKey, SourceKind};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

/// Set by the migration that made the tree.
const IS_FLAT: &str = "tree.flat";

/// The nodes of the folders and of the files of several pages, by their paths.
type OnDisk = BTreeMap<PathBuf, Node>;

fn shared_start(paths: &[&Path]) -> PathBuf {
    let is_shared = |start: &&Path| paths.iter().all(|path| path.starts_with(start));
    paths.first().and_then(|first| first.ancestors().find(is_shared)).map(Path::to_owned).unwrap_or_default()
}

impl Library<'_> {
    fn on_disk(&self) -> Result<OnDisk> {
        let local = self.store.containers()?.into_iter().filter_map(|container| match &container.origin {
            Some((SourceKind::Folder | SourceKind::File, location, _)) => {
                Some((self.paths.resolved_path(location), container.node))
            }
            _ => None,
        });
        Ok(local.collect())
    }

    /// A folder that holds only other folders is a source without pages.
    fn folder_node(&self, path: &Path, known: &mut OnDisk) -> Result<Node> {
        if let Some(node) = known.get(path) {
            return Ok(node.clone());
        }
        let (label, location) = (&name_of(path), &self.paths.stored_path(path));
        let folder = NewSource {
            parent: None,
            kind: SourceKind::Folder,
            label,
            location,
            details: None,
            loaded: true,
        };
        let node = self.store.node_of_source(self.store.save_source(&folder)?)?;
        Ok(known.entry(path.to_owned()).or_insert(node).clone())
    }

    fn lies_in(&self, mut node: NodeKey, other: NodeKey) -> Result<bool> {
        while node != 0 && node != other {
            node = self.store.node(node)?.parent;
        }
        Ok(node != 0)
    }

    /// Makes each of `wholes` the folder of all that lies in it on disk, now and later.
    fn nest(&self, wholes: &[PathBuf], known: &mut OnDisk) -> Result<()> {
        for path in wholes {
            // It takes the place of the first that it holds.
            let first = known.iter().filter(|(inner, node)| inner.starts_with(path) && node.parent == 0);
            let Some(position) = first
                .map(|(_, node)| node.position)
                .min_by(f64::total_cmp)
                .or(known.get(path).map(|node| node.position))
            else {
                continue;
            };
            let mut node = self.folder_node(path, known)?;
            node.whole = true;
            if node.parent == 0 && !node.moved {
                node.position = position;
            }
            self.store.save_node(&node)?;
            known.insert(path.clone(), node);
        }
        let mut loose: Vec<PathBuf> = known.keys().cloned().collect();
        let mut filled = BTreeSet::new();
        while let Some(path) = loose.pop() {
            let is_in_a_whole =
                path.ancestors().skip(1).any(|above| known.get(above).is_some_and(|node| node.whole));
            let mut node = known[&path].clone();
            let Some(above) = path.parent().filter(|_| is_in_a_whole && node.parent == 0 && !node.moved)
            else {
                continue;
            };
            node.parent = self.folder_node(above, known)?.key;
            if !self.lies_in(node.parent, node.key)? {
                node.position = self.store.last_position(node.parent)? + 1.0;
                filled.insert(node.parent);
                self.store.save_node(&node)?;
                loose.push(above.to_owned());
                known.insert(path, node);
            }
        }
        filled.into_iter().try_for_each(|parent| sort_children(self.store, parent))
    }

    /// After adding. Two folders at the top that have one name are shown in the folders that they lie in.
    pub fn mirror_folders(&self, added: &[PathBuf]) -> Result<()> {
        self.store.transaction(|| {
            let (mut known, mut wholes) =
                (self.on_disk()?, Vec::from_iter(added.iter().map(|path| real_path(path))));
            let shown: BTreeSet<_> = self.store.sources()?.into_iter().map(|source| source.key).collect();
            loop {
                self.nest(&wholes, &mut known)?;
                let mut by_name = BTreeMap::<String, Vec<&Path>>::new();
                let is_at_top = |node: &Node| node.parent == 0 && !node.moved && node.name.is_none();
                for (path, node) in known.iter().filter(|(_, node)| is_at_top(node)) {
                    let mut inside =
                        known.range(path.clone()..).take_while(|(inner, _)| inner.starts_with(path));
                    if node.source.is_some()
                        && inside.any(|(_, inner)| inner.source.is_some_and(|source| shown.contains(&source)))
                    {
                        by_name.entry(name_of(path)).or_default().push(path);
                    }
                }
                let namesakes = by_name.into_values().filter(|paths| paths.len() > 1).flatten();
                let is_new = |above: &&Path| {
                    above.parent().is_some() && known.get(*above).is_none_or(|node| !node.whole)
                };
                wholes = namesakes.filter_map(Path::parent).filter(is_new).map(Path::to_owned).collect();
                if wholes.is_empty() {
                    return Ok(());
                }
            }
        })
    }

    /// An older project did not record which folders were added. Each is taken to be the one that the sources in
    /// one direction from the project share.
    pub fn nest_older_project(&self) -> Result<()> {
        if self.store.meta(IS_FLAT)?.is_none() {
            return Ok(());
        }
        self.store.finish_migration(|| {
            let (mut known, home) = (self.on_disk()?, self.paths.resolved_path("."));
            let mut by_fork = BTreeMap::<PathBuf, Vec<&Path>>::new();
            for (path, node) in &known {
                let folder = if node.kind == postil_store::NodeKind::Folder {
                    path
                } else {
                    path.parent().unwrap_or(path)
                };
                let fork = shared_start(&[folder, &home]);
                by_fork
                    .entry(folder.iter().take(fork.iter().count() + 1).collect())
                    .or_default()
                    .push(folder);
            }
            let has_folders =
                |folders: &&Vec<&Path>| folders.iter().any(|folder| known.contains_key(*folder));
            let mut wholes: Vec<PathBuf> = Vec::new();
            for (fork, folders) in by_fork.iter().filter(|(_, folders)| has_folders(folders)) {
                // Beside the project, every level is the person's own.
                wholes.push(if fork.starts_with(&home) { fork.clone() } else { shared_start(folders) });
            }
            wholes.retain(|whole| !home.starts_with(whole));
            self.nest(&wholes, &mut known)?;
            self.mirror_folders(&[])?;
            self.store.remove_meta(IS_FLAT)
        })
    }
}
