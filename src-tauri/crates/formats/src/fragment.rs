//! URI fragments: media fragments (`xywh`, `t`), PDF pages (RFC 3778) and CSV cells (RFC 7111).

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use postil_model::{Cells, Part, Rectangle, Selector, Shape, Space, TimeRange};

/// What a URI's fragment selects.
#[derive(Debug, Default, PartialEq)]
pub struct Fragment {
    /// A shape, a time or cells.
    pub selector: Option<Selector>,
    /// A PDF's page, from 1.
    pub page: Option<u32>,
}

/// Splits `canvas#xywh=…` in two. A fragment that selects nothing known stays part of the IRI.
pub fn split(iri: &str) -> (&str, Fragment) {
    let known = iri.rsplit_once('#').and_then(|(base, fragment)| Some((base, parse(fragment)?)));
    known.unwrap_or((iri, Fragment::default()))
}

/// Reads `xywh=…&t=…`, also at the end of a whole URL.
pub fn parse(text: &str) -> Option<Fragment> {
    let (mut shape, mut time, mut page, mut cells) = (None, None, None, Cells::default());
    for pair in text.rsplit('#').next()?.split('&') {
        let Some((name, value)) = pair.split_once('=') else { continue };
        let value = percent_decode_str(value.trim()).decode_utf8_lossy();
        match name.trim().to_ascii_lowercase().as_str() {
            "xywh" => shape = rectangle(&value).or(shape),
            "t" | "npt" => time = time_range(&value).or(time),
            "page" => page = value.parse().ok().filter(|page| *page > 0),
            "sheet" => cells.sheet = Some(value.into_owned()),
            "row" => cells.rows = span(&value),
            "col" => cells.columns = span(&value),
            "cell" => (cells.rows, cells.columns) = cell_range(&value).unzip(),
            _ => {}
        }
    }
    let selector = match (shape, time) {
        (Some(shape), during) => Some(Selector { during, ..shape }),
        (None, Some(range)) => Some(Part::Time(range).into()),
        (None, None) => (cells != Cells::default()).then(|| Part::Cells(cells).into()),
    };
    (selector.is_some() || page.is_some()).then_some(Fragment { selector, page })
}

fn rectangle(value: &str) -> Option<Selector> {
    let (space, numbers) = match value.split_once(':') {
        Some((unit, numbers)) if unit.eq_ignore_ascii_case("percent") => (Some(Space::PERCENT), numbers),
        Some((unit, numbers)) if unit.eq_ignore_ascii_case("pixel") => (None, numbers),
        Some(_) => return None,
        None => (None, value),
    };
    let [x, y, w, h] = four_numbers(numbers)?;
    // A rectangle dragged up or to the left has been seen with a negative size.
    let shape = Shape::Rectangle(Rectangle::upright(x.min(x + w), y.min(y + h), w.abs(), h.abs()));
    shape.is_drawable().then(|| Selector { space, ..shape.into() })
}

/// Reads `x,y,w,h`.
pub fn four_numbers(text: &str) -> Option<[f64; 4]> {
    let numbers = text.split(',').map(|number| number.trim().parse().ok().filter(|n: &f64| n.is_finite()));
    numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// `10`, `,20`, `npt:0:01:05.5,70`.
pub fn time_range(value: &str) -> Option<TimeRange> {
    let value = value.trim();
    let value = value.strip_prefix("npt:").or(value.strip_prefix("npt=")).unwrap_or(value);
    let (start, end) = value.split_once(',').unwrap_or((value, ""));
    let end = if end.trim().is_empty() { None } else { Some(seconds(end)?) };
    let start = if start.trim().is_empty() && end.is_some() { 0.0 } else { seconds(start)? };
    Some(TimeRange { start, end })
}

/// `75.5`, `1:15.5` or `0:01:15.5`.
pub fn seconds(clock: &str) -> Option<f64> {
    let parts: Vec<&str> = clock.trim().split(':').collect();
    let (last, larger) = parts.split_last().filter(|_| parts.len() <= 3)?;
    let minutes =
        larger.iter().try_fold(0_u64, |sum, part| Some(sum * 60 + u64::from(part.parse::<u32>().ok()?)))?;
    let (whole, fraction) = last.split_once('.').unwrap_or((last, "0"));
    let whole = if whole.is_empty() && !fraction.is_empty() && last.contains('.') {
        0
    } else {
        whole.parse::<u32>().ok()?
    };
    // Added as text, so that 1:05.1 is exactly the number written 65.1.
    let total = format!("{}.{fraction}", minutes * 60 + u64::from(whole));
    total.parse().ok().filter(|total: &f64| total.is_finite())
}

fn span(value: &str) -> Option<(u32, u32)> {
    let (first, last) = value.split_once('-').unwrap_or((value, value));
    Some((first.parse().ok()?, last.parse().ok()?))
}

fn cell_range(value: &str) -> Option<((u32, u32), (u32, u32))> {
    let (first, last) = value.split_once('-').unwrap_or((value, value));
    let (first, last) = (first.split_once(',')?, last.split_once(',')?);
    Some(((first.0.parse().ok()?, last.0.parse().ok()?), (first.1.parse().ok()?, last.1.parse().ok()?)))
}

/// The media fragment for a selector, if one can say all of it.
pub fn write(selector: &Selector) -> Option<String> {
    let unit = match selector.space {
        None => "",
        Some(Space::PERCENT) => "percent:",
        Some(_) => return None,
    };
    match &selector.part {
        Part::Time(range) => Some(write_time(*range)),
        Part::Shape(Shape::Rectangle(Rectangle { x, y, w, h, rot })) if *rot == 0.0 => {
            let during = selector.during.map(|range| format!("&{}", write_time(range))).unwrap_or_default();
            Some(format!("xywh={unit}{x},{y},{w},{h}{during}"))
        }
        _ => None,
    }
}

/// The range as `t=start,end`.
pub fn write_time(TimeRange { start, end }: TimeRange) -> String {
    end.map_or_else(|| format!("t={start}"), |end| format!("t={start},{end}"))
}

/// RFC 7111 has no sheets, so a workbook's sheet is a fragment of its own that the cells refine.
pub fn write_cells(cells: &Cells) -> (Option<String>, Option<String>) {
    let sheet =
        cells.sheet.as_ref().map(|name| format!("sheet={}", utf8_percent_encode(name, NON_ALPHANUMERIC)));
    let range = match (cells.rows, cells.columns) {
        (Some(rows), Some(columns)) => {
            Some(format!("cell={},{}-{},{}", rows.0, columns.0, rows.1, columns.1))
        }
        (Some((first, last)), None) => Some(format!("row={first}-{last}")),
        (None, Some((first, last))) => Some(format!("col={first}-{last}")),
        (None, None) => None,
    };
    (sheet, range)
}
