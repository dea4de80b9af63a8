//! The boxes of an MP4 or HEIF file, once they are in memory.

use crate::original::big_endian;

/// The content of each box of that name.
pub fn boxes<'a>(mut bytes: &'a [u8], name: &'a str) -> impl Iterator<Item = &'a [u8]> {
    let next = move || {
        let (header, length) = match big_endian(bytes.get(..4)?) {
            0 => (8, bytes.len()),
            1 => (16, usize::try_from(big_endian(bytes.get(8..16)?)).ok()?),
            length => (8, length as usize),
        };
        let found = (bytes.get(4..8)?, bytes.get(header..length)?);
        bytes = &bytes[length..];
        Some(found)
    };
    std::iter::from_fn(next).filter(move |(own, _)| *own == name.as_bytes()).map(|(_, content)| content)
}

/// The content of the first box along a path such as `mdia/minf`.
pub fn find<'a>(bytes: &'a [u8], path: &'a str) -> Option<&'a [u8]> {
    path.split('/').try_fold(bytes, |within, name| boxes(within, name).next())
}
