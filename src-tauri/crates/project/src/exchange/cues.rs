//! A cue of subtitles has no id but its content, so a corrected one would be new. Here it is paired with the cue
//! that it corrects, while a translation with the same times stays beside it.

use super::{Exchange, reimport::read_back, repeated_ids::under_own_id};
use postil_model::{
    Annotation, Part, Record, Result, TimeRange, is_derived_id,
    speech::{SPEAKER, TIER},
};
use postil_store::{AnnotationKey, CanvasKey, Draft};
use std::collections::HashSet;

/// How far a cue may have been moved, in seconds.
const FARTHEST_MOVE: f64 = 10.0;
const NEARLY_THE_SAME: f64 = 0.8;
const RELATED: f64 = 0.5;

pub struct Cue {
    time: TimeRange,
    tier: Option<String>,
    /// Each two neighbouring letters of its words, sorted.
    letter_pairs: Vec<(char, char)>,
}

impl Cue {
    /// `None` unless the record has only a time range and words.
    pub fn of(record: &Record) -> Option<Self> {
        let is_anonymous = is_derived_id(&record.annotation.id) && record.original.as_ref()?.alias.is_none();
        Self::of_annotation(&record.annotation).filter(|_| is_anonymous)
    }

    fn of_annotation(annotation: &Annotation) -> Option<Self> {
        let bodies = Vec::from_iter(annotation.bodies.iter().filter(|body| body.field_name().is_none()));
        let (Part::Time(time), [body], None) =
            (&annotation.target.selector.as_ref()?.part, &bodies[..], &annotation.target.source)
        else {
            return None;
        };
        // An earlier release put the speaker's name before the words.
        let speaker = annotation.field_value(SPEAKER).map(|name| name + ": ").unwrap_or_default();
        let words = format!(" {speaker}{} ", body.text()).to_lowercase();
        let mut letter_pairs: Vec<_> = words.chars().zip(words.chars().skip(1)).collect();
        letter_pairs.sort_unstable();
        Some(Self { time: *time, tier: annotation.field_value(TIER), letter_pairs })
    }

    /// From 0 for no letters in common to 1 for the same words.
    fn similarity(&self, other: &Self) -> f64 {
        let shared = |a: &Self, b: &Self| {
            a.letter_pairs.iter().filter(|pair| b.letter_pairs.binary_search(pair).is_ok()).count()
        };
        (shared(self, other) + shared(other, self)) as f64
            / (self.letter_pairs.len() + other.letter_pairs.len()) as f64
    }

    fn distance(&self, other: &Self) -> f64 {
        (self.time.start - other.time.start).abs()
    }
}

/// A cue that an earlier import brought, as it came.
struct OldCue {
    id: String,
    cue: Cue,
    file: Option<String>,
}

/// Gives each of `new` that corrects a cue on the canvas that cue's id. `unchanged` are the cues that the file
/// has as they were, and `path` is the file's.
pub fn under_corrected_ids(
    exchange: &Exchange,
    new: Vec<Draft>,
    canvas: CanvasKey,
    unchanged: &HashSet<AnnotationKey>,
    path: Option<&str>,
) -> Result<Vec<Draft>> {
    let (mut old, mut same_files) = (Vec::new(), HashSet::<String>::from_iter(path.map(str::to_owned)));
    for head in exchange.store.annotations_on(canvas)? {
        let (id, Some(original)) = (head.model()?.id, &head.original) else { continue };
        let Some(cue) = read_back(original.json.clone(), &id)
            .ok()
            .as_ref()
            .and_then(Cue::of_annotation)
            .filter(|_| is_derived_id(&id))
        else {
            continue;
        };
        let file = exchange.file_that_brought(&head)?;
        if !unchanged.contains(&head.annotation) {
            old.push(OldCue { id, cue, file });
        } else if unchanged.len() >= new.len() {
            same_files.extend(file);
        }
    }
    // Each pair with its similarity, and whether the old cue came from an earlier version of this file.
    let mut pairs = Vec::new();
    for (index, cue) in
        new.iter().enumerate().filter_map(|(index, draft)| Some((index, Cue::of(&draft.record)?)))
    {
        for other in
            old.iter().filter(|other| cue.distance(&other.cue) <= FARTHEST_MOVE && cue.tier == other.cue.tier)
        {
            let (similarity, has_same_time) = (cue.similarity(&other.cue), cue.time == other.cue.time);
            let is_from_here =
                other.file.as_ref().map_or(unchanged.len() >= new.len(), |file| same_files.contains(file));
            if similarity >= NEARLY_THE_SAME
                || (is_from_here
                    && (has_same_time || (similarity >= RELATED && cue.distance(&other.cue) < 2.0)))
            {
                pairs.push((
                    index,
                    other,
                    similarity + f64::from(u8::from(has_same_time)) - cue.distance(&other.cue) / 100.0,
                    is_from_here,
                ));
            }
        }
    }
    // Another file may share a "Yes." or two with an old one. It is a new version only if it shares most cues.
    let is_new_version = pairs.iter().map(|pair| pair.0).collect::<HashSet<_>>().len() * 2 >= new.len();
    pairs.retain(|pair| pair.3 || is_new_version);
    pairs.sort_by(|a, b| b.2.total_cmp(&a.2));
    let (mut ids, mut taken) = (vec![None; new.len()], HashSet::new());
    for (index, other, ..) in pairs {
        if ids[index].is_none() && taken.insert(&other.id) {
            ids[index] = Some(&other.id);
        }
    }
    let renamed = |(draft, id): (Draft, Option<&String>)| match id {
        Some(id) => under_own_id(draft.record, id.clone()).into(),
        None => draft,
    };
    Ok(new.into_iter().zip(ids).map(renamed).collect())
}
