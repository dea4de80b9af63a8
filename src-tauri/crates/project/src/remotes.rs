//! Setting up remotes, and signing in to them.

use crate::environment::Environment;
use postil_model::{ErrorCode, Progress, Result, Unwatched, failure};
use postil_net::{Headers, web_address};
use postil_store::RemoteKey;
use postil_store::Store;
use postil_sync::{Credentials, RemoteKind, RemoteSettings, Server, Session, Sharing, Visibility, connect};
use serde::Serialize;
use ts_rs::TS;

/// A server that the project syncs with.
#[derive(Clone, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Remote {
    /// Its key in this project.
    pub key: RemoteKey,
    /// How to reach it.
    #[serde(flatten)]
    pub settings: RemoteSettings,
    /// When a sync with it last came to its end.
    pub last_synced: Option<String>,
}

/// The server answers, and is of the kind that was chosen.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RemoteCheck {
    /// False if the server wants a sign-in that it has not been given.
    pub signed_in: bool,
}

fn origin_of(url: &str) -> Option<String> {
    web_address(url).ok().map(|url| url.origin().ascii_serialization())
}

/// The project's remotes, and connections to them.
#[derive(Clone, Copy)]
pub struct Remotes<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
}

impl Remotes<'_> {
    pub fn remotes(&self) -> Result<Vec<Remote>> {
        let rows = self.store.remotes()?.into_iter();
        Ok(rows
            .map(|row| Remote {
                key: row.key,
                settings: serde_json::from_str(&row.settings).unwrap_or_default(),
                last_synced: row.last_synced,
            })
            .collect())
    }

    pub fn remote(&self, name: &str) -> Result<Remote> {
        let found = self.remotes()?.into_iter().find(|remote| remote.settings.name == name);
        found.ok_or_else(|| {
            failure!(
                NotFound,
                "remotes.projectNoSuchRemote",
                "{name}: the project has no such remote. `postil remote list` shows those that it has.",
                name
            )
        })
    }

    /// Puts the settings in order. A password in the address is moved out of it.
    fn checked(&self, mut settings: RemoteSettings, headers: &[String]) -> Result<RemoteSettings> {
        let mut url = web_address(&settings.url)?;
        let decoded = |text: &str| {
            url::form_urlencoded::parse(format!("x={}", text.replace('+', "%2B")).as_bytes())
                .map(|(_, value)| value.into_owned())
                .collect::<String>()
        };
        let token =
            url.password().map(|password| format!("{}:{}", decoded(url.username()), decoded(password)));
        // Neither can fail for a web address.
        let _ = (url.set_password(None), url.set_username(""));
        settings.url = match settings.kind {
            RemoteKind::Heratio => {
                url.as_str().trim_end_matches('/').trim_end_matches("/api/annotations").to_owned()
            }
            _ => url.into(),
        };
        settings.name = settings.name.trim().to_owned();
        settings.token_url = settings.token_url.filter(|url| !url.trim().is_empty());
        settings.token_url.as_deref().map(web_address).transpose()?;
        if settings.kind == RemoteKind::Heratio
            && settings.visibility == Visibility::Project
            && settings.project_id.is_none()
        {
            return Err(failure!(
                Invalid,
                "remotes.visibilityProjectNeedsNumber",
                "The visibility “project” needs the number of the Heratio project."
            ));
        }
        if token.is_some() {
            self.environment.credentials.set(&settings.url, &Credentials { cookie: None, token });
        }
        if !headers.is_empty() {
            self.environment.save_headers(&settings.url, headers)?;
        }
        Ok(settings)
    }

    /// Adds a remote, or with `key` changes one. `headers` are for every request to its server.
    pub fn save_remote(
        &self,
        key: Option<RemoteKey>,
        settings: RemoteSettings,
        headers: &[String],
    ) -> Result<Remote> {
        let settings = self.checked(settings, headers)?;
        self.store.transaction(|| {
            let remotes = self.remotes()?;
            if settings.name.is_empty()
                || remotes.iter().any(|other| other.settings.name == settings.name && Some(other.key) != key)
            {
                return Err(failure!(
                    Invalid,
                    "remotes.remoteNeedsNameNo",
                    "“{name}”: a remote needs a name that no other has.",
                    name = settings.name
                ));
            }
            let moved =
                |old: &&Remote| (&old.settings.url, old.settings.kind) != (&settings.url, settings.kind);
            if remotes
                .iter()
                .find(|old| Some(old.key) == key)
                .filter(moved)
                .is_some_and(|old| old.last_synced.is_some())
            {
                return Err(failure!(
                    Invalid,
                    "remotes.remoteSyncedKeepsAddress",
                    "A remote that has been synced keeps its address and kind. Add another remote instead."
                ));
            }
            let key =
                self.store.save_remote(key, &settings.name, &serde_json::json!(settings).to_string())?;
            self.store.forget_refusals(key)?;
            self.remote(&settings.name)
        })
    }

    /// What may be passed on to a remote, and which of its viewers shows new annotations.
    pub fn sharing(&self, remote: RemoteKey) -> Result<Sharing> {
        Ok(self.store.sharing(remote)?.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
    }

    /// It holds from the next sync. What has been sent stays where it is.
    pub fn save_sharing(&self, remote: RemoteKey, sharing: Sharing) -> Result<()> {
        self.store.transaction(|| self.store.save_sharing(remote, &serde_json::json!(sharing).to_string()))
    }

    /// Its annotations stay in the project, and on the server.
    pub fn remove_remote(&self, name: &str) -> Result<()> {
        self.store.transaction(|| self.store.remove_remote(self.remote(name)?.key))
    }

    /// Says whether the system has a keyring to keep them in. Empty credentials sign out.
    pub fn sign_in(&self, settings: RemoteSettings, credentials: &Credentials) -> Result<bool> {
        let settings = self.checked(settings, &[])?;
        for remote in self.remotes()?.iter().filter(|remote| remote.settings.url == settings.url) {
            self.store.forget_refusals(remote.key)?;
        }
        Ok(self.environment.credentials.set(&settings.url, credentials))
    }

    /// `POSTIL_COOKIE` and `POSTIL_TOKEN` stand in for a sign-in, but only where it is clear which
    /// server they are for: the one that was named, or the only one that could take them.
    fn credentials_from_environment(
        &self,
        settings: &RemoteSettings,
        named: bool,
    ) -> Result<Option<Credentials>> {
        let is_heratio = |settings: &RemoteSettings| settings.kind == RemoteKind::Heratio;
        let is_rival = |other: &Remote| {
            is_heratio(&other.settings) == is_heratio(settings)
                && origin_of(&other.settings.url) != origin_of(&settings.url)
        };
        let variable = |name| {
            std::env::var(name).ok().map(|value| value.trim().to_owned()).filter(|value| !value.is_empty())
        };
        let cookie = variable("POSTIL_COOKIE")
            .filter(|_| is_heratio(settings) || (named && settings.token_url.is_some()));
        let given = Credentials { cookie, token: variable("POSTIL_TOKEN").filter(|_| !is_heratio(settings)) };
        let is_clear = named || !self.remotes()?.iter().any(is_rival);
        Ok((given != Credentials::default() && is_clear).then_some(given))
    }

    /// The cookie for each Heratio site, whose manifests and images may need it too.
    pub fn site_cookies(&self) -> Vec<(String, Headers)> {
        let sites = self
            .remotes()
            .unwrap_or_default()
            .into_iter()
            .filter(|remote| remote.settings.kind == RemoteKind::Heratio);
        let cookie = |Remote { settings, .. }| {
            let given = self.credentials_from_environment(&settings, false).ok()?;
            let cookie = given.unwrap_or_else(|| self.environment.credentials.get(&settings.url)).cookie?;
            Some((origin_of(&settings.url)?, vec![("Cookie".to_owned(), cookie)]))
        };
        sites.filter_map(cookie).collect()
    }

    pub fn connected<T>(
        &self,
        settings: &RemoteSettings,
        named: bool,
        progress: &dyn Progress,
        work: impl FnOnce(&dyn Server) -> Result<T>,
    ) -> Result<T> {
        let environment = &self.environment;
        if environment.is_offline() {
            return Err(failure!(
                Network,
                "remotes.postilOfflineCannotReached",
                "{name}: Postil is offline, so it cannot be reached.",
                name = settings.name
            ));
        }
        let given = self.credentials_from_environment(settings, named)?;
        let before = given.clone().unwrap_or_else(|| environment.credentials.get(&settings.url));
        let headers = origin_of(&settings.url)
            .and_then(|origin| environment.headers().remove(&origin))
            .unwrap_or_default();
        let session = Session::new(settings, &environment.client, before.clone(), headers, progress)?;
        let result = connect(&session).and_then(|server| work(&*server));
        let after = session.credentials().clone();
        if given.is_none() && after != before && environment.credentials.get(&settings.url) == before {
            environment.credentials.set(&settings.url, &after);
        }
        result
    }

    /// Tries settings that need not have been saved.
    pub fn check_remote(&self, settings: RemoteSettings, headers: &[String]) -> Result<RemoteCheck> {
        let settings = self.checked(settings, headers)?;
        let outcome = self.connected(&settings, true, &Unwatched, |server| {
            server
                .list(&["urn:x-postil:check".to_owned()], &Unwatched)
                .and_then(|_| server.shows_everything())
        });
        match outcome {
            Err(failure) if failure.code == ErrorCode::SignedOut => Ok(RemoteCheck { signed_in: false }),
            other => other.map(|signed_in| RemoteCheck { signed_in }),
        }
    }

    /// Whether a Heratio site takes this cookie for a finished sign-in, second factor and all.
    pub fn accepts_cookie(&self, settings: &RemoteSettings, cookie: &str) -> Result<bool> {
        let credentials = Credentials { cookie: Some(cookie.to_owned()), token: None };
        let session = Session::new(settings, &self.environment.client, credentials, Vec::new(), &Unwatched)?;
        Ok(connect(&session).and_then(|server| server.shows_everything()).unwrap_or(false))
    }

    /// The manifest of a record on one of the project's Heratio sites, from the record's own page.
    pub fn manifest_of_record(&self, address: &str) -> Option<String> {
        let sites =
            self.remotes().ok()?.into_iter().filter(|remote| remote.settings.kind == RemoteKind::Heratio);
        sites.into_iter().find_map(|Remote { settings, .. }| {
            let slug = address
                .strip_prefix(&settings.url)?
                .strip_prefix('/')?
                .split(['?', '#'])
                .next()?
                .trim_end_matches('/');
            (!slug.is_empty() && !slug.contains(['/', '.']))
                .then(|| format!("{}/iiif-manifest/{slug}", settings.url))
        })
    }
}
