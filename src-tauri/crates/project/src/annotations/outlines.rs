//! Only the shapes of a canvas with many annotations, to draw while the rest is fetched.

use super::{Annotations, view::ALL_KEYS};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_model::{Annotation, Result, Shape};
use postil_store::{CanvasKey, Revision};
use serde::Serialize;
use std::{
    collections::BTreeMap,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};
use ts_rs::TS;

const BATCH: usize = 2000;
const MOST_POINTS_A_STROKE: usize = 64;

/// The shapes of the annotations whose first tag is `tag`.
#[derive(Debug, Serialize, TS)]
pub struct Outlines {
    /// `None` for those without a tag.
    pub tag: Option<String>,
    /// In base64, as little-endian 16-bit numbers. Each stroke is its number of points, and then
    /// the x and y of each, in 65,535ths of the canvas's sides.
    pub strokes: String,
}

type ByTag = BTreeMap<Option<String>, Vec<u8>>;

/// Gives their number, which is at most `most`.
pub(super) fn push_strokes(
    bytes: &mut Vec<u8>,
    shape: &Shape,
    (width, height): (f64, f64),
    most: u16,
) -> u16 {
    let mut strokes = shape.flattened();
    strokes.truncate(most.into());
    for points in &mut strokes {
        points.dedup();
        let end = if shape.is_closed() { points.first() } else { points.last().filter(|_| points.len() > 1) };
        let thinned = || points.iter().step_by(points.len().div_ceil(MOST_POINTS_A_STROKE).max(1)).chain(end);
        let shares = thinned().flat_map(|[x, y]| [x / width, y / height]);
        bytes.extend((thinned().count() as u16).to_le_bytes());
        bytes.extend(shares.flat_map(|share| ((share * f64::from(u16::MAX)).round() as u16).to_le_bytes()));
    }
    strokes.len() as u16
}

/// In the canvas's units.
pub(super) fn shapes_on<'a>(
    annotation: &'a mut Annotation,
    head: &'a Revision,
    canvas: CanvasKey,
    size: (f64, f64),
) -> impl Iterator<Item = &'a Shape> {
    let is_here = move |named: &CanvasKey| head.canvases.len() == 1 || *named == canvas;
    let targets = annotation.targets_mut().zip(&head.canvases).filter(move |(_, named)| is_here(named));
    targets.filter_map(move |(target, _)| {
        target.selector.iter_mut().for_each(|selector| selector.resolve(Some(size)));
        target.shape()
    })
}

/// A record that cannot be read is left to be reported when the annotations themselves are.
fn trace(heads: &[Revision], canvas: CanvasKey, size: (f64, f64)) -> ByTag {
    let mut traced = ByTag::new();
    for head in heads {
        let Some(mut annotation) = head.model().ok().filter(|model| !model.is_georeference()) else {
            continue;
        };
        let bytes = traced.entry(annotation.tags().next().map(str::to_owned)).or_default();
        for shape in shapes_on(&mut annotation, head, canvas, size) {
            push_strokes(bytes, shape, size, u16::MAX);
        }
    }
    traced
}

impl Annotations<'_> {
    /// Empty for a canvas without a size.
    pub fn outlines(&self, canvas: CanvasKey) -> Result<Vec<Outlines>> {
        let canvas = self.store.canvas(canvas)?;
        let (Some(size), key) = (canvas.size, canvas.key) else { return Ok(Vec::new()) };
        let all = Mutex::new(ByTag::new());
        let gather = |heads: Vec<Revision>| {
            let traced = trace(&heads, key, size);
            let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
            traced.into_iter().for_each(|(tag, bytes)| all.entry(tag).or_default().extend(bytes));
        };
        self.in_batches(key, &gather)?;
        let all = all.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(all.into_iter().map(|(tag, bytes)| Outlines { tag, strokes: STANDARD.encode(bytes) }).collect())
    }

    /// Hands on a canvas's annotations, so that each batch is parsed while the next is read.
    pub(super) fn in_batches(&self, canvas: CanvasKey, each: &(dyn Fn(Vec<Revision>) + Sync)) -> Result<()> {
        let waiting = &AtomicUsize::new(0);
        rayon::in_place_scope(|scope| {
            let mut batch = Vec::new();
            let read = self.store.each_to_show(canvas, ALL_KEYS, &mut |head| {
                batch.push(head);
                if batch.len() == BATCH {
                    let full = std::mem::take(&mut batch);
                    // Reading is the quicker, and would fill the memory.
                    if waiting.load(Relaxed) > 2 * rayon::current_num_threads() {
                        each(full);
                    } else {
                        waiting.fetch_add(1, Relaxed);
                        scope.spawn(move |_| {
                            each(full);
                            waiting.fetch_sub(1, Relaxed);
                        });
                    }
                }
                Ok(())
            });
            read.map(|()| each(batch))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use postil_model::Rectangle;

    #[test]
    fn an_area_returns_to_its_start_and_a_point_is_one_point() {
        let mut bytes = Vec::new();
        for shape in
            [Shape::Rectangle(Rectangle::upright(0.0, 0.0, 3.0, 2.0)), Shape::Point { x: 1.0, y: 9e9 }]
        {
            push_strokes(&mut bytes, &shape, (65535.0, 65535.0), 1);
        }
        let numbers: Vec<u16> = bytes.chunks(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect();
        assert_eq!(numbers, [5, 0, 0, 3, 0, 3, 2, 0, 2, 0, 0, 1, 1, 65535]);
    }
}
