//! Approximate matching, by edit distance.

use std::ops::Range;

/// For each end in `text`, the fewest edits that turn some run ending there into `pattern`, and
/// where that run starts. With `anchored`, runs start only at the beginning.
fn distances(pattern: &[char], text: &[char], anchored: bool) -> Vec<(usize, usize)> {
    let mut row: Vec<(usize, usize)> =
        (0..=text.len()).map(|at| if anchored { (at, 0) } else { (0, at) }).collect();
    let costlier = |(edits, start): (usize, usize), by: bool| (edits + usize::from(by), start);
    for wanted in pattern {
        let mut diagonal = row[0];
        row[0] = costlier(diagonal, true);
        for (at, found) in text.iter().enumerate() {
            let best = costlier(diagonal, wanted != found)
                .min(costlier(row[at], true))
                .min(costlier(row[at + 1], true));
            diagonal = std::mem::replace(&mut row[at + 1], best);
        }
    }
    row
}

/// The run of `text` most like `pattern`, in bytes, and how many edits it is away.
pub fn closest(pattern: &str, text: &str) -> (usize, Range<usize>) {
    let (starts, marks): (Vec<usize>, Vec<char>) = text.char_indices().unzip();
    let pattern: Vec<char> = pattern.chars().collect();
    let ends = distances(&pattern, &marks, false).into_iter().enumerate();
    let (end, (edits, start)) = ends
        .min_by_key(|(end, (edits, start))| (*edits, (end - start).abs_diff(pattern.len())))
        .unwrap_or_default();
    let byte = |at: usize| starts.get(at).copied().unwrap_or(text.len());
    (edits, byte(start)..byte(end))
}

/// From 0 to 1, how much of `context` is what `text` starts with. Spaces do not count.
pub fn agreement(context: impl Iterator<Item = char>, text: impl Iterator<Item = char>) -> Option<f64> {
    let context: Vec<char> = context.filter(|mark| !mark.is_whitespace()).take(48).collect();
    let text: Vec<char> = text.filter(|mark| !mark.is_whitespace()).take(context.len() + 8).collect();
    if text.starts_with(&context) {
        return (!context.is_empty()).then_some(1.0);
    }
    let edits = distances(&context, &text, true).into_iter().map(|(edits, _)| edits).min()?;
    Some(1.0 - edits as f64 / context.len() as f64)
}
