//! Sound and film: what a file holds, when its frames are shown, and its waveform. Playing it is
//! the web view's work.

mod mp4;
mod waveform;

pub use waveform::{PEAKS_A_SECOND, waveform};

use crate::{
    Size,
    guard::{damaged, guarded},
};
use postil_model::{Failure, Result};
use std::{fs::File, path::Path};
use symphonia::core::{
    codecs::{CodecParameters, audio::well_known as audio, video::well_known as video},
    errors::Error,
    formats::{FormatOptions, FormatReader, Track, TrackType, probe::Hint},
    io::MediaSourceStream,
    meta::MetadataOptions,
};

#[derive(Debug)]
pub struct Recording {
    pub duration: Option<f64>,
    /// As it is shown: turned upright, with square pixels.
    pub frame: Option<Size>,
    /// In words, for when one of them cannot be played.
    pub codecs: Vec<String>,
}

/// The media type, from a file's first bytes.
pub fn media_type(start: &[u8]) -> Option<&'static str> {
    let is_picture =
        |brand: &[u8]| [b"heic", b"heix", b"mif1", b"avif"].iter().any(|picture| brand.starts_with(*picture));
    match start {
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', ..] | [b'R', b'F', b'6', b'4', ..] => {
            Some("audio/wav")
        }
        [b'F', b'O', b'R', b'M', _, _, _, _, b'A', b'I', b'F', ..] => Some("audio/x-aiff"),
        [b'f', b'L', b'a', b'C', ..] => Some("audio/flac"),
        [b'O', b'g', b'g', b'S', ..] => Some("audio/ogg"),
        [0x1A, 0x45, 0xDF, 0xA3, ..] => Some("video/webm"),
        [_, _, _, _, b'f', b't', b'y', b'p', brand @ ..] if !is_picture(brand) => Some("video/mp4"),
        [b'I', b'D', b'3', 2..=4, ..] | [0xFF, 0xE2 | 0xE3 | 0xF2..=0xF5 | 0xFA..=0xFD, ..] => {
            Some("audio/mpeg")
        }
        _ => None,
    }
}

fn open(path: &Path) -> Result<Box<dyn FormatReader>> {
    let file = File::open(path).map_err(|error| Failure::reading(path, &error))?;
    let stream = MediaSourceStream::new(Box::new(file), Default::default());
    let opened = symphonia::default::get_probe().probe(
        &Hint::new(),
        stream,
        FormatOptions::default(),
        MetadataOptions::default(),
    );
    opened.map_err(|error| match error {
        Error::Unsupported(what) if !what.contains("moov") => {
            Failure::unsupported(format!("It is a kind of recording that Postil does not read ({what})."))
        }
        Error::IoError(_) | Error::Unsupported(_) => {
            damaged("it ends before its index, without which none of it can be played")
        }
        other => damaged(other),
    })
}

/// Seconds in one of a track's ticks.
fn tick(track: &Track) -> f64 {
    track.time_base.map_or(0.0, |base| f64::from(base.numer.get()) / f64::from(base.denom.get()))
}

fn codec_name(parameters: &CodecParameters) -> Option<String> {
    let name = match parameters {
        CodecParameters::Audio(sound) => {
            match symphonia::default::get_codecs().get_audio_decoder(sound.codec) {
                Some(decoder) => decoder.codec.info.short_name,
                None if sound.codec == audio::CODEC_ID_OPUS => "Opus",
                None if [audio::CODEC_ID_AC3, audio::CODEC_ID_EAC3].contains(&sound.codec) => "Dolby Digital",
                None => "an unknown audio codec",
            }
        }
        CodecParameters::Video(picture) => match picture.codec {
            video::CODEC_ID_H264 => "H.264",
            video::CODEC_ID_HEVC => "H.265",
            video::CODEC_ID_VP8 => "VP8",
            video::CODEC_ID_VP9 => "VP9",
            video::CODEC_ID_AV1 => "AV1",
            video::CODEC_ID_THEORA => "Theora",
            video::CODEC_ID_MPEG4 => "MPEG-4 Part 2",
            _ => "an unknown video codec",
        },
        _ => return None,
    };
    Some(name.to_owned())
}

/// Reads every packet's time without decoding any. A file that is cut short ends there.
fn packet_times(reader: &mut dyn FormatReader, track: &Track, mut each: impl FnMut(f64, f64)) {
    while let Ok(Some(packet)) = reader.next_packet() {
        if packet.track_id == track.id {
            each(packet.pts.get() as f64 * tick(track), packet.dur.get() as f64 * tick(track));
        }
    }
}

pub fn probe(path: &Path) -> Result<Recording> {
    let read = || {
        let (mut reader, movie) = (open(path)?, mp4::Movie::read(path));
        let main = reader
            .first_track(TrackType::Video)
            .or(reader.first_track(TrackType::Audio))
            .or(reader.tracks().first());
        let main = main.cloned().ok_or_else(|| damaged("it holds neither sound nor pictures"))?;
        let whole = reader.media_info();
        let stated = whole.duration.zip(whole.time_base).map(|(ticks, base)| {
            ticks.get() as f64 * f64::from(base.numer.get()) / f64::from(base.denom.get())
        });
        let stated =
            movie.duration.or(stated).or(main.duration.map(|ticks| ticks.get() as f64 * tick(&main)));
        let coded = main
            .codec_params
            .as_ref()
            .and_then(CodecParameters::video)
            .and_then(|video| video.width.zip(video.height));
        let codecs =
            reader.tracks().iter().filter_map(|track| codec_name(track.codec_params.as_ref()?)).collect();
        // An MP3 without an index only guesses its length, and a recorder's WebM gives none.
        let is_guess = reader.format_info().short_name.starts_with("mp")
            && main.delay.is_none()
            && movie.duration.is_none();
        let mut duration = stated.filter(|seconds| *seconds > 0.0 && !is_guess);
        if duration.is_none() {
            packet_times(&mut *reader, &main, |start, length| {
                duration = Some((start + length).max(duration.unwrap_or(0.0)))
            });
        }
        let frame = movie
            .frame
            .or(coded.map(|(width, height)| (width.into(), height.into())))
            .filter(|(width, height)| *width > 0 && *height > 0);
        Ok(Recording { duration: duration.map(|seconds| (seconds * 1e6).round() / 1e6), frame, codecs })
    };
    guarded(read).map_err(|failure| failure.about(path.display()))
}

/// When each frame is first shown, in order. The first need not be at 0.
pub fn frame_times(path: &Path) -> Result<Vec<f64>> {
    let mut times = mp4::Movie::read(path).frame_times;
    if times.is_empty() {
        guarded(|| {
            let mut reader = open(path)?;
            let track = reader.first_track(TrackType::Video).cloned();
            track.iter().for_each(|track| packet_times(&mut *reader, track, |start, _| times.push(start)));
            Ok(())
        })?;
    }
    times.sort_by(f64::total_cmp);
    Ok(times.into_iter().map(|time| (time * 1e6).round() / 1e6).filter(|time| *time >= 0.0).collect())
}
