//! Decides, recording by recording, whether notes go into subtitles and transcripts, and says what it has decided.

use super::Exchange;
use postil_formats::{
    Encoded, Losses,
    speech::{Notes, is_transcribed},
};
use postil_model::{Problem, Record, Result, message};
use postil_store::{Canvas, CanvasKey, Extent};

/// Encodes what `notes` leaves of a record.
pub fn encode_with_notes(
    mut record: Record,
    notes: Option<Notes>,
    encode: impl FnOnce(Record) -> Result<Encoded>,
) -> Result<Encoded> {
    let mut losses = Losses::default();
    let is_written = notes.is_none_or(|notes| notes.apply(&mut record.annotation, &mut losses));
    let mut encoded = if is_written { encode(record)? } else { Encoded::default() };
    losses.causes().for_each(|cause| encoded.losses.add(cause));
    Ok(encoded)
}

pub fn notes_instead(recording: &str) -> Problem {
    Problem::new(
        recording,
        message!(
            "speech.notesInstead",
            "It has no transcriptions, so its passages’ notes are written instead."
        ),
    )
}

/// The recordings whose passages have gone into one file.
#[derive(Default)]
pub struct WrittenRecordings(Vec<CanvasKey>);

impl WrittenRecordings {
    /// Gives what must be said when a recording's first passage is written.
    pub fn add(&mut self, canvas: &Canvas, notes: Notes) -> Vec<Problem> {
        if self.0.contains(&canvas.key) {
            return Vec::new();
        }
        self.0.push(canvas.key);
        let mixed = (self.0.len() > 1).then(|| {
            Problem::new(&canvas.label, message!("speech.mixed", "Its passages are mixed with another recording’s, since this format is for one. Export each by itself."))
        });
        (notes == Notes::InsteadOfWords)
            .then(|| notes_instead(&canvas.label))
            .into_iter()
            .chain(mixed)
            .collect()
    }
}

impl Exchange<'_> {
    pub(super) fn notes_of(&self, canvas: CanvasKey, are_asked_for: bool) -> Result<Notes> {
        let (key, mut has_words) = (self.store.shown_on(canvas)?, false);
        self.store.each_annotation(Extent::Canvas { key }, &mut |head| {
            has_words = has_words || is_transcribed(&head.model()?);
            Ok(())
        })?;
        Ok(Notes::choose(are_asked_for, has_words))
    }
}
