//! Text as people save it: UTF-8 with or without a mark, UTF-16, or a legacy encoding.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use postil_model::{Result, failure};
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
pub(crate) fn detected(bytes: &[u8]) -> &'static Encoding {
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

/// With fewer bytes than this outside ASCII, the detector is often wrong.
const ENOUGH_TO_TELL: usize = 400;
/// What French, German, Spanish, Portuguese, Italian and the Nordic languages use of Windows-1252.
const WESTERN: &str = "àáâãäåæçèéêëíîïñóôõöøùúûüßœÀÁÂÄÅÆÇÈÉÊÍÑÓÖØÚÜ‘’“”„«»–—…€°§¿¡\u{a0}";
const LEGACY: [&str; 19] = [
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "GBK",
    "EUC-KR",
    "Big5",
    "Shift_JIS",
    "EUC-JP",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-1258",
    "windows-874",
    "ISO-8859-2",
    "KOI8-R",
    "IBM866",
    "macintosh",
];

/// The name of the encoding that [`decode_prose`] takes, if the bytes are too few to be sure of it.
pub fn doubtful_guess(bytes: &[u8]) -> Option<&'static str> {
    let is_cut_unicode = str::from_utf8(bytes)
        .map_or_else(|error| error.error_len().is_none() && bytes.len() >= 1 << 16, |_| true);
    if marked_or_wide(bytes).is_some() || is_cut_unicode || mended(bytes).is_some() {
        return None;
    }
    let guess = detected(bytes);
    let is_western = guess == WINDOWS_1252
        && bytes
            .split(u8::is_ascii)
            .all(|run| run.len() <= 2 && guess.decode(run).0.chars().all(|mark| WESTERN.contains(mark)));
    (!is_western && bytes.iter().filter(|byte| !byte.is_ascii()).count() < ENOUGH_TO_TELL)
        .then(|| guess.name())
}

/// Each legacy encoding that can read the bytes, with the first lines in which the encoding matters.
/// The likeliest is first.
pub fn readings(bytes: &[u8], lines: usize) -> Vec<(&'static str, String)> {
    let telling = bytes.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii()).take(lines);
    let (sample, guess) = (telling.collect::<Vec<_>>().join(&b'\n'), detected(bytes));
    let others =
        LEGACY.iter().filter_map(|name| Encoding::for_label(name.as_bytes())).filter(|other| *other != guess);
    let read = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&sample)?;
        let is_text = !text.contains(|mark| ('\u{80}'..'\u{a0}').contains(&mark));
        (is_text || encoding == guess).then(|| (encoding.name(), text.into_owned()))
    };
    std::iter::once(guess).chain(others).filter_map(read).collect()
}

/// Text in the encoding that a person has named, as UTF-8 with a byte-order mark, which no reader questions.
pub fn to_marked_utf8(bytes: &[u8], name: &str) -> Result<Vec<u8>> {
    let plain = name.trim().to_ascii_lowercase().replace('_', "-");
    // The names that Windows and Python use, where browsers have others.
    let label = match plain.trim_start_matches("cp").trim_start_matches("windows-") {
        "949" | "uhc" => "euc-kr",
        "936" => "gbk",
        "932" => "shift_jis",
        "950" => "big5",
        "874" => "windows-874",
        "latin-1" => "latin1",
        "mac-roman" | "macroman" => "macintosh",
        "utf-8-sig" => "utf-8",
        _ => &plain,
    };
    let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        failure!(
            Invalid,
            "encoding.unknown",
            "“{name}” is no encoding that Postil knows. Try one such as utf-8, windows-1252, gbk or cp949.",
            name
        )
    })?;
    match encoding.decode_with_bom_removal(bytes) {
        (text, false) => Ok(format!("\u{feff}{text}").into_bytes()),
        _ => Err(failure!(
            Invalid,
            "encoding.notInIt",
            "It is not in the encoding {name}: some of its bytes mean nothing there.",
            name
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest() {
        assert_eq!(decode(&["Évêque ".as_bytes(), b"caf\xe9"].concat()), "Évêque café");
    }

    #[test]
    fn a_short_text_is_in_doubt_unless_it_is_unicode_or_plainly_western() {
        let korean = encoding_rs::EUC_KR.encode("iri,label\nurn:a,지도\n").0;
        assert!(doubtful_guess(&korean).is_some());
        assert!(readings(&korean, 3).contains(&("EUC-KR", "urn:a,지도".into())));
        assert_eq!(decode(&to_marked_utf8(&korean, "CP949").unwrap()), "iri,label\nurn:a,지도\n");
        assert!(to_marked_utf8(&korean, "utf-8").is_err());
        assert!(doubtful_guess(&encoding_rs::WINDOWS_1250.encode("Łódź").0).is_some());
        assert_eq!(doubtful_guess(&WINDOWS_1252.encode("Le café de l’évêque").0), None);
        assert_eq!(doubtful_guess("지도".as_bytes()), None);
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
