//! Shares a JPEG's coded data out among the cores.
//!
//! Without restart markers nothing tells where a unit begins. But Huffman decoding that starts anywhere soon falls
//! into step, so each part is read from its first bit, and is right from the first unit that it has in common with the
//! part before, which reads on a little for that purpose.

use super::{blocks::Codes, header::Header};
use rayon::prelude::*;
use std::ops::Range;

pub const PART_BYTES: usize = 256 << 10;
const OVERLAP_BYTES: usize = 16 << 10;
/// Lets the last block be read eight bytes at a time.
const PADDING: [u8; 16] = [0; 16];

/// For every block in order, how its mean differs from the last one of its component.
pub fn differences(header: &Header, scan: &[u8]) -> Option<Vec<i16>> {
    let unit =
        Vec::from_iter(header.blocks().into_iter().map(|component| &header.components[component].codes));
    let (intervals, count) = (intervals(scan)?, header.unit_count());
    let all = match (header.restart_interval, &intervals[..]) {
        (Some(units), _) if intervals.len() == count.div_ceil(units) => {
            let read = |(index, range): (usize, &Range<usize>)| {
                let part = Part::read(&scan[range.clone()], range.len(), &unit);
                part.valid_units(0..units.min(count - index * units), true).map(<[_]>::to_vec)
            };
            intervals.par_iter().enumerate().map(read).collect::<Option<Vec<_>>>()?.concat()
        }
        (None, [whole]) => joined(&scan[whole.clone()], &unit, count)?,
        _ => return None,
    };
    (all.len() == count * unit.len()).then_some(all)
}

/// The stretches between restart markers, up to the marker that ends the scan.
fn intervals(scan: &[u8]) -> Option<Vec<Range<usize>>> {
    let (mut intervals, mut start) = (Vec::new(), 0);
    for at in memchr::memchr_iter(0xFF, scan) {
        let marker = *scan.get(at + 1)?;
        if marker != 0 {
            let restart = 0xD0 + (intervals.len() % 8) as u8;
            intervals.push(start..at);
            start = at + 2;
            if marker != restart {
                return (marker == 0xD9).then_some(intervals);
            }
        }
    }
    None
}

fn joined(data: &[u8], unit: &[&Codes], count: usize) -> Option<Vec<i16>> {
    // A part never begins with the zero that follows a coded 0xFF.
    let cut = |at: usize| {
        if at >= data.len() { data.len() } else { at + usize::from(at > 0 && data[at - 1] == 0xFF) }
    };
    let parts = (data.len() / PART_BYTES).max(1);
    let read = |index: usize| {
        let (start, end) = (
            cut(index * PART_BYTES),
            if index + 1 == parts { data.len() } else { cut((index + 1) * PART_BYTES) },
        );
        Part::read(&data[start..cut(end + OVERLAP_BYTES)], end - start, unit)
    };
    let parts: Vec<Part> = (0..parts).into_par_iter().map(read).collect();
    let (mut all, mut first) = (Vec::new(), 0);
    for (part, next) in parts.iter().zip(&parts[1..]) {
        let in_next = |(index, start): (usize, &usize)| {
            Some((index, next.starts.binary_search(&start.checked_sub(part.own_bits)?).ok()?))
        };
        let (end, next_first) = part.starts.iter().enumerate().find_map(in_next)?;
        all.extend_from_slice(part.valid_units(first..end, false)?);
        first = next_first;
    }
    let left = count.checked_sub(all.len() / unit.len())?;
    all.extend_from_slice(parts.last()?.valid_units(first..first + left, true)?);
    Some(all)
}

struct Part {
    /// Where each unit begins, and where the last one ends, in bits.
    starts: Vec<usize>,
    differences: Vec<i16>,
    blocks: usize,
    /// The units that could not be read.
    faulty: Vec<usize>,
    /// Its length without the overlap.
    own_bits: usize,
}

/// Leaves out the zero after each 0xFF.
fn push_unstuffed(data: &mut Vec<u8>, stuffed: &[u8]) {
    let mut start = 0;
    for at in memchr::memchr_iter(0xFF, stuffed) {
        data.extend_from_slice(&stuffed[start..=at]);
        start = at + 2;
    }
    data.extend_from_slice(stuffed.get(start..).unwrap_or_default());
}

impl Part {
    fn read(stuffed: &[u8], own_bytes: usize, unit: &[&Codes]) -> Self {
        let mut data = Vec::with_capacity(stuffed.len() + PADDING.len());
        push_unstuffed(&mut data, &stuffed[..own_bytes]);
        let own_bits = data.len() * 8;
        push_unstuffed(&mut data, &stuffed[own_bytes..]);
        let (end, mut at) = (data.len() * 8, 0);
        data.extend(PADDING);
        let mut part = Self {
            starts: vec![0],
            differences: Vec::new(),
            blocks: unit.len(),
            faulty: Vec::new(),
            own_bits,
        };
        while at < end {
            for codes in unit {
                part.differences.push(codes.read_block(&data, &mut at).unwrap_or_else(|| {
                    part.faulty.push(part.starts.len() - 1);
                    at += 1;
                    0
                }));
            }
            part.starts.push(at);
        }
        part
    }

    /// With `are_last`, they must end in the part's last byte.
    fn valid_units(&self, units: Range<usize>, are_last: bool) -> Option<&[i16]> {
        let ends_well = !are_last || self.starts.get(units.end)?.next_multiple_of(8) == self.own_bits;
        let is_valid = ends_well && !self.faulty.iter().any(|faulty| units.contains(faulty));
        self.differences.get(units.start * self.blocks..units.end * self.blocks).filter(|_| is_valid)
    }
}
