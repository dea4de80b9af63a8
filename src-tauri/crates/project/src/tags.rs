//! Tags in use, their colours, and vocabularies to take them from.

use crate::words::words;
use crate::{
    encodings::{doubt_about, in_chosen},
    environment::Environment,
    search::Search,
};
use postil_formats::{encoding, vocabulary};
use postil_model::{Edit, Failure, NewBody, Problem, Result, Term, failure, purpose};
use postil_store::Store;
use serde::Serialize;
use std::{collections::BTreeMap, path::Path};
use ts_rs::TS;

const COLOURS: &str = "tags.colours";
const MAX_VOCABULARY: u64 = 512 << 20;
const TERMS_OFFERED: u32 = 20;

/// A tag in use.
#[derive(Debug, Serialize, TS)]
pub struct TagView {
    /// Its words.
    pub tag: String,
    /// How many annotations have it.
    pub count: i64,
    /// `#rrggbb`, if one has been chosen.
    pub colour: Option<String>,
}

/// A vocabulary that has been loaded.
#[derive(Debug, Serialize, TS)]
pub struct Vocabulary {
    /// The name of its file.
    pub name: String,
    /// How many terms it has.
    pub terms: i64,
}

/// The project's tags and vocabularies.
#[derive(Clone, Copy)]
pub struct Tags<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub search: Search<'a>,
}

/// A query that finds at least all that have a tag.
fn tagged(tag: &str) -> String {
    format!("tag:\"{}\"", tag.replace(['"', '“', '”', '„'], " "))
}

impl Tags<'_> {
    pub fn tag_colours(&self) -> Result<BTreeMap<String, String>> {
        Ok(self.store.meta(COLOURS)?.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default())
    }

    /// Most used first.
    pub fn all_tags(&self) -> Result<Vec<TagView>> {
        let mut colours = self.tag_colours()?;
        Ok(self
            .store
            .tags()?
            .into_iter()
            .map(|used| TagView { colour: colours.remove(&used.tag), tag: used.tag, count: used.count })
            .collect())
    }

    pub fn colour_tag(&self, tag: &str, colour: Option<&str>) -> Result<()> {
        let is_colour = |text: &str| {
            text.len() == 7
                && text
                    .strip_prefix('#')
                    .is_some_and(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))
        };
        if colour.is_some_and(|colour| !is_colour(colour)) {
            return Err(failure!(
                Invalid,
                "tags.colourWrittenLikeD55E00",
                "A colour is written like #d55e00."
            ));
        }
        self.store.transaction(|| {
            let mut colours = self.tag_colours()?;
            colours.remove(tag);
            colours.extend(colour.map(|colour| (tag.to_owned(), colour.to_lowercase())));
            self.store
                .set_meta(COLOURS, &serde_json::json!(colours).to_string())
                .and_then(|()| self.store.touch_library())
        })
    }

    /// Renaming to a tag that exists merges the two. One step of undo; says how many annotations changed.
    pub fn rename_tag(&self, old: &str, new: &str) -> Result<u64> {
        let new = new.trim();
        let changed = self.search.edit_matches(&tagged(old), |annotation| {
            let mut has_new = annotation.tags().any(|tag| tag == new);
            let renamed = annotation
                .bodies
                .iter()
                .filter(|body| body.is_tag() && body.text() == old && old != new)
                .map(|body| body.id.clone());
            renamed
                .map(|id| {
                    if std::mem::replace(&mut has_new, true) {
                        Edit::RemoveBody { id }
                    } else {
                        Edit::SetBody { id, value: new.to_owned() }
                    }
                })
                .collect()
        })?;
        let colours = self.tag_colours()?;
        colours
            .get(old)
            .filter(|_| !colours.contains_key(new))
            .map(|colour| self.colour_tag(new, Some(colour)))
            .transpose()?;
        Ok(changed)
    }

    pub fn delete_tag(&self, tag: &str) -> Result<u64> {
        self.search.edit_matches(&tagged(tag), |annotation| {
            let bodies = annotation.bodies.iter().filter(|body| body.is_tag() && body.text() == tag);
            bodies.map(|body| Edit::RemoveBody { id: body.id.clone() }).collect()
        })
    }

    pub fn vocabularies(&self) -> Result<Vec<Vocabulary>> {
        Ok(self.store.vocabularies()?.into_iter().map(|(name, terms)| Vocabulary { name, terms }).collect())
    }

    /// Its terms are copied into the project, under the file's name.
    pub fn load_vocabulary(&self, path: &Path) -> Result<Vocabulary> {
        self.load_vocabulary_in(path, None).map(|(vocabulary, _)| vocabulary)
    }

    /// With a remark if no encoding is given, and the file's is in doubt.
    pub fn load_vocabulary_in(
        &self,
        path: &Path,
        chosen: Option<&str>,
    ) -> Result<(Vocabulary, Option<Problem>)> {
        let failed = |error| Failure::reading(path, &error);
        if path.metadata().map_err(failed)?.len() > MAX_VOCABULARY {
            return Err(failure!(
                Unsupported,
                "tags.vocabularyCan512Mb",
                "A vocabulary can be 512 MB at most."
            )
            .about(path.display()));
        }
        let terms = vocabulary::read(
            &encoding::decode_prose(&in_chosen(
                std::fs::read(path).map_err(failed)?,
                chosen,
                path.display(),
            )?),
            &self.environment.locale(),
        );
        let with_words = |term: Term| {
            let all: String = std::iter::once(&term.label)
                .chain(&term.other_labels)
                .map(|label| format!(" {} |", words(label)))
                .collect();
            (term, all)
        };
        let terms: Vec<_> =
            terms.map_err(|failure| failure.about(path.display()))?.into_iter().map(with_words).collect();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        self.store.transaction(|| self.store.save_vocabulary(&name, &terms))?;
        let doubt =
            doubt_about(path).filter(|_| chosen.is_none()).map(|doubt| Problem::new(path.display(), doubt));
        Ok((Vocabulary { name, terms: terms.len() as i64 }, doubt))
    }

    /// Tags that were taken from it stay as they are.
    pub fn remove_vocabulary(&self, name: &str) -> Result<()> {
        self.store.transaction(|| self.store.save_vocabulary(name, &[]))
    }

    /// Terms with a label, in any language, that has a word starting like this.
    pub fn terms(&self, typed: &str) -> Result<Vec<Term>> {
        self.store.terms(typed.trim(), &format!(" {}", words(typed)), TERMS_OFFERED)
    }

    /// A semantic tag, from a term's IRI or one of its labels.
    pub fn term_tag(&self, name: &str) -> Result<NewBody> {
        let mut found = self.store.terms(name.trim(), &format!(" {} |", words(name)), TERMS_OFFERED)?;
        found.retain(|term| term.iri == name || !postil_model::is_iri(name) || term.label == name);
        if found.iter().any(|term| words(&term.label) == words(name)) {
            found.retain(|term| words(&term.label) == words(name));
        }
        match &found[..] {
            [Term { iri, label, .. }] => {
                Ok(NewBody { source: Some(iri.clone()), ..NewBody::new(purpose::TAGGING, label) })
            }
            [] => Err(failure!(
                NotFound,
                "tags.noTermProjectsVocabularies",
                "“{name}” is no term in the project's vocabularies.",
                name
            )),
            _ => Err(failure!(
                Invalid,
                "tags.labelSeveralTermsGive",
                "“{name}” is a label of several terms. Give the IRI of one.",
                name
            )),
        }
    }
}
