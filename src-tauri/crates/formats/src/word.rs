//! Writes a Word document: paragraphs in a few styles, plain tables and JPEG pictures.
//!
//! The `docx-rs` crate takes pictures only as PNG, and holds them all in memory.

use crate::xml::escape;
use std::{
    fmt::Write as _,
    io::{self, Seek, Write},
};
use tempfile::SpooledTempFile;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

const IN_MEMORY: usize = 32 << 20;
const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
/// English Metric Units and twentieths of a point, to the millimetre.
const EMU: f64 = 36_000.0;
const TWIPS: f64 = 1440.0 / 25.4;
/// Between the margins of A4, in millimetres.
pub const TEXT_WIDTH: f64 = 170.0;

/// The body of a document while it is written. Pictures go into the file at once.
pub struct WordDocument {
    archive: ZipWriter<SpooledTempFile>,
    pub body: String,
    pictures: usize,
}

/// A run of text, with its line breaks.
pub fn run(text: &str, is_bold: bool) -> String {
    let lines = Vec::from_iter(
        text.lines().map(|line| format!(r#"<w:t xml:space="preserve">{}</w:t>"#, escape(line))),
    );
    format!("<w:r>{}{}</w:r>", if is_bold { "<w:rPr><w:b/></w:rPr>" } else { "" }, lines.join("<w:br/>"))
}

/// `style` is one of those in `word_styles.xml`.
pub fn paragraph(style: &str, runs: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>{runs}</w:p>"#)
}

/// Each row has a cell of paragraphs for each width, which is in millimetres.
pub fn table<const N: usize>(widths: [f64; N], rows: &[[String; N]]) -> String {
    let widths = widths.map(|width| (width * TWIPS).round());
    let grid: String = widths.iter().map(|width| format!(r#"<w:gridCol w:w="{width}"/>"#)).collect();
    let cell = |(content, width): (&String, f64)| {
        let content = if content.is_empty() { "<w:p/>" } else { content };
        format!(r#"<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{content}</w:tc>"#)
    };
    let row = |cells: &[String; N]| {
        format!("<w:tr>{}</w:tr>", cells.iter().zip(widths).map(cell).collect::<String>())
    };
    let rows: String = rows.iter().map(row).collect();
    format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="Entries"/><w:tblW w:w="0" w:type="auto"/><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"#
    )
}

impl WordDocument {
    pub fn new() -> Self {
        Self { archive: ZipWriter::new(SpooledTempFile::new(IN_MEMORY)), body: String::new(), pictures: 0 }
    }

    /// Stores a picture, and gives the run that shows it within a box of so many millimetres.
    pub fn picture(
        &mut self,
        jpeg: &[u8],
        (width, height): (u32, u32),
        room: (f64, f64),
    ) -> io::Result<String> {
        self.pictures += 1;
        let (number, stored) =
            (self.pictures, SimpleFileOptions::default().compression_method(CompressionMethod::Stored));
        self.archive.start_file(format!("word/media/{number}.jpeg"), stored)?;
        self.archive.write_all(jpeg)?;
        let scale = (room.0 / f64::from(width)).min(room.1 / f64::from(height)) * EMU;
        let extent = format!(r#"cx="{:.0}" cy="{:.0}""#, f64::from(width) * scale, f64::from(height) * scale);
        Ok(format!(
            r#"<w:r><w:drawing><wp:inline><wp:extent {extent}/><wp:docPr id="{number}" name="{number}"/><a:graphic><a:graphicData uri="{SCHEMAS}/drawingml/2006/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="{number}" name="{number}"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="picture{number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#
        ))
    }

    pub fn finish(mut self, output: &mut dyn Write) -> io::Result<()> {
        let related = |id: &str, kind: &str, target: &str| {
            format!(
                r#"<Relationship Id="{id}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
            )
        };
        let list = |members: &str| {
            format!(
                r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{members}</Relationships>"#
            )
        };
        let mut members =
            related("styles", "styles", "styles.xml") + &related("footer", "footer", "footer.xml");
        (1..=self.pictures).for_each(|number| {
            members += &related(&format!("picture{number}"), "image", &format!("media/{number}.jpeg"))
        });
        let mut types = format!(
            r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="jpeg" ContentType="image/jpeg"/>"#
        );
        for (part, kind) in [("document", "document.main"), ("styles", "styles"), ("footer", "footer")] {
            let _ = write!(
                types,
                r#"<Override PartName="/word/{part}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml"/>"#
            );
        }
        let namespaces = format!(
            r#"xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships" xmlns:wp="{SCHEMAS}/drawingml/2006/wordprocessingDrawing" xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:pic="{SCHEMAS}/drawingml/2006/picture""#
        );
        let page = r#"<w:p/><w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1134" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>"#;
        let number =
            paragraph("Footer", r#"<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>"#);
        for (name, xml) in [
            ("[Content_Types].xml", types + "</Types>"),
            ("_rels/.rels", list(&related("document", "officeDocument", "word/document.xml"))),
            ("word/_rels/document.xml.rels", list(&members)),
            ("word/styles.xml", include_str!("word_styles.xml").to_owned()),
            ("word/footer.xml", format!("<w:ftr {namespaces}>{number}</w:ftr>")),
            (
                "word/document.xml",
                format!("<w:document {namespaces}><w:body>{}{page}</w:body></w:document>", self.body),
            ),
        ] {
            self.archive.start_file(name, SimpleFileOptions::default())?;
            write!(self.archive, "{DECLARATION}\n{xml}")?;
        }
        let mut file = self.archive.finish()?;
        file.rewind()?;
        io::copy(&mut file, output).map(drop)
    }
}
