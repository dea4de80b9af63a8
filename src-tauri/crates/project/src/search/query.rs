//! What a person types, as an index expression. Any text is a query: only folded tokens reach
//! SQLite, so nothing typed is ever syntax.

use super::{Search, conditions::Condition, index::filter};
use crate::{
    sync::AnnotationSyncState,
    words::{facet, is_filter, terms, words},
};
use postil_model::Result;
use postil_store::CanvasKey;
use std::collections::HashSet;

/// Past this many completions, the index's own prefix search is the quicker.
const MOST_COMPLETIONS: u32 = 24;
const YEARS: std::ops::RangeInclusive<u32> = 1970..=2100;
const NOTHING: &str = "\"§§\"";

#[derive(Default)]
pub struct Query {
    /// `None` matches everything.
    pub expression: Option<String>,
    /// Sync states are not in the index, since they change without an edit.
    pub sync: Vec<AnnotationSyncState>,
    /// Nor is the library, which is rearranged without one.
    pub canvases: Option<HashSet<CanvasKey>>,
    /// The index knows only which fields an annotation has.
    pub conditions: Vec<Condition>,
}

impl Query {
    fn keep_to(&mut self, canvases: HashSet<CanvasKey>) {
        self.canvases = Some(self.canvases.take().map(|earlier| &earlier & &canvases).unwrap_or(canvases));
    }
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
                _ if value.is_empty() && is_filter(&term) => continue,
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
                    query.keep_to(self.catalogue.canvases_of_filter(value)?);
                    continue;
                }
                "described" => {
                    let tree = self.catalogue.tree()?;
                    let nodes = self.catalogue.described_with(
                        &tree,
                        &if is_quoted { format!("\"{value}\"") } else { value.to_owned() },
                    )?;
                    query.keep_to(nodes.into_iter().flat_map(|node| tree.canvases_in(node)).collect());
                    continue;
                }
                "field" => {
                    let condition = Condition::parse(value);
                    let has_it = any_of([facet(filter::FIELD, &condition.field)]);
                    query.conditions.push(condition);
                    has_it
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
            || !query.sync.is_empty()
            || query.canvases.is_some();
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
