//! Finds annotations by id, and makes, edits, copies and deletes them.

use super::{Annotations, view::AnnotationView};
use crate::steps::{PendingChange, undoable};
use postil_formats::{markup, svg};
use postil_model::{
    Annotation, Edit, FieldValue, NewBody, Part, Place, Point, Record, Result, Review, Selector, Shape,
    Stamp, Target, User, failure, new_id, phrase, purpose, repaired_id,
};
use postil_store::{Canvas, CanvasKey, CanvasKind, ChangeKey, ChangeKind, NewChange, Revision, State};

/// An edit in the command line's terms.
#[derive(Debug, Default)]
pub struct Amendment {
    /// Replaces what it is about.
    pub selector: Option<Selector>,
    /// Replaces the first comment, or adds one.
    pub text: Option<String>,
    /// Tags to add.
    pub tags: Vec<String>,
    /// Tags to remove.
    pub untags: Vec<String>,
    /// Semantic tags.
    pub terms: Vec<NewBody>,
    /// The inner `None` takes the review state away.
    pub review: Option<Option<Review>>,
}

impl Amendment {
    /// The note, tags and terms as bodies.
    pub fn new_bodies(&self) -> Vec<NewBody> {
        let note = self.text.iter().map(|text| NewBody::new(purpose::COMMENTING, text));
        note.chain(self.tags.iter().map(|tag| NewBody::new(purpose::TAGGING, tag)))
            .chain(self.terms.clone())
            .collect()
    }

    fn edits(&self, annotation: &Annotation) -> Vec<Edit> {
        let current = annotation.target.selector.as_ref();
        // A new shape keeps the old one's time, and a new time keeps the shape.
        let selector = self.selector.clone().map(|new| match (&new.part, current) {
            (Part::Shape(_), Some(old)) => Selector { during: new.during.or(old.time()), ..new },
            (Part::Time(range), Some(old)) if old.shape().is_some() => {
                Selector { during: Some(*range), ..old.clone() }
            }
            _ => new,
        });
        let untagged = annotation
            .bodies
            .iter()
            .filter(|body| body.is_tag() && self.untags.iter().any(|tag| tag.trim() == body.text()));
        let bodies = self.new_bodies().into_iter().map(|body| match annotation.first_comment() {
            Some(comment) if body.purpose == purpose::COMMENTING => {
                // The text is Markdown, and a note in HTML stays HTML.
                let is_html =
                    comment.format.as_deref() == Some(markup::HTML) && !markup::looks_like_html(&body.value);
                let value = if is_html {
                    markup::html_if_needed(&body.value, Some(markup::MARKDOWN))
                } else {
                    body.value
                };
                Edit::SetBody { id: comment.id.clone(), value }
            }
            _ => Edit::AddBody { body },
        });
        let removals = untagged.map(|body| Edit::RemoveBody { id: body.id.clone() });
        selector
            .map(Edit::SetSelector)
            .into_iter()
            .chain(removals)
            .chain(bodies)
            .chain(self.review.map(|review| Edit::SetReview { review }))
            .collect()
    }
}

/// Puts a new selector in canvas units, and refuses one that does not fit its canvas.
pub(super) fn fit(selector: &mut Selector, canvas: &Canvas) -> Result<()> {
    selector.resolve(canvas.size);
    let wrong = |what: &str| {
        Err(failure!(
            Invalid,
            "edit.cannotMarkedCanvasKind",
            "{label}: {what} cannot be marked on a canvas of the kind “{kind}”.",
            label = canvas.label,
            what,
            kind = canvas.kind.name()
        ))
    };
    let is = |kinds: &[CanvasKind]| canvas.kind == CanvasKind::Unknown || kinds.contains(&canvas.kind);
    match &selector.part {
        Part::Shape(_) if !is(&[CanvasKind::Image, CanvasKind::Video]) => {
            return wrong(phrase!("edit.shape", "a shape"));
        }
        Part::Shape(shape) => shape.check(canvas.size)?,
        // Heratio pins a place to any canvas: where a photograph was taken, say.
        Part::Place(_) if !is(&[CanvasKind::Map, CanvasKind::Image]) => {
            return wrong(phrase!("edit.place", "a place"));
        }
        Part::Passage(_) if !is(&[CanvasKind::Text]) => return wrong(phrase!("edit.passage", "a passage")),
        Part::Cells(_) if !is(&[CanvasKind::Table]) => return wrong("cells"),
        _ => {}
    }
    match selector.time() {
        Some(_) if !is(&[CanvasKind::Audio, CanvasKind::Video]) && canvas.duration.is_none() => {
            wrong(phrase!("edit.timeRange", "a time range"))
        }
        time => time.map_or(Ok(()), |range| range.check(canvas.duration)),
    }
}

impl Annotations<'_> {
    /// Finds an annotation by any id that an export prints, even in the trash.
    pub fn find(&self, id: &str) -> Result<Revision> {
        let mut found: Vec<Revision> = match self.store.head_by_id(id)? {
            Some(head) => vec![head],
            None => self.store.heads_by_alias(id)?,
        };
        if found.is_empty() {
            found.extend(self.store.head_by_id(&repaired_id(id, ""))?);
        }
        if found.is_empty() {
            found.extend(self.known_as(id)?);
        }
        // IIIF wants a web address, so a IIIF export and a published site put one before the id.
        if let Some(at) = id.rfind("/urn:uuid:").filter(|_| found.is_empty()) {
            found.extend(self.store.head_by_id(&id[at + 1..])?);
        }
        if found.is_empty() {
            found.extend(self.store.head_by_id(postil_formats::w3c::without_stand_in(id))?);
        }
        found.retain(|head| head.state != State::Withdrawn);
        match found.len() {
            0 => Err(failure!(
                NotFound,
                "edit.projectNoAnnotationId",
                "{id}: the project has no annotation with this id. `postil export` prints the ids.",
                id
            )),
            1 => Ok(found.remove(0)),
            count => Err(failure!(
                Invalid,
                "edit.annotationsIdUseOne",
                "{id}: {count} annotations have this id. Use the one that `postil export --format w3c` prints.",
                id,
                count
            )),
        }
    }

    /// By its own id, the id in its original record, or an id that it has had on a server.
    pub fn known_as(&self, id: &str) -> Result<Option<Revision>> {
        if let Some(key) = self.store.known_remotely_as(id)? {
            return self.store.head(key).map(Some);
        }
        match self.store.head_by_id(id)? {
            None if postil_model::is_iri(id) => Ok(self.store.heads_by_alias(id)?.pop()),
            found => Ok(found),
        }
    }

    pub fn find_live(&self, id: &str) -> Result<Revision> {
        Some(self.find(id)?).filter(Revision::is_live).ok_or_else(|| {
            failure!(
                NotFound,
                "edit.annotationTrashRestoreFirst",
                "{id}: the annotation is in the trash. Restore it first.",
                id
            )
        })
    }

    /// Without a selector it is a note on the whole canvas.
    pub fn create(
        &self,
        canvas: CanvasKey,
        selector: Option<Selector>,
        bodies: Vec<NewBody>,
    ) -> Result<AnnotationView> {
        self.create_with(canvas, selector, bodies, &[])
    }

    pub fn create_with(
        &self,
        canvas: CanvasKey,
        mut selector: Option<Selector>,
        bodies: Vec<NewBody>,
        fields: &[FieldValue],
    ) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let canvas = self.store.canvas(canvas)?;
            selector.iter_mut().try_for_each(|selector| fit(selector, &canvas))?;
            let stamp = self.steps.stamp();
            let mut annotation = Annotation::create(selector, bodies, &stamp)?;
            fields.iter().for_each(|field| annotation.set_field(field, &stamp));
            self.save_new(annotation, &canvas, self.steps.step(ChangeKind::Create)?)
        })
    }

    pub fn save_new(
        &self,
        annotation: Annotation,
        canvas: &Canvas,
        change: ChangeKey,
    ) -> Result<AnnotationView> {
        let key = self.store.write(
            None,
            &Record { annotation, original: None }.into(),
            &[canvas.key],
            State::Live,
            change,
        )?;
        self.view(&self.store.head(key)?, canvas)
    }

    /// Consecutive edits with the same `gesture` are one step of undo. The answer shows the
    /// annotation on `canvas`, by default its first.
    pub fn edit(
        &self,
        id: &str,
        edits: Vec<Edit>,
        gesture: Option<&str>,
        canvas: Option<CanvasKey>,
    ) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let head = self.find_live(id)?;
            let change = self.steps.pending(NewChange { gesture, ..undoable(ChangeKind::Edit) });
            self.apply_edits(&head, edits, &change)?;
            self.view(
                &self.store.head(head.annotation)?,
                &self.store.canvas(canvas.unwrap_or(head.canvases[0]))?,
            )
        })
    }

    /// Sets a body's text, or adds the body, only if its stored text is still `expected`. Either way
    /// the answer is the annotation as it now is, so the caller sees whether someone else came first.
    pub fn set_body_text(
        &self,
        canvas: CanvasKey,
        id: &str,
        body: NewBody,
        expected: &str,
        gesture: Option<&str>,
    ) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let model = self.find_live(id)?.model()?;
            let stored = model.bodies.iter().find(|own| own.id == body.id).map_or("", |own| own.text());
            let edits = Vec::from_iter((stored == expected).then_some(Edit::AddBody { body }));
            self.edit(id, edits, gesture, Some(canvas))
        })
    }

    /// Says whether the edits changed anything.
    pub fn apply_edits(&self, head: &Revision, mut edits: Vec<Edit>, change: &PendingChange) -> Result<bool> {
        for edit in &mut edits {
            let canvas_of =
                |target: usize| self.store.canvas(*head.canvases.get(target).unwrap_or(&head.canvases[0]));
            match edit {
                Edit::SetShape { target, shape } => shape.check(canvas_of(*target)?.size)?,
                Edit::SetSelector(selector) => fit(selector, &canvas_of(0)?)?,
                Edit::SetTime { target, range: Some(range) } => {
                    fit(&mut Part::Time(*range).into(), &canvas_of(*target)?)?
                }
                Edit::SetPlace { place } => {
                    fit(&mut Part::Place(Place::typed(place)?).into(), &canvas_of(0)?)?
                }
                _ => {}
            }
        }
        self.write_edits(head, edits, None, change)
    }

    /// Adds a body whose words are `writer`'s, such as a program's, and not this author's.
    pub fn add_body_by(
        &self,
        canvas: CanvasKey,
        id: &str,
        body: NewBody,
        writer: User,
    ) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let (head, change) = (self.find_live(id)?, self.steps.pending(undoable(ChangeKind::Edit)));
            self.write_edits(&head, vec![Edit::AddBody { body }], Some(writer), &change)?;
            self.view(&self.store.head(head.annotation)?, &self.store.canvas(canvas)?)
        })
    }

    fn write_edits(
        &self,
        head: &Revision,
        edits: Vec<Edit>,
        writer: Option<User>,
        change: &PendingChange,
    ) -> Result<bool> {
        let (record, Stamp { user: author, time }) = (head.record()?, self.steps.stamp());
        let mut annotation = record.annotation.clone();
        let changed = annotation.apply(edits, &Stamp { user: writer.or_else(|| author.clone()), time })?;
        if changed {
            // Whoever wrote the words, it is the author who changed the annotation.
            annotation.target.updated_by = author;
            self.store.write(
                Some(head),
                &record.edited(annotation).into(),
                &head.canvases,
                State::Live,
                change.key()?,
            )?;
        }
        Ok(changed)
    }

    /// The canvas of its first target.
    pub fn canvas_of(&self, id: &str) -> Result<CanvasKey> {
        self.store.shown_on(self.find(id)?.canvases[0])
    }

    pub fn amend(&self, id: &str, amendment: &Amendment) -> Result<AnnotationView> {
        self.amend_during(id, amendment, None)
    }

    pub fn amend_during(
        &self,
        id: &str,
        amendment: &Amendment,
        gesture: Option<&str>,
    ) -> Result<AnnotationView> {
        self.store
            .transaction(|| self.edit(id, amendment.edits(&self.find_live(id)?.model()?), gesture, None))
    }

    /// A copy of the annotation as it shows on `canvas`, by this author, moved by `offset`.
    pub fn duplicate(&self, id: &str, canvas: CanvasKey, offset: Point) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let (head, canvas) = (self.find_live(id)?, self.store.canvas(canvas)?);
            let (model, index) =
                (head.model()?, self.targets_on(&head, &canvas)?.first().copied().unwrap_or(0));
            let mut selector = model.targets().nth(index).and_then(|target| target.selector.clone());
            if let Some(selector) = &mut selector {
                selector.resolve(canvas.size);
                selector.simplified = false;
                if let Part::Shape(shape) = &mut selector.part {
                    let moved = shape.translated(offset);
                    *shape = if moved.check(canvas.size).is_ok() { moved } else { shape.clone() };
                }
            }
            self.save_new(
                self.own_copy(Annotation { target: Target { selector, ..Target::default() }, ..model }),
                &canvas,
                self.steps.step(ChangeKind::Create)?,
            )
        })
    }

    /// The same selection and bodies as a new annotation of this author's.
    pub fn own_copy(&self, annotation: Annotation) -> Annotation {
        let (stamp, mut bodies) = (self.steps.stamp(), annotation.bodies);
        bodies.iter_mut().for_each(|body| body.id = new_id());
        let target = Target {
            selector: annotation.target.selector,
            creator: stamp.user,
            created: Some(stamp.time),
            ..Target::default()
        };
        Annotation { id: new_id(), target, bodies, ..Annotation::default() }
    }

    /// All of them, or none if one is unknown.
    pub fn delete(&self, ids: &[String]) -> Result<()> {
        self.move_all(ids, State::Trashed, ChangeKind::Delete)
    }

    pub fn restore(&self, ids: &[String]) -> Result<()> {
        self.move_all(ids, State::Live, ChangeKind::Restore)
    }

    fn move_all(&self, ids: &[String], state: State, kind: ChangeKind) -> Result<()> {
        self.store.transaction(|| {
            let change = self.steps.pending(undoable(kind));
            for id in ids {
                let head = self.find(id)?;
                if head.state != state {
                    self.steps.set_state(&head, state, change.key()?)?;
                }
            }
            Ok(())
        })
    }

    /// Pasted SVG as a shape on a canvas.
    pub fn shape_from_svg(&self, canvas: CanvasKey, text: &str) -> Result<Shape> {
        let mut selector = svg::read(text)?;
        fit(&mut selector, &self.store.canvas(canvas)?)?;
        selector
            .shape()
            .cloned()
            .ok_or_else(|| failure!(Invalid, "edit.svgHoldsNoShape", "The SVG holds no shape."))
    }
}
