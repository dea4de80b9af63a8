//! The table's rows for ELAN's and Praat's files, and for the other timed words that [`crate::speech`] reads.

use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, TextRecord,
    speech::{elan, elan_writing, lanes::held_turns, ohms, praat, text_records, turn::Turn},
};
use postil_model::{Annotation, Result, phrase};
use serde_json::{Value, json};
use std::io::{self, Write};

pub struct Elan;

impl Format for Elan {
    fn describe(&self) -> Description {
        Description { is_read: true, needs_files: true, ..Description::of_speech("eaf", &["eaf"]) }
    }

    fn sniff_text(&self, start: &str) -> bool {
        elan::recognises(start)
    }

    fn read_text(&self, text: &str) -> Vec<TextRecord> {
        text_records(elan::read(text))
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let turn = Turn::of(&annotation, canvas, losses);
        if turn.as_ref().is_some_and(|turn| turn.end() == turn.start) {
            losses.add(phrase!("elan.instant", "ELAN has no instants, so it lasts a millisecond"));
        }
        Ok(Vec::from_iter(turn.map(|turn| json!(turn).to_string())))
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let (turns, recording) = held_turns(items)?;
        elan_writing::write(turns, &recording, output)
    }
}

pub struct TextGrid;

impl Format for TextGrid {
    fn describe(&self) -> Description {
        Description { is_read: true, ..Description::of_speech("textgrid", &["TextGrid", "textgrid"]) }
    }

    fn sniff_text(&self, start: &str) -> bool {
        praat::recognises(start)
    }

    fn read_text(&self, text: &str) -> Vec<TextRecord> {
        text_records(praat::read(text))
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let Some(turn) = Turn::of(&annotation, canvas, losses) else { return Ok(Vec::new()) };
        if turn.tier.is_some() && (turn.speaker.is_some() || turn.parent_tier.is_some()) {
            losses.add(phrase!(
                "praat.onlyNames",
                "a tier of Praat’s has only a name, so its speaker and its parent are left out"
            ));
        }
        if turn.end() > turn.start && turn.text().trim().is_empty() {
            losses.add(phrase!("praat.emptyInterval", "it has no words, so Praat takes it for a pause"));
        }
        Ok(vec![json!(turn).to_string()])
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let (turns, recording) = held_turns(items)?;
        praat::write(turns, recording.duration, output)
    }
}

pub struct Ohms;

impl Format for Ohms {
    fn describe(&self) -> Description {
        Description { is_read: true, is_read_only: true, ..Description::of_speech("ohms", &["xml"]) }
    }

    fn sniff_text(&self, start: &str) -> bool {
        ohms::recognises(start)
    }

    fn read_text(&self, text: &str) -> Vec<TextRecord> {
        text_records(ohms::read(text))
    }
}
