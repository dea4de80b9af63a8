//! Rust counts bytes, the W3C code points, and browsers UTF-16 units.

const STRIDE: usize = 256;

/// What a position in a text counts.
#[derive(Clone, Copy, Debug)]
pub enum Unit {
    /// Unicode code points, as the W3C model does.
    CodePoint = 1,
    /// UTF-16 units, as JavaScript does.
    Utf16 = 2,
}

/// All three counts at every so many characters.
pub struct Offsets(Vec<[u64; 3]>);

fn advance(counts: &mut [u64; 3], mark: char) -> Option<[u64; 3]> {
    let [bytes, points, units] = *counts;
    Some(std::mem::replace(
        counts,
        [bytes + mark.len_utf8() as u64, points + 1, units + mark.len_utf16() as u64],
    ))
}

/// The counts before each character from a starting place on, and at the end.
fn walk(text: &str, from: [u64; 3]) -> impl Iterator<Item = [u64; 3]> {
    text[from[0] as usize..].chars().chain([' ']).scan(from, advance)
}

impl Offsets {
    pub fn of(text: &str) -> Self {
        Self(walk(text, [0; 3]).step_by(STRIDE).collect())
    }

    fn find(&self, text: &str, column: usize, wanted: u64) -> Option<[u64; 3]> {
        let nearest = self.0[self.0.partition_point(|counts| counts[column] <= wanted) - 1];
        walk(text, nearest).find(|counts| counts[column] >= wanted)
    }

    pub fn count(&self, text: &str, byte: usize, unit: Unit) -> u64 {
        self.find(text, 0, byte.min(text.len()) as u64).map_or(0, |counts| counts[unit as usize])
    }

    pub fn byte(&self, text: &str, count: u64, unit: Unit) -> Option<usize> {
        self.find(text, unit as usize, count).map(|counts| counts[0] as usize)
    }
}
