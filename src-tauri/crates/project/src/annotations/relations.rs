//! Links between annotations: making them, listing them from either end, and telling of those that lead nowhere.

use super::{Annotations, view::words_of};
use postil_model::{Annotation, Problem, Record, Result, failure, message};
use postil_store::{AnnotationKey, CanvasKey, ChangeKind, Revision, RevisionKey, State};
use serde::Serialize;
use ts_rs::TS;

const DANGLING_LISTED: usize = 20;

/// A link, as seen from one of its ends.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Relation {
    /// The link's own id.
    pub id: String,
    /// The relation's name, such as "copy of".
    pub label: Option<String>,
    /// Its IRI, if it is a vocabulary's term.
    pub term: Option<String>,
    /// Whether the link leads away from this end.
    pub is_outgoing: bool,
    /// The id of the other end.
    pub other_id: String,
    /// Whether the other end is still there.
    pub state: EndState,
    /// The other end, unless the project lacks it.
    pub other: Option<RelationEnd>,
}

/// Whether a link's end is still there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum EndState {
    /// It is.
    Live,
    /// It is in the trash.
    Trashed,
    /// The project does not have it.
    Missing,
}

/// The annotation at a link's other end.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct RelationEnd {
    /// Its key.
    pub key: AnnotationKey,
    /// Its newest revision.
    pub revision: RevisionKey,
    /// Its canvas.
    pub canvas: CanvasKey,
    /// That canvas's path in the library.
    pub page: String,
    /// Its note, or else its tags.
    pub words: String,
}

impl Annotations<'_> {
    pub fn relate(&self, id: &str, other: &str, label: Option<&str>, term: Option<&str>) -> Result<String> {
        self.store.transaction(|| {
            let (from, to) = (self.find_live(id)?, self.find_live(other)?);
            if from.annotation == to.annotation {
                return Err(failure!(Invalid, "relate.itself", "An annotation cannot be linked to itself."));
            }
            let label = label.map(str::trim).filter(|label| !label.is_empty());
            let is_same = |link: &Relation| {
                link.is_outgoing
                    && link.label.as_deref() == label
                    && link.other.as_ref().is_some_and(|end| end.key == to.annotation)
            };
            if let Some(link) = self.relations_at(from.annotation)?.into_iter().find(is_same) {
                return Ok(link.id);
            }
            let ends = [super::replies::printed_id(&from)?, super::replies::printed_id(&to)?];
            let annotation = Annotation::relating(ends, label, term, &self.steps.stamp());
            let (id, change) = (annotation.id.clone(), self.steps.step(ChangeKind::Create)?);
            let draft = Record { annotation, original: None }.into();
            self.store.write(None, &draft, &from.canvases[..1], State::Live, change).map(|_| id)
        })
    }

    pub fn relations(&self, id: &str) -> Result<Vec<Relation>> {
        self.relations_at(self.find(id)?.annotation)
    }

    pub fn related_on(&self, canvas: CanvasKey) -> Result<Vec<String>> {
        self.store.related_on(self.store.shown_on(canvas)?)
    }

    pub fn relations_at(&self, end: AnnotationKey) -> Result<Vec<Relation>> {
        let relation = |key: AnnotationKey| {
            let link = self.store.head(key)?.model()?;
            let (from, to) = (link.parent().unwrap_or_default(), link.related().unwrap_or_default());
            let is_outgoing = self.known_as(from)?.is_some_and(|head| head.annotation == end);
            let written = if is_outgoing { to } else { from };
            let other = self.known_as(written)?.filter(|head| head.state != State::Withdrawn);
            let label = link.relation_label();
            Ok(Relation {
                id: link.id.clone(),
                label: label.and_then(|body| body.value.clone()),
                term: label.and_then(|body| body.source.clone()),
                is_outgoing,
                other_id: other
                    .as_ref()
                    .map_or(Ok(written.to_owned()), |head| head.model().map(|own| own.id))?,
                state: match &other {
                    Some(head) if head.is_live() => EndState::Live,
                    Some(_) => EndState::Trashed,
                    None => EndState::Missing,
                },
                other: other.map(|head| self.relation_end(&head)).transpose()?,
            })
        };
        self.store.relations_of(end)?.into_iter().map(relation).collect()
    }

    fn relation_end(&self, head: &Revision) -> Result<RelationEnd> {
        let canvas = self.store.canvas(head.canvases[0])?;
        Ok(RelationEnd {
            key: head.annotation,
            revision: head.key,
            canvas: canvas.key,
            page: self.catalogue.page_path(&*self.catalogue.tree()?, canvas.key)?,
            words: words_of(&head.model()?),
        })
    }

    /// What a warning calls an annotation: its page and its first words.
    pub fn name_in_warnings(&self, head: &Revision) -> Result<String> {
        let page = self.catalogue.page_path(&*self.catalogue.tree()?, head.canvases[0])?;
        Ok(super::view::named(&page, &head.model()?))
    }

    pub fn dangling_links(&self) -> Result<Vec<Problem>> {
        let problem = |key: &AnnotationKey| {
            let head = self.store.head(*key)?;
            let link = head.model()?;
            let label = link.relation_label().map_or("…", |body| body.text());
            let cause = message!(
                "relate.dangling",
                "The link “{label}” ({id}) has an end that is in the trash, or not in this project.",
                label,
                id = link.id
            );
            Ok(Problem::new(self.catalogue.page_path(&*self.catalogue.tree()?, head.canvases[0])?, cause))
        };
        let keys = self.store.dangling_relations()?;
        let mut problems: Vec<Problem> =
            keys.iter().take(DANGLING_LISTED).map(problem).collect::<Result<_>>()?;
        if let Some(count) = keys.len().checked_sub(DANGLING_LISTED).filter(|more| *more > 0) {
            let place = message!("relate.moreLinks", "{count} more links", count);
            problems.push(Problem::new(place, message!("relate.danglingToo", "They have such an end too.")));
        }
        Ok(problems)
    }
}
