//! Kinds of file that archives hold and Postil does not open, each with what to convert it to.

use postil_model::{Failure, message, phrase};

/// Bytes at an offset, the kind that they mark, and a kind that Postil opens.
fn known_kinds() -> [(usize, &'static [u8], &'static str, &'static str); 6] {
    [
        (0, b"\0\0\x01\xBA", phrase!("unsupported.mpegFilm", "an MPEG film"), "MP4"),
        (0, b"AT&TFORM", phrase!("unsupported.djvuDocument", "a DjVu document"), "PDF"),
        (0, b"8BPS", phrase!("unsupported.photoshopPicture", "a Photoshop picture"), "TIFF"),
        (
            0,
            b"{\\rtf",
            phrase!("unsupported.rtfDocument", "an RTF document"),
            phrase!("unsupported.pdfHtml", "PDF or HTML"),
        ),
        (
            0,
            b"\xD0\xCF\x11\xE0",
            phrase!("unsupported.officeDocument", "an Office document"),
            phrase!("unsupported.pdfHtmlXlsx", "PDF, HTML or XLSX"),
        ),
        (
            30,
            b"[Content_Types].xml",
            phrase!("unsupported.officeDocument", "an Office document"),
            phrase!("unsupported.pdfHtmlXlsx", "PDF, HTML or XLSX"),
        ),
    ]
}

pub fn refusal(start: &[u8]) -> Failure {
    let known = known_kinds()
        .into_iter()
        .find(|(at, mark, ..)| start.get(*at..).is_some_and(|rest| rest.starts_with(mark)));
    Failure::unsupported(match known {
        Some((.., kind, other)) => {
            message!(
                "unsupported.whichPostilDoesNot",
                "It is {kind}, which Postil does not open. Convert a copy to {other}.",
                kind,
                other
            )
        }
        None if start.starts_with(b"PK\x03\x04") => {
            phrase!("unsupported.zipArchiveUnpackAdd", "It is a ZIP archive. Unpack it, and add the folder.")
                .to_owned()
        }
        None => phrase!(
            "unsupported.notImagePdfRecording",
            "It is not an image, PDF, recording, text or table of a kind that Postil opens."
        )
        .to_owned(),
    })
}
