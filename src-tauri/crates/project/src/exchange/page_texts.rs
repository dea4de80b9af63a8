//! Among the inputs of an import, those that are the text of pages and not annotations.

use super::{Exchange, Input};
use crate::{
    feature_files::Reading,
    library::Onto,
    page_texts::{TextFile, TextsImported, format_of},
};
use postil_formats::{encoding, page_text::TextFormat};
use postil_media::raster;
use postil_model::{Progress, Result, failure};
use postil_store::CanvasKind;
use std::{
    io::{self, BufRead},
    path::Path,
};

/// Annotations may be in a `.txt` file too.
fn is_plain_text(path: &Path) -> bool {
    let start = raster::start_of(path).unwrap_or_default();
    let text = encoding::decode(&start[..start.len() & !1]);
    let marks: String =
        text.trim_start_matches('\u{feff}').chars().filter(|mark| !mark.is_whitespace()).take(2).collect();
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("txt"))
        && !["{\"", "[{"].contains(&marks.as_str())
        && !postil_formats::is_text_format(&text, true)
}

impl Exchange<'_> {
    /// Takes them out of `inputs`, and imports them. `None` if there are none.
    pub(super) fn import_page_texts(
        &self,
        inputs: &mut Vec<Input>,
        onto: Onto,
        reading: Reading,
        progress: &dyn Progress,
    ) -> Result<Option<TextsImported>> {
        let canvas = match onto {
            Onto::Named => None,
            Onto::IfUnnamed(key) | Onto::Everything(key) => Some(key),
        };
        if let [input @ Input::Standard] = &inputs[..]
            && let Some(format) = io::stdin().lock().fill_buf().ok().and_then(TextFormat::of)
        {
            let onto = canvas.ok_or_else(|| {
                failure!(
                    Invalid,
                    "pageText.needsCanvas",
                    "It is the text of a page. Say of which, with --onto."
                )
            })?;
            let imported =
                self.page_texts.import_text(&input.name(), input.bytes()?, format, onto, reading)?;
            inputs.clear();
            return Ok(Some(imported));
        }
        let is_onto_picture = canvas
            .map(|key| self.store.canvas(key))
            .transpose()?
            .is_some_and(|canvas| canvas.kind == CanvasKind::Image);
        let mut files = Vec::new();
        inputs.retain(|input| {
            let Input::File(path) = input else { return true };
            let format = format_of(path)
                .or_else(|| (is_onto_picture && is_plain_text(path)).then_some(TextFormat::Plain));
            files.extend(format.map(|format| (path.clone(), format)));
            format.is_none()
        });
        let fallback = canvas.filter(|_| files.len() == 1 || matches!(onto, Onto::Everything(_)));
        let files = match onto {
            _ if files.is_empty() => return Ok(None),
            Onto::Everything(_) => files
                .into_iter()
                .map(|(path, format)| TextFile { path, format, pictures: Vec::new(), is_named: true })
                .collect(),
            _ => self.page_texts.pair_texts(files)?,
        };
        self.page_texts.import_texts(&files, fallback, reading, progress).map(Some)
    }
}
