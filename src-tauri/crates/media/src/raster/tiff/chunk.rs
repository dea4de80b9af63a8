//! A strip or tile as a stream of decompressed rows.

use super::{
    colour_models::Upsampled,
    directory::{Directory, tag},
    layout::Layout,
    lzw::{self, Lzw, OldLzw},
    old_jpeg::OldJpeg,
};
use crate::{
    guard::damaged,
    original::read_at,
    raster::{MAX_WHOLE_PIXELS, check_size, jpeg},
};
use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use postil_model::{Result, failure, phrase};
use std::{
    fs::File,
    io::{self, BufRead, BufReader, Cursor, Read},
    sync::Arc,
};

pub type Stream = Box<dyn Read + Send>;

pub enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstandard,
    Fax {
        mode: EncodingMode,
        line_marks: bool,
    },
    /// With the start of every chunk's JPEG: its shared tables, and its colour space.
    Jpeg(Vec<u8>),
    OldJpeg(OldJpeg),
}

impl Compression {
    pub fn of(directory: &Directory) -> Result<Self> {
        let two_dimensional = directory.number(tag::FAX_OPTIONS).is_some_and(|options| options & 1 != 0);
        let unknown = |name: &str| {
            failure!(
                Unsupported,
                "tiff.tiffCompressedWhichPostil",
                "It is a TIFF compressed with {name}, which Postil does not read. Save it with LZW or Deflate.",
                name
            )
        };
        Ok(match directory.number(tag::COMPRESSION).unwrap_or(1) {
            1 => Self::None,
            2 => Self::Fax { mode: EncodingMode::Group3_1D, line_marks: false },
            3 if two_dimensional => Self::Fax { mode: EncodingMode::Group3_2D, line_marks: true },
            3 => Self::Fax { mode: EncodingMode::Group3_1D, line_marks: true },
            4 => Self::Fax { mode: EncodingMode::Group4, line_marks: false },
            5 => Self::Lzw,
            7 => Self::Jpeg(jpeg_start(directory)?),
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            50000 => Self::Zstandard,
            6 => Self::OldJpeg(OldJpeg::of(directory)?),
            33003 | 33005 | 34712 => return Err(unknown("JPEG 2000")),
            50001 => return Err(unknown("WebP")),
            other => return Err(unknown(&format!("scheme {other}"))),
        })
    }
}

/// The TIFF says whether the samples are YCbCr. An Adobe marker passes that on to the decoder.
fn jpeg_start(directory: &Directory) -> Result<Vec<u8>> {
    let is_ycbcr = directory.number(tag::PHOTOMETRIC) == Some(6);
    let tables = directory.bytes(tag::JPEG_TABLES)?;
    let tables = tables.get(2..tables.len().saturating_sub(2)).unwrap_or_default();
    Ok([&b"\xFF\xD8\xFF\xEE\0\x0EAdobe\0\x64\0\0\0\0"[..], &[u8::from(is_ycbcr)], tables].concat())
}

pub fn open(layout: &Layout, index: usize) -> Result<Stream> {
    let stream = decompressed(layout, index)?;
    Ok(match layout.samples.block {
        (1, 1) => stream,
        block => Box::new(Upsampled::new(stream, block, layout.chunk.0 as usize)),
    })
}

fn rows_of_jpeg(bytes: &[u8], layout: &Layout) -> Result<Stream> {
    let picture = jpeg::samples(bytes)?;
    if picture.stride() != layout.row_bytes() {
        return Err(damaged(phrase!(
            "tiff.jpegDoesNotSize",
            "a JPEG in it does not have the size that its header gives"
        )));
    }
    Ok(Box::new(Cursor::new(picture.data)))
}

fn decompressed(layout: &Layout, index: usize) -> Result<Stream> {
    let (offset, length) = layout.chunks[index];
    if length == 0 {
        // A sparse file leaves out its empty tiles.
        return Ok(Box::new(io::repeat(0)));
    }
    let end = match layout.compression {
        // Writers of uncompressed files get the length wrong; its rows have been checked to be there.
        Compression::None => layout.source.length,
        // Old scanners give too short a length. The decoder stops by itself at the last row.
        Compression::OldJpeg(_) => layout.source.length.min(offset + length + length.max(1 << 16)),
        _ => offset + length,
    };
    let section = Section { file: layout.source.file.clone(), offset, end, reversed: layout.reversed_bits };
    let mut input = BufReader::with_capacity(length.min(1 << 17) as usize, section);
    let mut whole = |start: &[u8]| {
        check_size((layout.chunk.0.into(), layout.chunk.1.into()), MAX_WHOLE_PIXELS * 8)?;
        let mut bytes = start.to_vec();
        input.read_to_end(&mut bytes).map(|_| bytes).map_err(damaged)
    };
    Ok(match &layout.compression {
        Compression::Fax { mode, line_marks } => {
            Box::new(Cursor::new(fax(&whole(&[])?, layout, *mode, *line_marks)?))
        }
        Compression::Jpeg(start) => {
            let mut bytes = whole(start)?;
            bytes.drain(start.len()..(start.len() + 2).min(bytes.len()));
            rows_of_jpeg(&bytes, layout)?
        }
        Compression::OldJpeg(header) => {
            rows_of_jpeg(&header.complete(&whole(&[])?, offset, layout.chunk), layout)?
        }
        Compression::None => Box::new(input),
        Compression::Deflate => Box::new(flate2::bufread::ZlibDecoder::new(input)),
        Compression::Zstandard => Box::new(ruzstd::decoding::StreamingDecoder::new(input).map_err(damaged)?),
        Compression::PackBits => Box::new(PackBits { input, left: 0, repeated: None }),
        Compression::Lzw => {
            let is_old = lzw::is_of_old_kind(input.fill_buf().map_err(damaged)?);
            if is_old { Box::new(OldLzw::new(input)) } else { Box::new(Lzw::new(input)) }
        }
    })
}

struct Section {
    file: Arc<File>,
    offset: u64,
    end: u64,
    reversed: bool,
}

impl Read for Section {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = (self.end - self.offset).min(buffer.len() as u64) as usize;
        read_at(&self.file, self.offset, &mut buffer[..length])?;
        self.offset += length as u64;
        if self.reversed {
            buffer[..length].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(length)
    }
}

struct PackBits {
    input: BufReader<Section>,
    left: usize,
    repeated: Option<u8>,
}

impl Read for PackBits {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.left == 0 {
            let mut byte = || {
                let mut byte = [0];
                self.input.read_exact(&mut byte).map(|()| byte[0])
            };
            (self.left, self.repeated) = match byte()? {
                literal @ ..128 => (usize::from(literal) + 1, None),
                128 => (0, None),
                run => (257 - usize::from(run), Some(byte()?)),
            };
        }
        let length = self.left.min(buffer.len());
        match self.repeated {
            Some(byte) => buffer[..length].fill(byte),
            None => self.input.read_exact(&mut buffer[..length])?,
        }
        self.left -= length;
        Ok(length)
    }
}

struct FaxRows {
    bits: Vec<u8>,
    columns: u32,
}

impl hayro_ccitt::Decoder for FaxRows {
    fn push_row(&mut self, changes: &[u32]) {
        let start = self.bits.len();
        self.bits.resize(start + self.columns.div_ceil(8) as usize, 0);
        for run in changes.chunks(2) {
            for x in run[0]..run.get(1).copied().unwrap_or(self.columns) {
                self.bits[start + x as usize / 8] |= 0x80 >> (x % 8);
            }
        }
    }
}

/// Faxes often end early or in noise. What was decoded is shown, on white.
fn fax(bytes: &[u8], layout: &Layout, encoding: EncodingMode, line_marks: bool) -> Result<Vec<u8>> {
    let (columns, rows) = layout.chunk;
    let rows_are_byte_aligned = encoding == EncodingMode::Group3_1D && !line_marks;
    let settings = DecodeSettings {
        columns,
        rows,
        end_of_block: true,
        end_of_line: line_marks,
        rows_are_byte_aligned,
        encoding,
        strict: false,
    };
    let mut decoded = FaxRows { bits: Vec::new(), columns };
    let outcome = hayro_ccitt::decode(bytes, &mut decoded, &mut DecoderContext::new(settings));
    if outcome.is_err() && decoded.bits.is_empty() {
        return Err(damaged(phrase!("tiff.ccittDataGarbled", "its CCITT data is garbled")));
    }
    decoded.bits.resize(layout.row_bytes() * rows as usize, 0);
    Ok(decoded.bits)
}
