//! The report as a Word document. Notes lose their emphasis and keep their words.

use super::{Entry, Report, Section};
use crate::{
    markup,
    word::{TEXT_WIDTH, WordDocument, paragraph, run, table},
};
use postil_model::{Body, degrees, phrase};
use std::io::{self, Write};

/// In millimetres.
const NUMBER_WIDTH: f64 = 9.0;
const CROP_WIDTH: f64 = 54.0;
const PAGE_HEIGHT: f64 = 125.0;

/// Gathers a report as DOCX, and writes it at the end.
pub struct DocxReport<'a> {
    output: &'a mut dyn Write,
    document: WordDocument,
    sections: usize,
}

fn line(style: &str, text: &str) -> String {
    paragraph(style, &run(text, false))
}

fn pair(style: &str, name: &str, value: &str) -> String {
    paragraph(style, &(run(&format!("{name}: "), true) + &run(value, false)))
}

fn words(body: &Body) -> String {
    markup::html_to_words(&markup::to_html(body.text(), body.format.as_deref()))
}

fn paragraphs(entry: &Entry, style: &str) -> String {
    let annotation = &entry.annotation;
    let (tags, place) =
        (Vec::from_iter(annotation.tags()).join(", "), annotation.place().and_then(|place| place.centre()));
    let mut parts = Vec::from_iter(
        entry.whereabouts().into_iter().chain(place.map(degrees::written)).map(|place| line("Aside", &place)),
    );
    parts.extend(entry.quotation().map(|quote| line("Transcription", &quote)));
    parts.extend(
        entry
            .transcriptions()
            .map(|(label, body)| line("Label", &label) + &line("Transcription", &words(body))),
    );
    parts.extend(entry.notes_label().map(|label| line("Label", label)));
    parts.extend(entry.notes().map(|body| line(style, &words(body))));
    parts.extend(annotation.fields().map(|field| pair("Aside", &field.name, &field.value)));
    parts.extend((!tags.is_empty()).then(|| pair("Aside", phrase!("report.tags", "Tags"), &tags)));
    parts.extend(entry.links.iter().chain([&entry.signature()]).map(|aside| line("Aside", aside)));
    parts.extend(entry.replies.iter().map(|reply| paragraphs(reply, "Reply")));
    parts.concat()
}

impl<'a> DocxReport<'a> {
    /// Nothing is written yet.
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self { output, document: WordDocument::new(), sections: 0 }
    }
}

impl Report for DocxReport<'_> {
    fn begin(&mut self, title: &str, contents: &[(String, usize)]) -> io::Result<()> {
        let body = &mut self.document.body;
        *body += &line("Title", title);
        body.extend(contents.first().map(|_| line("Label", phrase!("report.contents", "Contents"))));
        for (number, (heading, count)) in (1..).zip(contents) {
            let words = run(&format!("{number}. {heading} ({count})"), false);
            *body += &paragraph(
                "Normal",
                &format!(r#"<w:hyperlink w:anchor="page{number}">{words}</w:hyperlink>"#),
            );
        }
        Ok(())
    }

    fn section(&mut self, section: &Section) -> io::Result<()> {
        self.sections += 1;
        let (number, document, mut parts) = (self.sections, &mut self.document, Vec::new());
        if !section.heading.is_empty() {
            let mark = format!(
                r#"<w:bookmarkStart w:id="{number}" w:name="page{number}"/><w:bookmarkEnd w:id="{number}"/>"#
            );
            parts.extend([
                paragraph("Heading1", &(mark + &run(&section.heading, false))),
                line("Aside", &section.citation),
            ]);
        }
        parts.extend(section.description.iter().map(|(name, value)| pair("Aside", name, value)));
        if let Some((jpeg, size)) = &section.picture {
            parts.push(paragraph("Picture", &document.picture(jpeg, *size, (TEXT_WIDTH, PAGE_HEIGHT))?));
        }
        let mut rows = Vec::new();
        for entry in &section.entries {
            let crop = entry
                .crop
                .as_ref()
                .map(|(jpeg, size)| document.picture(jpeg, *size, (CROP_WIDTH - 4.0, 40.0)))
                .transpose()?;
            let number = entry.number.map(|number| run(&number.to_string(), true));
            let [number, crop] = [number, crop].map(|runs| paragraph("Normal", &runs.unwrap_or_default()));
            rows.push([number, crop, paragraphs(entry, "Normal")]);
        }
        let crops = if section.entries.iter().any(|entry| entry.crop.is_some()) { CROP_WIDTH } else { 3.0 };
        parts.extend(
            rows.first().map(|_| table([NUMBER_WIDTH, crops, TEXT_WIDTH - NUMBER_WIDTH - crops], &rows)),
        );
        document.body += &parts.concat();
        Ok(())
    }

    fn finish(&mut self) -> io::Result<()> {
        std::mem::replace(&mut self.document, WordDocument::new()).finish(self.output)
    }
}
