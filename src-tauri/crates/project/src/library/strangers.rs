//! Kinds of file that archives hold and Postil does not open, each with what to convert it to.

use postil_model::Failure;

/// Bytes at an offset, the kind that they mark, and a kind that Postil opens.
const KNOWN: [(usize, &[u8], &str, &str); 12] = [
    (8, b"AVI ", "an AVI film", "MP4"),
    (0, b"\x30\x26\xB2\x75", "a Windows Media recording", "MP4 or FLAC"),
    (0, b"\0\0\x01\xBA", "an MPEG film", "MP4"),
    (0, b"\x06\x0E\x2B\x34", "an MXF film", "MP4"),
    (4, b"ftyphei", "a HEIC picture", "TIFF or JPEG"),
    (4, b"ftypmif1", "a HEIC picture", "TIFF or JPEG"),
    (4, b"ftypavif", "an AVIF picture", "TIFF or JPEG"),
    (0, b"AT&TFORM", "a DjVu document", "PDF"),
    (0, b"8BPS", "a Photoshop picture", "TIFF"),
    (0, b"{\\rtf", "an RTF document", "PDF or HTML"),
    (0, b"\xD0\xCF\x11\xE0", "an Office document", "PDF, HTML or XLSX"),
    (30, b"[Content_Types].xml", "an Office document", "PDF, HTML or XLSX"),
];

pub fn refusal(start: &[u8]) -> Failure {
    let known =
        KNOWN.iter().find(|(at, mark, ..)| start.get(*at..).is_some_and(|rest| rest.starts_with(mark)));
    Failure::unsupported(match known {
        Some((.., kind, other)) => {
            format!("It is {kind}, which Postil does not open. Convert a copy to {other}.")
        }
        None if start.starts_with(b"PK\x03\x04") => {
            "It is a ZIP archive. Unpack it, and add the folder.".to_owned()
        }
        None => "It is not an image, PDF, recording, text or table of a kind that Postil opens.".to_owned(),
    })
}
