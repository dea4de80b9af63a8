//! A PDF's own comments as annotations. They are offered, and come in only when the PDF is imported.

use super::{Exchange, Input};
use postil_formats::{RawRecord, read_record};
use postil_media::raster::{self, Kind, PdfComment};
use postil_model::{Problem, Result, failure, message};
use postil_store::{CanvasKey, State};
use serde_json::{Value, json};
use std::path::Path;

fn is_pdf(path: &Path) -> bool {
    raster::start_of(path).is_ok_and(|start| Kind::of(&start) == Some(Kind::Pdf))
}

fn record(comment: &PdfComment, canvas: &str) -> Value {
    let mut record = json!({
        "@context": postil_formats::w3c::CONTEXT,
        "type": "Annotation",
        "motivation": if comment.text.is_some() { "commenting" } else { "highlighting" },
        "creator": comment.author.as_ref().map(|name| json!({"type": "Person", "name": name})),
        "created": comment.created,
        "body": comment.text.as_ref().map(|text| json!({"type": "TextualBody", "format": "text/plain", "value": text})),
        "target": {"type": "SpecificResource", "source": canvas, "selector": {"type": "SvgSelector", "value": comment.svg}},
    });
    record.as_object_mut().into_iter().for_each(|members| members.retain(|_, member| !member.is_null()));
    record
}

impl Exchange<'_> {
    /// The comments of a file that the project has, as W3C records.
    fn comments_in(&self, path: &Path) -> Result<Vec<Value>> {
        let (comments, pages) = (raster::pdf_comments(path)?, self.library.canvases_at(path)?);
        let on_page = |comment: &PdfComment| {
            pages.get(comment.page as usize).map(|key| Ok(record(comment, &self.store.canvas(*key)?.iri)))
        };
        comments.iter().filter_map(on_page).collect()
    }

    /// `None` unless the input is a PDF, which is added if the project lacks it.
    pub fn pdf_as_records(&self, input: &Input) -> Result<Option<Input>> {
        let Input::File(path) = input else { return Ok(None) };
        if !path.is_file() || !is_pdf(path) {
            return Ok(None);
        }
        self.library.add_file(path)?;
        match self.comments_in(path)? {
            none if none.is_empty() => Err(failure!(
                Invalid,
                "pdfComments.none",
                "{path}: the PDF has no comments to import.",
                path = path.display()
            )),
            records => Ok(Some(Input::Bytes {
                name: input.name(),
                bytes: Value::from(records).to_string().into_bytes(),
            })),
        }
    }

    fn waiting_in(&self, path: &Path) -> Result<usize> {
        let records = if is_pdf(path) { self.comments_in(path).unwrap_or_default() } else { Vec::new() };
        let mut count = 0;
        for record in
            records.iter().filter_map(|record| read_record(&RawRecord::of(record.to_string()), "").ok())
        {
            count += usize::from(
                self.store
                    .head_by_id(&record.annotation.id)?
                    .is_none_or(|head| head.state == State::Withdrawn),
            );
        }
        Ok(count)
    }

    /// How many comments a canvas's PDF has that have not been imported.
    pub fn waiting_pdf_comments(&self, canvas: CanvasKey) -> Result<usize> {
        match self.library.with_file(canvas, crate::library::Use::Viewing) {
            Ok((_, Some(path))) => self.waiting_in(&path),
            _ => Ok(0),
        }
    }

    /// A remark for a PDF that has just been added.
    pub fn offer_pdf_comments(&self, path: &Path) -> Result<Option<Problem>> {
        let count = self.waiting_in(path)?;
        let remark = message!(
            "pdfComments.offer",
            "It has comments of its own ({count}). Import the PDF to have them as annotations.",
            count
        );
        Ok((count > 0).then(|| Problem::new(path.display(), remark)))
    }
}
