//! Annotations and pictures, in and out.

use super::{
    Run,
    arguments::{ExportChoice, Output},
    console::{Status, counted},
    destination, input,
};
use postil_project::{
    Destination, Export, ExportReport, Extent, ImportReport, Onto, formats::format_named, model::Result,
};
use serde_json::json;
use std::path::{Path, PathBuf};

pub fn summary(report: &ImportReport) -> String {
    let ImportReport { added, updated, unchanged, conflicts, placeholders, .. } = report;
    let mut text =
        format!("{} added, {updated} updated, {unchanged} unchanged.", counted(added, "annotation"));
    if *placeholders > 0 {
        text += &format!(" {} made for what the project lacks.", counted(placeholders, "placeholder"));
    }
    if *conflicts > 0 {
        text += &format!(
            " {} with your own edits, which stand: see `postil conflicts`.",
            counted(conflicts, "conflict")
        );
    }
    text
}

impl Run {
    pub fn import(
        &self,
        files: Vec<PathBuf>,
        onto: Option<&str>,
        overwrites_corrections: bool,
    ) -> Result<Status> {
        let (project, mut reading) = (self.open_or_create()?, self.reading());
        reading.overwrites_corrections = overwrites_corrections;
        let onto = onto
            .map(|name| self.find_or_add(&project, name))
            .transpose()?
            .map_or(Onto::Named, Onto::Everything);
        let outcome =
            project.import_in(files.into_iter().map(input).collect(), onto, reading, &self.console)?;
        let report = &outcome.report;
        self.console.remark(&outcome.remarks);
        self.fingerprint(&project);
        let text = outcome
            .text
            .as_ref()
            .filter(|text| text.pages + text.unchanged > 0)
            .map(super::page_texts::summary);
        let status = self
            .console
            .conclude(&report.problems, report.read() > 0 || text.is_some() || outcome.pictures > Some(0));
        let of_annotations =
            (status != Status::Failed && (report.read() > 0 || text.is_none())).then(|| summary(report));
        let pictures = outcome.pictures.map(|count| format!("It names {}.", counted(count, "picture")));
        self.console.result(&outcome, |_| {
            Vec::from_iter(of_annotations.into_iter().chain(pictures).chain(text)).join(" ")
        })?;
        if report.conflicts > 0 {
            self.console.say(format_args!(
                "warning: {} left waiting; your own edits are kept.",
                counted(report.conflicts, "conflict")
            ));
        }
        Ok(if report.conflicts > 0 { Status::InPart } else { status })
    }

    fn tell_written(&self, report: &ExportReport, destination: &Destination) -> Result<Status> {
        self.console.remark(&report.problems);
        if matches!(destination, Destination::File(_)) {
            self.console.quiet_result(report)?;
        }
        Ok(self.console.conclude(&report.skipped, true))
    }

    pub fn export(&self, output: Output, choice: &ExportChoice) -> Result<Status> {
        let (project, destination) = (self.open()?, destination(output.output));
        let mut export = Export::new(format_named(&output.format)?, Extent::Project);
        if let Some(name) = &choice.canvas {
            export.extent = Extent::Canvas { key: project.find_canvas(name)? };
        } else if let Some(name) = &choice.source {
            // A source that has pages of its own means those alone, as it always has.
            let has_pages =
                |key: &_| project.sources().is_ok_and(|all| all.iter().any(|own| own.key == *key));
            match project.find_source(name).ok().filter(has_pages) {
                Some(key) => export.extent = Extent::Source { key },
                None => export.within = Some(project.find_node(name)?),
            }
        }
        (export.history, export.notes, export.query) =
            (choice.history, choice.notes, choice.query.as_deref());
        (export.title, export.as_shown) = (choice.title.as_deref(), choice.as_shown);
        let report = project.write_export(export, &destination, &self.console)?;
        self.tell_written(&report, &destination)
    }

    pub fn convert(&self, file: PathBuf, output: Output) -> Result<Status> {
        let destination = destination(output.output);
        self.tell_written(
            &postil_project::convert_in(
                &input(file),
                self.reading(),
                format_named(&output.format)?,
                &destination,
            )?,
            &destination,
        )
    }

    pub fn tell_path(&self, destination: &Destination) -> Result<()> {
        match destination {
            Destination::File(path) => self.console.quiet_result(&json!({"path": path.to_string_lossy()})),
            Destination::StandardOutput => Ok(()),
        }
    }

    pub fn render(&self, canvas: &str, output: PathBuf, width: Option<u32>, as_shown: bool) -> Result<()> {
        let (project, destination) = (self.open()?, destination(Some(output)));
        let canvas = project.find_canvas(canvas)?;
        project.render_as(canvas, width, as_shown, &destination)?;
        self.console.remark(&project.remarks_on(canvas)?);
        self.tell_path(&destination)
    }

    pub fn crop(&self, id: &str, output: PathBuf, as_shown: bool) -> Result<()> {
        let (project, destination) = (self.open()?, destination(Some(output)));
        project.crop_as(id, as_shown, &destination)?;
        self.console.remark(&project.remarks_on(project.canvas_of(id)?)?);
        self.tell_path(&destination)
    }

    pub fn clip(&self, id: &str, output: PathBuf) -> Result<()> {
        self.open()?.save_clip(id, &output, &self.console)?;
        self.tell_path(&Destination::File(output))
    }

    pub fn tile(&self, file: &Path, page: u32, folder: &Path, base_url: Option<&str>) -> Result<()> {
        let grid = postil_project::tile(file, page - 1, folder, base_url.unwrap_or("."), &self.console)?;
        let (tiles, image) = (grid.tiles().count(), postil_project::media::Image::open(file, page - 1)?);
        for remark in image.remarks().iter().chain(&image.decoding_remarks()) {
            self.console.say(format_args!("note: {}: {remark}", file.display()));
        }
        if base_url.is_none() {
            self.console.say("warning: without --base-url its id is \".\", so a viewer on a page in another folder finds no tiles.");
        }
        self.console.result(&json!({"width": grid.size.0, "height": grid.size.1, "tiles": tiles}), |_| {
            format!("{} written.", counted(tiles, "tile"))
        })
    }

    pub fn publish(&self, folder: &Path, base_url: &str) -> Result<Status> {
        let outcome = self.open()?.publish_site(folder, base_url, &self.console)?;
        let report = &outcome.report;
        self.console.remark(&outcome.remarks);
        self.console.result(&outcome, |_| {
            let (canvases, manifests) =
                (counted(report.canvases, "canvas"), counted(report.manifests, "manifest"));
            format!("{canvases} in {manifests}, listed in {}/collection.json", base_url.trim_end_matches('/'))
        })?;
        Ok(self.console.conclude(&report.problems, report.canvases > 0))
    }
}
