//! TIFF's LZW. Every string in the table has already been written once, so it is copied from there, where a general
//! decoder would follow a chain of links for each byte. In scans the strings are short, and that is most of the time.

use postil_model::phrase;
use std::io::{self, BufRead, Read};

const CLEAR: usize = 256;
const END: usize = 257;
const CODES: usize = 4096;
/// A string up to this long is copied as one piece of this length, which takes a single instruction.
const SHORT: usize = 16;
/// The text begins with each byte once, so that those are strings like the others.
const TEXT_START: usize = 256;
/// Decoding pauses when so much waits to be read.
const BATCH: usize = 32 << 10;

pub struct Lzw<R> {
    input: R,
    /// The lowest `bit_count` have not been used yet.
    bits: u64,
    bit_count: usize,
    /// What has been decoded since the table was last cleared, up to `written`.
    text: Vec<u8>,
    written: usize,
    read: usize,
    /// Each code's start in the text, and its length.
    strings: Box<[(u32, u32); CODES]>,
    /// The last string, with whatever byte follows it, has the code before this.
    next_code: usize,
    state: State,
}

#[derive(PartialEq)]
enum State {
    Going,
    Cleared,
    Ended,
    Garbled,
}

impl<R: BufRead> Lzw<R> {
    pub fn new(input: R) -> Self {
        let (text, strings) =
            (Vec::from_iter(0..=255), Box::new(std::array::from_fn(|byte| (byte as u32, 1))));
        Self {
            input,
            bits: 0,
            bit_count: 0,
            text,
            written: 0,
            read: 0,
            strings,
            next_code: 0,
            state: State::Cleared,
        }
    }

    fn decode_some(&mut self) -> io::Result<()> {
        if self.state == State::Cleared {
            (self.written, self.read, self.next_code, self.state) =
                (TEXT_START, TEXT_START, END + 1, State::Going);
        } else if self.next_code == CODES {
            // Some writers go on with a full table. What follows its last string is not needed again.
            let (start, length) = self.strings[CODES - 1];
            self.written = self.written.min((start + length) as usize);
            self.read = self.written;
        }
        let (mut bits, mut bit_count, mut written, mut next_code) =
            (self.bits, self.bit_count, self.written, self.next_code);
        let (input, pause, mut used) = (self.input.fill_buf()?, written + BATCH, 0);
        if self.text.len() < pause + CODES + SHORT {
            self.text.resize(pause + BATCH + CODES + SHORT, 0);
        }
        let (text, strings) = (&mut self.text[..], &mut *self.strings);
        while written < pause {
            // TIFF widens its codes one sooner than it must.
            let width = (next_code.ilog2() as usize + 1).min(12);
            if bit_count < width {
                if let Some(word) = input[used..].first_chunk() {
                    (bits, bit_count, used) =
                        (bits << 32 | u64::from(u32::from_be_bytes(*word)), bit_count + 32, used + 4);
                } else if let Some(byte) = input.get(used) {
                    (bits, bit_count, used) = (bits << 8 | u64::from(*byte), bit_count + 8, used + 1);
                    continue;
                } else {
                    self.state = if input.is_empty() { State::Ended } else { State::Going };
                    break;
                }
            }
            bit_count -= width;
            let code = (bits >> bit_count) as usize & ((1 << width) - 1);
            if code >= next_code || code & !1 == CLEAR {
                self.state = match code {
                    CLEAR => State::Cleared,
                    END => State::Ended,
                    _ => State::Garbled,
                };
                break;
            }
            let (start, length) = strings[code % CODES];
            let (start, length) = (start as usize, length as usize);
            if length <= SHORT {
                text.copy_within(start..start + SHORT, written);
            } else {
                text.copy_within(start..start + length, written);
            }
            if start + length > written {
                // The newest string ends with the byte that it begins with, which had not been written yet.
                text[written + length - 1] = text[start];
            }
            if next_code < CODES {
                strings[next_code] = (written as u32, length as u32 + 1);
                next_code += 1;
            }
            written += length;
        }
        (self.bits, self.bit_count, self.written, self.next_code) = (bits, bit_count, written, next_code);
        self.input.consume(used);
        Ok(())
    }
}

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.read == self.written {
            match self.state {
                State::Ended => return Ok(0),
                State::Garbled => return Err(garbled()),
                State::Going | State::Cleared => self.decode_some()?,
            }
        }
        let length = (&self.text[self.read..self.written]).read(buffer)?;
        self.read += length;
        Ok(length)
    }
}

fn garbled() -> io::Error {
    io::Error::other(phrase!("tiff.lzwDataGarbled", "its LZW data is garbled"))
}

/// Before TIFF 6 the codes were packed from the low bit, which shows in the first one.
pub fn is_of_old_kind(start: &[u8]) -> bool {
    matches!(start, [0, second, ..] if second & 1 == 1)
}

/// Those files are rare, and are left to a general decoder.
pub struct OldLzw<R> {
    input: R,
    decoder: weezl::decode::Decoder,
}

impl<R> OldLzw<R> {
    pub fn new(input: R) -> Self {
        let codes = weezl::decode::Configuration::new(weezl::BitOrder::Lsb, 8);
        Self { input, decoder: codes.with_yield_on_full_buffer(true).build() }
    }
}

impl<R: BufRead> Read for OldLzw<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let step = self.decoder.decode_bytes(self.input.fill_buf()?, buffer);
            self.input.consume(step.consumed_in);
            match step.status {
                _ if step.consumed_out > 0 => return Ok(step.consumed_out),
                Ok(weezl::LzwStatus::Ok | weezl::LzwStatus::NoProgress) if step.consumed_in > 0 => {}
                Ok(_) => return Ok(0),
                Err(_) => return Err(garbled()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(coded: &[u8], buffered: usize) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        Lzw::new(io::BufReader::with_capacity(buffered, coded)).read_to_end(&mut text).map(|_| text)
    }

    #[test]
    fn what_another_coder_wrote_comes_back() {
        let grain =
            |at: u32| (at.wrapping_mul(0x9E37_79B1).rotate_left(9).wrapping_mul(0x85EB_CA6B) >> 24) as u8;
        for (length, mask) in [(0, 0), (1, 255), (9_000_000, 0), (300_000, 1), (300_000, 15), (300_000, 255)]
        {
            let text = Vec::from_iter((0..length).map(|at| grain(at) & mask));
            let coded =
                weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&text).unwrap();
            assert!([1, 7, 1 << 16].iter().all(|buffered| decoded(&coded, *buffered).unwrap() == text));
        }
    }

    #[test]
    fn a_table_that_is_never_cleared_stays_in_use() {
        let codes =
            (0..100_000_usize).map(|index| if index < 5000 { index % 251 } else { 258 + index % 3838 });
        let width = |index: usize| ((258 + index).ilog2() as usize + 1).min(12);
        let bits: String =
            codes.clone().enumerate().map(|(index, code)| format!("{code:00$b}", width(index))).collect();
        let byte = |bits: &[u8]| bits.iter().zip((0..8).rev()).map(|(bit, place)| (bit & 1) << place).sum();
        let string =
            |code: usize| if code < 256 { vec![code] } else { vec![(code - 258) % 251, (code - 257) % 251] };
        let text = Vec::from_iter(codes.flat_map(string).map(|byte| byte as u8));
        assert!(decoded(&Vec::from_iter(bits.as_bytes().chunks(8).map(byte)), 999).unwrap() == text);
    }

    #[test]
    fn a_code_that_the_table_lacks_is_an_error() {
        assert!(decoded(&[0x80, 0x7F, 0xFF, 0xFF], 9).unwrap_err().to_string().contains("garbled"));
    }
}
