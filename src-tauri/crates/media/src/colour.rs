//! From a file's own 8-bit samples to sRGB on white paper.

use crate::{Picture, Size};
use moxcms::{
    ColorProfile, DataColorSpace, Layout, RenderingIntent, Transform8BitExecutor, TransformOptions,
};
use rayon::prelude::*;
use std::sync::Arc;

/// How a coated press prints 0, 50 and 100 per cent of each ink, in sRGB, black varying fastest.
/// It stands in where a CMYK file has no profile.
const PRESS: [u32; 81] = [
    0xffffff, 0x898889, 0x28232b, 0xfff789, 0x938860, 0x252324, 0xffee00, 0x978521, 0x282425, 0xf68eb8,
    0x8b5d72, 0x282029, 0xfa8975, 0x8e5c52, 0x251d25, 0xfe8622, 0x905727, 0x281f26, 0xeb1e84, 0x882258,
    0x261827, 0xeb1a5a, 0x892444, 0x231624, 0xec2128, 0x8b242a, 0x2a1b27, 0x49c4f1, 0x46768a, 0x1e232b,
    0x76ba90, 0x51725f, 0x1e2226, 0x88b432, 0x5b6f2d, 0x212327, 0x7e79ae, 0x54536e, 0x1f1d27, 0x877575,
    0x595050, 0x201f27, 0x8d7134, 0x5d4d2c, 0x1e1d26, 0x88297f, 0x592256, 0x1c1724, 0x8b2b5f, 0x5b2343,
    0x1e1926, 0x8e2d35, 0x5b212b, 0x1b1a26, 0x009de4, 0x006386, 0x131f29, 0x009691, 0x005d5e, 0x161f28,
    0x008e41, 0x005b33, 0x141a23, 0x0066a6, 0x00446b, 0x161c28, 0x006276, 0x00424f, 0x191c26, 0x005d3b,
    0x063f30, 0x191a25, 0x1a277b, 0x1a2155, 0x171925, 0x27265a, 0x1c1f40, 0x1b1f27, 0x2f2737, 0x262431,
    0x1f222b,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inks {
    Grey = 1,
    Rgb = 3,
    Cmyk = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alpha {
    None,
    Straight,
    Premultiplied,
}

#[derive(Clone)]
pub struct Colour {
    inks: Inks,
    /// Samples in a pixel: the inks, then alpha if any, then any others.
    samples: usize,
    alpha: Alpha,
    profile: Option<Arc<Transform8BitExecutor>>,
    /// A grey profile, as a table.
    greys: Option<Vec<u8>>,
}

impl Colour {
    /// A profile that is damaged, or is for other inks, is ignored as viewers ignore it.
    pub fn new(inks: Inks, samples: usize, alpha: Alpha, icc: Option<&[u8]>) -> Self {
        let mut colour = Self { inks, samples, alpha, profile: None, greys: None };
        let Some(transform) = icc.and_then(|icc| transform(inks, icc)) else { return colour };
        let probe: Vec<u8> = match inks {
            Inks::Grey => (0..=255).collect(),
            _ => (0..125_u8).flat_map(|n| [n % 5, n / 5 % 5, n / 25].map(|step| 40 + step * 45)).collect(),
        };
        let mut result = vec![0; probe.len() / inks as usize * 3];
        match inks {
            Inks::Cmyk => colour.profile = Some(transform),
            _ if transform.transform(&probe, &mut result).is_err() => {}
            Inks::Grey => colour.greys = Some(result.iter().skip(1).step_by(3).copied().collect()),
            // Most profiles are sRGB itself, and cost nothing.
            Inks::Rgb if probe.iter().zip(&result).all(|(a, b)| a.abs_diff(*b) <= 1) => {}
            Inks::Rgb => colour.profile = Some(transform),
        }
        colour
    }

    pub fn channels(&self) -> usize {
        if self.inks == Inks::Grey { 1 } else { 3 }
    }

    /// Whether the samples are already the pixels.
    pub fn is_plain(&self) -> bool {
        self.samples == self.channels() && self.profile.is_none() && self.greys.is_none()
    }

    pub fn convert(&self, samples: &[u8], pixels: &mut [u8]) {
        let count = self.inks as usize;
        let gathered: Vec<u8>;
        let inks = if self.samples == count {
            samples
        } else {
            gathered =
                samples.chunks_exact(self.samples).flat_map(|pixel| &pixel[..count]).copied().collect();
            &gathered
        };
        match (&self.profile, &self.greys) {
            (Some(profile), _) if profile.transform(inks, pixels).is_ok() => {}
            (_, Some(greys)) => {
                pixels.iter_mut().zip(inks).for_each(|(to, from)| *to = greys[usize::from(*from)])
            }
            _ if self.inks == Inks::Cmyk => {
                pixels
                    .chunks_exact_mut(3)
                    .zip(inks.chunks_exact(4))
                    .for_each(|(to, from)| to.copy_from_slice(&printed(from)));
            }
            _ => pixels.copy_from_slice(inks),
        }
        if self.alpha != Alpha::None {
            for (pixel, samples) in
                pixels.chunks_exact_mut(self.channels()).zip(samples.chunks_exact(self.samples))
            {
                let alpha = u32::from(samples[count]);
                let weight = if self.alpha == Alpha::Straight { alpha } else { 255 };
                for value in pixel {
                    *value = ((u32::from(*value) * weight + 127) / 255 + 255 - alpha).min(255) as u8;
                }
            }
        }
    }

    pub fn picture(&self, size: Size, samples: Vec<u8>) -> Picture {
        if self.is_plain() {
            return Picture { width: size.0, height: size.1, channels: self.channels(), data: samples };
        }
        const PIXELS_A_TASK: usize = 1 << 15;
        let mut picture = Picture::black(size, self.channels());
        let parts = picture.data.par_chunks_mut(PIXELS_A_TASK * self.channels());
        parts
            .zip(samples.par_chunks(PIXELS_A_TASK * self.samples))
            .for_each(|(to, from)| self.convert(from, to));
        picture
    }
}

fn transform(inks: Inks, icc: &[u8]) -> Option<Arc<Transform8BitExecutor>> {
    let profile = ColorProfile::new_from_slice(icc).ok()?;
    let layout = match (inks, profile.color_space) {
        (Inks::Grey, DataColorSpace::Gray) => Layout::Gray,
        (Inks::Rgb, DataColorSpace::Rgb) => Layout::Rgb,
        (Inks::Cmyk, DataColorSpace::Cmyk) => Layout::Rgba,
        _ => return None,
    };
    [RenderingIntent::RelativeColorimetric, RenderingIntent::Perceptual].into_iter().find_map(
        |rendering_intent| {
            let options = TransformOptions { rendering_intent, ..TransformOptions::default() };
            profile.create_transform_8bit(layout, &ColorProfile::new_srgb(), Layout::Rgb, options).ok()
        },
    )
}

/// Interpolates in [`PRESS`] along the simplex that holds the inks.
fn printed(inks: &[u8]) -> [u8; 3] {
    let mut node = 0;
    let mut steps = [(0_i32, 27_usize), (0, 9), (0, 3), (0, 1)];
    for ((fraction, stride), ink) in steps.iter_mut().zip(inks) {
        let position = i32::from(*ink) * 2;
        node += if position > 255 { *stride } else { 0 };
        *fraction = if position > 255 { position - 255 } else { position };
    }
    steps.sort_unstable_by(|a, b| b.cmp(a));
    let at = |node: usize| [16, 8, 0].map(|shift| (PRESS[node] >> shift & 255) as i32);
    let mut sum = at(node).map(|value| value * 255);
    for (fraction, stride) in steps {
        let (from, to) = (at(node), at(node + stride));
        (0..3).for_each(|channel| sum[channel] += (to[channel] - from[channel]) * fraction);
        node += stride;
    }
    sum.map(|value| ((value + 127) / 255) as u8)
}
