//! Descriptions: what a node says and inherits, setting many at once, and finding by them.

use super::{Catalogue, Citation, tree::Tree};
use crate::words::{terms, words};
use postil_media::embedded::{Embedded, EmbeddedFact};
use postil_model::{
    Result, date_meaning,
    description::{StandardField, is_inherited, rank_of},
    failure, is_same_name,
};
use postil_store::{CanvasKey, ChangeKind, NodeKey};
use serde::Serialize;
use std::collections::{BTreeMap, HashMap, HashSet};
use ts_rs::TS;

const VALUES_OFFERED: usize = 12;
const LONGEST_NAME: usize = 200;
const DATE: &str = "date";

/// One field of a description.
#[derive(Clone, Debug, Serialize, TS)]
#[non_exhaustive]
pub struct DescriptionValue {
    /// The field.
    pub name: String,
    /// As it was typed.
    pub value: String,
    /// The node that it is inherited from, unless it is the node's own.
    pub from: Option<NodeKey>,
}

/// A node with its description.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct DescribedRow {
    /// Its key.
    pub key: NodeKey,
    /// Its name.
    pub name: String,
    /// Built-in fields first.
    pub values: Vec<DescriptionValue>,
}

/// A node that a search of descriptions found.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct DescriptionHit {
    /// Its key.
    pub node: NodeKey,
    /// The IRI of its canvas, or of its first page's.
    pub canvas: Option<String>,
    /// Where it is.
    #[serde(flatten)]
    pub citation: Citation,
    /// The fields that have the words.
    pub fields: BTreeMap<String, String>,
}

/// What each term of a query must be part of. A word that is not quoted may go on.
fn patterns(query: &str) -> Vec<String> {
    let pattern = |(term, is_quoted): (String, bool)| {
        Some(words(&term))
            .filter(|folded| !folded.is_empty())
            .map(|folded| format!(" {folded}{}", if is_quoted { " " } else { "" }))
    };
    terms(query).into_iter().filter_map(pattern).collect()
}

impl Catalogue<'_> {
    pub fn description_in(&self, tree: &Tree, node: NodeKey) -> Result<Vec<DescriptionValue>> {
        let mut values: Vec<DescriptionValue> = Vec::new();
        for key in tree.lineage(node) {
            for (name, value) in self.store.description(key)? {
                if (key == node || is_inherited(&name)) && !values.iter().any(|own| own.name == name) {
                    values.push(DescriptionValue { name, value, from: (key != node).then_some(key) });
                }
            }
        }
        values.sort_by(|a, b| rank_of(&a.name).cmp(&rank_of(&b.name)).then(a.name.cmp(&b.name)));
        Ok(values)
    }

    pub fn descriptions(&self, nodes: &[NodeKey]) -> Result<Vec<DescribedRow>> {
        let tree = self.tree()?;
        let row = |key: &NodeKey| {
            Ok(DescribedRow {
                key: *key,
                name: self.name_of(&tree, *key)?,
                values: self.description_in(&tree, *key)?,
            })
        };
        self.store.snapshot(|| nodes.iter().filter(|key| tree.item(**key).is_some()).map(row).collect())
    }

    pub fn shared_description(&self, nodes: &[NodeKey]) -> Result<(Vec<DescriptionValue>, Vec<String>)> {
        let (rows, mut mixed) = (self.descriptions(nodes)?, Vec::<String>::new());
        let mut shared = rows.first().map(|row| row.values.clone()).unwrap_or_default();
        for row in &rows {
            shared.retain(|one| row.values.iter().any(|own| own.name == one.name && own.value == one.value));
        }
        for name in rows.iter().flat_map(|row| &row.values).map(|own| &own.name) {
            if !mixed.contains(name) && !shared.iter().any(|one| one.name == *name) {
                mixed.push(name.clone());
            }
        }
        Ok((shared, mixed))
    }

    /// A built-in field's name, or that of one in use, however it was typed.
    pub(super) fn field_named(typed: &str, in_use: &[String]) -> Result<String> {
        let typed = typed.trim();
        if typed.is_empty() || typed.chars().count() > LONGEST_NAME {
            return Err(failure!(
                Invalid,
                "field.badName",
                "A field needs a name, of 200 characters at most."
            ));
        }
        let used = || in_use.iter().map(String::as_str).find(|own| is_same_name(own, typed));
        Ok(StandardField::named(typed).map(|field| field.name).or_else(used).unwrap_or(typed).to_owned())
    }

    pub fn describe(&self, nodes: &[NodeKey], values: &[(String, String)]) -> Result<usize> {
        let is_custom = values.iter().any(|(name, _)| StandardField::named(name).is_none());
        let in_use = if is_custom { self.store.description_fields()? } else { Vec::new() };
        let named = |(name, value): &(String, String)| {
            Ok((Self::field_named(name, &in_use)?, value.trim().to_owned()))
        };
        let values: Vec<(String, String)> = values.iter().map(named).collect::<Result<_>>()?;
        self.steps.change_tree(ChangeKind::Edit, |effect| {
            nodes.iter().try_fold(0, |count, node| {
                Ok(count
                    + usize::from(
                        effect.describe(self.store, *node, |own| own.extend(values.iter().cloned()))?,
                    ))
            })
        })
    }

    pub fn description_fields(&self) -> Result<Vec<String>> {
        let mut names = self.store.description_fields()?;
        names.sort_by_key(|name| rank_of(name));
        Ok(names)
    }

    pub fn description_values(&self, field: &str, typed: &str) -> Result<Vec<String>> {
        let (mut uses, start) = (HashMap::<String, usize>::new(), format!(" {}", words(typed)));
        self.store
            .description_values(field)?
            .into_iter()
            .for_each(|(_, value)| *uses.entry(value).or_default() += 1);
        let mut values: Vec<_> =
            uses.into_iter().filter(|(value, _)| format!(" {}", words(value)).contains(&start)).collect();
        values.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)));
        Ok(values.into_iter().take(VALUES_OFFERED).map(|(value, _)| value).collect())
    }

    /// Dates go by their meaning, and those that cannot be read come after them. Nodes without a value come last.
    pub fn sorted_by(
        &self,
        nodes: &[NodeKey],
        field: Option<&str>,
        is_descending: bool,
    ) -> Result<Vec<NodeKey>> {
        let tree = self.tree()?;
        let values: HashMap<NodeKey, String> = match field {
            Some(field) => self.store.description_values(field)?.into_iter().collect(),
            None => nodes.iter().map(|key| Ok((*key, self.name_of(&tree, *key)?))).collect::<Result<_>>()?,
        };
        let levels = if field.is_some_and(is_inherited) { usize::MAX } else { 1 };
        let keyed = |key: &NodeKey| {
            let value = tree.lineage(*key).take(levels).find_map(|own| values.get(&own));
            let day = value
                .filter(|_| field == Some(DATE))
                .and_then(|value| date_meaning(value))
                .map(|meaning| meaning.sort_key());
            (
                u8::from(value.is_none()) + u8::from(day.is_none()),
                day.unwrap_or(0.0),
                value.map_or("", String::as_str),
                *key,
            )
        };
        let mut all: Vec<_> = nodes.iter().map(keyed).collect();
        all.sort_by(|a, b| {
            let order = a.1.total_cmp(&b.1).then_with(|| crate::page_order::by_name(a.2, b.2));
            a.0.cmp(&b.0).then(if is_descending { order.reverse() } else { order })
        });
        Ok(all.into_iter().map(|(.., key)| key).collect())
    }

    /// The nodes that have one of the words themselves, and have or inherit all of them.
    pub fn described_with(&self, tree: &Tree, query: &str) -> Result<Vec<NodeKey>> {
        let having = |pattern: &String| self.store.described_with(pattern).map(HashSet::<NodeKey>::from_iter);
        let sets: Vec<_> = patterns(query).iter().map(having).collect::<Result<_>>()?;
        let is_found = |key: &NodeKey| {
            sets.iter().any(|set| set.contains(key))
                && sets.iter().all(|set| tree.lineage(*key).any(|own| set.contains(&own)))
        };
        Ok(tree.with_descendants(super::tree::TOP).into_iter().filter(is_found).collect())
    }

    pub fn search_descriptions(&self, query: &str, limit: usize) -> Result<Vec<DescriptionHit>> {
        let (tree, mut within, mut rest) = (self.tree()?, Vec::new(), String::new());
        for (term, is_quoted) in terms(query) {
            match term.split_once(':').filter(|(name, _)| name.eq_ignore_ascii_case("source")) {
                Some((_, value)) => within.push(self.canvases_of_filter(value)?),
                None => rest += &if is_quoted { format!("\"{term}\" ") } else { term + " " },
            }
        }
        let patterns = patterns(&rest);
        let is_within = |key: &NodeKey| {
            within.iter().all(|canvases| tree.canvases_in(*key).any(|canvas| canvases.contains(&canvas)))
        };
        let hit = |node: NodeKey| {
            let has_words = |own: &DescriptionValue| {
                patterns.iter().any(|pattern| format!(" {} ", words(&own.value)).contains(pattern))
            };
            let fields = self
                .description_in(&tree, node)?
                .into_iter()
                .filter(has_words)
                .map(|own| (own.name, own.value));
            let canvas = tree.canvases_in(node).next().map(|key| self.store.canvas(key)).transpose()?;
            Ok(DescriptionHit {
                node,
                canvas: canvas.map(|own| own.facts.iri),
                citation: self.citation(&tree, node)?,
                fields: fields.collect(),
            })
        };
        self.described_with(&tree, &rest)?.into_iter().filter(is_within).take(limit).map(hit).collect()
    }

    pub fn file_facts(&self, canvas: CanvasKey) -> Result<Vec<EmbeddedFact>> {
        let canvas = self.store.canvas(canvas)?;
        let path = canvas
            .file
            .map(|file| self.store.file(file))
            .transpose()?
            .and_then(|file| self.paths.locate(&file));
        path.map_or(Ok(Vec::new()), |path| Ok(Embedded::of(&path, canvas.page)?.facts))
    }
}
