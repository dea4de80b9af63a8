//! Copies in the cache of recordings that the web view cannot play. They have the times of their originals.

use super::{Bytes, Recordings, clip_of, file_bytes};
use postil_media::{
    cache::CacheFolder,
    recording::{self, Sound, ffmpeg},
};
use postil_model::{Progress, Result, TimeRange, Unwatched, failure};
use postil_store::{Canvas, CanvasKey, CanvasKind};
use serde::Serialize;
use std::path::{Path, PathBuf};
use ts_rs::TS;

const COPY: &str = "copy";

/// Whether a recording has a viewing copy, and what it would take to make one.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ViewingCopy {
    /// It has been made.
    pub is_ready: bool,
    /// Postil's own decoder cannot make it.
    pub needs_ffmpeg: bool,
    /// Whether that is installed.
    pub has_ffmpeg: bool,
}

fn own_sound(canvas: &Canvas, path: &Path) -> Option<Sound> {
    (canvas.kind == CanvasKind::Audio).then(|| Sound::open(path).ok()).flatten()
}

impl Recordings<'_> {
    fn copy_folder(&self, original: &Path) -> Result<CacheFolder> {
        self.environment.cache.folder_for(original, "viewing copy")
    }

    fn copy_of(&self, original: &Path) -> Option<PathBuf> {
        self.copy_folder(original).ok().map(|folder| folder.path(COPY)).filter(|copy| copy.is_file())
    }

    /// The original, or its copy where only that has sound which Postil can decode.
    pub(super) fn decodable(&self, original: PathBuf) -> PathBuf {
        self.copy_of(&original).filter(|_| Sound::open(&original).is_err()).unwrap_or(original)
    }

    /// One of a canvas's files, which is fetched if it is on a server.
    pub(super) fn fetched(&self, canvas: &Canvas, number: usize, progress: &dyn Progress) -> Result<PathBuf> {
        self.local_file(canvas, number, true, progress)?.ok_or_else(super::not_kept)
    }

    pub fn viewing_copy(&self, canvas: CanvasKey, number: usize) -> Result<ViewingCopy> {
        let canvas = self.store.canvas(canvas)?;
        let path = self.local_file(&canvas, number, false, &Unwatched)?;
        let is_ready = path.as_deref().and_then(|path| self.copy_of(path)).is_some();
        let needs_ffmpeg =
            path.map_or(canvas.kind == CanvasKind::Video, |path| own_sound(&canvas, &path).is_none());
        Ok(ViewingCopy { is_ready, needs_ffmpeg, has_ffmpeg: ffmpeg::is_installed() })
    }

    pub fn make_viewing_copy(&self, canvas: CanvasKey, number: usize, progress: &dyn Progress) -> Result<()> {
        let canvas = self.store.canvas(canvas)?;
        let path = self.fetched(&canvas, number, progress)?;
        let folder = self.copy_folder(&path)?;
        let made = match own_sound(&canvas, &path) {
            Some(sound) => folder.put_with(COPY, |file| {
                sound.write_wave(
                    TimeRange { start: 0.0, end: None },
                    false,
                    (file, &folder.path(COPY)),
                    progress,
                )
            }),
            None => folder.put_at(COPY, |copy| {
                let is_film = canvas.kind == CanvasKind::Video;
                let coding = if is_film { ffmpeg::Coding::TO_VIEW } else { ffmpeg::Coding::Wave };
                ffmpeg::transcode(&path, None, coding, (copy, canvas.duration), progress)
            }),
        };
        made.map_err(|failure| failure.about(&canvas.label))
    }

    pub fn viewing_copy_bytes(&self, canvas: CanvasKey, number: usize, range: Option<&str>) -> Result<Bytes> {
        let original = self.local_file(&self.store.canvas(canvas)?, number, false, &Unwatched)?;
        let copy = original.and_then(|path| self.copy_of(&path));
        file_bytes(
            &copy.ok_or_else(|| failure!(NotFound, "recordings.noCopy", "It has no viewing copy yet."))?,
            range,
        )
    }

    pub fn spectrogram(
        &self,
        canvas: CanvasKey,
        number: usize,
        from: f64,
        to: f64,
        width: usize,
    ) -> Result<Vec<u8>> {
        let canvas = self.store.canvas(canvas)?;
        let path = self.local_file(&canvas, number, false, &Unwatched)?.ok_or_else(super::not_kept)?;
        let (start, _) = clip_of(&canvas, number);
        recording::spectrogram(Sound::open(&self.decodable(path))?, start + from, start + to, width)
    }
}
