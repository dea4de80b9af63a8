//! Timed words: ELAN's and Praat's tiers, OHMS, Whisper and subtitles. Each turn is read as the W3C annotation
//! that it amounts to.

pub(crate) mod elan;
pub(crate) mod elan_writing;
pub(crate) mod lanes;
mod notes;
pub(crate) mod ohms;
pub(crate) mod praat;
pub(crate) mod turn;
mod whisper;

pub use notes::{Notes, is_transcribed};

use crate::{TextRecord, encoding, xml};
use postil_model::Result;
use turn::Turn;

/// The largest such file that is read.
pub const MAX_BYTES: u64 = 256 << 20;

/// What a file of timed words holds.
#[derive(Default)]
pub struct Transcript {
    pub(crate) turns: Vec<Turn>,
    /// What a person should know of how it was read.
    pub remarks: Vec<String>,
    /// What could not be read.
    pub skipped: Vec<String>,
}

impl Transcript {
    /// Keeps a turn, unless its times are impossible. `name` says which it is.
    pub(crate) fn push(&mut self, turn: Turn, name: impl FnOnce() -> String) {
        match turn.range().check(None) {
            Ok(()) => self.turns.push(turn),
            Err(failure) => self.skipped.push(failure.about(name()).message),
        }
    }

    /// Its turns as a JSON array of W3C annotations.
    pub fn records(&self) -> Vec<u8> {
        let records = Vec::from_iter(self.turns.iter().map(|turn| turn.record().to_string()));
        format!("[{}]", records.join(",\n")).into_bytes()
    }
}

/// For [`crate::Format::read_text`].
pub(crate) fn text_records(read: Result<Transcript>) -> Vec<TextRecord> {
    let (turns, faults) = match read {
        Ok(Transcript { turns, skipped, .. }) => (turns, skipped),
        Err(failure) => (Vec::new(), vec![failure.message]),
    };
    turns
        .iter()
        .map(|turn| Ok(turn.record()))
        .chain(faults.into_iter().map(Err))
        .map(|one| (1, one))
        .collect()
}

/// Whether a file with this start is worth giving to [`read`].
pub fn may_be_transcript(start: &[u8]) -> bool {
    let text = encoding::decode(&start[..start.len().min(4096) & !1]);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    elan::recognises(text) || ohms::recognises(text) || praat::recognises(text) || whisper::may_be(text)
}

/// `None` if it is not ELAN's, Praat's, OHMS's or Whisper's after all.
pub fn read(bytes: &[u8]) -> Option<Result<Transcript>> {
    let text = xml::decode(bytes);
    let text = text.trim_start_matches('\u{feff}').trim_start();
    match text {
        _ if text.starts_with('{') => whisper::read(text).map(Ok),
        _ if praat::recognises(text) => Some(praat::read(text)),
        _ if elan::recognises(text) => Some(elan::read(text)),
        _ => ohms::recognises(text).then(|| ohms::read(text)),
    }
}
