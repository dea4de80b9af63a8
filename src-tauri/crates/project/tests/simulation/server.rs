//! A server in memory that fails in every way that a real one can, at seeded moments.

use postil_project::{
    Dialect, Fetched, Server, Written,
    model::{ErrorCode, Failure, Progress, Result},
};
use serde_json::{Value, json};
use std::{collections::BTreeMap, sync::Mutex};

/// What a crash unwinds with.
pub struct Crash;

#[derive(Default)]
pub struct State {
    pub rows: BTreeMap<String, Value>,
    pub writes: u32,
    /// `None` makes it reliable.
    pub chance: Option<fastrand::Rng>,
    pub signed_out: bool,
    made: u32,
}

#[derive(Default)]
pub struct Unreliable(pub Mutex<State>);

fn signed_out() -> Failure {
    Failure::new(ErrorCode::SignedOut, "signed out")
}

fn fetched(id: &str, json: &Value) -> Fetched {
    Fetched { id: id.to_owned(), json: json.clone(), etag: Some(json.to_string()) }
}

impl Unreliable {
    /// A fault may come before the server acts, or after.
    fn request<T>(&self, act: impl FnOnce(&mut State) -> Result<T>) -> Result<T> {
        let mut state = self.0.lock().unwrap();
        let roll = state.chance.as_mut().map_or(99, |chance| chance.u8(..100));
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
            if current.is_some_and(|seen| state.rows.get(&seen.id).map(Value::to_string) != seen.etag) {
                return Ok(Written::Stale);
            }
            (state.writes, state.made) = (state.writes + 1, state.made + 1);
            let id = current.map_or_else(
                || format!("https://example.org/notes/{:03}", state.made),
                |seen| seen.id.clone(),
            );
            let Some(mut json) = json.cloned() else {
                return Ok(Written::Done(state.rows.remove(&id).and(None)));
            };
            json["id"] = json!(id);
            for body in json["body"].as_array_mut().into_iter().flatten() {
                body["value"] = json!(body["value"].as_str().map(str::trim));
            }
            state.rows.insert(id.clone(), json.clone());
            Ok(Written::Done(Some(fetched(&id, &json))))
        })
    }
}

/// Like Heratio, it shows nothing to whoever is signed out, and does not say so.
impl Server for Unreliable {
    fn dialect(&self) -> Dialect {
        Dialect::Heratio
    }

    fn connections(&self) -> usize {
        1
    }

    fn shows_everything(&self) -> Result<bool> {
        self.request(|state| if state.signed_out { Err(signed_out()) } else { Ok(true) })
    }

    fn list(&self, _canvases: &[String], _progress: &dyn Progress) -> Result<Vec<Fetched>> {
        self.request(|state| {
            Ok(state
                .rows
                .iter()
                .filter(|_| !state.signed_out)
                .map(|(id, json)| Fetched { etag: None, ..fetched(id, json) })
                .collect())
        })
    }

    fn get(&self, id: &str) -> Result<Option<Fetched>> {
        self.request(|state| {
            Ok(state.rows.get(id).filter(|_| !state.signed_out).map(|json| fetched(id, json)))
        })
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
