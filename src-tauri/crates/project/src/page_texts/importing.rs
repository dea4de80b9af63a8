//! Reads files of text onto their pages. What a person has corrected stays, unless they say otherwise.

use super::{
    PageTexts,
    sorting::{TextFile, read_whole},
};
use crate::{
    encodings::{doubt_about, in_chosen},
    feature_files::Reading,
    paths::name_of,
    steps::{PendingChange, recorded, undoable},
};
use postil_formats::page_text::{FilePage, TextFormat};
use postil_model::{Problem, Progress, Result, failure, message, page_text::PageText, phrase};
use postil_store::{Canvas, CanvasKey, CanvasKind, ChangeKind, StoredText};
use rayon::prelude::*;
use serde::Serialize;
use std::collections::HashMap;
use ts_rs::TS;

const FILES_AT_ONCE: usize = 48;
const BYTES_AT_ONCE: u64 = 32 << 20;
const NAMES_LISTED: usize = 20;

/// What reading pages' text has done.
#[derive(Debug, Default, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TextImport {
    /// How many pages have got new text.
    pub pages: usize,
    /// How many lines those have.
    pub lines: usize,
    /// How many pages stay as they were.
    pub unchanged: usize,
    /// How many corrected lines were kept instead of the file's.
    pub kept_corrections: usize,
}

/// The same, with where it landed and what a person should know.
#[derive(Default)]
pub struct TextsImported {
    pub counts: TextImport,
    pub canvases: Vec<CanvasKey>,
    pub problems: Vec<Problem>,
    pub remarks: Vec<Problem>,
}

/// One page's new text, ready to store.
pub(super) struct Arrival {
    pub canvas: CanvasKey,
    pub text: PageText,
    stored: StoredText,
}

impl Arrival {
    pub fn new(canvas: CanvasKey, text: PageText) -> Self {
        Self { canvas, stored: (&text).into(), text }
    }
}

pub(super) struct Importer<'a> {
    texts: &'a PageTexts<'a>,
    overwrites_corrections: bool,
    step: PendingChange<'a>,
    /// A page's first text, where it only came along with the page, is no more undone than adding the page is.
    record: PendingChange<'a>,
    pub done: TextsImported,
}

/// Where the pages of one file can go.
struct Target {
    first: Canvas,
    /// The further pages of its file, or else of its source.
    following: Vec<Canvas>,
}

/// Each of a file's pages, on its canvas.
fn arrivals(
    mut pages: Vec<FilePage>,
    Target { first, following }: &Target,
    name: &str,
    digest: &str,
) -> Vec<Arrival> {
    let same_file = following.first().is_some_and(|next| next.file.is_some() && next.file == first.file);
    let fits = |(page, canvas): (&FilePage, &Canvas)| canvas.size.is_some_and(|size| page.fits(size));
    let has_room = following.len() + 1 >= pages.len() && pages.iter().skip(1).zip(following).all(fits);
    let (count, is_one_picture) =
        (pages.len(), pages.iter().all(|page| page.picture.is_some() && page.picture == pages[0].picture));
    let text_on = |page: FilePage, canvas: &Canvas| page.on_canvas(canvas.size.unwrap_or((1.0, 1.0)));
    let mut texts: Vec<PageText> = if count > 1 && is_one_picture && !same_file && !has_room {
        let parts: Vec<PageText> = pages.drain(..).map(|page| text_on(page, first)).collect();
        let mut text = PageText::of(parts.iter().flat_map(|part| part.lines.clone()).collect());
        text.remarks.push(message!(
            "pageText.severalPages",
            "The file describes {count} pages of one picture. All are laid on this page.",
            count
        ));
        text.remarks.extend(parts.into_iter().flat_map(|part| part.remarks));
        vec![text]
    } else {
        let canvases = [first].into_iter().chain(following.iter().filter(|_| same_file || has_room));
        let mut texts: Vec<PageText> =
            pages.into_iter().zip(canvases).map(|(page, canvas)| text_on(page, canvas)).collect();
        let taken = texts.len();
        texts[0].remarks.extend((taken < count).then(|| {
            message!(
                "pageText.pagesLeftOver",
                "The file has {count} pages, of which only {taken} have a picture here.",
                count,
                taken
            )
        }));
        texts
    };
    texts
        .iter_mut()
        .for_each(|text| (text.origin, text.digest) = (Some(name.to_owned()), Some(digest.to_owned())));
    texts
        .into_iter()
        .zip([first].into_iter().chain(following))
        .map(|(text, canvas)| Arrival::new(canvas.key, text))
        .collect()
}

pub(super) fn digest_of(bytes: &[u8]) -> String {
    format!("{:016x}", twox_hash::XxHash3_64::oneshot(bytes))
}

fn listed(files: &[&TextFile]) -> String {
    let names = files.iter().take(NAMES_LISTED).map(|file| file.path.display().to_string());
    Vec::from_iter(names.chain((files.len() > NAMES_LISTED).then(|| "…".to_owned()))).join(", ")
}

impl Importer<'_> {
    /// Text that `is_asked_for` replaces any other. Otherwise it replaces only an earlier version of itself, or less exact text.
    pub fn take(
        &mut self,
        Arrival { canvas, text, stored }: Arrival,
        place: &str,
        is_asked_for: bool,
    ) -> Result<()> {
        let (store, done) = (self.texts.store, &mut self.done);
        done.canvases.push(canvas);
        if is_asked_for || text.has_places() {
            store.forget_unread_text(canvas)?;
        }
        let (mut remarks, lines) = (text.remarks.clone(), text.lines.len());
        match store.page_text(canvas)? {
            None => store.save_first_text(
                canvas,
                &stored,
                if is_asked_for { &self.step } else { &self.record }.key()?,
            )?,
            Some(old) if lines == 0 && !old.lines.is_empty() => {
                done.counts.unchanged += 1;
                let remark = message!(
                    "pageText.noneFound",
                    "No text was found, so the page keeps the text that it has."
                );
                done.remarks.extend(is_asked_for.then(|| Problem::new(place, remark)));
                return Ok(());
            }
            Some(old) => {
                let is_better = if old.origin == text.origin {
                    old.digest != text.digest
                } else {
                    old.lines.is_empty() || (text.has_places() && !old.has_places())
                };
                let kept = if self.overwrites_corrections { 0 } else { old.corrections() };
                let merged =
                    (is_asked_for || is_better).then(|| old.merged_with(text, !self.overwrites_corrections));
                done.counts.kept_corrections += if merged.is_some() { kept } else { 0 };
                let kept = (kept > 0 && merged.is_some()).then(|| match merged {
                    Some(None) => message!("pageText.notReplaced", "The page keeps its text, since it has corrected lines ({kept}) that cannot be matched to the file's. To replace them, import it with --overwrite-corrections.", kept),
                    _ => message!("pageText.correctionsKept", "The lines that have been corrected ({kept}) are kept. To replace them too, import it with --overwrite-corrections.", kept),
                });
                match merged.flatten().filter(|new| !new.reads_as(&old)) {
                    Some(new) => store.save_text(canvas, &new, || self.step.key())?,
                    None => {
                        done.counts.unchanged += 1;
                        done.remarks.extend(kept.map(|remark| Problem::new(place, remark)));
                        return Ok(());
                    }
                }
                remarks.extend(kept);
            }
        }
        (done.counts.pages, done.counts.lines) = (done.counts.pages + 1, done.counts.lines + lines);
        done.remarks.extend(remarks.into_iter().map(|remark| Problem::new(place, remark)));
        Ok(())
    }

    fn target(&self, first: Canvas, pages: usize) -> Result<Target> {
        let store = self.texts.store;
        let of_file = first
            .file
            .filter(|_| pages > 1)
            .map(|file| store.canvases_of_file(file))
            .transpose()?
            .filter(|all| all.len() > 1);
        let all =
            if pages > 1 { of_file.map_or_else(|| store.canvases(first.source), Ok)? } else { Vec::new() };
        let following = all
            .into_iter()
            .skip_while(|canvas| canvas.key != first.key)
            .skip(1)
            .filter(|canvas| canvas.kind == CanvasKind::Image);
        Ok(Target { following: following.collect(), first })
    }

    /// Files are read side by side, and stored in one transaction.
    fn take_files(&mut self, files: &[(&TextFile, Vec<Canvas>)], encoding: Option<&str>) -> Result<()> {
        let read = |(file, canvases): &(&TextFile, Vec<Canvas>)| {
            let bytes = in_chosen(read_whole(&file.path)?, encoding, file.path.display())?;
            let (pages, digest) = (file.format.read(&bytes)?, digest_of(&bytes));
            // Most files have one page and one picture, and need nothing more from the project.
            Ok(match &canvases[..] {
                [only] if pages.len() == 1 => (
                    arrivals(
                        pages,
                        &Target { first: only.clone(), following: Vec::new() },
                        &name_of(&file.path),
                        &digest,
                    ),
                    Vec::new(),
                    digest,
                ),
                _ => (Vec::new(), pages, digest),
            })
        };
        let all: Vec<Result<_>> = files.par_iter().map(read).collect();
        self.texts.store.transaction(|| {
            for ((file, canvases), read) in files.iter().zip(all) {
                let place = file.path.display().to_string();
                let (mut ready, pages, digest) = match read {
                    Ok(read) => read,
                    Err(failure) => {
                        self.done.problems.push(Problem::new(place, failure));
                        continue;
                    }
                };
                for canvas in canvases.iter().filter(|_| !pages.is_empty()) {
                    ready.extend(arrivals(
                        pages.clone(),
                        &self.target(canvas.clone(), pages.len())?,
                        &name_of(&file.path),
                        &digest,
                    ));
                }
                let doubt = (file.format == TextFormat::Plain && encoding.is_none())
                    .then(|| doubt_about(&file.path))
                    .flatten();
                self.done.remarks.extend(doubt.map(|doubt| Problem::new(&place, doubt)));
                ready.into_iter().try_for_each(|arrival| self.take(arrival, &place, file.is_named))?;
            }
            Ok(())
        })
    }
}

impl<'a> PageTexts<'a> {
    pub(super) fn importer(&'a self, overwrites_corrections: bool) -> Importer<'a> {
        let [step, record] = [undoable, recorded].map(|kind| self.steps.pending(kind(ChangeKind::Import)));
        Importer { texts: self, overwrites_corrections, step, record, done: TextsImported::default() }
    }

    /// For what has no file, such as standard input.
    pub fn import_text(
        &self,
        name: &str,
        bytes: Vec<u8>,
        format: TextFormat,
        onto: CanvasKey,
        reading: Reading,
    ) -> Result<TextsImported> {
        let (bytes, mut importer) =
            (in_chosen(bytes, reading.encoding, name)?, self.importer(reading.overwrites_corrections));
        let pages = format.read(&bytes).map_err(|failure| failure.about(name))?;
        let target = importer.target(self.picture(onto)?.0, pages.len())?;
        let all = arrivals(pages, &target, name, &digest_of(&bytes));
        self.store
            .transaction(|| all.into_iter().try_for_each(|arrival| importer.take(arrival, name, true)))?;
        Ok(importer.done)
    }

    fn first_pages_of(&self, file: &TextFile) -> Result<Vec<Canvas>> {
        let mut canvases = Vec::new();
        for picture in &file.pictures {
            let Some(known) = self.store.files_at(&self.paths.stored_path(picture))?.into_iter().next()
            else {
                continue;
            };
            let first = self
                .store
                .canvases_of_file(known.key)?
                .into_iter()
                .next()
                .map(|canvas| self.store.canvas(canvas.key))
                .transpose()?;
            canvases.extend(first.filter(|canvas| canvas.kind == CanvasKind::Image));
        }
        Ok(canvases)
    }

    /// A file that has no picture goes `onto` that canvas. Of several for one picture, the most exact is taken.
    pub fn import_texts(
        &self,
        files: &[TextFile],
        onto: Option<CanvasKey>,
        reading: Reading,
        progress: &dyn Progress,
    ) -> Result<TextsImported> {
        let (mut importer, mut paired, mut left_over) =
            (self.importer(reading.overwrites_corrections), Vec::new(), Vec::new());
        for file in files {
            match (self.first_pages_of(file)?, onto.filter(|_| file.is_named)) {
                (found, _) if !found.is_empty() => paired.push((file, found)),
                (_, Some(onto)) => paired.push((file, vec![self.picture(onto)?.0])),
                (_, None) if file.is_named => importer.done.problems.push(Problem::new(
                    file.path.display(),
                    failure!(NotFound, "pageText.noPicture", "It is the text of a picture that the project does not have. Add the picture, or import the file onto its page (with --onto)."),
                )),
                (_, None) => left_over.push(file),
            }
        }
        let mut best = HashMap::new();
        for (index, (file, canvases)) in paired.iter().enumerate() {
            for canvas in canvases {
                let rank = (!file.is_named, file.format, index);
                best.entry(canvas.key).and_modify(|other| *other = rank.min(*other)).or_insert(rank);
            }
        }
        paired
            .iter_mut()
            .enumerate()
            .for_each(|(index, (_, canvases))| canvases.retain(|canvas| best[&canvas.key].2 == index));
        let unused: Vec<&TextFile> =
            paired.extract_if(.., |(_, canvases)| canvases.is_empty()).map(|(file, _)| file).collect();
        let mut rest = &paired[..];
        while !rest.is_empty() {
            progress.step((paired.len() - rest.len()) as u64, Some(paired.len() as u64))?;
            let sizes = rest
                .iter()
                .take(FILES_AT_ONCE)
                .map(|(file, _)| file.path.metadata().map_or(0, |facts| facts.len()));
            let count = sizes
                .scan(0, |total, size| Some(std::mem::replace(total, *total + size)))
                .take_while(|before| *before < BYTES_AT_ONCE)
                .count();
            importer.take_files(&rest[..count], reading.encoding)?;
            rest = &rest[count..];
        }
        let remarks = [
            (!left_over.is_empty()).then(|| {
                message!(
                    "pageText.leftOver",
                    "No picture was found for some ({count}): {names}",
                    count = left_over.len(),
                    names = listed(&left_over)
                )
            }),
            (!unused.is_empty()).then(|| {
                message!(
                    "pageText.unused",
                    "Some were not used ({count}), since their pictures have text from another file: {names}",
                    count = unused.len(),
                    names = listed(&unused)
                )
            }),
        ];
        importer.done.remarks.extend(
            remarks
                .into_iter()
                .flatten()
                .map(|remark| Problem::new(phrase!("pageText.files", "Files of text"), remark)),
        );
        Ok(importer.done)
    }
}
