//! Writes pages' text as plain text, ALTO, PAGE or hOCR.

use super::PageTexts;
use crate::{output::Destination, paths::name_of};
use postil_formats::page_text::{PageToWrite, TextFormat};
use postil_model::{Failure, Problem, Progress, Result, failure, message, page_text::PageText};
use postil_store::{Canvas, CanvasKind, Extent};
use std::{collections::HashSet, fs, path::Path};

impl PageTexts<'_> {
    fn picture_name(&self, canvas: &Canvas) -> Result<String> {
        Ok(self
            .paths
            .file_of(canvas)
            .ok()
            .flatten()
            .map_or_else(|| canvas.iri.clone(), |path| name_of(&path)))
    }

    /// `None` if the page has no text.
    pub fn text_as(&self, canvas: &Canvas, format: TextFormat) -> Result<Option<(String, PageText)>> {
        let text = self.store.page_text(canvas.key)?.filter(|text| !text.lines.is_empty());
        let Some((text, size)) = text.zip(canvas.size) else { return Ok(None) };
        Ok(Some((
            format.write(&[PageToWrite { text: &text, size, picture: &self.picture_name(canvas)? }]),
            text,
        )))
    }

    pub(super) fn pictures_in(&self, extent: Extent) -> Result<Vec<Canvas>> {
        let all = match extent {
            Extent::Canvas { key } => vec![self.picture(key)?.0],
            Extent::Source { key } => self.store.canvases(key)?,
            Extent::Project => self.library.all_canvases()?,
        };
        Ok(self
            .catalogue
            .in_arranged_order(all, |canvas| canvas.key)?
            .into_iter()
            .filter(|canvas| canvas.kind == CanvasKind::Image && canvas.size.is_some())
            .collect())
    }

    fn save(&self, content: &str, destination: &Destination) -> Result<()> {
        self.paths.refuse_to_overwrite(destination)?;
        destination
            .write(|file| file.write_all(content.as_bytes()).map_err(|error| destination.failure(&error)))
    }

    /// Each file is named after its picture, so that other programs pair them.
    fn write_each(
        &self,
        pages: &[Canvas],
        format: TextFormat,
        folder: &Path,
        progress: &dyn Progress,
    ) -> Result<()> {
        fs::create_dir_all(folder).map_err(|error| Failure::writing(folder, &error))?;
        let mut taken = HashSet::new();
        for (index, canvas) in pages.iter().enumerate() {
            progress.step(index as u64, Some(pages.len() as u64))?;
            let Some((content, _)) = self.text_as(canvas, format)? else { continue };
            let stem = self
                .paths
                .file_of(canvas)
                .ok()
                .flatten()
                .and_then(|path| postil_system::legal_name(&path.file_stem()?.to_string_lossy()));
            let is_one_of_many = canvas
                .file
                .map(|file| self.store.canvases_of_file(file))
                .transpose()?
                .is_some_and(|all| all.len() > 1);
            let stem = match stem {
                Some(stem) if is_one_of_many => format!("{stem}-{:04}", canvas.page + 1),
                stem => stem.unwrap_or_else(|| format!("{:04}", index + 1)),
            };
            let mut names =
                (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem} ({number})") });
            let name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
            self.save(&content, &Destination::File(folder.join(format!("{name}.{}", format.ending()))))?;
        }
        Ok(())
    }

    pub fn write_text(
        &self,
        extent: Extent,
        format: TextFormat,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<Vec<Problem>> {
        let (mut remarks, pages) = (self.read_unread_text(extent, progress)?, self.pictures_in(extent)?);
        let (mut texts, mut count) = (Vec::new(), 0);
        let is_one_file = matches!(extent, Extent::Canvas { .. }) || format.holds_many_pages();
        for canvas in &pages {
            let text = self.store.page_text(canvas.key)?.unwrap_or_default();
            count += usize::from(text.lines.is_empty());
            remarks.extend(text.remarks.iter().map(|remark| Problem::new(&canvas.label, remark)));
            texts.extend(is_one_file.then_some((text, self.picture_name(canvas)?)));
        }
        let place = pages
            .first()
            .filter(|_| pages.len() == 1)
            .map_or_else(|| self.paths.project_name(), |page| page.label.clone());
        remarks.extend((count > 0).then(|| {
            Problem::new(
                place,
                message!(
                    "pageText.pagesWithout",
                    "Pages without text: {count} of {all}.",
                    count,
                    all = pages.len()
                ),
            )
        }));
        match destination {
            _ if is_one_file => {
                let all = pages.iter().zip(&texts).map(|(canvas, (text, picture))| PageToWrite {
                    text,
                    size: canvas.size.unwrap_or_default(),
                    picture,
                });
                self.save(&format.write(&Vec::from_iter(all)), destination)?
            }
            Destination::File(folder) => self.write_each(&pages, format, folder, progress)?,
            Destination::StandardOutput => {
                return Err(failure!(
                    Invalid,
                    "pageText.needsFolder",
                    "ALTO and PAGE have a file for each page. Name a folder for them with -o."
                ));
            }
        }
        Ok(remarks)
    }
}
