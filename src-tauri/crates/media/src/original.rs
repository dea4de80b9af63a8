//! Reads parts of an original. Nothing is memory-mapped: a mapped file whose drive is pulled ends the process.

use crate::guard::{cut_short, read_failure};
use postil_model::{Failure, Result, failure};
use std::{
    fs::File,
    io::Seek,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
    time::SystemTime,
};

/// The most that is held in memory of one file.
const MAX_READ: u64 = 8 << 30;

/// An open file that threads can read at any offset.
pub struct Original {
    file: File,
    pub length: u64,
}

impl Original {
    pub fn open(path: &Path) -> Result<Self> {
        let opened = File::open(path).and_then(|file| Ok(Self { length: file.metadata()?.len(), file }));
        opened.map_err(|error| Failure::reading(path, &error))
    }

    /// The file, to be read from its start. On Windows, reading at an offset has moved its position.
    pub fn rewound(&self) -> Result<File> {
        let mut file = self.file.try_clone().map_err(read_failure)?;
        file.rewind().map(|()| file).map_err(read_failure)
    }

    /// Exactly these bytes.
    pub fn part(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        if offset.saturating_add(length) > self.length {
            return Err(cut_short());
        }
        if length > MAX_READ {
            return Err(failure!(
                Unsupported,
                "original.tooLarge",
                "A file of this kind can be 8 GB at most."
            ));
        }
        let mut bytes = vec![0; length as usize];
        read_at(&self.file, offset, &mut bytes).map_err(read_failure)?;
        Ok(bytes)
    }

    /// As many of these bytes as the file has.
    pub fn up_to(&self, offset: u64, length: u64) -> Result<Vec<u8>> {
        self.part(offset.min(self.length), length.min(self.length.saturating_sub(offset)))
    }

    /// The last bytes, `most` of them at most.
    pub fn tail(&self, most: u64) -> Result<Vec<u8>> {
        self.up_to(self.length.saturating_sub(most), most)
    }

    /// The top-level boxes of an MP4, HEIF or JPEG 2000 file: each one's type, and the offset and length of
    /// its content. The last may claim more than the file has.
    pub fn boxes(&self) -> impl Iterator<Item = ([u8; 4], u64, u64)> {
        let mut offset = 0;
        std::iter::from_fn(move || {
            let header = self.up_to(offset, 16).ok()?;
            let (skipped, length) = match big_endian(header.get(..4)?) {
                0 => (8, self.length - offset),
                1 => (16, big_endian(header.get(8..16)?)),
                length => (8, length),
            };
            let found = (header.get(4..8)?.try_into().ok()?, offset + skipped, length.checked_sub(skipped)?);
            offset = offset.checked_add(length)?;
            Some(found)
        })
    }
}

/// A number of up to eight bytes.
pub fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |sum, byte| sum << 8 | u64::from(*byte))
}

/// A number of up to eight bytes.
pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |sum, byte| sum << 8 | u64::from(*byte))
}

/// A whole file, for decoders that want one. The last is kept, since its pages are opened one after another.
pub fn whole(path: &Path) -> Result<Arc<Vec<u8>>> {
    type Version = (PathBuf, u64, Option<SystemTime>);
    static LAST: Mutex<Option<(Version, Arc<Vec<u8>>)>> = Mutex::new(None);
    let original = Original::open(path)?;
    let modified = original.file.metadata().and_then(|facts| facts.modified()).ok();
    let version = (path.to_owned(), original.length, modified);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = last.take().filter(|(own, _)| *own == version).map(|(_, bytes)| bytes);
    let bytes = kept.map_or_else(|| original.part(0, original.length).map(Arc::new), Ok)?;
    *last = Some((version, bytes.clone()));
    Ok(bytes)
}

/// Fills `buffer` from `offset`, whatever other threads are reading.
pub fn read_at(file: &File, offset: u64, buffer: &mut [u8]) -> std::io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::FileExt::read_exact_at(file, buffer, offset);
    #[cfg(windows)]
    {
        let mut done = 0;
        while done < buffer.len() {
            match std::os::windows::fs::FileExt::seek_read(file, &mut buffer[done..], offset + done as u64)? {
                0 => return Err(std::io::ErrorKind::UnexpectedEof.into()),
                length => done += length,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_shrinks_while_it_is_open_gives_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("film.mp4");
        std::fs::write(&path, [7; 9000]).unwrap();
        let (original, held) = (Original::open(&path).unwrap(), whole(&path).unwrap());
        File::create(&path).unwrap();
        assert!(original.part(8000, 10).unwrap_err().message.contains("cut short"));
        assert_eq!(held[8999], 7);
    }
}
