//! Hits with all that is needed to cite them: where they are, the words that matched, and their fields.

use super::{Hit, Search};
use crate::{
    catalogue::Citation,
    words::{is_filter, terms, words},
};
use postil_formats::markup;
use postil_model::{Annotation, FieldType, FieldValue, Part, Result, date_meaning, number_in};
use postil_store::AnnotationKey;
use serde::Serialize;
use std::collections::{BTreeMap, HashMap, hash_map::Entry};
use ts_rs::TS;

const WORDS_BEFORE: usize = 6;
const WORDS_SHOWN: usize = 32;

/// The part of a note that has a query's words.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct Excerpt {
    /// On one line.
    pub text: String,
    /// The indices of the words that match, among those between its spaces.
    pub words: Vec<usize>,
}

/// A hit that can be cited.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Finding {
    /// The annotation and its canvas.
    #[serde(flatten)]
    pub hit: Hit,
    /// Where its page is.
    pub citation: Citation,
    /// `None` if it was found by filters or tags alone.
    pub excerpt: Option<Excerpt>,
    /// Its fields and attributes.
    pub fields: Vec<FieldValue>,
    /// For those that are numbers or dates, a number to sort them by.
    pub sort_keys: BTreeMap<String, f64>,
}

/// One page of a search's results.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct Findings {
    /// Newest first.
    pub hits: Vec<Finding>,
    /// The `before` of the next page, if there may be one.
    pub next: Option<AnnotationKey>,
}

/// `wanted` are the query's tokens, each after a space, and before one too if it must be whole.
fn excerpt(annotation: &Annotation, wanted: &[String]) -> Option<Excerpt> {
    let notes = annotation
        .bodies
        .iter()
        .filter(|body| !body.is_tag() && body.field_name().is_none())
        .map(markup::summary);
    let quote = annotation.target.selector.iter().filter_map(|selector| match &selector.part {
        Part::Passage(passage) => passage.exact.clone(),
        _ => None,
    });
    let fields = annotation.fields().map(|field| format!("{}: {}", field.name, field.value));
    let in_text = |text: String| {
        let all: Vec<&str> = text.split_whitespace().collect();
        let matches =
            |at: &usize| wanted.iter().any(|token| format!(" {} ", words(all[*at])).contains(token));
        let start = (0..all.len()).find(matches)?.saturating_sub(WORDS_BEFORE);
        let end = all.len().min(start + WORDS_SHOWN);
        let [before, after] = [start > 0, end < all.len()].map(|is_cut| if is_cut { "…" } else { "" });
        let words = (start..end).filter(matches).map(|at| at - start).collect();
        Some(Excerpt { text: format!("{before}{}{after}", all[start..end].join(" ")), words })
    };
    let excerpts: Vec<Excerpt> = notes.chain(quote).chain(fields).filter_map(in_text).collect();
    excerpts.into_iter().rev().max_by_key(|one| one.words.len())
}

fn sort_key(field: &FieldValue) -> Option<(String, f64)> {
    let key = if field.kind == FieldType::Date {
        date_meaning(&field.value)?.sort_key()
    } else {
        number_in(&field.value)?
    };
    Some((field.name.clone(), key))
}

impl Search<'_> {
    pub fn find(&self, query: &str, before: Option<AnnotationKey>, limit: usize) -> Result<Findings> {
        let (found, tree, mut citations) =
            (self.search(query, before, limit)?, self.catalogue.tree()?, HashMap::new());
        let mut wanted = Vec::new();
        for (term, is_quoted) in terms(query).into_iter().filter(|(term, _)| !is_filter(term)) {
            wanted.extend(
                words(&term)
                    .split_whitespace()
                    .map(|token| format!(" {token}{}", if is_quoted { " " } else { "" })),
            );
        }
        let finding = |hit: Hit| {
            let annotation = self.store.revision(hit.annotation.revision)?.model()?;
            let citation = match citations.entry(hit.canvas) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => place.insert(self.catalogue.citation_of_canvas(&tree, hit.canvas)?),
            };
            let fields: Vec<FieldValue> = annotation.fields().collect();
            let (excerpt, sort_keys) = (
                wanted.first().and_then(|_| excerpt(&annotation, &wanted)),
                fields.iter().filter_map(sort_key).collect(),
            );
            Ok(Finding { hit, citation: citation.clone(), excerpt, fields, sort_keys })
        };
        Ok(Findings { hits: found.hits.into_iter().map(finding).collect::<Result<_>>()?, next: found.next })
    }
}
