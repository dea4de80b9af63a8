//! Writes annotations in a format straight from another file, with no project.

use super::{
    input::{Input, Problems},
    output::{ExportReport, Output, refuse_read_only},
    preparing::Prepared,
    speech::{encode_with_notes, notes_instead},
};
use crate::{annotations::named, feature_files::Reading, maps::Locator, output::Destination};
use postil_formats::{
    CanvasFacts, Format, encode_as,
    speech::{Notes, is_transcribed},
};
use postil_model::{Annotation, Failure, Problem, Record, Result, Shape, derived_id};
use std::sync::atomic::AtomicU64;

/// Import and export in one step, with no project. If nothing can be read, nothing is written.
pub fn convert_as(
    input: &Input,
    format: &'static dyn Format,
    destination: &Destination,
) -> Result<ExportReport> {
    convert_in(input, Reading::default(), format, destination)
}

/// As [`convert_as`], with what a person has said of the input.
pub fn convert_in(
    input: &Input,
    reading: Reading,
    format: &'static dyn Format,
    destination: &Destination,
) -> Result<ExportReport> {
    refuse_read_only(format)?;
    let Prepared { replacement, mut remarks, skipped } = input.prepare_to_convert(reading)?;
    let input = replacement.as_ref().unwrap_or(input);
    // Whether notes stay behind depends on all the records, so these are read twice.
    let may_hold_notes = format.describe().may_hold_notes;
    let held = (may_hold_notes && !input.can_be_read_again()).then(|| input.bytes()).transpose()?;
    let held = held.map(|bytes| Input::Bytes { name: input.name(), bytes });
    let input = held.as_ref().unwrap_or(input);
    let notes = may_hold_notes.then(|| {
        let has_words = |record: Record| Ok(is_transcribed(&record.annotation));
        input.with_records("", &AtomicU64::new(0), has_words, |batches| {
            Notes::choose(false, batches.iter().flatten().flatten().any(|has| has))
        })
    });
    remarks.extend((notes == Some(Notes::InsteadOfWords)).then(|| notes_instead(&input.name())));
    let prepare = |record: Record| {
        let locate =
            |annotation: &Annotation, shape: &Shape| Locator::of_record(annotation).place_of(None, shape);
        // Reading the words of each note for its name would slow a large conversion.
        let named = Annotation {
            id: record.annotation.id.clone(),
            bodies: record.annotation.bodies.iter().take(1).cloned().collect(),
            ..Annotation::default()
        };
        let page = record.annotation.target.source.clone().unwrap_or_default();
        Ok((
            page,
            named,
            encode_with_notes(record, notes, |record| {
                encode_as(record, format, &CanvasFacts { locate: Some(&locate), ..CanvasFacts::default() })
            })?,
        ))
    };
    input.with_records("", &AtomicU64::new(0), prepare, |batches| {
        let (mut items, mut problems) = (batches.iter().flatten().peekable(), Problems::default());
        while let Some(Err(problem)) = items.next_if(Result::is_err) {
            problems.push(problem);
        }
        if items.peek().is_none()
            && let Some(Problem { place, cause }) = std::mem::take(&mut problems).finish().into_iter().next()
        {
            return Err(Failure::invalid(cause).about(place));
        }
        destination.write(|file| {
            let mut output = Output::begin(file, destination, format, &derived_id(&["converted"]))?;
            for item in items {
                match item {
                    Ok((page, annotation, encoded)) => {
                        output.push(&encoded, || Ok(named(&page, &annotation)))?
                    }
                    Err(problem) => problems.push(problem),
                }
            }
            let report = output.finish()?;
            Ok(ExportReport {
                skipped: [skipped, problems.finish()].concat(),
                problems: [remarks, report.problems].concat(),
                ..report
            })
        })
    })
}
