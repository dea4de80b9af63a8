//! The commands for remotes and sync.

use super::{
    Run,
    arguments::Outcome,
    console::{Status, counted, printable},
    remote_arguments::{Kind, RemoteCommand, RemoteOptions, SharingOptions, ViewerName, VisibilityName},
};
use postil_project::{
    AnnotatorUrls, Counts, Credentials, Project, Remedy, Remote, RemoteKind, RemoteSettings, Sharing,
    SyncOptions, SyncOutcome, SyncReport, Viewer, Visibility,
    model::{Failure, Result},
};
use serde_json::json;

#[derive(serde::Serialize)]
struct Listed {
    #[serde(flatten)]
    remote: Remote,
    #[serde(flatten)]
    sharing: Sharing,
}

fn line(Listed { remote, .. }: &Listed) -> String {
    printable(&format!(
        "{}  {}  {}",
        remote.settings.name,
        json!(remote.settings.kind).as_str().unwrap_or_default(),
        remote.settings.url
    ))
}

fn summary(report: &SyncReport, dry_run: bool) -> String {
    let counts =
        |Counts { created, edited, deleted }| format!("{created} new, {edited} edited, {deleted} deleted");
    let (sent, received) = if dry_run { ("would send", "would receive") } else { ("sent", "received") };
    format!(
        "{}: {sent} {}; {received} {}.",
        printable(&report.remote),
        counts(report.sent),
        counts(report.received)
    )
}

fn settings(project: &Project, name: String, url: String, options: &RemoteOptions) -> Result<RemoteSettings> {
    let mut urls = json!(AnnotatorUrls::default());
    for given in &options.urls {
        let (action, path) =
            given.split_once('=').filter(|(action, _)| urls.get(action).is_some()).ok_or_else(|| {
                Failure::invalid(format!(
                    "--url {given}: give create, read, update, destroy or search, then = and the path."
                ))
            })?;
        urls[action] = json!(path);
    }
    let sources: Vec<i64> =
        options.sources.iter().map(|source| project.find_source(source)).collect::<Result<_>>()?;
    Ok(RemoteSettings {
        name,
        url,
        kind: match options.kind {
            Kind::Heratio => RemoteKind::Heratio,
            Kind::Wap => RemoteKind::Wap,
            Kind::Annotator => RemoteKind::Annotator,
        },
        visibility: match options.visibility {
            VisibilityName::Private => Visibility::Private,
            VisibilityName::Project => Visibility::Project,
            VisibilityName::Public => Visibility::Public,
        },
        sources: Some(sources).filter(|chosen| !chosen.is_empty()),
        read_only: options.read_only,
        automatic: false,
        project_id: options.project_id,
        token_url: options.token_url.clone(),
        urls: serde_json::from_value(urls).ok().filter(|_| !options.urls.is_empty()),
        emulate_http: options.emulate_http,
        emulate_json: options.emulate_json,
    })
}

impl Run {
    pub fn remote(&self, command: RemoteCommand) -> Result<()> {
        match command {
            RemoteCommand::Add { name, url, options } => {
                let project = self.open_or_create()?;
                let remote =
                    project.save_remote(None, settings(&project, name, url, &options)?, &options.headers)?;
                self.set_sharing(&project, remote, &options.sharing)
            }
            RemoteCommand::Set { name, sharing } => {
                let project = self.open()?;
                self.set_sharing(&project, project.remote(&name)?, &sharing)
            }
            RemoteCommand::List => {
                let project = self.open()?;
                let listed = |remote: Remote| Ok(Listed { sharing: project.sharing(remote.key)?, remote });
                let all: Vec<Listed> = project.remotes()?.into_iter().map(listed).collect::<Result<_>>()?;
                self.console.result(&all, |all| all.iter().map(line).collect::<Vec<_>>().join("\n"))
            }
            RemoteCommand::Remove { name } => self
                .open()?
                .remove_remote(&name)
                .and_then(|()| self.console.quiet_result(&json!({"name": name}))),
        }
    }

    fn set_sharing(&self, project: &Project, remote: Remote, options: &SharingOptions) -> Result<()> {
        let mut sharing = project.sharing(remote.key)?;
        sharing.viewer = match options.viewer {
            Some(ViewerName::Manifest) => Viewer::Manifest,
            Some(ViewerName::Record) => Viewer::Record,
            None => sharing.viewer,
        };
        if !options.forward.is_empty() {
            sharing.forward_remotes = options.forward.iter().any(|what| what == "remotes");
            sharing.forward_manifests = options.forward.iter().any(|what| what == "manifests");
        }
        project.save_sharing(remote.key, sharing)?;
        self.console.result(&Listed { remote, sharing }, line)
    }

    pub fn share(&self, id: &str, remote: &str) -> Result<()> {
        self.open()?.share_annotation(id, remote)?;
        self.console.quiet_result(&json!({"id": id, "remote": remote}))
    }

    pub fn page_name(
        &self,
        canvas: &str,
        add: Option<&str>,
        size: Option<(f64, f64)>,
        remove: Option<&str>,
    ) -> Result<()> {
        let project = self.open()?;
        let canvas = project.find_canvas(canvas)?;
        add.map(|address| project.add_page_name(canvas, address, size, &self.console)).transpose()?;
        remove.map(|name| project.remove_page_name(canvas, name)).transpose()?;
        self.console.result(&project.page_names(canvas)?, |names| {
            names
                .iter()
                .map(|name| printable(&format!("{}  {}×{}", name.iri, name.size.0, name.size.1)) + "\n")
                .collect()
        })
    }

    pub fn login(&self, name: &str) -> Result<()> {
        let project = self.open()?;
        let settings = project.remote(name)?.settings;
        let is_heratio = settings.kind == RemoteKind::Heratio;
        self.console.say(match is_heratio {
            true => "Sign in from Postil's window, or paste the Cookie header of a signed-in browser here:",
            false => "Paste the token, or user:password, here:",
        });
        let secret = self
            .console
            .read_secret()
            .ok_or_else(|| Failure::invalid("Nothing was given to sign in with."))?;
        let credentials = if is_heratio {
            Credentials { cookie: Some(secret), token: None }
        } else {
            Credentials { cookie: None, token: Some(secret) }
        };
        if !project.sign_in(settings.clone(), &credentials)? {
            return Err(Failure::unsupported(
                "This system has no keyring to keep it in. Set POSTIL_COOKIE or POSTIL_TOKEN when you sync instead.",
            ));
        }
        match project.check_remote(settings, &[])? {
            check if check.signed_in => self.console.result(&check, |_| "Signed in.".into()),
            _ => Err(Failure::invalid(format!("{name}: the server does not accept it."))),
        }
    }

    pub fn sync(&self, name: Option<&str>, options: SyncOptions) -> Result<Status> {
        let project = self.open()?;
        let remotes =
            name.map_or_else(|| project.remotes(), |name| project.remote(name).map(|one| vec![one]))?;
        if remotes.is_empty() {
            return Err(Failure::not_found("The project has no remote. Add one with `postil remote add`."));
        }
        let (mut reports, mut failures) = (Vec::new(), 0);
        for remote in &remotes {
            self.warn_before_sending(&project, remote)?;
            match project.sync_remote(remote, name.is_some(), options, &self.console) {
                Ok(report) => reports.push(report),
                Err(failure) => {
                    crate::log::failure("sync", &failure);
                    self.console.say(format_args!("error: {failure}"));
                    failures += 1;
                }
            }
        }
        self.console.result(&reports, |all| {
            all.iter().map(|outcome| summary(&outcome.report, options.dry_run)).collect::<Vec<_>>().join("\n")
        })?;
        let unfinished = reports.iter().filter(|report| self.tell_what_is_left(report)).count();
        Ok(match (reports.len(), failures + unfinished) {
            (0, _) => Status::Failed,
            (_, 0) => Status::Done,
            _ => Status::InPart,
        })
    }

    fn warn_before_sending(&self, project: &Project, remote: &Remote) -> Result<()> {
        let RemoteSettings { name, kind, visibility, .. } = &remote.settings;
        if *kind == RemoteKind::Heratio && remote.last_synced.is_none() {
            self.console.say(format_args!(
                "note: {name}: new annotations get the visibility “{}”, which Heratio cannot change later.",
                visibility.name()
            ));
            if *visibility == Visibility::Project {
                self.console.say(format_args!(
                    "note: {name}: you, editors and administrators will see them. The project's other members will not."
                ));
            }
            let viewer = match project.sharing(remote.key)?.viewer {
                Viewer::Manifest => "in the site's IIIF viewer, and not in the viewer on a record's own page",
                Viewer::Record => {
                    "in the viewer on a record's own page, to people who are signed in and may see originals. On a record of several pictures they will show in the IIIF viewer"
                }
            };
            self.console.say(format_args!(
                "note: {name}: they will show {viewer}. See `postil remote set --viewer`."
            ));
        }
        match project.waiting_on_unlinked_files(remote)? {
            0 => {}
            count => self.console.say(format_args!(
                "warning: {name}: the server's viewer will not show {} on local files that are not linked to its canvases. See `postil link`.",
                counted(count, "annotation")
            )),
        }
        Ok(())
    }

    /// Says whether anything waits for the person.
    fn tell_what_is_left(&self, outcome: &SyncOutcome) -> bool {
        let report = &outcome.report;
        let parts: Vec<String> =
            outcome.missing.iter().map(|part| format!("{part:?}").to_lowercase()).collect();
        let partial = format!(
            "on the server only in part (missing: {}). `postil search sync:partial` finds them",
            parts.join(", ")
        );
        let left_alone = [
            (
                outcome.hidden,
                "private to another account, and left as they are here. Sign in as that account to sync them",
            ),
            (
                outcome.withheld,
                "from another remote or a manifest, and not sent. See `postil share` and `postil remote set --forward`",
            ),
            (outcome.partial, &partial),
        ];
        for (count, what) in left_alone.iter().filter(|(count, _)| *count > 0) {
            self.console.say(format_args!(
                "note: {}: {} {what}.",
                report.remote,
                counted(count, "annotation")
            ));
        }
        let left = [
            (report.conflicts, "in conflict. See `postil conflicts`"),
            (report.refused, "refused by the server, and kept here. See `postil refused`"),
            (
                report.vanished,
                "gone from the server at once or under another account, and not trashed here. If they were deleted, sync with --accept-deletions",
            ),
        ];
        for (count, what) in left.iter().filter(|(count, _)| *count > 0) {
            self.console.say(format_args!(
                "warning: {}: {} {what}.",
                report.remote,
                counted(count, "annotation")
            ));
        }
        self.console.conclude(&report.problems, true) != Status::Done
            || left.iter().any(|(count, _)| *count > 0)
    }

    pub fn refused(&self) -> Result<()> {
        self.console.result(&self.open()?.refusals()?, |all| {
            all.iter().map(|one| printable(&format!("{}  {}", one.id, one.cause)) + "\n").collect()
        })
    }

    pub fn remedy(&self, id: &str, outcome: Outcome) -> Result<()> {
        let remedy = match outcome {
            Outcome::Copy => Remedy::Copy,
            Outcome::Reply => Remedy::Reply,
            Outcome::Nothing => Remedy::Discard,
        };
        self.open()?.remedy_refusal(id, remedy)?;
        self.console.quiet_result(&json!({"id": id}))
    }

    pub fn keep_local(&self, id: &str, local: bool) -> Result<()> {
        self.open()?.keep_local(id, local)?;
        self.console.quiet_result(&json!({"id": id, "local": local}))
    }

    pub fn link(&self, canvas: &str, remote_canvas: &str, manifest: &str) -> Result<()> {
        let project = self.open_or_create()?;
        let link =
            project.link_one(project.find_or_add_canvas(canvas)?, remote_canvas, manifest, &self.console)?;
        if link.aspect_differs {
            self.console.say(format_args!("warning: {}: its aspect ratio differs from the remote canvas's, so shapes will not lie quite right.", link.label));
        }
        self.console.quiet_result(&link)
    }
}
