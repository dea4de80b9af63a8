//! Writes placemarks with a schema, which is what gives a GIS their columns.

use crate::{
    HeldItems,
    gis::columns::{ColumnType, Columns, cell_text},
    json,
    xml::escape,
};
use serde_json::Value;
use std::io::{self, Write};

const TITLE_LETTERS: usize = 60;
/// These have elements of their own.
const ELEMENTS: [&str; 2] = ["name", "description"];

/// The start of a note, as the name of a placemark that has none.
pub fn title(note: &str) -> &str {
    let line = note.lines().next().unwrap_or_default();
    line[..line.char_indices().nth(TITLE_LETTERS).map_or(line.len(), |(at, _)| at)].trim()
}

fn coordinates(positions: &[Value]) -> String {
    let tuple = |at: &Value| json::many(Some(at)).iter().map(Value::to_string).collect::<Vec<_>>().join(",");
    format!("<coordinates>{}</coordinates>", positions.iter().map(tuple).collect::<Vec<_>>().join(" "))
}

fn shape(kind: &str, nested: &Value) -> String {
    let parts = json::many(Some(nested));
    let ring = |(index, ring): (usize, &Value)| {
        let boundary = if index == 0 { "outerBoundaryIs" } else { "innerBoundaryIs" };
        format!("<{boundary}><LinearRing>{}</LinearRing></{boundary}>", coordinates(json::many(Some(ring))))
    };
    let (element, content) = match (kind, kind.strip_prefix("Multi")) {
        (_, Some(single)) => ("MultiGeometry", parts.iter().map(|part| shape(single, part)).collect()),
        ("Point", _) => (kind, coordinates(std::slice::from_ref(nested))),
        ("LineString", _) => (kind, format!("<tessellate>1</tessellate>{}", coordinates(parts))),
        _ => ("Polygon", parts.iter().enumerate().map(ring).collect()),
    };
    format!("<{element}>{content}</{element}>")
}

fn geometry(value: &Value) -> String {
    match value["geometries"].as_array() {
        _ if value.is_null() => String::new(),
        Some(parts) => {
            format!("<MultiGeometry>{}</MultiGeometry>", parts.iter().map(geometry).collect::<String>())
        }
        None => shape(json::kind(value), &value["coordinates"]),
    }
}

pub fn write(items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
    let mut columns = Columns::beside(ELEMENTS);
    items.each(|item| {
        columns.include(&serde_json::from_str::<Value>(item)?["properties"]);
        Ok(())
    })?;
    let mut columns = columns.all;
    let [name, description] = ELEMENTS.map(|element| {
        columns
            .iter()
            .position(|column| column.key.eq_ignore_ascii_case(element))
            .map(|at| columns.remove(at).key)
            .unwrap_or(element.into())
    });
    writeln!(
        output,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">"
    )?;
    writeln!(
        output,
        "<Document>\n<name>annotations</name>\n<Schema name=\"annotations\" id=\"annotations\">"
    )?;
    for column in &columns {
        let kind = match column.kind() {
            ColumnType::YesNo => "bool",
            ColumnType::Integer => "int",
            // KML's integers end at 32 bits.
            ColumnType::LargeInteger | ColumnType::Real => "double",
            ColumnType::Text => "string",
        };
        writeln!(output, "<SimpleField name=\"{}\" type=\"{kind}\"/>", escape(&column.name))?;
    }
    writeln!(output, "</Schema>")?;
    items.each(|item| {
        let feature: Value = serde_json::from_str(item)?;
        let cell = |key: &str| cell_text(&feature["properties"][key]);
        let name = cell(&name).or_else(|| cell("note").map(|note| title(&note).to_owned()));
        write!(output, "<Placemark>")?;
        for (element, text) in ELEMENTS.into_iter().zip([name, cell(&description)]) {
            text.map_or(Ok(()), |text| write!(output, "<{element}>{}</{element}>", escape(&text)))?;
        }
        write!(output, "<ExtendedData><SchemaData schemaUrl=\"#annotations\">")?;
        for (column, text) in columns.iter().filter_map(|column| Some((column, cell(&column.key)?))) {
            let text = if column.kind() == ColumnType::YesNo {
                u8::from(text == "true").to_string()
            } else {
                escape(&text)
            };
            write!(output, "<SimpleData name=\"{}\">{text}</SimpleData>", escape(&column.name))?;
        }
        writeln!(output, "</SchemaData></ExtendedData>{}</Placemark>", geometry(&feature["geometry"]))
    })?;
    writeln!(output, "</Document>\n</kml>")
}
