//! Reads placemarks, with their tracks, times and extended data.

use crate::{
    gis::{self, Features},
    xml::{self, child_text, children, text_of},
};
use postil_model::{Properties, Result, message};
use roxmltree::Node;
use serde_json::{Value, json};
use std::collections::HashMap;

const LEFT_OUT: [&str; 5] = ["GroundOverlay", "ScreenOverlay", "PhotoOverlay", "NetworkLink", "Tour"];

fn named<'a, 'b>(root: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    root.descendants().filter(move |node| node.tag_name().name() == name)
}

pub fn read(text: &str) -> Result<Features> {
    let (document, mut features) = (xml::parse(text)?, Features::in_system(Some(gis::WGS84)));
    let root = document.root();
    let types = named(root, "SimpleField")
        .filter_map(|field| field.attribute("name").zip(field.attribute("type")))
        .collect();
    for (number, placemark) in (1..).zip(named(root, "Placemark")) {
        features.push(number, geometries(placemark).map(gis::combined), attributes(placemark, &types));
    }
    let counts = LEFT_OUT.map(|name| (name, named(root, name).count()));
    let others: Vec<_> = counts
        .iter()
        .filter(|(_, count)| *count > 0)
        .map(|(name, count)| format!("{name} ({count})"))
        .collect();
    features.remarks.extend((!others.is_empty()).then(|| {
        message!("kml.leftOut", "Only placemarks are read. Left out: {others}.", others = others.join(", "))
    }));
    Ok(features)
}

fn position<'a>(numbers: impl Iterator<Item = &'a str>) -> Result<Vec<f64>> {
    let mut numbers = numbers.map(gis::coordinate);
    let mut next = || numbers.next().unwrap_or_else(|| gis::coordinate(""));
    Ok([next()?, next()?].into_iter().chain(next().ok()).collect())
}

/// KML allows no space after a comma, but people write one.
fn coordinates(node: Node) -> Result<Vec<Vec<f64>>> {
    let text = named(node, "coordinates").next().map(text_of).unwrap_or_default();
    let compact = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    compact.split_whitespace().map(|tuple| position(tuple.split(','))).collect()
}

fn geometries(parent: Node) -> Result<Vec<Value>> {
    let mut parts = Vec::new();
    let area = |rings: Vec<Node>| {
        let rings: Vec<_> =
            rings.into_iter().map(|ring| coordinates(ring).map(gis::ring)).collect::<Result<_>>()?;
        Ok::<_, postil_model::Failure>(json!({"type": "Polygon", "coordinates": rings}))
    };
    for node in parent.children() {
        match node.tag_name().name() {
            "Point" | "LineString" => parts.extend(gis::path(coordinates(node)?)),
            "LinearRing" => parts.push(area(vec![node])?),
            "Polygon" => {
                let boundaries = children(node, "outerBoundaryIs").chain(children(node, "innerBoundaryIs"));
                parts.push(area(boundaries.flat_map(|boundary| children(boundary, "LinearRing")).collect())?);
            }
            "Track" => {
                let points = children(node, "coord").map(text_of).filter(|text| !text.is_empty());
                parts.extend(gis::path(
                    points.map(|text| position(text.split_whitespace())).collect::<Result<_>>()?,
                ));
            }
            "Model" => {
                let texts = ["longitude", "latitude"]
                    .map(|name| named(node, name).next().map(text_of).unwrap_or_default());
                parts.extend(gis::path(vec![position(texts.iter().map(String::as_str))?]));
            }
            "MultiGeometry" | "MultiTrack" => parts.extend(geometries(node)?),
            _ => {}
        }
    }
    Ok(parts)
}

fn typed(kind: Option<&str>, text: String) -> Value {
    let value = match kind {
        Some("int" | "uint" | "short" | "ushort") => text.parse::<i64>().ok().map(Value::from),
        Some("float" | "double") => text.parse::<f64>().ok().map(Value::from),
        Some("bool") => Some(json!(text == "1" || text == "true")),
        _ => None,
    };
    value.unwrap_or(json!(text))
}

fn attributes(placemark: Node, types: &HashMap<&str, &str>) -> Properties {
    let mut folders: Vec<_> = placemark
        .ancestors()
        .filter(|node| node.tag_name().name() == "Folder")
        .filter_map(|folder| child_text(folder, "name"))
        .collect();
    folders.reverse();
    let times: Vec<_> = named(placemark, "when").map(text_of).collect();
    let span = |end| children(placemark, "TimeSpan").find_map(|span| child_text(span, end));
    let own =
        ["name", "description", "address", "phoneNumber"].map(|name| (name, child_text(placemark, name)));
    let further = [
        ("folder", (!folders.is_empty()).then(|| folders.join(" / "))),
        (if times.len() == 1 { "time" } else { "begin" }, times.first().cloned()),
        ("end", times.iter().skip(1).next_back().cloned()),
        ("begin", span("begin")),
        ("end", span("end")),
    ];
    let mut all: Properties = own
        .into_iter()
        .chain(further)
        .filter_map(|(name, text)| Some((name.to_owned(), json!(text?))))
        .collect();
    let data = named(placemark, "Data").map(|node| (node, child_text(node, "value").unwrap_or_default()));
    for (node, text) in data.chain(named(placemark, "SimpleData").map(|node| (node, text_of(node)))) {
        let name = node.attribute("name").unwrap_or_default();
        let value = typed(types.get(name).copied(), text);
        let is_taken = all.get(name).is_some_and(|own| *own != value);
        all.insert(if is_taken { format!("{name}_2") } else { name.to_owned() }, value);
    }
    // Postil names a placemark after its note, which is not to be read twice.
    if all.contains_key(gis::columns::ID)
        && all.get("name").and_then(Value::as_str)
            == all.get("note").and_then(Value::as_str).map(super::write::title)
    {
        all.shift_remove("name");
    }
    all
}
