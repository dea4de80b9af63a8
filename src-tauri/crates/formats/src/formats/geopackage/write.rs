//! Writes a GeoPackage in WGS 84, with a table each for points, lines and areas, since a GIS layer has one kind of shape.

use super::quoted;
use crate::{
    HeldItems,
    gis::columns::{ColumnType, Columns, cell_text},
    json,
};
use geozero::{CoordDimensions, ToWkb, geojson::GeoJson};
use rusqlite::{Connection, params, params_from_iter, types::Value as Cell};
use serde_json::Value;
use std::{
    collections::BTreeMap,
    error::Error,
    fs::File,
    io::{self, Write},
    path::Path,
};

const WGS84: i32 = 4326;
const SCHEMA: &str = include_str!("schema.sql");

struct Table {
    columns: Columns,
    /// The GeoJSON type of its shapes, as long as all have one.
    shapes: Option<String>,
    has_altitudes: bool,
}

fn table_of(geometry: &Value) -> &'static str {
    match json::kind(geometry).trim_start_matches("Multi") {
        "Point" => "points",
        "LineString" => "lines",
        "Polygon" => "areas",
        _ => "others",
    }
}

fn has_altitudes(geometry: &Value) -> bool {
    match geometry {
        Value::Array(items) if items.first().is_some_and(Value::is_number) => items.len() > 2,
        Value::Array(items) => !items.is_empty() && items.iter().all(has_altitudes),
        _ => json::field(geometry, &["coordinates", "geometries"]).is_some_and(has_altitudes),
    }
}

fn cell(kind: ColumnType, value: &Value) -> Cell {
    match kind {
        ColumnType::YesNo => value.as_bool().into(),
        ColumnType::Integer | ColumnType::LargeInteger => value.as_i64().into(),
        ColumnType::Real => value.as_f64().into(),
        ColumnType::Text => cell_text(value).into(),
    }
}

fn create(database: &Connection, name: &str, table: &Table) -> rusqlite::Result<()> {
    let column = |column: &crate::gis::columns::Column| {
        let kind = match column.kind() {
            ColumnType::YesNo => "BOOLEAN",
            ColumnType::Integer => "MEDIUMINT",
            ColumnType::LargeInteger => "INTEGER",
            ColumnType::Real => "REAL",
            ColumnType::Text => "TEXT",
        };
        format!(", {} {kind}", quoted(&column.name))
    };
    let (shapes, columns) = (
        table.shapes.as_deref().unwrap_or("Geometry").to_uppercase(),
        table.columns.all.iter().map(column).collect::<String>(),
    );
    database.execute_batch(&format!(
        "CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {shapes}{columns})"
    ))?;
    database.execute("INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES (?1, 'features', ?1, ?2)", params![name, WGS84])?;
    // 2 says that altitudes are optional.
    let altitudes = if table.has_altitudes { 2 } else { 0 };
    database
        .execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, ?, 0)",
            params![name, shapes, WGS84, altitudes],
        )
        .map(drop)
}

fn insert(
    database: &Connection,
    tables: &BTreeMap<&str, Table>,
    item: &str,
) -> Result<(), Box<dyn Error + Send + Sync>> {
    let feature: Value = serde_json::from_str(item)?;
    let (geometry, name) = (&feature["geometry"], table_of(&feature["geometry"]));
    let dimensions = if has_altitudes(geometry) { CoordDimensions::xyz() } else { CoordDimensions::xy() };
    let blob = cell_text(geometry)
        .map(|json| GeoJson(&json).to_gpkg_wkb(dimensions, Some(WGS84), Vec::new()))
        .transpose()?;
    let columns = &tables[name].columns.all;
    let cells = columns.iter().map(|column| cell(column.kind(), &feature["properties"][&column.key]));
    let mut statement =
        database.prepare(&format!("INSERT INTO {name} VALUES (NULL, ?{})", ", ?".repeat(columns.len())))?;
    statement.execute(params_from_iter(std::iter::once(blob.into()).chain(cells)))?;
    Ok(())
}

fn fill(path: &Path, items: &mut HeldItems) -> Result<(), Box<dyn Error + Send + Sync>> {
    let new_table =
        |shapes| Table { columns: Columns::beside(["fid", "geom"]), shapes, has_altitudes: false };
    let mut tables = BTreeMap::new();
    items.each(|item| {
        let feature: Value = serde_json::from_str(item)?;
        let (geometry, shapes) = (&feature["geometry"], json::owned(&feature["geometry"], &["type"]));
        let table = tables.entry(table_of(geometry)).or_insert_with(|| new_table(shapes.clone()));
        table.columns.include(&feature["properties"]);
        table.shapes.take_if(|own| Some(&*own) != shapes.as_ref());
        table.has_altitudes |= has_altitudes(geometry);
        Ok(())
    })?;
    if tables.is_empty() {
        tables.insert("points", new_table(None));
    }
    let database = Connection::open(path)?;
    database
        .execute_batch(&format!("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN; {SCHEMA}"))?;
    tables.iter().try_for_each(|(name, table)| create(&database, name, table))?;
    items.each(|item| insert(&database, &tables, item).map_err(io::Error::other))?;
    Ok(database.execute_batch("COMMIT")?)
}

pub fn write(items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("features.gpkg");
    fill(&path, items).map_err(io::Error::other)?;
    io::copy(&mut File::open(path)?, output).map(drop)
}
