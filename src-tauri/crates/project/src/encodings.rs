//! Files of text whose encoding cannot be told for sure, and the one that a person chooses for them.

use postil_formats::encoding;
use postil_model::{Failure, Result, message};
use serde::Serialize;
use std::{fs::File, io::Read, path::Path};
use ts_rs::TS;

/// As much as the detector looks at.
const EXAMINED: u64 = 1 << 20;
const LINES_SHOWN: usize = 4;
const CHARACTERS_A_LINE: usize = 160;

/// How some lines of a file read in one encoding.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct EncodingPreview {
    /// Its name, such as `EUC-KR`.
    pub encoding: &'static str,
    /// The first lines in which the encoding matters.
    pub lines: Vec<String>,
}

/// Empty for a workbook or any other file that is not text.
fn start_of_text(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    let read = File::open(path).and_then(|file| file.take(EXAMINED).read_to_end(&mut start));
    let head = String::from_utf8_lossy(&start[..start.len().min(1024)]).to_lowercase();
    let is_declared = head.contains("<meta") && head.contains("charset=");
    if read.is_err() || start.contains(&0) || head.starts_with("%pdf") || is_declared {
        Vec::new()
    } else {
        start
    }
}

/// A remark, if the file's encoding is in doubt.
pub fn doubt_about(path: &Path) -> Option<String> {
    encoding::doubtful_guess(&start_of_text(path)).map(|guess| {
        message!(
            "encodings.inDoubt",
            "It is too short to be sure of its encoding, and was read as {guess}. If its letters look wrong, choose another (on the command line, with --encoding).",
            guess
        )
    })
}

/// How a file reads in each encoding that it may have, the likeliest first. Empty if there is no choice to make;
/// with `only_in_doubt`, also if the likeliest is nearly certain.
pub fn encoding_previews(path: &Path, only_in_doubt: bool) -> Vec<EncodingPreview> {
    let start = start_of_text(path);
    let is_certain = if only_in_doubt {
        encoding::doubtful_guess(&start).is_none()
    } else {
        str::from_utf8(&start).is_ok()
    };
    let readings = if is_certain { Vec::new() } else { encoding::readings(&start, LINES_SHOWN) };
    let shortened = |line: &str| {
        let marks: Vec<char> = line.chars().collect();
        let first = marks.iter().position(|mark| !mark.is_ascii()).unwrap_or(0);
        marks.iter().skip(first.saturating_sub(CHARACTERS_A_LINE / 4)).take(CHARACTERS_A_LINE).collect()
    };
    readings
        .into_iter()
        .map(|(encoding, text)| EncodingPreview { encoding, lines: text.lines().map(shortened).collect() })
        .collect()
}

/// A file's bytes, as UTF-8 if a person has named their encoding.
pub fn in_chosen(bytes: Vec<u8>, chosen: Option<&str>, name: impl std::fmt::Display) -> Result<Vec<u8>> {
    // Among several files, one that is plainly UTF-8 stays so.
    match chosen.filter(|_| bytes.is_ascii() || str::from_utf8(&bytes).is_err()) {
        Some(chosen) => {
            encoding::to_marked_utf8(&bytes, chosen).map_err(|failure: Failure| failure.about(name))
        }
        None => Ok(bytes),
    }
}
