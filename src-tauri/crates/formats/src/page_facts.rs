//! Where in a library an annotation lies. A project puts this before each item of a format that asks for it.

use serde::{Deserialize, Serialize};

/// No item begins with it, and JSON never holds it.
const MARK: char = '\0';

/// What a table says of an annotation's page.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PageFacts {
    /// The folder or document that the page is in.
    pub source: String,
    /// Its whole path in the library.
    pub path: String,
    /// Its number there, from 1.
    pub page: Option<usize>,
    /// Its description, with what it inherits.
    pub description: Vec<(String, String)>,
    /// The path of its file, with forward slashes.
    pub file: Option<String>,
    /// Its length in seconds, if it is a recording.
    pub duration: Option<f64>,
    /// A JPEG of the annotation's region, in base64.
    pub crop: Option<String>,
}

impl PageFacts {
    /// What goes before an item.
    pub fn prefix(&self) -> String {
        format!("{MARK}{}{MARK}", serde_json::json!(self))
    }
}

/// Takes the prefix off items again. Neighbours are mostly on one page, so the last is remembered.
#[derive(Default)]
pub(crate) struct PageReader {
    json: String,
    facts: PageFacts,
}

impl PageReader {
    pub fn split<'a>(&mut self, item: &'a str) -> (&PageFacts, &'a str) {
        let (json, rest) =
            item.strip_prefix(MARK).and_then(|rest| rest.split_once(MARK)).unwrap_or(("", item));
        if json != self.json {
            *self = Self { json: json.to_owned(), facts: serde_json::from_str(json).unwrap_or_default() };
        }
        (&self.facts, rest)
    }
}
