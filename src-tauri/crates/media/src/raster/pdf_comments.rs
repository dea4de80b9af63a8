//! The comments, highlights and drawings that people have left in a PDF.

use super::pdf::{canvas_size, load, transform_to};
use crate::guard::guarded;
use hayro::{
    hayro_syntax::object::{self, Array, Dict, Name},
    kurbo::{self, Affine},
};
use postil_model::{Point, Result, timestamp};
use std::path::Path;

/// Links, form fields and the windows of notes are annotations to a PDF, but are nobody's comment.
const KINDS: [&str; 14] = [
    "Text",
    "FreeText",
    "Highlight",
    "Underline",
    "Squiggly",
    "StrikeOut",
    "Square",
    "Circle",
    "Line",
    "Polygon",
    "PolyLine",
    "Ink",
    "Stamp",
    "Caret",
];
/// PDFDocEncoding from 0x80 to 0xA0. Elsewhere it is Latin-1.
const PUNCTUATION: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{fffd}€";

/// One comment in a PDF.
#[derive(Debug)]
#[non_exhaustive]
pub struct PdfComment {
    /// From 0.
    pub page: u32,
    /// Its place as SVG, in the units of the page's canvas.
    pub svg: String,
    /// Its words. A highlight may have none.
    pub text: Option<String>,
    /// Who made it.
    pub author: Option<String>,
    /// When it was made, in UTC.
    pub created: Option<String>,
}

fn text(comment: &Dict, key: &str) -> Option<String> {
    let stored = comment.get::<object::String>(key)?;
    let text = match stored.as_bytes() {
        marked @ ([0xFE, 0xFF, ..] | [0xFF, 0xFE, ..] | [0xEF, 0xBB, 0xBF, ..]) => {
            postil_formats::encoding::decode(marked).into_owned()
        }
        plain => plain
            .iter()
            .map(|byte| {
                byte.checked_sub(0x80)
                    .and_then(|at| PUNCTUATION.chars().nth(at.into()))
                    .unwrap_or((*byte).into())
            })
            .collect(),
    };
    Some(text.replace("\r\n", "\n").replace('\r', "\n").trim().to_owned()).filter(|text| !text.is_empty())
}

/// From `D:20240131120000+01'00'`.
fn time(date: &str) -> Option<String> {
    let date = date.trim_start_matches("D:");
    let part = |at: usize| date.get(at..at + 2);
    let zone = date.get(14..15).filter(|sign| "+-".contains(sign)).zip(part(15));
    let zone =
        zone.map_or("Z".to_owned(), |(sign, hours)| format!("{sign}{hours}:{}", part(18).unwrap_or("00")));
    let clock = [8, 10, 12].map(|at| part(at).unwrap_or("00")).join(":");
    timestamp::normalise(&format!("{}-{}-{}T{clock}{zone}", date.get(..4)?, part(4)?, part(6)?))
}

fn points(numbers: &Array, to_canvas: Affine) -> Vec<Point> {
    let numbers: Vec<f64> = numbers.iter::<f64>().collect();
    let placed = numbers.chunks_exact(2).map(|pair| to_canvas * kurbo::Point::new(pair[0], pair[1]));
    placed.map(|point| [point.x, point.y].map(|value| (value * 100.0).round() / 100.0)).collect()
}

fn path(points: &[Point], ending: &str) -> String {
    let steps: Vec<String> = points.iter().map(|[x, y]| format!("{x} {y}")).collect();
    format!("M{}{ending}", steps.join(" L"))
}

fn bounds(points: &[Point]) -> Option<kurbo::Rect> {
    points.iter().map(|[x, y]| kurbo::Rect::new(*x, *y, *x, *y)).reduce(|all, one| all.union(one))
}

fn svg(comment: &Dict, kind: &str, to_canvas: Affine) -> Option<String> {
    let listed =
        |key: &str| comment.get::<Array>(key).map(|numbers| points(&numbers, to_canvas)).unwrap_or_default();
    let boxed = |area: kurbo::Rect| {
        path(&[[area.x0, area.y0], [area.x1, area.y0], [area.x1, area.y1], [area.x0, area.y1]], "Z")
    };
    let outline: String = match kind {
        "Polygon" => path(&listed("Vertices"), "Z"),
        "PolyLine" => path(&listed("Vertices"), ""),
        "Line" => path(&listed("L"), ""),
        "Ink" => comment
            .get::<Array>("InkList")?
            .iter::<Array>()
            .map(|line| path(&points(&line, to_canvas), ""))
            .collect(),
        _ if listed("QuadPoints").len() > 4 => {
            listed("QuadPoints").chunks(4).filter_map(bounds).map(boxed).collect()
        }
        _ => String::new(),
    };
    let area = bounds(&listed("QuadPoints")).or(bounds(&listed("Rect")))?;
    let (x, y, width, height, centre) = (area.x0, area.y0, area.width(), area.height(), area.center());
    let element = match kind {
        _ if outline.contains('L') => format!(r#"<path d="{outline}"/>"#),
        "Circle" => format!(
            r#"<ellipse cx="{}" cy="{}" rx="{}" ry="{}"/>"#,
            centre.x,
            centre.y,
            width / 2.0,
            height / 2.0
        ),
        _ => format!(r#"<rect x="{x}" y="{y}" width="{}" height="{}"/>"#, width.max(1.0), height.max(1.0)),
    };
    Some(format!("<svg>{element}</svg>"))
}

/// The comments of every page of a PDF, in order.
pub fn pdf_comments(path: &Path) -> Result<Vec<PdfComment>> {
    guarded(|| {
        let (pdf, mut comments) = (load(path)?, Vec::new());
        for (number, page) in (0..).zip(pdf.pages().iter()) {
            let Some(listed) = page.raw().get::<Array>("Annots") else { continue };
            comments.extend(listed.iter::<Dict>().filter_map(|comment| {
                let kind = comment.get::<Name>("Subtype").filter(|kind| KINDS.contains(&kind.as_str()))?;
                Some(PdfComment {
                    page: number,
                    svg: svg(&comment, kind.as_str(), transform_to(page, canvas_size(page)))?,
                    text: text(&comment, "Contents"),
                    author: text(&comment, "T"),
                    created: ["CreationDate", "M"].iter().find_map(|key| time(&text(&comment, key)?)),
                })
            }));
        }
        Ok(comments)
    })
}
