//! Carries, in one extra property, the parts of an annotation that a server's own fields or editor
//! cannot hold.
//!
//! Each part is kept beside the simpler form that stands for it in the record. It counts for as long
//! as that form is unchanged, so an edit made on the server always wins.

use postil_formats::markup::comparable_html;
use postil_model::{Annotation, Body, Part, Selector, Shape};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Its value is JSON in a string, which servers neither trim inside nor reorder.
pub const PROPERTY: &str = "urn:x-postil:parts";
/// In pixels: the rounding that a shape's coordinates suffer when it is dragged.
const DRAG_ERROR: f64 = 1e-3;

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Extension {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    simplified: Vec<SimplifiedBody>,
    /// Bodies that the record has no place for, or that its editor drops when it saves.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub further: Vec<Body>,
    #[serde(skip_serializing_if = "Option::is_none")]
    selector: Option<SimplifiedSelector>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct SimplifiedBody {
    shown: String,
    exact: Body,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct SimplifiedSelector {
    shown: Option<Selector>,
    exact: Selector,
}

impl Extension {
    /// Empty if the record has none, or one that cannot be read.
    pub fn of(record: &Value) -> Self {
        record[PROPERTY].as_str().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default()
    }

    /// `None` if there is nothing to carry.
    pub fn to_value(&self) -> Option<Value> {
        serde_json::to_string(self).ok().filter(|_| *self != Self::default()).map(Value::String)
    }

    pub fn keep_body(&mut self, shown: &str, exact: &Body) {
        self.simplified.push(SimplifiedBody { shown: shown.to_owned(), exact: anonymous(exact) });
    }

    pub fn keep_further(&mut self, body: &Body) {
        self.further.push(anonymous(body));
    }

    pub fn keep_selector(&mut self, shown: Option<Selector>, exact: Option<&Selector>) {
        let exact = exact.filter(|exact| Some(*exact) != shown.as_ref()).cloned();
        self.selector = exact.map(|exact| SimplifiedSelector { shown, exact });
    }

    /// Puts back the exact form of each body and selector that nobody has changed.
    pub fn restore(&self, annotation: &mut Annotation) {
        let mut unused: Vec<&SimplifiedBody> = self.simplified.iter().collect();
        for body in &mut annotation.bodies {
            let is_tag = body.is_tag();
            let stands_for = |kept: &&SimplifiedBody| {
                kept.exact.is_tag() == is_tag && comparable_html(&kept.shown) == comparable_html(body.text())
            };
            if let Some(index) = unused.iter().position(stands_for) {
                *body = unused.remove(index).exact.clone();
            }
        }
        // A transcription that was shown as the note is still one after someone has corrected it.
        if let Some(kept) = unused.iter().find(|kept| !kept.exact.is_tag() && !kept.exact.is_comment())
            && let Some(note) = annotation.bodies.iter_mut().find(|body| body.is_comment())
        {
            note.purpose.clone_from(&kept.exact.purpose);
        }
        let now = &mut annotation.target.selector;
        if let Some(exact) = self.selector.as_ref().and_then(|kept| kept.exact_for(now.as_ref())) {
            *now = Some(exact);
        }
    }
}

/// Ids are given anew at each reading.
fn anonymous(body: &Body) -> Body {
    Body { id: String::new(), ..body.clone() }
}

impl SimplifiedSelector {
    /// A shape that was only dragged is the exact one, moved as far.
    fn exact_for(&self, now: Option<&Selector>) -> Option<Selector> {
        if now == self.shown.as_ref() {
            return Some(self.exact.clone());
        }
        let (before, now) = (self.shown.as_ref()?, now?);
        let offset = offset_between(before.shape()?, now.shape()?).filter(|_| before.space == now.space)?;
        let part = Part::Shape(self.exact.shape()?.translated(offset));
        Some(Selector { part, during: now.during, ..self.exact.clone() })
    }
}

fn offset_between(before: &Shape, now: &Shape) -> Option<[f64; 2]> {
    let (from, to) = (before.bounds(), now.bounds());
    let offset = [to.min_x - from.min_x, to.min_y - from.min_y];
    let (moved, now) = (before.translated(offset).flattened().concat(), now.flattened().concat());
    let mut pairs = moved.as_flattened().iter().zip(now.as_flattened());
    (moved.len() == now.len() && pairs.all(|(a, b)| (a - b).abs() <= DRAG_ERROR)).then_some(offset)
}
