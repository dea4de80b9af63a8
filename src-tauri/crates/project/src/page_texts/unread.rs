//! Text that lies in a PDF or on a IIIF server. It is read when it is first wanted, and then stays in the project.

use super::{
    PageTexts,
    importing::{Arrival, digest_of},
};
use crate::{
    library::Use,
    network::{ATTEMPTS, CONNECTIONS},
    paths::name_of,
};
use postil_formats::{
    encoding,
    page_text::{FilePage, TextFormat, iiif},
};
use postil_media::{
    iiif::{Fetcher, resolved},
    raster,
};
use postil_model::{ErrorCode, Problem, Progress, Result, failure, page_text::PageText, phrase};
use postil_net::{Retries, map_concurrently};
use postil_store::{Canvas, CanvasKey, CanvasKind, Extent, UnreadText};
use serde_json::Value;
use std::collections::HashSet;

const PAGES_AT_ONCE: usize = 32;

/// The first of the links that gives text.
fn fetch(fetcher: &Fetcher, links: &[String], size: (f64, f64), retries: &Retries) -> Result<PageText> {
    let one = |link: &String| {
        let bytes = fetcher.get(link, "*/*", retries)?.bytes()?;
        let is_markup = encoding::decode(&bytes[..bytes.len().min(512) & !1])
            .trim_start_matches('\u{feff}')
            .trim_start()
            .starts_with('<');
        let format = TextFormat::of(&bytes).or((!is_markup).then_some(TextFormat::Plain));
        let format = format.ok_or_else(|| {
            failure!(Unsupported, "pageText.notText", "{link} is not ALTO, PAGE, hOCR or plain text.", link)
        })?;
        let mut pages = format.read(&bytes).map_err(|failure| failure.about(link))?;
        if pages.len() > 1 {
            return Err(failure!(
                Unsupported,
                "pageText.manyPages",
                "{link} holds the text of several pages, and does not say which is this one.",
                link
            ));
        }
        let mut text = pages.remove(0).on_canvas(size);
        (text.origin, text.digest) = (Some(link.clone()), Some(digest_of(&bytes)));
        Ok(text)
    };
    let mut result = links.first().map_or(Ok(PageText::default()), one);
    // A server that is down for a moment must not leave the page with its less exact text for good.
    for link in links.iter().skip(1) {
        if result.as_ref().is_err_and(|failure| {
            !matches!(failure.code, ErrorCode::Network | ErrorCode::NotKept | ErrorCode::Cancelled)
        }) {
            result = one(link).or(result);
        }
    }
    result
}

impl PageTexts<'_> {
    /// Notes the text that a manifest's canvas links to, and takes in that among its `supplements`.
    pub fn note_manifest_text(&self, key: CanvasKey, supplements: &[Value], address: &str) -> Result<()> {
        let Ok((canvas, size)) = self.picture(key) else { return Ok(()) };
        let properties = self.library.properties_of(key)?.own.kept;
        let listed =
            ["seeAlso", "rendering"].into_iter().filter_map(|key| properties.get(key)?.as_array()).flatten();
        let link = |link: &Value| {
            Some((
                iiif::format_of_link(link)?,
                resolved(link["id"].as_str().or(link["@id"].as_str())?, address),
            ))
        };
        let mut links: Vec<(TextFormat, String)> =
            listed.chain(iiif::links(supplements)).filter_map(link).collect();
        links.sort_by_key(|(format, _)| *format);
        let lines = iiif::lines(supplements, size);
        if !lines.is_empty() {
            let mut text = FilePage::of(lines).on_canvas(size);
            text.origin =
                Some(phrase!("import.manifestsAnnotations", "The manifest's annotations").to_owned());
            text.digest = Some(digest_of(Value::from(supplements).to_string().as_bytes()));
            self.importer(false).take(Arrival::new(canvas.key, text), &canvas.label, false)?;
            links.retain(|(format, _)| *format != TextFormat::Plain);
        }
        let links: Vec<String> = links.into_iter().map(|(_, link)| link).collect();
        if links.is_empty() { Ok(()) } else { self.store.note_unread_text(canvas.key, &links) }
    }

    fn unread_in(&self, extent: Extent) -> Result<Vec<UnreadText>> {
        Ok(match extent {
            Extent::Project => self.store.unread_texts()?,
            Extent::Canvas { key } => Vec::from_iter(self.store.unread_text(self.store.shown_on(key)?)?),
            Extent::Source { key } => {
                let pages: HashSet<CanvasKey> =
                    self.store.canvases(key)?.iter().map(|canvas| canvas.key).collect();
                self.store
                    .unread_texts()?
                    .into_iter()
                    .filter(|unread| pages.contains(&unread.canvas))
                    .collect()
            }
        })
    }

    fn read_pdf_pages(&self, pages: &[Canvas]) -> Result<Vec<Result<PageText>>> {
        let (mut path, mut numbers) = (None, Vec::new());
        for page in pages {
            let (canvas, file) = self.library.with_file(page.key, Use::Output)?;
            path = file.filter(|_| canvas.kind == CanvasKind::Image);
            numbers.push(canvas.page);
        }
        let is_pdf = |path: &std::path::PathBuf| {
            raster::start_of(path).is_ok_and(|start| raster::Kind::of(&start) == Some(raster::Kind::Pdf))
        };
        let Some(path) = path.filter(is_pdf) else {
            return Ok(pages.iter().map(|_| Ok(PageText::default())).collect());
        };
        let named = |mut text: PageText| {
            text.origin = Some(name_of(&path));
            text
        };
        Ok(raster::pdf_text(&path, &numbers)?.into_iter().map(|text| text.map(named)).collect())
    }

    /// A page that cannot be read now waits for another time, unless trying again would be of no use.
    fn save_read(
        &self,
        pages: &[Canvas],
        texts: Vec<Result<PageText>>,
        problems: &mut Vec<Problem>,
    ) -> Result<()> {
        let mut importer = self.importer(false);
        self.store.transaction(|| {
            for (page, text) in pages.iter().zip(texts) {
                let mut text = match text {
                    Ok(text) => text,
                    Err(failure) => {
                        problems.push(Problem::new(&page.label, &failure));
                        if !matches!(
                            failure.code,
                            ErrorCode::Unsupported | ErrorCode::Invalid | ErrorCode::Unreadable
                        ) {
                            continue;
                        }
                        let mut none = PageText::default();
                        none.remarks.push(failure.message);
                        none
                    }
                };
                // Another window may have read it meanwhile.
                if self.store.unread_text(page.key)?.is_none() {
                    continue;
                }
                let old = self.store.page_text(page.key)?.filter(|old| {
                    old.digest.is_some()
                        && old.origin.as_deref()
                            == Some(phrase!("import.manifestsAnnotations", "The manifest's annotations"))
                });
                // A linked file has its words' places, which the manifest's own lines lack.
                match old.and_then(|old| {
                    text.has_places().then(|| old.merged_with(std::mem::take(&mut text), true))?
                }) {
                    Some(merged) => self.store.save_text(page.key, &merged, || {
                        self.steps.record(postil_store::ChangeKind::Import)
                    })?,
                    None if text.lines.is_empty() && text.remarks.is_empty() => {}
                    None => importer.take(Arrival::new(page.key, text), &page.label, false)?,
                }
                self.store.forget_unread_text(page.key)?;
            }
            Ok(())
        })
    }

    /// Reads some pages of one PDF, and says whether there were any.
    pub fn read_some_pdf_text(&self) -> Result<bool> {
        let mut tried = HashSet::new();
        for unread in self
            .store
            .unread_texts()?
            .chunk_by(|a, b| a.canvas + 1 == b.canvas && a.links.is_empty() && b.links.is_empty())
        {
            let pages = unread
                .iter()
                .filter(|one| one.links.is_empty())
                .take(PAGES_AT_ONCE)
                .map(|one| self.store.canvas(one.canvas));
            for pages in pages
                .collect::<Result<Vec<_>>>()?
                .chunk_by(|a, b| a.file == b.file)
                .filter(|pages| tried.insert(pages[0].file))
            {
                // A file that is missing says so as its page's state.
                if let Ok(texts) = self.read_pdf_pages(pages) {
                    return self.save_read(pages, texts, &mut Vec::new()).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    pub fn read_unread_text(&self, extent: Extent, progress: &dyn Progress) -> Result<Vec<Problem>> {
        let (unread, mut problems) = (self.unread_in(extent)?, Vec::new());
        let pages = unread
            .iter()
            .map(|one| Ok((self.store.canvas(one.canvas)?, &one.links[..])))
            .collect::<Result<Vec<_>>>()?;
        let (fetcher, retries, mut done) = (self.network.fetcher(), Retries::new(ATTEMPTS, progress), 0);
        let mut is_unreachable = None;
        for some in
            pages.chunk_by(|(a, _), (b, _)| a.file == b.file).flat_map(|pages| pages.chunks(PAGES_AT_ONCE))
        {
            progress.step(done, Some(pages.len() as u64))?;
            done += some.len() as u64;
            let canvases: Vec<Canvas> = some.iter().map(|(canvas, _)| canvas.clone()).collect();
            let texts = if some[0].1.is_empty() {
                self.read_pdf_pages(&canvases)
            } else if is_unreachable == Some(canvases[0].source) {
                continue;
            } else {
                map_concurrently(some, CONNECTIONS, &postil_model::Unwatched, |(canvas, links)| {
                    match fetch(&fetcher, links, canvas.size.unwrap_or((1.0, 1.0)), &retries) {
                        Err(failure) if matches!(failure.code, ErrorCode::NotKept | ErrorCode::Cancelled) => {
                            Err(failure)
                        }
                        text => Ok(text),
                    }
                })
            };
            match texts {
                Ok(texts) => {
                    let all_failed = texts
                        .iter()
                        .all(|text| text.as_ref().is_err_and(|failure| failure.code == ErrorCode::Network));
                    is_unreachable = all_failed.then_some(canvases[0].source);
                    self.save_read(&canvases, texts, &mut problems)?;
                }
                Err(failure) if matches!(failure.code, ErrorCode::Cancelled | ErrorCode::Storage) => {
                    return Err(failure);
                }
                Err(failure) => {
                    is_unreachable = Some(canvases[0].source);
                    let cause = postil_model::message!(
                        "pageText.unread",
                        "Its text could not be read. {cause}",
                        cause = failure.message
                    );
                    problems.push(Problem::new(&canvases[0].label, cause));
                }
            }
        }
        Ok(problems)
    }
}
