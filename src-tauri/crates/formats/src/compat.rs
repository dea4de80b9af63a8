//! Names and calls of earlier releases, kept so that programs written against them still compile.

/// See [`crate::workbook::Worksheet`].
#[deprecated = "use `Worksheet`"]
pub type Sheet = crate::workbook::Worksheet;
