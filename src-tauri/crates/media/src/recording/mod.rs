//! Sound and film: what a file holds, when its frames are shown, and its waveform. Playing it is
//! the web view's work.

mod codecs;
pub mod ffmpeg;
mod matroska;
mod movie;
mod mp4;
mod opus;
mod sound;
mod spectrogram;
mod theora;
pub(crate) mod wave;
mod waveform;

pub use sound::Sound;
pub use spectrogram::spectrogram;
pub use wave::Playable;
pub use waveform::{PEAKS_A_SECOND, waveform};

use crate::{
    Size,
    guard::{damaged, guarded},
    original::Original,
};
use movie::Movie;
use postil_model::{Result, failure, message, phrase};
use std::path::Path;
use symphonia::core::{
    codecs::CodecParameters,
    errors::Error,
    formats::{FormatOptions, FormatReader, Track, TrackType, probe::Hint},
    io::MediaSourceStream,
    meta::MetadataOptions,
};

/// What a file of sound or film says of itself.
#[derive(Debug)]
pub struct Recording {
    /// Its length in seconds.
    pub duration: Option<f64>,
    /// As it is shown: turned upright, with square pixels.
    pub frame: Option<Size>,
    /// The codecs' names, for the error shown when one cannot be played.
    pub codecs: Vec<String>,
}

/// The media type, from a file's first bytes.
pub fn media_type(start: &[u8]) -> Option<&'static str> {
    match start {
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', ..]
        | [b'R', b'F', b'6', b'4', ..]
        | [b'B', b'W', b'6', b'4', ..] => Some("audio/wav"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'A', b'V', b'I', b' ', ..] => Some("video/x-msvideo"),
        [0x30, 0x26, 0xB2, 0x75, 0x8E, 0x66, 0xCF, 0x11, ..] => Some("video/x-ms-asf"),
        [0x06, 0x0E, 0x2B, 0x34, 0x02, 0x05, 0x01, 0x01, ..] => Some("application/mxf"),
        [b'F', b'O', b'R', b'M', _, _, _, _, b'A', b'I', b'F', ..] => Some("audio/x-aiff"),
        [b'f', b'L', b'a', b'C', ..] => Some("audio/flac"),
        [b'O', b'g', b'g', b'S', ..] if theora::is_film(start) => Some("video/ogg"),
        [b'O', b'g', b'g', b'S', ..] => Some("audio/ogg"),
        [0xFF, 0xF1 | 0xF9, ..] => Some("audio/aac"),
        [0x1A, 0x45, 0xDF, 0xA3, ..] => Some("video/webm"),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] if !crate::raster::is_picture(start) => Some("video/mp4"),
        [b'I', b'D', b'3', 2..=4, ..] | [0xFF, 0xE2 | 0xE3 | 0xF2..=0xF5 | 0xFA..=0xFD, ..] => {
            Some("audio/mpeg")
        }
        _ => None,
    }
}

fn open(path: &Path) -> Result<Box<dyn FormatReader>> {
    // The reader would search it for anything like an MP3 frame, and might find one.
    if ffmpeg::is_foreign(path) {
        return Err(failure!(
            Unsupported,
            "recording.needsCopy",
            "Postil reads this kind of recording through a viewing copy, which the window offers to make."
        ));
    }
    let stream = MediaSourceStream::new(Box::new(Playable::open(path)?), Default::default());
    let opened = symphonia::default::get_probe().probe(
        &Hint::new(),
        stream,
        FormatOptions::default(),
        MetadataOptions::default(),
    );
    opened.map_err(|error| match error {
        Error::Unsupported(what) if !what.contains("moov") => {
            failure!(
                Unsupported,
                "recording.kindRecordingPostilDoes",
                "It is a kind of recording that Postil does not read ({what}).",
                what
            )
        }
        Error::IoError(_) | Error::Unsupported(_) => damaged(phrase!(
            "recording.endsBeforeIndexWithout",
            "it ends before its index, without which none of it can be played"
        )),
        other => damaged(other),
    })
}

/// Seconds in one of a track's ticks.
fn tick(track: &Track) -> f64 {
    track.time_base.map_or(0.0, |base| f64::from(base.numer.get()) / f64::from(base.denom.get()))
}

/// Reads every packet's time without decoding any. A file that is cut short ends there.
fn packet_times(reader: &mut dyn FormatReader, track: &Track, mut each: impl FnMut(f64, f64)) {
    while let Ok(Some(packet)) = reader.next_packet() {
        if packet.track_id == track.id {
            each(packet.pts.get() as f64 * tick(track), packet.dur.get() as f64 * tick(track));
        }
    }
}

/// What the container's own reader makes of a file.
fn probe_tracks(path: &Path, movie: &Movie) -> Result<Recording> {
    let mut reader = open(path)?;
    let main = picture_track(&*reader, movie).or(sound_track(&*reader, movie)).or(reader.tracks().first());
    let main = main.cloned().ok_or_else(|| {
        damaged(phrase!("recording.holdsNeitherSoundNor", "it holds neither sound nor pictures"))
    })?;
    let whole = reader.media_info();
    let stated = whole
        .duration
        .zip(whole.time_base)
        .map(|(ticks, base)| ticks.get() as f64 * f64::from(base.numer.get()) / f64::from(base.denom.get()));
    let stated = stated.or(main.duration.map(|ticks| ticks.get() as f64 * tick(&main)));
    // An MP3 or AAC stream without an index only guesses its length, and a recorder's WebM gives none.
    let is_guess =
        ["mp1", "mp2", "mp3", "aac"].contains(&reader.format_info().short_name) && main.delay.is_none();
    let known = movie.duration.or(wave::Wave::of(&Original::open(path)?).and_then(|wave| wave.duration()));
    let mut duration = known.or(stated.filter(|_| !is_guess)).filter(|seconds| *seconds > 0.0);
    let coded = main.codec_params.as_ref().and_then(CodecParameters::video);
    let frame = coded.and_then(|video| Some((video.width?.into(), video.height?.into())));
    let codecs = codecs::names(reader.tracks(), movie);
    if duration.is_none() {
        packet_times(&mut *reader, &main, |start, length| {
            duration = Some((start + length).max(duration.unwrap_or(0.0)))
        });
    }
    Ok(Recording { duration, frame, codecs })
}

fn picture_track<'a>(reader: &'a dyn FormatReader, movie: &Movie) -> Option<&'a Track> {
    let numbered = reader.tracks().iter().find(|track| Some(track.id) == movie.picture_track);
    numbered.or(reader.first_track(TrackType::Video))
}

fn sound_tracks(reader: &dyn FormatReader) -> impl Iterator<Item = &Track> {
    reader.tracks().iter().filter(|track| track.track_type() == Some(TrackType::Audio))
}

/// The one that a player takes unless it is told otherwise.
fn sound_track<'a>(reader: &'a dyn FormatReader, movie: &Movie) -> Option<&'a Track> {
    let enabled = movie.sound_track.and_then(|index| sound_tracks(reader).nth(index));
    enabled.or(reader.default_track(TrackType::Audio)).or(reader.first_track(TrackType::Audio))
}

/// Of a file with several sound tracks: which is the default, from 0, and how many there are.
pub fn default_sound_track(path: &Path) -> Option<(usize, usize)> {
    let found = guarded(|| {
        let (reader, movie) = (open(path)?, Movie::read(path));
        let ids: Vec<u32> = sound_tracks(&*reader).map(|track| track.id).collect();
        let index = sound_track(&*reader, &movie).and_then(|track| ids.iter().position(|id| *id == track.id));
        Ok(index.map(|index| (index, ids.len())))
    });
    found.ok()?.filter(|(_, count)| *count > 1)
}

/// What a person should know of how a recording is played.
pub fn remarks(path: &Path) -> Vec<String> {
    let of_tracks = |(index, count): (usize, usize)| {
        message!(
            "recording.severalSoundTracks",
            "It has {count} sound tracks. Postil uses its default, number {number}.",
            count,
            number = index + 1
        )
    };
    match Original::open(path).ok().and_then(|original| wave::Wave::of(&original)) {
        Some(wave) => wave.remark().into_iter().collect(),
        None => default_sound_track(path).map(of_tracks).into_iter().collect(),
    }
}

/// Hands on the coded sound and pictures, packet by packet, without the tags around them.
pub(crate) fn each_packet(path: &Path, mut each: impl FnMut(u32, &[u8])) -> Result<()> {
    guarded(|| {
        let mut reader = open(path)?;
        let tracks: Vec<u32> = reader.tracks().iter().map(|track| track.id).collect();
        // Where the pictures cannot be read, the sound alone would vouch for an edited film.
        if Movie::read(path).picture_track.is_some_and(|track| !tracks.contains(&track)) {
            return Err(damaged(phrase!("guard.dataCannotDecoded", "its data cannot be decoded")));
        }
        while let Ok(Some(packet)) = reader.next_packet() {
            each(packet.track_id, &packet.data);
        }
        Ok(())
    })
}

/// What a container says of how its packets are shown and when, in words that differ if any of that does.
pub(crate) fn timing_of(path: &Path) -> String {
    let Movie { frame, duration, sound_offset, frame_times, .. } =
        guarded(|| Ok(Movie::read(path))).unwrap_or_default();
    let wave = Original::open(path)
        .ok()
        .and_then(|original| wave::Wave::of(&original))
        .and_then(|wave| wave.duration());
    let times = [duration, wave, Some(sound_offset), frame_times.first().copied()]
        .map(|time| format!("{:.2}", time.unwrap_or(0.0)));
    let (width, height) = frame.unwrap_or_default();
    format!("{width}x{height} {}", times.join(" "))
}

fn to_microseconds(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// Reads that without decoding the file.
pub fn probe(path: &Path) -> Result<Recording> {
    if ffmpeg::is_foreign(path) {
        return ffmpeg::probe(path).map_err(|failure| failure.about(path.display()));
    }
    let movie = guarded(|| Ok(Movie::read(path)))?;
    let found = match guarded(|| probe_tracks(path, &movie)) {
        Err(_) if movie.is_whole() => {
            Recording { duration: movie.duration, frame: None, codecs: codecs::names(&[], &movie) }
        }
        found => found.map_err(|failure| failure.about(path.display()))?,
    };
    Ok(Recording {
        duration: found.duration.map(to_microseconds),
        frame: movie.frame.or(found.frame).filter(|(width, height)| *width > 0 && *height > 0),
        ..found
    })
}

/// When each frame is first shown, in order. The first need not be at 0.
pub fn frame_times(path: &Path) -> Result<Vec<f64>> {
    let mut times = guarded(|| {
        let movie = Movie::read(path);
        if !movie.frame_times.is_empty() {
            return Ok(movie.frame_times);
        }
        let (mut reader, mut times) = (open(path)?, Vec::new());
        if let Some(track) = picture_track(&*reader, &movie).cloned() {
            packet_times(&mut *reader, &track, |start, _| times.push(start));
        }
        Ok(times)
    })?;
    times.sort_by(f64::total_cmp);
    Ok(times.into_iter().map(to_microseconds).filter(|time| *time >= 0.0).collect())
}
