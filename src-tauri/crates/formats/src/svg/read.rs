//! Reads the shapes in an SVG document or fragment.

use super::{EXACT_ATTRIBUTE, path, path_data};
use kurbo::Affine;
use postil_model::{
    Ellipse, Failure, Line, MultiPolygon, Point, Polygon, Polyline, Rectangle, Result, RingedPolygon,
    Selector, Shape, Space, Vertex, failure,
};
use roxmltree::{Document, Node};
use svgtypes::{Length, LengthUnit, PointsParser, Transform, ViewBox};

const MAX_BYTES: usize = 16 << 20;
const MAX_SEGMENTS: usize = 1_000_000;
const MAX_DEPTH: usize = 64;

/// Reads every shape in an SVG document or fragment. SVG that could do harm fails as
/// `Unsupported`; SVG that only holds nothing to draw fails as `Invalid`.
pub fn read(svg: &str) -> Result<Selector> {
    refuse_harmful(svg)?;
    // The wrapper declares the prefixes that tools forget, and allows several top elements.
    let wrapped = format!(r#"<g xmlns:svg="svg" xmlns:xlink="xlink">{}</g>"#, without_prolog(svg));
    let mended;
    let parsed = match Document::parse(&wrapped) {
        Err(error) => {
            mended = super::mend::mended(without_prolog(svg), MAX_DEPTH).unwrap_or_default();
            Document::parse(&mended).map_err(|_| error)
        }
        parsed => parsed,
    };
    let document = parsed.map_err(|error| {
        let cause = error.to_string();
        failure!(
            Invalid,
            "svg.svgNotWellFormed",
            "The SVG is not well formed: {cause}.",
            cause = cause.split(" at ").next().unwrap_or_default()
        )
    })?;
    let root = document.root_element().first_element_child().filter(|root| root.has_tag_name("svg"));
    let mut reader = Reader::default();
    let (transform, space) = root.map_or((Affine::IDENTITY, None), |root| reader.viewport(root));
    let shape = match root.and_then(exact_shape) {
        Some(shape) => shape,
        None => {
            reader.element(document.root_element(), transform);
            reader.fault.take().map_or(Ok(()), Err)?;
            combine(std::mem::take(&mut reader.shapes))?
        }
    };
    if reader.percentages && reader.absolutes {
        return Err(failure!(
            Invalid,
            "svg.svgMixesPercentagesOther",
            "The SVG mixes percentages with other lengths, and gives no size."
        ));
    }
    Ok(Selector { space: space.or(reader.percentages.then_some(Space::PERCENT)), ..shape.into() })
}

fn refuse_harmful(svg: &str) -> Result<()> {
    if svg.len() > MAX_BYTES {
        return Err(failure!(Unsupported, "svg.svgLarger16Mb", "The SVG is larger than 16 MB."));
    }
    if svg.contains("<!ENTITY") {
        return Err(failure!(
            Unsupported,
            "svg.svgDeclaresEntitiesWhich",
            "The SVG declares entities, which Postil does not expand."
        ));
    }
    let mut depth = 0_usize;
    for tag in svg.split('<').skip(1) {
        let empty =
            tag.split_once('>').is_some_and(|(inside, _)| inside.ends_with('/') && quotes_close(inside));
        match tag.as_bytes().first() {
            Some(b'/') => depth = depth.saturating_sub(1),
            Some(b'!' | b'?') => {}
            _ => depth += usize::from(!empty),
        }
        if depth > MAX_DEPTH {
            return Err(failure!(
                Unsupported,
                "svg.svgNestedMoreDeep",
                "The SVG is nested more than {limit} deep.",
                limit = MAX_DEPTH
            ));
        }
    }
    Ok(())
}

fn quotes_close(tag: &str) -> bool {
    let open = tag.bytes().fold(None, |open, byte| match open {
        None if byte == b'"' || byte == b'\'' => Some(byte),
        _ => open.filter(|quote| *quote != byte),
    });
    open.is_none()
}

fn without_prolog(svg: &str) -> &str {
    let mut rest = svg.trim_start_matches('\u{feff}').trim_start();
    while rest.starts_with("<?") || rest.starts_with("<!") {
        let close = if rest.starts_with("<!--") { "-->" } else { ">" };
        rest = rest.split_once(close).map_or("", |(_, after)| after.trim_start());
    }
    rest
}

fn exact_shape(root: Node) -> Option<Shape> {
    let shape: Shape =
        serde_json::from_str(root.attribute(EXACT_ATTRIBUTE)?).ok().filter(Shape::is_drawable)?;
    let untouched = root.descendants().all(|node| !node.has_attribute("transform"));
    let drawn = root.children().filter(Node::is_element).map(|path| path.attribute("d"));
    (untouched && drawn.eq(path_data(&shape).iter().map(|data| Some(data.as_str())))).then_some(shape)
}

fn combine(mut shapes: Vec<Shape>) -> Result<Shape> {
    let polygons = |shape: &Shape| match shape {
        Shape::Polygon(ring) => Some(vec![RingedPolygon { rings: vec![ring.clone()] }]),
        Shape::Rectangle(rectangle) => {
            Some(vec![RingedPolygon { rings: vec![Polygon { points: rectangle.corners().to_vec() }] }])
        }
        Shape::Multipolygon(several) => Some(several.polygons.clone()),
        _ => None,
    };
    let shape = match shapes.len() {
        0 => {
            return Err(failure!(
                Invalid,
                "svg.svgHoldsNoShape",
                "The SVG holds no shape: no rect, circle, ellipse, line, polygon or path."
            ));
        }
        1 => shapes.remove(0),
        _ => match shapes.iter().map(polygons).collect::<Option<Vec<_>>>() {
            Some(polygons) => Shape::Multipolygon(MultiPolygon { polygons: polygons.concat() }),
            None => Shape::Group { shapes },
        },
    };
    if shape.is_drawable() { Ok(shape) } else { Err(impossible()) }
}

fn impossible() -> Failure {
    failure!(
        Invalid,
        "svg.svgNegativeSizeImpossible",
        "The SVG has a negative size or an impossible coordinate."
    )
}

#[derive(Default)]
struct Reader {
    shapes: Vec<Shape>,
    /// What percentages refer to, if the SVG says.
    frame: Option<Point>,
    percentages: bool,
    absolutes: bool,
    segments: usize,
    fault: Option<Failure>,
}

impl Reader {
    /// The W3C model has a selector's SVG scale to the full size of its source.
    fn viewport(&mut self, root: Node) -> (Affine, Option<Space>) {
        let side = |name| absolute(root.attribute(name)?.trim().parse().ok()?).filter(|side| *side > 0.0);
        let size = side("width").zip(side("height"));
        let view = root.attribute("viewBox").or(root.attribute("viewbox")).and_then(|text| text.parse().ok());
        let Some(ViewBox { x, y, w, h }) = view else {
            self.frame = size.map(<[f64; 2]>::from);
            return (Affine::IDENTITY, None);
        };
        self.frame = Some([w, h]);
        let (width, height) = size.unwrap_or((w, h));
        let key_ranges = root.attribute("preserveAspectRatio") == Some("none");
        let fit = (width / w).min(height / h);
        let (sx, sy) = if key_ranges { (width / w, height / h) } else { (fit, fit) };
        let shift = ((width - w * sx) / 2.0 - x * sx, (height - h * sy) / 2.0 - y * sy);
        (
            Affine::new([sx, 0.0, 0.0, sy, shift.0, shift.1]),
            Some(Space { width, height, pixels: size.is_some() }),
        )
    }

    fn length(&mut self, node: Node, name: &str, axis: usize) -> f64 {
        let Some(text) = node.attribute(name) else { return 0.0 };
        let Ok(length) = text.trim().parse::<Length>() else { return f64::NAN };
        match (absolute(length), self.frame) {
            (Some(pixels), _) => {
                self.absolutes |= pixels != 0.0;
                pixels
            }
            (None, Some(frame)) => length.number * frame[axis] / 100.0,
            (None, None) => {
                self.percentages = true;
                length.number
            }
        }
    }

    fn pair(&mut self, node: Node, names: [&str; 2]) -> Point {
        [self.length(node, names[0], 0), self.length(node, names[1], 1)]
    }

    fn path(&mut self, data: &str, transform: Affine) {
        let room = MAX_SEGMENTS - self.segments;
        match path::parse(data, room + 1) {
            None => self.fault = Some(impossible()),
            Some(outline) if outline.elements().len() > room => {
                self.fault = Some(failure!(
                    Unsupported,
                    "svg.svgMoreMillionSegments",
                    "The SVG has more than a million segments."
                ));
            }
            Some(outline) => {
                self.segments += outline.elements().len();
                self.shapes.extend(path::shapes(&outline, transform));
            }
        }
    }

    fn element(&mut self, node: Node, outer: Affine) {
        let own = node.attribute("transform").and_then(|text| text.parse().ok());
        let transform =
            own.map_or(outer, |Transform { a, b, c, d, e, f }| outer * Affine::new([a, b, c, d, e, f]));
        let shape = match node.tag_name().name() {
            _ if self.fault.is_some() || node.attribute("display") == Some("none") => return,
            "svg" | "g" | "a" | "switch" => {
                return node
                    .children()
                    .filter(Node::is_element)
                    .for_each(|child| self.element(child, transform));
            }
            "path" => {
                self.absolutes = true;
                return self.path(node.attribute("d").unwrap_or_default(), transform);
            }
            "rect" => {
                let ([x, y], [w, h]) = (self.pair(node, ["x", "y"]), self.pair(node, ["width", "height"]));
                Shape::Rectangle(Rectangle::upright(x, y, w, h))
            }
            name @ ("circle" | "ellipse") => {
                let radii = if name == "circle" { ["r", "r"] } else { ["rx", "ry"] };
                let ([cx, cy], [rx, ry]) = (self.pair(node, ["cx", "cy"]), self.pair(node, radii));
                Shape::Ellipse(Ellipse { cx, cy, rx, ry })
            }
            "line" => {
                Shape::Line(Line { points: [self.pair(node, ["x1", "y1"]), self.pair(node, ["x2", "y2"])] })
            }
            name @ ("polygon" | "polyline") => {
                self.absolutes = true;
                let points =
                    PointsParser::from(node.attribute("points").unwrap_or_default()).map(Point::from);
                if name == "polygon" {
                    Shape::Polygon(Polygon { points: points.collect() })
                } else {
                    Shape::Polyline(Polyline { points: points.map(Vertex::corner).collect(), closed: false })
                }
            }
            _ => return,
        };
        self.shapes.extend(transformed(shape, transform));
    }
}

/// In pixels at 96 to the inch; `None` for a percentage.
fn absolute(Length { number, unit }: Length) -> Option<f64> {
    let pixels = match unit {
        LengthUnit::Percent => return None,
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::Em | LengthUnit::Pc => 16.0,
        LengthUnit::Ex => 8.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
    };
    Some(number * pixels)
}

/// Rectangles and ellipses stay what they are for as long as the transform allows.
fn transformed(shape: Shape, transform: Affine) -> Vec<Shape> {
    let [a, b, c, d, e, f] = transform.as_coeffs();
    let (sx, sy) = (a.hypot(b), c.hypot(d));
    let square = (a * c + b * d).abs() <= 1e-9 * sx * sy;
    match shape {
        _ if transform == Affine::IDENTITY || !shape.is_drawable() => vec![shape],
        _ if b == 0.0 && c == 0.0 && a > 0.0 && d > 0.0 => {
            vec![shape.rescaled((1.0, 1.0), (a, d)).translated([e, f])]
        }
        Shape::Rectangle(Rectangle { x, y, w, h, .. }) if square => {
            let centre = transform * kurbo::Point::new(x + w / 2.0, y + h / 2.0);
            let (w, h) = (w * sx, h * sy);
            vec![Shape::Rectangle(Rectangle {
                x: centre.x - w / 2.0,
                y: centre.y - h / 2.0,
                w,
                h,
                rot: b.atan2(a),
            })]
        }
        Shape::Ellipse(Ellipse { cx, cy, rx, ry }) if square && (rx * sx - ry * sy).abs() < 1e-9 => {
            let centre = transform * kurbo::Point::new(cx, cy);
            vec![Shape::Ellipse(Ellipse { cx: centre.x, cy: centre.y, rx: rx * sx, ry: rx * sx })]
        }
        _ => shape.outlines().iter().flat_map(|outline| path::shapes(outline, transform)).collect(),
    }
}

#[cfg(test)]
mod tests {
    fn refusal(data: &str) -> String {
        super::read(&format!(r#"<svg><path d="{data}"/></svg>"#)).unwrap_err().message
    }

    #[test]
    fn an_arc_too_large_to_draw_is_refused_before_it_is_cut_into_curves() {
        for data in ["M60,50a1e99,10 0 1,1 -1,9", "M60,50a10,10 0 1,1 -1e80,0", "M0,0h1e80A9,9 0 1,1 0,0"] {
            assert!(refusal(data).contains("impossible coordinate"), "{data}");
        }
    }

    #[test]
    fn a_few_arcs_cannot_make_endless_segments() {
        assert!(
            refusal(&format!("M0,0{}", "a1e11,1e11 0 1,1 1,0".repeat(20_000))).contains("million segments")
        );
    }
}
