//! A report: one HTML file that needs nothing else, and in which nothing can run.

use crate::{
    markup::{self, escape},
    report_map,
};
use postil_model::{Annotation, Body, Part, TimeRange, purpose};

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

fn clock(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}:{:02}:{:02}.{}", tenths / 36_000, tenths / 600 % 60, tenths / 10 % 60, tenths % 10)
}

/// What the annotation is about, where a picture cannot show it.
fn whereabouts(annotation: &Annotation) -> String {
    let Some(selector) = &annotation.target.selector else { return String::new() };
    let line = |text: &str| {
        format!("<p class=\"where\">{}</p>", escape(&text.chars().take(200).collect::<String>()))
    };
    match (&selector.part, selector.time()) {
        (_, Some(TimeRange { start, end })) => line(
            &(clock(start)
                + &end
                    .filter(|end| *end > start)
                    .map(|end| format!(" – {}", clock(end)))
                    .unwrap_or_default()),
        ),
        (Part::Cells(cells), _) => line(&cells.to_string()),
        (Part::Passage(passage), _) => format!(
            "<blockquote dir=\"auto\">“{}”</blockquote>",
            escape(passage.exact.as_deref().unwrap_or("…"))
        ),
        _ => String::new(),
    }
}

fn note(body: &Body) -> String {
    let class =
        if body.purpose.as_deref() == Some(purpose::TRANSCRIBING) { " class=\"transcribing\"" } else { "" };
    let html = match (&body.value, &body.source) {
        (None, Some(address)) => {
            markup::sanitise(&format!("<p><a href=\"{0}\">{0}</a></p>", escape(address)))
        }
        _ => markup::to_html(body.text(), body.format.as_deref()),
    };
    let reader = body.creator.as_ref().filter(|user| user.is_text_reader() && body.updated.is_none());
    let caution =
        reader.map(|user| format!("<p class=\"where\">Machine-read by {}</p>", escape(user.label())));
    format!("<div dir=\"auto\"{class}>{html}</div>{}", caution.unwrap_or_default())
}

/// `jpeg` is the crop in base64, and `replies` are cards themselves.
pub fn card(annotation: &Annotation, jpeg: Option<&str>, replies: &str) -> String {
    let (place, crop) = (
        annotation.place(),
        jpeg.map(|jpeg| format!("<img alt=\"\" src=\"data:image/jpeg;base64,{jpeg}\">")),
    );
    let picture = crop.unwrap_or_default() + &place.as_ref().and_then(report_map::figure).unwrap_or_default();
    let notes: String = annotation.bodies.iter().filter(|body| !body.is_tag()).map(note).collect();
    let tags: String =
        annotation.tags().map(|tag| format!("<span dir=\"auto\">{}</span> ", escape(tag))).collect();
    let (target, review) = (&annotation.target, annotation.review().map(|review| review.name()));
    let signature = [
        target.creator.as_ref().map(|user| user.label()),
        target.created.as_ref().and_then(|time| time.get(..10)),
        review,
    ];
    let signature = escape(&signature.into_iter().flatten().collect::<Vec<_>>().join(" · "));
    let tags = if tags.is_empty() { tags } else { format!("<p class=\"tags\">{tags}</p>") };
    format!(
        "<article>{picture}<div>{}{notes}{tags}<footer>{signature}</footer>{replies}</div></article>\n",
        whereabouts(annotation)
    )
}
