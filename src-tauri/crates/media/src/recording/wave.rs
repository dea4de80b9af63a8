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

/// More bytes than this after the sound, and in no chunk, are more sound.
const LONGEST_TRAILER: u64 = 16_384;

/// Decoders refuse a format chunk that is longer than its kind needs.
fn without_extra_bytes(mut format: Vec<u8>) -> Vec<u8> {
    match little_endian(&format[..2]) {
        1 => format.truncate(16),
        0xFFFE if format.len() >= 40 => {
            format.truncate(40);
            format[16..18].copy_from_slice(&22_u16.to_le_bytes());
        }
        _ => {}
    }
    format
}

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
        let (mut offset, mut format, mut long, mut data) = (12, None, None, None);
        while format.is_none() || data.is_none() {
            let header = original.part(offset, 8).ok()?;
            let length = little_endian(&header[4..]);
            offset += 8;
            match &header[..4] {
                b"data" => data = Some((offset, long.unwrap_or(length))),
                b"fmt " if (16..4096).contains(&length) => format = original.part(offset, length).ok(),
                b"ds64" => long = original.part(offset + 8, 8).ok().map(|bytes| little_endian(&bytes)),
                _ => {}
            }
            // Some writers leave out the byte that pads a chunk of odd length.
            let is_padded =
                length % 2 == 1 && original.part(offset + length, 1).is_ok_and(|byte| byte == [0]);
            offset += length + u64::from(is_padded);
        }
        let (format, (offset, claimed)) = (without_extra_bytes(format?), data?);
        let there = original.length - offset;
        // A writer that knows no RF64 lets the length wrap round at 4 GB.
        let is_unknown = claimed == u64::from(u32::MAX);
        let claimed = claimed + (there.saturating_sub(claimed) >> 32 << 32);
        // A recorder that updates its header now and then leaves sound after the length that it claims.
        let after = original
            .up_to(offset.saturating_add(claimed).saturating_add(claimed % 2), 64)
            .unwrap_or_default();
        let is_chunk = after.starts_with(b"ID3")
            || after.iter().take(4).all(|byte| byte.is_ascii_alphanumeric() || *byte == b' ');
        let is_outdated =
            there.saturating_sub(claimed) > LONGEST_TRAILER && after.iter().any(|byte| *byte != 0);
        let is_unset = is_unknown || ((claimed == 0 || is_outdated) && !is_chunk);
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
                "Its header has no true length, as when a recorder is switched off. All of its {seconds} s are used.",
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
        Ok(Self {
            length: header.len() as u64 + length,
            header,
            file: original.rewound()?,
            offset,
            position: 0,
        })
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

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    fn chunk(name: &[u8], claimed: u32, content: &[u8]) -> Vec<u8> {
        [name, &claimed.to_le_bytes(), content].concat()
    }

    /// 8,000 frames a second, of one 16-bit sample.
    fn format(extra: usize) -> Vec<u8> {
        let fields = [
            &[1, 0, 1, 0][..],
            &8000_u32.to_le_bytes(),
            &16_000_u32.to_le_bytes(),
            &[2, 0, 16, 0],
            &vec![0; extra],
        ]
        .concat();
        chunk(b"fmt ", fields.len() as u32, &fields)
    }

    /// `silence` is a number of zeros at the end, which take no room on the disk.
    fn read(chunks: &[Vec<u8>], silence: u64) -> Wave {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        let bytes = [b"RIFF\0\0\0\0WAVE".to_vec(), chunks.concat()].concat();
        file.write_all(&bytes).unwrap();
        file.as_file().set_len(bytes.len() as u64 + silence).unwrap();
        Wave::of(&Original::open(file.path()).unwrap()).unwrap()
    }

    #[test]
    fn a_format_chunk_may_be_too_long_or_come_last() {
        let wave = read(&[chunk(b"data", 32_000, &[1; 32_000]), format(34)], 0);
        assert_eq!((wave.duration(), wave.format.len(), wave.remark()), (Some(2.0), 16, None));
    }

    #[test]
    fn a_length_that_wrapped_at_4_gb_is_read_in_full() {
        let wave = read(&[format(0), chunk(b"data", 16_000, &[])], (1 << 32) + 16_000);
        assert_eq!(wave.length, (1 << 32) + 16_000);
    }

    #[test]
    fn sound_after_an_outdated_length_is_used_and_a_chunk_there_is_not() {
        let wave = read(&[format(0), chunk(b"data", 16_000, &[1; 48_000])], 0);
        assert_eq!((wave.duration(), wave.remark().is_some()), (Some(3.0), true));
        let tags = chunk(b"id3 ", 32_000, &[1; 32_000]);
        assert_eq!(read(&[format(0), chunk(b"data", 16_000, &[1; 16_000]), tags], 0).duration(), Some(1.0));
    }
}
