//! Chains pieces that stand side by side into rows, unless the gutter between two columns parts them.

use super::Piece;

/// A gutter has at least so many lines on either side.
const FEWEST_LINES: usize = 3;
/// In letters. Beside a gutter one side has lines of prose, and the other more than figures.
const PROSE: usize = 18;
const MORE_THAN_FIGURES: usize = 6;
/// In heights of a line.
const NARROWEST_GUTTER: f64 = 0.2;
const WIDEST_BLANK: f64 = 5.0;

/// Follows the space between two neighbours up and down the page, for as long as it stays open.
fn is_gutter(pieces: &[Piece], index: usize, next: &Piece) -> bool {
    let first = &pieces[index];
    let (height, mut sides) = (first.height.min(next.height), [vec![first], vec![next]]);
    let ways: [Box<dyn Iterator<Item = &Piece>>; 2] =
        [Box::new(pieces[..index].iter().rev()), Box::new(pieces[index + 1..].iter())];
    for way in ways {
        let (mut from, mut to, mut reached) =
            (first.right.min(next.left - height * 0.6), next.left, first.middle());
        for piece in way.filter(|piece| {
            piece.right > first.left && piece.left < next.right && !std::ptr::eq(*piece, next)
        }) {
            // The outlines are a little wider than the letters.
            let (left, right) = (piece.left + height * 0.15, piece.right - height * 0.15);
            let is_left = to - right > left - from;
            if is_left {
                from = from.max(right)
            } else {
                to = to.min(left)
            }
            if to - from < height * NARROWEST_GUTTER
                || (piece.middle() - reached).abs() > height * WIDEST_BLANK
            {
                break;
            }
            reached = piece.middle();
            sides[usize::from(!is_left)].push(piece);
        }
    }
    let usual_length = |side: &Vec<&Piece>| {
        let mut lengths: Vec<usize> = side.iter().map(|piece| piece.line.text.len()).collect();
        lengths.sort_unstable();
        lengths[lengths.len() * 2 / 3]
    };
    let [left, right] = sides.each_ref().map(usual_length);
    sides.iter().all(|side| side.len() >= FEWEST_LINES)
        && left.max(right) >= PROSE
        && left.min(right) >= MORE_THAN_FIGURES
}

/// `pieces` are sorted from the top.
pub fn of(pieces: &[Piece]) -> Vec<Vec<&Piece>> {
    let follows = |a: &Piece, b: &Piece| {
        let height = a.height.min(b.height);
        let is_beside = b.left > a.left && b.right > a.right && b.left > a.right - height * 1.5;
        a.is_level
            && b.is_level
            && is_beside
            && (a.middles[1] - b.middles[0]).abs() < (a.height + b.height) * 0.27
            && a.height.max(b.height) < height * 2.5
    };
    let (mut next, mut is_first) = (vec![None; pieces.len()], vec![true; pieces.len()]);
    let mut pairs = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let reach = piece.height * 4.0 + (piece.middles[0] - piece.middles[1]).abs();
        let [start, end] = [-reach, reach]
            .map(|offset| pieces.partition_point(|other| other.middle() < piece.middle() + offset));
        let nearest = (start..end)
            .filter(|other| follows(piece, &pieces[*other]))
            .min_by(|a, b| pieces[*a].left.total_cmp(&pieces[*b].left));
        pairs.extend(nearest.map(|other| (pieces[other].left - piece.right, index, other)));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (gap, index, other) in pairs {
        // On a map, names far apart have nothing to do with each other.
        if is_first[other] && gap < pieces[index].height * 40.0 && !is_gutter(pieces, index, &pieces[other]) {
            (next[index], is_first[other]) = (Some(other), false);
        }
    }
    let row = |first: usize| {
        std::iter::successors(Some(first), |index| next[*index]).map(|index| &pieces[index]).collect()
    };
    (0..pieces.len()).filter(|index| is_first[*index]).map(row).collect()
}
