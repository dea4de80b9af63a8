//! The command line's contract. Scripts rely on these names: add to them, never change them.

use super::{
    catalogue_arguments::{CatalogueCommand, assignment},
    map_arguments::MapCommand,
    remote_arguments::RemoteCommand,
    text_arguments::{SearchIn, TextCommand},
};
use clap::{Args, Parser, Subcommand, ValueEnum};
use postil_project::{PageRange, formats::FORMATS};
use std::path::PathBuf;

/// Mark up scans and IIIF manuscripts, offline, as W3C Web Annotations.
///
/// Without a command, Postil opens its window. Exit status: 0 done, 1 failed, 2 wrong usage,
/// 3 done in part.
#[derive(Parser)]
#[command(name = "postil", bin_name = "postil", version, subcommand_precedence_over_arg = true)]
pub struct Arguments {
    /// The project [default: one in your data folder]
    #[arg(short, long, global = true, env = "POSTIL_PROJECT", value_name = "FILE")]
    pub project: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Make no network request
    #[arg(long, global = true)]
    pub offline: bool,
    /// Print the log on standard error
    #[arg(long, global = true)]
    pub verbose: bool,
    /// Your name on what you write [default: the one in the settings]
    #[arg(long, global = true, env = "POSTIL_AUTHOR", value_name = "NAME")]
    pub author: Option<String>,
    /// The encoding of the texts, tables, subtitles and vocabularies to read [default: detected]
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<String>,
    /// A coordinate system, by EPSG code, name, PROJ string or WKT: that of files which name none, or the one to warp to
    #[arg(long, global = true, value_name = "CRS", allow_hyphen_values = true)]
    pub crs: Option<String>,
    /// A project to open in the window, or sources to add to it
    #[arg(value_name = "PATH|URL")]
    pub locations: Vec<String>,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Add files, folders, IIIF manifests and collections
    Add {
        #[arg(required = true, value_name = "PATH|URL")]
        locations: Vec<String>,
        /// A header that the server wants on every request
        #[arg(short = 'H', long = "header", value_name = "NAME: VALUE")]
        headers: Vec<String>,
    },
    /// List the canvases
    List,
    /// Make an annotation and print its id
    Annotate {
        /// An IRI, a file's path (with #page=N for a later page), or `world`
        canvas: String,
        #[command(flatten)]
        content: Content,
        /// The words that are written or spoken there
        #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
        transcription: Option<String>,
    },
    /// Change an annotation
    Edit {
        /// Any id that `export` prints
        id: String,
        #[command(flatten)]
        content: Content,
        /// Remove a tag
        #[arg(long = "untag", value_name = "TAG", allow_hyphen_values = true)]
        untags: Vec<String>,
        /// Set its review state
        #[arg(long, value_parser = ["pending", "approved", "rejected", "none"])]
        review: Option<String>,
    },
    /// Move annotations to the trash
    Delete {
        #[arg(required = true, value_name = "ID")]
        ids: Vec<String>,
    },
    /// Bring annotations back from the trash
    Restore {
        #[arg(required = true, value_name = "ID")]
        ids: Vec<String>,
    },
    /// Take back the last step, such as a whole import
    Undo,
    /// Take the step that was last undone again
    Redo,
    /// Read annotations in any known format, a PDF's own comments, or a page's text
    Import {
        /// `-` is standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Put them on this canvas, whatever they name
        #[arg(long, value_name = "CANVAS")]
        onto: Option<String>,
        /// Let a page's text replace even the lines that have been corrected
        #[arg(long)]
        overwrite_corrections: bool,
    },
    /// Write annotations
    Export {
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        choice: ExportChoice,
    },
    /// Import and export in one step, with no project
    Convert {
        /// `-` is standard input
        file: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    /// Give a page whose file is missing or has changed another, or show a placeholder's annotations on a canvas
    Attach {
        #[arg(value_name = "CANVAS")]
        placeholder: String,
        /// For a placeholder, any canvas
        #[arg(value_name = "FILE")]
        canvas: String,
        /// What becomes of its shapes [default: they follow a picture that is plainly the same]
        #[arg(long)]
        shapes: Option<Shapes>,
    },
    /// List the annotations that were changed both here and elsewhere
    Conflicts,
    /// Settle a conflict
    Resolve {
        id: String,
        #[arg(long)]
        keep: Side,
    },
    /// Draw a canvas with its annotations
    Render {
        canvas: String,
        /// A .png or .jpg file
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// In pixels [default: the canvas's own]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        width: Option<u32>,
        /// Turned and adjusted as the page is shown in the window
        #[arg(long)]
        as_shown: bool,
    },
    /// Cut out an annotation's region at full resolution, masked to its shape
    Crop {
        id: String,
        /// A .png or .jpg file
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Turned and adjusted as the page is shown in the window
        #[arg(long)]
        as_shown: bool,
    },
    /// Save an annotation's stretch of a recording
    Clip {
        id: String,
        /// A .wav file, or for a film .mp4 or .webm
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Make a static IIIF level 0 image service
    Tile {
        file: PathBuf,
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
        /// Which page of the file
        #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
        page: u32,
        /// The address that DIR will have [default: "."]
        #[arg(long, value_name = "URL")]
        base_url: Option<String>,
    },
    /// Keep a remote source for offline use
    Download {
        /// Its address, its label, or one of its canvases
        source: String,
        /// Only these pages
        #[arg(long, value_name = "FIRST-LAST", value_parser = page_range)]
        pages: Option<PageRange>,
        /// Only say how much there is to fetch
        #[arg(long)]
        dry_run: bool,
    },
    /// Make a static IIIF site of manifests, tiles and annotation pages
    Publish {
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The address that DIR will have
        #[arg(long, value_name = "URL")]
        base_url: String,
    },
    /// Print a recording's waveform: its loudest sample, from 0 to 255, every hundredth of a second
    Waveform { canvas: String },
    #[command(flatten)]
    Catalogue(CatalogueCommand),
    #[command(flatten)]
    Map(MapCommand),
    #[command(flatten)]
    PageText(TextCommand),
    /// Find moved files by their content, and the pictures that an import could not find
    Relink { folder: PathBuf },
    /// Add, list and remove the servers that the project syncs with
    Remote {
        #[command(subcommand)]
        command: RemoteCommand,
    },
    /// Keep a remote's token or cookie, read from standard input, in the system's keyring
    Login { name: String },
    /// Sync both ways with one remote, or with all
    Sync {
        name: Option<String>,
        /// Only say what would be sent and received
        #[arg(long)]
        dry_run: bool,
        /// Trash what is gone from the server, even if that is suspiciously much
        #[arg(long)]
        accept_deletions: bool,
    },
    /// List the changes that a server has refused, or settle one
    Refused {
        #[arg(requires = "make")]
        id: Option<String>,
        /// What becomes of your change
        #[arg(long, requires = "id")]
        make: Option<Outcome>,
    },
    /// Keep an annotation out of every sync
    KeepLocal {
        id: String,
        /// Let it sync again
        #[arg(long)]
        off: bool,
    },
    /// Send an annotation to a remote though it came from another, or from a manifest
    Share {
        id: String,
        #[arg(long, value_name = "REMOTE")]
        with: String,
    },
    /// List, add or remove the further names that a page has on a Heratio site
    PageName {
        canvas: String,
        /// The address of the picture that the record's own page shows
        #[arg(long, value_name = "URL", conflicts_with = "remove")]
        add: Option<String>,
        /// That picture's size [default: it is fetched and measured]
        #[arg(long, value_name = "WxH", requires = "add", value_parser = size)]
        size: Option<(f64, f64)>,
        #[arg(long, value_name = "URL")]
        remove: Option<String>,
    },
    /// Declare a local scan to be a remote canvas
    Link {
        canvas: String,
        remote_canvas: String,
        /// The manifest that has the remote canvas
        #[arg(long, value_name = "URL")]
        manifest: String,
    },
    /// Reply to an annotation, and print the reply's id
    Reply {
        id: String,
        #[arg(long, allow_hyphen_values = true)]
        text: String,
    },
    /// Find annotations by their words, and by filters such as tag:seal or author:name, or lines in pages' text
    Search {
        #[arg(allow_hyphen_values = true)]
        query: String,
        /// So many at most: the newest annotations, or the first lines
        #[arg(long, value_name = "N", default_value_t = 100)]
        limit: usize,
        /// Where to look
        #[arg(long = "in", value_name = "WHAT", default_value = "annotations")]
        within: SearchIn,
        /// In pages' text, forgive one wrong letter in a word
        #[arg(long)]
        tolerant: bool,
    },
    /// List, rename, merge and colour tags, or tag what a search finds
    Tag {
        #[command(subcommand)]
        command: TagCommand,
    },
    /// Load vocabularies, and look terms up
    Vocabulary {
        #[command(subcommand)]
        command: VocabularyCommand,
    },
    /// List an annotation's versions, newest first
    History {
        id: String,
        /// First make this version the newest
        #[arg(long, value_name = "REVISION")]
        restore: Option<i64>,
    },
    /// Print a line of JSON for each create, edit and delete, whoever makes it
    Watch {
        /// Begin after this revision [default: the latest]
        #[arg(long, value_name = "REVISION")]
        since: Option<i64>,
    },
    /// Check the project for damage, and its files for changes
    Check,
    /// Copy the project, safely, even while it is in use
    Backup { file: PathBuf },
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    /// Print the interface's types, for ui/src/kit/api/bindings.ts
    #[cfg(feature = "desktop")]
    #[command(hide = true)]
    Bindings,
}

#[derive(Args)]
pub struct Content {
    /// A rectangle, in pixels or after `percent:`
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, group = "part")]
    pub xywh: Option<String>,
    /// Any shape, as SVG or the path of an SVG file
    #[arg(long, group = "part")]
    pub svg: Option<String>,
    /// Seconds or clock times; one alone is an instant. It combines with a shape
    #[arg(long, value_name = "START,END", allow_hyphen_values = true, conflicts_with = "wkt")]
    pub time: Option<String>,
    /// A place: WKT, longitude first, or a latitude and a longitude
    #[arg(long, group = "part", allow_hyphen_values = true)]
    pub wkt: Option<String>,
    /// A passage of a text, by its words, which must stand there just once
    #[arg(long, value_name = "TEXT", group = "part", conflicts_with = "time", allow_hyphen_values = true)]
    pub quote: Option<String>,
    /// Cells of a table: B2, A1:C9, 3:5 or B:C, after `Sheet!` for a later sheet
    #[arg(long, value_name = "A1:B2", group = "part", conflicts_with = "time")]
    pub cells: Option<String>,
    /// Add a term from a vocabulary, by its label or IRI
    #[arg(long = "term", value_name = "TERM")]
    pub terms: Vec<String>,
    /// The note, in Markdown. It replaces the first comment
    #[arg(long, allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Add a tag
    #[arg(long = "tag", value_name = "TAG", allow_hyphen_values = true)]
    pub tags: Vec<String>,
    /// Set a field. An empty value clears it
    #[arg(long = "field", value_name = "NAME=VALUE", value_parser = assignment)]
    pub fields: Vec<(String, String)>,
}

#[derive(Args)]
pub struct ExportChoice {
    /// Only those on this canvas
    #[arg(long, conflicts_with = "source")]
    pub canvas: Option<String>,
    /// Only those in this source, folder or document
    #[arg(long)]
    pub source: Option<String>,
    /// Only those that a search finds
    #[arg(long, allow_hyphen_values = true)]
    pub query: Option<String>,
    /// With their earlier versions
    #[arg(long)]
    pub history: bool,
    /// A report's title [default: the project's name]
    #[arg(long, allow_hyphen_values = true)]
    pub title: Option<String>,
    /// Turn and adjust pictures as their pages are shown in the window
    #[arg(long)]
    pub as_shown: bool,
    /// Put notes into subtitles and transcripts too
    #[arg(long)]
    pub notes: bool,
}

#[derive(Args)]
pub struct Output {
    /// The format to write
    #[arg(long, default_value = "w3c", ignore_case = true, value_parser = format_names())]
    pub format: String,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Shapes {
    Keep,
    Scale,
    TurnRight,
    TurnHalf,
    TurnLeft,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Side {
    Mine,
    Theirs,
    Both,
}

#[derive(Subcommand)]
pub enum TagCommand {
    /// Most used first
    List,
    /// Tag all that a search finds, as one step
    Add {
        tag: String,
        #[arg(long, allow_hyphen_values = true)]
        query: String,
    },
    /// To a tag that exists, this merges the two
    Rename { old: String, new: String },
    /// Take a tag off every annotation, as one step
    Delete { tag: String },
    /// Give a tag a colour such as #d55e00, or none
    Colour { tag: String, colour: Option<String> },
}

#[derive(Subcommand)]
pub enum VocabularyCommand {
    /// Load CSV, or SKOS as Turtle or RDF/XML
    Add {
        file: PathBuf,
    },
    List,
    Remove {
        name: String,
    },
    /// List the terms whose labels have these words
    Find {
        words: String,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Outcome {
    Copy,
    Reply,
    Nothing,
}

fn format_names() -> Vec<&'static str> {
    FORMATS
        .iter()
        .map(|format| format.describe())
        .filter(|format| !format.is_read_only)
        .map(|format| format.name)
        .collect()
}

fn page_range(text: &str) -> Result<PageRange, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let page = |number: &str| number.trim().parse().map_err(|_| "pages are given like 7 or 3-12");
    Ok(PageRange { first: page(first)?, last: page(last)? })
}

fn size(text: &str) -> Result<(f64, f64), &'static str> {
    let side = |number: &str| number.trim().parse::<u32>().ok().map(f64::from);
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or("a size is given like 1200x900")
}
