//! Finds a passage in a text that may have changed. In doubt it finds nothing.

use super::{Span, Text, Unit, fuzzy};
use crate::json;
use postil_model::{NodeRange, Part, Passage, Selector};
use serde_json::Value;

/// A unique quote at least this long is accepted without checking its context.
const DISTINCTIVE: usize = 30;
/// Unrelated prose agrees by about a quarter.
const CONVINCING_CONTEXT: f64 = 0.6;
const MOST_EDITS: f64 = 0.2;
const LONGEST_FUZZY_QUOTE: usize = 4000;
const SEED: usize = 6;
const MAX_WINDOWS: usize = 200;

/// The text with each run of white space as one space, and a map back to the original offsets.
pub struct Loose {
    text: String,
    /// After each run that shrank: the offset here, and in the original.
    shifts: Vec<(usize, usize)>,
}

fn collapsed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Loose {
    pub fn of(original: &str) -> Self {
        let (mut text, mut shifts) = (String::with_capacity(original.len()), vec![(0, 0)]);
        for word in original.split_whitespace() {
            let (at, (here, there)) =
                (word.as_ptr().addr() - original.as_ptr().addr(), shifts[shifts.len() - 1]);
            shifts.extend((at - there != text.len() - here).then_some((text.len(), at)));
            text.extend([word, " "]);
        }
        Self { text, shifts }
    }

    /// `span` starts and ends within words.
    fn original(&self, span: &Span) -> Span {
        let back = |at: usize| {
            let (here, there) = self.shifts[self.shifts.partition_point(|(here, _)| *here <= at) - 1];
            there + at - here
        };
        back(span.start)..back(span.end - 1) + 1
    }

    fn starts<'a>(&'a self, needle: &'a str) -> impl Iterator<Item = usize> {
        let step = needle.chars().next().map_or(1, char::len_utf8);
        let next = move |from: usize| Some(from + self.text.get(from..)?.find(needle)?);
        std::iter::successors(next(0).filter(|_| !needle.is_empty()), move |last| next(last + step))
    }

    pub fn occurrences(&self, quote: &str, within: &Span) -> Vec<Span> {
        let quote = collapsed(quote);
        self.starts(&quote)
            .map(|at| self.original(&(at..at + quote.len())))
            .filter(|span| within.start <= span.start && span.end <= within.end)
            .collect()
    }

    /// Near misses, looked for only around the places where some piece of the quote stands.
    fn near_misses(&self, quote: &str) -> Vec<Span> {
        let quote = collapsed(quote);
        let (marks, mut found) = (
            quote.char_indices().map(|(at, _)| at).chain([quote.len()]).collect::<Vec<_>>(),
            Vec::<Span>::new(),
        );
        let allowed = ((marks.len() - 1) as f64 * MOST_EDITS) as usize;
        let seeds = marks
            .windows(SEED.min(marks.len() / 2).max(2) + 1)
            .step_by(3)
            .map(|piece| (piece[0], &quote[piece[0]..piece[piece.len() - 1]]));
        let mut hits: Vec<Vec<usize>> = seeds
            .take(16)
            .map(|(lead, seed)| {
                self.starts(seed).map(|at| at.saturating_sub(lead)).take(MAX_WINDOWS).collect()
            })
            .collect();
        hits.sort_by_key(Vec::len);
        let mut tried: Vec<usize> = Vec::new();
        for start in
            hits.concat().into_iter().take(MAX_WINDOWS).filter(|_| quote.len() <= LONGEST_FUZZY_QUOTE)
        {
            if tried.iter().any(|other| other.abs_diff(start) <= allowed) {
                continue;
            }
            tried.push(start);
            let from = self.text.floor_char_boundary(start.saturating_sub(allowed * 3 + 3));
            let window =
                &self.text[from..self.text.ceil_char_boundary(start + quote.len() + allowed * 3 + 3)];
            let (edits, run) = fuzzy::closest(&quote, window);
            let words = window[run.clone()].trim();
            let at = from + run.start + window[run].find(words).unwrap_or(0);
            if edits <= allowed
                && !words.is_empty()
                && !found.iter().any(|other| other.start < at + words.len() && at < other.end)
            {
                found.push(at..at + words.len());
            }
        }
        found.iter().map(|span| self.original(span)).collect()
    }
}

impl Text {
    /// `is_unchanged`: the file is as it was added, so that a bare position can be believed.
    pub fn anchor(&self, selector: &Selector, is_unchanged: bool) -> Option<Span> {
        let whole = 0..self.content.len();
        match &selector.part {
            Part::Passage(passage) => {
                let scope = passage.within.as_ref().and_then(|outer| self.select(outer, &whole, None));
                scope
                    .and_then(|scope| self.passage(passage, &scope, is_unchanged))
                    .or_else(|| self.passage(passage, &whole, is_unchanged))
            }
            Part::Unknown(structure) if is_unchanged => self.select(structure, &whole, None),
            _ => None,
        }
        .filter(|span| !span.is_empty())
    }

    fn path(&self, path: &str, within: Option<&Span>) -> Option<Span> {
        match &self.elements {
            Some(elements) => elements.by_path(path, within),
            // A browser shows plain text in one `pre`.
            None => path
                .split('/')
                .all(|step| ["", "html", "body", "pre"].contains(&step.trim_end_matches("[1]")))
                .then_some(0..self.content.len()),
        }
    }

    fn offset(&self, within: &Span, count: u64, unit: Unit) -> Option<usize> {
        self.offsets
            .byte(&self.content, self.count(within.start, unit).checked_add(count)?, unit)
            .filter(|byte| *byte <= within.end)
    }

    fn range(&self, ranges: &[NodeRange]) -> Option<Span> {
        let (first, last) = (ranges.first()?, ranges.last()?);
        let boundary = |path: &str, count| self.offset(&self.path(path, None)?, count, Unit::Utf16);
        Some(boundary(&first.start, first.start_offset)?..boundary(&last.end, last.end_offset)?)
            .filter(|span| !span.is_empty())
    }

    /// Follows a W3C selector and its refinements.
    fn select(&self, selector: &Value, within: &Span, element: Option<&Span>) -> Option<Span> {
        let value = json::text(selector, &["value"]);
        let span = match json::kind(selector) {
            "CssSelector" => self.elements.as_ref()?.by_css(value?, within)?,
            "XPathSelector" => self.path(value?, element)?,
            "FragmentSelector" => self.elements.as_ref()?.by_id(value?.trim_start_matches('#'))?,
            "TextPositionSelector" => {
                let boundary = |key| self.offset(within, json::count(selector, key)?, Unit::CodePoint);
                boundary("start")?..boundary("end")?
            }
            "TextQuoteSelector" => {
                self.passage(&crate::w3c::read_selector::passage(selector)?, within, false)?
            }
            "RangeSelector" => {
                self.select(&selector["startSelector"], within, element)?.start
                    ..self.select(&selector["endSelector"], within, element)?.start
            }
            _ => return None,
        };
        match json::many(selector.get("refinedBy")) {
            _ if span.start > span.end => None,
            [] => Some(span),
            refinements => refinements.iter().find_map(|inner| self.select(inner, &span, Some(&span))),
        }
    }

    /// How well the text around a span matches the passage's context: for the better side, and for both.
    fn context(&self, passage: &Passage, span: &Span) -> Option<(f64, f64)> {
        let before = passage.prefix.as_ref().and_then(|prefix| {
            fuzzy::agreement(prefix.chars().rev(), self.content[..span.start].chars().rev())
        });
        let after = passage
            .suffix
            .as_ref()
            .and_then(|suffix| fuzzy::agreement(suffix.chars(), self.content[span.end..].chars()));
        let (first, second) = (before.or(after)?, after.or(before)?);
        Some((first.max(second), first.midpoint(second)))
    }

    fn passage(&self, passage: &Passage, within: &Span, is_unchanged: bool) -> Option<Span> {
        // Browser tools count positions in UTF-16 units, whatever the W3C says.
        let positions = [Unit::CodePoint, Unit::Utf16].map(|unit| self.span(passage.position?, unit));
        let hints: Vec<Span> = positions.into_iter().chain([self.range(&passage.ranges)]).flatten().collect();
        let Some(quote) = passage.exact.as_deref().filter(|quote| !quote.trim().is_empty()) else {
            return hints.into_iter().next().filter(|_| is_unchanged);
        };
        let is_intact = |span: &&Span| {
            collapsed(&self.content[(*span).clone()]) == collapsed(quote)
                && self.context(passage, span).is_none_or(|(_, both)| both == 1.0)
        };
        if let Some(span) = hints.iter().find(is_intact) {
            return Some(span.clone());
        }
        let exact = self.loose.occurrences(quote, within);
        let is_distinctive = quote.chars().count() >= DISTINCTIVE;
        let is_hinted =
            |span: &Span| hints.iter().any(|hint| hint.start <= span.start && span.end <= hint.end);
        let choose = |candidates: &[Span], is_exact: bool| {
            let mut ranked: Vec<(f64, &Span)> = Vec::new();
            for span in candidates {
                match self.context(passage, span) {
                    Some((side, both))
                        if both >= CONVINCING_CONTEXT || (is_exact && side > 0.9 && both >= 0.5) =>
                    {
                        ranked.push((both, span))
                    }
                    context
                        if candidates.len() == 1 && (is_distinctive || (is_exact && context.is_none())) =>
                    {
                        ranked.push((0.0, span))
                    }
                    _ => {}
                }
            }
            let best = ranked.iter().map(|(score, _)| *score).fold(0.0, f64::max);
            ranked.retain(|(score, _)| *score > best - 0.02);
            if ranked.len() > 1 {
                ranked.retain(|(_, span)| is_hinted(span));
            }
            (ranked.len() == 1).then(|| (best, ranked[0].1.clone()))
        };
        // The words may stand unchanged somewhere else, while the passage itself has been corrected.
        match choose(&exact, true) {
            Some((score, span)) if score > 0.9 => Some(span),
            found => {
                let misses: Vec<Span> = self
                    .loose
                    .near_misses(quote)
                    .into_iter()
                    .filter(|span| within.start <= span.start && span.end <= within.end)
                    .collect();
                choose(&misses, false)
                    .filter(|(score, _)| found.as_ref().is_none_or(|(exact_score, _)| score > exact_score))
                    .or(found)
                    .map(|(_, span)| span)
            }
        }
        .map(|span| self.widened(span, quote))
    }
}
