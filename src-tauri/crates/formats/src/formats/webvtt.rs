//! WebVTT and SRT. A cue is read as the W3C annotation that it amounts to.

use crate::{
    CanvasFacts, Description, Format, Losses, Use,
    format::TextRecord,
    fragment,
    speech::turn::{Turn, clock},
};
use postil_model::{Annotation, Result, message, phrase};
use serde_json::{Value, json};

/// The cue as it was written, with its settings and markup, for as long as its words are unchanged.
const CUE: &str = "webvtt";

/// SRT is read too.
pub struct WebVtt;

impl Format for WebVtt {
    fn describe(&self) -> Description {
        Description {
            name: "webvtt",
            extensions: &["vtt", "srt"],
            is_read: true,
            is_for_one_canvas: true,
            may_hold_notes: true,
            used_for: Use::Recordings,
            ..Description::default()
        }
    }

    fn sniff_text(&self, start: &str) -> bool {
        recognises(start)
    }

    fn read_text(&self, text: &str) -> Vec<TextRecord> {
        let record = |(turn, kept): Cue| {
            let mut record = turn.record();
            kept.into_iter().for_each(|kept| record[CUE] = kept);
            record
        };
        cues(text).into_iter().map(|(line, cue)| (line, cue.map(record))).collect()
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        losses: &mut Losses,
    ) -> Result<Vec<String>> {
        Ok(write(&annotation, canvas, losses).into_iter().collect())
    }

    fn opening(&self, _id: &str) -> String {
        "WEBVTT\n".into()
    }

    fn separator(&self, _is_first: bool) -> &'static str {
        "\n"
    }

    fn closing(&self, _total: u64) -> String {
        String::new()
    }

    fn sort_key(&self, cue: &str) -> Option<f64> {
        Some(start_of(cue))
    }
}

fn recognises(text: &str) -> bool {
    text.starts_with("WEBVTT")
        || text.lines().filter(|line| !line.trim().is_empty()).take(2).any(|line| line.contains("-->"))
}

fn seconds(clock: &str) -> Option<f64> {
    fragment::seconds(&clock.replace(',', "."))
}

/// A cue's speaker and its words. Where it has several voices, their names stay among the words.
fn spoken(payload: &str) -> (Option<String>, String) {
    let mut pieces = payload.split('<');
    let (mut plain, mut voices) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
    for piece in pieces {
        let is_tag = |(tag, _): &(&str, &str)| {
            let name =
                tag.trim_start_matches('/').split([' ', '.']).next().unwrap_or_default().to_lowercase();
            ["b", "i", "u", "c", "v", "lang", "ruby", "rt", "font"].contains(&name.as_str())
                || (name.contains(':') && seconds(&name).is_some())
        };
        match piece.split_once('>').filter(is_tag) {
            Some((tag, rest)) => {
                let speaker = tag.split_once(' ').filter(|_| tag.starts_with('v')).map(|(_, name)| name);
                voices.extend(speaker);
                plain += &(speaker.map(|name| format!("{name}: ")).unwrap_or_default() + rest);
            }
            None => plain += &format!("<{piece}"),
        }
    }
    let decoded = |text: &str| html_escape::decode_html_entities(text).into_owned();
    match voices[..] {
        [name] if let Some(words) = plain.strip_prefix(&format!("{name}: ")) => {
            (Some(decoded(name.trim())), decoded(words))
        }
        _ => (None, decoded(&plain)),
    }
}

/// A line of times begins a new cue even without a blank line. A number before it is that cue's, in SRT
/// always, and in WebVTT if the cue before has one.
fn split_at_times<'a, 'b>(mut block: &'a [(u64, &'b str)], is_vtt: bool) -> Vec<&'a [(u64, &'b str)]> {
    let is_times = |(_, line): &(u64, &str)| {
        line.split_once("-->").is_some_and(|(start, _)| start.contains(':') && seconds(start).is_some())
    };
    let is_number = |(_, line): &(u64, &str)| line.trim().parse::<u32>().is_ok();
    let mut cues = Vec::new();
    while let Some(first) = block.iter().position(is_times)
        && let Some(next) = (first + 1..block.len()).find(|at| is_times(&block[*at]))
    {
        let is_numbered = !is_vtt || block[..first].last().is_some_and(is_number);
        let (cue, rest) = block.split_at(next - usize::from(is_numbered && is_number(&block[next - 1])));
        cues.push(cue);
        block = rest;
    }
    cues.push(block);
    cues
}

/// What a cue says, and what must be kept to write it again as it was.
type Cue = (Turn, Option<Value>);

/// Each cue with its line number.
pub fn cues(text: &str) -> Vec<(u64, Result<Cue, String>)> {
    let (is_vtt, text) = (text.starts_with("WEBVTT"), text.replace("\r\n", "\n").replace('\r', "\n"));
    let lines: Vec<(u64, &str)> = (1..).zip(text.lines()).collect();
    let is_cue = |block: &&[(u64, &str)]| {
        let is_no_cue = block.first().is_none_or(|(_, first)| {
            ["WEBVTT", "NOTE", "STYLE", "REGION"].iter().any(|word| first.starts_with(word))
        });
        !is_no_cue || block.iter().any(|(_, line)| line.contains("-->"))
    };
    let cue = |block: &[(u64, &str)]| {
        let at = block
            .iter()
            .position(|(_, line)| line.contains("-->"))
            .ok_or(phrase!("subtitles.cueNoLineTimes", "The cue has no line of times."))?;
        let (start, rest) = block[at].1.split_once("-->").unwrap_or_default();
        let (end, settings) = rest.trim().split_once(char::is_whitespace).unwrap_or((rest, ""));
        let (start, end) = seconds(start).zip(seconds(end)).ok_or_else(|| {
            message!(
                "subtitles.notTwoTimesLike",
                "“{at}” is not two times like 00:01:05.500.",
                at = block[at].1
            )
        })?;
        let payload = block[at + 1..].iter().map(|(_, line)| *line).collect::<Vec<_>>().join("\n");
        let (speaker, words) = spoken(&payload);
        let turn = Turn { speaker, ..Turn::spoken(start, end, words) };
        turn.range().check(None).map_err(|failure| failure.message)?;
        let name = block[..at].last().map(|(_, name)| *name).filter(|name| !name.starts_with("WEBVTT"));
        let is_kept = is_vtt && (name.is_some() || !settings.is_empty() || payload.contains('<'));
        Ok((turn, is_kept.then(|| json!({"name": name, "settings": settings.trim(), "payload": payload}))))
    };
    lines
        .split(|(_, line)| line.trim().is_empty())
        .flat_map(|block| split_at_times(block, is_vtt))
        .filter(is_cue)
        .map(|block| (block[0].0, cue(block)))
        .collect()
}

fn write(annotation: &Annotation, canvas: &CanvasFacts, losses: &mut Losses) -> Option<String> {
    let turn = Turn::to_read(annotation, canvas, losses)?;
    let kept = |part: &str| {
        annotation
            .properties
            .get(CUE)
            .and_then(|cue| cue[part].as_str())
            .filter(|kept| !kept.contains("-->") && !kept.is_empty())
    };
    let (as_read, mut said) = (kept("payload").map(spoken), (turn.speaker.clone(), turn.text()));
    // An earlier release read a cue as a note that begins with its speaker's name.
    if let (Some((Some(name), _)), None) = (&as_read, &turn.speaker)
        && let Some(words) = said.1.strip_prefix(&format!("{name}: "))
    {
        said = (Some(name.clone()), words.to_owned());
    }
    let is_unchanged = as_read.is_some_and(|own| (&own.0, own.1.trim()) == (&said.0, said.1.trim()));
    let payload = kept("payload").filter(|_| is_unchanged).map_or_else(
        || {
            let voice = said
                .0
                .iter()
                .map(|name| format!("<v {}>", html_escape::encode_text(&name.replace(['\n', '\r'], " "))));
            voice
                .chain([html_escape::encode_text(said.1.trim_start_matches(['\n', '\r'])).into_owned()])
                .collect()
        },
        str::to_owned,
    );
    // A blank line would end the cue, and a cue must end after it starts.
    let payload: String = payload
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty())
        .map(|line| format!("{line}\n"))
        .collect();
    let (start, end) = (turn.start, turn.end().max(turn.start + 0.001));
    let one_line = |part| kept(part).and_then(|text| text.lines().next());
    let (name, settings) = (
        one_line("name").map(|name| format!("{name}\n")),
        one_line("settings").map(|settings| format!(" {settings}")),
    );
    Some(format!(
        "{}{} --> {}{}\n{payload}",
        name.unwrap_or_default(),
        clock(start, '.'),
        clock(end, '.'),
        settings.unwrap_or_default()
    ))
}

/// Cues must be in the order of their starts.
fn start_of(cue: &str) -> f64 {
    cue.split(" --> ").next().and_then(|head| seconds(head.lines().last()?)).unwrap_or(0.0)
}
