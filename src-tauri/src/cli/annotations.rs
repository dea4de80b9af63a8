//! The commands that make and change annotations.

use super::{
    Run,
    arguments::{Content, Side},
    console::{Status, counted, printable},
};
use postil_project::{
    Amendment, AnnotationView, CanvasKey, Keep, Project, StepOutcome,
    formats::{encoding, fragment, svg},
    model::{
        Cells, Failure, NewBody, Part, Place, Rectangle, Result, Review, Selector, Shape, Space, TimeRange,
        purpose,
    },
};
use serde_json::json;
use std::path::Path;

fn rectangle(text: &str) -> Result<Selector> {
    let (space, numbers) = match text.strip_prefix("percent:") {
        Some(numbers) => (Some(Space::PERCENT), numbers),
        None => (None, text.strip_prefix("pixel:").unwrap_or(text)),
    };
    let [x, y, w, h] = fragment::four_numbers(numbers).ok_or_else(|| {
        Failure::invalid(format!(
            "--xywh {text}: a rectangle is four numbers, X,Y,W,H, such as 10,20,300,400."
        ))
    })?;
    Ok(Selector { space, ..Shape::Rectangle(Rectangle::upright(x, y, w, h)).into() })
}

fn drawing(text: &str) -> Result<Selector> {
    if text.contains('<') || !(text == "-" || Path::new(text).is_file()) {
        return svg::read(text).map_err(|failure| failure.about("--svg"));
    }
    let mut bytes = Vec::new();
    let read = match text {
        "-" => std::io::Read::read_to_end(&mut std::io::stdin(), &mut bytes).map(|_| bytes),
        path => std::fs::read(path),
    };
    svg::read(&encoding::decode(&read.map_err(|error| Failure::reading(Path::new(text), &error))?))
        .map_err(|failure| failure.about(text))
}

fn time(text: &str) -> Result<TimeRange> {
    let range = fragment::time_range(text).ok_or_else(|| {
        Failure::invalid(format!(
            "--time {text}: give a start and an end from 0 up, such as 12.5,30 or 1:05,1:10."
        ))
    })?;
    Ok(if text.contains(',') { range } else { TimeRange { end: Some(range.start), ..range } })
}

/// All that can be read without the project.
fn amendment(content: &Content) -> Result<Amendment> {
    let place = |text: &str| Place::typed(text).map(|place| Part::Place(place).into());
    let part = content
        .xywh
        .as_deref()
        .map(rectangle)
        .or(content.svg.as_deref().map(drawing))
        .or(content.wkt.as_deref().map(place));
    let selector = Selector::combining(part.transpose()?, content.time.as_deref().map(time).transpose()?);
    Ok(Amendment { selector, text: content.text.clone(), tags: content.tags.clone(), ..Amendment::default() })
}

/// Quotes, cells and terms mean something only in their canvas and project.
fn look_up(amendment: &mut Amendment, content: &Content, project: &Project, canvas: CanvasKey) -> Result<()> {
    if let Some(quote) = &content.quote {
        amendment.selector = Some(project.passage_quoting(canvas, quote)?);
    }
    if let Some(cells) = &content.cells {
        amendment.selector = project.cells_in(canvas, Cells::typed(cells)?)?;
    }
    amendment.terms = content.terms.iter().map(|name| project.term_tag(name)).collect::<Result<_>>()?;
    Ok(())
}

impl Run {
    fn tell_id(&self, annotation: &AnnotationView) -> Result<()> {
        self.console.result(&json!({"id": annotation.id}), |_| printable(&annotation.id))
    }

    pub fn annotate(&self, canvas: &str, content: Content, transcription: Option<String>) -> Result<()> {
        let (mut amendment, project) = (amendment(&content)?, self.open_or_create()?);
        let canvas = self.find_or_add(&project, canvas)?;
        look_up(&mut amendment, &content, &project, canvas)?;
        amendment.terms.extend(transcription.map(|words| NewBody::new(purpose::TRANSCRIBING, &words)));
        let annotation = project.create_with_fields(canvas, &amendment, &content.fields)?;
        self.tell_id(&annotation).inspect(|()| self.fingerprint(&project))
    }

    pub fn edit(
        &self,
        id: &str,
        content: Content,
        untags: Vec<String>,
        review: Option<&str>,
    ) -> Result<Status> {
        let (mut amendment, project) =
            (Amendment { untags, review: review.map(Review::named), ..amendment(&content)? }, self.open()?);
        look_up(&mut amendment, &content, &project, project.canvas_of(id)?)?;
        if amendment.selector.is_none()
            && amendment.new_bodies().is_empty()
            && amendment.untags.is_empty()
            && content.fields.is_empty()
            && review.is_none()
        {
            self.console.say(
                "error: nothing to change. Give a selector, --text, --tag, --untag, --field or --review.",
            );
            return Ok(Status::WrongUsage);
        }
        self.tell_id(&project.amend_with_fields(id, &amendment, &content.fields)?).map(|()| Status::Done)
    }

    pub fn delete(&self, ids: &[String]) -> Result<()> {
        let project = self.open()?;
        project.delete(ids)?;
        self.console.remark(&project.dangling_links()?);
        self.console.quiet_result(&ids)
    }

    pub fn reply(&self, id: &str, text: &str) -> Result<()> {
        self.tell_id(&self.open()?.reply(id, vec![NewBody::new(purpose::COMMENTING, text)])?)
    }

    pub fn tell_step(&self, verb: &str, step: Option<StepOutcome>) -> Result<Status> {
        let step = step.ok_or_else(|| Failure::invalid(format!("There is nothing to {verb}.")))?;
        self.console.result(&step, |outcome| format!("{verb}: {}", outcome.step.kind.name()))?;
        if step.skipped == 0 {
            return Ok(Status::Done);
        }
        self.console.say(format_args!(
            "skipped: {}, in which someone else has since changed the same part.",
            counted(step.skipped, "annotation")
        ));
        Ok(Status::InPart)
    }

    pub fn conflicts(&self) -> Result<()> {
        let side = |version: &Option<AnnotationView>| match version {
            Some(version) => printable(&format!("{} [{}]", version.summary, version.tags.join(", "))),
            None => "(deleted)".to_owned(),
        };
        self.console.result(&self.open()?.conflicts()?, |conflicts| {
            conflicts
                .iter()
                .map(|one| {
                    format!(
                        "{}\n  mine:   {}\n  theirs: {}\n",
                        printable(&one.id),
                        side(&one.mine),
                        side(&one.theirs)
                    )
                })
                .collect()
        })
    }

    pub fn resolve(&self, id: &str, side: Side) -> Result<()> {
        let keep = match side {
            Side::Mine => Keep::Mine,
            Side::Theirs => Keep::Theirs,
            Side::Both => Keep::Both,
        };
        self.open()?.resolve(id, keep)?;
        self.console.quiet_result(&json!({"id": id}))
    }
}
