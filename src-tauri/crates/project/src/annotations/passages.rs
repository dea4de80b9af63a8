//! Makes, changes and joins the passages of a recording, and gives a shape on a film its key frames.

use super::{AnnotationView, Annotations, combining::add_if_new, edit::fit};
use crate::steps::{PendingChange, undoable};
use postil_model::{
    Annotation, Body, Edit, FieldType, FieldValue, NewBody, Part, Result, Selector, Shape, Target, TimeRange,
    failure, is_iri, purpose, speech::SPEAKER,
};
use postil_store::{Canvas, CanvasKey, ChangeKind, NewChange, Revision, State};
use serde::Deserialize;
use ts_rs::TS;

/// A passage as it is to be. What is left out stays as it is.
#[derive(Debug, Default, Deserialize, TS)]
#[serde(default)]
#[ts(optional_fields)]
#[non_exhaustive]
pub struct PassageDraft {
    /// An id that the project lacks makes a new passage, which needs a range.
    pub id: String,
    /// Its times.
    pub range: Option<TimeRange>,
    /// Its first transcription.
    pub text: Option<String>,
    /// Empty for none.
    pub speaker: Option<String>,
    /// The passage whose tags and fields a new one takes.
    pub like: Option<String>,
    /// Passages that go to the trash, and leave it their notes and tags.
    pub absorb: Option<Vec<String>>,
}

/// Where a moving shape is at one time.
#[derive(Debug, Deserialize, TS)]
pub struct KeyFrame {
    /// In seconds.
    pub time: f64,
    /// The shape then.
    pub shape: Shape,
}

impl Annotations<'_> {
    fn new_passage(&self, draft: &PassageDraft) -> Result<Annotation> {
        if draft.range.is_none() || !is_iri(&draft.id) {
            return self.find_live(&draft.id)?.model();
        }
        let mut passage =
            Annotation { id: draft.id.clone(), ..Annotation::create(None, Vec::new(), &self.steps.stamp())? };
        if let Some(other) = &draft.like {
            let bodies = self.own_copy(self.find_live(other)?.model()?).bodies;
            passage
                .bodies
                .extend(bodies.into_iter().filter(|body| body.is_tag() || body.field_name().is_some()));
        }
        Ok(passage)
    }

    /// The joined text stands for each one's first transcription, and a field that both have keeps the first's value.
    fn absorb(&self, passage: &mut Annotation, id: &str, change: &PendingChange) -> Result<()> {
        let other = self.find_live(id)?;
        let mut bodies = other.model()?.bodies;
        bodies.iter().position(Body::is_transcription).map(|first| bodies.remove(first));
        for body in bodies {
            let has_field = |name| passage.bodies.iter().any(|own| own.field_name() == Some(name));
            if !body.field_name().is_some_and(has_field) {
                add_if_new(passage, body);
            }
        }
        self.steps.set_state(&other, State::Trashed, change.key()?).map(drop)
    }

    fn save_changed(
        &self,
        head: &Revision,
        mut model: Annotation,
        canvases: &[CanvasKey],
        change: &PendingChange,
    ) -> Result<()> {
        let (record, stamp) = (head.record()?, self.steps.stamp());
        if model != record.annotation {
            (model.target.updated, model.target.updated_by) = (Some(stamp.time), stamp.user);
            self.store.write(
                Some(head),
                &record.edited(model).into(),
                canvases,
                State::Live,
                change.key()?,
            )?;
        }
        Ok(())
    }

    fn save_passage(
        &self,
        canvas: &Canvas,
        draft: PassageDraft,
        change: &PendingChange,
    ) -> Result<AnnotationView> {
        let head = self.store.head_by_id(&draft.id)?.map(|_| self.find_live(&draft.id)).transpose()?;
        let mut passage = head.as_ref().map_or_else(|| self.new_passage(&draft), Revision::model)?;
        let targets =
            head.as_ref().map(|head| self.targets_on(head, canvas)).transpose()?.unwrap_or_default();
        draft.range.iter().try_for_each(|range| fit(&mut Part::Time(*range).into(), canvas))?;
        let time = draft
            .range
            .map(|range| Edit::SetTime { target: targets.first().copied().unwrap_or(0), range: Some(range) });
        let words =
            draft.text.and_then(|value| match passage.bodies.iter().find(|body| body.is_transcription()) {
                Some(body) => Some(Edit::SetBody { id: body.id.clone(), value }),
                None => (!value.is_empty())
                    .then(|| Edit::AddBody { body: NewBody::new(purpose::TRANSCRIBING, &value) }),
            });
        let stamp = self.steps.stamp();
        passage.apply(time.into_iter().chain(words).collect(), &stamp)?;
        if let Some(name) = &draft.speaker {
            passage.set_field(&FieldValue::new(SPEAKER, FieldType::Text, name.trim()), &stamp);
        }
        for other in draft.absorb.iter().flatten().filter(|other| **other != draft.id) {
            self.absorb(&mut passage, other, change)?;
        }
        let Some(head) = head else {
            (passage.target.updated, passage.target.updated_by) = (None, None);
            return self.save_new(passage, canvas, change.key()?);
        };
        self.save_changed(&head, passage, &head.canvases, change)?;
        self.view(&self.store.head(head.annotation)?, canvas)
    }

    pub fn save_passages(
        &self,
        canvas: CanvasKey,
        drafts: Vec<PassageDraft>,
        gesture: Option<&str>,
    ) -> Result<Vec<AnnotationView>> {
        self.store.transaction(|| {
            let (canvas, change) = (
                self.store.canvas(canvas)?,
                self.steps.pending(NewChange { gesture, ..undoable(ChangeKind::Edit) }),
            );
            drafts.into_iter().map(|draft| self.save_passage(&canvas, draft, &change)).collect()
        })
    }

    /// Each frame is a target that lasts until the next, so other tools show the shape in steps.
    pub fn set_key_frames(
        &self,
        canvas: CanvasKey,
        id: &str,
        frames: Vec<KeyFrame>,
        until: Option<f64>,
        gesture: Option<&str>,
    ) -> Result<AnnotationView> {
        self.store.transaction(|| {
            let (canvas, head) = (self.store.canvas(canvas)?, self.find_live(id)?);
            let mut model = head.model()?;
            let is_all_here = self.targets_on(&head, &canvas)?.len() == head.canvases.len();
            if !is_all_here || model.targets().any(|target| target.shape().is_none()) {
                return Err(failure!(
                    Invalid,
                    "keyFrames.onlyShapes",
                    "Only an annotation that is all shapes on this film can have key frames."
                ));
            }
            if frames.is_empty() || !frames.is_sorted_by(|a, b| a.time < b.time) {
                return Err(failure!(
                    Invalid,
                    "keyFrames.order",
                    "Each key frame must come after the one before."
                ));
            }
            let ends = Vec::from_iter(frames.iter().skip(1).map(|next| Some(next.time)).chain([until]));
            let mut targets = Vec::new();
            for (KeyFrame { time, shape }, end) in frames.into_iter().zip(ends) {
                let during = Some(TimeRange { start: time, end: end.or(Some(time)) });
                let mut selector = Selector { during, ..shape.into() };
                fit(&mut selector, &canvas)?;
                targets.push(Target {
                    source: model.target.source.clone(),
                    selector: Some(selector),
                    ..Target::default()
                });
            }
            let canvases = vec![head.canvases[0]; targets.len()];
            (model.target.selector, model.additional_targets) = (targets.remove(0).selector, targets);
            let change = self.steps.pending(NewChange { gesture, ..undoable(ChangeKind::Edit) });
            self.save_changed(&head, model, &canvases, &change)?;
            self.view(&self.store.head(head.annotation)?, &canvas)
        })
    }
}
