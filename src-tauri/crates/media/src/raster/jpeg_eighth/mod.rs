//! A large JPEG at an eighth of its size, several times as fast as libjpeg gives it.
//!
//! Each pixel is then one block's mean, so all other coefficients are only skipped, and on every core. Whatever is
//! unusual or damaged gives `None`, and is left to libjpeg.

mod blocks;
mod header;
mod parts;

use header::{Component, Header};
use rayon::prelude::*;

/// Grey, or red, green and blue from YCbCr, in rows.
pub fn samples(file: &[u8]) -> Option<Vec<u8>> {
    let header = Header::read(file)?;
    let (mut means, blocks) = (parts::differences(&header, &file[header.scan_start..])?, header.blocks());
    for interval in means.chunks_mut(header.restart_interval.unwrap_or(header.unit_count()) * blocks.len()) {
        let mut last = [0_i16; 3];
        for unit in interval.chunks_exact_mut(blocks.len()) {
            for (value, component) in unit.iter_mut().zip(&blocks) {
                last[*component] = last[*component].wrapping_add(*value);
                *value = last[*component];
            }
        }
    }
    let (width, channels) = (header.size.0.div_ceil(8), header.components.len());
    let mut samples = vec![0; width * header.size.1.div_ceil(8) * channels];
    let Component { across, down, .. } = header.components[0];
    let level = |mean: i16, component: usize| {
        (((i32::from(mean) * header.components[component].quantiser + 4) >> 3) + 128).clamp(0, 255)
    };
    samples.par_chunks_mut(width * channels).enumerate().for_each(|(y, row)| {
        let units = means[y / down * header.units().0 * blocks.len()..].chunks_exact(blocks.len());
        for (pixels, unit) in row.chunks_mut(across * channels).zip(units) {
            for (pixel, luma) in pixels.chunks_exact_mut(channels).zip(&unit[y % down * across..]) {
                match unit[across * down..] {
                    [blue, red] => {
                        pixel.copy_from_slice(&rgb(level(*luma, 0), level(blue, 1), level(red, 2)))
                    }
                    _ => pixel[0] = level(*luma, 0) as u8,
                }
            }
        }
    });
    Some(samples)
}

/// JFIF's formula, in 65,536ths.
fn rgb(luma: i32, blue: i32, red: i32) -> [u8; 3] {
    let (blue, red) = (blue - 128, red - 128);
    [91_881 * red, -22_554 * blue - 46_802 * red, 116_130 * blue]
        .map(|offset| (luma + ((offset + 32_768) >> 16)).clamp(0, 255) as u8)
}

#[cfg(test)]
mod tests {
    use super::*;
    use mozjpeg::{ColorSpace, Compress, Decompress};

    const SIZE: (usize, usize) = (2403, 1605);

    /// Grain, so that it is long enough for several parts, on colours that change slowly.
    fn photograph(space: ColorSpace, chroma: (u8, u8), quality: f32) -> Vec<u8> {
        let channels = if space == ColorSpace::JCS_RGB { 3 } else { 1 };
        let sample = |at: usize| {
            let (x, y) = (at / channels % SIZE.0, at / channels / SIZE.0);
            let grain = (x as u32 ^ (y as u32) << 12)
                .wrapping_mul(0x9E37_79B1)
                .rotate_left(13)
                .wrapping_mul(0x85EB_CA6B);
            ([x / 20, y / 14, (x + y) / 33][at % channels]
                + (x / 40 + y / 24) % 2 * 60
                + (grain >> 26) as usize) as u8
        };
        let mut encoder = Compress::new(space);
        encoder.set_fastest_defaults();
        encoder.set_size(SIZE.0, SIZE.1);
        encoder.set_quality(quality);
        encoder.set_optimize_coding(quality < 90.0);
        if channels == 3 {
            encoder.set_chroma_sampling_pixel_sizes(chroma, chroma);
        }
        let mut encoder = encoder.start_compress(Vec::new()).unwrap();
        encoder.write_scanlines(&Vec::from_iter((0..SIZE.0 * SIZE.1 * channels).map(sample))).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn it_gives_what_libjpeg_gives() {
        let (grey, colour) = (ColorSpace::JCS_GRAYSCALE, ColorSpace::JCS_RGB);
        for (space, chroma, quality, tolerance) in [
            (grey, (1, 1), 100.0, 0),
            (colour, (1, 1), 95.0, 0),
            (colour, (2, 1), 85.0, 3),
            (colour, (2, 2), 85.0, 3),
        ] {
            let file = photograph(space, chroma, quality);
            assert!(file.len() > 2 * parts::PART_BYTES);
            let mut decoder = Decompress::new_mem(&file).unwrap();
            decoder.scale(1);
            let expected: Vec<u8> = decoder.to_colorspace(space).unwrap().read_scanlines().unwrap();
            let got = samples(&file).unwrap();
            assert_eq!(got.len(), expected.len());
            let worst = got.iter().zip(&expected).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
            assert!(worst <= tolerance, "{chroma:?} at {quality} is off by {worst}");
        }
    }

    #[test]
    fn a_file_that_has_lost_or_gained_data_is_left_to_libjpeg() {
        let file = photograph(ColorSpace::JCS_RGB, (2, 2), 85.0);
        let (middle, end) = (file.len() / 2, file.len() - 2);
        assert_eq!(samples(&[&file[..middle], &file[middle + 9000..]].concat()), None);
        assert_eq!(samples(&[&file[..end], &file[middle..]].concat()), None);
        assert!((0..700).all(|length| samples(&file[..length]).is_none()));
    }
}
