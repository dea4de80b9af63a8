//! The command line: arguments in, one call to the project, words or JSON out.

mod annotations;
mod arguments;
mod catalogue;
mod catalogue_arguments;
mod console;
mod exchange;
mod library;
mod manual;
mod map_arguments;
mod maps;
mod page_texts;
mod remote_arguments;
mod safety;
mod search;
mod sync;
mod text_arguments;
#[cfg(windows)]
mod windows;

use arguments::{Arguments, Command};
use clap::{CommandFactory, FromArgMatches};
use console::{Console, Status};
use postil_project::{
    CanvasKey, Destination, Environment, Input, Project, Reading, SyncOptions,
    model::{ErrorCode, Result},
};
use std::{
    path::{Path, PathBuf},
    process::ExitCode,
    sync::Arc,
    time::Duration,
};
use text_arguments::SearchIn;

struct Run {
    console: Console,
    environment: Arc<Environment>,
    project: Option<PathBuf>,
    encoding: Option<String>,
    system: Option<String>,
}

pub fn main() -> ExitCode {
    #[cfg(windows)]
    windows::use_parent_console();
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    #[cfg(windows)]
    let arguments = windows::expand_wildcards(arguments);
    let Arguments { project, json, offline, verbose, author, encoding, crs, locations, command } = arguments;
    let mut environment = Environment::of_user(offline);
    environment.author = author;
    crate::log::start(environment.log_file(), verbose);
    let name = matches.subcommand_name().unwrap_or("window");
    tracing::debug!(command = name, version = env!("CARGO_PKG_VERSION"), "started");
    let run = Run {
        console: Console::new(json),
        environment: Arc::new(environment),
        project,
        encoding,
        system: crs,
    };
    // A desktop may hand over files as `file:` addresses.
    let is_url = |location: &&String| location.contains("://");
    let outcome =
        match (command, locations.iter().find(|location| !is_url(location) && !Path::new(location).exists()))
        {
            (Some(command), _) if locations.is_empty() => run.command(command),
            (None, None) => run.window(locations),
            (_, unknown) => {
                let word = unknown.unwrap_or(&locations[0]);
                run.console.say(format_args!(
                    "error: “{word}” is neither a command nor a file. See `postil --help`."
                ));
                Ok(Status::WrongUsage)
            }
        };
    let status = outcome.unwrap_or_else(|failure| match failure.code {
        // Here only a closed pipe cancels, as with `| head`, which is not an error.
        ErrorCode::Cancelled => Status::Done,
        _ => {
            crate::log::failure(name, &failure);
            run.console.say(format_args!("error: {failure}"));
            Status::Failed
        }
    });
    tracing::debug!(command = name, status = status as u8, "ended");
    ExitCode::from(status as u8)
}

fn input(path: PathBuf) -> Input {
    if path == Path::new("-") { Input::Standard } else { Input::File(path) }
}

fn destination(path: Option<PathBuf>) -> Destination {
    path.filter(|path| path != Path::new("-")).map_or(Destination::StandardOutput, Destination::File)
}

impl Run {
    fn path(&self) -> PathBuf {
        self.project.clone().unwrap_or_else(|| self.environment.default_project())
    }

    fn reading(&self) -> Reading<'_> {
        Reading::new(self.encoding.as_deref(), self.system.as_deref())
    }

    fn open(&self) -> Result<Project> {
        Project::open(&self.path(), self.environment.clone())
    }

    fn open_or_create(&self) -> Result<Project> {
        Project::open_or_create(&self.path(), self.environment.clone())
    }

    /// The canvas with this name, added first if it is a file that the project lacks.
    fn find_or_add(&self, project: &Project, name: &str) -> Result<CanvasKey> {
        let (canvas, remarks) = project.find_or_add_canvas_with_remarks(name)?;
        self.console.remark(&remarks);
        Ok(canvas)
    }

    /// Takes the fingerprints of pages that have just been annotated, as far as that is quick. The window and
    /// `check` take the rest.
    fn fingerprint(&self, project: &Project) {
        if let Err(failure) = project.fingerprint_pages(Duration::from_secs(1), 50_000_000) {
            crate::log::failure("fingerprint", &failure);
        }
    }

    #[cfg(feature = "desktop")]
    fn window(&self, locations: Vec<String>) -> Result<Status> {
        let outcome = crate::desktop::run(self.environment.clone(), self.project.clone(), locations);
        #[cfg(windows)]
        let outcome = outcome.inspect_err(|failure| windows::show_unless_printed(&failure.message));
        outcome.map(|()| Status::Done)
    }

    #[cfg(not(feature = "desktop"))]
    fn window(&self, _locations: Vec<String>) -> Result<Status> {
        self.console
            .say("error: this Postil was built without its window. See `postil --help` for the commands.");
        Ok(Status::WrongUsage)
    }

    fn command(&self, command: Command) -> Result<Status> {
        let done = |result: Result<()>| result.map(|()| Status::Done);
        match command {
            Command::Add { locations, headers } => self.add(locations, headers),
            Command::List => done(self.list()),
            Command::Attach { placeholder, canvas, shapes } => {
                done(self.attach(&placeholder, &canvas, shapes))
            }
            Command::Waveform { canvas } => done(self.waveform(&canvas)),
            Command::Map(command) => done(self.map_command(command)),
            Command::Relink { folder } => self.relink(&folder),
            Command::Download { source, pages, dry_run } => self.download(&source, pages, dry_run),
            Command::Annotate { canvas, content, transcription } => {
                done(self.annotate(&canvas, content, transcription))
            }
            Command::Edit { id, content, untags, review } => {
                self.edit(&id, content, untags, review.as_deref())
            }
            Command::Delete { ids } => done(self.delete(&ids)),
            Command::Restore { ids } => {
                done(self.open()?.restore(&ids).and_then(|()| self.console.quiet_result(&ids)))
            }
            Command::Undo => self.tell_step("undo", self.open()?.undo_step()?),
            Command::Redo => self.tell_step("redo", self.open()?.redo_step()?),
            Command::Conflicts => done(self.conflicts()),
            Command::Resolve { id, keep } => done(self.resolve(&id, keep)),
            Command::Import { files, onto, overwrite_corrections } => {
                self.import(files, onto.as_deref(), overwrite_corrections)
            }
            Command::PageText(command) => self.text_command(command),
            Command::Catalogue(command) => self.catalogue_command(command),
            Command::Export { output, choice } => self.export(output, &choice),
            Command::Convert { file, output } => self.convert(file, output),
            Command::Render { canvas, output, width, as_shown } => {
                done(self.render(&canvas, output, width, as_shown))
            }
            Command::Clip { id, output } => done(self.clip(&id, output)),
            Command::Crop { id, output, as_shown } => done(self.crop(&id, output, as_shown)),
            Command::Tile { file, output, page, base_url } => {
                done(self.tile(&file, page, &output, base_url.as_deref()))
            }
            Command::Publish { folder, base_url } => self.publish(&folder, &base_url),
            Command::Remote { command } => done(self.remote(command)),
            Command::Login { name } => done(self.login(&name)),
            Command::Sync { name, dry_run, accept_deletions } => {
                self.sync(name.as_deref(), SyncOptions { dry_run, accept_deletions })
            }
            Command::Refused { id: Some(id), make: Some(outcome) } => done(self.remedy(&id, outcome)),
            Command::Refused { .. } => done(self.refused()),
            Command::KeepLocal { id, off } => done(self.keep_local(&id, !off)),
            Command::Share { id, with } => done(self.share(&id, &with)),
            Command::PageName { canvas, add, size, remove } => {
                done(self.page_name(&canvas, add.as_deref(), size, remove.as_deref()))
            }
            Command::Link { canvas, remote_canvas, manifest } => {
                done(self.link(&canvas, &remote_canvas, &manifest))
            }
            Command::Reply { id, text } => done(self.reply(&id, &text)),
            Command::Search { query, limit, within: SearchIn::Text, tolerant } => {
                done(self.search_text(&query, tolerant, limit))
            }
            Command::Search { query, limit, within: SearchIn::Descriptions, .. } => {
                done(self.search_descriptions(&query, limit))
            }
            Command::Search { query, limit, .. } => done(self.search(&query, limit)),
            Command::Tag { command } => done(self.tag(command)),
            Command::Vocabulary { command } => done(self.vocabulary(command)),
            Command::History { id, restore } => done(self.history(&id, restore)),
            Command::Watch { since } => done(self.watch(since)),
            Command::Check => self.check(),
            Command::Backup { file } => done(self.backup(&file)),
            Command::Completions { shell } => done(manual::completions(shell)),
            Command::Man => done(manual::page()),
            #[cfg(feature = "desktop")]
            Command::Bindings => done(self.console.result(&crate::desktop::bindings(), String::clone)),
        }
    }
}
