//! The JSON of Whisper, WhisperX and whisper.cpp: a passage for each segment.

use super::{Transcript, turn::Turn};
use postil_model::message;
use serde_json::Value;

const FIRST_KEYS: [&str; 7] =
    ["text", "segments", "language", "task", "duration", "systeminfo", "transcription"];

pub fn may_be(start: &str) -> bool {
    let key = start.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(key, _)| FIRST_KEYS.contains(&key))
}

fn turn_of(segment: &Value) -> Option<Turn> {
    let time = |seconds, offset| {
        segment[seconds].as_f64().or(segment["offsets"][offset].as_f64().map(|ms| ms / 1000.0))
    };
    // Whisper's own sums come out as 7.640000000000001.
    let [start, end] = [time("start", "from")?, time("end", "to")?].map(|time| (time * 1e6).round() / 1e6);
    let speaker = segment["speaker"].as_str().map(str::to_owned);
    Some(Turn { speaker, ..Turn::spoken(start, end, segment["text"].as_str()?.trim()) })
}

pub fn read(text: &str) -> Option<Transcript> {
    // Python writes a probability that Whisper could not work out as NaN, which JSON does not have.
    let repaired =
        |_| serde_json::from_str(&text.replace("\": NaN", "\": null").replace("\": -Infinity", "\": null"));
    let file: Value = serde_json::from_str(text).or_else(repaired).ok()?;
    let segments = file["segments"].as_array().or(file["transcription"].as_array())?;
    segments.iter().find_map(turn_of)?;
    let mut transcript = Transcript::default();
    for (number, segment) in (1..).zip(segments) {
        let name = message!("whisper.segment", "Segment {number}", number);
        match turn_of(segment) {
            Some(turn) => transcript.push(turn, || name),
            None => transcript.skipped.push(message!(
                "whisper.incomplete",
                "{name} lacks its times or its text.",
                name
            )),
        }
    }
    if segments.iter().any(|segment| segment["words"].as_array().is_some_and(|words| !words.is_empty())) {
        transcript.remarks.push(message!("whisper.words", "The times of single words are not kept."));
    }
    Some(transcript)
}
