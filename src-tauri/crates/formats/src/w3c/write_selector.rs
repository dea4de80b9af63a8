//! Writes a target's selector in the W3C's forms.

use crate::{fragment, json, svg};
use postil_model::{NodeRange, Part, Passage, Selector, Target, derived_id};
use serde_json::{Value, json};

const MEDIA_FRAGMENTS: &str = "http://www.w3.org/TR/media-frags/";
const PDF_FRAGMENTS: &str = "http://tools.ietf.org/rfc/rfc3778";
const CSV_FRAGMENTS: &str = "http://tools.ietf.org/rfc/rfc7111";

/// The target's `selector`, or null if it is the whole source.
pub fn write(target: &Target) -> Value {
    let inner = target.selector.as_ref().map_or(Value::Null, selector);
    match target.page {
        Some(page) => refined(fragment_selector(Some(PDF_FRAGMENTS), &format!("page={page}")), inner),
        None => inner,
    }
}

fn fragment_selector(specification: Option<&str>, value: &str) -> Value {
    json::object([
        ("type", json!("FragmentSelector")),
        ("conformsTo", json!(specification)),
        ("value", json!(value)),
    ])
}

fn refined(mut outer: Value, inner: Value) -> Value {
    json::set(&mut outer, "refinedBy", inner);
    outer
}

fn selector(selector: &Selector) -> Value {
    if let Some(value) = fragment::write(selector) {
        return fragment_selector(Some(MEDIA_FRAGMENTS), &value);
    }
    let part = match &selector.part {
        Part::Shape(shape) => json!({"type": "SvgSelector", "value": svg::write(shape, selector.space)}),
        Part::Time(range) => fragment_selector(Some(MEDIA_FRAGMENTS), &fragment::write_time(*range)),
        // A selector of a type that the W3C does not know passes its assertions only with an id.
        Part::Place(place) => {
            json!({"id": derived_id(&[&place.wkt]), "type": "GeoSelector", "value": place.wkt})
        }
        Part::Passage(words) => passage(words),
        Part::Cells(cells) => {
            let (sheet, range) = fragment::write_cells(cells);
            let range = range.map_or(Value::Null, |range| fragment_selector(Some(CSV_FRAGMENTS), &range));
            match sheet {
                Some(sheet) => refined(fragment_selector(None, &sheet), range),
                None => range,
            }
        }
        Part::Unknown(value) => value.clone(),
    };
    match selector.during {
        Some(range) => refined(fragment_selector(Some(MEDIA_FRAGMENTS), &fragment::write_time(range)), part),
        None => part,
    }
}

fn passage(passage: &Passage) -> Value {
    let position =
        |(start, end): (u64, u64)| json!({"type": "TextPositionSelector", "start": start, "end": end});
    let quote = passage.exact.as_ref().map(|exact| {
        json::object([
            ("type", json!("TextQuoteSelector")),
            ("exact", json!(exact)),
            ("prefix", json!(passage.prefix)),
            ("suffix", json!(passage.suffix)),
        ])
    });
    let boundary = |path: &str, offset: u64| json!({"type": "XPathSelector", "value": path, "refinedBy": position((offset, offset))});
    let ranges = passage.ranges.iter().map(|NodeRange { start, start_offset, end, end_offset }| {
        json!({
            "type": "RangeSelector",
            "startSelector": boundary(start, *start_offset),
            "endSelector": boundary(end, *end_offset),
        })
    });
    let quote = quote.map(|quote| match &passage.within {
        Some(outer) => refined(outer.clone(), quote),
        None => quote,
    });
    json::one_or_many(quote.into_iter().chain(passage.position.map(position)).chain(ranges).collect())
}
