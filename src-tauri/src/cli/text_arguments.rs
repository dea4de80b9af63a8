//! The commands for the text of scans. Scripts rely on these names: add to them, never change them.

use clap::{Subcommand, ValueEnum};
use postil_project::formats::page_text::TextFormat;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum TextCommand {
    /// Print a page's text, in reading order
    Text {
        #[arg(required_unless_present = "source")]
        canvas: Option<String>,
        /// All the pages of this source instead
        #[arg(long, conflicts_with = "canvas")]
        source: Option<String>,
        /// [default: plain]
        #[arg(long, ignore_case = true, value_parser = TextFormat::ALL.map(TextFormat::name))]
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
    /// Correct a line of a page's text
    Correct {
        /// An id that `text --json` or `search --in text` prints
        line: String,
        #[arg(long, allow_hyphen_values = true)]
        text: String,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SearchIn {
    Annotations,
    Text,
}
