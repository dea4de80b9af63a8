//! The arguments of `postil remote`. Scripts rely on these names: add to them, never change them.

use clap::{Args, Subcommand, ValueEnum};

#[derive(Subcommand)]
pub enum RemoteCommand {
    /// URL is Heratio's site root, the container, or the Annotator API's root
    Add {
        name: String,
        url: String,
        #[command(flatten)]
        options: Box<RemoteOptions>,
    },
    List,
    /// Change what is passed on to a remote, and which of its viewers shows new annotations
    Set {
        name: String,
        #[command(flatten)]
        sharing: SharingOptions,
    },
    /// Its annotations stay, here and on the server
    Remove {
        name: String,
    },
}

#[derive(Args)]
pub struct RemoteOptions {
    #[arg(long)]
    pub kind: Kind,
    /// Sync only this source [default: all]
    #[arg(long = "source", value_name = "SOURCE")]
    pub sources: Vec<String>,
    /// Only receive
    #[arg(long)]
    pub read_only: bool,
    /// A header for every request
    #[arg(short = 'H', long = "header", value_name = "NAME: VALUE")]
    pub headers: Vec<String>,
    #[command(flatten)]
    pub sharing: SharingOptions,
    /// Heratio: who sees new annotations. `project` is you, editors and administrators, not its members
    #[arg(long, default_value = "private")]
    pub visibility: VisibilityName,
    /// Heratio: the project, for that visibility
    #[arg(long, value_name = "N")]
    pub project_id: Option<u64>,
    /// Annotator: where the token is fetched
    #[arg(long, value_name = "URL")]
    pub token_url: Option<String>,
    /// Annotator: a path of the store's own, such as update=/notes/:id
    #[arg(long = "url", id = "action", value_name = "ACTION=PATH")]
    pub urls: Vec<String>,
    /// Annotator: send PUT and DELETE as POST
    #[arg(long)]
    pub emulate_http: bool,
    /// Annotator: send JSON in a form field
    #[arg(long)]
    pub emulate_json: bool,
}

#[derive(Args)]
pub struct SharingOptions {
    /// Heratio: the viewer that shows new annotations [default: manifest]
    #[arg(long)]
    pub viewer: Option<ViewerName>,
    /// Also send what came from elsewhere [default: none]
    #[arg(long, value_name = "WHAT", value_delimiter = ',', value_parser = ["remotes", "manifests", "none"])]
    pub forward: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ViewerName {
    /// The site's IIIF viewer
    Manifest,
    /// The viewer on a record's own page
    Record,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Kind {
    Heratio,
    Wap,
    Annotator,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum VisibilityName {
    Private,
    Project,
    Public,
}
