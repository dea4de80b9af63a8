//! From a TIFF's rows, in any depth and arrangement, to 8-bit samples side by side.

use super::{
    chunk::Compression,
    colour_models::{Model, encoded},
    directory::{Directory, tag},
};
use crate::{
    colour::{Alpha, Colour, Inks},
    guard::damaged,
    original::{big_endian, little_endian},
};
use postil_model::{Result, failure, message, phrase};
use std::sync::{Arc, OnceLock};

const MAX_SAMPLES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Number {
    Unsigned,
    Signed,
    Float,
}

pub struct Samples {
    pub bits: usize,
    /// In a pixel.
    pub count: usize,
    planar: bool,
    number: Number,
    big_endian: bool,
    predictor: u64,
    inks: Inks,
    alpha: Alpha,
    white_is_zero: bool,
    palette: Vec<[u8; 3]>,
    model: Option<Model>,
    /// The pixels across and down that share one Cb and one Cr.
    pub block: (usize, usize),
    /// The value of white, where the file says that it uses only part of its bits.
    stated_white: Option<f64>,
    /// The value that GDAL writes where there is none.
    no_data: Option<f64>,
    /// The values of black and white, where they are found from the picture itself.
    pub found_range: Arc<OnceLock<Option<(f64, f64)>>>,
}

impl Samples {
    pub fn of(directory: &Directory, compression: &Compression) -> Result<Self> {
        let value = |tag, default| directory.number(tag).unwrap_or(default);
        let refuse = |what: &str| {
            failure!(
                Unsupported,
                "tiff.tiffWhichPostilDoes",
                "It is a TIFF with {what}, which Postil does not read. Save it as RGB.",
                what
            )
        };
        let (bits, count) = (value(tag::BITS, 1) as usize, value(tag::SAMPLES, 1) as usize);
        let number = match (value(tag::SAMPLE_FORMAT, 1), bits) {
            (1 | 4, 1..=16 | 24 | 32) => Number::Unsigned,
            (2, 8 | 16 | 32) => Number::Signed,
            (3, 32 | 64) => Number::Float,
            _ => return Err(refuse(&message!("tiff.kindBitSample", "this kind of {bits}-bit sample", bits))),
        };
        let photometric = value(
            tag::PHOTOMETRIC,
            if count >= 3 { 2 } else { u64::from(!matches!(compression, Compression::Fax { .. })) },
        );
        let is_jpeg = matches!(compression, Compression::Jpeg(_) | Compression::OldJpeg(_));
        let (inks, model) = match photometric {
            0 | 1 | 3 | 4 => (Inks::Grey, None),
            6 | 8 | 9 if count < 3 => (Inks::Grey, None),
            2 => (Inks::Rgb, None),
            5 => (Inks::Cmyk, None),
            6 => (Inks::Rgb, (!is_jpeg).then(|| Model::ycbcr(directory))),
            8 | 9 => (Inks::Rgb, Some(Model::Lab { is_signed: photometric == 8 })),
            other => return Err(refuse(&message!("tiff.colourModel", "colour model {other}", other))),
        };
        let block = match (&model, &directory.numbers(tag::SUBSAMPLING)?[..]) {
            (Some(Model::YCbCr { .. }), [across @ 1..=4, down @ 1..=4]) => (*across as usize, *down as usize),
            (Some(Model::YCbCr { .. }), _) => (2, 2),
            _ => (1, 1),
        };
        if block != (1, 1) && (bits, count, value(tag::PLANAR, 1), value(tag::PREDICTOR, 1)) != (8, 3, 1, 1) {
            return Err(refuse(phrase!("tiff.unusualYcbcr", "subsampled YCbCr in an unusual arrangement")));
        }
        // Some writers give the lightest value that happens to occur, which need not be white.
        let stated_white = directory
            .number(tag::MAX_VALUE)
            .filter(|most| *most < 1 << 32)
            .map(|most| (most + 1).next_power_of_two() - 1);
        let stated_white =
            stated_white.filter(|most| number == Number::Unsigned && (255..1 << (bits - 1)).contains(most));
        let no_data =
            String::from_utf8_lossy(&directory.bytes(tag::NO_DATA)?).trim_end_matches('\0').parse().ok();
        if count < inks as usize || count > MAX_SAMPLES {
            return Err(damaged(message!(
                "tiff.headerClaimsSamplesPixel",
                "its header claims {count} samples in a pixel",
                count
            )));
        }
        let alpha = match value(tag::EXTRA_SAMPLES, 0) {
            1 if count > inks as usize => Alpha::Premultiplied,
            2 if count > inks as usize => Alpha::Straight,
            _ => Alpha::None,
        };
        let is_predicted =
            matches!(compression, Compression::Lzw | Compression::Deflate | Compression::Zstandard);
        Ok(Self {
            bits,
            count,
            planar: value(tag::PLANAR, 1) == 2,
            number,
            big_endian: directory.source.big_endian,
            predictor: if is_predicted && bits.is_multiple_of(8) { value(tag::PREDICTOR, 1) } else { 1 },
            inks,
            alpha,
            white_is_zero: photometric == 0,
            model,
            block,
            stated_white: stated_white.map(|most| most as f64),
            no_data,
            found_range: Arc::default(),
            palette: if photometric == 3 { palette(directory, bits)? } else { Vec::new() },
        })
    }

    pub fn is_float(&self) -> bool {
        self.number == Number::Float
    }

    /// Whether only the picture itself can tell which values are black and white.
    pub fn has_open_range(&self) -> bool {
        let is_deep = self.number == Number::Unsigned && self.bits == 16 && self.inks != Inks::Cmyk;
        (is_deep || self.is_float())
            && self.stated_white.is_none()
            && self.palette.is_empty()
            && self.model.is_none()
    }

    /// A level of a pyramid has the black and white of its full picture.
    pub fn share_range(&mut self, full: &Self) {
        if self.bits == full.bits {
            (self.stated_white, self.found_range) = (full.stated_white, full.found_range.clone());
        }
    }

    /// Black and white, unless they are the usual ones.
    fn range(&self) -> Option<(f64, f64)> {
        self.stated_white.map(|white| (0.0, white)).or(self.found_range.get().copied().flatten())
    }

    /// The values in one plane's row, without alpha and without those that mean "no data".
    pub fn ink_values(&self, row: &[u8], plane: usize, width: usize) -> impl Iterator<Item = f64> {
        let inks = (0..width * self.in_a_plane())
            .filter(move |index| plane + index % self.in_a_plane() < self.inks as usize);
        let values = inks.map(|index| self.value(self.stored(row, index)));
        values
            .filter(|value| value.abs() < 1e30 && Some(*value as f32) != self.no_data.map(|none| none as f32))
    }

    fn value(&self, stored: u64) -> f64 {
        match (self.number, self.bits) {
            (Number::Float, 32) => f32::from_bits(stored as u32).into(),
            (Number::Float, _) => f64::from_bits(stored),
            _ => stored as f64,
        }
    }

    /// Makes RGB of unpacked pixels that are YCbCr or Lab.
    pub fn convert_model(&self, pixels: &mut [u8]) {
        if let Some(model) = &self.model {
            pixels.chunks_exact_mut(self.count).for_each(|pixel| model.convert(pixel));
        }
    }

    pub fn planes(&self) -> usize {
        if self.planar { self.count } else { 1 }
    }

    fn in_a_plane(&self) -> usize {
        self.count / self.planes()
    }

    /// In one plane.
    pub fn bits_a_pixel(&self) -> usize {
        self.bits * self.in_a_plane()
    }

    /// In a pixel, after [`Self::unpack`].
    pub fn unpacked_count(&self) -> usize {
        if self.palette.is_empty() { self.count } else { self.count + 2 }
    }

    pub fn colour(&self, icc: Option<&[u8]>) -> Colour {
        Colour::new(
            if self.palette.is_empty() { self.inks } else { Inks::Rgb },
            self.unpacked_count(),
            self.alpha,
            icc,
        )
    }

    /// Whether a stored row is already what [`Self::unpack`] would make of it.
    pub fn is_unpacked(&self) -> bool {
        self.bits == 8
            && self.planes() == 1
            && self.number == Number::Unsigned
            && !self.white_is_zero
            && self.palette.is_empty()
            && self.model.is_none()
    }

    pub fn undo_prediction(&self, row: &mut [u8]) {
        let (stride, width) = (self.in_a_plane(), self.bits / 8);
        match (self.predictor, width) {
            (2, 1) => accumulate(row, stride),
            (2, _) => {
                for at in (stride * width..row.len()).step_by(width) {
                    let sum = self.whole(&row[at - stride * width..]).wrapping_add(self.whole(&row[at..]));
                    self.put(&mut row[at..at + width], sum);
                }
            }
            (3, _) => {
                // The bytes of the row's numbers are stored by rank, the most significant first.
                accumulate(row, stride);
                let (ranked, count) = (row.to_vec(), row.len() / width);
                for (index, number) in row.chunks_exact_mut(width).enumerate() {
                    self.put(
                        number,
                        (0..width).fold(0, |sum, rank| sum << 8 | u64::from(ranked[rank * count + index])),
                    );
                }
            }
            _ => {}
        }
    }

    fn whole(&self, bytes: &[u8]) -> u64 {
        let bytes = &bytes[..self.bits / 8];
        if self.big_endian { big_endian(bytes) } else { little_endian(bytes) }
    }

    fn put(&self, bytes: &mut [u8], number: u64) {
        let width = bytes.len();
        bytes.copy_from_slice(&number.to_le_bytes()[..width]);
        if self.big_endian {
            bytes.reverse();
        }
    }

    fn stored(&self, row: &[u8], index: usize) -> u64 {
        if self.bits.is_multiple_of(8) {
            return self.whole(&row[index * self.bits / 8..]);
        }
        (index * self.bits..(index + 1) * self.bits)
            .fold(0, |sum, bit| sum << 1 | u64::from(row[bit / 8] >> (7 - bit % 8) & 1))
    }

    fn eight_bits(&self, stored: u64, sample: usize) -> u8 {
        let is_ink = sample < self.inks as usize;
        if let Some((black, white)) = self.range().filter(|_| is_ink) {
            return ((self.value(stored) - black) / (white - black) * 255.0 + 0.5) as u8;
        }
        match self.number {
            Number::Unsigned if self.bits >= 8 => (stored >> (self.bits - 8)) as u8,
            Number::Unsigned => (stored * 255 / ((1 << self.bits) - 1)) as u8,
            // Signed numbers are measurements, not light. They are shown by their bits, as libvips shows them.
            Number::Signed => (stored >> (self.bits - 8)) as u8,
            // Lab in floating point has its own units: L up to 100, and a and b around 0.
            Number::Float if is_ink && matches!(self.model, Some(Model::Lab { .. })) => match sample {
                0 => (self.value(stored) * 2.55 + 0.5) as u8,
                _ => self.value(stored).round() as i8 as u8,
            },
            // Colour in floating point is linear light.
            Number::Float if is_ink && self.inks == Inks::Rgb => {
                (encoded(self.value(stored)) * 255.0 + 0.5) as u8
            }
            Number::Float => (self.value(stored) * 255.0 + 0.5) as u8,
        }
    }

    /// Writes one plane's share of `pixels`, starting `first` pixels into its row.
    pub fn unpack(&self, row: &[u8], plane: usize, first: usize, pixels: &mut [u8]) {
        let (in_plane, unpacked) = (self.in_a_plane(), self.unpacked_count());
        let is_plain = self.number == Number::Unsigned && !self.white_is_zero && self.palette.is_empty();
        if is_plain && self.range().is_none() && self.bits == 16 && self.planes() == 1 {
            let (numbers, high) =
                (row[first * in_plane * 2..].chunks_exact(2), usize::from(!self.big_endian));
            return pixels.iter_mut().zip(numbers).for_each(|(to, number)| *to = number[high]);
        }
        if self.bits == 1 && unpacked == 1 {
            let is_lit = |x: usize| (row[x / 8] << (x % 8) >= 128) != self.white_is_zero;
            return (first..).zip(pixels).for_each(|(x, to)| *to = if is_lit(x) { 255 } else { 0 });
        }
        for (x, pixel) in (first..).zip(pixels.chunks_exact_mut(unpacked)) {
            for within in 0..in_plane {
                let (stored, sample) = (self.stored(row, x * in_plane + within), plane + within);
                if sample == 0 && !self.palette.is_empty() {
                    pixel[..3].copy_from_slice(&self.palette[stored as usize]);
                } else {
                    let value = self.eight_bits(stored, sample);
                    pixel[sample + unpacked - self.count] =
                        if self.white_is_zero && sample == 0 { !value } else { value };
                }
            }
        }
    }
}

fn accumulate(row: &mut [u8], stride: usize) {
    if stride == 3 {
        let mut sum = [0_u8; 3];
        for pixel in row.as_chunks_mut().0 {
            let [red, green, blue] = *pixel;
            sum = [sum[0].wrapping_add(red), sum[1].wrapping_add(green), sum[2].wrapping_add(blue)];
            *pixel = sum;
        }
    } else {
        (stride..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - stride]));
    }
}

/// All the reds, then the greens, then the blues: 16-bit, unless an old writer made them 8-bit.
fn palette(directory: &Directory, bits: usize) -> Result<Vec<[u8; 3]>> {
    let values = directory.numbers(tag::PALETTE)?;
    let count = values.len() / 3;
    if bits > 16 || count < 1 << bits {
        return Err(damaged(phrase!("tiff.paletteMissingTooShort", "its palette is missing or too short")));
    }
    let shift = if values.iter().all(|value| *value < 256) { 0 } else { 8 };
    Ok((0..count)
        .map(|index| [0, 1, 2].map(|channel| (values[channel * count + index] >> shift) as u8))
        .collect())
}
