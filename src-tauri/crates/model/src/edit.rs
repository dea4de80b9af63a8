//! Edits name the part that they change, so that two writers touch nothing of each other's.

use crate::{
    Annotation, Body, Failure, Part, Place, Result, Review, Selector, Shape, Target, TimeRange, User,
    failure, is_iri, new_id, purpose,
};
use serde::Deserialize;
use ts_rs::TS;

/// Who makes a change, and when.
#[derive(Clone, Debug)]
pub struct Stamp {
    /// The author.
    pub user: Option<User>,
    /// The time, in UTC.
    pub time: String,
}

/// The caller chooses `id`, so that it can go on editing the body before the answer arrives.
#[derive(Clone, Debug, Deserialize, TS)]
pub struct NewBody {
    /// The body's id.
    pub id: String,
    /// What it is for, such as `commenting` or `tagging`.
    pub purpose: String,
    /// The text, or for a link the address.
    pub value: String,
    /// For a tag from a vocabulary, the term's IRI.
    #[serde(default)]
    #[ts(optional)]
    pub source: Option<String>,
}

/// One change to an annotation.
#[derive(Clone, Debug, Deserialize, TS)]
#[serde(tag = "op", rename_all = "camelCase")]
pub enum Edit {
    /// Replaces the shape, and keeps the time during which it shows.
    SetShape {
        /// Which target, from 0.
        target: usize,
        /// The new shape.
        shape: Shape,
    },
    /// Sets when it applies. Without a range a shape shows throughout, and a passage of time is the whole recording.
    SetTime {
        /// Which target, from 0.
        target: usize,
        /// The new range.
        range: Option<TimeRange>,
    },
    /// WKT, or a latitude and a longitude as people type them.
    SetPlace {
        /// The place as it was typed.
        place: String,
    },
    /// Sets or removes the review state.
    SetReview {
        /// The new state.
        review: Option<Review>,
    },
    /// Replaces the first target's whole selector.
    #[serde(skip)]
    SetSelector(Selector),
    /// Adds a body, or sets the text of the one with its id.
    AddBody {
        /// The body.
        body: NewBody,
    },
    /// Sets a body's text, or a link's address.
    SetBody {
        /// The body's id.
        id: String,
        /// The new text.
        value: String,
    },
    /// Removes a body.
    RemoveBody {
        /// The body's id.
        id: String,
    },
}

impl NewBody {
    /// A body with a new id.
    pub fn new(purpose: &str, value: &str) -> Self {
        Self { id: new_id(), purpose: purpose.to_owned(), value: value.to_owned(), source: None }
    }
}

impl Annotation {
    /// An annotation with a new id.
    pub fn create(selector: Option<Selector>, bodies: Vec<NewBody>, stamp: &Stamp) -> Result<Self> {
        let created = Some(stamp.time.clone());
        let target = Target { selector, creator: stamp.user.clone(), created, ..Target::default() };
        let mut annotation = Self { id: new_id(), target, ..Self::default() };
        for body in bodies {
            annotation.add_body(body, stamp)?;
        }
        Ok(annotation)
    }

    /// Applies the edits and says whether anything changed. Only then is `updated` set.
    pub fn apply(&mut self, edits: Vec<Edit>, stamp: &Stamp) -> Result<bool> {
        let before = self.clone();
        for edit in edits {
            self.apply_one(edit, stamp)?;
        }
        let changed = *self != before;
        if changed {
            self.target.updated = Some(stamp.time.clone());
            self.target.updated_by.clone_from(&stamp.user);
        }
        Ok(changed)
    }

    fn apply_one(&mut self, edit: Edit, stamp: &Stamp) -> Result<()> {
        match edit {
            Edit::SetShape { target, shape } => {
                let target = self.targets_mut().nth(target).ok_or_else(missing_target)?;
                if target.shape() != Some(&shape) {
                    let during = target.selector.as_ref().and_then(Selector::time);
                    target.selector = Some(Selector { during, ..shape.into() });
                }
            }
            Edit::SetTime { target, range } => {
                let target = self.targets_mut().nth(target).ok_or_else(missing_target)?;
                match &mut target.selector {
                    Some(selector) if selector.shape().is_some() => selector.during = range,
                    selector => *selector = range.map(|range| Part::Time(range).into()),
                }
            }
            Edit::SetPlace { place } => {
                self.target.selector = Some(Part::Place(Place::typed(&place)?).into())
            }
            Edit::SetSelector(selector) => self.target.selector = Some(selector),
            Edit::SetReview { review } => self.set_review(review),
            Edit::AddBody { body } => self.add_body(body, stamp)?,
            Edit::SetBody { id, value } => {
                let missing = || {
                    failure!(
                        NotFound,
                        "edit.partAnnotationRemoved",
                        "That part of the annotation has been removed."
                    )
                };
                self.bodies.iter_mut().find(|body| body.id == id).ok_or_else(missing)?.set(value, stamp)?;
            }
            Edit::RemoveBody { id } => self.bodies.retain(|body| body.id != id),
        }
        Ok(())
    }

    fn add_body(&mut self, new: NewBody, stamp: &Stamp) -> Result<()> {
        if let Some(body) = self.bodies.iter_mut().find(|body| body.id == new.id) {
            return body.set(new.value, stamp);
        }
        let mut body = Body {
            id: new.id,
            creator: stamp.user.clone(),
            created: Some(stamp.time.clone()),
            ..Body::default()
        };
        match new.purpose.as_str() {
            purpose::LINKING => body.source = Some(address(&new.value)?),
            purpose::TAGGING => {
                let tag = tag(&new.value)?;
                let is_there = |other: &Body| {
                    other.is_tag()
                        && other.text() == tag
                        && (new.source.is_none() || other.source == new.source)
                };
                if self.bodies.iter().any(is_there) {
                    return Ok(());
                }
                (body.value, body.source) = (Some(tag), new.source.as_deref().map(address).transpose()?);
            }
            other => {
                let format = if other == purpose::COMMENTING { "text/markdown" } else { "text/plain" };
                body.format = Some(format.to_owned());
                body.value = Some(new.value);
            }
        }
        body.kind = Some(if body.source.is_none() { "TextualBody" } else { "SpecificResource" }.to_owned());
        body.purpose = Some(new.purpose);
        self.bodies.push(body);
        Ok(())
    }
}

impl Body {
    fn set(&mut self, text: String, stamp: &Stamp) -> Result<()> {
        if self.text() == text {
            return Ok(());
        }
        if self.value.is_none() && self.source.is_some() {
            self.source = Some(address(&text)?);
        } else {
            self.value = Some(if self.is_tag() { tag(&text)? } else { text });
        }
        self.updated = Some(stamp.time.clone());
        self.updated_by.clone_from(&stamp.user);
        Ok(())
    }
}

fn missing_target() -> Failure {
    failure!(NotFound, "edit.annotationNoLongerTarget", "The annotation no longer has that target.")
}

fn tag(text: &str) -> Result<String> {
    match text.trim() {
        "" => Err(failure!(Invalid, "edit.tagCannotEmpty", "A tag cannot be empty.")),
        tag => Ok(tag.to_owned()),
    }
}

/// People leave out `https://`, and paste addresses with spaces in them.
fn address(text: &str) -> Result<String> {
    let text = text.trim();
    let encoded = text.replace(' ', "%20");
    let host = text.split('/').next().unwrap_or_default();
    let with_scheme = format!("https://{encoded}");
    if is_iri(&encoded) {
        Ok(encoded)
    } else if host.contains('.') && !host.contains(' ') && is_iri(&with_scheme) {
        Ok(with_scheme)
    } else {
        Err(failure!(
            Invalid,
            "edit.notAddressLinkStarts",
            "“{text}” is not an address. A link starts like https://.",
            text
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stamp(time: &str) -> Stamp {
        Stamp { user: None, time: time.into() }
    }

    #[test]
    fn an_edit_that_changes_nothing_leaves_the_time_alone() {
        let seal = || NewBody::new(purpose::TAGGING, " seal ");
        let mut annotation = Annotation::create(None, vec![seal()], &stamp("first")).unwrap();
        assert_eq!(annotation.apply(vec![Edit::AddBody { body: seal() }], &stamp("second")), Ok(false));
        assert_eq!(annotation.target.updated, None);
        assert_eq!(annotation.tags().collect::<Vec<_>>(), ["seal"]);
    }

    #[test]
    fn a_link_must_be_an_address() {
        assert_eq!(address("example.org/a b").unwrap(), "https://example.org/a%20b");
        assert!(address("see the catalogue").is_err());
    }
}
