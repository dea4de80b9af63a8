//! Says where a page is, so that someone else can find it.

use super::{Catalogue, naming::SEPARATOR, tree::Tree};
use postil_model::{Result, message};
use postil_store::{CanvasKey, CanvasKind, NodeKey};
use serde::Serialize;
use ts_rs::TS;

/// Where a page, a document or a folder is.
#[derive(Clone, Debug, Default, Serialize, TS)]
#[non_exhaustive]
pub struct Citation {
    /// Its whole path in the library.
    pub path: String,
    /// The identifiers and shelfmarks of it and of what it lies in.
    pub identifier: Option<String>,
    /// A page's number in its folder or document, from 1.
    pub page: Option<usize>,
    /// Those three on one line.
    pub heading: String,
    /// For a footnote: with its creator, title, date and repository.
    pub footnote: String,
}

fn joined(parts: impl IntoIterator<Item = Option<String>>, separator: &str) -> Option<String> {
    let one_line = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(parts.into_iter().flatten().map(one_line).collect::<Vec<_>>().join(separator))
        .filter(|all| !all.is_empty())
}

impl Catalogue<'_> {
    /// A lower level's code often repeats those above it, and then stands for them.
    fn identifier(&self, tree: &Tree, node: NodeKey) -> Result<Option<String>> {
        let mut codes: Vec<String> = Vec::new();
        for key in tree.lineage(node) {
            let mut description = self.store.description(key)?;
            for code in ["identifier", "shelfmark"].into_iter().filter_map(|name| description.remove(name)) {
                let goes_on = |rest: &str| !rest.starts_with(char::is_alphanumeric);
                if !codes.iter().any(|lower| lower.strip_prefix(&code).is_some_and(goes_on)) {
                    codes.push(code);
                }
            }
        }
        Ok(joined(codes.into_iter().rev().map(Some), ", "))
    }

    pub fn citation(&self, tree: &Tree, node: NodeKey) -> Result<Citation> {
        let (path, identifier) = (self.path_of(tree, node)?.join(SEPARATOR), self.identifier(tree, node)?);
        let item = tree.item(node).and_then(|item| Some((item.number, item.canvas?)));
        let kind = item.map(|(_, canvas)| self.store.canvas(canvas)).transpose()?.map(|canvas| canvas.kind);
        let page = item
            .map(|(number, _)| number)
            .filter(|_| matches!(kind, Some(CanvasKind::Image | CanvasKind::Unknown)));
        let numbered = page.map(|number| message!("citation.page", "p. {number}", number));
        let values = self.description_in(tree, node)?;
        let value = |name: &str| values.iter().find(|own| own.name == name).map(|own| own.value.clone());
        let work =
            joined([value("creator"), value("title").map(|title| format!("“{title}”")), value("date")], ", ");
        let place =
            joined([value("repository"), identifier.clone(), Some(path.clone()), numbered.clone()], ", ");
        let sentences = [work, place].map(|part| part.map(|own| own.trim_end_matches('.').to_owned() + "."));
        Ok(Citation {
            heading: joined([identifier.clone(), Some(path.clone()), numbered], " · ").unwrap_or_default(),
            footnote: joined(sentences, " ").unwrap_or_default(),
            path,
            identifier,
            page,
        })
    }

    /// A canvas that is not in the library has only its label.
    pub fn citation_of_canvas(&self, tree: &Tree, canvas: CanvasKey) -> Result<Citation> {
        let canvas = self.store.canvas(canvas)?;
        let Some(page) = tree.page_of(canvas.key) else {
            let label = canvas.facts.label;
            return Ok(Citation {
                path: label.clone(),
                heading: label.clone(),
                footnote: label,
                ..Citation::default()
            });
        };
        self.citation(tree, page)
    }

    pub fn cite_canvases(&self, canvases: &[CanvasKey]) -> Result<Vec<Citation>> {
        let tree = self.tree()?;
        canvases.iter().map(|canvas| self.citation_of_canvas(&tree, *canvas)).collect()
    }

    pub fn cite(&self, node: NodeKey) -> Result<Citation> {
        self.citation(&*self.tree()?, node)
    }
}
