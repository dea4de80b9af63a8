//! Keeps a line's words in step with its text, and finds lines among loose words.

use super::{TextLine, Word, Xywh, union};
use std::borrow::Cow;

/// Past this many words, a line is not compared word by word with what it was.
const MOST_COMPARED: usize = 1500;

fn reads_leftwards(letter: char) -> bool {
    matches!(u32::from(letter), 0x0590..=0x08FF | 0xFB1D..=0xFDFF | 0xFE70..=0xFEFF | 0x10800..=0x10FFF | 0x1E800..=0x1EFFF)
}

/// Whether most of its letters are of a script that is read from right to left.
pub fn is_right_to_left(text: &str) -> bool {
    let balance = |letter| if reads_leftwards(letter) { 1 } else { -1 };
    !text.is_ascii() && text.chars().filter(|letter| letter.is_alphabetic()).map(balance).sum::<i64>() > 0
}

/// Shares a box out among words by their lengths.
pub(super) fn spread(texts: &[&str], [x, y, w, h]: Xywh, is_leftward: bool) -> Vec<Word> {
    let total = texts.iter().map(|text| text.chars().count() + 1).sum::<usize>().max(2) - 1;
    let (mut start, is_column) = (0, h > w * 2.0 && total > 3);
    let word = |text: &&str| {
        let (from, share) = (start as f64 / total as f64, text.chars().count() as f64 / total as f64);
        start += text.chars().count() + 1;
        let left = if is_leftward { 1.0 - from - share } else { from };
        Word::new(
            *text,
            if is_column { [x, y + h * from, w, h * share] } else { [x + w * left, y, w * share, h] },
            None,
        )
    };
    texts.iter().map(word).collect()
}

/// The indices of the words that both have, in order.
fn in_common(old: &[Word], new: &[&str]) -> Vec<(usize, usize)> {
    if old.len().max(new.len()) > MOST_COMPARED {
        return Vec::new();
    }
    let mut longest = vec![vec![0_u16; new.len() + 1]; old.len() + 1];
    for (a, b) in (0..old.len()).rev().flat_map(|a| (0..new.len()).rev().map(move |b| (a, b))) {
        longest[a][b] = if old[a].text == new[b] {
            longest[a + 1][b + 1] + 1
        } else {
            longest[a + 1][b].max(longest[a][b + 1])
        };
    }
    let (mut a, mut b, mut pairs) = (0, 0, Vec::new());
    while a < old.len() && b < new.len() {
        if old[a].text == new[b] {
            pairs.push((a, b));
            (a, b) = (a + 1, b + 1);
        } else if longest[a + 1][b] >= longest[a][b + 1] {
            a += 1;
        } else {
            b += 1;
        }
    }
    pairs
}

/// Where pieces such as a word and its comma make up the words exactly, each word gets the box around its pieces.
fn from_pieces(pieces: &[Word], texts: &[&str]) -> Option<Vec<Word>> {
    let mut pieces = pieces.iter();
    let word = |text: &&str| {
        let (mut rest, mut used) = (*text, Vec::new());
        while !rest.is_empty() {
            let piece = pieces.next()?;
            rest = rest.strip_prefix(piece.text.as_str())?;
            used.push(piece);
        }
        let confidence = used.iter().filter_map(|piece| piece.confidence).min();
        Some(Word { text: (*text).to_owned(), xywh: union(used.iter().map(|piece| piece.xywh)), confidence })
    };
    texts.iter().map(word).collect()
}

impl TextLine {
    /// Words that stay keep their boxes. Others take those of the words that they replace, or the room between.
    pub(super) fn set_text(&mut self, text: &str) {
        let texts: Vec<&str> = text.split_whitespace().collect();
        self.text = if text.contains('\n') {
            Vec::from_iter(
                text.lines()
                    .map(|row| Vec::from_iter(row.split_whitespace()).join(" "))
                    .filter(|row| !row.is_empty()),
            )
            .join("\n")
        } else {
            texts.join(" ")
        };
        if self.words.is_empty() || self.words.iter().map(|word| word.text.as_str()).eq(texts.iter().copied())
        {
            return;
        }
        let (old, is_leftward) = (std::mem::take(&mut self.words), is_right_to_left(text));
        if let Some(words) = from_pieces(&old, &texts) {
            self.words = words;
            return;
        }
        let (mut from, [left, top, width, height]) = ((0, 0), self.xywh().unwrap_or_default());
        for (a, b) in in_common(&old, &texts).into_iter().chain([(old.len(), texts.len())]) {
            let (gone, come) = (&old[from.0..a], &texts[from.1..b]);
            if gone.len() == come.len() {
                self.words.extend(gone.iter().zip(come).map(|(old, text)| Word::new(*text, old.xywh, None)));
            } else if gone.is_empty() {
                let mut sides = [a.checked_sub(1).and_then(|before| old.get(before)), old.get(a)];
                sides.rotate_left(usize::from(is_leftward));
                let (start, end) = (
                    sides[0].map_or(left, |word| word.xywh[0] + word.xywh[2]),
                    sides[1].map_or(left + width, |word| word.xywh[0]),
                );
                self.words.extend(spread(
                    come,
                    [start.min(end), top, (end - start).abs().max(height / 2.0), height],
                    is_leftward,
                ));
            } else {
                self.words.extend(spread(come, union(gone.iter().map(|word| word.xywh)), is_leftward));
            }
            self.words.extend(old.get(a).cloned());
            from = (a + 1, b + 1);
        }
    }

    /// Its words, with boxes estimated from their lengths where they are not known. None if the line has no place.
    pub fn placed_words(&self) -> Cow<'_, [Word]> {
        let Some([x, y, w, h]) = self.xywh().filter(|_| self.words.is_empty()) else {
            return Cow::Borrowed(&self.words);
        };
        let (height, is_leftward) =
            (h / self.text.lines().count().max(1) as f64, is_right_to_left(&self.text));
        let of_row = |(index, row): (u32, &str)| {
            spread(
                &Vec::from_iter(row.split_whitespace()),
                [x, y + height * f64::from(index), w, height],
                is_leftward,
            )
        };
        (0..).zip(self.text.lines()).flat_map(of_row).collect()
    }

    /// Some programs list a right-to-left line's words as they stand, from the left. Says whether this was one.
    pub fn put_in_reading_order(&mut self) -> bool {
        if !is_right_to_left(&self.text) {
            return false;
        }
        let steps =
            || self.words.windows(2).filter(|pair| pair.iter().any(|word| is_right_to_left(&word.text)));
        if steps().filter(|pair| pair[0].xywh[0] < pair[1].xywh[0]).count() * 2 <= steps().count() {
            return false;
        }
        self.words.sort_by(|a, b| b.xywh[0].total_cmp(&a.xywh[0]));
        let reads_rightwards =
            |word: &Word| word.text.chars().any(char::is_alphabetic) && !is_right_to_left(&word.text);
        self.words
            .chunk_by_mut(|a, b| reads_rightwards(a) && reads_rightwards(b))
            .for_each(<[Word]>::reverse);
        self.text = Vec::from_iter(self.words.iter().map(|word| word.text.as_str())).join(" ");
        true
    }
}

/// For words that come in reading order, without lines. A line ends where the next word is not beside the last.
pub fn lines_from_words(words: &[Word]) -> Vec<TextLine> {
    let is_beside = |a: &Word, b: &Word| {
        let ([x, y, w, h], [left, top, width, height]) = (a.xywh, b.xywh);
        let (overlap, gap) = ((y + h).min(top + height) - y.max(top), (left - x - w).max(x - left - width));
        let goes_on = left + width / 2.0 > x || is_right_to_left(&a.text) || is_right_to_left(&b.text);
        overlap > h.min(height) * 0.4 && gap < h.max(height) * 3.0 && goes_on
    };
    let (mut block, mut above) = (0, None::<Xywh>);
    let line = |words: &[Word]| {
        let [x, y, w, h] = union(words.iter().map(|word| word.xywh));
        let follows = |[left, top, width, height]: Xywh| {
            y > top && y - top - height < h.min(height) * 0.8 && x < left + width && x + w > left
        };
        block += u32::from(!above.replace([x, y, w, h]).is_some_and(follows));
        let mut line = TextLine::new(
            &Vec::from_iter(words.iter().map(|word| word.text.as_str())).join(" "),
            Vec::new(),
            words.to_vec(),
            block,
        );
        line.put_in_reading_order();
        line
    };
    words.chunk_by(is_beside).map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(text: &str) -> TextLine {
        let words = (0..)
            .zip(text.split(' '))
            .map(|(index, text)| Word::new(text, [f64::from(index) * 100.0, 0.0, 60.0, 20.0], Some(0.5)));
        TextLine::new(text, Vec::new(), words.collect(), 0)
    }

    fn starts(line: &TextLine) -> Vec<(&str, f64)> {
        line.words.iter().map(|word| (word.text.as_str(), word.xywh[0])).collect()
    }

    #[test]
    fn a_correction_keeps_the_boxes_of_the_words_around_it() {
        let mut corrected = line("tbe old mi ll stream");
        corrected.set_text("the old mill by stream");
        assert_eq!(
            starts(&corrected),
            [("the", 0.0), ("old", 100.0), ("mill", 200.0), ("by", 300.0), ("stream", 400.0)]
        );
        corrected.set_text("the very old stream");
        assert_eq!(starts(&corrected), [("the", 0.0), ("very", 60.0), ("old", 100.0), ("stream", 400.0)]);
        assert_eq!([0, 2].map(|index| corrected.words[index].confidence), [None, Some(50)]);
    }

    #[test]
    fn hebrew_that_is_listed_from_the_left_is_turned_round_but_latin_within_it_is_not() {
        let mut visual = line("שלישי New York שניים ראשון");
        assert!(visual.put_in_reading_order() && !visual.put_in_reading_order());
        assert_eq!(visual.text, "ראשון שניים New York שלישי");
    }
}
