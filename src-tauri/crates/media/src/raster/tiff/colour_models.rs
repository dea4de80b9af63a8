//! YCbCr and Lab, as RGB.

use super::{
    chunk::Stream,
    directory::{Directory, tag},
};
use std::io::{self, Cursor, Read};

pub enum Model {
    YCbCr {
        /// The shares of red, green and blue in Y.
        weights: [f64; 3],
        /// The codes of black and white, for each of the three.
        codes: [f64; 6],
    },
    /// CIE's has signed `a` and `b`; ICC's adds 128 to them.
    Lab { is_signed: bool },
}

/// The sRGB curve, for light from 0 to 1.
pub fn encoded(light: f64) -> f64 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

impl Model {
    pub fn ycbcr(directory: &Directory) -> Self {
        Self::YCbCr {
            weights: directory.fractions(tag::LUMA_WEIGHTS).try_into().unwrap_or([0.299, 0.587, 0.114]),
            codes: directory
                .fractions(tag::BLACK_AND_WHITE)
                .try_into()
                .unwrap_or([0.0, 255.0, 128.0, 255.0, 128.0, 255.0]),
        }
    }

    /// Rewrites a pixel's first three samples.
    pub fn convert(&self, pixel: &mut [u8]) {
        let [first, second, third] = [0, 1, 2].map(|index| f64::from(pixel[index]));
        let rgb = match self {
            Self::YCbCr { weights: [of_red, of_green, of_blue], codes } => {
                let luma = (first - codes[0]) * 255.0 / (codes[1] - codes[0]);
                let blue = luma + (second - codes[2]) * 127.0 / (codes[3] - codes[2]) * (2.0 - 2.0 * of_blue);
                let red = luma + (third - codes[4]) * 127.0 / (codes[5] - codes[4]) * (2.0 - 2.0 * of_red);
                [red, (luma - of_blue * blue - of_red * red) / of_green, blue]
            }
            Self::Lab { is_signed } => {
                let axis = |byte: u8| f64::from((if *is_signed { byte } else { byte ^ 128 }) as i8);
                from_lab(first / 2.55, axis(pixel[1]), axis(pixel[2]))
            }
        };
        pixel[..3].copy_from_slice(&rgb.map(|value| (value + 0.5) as u8));
    }
}

/// Under D50, as Photoshop and ICC have it, adapted to sRGB's white.
fn from_lab(lightness: f64, a: f64, b: f64) -> [f64; 3] {
    let linear =
        |part: f64| if part > 6.0 / 29.0 { part.powi(3) } else { (part - 4.0 / 29.0) * 108.0 / 841.0 };
    let middle = (lightness + 16.0) / 116.0;
    let (x, y, z) =
        (0.9642 * linear(middle + a / 500.0), linear(middle), 0.8252 * linear(middle - b / 200.0));
    [[3.1339, -1.6169, -0.4906], [-0.9788, 1.9161, 0.0335], [0.0719, -0.2290, 1.4052]]
        .map(|[of_x, of_y, of_z]| 255.0 * encoded(of_x * x + of_y * y + of_z * z))
}

/// Gives rows of whole pixels from YCbCr that is stored in blocks: each block's Ys, then one Cb and one Cr.
pub struct Upsampled {
    blocks: Stream,
    block: (usize, usize),
    width: usize,
    rows: Cursor<Vec<u8>>,
}

impl Upsampled {
    pub fn new(blocks: Stream, block: (usize, usize), width: usize) -> Self {
        Self { blocks, block, width, rows: Cursor::default() }
    }
}

impl Read for Upsampled {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rows.position() == self.rows.get_ref().len() as u64 {
            let ((across, down), lumas) = (self.block, self.block.0 * self.block.1);
            let mut stored = vec![0; self.width.div_ceil(across) * (lumas + 2)];
            self.blocks.read_exact(&mut stored)?;
            let pixel = |index: usize| {
                let (x, y) = (index % self.width, index / self.width);
                let block = &stored[x / across * (lumas + 2)..];
                [block[y * across + x % across], block[lumas], block[lumas + 1]]
            };
            self.rows = Cursor::new((0..self.width * down).flat_map(pixel).collect());
        }
        self.rows.read(buffer)
    }
}
