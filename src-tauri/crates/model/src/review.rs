//! An annotation's review state.

use crate::Annotation;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// The W3C context defines the `schema` prefix, so every server and format that keeps unknown
/// properties keeps this one, and JSON-LD processors understand it.
const PROPERTY: &str = "schema:creativeWorkStatus";

/// What a reviewer has made of an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
pub enum Review {
    /// It waits for review.
    Pending,
    /// It has been approved.
    Approved,
    /// It has been rejected.
    Rejected,
}

impl Review {
    /// The word that is stored and typed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pending => "pending",
            Self::Approved => "approved",
            Self::Rejected => "rejected",
        }
    }

    /// The state with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        [Self::Pending, Self::Approved, Self::Rejected]
            .into_iter()
            .find(|review| review.name().eq_ignore_ascii_case(name))
    }
}

impl Annotation {
    /// Its review state, if it has one.
    pub fn review(&self) -> Option<Review> {
        Review::named(self.properties.get(PROPERTY)?.as_str()?)
    }

    pub(crate) fn set_review(&mut self, review: Option<Review>) {
        match review {
            _ if review == self.review() => {}
            Some(review) => drop(self.properties.insert(PROPERTY.into(), review.name().into())),
            None => drop(self.properties.shift_remove(PROPERTY)),
        }
    }
}
