//! The JPEG compression of TIFF 6.0, whose strips hold bare scans. Their tables are in tags of their own, or in
//! one JPEG header elsewhere in the file.

use super::directory::{Directory, tag};
use crate::{Size, guard::damaged, original::big_endian};
use postil_model::{Result, phrase};
use std::ops::Range;

const START: [u8; 2] = [0xFF, 0xD8];
const FRAME: u8 = 0xC0;
const HUFFMAN: u8 = 0xC4;
const SCAN: u8 = 0xDA;
const QUANTISATION: u8 = 0xDB;
const RESTART: u8 = 0xDD;

/// The segments that go before a strip's scan.
#[derive(Default)]
pub struct OldJpeg {
    tables: Vec<u8>,
    /// The frame header, after its size: the components and their sampling.
    components: Vec<u8>,
    scan: Vec<u8>,
    /// Where in the file the JPEG header is, if it has one that goes up to a scan.
    extent: Range<u64>,
}

fn segment(marker: u8, content: &[u8]) -> Vec<u8> {
    [&[0xFF, marker], &(content.len() as u16 + 2).to_be_bytes()[..], content].concat()
}

impl OldJpeg {
    pub fn of(directory: &Directory) -> Result<Self> {
        let mut header = Self::from_tags(directory)?;
        let source = &directory.source;
        let offset =
            directory.number(tag::OLD_JPEG_HEADER).filter(|offset| (1..source.length).contains(offset));
        if let Some(offset) = offset {
            let length = header.read_segments(&source.bytes(offset, (source.length - offset).min(1 << 17))?);
            header.extent = offset..offset + length as u64;
        }
        if header.tables.is_empty() {
            return Err(damaged(phrase!(
                "tiff.oldJpegTablesMissing",
                "the tables of its old-style JPEG are missing"
            )));
        }
        Ok(header)
    }

    fn from_tags(directory: &Directory) -> Result<Self> {
        let (source, count) = (&directory.source, directory.number(tag::SAMPLES).unwrap_or(1).min(4) as u8);
        let sampling = match directory.numbers(tag::SUBSAMPLING)?[..] {
            _ if count == 1 || directory.number(tag::PHOTOMETRIC) == Some(2) => 0x11,
            [across, down] => (across << 4 | down) as u8,
            _ => 0x22,
        };
        let mut header = Self { components: vec![count], scan: vec![count], ..Self::default() };
        for index in 0..count {
            let offset = |tag| {
                let offsets = directory.numbers(tag).unwrap_or_default();
                offsets.get(usize::from(index)).or(offsets.last()).copied().filter(|offset| *offset > 0)
            };
            if let Some(table) =
                offset(tag::OLD_JPEG_QUANTISATION).and_then(|offset| source.bytes(offset, 64).ok())
            {
                header.tables.extend(segment(QUANTISATION, &[&[index], &table[..]].concat()));
            }
            for (tag, class) in [(tag::OLD_JPEG_DC, 0), (tag::OLD_JPEG_AC, 0x10)] {
                let table = offset(tag).and_then(|offset| {
                    let symbols: u64 = source.bytes(offset, 16).ok()?.into_iter().map(u64::from).sum();
                    source.bytes(offset, 16 + symbols).ok().filter(|_| symbols <= 256)
                });
                header.tables.extend(
                    table
                        .into_iter()
                        .flat_map(|table| segment(HUFFMAN, &[&[class | index], &table[..]].concat())),
                );
            }
            header.components.extend([index + 1, if index == 0 { sampling } else { 0x11 }, index]);
            header.scan.extend([index + 1, index * 0x11]);
        }
        header.scan.extend([0, 63, 0]);
        let restart = directory.number(tag::OLD_JPEG_RESTART).filter(|_| !header.tables.is_empty());
        header
            .tables
            .extend(restart.into_iter().flat_map(|blocks| segment(RESTART, &(blocks as u16).to_be_bytes())));
        Ok(header)
    }

    /// What a JPEG header says goes before what the tags say. Returns its length, if it ends in a scan's header.
    fn read_segments(&mut self, jpeg: &[u8]) -> usize {
        let mut rest = jpeg.strip_prefix(&START).unwrap_or_default();
        while let [0xFF, marker, high, low, ..] = *rest
            && let Some(content) = rest.get(4..2 + big_endian(&[high, low]) as usize)
        {
            match marker {
                QUANTISATION | HUFFMAN | RESTART => self.tables.extend(segment(marker, content)),
                FRAME | 0xC1 if content.len() > 5 => {
                    self.components = content[5..].to_vec();
                    let ids = content[6..].iter().step_by(3);
                    self.scan.iter_mut().skip(1).step_by(2).zip(ids).for_each(|(own, id)| *own = *id);
                }
                SCAN if content.len() > 3 => {
                    // Writers leave the last three bytes empty, which would mean a progressive scan.
                    self.scan = [&content[..content.len() - 3], &[0, 63, 0]].concat();
                    return jpeg.len() - rest.len() + 4 + content.len();
                }
                _ => {}
            }
            rest = &rest[4 + content.len()..];
        }
        0
    }

    /// A strip or tile as a JPEG file. `offset` is its place in the file.
    pub fn complete(&self, data: &[u8], offset: u64, (width, height): Size) -> Vec<u8> {
        if data.starts_with(&START) {
            return data.to_vec();
        }
        // Some scanners let the first strip begin inside the header.
        let overlap = if self.extent.contains(&offset) { self.extent.end - offset } else { 0 };
        let data = data.get(overlap as usize..).unwrap_or_default();
        let frame =
            [&[8], &(height as u16).to_be_bytes()[..], &(width as u16).to_be_bytes(), &self.components]
                .concat();
        let scan = if data.starts_with(&[0xFF, SCAN]) { Vec::new() } else { segment(SCAN, &self.scan) };
        // A strip may begin with the marker that parts it from the one before.
        let data = if matches!(data, [0xFF, 0xD0..=0xD7, ..]) { &data[2..] } else { data };
        [&START, &self.tables[..], &segment(FRAME, &frame), &scan, data, &[0xFF, 0xD9]].concat()
    }
}
