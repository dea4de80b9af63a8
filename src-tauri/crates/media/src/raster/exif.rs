//! The orientation that a camera records, and turning a picture by it.

use crate::{Area, Picture, Size};

/// How stored pixels become upright: first flipped, then with rows and columns exchanged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    flip_x: bool,
    flip_y: bool,
    /// Whether rows and columns are swapped.
    pub transposed: bool,
}

impl Orientation {
    /// From the value of the EXIF and TIFF tag.
    pub fn numbered(number: u64) -> Self {
        Self {
            flip_x: matches!(number, 2 | 3 | 7 | 8),
            flip_y: matches!(number, 3 | 4 | 6 | 7),
            transposed: matches!(number, 5..=8),
        }
    }

    /// Reads the orientation tag.
    pub fn from_exif(chunk: &[u8]) -> Self {
        let chunk = chunk.strip_prefix(b"Exif\0\0").unwrap_or(chunk);
        Self::numbered(
            image::metadata::Orientation::from_exif_chunk(chunk).map_or(1, |found| found.to_exif().into()),
        )
    }

    /// Bytes that differ for any other orientation or size.
    pub(crate) fn key(self, (width, height): Size) -> Vec<u8> {
        [
            width.to_le_bytes(),
            height.to_le_bytes(),
            [self.flip_x, self.flip_y, self.transposed, false].map(u8::from),
        ]
        .concat()
    }

    /// Stored to upright, or back.
    pub fn size(self, (width, height): Size) -> Size {
        if self.transposed { (height, width) } else { (width, height) }
    }

    /// Where an area of the upright picture is stored.
    pub fn stored_area(self, area: Area, stored: Size) -> Area {
        let ((x, y), (width, height)) = (self.size((area.x, area.y)), self.size(area.size()));
        let x = if self.flip_x { stored.0 - x - width } else { x };
        let y = if self.flip_y { stored.1 - y - height } else { y };
        Area { x, y, width, height }
    }

    /// A stored picture, turned.
    pub fn upright(self, picture: Picture) -> Picture {
        if self == Self::default() {
            return picture;
        }
        let mut turned = Picture::black(self.size(picture.size()), picture.channels);
        let (channels, width, stride) = (picture.channels, turned.width as usize, picture.stride());
        for (y, row) in (0..).zip(turned.data.chunks_exact_mut(width * channels)) {
            for (x, pixel) in (0..).zip(row.chunks_exact_mut(channels)) {
                let from = self.stored_area(Area { x, y, width: 1, height: 1 }, picture.size());
                let at = from.y as usize * stride + from.x as usize * channels;
                pixel.copy_from_slice(&picture.data[at..at + channels]);
            }
        }
        turned
    }
}
