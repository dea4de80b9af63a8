//! The commands that arrange, describe and cite the library, and those for fields and links.

use super::{
    Run,
    catalogue_arguments::{CatalogueCommand, FieldCommand},
    console::{Status, counted, lines, printable},
};
use postil_project::{
    Field, NodeKey, NodeKind, Project,
    model::{FieldType, Result, date_meaning},
};
use serde::Serialize;
use serde_json::{Map, Value, json};
use std::{collections::HashMap, path::Path};

/// One line of `tree`.
#[derive(Serialize)]
struct Branch {
    name: String,
    kind: NodeKind,
    /// 0 at the top.
    depth: usize,
    annotations: i64,
    /// A page's IRI.
    canvas: Option<String>,
}

fn nodes(project: &Project, names: &[String]) -> Result<Vec<NodeKey>> {
    names.iter().map(|name| project.find_node(name)).collect()
}

fn branches(project: &Project) -> Result<Vec<Branch>> {
    let entries: HashMap<_, _> =
        project.library_tree(&[], "")?.entries.into_iter().map(|entry| (entry.key, entry)).collect();
    let children = project.library_tree(&Vec::from_iter(entries.keys().copied()), "")?.children;
    let pages: HashMap<_, _> =
        project.page_entries(&project.pages_in(&[0])?)?.into_iter().map(|page| (page.key, page)).collect();
    let (counts, mut all, mut waiting) = (project.annotation_counts()?, Vec::new(), vec![(0, 0)]);
    while let Some((key, level)) = waiting.pop() {
        let branch = |name: &String, kind, annotations, canvas| Branch {
            name: name.clone(),
            kind,
            depth: level - 1,
            annotations,
            canvas,
        };
        all.extend(
            entries
                .get(&key)
                .map(|own| branch(&own.name, own.kind, counts.get(&key).copied().unwrap_or(0), None)),
        );
        all.extend(pages.get(&key).map(|own| {
            branch(&own.name, NodeKind::Page, own.canvas.annotations, Some(own.canvas.id.clone()))
        }));
        waiting.extend(children.get(&key).into_iter().flatten().rev().map(|child| (*child, level + 1)));
    }
    Ok(all)
}

impl Run {
    pub fn catalogue_command(&self, command: CatalogueCommand) -> Result<Status> {
        let project = match command {
            CatalogueCommand::Field { command: FieldCommand::Add { .. } } => self.open_or_create()?,
            _ => self.open()?,
        };
        let quietly = |done: Result<()>| done.and_then(|()| self.console.quiet_result(&json!({})));
        match command {
            CatalogueCommand::Tree => self.console.result(&branches(&project)?, |all| {
                lines(all, |own| {
                    let count = (own.annotations > 0)
                        .then(|| format!("  ({})", counted(own.annotations, "annotation")));
                    format!("{}{}{}", "  ".repeat(own.depth), own.name, count.unwrap_or_default())
                })
            }),
            CatalogueCommand::Remove { names } => {
                let trashed = project.remove_nodes(&nodes(&project, &names)?)?;
                self.console.remark(&project.dangling_links()?);
                self.console.result(&json!({"removed": names, "trashed": trashed}), |_| {
                    format!(
                        "Removed, with {}. `postil undo` brings all of it back.",
                        counted(trashed, "annotation")
                    )
                })
            }
            CatalogueCommand::Rename { node, name } => {
                quietly(project.rename(project.find_node(&node)?, &name))
            }
            CatalogueCommand::Move { nodes: names, into, before } => {
                let [into, before] =
                    [into, before].map(|name| name.map(|name| project.find_node(&name)).transpose());
                let (before, moved) = (before?, nodes(&project, &names)?);
                let beside = before.map(|key| project.parent_of(key)).transpose()?;
                quietly(project.move_nodes(&moved, beside.or(into?).unwrap_or(0), before))
            }
            CatalogueCommand::Group { pages, name } => {
                quietly(project.group_pages(&nodes(&project, &pages)?, &name).map(drop))
            }
            CatalogueCommand::Describe { from: Some(path), dry_run, .. } => {
                return self.describe_from(&project, &path, dry_run);
            }
            CatalogueCommand::Describe { nodes: names, values, .. } => {
                self.describe(&project, &nodes(&project, &names)?, &values)
            }
            CatalogueCommand::Cite { name } => {
                let citation = match project.canvas_of(&name) {
                    Ok(canvas) => project.cite_canvases(&[canvas])?.pop().unwrap_or_default(),
                    Err(_) => project.cite(project.find_node(&name)?)?,
                };
                self.console.result(&citation, |own| printable(&own.footnote))
            }
            CatalogueCommand::Field { command } => self.field(&project, command),
            CatalogueCommand::Relate { id, other, label } => {
                self.relate(&project, &id, other.as_deref(), label.as_deref())
            }
        }
        .map(|()| Status::Done)
    }

    fn describe(&self, project: &Project, nodes: &[NodeKey], values: &[(String, String)]) -> Result<()> {
        if !values.is_empty() {
            project.describe(nodes, values)?;
        }
        let is_unread = |(name, value): &&(String, String)| {
            name.eq_ignore_ascii_case("date") && !value.is_empty() && date_meaning(value).is_none()
        };
        for (_, date) in values.iter().filter(is_unread) {
            self.console.say(format_args!(
                "note: “{date}” is kept as typed. It cannot be read as a date, so it sorts last."
            ));
        }
        let shared = project.shared_description(nodes)?.0;
        let fields: Map<String, Value> =
            shared.iter().map(|own| (own.name.clone(), own.value.clone().into())).collect();
        self.console.result(&fields, |_| {
            lines(&shared, |own| {
                format!("{}: {}{}", own.name, own.value, own.from.map_or("", |_| "  (inherited)"))
            })
        })
    }

    fn describe_from(&self, project: &Project, path: &Path, is_preview: bool) -> Result<Status> {
        let report = project.describe_from(path, self.encoding.as_deref(), is_preview)?;
        self.console.remark(&report.remarks);
        self.console.result(&report, |report| {
            let rows = lines(&report.matched, |row| {
                let replaced =
                    (!row.replaced.is_empty()).then(|| format!("  (replaces {})", row.replaced.join(", ")));
                format!("{} → {}{}", row.place, row.path, replaced.unwrap_or_default())
            });
            let (matched, changed, verb) = (
                report.matched.len(),
                counted(report.changed, "description"),
                if is_preview { "would change" } else { "changed" },
            );
            format!("{rows}{matched} of {} matched; {changed} {verb}.", report.rows)
        })?;
        Ok(self.console.conclude(&report.problems, !report.matched.is_empty()))
    }

    pub fn search_descriptions(&self, query: &str, limit: usize) -> Result<()> {
        self.console.result(&self.open()?.search_descriptions(query, limit)?, |hits| {
            lines(hits, |hit| {
                let fields: Vec<String> =
                    hit.fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
                format!("{}  {}", hit.citation.heading, fields.join("; "))
            })
        })
    }

    fn field(&self, project: &Project, command: FieldCommand) -> Result<()> {
        match command {
            FieldCommand::Add { name, kind, choices } => {
                let field =
                    Field::new(&name, FieldType::named(&kind.to_lowercase()).unwrap_or_default(), choices);
                project.define_field(&field).and_then(|()| self.console.quiet_result(&field))
            }
            FieldCommand::Remove { name } => {
                project.remove_field(&name).and_then(|()| self.console.quiet_result(&json!({"name": name})))
            }
            FieldCommand::List => self.console.result(&project.fields()?, |fields| {
                lines(fields, |own| {
                    format!("{:7} {}  {}", own.kind.name(), own.name, own.choices.join(", "))
                        .trim_end()
                        .to_owned()
                })
            }),
        }
    }

    fn relate(&self, project: &Project, id: &str, other: Option<&str>, label: Option<&str>) -> Result<()> {
        let Some(other) = other else {
            return self.console.result(&project.relations(id)?, |links| {
                lines(links, |link| {
                    let end = link
                        .other
                        .as_ref()
                        .map(|end| format!("{}: {}", end.page, end.words))
                        .unwrap_or_default();
                    let (arrow, label) =
                        (if link.is_outgoing { "→" } else { "←" }, link.label.as_deref().unwrap_or_default());
                    let state = match link.state {
                        postil_project::EndState::Live => "",
                        postil_project::EndState::Trashed => "  (in the trash)",
                        postil_project::EndState::Missing => "(not in this project)",
                    };
                    format!("{}  {label} {arrow} {}  {end}{state}", link.id, link.other_id)
                })
            });
        };
        let term = label.and_then(|label| project.term_tag(label).ok());
        let (label, iri) =
            term.as_ref().map_or((label, None), |term| (Some(&term.value), term.source.as_deref()));
        let id = project.relate(id, other, label, iri)?;
        self.console.result(&json!({"id": id}), |_| printable(&id))
    }
}
