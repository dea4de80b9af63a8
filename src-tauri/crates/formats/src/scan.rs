//! Cuts a JSON stream into records without parsing them: one value, an array, JSON Lines, or any
//! nesting of pages, collections and manifests. Memory follows the record, not the file.

use crate::{encoding, formats::format_of_text};
use postil_model::{Failure, Result, failure, message, phrase};
use std::{io::Read, sync::Arc};

/// How deeply JSON may be nested.
pub const MAX_DEPTH: usize = 100;
const MAX_RECORD: usize = 64 << 20;
const MAX_TEXT: usize = 256 << 20;
/// An object that is still open after this many bytes, with a list and no target, is a container.
const LOOK_AHEAD: usize = 2 << 20;
const CHUNK: usize = 256 << 10;

const RECORD_KEYS: [&[u8]; 9] =
    [b"target", b"on", b"hasTarget", b"ranges", b"shapes", b"uri", b"pid", b"rangeTime", b"geometry"];
const LIST_KEYS: [&[u8]; 13] = [
    b"items",
    b"first",
    b"next",
    b"rows",
    b"resources",
    b"annotations",
    b"@graph",
    b"sequences",
    b"canvases",
    b"otherContent",
    b"contains",
    b"as:items",
    b"features",
];
const CONTAINER_TYPES: [&str; 6] =
    ["Canvas", "Manifest", "Sequence", "AnnotationPage", "AnnotationList", "AnnotationCollection"];

/// One record, cut out of a file but not parsed.
pub struct RawRecord {
    /// Counts from 1.
    pub number: u64,
    /// The line on which it begins.
    pub line: u64,
    /// The record's bytes, or why it could not be cut out.
    pub bytes: Result<Vec<u8>, String>,
    /// What it takes from the container around it.
    pub inherited: Inherited,
}

#[derive(Clone, Default)]
pub struct Inherited {
    /// The record stands in a page or collection, whose `@context` it may rely on.
    pub contained: bool,
    pub context: Option<Arc<str>>,
}

impl RawRecord {
    /// A record that stands alone.
    pub fn of(json: String) -> Self {
        Self { number: 1, line: 1, bytes: Ok(json.into_bytes()), inherited: Inherited::default() }
    }

    /// Where it is, for an error message.
    pub fn place(&self) -> String {
        format!("record {}, line {}", self.number, self.line)
    }
}

/// Calls `each` with every record. It fails only if the input as a whole cannot be read on.
pub fn scan(input: impl Read, each: &mut dyn FnMut(RawRecord) -> Result<()>) -> Result<()> {
    let input = encoding::narrowed(input).map_err(unreadable)?;
    let mut scanner = Scanner {
        input,
        buffer: Vec::new(),
        at: 0,
        line: 1,
        records: 0,
        linked_page: false,
        has_listed: false,
        each,
    };
    match scanner.peek()? {
        None => return Err(failure!(Invalid, "scan.fileEmpty", "The file is empty.")),
        Some(b'{' | b'[') => {}
        Some(_) => return scanner.text_format(),
    }
    while let Some(byte) = scanner.peek()? {
        match byte {
            b'{' | b'[' => scanner.value(0, &Inherited::default())?,
            b',' => scanner.advance(1),
            _ => scanner.stray_line()?,
        }
    }
    if scanner.records == 0 && scanner.linked_page {
        return Err(failure!(
            Invalid,
            "scan.holdsNoAnnotationsOnly",
            "It holds no annotations, only the address of a page of them. Save that page and import it."
        ));
    }
    if scanner.records == 0 && !scanner.has_listed {
        return Err(failure!(
            Invalid,
            "scan.noListAnnotationsItems",
            "It has no list of annotations: its items are missing, or are not a list."
        ));
    }
    Ok(())
}

/// Whether the start of a file is that of subtitles, or of a table of places.
pub fn is_text_format(start: &str, tables_are_places: bool) -> bool {
    format_of_text(start).is_some_and(|format| tables_are_places || !format.describe().needs_places)
}

fn unreadable(error: std::io::Error) -> Failure {
    failure!(Unreadable, "scan.cannotRead", "It cannot be read ({error}).", error).caused_by(&error)
}

/// What a look at the value ahead found.
#[derive(Default)]
struct Measure {
    length: usize,
    fault: Option<String>,
    is_record: bool,
    has_list: bool,
    kind: String,
}

struct Scanner<'a> {
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    at: usize,
    line: u64,
    records: u64,
    linked_page: bool,
    /// A list of annotations has been met, even if it was empty.
    has_listed: bool,
    each: &'a mut dyn FnMut(RawRecord) -> Result<()>,
}

impl Scanner<'_> {
    /// The byte `offset` ahead, reading on as needed.
    #[inline]
    fn byte(&mut self, offset: usize) -> Result<Option<u8>> {
        while self.at + offset >= self.buffer.len() {
            if !self.read_on()? {
                return Ok(None);
            }
        }
        Ok(Some(self.buffer[self.at + offset]))
    }

    #[cold]
    fn read_on(&mut self) -> Result<bool> {
        self.buffer.drain(..self.at);
        self.at = 0;
        Ok(self.input.by_ref().take(CHUNK as u64).read_to_end(&mut self.buffer).map_err(unreadable)? > 0)
    }

    fn ahead(&self, from: usize, to: usize) -> &[u8] {
        &self.buffer[self.at + from..self.at + to]
    }

    fn advance(&mut self, length: usize) {
        self.line += memchr::memchr_iter(b'\n', self.ahead(0, length)).count() as u64;
        self.at += length;
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        while let Some(byte) = self.byte(0)? {
            if !byte.is_ascii_whitespace() {
                return Ok(Some(byte));
            }
            self.advance(1);
        }
        Ok(None)
    }

    fn emit(&mut self, length: usize, fault: Option<String>, inherited: &Inherited) -> Result<()> {
        self.records += 1;
        let bytes = fault.map_or_else(|| Ok(self.ahead(0, length).to_vec()), Err);
        let record = RawRecord { number: self.records, line: self.line, bytes, inherited: inherited.clone() };
        self.advance(length);
        (self.each)(record)
    }

    /// Subtitles and tables are read whole, and each cue or row handed on as JSON.
    fn text_format(&mut self) -> Result<()> {
        let unknown = || {
            failure!(
                Unsupported,
                "scan.notJsonWebvttSrt",
                "It is not JSON, WebVTT or SRT, nor a table with columns for latitude and longitude or for WKT."
            )
        };
        self.byte(CHUNK)?;
        let start = &self.buffer[self.at..];
        let whole_lines =
            memchr::memrchr(b'\n', start).filter(|_| start.len() > CHUNK).unwrap_or(start.len());
        let format = format_of_text(&encoding::decode(&start[..whole_lines])).ok_or_else(unknown)?;
        if self.byte(MAX_TEXT)?.is_some() {
            return Err(failure!(
                Unsupported,
                "scan.subtitlesTablesCan256",
                "Subtitles and tables can be 256 MB at most."
            ));
        }
        let text = encoding::decode_prose(&self.buffer[self.at..]).into_owned();
        let records = format.read_text(&text);
        (1..).zip(records).try_for_each(|(number, (line, record))| {
            let bytes = record.map(|json| json.to_string().into_bytes());
            (self.each)(RawRecord {
                number,
                line: line + self.line - 1,
                bytes,
                inherited: Inherited::default(),
            })
        })
    }

    fn stray_line(&mut self) -> Result<()> {
        let mut length = 1;
        while length < MAX_RECORD && self.byte(length)?.is_some_and(|byte| byte != b'\n') {
            length += 1;
        }
        self.emit(
            length,
            Some(phrase!("scan.lineNotJson", "The line is not JSON.").into()),
            &Inherited::default(),
        )
    }

    fn value(&mut self, depth: usize, inherited: &Inherited) -> Result<()> {
        if depth > MAX_DEPTH {
            return Err(failure!(
                Invalid,
                "scan.line",
                "Line {line}: {too_deep}",
                line = self.line,
                too_deep = too_deep()
            ));
        }
        match self.peek()? {
            Some(b'[') => {
                self.has_listed = true;
                self.items(b']', |scanner| scanner.value(depth + 1, inherited))
            }
            Some(b'{') => {
                let found = self.measure(depth == 0, true)?;
                let listing = found.has_list || CONTAINER_TYPES.contains(&found.kind.as_str());
                let broken_line =
                    found.length > 0 && found.fault.is_some() && self.byte(found.length)?.is_some();
                if listing && !found.is_record && !(broken_line && depth == 0 && self.records > 0) {
                    self.container(depth, inherited, found.kind == "Canvas")
                } else {
                    self.emit(found.length, found.fault, inherited)
                }
            }
            _ => {
                let found = self.measure(false, false)?;
                self.emit(found.length, found.fault, inherited)
            }
        }
    }

    /// Steps through an array or an object, calling `item` at the start of each of its parts.
    fn items(&mut self, close: u8, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.advance(1);
        loop {
            match self.peek()? {
                Some(b',') => self.advance(1),
                Some(byte) if byte == close => {
                    self.advance(1);
                    return Ok(());
                }
                Some(b']' | b'}') => return Err(self.malformed()),
                Some(_) => item(self)?,
                None => {
                    return Err(failure!(
                        Invalid,
                        "scan.fileCutShortLine",
                        "The file is cut short at line {line}.",
                        line = self.line
                    ));
                }
            }
        }
    }

    fn malformed(&self) -> Failure {
        failure!(Invalid, "scan.jsonMalformedLine", "The JSON is malformed at line {line}.", line = self.line)
    }

    fn container(&mut self, depth: usize, outer: &Inherited, is_canvas: bool) -> Result<()> {
        let mut inherited = Inherited { contained: true, context: outer.context.clone() };
        let before = self.records;
        self.items(b'}', |scanner| {
            let length = scanner.measure(false, false)?.length;
            let key = scanner.ahead(0, length).to_vec();
            let key = key.get(1..length.saturating_sub(1)).unwrap_or_default();
            scanner.advance(length);
            if scanner.peek()? != Some(b':') {
                return Err(scanner.malformed());
            }
            scanner.advance(1);
            let opens = matches!(scanner.peek()?, Some(b'[' | b'{'));
            // Heratio lists its annotations twice. A canvas's `items` paint it and are not notes.
            let repeats = matches!(key, b"resources" | b"first") && scanner.records > before;
            scanner.has_listed |= key == b"total";
            scanner.linked_page |= key == b"first" && !opens;
            if opens && LIST_KEYS.contains(&key) && !repeats && !(is_canvas && key == b"items") {
                return scanner.value(depth + 1, &inherited);
            }
            if key == b"@context" {
                let length = scanner.measure(false, false)?.length;
                inherited.context = Some(encoding::decode(scanner.ahead(0, length)).into());
            }
            scanner.skip(depth + 1)
        })
    }

    fn skip(&mut self, depth: usize) -> Result<()> {
        if self.peek()? == Some(b'[') && depth <= MAX_DEPTH {
            return self.items(b']', |scanner| scanner.skip(depth + 1));
        }
        let found = self.measure(false, false)?;
        self.advance(found.length);
        found.fault.map_or(Ok(()), |fault| {
            Err(failure!(Invalid, "scan.line2", "Line {line}: {fault}", line = self.line, fault))
        })
    }

    /// The offset just past the string that opens at `start`, or where the file or line ends in it.
    fn string_end(&mut self, start: usize, stop_at_line_end: bool) -> Result<usize> {
        let mut offset = start + 1;
        while offset <= MAX_RECORD && self.byte(offset)?.is_some() {
            let rest = &self.buffer[self.at + offset..];
            let Some(found) = memchr::memchr3(b'"', b'\\', b'\n', rest) else {
                offset += rest.len();
                continue;
            };
            offset += found;
            let byte = rest[found];
            match byte {
                b'"' => return Ok(offset + 1),
                b'\n' if stop_at_line_end => return Ok(offset),
                b'\\' if self.byte(offset + 1)?.is_some_and(|byte| byte != b'\n') => offset += 2,
                _ => offset += 1,
            }
        }
        Ok(offset)
    }

    fn measure(&mut self, top_level: bool, may_be_container: bool) -> Result<Measure> {
        let mut found = Measure::default();
        let (mut depth, mut previous, mut one_line, mut is_type) = (0_usize, 0_u8, top_level, false);
        while let Some(byte) = self.byte(found.length)? {
            let start = found.length;
            found.length += 1;
            match byte {
                b'"' => {
                    found.length = self.string_end(start, one_line)?;
                    let text = self.ahead(start + 1, (found.length - 1).max(start + 1));
                    if depth == 1 && previous != b':' {
                        found.is_record |= RECORD_KEYS.contains(&text);
                        found.has_list |= LIST_KEYS.contains(&text);
                        is_type = matches!(text, b"type" | b"@type");
                    } else if depth == 1 && is_type {
                        found.kind = crate::json::local_name(&String::from_utf8_lossy(text)).to_owned();
                    }
                }
                b'{' | b'[' => depth += 1,
                b'}' | b']' => depth = depth.saturating_sub(1),
                b'\n' if one_line => {
                    one_line = false;
                    let may_go_on = b"[,:".contains(&previous) && self.records == 0 && !found.is_record;
                    let may_list_on = previous == b'[' && found.has_list && !found.is_record;
                    if !may_go_on && !may_list_on && self.byte(found.length)? == Some(b'{') {
                        found.fault = Some(
                            phrase!("scan.lineEndsBeforeRecord", "The line ends before the record does.")
                                .into(),
                        );
                        found.is_record = true;
                        return Ok(found);
                    }
                }
                _ => {}
            }
            if depth > MAX_DEPTH && found.fault.is_none() {
                found.fault = Some(too_deep());
            }
            if !byte.is_ascii_whitespace() {
                previous = byte;
            }
            if depth == 0
                && (b"\"]}".contains(&byte)
                    || self.byte(found.length)?.is_none_or(|next| b",:]}\n".contains(&next)))
            {
                return Ok(found);
            }
            if found.length > LOOK_AHEAD && may_be_container && found.has_list && !found.is_record {
                return Ok(Measure { length: 0, ..found });
            }
            if found.length > MAX_RECORD {
                return Err(failure!(
                    Invalid,
                    "scan.lineRecordLarger64",
                    "Line {line}: a record is larger than 64 MB.",
                    line = self.line
                ));
            }
        }
        found.fault.get_or_insert_with(|| {
            phrase!("scan.fileEndsMiddleRecord", "The file ends in the middle of the record.").into()
        });
        Ok(found)
    }
}

fn too_deep() -> String {
    message!("scan.jsonNestedMoreDeep", "The JSON is nested more than {limit} deep.", limit = MAX_DEPTH)
}
