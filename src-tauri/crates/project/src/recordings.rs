//! What the window needs to play a canvas and to draw its timeline.

use crate::{
    Project,
    library::{ATTEMPTS, content_of},
    pictures::explain_absence,
};
use postil_media::{raster, recording};
use postil_model::{Failure, Progress, Result, Unwatched, failure};
use postil_net::Patience;
use postil_store::{Canvas, CanvasKey, CanvasKind};
use serde::Serialize;
use std::{
    fs::File,
    io::{Read, Seek, SeekFrom},
    path::{Path, PathBuf},
};
use ts_rs::TS;

/// One of the files that play on a canvas. Most canvases have one.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct Take {
    /// When on the canvas it starts, in seconds.
    pub start: f64,
    /// Empty for a file that is only on its server.
    pub codecs: Vec<String>,
}

/// An answer to a request for some of a file's bytes.
pub struct Bytes {
    pub status: u16,
    pub headers: Vec<(String, String)>,
    pub body: Box<dyn Read + Send>,
}

/// The first and last byte asked for, or `None` if they are not in the file.
fn byte_range(header: &str, length: u64) -> Option<(u64, u64)> {
    let (first, last) = header.strip_prefix("bytes=")?.split(',').next()?.trim().split_once('-')?;
    let end = length.checked_sub(1)?;
    let (first, last) = match (first.parse::<u64>(), last.parse::<u64>()) {
        (Ok(first), last) => (first, last.map_or(end, |last| last.min(end))),
        (Err(_), from_end) => (length.saturating_sub(from_end.ok()?), end),
    };
    (first <= last).then_some((first, last))
}

fn file_bytes(path: &Path, range: Option<&str>) -> Result<Bytes> {
    let failed = |error| Failure::reading(path, &error);
    let kind = recording::media_type(&raster::start_of(path)?).unwrap_or("application/octet-stream");
    let mut file = File::open(path).map_err(failed)?;
    let length = file.metadata().map_err(failed)?.len();
    let (status, first, count, extent) = match range.map(|header| byte_range(header, length)) {
        None => (200, 0, length, None),
        Some(None) => (416, 0, 0, Some(format!("bytes */{length}"))),
        Some(Some((first, last))) => {
            (206, first, last - first + 1, Some(format!("bytes {first}-{last}/{length}")))
        }
    };
    file.seek(SeekFrom::Start(first)).map_err(failed)?;
    let headers = [
        ("content-type", kind.to_owned()),
        ("accept-ranges", "bytes".to_owned()),
        ("content-length", count.to_string()),
    ];
    let headers = headers
        .into_iter()
        .chain(extent.map(|extent| ("content-range", extent)))
        .map(|(name, value)| (name.to_owned(), value));
    Ok(Bytes { status, headers: headers.collect(), body: Box::new(file.take(count)) })
}

/// Of alternatives, which all start together, the first is played.
fn remote_takes(canvas: &Canvas) -> Vec<postil_media::iiif::Recording> {
    let mut all = content_of(canvas).recordings;
    all.dedup_by(|later, earlier| later.start == earlier.start);
    all
}

fn address_of(canvas: &Canvas, take: usize) -> Result<String> {
    let found = remote_takes(canvas).into_iter().nth(take).filter(|_| canvas.file.is_none());
    found.map(|recording| recording.url).ok_or_else(|| {
        failure!(
            NotFound,
            "recordings.noSuchRecording",
            "{label} has no such recording.",
            label = canvas.label
        )
    })
}

impl Project {
    /// A take as a file, if it is on this computer or `fetch` allows bringing it here.
    fn take_file(
        &self,
        canvas: &Canvas,
        take: usize,
        fetch: bool,
        progress: &dyn Progress,
    ) -> Result<Option<PathBuf>> {
        if !matches!(canvas.kind, CanvasKind::Audio | CanvasKind::Video) {
            return Err(failure!(
                NotFound,
                "recordings.notRecording",
                "{label} is not a recording.",
                label = canvas.label
            ));
        }
        if let Some(path) = self.file_of(canvas)? {
            return Ok(Some(path));
        }
        let (url, fetcher) = (address_of(canvas, take)?, self.fetcher());
        let file = (fetch || fetcher.is_kept(&url)?)
            .then(|| fetcher.file(&url, std::slice::from_ref(&url), &Patience::new(ATTEMPTS, progress)));
        file.transpose().map_err(|failure| explain_absence(failure, canvas))
    }

    pub fn takes(&self, canvas: CanvasKey) -> Result<Vec<Take>> {
        let canvas = self.store.canvas(canvas)?;
        let starts = if canvas.file.is_some() {
            vec![0.0]
        } else {
            remote_takes(&canvas).iter().map(|take| take.start).collect()
        };
        let take = |(index, start)| {
            let file = self.take_file(&canvas, index, false, &Unwatched)?;
            file.is_none().then(|| self.recording_bytes(canvas.key, index, Some("bytes=0-0"))).transpose()?;
            Ok(Take {
                start,
                codecs: file
                    .and_then(|path| recording::probe(&path).ok())
                    .map(|found| found.codecs)
                    .unwrap_or_default(),
            })
        };
        starts.into_iter().enumerate().map(take).collect()
    }

    /// `range` is the request's `Range` header. What is not kept is passed through from its server.
    pub fn recording_bytes(&self, canvas: CanvasKey, take: usize, range: Option<&str>) -> Result<Bytes> {
        let canvas = self.store.canvas(canvas)?;
        if let Some(path) = self.take_file(&canvas, take, false, &Unwatched)? {
            return file_bytes(&path, range);
        }
        let response = self
            .fetcher()
            .range(&address_of(&canvas, take)?, range)
            .map_err(|failure| explain_absence(failure, &canvas))?;
        let is_passed_on = |(name, value): &(String, String)| match name.as_str() {
            "content-type" => value.starts_with("audio/") || value.starts_with("video/"),
            other => ["content-length", "content-range", "accept-ranges"].contains(&other),
        };
        Ok(Bytes {
            status: response.status,
            headers: response.headers.into_iter().filter(is_passed_on).collect(),
            body: response.body,
        })
    }

    /// One byte for each hundredth of a second. A film on a server is not fetched for it.
    pub fn waveform(&self, canvas: CanvasKey, take: usize, progress: &dyn Progress) -> Result<Vec<u8>> {
        let canvas = self.store.canvas(canvas)?;
        let not_kept = || {
            failure!(NotKept, "recordings.keepFilmOfflineSee", "Keep this film offline to see its waveform.")
        };
        let path = self
            .take_file(&canvas, take, canvas.kind == CanvasKind::Audio, progress)?
            .ok_or_else(not_kept)?;
        self.environment
            .cache
            .drawer_for(&path, "waveform")?
            .get_or_make("peaks", || recording::waveform(&path, progress))
    }

    /// When each frame is first shown. Empty for sound, and for a film that is only on its server.
    pub fn frame_times(&self, canvas: CanvasKey, take: usize) -> Result<Vec<f64>> {
        let path = self.take_file(&self.store.canvas(canvas)?, take, false, &Unwatched)?;
        path.map_or(Ok(Vec::new()), |path| recording::frame_times(&path))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_form_of_range_is_understood() {
        let ranges = ["bytes=2-4", "bytes=8-", "bytes=-3", "bytes=5-99", "bytes=10-", "lines=1-2"]
            .map(|header| super::byte_range(header, 10));
        assert_eq!(ranges, [Some((2, 4)), Some((8, 9)), Some((7, 9)), Some((5, 9)), None, None]);
    }
}
