//! The part of a canvas that an annotation is about.

use crate::{Cells, Place, Result, Shape, failure};
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use serde_json::{from_str, value::RawValue};
use std::ops::Not;
use ts_rs::TS;

/// The part of a canvas meant. For a shape its JSON is Annotorious's: `{type, geometry}`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Selector {
    /// What is selected.
    #[serde(flatten)]
    pub part: Part,
    /// When a shape is shown on a recording.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub during: Option<TimeRange>,
    /// What the shape's coordinates are measured in, if not in canvas units.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub space: Option<Space>,
    /// The original record has alternatives or refinements that this selector does not hold.
    #[serde(skip_serializing_if = "Not::not")]
    pub simplified: bool,
}

/// The kinds of thing that can be selected.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "geometry", rename_all = "UPPERCASE")]
pub enum Part {
    /// A time range of a recording.
    Time(TimeRange),
    /// A place on the Earth.
    Place(Place),
    /// Words of a text.
    Passage(Box<Passage>),
    /// Cells of a table.
    Cells(Cells),
    /// A selector that Postil cannot show, as it came.
    Unknown(serde_json::Value),
    /// A region of a picture.
    #[serde(untagged)]
    Shape(Shape),
}

/// The derived reader would copy every coordinate twice on its way through `Part`.
impl<'de> Deserialize<'de> for Selector {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Beside {
            during: Option<TimeRange>,
            space: Option<Space>,
            simplified: bool,
        }
        let json = Box::<RawValue>::deserialize(deserializer)?;
        let has_more = ["during", "space", "simplified"].iter().any(|name| json.get().contains(name));
        let beside = if has_more { from_str(json.get()) } else { Ok(Beside::default()) };
        let Beside { during, space, simplified } = beside.map_err(D::Error::custom)?;
        let part = from_str(json.get()).map(Part::Shape).or_else(|_| from_str(json.get()));
        Ok(Self { part: part.map_err(D::Error::custom)?, during, space, simplified })
    }
}

impl From<Part> for Selector {
    fn from(part: Part) -> Self {
        Self { part, during: None, space: None, simplified: false }
    }
}

impl From<Shape> for Selector {
    fn from(shape: Shape) -> Self {
        Part::Shape(shape).into()
    }
}

impl Selector {
    /// A part during a range, or either alone.
    pub fn combining(part: Option<Self>, during: Option<TimeRange>) -> Option<Self> {
        part.map(|part| Self { during, ..part }).or(during.map(|range| Part::Time(range).into()))
    }

    /// Its shape, if it is one.
    pub fn shape(&self) -> Option<&Shape> {
        match &self.part {
            Part::Shape(shape) => Some(shape),
            _ => None,
        }
    }

    /// Its time range, or the one during which its shape shows.
    pub fn time(&self) -> Option<TimeRange> {
        match self.part {
            Part::Time(range) => Some(range),
            _ => self.during,
        }
    }

    /// Turns relative coordinates into canvas units, once the canvas's size is known.
    pub fn resolve(&mut self, canvas: Option<(f64, f64)>) {
        let (Part::Shape(shape), Some(space), Some(canvas)) = (&self.part, self.space, canvas) else {
            return;
        };
        let same_proportions = (space.width * canvas.1 / (space.height * canvas.0) - 1.0).abs() < 0.01;
        if same_proportions || !space.pixels {
            self.part = Part::Shape(shape.rescaled((space.width, space.height), canvas));
        }
        self.space = None;
    }
}

/// A coordinate system that spans the whole canvas: percentages, fractions or an SVG's view box.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Space {
    /// The canvas's width in these coordinates.
    pub width: f64,
    /// The canvas's height in these coordinates.
    pub height: f64,
    /// The size was given in pixels, and is taken for the canvas's only if the proportions agree.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub pixels: bool,
}

impl Space {
    /// From 0 to 100.
    pub const PERCENT: Self = Self { width: 100.0, height: 100.0, pixels: false };
    /// From 0 to 1.
    pub const FRACTION: Self = Self { width: 1.0, height: 1.0, pixels: false };
}

/// Seconds. Without an end it runs to the end of the recording; an instant ends where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[ts(optional_fields)]
pub struct TimeRange {
    /// When it starts.
    pub start: f64,
    /// When it ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end: Option<f64>,
}

impl TimeRange {
    /// Refuses a range that runs backwards, or starts after the recording's end.
    pub fn check(self, duration: Option<f64>) -> Result<()> {
        let Self { start, end } = self;
        if !start.is_finite() || start < 0.0 || end.is_some_and(|end| !end.is_finite()) {
            return Err(failure!(
                Invalid,
                "selector.timeMustNumberSeconds",
                "A time must be a number of seconds, 0 or more."
            ));
        }
        if let Some(end) = end.filter(|end| *end < start) {
            return Err(failure!(
                Invalid,
                "selector.rangeEndsSBefore",
                "The range ends at {end} s, before it starts at {start} s.",
                end,
                start
            ));
        }
        match duration.filter(|duration| start > *duration) {
            Some(duration) => Err(failure!(
                Invalid,
                "selector.rangeStartsSPast",
                "The range starts at {start} s, past the end of the recording at {duration} s.",
                start,
                duration = format!("{duration:.3}")
            )),
            None => Ok(()),
        }
    }
}

/// Words in a text, described in as many ways as are known. Positions count code points.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Passage {
    /// The words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<String>,
    /// The words just before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prefix: Option<String>,
    /// The words just after.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub suffix: Option<String>,
    /// Its start and end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<(u64, u64)>,
    /// The same by element and offset.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ranges: Vec<NodeRange>,
    /// The W3C selector, such as an XPath, that the quote refines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<serde_json::Value>,
}

/// From an offset in one element to an offset in another, each element named by an XPath.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NodeRange {
    /// The XPath of the first element.
    pub start: String,
    /// The offset in it.
    pub start_offset: u64,
    /// The XPath of the last element.
    pub end: String,
    /// The offset in it.
    pub end_offset: u64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shape_is_stored_as_annotorious_has_it() {
        let json = r#"{"type":"RECTANGLE","geometry":{"x":1.0,"y":2.0,"w":3.0,"h":4.0}}"#;
        let selector: Selector = serde_json::from_str(json).unwrap();
        assert_eq!(selector.shape().unwrap().bounds().max_y, 6.0);
        assert_eq!(serde_json::to_string(&selector).unwrap(), json);
    }
}
