//! B2NOTE's stored annotations, which are nearly W3C, and the target inputs of its widget.

use crate::{
    CanvasFacts, Description, Evidence, Format, Losses, json, svg,
    w3c::{self, Dialect, read_selector},
};
use postil_model::{
    Annotation, Body, Cells, Format as StoredFormat, NodeRange, Part, Passage, Rectangle, Result, Selector,
    Shape, Space, Target, derived_id, failure, phrase, purpose,
};
use serde_json::{Value, json};

const CONTEXT: &str = "http://www.w3.org/ns/anno/jsonld";
const INPUT_TYPES: [&str; 7] = [
    "PageTarget",
    "LinkTarget",
    "TextSelectionTarget",
    "ImageRegionTarget",
    "ImageRegionOnPageTarget",
    "TableTarget",
    "PdfTarget",
];
const DIALECT: Dialect = Dialect { body_key: "body", modified_key: "modified", body, selector, target };

pub struct B2note;

impl Format for B2note {
    fn describe(&self) -> Description {
        Description { needs_text: true, ..Description::of_json("b2note") }
    }

    fn original_kind(&self) -> Option<StoredFormat> {
        Some(StoredFormat::B2note)
    }

    fn sniff(&self, record: &Value) -> Option<Evidence> {
        recognises(record).then_some(Evidence::Declared)
    }

    fn read(&self, record: &Value) -> Result<Annotation> {
        read(record)
    }

    fn write(
        &self,
        mut annotation: Annotation,
        original: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        annotation.target.selector.iter_mut().for_each(|selector| in_percent(selector, canvas.size));
        Ok(write(&annotation, original, losses)?.iter().map(Value::to_string).collect())
    }

    fn opening(&self, _id: &str) -> String {
        "[".into()
    }

    fn closing(&self, _total: u64) -> String {
        "\n]\n".into()
    }
}

fn is_input(record: &Value) -> bool {
    INPUT_TYPES.contains(&json::kind(record))
}

fn recognises(record: &Value) -> bool {
    is_input(record) || json::text(record, &["@context"]) == Some(CONTEXT)
}

fn read(record: &Value) -> Result<Annotation> {
    if is_input(record) { read_input(record) } else { w3c::read(record) }
}

fn read_input(input: &Value) -> Result<Annotation> {
    let lacks = |key: &str| {
        failure!(Invalid, "b2note.noValid", "The {input} has no valid {key}.", input = json::kind(input), key)
    };
    let count = |key: &str| json::count(input, key).ok_or_else(|| lacks(key));
    let mut target = Target { source: json::owned(input, &["source", "pid"]), ..Target::default() };
    if let Some(drawing) = json::text(input, &["svgSelector"]).filter(|drawing| !drawing.is_empty()) {
        let unknown = || Part::Unknown(json!({"type": "SvgSelector", "value": drawing})).into();
        target.selector = Some(read_selector::read_svg(drawing)?.unwrap_or_else(unknown));
    }
    match json::kind(input) {
        "PdfTarget" => target.page = Some(count("pageNumber")?.try_into().map_err(|_| lacks("pageNumber"))?),
        _ if target.source.is_none() => return Err(lacks("pid")),
        "TableTarget" => {
            let cells = Some(read_selector::table(input)).filter(|cells| *cells != Cells::default());
            target.selector = cells.map(|cells| Part::Cells(cells).into());
        }
        "TextSelectionTarget" => {
            let path = json::owned(input, &["xPath"]).ok_or_else(|| lacks("xPath"))?;
            let (start_offset, end_offset) = (count("startOffset")?, count("endOffset")?);
            let ranges = vec![NodeRange { start: path.clone(), start_offset, end: path, end_offset }];
            let passage =
                Passage { exact: json::owned(input, &["selectedText"]), ranges, ..Passage::default() };
            target.selector = Some(Part::Passage(passage.into()).into());
        }
        _ => {}
    }
    let page = input.get("pid").filter(|_| input.get("source").is_some());
    for (key, value) in
        [("id", page), ("idName", input.get("pidName")), ("sourceName", input.get("sourceName"))]
    {
        target.properties.extend(value.map(|value| (key.to_owned(), value.clone())));
    }
    Ok(Annotation { target, ..Annotation::default() })
}

/// B2NOTE has one body in each annotation, so one with several becomes several records.
fn write(annotation: &Annotation, original: Option<Value>, losses: &mut Losses) -> Result<Vec<Value>> {
    if annotation.bodies.len() > 1 {
        losses.add(phrase!(
            "b2note.b2noteOneBodyEach",
            "B2NOTE has one body in each annotation, so it is written once for each note and tag"
        ));
    }
    let with_body = |index: usize| Annotation {
        id: if index == 0 {
            annotation.id.clone()
        } else {
            derived_id(&[&annotation.id, &annotation.bodies[index].id])
        },
        bodies: annotation.bodies.get(index).cloned().into_iter().collect(),
        ..annotation.clone()
    };
    let mut records = Vec::new();
    match original {
        Some(input) if is_input(&input) => {
            let unchanged = annotation.bodies.is_empty()
                && read_input(&input)?.target.selector == annotation.target.selector;
            records.extend(unchanged.then_some(input));
        }
        Some(mut stored) => {
            w3c::patch(&mut stored, &with_body(0), &DIALECT)?;
            records.push(stored);
        }
        None => {}
    }
    let rest = records.len()..annotation.bodies.len().max(1);
    records.extend(rest.map(|index| write_one(&with_body(index), losses)));
    Ok(records)
}

fn write_one(annotation: &Annotation, losses: &mut Losses) -> Value {
    let first = &annotation.target;
    if !annotation.additional_targets.is_empty() {
        losses.add(phrase!(
            "b2note.b2noteOneTargetEach",
            "B2NOTE has one target in each annotation, so the others are left out"
        ));
    }
    if first.selector.as_ref().is_some_and(|chosen| chosen.during.is_some() || selector(first).is_null()) {
        losses.add(phrase!(
            "b2note.b2noteNoSelectorTimes",
            "B2NOTE has no selector for times, places or passages without an XPath, so that part is left out"
        ));
    }
    let is_tag = annotation.bodies.iter().any(Body::is_tag);
    let mut record = json::object([
        ("@context", json!(CONTEXT)),
        ("id", json!(annotation.id)),
        ("type", json!("Annotation")),
        ("motivation", json!(if is_tag { purpose::TAGGING } else { purpose::COMMENTING })),
        ("creator", json::write_agent(first.creator.as_ref())),
        ("created", json!(first.created)),
        ("modified", json!(first.updated)),
        ("body", json::one_or_many(annotation.bodies.iter().flat_map(body).collect())),
        ("target", target(first)),
    ]);
    if !json::add_properties(&mut record, &annotation.properties, &["body"]) {
        losses.add(phrase!(
            "b2note.anotherToolsPropertyName",
            "another tool's property has a name that B2NOTE uses, and is left out"
        ));
    }
    record
}

fn body(body: &Body) -> Vec<Value> {
    let purpose = if body.is_tag() { purpose::TAGGING } else { purpose::COMMENTING };
    let Some(term) = body.source.as_ref().filter(|_| body.is_tag()) else {
        return vec![json!({"type": "TextualBody", "value": body.text(), "purpose": purpose})];
    };
    let terms = std::iter::once(term)
        .chain(&body.equivalents)
        .map(|iri| json!({"type": "SpecificResource", "source": iri}));
    let items: Value = terms.chain([json!({"type": "TextualBody", "value": body.text()})]).collect();
    vec![json!({"type": "Composite", "purpose": purpose, "items": items})]
}

fn target(target: &Target) -> Value {
    let page = target.properties.get("id");
    let mut value = json::object([
        ("type", json!("SpecificResource")),
        ("id", page.cloned().unwrap_or(json!(target.source))),
        ("source", json!(target.source.as_ref().filter(|_| page.is_some()))),
        ("selector", selector(target)),
    ]);
    json::add_properties(&mut value, &target.properties, &[]);
    value
}

fn selector(target: &Target) -> Value {
    let inner = target.selector.as_ref().map_or(Value::Null, |selector| match &selector.part {
        Part::Shape(shape) => json!({"type": "SvgSelector", "value": drawing(shape, selector.space)}),
        Part::Cells(cells) => table(cells),
        Part::Passage(passage) => match &passage.ranges[..] {
            [range] if range.start == range.end => json!({
                "type": "XPathSelector",
                "selectedText": passage.exact.as_deref().unwrap_or_default(),
                "value": range.start,
                "refinedBy": {"type": "TextPositionSelector", "start": range.start_offset, "end": range.end_offset},
            }),
            _ => Value::Null,
        },
        Part::Unknown(value) => value.clone(),
        Part::Time(_) | Part::Place(_) => Value::Null,
    });
    match target.page {
        Some(page) => {
            json::object([("type", json!("PdfSelector")), ("pageNumber", json!(page)), ("selector", inner)])
        }
        None => inner,
    }
}

/// B2NOTE lays its regions over the picture at whatever size it is shown, so they are percentages.
fn in_percent(selector: &mut Selector, canvas: Option<(f64, f64)>) {
    if let (Part::Shape(shape), None, Some((width, height))) = (&selector.part, selector.space, canvas) {
        match shape {
            Shape::Rectangle(rectangle) if rectangle.rot == 0.0 => {
                selector.part = Part::Shape(shape.rescaled((width, height), (100.0, 100.0)));
                selector.space = Some(Space::PERCENT);
            }
            _ => selector.space = Some(Space { width, height, pixels: false }),
        }
    }
}

fn drawing(shape: &Shape, space: Option<Space>) -> String {
    match (shape, space) {
        (Shape::Rectangle(Rectangle { x, y, w, h, rot }), Some(Space::PERCENT)) if *rot == 0.0 => {
            format!(r#"<svg><rect x="{x}%" y="{y}%" width="{w}%" height="{h}%" /></svg>"#)
        }
        _ => svg::write(shape, space),
    }
}

fn table(cells: &Cells) -> Value {
    let kind = match (cells.rows, cells.columns) {
        (Some(_), Some(_)) => Some("CellRange"),
        (Some(_), None) => Some("RowRange"),
        (None, columns) => columns.map(|_| "ColumnRange"),
    };
    let ((first_row, last_row), (first_column, last_column)) = (cells.rows.unzip(), cells.columns.unzip());
    let range = kind.map(|kind| {
        json::object([
            ("type", json!(kind)),
            ("startColumn", json!(first_column)),
            ("endColumn", json!(last_column)),
            ("startRow", json!(first_row)),
            ("endRow", json!(last_row)),
        ])
    });
    json::object([
        ("type", json!("TableSelector")),
        ("sheet", json!(cells.sheet.as_deref().unwrap_or_default())),
        ("range", json!(range)),
    ])
}
