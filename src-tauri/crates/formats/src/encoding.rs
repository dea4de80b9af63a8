//! Text as people save it: UTF-8 with or without a mark, UTF-16, or Windows-1252.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::{
    borrow::Cow,
    io::{self, Cursor, Read},
};

/// UTF-16 without a mark shows itself by the zero bytes in its ASCII.
fn marked_or_wide(start: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(start).map(|(encoding, _)| encoding).or(match start {
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// Takes off the mark and turns UTF-16 into UTF-8. Other bytes pass through, for [`decode`].
pub fn narrowed<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    let wide = marked_or_wide(&start).filter(|encoding| *encoding != encoding_rs::UTF_8);
    start.drain(..Encoding::for_bom(&start).map_or(0, |(_, length)| length));
    let whole = Cursor::new(start).chain(input);
    Ok(match wide {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(whole)),
        None => Box::new(whole),
    })
}

pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match (marked_or_wide(bytes), str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode(bytes).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => WINDOWS_1252.decode(bytes).0,
    }
}

/// Running text is long enough to tell its legacy encoding by, as a browser does.
pub fn decode_prose(bytes: &[u8]) -> Cow<'_, str> {
    if marked_or_wide(bytes).is_some() || str::from_utf8(bytes).is_ok() {
        return decode(bytes);
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
    detector.guess(None, chardetng::Utf8Detection::Deny).decode(bytes).0
}
