//! Moves shapes from a page onto a turned or scaled version of it.

use postil_formats::georeference;
use postil_model::{Annotation, Part, Point, Shape};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// What becomes of a page's shapes when it gets another picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ShapeFit {
    /// They keep their numbers.
    Keep,
    /// They are scaled to the new size.
    Scale,
    /// They are turned a quarter clockwise, and scaled.
    TurnRight,
    /// They are turned upside down, and scaled.
    TurnHalf,
    /// They are turned a quarter anticlockwise, and scaled.
    TurnLeft,
}

impl ShapeFit {
    pub(crate) const BY_QUARTER_TURNS: [Self; 4] =
        [Self::Scale, Self::TurnRight, Self::TurnHalf, Self::TurnLeft];

    pub(crate) fn quarter_turns(self) -> usize {
        Self::BY_QUARTER_TURNS.iter().position(|fit| *fit == self).unwrap_or(0)
    }
}

pub fn has_same_proportions(a: (f64, f64), b: (f64, f64)) -> bool {
    (a.0 * b.1 / (a.1 * b.0) - 1.0).abs() < 0.01
}

/// From a canvas of one size to one of another.
#[derive(Clone, Copy)]
pub struct Move {
    pub fit: ShapeFit,
    pub from: (f64, f64),
    pub to: (f64, f64),
}

impl Move {
    pub fn changes_nothing(self) -> bool {
        self.fit == ShapeFit::Keep || (self.fit == ShapeFit::Scale && self.from == self.to)
    }

    pub fn shape(self, shape: &Shape) -> Shape {
        if self.changes_nothing() {
            return shape.clone();
        }
        let turn =
            |(shape, (width, height)): (Shape, (f64, f64)), _| (shape.turned_right(height), (height, width));
        let (turned, size) = (0..self.fit.quarter_turns()).fold((shape.clone(), self.from), turn);
        if size == self.to { turned } else { turned.rescaled(size, self.to) }
    }

    pub fn point(self, [x, y]: Point) -> Point {
        let bounds = self.shape(&Shape::Point { x, y }).bounds();
        [bounds.min_x, bounds.min_y]
    }

    /// `targets` are those of the annotation that lie on the canvas.
    pub fn annotation(self, mut annotation: Annotation, targets: &[usize]) -> Annotation {
        let points =
            georeference::read(&annotation, Some(self.from)).map(|placed| placed.points).unwrap_or_default();
        let unused = georeference::unused_points(&annotation, Some(self.from));
        for (list, points) in [("features", &points), (georeference::UNUSED, &unused)] {
            let features =
                annotation.bodies.first_mut().and_then(|body| body.properties.get_mut(list)?.as_array_mut());
            for (feature, point) in features.into_iter().flatten().zip(points) {
                let key = if feature["properties"].get("resourceCoords").is_some() {
                    "resourceCoords"
                } else {
                    "pixelCoords"
                };
                feature["properties"][key] = serde_json::json!(self.point(point.pixel));
            }
        }
        let on_canvas = annotation.targets_mut().enumerate().filter(|(index, _)| targets.contains(index));
        for selector in on_canvas.filter_map(|(_, target)| target.selector.as_mut()) {
            // Percentages follow a canvas that is only scaled.
            if self.fit == ShapeFit::Scale && points.is_empty() && selector.space.is_some() {
                continue;
            }
            selector.resolve(Some(self.from));
            if let Part::Shape(shape) = &mut selector.part {
                *shape = self.shape(shape);
            }
        }
        annotation
    }
}
