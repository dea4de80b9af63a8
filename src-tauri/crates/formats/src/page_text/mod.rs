//! Files that hold the text of scans: ALTO, PAGE, hOCR and plain text, and the METS files that say whose they are.

mod alto;
mod hocr;
pub mod iiif;
pub mod mets;
mod page_xml;
mod plain;

use crate::xml;
use postil_model::{
    Point, Result, failure, message,
    page_text::{LineState, PageText, TextLine, box_around},
};

/// The most that is read of one file.
pub const MAX_BYTES: u64 = 128 << 20;
/// How many first bytes tell the formats apart.
pub const START: usize = 16 << 10;
/// How far a page's proportions may differ from its picture's without a remark.
const TOLERANCE: f64 = 0.02;

/// A way of writing down a page's text. The more exact come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TextFormat {
    /// PAGE XML.
    Page,
    /// ALTO.
    Alto,
    /// hOCR.
    Hocr,
    /// Plain text, in which a form feed ends a page.
    Plain,
}

/// One page of a file, in the file's own units.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FilePage {
    /// Its lines, in reading order.
    pub lines: Vec<TextLine>,
    /// Its size in those units.
    pub size: Option<(f64, f64)>,
    /// Whether the units are lengths, such as tenths of a millimetre, and not pixels.
    pub is_in_lengths: bool,
    /// The picture that it names.
    pub picture: Option<String>,
    /// What is in doubt.
    pub remarks: Vec<String>,
}

/// A page to write.
pub struct PageToWrite<'a> {
    /// Its text.
    pub text: &'a PageText,
    /// The size of its canvas.
    pub size: (f64, f64),
    /// The name of its picture.
    pub picture: &'a str,
}

impl TextFormat {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Plain, Self::Alto, Self::Page, Self::Hocr];

    /// As the command line names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Page => "page",
            Self::Alto => "alto",
            Self::Hocr => "hocr",
            Self::Plain => "plain",
        }
    }

    /// The one with this name, in any letter case.
    pub fn named(name: &str) -> Result<Self> {
        let names = Self::ALL.map(Self::name).join(", ");
        Self::ALL
            .into_iter()
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| failure!(Invalid, "format.unknown", "the formats are {names}", names))
    }

    /// The usual ending of its files.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Page | Self::Alto => "xml",
            Self::Hocr => "hocr",
            Self::Plain => "txt",
        }
    }

    /// Whether one file is meant to hold several pages.
    pub fn holds_many_pages(self) -> bool {
        matches!(self, Self::Hocr | Self::Plain)
    }

    /// By the start of a file. Plain text has no marks, and is never the answer.
    pub fn of(start: &[u8]) -> Option<Self> {
        let start = &start[..start.len().min(START)];
        match xml::root_name(start)?.to_lowercase().as_str() {
            "alto" => Some(Self::Alto),
            "pcgts" => Some(Self::Page),
            _ => hocr::recognises(&crate::encoding::decode(&start[..start.len() & !1])).then_some(Self::Hocr),
        }
    }

    /// The pages of a file.
    pub fn read(self, bytes: &[u8]) -> Result<Vec<FilePage>> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(too_large());
        }
        let text = xml::decode(bytes);
        let mut pages = match self {
            Self::Page => page_xml::read(&xml::parse(&text)?),
            Self::Alto => alto::read(&xml::parse(&text)?),
            Self::Hocr => hocr::read(&text)?,
            Self::Plain => plain::read(&text),
        };
        for page in &mut pages {
            let count = page
                .lines
                .iter_mut()
                .map(TextLine::put_in_reading_order)
                .filter(|was_turned| *was_turned)
                .count();
            page.remarks.extend((count > 0).then(|| {
                message!("pageText.turnedRound", "In some lines of a right-to-left script ({count}) the words were listed from the left. They have been put in reading order.", count)
            }));
        }
        if pages.is_empty() {
            Err(failure!(Invalid, "pageText.noPage", "It describes no page."))
        } else {
            Ok(pages)
        }
    }

    /// Only plain text and hOCR [hold many pages](Self::holds_many_pages); the others write the first.
    pub fn write(self, pages: &[PageToWrite]) -> String {
        match self {
            Self::Page => pages.first().map(page_xml::write).unwrap_or_default(),
            Self::Alto => pages.first().map(alto::write).unwrap_or_default(),
            Self::Hocr => hocr::write(pages),
            Self::Plain => plain::write(pages),
        }
    }
}

/// The refusal of more than [`MAX_BYTES`].
pub fn too_large() -> postil_model::Failure {
    failure!(
        Unsupported,
        "pageText.tooLarge",
        "A file of pages' text can be {limit} MB at most.",
        limit = MAX_BYTES >> 20
    )
}

impl FilePage {
    /// A page that is in its canvas's units already.
    pub fn of(lines: Vec<TextLine>) -> Self {
        Self { lines, ..Self::default() }
    }

    /// Whether it has the proportions of a canvas, as far as it says.
    pub fn fits(&self, (width, height): (f64, f64)) -> bool {
        self.size.is_none_or(|(own_width, own_height)| {
            (own_width * height / (own_height * width) - 1.0).abs() <= TOLERANCE
        })
    }

    /// Scaled to a canvas.
    pub fn on_canvas(mut self, (width, height): (f64, f64)) -> PageText {
        let [x, y, w, h] = box_around(self.lines.iter().flat_map(|line| line.outline.iter().copied()));
        let overflows = |(width, height): (f64, f64)| x + w > width * 1.05 || y + h > height * 1.05;
        let is_unmeasured =
            self.size.is_none() && w > 0.0 && (self.is_in_lengths || overflows((width, height)));
        // Without a size, the margins are taken to be the same on both sides.
        let size =
            self.size.or(is_unmeasured.then_some((w + 2.0 * x, h + 2.0 * y))).unwrap_or((width, height));
        let (own_width, own_height) = size;
        if is_unmeasured {
            self.remarks.push(message!(
                "pageText.noSize",
                "The text does not give its page's size, so its lines may be misplaced."
            ));
        } else if !self.fits((width, height)) {
            self.remarks.push(message!(
                "pageText.otherProportions",
                "The text is for a page of other proportions ({own_width} × {own_height}) than this one ({width} × {height}), so its lines may be misplaced, or it may be another page's.",
                own_width, own_height, width, height
            ));
        } else if overflows(size) {
            self.remarks.push(message!(
                "pageText.offPage",
                "Some of the text lies beyond the edge of its page, so its lines may be misplaced."
            ));
        }
        let mut text = PageText::of(self.lines);
        text.transform(|[x, y]| [x * width / own_width, y * height / own_height]);
        text.remarks = self.remarks;
        text
    }
}

fn number(text: &str) -> Option<f64> {
    let number: Option<f64> = text.parse().ok().or_else(|| text.trim().replace(',', ".").parse().ok());
    number.filter(|number| number.abs() < 1e9)
}

fn page_size(width: Option<&str>, height: Option<&str>) -> Option<(f64, f64)> {
    number(width?).zip(number(height?)).filter(|(width, height)| width.min(*height) >= 1e-3)
}

/// Pairs of numbers, parted by spaces or commas.
fn points(text: &str) -> Vec<Point> {
    let numbers: Vec<f64> =
        text.split(|mark: char| mark == ',' || mark.is_whitespace()).filter_map(number).collect();
    numbers.as_chunks().0.to_vec()
}

/// The runs of lines that are one paragraph each.
fn blocks(text: &PageText) -> impl Iterator<Item = &[TextLine]> {
    text.lines.chunk_by(|a, b| a.block == b.block)
}

/// For the header of a file.
fn provenance(text: &PageText) -> String {
    let count = text.lines.iter().filter(|line| line.state == LineState::Machine).count();
    format!(
        "Of {} lines, {count} are machine-read and have not been checked, and {} have been corrected.",
        text.lines.len(),
        text.corrections()
    )
}
