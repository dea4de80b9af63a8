//! Reads every table of features from a copy in memory, so that the file itself is never locked or changed.

use super::quoted;
use crate::gis::{FeatureFile, FeatureLayer, Features};
use geozero::{CoordDimensions, geojson::GeoJsonWriter, wkb::process_gpkg_geom};
use postil_model::{Properties, Result, failure, message, phrase};
use rusqlite::{Connection, types::ValueRef};
use serde_json::{Value, json};
use std::io::{self, Read, Write};

const MAX_NESTING: usize = 64;
const LAYERS: &str =
    "SELECT g.table_name, g.column_name, s.srs_id, s.organization, s.organization_coordsys_id, s.definition
    FROM gpkg_geometry_columns g JOIN gpkg_spatial_ref_sys s USING (srs_id)
    JOIN sqlite_schema t ON t.name = g.table_name COLLATE NOCASE AND t.type = 'table'";

/// Stops the WKB reader, which recurses, once what it writes is nested too deep.
#[derive(Default)]
struct ShallowJson {
    bytes: Vec<u8>,
    depth: usize,
}

impl Write for ShallowJson {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = |mark: u8| bytes.iter().filter(|byte| **byte == mark).count();
        self.depth = (self.depth + count(b'[')).saturating_sub(count(b']'));
        if self.depth > MAX_NESTING {
            Err(io::ErrorKind::InvalidData.into())
        } else {
            self.bytes.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn geometry(cell: ValueRef) -> Result<Value> {
    const EMPTY: u8 = 0b1_0000;
    let Some(mut blob) =
        cell.as_blob().ok().filter(|blob| blob.get(3).is_none_or(|flags| flags & EMPTY == 0))
    else {
        return Ok(Value::Null);
    };
    let mut json = ShallowJson::default();
    let read = process_gpkg_geom(&mut blob, &mut GeoJsonWriter::with_dims(&mut json, CoordDimensions::xyz()));
    read.ok()
        .and_then(|()| serde_json::from_slice::<Value>(&json.bytes).ok())
        .filter(Value::is_object)
        .ok_or_else(|| {
            failure!(
                Unsupported,
                "geopackage.shapeUnread",
                "Its shape is damaged, or is made of curves, which Postil does not read."
            )
        })
}

fn read_table(
    database: &Connection,
    [table, shapes]: &[String; 2],
    is_one_of_many: bool,
    features: &mut Features,
) -> rusqlite::Result<()> {
    let mut described = database.prepare("SELECT name, upper(type), pk FROM pragma_table_info(?)")?;
    let columns = described
        .query_map([table], |row| <(String, String, bool)>::try_from(row))?
        .collect::<rusqlite::Result<Vec<_>>>()?;
    let mut kept = Vec::new();
    for (name, kind, _) in
        columns.into_iter().filter(|(name, _, is_key)| !is_key && !name.eq_ignore_ascii_case(shapes))
    {
        if kind.starts_with("BLOB") {
            features.remarks.push(message!(
                "gis.columnLeftOut",
                "The column “{name}” holds neither text nor numbers, and is left out.",
                name
            ));
        } else {
            kept.push((name, kind == "BOOLEAN"));
        }
    }
    let names: Vec<String> =
        std::iter::once(shapes).chain(kept.iter().map(|(name, _)| name)).map(|name| quoted(name)).collect();
    let mut statement = database.prepare(&format!("SELECT {} FROM {}", names.join(", "), quoted(table)))?;
    let (mut rows, mut number) = (statement.query([])?, 0);
    while let Some(row) = rows.next()? {
        let mut attributes = Properties::new();
        for (index, (name, is_yes_no)) in (1..).zip(&kept) {
            let value = match row.get_ref(index)? {
                ValueRef::Integer(whole) if *is_yes_no => json!(whole != 0),
                ValueRef::Integer(whole) => json!(whole),
                ValueRef::Real(real) => json!(real),
                ValueRef::Text(text) => json!(crate::encoding::decode(text)),
                _ => Value::Null,
            };
            attributes.insert(name.clone(), value);
        }
        if is_one_of_many && !attributes.contains_key(crate::gis::columns::ID) {
            attributes.entry("layer").or_insert(json!(table));
        }
        number += 1;
        features.push(number, geometry(row.get_ref(0)?), attributes);
    }
    Ok(())
}

fn read_all(bytes: &[u8]) -> rusqlite::Result<Features> {
    let (mut database, mut features) = (Connection::open_in_memory()?, Features::default());
    // These two bytes may ask for a write-ahead log, which a database in memory cannot have.
    database.deserialize_read_exact(
        "main",
        bytes[..18].chain(&[1, 1][..]).chain(&bytes[20..]),
        bytes.len(),
        true,
    )?;
    database.execute_batch("PRAGMA trusted_schema = OFF")?;
    let mut layers = Vec::new();
    if database.table_exists(None, "gpkg_geometry_columns")? {
        let layer = |row: &rusqlite::Row| <(String, String, i64, String, i64, String)>::try_from(row);
        layers = database.prepare(LAYERS)?.query_map([], layer)?.collect::<rusqlite::Result<_>>()?;
    }
    let count = layers.len();
    for (table, shapes, id, authority, code, wkt) in layers {
        let system = if authority.eq_ignore_ascii_case("EPSG") { format!("EPSG:{code}") } else { wkt };
        let system = Some(system).filter(|system| id > 0 && system != "undefined");
        features.layers.push(FeatureLayer { system, features: Vec::new() });
        read_table(&database, &[table, shapes], count > 1, &mut features)?;
    }
    let sql = "SELECT group_concat(table_name, ', ') FROM gpkg_contents WHERE table_name NOT IN (SELECT name FROM sqlite_schema WHERE type = 'table') OR data_type != 'features'";
    let others: Option<String> = database.query_row(sql, [], |row| row.get(0))?;
    features.remarks.extend(others.map(|others| {
        message!("geopackage.leftOut", "Only tables of features are read. Left out: {others}.", others)
    }));
    Ok(features)
}

pub fn read(file: &FeatureFile) -> Result<Features> {
    let mut features = read_all(file.bytes).map_err(|error| {
        failure!(Unreadable, "geopackage.unreadable", "The GeoPackage cannot be read: {error}.", error)
            .caused_by(&error)
    })?;
    if (file.beside)("gpkg-wal")?.is_some_and(|log| !log.is_empty()) {
        features.remarks.push(phrase!("geopackage.inUse", "Another program has it open, so its latest changes may be missing. Close it there, and read it again.").into());
    }
    Ok(features)
}
