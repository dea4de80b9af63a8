//! Deals turns out among tiers, since neither ELAN nor Praat lets two overlap in one.

use super::turn::Turn;
use crate::{HeldItems, PageFacts, page_facts::PageReader};
use std::{collections::HashSet, io};

const WORDS: &str = "Transcript";
const NOTES: &str = "Notes";

/// Turns in order of time, none of which overlap. Each has all its text in `words`.
pub struct Lane {
    pub name: String,
    pub turns: Vec<Turn>,
}

/// The turns that a format has held back, in the order in which they were made, and their recording.
pub fn held_turns(items: &mut HeldItems) -> io::Result<(Vec<Turn>, PageFacts)> {
    let (mut turns, mut pages, mut recording) = (Vec::new(), PageReader::default(), None);
    items.each(|item| {
        let (facts, turn) = pages.split(item);
        recording.get_or_insert_with(|| facts.clone());
        turns.push(serde_json::from_str(turn)?);
        Ok(())
    })?;
    Ok((turns, recording.unwrap_or_default()))
}

/// A passage's notes get a tier of their own, apart from what was said.
fn with_names(turn: Turn) -> Vec<(String, Turn)> {
    let own = turn.tier.clone().or(turn.speaker.clone());
    if turn.words.is_none() && !turn.text().is_empty() {
        return vec![(own.unwrap_or(NOTES.into()), Turn { words: Some(turn.text()), ..turn })];
    }
    let notes = (!turn.notes.is_empty()).then(|| Turn::spoken(turn.start, turn.end(), turn.notes.join("\n")));
    std::iter::once((own.unwrap_or(WORDS.into()), turn))
        .chain(notes.map(|notes| (NOTES.into(), notes)))
        .collect()
}

/// In the order of their first turns. Turns share a lane only if they have one name and are of one `kind`.
pub fn lanes<Kind: PartialEq>(turns: Vec<Turn>, kind: impl Fn(&Turn) -> Kind) -> Vec<Lane> {
    let mut groups: Vec<((String, Kind), Vec<Turn>)> = Vec::new();
    for (name, turn) in turns.into_iter().flat_map(with_names) {
        let key = (name, kind(&turn));
        match groups.iter_mut().rev().find(|(own, _)| *own == key) {
            Some((_, turns)) => turns.push(turn),
            None => groups.push((key, vec![turn])),
        }
    }
    let mut all: Vec<Lane> = Vec::new();
    for ((name, _), mut turns) in groups {
        turns.sort_by(|a, b| a.start.total_cmp(&b.start).then(a.end().total_cmp(&b.end())));
        let first = all.len();
        for turn in turns {
            let has_room = |last: &Turn| last.end() <= turn.start && last.start < turn.start;
            match all[first..].iter_mut().find(|lane| lane.turns.last().is_none_or(has_room)) {
                Some(lane) => lane.turns.push(turn),
                None => all.push(Lane { name: name.clone(), turns: vec![turn] }),
            }
        }
    }
    let (mut taken, mut named) =
        (HashSet::<String>::from_iter(all.iter().map(|lane| lane.name.clone())), HashSet::new());
    for lane in all.iter_mut().filter(|lane| !named.insert(lane.name.clone())) {
        let numbered = (2..).map(|number| format!("{} ({number})", lane.name));
        lane.name = numbered.into_iter().find(|name| taken.insert(name.clone())).unwrap_or_default();
    }
    all
}
