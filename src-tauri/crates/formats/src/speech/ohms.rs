//! The Oral History Metadata Synchronizer's XML: an index, and a transcript in WebVTT or with a mark each minute.

use super::{Transcript, turn::Turn};
use crate::{
    formats::webvtt,
    fragment, markup,
    xml::{self, child_text, children},
};
use postil_model::{Result, failure, is_iri, message};
use roxmltree::Node;

const INDEX: &str = "Index";
const LONGEST_NAME: usize = 40;

pub fn recognises(start: &str) -> bool {
    let start = &start.as_bytes()[..start.len().min(4096)];
    xml::root_name(start).is_some_and(|name| name == "ROOT")
        && memchr::memmem::find(start, b"<record").is_some()
}

/// An index point runs until the next. What it quotes is a note, since the transcript has those words too.
fn read_index(record: Node, transcript: &mut Transcript) {
    let points = Vec::from_iter(children(record, "index").flat_map(|index| children(index, "point")));
    let time_of = |point: &Node| fragment::seconds(&child_text(*point, "time")?);
    let times = Vec::from_iter(points.iter().filter_map(time_of));
    for point in points {
        let texts = |names: &[&str]| {
            let named = point
                .descendants()
                .filter(|part| names.contains(&part.tag_name().name().trim_end_matches("_alt")));
            Vec::from_iter(named.map(xml::text_of).filter(|text| !text.is_empty()))
        };
        let (links, other): (Vec<_>, Vec<_>) =
            texts(&["hyperlink"]).into_iter().partition(|link| is_iri(link));
        let notes = [
            texts(&["title"]),
            texts(&["synopsis", "partial_transcript", "gps", "gps_text", "hyperlink_text"]),
            other,
        ]
        .concat();
        let Some(start) = time_of(&point) else {
            transcript.skipped.push(message!(
                "ohms.noTime",
                "The index point “{title}” has no time.",
                title = texts(&["title"]).concat()
            ));
            continue;
        };
        let lists = texts(&["keywords", "subjects"]);
        let mut tags: Vec<String> = Vec::new();
        for tag in lists.iter().flat_map(|list| list.split(';')).map(str::trim).filter(|tag| !tag.is_empty())
        {
            tags.extend((!tags.iter().any(|own| own == tag)).then(|| tag.to_owned()));
        }
        let end = times.iter().copied().filter(|time| *time > start).min_by(f64::total_cmp);
        transcript.turns.push(Turn {
            start,
            end,
            notes,
            tags,
            links,
            tier: Some(INDEX.into()),
            ..Turn::default()
        });
    }
}

/// `1:|25(2)|40(7)` has a mark each minute: the first at the second word of line 25.
fn marks_in(sync: &str) -> Option<(f64, Vec<(usize, usize)>)> {
    let (minutes, marks) = sync.split_once(':').unwrap_or(("1", sync));
    let mark = |text: &str| {
        let (line, word) = text.trim().trim_end_matches(')').split_once('(')?;
        line.parse().ok().zip(word.parse().ok())
    };
    let marks = marks.split('|').filter(|text| !text.trim().is_empty()).map(mark).collect::<Option<_>>()?;
    Some((minutes.trim().parse::<f64>().ok().filter(|minutes| (0.01..1e4).contains(minutes))? * 60.0, marks))
}

/// A name in capitals before a colon, at the start of a paragraph.
fn speaker_in(line: &str) -> Option<&str> {
    let name = line.split_once(": ").map(|(name, _)| name).or(line.trim_end().strip_suffix(':'))?.trim();
    let is_name = name.chars().any(char::is_uppercase) && !name.chars().any(char::is_lowercase);
    (is_name && name.len() <= LONGEST_NAME && !name.starts_with('[')).then_some(name)
}

/// Words that one person says between two marks, and the number of the mark before them.
struct Piece<'a> {
    mark: usize,
    speaker: Option<&'a str>,
    words: String,
}

fn pieces_of<'a>(text: &'a str, marks: &[(usize, usize)]) -> Vec<Piece<'a>> {
    let (mut pieces, mut mark, mut speaker, mut is_new) = (Vec::<Piece>::new(), 0, None, true);
    for (line_number, line) in (1..).zip(text.split('\n')) {
        let named = speaker_in(line).filter(|_| is_new);
        speaker = named.or(speaker);
        let of_name = named.map_or(0, |name| name.split_whitespace().count());
        // A name with nothing after it would otherwise be lost.
        let skipped = if line.split_whitespace().count() > of_name { of_name } else { 0 };
        for (word_number, word) in (1..).zip(line.split_whitespace()).skip(skipped) {
            mark += marks[mark..].iter().take_while(|own| **own <= (line_number, word_number)).count();
            match pieces.last_mut().filter(|last| !is_new && last.mark == mark) {
                Some(last) => last.words += &format!(" {word}"),
                None => pieces.push(Piece { mark, speaker, words: word.to_owned() }),
            }
            is_new = false;
        }
        is_new = line.trim().is_empty();
    }
    pieces
}

fn read_marked(text: &str, sync: Option<String>, tier: Option<&str>, transcript: &mut Transcript) {
    let (speech, footnotes) = text.split_once("[[footnotes]]").unwrap_or((text, ""));
    let speech = speech.replace("[[footnote]]", "[").replace("[[/footnote]]", "]");
    let tier = tier.map(str::to_owned);
    let marks = sync.as_deref().and_then(marks_in).filter(|(_, marks)| !marks.is_empty());
    let first = transcript.turns.len();
    match marks {
        Some((interval, marks)) => {
            for pieces in pieces_of(&speech, &marks).chunk_by(|a, b| a.mark == b.mark) {
                let (total, mut done) = (pieces.iter().map(|piece| piece.words.len()).sum::<usize>(), 0);
                let at = |done| {
                    ((pieces[0].mark as f64 + done as f64 / total as f64) * interval * 1000.0).round()
                        / 1000.0
                };
                for Piece { speaker, words, .. } in pieces {
                    let turn = Turn::spoken(at(done), at(done + words.len()), words);
                    transcript.turns.push(Turn {
                        speaker: speaker.map(str::to_owned),
                        tier: tier.clone(),
                        ..turn
                    });
                    done += words.len();
                }
            }
            transcript.remarks.push(message!("ohms.estimated", "Its transcript has a time only every {interval} seconds. The turns between are timed by their lengths.", interval));
        }
        None => {
            transcript.turns.push(Turn { words: Some(speech.trim().to_owned()), tier, ..Turn::default() });
            transcript.remarks.push(message!(
                "ohms.untimed",
                "Its transcript has no times that can be read, so it is one passage."
            ));
        }
    }
    let footnotes = footnotes.replace("[[/footnotes]]", "").replace("[[/note]]", "");
    let notes = (0..).zip(footnotes.split("[[note]]")).filter(|(_, note)| !note.trim().is_empty());
    for (number, note) in notes {
        let (mark, own) = (format!("[{number}]"), &mut transcript.turns[first..]);
        let citing =
            own.iter().position(|turn| turn.words.as_ref().is_some_and(|words| words.contains(&mark)));
        if let Some(turn) = own.get_mut(citing.unwrap_or(own.len().saturating_sub(1))) {
            turn.notes.push(format!("{mark} {}", Vec::from_iter(note.split_whitespace()).join(" ")));
        }
    }
}

/// Footnotes stand in a comment at the end, and `<c.1>` marks the words that the first is about.
fn read_cues(vtt: &str, tier: Option<&str>, transcript: &mut Transcript) {
    let footnote = |text: &str| {
        let (number, rest) = text.split_once("\">")?;
        Some((number.to_owned(), markup::html_to_words(rest.split_once("</annotation>")?.0)))
    };
    let mut footnotes = Vec::from_iter(vtt.split("<annotation ref=\"").skip(1).filter_map(footnote));
    let as_note = |(number, words): (String, String)| format!("[{number}] {words}");
    for (line, cue) in webvtt::cues(vtt) {
        match cue {
            Ok((turn, kept)) => {
                let written = kept.as_ref().and_then(|kept| kept["payload"].as_str()).unwrap_or_default();
                let cited =
                    footnotes.extract_if(.., |(number, _)| written.contains(&format!("<c.{number}>")));
                let (words, notes) =
                    (turn.words.map(|words| words.trim().to_owned()), cited.map(as_note).collect());
                transcript.turns.push(Turn { words, notes, tier: tier.map(str::to_owned), ..turn });
            }
            Err(cause) => transcript.skipped.push(message!(
                "ohms.cue",
                "Line {line} of its transcript: {cause}",
                line,
                cause
            )),
        }
    }
    if let Some(last) = transcript.turns.last_mut() {
        last.notes.extend(footnotes.into_iter().map(as_note));
    }
}

pub fn read(text: &str) -> Result<Transcript> {
    let document = xml::parse(text)?;
    let (mut records, mut transcript) = (children(document.root_element(), "record"), Transcript::default());
    let (Some(record), None) = (records.next(), records.next()) else {
        return Err(failure!(
            Unsupported,
            "ohms.oneRecord",
            "An OHMS file must hold one interview. Export each by itself."
        ));
    };
    read_index(record, &mut transcript);
    let translation = child_text(record, "transcript_alt_lang").unwrap_or("Translation".into());
    for ([vtt, plain, sync], tier) in [
        (["vtt_transcript", "transcript", "sync"], None),
        (["vtt_transcript_alt", "transcript_alt", "sync_alt"], Some(translation.as_str())),
    ] {
        // Marks count lines from the very start, so the text is not trimmed.
        let plain = children(record, plain).next().and_then(|own| own.text());
        if let Some(vtt) = child_text(record, vtt) {
            read_cues(&vtt, tier, &mut transcript);
        } else if let Some(text) = plain.filter(|text| !["", "No transcript."].contains(&text.trim())) {
            read_marked(text, child_text(record, sync), tier, &mut transcript);
        }
    }
    Ok(transcript)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_footnote_is_a_note_on_the_turn_that_cites_it() {
        let vtt = "WEBVTT\n\n00:01.000 --> 00:02.000\n<v Ann>By <c.1>the mill</c>\n\n00:02.000 --> 00:03.000\nYes\n\n\
            NOTE\n<annotation ref=\"1\">Burnt in <b>1921</b></annotation>";
        let file =
            format!("<ROOT><record><vtt_transcript><![CDATA[{vtt}]]></vtt_transcript></record></ROOT>");
        let texts = Vec::from_iter(super::read(&file).unwrap().turns.iter().map(|turn| turn.text()));
        assert_eq!(texts, ["By the mill\n[1] Burnt in 1921", "Yes"]);
    }
}
