//! Heratio: searched canvas by canvas, and silent about private annotations when signed out.

use super::{
    protocol::{Protocol, id_of, request},
    session::Session,
};
use crate::{Absence, Dialect, Fetched, Server, Visibility, Written};
use postil_model::{Progress, Result, failure, new_id};
use postil_net::{Url, map_concurrently};
use serde_json::{Value, json};

pub struct Heratio<'a>(Protocol<'a>);

impl<'a> Heratio<'a> {
    pub fn new(session: &'a Session<'a>) -> Self {
        Self(Protocol::new(session))
    }

    /// Always on the remote's own site, whatever host the id names.
    fn locate(&self, id: &str) -> Result<Url> {
        let is_uuid = |tail: &&str| {
            !tail.is_empty() && tail.chars().all(|mark| mark.is_ascii_alphanumeric() || mark == '-')
        };
        let uuid = id.rsplit(['/', ':']).next().filter(is_uuid);
        self.0.session.at(&format!(
            "/api/annotations/{}",
            uuid.ok_or_else(|| failure!(
                Invalid,
                "heratio.notOneHeratiosIds",
                "{id} is not one of Heratio's ids.",
                id
            ))?
        ))
    }

    fn search(&self, canvas: &str) -> Result<Vec<Fetched>> {
        let mut url = self.0.session.at("/api/annotations/search")?;
        url.query_pairs_mut().append_pair("targetId", canvas);
        let mut found = self.0.session.send(request("GET", url.clone(), None))?.json()?;
        let items = if found["first"]["items"].is_array() {
            found["first"]["items"].take()
        } else {
            found["resources"].take()
        };
        let Value::Array(items) = items else {
            return Err(failure!(
                Unsupported,
                "heratio.answerNotHeratiosCheck",
                "{url}: the answer is not Heratio's. Check the remote's address.",
                url
            ));
        };
        let whole = |json: Value| match id_of(&json, &url) {
            Some(id) if json.is_string() => self.get(&id).transpose(),
            id => Some(Ok(Fetched { id: id?, json, etag: None })),
        };
        items.into_iter().filter_map(whole).collect()
    }
}

impl Server for Heratio<'_> {
    fn dialect(&self) -> Dialect {
        Dialect::Heratio
    }

    /// A PUT to an annotation that cannot exist writes nothing: 404 if signed in, and 401 if not.
    fn shows_everything(&self) -> Result<bool> {
        let session = self.0.session;
        if session.credentials().cookie.is_none() {
            return Ok(false);
        }
        let answer = session.send(request("PUT", self.locate(&new_id())?, Some(&json!({}))))?;
        if answer.status == 404 { Ok(true) } else { Err(answer.failure()) }
    }

    fn list(&self, canvases: &[String], progress: &dyn Progress) -> Result<Vec<Fetched>> {
        Ok(map_concurrently(canvases, self.connections(), progress, |canvas| self.search(canvas))?.concat())
    }

    fn get(&self, id: &str) -> Result<Option<Fetched>> {
        self.0.get(id, self.locate(id)?, None)
    }

    /// Heratio checks a PUT for existence, then for permission, and only then finds its body empty.
    /// So the answer tells a deleted record from a private one, and nothing is written.
    fn absence(&self, id: &str) -> Result<Absence> {
        let probe = request("PUT", self.locate(id)?, Some(&json!({}))).header("If-Match", "\"none\"");
        let answer = self.0.session.send(probe)?;
        match answer.status {
            404 => Ok(Absence::Deleted),
            403 | 412 | 422 => Ok(Absence::Hidden),
            _ => Err(answer.failure()),
        }
    }

    fn create(&self, json: &Value) -> Result<Written> {
        let (settings, mut url) = (self.0.session.settings, self.0.session.at("/api/annotations")?);
        url.query_pairs_mut().append_pair("visibility", settings.visibility.name());
        if let Some(project) = settings.project_id.filter(|_| settings.visibility == Visibility::Project) {
            url.query_pairs_mut().append_pair("projectId", &project.to_string());
        }
        self.0.created(self.0.post(&url, json, None)?, |id| self.locate(id))
    }

    fn update(&self, current: &Fetched, json: &Value) -> Result<Written> {
        self.0.replace(current, self.locate(&current.id)?, Some(json))
    }

    fn delete(&self, current: &Fetched) -> Result<Written> {
        self.0.replace(current, self.locate(&current.id)?, None)
    }
}
