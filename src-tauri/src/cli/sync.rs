use super::{
    Run,
    arguments::{Kind, Outcome, RemoteCommand, RemoteOptions, Seen},
    console::{Status, counted, inert},
};
use postil_project::{
    AnnotatorUrls, Counts, Credentials, Project, Remedy, Remote, RemoteKind, RemoteSettings, SyncOptions,
    SyncReport, Visibility,
    model::{Failure, Result},
};
use serde_json::json;

fn line(remote: &Remote) -> String {
    inert(&format!(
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
        inert(&report.remote),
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
            Seen::Private => Visibility::Private,
            Seen::Project => Visibility::Project,
            Seen::Public => Visibility::Public,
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
                self.console.result(
                    &project.save_remote(None, settings(&project, name, url, &options)?, &options.headers)?,
                    line,
                )
            }
            RemoteCommand::List => self
                .console
                .result(&self.open()?.remotes()?, |all| all.iter().map(line).collect::<Vec<_>>().join("\n")),
            RemoteCommand::Remove { name } => self
                .open()?
                .remove_remote(&name)
                .and_then(|()| self.console.quiet_result(&json!({"name": name}))),
        }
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
            match project.sync(remote, name.is_some(), options, &self.console) {
                Ok(report) => reports.push(report),
                Err(failure) => {
                    self.console.say(format_args!("error: {failure}"));
                    failures += 1;
                }
            }
        }
        self.console.result(&reports, |all| {
            all.iter().map(|report| summary(report, options.dry_run)).collect::<Vec<_>>().join("\n")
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

    fn tell_what_is_left(&self, report: &SyncReport) -> bool {
        let left = [
            (report.conflicts, "in conflict. See `postil conflicts`"),
            (report.refused, "refused by the server, and kept here. See `postil refused`"),
            (
                report.vanished,
                "gone from the server at once, and not trashed here. If that is right, sync with --accept-deletions",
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
            all.iter().map(|one| inert(&format!("{}  {}", one.id, one.cause)) + "\n").collect()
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
