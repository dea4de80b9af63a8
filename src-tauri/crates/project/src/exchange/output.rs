//! Puts encoded annotations into their file, and tells what its format could not carry.

use crate::output::Destination;
use postil_formats::{Description, Encoded, Format, Writer};
use postil_model::{Problem, Result, failure, message};
use serde::Serialize;
use std::{collections::BTreeMap, io::Write};
use ts_rs::TS;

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

/// Writes encoded annotations, and sums up their losses by cause.
pub struct Output<'a> {
    writer: Writer<&'a mut dyn Write>,
    destination: &'a Destination,
    pub written: u64,
    /// For each cause, how many annotations it affects and the first of them.
    losses: BTreeMap<&'static str, (u64, String)>,
}

impl<'a> Output<'a> {
    pub fn begin(
        output: &'a mut dyn Write,
        destination: &'a Destination,
        format: &'static dyn Format,
        id: &str,
    ) -> Result<Self> {
        let writer = Writer::begin_as(output, format, id).map_err(|error| destination.failure(&error))?;
        Ok(Self { writer, destination, written: 0, losses: BTreeMap::new() })
    }

    /// `name` is asked only for the first annotation with each loss.
    pub fn push(&mut self, encoded: &Encoded, name: impl Fn() -> Result<String>) -> Result<()> {
        for cause in encoded.losses.causes() {
            match self.losses.get_mut(cause) {
                Some((count, _)) => *count += 1,
                None => drop(self.losses.insert(cause, (1, name()?))),
            }
        }
        self.written += u64::from(!encoded.items.is_empty());
        encoded
            .items
            .iter()
            .try_for_each(|item| self.writer.push(item))
            .map_err(|error| self.destination.failure(&error))
    }

    pub fn finish(self) -> Result<ExportReport> {
        self.writer.finish().map_err(|error| self.destination.failure(&error))?;
        let problem = |(cause, (count, first)): (&str, (u64, String))| {
            Problem::new(
                if count == 1 {
                    first
                } else {
                    message!("export.andMore", "{first} and {count} more", first, count = count - 1)
                },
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

pub fn refuse_read_only(format: &dyn Format) -> Result<()> {
    match format.describe() {
        Description { is_read_only: true, name, .. } => {
            Err(failure!(Unsupported, "format.notWritten", "Postil does not write the format {name}.", name))
        }
        _ => Ok(()),
    }
}
