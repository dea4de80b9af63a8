//! Names and calls of earlier releases, kept so that programs written against them still compile.

use crate::{Destination, Export, ExportOptions, ExportReport, Input, Project, convert_as};
use postil_formats::format_of;
use postil_model::{Format, Progress, Result};

/// As [`convert_as`], for a format that the model names.
pub fn convert(input: &Input, format: Format, destination: &Destination) -> Result<ExportReport> {
    convert_as(input, format_of(format), destination)
}

impl Project {
    /// As [`Self::write_export`].
    pub fn export(
        &self,
        options: ExportOptions,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<ExportReport> {
        self.write_export(options.into(), destination, progress)
    }

    /// As [`Self::write_export`], with a query.
    pub fn export_matches(
        &self,
        query: &str,
        limit: Option<usize>,
        options: ExportOptions,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<ExportReport> {
        self.write_export(Export { query: Some(query), limit, ..options.into() }, destination, progress)
    }
}
