//! A link between two annotations. It is an annotation itself: its target is one end, and a body points at the other.

use crate::{Annotation, Body, Properties, Stamp, Target, new_id, purpose};

/// Tells a link to an annotation from one to a web page. The W3C's context defines both prefixes.
const POINTS_AT: (&str, &str) = ("dcterms:type", "oa:Annotation");
const LABEL: &str = "classifying";

impl Annotation {
    /// A new link between the annotations with these ids. `label` names the relation, and `term` is its IRI.
    pub fn relating([from, to]: [String; 2], label: Option<&str>, term: Option<&str>, stamp: &Stamp) -> Self {
        let body = |kind: &str, purpose: &str| Body {
            id: new_id(),
            kind: Some(kind.to_owned()),
            purpose: Some(purpose.to_owned()),
            ..Body::default()
        };
        let pointer = Body {
            source: Some(to),
            properties: Properties::from_iter([(POINTS_AT.0.to_owned(), POINTS_AT.1.into())]),
            ..body("SpecificResource", purpose::LINKING)
        };
        let label = label.map(|label| Body {
            value: Some(label.to_owned()),
            source: term.map(str::to_owned),
            ..body(if term.is_some() { "SpecificResource" } else { "TextualBody" }, LABEL)
        });
        let (creator, created) = (stamp.user.clone(), Some(stamp.time.clone()));
        Self {
            id: new_id(),
            target: Target { source: Some(from), creator, created, ..Target::default() },
            bodies: std::iter::once(pointer).chain(label).collect(),
            motivations: vec![purpose::LINKING.to_owned()],
            ..Self::default()
        }
    }

    /// For a link between annotations, the id of the one that it leads to. It leads from its [parent](Self::parent).
    pub fn related(&self) -> Option<&str> {
        let is_pointer =
            |body: &&Body| body.properties.get(POINTS_AT.0).is_some_and(|kind| kind == POINTS_AT.1);
        self.bodies.iter().find(is_pointer)?.source.as_deref()
    }

    /// The body that names such a link's relation.
    pub fn relation_label(&self) -> Option<&Body> {
        self.bodies.iter().find(|body| body.value.as_deref().is_some_and(|label| !label.is_empty()))
    }
}
