//! Brings the search index up to the end of the log.

use super::Search;
use crate::words::{facet, push_words, words};
use postil_formats::markup;
use postil_model::{Annotation, Part, Result, Shape, purpose};
use rayon::prelude::*;
use std::{
    collections::HashSet,
    time::{Duration, Instant},
};

const REVISIONS_AT_ONCE: u32 = 4000;
const TRANSACTION_TIME: Duration = Duration::from_millis(500);

pub mod filter {
    pub const TAG: char = 't';
    pub const AUTHOR: char = 'a';
    pub const PURPOSE: char = 'p';
    pub const FIELD: char = 'f';
    pub const DATE: char = 'd';
    pub const KIND: char = 'k';
    pub const REVIEW: char = 'r';
}

fn kinds(annotation: &Annotation) -> Vec<&'static str> {
    let Some(selector) = &annotation.target.selector else {
        return vec![if annotation.parent().is_some() { "reply" } else { "whole" }];
    };
    let kind = match &selector.part {
        Part::Shape(Shape::Rectangle(_)) => "rectangle",
        Part::Shape(Shape::Polygon(_) | Shape::Multipolygon(_)) => "polygon",
        Part::Shape(Shape::Ellipse(_)) => "ellipse",
        Part::Shape(Shape::Line(_)) => "line",
        Part::Shape(Shape::Polyline(_) | Shape::Group { .. }) => "freehand",
        Part::Shape(Shape::Point { .. }) => "point",
        Part::Time(_) => "time",
        Part::Place(_) => "place",
        Part::Passage(_) => "passage",
        Part::Cells(_) => "cells",
        Part::Unknown(_) => "unknown",
    };
    [Some(kind), selector.shape().map(|_| "shape"), selector.during.map(|_| "time")]
        .into_iter()
        .flatten()
        .collect()
}

fn tokens_of(annotation: &Annotation) -> String {
    let (target, mut tokens) = (&annotation.target, String::new());
    let mut facets = Vec::from_iter(annotation.fields().map(|field| facet(filter::FIELD, &field.name)));
    for body in &annotation.bodies {
        push_words(&mut tokens, &markup::words(body));
        // Keeps a phrase from running on from one body into the next.
        tokens.push_str("§ ");
        facets.push(facet(filter::PURPOSE, body.purpose.as_deref().unwrap_or(purpose::COMMENTING)));
        facets.extend(body.is_tag().then(|| facet(filter::TAG, body.text())));
    }
    for (_, text) in annotation.attribute_texts() {
        push_words(&mut tokens, &text);
        tokens.push_str("§ ");
    }
    if let Some(Part::Passage(passage)) = target.selector.as_ref().map(|selector| &selector.part) {
        push_words(&mut tokens, passage.exact.as_deref().unwrap_or_default());
    }
    facets.extend(annotation.motivations.iter().map(|motivation| facet(filter::PURPOSE, motivation)));
    for author in
        std::iter::once(&target.creator).chain(annotation.bodies.iter().map(|body| &body.creator)).flatten()
    {
        facets.extend(words(author.label()).split(' ').map(|name| facet(filter::AUTHOR, name)));
    }
    facets.extend(
        [4, 7, 10]
            .iter()
            .filter_map(|length| Some(facet(filter::DATE, target.created.as_ref()?.get(..*length)?))),
    );
    facets.extend(kinds(annotation).into_iter().map(|kind| facet(filter::KIND, kind)));
    facets.extend(annotation.review().map(|review| facet(filter::REVIEW, review.name())));
    facets.sort_unstable();
    facets.dedup();
    tokens + &facets.join(" ")
}

impl Search<'_> {
    /// In short transactions, so that drawing goes on. A search does this first by itself.
    pub fn update_index(&self) -> Result<()> {
        let (mut known_fields, mut known_words) = (HashSet::new(), HashSet::<String>::new());
        while self.store.indexed_revision()? < self.store.latest_revision()? {
            self.store.transaction(|| {
                let (began, latest, mut done) =
                    (Instant::now(), self.store.latest_revision()?, self.store.indexed_revision()?);
                let mut new_words = Vec::new();
                while done < latest && began.elapsed() < TRANSACTION_TIME {
                    let until = latest.min(done + i64::from(REVISIONS_AT_ONCE));
                    let heads = self.store.heads_between(done, until)?;
                    let tokens = heads.par_iter().map(|head| {
                        let model = head
                            .is_live()
                            .then(|| head.model().ok())
                            .flatten()
                            .filter(|model| !model.is_georeference() && model.related().is_none());
                        model.map(|model| (tokens_of(&model), Vec::from_iter(model.fields()))).unzip()
                    });
                    for (head, (tokens, fields)) in heads.iter().zip(tokens.collect::<Vec<_>>()) {
                        for field in fields.into_iter().flatten() {
                            if known_fields.insert((field.name.clone(), field.kind.name())) {
                                self.store.note_field_name(&field.name, field.kind.name())?;
                            }
                        }
                        self.store.index(head, tokens.as_deref())?;
                        for word in tokens.iter().flat_map(|tokens| tokens.split(' ')) {
                            if !word.starts_with('§') && !known_words.contains(word) {
                                known_words.insert(word.to_owned());
                                new_words.push(word.to_owned());
                            }
                        }
                    }
                    done = until;
                }
                new_words.sort_unstable();
                self.store.finish_indexing(done, new_words.iter().map(String::as_str))
            })?;
            known_words.retain(|word| word.len() < 6);
        }
        Ok(())
    }
}
