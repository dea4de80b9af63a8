//! Text as people save it: UTF-8 with or without a mark, UTF-16, or a legacy encoding.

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

/// UTF-8 with a few stray bytes in it, as when something was pasted from an older file.
fn mended(bytes: &[u8]) -> Option<String> {
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|mark| !mark.is_ascii()).count()).sum();
    let stray = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    (sound >= 2 * stray).then(|| parts.collect())
}

fn decode_or(bytes: &[u8], legacy: impl FnOnce() -> &'static Encoding) -> Cow<'_, str> {
    match (marked_or_wide(bytes), str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode(bytes).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => mended(bytes).map_or_else(|| legacy().decode(bytes).0, Cow::Owned),
    }
}

/// As a browser detects it.
fn detected(bytes: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

/// For a record or a fragment, which is too short to tell one Latin encoding from another by.
/// Only other scripts have whole words outside ASCII.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let has_other_script = || bytes.split(u8::is_ascii).any(|run| run.len() >= 4);
    decode_or(bytes, || if has_other_script() { detected(bytes) } else { WINDOWS_1252 })
}

/// For a whole file of people's words.
pub fn decode_prose(bytes: &[u8]) -> Cow<'_, str> {
    decode_or(bytes, || detected(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest() {
        assert_eq!(decode(&["Évêque ".as_bytes(), b"caf\xe9"].concat()), "Évêque café");
    }

    #[test]
    fn a_table_and_a_record_are_read_in_their_legacy_encoding() {
        for (encoding, name) in [
            (encoding_rs::GBK, "北京大学图书馆"),
            (encoding_rs::WINDOWS_1251, "Старая мельница"),
            (WINDOWS_1252, "Café"),
        ] {
            let text = format!("name;lat;lon\n{name};1,5;2,5\n");
            assert_eq!(decode_prose(&encoding.encode(&text).0), text);
            let record = format!(r#"{{"name":"{name}"}}"#);
            assert_eq!(decode(&encoding.encode(&record).0), record);
        }
    }
}
