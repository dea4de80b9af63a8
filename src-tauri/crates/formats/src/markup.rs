//! People's text as HTML that is safe to show, and as plain words.

use ammonia::{Builder, UrlRelative};
use postil_model::Body;
use pulldown_cmark::{Event, Options, Parser, TagEnd};
use std::sync::LazyLock;

/// The `format` of a note in HTML.
pub const HTML: &str = "text/html";
/// The `format` of a note in Markdown.
pub const MARKDOWN: &str = "text/markdown";

/// Past this, markup is shown as plain text: the HTML parser is slow on deep nesting.
const MAX_TAGS: usize = 20_000;

/// No pictures either: showing a note must make no request.
static SANITISER: LazyLock<Builder> = LazyLock::new(|| {
    let mut builder = Builder::default();
    builder.rm_tags(["img", "area", "map"]).add_generic_attributes(["dir"]).url_relative(UrlRelative::Deny);
    builder.url_schemes(["http", "https", "mailto"].into());
    builder
});

/// Text that is safe inside an element or a quoted attribute.
pub fn escape(text: &str) -> String {
    html_escape::encode_quoted_attribute(text).into_owned()
}

/// HTML without scripts, handlers, or anything that makes a request.
pub fn sanitise(html: &str) -> String {
    if html.matches('<').count() > MAX_TAGS { escape(html) } else { SANITISER.clean(html).to_string() }
}

/// Whether text that names no format is wrapped in tags.
pub fn looks_like_html(text: &str) -> bool {
    let text = text.trim();
    text.starts_with('<') && text.ends_with('>') && text.contains("</")
}

/// A value of a IIIF document as sanitised HTML. It is HTML only if it starts and ends with a tag.
pub fn iiif_value(text: &str) -> String {
    let bare = text.trim();
    let has_lone_tag =
        bare.starts_with('<') && bare.ends_with('>') && (bare.contains("<img") || bare.contains("<br"));
    if looks_like_html(text) || has_lone_tag {
        sanitise(text)
    } else {
        html_escape::encode_text(text).replace('\n', "<br>")
    }
}

fn is_html(format: Option<&str>) -> bool {
    format.is_some_and(|format| format.starts_with("text/html"))
}

/// In Markdown, what looks like a tag stays text: `<illegible>` is a palaeographer's word.
fn as_text(event: Event) -> Event {
    match event {
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        other => other,
    }
}

fn markdown(text: &str) -> impl Iterator<Item = Event<'_>> {
    let events = Parser::new_ext(text, Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TABLES);
    events.map(|event| if event == Event::SoftBreak { Event::HardBreak } else { as_text(event) })
}

/// A Markdown file, whose lines flow. What it gives is parsed again, never shown as it is.
pub(crate) fn document_html(text: &str) -> String {
    let events = Parser::new_ext(text, Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TABLES);
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.map(as_text));
    html
}

/// A note in any format as sanitised HTML.
pub fn to_html(text: &str, format: Option<&str>) -> String {
    if is_html(format) {
        sanitise(text)
    } else if format == Some("text/markdown") {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, markdown(text));
        sanitise(&html)
    } else {
        format!("<p>{}</p>", escape(text).replace('\n', "<br>"))
    }
}

/// A note for a viewer that reads HTML. Words that need no markup stay as they are.
pub fn html_if_needed(text: &str, format: Option<&str>) -> String {
    if is_html(format) {
        return text.to_owned();
    }
    let html = to_html(text, format);
    let inner = html.trim_end().strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>"));
    let is_bare = !text.contains(['<', '&'])
        && inner.is_none_or(|inner| html_escape::decode_html_entities(inner).trim() == text.trim());
    if is_bare && (inner.is_some() || text.trim().is_empty()) {
        text.to_owned()
    } else {
        html.trim_end().to_owned()
    }
}

/// HTML without what an editor changes merely by saving it: paragraph tags, entities and spacing.
pub fn comparable_html(html: &str) -> String {
    let broken = ["<p>", "</p>", "<br>", "<br/>", "<br />"]
        .iter()
        .fold(html.to_owned(), |text, tag| text.replace(tag, "\n"));
    let decoded = html_escape::decode_html_entities(&broken);
    let lines = decoded.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// The words of HTML, with a line for each block.
pub fn html_to_words(html: &str) -> String {
    const BREAKS: [&str; 12] =
        ["p", "div", "br", "li", "tr", "td", "h1", "h2", "h3", "h4", "blockquote", "pre"];
    let mut words = String::new();
    let mut hidden = false;
    let mut pieces = html.split('<');
    words.push_str(pieces.next().unwrap_or_default());
    for piece in pieces {
        let opens_tag = piece.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/' || c == '!');
        let Some((tag, text)) = piece.split_once('>').filter(|_| opens_tag) else {
            words.extend((!hidden).then_some(["<", piece]).into_iter().flatten());
            continue;
        };
        let name = tag.trim_matches('/').split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        if name == "script" || name == "style" {
            hidden = !tag.starts_with('/');
        } else if BREAKS.contains(&name.as_str()) && !words.ends_with('\n') {
            words.push('\n');
        }
        words.push_str(if hidden { "" } else { text });
    }
    html_escape::decode_html_entities(words.trim()).into_owned()
}

/// A body's words without HTML. Markdown is left as it was typed.
pub fn words(body: &Body) -> String {
    if is_html(body.format.as_deref()) { html_to_words(body.text()) } else { body.text().to_owned() }
}

/// A body's words on one line, without any markup.
pub fn summary(body: &Body) -> String {
    let has_marks = body.text().contains(['*', '_', '[', '#', '`', '~']);
    let text = if body.format.as_deref() == Some("text/markdown") && has_marks {
        let piece = |event| match event {
            Event::Text(text) | Event::Code(text) => text.into_string(),
            Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Strikethrough) => {
                String::new()
            }
            Event::End(_) | Event::HardBreak => " ".into(),
            _ => String::new(),
        };
        markdown(body.text()).map(piece).collect()
    } else {
        words(body)
    };
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn foreign_html_loses_scripts_handlers_and_requests() {
        let html =
            r#"<p onclick="x()">Seal<script>x()</script><img src="x.png"><a href="javascript:x()">!</a></p>"#;
        assert_eq!(to_html(html, Some("text/html")), r#"<p>Seal<a rel="noopener noreferrer">!</a></p>"#);
        assert_eq!(html_to_words(html), "Seal!");
    }

    #[test]
    fn a_tag_typed_in_markdown_stays_text() {
        assert_eq!(
            to_html("**a** <illegible>", Some("text/markdown")),
            "<p><strong>a</strong> &lt;illegible&gt;</p>\n"
        );
    }
}
