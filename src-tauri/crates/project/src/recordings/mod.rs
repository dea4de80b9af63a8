//! What the window needs to play a canvas and to draw its timeline.

mod clips;
mod copies;

pub use clips::Clips;
pub use copies::ViewingCopy;

use crate::{
    environment::Environment,
    library::{Library, Use, content_of},
    network::{ATTEMPTS, Network, explain_absence},
};
use postil_media::{raster, recording};
use postil_model::{Failure, Progress, Result, Unwatched, failure};
use postil_net::Retries;
use postil_store::{Canvas, CanvasKey, CanvasKind, Store};
use serde::Serialize;
use std::{
    io::{Read, Seek, SeekFrom},
    path::{Path, PathBuf},
};
use ts_rs::TS;

/// In seconds: a hundred hours, which is as far as a waveform goes.
const LONGEST: f64 = 360_000.0;

/// One of the files that play on a canvas. Most canvases have one.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct RecordingFile {
    /// When on the canvas it starts, in seconds.
    pub start: f64,
    /// Empty for a file that is only on its server.
    pub codecs: Vec<String>,
}

/// The same, with which part of it plays.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RecordingClip {
    /// The file.
    #[serde(flatten)]
    pub file: RecordingFile,
    /// When in the file it starts, in seconds.
    pub from: f64,
    /// When in the file it ends, unless it plays to the end.
    pub until: Option<f64>,
    /// Of several sound tracks, the one to play, from 0.
    pub sound_track: Option<usize>,
}

/// An answer to a request for some of a file's bytes.
pub struct Bytes {
    /// The HTTP status.
    pub status: u16,
    /// The HTTP headers.
    pub headers: Vec<(String, String)>,
    /// The bytes.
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
    let mut file = recording::Playable::open(path)?;
    let length = file.length();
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

/// A simple server sends the whole file whatever is asked for, and the web view then cannot seek in it.
fn cut_to_range(mut whole: Bytes, range: Option<&str>) -> Result<Bytes> {
    let length = whole
        .headers
        .iter()
        .find(|(name, _)| name == "content-length")
        .and_then(|(_, value)| value.parse().ok());
    let Some(length) = length.filter(|_| whole.status == 200) else { return Ok(whole) };
    whole.headers.retain(|(name, _)| name != "accept-ranges");
    whole.headers.push(("accept-ranges".into(), "bytes".into()));
    let Some((first, last)) = range.and_then(|header| byte_range(header, length)) else { return Ok(whole) };
    std::io::copy(&mut whole.body.by_ref().take(first), &mut std::io::sink())
        .map_err(|error| Failure::unreadable(error.to_string()).caused_by(&error))?;
    let count = last - first + 1;
    whole.headers.retain(|(name, _)| name != "content-length");
    whole.headers.push(("content-length".into(), count.to_string()));
    whole.headers.push(("content-range".into(), format!("bytes {first}-{last}/{length}")));
    Ok(Bytes { status: 206, headers: whole.headers, body: Box::new(whole.body.take(count)) })
}

/// Of alternatives, which all start together, the first is played.
pub fn remote_files(canvas: &Canvas) -> Vec<postil_media::iiif::Recording> {
    let mut all = content_of(canvas).recordings;
    all.dedup_by(|later, earlier| later.start == earlier.start);
    all
}

/// The part of one of a canvas's files that plays: its start, and its end if it has one.
fn clip_of(canvas: &Canvas, number: usize) -> (f64, Option<f64>) {
    let clip = remote_files(canvas).get(number).and_then(|file| file.clip());
    clip.map_or((0.0, None), |clip| (clip.start, clip.end))
}

fn not_kept() -> Failure {
    failure!(NotKept, "recordings.keepFilmOfflineSee", "Keep this film offline to see its waveform.")
}

fn peak_at(seconds: f64) -> usize {
    (seconds * f64::from(recording::PEAKS_A_SECOND)).round() as usize
}

fn remote_file(canvas: &Canvas, number: usize) -> Result<postil_media::iiif::Recording> {
    let found = remote_files(canvas).into_iter().nth(number).filter(|_| canvas.file.is_none());
    found.ok_or_else(|| {
        failure!(
            NotFound,
            "recordings.noSuchRecording",
            "{label} has no such recording.",
            label = canvas.label
        )
    })
}

/// The project's sound and film.
#[derive(Clone, Copy)]
pub struct Recordings<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub library: Library<'a>,
    pub network: Network<'a>,
}

impl Recordings<'_> {
    /// One of its files, if it is on this computer or `fetch` allows bringing it here.
    pub fn local_file(
        &self,
        canvas: &Canvas,
        number: usize,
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
        if let (_, Some(path)) =
            self.library.with_file(canvas.key, if fetch { Use::Output } else { Use::Viewing })?
        {
            return Ok(Some(path));
        }
        let (remote, fetcher) = (remote_file(canvas, number)?, self.network.fetcher());
        // An earlier release kept a file under its address with the fragment.
        let url =
            if fetcher.is_kept(&remote.url)? { remote.url.clone() } else { remote.file_url().to_owned() };
        let file = (fetch || fetcher.is_kept(&url)?)
            .then(|| fetcher.file(&url, std::slice::from_ref(&url), &Retries::new(ATTEMPTS, progress)));
        file.transpose().map_err(|failure| explain_absence(failure, canvas))
    }

    pub fn recording_files(&self, canvas: CanvasKey) -> Result<Vec<RecordingFile>> {
        Ok(self.recording_clips(canvas)?.into_iter().map(|clip| clip.file).collect())
    }

    pub fn recording_clips(&self, canvas: CanvasKey) -> Result<Vec<RecordingClip>> {
        let canvas = self.store.canvas(canvas)?;
        let starts = if canvas.file.is_some() {
            vec![0.0]
        } else {
            remote_files(&canvas).iter().map(|file| file.start).collect()
        };
        let describe = |(index, start)| {
            let file = self.local_file(&canvas, index, false, &Unwatched)?;
            file.is_none().then(|| self.recording_bytes(canvas.key, index, Some("bytes=0-0"))).transpose()?;
            let sound_track =
                file.as_deref().and_then(recording::default_sound_track).map(|(index, _)| index);
            let codecs = file
                .and_then(|path| recording::probe(&path).ok())
                .map(|found| found.codecs)
                .unwrap_or_default();
            let (from, until) = clip_of(&canvas, index);
            Ok(RecordingClip { file: RecordingFile { start, codecs }, from, until, sound_track })
        };
        starts.into_iter().enumerate().map(describe).collect()
    }

    /// `range` is the request's `Range` header. What is not kept is passed through from its server.
    pub fn recording_bytes(&self, canvas: CanvasKey, number: usize, range: Option<&str>) -> Result<Bytes> {
        let canvas = self.store.canvas(canvas)?;
        if let Some(path) = self.local_file(&canvas, number, false, &Unwatched)? {
            return file_bytes(&path, range);
        }
        let response = self
            .network
            .fetcher()
            .range(remote_file(&canvas, number)?.file_url(), range)
            .map_err(|failure| explain_absence(failure, &canvas))?;
        let is_passed_on = |(name, value): &(String, String)| match name.as_str() {
            "content-type" => value.starts_with("audio/") || value.starts_with("video/"),
            other => ["content-length", "content-range", "accept-ranges"].contains(&other),
        };
        let headers = response.headers.into_iter().filter(is_passed_on).collect();
        cut_to_range(Bytes { status: response.status, headers, body: response.body }, range)
    }

    /// One byte for each hundredth of a second. A film on a server is not downloaded just for this.
    pub fn waveform(&self, canvas: CanvasKey, number: usize, progress: &dyn Progress) -> Result<Vec<u8>> {
        let canvas = self.store.canvas(canvas)?;
        let path = self
            .local_file(&canvas, number, canvas.kind == CanvasKind::Audio, progress)?
            .ok_or_else(not_kept)?;
        let folder = self.environment.cache.folder_for(&path, "waveform")?;
        let (peaks, (from, until)) = (
            folder.get_or_make("peaks-2", || recording::waveform(&self.decodable(path.clone()), progress))?,
            clip_of(&canvas, number),
        );
        Ok(peaks.into_iter().take(until.map_or(usize::MAX, peak_at)).skip(peak_at(from)).collect())
    }

    /// The waveforms of all of a canvas's files, each at its time.
    pub fn whole_waveform(&self, canvas: CanvasKey, progress: &dyn Progress) -> Result<Vec<u8>> {
        let (files, mut all) = (remote_files(&self.store.canvas(canvas)?), Vec::new());
        for number in 0..files.len().max(1) {
            let (start, peaks) = (
                files.get(number).map_or(0, |file| peak_at(file.start.min(LONGEST))),
                self.waveform(canvas, number, progress)?,
            );
            all.resize(all.len().max(start + peaks.len()), 0);
            all[start..].iter_mut().zip(peaks).for_each(|(own, peak)| *own = peak.max(*own));
        }
        Ok(all)
    }

    /// When each frame is first shown. Empty for sound, and for a film that is only on its server.
    pub fn frame_times(&self, canvas: CanvasKey, number: usize) -> Result<Vec<f64>> {
        let canvas = self.store.canvas(canvas)?;
        let (path, (from, until)) =
            (self.local_file(&canvas, number, false, &Unwatched)?, clip_of(&canvas, number));
        let is_foreign = |path: &PathBuf| recording::ffmpeg::is_foreign(path);
        let path = path
            .map(|own| if is_foreign(&own) { self.decodable(own) } else { own })
            .filter(|own| !is_foreign(own));
        let times = path.map_or(Ok(Vec::new()), |path| recording::frame_times(&path))?;
        Ok(times
            .into_iter()
            .filter(|time| (from..until.unwrap_or(f64::MAX)).contains(time))
            .map(|time| time - from)
            .collect())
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
