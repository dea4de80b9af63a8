//! The commands for arranging, describing and citing the library, and for fields.

use clap::Subcommand;
use postil_project::model::FieldType;
use std::path::PathBuf;

#[derive(Subcommand)]
pub enum CatalogueCommand {
    /// Show the library's folders, documents and pages
    Tree,
    /// Take sources, folders or single pages out of the library. `undo` brings them back
    Remove {
        #[arg(required = true, value_name = "SOURCE")]
        names: Vec<String>,
    },
    /// Give a folder, document or page another name in the library. Its file keeps its own
    Rename {
        #[arg(value_name = "SOURCE|CANVAS")]
        node: String,
        name: String,
    },
    /// Move folders, documents or pages within the library
    Move {
        #[arg(required = true, value_name = "SOURCE|CANVAS")]
        nodes: Vec<String>,
        /// The folder or document to put them in [default: the top]
        #[arg(long, value_name = "SOURCE")]
        into: Option<String>,
        /// What to put them before, wherever that is
        #[arg(long, value_name = "SOURCE|CANVAS", conflicts_with = "into")]
        before: Option<String>,
    },
    /// Make a document of pages
    Group {
        #[arg(required = true, value_name = "CANVAS")]
        pages: Vec<String>,
        /// The document's name
        #[arg(long = "as", value_name = "NAME")]
        name: String,
    },
    /// Show or set a description, or take descriptions from a file
    Describe {
        /// A file, a folder, an address, or the end of a path in the library
        #[arg(value_name = "SOURCE|CANVAS", required_unless_present = "from")]
        nodes: Vec<String>,
        /// An empty value clears the field
        #[arg(long = "set", value_name = "FIELD=VALUE", value_parser = assignment)]
        values: Vec<(String, String)>,
        /// A spreadsheet, AtoM's CSV, EAD or METS, matched to files and folders by name
        #[arg(long, value_name = "FILE", conflicts_with_all = ["nodes", "values"])]
        from: Option<PathBuf>,
        /// Only say what would match
        #[arg(long, requires = "from", conflicts_with = "nodes")]
        dry_run: bool,
    },
    /// Print a line for a footnote
    Cite {
        #[arg(value_name = "SOURCE|CANVAS|ID")]
        name: String,
    },
    /// Add, list and remove the fields that annotations have
    Field {
        #[command(subcommand)]
        command: FieldCommand,
    },
    /// Link two annotations and print the link's id, or list one's links
    Relate {
        id: String,
        other: Option<String>,
        /// The relation, such as "copy of", or a vocabulary's term
        #[arg(long = "as", value_name = "LABEL", requires = "other", allow_hyphen_values = true)]
        label: Option<String>,
    },
}

#[derive(Subcommand)]
pub enum FieldCommand {
    /// Add a field, or change the one with this name
    Add {
        name: String,
        #[arg(long = "type", default_value = "text", ignore_case = true, value_parser = FieldType::ALL.map(FieldType::name))]
        kind: String,
        /// What a choice can be [default: anything]
        #[arg(long = "choice", alias = "choices", value_name = "VALUE", value_delimiter = ',')]
        choices: Vec<String>,
    },
    /// With those that came with imported annotations
    List,
    /// Annotations keep their values in it
    Remove { name: String },
}

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("a value is given like title=Deeds")?;
    Ok((name.to_owned(), value.to_owned()))
}
