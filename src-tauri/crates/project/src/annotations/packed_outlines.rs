//! Every annotation of a crowded canvas in a few bytes, from which the window draws them and finds those in view.
//!
//! All is little-endian: the length of a header in 32 bits, the header as JSON with `revision` and `tags`, and then
//! 16-bit numbers. For each annotation they are its key (low, then high), its first tag's place among the header's
//! (from 1, or 0), its left, top, right and bottom, its number of strokes, and the strokes as in [`super::Outlines`].

use super::{
    Annotations,
    outlines::{push_strokes, shapes_on},
};
use postil_model::Result;
use postil_store::{AnnotationKey, Canvas, CanvasKey, Revision, RevisionKey};
use serde_json::{Value, json};
use std::{
    collections::{HashMap, HashSet},
    sync::{Mutex, PoisonError},
};

/// Fewer are traced as quickly as they would be read from the cache.
const LEAST_BYTES_CACHED: usize = 200_000;
/// The window catches up with so many revisions from the log.
const MOST_REVISIONS_BEHIND: RevisionKey = 2000;
const ENTRY: &str = "outlines";

#[derive(Default)]
struct Tags(Mutex<HashMap<String, u16>>);

impl Tags {
    fn number(&self, tag: &str) -> u16 {
        let mut numbers = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match (numbers.get(tag), u16::try_from(numbers.len() + 1)) {
            (Some(number), _) => *number,
            (None, Ok(next)) => *numbers.entry(tag.to_owned()).or_insert(next),
            (None, Err(_)) => 0,
        }
    }

    fn in_order(self) -> Vec<String> {
        let mut tags = Vec::from_iter(self.0.into_inner().unwrap_or_else(PoisonError::into_inner));
        tags.sort_by_key(|(_, number)| *number);
        tags.into_iter().map(|(tag, _)| tag).collect()
    }
}

/// One without a shape covers the whole canvas, and so does one that cannot be read, which is reported when it is fetched.
fn push_record(bytes: &mut Vec<u8>, head: &Revision, canvas: &Canvas, tags: &Tags) {
    let (mut model, start) = (head.model().ok(), bytes.len());
    let tag = model.as_ref().and_then(|model| model.tags().next()).map_or(0, |tag| tags.number(tag));
    let (mut sides, mut strokes) = (None::<[u16; 4]>, 0);
    bytes.extend([0; 16]);
    if let Some((model, (width, height))) = model.as_mut().zip(canvas.size) {
        for shape in shapes_on(model, head, canvas.key, (width, height)) {
            let (bounds, most) = (shape.bounds(), f64::from(u16::MAX));
            let [left, top] =
                [bounds.min_x / width, bounds.min_y / height].map(|share| (share * most).floor() as u16);
            let [right, bottom] =
                [bounds.max_x / width, bounds.max_y / height].map(|share| (share * most).ceil() as u16);
            let all = sides.unwrap_or([left, top, right, bottom]);
            sides = Some([all[0].min(left), all[1].min(top), all[2].max(right), all[3].max(bottom)]);
            strokes += push_strokes(bytes, shape, (width, height), u16::MAX - strokes);
        }
    }
    let ([left, top, right, bottom], key) = (sides.unwrap_or([0, 0, u16::MAX, u16::MAX]), head.annotation);
    let numbers = [key as u16, (key >> 16) as u16, tag, left, top, right, bottom, strokes];
    bytes[start..start + 16].copy_from_slice(numbers.map(u16::to_le_bytes).as_flattened());
}

fn header_of(packed: &[u8]) -> Option<Value> {
    let (length, rest) = packed.split_first_chunk()?;
    serde_json::from_slice(rest.get(..u32::from_le_bytes(*length) as usize)?).ok()
}

impl Annotations<'_> {
    /// They may be those of an earlier revision, which the header names.
    pub fn packed_outlines(&self, canvas: CanvasKey) -> Result<Vec<u8>> {
        self.store.snapshot(|| {
            let (canvas, latest) = (self.store.canvas(canvas)?, self.store.latest_revision()?);
            let name = format!("{ENTRY}\n{}\n{}", self.store.path().display(), canvas.key);
            let folder = self.steps.environment.cache.folder(&name);
            if let Some((packed, header)) =
                folder.get(ENTRY).and_then(|packed| header_of(&packed).map(|header| (packed, header)))
                && let Some(revision) = header["revision"].as_i64()
                && (0..=MOST_REVISIONS_BEHIND).contains(&(latest - revision))
                && header["origin"] == self.origin(&canvas, revision)?
            {
                return Ok(packed);
            }
            let packed = self.pack(&canvas, latest)?;
            if packed.len() >= LEAST_BYTES_CACHED {
                // A cache that cannot be written to is only slower.
                let _ = folder.put(ENTRY, &packed);
            }
            Ok(packed)
        })
    }

    /// All else that they depend on. The revision's own content tells this project from a copy that has gone another way.
    fn origin(&self, canvas: &Canvas, revision: RevisionKey) -> Result<Value> {
        let last = self.store.revisions_after(revision - 1, 1)?.pop();
        let change = last.as_ref().map(|last| self.store.change(last.change)).transpose()?.flatten();
        let id = last.and_then(|last| last.model().ok()).map(|model| model.id);
        Ok(json!([
            canvas.iri,
            canvas.size,
            self.store.library_version()?,
            id,
            change.map(|change| change.time)
        ]))
    }

    fn pack(&self, canvas: &Canvas, revision: RevisionKey) -> Result<Vec<u8>> {
        let unlisted = HashSet::<AnnotationKey>::from_iter(self.store.unlisted_on(canvas.key)?);
        let (tags, batches) = (Tags::default(), Mutex::new(Vec::new()));
        self.in_batches(canvas.key, &|heads| {
            let mut bytes = Vec::new();
            for head in heads.iter().filter(|head| !unlisted.contains(&head.annotation)) {
                push_record(&mut bytes, head, canvas, &tags);
            }
            batches
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .push((heads.first().map(|head| head.annotation), bytes));
        })?;
        let mut batches = batches.into_inner().unwrap_or_else(PoisonError::into_inner);
        batches.sort_by_key(|(first, _)| *first);
        let header = json!({ "revision": revision, "tags": tags.in_order(), "origin": self.origin(canvas, revision)? });
        let mut header = header.to_string().into_bytes();
        header.resize(header.len().next_multiple_of(4), b' ');
        let mut packed = [&(header.len() as u32).to_le_bytes()[..], &header].concat();
        batches.into_iter().for_each(|(_, bytes)| packed.extend(bytes));
        Ok(packed)
    }
}
