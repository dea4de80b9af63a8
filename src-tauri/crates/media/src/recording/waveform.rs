//! The loudest sample of every hundredth of a second. Runs of packets are decoded on all cores,
//! and each packet is placed by its own time, so that nothing drifts in a variable-bit-rate file.

use super::{
    codecs::sound_codec,
    movie::Movie,
    open,
    opus::{self, Opus},
    sound_track, tick,
};
use crate::guard::guarded;
use postil_model::{Progress, Result, failure, phrase};
use rayon::prelude::*;
use std::{
    path::Path,
    sync::{Mutex, PoisonError},
};
use symphonia::core::{
    audio::{Audio, GenericAudioBufferRef},
    codecs::audio::{AudioCodecParameters, AudioDecoderOptions, well_known::CODEC_ID_FLAC},
    packet::Packet,
};

/// How finely a waveform is measured.
pub const PEAKS_A_SECOND: u32 = 100;
const MAX_PEAKS: usize = 100 * 3600 * PEAKS_A_SECOND as usize;
const RUN_BYTES: usize = 1 << 19;
/// Decoding a lossy packet needs the packets before it: in MP3, up to this many.
const PACKETS_TO_PRIME: usize = 10;

/// Each with its place in the waveform.
type Peaks = Vec<(usize, u8)>;

struct Run {
    /// Decoded only to ready the decoder.
    priming: usize,
    packets: Vec<Packet>,
}

/// From 0 for silence to 255 for full scale. Empty if the recording has no sound.
pub fn waveform(path: &Path, progress: &dyn Progress) -> Result<Vec<u8>> {
    let movie = guarded(|| Ok(Movie::read(path)))?;
    let mut reader = match guarded(|| open(path)) {
        Err(_) if movie.is_whole() => return Ok(Vec::new()),
        opened => opened?,
    };
    let Some(track) = sound_track(&*reader, &movie).cloned() else { return Ok(Vec::new()) };
    let parameters = track.codec_params.as_ref().and_then(|parameters| parameters.audio());
    let is_decodable = |sound: &&AudioCodecParameters| {
        symphonia::default::get_codecs().get_audio_decoder(sound.codec).is_some() || Opus::of(sound).is_some()
    };
    let parameters = parameters.filter(is_decodable).ok_or_else(|| {
        failure!(
            Unsupported,
            "waveform.postilDrawsNoWaveform",
            "Postil draws no waveform for {sound_codec}. The recording can still be played and marked.",
            sound_codec = parameters.map_or(phrase!("waveform.codec", "this codec"), sound_codec)
        )
    })?;
    let priming = if parameters.codec == CODEC_ID_FLAC { 0 } else { PACKETS_TO_PRIME };
    let start_of = |packet: &Packet| packet.pts.get() as f64 * tick(&track) + movie.sound_offset;
    let mut carried: Vec<Packet> = Vec::new();
    let runs = std::iter::from_fn(|| {
        let (mut run, mut size) = (Run { priming: carried.len(), packets: std::mem::take(&mut carried) }, 0);
        while size < RUN_BYTES
            && let Ok(Ok(Some(packet))) = guarded(|| Ok(reader.next_packet()))
        {
            if packet.track_id == track.id {
                size += packet.data.len() + 64;
                run.packets.push(packet);
            }
        }
        carried = run.packets[run.packets.len().saturating_sub(priming)..].to_vec();
        (size > 0).then_some(run)
    });
    let all = Mutex::new(Vec::new());
    runs.par_bridge().try_for_each(|run| {
        let ticks = run.packets[run.priming].pts.get().max(0).unsigned_abs();
        progress.step(ticks, track.duration.map(|whole| whole.get()))?;
        let peaks = guarded(|| {
            Ok(match Opus::of(parameters) {
                Some(decoder) => decode_opus(&run, decoder, start_of),
                None => decode(&run, parameters, start_of),
            })
        })?;
        let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
        for (index, peak) in peaks.into_iter().filter(|(index, _)| *index < MAX_PEAKS) {
            if index >= all.len() {
                all.resize(index + 1, 0);
            }
            all[index] = peak.max(all[index]);
        }
        Ok(())
    })?;
    Ok(all.into_inner().unwrap_or_else(PoisonError::into_inner))
}

/// A packet that cannot be decoded leaves a gap, as it does when the recording is played.
fn decode(run: &Run, parameters: &AudioCodecParameters, start_of: impl Fn(&Packet) -> f64) -> Peaks {
    let mut options = AudioDecoderOptions::default();
    options.gapless = false;
    let (mut peaks, mut converted) = (Vec::new(), Vec::<Vec<f32>>::new());
    let Ok(mut decoder) = symphonia::default::get_codecs().make_audio_decoder(parameters, &options) else {
        return peaks;
    };
    for (index, packet) in run.packets.iter().enumerate() {
        let Some(sound) = decoder.decode(packet).ok().filter(|_| index >= run.priming) else { continue };
        let of_integers = |samples: &[i32]| {
            samples.iter().fold(0, |most, sample| most.max(sample ^ (sample >> 31))) as f32 / i32::MAX as f32
        };
        if !matches!(sound, GenericAudioBufferRef::F32(_) | GenericAudioBufferRef::S32(_)) {
            sound.copy_to_vecs_planar(&mut converted);
        }
        let loudest = |from: usize, to: usize| match &sound {
            GenericAudioBufferRef::F32(buffer) => {
                buffer.iter_planes().map(|plane| of_floats(&plane[from..to])).fold(0.0, f32::max)
            }
            GenericAudioBufferRef::S32(buffer) => {
                buffer.iter_planes().map(|plane| of_integers(&plane[from..to])).fold(0.0, f32::max)
            }
            _ => converted.iter().map(|plane| of_floats(&plane[from..to])).fold(0.0, f32::max),
        };
        push_peaks(&mut peaks, start_of(packet), sound.spec().rate(), sound.frames(), loudest);
    }
    peaks
}

fn decode_opus(run: &Run, mut decoder: Opus, start_of: impl Fn(&Packet) -> f64) -> Peaks {
    let mut peaks = Peaks::new();
    for (index, packet) in run.packets.iter().enumerate() {
        let Some((samples, channels)) = decoder.decode(&packet.data).filter(|_| index >= run.priming) else {
            continue;
        };
        let loudest = |from: usize, to: usize| of_floats(&samples[from * channels..to * channels]);
        push_peaks(&mut peaks, start_of(packet), opus::RATE, samples.len() / channels, loudest);
    }
    peaks
}

/// The bits of a float's magnitude order as the magnitude does, and integers vectorise.
fn of_floats(samples: &[f32]) -> f32 {
    f32::from_bits(samples.iter().fold(0, |most, sample| most.max(sample.to_bits() & 0x7FFF_FFFF)))
}

/// Divides a packet's frames among the hundredths of a second that they fall in.
fn push_peaks(
    peaks: &mut Peaks,
    start: f64,
    rate: u32,
    frames: usize,
    loudest: impl Fn(usize, usize) -> f32,
) {
    let (mut from, mut slot) = (0, (start * f64::from(PEAKS_A_SECOND)).floor());
    while from < frames && rate > 0 && slot < MAX_PEAKS as f64 {
        let seconds = (slot + 1.0) / f64::from(PEAKS_A_SECOND) - start;
        let to = ((seconds * f64::from(rate)).ceil() as usize).clamp(from + 1, frames);
        peaks.extend((slot >= 0.0).then(|| (slot as usize, (loudest(from, to) * 255.0).ceil() as u8)));
        (from, slot) = (to, slot + 1.0);
    }
}
