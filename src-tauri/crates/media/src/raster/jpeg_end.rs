//! Tells a JPEG that is cut short from one that lacks only its end marker.

use super::jpeg;
use crate::{
    guard::{cut_short, read_failure},
    original::Original,
};
use postil_model::Result;
use std::io::{BufRead, BufReader, Read};

const END: [u8; 2] = [0xFF, 0xD9];

/// What the markers of a JPEG have told so far.
#[derive(Default)]
struct Scans {
    progressive: bool,
    components: usize,
    /// How many components have had the last bit of their last coefficient.
    finished: usize,
}

/// Fails if some of the picture is missing, and says whether it is progressive.
pub fn check_whole(original: &Original) -> Result<bool> {
    let mut scans = Scans::default();
    match read_to_end_marker(original, &mut scans) {
        Ok(()) => Ok(scans.progressive),
        Err(_) if scans.finished >= scans.components.max(1) && needs_no_more_data(original)? => {
            Ok(scans.progressive)
        }
        Err(failure) => Err(failure),
    }
}

/// Cameras put more after the end, and a whole thumbnail before the start of the picture's own data.
fn read_to_end_marker(original: &Original, scans: &mut Scans) -> Result<()> {
    let ends_file = original.tail(2)? == END;
    let mut reader = BufReader::new(original.rewound()?);
    let next = |reader: &mut dyn Read| {
        let mut byte = [0];
        reader.read_exact(&mut byte).map(|()| byte[0]).map_err(read_failure)
    };
    loop {
        reader.skip_until(0xFF).map_err(read_failure)?;
        let mut marker = next(&mut reader)?;
        while marker == 0xFF {
            marker = next(&mut reader)?;
        }
        match marker {
            0xD9 => return Ok(()),
            0xDA if ends_file => return Ok(()),
            0 | 1 | 0xD0..=0xD8 => continue,
            _ => {}
        }
        let size = usize::from(u16::from_be_bytes([next(&mut reader)?, next(&mut reader)?]));
        let mut segment = vec![0; size.saturating_sub(2)];
        reader.read_exact(&mut segment).map_err(|_| cut_short())?;
        match (marker, &segment[..]) {
            (0xC0..=0xC2, [_, _, _, _, _, components, ..]) => {
                (scans.progressive, scans.components) = (marker == 0xC2, usize::from(*components));
            }
            (0xDA, [components, .., 63, bits]) if bits & 15 == 0 => {
                scans.finished += usize::from(*components)
            }
            _ => {}
        }
    }
}

/// If the last scan is whole, the picture is the same whatever follows it.
fn needs_no_more_data(original: &Original) -> Result<bool> {
    let mut bytes = original.part(0, original.length)?;
    bytes.pop_if(|last| *last == 0xFF);
    let followed_by = |filler: &[u8]| jpeg::samples(&[&bytes, filler, &END].concat()).ok();
    let plain = followed_by(&[]);
    Ok(plain.is_some() && [0xA5, 0x5C].iter().all(|filler| followed_by(&[*filler; 4096]) == plain))
}
