//! Writes ELAN's EAF. A dependent tier is tied to its parent by time, so that edits need no bookkeeping. One that no
//! longer fits its parent is written as a tier of its own, with all its times and words.

use super::{
    elan::Constraint::{self, IncludedIn, SymbolicAssociation, SymbolicSubdivision, TimeSubdivision},
    lanes::{Lane, lanes},
    turn::Turn,
};
use crate::{PageFacts, xml::escape};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::io::{self, Write};

const IN_A_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

fn milliseconds(seconds: f64) -> u64 {
    (seconds * 1000.0).round() as u64
}

fn span(turn: &Turn) -> (u64, u64) {
    (milliseconds(turn.start), milliseconds(turn.end()))
}

/// How a lane hangs from an earlier one, and which of that one's turns holds each of its own.
struct Dependence {
    parent: usize,
    constraint: Constraint,
    holders: Vec<usize>,
}

impl Dependence {
    fn is_symbolic(&self) -> bool {
        matches!(self.constraint, SymbolicAssociation | SymbolicSubdivision)
    }

    fn has_previous(&self, index: usize) -> bool {
        index > 0 && self.holders[index - 1] == self.holders[index]
    }
}

fn fits(constraint: Constraint, children: &[(usize, (u64, u64))], (from, to): (u64, u64)) -> bool {
    let share = |index: usize| {
        (from as f64 + (to - from) as f64 * index as f64 / children.len() as f64).round() as u64
    };
    let edges = Vec::from_iter(children.iter().flat_map(|(_, (start, end))| [*start, *end]));
    let covers = [&[from], &edges[..], &[to]].concat().chunks(2).all(|pair| pair[0] == pair[1]);
    match constraint {
        IncludedIn => true,
        TimeSubdivision => covers,
        SymbolicAssociation => covers && children.len() == 1,
        SymbolicSubdivision => {
            covers && children.iter().enumerate().all(|(index, (_, own))| own.0 == share(index))
        }
    }
}

fn dependence(lane: &Lane, earlier: &[Lane], theirs: &[Option<Dependence>]) -> Option<Dependence> {
    let first = lane.turns.first()?;
    let parent = earlier.iter().position(|other| Some(&other.name) == first.parent_tier.as_ref())?;
    let above = &earlier[parent].turns;
    let held = |turn| {
        let (start, end) = span(turn);
        let holder = above.partition_point(|own| span(own).0 <= start).checked_sub(1)?;
        (end <= span(&above[holder]).1).then_some((holder, (start, end)))
    };
    let children = lane.turns.iter().map(held).collect::<Option<Vec<_>>>()?;
    let is_parent_timed = !theirs[parent].as_ref().is_some_and(Dependence::is_symbolic);
    let wanted = first.elan.as_ref().and_then(|origin| origin.constraint);
    let constraint = wanted.into_iter().chain([IncludedIn]).find(|constraint| {
        (is_parent_timed || matches!(constraint, SymbolicAssociation | SymbolicSubdivision))
            && children.chunk_by(|a, b| a.0 == b.0).all(|own| fits(*constraint, own, span(&above[own[0].0])))
    })?;
    Some(Dependence { parent, constraint, holders: children.into_iter().map(|(holder, _)| holder).collect() })
}

/// Each after its parent.
fn parents_first(mut waiting: Vec<Lane>) -> Vec<Lane> {
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let waits =
            |lane: &Lane| waiting.iter().any(|other| Some(&other.name) == lane.turns[0].parent_tier.as_ref());
        let next = waiting.iter().position(|lane| !waits(lane)).unwrap_or(0);
        ordered.push(waiting.remove(next));
    }
    ordered
}

/// Each with its millisecond, and whether it is written with that.
#[derive(Default)]
struct Slots(Vec<(u64, bool)>);

impl Slots {
    fn add(&mut self, time: u64, is_aligned: bool) -> usize {
        self.0.push((time, is_aligned));
        self.0.len() - 1
    }

    /// The parts of a subdivision share their slots with each other and with their parent.
    fn of_lane(
        &mut self,
        lane: &Lane,
        tie: Option<&Dependence>,
        earlier: &[Vec<(usize, usize)>],
    ) -> Vec<(usize, usize)> {
        let mut pairs: Vec<(usize, usize)> = Vec::new();
        for (index, turn) in
            lane.turns.iter().enumerate().filter(|_| !tie.is_some_and(Dependence::is_symbolic))
        {
            let (start, end) = span(turn);
            pairs.push(match tie.filter(|tie| tie.constraint == TimeSubdivision) {
                Some(tie) => {
                    let outer = earlier[tie.parent][tie.holders[index]];
                    let next = lane.turns.get(index + 1).filter(|_| tie.has_previous(index + 1));
                    let is_estimate =
                        |next: &Turn| next.elan.as_ref().is_some_and(|own| own.estimated_start == Some(end));
                    let first = if tie.has_previous(index) { pairs[index - 1].1 } else { outer.0 };
                    (first, next.map_or(outer.1, |next| self.add(end, !is_estimate(next))))
                }
                None => (self.add(start, true), self.add(end, true)),
            });
        }
        pairs
    }
}

fn media_descriptor(file: &str) -> String {
    let (name, ending) =
        (file.rsplit('/').next().unwrap_or(file), file.rsplit('.').next().unwrap_or_default());
    let kind = match ending.to_lowercase().as_str() {
        "wav" => "audio/x-wav",
        "mp4" | "m4v" => "video/mp4",
        "mov" => "video/quicktime",
        "avi" | "mkv" | "mxf" | "ogv" | "webm" | "wmv" => "video/*",
        _ => "audio/*",
    };
    let [path, name] = [file.trim_start_matches('/'), name].map(|part| utf8_percent_encode(part, IN_A_PATH));
    format!(
        r#"<MEDIA_DESCRIPTOR MEDIA_URL="file:///{path}" MIME_TYPE="{kind}" RELATIVE_MEDIA_URL="./{name}"/>"#
    )
}

fn constraint_name(constraint: Constraint) -> String {
    serde_json::json!(constraint).as_str().unwrap_or_default().to_owned()
}

/// The lane's linguistic type, renamed where another lane has that name with another constraint.
fn type_of(
    lane: &Lane,
    constraint: Option<Constraint>,
    types: &mut Vec<(String, Option<Constraint>)>,
) -> String {
    let given = lane.turns[0].elan.as_ref().map(|origin| origin.kind.clone()).filter(|kind| !kind.is_empty());
    let mut name = given.unwrap_or("default-lt".into());
    while types.iter().any(|own| own.0 == name && own.1 != constraint) {
        name += &format!(" {}", constraint.map_or("Independent".into(), constraint_name));
    }
    if !types.iter().any(|own| own.0 == name) {
        types.push((name.clone(), constraint));
    }
    name
}

pub fn write(mut turns: Vec<Turn>, recording: &PageFacts, output: &mut dyn Write) -> io::Result<()> {
    for turn in &mut turns {
        let (start, end) = span(turn);
        (turn.start, turn.end) = (start as f64 / 1000.0, Some(end.max(start + 1) as f64 / 1000.0));
    }
    let all = parents_first(lanes(turns, |turn| turn.speaker.clone()));
    let (mut ties, mut pairs, mut slots) = (Vec::new(), Vec::new(), Slots::default());
    for (index, lane) in all.iter().enumerate() {
        let tie = dependence(lane, &all[..index], &ties);
        pairs.push(slots.of_lane(lane, tie.as_ref(), &pairs));
        ties.push(tie);
    }
    let mut order = Vec::from_iter(0..slots.0.len());
    order.sort_by_key(|slot| slots.0[*slot].0);
    let mut numbers = vec![0; order.len()];
    order.iter().zip(1..).for_each(|(slot, number)| numbers[*slot] = number);
    let first_ids = Vec::from_iter(
        all.iter().scan(1, |next, lane| Some(std::mem::replace(next, *next + lane.turns.len()))),
    );

    writeln!(
        output,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<ANNOTATION_DOCUMENT AUTHOR="" DATE="{}" FORMAT="3.0" VERSION="3.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://www.mpi.nl/tools/elan/EAFv3.0.xsd">
<HEADER MEDIA_FILE="" TIME_UNITS="milliseconds">{}<PROPERTY NAME="lastUsedAnnotationId">{}</PROPERTY></HEADER>
<TIME_ORDER>"#,
        postil_model::timestamp::now(),
        recording.file.as_deref().map(media_descriptor).unwrap_or_default(),
        all.iter().map(|lane| lane.turns.len()).sum::<usize>(),
    )?;
    for (number, (time, is_aligned)) in (1..).zip(order.iter().map(|slot| slots.0[*slot])) {
        let value = if is_aligned { format!(r#" TIME_VALUE="{time}""#) } else { String::new() };
        writeln!(output, r#"<TIME_SLOT TIME_SLOT_ID="ts{number}"{value}/>"#)?;
    }
    writeln!(output, "</TIME_ORDER>")?;
    let mut types = Vec::new();
    for (((lane, tie), pairs), first_id) in all.iter().zip(&ties).zip(&pairs).zip(&first_ids) {
        let attributes = [
            ("LINGUISTIC_TYPE_REF", Some(&type_of(lane, tie.as_ref().map(|tie| tie.constraint), &mut types))),
            ("PARENT_REF", tie.as_ref().map(|tie| &all[tie.parent].name)),
            ("PARTICIPANT", lane.turns[0].speaker.as_ref()),
            ("TIER_ID", Some(&lane.name)),
        ]
        .map(|(name, value)| {
            value.map(|value| format!(r#" {name}="{}""#, escape(value))).unwrap_or_default()
        });
        writeln!(output, "<TIER{}>", attributes.concat())?;
        for (index, turn) in lane.turns.iter().enumerate() {
            let id = first_id + index;
            let (element, place) = match tie.as_ref().filter(|tie| tie.is_symbolic()) {
                Some(tie) => {
                    let previous =
                        tie.has_previous(index).then(|| format!(r#" PREVIOUS_ANNOTATION="a{}""#, id - 1));
                    let parent = first_ids[tie.parent] + tie.holders[index];
                    ("REF", format!(r#"ANNOTATION_REF="a{parent}"{}"#, previous.unwrap_or_default()))
                }
                None => {
                    let [start, end] = [pairs[index].0, pairs[index].1].map(|slot| numbers[slot]);
                    ("ALIGNABLE", format!(r#"TIME_SLOT_REF1="ts{start}" TIME_SLOT_REF2="ts{end}""#))
                }
            };
            let words = escape(turn.words.as_deref().unwrap_or_default());
            writeln!(
                output,
                r#"<ANNOTATION><{element}_ANNOTATION ANNOTATION_ID="a{id}" {place}><ANNOTATION_VALUE>{words}</ANNOTATION_VALUE></{element}_ANNOTATION></ANNOTATION>"#
            )?;
        }
        writeln!(output, "</TIER>")?;
    }
    for (name, constraint) in types {
        let is_timed = !matches!(constraint, Some(SymbolicAssociation | SymbolicSubdivision));
        let named =
            constraint.map(|own| format!(r#" CONSTRAINTS="{}""#, constraint_name(own))).unwrap_or_default();
        writeln!(
            output,
            r#"<LINGUISTIC_TYPE{named} GRAPHIC_REFERENCES="false" LINGUISTIC_TYPE_ID="{}" TIME_ALIGNABLE="{is_timed}"/>"#,
            escape(&name)
        )?;
    }
    for constraint in
        [TimeSubdivision, SymbolicSubdivision, SymbolicAssociation, IncludedIn].map(constraint_name)
    {
        writeln!(
            output,
            r#"<CONSTRAINT DESCRIPTION="{}" STEREOTYPE="{constraint}"/>"#,
            constraint.replace('_', " ")
        )?;
    }
    writeln!(output, "</ANNOTATION_DOCUMENT>")
}
