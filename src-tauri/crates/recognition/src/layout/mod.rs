//! Joins the pieces of each line, finds columns, and puts the lines in reading order.

mod blocks;
mod rows;

use postil_model::{
    Point,
    page_text::{LineState, TextLine},
};

/// A piece of a line, measured with the page turned upright.
struct Piece {
    line: TextLine,
    left: f64,
    right: f64,
    /// The height of its middle, at its start and at its end.
    middles: [f64; 2],
    height: f64,
    /// Whether it runs the way that the page's lines do.
    is_level: bool,
}

impl Piece {
    /// Its outline goes along its top, and back along its bottom.
    fn of(line: TextLine, direction: f64) -> Option<Self> {
        let (sin, cos) = direction.sin_cos();
        let points: Vec<Point> =
            line.outline.iter().map(|[x, y]| [x * cos + y * sin, y * cos - x * sin]).collect();
        let half = Some(points.len() / 2).filter(|half| *half >= 2)?;
        let [start, end] = [[0, points.len() - 1], [half - 1, half]]
            .map(|[top, bottom]| [0, 1].map(|axis| (points[top][axis] + points[bottom][axis]) / 2.0));
        let height = (points[0][0] - points[points.len() - 1][0])
            .hypot(points[0][1] - points[points.len() - 1][1])
            .max(1.0);
        let (left, right) =
            points.iter().fold((f64::MAX, f64::MIN), |(left, right), [x, _]| (left.min(*x), right.max(*x)));
        Some(Self {
            line,
            left,
            right,
            middles: [start[1], end[1]],
            height,
            is_level: (end[1] - start[1]).abs() < (end[0] - start[0]) * 0.4,
        })
    }

    fn middle(&self) -> f64 {
        (self.middles[0] + self.middles[1]) / 2.0
    }
}

fn joined(pieces: &[&Piece], block: u32) -> TextLine {
    let halves = || pieces.iter().map(|piece| piece.line.outline.split_at(piece.line.outline.len() / 2));
    let outline = halves()
        .flat_map(|(top, _)| top)
        .chain(halves().rev().flat_map(|(_, bottom)| bottom))
        .copied()
        .collect();
    let text = Vec::from_iter(pieces.iter().map(|piece| piece.line.text.as_str())).join(" ");
    let mut line = TextLine::new(
        &text,
        outline,
        pieces.iter().flat_map(|piece| piece.line.placed_words().into_owned()).collect(),
        block,
    );
    line.state = LineState::Machine;
    line.put_in_reading_order();
    line
}

/// `direction` is the angle at which the page's lines run.
pub fn arranged(lines: Vec<TextLine>, direction: f64) -> Vec<TextLine> {
    let mut pieces: Vec<Piece> = lines.into_iter().filter_map(|line| Piece::of(line, direction)).collect();
    pieces.sort_by(|a, b| a.middle().total_cmp(&b.middle()).then(a.left.total_cmp(&b.left)));
    let mut lines = Vec::new();
    for (number, block) in (1..).zip(blocks::in_reading_order(rows::of(&pieces))) {
        for row in block {
            // The cells of a table are read across, but each is a line of its own.
            let is_one_line = |a: &&Piece, b: &&Piece| {
                b.left - a.right < a.height.max(b.height) * 3.0 && b.left > a.left && a.right < b.right
            };
            lines.extend(row.chunk_by(is_one_line).map(|pieces| joined(pieces, number)));
        }
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use postil_model::page_text::corners;

    /// Each is a text, and where it starts. Letters are 10 wide and 20 high.
    fn order(pieces: &[(String, f64, f64)], turn: f64) -> Vec<String> {
        let (sin, cos) = turn.sin_cos();
        let line = |(text, x, y): &(String, f64, f64)| {
            let outline = corners([*x, *y, text.len() as f64 * 10.0, 20.0])
                .map(|[x, y]| [x * cos - y * sin, x * sin + y * cos]);
            TextLine::new(text, outline.into(), Vec::new(), 0)
        };
        arranged(pieces.iter().rev().map(line).collect(), turn).into_iter().map(|line| line.text).collect()
    }

    #[test]
    fn columns_under_a_heading_are_read_one_after_the_other_however_the_page_is_turned() {
        let column = |name: char, x: f64, top: f64| {
            (0..5).map(move |row| (format!("{name}{row} {}", "x".repeat(27)), x, top + f64::from(row) * 25.0))
        };
        let heading = |y: f64| [("H".repeat(50), 50.0, y)];
        let page: Vec<_> = heading(0.0)
            .into_iter()
            .chain(column('a', 0.0, 50.0))
            .chain(column('b', 315.0, 50.0))
            .chain(heading(200.0))
            .chain(column('c', 0.0, 250.0))
            .chain(column('d', 315.0, 254.0))
            .collect();
        for turn in [0.0, 0.1, 1.57, 3.0] {
            assert_eq!(order(&page, turn), Vec::from_iter(page.iter().map(|(text, ..)| text.clone())));
        }
    }

    #[test]
    fn the_pieces_of_a_line_are_joined_and_a_table_of_contents_is_read_across() {
        let mut page = vec![("a line in".to_owned(), 0.0, 0.0), ("two pieces".to_owned(), 120.0, 2.0)];
        for row in 1..5 {
            page.extend([
                (format!("The title of chapter {row}"), 0.0, f64::from(row) * 30.0),
                (format!("{row}0"), 400.0, f64::from(row) * 30.0),
            ]);
        }
        assert_eq!(
            order(&page, 0.0)[..4],
            ["a line in two pieces", "The title of chapter 1", "10", "The title of chapter 2"]
        );
    }
}
