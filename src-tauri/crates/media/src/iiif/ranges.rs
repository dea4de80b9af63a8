//! A manifest's table of contents, nested as version 3 has it.

use super::{Contents, Properties, id, kind, language, list};
use postil_formats::{fragment, w3c::read_target};
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

const MAX_DEPTH: usize = 32;

fn parts(range: &Value) -> impl Iterator<Item = &Value> {
    ["items", "members", "canvases", "ranges"].into_iter().flat_map(|key| list(&range[key]))
}

/// Version 3 nests its ranges. Version 2 lists them flat, linked downward or by `within`.
pub fn nested(ranges: &[Value]) -> Vec<Value> {
    let by_id: HashMap<&str, &Value> = ranges.iter().filter_map(|range| Some((id(range)?, range))).collect();
    let mut within: HashMap<&str, Vec<&Value>> = HashMap::new();
    let mut nested: HashSet<&str> = ranges.iter().flat_map(parts).filter_map(id).collect();
    for range in ranges {
        if let Some(parent) = id(&range["within"]).filter(|parent| by_id.contains_key(parent)) {
            within.entry(parent).or_default().push(range);
            nested.extend(id(range));
        }
    }
    let mut tree = RangeTree { by_id, within, seen: HashSet::new() };
    let tops = ranges.iter().filter(|range| id(range).is_none_or(|id| !nested.contains(id)));
    tops.filter_map(|range| tree.range(range, 0)).collect()
}

struct RangeTree<'a> {
    by_id: HashMap<&'a str, &'a Value>,
    within: HashMap<&'a str, Vec<&'a Value>>,
    /// Ranges may refer to each other in a circle.
    seen: HashSet<&'a str>,
}

impl<'a> RangeTree<'a> {
    /// Its `items` are ranges, and canvases with the `fragment` that is meant of them, if any.
    fn range(&mut self, range: &'a Value, depth: usize) -> Option<Value> {
        if depth > MAX_DEPTH || id(range).is_some_and(|id| !self.seen.insert(id)) {
            return None;
        }
        let adopted = id(range).and_then(|id| self.within.get(id)).cloned().unwrap_or_default();
        let mut items = Vec::new();
        for part in parts(range).chain(adopted) {
            let listed = id(part).and_then(|id| self.by_id.get(id)).copied();
            if listed.is_some() || kind(part) == "Range" {
                items.extend(self.range(listed.unwrap_or(part), depth + 1));
            } else if let Ok(target) = read_target(part) {
                let part = target.selector.as_ref().and_then(fragment::write);
                items.extend(
                    target.source.map(|canvas| json!({"type": "Canvas", "id": canvas, "fragment": part})),
                );
            }
        }
        let mut kept = Properties::read(range, &Value::Null).kept;
        kept.extend([("type".to_owned(), json!("Range")), ("items".to_owned(), items.into())]);
        Some(kept.into())
    }
}

/// In one language, and with only the first page of each range.
pub fn contents(ranges: &[Value], locale: &str) -> Vec<Contents> {
    let entry = |range: &Value| {
        let (items, children) = (list(&range["items"]), contents(list(&range["items"]), locale));
        let first = items.iter().find_map(id).map(str::to_owned);
        Contents {
            label: language::text(&range["label"], locale).unwrap_or_default(),
            canvas: first.or_else(|| children.iter().find_map(|child| child.canvas.clone())),
            children,
        }
    };
    ranges.iter().filter(|range| kind(range) == "Range").map(entry).collect()
}
