//! Decodes a stretch of sound, with each sample at its time in the recording, and writes it as WAV.

use super::{
    codecs::sound_codec,
    movie::Movie,
    open,
    opus::{self, Opus},
    sound_track, tick,
};
use crate::guard::guarded;
use postil_model::{Failure, Progress, Result, TimeRange, failure};
use std::{
    fs::File,
    io::{self, BufWriter, Seek, Write},
    path::Path,
};
use symphonia::core::{
    codecs::audio::{AudioDecoder, AudioDecoderOptions},
    formats::{FormatReader, SeekMode, SeekTo, Track},
    packet::Packet,
    units::Timestamp,
};

/// In seconds. A lossy packet needs those before it to be decoded too.
const LEAD_IN: f64 = 0.5;
/// In seconds. Some containers round their packets' times, so less than this is no gap.
const ROUNDING: f64 = 0.02;
/// In seconds. A damaged time would otherwise be followed by days of silence.
const LONGEST_GAP: f64 = 3600.0;

enum Decoder {
    Opus(Box<Opus>),
    Other(Box<dyn AudioDecoder>),
}

/// The sound track that a player takes.
pub struct Sound {
    reader: Box<dyn FormatReader>,
    track: Track,
    decoder: Decoder,
    offset: f64,
    is_finer_than_16_bits: bool,
    can_seek: bool,
}

/// Samples a second, and channels.
pub type Layout = (u32, usize);

impl Sound {
    /// Fails if there is none, or if Postil has no decoder for it.
    pub fn open(path: &Path) -> Result<Self> {
        guarded(|| {
            let (reader, movie) = (open(path)?, Movie::read(path));
            let none = || failure!(Unsupported, "sound.none", "It has no sound that Postil can decode.");
            let track = sound_track(&*reader, &movie).cloned().ok_or_else(none)?;
            let parameters = track.codec_params.as_ref().and_then(|own| own.audio()).ok_or_else(none)?;
            let mut options = AudioDecoderOptions::default();
            options.gapless = false;
            let other = || symphonia::default::get_codecs().make_audio_decoder(parameters, &options).ok();
            let opus = Opus::of(parameters).map(|opus| Decoder::Opus(opus.into()));
            let decoder = opus.or_else(|| other().map(Decoder::Other)).ok_or_else(none)?;
            let is_finer_than_16_bits = parameters.bits_per_sample.is_some_and(|bits| bits > 16);
            // In ADPCM, symphonia 0.6 takes frames for blocks, and so seeks far past the place.
            let can_seek = !sound_codec(parameters).starts_with("adpcm");
            Ok(Self { can_seek, reader, track, decoder, offset: movie.sound_offset, is_finer_than_16_bits })
        })
    }

    fn decode(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Option<Layout> {
        match &mut self.decoder {
            Decoder::Opus(decoder) => decoder.decode(&packet.data).map(|(decoded, channels)| {
                decoded.clone_into(samples);
                (opus::RATE, channels)
            }),
            Decoder::Other(decoder) => decoder.decode(packet).ok().map(|sound| {
                sound.copy_to_vec_interleaved(samples);
                (sound.spec().rate(), sound.spec().channels().count())
            }),
        }
        .filter(|(rate, channels)| *rate > 0 && *channels > 0)
    }

    /// Hands on the interleaved samples from the start of `range`. A gap, or a packet that is damaged, is silence.
    pub(super) fn each_block(
        mut self,
        range: TimeRange,
        progress: &dyn Progress,
        each: &mut dyn FnMut(Layout, &[f32]) -> Result<()>,
    ) -> Result<()> {
        guarded(|| {
            let (seconds, track_id) = (tick(&self.track), self.track.id);
            let ticks = (range.start - LEAD_IN - self.offset) / seconds;
            if ticks > 0.0 && self.can_seek {
                // Where a file cannot seek, it is read from its start.
                let _ = self.reader.seek(
                    SeekMode::Accurate,
                    SeekTo::Timestamp { ts: Timestamp::new(ticks as i64), track_id },
                );
            }
            let length = range
                .end
                .or(self.track.duration.map(|own| own.get() as f64 * seconds))
                .map(|end| end - range.start);
            let (mut samples, mut layout, mut given) = (Vec::new(), None, 0_i64);
            while let Ok(Some(packet)) = self.reader.next_packet() {
                let time = packet.pts.get() as f64 * seconds + self.offset - range.start;
                if packet.track_id != track_id || time + packet.dur.get() as f64 * seconds < -2.0 * LEAD_IN {
                    continue;
                }
                progress.step(time.max(0.0) as u64, length.map(|length| length.ceil() as u64))?;
                let Some(found @ (rate, channels)) = self.decode(&packet, &mut samples) else { continue };
                if *layout.get_or_insert(found) != found {
                    return Err(failure!(
                        Unsupported,
                        "sound.changes",
                        "Its sample rate or its channels change part of the way through."
                    ));
                }
                let frames_in = |seconds: f64| (seconds * f64::from(rate)).round() as i64;
                let last = range.end.map_or(i64::MAX, |end| frames_in(end - range.start));
                let gap = frames_in(time).saturating_sub(given);
                let is_real = (given == 0 || gap.saturating_abs() > frames_in(ROUNDING))
                    && gap < frames_in(LONGEST_GAP);
                let gap = if is_real { gap } else { 0 };
                let mut silent = gap.min(last - given);
                while silent > 0 {
                    let frames = silent.min(rate.into());
                    each(found, &vec![0.0; frames as usize * channels])?;
                    (silent, given) = (silent - frames, given + frames);
                }
                let frames = (samples.len() / channels) as i64;
                let first = gap.saturating_neg().clamp(0, frames);
                let count = (frames - first).min(last - given);
                each(found, &samples[first as usize * channels..(first + count) as usize * channels])?;
                given += count;
                if given >= last {
                    break;
                }
            }
            Ok(())
        })
    }

    /// With `is_exact`, sound of more than 16 bits keeps 24. `name` is what errors call the file.
    pub fn write_wave(
        self,
        range: TimeRange,
        is_exact: bool,
        (file, name): (&mut File, &Path),
        progress: &dyn Progress,
    ) -> Result<()> {
        let failed = |error: io::Error| Failure::writing(name, &error);
        let width = if is_exact && self.is_finer_than_16_bits { 3 } else { 2 };
        let full = f64::from(1 << (8 * width - 1));
        let (mut output, mut layout, mut length, mut bytes) = (BufWriter::new(file), None, 0_u64, Vec::new());
        output.write_all(&[0; 44]).map_err(failed)?;
        self.each_block(range, progress, &mut |found, samples| {
            bytes.clear();
            for sample in samples {
                let whole = (f64::from(*sample) * full).round().clamp(-full, full - 1.0) as i32;
                bytes.extend_from_slice(&whole.to_le_bytes()[..width]);
            }
            (layout, length) = (Some(found), length + bytes.len() as u64);
            output.write_all(&bytes).map_err(failed)
        })?;
        let (rate, channels) = layout
            .filter(|_| length > 0)
            .ok_or_else(|| failure!(Invalid, "sound.silent", "There is no sound at that time."))?;
        // Past 4 GB the sizes cannot be stated, and readers then go to the end of the file.
        let size = |bytes: u64| u32::try_from(bytes).unwrap_or(u32::MAX).to_le_bytes();
        let [pcm, channels, frame, bits] =
            [1, channels, channels * width, width * 8].map(|number| number as u16);
        let header: [&[u8]; 12] = [
            b"RIFF",
            &size(length + length % 2 + 36),
            b"WAVEfmt ",
            &size(16),
            &pcm.to_le_bytes(),
            &channels.to_le_bytes(),
            &rate.to_le_bytes(),
            &size(u64::from(rate) * u64::from(frame)),
            &frame.to_le_bytes(),
            &bits.to_le_bytes(),
            b"data",
            &size(length),
        ];
        output.write_all(&[0][..(length % 2) as usize]).and_then(|()| output.rewind()).map_err(failed)?;
        output.write_all(&header.concat()).and_then(|()| output.flush()).map_err(failed)
    }
}
