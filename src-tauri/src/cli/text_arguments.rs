//! The commands for the text of scans. Scripts rely on these names: add to them, never change them.

use clap::{Subcommand, ValueEnum};
use postil_project::formats::page_text::TextFormat;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum TextCommand {
    /// Print a page's text, in reading order, or save it
    Text {
        #[arg(required_unless_present = "source")]
        canvas: Option<String>,
        /// All the pages of this source instead
        #[arg(long, conflicts_with = "canvas")]
        source: Option<String>,
        /// `pdf` is the pictures with the text laid over them [default: plain]
        #[arg(long, ignore_case = true, value_parser = format_names())]
        format: Option<String>,
        /// For a source as ALTO or PAGE, a folder [default: standard output]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// List the changes to it instead, newest first
        #[arg(long, conflicts_with_all = ["source", "format", "output"])]
        history: bool,
        /// First go back to the text after this change
        #[arg(long, value_name = "VERSION", conflicts_with = "source")]
        restore: Option<i64>,
    },
    /// Read the pages that have no text yet
    Ocr {
        #[arg(value_name = "CANVAS", required_unless_present_any = ["all", "source"])]
        canvases: Vec<String>,
        /// Every page of the project
        #[arg(long, conflicts_with_all = ["canvases", "source"])]
        all: bool,
        /// Every page of this source
        #[arg(long, conflicts_with = "canvases")]
        source: Option<String>,
        #[arg(long, default_value = "builtin")]
        engine: Engine,
        /// For Tesseract, such as rus or deu+frk
        #[arg(long, value_name = "L")]
        language: Option<String>,
        /// Also read those that have text. Corrected lines are kept
        #[arg(long)]
        again: bool,
    },
    /// Correct a line of a page's text
    Correct {
        /// An id that `text --json` or `search --in text` prints
        line: String,
        #[arg(long, allow_hyphen_values = true)]
        text: String,
    },
}

fn format_names() -> Vec<&'static str> {
    TextFormat::ALL.map(TextFormat::name).into_iter().chain(["pdf"]).collect()
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    Builtin,
    Tesseract,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SearchIn {
    Annotations,
    Text,
    Descriptions,
}
