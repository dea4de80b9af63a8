//! A Tropy project, which is SQLite. A copy of it is read, so that the original is never even locked.

use super::{Collection, tropy, tropy_notes};
use crate::json;
use postil_model::{Result, failure};
use rusqlite::{Connection, types::ValueRef};
use serde_json::{Map, Value, json};
use std::collections::{HashMap, HashSet};

const DEEPEST_LIST: usize = 64;
/// The columns that an export has too. Older projects lack some.
const EXPORTED: [&str; 17] = [
    "path",
    "protocol",
    "orientation",
    "page",
    "size",
    "width",
    "height",
    "x",
    "y",
    "angle",
    "mirror",
    "negative",
    "brightness",
    "contrast",
    "hue",
    "saturation",
    "sharpen",
];

type Rows = Vec<Value>;

/// A table's rows as objects, without those that are marked as deleted. Empty if this version has no such table.
fn table(database: &Connection, name: &str) -> rusqlite::Result<Rows> {
    let known = "SELECT count(*) FROM sqlite_schema WHERE type = 'table' AND name = ?";
    if database.query_row(known, [name], |row| row.get::<_, i64>(0))? == 0 {
        return Ok(Rows::new());
    }
    let mut statement = database.prepare(&format!("SELECT * FROM {name}"))?;
    let columns: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let rows = statement.query_map([], |row| {
        let cell = |(index, column): (usize, &String)| {
            let value = match row.get_ref(index)? {
                ValueRef::Integer(number) => json!(number),
                ValueRef::Real(number) => json!(number),
                ValueRef::Text(text) => json!(String::from_utf8_lossy(text)),
                ValueRef::Null | ValueRef::Blob(_) => Value::Null,
            };
            Ok((column.clone(), value))
        };
        columns.iter().enumerate().map(cell).collect::<rusqlite::Result<Map<_, _>>>().map(Value::Object)
    })?;
    let mut rows: Rows = rows.collect::<rusqlite::Result<_>>()?;
    rows.retain(|row| name == "trash" || row["deleted"].is_null());
    rows.sort_by_key(|row| row["position"].as_i64());
    Ok(rows)
}

/// Rows by the number in one of their columns.
struct Grouped(HashMap<Option<i64>, Rows>);

impl Grouped {
    fn by(column: &str, rows: Rows) -> Self {
        let mut groups = HashMap::<_, Rows>::new();
        rows.into_iter().for_each(|row| groups.entry(row[column].as_i64()).or_default().push(row));
        Self(groups)
    }

    fn of(&self, key: &Value) -> &[Value] {
        self.0.get(&key.as_i64()).map_or(&[], Vec::as_slice)
    }
}

/// Each list with its path of names, every one before those inside it.
fn list_paths(lists: &Grouped, parent: &Value, path: &[String], found: &mut Vec<(Value, Vec<String>)>) {
    for list in lists.of(parent).iter().filter(|list| list["list_id"] != 0 && path.len() < DEEPEST_LIST) {
        let path = [path, &[json::scalar(&list["name"]).unwrap_or_default()]].concat();
        found.push((list["list_id"].clone(), path.clone()));
        list_paths(lists, &list["list_id"], &path, found);
    }
}

fn read_tables(database: &Connection) -> rusqlite::Result<Collection> {
    let trash: HashSet<_> = table(database, "trash")?.iter().map(|row| row["id"].as_i64()).collect();
    let kept = |name: &str| {
        table(database, name)
            .map(|rows| Vec::from_iter(rows.into_iter().filter(|row| !trash.contains(&row["id"].as_i64()))))
    };
    let grouped = |name: &str, column: &str| kept(name).map(|rows| Grouped::by(column, rows));
    let (images, metadata, values) =
        (grouped("images", "id")?, grouped("metadata", "id")?, grouped("metadata_values", "value_id")?);
    let (notes, transcriptions) = (grouped("notes", "id")?, grouped("transcriptions", "id")?);
    let (taggings, tags, memberships) =
        (grouped("taggings", "id")?, grouped("tags", "tag_id")?, grouped("list_items", "id")?);
    let (photos, selections, mut lists) =
        (grouped("photos", "item_id")?, grouped("selections", "photo_id")?, Vec::new());
    list_paths(&grouped("lists", "parent_list_id")?, &json!(0), &[], &mut lists);
    let note = |row: &Value| {
        let state: Value =
            row["state"].as_str().and_then(|state| serde_json::from_str(state).ok()).unwrap_or_default();
        json!({"text": {"@value": row["text"], "@language": row["language"]}, "html": tropy_notes::html_of(&state["doc"])})
    };
    let subject = |row: &Value| {
        let id = &row["id"];
        let mut subject = json!({"note": Vec::from_iter(notes.of(id).iter().map(note)), "transcription": transcriptions.of(id)});
        for (part, column) in
            images.of(id).iter().chain([row]).flat_map(|part| EXPORTED.map(|column| (part, column)))
        {
            part.get(column).into_iter().for_each(|value| subject[column] = value.clone());
        }
        for entry in metadata.of(id) {
            let (property, value) =
                (entry["property"].as_str().unwrap_or_default(), values.of(&entry["value_id"]).first());
            subject[property] =
                json!(value.map(|value| json!({"@value": value["text"], "@type": value["datatype"]})));
        }
        subject
    };
    let with = |mut subject: Value, key: &str, members: Vec<Value>| {
        subject[key] = members.into();
        subject
    };
    let photo = |row: &Value| {
        with(subject(row), "selection", selections.of(&row["id"]).iter().map(subject).collect())
    };
    let item = |row: &Value| {
        let (id, is_in) =
            (&row["id"], |list: &Value| memberships.of(&row["id"]).iter().any(|own| own["list_id"] == *list));
        let names = taggings
            .of(id)
            .iter()
            .flat_map(|tagging| tags.of(&tagging["tag_id"]))
            .map(|tag| tag["name"].clone());
        let paths = lists.iter().filter(|(list, _)| is_in(list)).map(|(_, path)| json!(path));
        let item = with(subject(row), "photo", photos.of(id).iter().map(photo).collect());
        with(with(item, "tag", names.collect()), "listPaths", paths.collect())
    };
    let items: Vec<Value> = kept("items")?.iter().map(item).collect();
    let mut collection =
        tropy::read_items(&Vec::from_iter(&items), lists.iter().map(|(_, path)| path.clone()).collect());
    collection.heading.name =
        table(database, "project")?.first().and_then(|row| json::scalar(&row["name"])).unwrap_or_default();
    Ok(collection)
}

/// `log` is the file beside it whose name ends in `-wal`, which holds the latest work while Tropy is running.
pub fn read_project(bytes: &[u8], log: Option<&[u8]>) -> Result<Collection> {
    let damaged = |error: &dyn std::error::Error| {
        failure!(
            Unreadable,
            "tropy.unreadable",
            "It is a Tropy project that cannot be read ({error}).",
            error
        )
        .caused_by(error)
    };
    let folder = tempfile::tempdir().map_err(|error| damaged(&error))?;
    for (name, content) in [("copy", Some(bytes)), ("copy-wal", log)] {
        content
            .map(|content| std::fs::write(folder.path().join(name), content))
            .transpose()
            .map_err(|error| damaged(&error))?;
    }
    let database = Connection::open(folder.path().join("copy")).map_err(|error| damaged(&error))?;
    database
        .execute_batch("PRAGMA trusted_schema = OFF")
        .and_then(|()| read_tables(&database))
        .map_err(|error| damaged(&error))
}
