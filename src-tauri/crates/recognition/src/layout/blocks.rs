//! Gathers rows into blocks, and orders those: down a column first, and on to the next only under the same heading.

use super::Piece;

/// With more blocks than this the sheet is a map or a table, and is read from the top.
const MOST_ORDERED: usize = 500;
/// In heights of a line, from middle to middle.
const WIDEST_LEADING: f64 = 2.0;

type Row<'a> = Vec<&'a Piece>;

#[derive(Clone, Copy)]
struct Extent {
    left: f64,
    right: f64,
    /// The middles of its first and last rows.
    top: f64,
    bottom: f64,
    height: f64,
}

impl Extent {
    fn of<'a>(pieces: impl Iterator<Item = &'a Piece>) -> Self {
        let none =
            Self { left: f64::MAX, right: f64::MIN, top: f64::MAX, bottom: f64::MIN, height: f64::MAX };
        pieces.fold(none, |all, piece| Self {
            left: all.left.min(piece.left),
            right: all.right.max(piece.right),
            top: all.top.min(piece.middle()),
            bottom: all.bottom.max(piece.middle()),
            height: all.height.min(piece.height),
        })
    }

    fn shares_column(&self, other: &Self) -> bool {
        let narrower = (self.right - self.left).min(other.right - other.left);
        self.right.min(other.right) - self.left.max(other.left)
            > (self.height.min(other.height) * 1.2).min(narrower / 2.0)
    }

    fn middle(&self) -> f64 {
        (self.top + self.bottom) / 2.0
    }
}

/// A row goes on a block only where each is the other's one neighbour.
fn blocks(mut rows: Vec<Row>) -> Vec<Vec<Row>> {
    let extent = |row: &Row| Extent::of(row.iter().copied());
    rows.sort_by(|a, b| extent(a).middle().total_cmp(&extent(b).middle()));
    let extents: Vec<Extent> = rows.iter().map(extent).collect();
    let neighbours = |index: usize, others: &mut dyn Iterator<Item = usize>| {
        let (own, mut found) = (extents[index], Vec::<usize>::new());
        for other in others
            .take_while(|other| (extents[*other].middle() - own.middle()).abs() < own.height * WIDEST_LEADING)
        {
            if extents[other].shares_column(&own)
                && !found.iter().any(|nearer| extents[*nearer].shares_column(&extents[other]))
            {
                found.push(other);
            }
        }
        found
    };
    let (mut blocks, mut block_of) = (Vec::<Vec<Row>>::new(), Vec::new());
    for (index, row) in rows.into_iter().enumerate() {
        let block = match neighbours(index, &mut (0..index).rev())[..] {
            [above] if neighbours(above, &mut (above + 1..extents.len())) == [index] => block_of[above],
            _ => blocks.len(),
        };
        blocks.resize_with(blocks.len().max(block + 1), Vec::new);
        blocks[block].push(row);
        block_of.push(block);
    }
    blocks
}

pub fn in_reading_order(rows: Vec<Row>) -> Vec<Vec<Row>> {
    let blocks = blocks(rows);
    if blocks.len() > MOST_ORDERED {
        return blocks;
    }
    let all: Vec<Extent> = blocks.iter().map(|block| Extent::of(block.iter().flatten().copied())).collect();
    // Left goes before right only where the right one stands beside something in the left one's column. A date
    // at the top right of a letter does not, and is read first.
    let has_left_neighbour = |right: &Extent, left: &Extent| {
        all.iter().any(|other| {
            other.shares_column(left)
                && !other.shares_column(right)
                && other.top < right.bottom + right.height * 0.6
        })
    };
    let precedes = |a: &Extent, b: &Extent| {
        if a.shares_column(b) {
            return a.middle() < b.middle();
        }
        let lies_between = |other: &Extent| {
            other.middle() > b.middle()
                && other.middle() < a.middle()
                && other.shares_column(a)
                && other.shares_column(b)
        };
        a.left < b.left && !all.iter().any(lies_between) && has_left_neighbour(b, a)
    };
    let before: Vec<Vec<usize>> =
        all.iter().map(|own| (0..all.len()).filter(|other| precedes(&all[*other], own)).collect()).collect();
    let (mut waiting, mut ordered): (Vec<Option<Vec<Row>>>, _) =
        (blocks.into_iter().map(Some).collect(), Vec::new());
    // Of those that nothing is waited for, the highest. Where they all wait for each other, the one that waits least.
    let waits = |waiting: &[Option<Vec<Row>>], index: usize| {
        before[index].iter().filter(|other| waiting[**other].is_some()).count()
    };
    while let Some(index) =
        (0..all.len()).filter(|index| waiting[*index].is_some()).min_by_key(|index| waits(&waiting, *index))
    {
        ordered.extend(waiting[index].take());
    }
    ordered
}
