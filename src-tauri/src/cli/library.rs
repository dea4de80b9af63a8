//! The commands for sources, canvases and their files.

use super::{
    Run,
    arguments::Shapes,
    console::{Status, counted, printable},
};
use postil_project::{
    Addition, CanvasState, CanvasView, PageRange, ShapeFit,
    model::{ErrorCode, Result},
};
use std::path::Path;

fn table(canvases: &[CanvasView]) -> String {
    let width = canvases.iter().map(|canvas| canvas.label.chars().count()).max().unwrap_or(0).min(48);
    let line = |canvas: &CanvasView| {
        let size = canvas.width.zip(canvas.height).map(|(width, height)| format!("{width}×{height}"));
        let extent: Vec<String> =
            size.into_iter().chain(canvas.duration.map(|seconds| format!("{seconds:.1} s"))).collect();
        let state = match canvas.state {
            CanvasState::Ready | CanvasState::Online => "",
            CanvasState::Missing => "  (missing)",
            CanvasState::Changed => "  (changed)",
            CanvasState::Placeholder => "  (placeholder)",
            CanvasState::Kept => "  (kept offline)",
            CanvasState::Unsupported => "  (cannot be shown)",
        };
        let (label, kind, count) =
            (&canvas.label, canvas.kind.name(), counted(canvas.annotations, "annotation"));
        printable(&format!(
            "{label:width$}  {kind:7} {:>12}  {count:>16}  {}{state}",
            extent.join(" "),
            canvas.id
        ))
    };
    canvases.iter().map(line).collect::<Vec<_>>().join("\n")
}

impl Run {
    pub fn add(&self, locations: Vec<String>, headers: Vec<String>) -> Result<Status> {
        let asked = locations.len();
        let mut report = self.open_or_create()?.add_in(
            &Addition { locations, headers, ..Addition::default() },
            self.reading(),
            &self.console,
        )?;
        self.console.result(&report.canvases, |canvases| table(canvases))?;
        self.console.remark(&report.remarks);
        let unshown = report
            .canvases
            .iter()
            .filter_map(|canvas| Some(format!("note: {}: {}", canvas.label, canvas.note.as_ref()?)));
        unshown.take(5).for_each(|note| self.console.say(note));
        let mut did_something = !report.canvases.is_empty();
        match &mut report.imported {
            Some(imported) => {
                self.console.say(super::exchange::summary(imported));
                did_something |= imported.read() > 0 || imported.canvas.is_some();
                report.problems.append(&mut imported.problems);
            }
            None => did_something |= report.problems.len() < asked,
        }
        Ok(self.console.conclude(&report.problems, did_something))
    }

    pub fn list(&self) -> Result<()> {
        self.console.result(&self.open()?.list()?, |canvases| table(canvases))
    }

    pub fn attach(&self, name: &str, other: &str, shapes: Option<Shapes>) -> Result<()> {
        let project = self.open()?;
        let canvas = project.canvas(project.find_canvas(name)?)?;
        let fit = shapes.map(|shapes| match shapes {
            Shapes::Keep => ShapeFit::Keep,
            Shapes::Scale => ShapeFit::Scale,
            Shapes::TurnRight => ShapeFit::TurnRight,
            Shapes::TurnHalf => ShapeFit::TurnHalf,
            Shapes::TurnLeft => ShapeFit::TurnLeft,
        });
        let attached = if canvas.path.is_some() {
            let path = if Path::new(other).exists() {
                None
            } else {
                project.canvas(project.find_canvas(other)?)?.path
            };
            let replaced =
                project.replace_file(canvas.key, Path::new(path.as_deref().unwrap_or(other)), fit)?;
            self.console.remark(&replaced.remarks);
            replaced.canvas
        } else {
            project.attach(canvas.key, self.find_or_add(&project, other)?)?
        };
        self.fingerprint(&project);
        self.console.result(&attached, |canvas| table(std::slice::from_ref(canvas)))
    }

    pub fn waveform(&self, canvas: &str) -> Result<()> {
        let project = self.open()?;
        let canvas = project.find_canvas(canvas)?;
        let peaks = project.whole_waveform(canvas, &self.console)?;
        self.console.remark(&project.remarks_on(canvas)?);
        self.console.result(&peaks, |peaks| {
            peaks.iter().fold(String::new(), |lines, peak| lines + &peak.to_string() + "\n")
        })
    }

    pub fn relink(&self, folder: &Path) -> Result<Status> {
        let report = self.open()?.relink(folder, &self.console)?;
        self.console.result(&report, |report| {
            format!("Found {}; {} still missing or changed.", counted(report.found, "file"), report.missing)
        })?;
        Ok(if report.missing > 0 { Status::InPart } else { Status::Done })
    }

    pub fn download(&self, name: &str, pages: Option<PageRange>, dry_run: bool) -> Result<Status> {
        let is_address = postil_project::is_address(name);
        let project = if is_address { self.open_or_create() } else { self.open() }?;
        let source = match project.find_source(name) {
            Err(failure) if failure.code == ErrorCode::NotFound && is_address => {
                let added = project.add(
                    &Addition { locations: vec![name.to_owned()], ..Addition::default() },
                    &self.console,
                )?;
                if !added.problems.is_empty() {
                    return Ok(self.console.conclude(&added.problems, false));
                }
                project.find_source(name)
            }
            found => found,
        }?;
        let estimate = project.download_estimate(source, pages)?;
        let size = format!(
            "{} to fetch, about {:.1} MB.",
            counted(estimate.pages, "page"),
            estimate.bytes as f64 / 1e6
        );
        if dry_run {
            return self.console.result(&estimate, |_| size).map(|()| Status::Done);
        }
        self.console.say(size);
        let report = project.download(source, pages, &self.console)?;
        self.console
            .result(&report, |report| format!("{} kept for offline use.", counted(report.kept, "page")))?;
        Ok(self.console.conclude(&report.problems, report.kept > 0))
    }
}
