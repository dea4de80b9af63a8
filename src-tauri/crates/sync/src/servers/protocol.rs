//! One annotation at its address, as the Web Annotation Protocol has it and as servers bend it.

use super::session::{Answer, Session};
use crate::{Fetched, Written};
use postil_model::{Result, failure, message, phrase};
use postil_net::{Request, Url};
use serde_json::Value;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub const MEDIA_TYPE: &str = r#"application/ld+json; profile="http://www.w3.org/ns/anno.jsonld""#;

pub struct Protocol<'a> {
    pub session: &'a Session<'a>,
    /// Which of [`etag_forms`] the server last accepted.
    etag_form: AtomicUsize,
}

pub fn request(method: &'static str, url: Url, json: Option<&Value>) -> Request {
    let request =
        Request::new(method, url).header("Accept", &format!("{MEDIA_TYPE}, application/json;q=0.9"));
    match json {
        Some(json) => Request {
            body: Some(json.to_string().into_bytes()),
            ..request.header("Content-Type", MEDIA_TYPE)
        },
        None => request,
    }
}

/// Forms of an ETag: as given (the standard), bare (Elucidate and Miiify), and quoted.
fn etag_forms(etag: &str) -> [String; 3] {
    let bare = etag.trim_start_matches("W/").trim_matches('"');
    [etag.to_owned(), bare.to_owned(), format!("\"{bare}\"")]
}

pub fn id_of(json: &Value, base: &Url) -> Option<String> {
    let id = json["id"].as_str().or(json["@id"].as_str()).or(json.as_str())?;
    Some(if postil_model::is_iri(id) { id.to_owned() } else { base.join(id).ok()?.into() })
}

/// Turns an error status into the outcome of a write.
pub fn unwritten(answer: &Answer) -> Result<Written> {
    match answer.status {
        304 | 404 | 409 | 410 | 412 => Ok(Written::Stale),
        403 => Ok(Written::Refused(message!(
            "protocol.serverDoesNotAllow",
            "The server does not allow you this change ({explanation}).",
            explanation = answer.explanation()
        ))),
        405 | 501 => {
            Ok(Written::Refused(phrase!("protocol.serverReadOnly", "The server is read-only.").into()))
        }
        408 | 429 | 500.. => Err(answer.failure()),
        _ => Ok(Written::Refused(message!(
            "protocol.serverDoesNotAccept",
            "The server does not accept it ({explanation}).",
            explanation = answer.explanation()
        ))),
    }
}

fn without(json: &Value, key: &str) -> Option<Value> {
    let mut less = json.clone();
    less.as_object_mut()?.shift_remove(key).map(|_| less)
}

impl<'a> Protocol<'a> {
    pub fn new(session: &'a Session<'a>) -> Self {
        Self { session, etag_form: 0.into() }
    }

    /// With `known`, the server need not send what has not changed.
    pub fn get(&self, id: &str, url: Url, known: Option<&Fetched>) -> Result<Option<Fetched>> {
        let plain = request("GET", url, None);
        let etag = known.and_then(|known| known.etag.as_deref());
        let answer = self
            .session
            .send(etag.into_iter().fold(plain, |request, etag| request.header("If-None-Match", etag)))?;
        match answer.status {
            304 if known.is_some() => Ok(known.cloned()),
            403 | 404 | 410 => Ok(None),
            _ => Ok(Some(Fetched { id: id.to_owned(), json: answer.json()?, etag: answer.etag })),
        }
    }

    /// The record as the server now has it: from its answer, or else by asking.
    fn written(&self, answer: Answer, id: &str, url: Url) -> Result<Written> {
        let stored = match answer.json() {
            Ok(json) if json.get("target").is_some() => {
                Some(Fetched { id: id.to_owned(), json, etag: answer.etag })
            }
            _ => self.get(id, url, None)?,
        };
        let lost = || {
            failure!(
                Network,
                "protocol.serverAcceptedButDoes",
                "{id}: the server accepted it, but does not show it.",
                id
            )
        };
        stored.ok_or_else(lost).map(|stored| Written::Done(Some(stored)))
    }

    /// Some servers insist on setting a time themselves, and refuse a record that has one.
    fn send_record(&self, make: impl Fn(&Value) -> Request, json: &Value, times: &[&str]) -> Result<Answer> {
        let (mut answer, mut json) = (self.session.send(make(json))?, json.clone());
        for time in times {
            if let Some(less) = without(&json, time).filter(|_| matches!(answer.status, 400 | 422)) {
                (answer, json) = (self.session.send(make(&less))?, less);
            }
        }
        Ok(answer)
    }

    pub fn post(&self, url: &Url, json: &Value, slug: Option<&str>) -> Result<Answer> {
        let make = |json: &Value| {
            slug.into_iter()
                .fold(request("POST", url.clone(), Some(json)), |request, slug| request.header("Slug", slug))
        };
        self.send_record(make, json, &["created", "modified"])
    }

    pub fn created(&self, answer: Answer, locate: impl Fn(&str) -> Result<Url>) -> Result<Written> {
        match answer.status {
            200..300 => {}
            404 | 409 | 410 => return Err(answer.failure()),
            _ => return unwritten(&answer),
        }
        let own =
            answer.json().ok().and_then(|json| id_of(&json, &answer.url)).filter(|id| id.starts_with("http"));
        let nameless = || {
            failure!(
                Network,
                "protocol.serverDidNotSay",
                "{url}: the server did not say where it put the annotation.",
                url = answer.url
            )
        };
        let id = own.or(answer.location.clone().map(String::from)).ok_or_else(nameless)?;
        let url = locate(&id)?;
        self.written(answer, &id, url)
    }

    /// PUT with `json`, or DELETE without, on condition that `current` is still what is there.
    pub fn replace(&self, current: &Fetched, url: Url, json: Option<&Value>) -> Result<Written> {
        let forms = current.etag.as_deref().map(etag_forms);
        let (first, mut tried) = (self.etag_form.load(Relaxed), Vec::new());
        for form in [first, 0, 1, 2] {
            let etag = forms.as_ref().map(|forms| forms[form].as_str());
            if tried.contains(&etag) {
                continue;
            }
            tried.push(etag);
            let conditional = |request: Request| {
                etag.into_iter().fold(request, |request, etag| request.header("If-Match", etag))
            };
            let answer = match json {
                Some(json) => self.send_record(
                    |json| conditional(request("PUT", url.clone(), Some(json))),
                    json,
                    &["modified"],
                )?,
                None => self.session.send(conditional(request("DELETE", url.clone(), None)))?,
            };
            if answer.is_success() {
                self.etag_form.store(form, Relaxed);
                return if json.is_some() {
                    self.written(answer, &current.id, url)
                } else {
                    Ok(Written::Done(None))
                };
            }
            // If nothing has changed, it was the ETag's form that the server did not like.
            let is_same = |now: Fetched| now.etag == current.etag && now.json == current.json;
            if !matches!(answer.status, 304 | 412)
                || !self.get(&current.id, url.clone(), Some(current))?.is_some_and(is_same)
            {
                return unwritten(&answer);
            }
        }
        Ok(Written::Refused(
            phrase!("protocol.serverAcceptsOwnEtag", "The server accepts its own ETag in no known form.")
                .into(),
        ))
    }
}
