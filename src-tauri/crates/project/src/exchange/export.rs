//! Writes a project's annotations in a format.

use super::{
    Exchange,
    output::{ExportReport, Output, refuse_read_only},
    speech::{WrittenRecordings, encode_with_notes},
};
use crate::{
    annotations::add_history,
    catalogue::Tree,
    documents::{Document, with_positions, with_ranges},
    library::is_unnamed,
    maps::Locator,
    output::Destination,
};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_formats::{CanvasFacts, Encoded, FORMATS, Format, PageFacts, encode_as, format_of, speech::Notes};
use postil_model::{
    Annotation, ErrorCode, Original, Problem, Progress, Record, Result, Shape, derived_id, failure, message,
};
use postil_store::{AnnotationKey, Canvas, CanvasKey, CanvasKind, Extent, NodeKey, Revision};
use rayon::prelude::*;
use std::{collections::HashMap, sync::Arc};

/// Twice the room that a spreadsheet's row gives it.
const CROP_SIDE: u32 = 400;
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
    /// Only what lies in this folder or document.
    pub within: Option<NodeKey>,
    /// Only the annotations with these ids.
    pub ids: Option<&'a [String]>,
    /// A report's. Without one it has the project's name.
    pub title: Option<&'a str>,
    /// Pictures are turned and adjusted as their pages are shown.
    pub as_shown: bool,
    /// Subtitles and transcripts hold notes too.
    pub notes: bool,
}

impl Export<'_> {
    /// All of an extent, without history.
    pub fn new(format: &'static dyn Format, extent: Extent) -> Self {
        Self {
            format,
            extent,
            history: false,
            query: None,
            limit: None,
            within: None,
            ids: None,
            title: None,
            as_shown: false,
            notes: false,
        }
    }
}

impl From<ExportOptions> for Export<'_> {
    fn from(ExportOptions { format, extent, history }: ExportOptions) -> Self {
        Self { history, ..Self::new(format_of(format), extent) }
    }
}

/// A canvas with all that a writer may ask about it.
pub(crate) struct ExportCanvas {
    canvas: Canvas,
    locator: Locator,
    text: Option<Arc<Document>>,
    /// For a format that asks, with what it puts before each item.
    page: Option<(PageFacts, String)>,
    /// For a format that may hold them.
    notes: Option<Notes>,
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

fn encode_revision(
    mut head: Revision,
    subject: &ExportCanvas,
    format: &'static dyn Format,
) -> Result<Encoded> {
    // The model need not even be parsed, unless the format picks among annotations.
    let is_verbatim = |original: &mut Original| {
        original.current && format.describe().is_verbatim && Some(original.format) == format.original_kind()
    };
    if format.takes(&Annotation::default())
        && let Some(original) = head.original.take_if(is_verbatim)
    {
        return Ok(Encoded { items: vec![original.json], ..Encoded::default() });
    }
    let record = Record { annotation: head.model()?, original: head.original };
    // In a table of places, a georeference would pass for a region that someone has marked.
    if format.describe().needs_places && record.annotation.is_georeference() {
        return Ok(Default::default());
    }
    encode_with_notes(record, subject.notes, |record| subject.encode(record, format))
}

impl Exchange<'_> {
    pub fn export_canvas(&self, canvas: CanvasKey, format: &'static dyn Format) -> Result<ExportCanvas> {
        let canvas = self.store.canvas(canvas)?;
        let has_places = format.describe().needs_places;
        Ok(ExportCanvas {
            text: self.documents.text_of(&canvas),
            locator: if has_places { self.maps.locator(&canvas)? } else { Locator::default() },
            canvas,
            page: None,
            notes: None,
        })
    }

    /// Writes the annotations of the project, of a source or a canvas, or of a search.
    pub fn write_export(
        &self,
        export: Export,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<ExportReport> {
        let within =
            |node| self.store.annotations_listed_on(&self.catalogue.tree()?.canvases_in(node).collect());
        let within = export.within.map(within).transpose()?;
        let mut keys = match (export.ids, export.query, &within) {
            (Some(ids), ..) => {
                ids.iter().map(|id| Ok(self.annotations.find_live(id)?.annotation)).collect::<Result<_>>()?
            }
            (_, Some(query), _) => {
                self.search.matching(query, AnnotationKey::MAX, export.limit.unwrap_or(usize::MAX))?
            }
            (.., Some(keys)) => keys.clone(),
            _ => {
                let total = self.store.count_annotations(export.extent)?;
                let mut report = self.export_each(export, destination, total, progress, &|each| {
                    self.store.each_annotation(export.extent, each)
                })?;
                if export.extent == Extent::Project {
                    report.problems.extend(self.annotations.dangling_links()?);
                }
                return Ok(report);
            }
        };
        if export.limit.is_none() {
            keys.sort_unstable();
        }
        keys.retain(|key| within.as_ref().is_none_or(|inside| inside.binary_search(key).is_ok()));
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
        export @ Export { format, history, .. }: Export,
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
            return self.write_report(export, destination, total, progress, stream);
        }
        let id = derived_id(&[&self.store.meta("id")?.unwrap_or_default(), "export"]);
        let tree = format.describe().needs_pages.then(|| self.catalogue.tree()).transpose()?;
        destination.write(|file| {
            let (mut output, mut problems) = (Output::begin(file, destination, format, &id)?, Vec::new());
            let mut canvases: HashMap<CanvasKey, Arc<ExportCanvas>> = HashMap::new();
            let (mut batch, mut recordings, mut remarks) =
                (Vec::new(), WrittenRecordings::default(), Vec::new());
            let mut flush = |batch: &mut Vec<(Revision, Arc<ExportCanvas>, Vec<Annotation>, String)>| {
                progress.step(output.written, Some(total))?;
                let encode = |(head, canvas, earlier, prefix): (
                    Revision,
                    Arc<ExportCanvas>,
                    Vec<Annotation>,
                    String,
                )| {
                    let (key, mut encoded) = (head.key, encode_revision(head, &canvas, format)?);
                    for item in &mut encoded.items {
                        *item = add_history(std::mem::take(item), &earlier);
                        item.insert_str(0, &prefix);
                    }
                    Ok((key, canvas, encoded))
                };
                batch.par_drain(..).map(encode).collect::<Vec<Result<_>>>().into_iter().try_for_each(|item| {
                    let (key, subject, encoded) = item?;
                    if let Some(notes) = subject.notes.filter(|_| !encoded.items.is_empty()) {
                        remarks.extend(recordings.add(&subject.canvas, notes));
                    }
                    output.push(&encoded, || self.annotations.name_in_warnings(&self.store.revision(key)?))
                })
            };
            self.store.snapshot(|| {
                stream(&mut |head| {
                    if canvases.len() > CANVASES_REMEMBERED {
                        canvases.clear();
                    }
                    let named = head.canvases[0];
                    let read = || {
                        let notes =
                            format.describe().may_hold_notes.then(|| self.notes_of(named, export.notes));
                        let subject =
                            ExportCanvas { notes: notes.transpose()?, ..self.export_canvas(named, format)? };
                        self.cited(subject, tree.as_deref(), format).map(Arc::new)
                    };
                    let canvas = canvases.get(&named).cloned().map_or_else(read, Ok)?;
                    canvases.insert(named, canvas.clone());
                    let earlier =
                        if history { self.annotations.earlier_versions(&head)? } else { Vec::new() };
                    let prefix = self.prefix(&head, &canvas, export, &mut problems)?;
                    batch.push((head, canvas, earlier, prefix));
                    if batch.len() == BATCH { flush(&mut batch) } else { Ok(()) }
                })
            })?;
            flush(&mut batch)?;
            output.finish().map(|report| ExportReport {
                problems: [remarks, report.problems, problems].concat(),
                ..report
            })
        })
    }

    fn cited(&self, subject: ExportCanvas, tree: Option<&Tree>, format: &dyn Format) -> Result<ExportCanvas> {
        let Some(tree) = tree else { return Ok(subject) };
        let (mut facts, canvas) = (PageFacts::default(), &subject.canvas);
        let citation = self.catalogue.citation_of_canvas(tree, canvas.key)?;
        (facts.path, facts.page, facts.duration) = (citation.path, citation.page, canvas.duration);
        if let Some((page, item)) = tree.page_of(canvas.key).and_then(|page| Some((page, tree.item(page)?))) {
            facts.source = self.catalogue.name_of(tree, item.parent)?;
            facts.description = self
                .catalogue
                .description_in(tree, page)?
                .into_iter()
                .map(|own| (own.name, own.value))
                .collect();
        }
        if format.describe().needs_files {
            let path = self.library.canvas(canvas.key)?.path.map(|path| path.replace('\\', "/"));
            let is_one_of_many = self.store.source(canvas.source)?.kind == postil_store::SourceKind::File;
            let page = if is_one_of_many && canvas.kind == CanvasKind::Image {
                format!("#page={}", canvas.page + 1)
            } else {
                String::new()
            };
            facts.file =
                path.map(|path| path + &page).or(canvas.is_placeholder().then(|| canvas.label.clone()));
        }
        let prefix = facts.prefix();
        Ok(ExportCanvas { page: Some((facts, prefix)), ..subject })
    }

    /// What goes before an annotation's items.
    fn prefix(
        &self,
        head: &Revision,
        subject: &ExportCanvas,
        export: Export,
        problems: &mut Vec<Problem>,
    ) -> Result<String> {
        let Some((facts, prefix)) = &subject.page else { return Ok(String::new()) };
        if !export.format.describe().needs_crops
            || subject.canvas.kind != CanvasKind::Image
            || head.model()?.target.shape().is_none()
        {
            return Ok(prefix.clone());
        }
        let mut facts = facts.clone();
        match self.pictures.crop_jpeg(head.annotation, CROP_SIDE, export.as_shown) {
            Ok((jpeg, _)) => facts.crop = Some(STANDARD.encode(jpeg)),
            Err(failure) if failure.code == ErrorCode::Storage => return Err(failure),
            Err(_) if problems.iter().any(|earlier| earlier.place == facts.path) => {}
            Err(failure) => problems.push(Problem::new(
                &facts.path,
                message!(
                    "exchange.shownWithoutPicture",
                    "It is shown without its picture. {failure}",
                    failure
                ),
            )),
        }
        Ok(facts.prefix())
    }
}

pub(crate) type Stream<'a> = dyn Fn(&mut dyn FnMut(Revision) -> Result<()>) -> Result<()> + 'a;
