//! The columns that CSV and XLSX share: the annotation, where it lies, its page's description, and its fields.

use crate::{CanvasFacts, Losses, gis::columns::Columns, markup, page_facts::PageFacts, svg};
use postil_model::{Annotation, Body, Part, Rectangle, Shape, description::rank_of, phrase, purpose};
use serde_json::{Value, json};

/// Scripts rely on these. Any new column goes after them.
pub const COLUMNS: [&str; 23] = [
    "id",
    "canvas",
    "canvas_label",
    "selector",
    "x",
    "y",
    "width",
    "height",
    "svg",
    "start",
    "end",
    "wkt",
    "quote",
    "cells",
    "note",
    "transcription",
    "tags",
    "links",
    "author",
    "created",
    "modified",
    "latitude",
    "longitude",
];
const NUMBERS: [&str; 8] = ["x", "y", "width", "height", "start", "end", "latitude", "longitude"];
const OF_THE_PAGE: [&str; 3] = ["source", "path", "page"];

pub fn holds_numbers(column: &str) -> bool {
    NUMBERS.contains(&column)
}

/// The columns after [`COLUMNS`], which are known only once every row has been seen.
pub struct FurtherColumns {
    description: Vec<String>,
    fields: Columns,
}

impl FurtherColumns {
    pub fn new() -> Self {
        Self { description: Vec::new(), fields: Columns::beside(COLUMNS.into_iter().chain(OF_THE_PAGE)) }
    }

    pub fn include(&mut self, page: &PageFacts, attributes: &Value) {
        self.fields.include(attributes);
        for (name, _) in &page.description {
            if !self.description.contains(name) {
                self.description.push(name.clone());
                self.description.sort_by_key(|name| rank_of(name));
            }
        }
    }

    /// A field of descriptions gives way to any other column of its name.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let fields = || self.fields.all.iter().map(|column| column.name.as_str());
        let described = self.description.iter().map(move |name| {
            let is_taken = COLUMNS
                .into_iter()
                .chain(OF_THE_PAGE)
                .chain(fields())
                .any(|own| own.eq_ignore_ascii_case(name));
            if is_taken { format!("described_{name}") } else { name.clone() }
        });
        OF_THE_PAGE.map(str::to_owned).into_iter().chain(described).chain(fields().map(str::to_owned))
    }

    pub fn values(&self, page: &PageFacts, attributes: &Value) -> impl Iterator<Item = Value> {
        let described = |name: &String| {
            json!(page.description.iter().find(|(own, _)| own == name).map(|(_, value)| value))
        };
        [json!(page.source), json!(page.path), json!(page.page)]
            .into_iter()
            .chain(self.description.iter().map(described))
            .chain(self.fields.all.iter().map(|column| attributes[&column.key].clone()))
    }
}

/// The cells under [`COLUMNS`].
pub fn cells(annotation: &Annotation, canvas: &CanvasFacts, losses: &mut Losses) -> [String; COLUMNS.len()] {
    let target = &annotation.target;
    if !annotation.additional_targets.is_empty()
        || annotation.properties.len() > usize::from(annotation.attributes().is_some())
    {
        losses.add(phrase!(
            "spreadsheet.csvNoColumnsFurther",
            "CSV has no columns for further targets or other tools' properties"
        ));
    }
    let selector = target.selector.as_ref();
    let (mut outline, mut quote, mut cells) = Default::default();
    let kind = match selector.map(|selector| (&selector.part, selector.space)) {
        None if annotation.related().is_some() => "link",
        None => "whole",
        Some((Part::Shape(Shape::Rectangle(Rectangle { rot: 0.0, .. })), None)) => "rectangle",
        Some((Part::Shape(Shape::Point { .. }), None)) => "point",
        Some((Part::Shape(shape), space)) => {
            outline = svg::write(shape, space);
            "shape"
        }
        Some((Part::Time(_), _)) => "time",
        Some((Part::Place(_), _)) => "place",
        Some((Part::Passage(passage), _)) => {
            quote = passage.exact.clone().unwrap_or_default();
            "passage"
        }
        Some((Part::Cells(range), _)) => {
            cells = range.to_string();
            "cells"
        }
        Some((Part::Unknown(_), _)) => {
            losses.add(phrase!("spreadsheet.csvNoColumnSelector", "CSV has no column for its selector"));
            "unknown"
        }
    };
    let place = canvas.place_of(annotation);
    let centre = place.as_ref().and_then(|place| place.centre());
    let number = |number: Option<f64>| number.map(|number| number.to_string()).unwrap_or_default();
    let bounds = target
        .shape()
        .filter(|_| selector.is_some_and(|s| s.space.is_none()))
        .map(|shape| shape.bounds().rectangle());
    let time = selector.and_then(|selector| selector.time());
    let joined = |wanted: &dyn Fn(&Body) -> bool, separator: &str| {
        annotation
            .bodies
            .iter()
            .filter(|body| wanted(body))
            .map(markup::words)
            .collect::<Vec<_>>()
            .join(separator)
    };
    let is_transcription = |body: &Body| body.purpose.as_deref() == Some(purpose::TRANSCRIBING);
    [
        annotation.id.clone(),
        target.source.clone().unwrap_or_default(),
        canvas.label.to_owned(),
        kind.to_owned(),
        number(bounds.map(|area| area.x)),
        number(bounds.map(|area| area.y)),
        number(bounds.map(|area| area.w)),
        number(bounds.map(|area| area.h)),
        outline,
        number(time.map(|range| range.start)),
        number(time.and_then(|range| range.end)),
        place.map(|place| place.wkt).unwrap_or_default(),
        quote,
        cells,
        joined(&|body| body.value.is_some() && !body.is_tag() && !is_transcription(body), "\n\n"),
        joined(&is_transcription, "\n\n"),
        joined(&Body::is_tag, "; "),
        joined(&|body| body.value.is_none() && !body.is_tag(), " "),
        target.creator.as_ref().map_or("", |user| user.label()).to_owned(),
        target.created.clone().unwrap_or_default(),
        target.updated.clone().unwrap_or_default(),
        number(centre.map(|[_, latitude]| latitude)),
        number(centre.map(|[longitude, _]| longitude)),
    ]
}
