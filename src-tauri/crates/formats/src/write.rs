//! Records are encoded one by one, on any thread, and a [`Writer`] puts them in their container.

use crate::{annotator, annotorious, b2note, geojson, report, spreadsheet, subtitles, w3c};
use postil_model::{Annotation, Failure, Format, Place, Record, Result, Shape};
use serde_json::{Value, json};
use std::io::{self, Write};

/// What a writer needs to know about the canvas that an annotation is on.
#[derive(Clone, Copy, Default)]
pub struct CanvasFacts<'a> {
    /// `None` for records that named no image and have not been given one.
    pub iri: Option<&'a str>,
    pub label: &'a str,
    pub size: Option<(f64, f64)>,
    pub duration: Option<f64>,
    pub locate: Option<&'a Locate<'a>>,
}

/// Finds where a shape lies on the Earth, if its scan has a place.
pub type Locate<'a> = dyn Fn(&Annotation, &Shape) -> Option<Place> + Sync + 'a;

/// What a format could not carry of one annotation.
#[derive(Debug, Default)]
pub struct Losses(Vec<&'static str>);

impl Losses {
    pub fn add(&mut self, cause: &'static str) {
        if !self.0.contains(&cause) {
            self.0.push(cause);
        }
    }

    pub fn causes(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().copied()
    }
}

#[derive(Debug, Default)]
pub struct Encoded {
    /// Usually one; none if the format has no place for the annotation at all.
    pub items: Vec<String>,
    pub losses: Losses,
}

/// Whether an unedited record of one format is written in another just as it came.
pub fn writes_verbatim(original: Format, format: Format) -> bool {
    format != Format::Geojson && (original == format || (original == Format::W3c && format == Format::Iiif))
}

pub fn encode(
    Record { mut annotation, original }: Record,
    format: Format,
    canvas: &CanvasFacts,
) -> Result<Encoded> {
    let mut losses = Losses::default();
    if format == Format::Georef {
        let kept = annotation.is_georeference().then_some(Record { annotation, original });
        return kept.map_or(Ok(Encoded::default()), |record| encode(record, Format::W3c, canvas));
    }
    let original =
        original.filter(|original| original.format == format || writes_verbatim(original.format, format));
    let original: Option<Value> = match original {
        Some(original) if original.current && format != Format::Geojson => {
            return Ok(Encoded { items: vec![original.json], losses });
        }
        Some(original) => {
            Some(serde_json::from_str(&original.json).map_err(|error| Failure::invalid(error.to_string()))?)
        }
        None => None,
    };
    for target in annotation.targets_mut().filter(|target| target.source.is_none()) {
        target.source = canvas.iri.map(str::to_owned);
    }
    if original.is_none() {
        if annotation
            .targets()
            .any(|target| target.selector.as_ref().is_some_and(|selector| selector.simplified))
        {
            losses.add("only the most exact of its selectors is written");
        }
        // A georeference's mask counts the same pixels as its control points.
        if !annotation.is_georeference() {
            annotation.target.selector.iter_mut().for_each(|selector| selector.resolve(canvas.size));
        }
    }
    let values = match (format, original) {
        (Format::Csv, _) => {
            return Ok(Encoded { items: vec![spreadsheet::row(&annotation, canvas, &mut losses)], losses });
        }
        (Format::Html, _) => return Ok(Encoded { items: vec![report::card(&annotation, None, "")], losses }),
        (Format::Webvtt, _) => {
            return Ok(Encoded {
                items: subtitles::write(&annotation, canvas, &mut losses).into_iter().collect(),
                losses,
            });
        }
        (Format::Geojson, original) => {
            geojson::write(&annotation, original, canvas, &mut losses)?.into_iter().collect()
        }
        (Format::B2note, original) => {
            annotation
                .target
                .selector
                .iter_mut()
                .for_each(|selector| b2note::in_percent(selector, canvas.size));
            b2note::write(&annotation, original, &mut losses)?
        }
        (_, Some(mut record)) => {
            match format {
                Format::Annotorious => annotorious::patch(&mut record, &annotation)?,
                Format::Annotator => annotator::patch(&mut record, &annotation, &mut losses)?,
                Format::Iiif2 => w3c::patch(&mut record, &annotation, &w3c::OPEN_ANNOTATION)?,
                _ => w3c::patch(&mut record, &annotation, &w3c::W3C)?,
            }
            vec![record]
        }
        (Format::W3c | Format::Georef, None) => vec![w3c::write(&annotation, &mut losses)],
        (Format::Iiif, None) => vec![w3c::write_for_iiif(&annotation, &mut losses)],
        (Format::Iiif2, None) => vec![w3c::write_open_annotation(&annotation, &mut losses)],
        (Format::Annotorious, None) => vec![annotorious::write(&annotation, &mut losses)],
        (Format::Annotator, None) => vec![annotator::write(&annotation, &mut losses)],
    };
    Ok(Encoded { items: values.iter().map(Value::to_string).collect(), losses })
}

/// Streams items into a format's container, one to a line. Totals come last for that reason.
pub struct Writer<W> {
    output: W,
    format: Format,
    written: u64,
    /// WebVTT alone is held back, to be put in the order of time.
    cues: Vec<String>,
}

impl<W: Write> Writer<W> {
    /// `id` is the IRI of the collection or page, in formats that have one.
    pub fn begin(mut output: W, format: Format, id: &str) -> io::Result<Self> {
        let (page, id) = (json!(format!("{id}#page")), json!(id));
        match format {
            Format::W3c => write!(
                output,
                r#"{{"@context":"{}","id":{id},"type":"AnnotationCollection","first":{{"id":{page},"type":"AnnotationPage","startIndex":0,"items":["#,
                w3c::CONTEXT
            ),
            Format::Iiif => write!(
                output,
                r#"{{"@context":"{}","id":{id},"type":"AnnotationPage","items":["#,
                w3c::IIIF_CONTEXT
            ),
            Format::Iiif2 => {
                write!(
                    output,
                    r#"{{"@context":"{}","@id":{id},"@type":"sc:AnnotationList","resources":["#,
                    w3c::IIIF_2_CONTEXT
                )
            }
            Format::Georef => write!(
                output,
                r#"{{"@context":"{}","id":{id},"type":"AnnotationPage","items":["#,
                w3c::CONTEXT
            ),
            Format::Geojson => output.write_all(br#"{"type":"FeatureCollection","features":["#),
            Format::Webvtt => output.write_all(b"WEBVTT\n"),
            Format::Html => output.write_all(report::start("Annotations").as_bytes()),
            Format::Annotator => output.write_all(br#"{"rows":["#),
            Format::Annotorious | Format::B2note => output.write_all(b"["),
            Format::Csv => output.write_all(spreadsheet::HEADER.as_bytes()),
        }?;
        Ok(Self { output, format, written: 0, cues: Vec::new() })
    }

    pub fn push(&mut self, item: &str) -> io::Result<()> {
        if self.format == Format::Webvtt {
            self.cues.push(item.to_owned());
            return Ok(());
        }
        if !matches!(self.format, Format::Csv | Format::Html) {
            self.output.write_all(if self.written == 0 { b"\n" } else { b",\n" })?;
        }
        self.written += 1;
        self.output.write_all(item.as_bytes())
    }

    pub fn finish(mut self) -> io::Result<()> {
        let total = self.written;
        match self.format {
            Format::W3c => writeln!(self.output, "\n]}},\"total\":{total}}}"),
            Format::Webvtt => {
                self.cues.sort_by_cached_key(|cue| subtitles::start_of(cue).to_bits());
                self.cues.iter().try_for_each(|cue| write!(self.output, "\n{cue}"))
            }
            Format::Iiif | Format::Iiif2 | Format::Georef | Format::Geojson => writeln!(self.output, "\n]}}"),
            Format::Annotator => writeln!(self.output, "\n],\"total\":{total}}}"),
            Format::Annotorious | Format::B2note => writeln!(self.output, "\n]"),
            Format::Csv => Ok(()),
            Format::Html => self.output.write_all(report::END.as_bytes()),
        }?;
        self.output.flush()
    }
}
