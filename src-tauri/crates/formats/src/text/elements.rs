//! A page's elements, each as the span of the text that it holds, for XPaths and CSS selectors.

use super::Span;
use ego_tree::{NodeId, iter::Edge};
use postil_model::{Failure, Result, failure};
use scraper::{Html, Node};
use std::collections::HashMap;

const MAX_DEPTH: usize = 1000;

pub struct Element {
    pub name: String,
    pub id: Option<String>,
    pub span: Span,
    pub parent: usize,
    pub children: Vec<usize>,
    /// The text nodes directly in it.
    pub texts: Vec<Span>,
    pub is_hidden: bool,
}

/// In document order, the body first.
pub struct Elements {
    pub all: Vec<Element>,
    /// Kept for CSS selectors, which are rare, and need a tree that cannot cross threads.
    source: String,
}

fn body(page: &Html) -> ego_tree::NodeRef<'_, Node> {
    let root = page.root_element();
    *root.child_elements().find(|child| child.value().name() == "body").unwrap_or(root)
}

/// The parser's time grows with the square of the depth, so that is checked first.
fn check_depth(html: &str) -> Result<()> {
    const SELF_ENDING: [&str; 18] = [
        "br", "hr", "img", "meta", "link", "input", "p", "li", "td", "th", "tr", "dd", "dt", "option", "col",
        "area", "source", "wbr",
    ];
    let mut depth = 0_usize;
    for tag in html.split('<').skip(1).filter_map(|rest| rest.split('>').next()) {
        let name = tag
            .trim_start_matches('/')
            .split(|mark: char| !mark.is_ascii_alphanumeric())
            .next()
            .unwrap_or_default()
            .to_lowercase();
        if !name.is_empty() && !SELF_ENDING.contains(&name.as_str()) && !tag.ends_with('/') {
            depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
        }
        if depth > MAX_DEPTH * 5 {
            return Err(too_deep());
        }
    }
    Ok(())
}

fn too_deep() -> Failure {
    failure!(
        Unsupported,
        "elements.pageNestedMoreDeep",
        "The page is nested more than {limit} deep.",
        limit = MAX_DEPTH
    )
}

impl Elements {
    pub fn parse(html: &str) -> Result<(String, Self)> {
        check_depth(html)?;
        let (page, mut content, mut all, mut open) =
            (Html::parse_document(html), String::new(), Vec::<Element>::new(), Vec::<usize>::new());
        for edge in body(&page).traverse() {
            let (Edge::Open(node) | Edge::Close(node)) = edge;
            match (edge, node.value(), open.last().copied()) {
                (Edge::Open(_), Node::Element(_), _) if open.len() > MAX_DEPTH => return Err(too_deep()),
                (Edge::Open(_), Node::Element(element), parent) => {
                    let (index, name) = (all.len(), element.name().to_owned());
                    let is_unseen =
                        ["script", "style", "noscript", "template", "iframe", "object", "svg", "select"]
                            .contains(&name.as_str());
                    let is_hidden = is_unseen
                        || element.attr("hidden").is_some()
                        || parent.is_some_and(|parent| all[parent].is_hidden);
                    parent.inspect(|parent| all[*parent].children.push(index));
                    let (id, span) = (element.id().map(str::to_owned), content.len()..content.len());
                    all.push(Element {
                        name,
                        id,
                        span,
                        parent: parent.unwrap_or(0),
                        children: Vec::new(),
                        texts: Vec::new(),
                        is_hidden,
                    });
                    open.push(index);
                }
                (Edge::Close(_), Node::Element(_), Some(index)) => {
                    all[index].span.end = content.len();
                    open.pop();
                }
                (Edge::Open(_), Node::Text(text), Some(parent)) => {
                    all[parent].texts.push(content.len()..content.len() + text.len());
                    content.push_str(text);
                }
                _ => {}
            }
        }
        Ok((content, Self { all, source: html.to_owned() }))
    }

    /// The path from the body to the smallest element that holds a span, and where its text starts.
    pub fn holder(&self, span: &Span) -> (String, usize) {
        let (mut path, mut element) = (String::new(), &self.all[0]);
        while let Some(at) = element.children.iter().position(|child| {
            self.all[*child].span.start <= span.start && span.end <= self.all[*child].span.end
        }) {
            let child = &self.all[element.children[at]];
            let number =
                element.children[..=at].iter().filter(|other| self.all[**other].name == child.name).count();
            path += &format!("/{}[{number}]", child.name);
            element = child;
        }
        (path, element.span.start)
    }

    pub fn by_id(&self, id: &str) -> Option<Span> {
        self.all.iter().find(|element| element.id.as_deref() == Some(id)).map(|element| element.span.clone())
    }

    /// The XPaths that annotation tools write: names, `*`, `//`, positions, `@id` and `text()`.
    /// An XPath that does not start at `html` is relative to `within`, or else to the body.
    pub fn by_path(&self, path: &str, within: Option<&Span>) -> Option<Span> {
        let origin =
            within.and_then(|span| self.all.iter().position(|element| element.span == *span)).unwrap_or(0);
        let (mut current, mut is_deep, mut is_first) = (vec![origin], false, true);
        for step in path
            .trim()
            .trim_start_matches('.')
            .trim_end_matches('/')
            .strip_prefix('/')
            .unwrap_or(path.trim_start_matches('.'))
            .split('/')
        {
            let (name, test) =
                step.split_once('[').map_or((step, ""), |(name, test)| (name, test.trim_end_matches(']')));
            let (name, position) = (name.to_lowercase(), test.parse::<usize>().ok());
            let id = test
                .strip_prefix("@id=")
                .or(step.strip_prefix("id("))
                .map(|id| id.trim_end_matches(')').trim_matches(['"', '\'']));
            match name.as_str() {
                "" => is_deep = !path.is_empty() && path != "/" && path != ".",
                "html" | "body" if is_first => is_deep = false,
                "text()" => {
                    return self.all[*current.first()?]
                        .texts
                        .get(position.unwrap_or(1).checked_sub(1)?)
                        .cloned();
                }
                _ if position.is_none() && id.is_none() && !test.is_empty() => return None,
                _ => {
                    let is_anywhere = std::mem::take(&mut is_deep) || step.starts_with("id(");
                    let fits = |index: &usize| {
                        let element = &self.all[*index];
                        (name == "*" || name == element.name || step.starts_with("id("))
                            && id.is_none_or(|id| element.id.as_deref() == Some(id))
                    };
                    let parents: Vec<usize> = if is_anywhere {
                        current.iter().take(1).flat_map(|top| self.with_descendants(*top)).collect()
                    } else {
                        current
                    };
                    let chosen = |parent: &usize| {
                        self.all[*parent]
                            .children
                            .iter()
                            .copied()
                            .filter(fits)
                            .skip(position.map_or(0, |at| at.wrapping_sub(1)))
                            .take(position.map_or(usize::MAX, |_| 1))
                    };
                    (current, is_first) = (parents.iter().flat_map(chosen).collect(), false);
                }
            }
        }
        current.into_iter().min().map(|index| self.all[index].span.clone())
    }

    fn with_descendants(&self, top: usize) -> impl Iterator<Item = usize> {
        (top..self.all.len()).take_while(move |index| *index == top || self.all[*index].parent >= top)
    }

    pub fn by_css(&self, css: &str, within: &Span) -> Option<Span> {
        let selector = Some(css)
            .filter(|css| css.len() < 2000 && css.matches('(').count() < 32)
            .and_then(|css| scraper::Selector::parse(css).ok())?;
        let page = Html::parse_document(&self.source);
        let order: HashMap<NodeId, usize> = body(&page)
            .descendants()
            .filter(|node| node.value().is_element())
            .map(|node| node.id())
            .zip(0..)
            .collect();
        let mut spans = page
            .select(&selector)
            .filter_map(|found| Some(self.all.get(*order.get(&found.id())?)?.span.clone()));
        spans.find(|span| within.start <= span.start && span.end <= within.end)
    }
}
