//! Reduces a selector, a list of alternatives or a `refinedBy` chain to the most exact selection.

use crate::{
    fragment::{self, Fragment},
    json, svg,
};
use postil_model::{Cells, ErrorCode, NodeRange, Part, Passage, Place, Result, Selector, Shape, TimeRange};
use serde_json::Value;

pub fn read(value: &Value) -> Result<Fragment> {
    let alternatives: Vec<&Value> = match value {
        Value::Array(items) => items.iter().collect(),
        _ if json::kind(value) == "Choice" => {
            ["default", "item", "items"].iter().flat_map(|key| json::many(value.get(key))).collect()
        }
        _ => return chain(value),
    };
    alternatives.into_iter().try_fold(Fragment::default(), |best, next| Ok(either(best, read(next)?)))
}

/// An SVG selector's shape; `None` if it holds none. SVG that could do harm refuses the record.
pub fn read_svg(text: &str) -> Result<Option<Selector>> {
    match svg::read(text) {
        Err(failure) if failure.code == ErrorCode::Unsupported => Err(failure),
        other => Ok(other.ok()),
    }
}

fn exactness(selector: &Selector) -> u8 {
    match &selector.part {
        Part::Shape(Shape::Rectangle(rectangle)) if rectangle.rot == 0.0 && selector.space.is_some() => 4,
        Part::Shape(Shape::Rectangle(rectangle)) if rectangle.rot == 0.0 => 5,
        Part::Shape(_) => 6,
        Part::Place(_) => 3,
        Part::Passage(_) | Part::Cells(_) => 2,
        Part::Time(_) => 1,
        Part::Unknown(_) => 0,
    }
}

fn either(first: Fragment, second: Fragment) -> Fragment {
    let page = first.page.or(second.page);
    let selector = match (first.selector, second.selector) {
        (Some(a), Some(b)) if exactness(&b) > exactness(&a) => Some(with_alternative(b, a)),
        (Some(a), Some(b)) => Some(with_alternative(a, b)),
        (a, b) => a.or(b),
    };
    Fragment { selector, page }
}

fn with_alternative(mut best: Selector, other: Selector) -> Selector {
    let time = other.time();
    best.simplified |= other.simplified;
    match (&mut best.part, other.part) {
        (Part::Passage(passage), Part::Passage(more)) => {
            if passage.exact.is_none() {
                (passage.exact, passage.prefix, passage.suffix) = (more.exact, more.prefix, more.suffix);
            }
            passage.position = passage.position.or(more.position);
            passage.ranges.extend(more.ranges);
        }
        // A bounding box says nothing that the shape does not.
        (Part::Shape(_), Part::Time(_) | Part::Shape(Shape::Rectangle(_))) => {
            best.during = best.during.or(time)
        }
        _ => best.simplified = true,
    }
    best
}

fn chain(value: &Value) -> Result<Fragment> {
    let outer = single(value)?;
    let unknown = || Fragment { selector: Some(Part::Unknown(value.clone()).into()), page: None };
    let inner_keys: &[&str] = if json::kind(value) == "PdfSelector" { &["selector"] } else { &["refinedBy"] };
    let Some(inner) = json::field(value, inner_keys).filter(|_| xpath_range(value).is_none()) else {
        return Ok(outer.unwrap_or_else(unknown));
    };
    let inner = read(inner)?;
    let page = inner.page.or(outer.as_ref().and_then(|outer| outer.page));
    let selector = match (outer.map(|outer| outer.selector), inner.selector) {
        (Some(outer), None) => outer,
        (Some(None), inner) => inner,
        (Some(Some(outer)), Some(inner)) => Some(refine(outer, inner)),
        // A quote can be looked for even when the element that holds it cannot.
        (None, Some(Selector { part: Part::Passage(passage), .. })) if passage.exact.is_some() => {
            let mut outer = value.clone();
            json::set(&mut outer, "refinedBy", Value::Null);
            // A position, too, counts from the start of that element.
            let simplified =
                passage.position.is_some() || !passage.ranges.is_empty() || passage.within.is_some();
            let quote = Passage { position: None, ranges: Vec::new(), within: Some(outer), ..*passage };
            Some(Selector { simplified, ..Part::Passage(quote.into()).into() })
        }
        (None, _) => return Ok(unknown()),
    };
    Ok(Fragment { selector, page })
}

/// A refinement selects within the selection before it, in that selection's own coordinates.
fn refine(outer: Selector, inner: Selector) -> Selector {
    match (&outer.part, &inner.part) {
        (Part::Time(range), Part::Shape(_)) => Selector { during: inner.during.or(Some(*range)), ..inner },
        (Part::Shape(_), Part::Time(range)) => Selector { during: Some(*range), ..outer },
        (Part::Time(whole), Part::Time(part)) => {
            let end = part.end.map(|end| whole.start + end).or(whole.end);
            Part::Time(TimeRange { start: whole.start + part.start, end }).into()
        }
        (Part::Shape(frame), Part::Shape(shape)) if outer.space.is_none() || inner.space.is_some() => {
            let frame = frame.bounds().rectangle();
            let mut within = inner.clone();
            within.resolve(Some((frame.w, frame.h)));
            let own = within.shape().unwrap_or(shape);
            let bounds = own.bounds();
            // Some tools give canvas coordinates here; they would fall outside the frame.
            let is_absolute = (bounds.max_x > frame.w || bounds.max_y > frame.h)
                && bounds.min_x >= frame.x
                && bounds.min_y >= frame.y;
            let placed = if is_absolute { own.clone() } else { own.translated([frame.x, frame.y]) };
            Selector { part: Part::Shape(placed), during: inner.during.or(outer.during), ..outer }
        }
        (Part::Cells(sheet), Part::Cells(cells)) if sheet.rows.is_none() && sheet.columns.is_none() => {
            Part::Cells(Cells { sheet: sheet.sheet.clone(), ..cells.clone() }).into()
        }
        (Part::Passage(_), Part::Passage(quote)) if quote.exact.is_some() => {
            Selector { simplified: true, ..inner }
        }
        _ => Selector { simplified: true, ..outer },
    }
}

fn single(value: &Value) -> Result<Option<Fragment>> {
    let text = json::text(value, &["value", "chars"]).or(value.as_str());
    let part = match json::kind(value) {
        "FragmentSelector" if value["conformsTo"] == super::iiif_rules::WKT => {
            text.and_then(|wkt| Place::parse(wkt).ok()).map(Part::Place)
        }
        "FragmentSelector" | "MediaFragmentSelector" | "" => return Ok(text.and_then(fragment::parse)),
        "SvgSelector" => {
            let selector = text.map(read_svg).transpose()?.flatten();
            return Ok(selector.map(|selector| Fragment { selector: Some(selector), page: None }));
        }
        "TimeSelector" => {
            let text = json::text(value, &["t", "value", "npt"]).unwrap_or_default();
            let range = fragment::time_range(text.strip_prefix("t=").unwrap_or(text));
            range
                .or_else(|| {
                    Some(TimeRange { start: json::number(value, "start")?, end: json::number(value, "end") })
                })
                .map(Part::Time)
        }
        "ImageApiSelector" => {
            let region = json::text(value, &["region"]).unwrap_or_default().replace("pct:", "percent:");
            return Ok(fragment::parse(&format!("xywh={region}")));
        }
        "PdfSelector" => {
            let page = json::count(value, "pageNumber").and_then(|page| u32::try_from(page).ok());
            return Ok(page.map(|page| Fragment { selector: None, page: Some(page) }));
        }
        "PointSelector" if text.is_none() && value.get("wkt").is_none() => return Ok(point(value)),
        "GeoSelector" | "PointSelector" | "WktSelector" => {
            text.or(json::text(value, &["wkt"])).and_then(|wkt| Place::parse(wkt).ok()).map(Part::Place)
        }
        "TableSelector" => Some(Part::Cells(table(value))),
        _ => passage(value).map(|passage| Part::Passage(passage.into())),
    };
    Ok(part.map(|part| Fragment { selector: Some(part.into()), page: None }))
}

/// IIIF's point: `x` and `y`, an instant `t`, or all three.
fn point(value: &Value) -> Option<Fragment> {
    let instant = json::number(value, "t").map(|start| TimeRange { start, end: Some(start) });
    let selector = match json::number(value, "x").zip(json::number(value, "y")) {
        Some((x, y)) => {
            Selector { during: instant, ..Some(Shape::Point { x, y }).filter(Shape::is_drawable)?.into() }
        }
        None => Part::Time(instant?).into(),
    };
    Some(Fragment { selector: Some(selector), page: None })
}

/// B2NOTE's table selector, which is also the form of its table input.
pub fn table(value: &Value) -> Cells {
    let span = |first: &str, last: &str| {
        let index = |key| u32::try_from(json::count(value.get("range")?, key)?).ok();
        index(first).zip(index(last))
    };
    let sheet = json::owned(value, &["sheet"]).filter(|name| !name.is_empty());
    Cells { sheet, rows: span("startRow", "endRow"), columns: span("startColumn", "endColumn") }
}

pub fn passage(value: &Value) -> Option<Passage> {
    let ranged = |range| Passage { ranges: vec![range], ..Passage::default() };
    match json::kind(value) {
        "TextQuoteSelector" => Some(Passage {
            exact: Some(json::owned(value, &["exact"])?),
            prefix: json::owned(value, &["prefix"]),
            suffix: json::owned(value, &["suffix"]),
            ..Passage::default()
        }),
        "TextPositionSelector" => Some(Passage { position: Some(position(value)?), ..Passage::default() }),
        "XPathSelector" => {
            Some(Passage { exact: json::owned(value, &["selectedText"]), ..ranged(xpath_range(value)?) })
        }
        "RangeSelector" if value.get("startContainer").is_some() => Some(ranged(NodeRange {
            start: json::owned(value, &["startContainer"])?,
            start_offset: json::count(value, "startOffset")?,
            end: json::owned(value, &["endContainer"])?,
            end_offset: json::count(value, "endOffset")?,
        })),
        "RangeSelector" => {
            let boundary = |key| {
                let selector = value.get(key).filter(|selector| json::kind(selector) == "XPathSelector")?;
                let offset = json::field(selector, &["refinedBy"])
                    .map_or(Some(0), |inner| Some(position(inner)?.0))?;
                Some((json::owned(selector, &["value"])?, offset))
            };
            let ((start, start_offset), (end, end_offset)) =
                (boundary("startSelector")?, boundary("endSelector")?);
            Some(ranged(NodeRange { start, start_offset, end, end_offset }))
        }
        _ => None,
    }
}

fn position(value: &Value) -> Option<(u64, u64)> {
    (json::kind(value) == "TextPositionSelector")
        .then_some((json::count(value, "start")?, json::count(value, "end")?))
}

/// An XPath refined by a position is a range within that one element.
fn xpath_range(value: &Value) -> Option<NodeRange> {
    let path = json::text(value, &["value"]).filter(|_| json::kind(value) == "XPathSelector")?;
    let (start_offset, end_offset) = position(value.get("refinedBy")?)?;
    Some(NodeRange { start: path.to_owned(), start_offset, end: path.to_owned(), end_offset })
}
