//! Writes pictures as JPEG and PNG.

use crate::{Picture, guard::guarded};
use mozjpeg::{ColorSpace, Compress};
use postil_model::{Failure, Result, failure, phrase};

const QUALITY: f32 = 85.0;
const MAX_JPEG_SIDE: u32 = 65_500;

fn failed(error: impl std::fmt::Display) -> Failure {
    failure!(Invalid, "encode.pictureCannotEncoded", "The picture cannot be encoded: {error}.", error)
}

/// The picture as a JPEG file.
pub fn encode_jpeg(picture: &Picture) -> Result<Vec<u8>> {
    if picture.width.max(picture.height) > MAX_JPEG_SIDE {
        return Err(failed(phrase!(
            "encode.jpegEnds65500",
            "JPEG ends at 65,500 pixels a side; save it as PNG"
        )));
    }
    guarded(|| {
        let mut encoder = Compress::new(if picture.channels == 1 {
            ColorSpace::JCS_GRAYSCALE
        } else {
            ColorSpace::JCS_RGB
        });
        encoder.set_fastest_defaults();
        encoder.set_size(picture.width as usize, picture.height as usize);
        encoder.set_quality(QUALITY);
        let mut encoder =
            encoder.start_compress(Vec::with_capacity(picture.data.len() / 6)).map_err(failed)?;
        encoder.write_scanlines(&picture.data).map_err(failed)?;
        encoder.finish().map_err(failed)
    })
}

/// `alpha` has one byte for each pixel.
pub fn encode_png(picture: Picture, alpha: Option<&[u8]>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width, picture.height);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_color(if alpha.is_some() { png::ColorType::Rgba } else { png::ColorType::Rgb });
    let mut data = picture.into_rgb().data;
    if let Some(alpha) = alpha {
        data = data
            .chunks_exact(3)
            .zip(alpha)
            .flat_map(|(pixel, alpha)| [pixel[0], pixel[1], pixel[2], *alpha])
            .collect();
    }
    let mut writer = encoder.write_header().map_err(failed)?;
    writer.write_image_data(&data).and_then(|()| writer.finish()).map_err(failed)?;
    Ok(bytes)
}

/// A PNG of a picture that has been laid on white paper, without the paper.
pub fn encode_transparent(on_white: Picture, opacity: &Picture) -> Result<Vec<u8>> {
    let mut picture = on_white.into_rgb();
    for (pixel, opacity) in picture.data.chunks_exact_mut(3).zip(&opacity.data) {
        for value in pixel {
            *value = 255 - (u32::from(255 - *value) * 255 / u32::from(*opacity).max(1)).min(255) as u8;
        }
    }
    encode_png(picture, Some(&opacity.data))
}
