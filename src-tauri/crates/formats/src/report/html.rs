//! The report as one HTML file that needs nothing else, and in which nothing can run.

use super::{Entry, Jpeg, Report, Section, map};
use crate::markup::{self, escape};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_model::{Annotation, Body, phrase};
use std::io::{self, Write};

/// What closes the page.
pub const END: &str = "</body>\n</html>\n";

/// The page up to its first heading.
pub fn start(title: &str) -> String {
    let (title, style) = (escape(title), include_str!("report.css"));
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<h1 dir=\"auto\">{title}</h1>\n"
    )
}

/// The heading of one canvas.
pub fn heading(label: &str) -> String {
    format!("<h2 dir=\"auto\">{}</h2>\n", escape(label))
}

fn line(class: &str, text: &str) -> String {
    format!("<p class=\"{class}\" dir=\"auto\">{}</p>", escape(text))
}

fn image(base64: &str) -> String {
    format!("<img alt=\"\" src=\"data:image/jpeg;base64,{base64}\">")
}

fn embedded((bytes, _): &Jpeg) -> String {
    image(&STANDARD.encode(bytes))
}

fn text(body: &Body, class: &str) -> String {
    let html = match (&body.value, &body.source) {
        (None, Some(address)) => {
            markup::sanitise(&format!("<p><a href=\"{0}\">{0}</a></p>", escape(address)))
        }
        _ => markup::to_html(body.text(), body.format.as_deref()),
    };
    format!("<div dir=\"auto\" class=\"{class}\">{html}</div>")
}

fn pairs(pairs: impl Iterator<Item = (String, String)>) -> String {
    let rows: String = pairs
        .map(|(name, value)| format!("<dt>{}</dt><dd dir=\"auto\">{}</dd>", escape(&name), escape(&value)))
        .collect();
    if rows.is_empty() { rows } else { format!("<dl>{rows}</dl>") }
}

fn article(entry: &Entry, crop: Option<String>, replies: &str) -> String {
    let annotation = &entry.annotation;
    let tags: String =
        annotation.tags().map(|tag| format!("<span dir=\"auto\">{}</span> ", escape(tag))).collect();
    let parts = [
        entry.whereabouts().map(|place| line("where", &place)).unwrap_or_default(),
        entry
            .quotation()
            .map(|quote| format!("<blockquote dir=\"auto\">{}</blockquote>", escape(&quote)))
            .unwrap_or_default(),
        entry
            .transcriptions()
            .map(|(label, body)| line("label", &label) + &text(body, "transcribing"))
            .collect(),
        entry.notes_label().map(|label| line("label", label)).unwrap_or_default(),
        entry.notes().map(|body| text(body, "note")).collect(),
        pairs(annotation.fields().map(|field| (field.name, field.value))),
        entry.links.iter().map(|link| line("where", link)).collect(),
        if tags.is_empty() { tags } else { format!("<p class=\"tags\">{tags}</p>") },
    ];
    format!(
        "<article>{}{}{}<div>{}<footer>{}</footer>{replies}</div></article>\n",
        entry.number.map(|number| format!("<b>{number}</b>")).unwrap_or_default(),
        crop.unwrap_or_default(),
        annotation.place().as_ref().and_then(map::figure).unwrap_or_default(),
        parts.concat(),
        escape(&entry.signature()),
    )
}

fn thread(entry: &Entry) -> String {
    article(entry, entry.crop.as_ref().map(embedded), &entry.replies.iter().map(thread).collect::<String>())
}

/// `jpeg` is the crop in base64, and `replies` are cards themselves.
pub fn card(annotation: &Annotation, jpeg: Option<&str>, replies: &str) -> String {
    article(&Entry::new(annotation.clone()), jpeg.map(image), replies)
}

/// Streams a report as HTML.
pub struct HtmlReport<'a> {
    output: &'a mut dyn Write,
    sections: usize,
}

impl<'a> HtmlReport<'a> {
    /// Nothing is written yet.
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self { output, sections: 0 }
    }
}

impl Report for HtmlReport<'_> {
    fn begin(&mut self, title: &str, contents: &[(String, usize)]) -> io::Result<()> {
        write!(
            self.output,
            "{}<nav>{}<ol>",
            start(title),
            line("label", phrase!("report.contents", "Contents"))
        )?;
        for (number, (heading, count)) in (1..).zip(contents) {
            writeln!(
                self.output,
                "<li><a href=\"#page-{number}\" dir=\"auto\">{}</a> <small>({count})</small></li>",
                escape(heading)
            )?;
        }
        writeln!(self.output, "</ol></nav>")
    }

    fn section(&mut self, section: &Section) -> io::Result<()> {
        self.sections += 1;
        write!(
            self.output,
            "<section id=\"page-{}\">{}{}{}{}\n{}</section>\n",
            self.sections,
            heading(&section.heading),
            line("where", &section.citation),
            pairs(section.description.iter().cloned()),
            section.picture.as_ref().map(embedded).unwrap_or_default(),
            section.entries.iter().map(thread).collect::<String>(),
        )
    }

    fn finish(&mut self) -> io::Result<()> {
        self.output.write_all(END.as_bytes())
    }
}
