//! WebVTT and SRT. A cue is read as the W3C annotation that it amounts to.

use crate::{CanvasFacts, Description, Format, Losses, Use, format::TextRecord, fragment, markup};
use postil_model::{Annotation, Result, TimeRange, message, phrase};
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
            used_for: Use::Recordings,
            ..Description::default()
        }
    }

    fn sniff_text(&self, start: &str) -> bool {
        recognises(start)
    }

    fn read_text(&self, text: &str) -> Vec<TextRecord> {
        read(text)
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

fn words(payload: &str) -> String {
    let mut pieces = payload.split('<');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_tag = |(tag, _): &(&str, &str)| {
            let name =
                tag.trim_start_matches('/').split([' ', '.']).next().unwrap_or_default().to_lowercase();
            ["b", "i", "u", "c", "v", "lang", "ruby", "rt", "font"].contains(&name.as_str())
                || (name.contains(':') && seconds(&name).is_some())
        };
        match piece.split_once('>').filter(is_tag) {
            Some((tag, rest)) => {
                let speaker = tag.split_once(' ').filter(|_| tag.starts_with('v'));
                plain += &(speaker.map(|(_, name)| format!("{name}: ")).unwrap_or_default() + rest);
            }
            None => plain += &format!("<{piece}"),
        }
    }
    html_escape::decode_html_entities(&plain).into_owned()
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

/// Each cue with its line number.
fn read(text: &str) -> Vec<(u64, Result<Value, String>)> {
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
        let range = TimeRange { start, end: Some(end) };
        range.check(None).map_err(|failure| failure.message)?;
        let payload = block[at + 1..].iter().map(|(_, line)| *line).collect::<Vec<_>>().join("\n");
        let selector = json!({"type": "FragmentSelector", "conformsTo": "http://www.w3.org/TR/media-frags/", "value": fragment::write_time(range)});
        let mut record = json!({
            "type": "Annotation",
            "motivation": "commenting",
            "body": {"type": "TextualBody", "format": "text/plain", "value": words(&payload)},
            "target": {"type": "SpecificResource", "selector": selector},
        });
        let name = block[..at].last().map(|(_, name)| *name).filter(|name| !name.starts_with("WEBVTT"));
        if is_vtt && (name.is_some() || !settings.is_empty() || payload.contains('<')) {
            record[CUE] = json!({"name": name, "settings": settings.trim(), "payload": payload});
        }
        Ok(record)
    };
    lines
        .split(|(_, line)| line.trim().is_empty())
        .flat_map(|block| split_at_times(block, is_vtt))
        .filter(is_cue)
        .map(|block| (block[0].0, cue(block)))
        .collect()
}

fn clock(seconds: f64) -> String {
    let milliseconds = (seconds * 1000.0).round() as u64;
    format!(
        "{:02}:{:02}:{:02}.{:03}",
        milliseconds / 3_600_000,
        milliseconds / 60_000 % 60,
        milliseconds / 1000 % 60,
        milliseconds % 1000
    )
}

fn write(annotation: &Annotation, canvas: &CanvasFacts, losses: &mut Losses) -> Option<String> {
    let Some(TimeRange { start, end }) =
        annotation.target.selector.as_ref().and_then(|selector| selector.time())
    else {
        losses.add(phrase!("subtitles.noTimeRangeWebvtt", "it has no time range, so WebVTT leaves it out"));
        return None;
    };
    let notes: Vec<String> = annotation
        .bodies
        .iter()
        .filter(|body| !body.is_tag() && body.field_name().is_none())
        .map(markup::words)
        .collect();
    if annotation.target.shape().is_some() || (!notes.is_empty() && annotation.tags().next().is_some()) {
        losses.add(phrase!(
            "subtitles.cueOnlyTimesText",
            "a cue has only times and text, so shapes and tags are left out"
        ));
    }
    let text =
        if notes.is_empty() { annotation.tags().collect::<Vec<_>>().join(", ") } else { notes.join("\n") };
    let kept = |part: &str| {
        annotation
            .properties
            .get(CUE)
            .and_then(|cue| cue[part].as_str())
            .filter(|kept| !kept.contains("-->") && !kept.is_empty())
    };
    let payload = kept("payload")
        .filter(|payload| words(payload) == text)
        .map_or_else(|| html_escape::encode_text(&text).into_owned(), str::to_owned);
    // A blank line would end the cue, and a cue must end after it starts.
    let payload: String = payload
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty())
        .map(|line| format!("{line}\n"))
        .collect();
    let end = end.or(canvas.duration).unwrap_or(start).max(start + 0.001);
    let one_line = |part| kept(part).and_then(|text| text.lines().next());
    let (name, settings) = (
        one_line("name").map(|name| format!("{name}\n")),
        one_line("settings").map(|settings| format!(" {settings}")),
    );
    Some(format!(
        "{}{} --> {}{}\n{payload}",
        name.unwrap_or_default(),
        clock(start),
        clock(end),
        settings.unwrap_or_default()
    ))
}

/// Cues must be in the order of their starts.
fn start_of(cue: &str) -> f64 {
    cue.split(" --> ").next().and_then(|head| seconds(head.lines().last()?)).unwrap_or(0.0)
}
