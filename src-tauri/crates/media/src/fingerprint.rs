//! Knows a picture or a recording again after its metadata has been edited.
//!
//! The coded fingerprint is of the file's compressed pixels or sound, and is taken in the same reading as its
//! SHA-256. The decoded one is of the pixels or packets themselves: it costs more, and also outlasts saving
//! with another lossless compression.

use crate::{
    Area, Image,
    guard::guarded,
    original::{Original, big_endian, little_endian},
    raster::{self, Kind, png, tiff},
    recording::{self, wave::Wave},
};
use postil_model::Result;
use std::path::Path;
use twox_hash::XxHash3_128;

const BAND_PIXELS: u32 = 4_000_000;

/// Offsets and lengths.
type Parts = Vec<(u64, u64)>;

/// A file's digests.
#[non_exhaustive]
pub struct Digests {
    /// SHA-256 of all its bytes, in base64url.
    pub whole: String,
    /// Its coded fingerprint. `None` for a kind of file whose metadata is not told from its content.
    pub coded: Option<String>,
}

/// Reads a file once for both.
pub fn digests(path: &Path) -> Result<Digests> {
    let mut parts = guarded(|| coded_parts(path)).unwrap_or_default();
    parts.sort_unstable();
    let (mut hasher, mut next) = (XxHash3_128::new(), 0);
    let whole = crate::digest::of_file_showing(path, |offset, block| {
        let end = offset + block.len() as u64;
        for (start, length) in parts[next..].iter().take_while(|(start, _)| *start < end) {
            let (from, to) = ((*start).max(offset), start.saturating_add(*length).min(end));
            hasher.write(
                block.get((from - offset) as usize..to.saturating_sub(offset) as usize).unwrap_or_default(),
            );
        }
        next +=
            parts[next..].iter().take_while(|(start, length)| start.saturating_add(*length) <= end).count();
    })?;
    // Metadata that turns a picture, or trims a film, changes what is shown.
    if !parts.is_empty() && raster::is_picture(&raster::start_of(path)?) {
        let pages = raster::open(path).unwrap_or_default();
        pages.iter().for_each(|page| hasher.write(&page.orientation().key(page.size())));
    } else if !parts.is_empty() {
        hasher.write(recording::timing_of(path).as_bytes());
    }
    Ok(Digests { whole, coded: (!parts.is_empty()).then(|| format!("{:032x}", hasher.finish_128())) })
}

fn coded_parts(path: &Path) -> Result<Parts> {
    let (original, start) = (Original::open(path)?, raster::start_of(path)?);
    let boxes = |wanted: &[u8; 4]| {
        original.boxes().filter(|(name, ..)| name == wanted).map(|(_, at, length)| (at, length)).collect()
    };
    Ok(match (Kind::of(&start), recording::media_type(&start)) {
        (Some(Kind::Jpeg), _) => jpeg_parts(&original)?,
        (Some(Kind::Png), _) => {
            let shown = png::chunks(&original)
                .filter(|(name, ..)| [b"IHDR", b"PLTE", b"tRNS", b"IDAT"].contains(&name));
            shown.map(|(_, at, length)| (at, length)).collect()
        }
        (Some(Kind::Tiff), _) if !tiff::is_camera_raw(path) => tiff::chunks(path)?,
        (Some(Kind::Jpeg2000), _) => boxes(b"jp2c"),
        (_, Some("video/mp4")) => boxes(b"mdat"),
        (_, Some("audio/wav")) => {
            Wave::of(&original).map(|wave| (wave.offset, wave.length)).into_iter().collect()
        }
        (_, Some("audio/flac" | "audio/mpeg" | "audio/aac")) => vec![between_tags(&original)?],
        _ => Vec::new(),
    })
}

/// All but the application and comment segments before the first scan.
fn jpeg_parts(original: &Original) -> Result<Parts> {
    let (mut parts, mut offset) = (Vec::new(), 2);
    while let [0xFF, marker, high, low] = original.part(offset, 4)?[..]
        && marker != 0xDA
    {
        let length = if marker == 0xFF { 1 } else { 2 + big_endian(&[high, low]) };
        parts.extend((marker < 0xE0).then_some((offset, length)));
        offset += length;
    }
    parts.push((offset, original.length - offset));
    Ok(parts)
}

/// The frames of MP3, AAC or FLAC: after ID3v2 and FLAC's blocks, and before APE and ID3v1.
fn between_tags(original: &Original) -> Result<(u64, u64)> {
    let (mut start, mut end) = (0, original.length);
    while let [b'I', b'D', b'3', _, _, flags, size @ ..] = &original.part(start, 10)?[..] {
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        start += 10 + footer + size.iter().fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7F));
    }
    if original.part(start, 4)? == b"fLaC" {
        start += 4;
        loop {
            let block = original.part(start, 4)?;
            start += 4 + big_endian(&block[1..]);
            if block[0] & 0x80 != 0 {
                break;
            }
        }
    }
    if original.tail(128)?.starts_with(b"TAG") {
        end = end.saturating_sub(128);
    }
    if let Some(footer) =
        original.up_to(end.saturating_sub(32), 32)?.strip_prefix(b"APETAGEX").filter(|rest| rest.len() == 24)
    {
        end = end.saturating_sub(little_endian(&footer[4..8]) + if footer[15] & 0x80 == 0 { 0 } else { 32 });
    }
    Ok((start, end.saturating_sub(start)))
}

/// The decoded fingerprint of a page.
pub fn of_pixels(image: &Image) -> Result<String> {
    let (raster, mut hasher) = (&image.raster, XxHash3_128::new());
    let (width, height) = raster.size();
    hasher.write(&raster.orientation().key((width, height)));
    image.guarded(|| {
        let (mut rows, band) =
            (raster.rows(raster.level(1.0), Area::whole((width, height)))?, (BAND_PIXELS / width).max(1));
        for top in (0..height).step_by(band as usize) {
            hasher.write(&rows(band.min(height - top))?.into_rgb().data);
        }
        Ok(format!("{:032x}", hasher.finish_128()))
    })
}

/// The decoded fingerprint of a recording. It outlasts any rewriting of tags.
pub fn of_packets(path: &Path) -> Result<String> {
    // The order in which a container interleaves sound and pictures does not count.
    let mut tracks = std::collections::BTreeMap::<u32, XxHash3_128>::new();
    recording::each_packet(path, |track, packet| tracks.entry(track).or_default().write(packet))?;
    let sum = tracks.values().fold(0_u128, |sum, track| sum.wrapping_add(track.finish_128()));
    Ok(format!("{sum:032x} {}", recording::timing_of(path)))
}
