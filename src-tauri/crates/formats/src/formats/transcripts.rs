//! A recording's words in order, for people: SRT, plain text and Word.

use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, PageFacts,
    speech::{
        lanes::held_turns,
        turn::{Turn, clock},
    },
    word::{TEXT_WIDTH, WordDocument, paragraph, run, table},
};
use postil_model::{Annotation, Result, phrase};
use serde_json::{Value, json};
use std::io::{self, Write};

/// In millimetres: the columns of times and of speakers.
const MARGINS: [f64; 2] = [20.0, 32.0];

type Layout = fn(&[Turn], &PageFacts, &mut dyn Write) -> io::Result<()>;

pub struct InOrder(&'static str, &'static [&'static str], Layout);

pub static SRT: InOrder = InOrder("srt", &["srt"], subtitles);
pub static PLAIN: InOrder = InOrder("transcript", &["txt"], plain);
pub static WORD: InOrder = InOrder("transcript-docx", &["docx"], word);

impl Format for InOrder {
    fn describe(&self) -> Description {
        Description::of_speech(self.0, self.1)
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        let turn = Turn::to_read(&annotation, canvas, losses).filter(|turn| !turn.text().trim().is_empty());
        if self.0 == SRT.0 && turn.as_ref().is_some_and(|turn| cue_text(turn).contains("-->")) {
            losses.add(phrase!(
                "subtitles.arrow",
                "SRT would take “-->” for a line of times, so it is written “->”"
            ));
        }
        Ok(Vec::from_iter(turn.map(|turn| json!(turn).to_string())))
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let (mut turns, recording) = held_turns(items)?;
        turns.sort_by(|a, b| a.start.total_cmp(&b.start));
        self.2(&turns, &recording, output)
    }
}

fn cue_text(turn: &Turn) -> String {
    turn.speaker.iter().map(|name| format!("{name}: ")).chain([turn.text()]).collect()
}

fn subtitles(turns: &[Turn], _: &PageFacts, output: &mut dyn Write) -> io::Result<()> {
    (1..).zip(turns).try_for_each(|(number, turn)| {
        let (end, mut text) = (turn.end().max(turn.start + 0.001), cue_text(turn));
        while text.contains("-->") {
            text = text.replace("-->", "->");
        }
        // A blank line would end the cue.
        let lines = Vec::from_iter(text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()));
        writeln!(
            output,
            "{number}\n{} --> {}\n{}\n",
            clock(turn.start, ','),
            clock(end, ','),
            lines.join("\n")
        )
    })
}

/// Its time in whole seconds, who speaks, what is said, and the notes on that.
fn parts(turn: &Turn) -> (String, &str, String, &[String]) {
    let name = turn.speaker.as_deref().or(turn.tier.as_deref()).unwrap_or_default();
    let time = clock(turn.start.floor(), '.').trim_end_matches(".000").to_owned();
    match &turn.words {
        Some(words) => (time, name, words.clone(), &turn.notes),
        None => (time, name, turn.text(), &[]),
    }
}

fn plain(turns: &[Turn], recording: &PageFacts, output: &mut dyn Write) -> io::Result<()> {
    if !recording.path.is_empty() {
        writeln!(output, "{}\n", recording.path)?;
    }
    turns.iter().map(parts).try_for_each(|(time, name, words, notes)| {
        let colon = if name.is_empty() { "" } else { ": " };
        let notes = String::from_iter(notes.iter().map(|note| format!("    [{note}]\n")));
        writeln!(output, "[{time}] {name}{colon}{words}\n{notes}")
    })
}

fn word(turns: &[Turn], recording: &PageFacts, output: &mut dyn Write) -> io::Result<()> {
    let row = |(time, name, words, notes): (String, &str, String, &[String])| {
        let notes = String::from_iter(notes.iter().map(|note| paragraph("Reply", &run(note, false))));
        [
            paragraph("Aside", &run(&time, false)),
            paragraph("Normal", &run(name, true)),
            paragraph("Normal", &run(&words, false)) + &notes,
        ]
    };
    let (mut document, rows) = (WordDocument::new(), Vec::from_iter(turns.iter().map(parts).map(row)));
    let title = recording.description.iter().find(|(name, _)| name == "title").map(|(_, title)| title);
    document.body = paragraph("Title", &run(title.unwrap_or(&recording.path), false));
    document.body.extend(title.map(|_| paragraph("Aside", &run(&recording.path, false))));
    if !rows.is_empty() {
        document.body += &table([MARGINS[0], MARGINS[1], TEXT_WIDTH - MARGINS[0] - MARGINS[1]], &rows);
    }
    document.finish(output)
}
