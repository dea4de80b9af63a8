//! Saves the sound or the film of one annotation as a file of its own.

use super::{Recordings, clip_of, remote_files};
use crate::{annotations::Annotations, output::Destination, paths::Paths};
use postil_media::recording::{
    Sound,
    ffmpeg::{Coding, transcode},
};
use postil_model::{Failure, Progress, Result, TimeRange, failure};
use postil_store::CanvasKind;
use std::{io::Seek, path::Path};

/// Cuts clips out of the project's recordings.
#[derive(Clone, Copy)]
pub struct Clips<'a> {
    pub paths: Paths<'a>,
    pub annotations: Annotations<'a>,
    pub recordings: Recordings<'a>,
}

impl Clips<'_> {
    pub fn save_clip(&self, id: &str, file: &Path, progress: &dyn Progress) -> Result<()> {
        let (head, destination) = (self.annotations.find_live(id)?, Destination::File(file.into()));
        self.paths.refuse_to_overwrite(&destination)?;
        let store = self.recordings.store;
        let (canvas, model) = (store.canvas(store.shown_on(head.canvases[0])?)?, head.model()?);
        let targets = self.annotations.targets_on(&head, &canvas)?;
        let ranges = Vec::from_iter(
            targets.iter().filter_map(|index| model.targets().nth(*index)?.selector.as_ref()?.time()),
        );
        let start = ranges.iter().map(|range| range.start).fold(f64::MAX, f64::min);
        let end = ranges.iter().try_fold(0.0, |latest, range| Some(range.end?.max(latest)));
        if ranges.is_empty() || end == Some(start) {
            return Err(failure!(
                Invalid,
                "clips.noLength",
                "Only an annotation that lasts some time can be saved as a clip."
            ));
        }
        let coding = match (file.extension().unwrap_or_default().to_ascii_lowercase().to_str(), canvas.kind) {
            (Some("wav"), _) => Coding::Wave,
            (Some("mp4"), CanvasKind::Video) => Coding::Mp4,
            (Some("webm"), CanvasKind::Video) => Coding::WebM,
            _ => {
                return Err(failure!(
                    Invalid,
                    "clips.ending",
                    "A clip’s name must end in .wav, or for a film in .mp4 or .webm."
                ));
            }
        };

        let starts = Vec::from_iter(
            remote_files(&canvas).iter().filter(|_| canvas.file.is_none()).map(|own| own.start),
        );
        let number = starts.iter().rposition(|own| *own <= start).unwrap_or(0);
        if starts.get(number + 1).is_some_and(|next| end.is_none_or(|end| end > *next)) {
            return Err(failure!(
                Unsupported,
                "clips.twoFiles",
                "The passage runs from one of the recording’s files into the next. Split it there."
            ));
        }
        let (from, until) = clip_of(&canvas, number);
        let shift = from - starts.get(number).unwrap_or(&0.0);
        let end = end.map(|end| end + shift).into_iter().chain(until).min_by(f64::total_cmp);
        let range = TimeRange { start: (start + shift).max(from), end };

        let (path, unwritable) =
            (self.recordings.fetched(&canvas, number, progress)?, |error| destination.failure(&error));
        let mut made = tempfile::NamedTempFile::new()
            .map_err(|error| Failure::writing(&std::env::temp_dir(), &error))?;
        match (coding == Coding::Wave).then(|| Sound::open(&path).ok()).flatten() {
            Some(sound) => sound.write_wave(range, true, (made.as_file_mut(), file), progress),
            None => transcode(&path, Some(range), coding, (made.path(), canvas.duration), progress),
        }
        .map_err(|failure| failure.about(&canvas.label))?;
        destination.write(|output| {
            made.rewind().and_then(|()| std::io::copy(&mut made, output)).map(drop).map_err(unwritable)
        })
    }
}
