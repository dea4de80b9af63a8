//! Brings the search index up to the end of the log.

use super::{
    Search,
    words::{facet, push_words, words},
};
use postil_formats::markup;
use postil_model::{Annotation, Part, Result, Shape, purpose};
use postil_store::SourceKey;
use rayon::prelude::*;
use std::{
    collections::{HashMap, HashSet},
    time::{Duration, Instant},
};

const REVISIONS_AT_ONCE: u32 = 4000;
const TRANSACTION_TIME: Duration = Duration::from_millis(500);

pub mod filter {
    pub const TAG: char = 't';
    pub const AUTHOR: char = 'a';
    pub const PURPOSE: char = 'p';
    pub const SOURCE: char = 's';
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

fn tokens_of(annotation: &Annotation, source: SourceKey) -> String {
    let (target, mut tokens) = (&annotation.target, String::new());
    let mut facets = vec![facet(filter::SOURCE, &source.to_string())];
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
        let (mut sources, mut known_words) = (HashMap::new(), HashSet::<String>::new());
        while self.store.indexed_revision()? < self.store.latest_revision()? {
            self.store.transaction(|| {
                let (began, latest, mut done) =
                    (Instant::now(), self.store.latest_revision()?, self.store.indexed_revision()?);
                let mut new_words = Vec::new();
                while done < latest && began.elapsed() < TRANSACTION_TIME {
                    let until = latest.min(done + i64::from(REVISIONS_AT_ONCE));
                    let heads = self.store.heads_between(done, until)?;
                    for named in heads.iter().map(|head| head.canvases[0]) {
                        if let std::collections::hash_map::Entry::Vacant(entry) = sources.entry(named) {
                            entry.insert(self.store.canvas(named)?.source);
                        }
                    }
                    let tokens = heads.par_iter().map(|head| {
                        let model = head
                            .is_live()
                            .then(|| head.model().ok())
                            .flatten()
                            .filter(|model| !model.is_georeference() && model.related().is_none());
                        model.map(|model| tokens_of(&model, sources[&head.canvases[0]]))
                    });
                    for (head, tokens) in heads.iter().zip(tokens.collect::<Vec<_>>()) {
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
