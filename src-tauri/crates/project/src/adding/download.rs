//! "Keep offline". Every tile is saved as it arrives, so a download resumes where it stopped.

use super::Adding;
use crate::{
    library::content_of,
    network::{ATTEMPTS, CONNECTIONS},
};
use postil_media::iiif::{Fetcher, RemoteImage};
use postil_model::{ErrorCode, Problem, Progress, Result, failure, message, phrase};
use postil_net::{Retries, map_concurrently};
use postil_store::Source;
use postil_store::{Canvas, CanvasKind, Extent, SourceKey, SourceKind};
use serde::{Deserialize, Serialize};

use ts_rs::TS;

/// Of JPEG tiles, with the smaller levels counted in.
const BYTES_A_PIXEL: f64 = 0.25;
/// After so many pages in a row fail to arrive, the server is taken to be gone.
const FAILURES_IN_A_ROW: usize = 3;

/// From 1, inclusive.
#[derive(Clone, Copy, Debug, Deserialize, TS)]
pub struct PageRange {
    /// The first page.
    pub first: usize,
    /// The last page.
    pub last: usize,
}

/// For the pages that are not kept yet.
#[derive(Debug, Serialize, TS)]
pub struct DownloadEstimate {
    /// How many there are.
    pub pages: usize,
    /// Roughly how much they are.
    pub bytes: u64,
}

/// What keeping a source offline has done.
#[derive(Debug, Default, Serialize, TS)]
pub struct DownloadReport {
    /// How many of the pages are kept now.
    pub kept: usize,
    /// The pages that could not be had.
    pub problems: Vec<Problem>,
}

/// Reports one page's progress as a part of the whole, in hundredths of a page.
struct Page<'a> {
    whole: &'a dyn Progress,
    index: usize,
    count: usize,
}

impl Progress for Page<'_> {
    fn report(&self, done: u64, total: Option<u64>) {
        self.whole.report(
            self.index as u64 * 100 + done * 100 / total.unwrap_or(u64::MAX).max(1),
            Some(self.count as u64 * 100),
        );
    }

    fn is_cancelled(&self) -> bool {
        self.whole.is_cancelled()
    }
}

fn keep(canvas: &Canvas, fetcher: &Fetcher, retries: &Retries, progress: &Page) -> Result<()> {
    let content = content_of(canvas);
    for painting in &content.images {
        let image = RemoteImage::open(painting, fetcher, retries)?;
        map_concurrently(&image.begin_keeping(retries)?, CONNECTIONS, progress, |tile| {
            image.keep_tile(*tile, retries)
        })?;
    }
    content.recordings.iter().try_for_each(|recording| {
        fetcher.keep_file(recording.file_url(), &[recording.file_url().to_owned()], retries)
    })
}

impl Adding<'_> {
    fn remote_pages(&self, source: SourceKey, range: Option<PageRange>) -> Result<Vec<Canvas>> {
        let mut pages = self.store.canvases(source)?;
        for member in
            self.store.sources()?.iter().filter(|member| member.parent == Some(source) && member.key > source)
        {
            pages.extend(self.remote_pages(member.key, None)?);
        }
        if let Some(PageRange { first, last }) = range {
            if first == 0 || last < first || first > pages.len() {
                return Err(failure!(
                    Invalid,
                    "download.thereNoPagesSource",
                    "There are no pages {first} to {last}: the source has pages 1 to {count}.",
                    first,
                    last,
                    count = pages.len()
                ));
            }
            pages = pages.drain(first - 1..last.min(pages.len())).collect();
        }
        pages.retain(|canvas| {
            canvas.file.is_none() && canvas.content.is_some() && canvas.kind != CanvasKind::Map
        });
        Ok(pages)
    }

    pub fn download_estimate(&self, source: SourceKey, range: Option<PageRange>) -> Result<DownloadEstimate> {
        const BYTES_A_SECOND: [f64; 2] = [20e3, 250e3];
        let bytes_of = |canvas: &Canvas| {
            let content = content_of(canvas);
            let images = content
                .images
                .iter()
                .filter_map(|image| image.size.or(canvas.size))
                .map(|(w, h)| w * h * BYTES_A_PIXEL);
            let recordings = content
                .recordings
                .iter()
                .map(|one| canvas.duration.unwrap_or(0.0) * BYTES_A_SECOND[usize::from(one.is_video)]);
            images.chain(recordings).sum::<f64>() as u64
        };
        let wanted: Vec<u64> =
            self.remote_pages(source, range)?.iter().filter(|canvas| !canvas.kept).map(bytes_of).collect();
        Ok(DownloadEstimate { pages: wanted.len(), bytes: wanted.iter().sum() })
    }

    /// For a collection, that is every manifest directly in it, and whatever else has been opened.
    pub fn download(
        &self,
        source: SourceKey,
        range: Option<PageRange>,
        progress: &dyn Progress,
    ) -> Result<DownloadReport> {
        let mut report = DownloadReport::default();
        let is_wanted = |member: &Source| {
            member.key == source || (member.parent == Some(source) && member.kind == SourceKind::Manifest)
        };
        for member in self.store.sources()?.iter().filter(|member| !member.loaded && is_wanted(member)) {
            match self.load_source(member.key, progress) {
                Err(failure) if failure.code == ErrorCode::Cancelled => return Err(failure),
                loaded => {
                    report.problems.extend(loaded.err().map(|failure| Problem::new(&member.label, failure)))
                }
            }
        }
        let (pages, fetcher, retries) =
            (self.remote_pages(source, range)?, self.network.fetcher(), Retries::new(ATTEMPTS, progress));
        let mut failures = 0;
        for (index, canvas) in pages.iter().enumerate() {
            let page = Page { whole: progress, index, count: pages.len() };
            match if canvas.kept { Ok(()) } else { keep(canvas, &fetcher, &retries, &page) } {
                Ok(()) => {
                    self.store.set_kept(canvas.key, true)?;
                    report
                        .problems
                        .extend(self.page_texts.read_unread_text(Extent::Canvas { key: canvas.key }, &page)?);
                    (report.kept, failures) = (report.kept + 1, 0);
                }
                Err(failure)
                    if matches!(
                        failure.code,
                        ErrorCode::Cancelled | ErrorCode::Storage | ErrorCode::NotKept
                    ) =>
                {
                    return Err(failure);
                }
                Err(failure) => {
                    failures += usize::from(failure.code == ErrorCode::Network);
                    report.problems.push(Problem::new(&canvas.label, failure));
                }
            }
            if failures == FAILURES_IN_A_ROW && index + 1 < pages.len() {
                let rest =
                    message!("download.morePages", "{index} more pages", index = pages.len() - index - 1);
                report.problems.push(Problem::new(
                    rest,
                    phrase!(
                        "download.theyWereNotTried",
                        "They were not tried. Download again to go on from here."
                    ),
                ));
                break;
            }
        }
        Ok(report)
    }
}
