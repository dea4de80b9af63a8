//! The commands for search, tags, vocabularies, history and the feed of changes.

use super::{
    Run,
    arguments::{TagCommand, VocabularyCommand},
    console::{counted, lines},
};
use postil_project::{
    Destination, Export, Extent, Finding,
    formats::format_of,
    model::{Format, NewBody, Result, purpose},
};
use serde_json::json;
use std::time::Duration;

const POLL: Duration = Duration::from_millis(100);

impl Run {
    pub fn search(&self, query: &str, limit: usize) -> Result<()> {
        let project = self.open()?;
        if self.console.prints_json() {
            let mut export = Export::new(format_of(Format::Annotorious), Extent::Project);
            (export.query, export.limit) = (Some(query), Some(limit));
            return project.write_export(export, &Destination::StandardOutput, &self.console).map(drop);
        }
        self.console.result(&project.find(query, None, limit)?.hits, |hits| {
            lines(hits, |Finding { hit, citation, excerpt, .. }| {
                let words = excerpt.as_ref().map_or(&hit.annotation.summary, |own| &own.text);
                let tags: String = hit.annotation.tags.iter().map(|tag| format!(" [{tag}]")).collect();
                format!("{}  {}: {words}{tags}", hit.annotation.id, citation.heading)
            })
        })
    }

    pub fn tag(&self, command: TagCommand) -> Result<()> {
        let project = self.open()?;
        let changed = match command {
            TagCommand::List => {
                return self.console.result(&project.all_tags()?, |tags| {
                    lines(tags, |one| format!("{:7}  {}", one.count, one.tag))
                });
            }
            TagCommand::Colour { tag, colour } => {
                project.colour_tag(&tag, colour.as_deref())?;
                return self.console.quiet_result(&json!({"tag": tag, "colour": colour}));
            }
            TagCommand::Rename { old, new } => project.rename_tag(&old, &new)?,
            TagCommand::Delete { tag } => project.delete_tag(&tag)?,
            TagCommand::Add { tag, query } => {
                project.tag_matches(&query, &NewBody::new(purpose::TAGGING, &tag))?
            }
        };
        self.console
            .result(&json!({"changed": changed}), |_| format!("{} changed.", counted(changed, "annotation")))
    }

    pub fn vocabulary(&self, command: VocabularyCommand) -> Result<()> {
        let all = match command {
            VocabularyCommand::Add { file } => {
                let (vocabulary, doubt) =
                    self.open_or_create()?.load_vocabulary_in(&file, self.encoding.as_deref())?;
                self.console.remark(doubt.as_slice());
                vec![vocabulary]
            }
            VocabularyCommand::List => self.open()?.vocabularies()?,
            VocabularyCommand::Remove { name } => {
                self.open()?.remove_vocabulary(&name)?;
                return self.console.quiet_result(&json!({"name": name}));
            }
            VocabularyCommand::Find { words } => {
                return self.console.result(&self.open()?.terms(&words)?, |terms| {
                    lines(terms, |term| format!("{}  {}", term.iri, term.label))
                });
            }
        };
        self.console
            .result(&all, |all| lines(all, |one| format!("{}: {}", one.name, counted(one.terms, "term"))))
    }

    pub fn history(&self, id: &str, restore: Option<i64>) -> Result<()> {
        let project = self.open()?;
        restore.map(|revision| project.restore_version(id, revision)).transpose()?;
        self.console.result(&project.history(id)?, |versions| {
            lines(versions, |one| {
                format!(
                    "{:7}  {}  {:8} {}: {}",
                    one.revision,
                    one.time,
                    one.kind.name(),
                    one.author.as_deref().unwrap_or("?"),
                    one.annotation.summary
                )
            })
        })
    }

    /// Runs until it is stopped, or nobody reads it any more.
    pub fn watch(&self, since: Option<i64>) -> Result<()> {
        let (project, output) = (self.open()?, Destination::StandardOutput);
        let mut reached = since.map_or_else(|| project.versions().map(|(revision, _)| revision), Ok)?;
        self.console.say(format_args!("Watching {} from revision {reached}.", project.path().display()));
        loop {
            let (events, next) = project.events_after(reached)?;
            output.write(|out| {
                events
                    .iter()
                    .try_for_each(|event| writeln!(out, "{}", json!(event)))
                    .map_err(|error| output.failure(&error))
            })?;
            if std::mem::replace(&mut reached, next) == next {
                std::thread::sleep(POLL);
            }
        }
    }
}
