//! A report for people to read. A project adds headings and pictures; this is the form without them.

use crate::{CanvasFacts, Description, Format, Losses, Use, report};
use postil_model::{Annotation, Result};
use serde_json::Value;

pub struct Html;

impl Format for Html {
    fn describe(&self) -> Description {
        Description {
            name: "html",
            extensions: &["html"],
            is_report: true,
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
        Ok(vec![report::card(&annotation, None, "")])
    }

    fn opening(&self, _id: &str) -> String {
        report::start("Annotations")
    }

    fn separator(&self, _is_first: bool) -> &'static str {
        ""
    }

    fn closing(&self, _total: u64) -> String {
        report::END.into()
    }
}
