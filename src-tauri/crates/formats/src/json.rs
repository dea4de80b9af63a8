//! Forgiving access to JSON that many hands have written.

use postil_model::{Properties, User, is_iri, timestamp};
use serde_json::{Map, Value, json};

/// The first of `keys` that is present and not null.
pub fn field<'a>(value: &'a Value, keys: &[&str]) -> Option<&'a Value> {
    let object = value.as_object()?;
    let member = |key: &&str| match object.len() {
        // Comparing a few names is quicker than hashing one, and this is a tenth of all reading.
        ..=16 => object.iter().find(|(name, _)| name == key).map(|(_, found)| found),
        _ => object.get(*key),
    };
    keys.iter().find_map(|key| member(key).filter(|found| !found.is_null()))
}

pub fn text<'a>(value: &'a Value, keys: &[&str]) -> Option<&'a str> {
    many(field(value, keys)).first()?.as_str()
}

pub fn owned(value: &Value, keys: &[&str]) -> Option<String> {
    text(value, keys).map(str::to_owned)
}

pub fn time(value: &Value, keys: &[&str]) -> Option<String> {
    timestamp::normalise(text(value, keys)?)
}

/// Forms and PHP both turn numbers into strings.
pub fn number(value: &Value, key: &str) -> Option<f64> {
    let found = value.get(key)?;
    found.as_f64().or_else(|| found.as_str()?.trim().parse().ok()).filter(|number| number.is_finite())
}

pub fn count(value: &Value, key: &str) -> Option<u64> {
    number(value, key).filter(|number| *number >= 0.0).map(|number| number as u64)
}

/// A string or a number, as text.
pub fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// JSON-LD lets any value be one thing or a list.
pub fn many(value: Option<&Value>) -> &[Value] {
    match value {
        Some(Value::Array(items)) => items,
        Some(Value::Null) | None => &[],
        Some(one) => std::slice::from_ref(one),
    }
}

/// The W3C's assertions reject an empty list, and a list of one string.
pub fn one_or_many(mut items: Vec<Value>) -> Value {
    match items.len() {
        0 => Value::Null,
        1 => items.remove(0),
        _ => Value::Array(items),
    }
}

/// `oa:Choice` and `http://www.w3.org/ns/oa#Choice` are both `Choice`.
pub fn local_name(term: &str) -> &str {
    term.rsplit([':', '#']).next().unwrap_or(term)
}

pub fn kind(value: &Value) -> &str {
    text(value, &["type", "@type"]).map_or("", local_name)
}

pub fn has_kind(value: &Value, wanted: &str) -> bool {
    many(field(value, &["type", "@type"]))
        .iter()
        .filter_map(Value::as_str)
        .any(|name| local_name(name) == wanted)
}

/// The members of an object that are not among `known`.
pub fn rest(value: &Value, known: &[&str]) -> Properties {
    let members = value.as_object().into_iter().flatten();
    members
        .filter(|(key, _)| !known.contains(&key.as_str()))
        .map(|(key, value)| (key.clone(), value.clone()))
        .collect()
}

/// An object of the members that are not null.
pub fn object<const N: usize>(members: [(&str, Value); N]) -> Value {
    let present = members.into_iter().filter(|(_, value)| !value.is_null());
    let mut object = Map::with_capacity(N);
    object.extend(present.map(|(key, value)| (key.to_owned(), value)));
    Value::Object(object)
}

/// Sets a member in its place, or removes it if `new` is null.
pub fn set(value: &mut Value, key: &str, new: Value) {
    let Some(members) = value.as_object_mut() else { return };
    if new.is_null() {
        members.shift_remove(key);
    } else {
        members.insert(key.to_owned(), new);
    }
}

/// Adds kept properties to an object, and says whether all of them found room.
pub fn add_properties(value: &mut Value, properties: &Properties, reserved: &[&str]) -> bool {
    let mut all = true;
    for (key, property) in properties {
        match value.as_object_mut() {
            Some(members) if !members.contains_key(key) && !reserved.contains(&key.as_str()) => {
                members.insert(key.clone(), property.clone());
            }
            _ => all = false,
        }
    }
    all
}

/// Makes in `record` the change that leads from `before` to `after`, and no other.
pub fn carry_change(record: &mut Value, before: &Value, after: &Value) {
    if before == after {
        return;
    }
    let (Some(old), Some(new), true) = (before.as_object(), after.as_object(), record.is_object()) else {
        *record = after.clone();
        return;
    };
    for key in new.keys().chain(old.keys().filter(|key| !new.contains_key(*key))) {
        match (record.get_mut(key), old.get(key), new.get(key)) {
            (_, old, new) if old == new => {}
            (Some(member), Some(old), Some(new)) => carry_change(member, old, new),
            (_, _, new) => set(record, key, new.cloned().unwrap_or_default()),
        }
    }
}

pub fn read_user(value: Option<&Value>) -> Option<User> {
    let value = many(value).first()?;
    let user = match scalar(value) {
        Some(id) if is_iri(&id) => User { id: Some(id), name: None },
        Some(name) => User { id: None, name: Some(name) },
        None => {
            let name = owned(value, &["name", "nickname", "username", "display_name", "label"]);
            User {
                id: field(value, &["id", "@id"]).and_then(scalar).filter(|id| Some(id) != name.as_ref()),
                name,
            }
        }
    };
    (!user.label().is_empty()).then_some(user)
}

/// An agent's `id` must be an IRI, so any other kind serves as the name.
pub fn write_agent(user: Option<&User>) -> Value {
    let Some(user) = user else { return Value::Null };
    let id = user.id.as_deref().filter(|id| is_iri(id));
    let name = user.name.as_deref().or(user.id.as_deref().filter(|_| id.is_none()));
    let kind = if user.is_text_reader() { "Software" } else { "Person" };
    object([("id", json!(id)), ("type", json!(kind)), ("name", json!(name))])
}
