//! WAV files as they are, whatever their headers claim. A recorder that lost power leaves the lengths unset, a
//! copy may be cut short, and Broadcast WAV past 4 GB (RF64) has its lengths in a chunk of their own.

use crate::original::{Original, little_endian};
use postil_model::{Result, message};
use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::Path,
};
use symphonia::core::io::MediaSource;

/// Where a WAV file's sound is.
pub struct Wave {
    pub offset: u64,
    /// In whole frames.
    pub length: u64,
    /// The content of the format chunk.
    pub format: Vec<u8>,
    claimed: u64,
}

impl Wave {
    /// `None` for any other kind of file.
    pub fn of(original: &Original) -> Option<Self> {
        let start = original.part(0, 12).ok()?;
        if !matches!((&start[..4], &start[8..]), (b"RIFF" | b"RF64" | b"BW64", b"WAVE")) {
            return None;
        }
        let (mut offset, mut format, mut long) = (12, None, None);
        let claimed = loop {
            let header = original.part(offset, 8).ok()?;
            let length = little_endian(&header[4..]);
            offset += 8;
            match &header[..4] {
                b"data" => break long.unwrap_or(length),
                b"fmt " if (16..4096).contains(&length) => format = original.part(offset, length).ok(),
                b"ds64" => long = original.part(offset + 8, 8).ok().map(|bytes| little_endian(&bytes)),
                _ => {}
            }
            // Some writers leave out the byte that pads a chunk of odd length.
            let is_padded = length % 2 == 1 && original.part(offset + length, 1).ok()? == [0];
            offset += length + u64::from(is_padded);
        };
        let (format, there) = (format?, original.length - offset);
        let is_chunk =
            |header: Vec<u8>| header.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b' ');
        let is_unset =
            claimed == 0 && !original.part(offset, 4).is_ok_and(is_chunk) || claimed == u64::from(u32::MAX);
        let length = if is_unset { there } else { claimed.min(there) };
        let length = length - length % little_endian(&format[12..14]).max(1);
        Some(Self { offset, length, format, claimed: if is_unset { 0 } else { claimed } })
    }

    /// Only for plain samples: compressed sound gives a rough rate.
    pub fn duration(&self) -> Option<f64> {
        let field = |at: usize, length: usize| little_endian(&self.format[at..at + length]);
        let is_plain = [1, 3, 6, 7, 0xFFFE].contains(&field(0, 2));
        Some(self.length as f64 / (field(4, 4) * field(12, 2)) as f64)
            .filter(|seconds| is_plain && seconds.is_normal())
    }

    /// Says so if the file is cut short, or was never closed.
    pub fn remark(&self) -> Option<String> {
        let (seconds, share) = (self.duration()?, self.claimed as f64 / self.length as f64);
        let (claimed, seconds) = (format!("{:.1}", seconds * share), format!("{seconds:.1}"));
        match self.claimed {
            0 => Some(message!(
                "wave.neverClosed",
                "Its header gives no length, as when a recorder is switched off. All of its {seconds} s are used.",
                seconds
            )),
            _ if claimed != seconds => Some(message!(
                "wave.cutShort",
                "It is cut short: its header claims {claimed} s, and it has {seconds} s.",
                claimed,
                seconds
            )),
            _ => None,
        }
    }

    /// A header with the true lengths, and only the chunks that playing needs. Past 4 GB a length reads "unknown".
    fn header(&self) -> Vec<u8> {
        let size = |length: u64| u32::try_from(length).unwrap_or(u32::MAX).to_le_bytes();
        let format = &self.format[..self.format.len() & !1];
        let all = size(20 + format.len() as u64 + self.length);
        [b"RIFF", &all[..], b"WAVEfmt ", &size(format.len() as u64), format, b"data", &size(self.length)]
            .concat()
    }
}

/// A recording's bytes as a player should get them: a WAV file with a true header, and any other as it is.
pub struct Playable {
    header: Vec<u8>,
    file: File,
    /// Where the file's own bytes are taken from.
    offset: u64,
    length: u64,
    position: u64,
}

impl Playable {
    /// Opens a file.
    pub fn open(path: &Path) -> Result<Self> {
        let original = Original::open(path)?;
        let (header, offset, length) = Wave::of(&original)
            .map_or((Vec::new(), 0, original.length), |wave| (wave.header(), wave.offset, wave.length));
        Ok(Self { length: header.len() as u64 + length, header, file: original.file, offset, position: 0 })
    }

    /// How many bytes it gives.
    pub fn length(&self) -> u64 {
        self.length
    }
}

impl Read for Playable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = match self.position.checked_sub(self.header.len() as u64) {
            None => (&self.header[self.position as usize..]).read(buffer)?,
            Some(within) => {
                self.file.seek(SeekFrom::Start(self.offset + within))?;
                (&self.file).take(self.length.saturating_sub(self.position)).read(buffer)?
            }
        };
        self.position += read as u64;
        Ok(read)
    }
}

impl Seek for Playable {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.length.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl MediaSource for Playable {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length)
    }
}
