//! How to reach a server. The settings are stored in the project; the credentials never are.

use crate::planner::Origin;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The kind of a server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum RemoteKind {
    /// A Heratio site.
    Heratio,
    /// A Web Annotation Protocol container.
    #[default]
    Wap,
    /// An Annotator store.
    Annotator,
}

/// Who sees what is sent to Heratio. It cannot be changed afterwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Visibility {
    /// The owner, editors and administrators.
    #[default]
    Private,
    /// The same people, with the annotation filed under a project. The project's other members do not see it.
    Project,
    /// Everyone.
    Public,
}

impl Visibility {
    /// The word that Heratio takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Private => "private",
            Self::Project => "project",
            Self::Public => "public",
        }
    }
}

/// After the store's root, with `:id` for an annotation's id.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct AnnotatorUrls {
    /// For a new record.
    pub create: String,
    /// For reading one.
    pub read: String,
    /// For changing one.
    pub update: String,
    /// For deleting one.
    pub destroy: String,
    /// For the listing.
    pub search: String,
}

impl Default for AnnotatorUrls {
    fn default() -> Self {
        let one = || "/annotations/:id".to_owned();
        Self {
            create: "/annotations".into(),
            read: one(),
            update: one(),
            destroy: one(),
            search: "/search".into(),
        }
    }
}

/// How to reach a server, and what syncs with it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
pub struct RemoteSettings {
    /// What the person calls it.
    pub name: String,
    /// Its kind.
    pub kind: RemoteKind,
    /// Heratio's site root, the container, or the Annotator API's root.
    pub url: String,
    /// The keys of the sources that sync with it. `None` is all of them.
    pub sources: Option<Vec<i64>>,
    /// Only receive.
    pub read_only: bool,
    /// The window syncs by itself whenever the server can be reached.
    pub automatic: bool,
    /// Who sees new annotations on Heratio.
    pub visibility: Visibility,
    /// Heratio's project, for the visibility `project`.
    pub project_id: Option<u64>,
    /// Where an Annotator store's token is fetched.
    pub token_url: Option<String>,
    /// An Annotator store's own paths.
    #[ts(optional = nullable)]
    pub urls: Option<AnnotatorUrls>,
    /// An Annotator store wants PUT and DELETE sent as POST.
    pub emulate_http: bool,
    /// An Annotator store wants JSON in a form field.
    pub emulate_json: bool,
}

impl RemoteSettings {
    /// Whether a source syncs with it, by being chosen or by being in a collection that is.
    pub fn takes(&self, source: i64, collection: Option<i64>) -> bool {
        self.sources
            .as_ref()
            .is_none_or(|chosen| chosen.iter().any(|key| *key == source || Some(*key) == collection))
    }
}

/// Which of a Heratio site's two viewers shows new annotations. Each has its own name for a page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Viewer {
    /// The IIIF viewer, which is the only one that shows annotations to visitors who are signed out.
    #[default]
    Manifest,
    /// The viewer on a record's own page. Only a record of one picture has it.
    Record,
}

/// What a person has chosen to send to a remote beyond their own work, and where it shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Sharing {
    /// For Heratio.
    pub viewer: Viewer,
    /// Also send what came from other remotes.
    pub forward_remotes: bool,
    /// Also send what was embedded in manifests.
    pub forward_manifests: bool,
}

impl Sharing {
    /// Whether an annotation of this origin may be sent to the remote at `url`.
    pub fn allows(&self, origin: &Origin, url: &str) -> bool {
        match origin {
            Origin::Here => true,
            Origin::Remote(from) => from == url || self.forward_remotes,
            Origin::Manifest => self.forward_manifests,
        }
    }
}

/// What signs a person in.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Credentials {
    /// A `Cookie` header's value.
    pub cookie: Option<String>,
    /// A bearer or Annotator token, or `user:password`.
    pub token: Option<String>,
}
