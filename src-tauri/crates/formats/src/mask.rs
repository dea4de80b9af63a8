//! Masks of pixels: COCO's two run-length codes, and the way from a mask to outlines and back.

use postil_model::{Point, Polygon, RingedPolygon, Shape};
use std::collections::BTreeMap;

/// Larger than any picture that a mask is made for.
pub const MAX_PIXELS: u64 = 400_000_000;

type Corner = (i64, i64);

/// COCO's compressed counts: five bits to a character, and from the fourth on the difference from two before.
pub fn counts_of_text(text: &str) -> Option<Vec<u64>> {
    let (mut counts, mut value, mut shift) = (Vec::<u64>::new(), 0_i64, 0);
    for byte in text.bytes() {
        let bits = i64::from(byte.checked_sub(48).filter(|bits| *bits < 64 && shift <= 50)?);
        value |= (bits & 0x1F) << shift;
        shift += 5;
        if bits & 0x20 == 0 {
            value |= if bits & 0x10 == 0 { 0 } else { -1 << shift };
            let before = if counts.len() > 2 { counts[counts.len() - 2] } else { 0 };
            counts.push(before.checked_add_signed(value)?);
            (value, shift) = (0, 0);
        }
    }
    (shift == 0).then_some(counts)
}

/// Which pixels of a picture belong to a region.
pub struct Mask {
    /// For each column that has any, from the left: the rows at which its runs begin and end.
    columns: BTreeMap<i64, Vec<i64>>,
}

impl Mask {
    /// Counts go down the columns, beginning with pixels outside. `None` unless they add up to the picture.
    pub fn of_counts(counts: &[u64], width: u64, height: u64) -> Option<Self> {
        let total = counts.iter().try_fold(0_u64, |sum, count| sum.checked_add(*count))?;
        (width.checked_mul(height) == Some(total) && (1..=MAX_PIXELS).contains(&total)).then_some(())?;
        let (mut mask, mut at) = (Self { columns: BTreeMap::new() }, 0);
        for (index, count) in counts.iter().enumerate() {
            let end = at + count;
            while index % 2 == 1 && at < end {
                let length = (end - at).min(height - at % height);
                mask.add_run((at / height) as i64, (at % height) as i64, length as i64);
                at += length;
            }
            at = end;
        }
        Some(mask)
    }

    /// `is_set` is asked by column and row.
    pub fn of_pixels(width: u32, height: u32, is_set: impl Fn(u32, u32) -> bool) -> Self {
        let mut mask = Self { columns: BTreeMap::new() };
        for (x, y) in
            (0..width).flat_map(|x| (0..height).map(move |y| (x, y))).filter(|(x, y)| is_set(*x, *y))
        {
            mask.add_run(x.into(), y.into(), 1);
        }
        mask
    }

    /// The pixels whose centres lie within an odd number of the rings.
    pub fn of_rings(rings: &[Vec<Point>], width: u64, height: u64) -> Self {
        let mut crossings = BTreeMap::<i64, Vec<i64>>::new();
        let pixel = |value: f64, limit: u64| (value - 0.5).ceil().clamp(0.0, limit as f64) as i64;
        for ([x0, y0], [x1, y1]) in rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
        {
            for x in pixel(x0.min(*x1), width)..pixel(x0.max(*x1), width) {
                let y = y0 + (x as f64 + 0.5 - x0) * (y1 - y0) / (x1 - x0);
                crossings.entry(x).or_default().push(pixel(y, height));
            }
        }
        let mut mask = Self { columns: BTreeMap::new() };
        for (x, mut rows) in crossings {
            rows.sort_unstable();
            rows.chunks_exact(2).for_each(|run| mask.add_run(x, run[0], run[1] - run[0]));
        }
        mask
    }

    fn add_run(&mut self, x: i64, y: i64, length: i64) {
        let rows = self.columns.entry(x).or_default();
        match rows.last_mut() {
            _ if length == 0 => {}
            Some(end) if *end == y => *end += length,
            _ => rows.extend([y, y + length]),
        }
    }

    /// The counts that [`Self::of_counts`] reads.
    pub fn counts(&self, width: u64, height: u64) -> Vec<u64> {
        let mut changes: Vec<u64> = Vec::new();
        for at in
            self.columns.iter().flat_map(|(x, rows)| rows.iter().map(move |y| *x as u64 * height + *y as u64))
        {
            // A run that goes on in the next column.
            if changes.pop_if(|last| *last == at).is_none() {
                changes.push(at);
            }
        }
        changes.extend(Some(width * height).filter(|end| changes.last() != Some(end)));
        std::iter::once(&0).chain(&changes).zip(&changes).map(|(from, to)| to - from).collect()
    }

    /// Each edge between a pixel inside and one outside, running clockwise round the inside.
    fn edges(&self) -> BTreeMap<Corner, Vec<Corner>> {
        let mut edges = BTreeMap::<Corner, Vec<Corner>>::new();
        let rows = |x: i64| self.columns.get(&x).map_or(&[][..], Vec::as_slice);
        let mut lines: Vec<i64> = self.columns.keys().flat_map(|x| [*x, x + 1]).collect();
        lines.dedup();
        for x in lines {
            for run in rows(x).chunks_exact(2) {
                edges.entry((x, run[0])).or_default().push((x + 1, run[0]));
                edges.entry((x + 1, run[1])).or_default().push((x, run[1]));
            }
            let mut cuts = [rows(x - 1), rows(x)].concat();
            cuts.sort_unstable();
            cuts.dedup();
            for (top, bottom) in cuts.iter().zip(cuts.iter().skip(1)) {
                match [x - 1, x].map(|column| rows(column).partition_point(|row| row <= top) % 2 == 1) {
                    [true, false] => edges.entry((x, *top)).or_default().push((x, *bottom)),
                    [false, true] => edges.entry((x, *bottom)).or_default().push((x, *top)),
                    _ => {}
                }
            }
        }
        edges
    }

    /// Its outlines and holes, along the edges of its pixels. `None` if it is empty.
    pub fn shape(&self) -> Option<Shape> {
        let (mut edges, mut rings) = (self.edges(), Vec::new());
        let heading = |from: Corner, to: Corner| ((to.0 - from.0).signum(), (to.1 - from.1).signum());
        while let Some(start) = edges.keys().next().copied() {
            let (mut ring, mut at, mut way) = (Vec::<Point>::new(), start, (0, 0));
            while let Some(ways) = edges.get_mut(&at).filter(|_| ring.is_empty() || at != start) {
                // Where two pixels touch at a corner, turning right keeps them apart.
                let chosen = ways.iter().position(|to| heading(at, *to) == (-way.1, way.0)).unwrap_or(0);
                let next = ways.swap_remove(chosen);
                if ways.is_empty() {
                    edges.remove(&at);
                }
                ring.extend((heading(at, next) != way).then_some([at.0 as f64, at.1 as f64]));
                (way, at) = (heading(at, next), next);
            }
            rings.push(Polygon { points: ring });
        }
        let (mut outlines, holes): (Vec<_>, Vec<_>) =
            rings.into_iter().partition(|ring| signed_area(&ring.points) > 0.0);
        outlines.sort_by(|a, b| signed_area(&a.points).total_cmp(&signed_area(&b.points)));
        let mut parts: Vec<RingedPolygon> =
            outlines.into_iter().map(|ring| RingedPolygon { rings: vec![ring] }).collect();
        for hole in holes {
            // A hole starts at its top left corner, and the smallest outline around it is its own.
            let within = hole.points[0].map(|value| value + 0.5);
            let owner = parts.iter_mut().find(|part| Shape::Polygon(part.rings[0].clone()).contains(within));
            owner.into_iter().for_each(|part| part.rings.push(hole.clone()));
        }
        parts.reverse();
        Shape::of_polygons(parts)
    }
}

/// Above 0 for a ring that runs clockwise on the screen.
fn signed_area(ring: &[Point]) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|([x0, y0], [x1, y1])| x0 * y1 - x1 * y0).sum::<f64>()
        / 2.0
}
