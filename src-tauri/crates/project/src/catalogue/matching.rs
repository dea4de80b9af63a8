//! Takes descriptions from a spreadsheet or a finding aid, and finds what each is about. In doubt it describes nothing.

use super::{
    Catalogue,
    naming::{Names, SEPARATOR},
    tree::Tree,
};
use crate::{
    encodings::{doubt_about, in_chosen},
    paths::folded_parts,
};
use postil_formats::descriptions::{self, Described};
use postil_model::{Failure, Problem, Result, failure, message, phrase};
use postil_store::{ChangeKind, NodeKey};
use serde::Serialize;
use std::{
    collections::{HashMap, HashSet},
    path::Path,
};
use ts_rs::TS;

/// A row that has found what it describes.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct MatchedRow {
    /// Where it stands in its file.
    pub place: String,
    /// The path of what it describes, or of the first few.
    pub path: String,
    /// Its fields and values.
    pub fields: Vec<(String, String)>,
    /// The fields among them that had another value.
    pub replaced: Vec<String>,
}

/// What a file of descriptions does to the library, or would do.
#[derive(Debug, Default, Serialize, TS)]
#[non_exhaustive]
pub struct DescribeReport {
    /// How many rows or components it has.
    pub rows: usize,
    /// Those that matched.
    pub matched: Vec<MatchedRow>,
    /// How many folders, documents and pages it changes.
    pub changed: usize,
    /// The rows that match nothing, or too much.
    pub problems: Vec<Problem>,
    /// What else a person should know.
    pub remarks: Vec<Problem>,
}

struct Matcher<'a> {
    tree: &'a Tree,
    names: &'a Names,
    /// The nodes that have an identifier or a shelfmark already, by that.
    coded: HashMap<Vec<String>, Vec<NodeKey>>,
    /// The file names that rows give with different folders.
    repeated: HashSet<String>,
}

/// The nodes that a row is about, or else those that it might be about.
type Match = Result<Vec<NodeKey>, Vec<NodeKey>>;

impl Matcher<'_> {
    fn narrowed(&self, mut nodes: Vec<NodeKey>, within: Option<NodeKey>) -> Match {
        let is_inside = |key: &NodeKey| {
            within.is_some_and(|above| self.tree.lineage(*key).skip(1).any(|own| own == above))
        };
        if nodes.iter().any(is_inside) {
            nodes.retain(is_inside);
        }
        // A document of one page often has that page's name.
        match self
            .tree
            .common_ancestor(&nodes)
            .filter(|above| nodes.contains(above) && self.tree.pages_in(*above).len() < 2)
        {
            Some(above) => Ok(vec![above]),
            None if nodes.len() == 1 => Ok(nodes),
            None => Err(nodes),
        }
    }

    /// Folders that the library lacks may be another machine's. One that it has elsewhere, or that tells two rows
    /// apart, must agree.
    fn by_path(&self, path: &str, is_file: bool, within: Option<NodeKey>) -> Match {
        let written = folded_parts(path);
        let (nodes, shared) = self.names.best(&written);
        let is_contradicted = written.len().checked_sub(shared + 1).is_some_and(|at| {
            !is_file
                || !self.names.best(&written[at..=at]).0.is_empty()
                || shared == 1 && self.repeated.contains(&written[written.len() - 1])
        });
        if is_contradicted { Err(Vec::new()) } else { self.narrowed(nodes, within) }
    }

    fn first_of(attempts: impl Iterator<Item = Match>) -> Match {
        let mut doubtful = Vec::new();
        for attempt in attempts {
            match attempt {
                Err(nodes) if doubtful.is_empty() => doubtful = nodes,
                Err(_) => {}
                found => return found,
            }
        }
        Err(doubtful)
    }

    fn find(&self, row: &Described, within: Option<NodeKey>) -> Match {
        let by_versions = |versions: &Vec<String>| {
            Self::first_of(versions.iter().map(|path| self.by_path(path, true, within)))
        };
        let files: Vec<Match> = row.files.iter().map(by_versions).collect();
        let mut found: Vec<NodeKey> = files.iter().flatten().flatten().copied().collect();
        found.sort_unstable();
        found.dedup();
        // Several files that make up a whole folder or document describe that.
        let whole =
            self.tree.common_ancestor(&found).filter(|above| self.tree.pages_in(*above).len() == found.len());
        if !found.is_empty() {
            return Ok(whole.map_or(found, |above| vec![above]));
        }
        let by_name = |name: &String| {
            let coded = self.coded.get(&folded_parts(name)).map(|nodes| self.narrowed(nodes.clone(), within));
            Self::first_of(coded.into_iter().chain([self.by_path(name, false, within)]))
        };
        Self::first_of(files.into_iter().chain(row.names.iter().map(by_name)))
    }

    /// A whole that matches nothing by itself is what holds its parts.
    fn find_all(&self, rows: &[Described]) -> Vec<Match> {
        let mut matches: Vec<Match> = Vec::new();
        for row in rows {
            let above = std::iter::successors(row.parent, |index| rows[*index].parent);
            let within = above.filter_map(|index| matches[index].as_ref().ok()?.first().copied()).next();
            matches.push(self.find(row, within));
        }
        let mut parts = vec![Vec::<NodeKey>::new(); rows.len()];
        let mut taken: HashSet<NodeKey> = matches.iter().flatten().flatten().copied().collect();
        for (index, row) in rows.iter().enumerate().rev() {
            let parents: Vec<NodeKey> =
                parts[index].iter().filter_map(|key| Some(self.tree.item(*key)?.parent)).collect();
            if let Some(above) = self
                .tree
                .common_ancestor(&parents)
                .filter(|above| matches[index].is_err() && taken.insert(*above))
            {
                matches[index] = Ok(vec![above]);
            }
            let own = matches[index].clone().unwrap_or_else(|_| std::mem::take(&mut parts[index]));
            row.parent.into_iter().for_each(|parent| parts[parent].extend(&own));
        }
        matches
    }
}

impl Catalogue<'_> {
    fn matcher<'a>(&self, tree: &'a Tree, names: &'a Names, rows: &[Described]) -> Result<Matcher<'a>> {
        let (mut coded, mut folders) = (HashMap::<_, Vec<_>>::new(), HashMap::<String, HashSet<_>>::new());
        for (node, code) in
            [self.store.description_values("identifier")?, self.store.description_values("shelfmark")?]
                .concat()
        {
            coded.entry(folded_parts(&code)).or_default().extend(tree.item(node).map(|_| node));
        }
        coded.values_mut().for_each(Vec::dedup);
        for mut path in rows
            .iter()
            .flat_map(|row| &row.files)
            .filter_map(|versions| versions.first())
            .map(|path| folded_parts(path))
        {
            folders.entry(path.pop().unwrap_or_default()).or_default().insert(path);
        }
        let repeated =
            folders.into_iter().filter(|(_, folders)| folders.len() > 1).map(|(name, _)| name).collect();
        Ok(Matcher { tree, names, coded, repeated })
    }

    fn read_descriptions(path: &Path, encoding: Option<&str>, names: &Names) -> Result<Vec<Described>> {
        let failed = |error| Failure::reading(path, &error);
        if path.metadata().map_err(failed)?.len() > descriptions::MAX_BYTES {
            return Err(failure!(
                Unsupported,
                "describe.tooLarge",
                "A file of descriptions can be 256 MB at most."
            )
            .about(path.display()));
        }
        let bytes = std::fs::read(path).map_err(failed)?;
        let is_text = !bytes.starts_with(b"PK") && !bytes.starts_with(b"\xD0\xCF");
        let bytes = in_chosen(bytes, encoding.filter(|_| is_text), path.display())?;
        descriptions::read(&bytes, &|text| names.best(&folded_parts(text)).1 > 0)
            .map_err(|failure| failure.about(path.display()))
    }

    pub fn describe_from(
        &self,
        path: &Path,
        encoding: Option<&str>,
        is_preview: bool,
    ) -> Result<DescribeReport> {
        let tree = self.tree()?;
        let names = self.names(&tree)?;
        let rows = Self::read_descriptions(path, encoding, &names)?;
        let mut report = DescribeReport { rows: rows.len(), ..DescribeReport::default() };
        report.remarks.extend(
            doubt_about(path).filter(|_| encoding.is_none()).map(|doubt| Problem::new(path.display(), doubt)),
        );
        let (mut in_use, mut planned) =
            (self.store.description_fields()?, HashMap::<NodeKey, HashMap<String, String>>::new());
        for (row, found) in rows.iter().zip(self.matcher(&tree, &names, &rows)?.find_all(&rows)) {
            let named = row.files.first().and_then(|versions| versions.first()).or(row.names.first());
            let place = named
                .filter(|name| **name != row.place)
                .map_or(row.place.clone(), |name| format!("{} ({name})", row.place));
            let nodes = match found {
                Ok(nodes) => nodes,
                Err(doubtful) => {
                    let paths = self.some_paths(&tree, &doubtful)?;
                    let cause = match doubtful[..] {
                        [] => phrase!("describe.noMatch", "Nothing in the library has its name.").to_owned(),
                        _ => message!(
                            "describe.ambiguous",
                            "It could be any of these: {paths}. Give its folder too.",
                            paths
                        ),
                    };
                    report.problems.push(Problem::new(place, cause));
                    continue;
                }
            };
            let mut fields = Vec::new();
            for (name, value) in &row.fields {
                let name = Self::field_named(&name.chars().take(100).collect::<String>(), &in_use)?;
                if !in_use.contains(&name) {
                    in_use.push(name.clone());
                }
                fields.push((name, value.clone()));
            }
            let differs = |node: &NodeKey| {
                planned.get(node).is_some_and(|earlier| {
                    fields.iter().any(|(name, value)| earlier.get(name).is_some_and(|own| own != value))
                })
            };
            if let Some(node) = nodes.iter().find(|node| differs(node)) {
                let path = self.path_of(&tree, *node)?.join(SEPARATOR);
                report.problems.push(Problem::new(
                    place,
                    message!("describe.twice", "An earlier row describes {path} differently.", path),
                ));
                continue;
            }
            let mut replaced = Vec::new();
            for node in &nodes {
                let own = self.store.description(*node)?;
                replaced.extend(
                    fields
                        .iter()
                        .filter(|(name, value)| own.get(name).is_some_and(|before| before != value))
                        .map(|(name, _)| name.clone()),
                );
                let is_new = fields.iter().any(|(name, value)| own.get(name) != Some(value));
                planned.entry(*node).or_default().extend(fields.iter().filter(|_| is_new).cloned());
            }
            replaced.sort();
            replaced.dedup();
            report.matched.push(MatchedRow {
                place,
                path: self.some_paths(&tree, &nodes)?,
                fields,
                replaced,
            });
        }
        report.changed = planned.values().filter(|fields| !fields.is_empty()).count();
        if !is_preview {
            self.steps.change_tree(ChangeKind::Edit, |effect| {
                planned.into_iter().try_for_each(|(node, fields)| {
                    effect.describe(self.store, node, |own| own.extend(fields)).map(drop)
                })
            })?;
        }
        Ok(report)
    }
}
