//! The loudest sample of every hundredth of a second. Runs of packets are decoded on all cores,
//! and each packet is placed by its own time, so that nothing drifts in a variable-bit-rate file.

use super::{codec_name, mp4::Movie, open, tick};
use crate::guard::guarded;
use postil_model::{Failure, Progress, Result};
use rayon::prelude::*;
use std::{
    path::Path,
    sync::{Mutex, PoisonError},
};
use symphonia::core::{
    audio::{Audio, GenericAudioBufferRef},
    codecs::audio::{AudioCodecParameters, AudioDecoderOptions, well_known::CODEC_ID_FLAC},
    formats::TrackType,
    packet::Packet,
};

pub const PEAKS_A_SECOND: u32 = 100;
const MAX_PEAKS: usize = 100 * 3600 * PEAKS_A_SECOND as usize;
const RUN_BYTES: usize = 1 << 20;
/// A lossy packet leans on those before it: in MP3, on as many as this.
const PACKETS_TO_PRIME: usize = 10;

struct Run {
    /// Decoded only to ready the decoder.
    priming: usize,
    packets: Vec<Packet>,
}

/// From 0 for silence to 255 for full scale. Empty if the recording has no sound.
pub fn waveform(path: &Path, progress: &dyn Progress) -> Result<Vec<u8>> {
    let mut reader = guarded(|| open(path))?;
    let Some(track) = reader.first_track(TrackType::Audio).cloned() else { return Ok(Vec::new()) };
    let parameters = track.codec_params.as_ref().and_then(|parameters| parameters.audio());
    let parameters = parameters
        .filter(|sound| symphonia::default::get_codecs().get_audio_decoder(sound.codec).is_some())
        .ok_or_else(|| {
            let codec =
                track.codec_params.as_ref().and_then(codec_name).unwrap_or_else(|| "this codec".into());
            Failure::unsupported(format!(
                "Postil draws no waveform for {codec}. The recording can still be played and marked."
            ))
        })?;
    let (offset, priming) = (
        Movie::read(path).sound_offset,
        if parameters.codec == CODEC_ID_FLAC { 0 } else { PACKETS_TO_PRIME },
    );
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
            Ok(decode(&run, parameters, |packet| packet.pts.get() as f64 * tick(&track) + offset))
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
fn decode(
    run: &Run,
    parameters: &AudioCodecParameters,
    start_of: impl Fn(&Packet) -> f64,
) -> Vec<(usize, u8)> {
    let mut options = AudioDecoderOptions::default();
    options.gapless = false;
    let (mut peaks, mut converted) = (Vec::new(), Vec::<Vec<f32>>::new());
    let Ok(mut decoder) = symphonia::default::get_codecs().make_audio_decoder(parameters, &options) else {
        return peaks;
    };
    for (index, packet) in run.packets.iter().enumerate() {
        let Some(sound) = decoder.decode(packet).ok().filter(|_| index >= run.priming) else { continue };
        let (rate, start) = (f64::from(sound.spec().rate()), start_of(packet));
        // The bits of a float's magnitude order as the magnitude does, and integers vectorise.
        let of_floats = |samples: &[f32]| {
            f32::from_bits(samples.iter().fold(0, |most, sample| most.max(sample.to_bits() & 0x7FFF_FFFF)))
        };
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
        let (mut from, mut slot) = (0, (start * f64::from(PEAKS_A_SECOND)).floor());
        while from < sound.frames() && rate > 0.0 && slot < MAX_PEAKS as f64 {
            let to = ((((slot + 1.0) / f64::from(PEAKS_A_SECOND) - start) * rate).ceil() as usize)
                .clamp(from + 1, sound.frames());
            peaks.extend((slot >= 0.0).then(|| (slot as usize, (loudest(from, to) * 255.0).ceil() as u8)));
            (from, slot) = (to, slot + 1.0);
        }
    }
    peaks
}
