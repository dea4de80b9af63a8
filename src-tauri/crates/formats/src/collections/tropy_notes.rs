//! A Tropy project keeps each note as its editor's state, a ProseMirror document. This gives it as HTML.

use crate::{json, markup};
use serde_json::Value;

const ELEMENTS: [(&str, &str); 13] = [
    ("paragraph", "p"),
    ("blockquote", "blockquote"),
    ("heading", "h3"),
    ("code_block", "pre"),
    ("bullet_list", "ul"),
    ("ordered_list", "ol"),
    ("list_item", "li"),
    ("bold", "strong"),
    ("italic", "em"),
    ("underline", "u"),
    ("strikethrough", "s"),
    ("superscript", "sup"),
    ("subscript", "sub"),
];

fn wrapped(html: String, part: &Value) -> String {
    let address = json::text(&part["attrs"], &["href"]).filter(|_| part["type"] == "link");
    match (ELEMENTS.iter().find(|(kind, _)| part["type"] == *kind), address) {
        (Some((_, element)), _) => format!("<{element}>{html}</{element}>"),
        (_, Some(address)) => format!("<a href=\"{}\">{html}</a>", markup::escape(address)),
        _ => html,
    }
}

pub fn html_of(node: &Value) -> String {
    let inner = match node["type"].as_str() {
        Some("text") => markup::escape(node["text"].as_str().unwrap_or_default()),
        Some("hard_break") => "<br>".to_owned(),
        Some("horizontal_rule") => "<hr>".to_owned(),
        _ => json::many(node.get("content")).iter().map(html_of).collect(),
    };
    json::many(node.get("marks")).iter().fold(wrapped(inner, node), wrapped)
}
