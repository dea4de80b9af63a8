//! From a file's own 8-bit samples to sRGB on white paper.

use crate::cmyk::printed;
use crate::{Picture, Size};
use moxcms::{
    ColorProfile, DataColorSpace, Layout, RenderingIntent, Transform8BitExecutor, TransformOptions,
};
use rayon::prelude::*;
use std::sync::Arc;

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
