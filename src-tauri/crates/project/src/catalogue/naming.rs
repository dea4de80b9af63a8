//! The names and paths of nodes, and finding nodes by them.

use super::{
    Catalogue,
    tree::{TOP, Tree},
};
use crate::{
    paths::{folded_parts, shared_ending},
    words::words,
};
use postil_model::{ErrorCode, Result, failure, message, phrase};
use postil_store::{CanvasKey, NodeKey, SourceKind};
use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

pub const SEPARATOR: &str = " / ";

/// Every node by each name that it answers to, with each path that leads to it.
pub struct Names {
    by_name: HashMap<String, Vec<(NodeKey, Vec<String>)>>,
}

fn stem(name: &str) -> &str {
    let is_ending = |ending: &str| {
        (1..=4).contains(&ending.len()) && ending.contains(char::is_alphabetic) && !ending.contains(' ')
    };
    name.rsplit_once('.').filter(|(_, ending)| is_ending(ending)).map_or(name, |(stem, _)| stem)
}

impl Names {
    /// The nodes whose paths end most like this one, and how many of its parts they share. A file may be named
    /// without its ending, or with that of another version of it.
    pub fn best(&self, written: &[String]) -> (Vec<NodeKey>, usize) {
        let Some((name, folders)) = written.split_last() else { return (Vec::new(), 0) };
        let named = self.by_name.get(name).or_else(|| self.by_name.get(stem(name))).into_iter().flatten();
        let ranked: Vec<(usize, NodeKey)> =
            named.map(|(key, above)| (1 + shared_ending(folders, above), *key)).collect();
        let shared = ranked.iter().map(|(shared, _)| *shared).max().unwrap_or(0);
        let mut best: Vec<NodeKey> =
            ranked.into_iter().filter(|(own, _)| *own == shared).map(|(_, key)| key).collect();
        best.sort_unstable();
        best.dedup();
        (best, shared)
    }
}

impl Catalogue<'_> {
    /// A page of a PDF or a TIFF that is still in its own file need not repeat the file's name.
    pub fn name_of(&self, tree: &Tree, key: NodeKey) -> Result<String> {
        let Some((item, canvas)) = tree.item(key).and_then(|item| Some((item, item.canvas?))) else {
            let own = tree.containers.get(&key);
            return Ok(own.map_or_else(
                || self.paths.project_name(),
                |own| match own.origin {
                    Some((SourceKind::Placeholder, ..)) if own.node.name.is_none() => {
                        phrase!("library.notInProject", "Not in this project").to_owned()
                    }
                    _ => own.name.clone(),
                },
            ));
        };
        let (node, canvas) = (self.store.node(key)?, self.store.canvas(canvas)?);
        let is_in_its_file = tree.containers.get(&item.parent).is_some_and(|parent| {
            matches!(parent.origin, Some((SourceKind::File, ..)))
                && parent.node.source == node.source
                && canvas.label.contains(", page ")
        });
        Ok(match node.name {
            Some(name) => name,
            None if is_in_its_file => {
                message!("library.pageNumber", "Page {number}", number = canvas.page + 1)
            }
            None => canvas.facts.label,
        })
    }

    /// From the top down to the node itself.
    pub fn path_of(&self, tree: &Tree, key: NodeKey) -> Result<Vec<String>> {
        let mut names: Vec<String> =
            tree.lineage(key).map(|own| self.name_of(tree, own)).collect::<Result<_>>()?;
        // The world map, or one picture on a server, has its source's name.
        if tree.item(key).is_some_and(|item| item.canvas.is_some()) && names.get(1) == names.first() {
            names.remove(0);
        }
        names.reverse();
        Ok(names)
    }

    /// A canvas's whole path, or its label if it is not in the library.
    pub fn page_path(&self, tree: &Tree, canvas: CanvasKey) -> Result<String> {
        let canvas = self.store.canvas(canvas)?;
        tree.page_of(canvas.key)
            .map_or(Ok(canvas.facts.label), |page| Ok(self.path_of(tree, page)?.join(SEPARATOR)))
    }

    pub fn names(&self, tree: &Tree) -> Result<Names> {
        let mut by_name = HashMap::<String, Vec<_>>::new();
        let above = |key: NodeKey| {
            let path: Vec<&str> =
                tree.lineage(key).skip(1).map(|own| tree.containers[&own].name.as_str()).collect();
            path.into_iter().rev().flat_map(folded_parts).collect::<Vec<_>>()
        };
        let mut add = |key: NodeKey, mut path: Vec<String>| {
            let name = path.pop().unwrap_or_default();
            for name in HashSet::from([stem(&name).to_owned(), name]) {
                by_name.entry(name).or_default().push((key, path.clone()));
            }
        };
        for (key, own) in &tree.containers {
            add(*key, [above(*key), folded_parts(&own.name)].concat());
            if let Some((SourceKind::Folder | SourceKind::File, location, _)) = &own.origin {
                add(*key, folded_parts(&self.paths.resolved_path(location).to_string_lossy()));
            }
        }
        for (key, name, file) in
            self.store.page_names_and_files()?.into_iter().filter(|(key, ..)| tree.item(*key).is_some())
        {
            add(key, [above(key), folded_parts(&name)].concat());
            file.into_iter().for_each(|path| add(key, folded_parts(&path)));
        }
        Ok(Names { by_name })
    }

    /// The nodes whose names have all these words in them.
    pub fn named_with(&self, tree: &Tree, filter: &str) -> Result<Vec<NodeKey>> {
        let wanted = words(filter);
        let pages = self.store.page_names_and_files()?.into_iter().map(|(key, name, _)| (key, name));
        let all = pages.chain(tree.containers.iter().map(|(key, own)| (*key, own.name.clone())));
        let has_all = |name: &str| !wanted.is_empty() && wanted.split(' ').all(|word| name.contains(word));
        Ok(all.filter(|(_, name)| has_all(&words(name))).map(|(key, _)| key).collect())
    }

    fn containers_at(&self, tree: &Tree, written: &str) -> Vec<NodeKey> {
        let wanted: Vec<String> = folded_parts(written);
        let path_of = |key: NodeKey| {
            let names: Vec<&str> = tree.lineage(key).map(|own| tree.containers[&own].name.as_str()).collect();
            names.into_iter().rev().flat_map(folded_parts).collect::<Vec<_>>()
        };
        let ending = tree
            .containers
            .keys()
            .map(|key| (*key, path_of(*key)))
            .filter(|(_, path)| !wanted.is_empty() && path.ends_with(&wanted));
        let (whole, partly): (Vec<_>, Vec<_>) = ending.partition(|(_, path)| path.len() == wanted.len());
        if whole.is_empty() { partly } else { whole }.into_iter().map(|(key, _)| key).collect()
    }

    /// What `source:` means in a search: `#` and a node's key, a location, a whole path or name, or else part of a name.
    pub fn canvases_of_filter(&self, value: &str) -> Result<HashSet<CanvasKey>> {
        let tree = self.tree()?;
        let having = |test: &dyn Fn(&postil_store::Container) -> bool| {
            Vec::from_iter(tree.containers.values().filter(|own| test(own)).map(|own| own.node.key))
        };
        let locations = [value.to_owned(), self.paths.stored_path(Path::new(value))];
        let at = |location: &String| {
            having(&|own| own.origin.as_ref().is_some_and(|(_, place, _)| place == location))
        };
        let ways: [&dyn Fn() -> Vec<NodeKey>; 6] = [
            &|| {
                Vec::from_iter(
                    value.strip_prefix('#').and_then(|key| key.parse().ok()).filter(|key| *key != TOP),
                )
            },
            &|| self.containers_at(&tree, value),
            &|| at(&locations[0]),
            &|| at(&locations[1]),
            &|| having(&|own| format!(" {} ", words(&own.name)).contains(&format!(" {} ", words(value)))),
            &|| having(&|own| words(&own.name).contains(&words(value))),
        ];
        let nodes = ways.iter().map(|way| way()).find(|nodes| !nodes.is_empty()).unwrap_or_default();
        Ok(nodes.into_iter().flat_map(|key| tree.canvases_in(key)).collect())
    }

    pub fn source_filter(&self, node: NodeKey) -> Result<String> {
        let tree = self.tree()?;
        let path = self.path_of(&tree, node)?.join("/");
        let is_plain = !path.contains(['"', '“', '”', '„'])
            && !path.starts_with('#')
            && self.containers_at(&tree, &path) == [node];
        Ok(if is_plain { path } else { format!("#{node}") })
    }

    pub fn find_node(&self, name: &str) -> Result<NodeKey> {
        self.library.hash_new_files()?;
        let tree = self.tree()?;
        for location in [name, &self.paths.stored_path(Path::new(name))]
            .into_iter()
            .filter(|location| !location.is_empty())
        {
            let node = self
                .store
                .source_at(location)?
                .map(|source| self.store.node_of_source(source.key))
                .transpose()?;
            if let Some(node) = node.filter(|node| tree.item(node.key).is_some()) {
                return Ok(node.key);
            }
        }
        match self.library.find_canvas(name) {
            Err(failure) if failure.code != ErrorCode::NotFound => return Err(failure),
            found => {
                if let Some(page) = self.tree()?.page_of(found.unwrap_or(0)) {
                    return Ok(page);
                }
            }
        }
        let (mut nodes, written) = (self.containers_at(&tree, name), folded_parts(name));
        if nodes.is_empty() && !Path::new(name).exists() {
            nodes = Some(self.names(&tree)?.best(&written))
                .filter(|(_, shared)| *shared == written.len())
                .unwrap_or_default()
                .0;
        }
        match nodes[..] {
            [only] => Ok(only),
            [] => match self.library.find_source(name).and_then(|source| self.store.node_of_source(source)) {
                Ok(node) if tree.item(node.key).is_some() && !Path::new(name).exists() => Ok(node.key),
                _ => Err(failure!(
                    NotFound,
                    "catalogue.noSuchNode",
                    "{name}: the library has no such folder, document or page. `postil tree` shows what it has.",
                    name
                )),
            },
            _ => Err(failure!(
                Invalid,
                "catalogue.ambiguous",
                "{name}: several have this name ({paths}). Give more of its path.",
                name,
                paths = self.some_paths(&tree, &nodes)?
            )),
        }
    }

    /// The first few, for a message.
    pub fn some_paths(&self, tree: &Tree, nodes: &[NodeKey]) -> Result<String> {
        let mut paths: Vec<String> = nodes
            .iter()
            .take(3)
            .map(|key| Ok(self.path_of(tree, *key)?.join(SEPARATOR)))
            .collect::<Result<_>>()?;
        paths.sort();
        paths.extend((nodes.len() > 3).then(|| "…".to_owned()));
        Ok(paths.join("; "))
    }
}
