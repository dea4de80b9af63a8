//! Keeps private notes out of subtitles and transcripts.

use crate::Losses;
use postil_model::{Annotation, Body, phrase};

/// What becomes of a recording's notes in a format that [may hold them](crate::Description::may_hold_notes).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notes {
    /// They were asked for.
    Written,
    /// The recording has transcriptions, and those go out alone.
    LeftOut,
    /// It has none, so its passages' notes are all the text that there is.
    InsteadOfWords,
}

/// Whether it has a time, and words that are spoken then.
pub fn is_transcribed(annotation: &Annotation) -> bool {
    annotation.target.selector.as_ref().is_some_and(|selector| selector.time().is_some())
        && annotation.bodies.iter().any(|body| body.is_transcription() && !body.text().trim().is_empty())
}

impl Notes {
    /// For a recording, by whether any of its annotations [is transcribed](is_transcribed).
    pub fn choose(are_asked_for: bool, is_transcribed: bool) -> Self {
        match (are_asked_for, is_transcribed) {
            (true, _) => Self::Written,
            (false, true) => Self::LeftOut,
            (false, false) => Self::InsteadOfWords,
        }
    }

    /// Takes off what must stay behind, and says whether the rest is to be written.
    pub fn apply(self, annotation: &mut Annotation, losses: &mut Losses) -> bool {
        let is_timed = annotation.target.selector.as_ref().is_some_and(|selector| selector.time().is_some());
        let is_passage = annotation.target.shape().is_none();
        if !is_timed || self == Self::Written || (self == Self::InsteadOfWords && is_passage) {
            return true;
        }
        let (before, has_words) =
            (annotation.bodies.len(), annotation.bodies.iter().any(Body::is_transcription));
        annotation.bodies.retain(|body| body.is_transcription() || body.field_name().is_some());
        let is_empty_passage = is_passage && annotation.bodies.len() == before;
        if annotation.bodies.len() < before {
            losses.add(phrase!(
                "speech.notesLeftOut",
                "notes and tags are written only when they are asked for"
            ));
        }
        has_words || is_empty_passage
    }
}
