//! Finds words in pages' text. The index gives the pages, and the lines are then found in each.

use super::{
    PageTexts,
    tokens::{self, Spot, Token},
    view::line_id,
};
use crate::words::{is_filter, terms, words};
use postil_model::{
    Result,
    page_text::{LineId, LineState, PageText, Xywh, union},
};
use postil_store::{Canvas, CanvasKey};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use ts_rs::TS;

const PAGES_AT_ONCE: u32 = 32;
/// Past this many completions, the index's own prefix search is the quicker.
const MOST_COMPLETIONS: u32 = 64;
/// A shorter word is not taken for the start of others.
const SHORTEST_COMPLETED: usize = 3;
/// A shorter word with one letter wrong is simply another word.
const SHORTEST_FORGIVEN: usize = 4;
const LONGEST_FORGIVEN: usize = 40;
const MOST_PHRASES: usize = 400;

/// Where the next page of hits begins.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, TS)]
pub struct TextCursor(CanvasKey, usize);

/// What to look for.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct TextQuery<'a> {
    /// Words and quoted phrases, which must all be on one page, and `source:`.
    pub text: &'a str,
    /// Whether one wrong letter in a word is forgiven.
    pub is_tolerant: bool,
    /// Where to go on from.
    pub from: TextCursor,
    /// The most lines to give.
    pub limit: usize,
}

impl<'a> TextQuery<'a> {
    /// From the start.
    pub fn new(text: &'a str, is_tolerant: bool, limit: usize) -> Self {
        Self { text, is_tolerant, limit, from: TextCursor::default() }
    }
}

/// One line that a search found.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TextHit {
    /// The IRI of its canvas.
    pub canvas: String,
    /// That canvas's key.
    pub canvas_key: CanvasKey,
    /// That canvas's label.
    pub canvas_label: String,
    /// The line's id.
    pub line: String,
    /// Its number on its page.
    pub number: LineId,
    /// Its text.
    pub text: String,
    /// Where its text comes from.
    pub state: LineState,
    /// The box of the first match. `None` if the line has no place.
    pub xywh: Option<Xywh>,
    /// The indices of the matching words among those of its text.
    pub words: Vec<usize>,
    /// The boxes of all that matches, also where that runs on into the next line.
    pub boxes: Vec<Xywh>,
}

/// One page of a search's results.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct TextHits {
    /// In the order in which their pages were added, and then in reading order.
    pub hits: Vec<TextHit>,
    /// Where the next page begins, if there is one.
    pub next: Option<TextCursor>,
    /// How many pages have text that has not been read or fetched yet, and so was not searched.
    pub unread: usize,
}

/// What one word of a query accepts.
struct Wanted {
    words: Vec<String>,
    /// Any word that starts so, where those are too many to list.
    prefix: Option<String>,
}

type Phrase = Vec<Wanted>;

impl Wanted {
    fn accepts(&self, token: &Token) -> bool {
        self.words.contains(&token.text)
            || self.prefix.as_ref().is_some_and(|prefix| token.text.starts_with(prefix))
    }

    fn quoted(&self) -> Vec<String> {
        self.words
            .iter()
            .map(|word| format!("\"{word}\""))
            .chain(self.prefix.iter().map(|prefix| format!("\"{prefix}\"*")))
            .collect()
    }
}

/// FTS5 has no choices within a phrase, so each way is spelled out. Past a limit it is asked only for the words.
fn expression(phrase: &[Wanted]) -> String {
    let choices: Vec<Vec<String>> = phrase.iter().map(Wanted::quoted).collect();
    if choices
        .iter()
        .try_fold(1_usize, |count, ways| count.checked_mul(ways.len()))
        .is_none_or(|count| count > MOST_PHRASES)
    {
        return Vec::from_iter(choices.iter().map(|ways| format!("({})", ways.join(" OR ")))).join(" AND ");
    }
    let extend = |starts: Vec<String>, ways: Vec<String>| {
        starts.iter().flat_map(|start| ways.iter().map(move |way| format!("{start} + {way}"))).collect()
    };
    format!("({})", choices.into_iter().reduce(extend).unwrap_or_default().join(" OR "))
}

/// By the line that they start in, the matches, each with the index of its phrase. Where some lines have all the
/// phrases, only those.
fn matches(text: &PageText, phrases: &[Phrase]) -> BTreeMap<usize, Vec<(usize, Vec<Spot>)>> {
    let (tokens, mut lines) = (tokens::of_page(text), BTreeMap::<usize, Vec<(usize, Vec<Spot>)>>::new());
    for (index, phrase) in phrases.iter().enumerate() {
        let runs_on = |run: &[Token]| {
            run.windows(2).all(|pair| (pair[0].first.0..=pair[0].first.0 + 2).contains(&pair[1].first.0))
        };
        let mut taken = BTreeSet::new();
        for run in tokens.windows(phrase.len()).filter(|run| {
            phrase.iter().zip(*run).all(|(wanted, token)| wanted.accepts(token)) && runs_on(run)
        }) {
            let spots: Vec<Spot> =
                run.iter().flat_map(|token| [Some(token.first), token.rest]).flatten().collect();
            // The half of a broken word is no second match.
            if !taken.contains(&spots[0]) {
                taken.extend(spots.iter().copied());
                lines.entry(spots[0].0).or_default().push((index, spots));
            }
        }
        if taken.is_empty() {
            return BTreeMap::new();
        }
    }
    let has_all = |found: &Vec<(usize, Vec<Spot>)>| {
        (0..phrases.len()).all(|index| found.iter().any(|(own, _)| *own == index))
    };
    if lines.values().any(has_all) {
        lines.retain(|_, found| has_all(found));
    }
    lines
}

fn hit(canvas: &Canvas, text: &PageText, index: usize, found: &[(usize, Vec<Spot>)]) -> TextHit {
    let (line, all) =
        (&text.lines[index], BTreeSet::from_iter(found.iter().flat_map(|(_, spots)| spots).copied()));
    let box_of = |(line, word): &Spot| text.lines[*line].placed_words().get(*word).map(|word| word.xywh);
    let first = found.iter().map(|(_, spots)| spots).min().into_iter().flatten();
    let first: Vec<Xywh> = first.filter(|(own, _)| *own == index).filter_map(box_of).collect();
    TextHit {
        canvas: canvas.iri.clone(),
        canvas_key: canvas.key,
        canvas_label: canvas.label.clone(),
        line: line_id(canvas.key, line.id),
        number: line.id,
        text: line.text.clone(),
        state: line.state,
        xywh: (!first.is_empty()).then(|| union(first).map(|number| (number * 100.0).round() / 100.0)),
        words: all.iter().filter(|(own, _)| *own == index).map(|(_, word)| *word).collect(),
        boxes: all.iter().filter_map(box_of).collect(),
    }
}

impl PageTexts<'_> {
    fn wanted(&self, word: &str, may_go_on: bool, is_tolerant: bool) -> Result<Wanted> {
        let (mut wanted, length) =
            (Wanted { words: vec![word.to_owned()], prefix: None }, word.chars().count());
        if may_go_on && length >= SHORTEST_COMPLETED {
            match self.store.text_words(word, word, MOST_COMPLETIONS + 1)? {
                many if many.len() > MOST_COMPLETIONS as usize => {
                    wanted = Wanted { words: Vec::new(), prefix: Some(word.to_owned()) }
                }
                few => wanted.words.extend(few.into_iter().filter(|other| other != word)),
            }
        }
        if is_tolerant && (SHORTEST_FORGIVEN..=LONGEST_FORGIVEN).contains(&length) {
            wanted.words.extend(self.words_near(word)?);
        }
        Ok(wanted)
    }

    /// The phrases, and the canvases to keep to if a source is named. No phrases if the query is for annotations only.
    fn parse(&self, query: TextQuery) -> Result<(Vec<Phrase>, Option<HashSet<CanvasKey>>)> {
        let (mut phrases, mut sources) = (Vec::new(), None);
        for (term, is_quoted) in terms(query.text) {
            let (name, value) =
                term.split_once(':').map(|(name, value)| (name.to_lowercase(), value)).unwrap_or_default();
            if is_filter(&term) && name != "source" {
                return Ok((Vec::new(), None));
            } else if name == "source" {
                sources = Some(value)
                    .filter(|value| !value.is_empty())
                    .map(|value| self.catalogue.canvases_of_filter(value))
                    .transpose()?;
                continue;
            }
            let folded = words(&term.replace('\u{ad}', ""));
            let parts: Vec<&str> = folded.split_whitespace().collect();
            let phrase = (1..).zip(&parts).map(|(number, word)| {
                self.wanted(word, !is_quoted && number == parts.len(), query.is_tolerant)
            });
            phrases.extend(Some(phrase.collect::<Result<Vec<_>>>()?).filter(|phrase| !phrase.is_empty()));
        }
        Ok((phrases, sources))
    }

    pub fn search_text(&self, query: TextQuery) -> Result<TextHits> {
        // A project that cannot be written to is searched as far as it has been indexed.
        if let Err(failure) = self.update_text_index() {
            tracing::warn!(key = failure.key(), "searching with an index that is behind");
        }
        let ((phrases, sources), TextCursor(mut first, first_line)) = (self.parse(query)?, query.from);
        let mut found = TextHits { hits: Vec::new(), next: None, unread: self.store.unread_texts()?.len() };
        let expression = Vec::from_iter(phrases.iter().map(|phrase| expression(phrase))).join(" AND ");
        while !phrases.is_empty() {
            let pages = self.store.pages_matching(&expression, first, PAGES_AT_ONCE)?;
            let Some(last) = pages.last() else { break };
            first = last + 1;
            for key in pages {
                let canvas = self.store.canvas(key)?;
                if canvas.key != key
                    || sources.as_ref().is_some_and(|sources| !sources.contains(&key))
                    || !self.store.is_shown(&canvas)?
                {
                    continue;
                }
                let text = self.store.page_text(key)?.unwrap_or_default();
                for (index, spots) in
                    matches(&text, &phrases).range(if key == query.from.0 { first_line } else { 0 }..)
                {
                    if found.hits.len() == query.limit {
                        return Ok(TextHits { next: Some(TextCursor(key, *index)), ..found });
                    }
                    found.hits.push(hit(&canvas, &text, *index, spots));
                }
            }
        }
        Ok(found)
    }
}
