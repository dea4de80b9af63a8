//! Keeps the index of pages' text up to date, and asks it which words there are.

use super::{PageTexts, tokens};
use postil_model::{Result, page_text::PageText};
use rayon::prelude::*;
use std::collections::{BTreeSet, HashSet};

/// Few enough for one short transaction, even of newspapers' pages.
const PAGES_AT_ONCE: u32 = 48;
const WORDS_REMEMBERED: usize = 500_000;

impl PageTexts<'_> {
    pub fn update_text_index(&self) -> Result<()> {
        let mut known = HashSet::<String>::new();
        while !self.store.unindexed_texts(1)?.is_empty() {
            self.store.transaction(|| {
                let changes = self.store.unindexed_texts(PAGES_AT_ONCE)?;
                let Some((version, _)) = changes.last() else { return Ok(()) };
                let canvases: BTreeSet<_> = changes.iter().map(|(_, canvas)| *canvas).collect();
                let stored = canvases
                    .iter()
                    .map(|canvas| self.store.page_text_json(*canvas))
                    .collect::<Result<Vec<_>>>()?;
                let tokenise = |json: Option<String>| {
                    let text: PageText =
                        json.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
                    let tokens: Vec<String> =
                        tokens::of_page(&text).into_iter().map(|token| token.text).collect();
                    (
                        tokens.join(" "),
                        tokens.into_iter().filter(|word| !known.contains(word)).collect::<Vec<_>>(),
                    )
                };
                let mut new = BTreeSet::new();
                for (canvas, (tokens, words)) in
                    canvases.iter().zip(stored.into_par_iter().map(tokenise).collect::<Vec<_>>())
                {
                    self.store.index_text(*canvas, &tokens)?;
                    new.extend(words);
                }
                self.store.finish_indexing_texts(*version, new.iter().map(String::as_str))?;
                if known.len() < WORDS_REMEMBERED {
                    known.extend(new);
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// The indexed words that have one letter more, less or different. It walks only where the index has words, so
    /// it needs no alphabet.
    pub(super) fn words_near(&self, word: &str) -> Result<Vec<String>> {
        let mut candidates = BTreeSet::new();
        for at in word.char_indices().map(|(at, _)| at).chain([word.len()]) {
            let (start, rest) = word.split_at(at);
            let after = &rest[rest.chars().next().map_or(0, char::len_utf8)..];
            candidates.insert(format!("{start}{after}"));
            let mut from = format!("{start} ");
            while let Some(letter) =
                self.store.text_words(start, &from, 1)?.first().and_then(|found| found[at..].chars().next())
            {
                candidates.extend([format!("{start}{letter}{rest}"), format!("{start}{letter}{after}")]);
                from = format!("{start}{letter}{}", char::MAX);
            }
        }
        let mut near = Vec::new();
        for candidate in candidates {
            near.extend(
                self.store
                    .text_words(&candidate, &candidate, 1)?
                    .into_iter()
                    .filter(|found| *found == candidate),
            );
        }
        Ok(near)
    }
}
