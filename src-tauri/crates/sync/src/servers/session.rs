//! Requests to one remote: its credentials, its cookies, and the signs of being signed out.

use crate::{Credentials, RemoteKind, RemoteSettings};
use base64::{
    Engine,
    engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD},
};
use postil_formats::encoding;
use postil_model::{Failure, Progress, Result, failure, phrase};
use postil_net::{Client, Headers, Request, Retries, Url, web_address};
use serde_json::Value;
use std::sync::{Mutex, MutexGuard, PoisonError};

const ATTEMPTS: u32 = 4;

/// One spell of requests to a remote.
pub struct Session<'a> {
    pub(super) settings: &'a RemoteSettings,
    pub(super) root: Url,
    client: &'a Client,
    retries: Retries<'a>,
    headers: Headers,
    credentials: Mutex<Credentials>,
}

pub(super) struct Answer {
    pub status: u16,
    pub url: Url,
    pub etag: Option<String>,
    pub location: Option<Url>,
    pub bytes: Vec<u8>,
}

impl Answer {
    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    pub fn is_absent(&self) -> bool {
        matches!(self.status, 404 | 410)
    }

    pub fn json(&self) -> Result<Value> {
        if !self.is_success() {
            return Err(self.failure());
        }
        serde_json::from_str(&encoding::decode(&self.bytes)).map_err(|error| {
            failure!(
                Network,
                "servers.answerNotJson",
                "{url}: the answer is not JSON ({error}).",
                url = self.url,
                error
            )
            .caused_by(&error)
        })
    }

    /// The status, with the server's own words if it gave any.
    pub fn explanation(&self) -> String {
        let body: Value = serde_json::from_slice(&self.bytes).unwrap_or_default();
        let words =
            ["error", "message", "reason"].iter().find_map(|key| body[key].as_str()).or(body.as_str());
        let words: String =
            words.map(|words| format!(": {words}")).unwrap_or_default().chars().take(300).collect();
        format!("HTTP {}{}", self.status, words.trim_end_matches('.'))
    }

    pub fn failure(&self) -> Failure {
        let advice = if self.is_absent() {
            phrase!("servers.checkRemotesAddress", "Check the remote's address.")
        } else {
            phrase!("servers.tryAgainLater", "Try again later.")
        };
        failure!(
            Network,
            "servers.serverAnswered",
            "{url}: the server answered {explanation}. {advice}",
            url = self.url,
            explanation = self.explanation(),
            advice
        )
    }
}

/// What a JSON Web Token says of itself. Null for any other token.
pub(super) fn claims_of(token: Option<&str>) -> Value {
    let payload =
        token.and_then(|token| URL_SAFE_NO_PAD.decode(token.split('.').nth(1)?.trim_end_matches('=')).ok());
    payload.and_then(|json| serde_json::from_slice(&json).ok()).unwrap_or_default()
}

impl<'a> Session<'a> {
    /// `headers` are the site's own, which it wants on every request.
    pub fn new(
        settings: &'a RemoteSettings,
        client: &'a Client,
        credentials: Credentials,
        headers: Headers,
        progress: &'a dyn Progress,
    ) -> Result<Self> {
        let (root, retries) = (web_address(&settings.url)?, Retries::new(ATTEMPTS, progress));
        Ok(Self { settings, root, client, retries, headers, credentials: Mutex::new(credentials) })
    }

    /// With the cookies as the server has renewed them.
    pub fn credentials(&self) -> MutexGuard<'_, Credentials> {
        self.credentials.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A hash of the user's name where the token has one, so that it outlasts a new token or password.
    pub(super) fn account(&self) -> Option<String> {
        let secrets = self.secrets();
        let token = self.credentials().token.clone();
        let claims = claims_of(token.as_deref());
        let user = ["userId", "sub"].iter().find_map(|key| claims.get(key)).map(Value::to_string);
        let user = user.or(token.and_then(|token| Some(token.split_once(':')?.0.to_owned())));
        let who = user.or((!secrets.is_empty()).then(|| format!("{secrets:?}")))?;
        Some(postil_model::derived_id(&[&self.settings.url, &who]))
    }

    pub(super) fn is_own(&self, url: &Url) -> bool {
        url.origin() == self.root.origin()
    }

    /// `path` after the root, which keeps its own path.
    pub(super) fn at(&self, path: &str) -> Result<Url> {
        web_address(&format!("{}{path}", self.settings.url.trim_end_matches('/')))
    }

    pub(super) fn signed_out(&self) -> Failure {
        let stand_in =
            if self.settings.kind == RemoteKind::Heratio { "POSTIL_COOKIE" } else { "POSTIL_TOKEN" };
        failure!(
            SignedOut,
            "servers.youNotSignedSign",
            "{name}: you are not signed in, or the sign-in has expired. Sign in again (in a script, set {stand_in}).",
            name = self.settings.name,
            stand_in
        )
    }

    fn secrets(&self) -> Headers {
        let Credentials { cookie, token } = self.credentials().clone();
        let token = token.map(|token| match self.settings.kind {
            RemoteKind::Annotator => ("X-Annotator-Auth-Token".to_owned(), token),
            _ if token.starts_with("Bearer ") || token.starts_with("Basic ") => {
                ("Authorization".to_owned(), token)
            }
            // A bearer token cannot hold a colon.
            _ if token.contains(':') => {
                ("Authorization".to_owned(), format!("Basic {}", STANDARD.encode(token)))
            }
            _ => ("Authorization".to_owned(), format!("Bearer {token}")),
        });
        self.headers
            .iter()
            .cloned()
            .chain(cookie.map(|cookie| ("Cookie".to_owned(), cookie)))
            .chain(token)
            .collect()
    }

    fn follow_cookies(&self, headers: &Headers) {
        let mut credentials = self.credentials();
        // A cookie that is handed to a visitor who never signed in is no sign-in.
        let Some(jar) = &mut credentials.cookie else { return };
        for (_, set) in headers.iter().filter(|(name, _)| name.eq_ignore_ascii_case("set-cookie")) {
            let pair = set.split(';').next().unwrap_or_default().trim();
            let others =
                jar.split(';').map(str::trim).filter(|old| old.split('=').next() != pair.split('=').next());
            *jar = others.chain([pair]).collect::<Vec<_>>().join("; ");
        }
    }

    /// Sends the request. An answer that means "signed out" is a failure; any other is returned.
    pub(super) fn send(&self, request: Request) -> Result<Answer> {
        self.checked(self.send_unchecked(request)?)
    }

    pub(super) fn checked(&self, answer: Answer) -> Result<Answer> {
        let is_redirect = matches!(answer.status, 301..=303 | 307 | 308);
        let is_page = answer.is_success() && answer.bytes.trim_ascii_start().starts_with(b"<");
        if matches!(answer.status, 401 | 419) || is_redirect || is_page {
            Err(self.signed_out())
        } else {
            Ok(answer)
        }
    }

    pub(super) fn send_unchecked(&self, mut request: Request) -> Result<Answer> {
        if self.is_own(&request.url) {
            request.credentials = self.secrets();
        }
        let mut response = self.retries.send(self.client, &request)?;
        if self.is_own(&response.url) {
            self.follow_cookies(&response.headers);
        }
        Ok(Answer {
            status: response.status,
            etag: response.header("etag").map(str::to_owned),
            location: response.header("location").and_then(|location| response.url.join(location).ok()),
            bytes: response.bytes()?,
            url: response.url,
        })
    }
}
