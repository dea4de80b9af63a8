//! The commands that check a project and copy it.

use super::{
    Run,
    console::{Status, counted},
};
use postil_project::model::Result;
use serde_json::json;
use std::path::Path;

impl Run {
    pub fn check(&self) -> Result<Status> {
        let project = self.open()?;
        let report = project.check()?;
        if report.damage.is_empty() {
            self.console.remark(&project.dangling_links()?);
        }
        self.console.result(&report, |report| match report.damage.is_empty() {
            true => format!(
                "The project is sound: {} on {}.",
                counted(report.annotations, "annotation"),
                counted(report.canvases, "canvas")
            ),
            false => String::new(),
        })?;
        report.files.iter().for_each(|problem| {
            self.console.say(format_args!("warning: {}: {}", problem.place, problem.cause))
        });
        Ok(match self.console.conclude(&report.damage, false) {
            Status::Done if !report.files.is_empty() => Status::InPart,
            status => status,
        })
    }

    pub fn backup(&self, file: &Path) -> Result<()> {
        self.open()?
            .back_up(file)
            .and_then(|()| self.console.quiet_result(&json!({"path": file.to_string_lossy()})))
    }
}
