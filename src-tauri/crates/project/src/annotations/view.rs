//! Annotations as the window shows them: on one canvas, in its units, with nothing left to parse.

use super::Annotations;
use crate::documents::{Document, anchored_span};
use postil_formats::markup;
use postil_model::{Annotation, Body, Cells, Part, Result, Review, Shape, TimeRange, User};
use postil_store::{AnnotationKey, Canvas, CanvasKey, Extent, Revision, RevisionKey, TagCount};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::BTreeSet;
use ts_rs::TS;

/// After more revisions than this, reading the canvas is quicker than reading the log.
const LOG_READ_AT_MOST: u32 = 2000;
/// Annotations in one batch. The next batch is read while the window takes in the last.
const KEYS_IN_A_RANGE: usize = 4000;
/// The highest number that JavaScript holds exactly.
const LAST_KEY: AnnotationKey = (1 << 53) - 1;
pub(super) const ALL_KEYS: [AnnotationKey; 2] = [0, LAST_KEY];
const TRASH_SHOWN: u32 = 5000;
const LETTERS_NAMED: usize = 50;
const TAGS_OFFERED: usize = 50;

/// One of an annotation's shapes on a canvas.
#[derive(Debug, Serialize, TS)]
pub struct Region {
    /// Which of the annotation's targets this is.
    pub target: usize,
    /// In canvas units.
    pub shape: Shape,
    /// On a film, when it shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub during: Option<TimeRange>,
}

/// What the annotation is about, for when there is no shape to show it.
#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Scope {
    /// It has shapes.
    Region,
    /// The whole canvas.
    Whole,
    /// A time range.
    Time {
        /// The range.
        range: TimeRange,
    },
    /// A place on the Earth.
    Place {
        /// The place.
        wkt: String,
    },
    /// `span` is where the words are now, in UTF-16 units. Without one they cannot be found.
    Passage {
        /// The words.
        quote: String,
        /// Their start and end.
        span: Option<[u64; 2]>,
    },
    /// Cells of a table.
    Cells {
        /// As a spreadsheet names them.
        range: String,
        /// As numbers.
        cells: Cells,
    },
    /// Something that Postil cannot show.
    NotDrawable {
        /// The selector's type.
        selector: String,
    },
}

/// An annotation as it shows on one canvas.
#[derive(Debug, Serialize, TS)]
#[ts(optional_fields)]
pub struct AnnotationView {
    /// Its IRI.
    pub id: String,
    /// Ascends in the order of creation.
    pub key: AnnotationKey,
    /// Its newest revision.
    pub revision: RevisionKey,
    /// Its shapes on this canvas.
    pub regions: Vec<Region>,
    /// What it is about.
    pub scope: Scope,
    /// Its notes, tags and links.
    pub bodies: Vec<Body>,
    /// The first note as one line of plain text. Without a note or a tag, the first field.
    pub summary: String,
    /// The words of its tags.
    pub tags: Vec<String>,
    /// Its review state.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub review: Option<Review>,
    /// The id of the annotation that this one replies to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// Who made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub creator: Option<User>,
    /// When it was made.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub created: Option<String>,
    /// When it was changed last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub updated: Option<String>,
}

/// A canvas's annotations, or what has changed among them.
#[derive(Debug, Serialize, TS)]
pub struct AnnotationDelta {
    /// The revision to ask from next time.
    pub revision: RevisionKey,
    /// Those that are new or have changed.
    pub changed: Vec<AnnotationView>,
    /// Ids that are not on the canvas now, whether or not they were before.
    pub removed: Vec<String>,
}

/// One deleted annotation.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct TrashEntry {
    /// Its IRI.
    pub id: String,
    /// Its note, or else its tags.
    pub summary: String,
    /// The canvas that it was on.
    pub canvas: CanvasKey,
    /// That canvas's label.
    pub canvas_label: String,
    /// When it was deleted.
    pub deleted: String,
}

pub(crate) fn summary_of(annotation: &Annotation) -> String {
    let mut notes = annotation
        .bodies
        .iter()
        .filter(|body| !body.is_tag() && body.value.is_some() && body.field_name().is_none())
        .map(markup::summary);
    notes.find(|note| !note.is_empty()).unwrap_or_default()
}

/// What an annotation is called where there is no room for more: its note, or else its tags, or a field.
pub fn words_of(annotation: &Annotation) -> String {
    let all = [summary_of(annotation), annotation.tags().collect::<Vec<_>>().join(", ")];
    all.into_iter()
        .chain(annotation.fields().map(|field| field.value))
        .find(|words| !words.is_empty())
        .unwrap_or_default()
}

/// An annotation by its page and its first words.
pub fn named(page: &str, annotation: &Annotation) -> String {
    let words = words_of(annotation);
    let first: String = words.chars().take(LETTERS_NAMED).collect();
    let quoted = (!words.is_empty()).then(|| format!("“{first}{}”", if first == words { "" } else { "…" }));
    let parts = [Some(page.to_owned()).filter(|page| !page.is_empty()), quoted];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| annotation.id.clone())
}

/// `targets` are those of the annotation that lie on the canvas.
pub(crate) fn show(
    mut annotation: Annotation,
    head: &Revision,
    targets: &[usize],
    size: Option<(f64, f64)>,
    text: Option<&Document>,
) -> AnnotationView {
    let (mut regions, mut scope, parent) = (Vec::new(), None, annotation.parent().map(str::to_owned));
    for (index, target) in annotation.targets_mut().enumerate().filter(|(index, _)| targets.contains(index)) {
        let mut selector = target.selector.take();
        selector.iter_mut().for_each(|selector| selector.resolve(size));
        let during = selector.as_ref().and_then(|selector| selector.during);
        let anchored = text.zip(selector.as_ref()).and_then(|(text, selector)| anchored_span(text, selector));
        if let Some((span, quote)) = anchored {
            scope.get_or_insert(Scope::Passage { quote, span: Some(span) });
            continue;
        }
        let found = match selector.map(|selector| selector.part) {
            None => Scope::Whole,
            Some(Part::Shape(shape)) => {
                regions.push(Region { target: index, shape, during });
                Scope::Region
            }
            Some(Part::Time(range)) => Scope::Time { range },
            Some(Part::Place(place)) => Scope::Place { wkt: place.wkt },
            Some(Part::Passage(passage)) => {
                Scope::Passage { quote: passage.exact.unwrap_or_default(), span: None }
            }
            Some(Part::Cells(cells)) => Scope::Cells { range: cells.to_string(), cells },
            Some(Part::Unknown(value)) => Scope::NotDrawable {
                selector: value["type"].as_str().or(value["@type"].as_str()).unwrap_or("selector").to_owned(),
            },
        };
        scope.get_or_insert(found);
    }
    AnnotationView {
        key: head.annotation,
        revision: head.key,
        scope: if regions.is_empty() { scope.unwrap_or(Scope::Whole) } else { Scope::Region },
        regions,
        parent,
        review: annotation.review(),
        summary: Some(summary_of(&annotation))
            .filter(|note| !note.is_empty() || annotation.tags().next().is_some())
            .unwrap_or_else(|| words_of(&annotation)),
        tags: annotation.tags().map(str::to_owned).collect(),
        id: annotation.id,
        bodies: annotation.bodies,
        creator: annotation.target.creator,
        created: annotation.target.created,
        updated: annotation.target.updated,
    }
}

impl Annotations<'_> {
    pub fn targets_on(&self, head: &Revision, canvas: &Canvas) -> Result<Vec<usize>> {
        let mut targets = Vec::new();
        for (index, named) in head.canvases.iter().enumerate() {
            if *named == canvas.key || self.store.shown_on(*named)? == canvas.key {
                targets.push(index);
            }
        }
        Ok(targets)
    }

    pub fn view(&self, head: &Revision, canvas: &Canvas) -> Result<AnnotationView> {
        self.with_parent_resolved(show(
            head.model()?,
            head,
            &self.targets_on(head, canvas)?,
            canvas.size,
            self.documents.text_of(canvas).as_deref(),
        ))
    }

    /// A reply may name its parent by the id that a server or another tool gave it.
    fn with_parent_resolved(&self, mut view: AnnotationView) -> Result<AnnotationView> {
        let parent = view.parent.take().map(|id| self.known_as(&id)).transpose()?.flatten();
        view.parent = parent
            .filter(|parent| parent.annotation != view.key)
            .map(|parent| parent.model())
            .transpose()?
            .map(|parent| parent.id);
        Ok(view)
    }

    /// Ranges of keys that divide a canvas's annotations for [`Self::annotations_among`], and leave no key out.
    pub fn key_ranges(&self, canvas: CanvasKey) -> Result<Vec<[AnnotationKey; 2]>> {
        let keys = self.store.annotation_keys(Extent::Canvas { key: self.store.shown_on(canvas)? })?;
        let cuts = || keys.iter().copied().step_by(KEYS_IN_A_RANGE).skip(1);
        let lasts = cuts().map(|cut| cut - 1).chain([LAST_KEY]);
        Ok(std::iter::once(0).chain(cuts()).zip(lasts).map(Into::into).collect())
    }

    /// All of a canvas's annotations, or what has changed on it after a revision.
    pub fn annotations(&self, canvas: CanvasKey, since: Option<RevisionKey>) -> Result<AnnotationDelta> {
        let Some(since) = since else { return self.annotations_among(canvas, ALL_KEYS) };
        self.delta(canvas, |canvas, revision| {
            if revision - since > LOG_READ_AT_MOST.into() {
                return self.store.heads_changed_near(canvas, since);
            }
            let log = self.store.revisions_after(since, LOG_READ_AT_MOST)?;
            let touched: BTreeSet<_> = log.iter().map(|one| one.annotation).collect();
            touched.into_iter().map(|key| self.store.head(key)).collect()
        })
    }

    pub fn annotations_among(&self, canvas: CanvasKey, keys: [AnnotationKey; 2]) -> Result<AnnotationDelta> {
        self.delta(canvas, |canvas, _| {
            let mut heads = Vec::new();
            self.store.each_to_show(canvas, keys, &mut |head| {
                heads.push(head);
                Ok(())
            })?;
            Ok(heads)
        })
    }

    pub fn annotations_by_key(
        &self,
        canvas: CanvasKey,
        keys: &[AnnotationKey],
    ) -> Result<Vec<AnnotationView>> {
        let delta = self.delta(canvas, |canvas, _| {
            let mut heads = Vec::new();
            for key in keys {
                self.store.each_to_show(canvas, [*key; 2], &mut |head| {
                    heads.push(head);
                    Ok(())
                })?;
            }
            Ok(heads)
        });
        Ok(delta?.changed)
    }

    pub fn annotation_key(&self, id: &str) -> Result<Option<AnnotationKey>> {
        Ok(self.known_as(id)?.map(|head| head.annotation))
    }

    fn delta(
        &self,
        canvas: CanvasKey,
        heads: impl FnOnce(CanvasKey, RevisionKey) -> Result<Vec<Revision>>,
    ) -> Result<AnnotationDelta> {
        self.store.snapshot(|| {
            let (canvas, revision) = (self.store.canvas(canvas)?, self.store.latest_revision()?);
            let heads = heads(canvas.key, revision)?;
            let (mut present, mut removed) = (Vec::new(), Vec::new());
            let unlisted = BTreeSet::from_iter(self.store.unlisted_on(canvas.key)?);
            for head in heads.into_iter().filter(|head| !unlisted.contains(&head.annotation)) {
                match self.targets_on(&head, &canvas)? {
                    targets if head.is_live() && !targets.is_empty() => present.push((head, targets)),
                    _ => removed.push(head.model()?.id),
                }
            }
            let text = self.documents.text_of(&canvas);
            let changed = present
                .par_iter()
                .map(|(head, targets)| Ok(show(head.model()?, head, targets, canvas.size, text.as_deref())));
            let changed =
                changed.collect::<Result<Vec<_>>>()?.into_iter().map(|view| self.with_parent_resolved(view));
            Ok(AnnotationDelta { revision, changed: changed.collect::<Result<_>>()?, removed })
        })
    }

    pub fn trash(&self) -> Result<Vec<TrashEntry>> {
        let entry = |head: Revision| {
            let (model, canvas) = (head.model()?, self.store.canvas(head.canvases[0])?);
            let deleted = self.store.change(head.change)?.map(|change| change.time).unwrap_or_default();
            let summary = words_of(&model);
            Ok(TrashEntry {
                id: model.id,
                summary,
                canvas: canvas.key,
                canvas_label: canvas.label.clone(),
                deleted,
            })
        };
        self.store.trash(TRASH_SHOWN)?.into_iter().map(entry).collect()
    }

    /// Tags in use that have a word starting like this, most used first.
    pub fn tags(&self, prefix: &str) -> Result<Vec<TagCount>> {
        let prefix = prefix.trim().to_lowercase();
        let matches = |tag: &str| {
            tag.starts_with(&prefix) || tag.split_whitespace().any(|word| word.starts_with(&prefix))
        };
        Ok(self
            .store
            .tags()?
            .into_iter()
            .filter(|used| matches(&used.tag.to_lowercase()))
            .take(TAGS_OFFERED)
            .collect())
    }
}
