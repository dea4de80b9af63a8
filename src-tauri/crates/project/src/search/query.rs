//! What a person types, as an index expression. Any text is a query: only folded tokens reach
//! SQLite, so nothing typed is ever syntax.

use super::{
    Search,
    index::filter,
    words::{facet, words},
};
use crate::sync::AnnotationSyncState;
use postil_model::Result;

/// Past this many completions, the index's own prefix search is the quicker.
const MOST_COMPLETIONS: u32 = 24;
const MOST_TERMS: usize = 64;
const YEARS: std::ops::RangeInclusive<u32> = 1970..=2100;
const NOTHING: &str = "\"§§\"";

#[derive(Default)]
pub struct Query {
    /// `None` matches everything.
    pub expression: Option<String>,
    /// Sync states are not in the index, since they change without an edit.
    pub sync: Vec<AnnotationSyncState>,
}

/// Splits at spaces outside quotation marks. Says of each part whether it had any.
pub fn terms(text: &str) -> Vec<(String, bool)> {
    let (mut terms, mut is_open) = (vec![(String::new(), false)], false);
    for mark in text.chars() {
        let last = terms.len() - 1;
        match mark {
            '"' | '“' | '”' | '„' => (is_open, terms[last].1) = (!is_open, true),
            _ if mark.is_whitespace() && !is_open => terms.push(Default::default()),
            _ => terms[last].0.push(mark),
        }
    }
    terms.into_iter().filter(|(term, quoted)| !term.is_empty() || *quoted).take(MOST_TERMS).collect()
}

fn any_of(tokens: impl IntoIterator<Item = String>) -> String {
    let quoted: Vec<String> = tokens.into_iter().map(|token| format!("\"{token}\"")).collect();
    if quoted.is_empty() { NOTHING.into() } else { format!("({})", quoted.join(" OR ")) }
}

/// The years, months and days that together make up all that is before or after a date.
fn dates_beyond(date: &str, side: std::cmp::Ordering) -> Vec<String> {
    let within = |length: usize, last: u32| {
        date.get(..length)
            .filter(|_| date.len() > length)
            .into_iter()
            .flat_map(move |larger| (1..=last).map(move |part| format!("{larger}-{part:02}")))
    };
    let periods = YEARS.map(|year| year.to_string()).chain(within(4, 12)).chain(within(7, 31));
    periods
        .filter(|period| date.get(..period.len()).is_some_and(|own| period.as_str().cmp(own) == side))
        .map(|period| facet(filter::DATE, &period))
        .collect()
}

impl Search<'_> {
    pub fn parse_query(&self, text: &str) -> Result<Query> {
        let (mut query, mut parts) = (Query::default(), Vec::new());
        for (term, is_quoted) in terms(text) {
            let (name, value) =
                term.split_once(':').map(|(name, value)| (name.to_lowercase(), value)).unwrap_or_default();
            let only = |kind: char| any_of([facet(kind, value)]);
            let after = |date| any_of(dates_beyond(date, std::cmp::Ordering::Greater));
            let before = |date| any_of(dates_beyond(date, std::cmp::Ordering::Less));
            parts.push(match name.as_str() {
                // A filter that is still being typed narrows nothing.
                "tag" | "author" | "purpose" | "source" | "date" | "after" | "before" | "kind" | "review"
                | "sync"
                    if value.is_empty() =>
                {
                    continue;
                }
                "tag" => only(filter::TAG),
                "purpose" => only(filter::PURPOSE),
                "kind" | "selector" => only(filter::KIND),
                "review" => only(filter::REVIEW),
                "date" => only(filter::DATE),
                "after" => after(value),
                "before" => before(value),
                "author" => words(value)
                    .split(' ')
                    .map(|name| any_of([facet(filter::AUTHOR, name)]))
                    .collect::<Vec<_>>()
                    .join(" AND "),
                "source" => {
                    let sources = self.store.sources()?.into_iter().filter(|source| {
                        words(&source.label).contains(&words(value)) || source.location == value
                    });
                    any_of(sources.map(|source| facet(filter::SOURCE, &source.key.to_string())))
                }
                "sync" => match serde_json::from_value(value.to_lowercase().into()) {
                    Ok(state) => {
                        query.sync.push(state);
                        continue;
                    }
                    Err(_) => NOTHING.into(),
                },
                _ if words(&term).is_empty() => continue,
                _ => self.phrase(&words(&term), is_quoted)?,
            });
        }
        // Punctuation alone is in no note's index, and must not find them all.
        let is_blank = text.trim().is_empty()
            || text.trim().ends_with(':') && !words(text).is_empty()
            || !query.sync.is_empty();
        query.expression = if parts.is_empty() {
            (!is_blank).then(|| NOTHING.to_owned())
        } else {
            Some(parts.join(" AND "))
        };
        Ok(query)
    }

    /// An unquoted word matches as a prefix, since it may still be being typed.
    fn phrase(&self, phrase: &str, is_whole: bool) -> Result<String> {
        let (start, last) = phrase.split_at(phrase.rfind(' ').map_or(0, |space| space + 1));
        let endings = if is_whole {
            vec![last.to_owned()]
        } else {
            self.store.words_starting(last, MOST_COMPLETIONS + 1)?
        };
        Ok(if endings.len() > MOST_COMPLETIONS as usize {
            format!("\"{phrase}\"*")
        } else {
            any_of(endings.into_iter().map(|word| format!("{start}{word}")))
        })
    }
}
