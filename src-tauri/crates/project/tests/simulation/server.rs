//! A server in memory, of any of the three kinds, that fails in every way that a real one can, at
//! seeded moments.

use postil_project::{
    Absence, Dialect, Fetched, Server, Written,
    model::{ErrorCode, Failure, Progress, Result},
};
use serde_json::{Value, json};
use std::{collections::BTreeMap, sync::Mutex};

/// What a crash unwinds with.
pub struct Crash;

pub struct Row {
    pub json: Value,
    by_guest: bool,
}

#[derive(Default)]
pub struct State {
    pub rows: BTreeMap<String, Row>,
    pub writes: u32,
    /// The `canonical` of each record that was deleted.
    pub deleted: Vec<String>,
    /// `None` makes it reliable.
    pub chance: Option<fastrand::Rng>,
    pub signed_out: bool,
    /// The usual account sees everything. A guest sees only what guests have made.
    pub as_guest: bool,
    made: u32,
}

pub struct Unreliable {
    pub dialect: Dialect,
    pub url: &'static str,
    state: Mutex<State>,
}

fn signed_out() -> Failure {
    Failure::new(ErrorCode::SignedOut, "signed out")
}

fn fetched(id: &str, json: &Value) -> Fetched {
    Fetched { id: id.to_owned(), json: json.clone(), etag: Some(json.to_string()) }
}

/// What Heratio's framework does to every string.
fn trimmed(value: &Value) -> Value {
    match value {
        Value::String(text) => json!(Some(text.trim()).filter(|text| !text.is_empty())),
        Value::Array(items) => items.iter().map(trimmed).collect(),
        Value::Object(members) => {
            members.iter().map(|(key, member)| (key.clone(), trimmed(member))).collect()
        }
        other => other.clone(),
    }
}

/// The name under which Heratio's search finds a record.
pub fn filed_under(json: &Value) -> &str {
    let target = json["target"].get(0).unwrap_or(&json["target"]);
    target.as_str().or(target["source"].as_str()).unwrap_or_default()
}

impl State {
    fn shows(&self, row: &Row) -> bool {
        !self.signed_out && (row.by_guest || !self.as_guest)
    }
}

impl Unreliable {
    pub fn new(dialect: Dialect, url: &'static str) -> Self {
        Self { dialect, url, state: Mutex::default() }
    }

    pub fn state(&self) -> std::sync::MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// A fault may come before the server acts, or after.
    fn request<T>(&self, act: impl FnOnce(&mut State) -> Result<T>) -> Result<T> {
        let mut state = self.state();
        let roll = state.chance.as_mut().map_or(99, |chance| chance.u8(..150));
        state.signed_out |= roll == 0;
        let result = (!(1..=4).contains(&roll)).then(|| act(&mut state));
        drop(state);
        match (roll, result) {
            (4..=6, _) => std::panic::resume_unwind(Box::new(Crash)),
            (7..=12, _) | (_, None) => {
                Err(Failure::new(ErrorCode::Network, "no answer, or a fault of the server's"))
            }
            (_, Some(result)) => result,
        }
    }

    fn write(&self, current: Option<&Fetched>, json: Option<&Value>) -> Result<Written> {
        self.request(|state| {
            if state.signed_out {
                return Err(signed_out());
            }
            let old = current.and_then(|seen| state.rows.get(&seen.id));
            if current.is_some_and(|seen| old.map(|row| row.json.to_string()) != seen.etag) {
                return Ok(Written::Stale);
            }
            let (by_guest, mut stored) =
                old.map_or((state.as_guest, json!({})), |row| (row.by_guest, row.json.clone()));
            (state.writes, state.made) = (state.writes + 1, state.made + 1);
            let id = match (current, self.dialect) {
                (Some(seen), _) => seen.id.clone(),
                (None, Dialect::Annotator) => format!("{:03}", state.made),
                (None, _) => format!("{}/notes/{:03}", self.url, state.made),
            };
            let Some(json) = json else {
                state.rows.remove(&id);
                state.deleted.push(stored["canonical"].as_str().unwrap().to_owned());
                return Ok(Written::Done(None));
            };
            match self.dialect {
                Dialect::Annotator => {
                    stored.as_object_mut().unwrap().extend(json.as_object().unwrap().clone())
                }
                Dialect::Heratio => stored = trimmed(json),
                Dialect::W3c => stored = json.clone(),
            }
            stored["id"] = json!(id);
            state.rows.insert(id.clone(), Row { json: stored.clone(), by_guest });
            Ok(Written::Done(Some(fetched(&id, &stored))))
        })
    }
}

/// It shows nothing to whoever is signed out, and does not say so.
impl Server for Unreliable {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn connections(&self) -> usize {
        1
    }

    fn shows_everything(&self) -> Result<bool> {
        self.request(|state| if state.signed_out { Err(signed_out()) } else { Ok(true) })
    }

    fn list(&self, canvases: &[String], _progress: &dyn Progress) -> Result<Vec<Fetched>> {
        let is_found = |row: &Row| {
            self.dialect != Dialect::Heratio || canvases.iter().any(|name| name == filed_under(&row.json))
        };
        self.request(|state| {
            let shown = state.rows.iter().filter(|(_, row)| state.shows(row) && is_found(row));
            let mut all: Vec<Fetched> =
                shown.map(|(id, row)| Fetched { etag: None, ..fetched(id, &row.json) }).collect();
            // A store lists the newest first, so replies come before their parents.
            if self.dialect == Dialect::Annotator {
                all.reverse();
            }
            Ok(all)
        })
    }

    fn get(&self, id: &str) -> Result<Option<Fetched>> {
        self.request(|state| {
            Ok(state.rows.get(id).filter(|row| state.shows(row)).map(|row| fetched(id, &row.json)))
        })
    }

    fn absence(&self, id: &str) -> Result<Absence> {
        self.request(|state| match self.dialect {
            Dialect::Heratio if state.signed_out => Err(signed_out()),
            Dialect::Heratio if state.rows.contains_key(id) => Ok(Absence::Hidden),
            Dialect::Heratio => Ok(Absence::Deleted),
            _ => Ok(Absence::Unexplained),
        })
    }

    fn account(&self) -> Option<String> {
        (self.dialect != Dialect::Heratio).then(|| format!("guest: {}", self.state().as_guest))
    }

    fn create(&self, json: &Value) -> Result<Written> {
        self.write(None, Some(json))
    }

    fn update(&self, current: &Fetched, json: &Value) -> Result<Written> {
        self.write(Some(current), Some(json))
    }

    fn delete(&self, current: &Fetched) -> Result<Written> {
        self.write(Some(current), None)
    }
}
