//! The dBASE table that holds a Shapefile's attributes. A row's number ties it to its shape, so deleted rows
//! keep their place, and a cell that is not of its column's type stays as text.

use crate::encoding;
use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use postil_model::{Properties, Result, failure, message};
use serde_json::{Value, json};

/// The code pages that the header's language byte stands for. Most programs write 0x57 without meaning anything by it.
const LANGUAGES: [(u8, u16); 21] = [
    (0x01, 437),
    (0x02, 850),
    (0x03, 1252),
    (0x13, 932),
    (0x26, 866),
    (0x4D, 936),
    (0x4E, 949),
    (0x4F, 950),
    (0x50, 874),
    (0x58, 1252),
    (0x59, 1252),
    (0x64, 852),
    (0x65, 866),
    (0x66, 865),
    (0x7D, 1255),
    (0x7E, 1256),
    (0xC8, 1250),
    (0xC9, 1251),
    (0xCA, 1254),
    (0xCB, 1253),
    (0xCC, 1257),
];

enum Letters {
    Named(&'static Encoding),
    Dos(u16),
}

impl Letters {
    fn of_code_page(number: u16) -> Option<Self> {
        codepage::to_encoding(number)
            .map(Self::Named)
            .or(DECODING_TABLE_CP_MAP.get(&number).map(|_| Self::Dos(number)))
    }

    /// A `.cpg` says `UTF-8`, `1252`, `ANSI 1250`, `OEM 850` or `88591`.
    fn named(name: &str) -> Option<Self> {
        let digits: String = name.chars().filter(char::is_ascii_digit).collect();
        let label =
            digits.strip_prefix("8859").map_or(name.trim().to_owned(), |part| format!("iso-8859-{part}"));
        Encoding::for_label(label.as_bytes())
            .map(Self::Named)
            .or_else(|| Self::of_code_page(digits.parse().ok()?))
    }

    fn decode(&self, bytes: &[u8]) -> String {
        let text = match self {
            Self::Named(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(page) => DECODING_TABLE_CP_MAP
                .get(page)
                .map(|table| table.decode_string_lossy(bytes))
                .unwrap_or_default(),
        };
        text.trim_matches([' ', '\0']).to_owned()
    }
}

fn typed(kind: u8, text: String) -> Value {
    let is_blank = |filler: char| text.chars().all(|mark| mark == filler);
    match kind {
        b'N' | b'F' if is_blank('*') => Value::Null,
        b'N' | b'F' => text
            .parse::<i64>()
            .map(Value::from)
            .or(text.parse::<f64>().map(Value::from))
            .unwrap_or(json!(text)),
        b'L' if is_blank('?') => Value::Null,
        b'L' => json!(text.starts_with(['T', 't', 'Y', 'y'])),
        b'D' if is_blank('0') => Value::Null,
        b'D' if text.len() == 8 && text.is_ascii() => {
            json!(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]))
        }
        _ if text.is_empty() => Value::Null,
        _ => json!(text),
    }
}

/// Each row, or `None` for a deleted one. `named` is the encoding that a person or a `.cpg` gives.
pub fn read(bytes: &[u8], named: Option<&str>, remarks: &mut Vec<String>) -> Result<Vec<Option<Properties>>> {
    let damaged = || failure!(Unreadable, "dbf.damaged", "Its .dbf file is damaged or cut short.");
    let header: &[u8; 32] = bytes.first_chunk().ok_or_else(damaged)?;
    let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let [start, width] = [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    let (descriptions, _) = bytes.get(32..start).ok_or_else(damaged)?.as_chunks::<32>();
    let body = bytes
        .get(start..start.saturating_add(count.saturating_mul(width)))
        .filter(|_| width > 0)
        .ok_or_else(damaged)?;

    let unknown = |name: &str| {
        failure!(
            Unsupported,
            "dbf.unknownEncoding",
            "Its encoding ({name}) is not one that Postil knows. Name another.",
            name
        )
    };
    let stated = match named.map(str::trim).filter(|name| !name.is_empty()) {
        Some(name) => Some(Letters::named(name).ok_or_else(|| unknown(name))?),
        None if str::from_utf8(body).is_ok() => Some(Letters::Named(encoding_rs::UTF_8)),
        None => LANGUAGES
            .iter()
            .find(|(byte, _)| *byte == header[29])
            .and_then(|(_, page)| Letters::of_code_page(*page)),
    };
    let letters = stated.unwrap_or_else(|| {
        let guess = encoding::detected(body);
        remarks.push(message!("dbf.encodingGuessed", "It does not name its encoding, and was read as {guess}. If its letters look wrong, choose another (on the command line, with --encoding).", guess = guess.name()));
        Letters::Named(guess)
    });

    let (mut columns, mut offset) = (Vec::new(), 1);
    for description in descriptions.iter().take_while(|description| description[0] != 0x0D) {
        let name = letters.decode(description[..11].split(|byte| *byte == 0).next().unwrap_or_default());
        let cells = offset..offset + usize::from(description[16]);
        offset = cells.end;
        match description[11] {
            kind @ (b'C' | b'N' | b'F' | b'L' | b'D') => columns.push((name, kind, cells)),
            _ => remarks.push(message!(
                "gis.columnLeftOut",
                "The column “{name}” holds neither text nor numbers, and is left out.",
                name
            )),
        }
    }
    if offset > width {
        return Err(damaged());
    }
    let row = |row: &[u8]| {
        let cell = |(name, kind, cells): &(String, u8, std::ops::Range<usize>)| {
            (name.clone(), typed(*kind, letters.decode(&row[cells.clone()])))
        };
        (row[0] != b'*').then(|| columns.iter().map(cell).collect())
    };
    Ok(body.chunks_exact(width).map(row).collect())
}
