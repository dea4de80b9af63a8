//! A PDF of scans with their text laid invisibly over them. It is written page by page, so memory follows one page.

use crate::Size;
use postil_model::page_text::{PageText, is_right_to_left};
use std::{
    collections::HashMap,
    fmt::Write as _,
    io::{self, Write},
};

/// A canvas's unit is a pixel at 300 to the inch.
const POINTS_A_UNIT: f64 = 72.0 / 300.0;
/// The largest page that PDF allows.
const LONGEST_SIDE: f64 = 14_400.0;
/// The objects that are written last, since they list all the others.
const CATALOGUE: usize = 1;
const PAGES: usize = 2;
const FONT: usize = 3;

/// Writes such a file.
pub struct SearchablePdf<'a> {
    output: &'a mut dyn Write,
    written: usize,
    /// Where each object starts.
    offsets: Vec<usize>,
    pages: Vec<usize>,
    /// The font has no shapes. Its codes are given out as letters turn up, and each is half as wide as it is high.
    codes: HashMap<char, u16>,
}

impl<'a> SearchablePdf<'a> {
    /// Writes its start.
    pub fn begin(output: &'a mut dyn Write) -> io::Result<Self> {
        let mut pdf =
            Self { output, written: 0, offsets: vec![0; FONT], pages: Vec::new(), codes: HashMap::new() };
        pdf.put(b"%PDF-1.5\n%\xE2\xE3\xCF\xD3\n").map(|()| pdf)
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.written += bytes.len();
        self.output.write_all(bytes)
    }

    fn object(&mut self, number: Option<usize>, entries: &str, stream: Option<&[u8]>) -> io::Result<usize> {
        let number = number.unwrap_or(self.offsets.len() + 1);
        self.offsets.resize(self.offsets.len().max(number), 0);
        self.offsets[number - 1] = self.written;
        let length = stream.map(|bytes| format!(" /Length {}", bytes.len())).unwrap_or_default();
        self.put(format!("{number} 0 obj\n<< {entries}{length} >>\n").as_bytes())?;
        stream
            .iter()
            .flat_map(|bytes| [b"stream\n", *bytes, b"\nendstream\n"])
            .try_for_each(|part| self.put(part))?;
        self.put(b"endobj\n").map(|()| number)
    }

    fn text_layer(&mut self, text: &PageText, height: f64) -> String {
        let mut content = "BT 3 Tr /F 1 Tf\n".to_owned();
        for line in &text.lines {
            let Some([_, top, _, tall]) = line.xywh() else { continue };
            let words = line.placed_words();
            let mut heights: Vec<f64> = words.iter().map(|word| word.xywh[3]).collect();
            heights.sort_by(f64::total_cmp);
            // Readers take words for one line only if they share a baseline and a size.
            let is_level = !line.text.contains('\n')
                && heights.get(heights.len() / 2).is_some_and(|usual| tall < usual * 2.0);
            for (index, word) in words.iter().enumerate() {
                let ([x, y, w, h], mut letters) = (word.xywh, Vec::from_iter(word.text.chars()));
                let (y, h) = if is_level { (top, tall) } else { (y, h) };
                // They also run two words together that are less than about a fifth of that size apart.
                let beside = [index.wrapping_sub(1), index + 1]
                    .into_iter()
                    .filter_map(|other| words.get(other))
                    .map(|other| other.xywh[0] - x);
                let w = beside
                    .filter(|room| is_level && *room > 0.0)
                    .fold(w, |w, room| w.min(room - h * 0.22).max(w / 2.0));
                if is_right_to_left(&word.text) {
                    letters.reverse();
                }
                let _ = write!(
                    content,
                    "{:.3} 0 0 {:.2} {x:.2} {:.2} Tm <",
                    (w * 2.0 / letters.len() as f64).max(0.01),
                    h.max(0.01),
                    height - y - h * 0.8
                );
                for letter in letters.into_iter().chain([' ']) {
                    let next = u16::try_from(self.codes.len() + 1).unwrap_or(0);
                    let _ = write!(content, "{:04X}", self.codes.entry(letter).or_insert(next));
                }
                content.push_str("> Tj\n");
            }
        }
        content + "ET"
    }

    /// Adds a page. `jpeg` is its picture, in RGB and of `pixels`, and the text is in the units of its `canvas`.
    pub fn page(
        &mut self,
        jpeg: &[u8],
        pixels: Size,
        (width, height): (f64, f64),
        text: &PageText,
    ) -> io::Result<()> {
        let entries = format!(
            "/Type /XObject /Subtype /Image /Width {} /Height {} /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode",
            pixels.0, pixels.1
        );
        let (picture, scale) =
            (self.object(None, &entries, Some(jpeg))?, POINTS_A_UNIT.min(LONGEST_SIDE / width.max(height)));
        let content = format!(
            "{scale:.6} 0 0 {scale:.6} 0 0 cm q {width} 0 0 {height} 0 0 cm /P Do Q\n{}",
            self.text_layer(text, height)
        );
        let mut packed = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
        packed.write_all(content.as_bytes())?;
        let content = self.object(None, "/Filter /FlateDecode", Some(&packed.finish()?))?;
        let resources = format!("/Resources << /XObject << /P {picture} 0 R >> /Font << /F {FONT} 0 R >> >>");
        let page = format!(
            "/Type /Page /Parent {PAGES} 0 R /MediaBox [0 0 {:.3} {:.3}] /Contents {content} 0 R {resources}",
            width * scale,
            height * scale
        );
        self.object(None, &page, None).map(|page| self.pages.push(page))
    }

    fn font(&mut self) -> io::Result<usize> {
        let hex = |letter: char| {
            letter
                .encode_utf16(&mut [0; 2])
                .iter()
                .fold(String::new(), |all, unit| format!("{all}{unit:04X}"))
        };
        let mut pairs: Vec<String> =
            self.codes.iter().map(|(letter, code)| format!("<{code:04X}> <{}>\n", hex(*letter))).collect();
        pairs.sort();
        let lists: String = pairs
            .chunks(100)
            .map(|some| format!("{} beginbfchar\n{}endbfchar\n", some.len(), some.concat()))
            .collect();
        let map = format!(
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n\
             /CMapName /Letters def /CMapType 2 def\n1 begincodespacerange <0000> <FFFF> endcodespacerange\n{lists}\
             endcmap CMapName currentdict /CMap defineresource pop end end"
        );
        let letters = self.object(None, "", Some(map.as_bytes()))?;
        let described = self.object(None, "/Type /FontDescriptor /FontName /Invisible /Flags 5 /FontBBox [0 -200 500 800] /ItalicAngle 0 /Ascent 800 /Descent -200 /CapHeight 700 /StemV 80", None)?;
        let system = "/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>";
        let inner = self.object(None, &format!("/Type /Font /Subtype /CIDFontType2 /BaseFont /Invisible {system} /FontDescriptor {described} 0 R /DW 500 /CIDToGIDMap /Identity"), None)?;
        self.object(Some(FONT), &format!("/Type /Font /Subtype /Type0 /BaseFont /Invisible /Encoding /Identity-H /DescendantFonts [{inner} 0 R] /ToUnicode {letters} 0 R"), None)
    }

    /// Writes its end.
    pub fn finish(mut self) -> io::Result<()> {
        self.font()?;
        let pages = Vec::from_iter(self.pages.iter().map(|page| format!("{page} 0 R"))).join(" ");
        self.object(Some(PAGES), &format!("/Type /Pages /Kids [{pages}] /Count {}", self.pages.len()), None)?;
        self.object(Some(CATALOGUE), &format!("/Type /Catalog /Pages {PAGES} 0 R"), None)?;
        let (count, index): (_, String) = (
            self.offsets.len() + 1,
            self.offsets.iter().map(|offset| format!("{offset:010} 00000 n \n")).collect(),
        );
        self.put(format!("xref\n0 {count}\n0000000000 65535 f \n{index}trailer\n<< /Size {count} /Root {CATALOGUE} 0 R >>\nstartxref\n{}\n%%EOF\n", self.written).as_bytes())
    }
}
