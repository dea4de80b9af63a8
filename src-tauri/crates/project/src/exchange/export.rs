//! Writes annotations in a format, from a project or straight from another file.

use super::{
    Exchange,
    input::{Input, Problems},
    preparing::Prepared,
};
use crate::{
    annotations::add_history,
    documents::{Document, with_positions, with_ranges},
    feature_files::Reading,
    library::is_unnamed,
    maps::Locator,
    output::Destination,
};
use postil_formats::{CanvasFacts, Description, Encoded, FORMATS, Format, Writer, encode_as, format_of};
use postil_model::{
    Annotation, Failure, Original, Problem, Progress, Record, Result, Shape, derived_id, failure, message,
};
use postil_store::{AnnotationKey, Canvas, CanvasKey, Extent, Revision};
use rayon::prelude::*;
use serde::Serialize;
use std::{
    collections::{BTreeMap, HashMap},
    io::Write,
    sync::{Arc, atomic::AtomicU64},
};
use ts_rs::TS;

const BATCH: usize = 1024;
const CANVASES_REMEMBERED: usize = 20_000;

/// As [`Export`], for a format that the model names.
#[derive(Clone, Copy, Debug)]
pub struct ExportOptions {
    /// The format.
    pub format: postil_model::Format,
    /// The part of the project.
    pub extent: Extent,
    /// Each record carries its earlier versions, which may hold words that were taken back.
    pub history: bool,
}

/// What to export, and in which format of the table.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Export<'a> {
    /// The format.
    pub format: &'static dyn Format,
    /// The part of the project.
    pub extent: Extent,
    /// Each record carries its earlier versions, which may hold words that were taken back.
    pub history: bool,
    /// Only what this search finds.
    pub query: Option<&'a str>,
    /// With a query: only the newest so many, newest first.
    pub limit: Option<usize>,
}

impl Export<'_> {
    /// All of an extent, without history.
    pub fn new(format: &'static dyn Format, extent: Extent) -> Self {
        Self { format, extent, history: false, query: None, limit: None }
    }
}

impl From<ExportOptions> for Export<'_> {
    fn from(ExportOptions { format, extent, history }: ExportOptions) -> Self {
        Self { history, ..Self::new(format_of(format), extent) }
    }
}

/// What an export has done.
#[derive(Debug, Default, Serialize, TS)]
pub struct ExportReport {
    /// How many annotations it wrote.
    pub written: u64,
    /// What the format could not carry.
    pub problems: Vec<Problem>,
    /// Records that could not be read, when converting.
    pub skipped: Vec<Problem>,
}

/// A canvas with all that a writer may ask about it.
pub(crate) struct ExportCanvas {
    canvas: Canvas,
    locator: Locator,
    text: Option<Arc<Document>>,
}

impl ExportCanvas {
    pub fn encode(&self, mut record: Record, format: &'static dyn Format) -> Result<Encoded> {
        if let Some(text) = self.text.as_ref().filter(|_| {
            record.original.as_ref().is_none_or(|original| Some(original.format) != format.original_kind())
        }) {
            record.annotation = with_positions(record.annotation, text);
            if format.describe().needs_text {
                record.annotation = with_ranges(record.annotation, text);
            }
        }
        let (canvas, locate) = (&self.canvas, |annotation: &Annotation, shape: &Shape| {
            self.locator.place_of(Some(annotation), shape)
        });
        let iri = Some(canvas.iri.as_str()).filter(|iri| !is_unnamed(iri));
        encode_as(
            record,
            format,
            &CanvasFacts {
                iri,
                label: &canvas.label,
                size: canvas.size,
                duration: canvas.duration,
                locate: Some(&locate),
            },
        )
    }
}

/// Writes encoded annotations, and sums up their losses by cause.
struct Output<'a> {
    writer: Writer<&'a mut dyn Write>,
    destination: &'a Destination,
    written: u64,
    /// For each cause, how many annotations it affects and the first of them.
    losses: BTreeMap<&'static str, (u64, String)>,
}

impl<'a> Output<'a> {
    fn begin(
        output: &'a mut dyn Write,
        destination: &'a Destination,
        format: &'static dyn Format,
        id: &str,
    ) -> Result<Self> {
        let writer = Writer::begin_as(output, format, id).map_err(|error| destination.failure(&error))?;
        Ok(Self { writer, destination, written: 0, losses: BTreeMap::new() })
    }

    fn push(&mut self, (id, encoded): (String, Encoded)) -> Result<()> {
        for cause in encoded.losses.causes() {
            self.losses.entry(cause).or_insert_with(|| (0, id.clone())).0 += 1;
        }
        self.written += u64::from(!encoded.items.is_empty());
        encoded
            .items
            .iter()
            .try_for_each(|item| self.writer.push(item))
            .map_err(|error| self.destination.failure(&error))
    }

    fn finish(self) -> Result<ExportReport> {
        self.writer.finish().map_err(|error| self.destination.failure(&error))?;
        let problem = |(cause, (count, first)): (&str, (u64, String))| {
            Problem::new(
                if count == 1 { first } else { format!("{first} and {} more", count - 1) },
                message!("export.notCarriedOverFull", "Not carried over in full: {cause}.", cause),
            )
        };
        Ok(ExportReport {
            written: self.written,
            problems: self.losses.into_iter().map(problem).collect(),
            skipped: Vec::new(),
        })
    }
}

fn encode_revision(
    mut head: Revision,
    subject: &ExportCanvas,
    format: &'static dyn Format,
) -> Result<(String, Encoded)> {
    // The model need not even be parsed, unless the format picks among annotations.
    let is_verbatim = |original: &mut Original| {
        original.current && format.describe().is_verbatim && Some(original.format) == format.original_kind()
    };
    if format.takes(&Annotation::default())
        && let Some(original) = head.original.take_if(is_verbatim)
    {
        return Ok((String::new(), Encoded { items: vec![original.json], ..Encoded::default() }));
    }
    let record = Record { annotation: head.model()?, original: head.original };
    // In a table of places, a georeference would pass for a region that someone has marked.
    if format.describe().needs_places && record.annotation.is_georeference() {
        return Ok(Default::default());
    }
    Ok((record.annotation.id.clone(), subject.encode(record, format)?))
}

fn refuse_read_only(format: &dyn Format) -> Result<()> {
    match format.describe() {
        Description { is_read_only: true, name, .. } => {
            Err(failure!(Unsupported, "format.notWritten", "Postil does not write the format {name}.", name))
        }
        _ => Ok(()),
    }
}

impl Exchange<'_> {
    pub fn export_canvas(&self, canvas: CanvasKey, format: &'static dyn Format) -> Result<ExportCanvas> {
        let canvas = self.store.canvas(canvas)?;
        let has_places = format.describe().needs_places;
        Ok(ExportCanvas {
            text: self.documents.text_of(&canvas),
            locator: if has_places { self.maps.locator(&canvas)? } else { Locator::default() },
            canvas,
        })
    }

    /// Writes the annotations of the project, of a source or a canvas, or of a search.
    pub fn write_export(
        &self,
        export: Export,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<ExportReport> {
        let Some(query) = export.query else {
            let total = self.store.count_annotations(export.extent)?;
            return self.export_each(export, destination, total, progress, &|each| {
                self.store.each_annotation(export.extent, each)
            });
        };
        let mut keys = self.search.matching(query, AnnotationKey::MAX, export.limit.unwrap_or(usize::MAX))?;
        if export.limit.is_none() {
            keys.reverse();
        }
        if export.extent != Extent::Project {
            let inside = self.store.annotation_keys(export.extent)?;
            keys.retain(|key| inside.binary_search(key).is_ok());
        }
        self.export_each(export, destination, keys.len() as u64, progress, &|each| {
            keys.iter().try_for_each(|key| each(self.store.head(*key)?))
        })
    }

    /// `stream` gives the annotations, `total` of them or so.
    fn export_each(
        &self,
        Export { format, history, .. }: Export,
        destination: &Destination,
        total: u64,
        progress: &dyn Progress,
        stream: &Stream,
    ) -> Result<ExportReport> {
        refuse_read_only(format)?;
        self.library.hash_new_files()?;
        self.paths.refuse_to_overwrite(destination)?;
        if history && !format.describe().carries_history {
            let able = FORMATS.iter().map(|format| format.describe()).filter(|format| format.carries_history);
            let (format, able) =
                (format.describe().name, able.map(|format| format.name).collect::<Vec<_>>().join(", "));
            return Err(failure!(
                Invalid,
                "export.noHistory",
                "The format {format} cannot carry history; these can: {able}.",
                format,
                able
            ));
        }
        if format.describe().is_report {
            return self.write_report(destination, total, progress, stream);
        }
        let id = derived_id(&[&self.store.meta("id")?.unwrap_or_default(), "export"]);
        destination.write(|file| {
            let mut output = Output::begin(file, destination, format, &id)?;
            let mut canvases: HashMap<CanvasKey, Arc<ExportCanvas>> = HashMap::new();
            let mut batch = Vec::new();
            let mut flush = |batch: &mut Vec<(Revision, Arc<ExportCanvas>, Vec<Annotation>)>| {
                progress.step(output.written, Some(total))?;
                let encoded: Vec<_> = batch
                    .par_drain(..)
                    .map(|(head, canvas, earlier)| {
                        encode_revision(head, &canvas, format).map(|(id, encoded)| {
                            (
                                id,
                                Encoded {
                                    items: encoded
                                        .items
                                        .into_iter()
                                        .map(|item| add_history(item, &earlier))
                                        .collect(),
                                    ..encoded
                                },
                            )
                        })
                    })
                    .collect();
                encoded.into_iter().try_for_each(|item| output.push(item?))
            };
            self.store.snapshot(|| {
                stream(&mut |head| {
                    if canvases.len() > CANVASES_REMEMBERED {
                        canvases.clear();
                    }
                    let named = head.canvases[0];
                    let canvas = canvases
                        .get(&named)
                        .cloned()
                        .map_or_else(|| self.export_canvas(named, format).map(Arc::new), Ok)?;
                    canvases.insert(named, canvas.clone());
                    let earlier =
                        if history { self.annotations.earlier_versions(&head)? } else { Vec::new() };
                    batch.push((head, canvas, earlier));
                    if batch.len() == BATCH { flush(&mut batch) } else { Ok(()) }
                })
            })?;
            flush(&mut batch)?;
            output.finish()
        })
    }
}

pub(crate) type Stream<'a> = dyn Fn(&mut dyn FnMut(Revision) -> Result<()>) -> Result<()> + 'a;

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
    let Prepared { replacement, remarks, skipped } = input.prepare(reading)?;
    let input = replacement.as_ref().unwrap_or(input);
    let prepare = |record: Record| {
        let locate =
            |annotation: &Annotation, shape: &Shape| Locator::of_record(annotation).place_of(None, shape);
        Ok((
            record.annotation.id.clone(),
            encode_as(record, format, &CanvasFacts { locate: Some(&locate), ..CanvasFacts::default() })?,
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
                    Ok(encoded) => output.push(encoded)?,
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
