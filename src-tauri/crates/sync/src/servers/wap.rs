//! A Web Annotation Protocol container.

use super::{
    protocol::{Protocol, id_of, request},
    session::{Answer, Session},
};
use crate::{Absence, Dialect, Fetched, Server, Written};
use postil_model::{Progress, Result, Unwatched, failure, phrase};
use postil_net::{Url, map_concurrently, web_address};
use serde_json::Value;
use std::collections::HashSet;

const PREFER: &str = r#"return=representation;include="http://www.w3.org/ns/oa#PreferContainedDescriptions""#;
const MAX_PAGES: usize = 100_000;

pub struct Container<'a>(Protocol<'a>);

fn items_of(page: &Value) -> Option<&[Value]> {
    let items = ["items", "as:items", "contains"].iter().find_map(|key| page.get(key))?;
    let items = items.get("@list").unwrap_or(items);
    Some(items.as_array().map_or(std::slice::from_ref(items), Vec::as_slice))
}

impl<'a> Container<'a> {
    pub fn new(session: &'a Session<'a>) -> Self {
        Self(Protocol::new(session))
    }

    fn fetch(&self, url: Url) -> Result<Answer> {
        let answer = self.0.session.send(request("GET", url, None).header("Prefer", PREFER))?;
        if answer.status == 403 { Err(self.0.session.signed_out()) } else { Ok(answer) }
    }

    /// A container's address ends in a slash, which people leave out.
    fn with_slash(&self) -> Url {
        let mut url = self.0.session.root.clone();
        url.set_path(&format!("{}/", url.path().trim_end_matches('/')));
        url
    }

    /// Writes go only to the remote's own server, and never to the container or above it: some
    /// servers take DELETE there for "wipe everything".
    fn write(&self, current: &Fetched, json: Option<&Value>) -> Result<Written> {
        let is_container = |url: &Url| {
            self.with_slash().path().starts_with(&format!("{}/", url.path().trim_end_matches('/')))
        };
        match web_address(&current.id) {
            Ok(url) if self.0.session.is_own(&url) && !is_container(&url) => {
                self.0.replace(current, url, json)
            }
            _ => Ok(Written::Refused(
                phrase!(
                    "wap.idNotAnnotationsAddress",
                    "Its id is not an annotation's address on this server."
                )
                .into(),
            )),
        }
    }
}

impl Server for Container<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::W3c
    }

    fn shows_everything(&self) -> Result<bool> {
        Ok(true)
    }

    fn list(&self, _canvases: &[String], progress: &dyn Progress) -> Result<Vec<Fetched>> {
        let mut answer = self.fetch(self.0.session.root.clone())?;
        if !answer.is_success() && self.with_slash() != self.0.session.root {
            answer = self.fetch(self.with_slash())?;
        }
        let (container, base) = (answer.json()?, answer.url);
        if !["type", "@type", "total", "first", "items"].iter().any(|key| container.get(key).is_some()) {
            return Err(failure!(
                Unsupported,
                "wap.notContainerAnnotationsCheck",
                "{base}: this is not a container of annotations. Check the remote's address.",
                base
            ));
        }
        let total = container["total"].as_u64();
        let (mut items, mut pages) = (Vec::new(), HashSet::new());
        let mut page = container.get("first").unwrap_or(&container).clone();
        let mut may_lack_next = page.is_object();
        while pages.len() < MAX_PAGES {
            progress.step(items.len() as u64, total)?;
            let id = id_of(&page, &base);
            // A first page that is embedded may name its next only when it is fetched itself.
            let stops_short =
                || total.is_some_and(|total| (items_of(&page).unwrap_or_default().len() as u64) < total);
            if items_of(&page).is_none()
                || (std::mem::take(&mut may_lack_next) && page["next"].is_null() && stops_short())
            {
                let Some(id) = id.filter(|id| container.get("first").is_some() && pages.insert(id.clone()))
                else {
                    items.extend_from_slice(items_of(&page).unwrap_or_default());
                    break;
                };
                match self.fetch(web_address(&id)?)? {
                    empty if empty.is_absent() => {
                        page = serde_json::json!({"items": items_of(&page).unwrap_or_default()})
                    }
                    answer => page = answer.json()?,
                }
            } else {
                pages.extend(id);
            }
            may_lack_next = false;
            items.extend_from_slice(items_of(&page).unwrap_or_default());
            page = match page["next"].take() {
                Value::Null => break,
                Value::String(id) => serde_json::json!({"id": id}),
                next => next,
            };
        }
        let mut seen = HashSet::new();
        let named: Vec<(String, Value)> = items
            .into_iter()
            .filter_map(|item| Some((id_of(&item, &base).filter(|id| seen.insert(id.clone()))?, item)))
            .collect();
        let whole =
            map_concurrently(&named, self.connections(), &Unwatched, |(id, json)| match json.get("target") {
                Some(_) => Ok(Some(Fetched { id: id.clone(), json: json.clone(), etag: None })),
                None => self.get(id),
            });
        Ok(whole?.into_iter().flatten().collect())
    }

    fn get(&self, id: &str) -> Result<Option<Fetched>> {
        self.0.get(id, web_address(id)?, None)
    }

    fn absence(&self, id: &str) -> Result<Absence> {
        Ok(match self.0.session.send(request("GET", web_address(id)?, None))?.status {
            410 => Absence::Deleted,
            403 => Absence::Hidden,
            _ => Absence::Unexplained,
        })
    }

    fn account(&self) -> Option<String> {
        self.0.session.account()
    }

    fn create(&self, json: &Value) -> Result<Written> {
        let slug = Dialect::canonical(json).and_then(|id| id.strip_prefix("urn:uuid:"));
        let mut answer = self.0.post(&self.with_slash(), json, slug)?;
        if matches!(answer.status, 409 | 410) && slug.is_some() {
            // The suggested name belongs to an earlier copy that has been deleted.
            answer = self.0.post(&self.with_slash(), json, None)?;
        } else if matches!(answer.status, 404 | 405) && self.with_slash() != self.0.session.root {
            answer = self.0.post(&self.0.session.root, json, slug)?;
        }
        self.0.created(answer, web_address)
    }

    fn update(&self, current: &Fetched, json: &Value) -> Result<Written> {
        self.write(current, Some(json))
    }

    fn delete(&self, current: &Fetched) -> Result<Written> {
        self.write(current, None)
    }
}
