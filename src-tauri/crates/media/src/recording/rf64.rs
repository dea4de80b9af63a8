//! Broadcast WAV past 4 GB. It differs from a WAV of unknown length only in its first four bytes,
//! and in a chunk that holds the real lengths.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
};
use symphonia::core::io::MediaSource;

/// Reads as RIFF.
pub struct Rf64(pub File);

impl Read for Rf64 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (position, length) = (self.0.stream_position()?, self.0.read(buffer)?);
        let name = b"RIFF".iter().skip(position.min(4) as usize);
        buffer[..length].iter_mut().zip(name).for_each(|(byte, letter)| *byte = *letter);
        Ok(length)
    }
}

impl Seek for Rf64 {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

impl MediaSource for Rf64 {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        self.0.byte_len()
    }
}

/// From a file's first bytes, so that gigabytes need not be read for it.
pub fn duration(start: &[u8]) -> Option<f64> {
    if !start.starts_with(b"RF64") || start.get(12..16)? != b"ds64" {
        return None;
    }
    let format = memchr::memmem::find(start, b"fmt ")?;
    let bytes = u64::from_le_bytes(start.get(28..36)?.try_into().ok()?);
    let bytes_a_second = u32::from_le_bytes(start.get(format + 16..format + 20)?.try_into().ok()?);
    Some(bytes as f64 / f64::from(bytes_a_second)).filter(|seconds| seconds.is_normal())
}
