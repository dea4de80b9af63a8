//! The report as a Word document. A project adds headings and pictures; this is the form without them.

use crate::{
    CanvasFacts, Description, Format, HeldItems, Losses, Use,
    report::{DocxReport, Entry, Report, Section},
};
use postil_model::{Annotation, Result};
use serde_json::{Value, json};
use std::io::{self, Write};

pub struct Docx;

impl Format for Docx {
    fn describe(&self) -> Description {
        Description {
            name: "docx",
            extensions: &["docx"],
            is_report: true,
            is_assembled: true,
            used_for: Use::Reading,
            ..Description::default()
        }
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        _: &CanvasFacts,
        _: &mut Losses,
    ) -> Result<Vec<String>> {
        Ok(vec![json!(annotation).to_string()])
    }

    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let mut section = Section::default();
        items.each(|item| {
            section.entries.push(Entry::new(serde_json::from_str(item)?));
            Ok(())
        })?;
        let mut report = DocxReport::new(output);
        report.begin("Annotations", &[])?;
        report.section(&section)?;
        report.finish()
    }
}
