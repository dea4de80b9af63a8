//! Records are encoded one by one, on any thread, and a [`Writer`] puts them in their container.

use crate::{Format, HeldItems, format_of};
use postil_model::{Annotation, Failure, Format as StoredFormat, Place, Record, Result, Shape, phrase};
use serde_json::Value;
use std::io::{self, Write};

/// What a writer needs to know about the canvas that an annotation is on.
#[derive(Clone, Copy, Default)]
pub struct CanvasFacts<'a> {
    /// `None` for records that named no image and have not been given one.
    pub iri: Option<&'a str>,
    /// The canvas's label.
    pub label: &'a str,
    /// Its width and height.
    pub size: Option<(f64, f64)>,
    /// Its length in seconds.
    pub duration: Option<f64>,
    /// Finds where its shapes lie on the Earth.
    pub locate: Option<&'a Locate<'a>>,
}

impl CanvasFacts<'_> {
    /// The place that an annotation has or has been given, or else where its shape lies on its scan.
    pub(crate) fn place_of(&self, annotation: &Annotation) -> Option<Place> {
        annotation.place().or_else(|| self.locate?(annotation, annotation.target.shape()?))
    }
}

/// Finds where a shape lies on the Earth, if its scan has a place.
pub type Locate<'a> = dyn Fn(&Annotation, &Shape) -> Option<Place> + Sync + 'a;

/// What a format could not carry of one annotation.
#[derive(Debug, Default)]
pub struct Losses(Vec<&'static str>);

impl Losses {
    /// Notes a loss, once.
    pub fn add(&mut self, cause: &'static str) {
        if !self.0.contains(&cause) {
            self.0.push(cause);
        }
    }

    /// Each loss in words.
    pub fn causes(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().copied()
    }
}

/// One annotation in a format.
#[derive(Debug, Default)]
pub struct Encoded {
    /// Usually one; none if the format has no place for the annotation at all.
    pub items: Vec<String>,
    /// What the format could not carry.
    pub losses: Losses,
}

/// Whether an unedited record of one format is written in another just as it came.
pub fn writes_verbatim(original: StoredFormat, format: StoredFormat) -> bool {
    let writer = format_of(format);
    format != StoredFormat::Georef
        && writer.describe().is_verbatim
        && writer.original_kind() == Some(original)
}

/// As [`encode_as`], for a format that the model names.
pub fn encode(record: Record, format: StoredFormat, canvas: &CanvasFacts) -> Result<Encoded> {
    encode_as(record, format_of(format), canvas)
}

/// Writes one record. If it came in this format, only what was edited differs from how it came.
pub fn encode_as(
    Record { mut annotation, original }: Record,
    format: &dyn Format,
    canvas: &CanvasFacts,
) -> Result<Encoded> {
    let mut losses = Losses::default();
    if !format.takes(&annotation) {
        return Ok(Encoded::default());
    }
    let original: Option<Value> =
        match original.filter(|original| Some(original.format) == format.original_kind()) {
            Some(original) if original.current && format.describe().is_verbatim => {
                return Ok(Encoded { items: vec![original.json], losses });
            }
            Some(original) => Some(
                serde_json::from_str(&original.json)
                    .map_err(|error| Failure::invalid(error.to_string()).caused_by(&error))?,
            ),
            None => None,
        };
    for target in annotation.targets_mut().filter(|target| target.source.is_none()) {
        target.source = canvas.iri.map(str::to_owned);
    }
    if format.describe().needs_places {
        annotation.move_fields_to_attributes();
    }
    if original.is_none() {
        if annotation
            .targets()
            .any(|target| target.selector.as_ref().is_some_and(|selector| selector.simplified))
        {
            losses.add(phrase!(
                "formats.onlyMostExactSelectors",
                "only the most exact of its selectors is written"
            ));
        }
        // A georeference's mask counts the same pixels as its control points.
        if !annotation.is_georeference() {
            annotation.target.selector.iter_mut().for_each(|selector| selector.resolve(canvas.size));
        }
    }
    Ok(Encoded { items: format.write(annotation, original, canvas, &mut losses)?, losses })
}

/// Streams items into a format's container.
pub struct Writer<W> {
    output: W,
    format: &'static dyn Format,
    written: u64,
    /// The items of a format that sorts them are held back until the end.
    held: Vec<(f64, String)>,
    to_assemble: Option<HeldItems>,
}

impl<W: Write> Writer<W> {
    /// As [`Self::begin_as`], for a format that the model names.
    pub fn begin(output: W, format: StoredFormat, id: &str) -> io::Result<Self> {
        Self::begin_as(output, format_of(format), id)
    }

    /// `id` is the IRI of the collection or page, in formats that have one.
    pub fn begin_as(mut output: W, format: &'static dyn Format, id: &str) -> io::Result<Self> {
        output.write_all(format.opening(id).as_bytes())?;
        Ok(Self {
            output,
            format,
            written: 0,
            held: Vec::new(),
            to_assemble: format.describe().is_assembled.then(HeldItems::new),
        })
    }

    /// Adds one encoded item.
    pub fn push(&mut self, item: &str) -> io::Result<()> {
        if let Some(items) = &mut self.to_assemble {
            return items.push(item);
        }
        let Some(place) = self.format.sort_key(item) else { return self.write(item) };
        self.held.push((place, item.to_owned()));
        Ok(())
    }

    fn write(&mut self, item: &str) -> io::Result<()> {
        self.output.write_all(self.format.separator(self.written == 0).as_bytes())?;
        self.written += 1;
        self.output.write_all(item.as_bytes())
    }

    /// Closes the container, and flushes the output.
    pub fn finish(mut self) -> io::Result<()> {
        if let Some(items) = &mut self.to_assemble {
            self.format.assemble(items, &mut self.output)?;
        }
        let mut held = std::mem::take(&mut self.held);
        held.sort_by(|a, b| a.0.total_cmp(&b.0));
        held.iter().try_for_each(|(_, item)| self.write(item))?;
        self.output.write_all(self.format.closing(self.written).as_bytes())?;
        self.output.flush()
    }
}
