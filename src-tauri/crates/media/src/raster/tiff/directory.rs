//! Image file directories: a chain of tables of tags.

use crate::{
    guard::{cut_short, damaged, read_failure},
    original::{big_endian, little_endian, read_at},
};
use postil_model::{Result, message, phrase};
use std::{collections::HashSet, fs::File, sync::Arc};

pub mod tag {
    pub const SUBFILE_TYPE: u16 = 254;
    pub const WIDTH: u16 = 256;
    pub const HEIGHT: u16 = 257;
    pub const BITS: u16 = 258;
    pub const COMPRESSION: u16 = 259;
    pub const PHOTOMETRIC: u16 = 262;
    pub const FILL_ORDER: u16 = 266;
    pub const DESCRIPTION: u16 = 270;
    pub const STRIP_OFFSETS: u16 = 273;
    pub const ORIENTATION: u16 = 274;
    pub const SAMPLES: u16 = 277;
    pub const ROWS_PER_STRIP: u16 = 278;
    pub const STRIP_LENGTHS: u16 = 279;
    pub const MAX_VALUE: u16 = 281;
    pub const X_RESOLUTION: u16 = 282;
    pub const Y_RESOLUTION: u16 = 283;
    pub const PLANAR: u16 = 284;
    pub const FAX_OPTIONS: u16 = 292;
    pub const PAGE_NUMBER: u16 = 297;
    pub const PREDICTOR: u16 = 317;
    pub const PALETTE: u16 = 320;
    pub const TILE_WIDTH: u16 = 322;
    pub const TILE_HEIGHT: u16 = 323;
    pub const TILE_OFFSETS: u16 = 324;
    pub const TILE_LENGTHS: u16 = 325;
    pub const CHILDREN: u16 = 330;
    pub const EXTRA_SAMPLES: u16 = 338;
    pub const SAMPLE_FORMAT: u16 = 339;
    pub const JPEG_TABLES: u16 = 347;
    pub const OLD_JPEG_HEADER: u16 = 513;
    pub const OLD_JPEG_RESTART: u16 = 515;
    pub const OLD_JPEG_QUANTISATION: u16 = 519;
    pub const OLD_JPEG_DC: u16 = 520;
    pub const OLD_JPEG_AC: u16 = 521;
    pub const LUMA_WEIGHTS: u16 = 529;
    pub const SUBSAMPLING: u16 = 530;
    pub const BLACK_AND_WHITE: u16 = 532;
    pub const ICC: u16 = 34675;
    pub const NO_DATA: u16 = 42113;
    pub const DNG_VERSION: u16 = 50706;
}

const MAX_ENTRIES: u64 = 4096;
const MAX_VALUE_BYTES: u64 = 128 << 20;
const MAX_CHILDREN: usize = 64;

#[derive(Clone)]
pub struct Source {
    pub file: Arc<File>,
    pub length: u64,
    pub big_endian: bool,
    /// The width of offsets: 4, or 8 in BigTIFF.
    word: usize,
}

impl Source {
    fn number(&self, bytes: &[u8]) -> u64 {
        if self.big_endian { big_endian(bytes) } else { little_endian(bytes) }
    }

    pub fn bytes(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        if offset.saturating_add(length) > self.length {
            return Err(cut_short());
        }
        let mut bytes = vec![0; length as usize];
        read_at(&self.file, offset, &mut bytes).map_err(read_failure)?;
        Ok(bytes)
    }
}

pub struct Directory {
    pub source: Source,
    entries: Vec<u8>,
    next: u64,
}

impl Directory {
    pub fn chain(file: &Arc<File>, length: u64, most: usize) -> Result<Vec<Self>> {
        let mut source = Source { file: file.clone(), length, big_endian: false, word: 4 };
        let header = source.bytes(0, 4)?;
        source.big_endian = header[0] == b'M';
        source.word = if header.contains(&43) { 8 } else { 4 };
        let mut offset = source.number(&source.bytes(source.word as u64, source.word as u64)?);
        let (mut chain, mut seen) = (Vec::new(), HashSet::new());
        while offset != 0 && seen.insert(offset) && chain.len() < most {
            let directory = Self::at(&source, offset)?;
            offset = directory.next;
            chain.push(directory);
        }
        Ok(chain)
    }

    fn at(source: &Source, offset: u64) -> Result<Self> {
        let count_width = if source.word == 8 { 8 } else { 2 };
        let count = source.number(&source.bytes(offset, count_width)?);
        if count > MAX_ENTRIES {
            return Err(damaged(phrase!("tiff.oneDirectoriesGarbled", "one of its directories is garbled")));
        }
        let table = count * (4 + 2 * source.word as u64);
        let next = source
            .bytes(offset + count_width + table, source.word as u64)
            .map_or(0, |bytes| source.number(&bytes));
        Ok(Self { source: source.clone(), entries: source.bytes(offset + count_width, table)?, next })
    }

    pub fn children(&self) -> Vec<Self> {
        let offsets = self.numbers(tag::CHILDREN).unwrap_or_default();
        offsets
            .into_iter()
            .take(MAX_CHILDREN)
            .filter_map(|offset| Self::at(&self.source, offset).ok())
            .collect()
    }

    /// The directory whose offset is in a tag, such as EXIF's.
    pub fn pointed_to(&self, tag: u16) -> Option<Self> {
        Self::at(&self.source, self.number(tag)?).ok()
    }

    /// A tag's bytes, and the width of each of its values. Empty if it is absent.
    fn value(&self, tag: u16) -> Result<(Vec<u8>, usize)> {
        let (source, word) = (&self.source, self.source.word);
        let mut entries = self.entries.chunks_exact(4 + 2 * word);
        let Some(entry) = entries.find(|entry| source.number(&entry[..2]) == u64::from(tag)) else {
            return Ok((Vec::new(), 1));
        };
        let width = match source.number(&entry[2..4]) {
            3 | 8 => 2,
            4 | 9 | 11 | 13 => 4,
            5 | 10 | 12 | 16..=18 => 8,
            _ => 1,
        };
        let (length, inline) =
            (source.number(&entry[4..4 + word]).saturating_mul(width as u64), &entry[4 + word..]);
        if length > MAX_VALUE_BYTES {
            return Err(damaged(message!("tiff.tagImpossiblyLong", "its tag {tag} is impossibly long", tag)));
        }
        let bytes = inline.get(..length as usize).map(<[u8]>::to_vec);
        Ok((bytes.map_or_else(|| source.bytes(source.number(inline), length), Ok)?, width))
    }

    pub fn bytes(&self, tag: u16) -> Result<Vec<u8>> {
        Ok(self.value(tag)?.0)
    }

    pub fn numbers(&self, tag: u16) -> Result<Vec<u64>> {
        let (bytes, width) = self.value(tag)?;
        Ok(bytes.chunks_exact(width).map(|value| self.source.number(value)).collect())
    }

    pub fn fractions(&self, tag: u16) -> Vec<f64> {
        let (bytes, width) = self.value(tag).unwrap_or((Vec::new(), 1));
        let number = |bytes: &[u8]| self.source.number(bytes) as f64;
        let fraction =
            |value: &[u8]| if width == 8 { number(&value[..4]) / number(&value[4..]) } else { number(value) };
        bytes.chunks_exact(width).map(fraction).collect()
    }

    pub fn size(&self) -> (f64, f64) {
        [tag::WIDTH, tag::HEIGHT].map(|tag| self.number(tag).unwrap_or(0) as f64).into()
    }

    pub fn number(&self, tag: u16) -> Option<u64> {
        self.numbers(tag).ok()?.first().copied()
    }
}
