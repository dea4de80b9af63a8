//! The Annotorious model, with Postil's further selectors. No I/O.
//!
//! Coordinates are `f64` in canvas space. The serde form of [`Annotation`] is what a project file
//! stores, so a field may be added here but never renamed.

#![warn(missing_docs)]

mod annotation;
mod areas;
mod cells;
mod dates;
pub mod degrees;
pub mod description;
mod edit;
mod failure;
mod failure_details;
mod field;
mod georeference;
mod given_place;
mod id;
mod merge;
pub mod messages;
mod outline;
pub mod page_text;
mod place;
mod progress;
mod relation;
mod review;
mod selector;
mod shape;
pub mod speech;
pub mod timestamp;

pub use annotation::{Annotation, Body, Format, Original, Properties, Record, Target, Term, User, purpose};
pub use areas::Inside;
pub use cells::Cells;
pub use dates::{DateMeaning, date_meaning};
pub use edit::{Edit, NewBody, Stamp};
pub use failure::{ErrorCode, Failure, Problem, Result};
pub use field::{FieldType, FieldValue, is_same_name, number_in};
pub use georeference::{ControlPoint, Georeference, Method};
pub use id::{derived_id, is_derived_id, is_iri, new_id, repaired_id};
pub use merge::{Clash, align_bodies, merge, replay};
pub use place::{Measures, Place, WORLD};
pub use progress::{Progress, Unwatched};
pub use review::Review;
pub use selector::{NodeRange, Part, Passage, Selector, Space, TimeRange};
pub use shape::{
    Bounds, Ellipse, Line, MAX_COORDINATE, MultiPolygon, Point, Polygon, Polyline, Rectangle, RingedPolygon,
    Shape, Vertex, VertexKind,
};
