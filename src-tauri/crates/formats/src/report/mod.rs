//! A report for people to read, page by page, as HTML or as a Word document.

mod docx;
mod html;
mod map;

pub use docx::DocxReport;
pub use html::{END, HtmlReport, card, heading, start};

use postil_model::{Annotation, Body, Part, TimeRange, message, phrase, purpose};
use std::io;

/// Writes a report in one format.
pub trait Report {
    /// `contents` has each section's heading, and how many annotations it has.
    fn begin(&mut self, title: &str, contents: &[(String, usize)]) -> io::Result<()>;
    /// The sections come in the order of the contents.
    fn section(&mut self, section: &Section) -> io::Result<()>;
    /// Closes the file.
    fn finish(&mut self) -> io::Result<()>;
}

/// A picture with its width and height.
pub type Jpeg = (Vec<u8>, (u32, u32));

/// One page with its annotations.
#[derive(Default)]
#[non_exhaustive]
pub struct Section {
    /// Its path, identifier and number.
    pub heading: String,
    /// A line for a footnote.
    pub citation: String,
    /// Labels and values.
    pub description: Vec<(String, String)>,
    /// The page, with its shapes numbered.
    pub picture: Option<Jpeg>,
    /// Its annotations.
    pub entries: Vec<Entry>,
}

/// One annotation.
#[non_exhaustive]
pub struct Entry {
    /// The annotation.
    pub annotation: Annotation,
    /// As on the picture of its page.
    pub number: Option<usize>,
    /// Its region.
    pub crop: Option<Jpeg>,
    /// Its links to other annotations, in words.
    pub links: Vec<String>,
    /// The replies to it.
    pub replies: Vec<Entry>,
}

fn clock(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u64;
    format!("{}:{:02}:{:02}.{}", tenths / 36_000, tenths / 600 % 60, tenths / 10 % 60, tenths % 10)
}

impl Entry {
    /// Without a number, a picture or replies.
    pub fn new(annotation: Annotation) -> Self {
        Self { annotation, number: None, crop: None, links: Vec::new(), replies: Vec::new() }
    }

    /// Its time or its cells.
    fn whereabouts(&self) -> Option<String> {
        let selector = self.annotation.target.selector.as_ref()?;
        match (&selector.part, selector.time()) {
            (_, Some(TimeRange { start, end })) => {
                let end = end.filter(|end| *end > start).map(|end| format!(" – {}", clock(end)));
                Some(clock(start) + &end.unwrap_or_default())
            }
            (Part::Cells(cells), _) => Some(cells.to_string().chars().take(200).collect()),
            _ => None,
        }
    }

    fn quotation(&self) -> Option<String> {
        let Part::Passage(passage) = &self.annotation.target.selector.as_ref()?.part else { return None };
        Some(format!("“{}”", passage.exact.as_deref().unwrap_or("…")))
    }

    /// What the page says, with a label that tells whether a program read it.
    fn transcriptions(&self) -> impl Iterator<Item = (String, &Body)> {
        self.annotation
            .bodies
            .iter()
            .filter(|body| body.purpose.as_deref() == Some(purpose::TRANSCRIBING))
            .map(|body| {
                let reader =
                    body.creator.as_ref().filter(|user| user.is_text_reader() && body.updated.is_none());
                let label = reader.map(|user| {
                    message!("report.machineRead", "Machine-read by {reader}", reader = user.label())
                });
                (label.unwrap_or(phrase!("report.transcription", "Transcription").to_owned()), body)
            })
    }

    /// What people have said of it, and their links to the web.
    fn notes(&self) -> impl Iterator<Item = &Body> {
        let is_note = |body: &&Body| {
            !body.is_tag()
                && body.field_name().is_none()
                && body.purpose.as_deref() != Some(purpose::TRANSCRIBING)
        };
        self.annotation.bodies.iter().filter(is_note)
    }

    /// Notes need a label only to set them apart from a transcription.
    fn notes_label(&self) -> Option<&'static str> {
        self.transcriptions().next().and(self.notes().next()).map(|_| phrase!("report.note", "Note"))
    }

    fn signature(&self) -> String {
        let (target, review) =
            (&self.annotation.target, self.annotation.review().map(|review| review.name()));
        let (author, day) = (
            target.creator.as_ref().map(|user| user.label()),
            target.created.as_ref().and_then(|time| time.get(..10)),
        );
        [author, day, review].into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }
}
