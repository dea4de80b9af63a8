//! GPX 1.0 and 1.1. Each waypoint, route and track is one feature.

use crate::{
    Description, Format, Use,
    gis::{self, FeatureFile, Features},
    xml::{self, child_text, children},
};
use postil_model::{Properties, Result, message};
use roxmltree::Node;
use serde_json::{Value, json};

const FIELDS: [&str; 9] = ["name", "desc", "cmt", "time", "type", "sym", "src", "number", "url"];

pub struct Gpx;

impl Format for Gpx {
    fn describe(&self) -> Description {
        Description {
            name: "gpx",
            extensions: &["gpx"],
            is_read: true,
            is_read_only: true,
            used_for: Use::Maps,
            ..Description::default()
        }
    }

    fn sniff_features(&self, start: &[u8]) -> bool {
        xml::root_name(start).is_some_and(|name| name == "gpx")
    }

    fn read_features(&self, file: &FeatureFile) -> Result<Features> {
        let text = xml::decode(file.bytes);
        let (document, mut features) = (xml::parse(&text)?, Features::in_system(Some(gis::WGS84)));
        let is_feature = |node: &Node| ["wpt", "rte", "trk"].contains(&node.tag_name().name());
        for (number, node) in (1..).zip(document.root_element().children().filter(is_feature)) {
            let paths: Vec<Vec<Node>> = match node.tag_name().name() {
                "wpt" => vec![vec![node]],
                "rte" => vec![children(node, "rtept").collect()],
                _ => children(node, "trkseg").map(|segment| children(segment, "trkpt").collect()).collect(),
            };
            let points = paths.concat();
            if points.is_empty() {
                let name = child_text(node, "name").unwrap_or_else(|| number.to_string());
                features.remarks.push(message!(
                    "gpx.emptyTrack",
                    "The track or route “{name}” has no points, and is left out.",
                    name
                ));
            } else {
                features.push(number, geometry(&paths), attributes(node, &points));
            }
        }
        Ok(features)
    }
}

fn position(point: &Node) -> Result<Vec<f64>> {
    let [x, y] = ["lon", "lat"].map(|name| gis::coordinate(point.attribute(name).unwrap_or_default()));
    let altitude = child_text(*point, "ele").and_then(|text| gis::coordinate(&text).ok());
    Ok([x?, y?].into_iter().chain(altitude).collect())
}

fn geometry(paths: &[Vec<Node>]) -> Result<Value> {
    let parts: Result<Vec<_>> = paths.iter().map(|path| path.iter().map(position).collect()).collect();
    Ok(gis::combined(parts?.into_iter().filter_map(gis::path).collect()))
}

fn attributes(node: Node, points: &[Node]) -> Properties {
    let own = FIELDS.map(|name| (name, child_text(node, name)));
    let link = children(node, "link").find_map(|link| link.attribute("href")).map(str::to_owned);
    let mut times =
        points.iter().filter(|point| **point != node).filter_map(|point| child_text(*point, "time"));
    let further = [("link", link), ("begin", times.next()), ("end", times.next_back())];
    own.into_iter().chain(further).filter_map(|(name, text)| Some((name.to_owned(), json!(text?)))).collect()
}
