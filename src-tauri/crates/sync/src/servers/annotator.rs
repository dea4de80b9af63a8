//! An Annotator store. It has no ETags, so reading just before writing is the only guard.

use super::{
    protocol::unwritten,
    session::{Answer, Session, claims_of},
};
use crate::{Absence, AnnotatorUrls, Dialect, Fetched, Server, Written};
use postil_model::{Progress, Result, failure, phrase, timestamp};
use postil_net::{Request, Url, web_address};
use serde_json::Value;
use std::collections::HashSet;
use url::form_urlencoded;

const PAGE: usize = 200;
const ANYONE: [&str; 3] = ["group:__world__", "group:__authenticated__", "group:__consumer__"];

pub struct Store<'a> {
    session: &'a Session<'a>,
    urls: AnnotatorUrls,
    /// The claims in the token, unverified: only the store can verify them.
    claims: Value,
}

fn is_denied(answer: &Answer) -> bool {
    matches!(answer.status, 401 | 403)
}

fn has_expired(claims: &Value) -> bool {
    let age = claims["issuedAt"].as_str().and_then(timestamp::seconds_since);
    age.zip(claims["ttl"].as_i64()).is_some_and(|(age, lifetime)| age > lifetime)
}

fn id_of(row: &Value) -> Option<String> {
    row["id"]
        .as_str()
        .map(str::to_owned)
        .or_else(|| row["id"].as_number().map(ToString::to_string))
        .filter(|id| !id.trim_matches('.').is_empty())
}

impl<'a> Store<'a> {
    pub fn new(session: &'a Session<'a>) -> Result<Self> {
        let mut token = session.credentials().token.clone();
        if let Some(url) = session
            .settings
            .token_url
            .as_ref()
            .filter(|_| token.is_none() || has_expired(&claims_of(token.as_deref())))
        {
            let answer = session.send(Request::new("GET", web_address(url)?))?;
            if !answer.is_success() {
                return Err(if answer.status == 403 { session.signed_out() } else { answer.failure() });
            }
            token = Some(String::from_utf8_lossy(&answer.bytes).trim().trim_matches('"').to_owned());
            session.credentials().token.clone_from(&token);
        }
        Ok(Self {
            session,
            urls: session.settings.urls.clone().unwrap_or_default(),
            claims: claims_of(token.as_deref()),
        })
    }

    fn url(&self, pattern: &str, id: &str) -> Result<Url> {
        let path = pattern.replace(
            ":id",
            &form_urlencoded::byte_serialize(id.as_bytes()).collect::<String>().replace('+', "%20"),
        );
        if path.contains("://") { web_address(&path) } else { self.session.at(&path) }
    }

    fn send(&self, method: &'static str, url: Url, json: Option<&Value>) -> Result<Answer> {
        let settings = self.session.settings;
        let is_disguised = settings.emulate_http && matches!(method, "PUT" | "DELETE");
        let mut request = Request::new(if is_disguised { "POST" } else { method }, url)
            .header("Accept", "application/json");
        if is_disguised {
            request = request.header("X-HTTP-Method-Override", method);
        }
        if settings.emulate_json && (json.is_some() || is_disguised) {
            let mut form = form_urlencoded::Serializer::new(String::new());
            form.extend_pairs(json.map(|json| ("json", json.to_string())))
                .extend_pairs(is_disguised.then_some(("_method", method)));
            request = Request {
                body: Some(form.finish().into_bytes()),
                ..request.header("Content-Type", "application/x-www-form-urlencoded")
            };
        } else if let Some(json) = json {
            request = Request {
                body: Some(json.to_string().into_bytes()),
                ..request.header("Content-Type", "application/json")
            };
        }
        self.session.send_unchecked(request)
    }

    fn read(&self, url: Url) -> Result<Answer> {
        self.session.send(Request::new("GET", url).header("Accept", "application/json"))
    }

    /// The reference store answers 401 to a person who is signed in but may not read the record.
    fn read_one(&self, id: &str) -> Result<Answer> {
        let request =
            Request::new("GET", self.url(&self.urls.read, id)?).header("Accept", "application/json");
        let answer = self.session.send_unchecked(request)?;
        if is_denied(&answer) && !self.claims.is_null() { Ok(answer) } else { self.session.checked(answer) }
    }

    /// `current` is the record being changed or deleted, if any.
    fn outcome(&self, answer: Answer, current: Option<&Fetched>, deleted: bool) -> Result<Written> {
        let is_denied = current.is_some_and(|current| !self.may_edit(&current.json));
        let see_other =
            answer.location.clone().filter(|url| answer.status == 303 && self.session.is_own(url));
        let answer = see_other.map_or(Ok(answer), |url| self.read(url))?;
        match answer.status {
            // The reference store answers 401 to a person who is signed in but not permitted.
            401 if is_denied && !self.claims.is_null() => Ok(Written::Refused(
                phrase!("annotator.permissionsDoNotAllow", "Its permissions do not allow you this change.")
                    .into(),
            )),
            401 | 301..=303 | 307 | 308 => Err(self.session.signed_out()),
            200..=299 if answer.bytes.trim_ascii_start().starts_with(b"<") => Err(self.session.signed_out()),
            200..=299 if deleted => Ok(Written::Done(None)),
            200..=299 => {
                let json = answer.json().unwrap_or_default();
                let unknown = || {
                    failure!(
                        Network,
                        "annotator.storeDidNotSay",
                        "{url}: the store did not say what it saved.",
                        url = answer.url
                    )
                };
                let id = id_of(&json).or(current.map(|current| current.id.clone())).ok_or_else(unknown)?;
                let is_whole = ["uri", "text"].iter().any(|key| json.get(key).is_some());
                let stored = if is_whole { Some(Fetched { id, json, etag: None }) } else { self.get(&id)? };
                stored.ok_or_else(unknown).map(|stored| Written::Done(Some(stored)))
            }
            404 if current.is_none() => Err(answer.failure()),
            _ => unwritten(&answer),
        }
    }
}

impl Server for Store<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Annotator
    }

    /// A store treats an expired token as no token, and silently leaves out private annotations.
    fn shows_everything(&self) -> Result<bool> {
        if has_expired(&self.claims) { Err(self.session.signed_out()) } else { Ok(true) }
    }

    fn list(&self, _canvases: &[String], progress: &dyn Progress) -> Result<Vec<Fetched>> {
        let (mut rows, mut seen, mut offset) = (Vec::new(), HashSet::new(), 0);
        loop {
            let mut url = self.url(&self.urls.search, "")?;
            url.query_pairs_mut()
                .append_pair("limit", &PAGE.to_string())
                .append_pair("offset", &offset.to_string());
            let mut page = self.read(url.clone())?.json()?;
            let Value::Array(found) = page.get_mut("rows").map(Value::take).unwrap_or_default() else {
                return Err(failure!(
                    Unsupported,
                    "annotator.answerNotAnnotatorStores",
                    "{url}: the answer is not an Annotator store's. Check the remote's address.",
                    url
                ));
            };
            let (before, total) = (rows.len(), page["total"].as_u64());
            offset += found.len() as u64;
            rows.extend(found.into_iter().filter_map(|json| {
                Some(Fetched { id: id_of(&json).filter(|id| seen.insert(id.clone()))?, json, etag: None })
            }));
            progress.step(offset, total)?;
            if rows.len() == before || total.is_some_and(|total| offset >= total) {
                return Ok(rows);
            }
        }
    }

    fn get(&self, id: &str) -> Result<Option<Fetched>> {
        let answer = self.read_one(id)?;
        if answer.is_absent() || is_denied(&answer) {
            Ok(None)
        } else {
            Ok(Some(Fetched { id: id.to_owned(), json: answer.json()?, etag: None }))
        }
    }

    fn absence(&self, id: &str) -> Result<Absence> {
        Ok(if is_denied(&self.read_one(id)?) { Absence::Hidden } else { Absence::Unexplained })
    }

    fn account(&self) -> Option<String> {
        self.session.account()
    }

    fn create(&self, json: &Value) -> Result<Written> {
        self.outcome(self.send("POST", self.url(&self.urls.create, "")?, Some(json))?, None, false)
    }

    fn update(&self, current: &Fetched, json: &Value) -> Result<Written> {
        self.outcome(
            self.send("PUT", self.url(&self.urls.update, &current.id)?, Some(json))?,
            Some(current),
            false,
        )
    }

    fn delete(&self, current: &Fetched) -> Result<Written> {
        self.outcome(
            self.send("DELETE", self.url(&self.urls.destroy, &current.id)?, None)?,
            Some(current),
            true,
        )
    }

    /// An empty list lets anyone.
    fn may_edit(&self, json: &Value) -> bool {
        let allowed = json["permissions"]["update"].as_array().map_or(&[][..], Vec::as_slice);
        allowed.is_empty()
            || allowed.iter().any(|who| {
                *who == self.claims["userId"] || who.as_str().is_some_and(|who| ANYONE.contains(&who))
            })
    }
}
