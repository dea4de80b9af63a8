//! Names the parts of an annotation that a server did not keep.

use super::base::reads_the_same;
use postil_model::{Annotation, Body, Part, Selector, purpose};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// A part of an annotation that a server lacks. This is stored, so a variant is never renamed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Missing {
    /// A note.
    Note,
    /// A transcription.
    Transcription,
    /// A tag.
    Tag,
    /// A tag's term in a vocabulary.
    Term,
    /// A link.
    Link,
    /// The shape, or its exact kind.
    Shape,
    /// The time range.
    Time,
    /// The place.
    Place,
    /// The passage.
    Passage,
    /// The cells.
    Cells,
    /// The review state.
    Review,
    /// Targets after the first.
    Targets,
    /// The way from a reply or a link to the annotation that it is about.
    Thread,
}

/// Both are in the server's terms.
pub(super) fn missing_parts(meant: &Annotation, there: &Annotation) -> Vec<Missing> {
    let is_there = |body: &Body| there.bodies.iter().any(|kept| reads_the_same(kept, body));
    let lost = meant.bodies.iter().filter(|body| !body.text().trim().is_empty() && !is_there(body));
    let mut missing: Vec<Missing> = lost.map(kind_of_body).collect();
    let (own, kept) = (meant.target.selector.as_ref(), there.target.selector.as_ref());
    missing.extend(own.and_then(|own| kind_of_selector(own).filter(|_| !has_kind_of(own, kept))));
    let time = |selector: Option<&Selector>| selector.and_then(Selector::time).is_some();
    missing.extend((time(own) && !time(kept)).then_some(Missing::Time));
    missing.extend((meant.review().is_some() && there.review().is_none()).then_some(Missing::Review));
    if meant.parent().is_some() {
        missing.extend(there.parent().is_none().then_some(Missing::Thread));
    } else if there.additional_targets.len() < meant.additional_targets.len() {
        missing.push(Missing::Targets);
    }
    missing.sort_unstable();
    missing.dedup();
    missing
}

fn kind_of_body(body: &Body) -> Missing {
    match (body.is_tag(), body.source.is_some()) {
        (true, true) => Missing::Term,
        (true, false) => Missing::Tag,
        (false, true) => Missing::Link,
        _ if body.purpose.as_deref() == Some(purpose::TRANSCRIBING) => Missing::Transcription,
        _ => Missing::Note,
    }
}

fn kind_of_selector(selector: &Selector) -> Option<Missing> {
    match selector.part {
        Part::Shape(_) => Some(Missing::Shape),
        Part::Time(_) => Some(Missing::Time),
        Part::Place(_) => Some(Missing::Place),
        Part::Passage(_) => Some(Missing::Passage),
        Part::Cells(_) => Some(Missing::Cells),
        Part::Unknown(_) => None,
    }
}

fn has_kind_of(own: &Selector, kept: Option<&Selector>) -> bool {
    let shape_kind = |selector: &Selector| selector.shape().map(std::mem::discriminant);
    kept.is_some_and(|kept| {
        kind_of_selector(kept) == kind_of_selector(own) && shape_kind(kept) == shape_kind(own)
    })
}
