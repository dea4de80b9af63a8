//! The commands for the text of scans.

use super::{
    Run,
    console::{Status, counted, lines},
    destination,
    text_arguments::{Engine, TextCommand},
};
use postil_project::{
    Destination, EngineChoice, EngineName, Extent, Project, TextImport, TextQuery,
    formats::page_text::TextFormat,
    model::{Problem, Result},
};

pub fn summary(TextImport { pages, lines, unchanged, .. }: &TextImport) -> String {
    format!("{} of text on {}, {unchanged} unchanged.", counted(lines, "line"), counted(pages, "page"))
}

impl Run {
    pub fn text_command(&self, command: TextCommand) -> Result<Status> {
        match command {
            TextCommand::Correct { line, text } => {
                self.console.quiet_result(&self.open()?.correct_line(&line, &text)?)?
            }
            TextCommand::Ocr { canvases, all, source, engine, language, again } => {
                let name = match engine {
                    Engine::Builtin => EngineName::Builtin,
                    Engine::Tesseract => EngineName::Tesseract,
                };
                return self.recognise(
                    &canvases,
                    all,
                    source.as_deref(),
                    EngineChoice::new(Some(name), language.as_deref()),
                    again,
                );
            }
            TextCommand::Text { canvas, source, format, output, history, restore } => {
                let project = self.open()?;
                let extent = match canvas {
                    Some(name) => Extent::Canvas { key: project.find_canvas(&name)? },
                    None => Extent::Source { key: project.find_source(&source.unwrap_or_default())? },
                };
                if let (Extent::Canvas { key }, Some(version)) = (extent, restore) {
                    project.restore_text(key, version)?;
                }
                match (extent, format, destination(output)) {
                    (Extent::Canvas { key }, ..) if history => {
                        self.console.result(&project.text_history(key)?, |versions| {
                            lines(versions, |one| {
                                let (author, what) = (
                                    one.author.as_deref().unwrap_or("?"),
                                    if one.lines == 1 {
                                        one.after.concat()
                                    } else {
                                        counted(one.lines, "line")
                                    },
                                );
                                format!(
                                    "{:7}  {}  {:8} {author}: {what}",
                                    one.version,
                                    one.time,
                                    one.kind.name()
                                )
                            })
                        })
                    }
                    (_, None, Destination::StandardOutput) if self.console.prints_json() => {
                        self.print_lines(&project, extent)
                    }
                    (_, Some(format), destination) if format.eq_ignore_ascii_case("pdf") => {
                        self.console.remark(&project.write_searchable_pdf(
                            extent,
                            &destination,
                            &self.console,
                        )?);
                        self.tell_path(&destination)
                    }
                    (_, format, destination) => {
                        let format = format.as_deref().map_or(Ok(TextFormat::Plain), TextFormat::named)?;
                        self.console.remark(&project.write_text(
                            extent,
                            format,
                            &destination,
                            &self.console,
                        )?);
                        self.tell_path(&destination)
                    }
                }?
            }
        }
        Ok(Status::Done)
    }

    fn recognise(
        &self,
        canvases: &[String],
        all: bool,
        source: Option<&str>,
        choice: EngineChoice,
        again: bool,
    ) -> Result<Status> {
        let project = if canvases.is_empty() { self.open()? } else { self.open_or_create()? };
        let mut extents = canvases
            .iter()
            .map(|name| Ok(Extent::Canvas { key: self.find_or_add(&project, name)? }))
            .collect::<Result<Vec<_>>>()?;
        extents.extend(
            source.map(|name| project.find_source(name)).transpose()?.map(|key| Extent::Source { key }),
        );
        extents.extend(all.then_some(Extent::Project));
        let report = project.recognise(&extents, choice, again, &self.console)?;
        self.console.remark(&report.remarks);
        self.console.result(&report, |report| {
            format!(
                "{} read, {} blank, {} had been read before.",
                counted(report.read, "page"),
                report.blank,
                report.skipped
            )
        })?;
        Ok(self.console.conclude(&report.problems, report.read + report.blank + report.skipped > 0))
    }

    fn print_lines(&self, project: &Project, extent: Extent) -> Result<()> {
        self.console.remark(&project.read_unread_text(extent, &self.console)?);
        let pages = match extent {
            Extent::Canvas { key } => vec![project.canvas(key)?],
            Extent::Source { key } => project.canvases(key)?,
            Extent::Project => project.list()?,
        };
        let mut all = Vec::new();
        for page in pages {
            let text = project.page_text(page.key)?;
            self.console
                .remark(&Vec::from_iter(text.remarks.iter().map(|remark| Problem::new(&page.label, remark))));
            all.extend(text.lines);
        }
        self.console.quiet_result(&all)
    }

    pub fn search_text(&self, query: &str, is_tolerant: bool, limit: usize) -> Result<()> {
        let project = self.open()?;
        self.console.remark(&project.read_unread_text(Extent::Project, &self.console)?);
        let found = project.search_text(TextQuery::new(query, is_tolerant, limit))?;
        if found.unread > 0 {
            self.console.say(format_args!(
                "note: the text of {} could not be had, and was not searched.",
                counted(found.unread, "page")
            ));
        }
        if found.next.is_some() {
            self.console.say(format_args!("note: there are more than {limit}. Raise --limit to see them."));
        }
        let canvases = Vec::from_iter(found.hits.iter().map(|hit| hit.canvas_key));
        let citations =
            if self.console.prints_json() { Vec::new() } else { project.cite_canvases(&canvases)? };
        self.console.result(&found.hits, |hits| {
            lines(&Vec::from_iter(hits.iter().zip(citations)), |(hit, page)| {
                format!("{}  {}: {}", hit.line, page.heading, hit.text)
            })
        })
    }
}
