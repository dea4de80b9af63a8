//! A picture of the frequencies in a stretch of sound, over the range of speech.

use super::Sound;
use postil_model::{Failure, Result, TimeRange, Unwatched, failure};
use rustfft::{FftPlanner, num_complex::Complex};

const ROWS: usize = 128;
const HERTZ_A_ROW: f64 = 62.5;
const LONGEST: f64 = 120.0;
const WIDEST: usize = 2048;
/// In decibels below full scale: what is black, and what is white.
const QUIETEST: f32 = -100.0;
const LOUDEST: f32 = -30.0;
/// Raises the higher formants, which are much weaker, by 6 dB an octave.
const EMPHASIS: f32 = 0.95;

/// A grey PNG from 0 Hz at the bottom to 8 kHz, in which white is loudest.
pub fn spectrogram(sound: Sound, from: f64, to: f64, width: usize) -> Result<Vec<u8>> {
    if !(from >= 0.0 && to > from && to - from <= LONGEST && (1..=WIDEST).contains(&width)) {
        return Err(failure!(
            Invalid,
            "spectrogram.tooLarge",
            "A spectrogram covers {seconds} seconds and {pixels} pixels at most.",
            seconds = LONGEST,
            pixels = WIDEST
        ));
    }
    // A window's length to each side, so that neighbouring pictures meet without a seam.
    let range = TimeRange { start: (from - 1.0 / HERTZ_A_ROW).max(0.0), end: Some(to + 1.0 / HERTZ_A_ROW) };
    let (mut mono, mut rate) = (Vec::<f32>::new(), 16_000.0);
    sound.each_block(range, &Unwatched, &mut |(own, channels), samples| {
        rate = f64::from(own);
        mono.extend(samples.chunks(channels).map(|frame| frame.iter().sum::<f32>() / channels as f32));
        Ok(())
    })?;
    let size = ((rate / HERTZ_A_ROW).round() as usize).max(2);
    let transform = FftPlanner::new().plan_fft_forward(size);
    let hann =
        Vec::from_iter((0..size).map(|at| (std::f32::consts::PI * at as f32 / size as f32).sin().powi(2)));
    let sample = |at: i64| usize::try_from(at).ok().and_then(|at| mono.get(at)).copied().unwrap_or(0.0);
    let (column, mut pixels) = ((to - from) / width as f64, vec![0_u8; width * ROWS]);
    let windows = (column * HERTZ_A_ROW).ceil().max(1.0) as usize;
    for (x, window) in (0..width).flat_map(|x| (0..windows).map(move |window| (x, window))) {
        let middle = from - range.start + column * (x as f64 + (window as f64 + 0.5) / windows as f64);
        let first = (middle * rate) as i64 - size as i64 / 2;
        let weighted =
            |(at, weight): (i64, &f32)| Complex::from((sample(at) - EMPHASIS * sample(at - 1)) * weight);
        let mut bins = Vec::from_iter((first..).zip(&hann).map(weighted));
        transform.process(&mut bins);
        for (row, bin) in bins.iter().take(ROWS.min(size / 2)).enumerate() {
            let level = 10.0 * (bin.norm_sqr() / (size as f32 / 4.0).powi(2)).log10();
            let pixel = &mut pixels[(ROWS - 1 - row) * width + x];
            *pixel = (*pixel).max(((level - QUIETEST) / (LOUDEST - QUIETEST) * 255.0) as u8);
        }
    }
    let mut png = Vec::new();
    let written = png::Encoder::new(&mut png, width as u32, ROWS as u32)
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels));
    written.map(|()| png).map_err(|error| Failure::unreadable(error.to_string()).caused_by(&error))
}
