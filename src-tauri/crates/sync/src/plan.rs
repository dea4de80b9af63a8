//! The three-way comparison under the planner: both sides as they were at the last sync, and now.
//!
//! Each side is compared only with its own last state, so that a server's rewriting is never an
//! edit. Everything here is in the local canvas's coordinates.

use crate::dialect::without_bookkeeping;
use postil_model::{Annotation, Body, Part, Selector, align_bodies, merge, replay};
use serde_json::Value;

/// Both sides as they were at the last sync.
#[derive(Clone, Debug)]
pub struct Base {
    /// The local annotation.
    pub mine: Annotation,
    /// The server's version.
    pub theirs: Annotation,
}

/// What the comparison finds.
#[derive(Debug, PartialEq)]
pub enum Decision {
    /// `merged` is the annotation from now on. The server has `shared`, and lacks the difference.
    Combine {
        /// With the edits of both sides.
        merged: Box<Annotation>,
        /// With only the server's edits.
        shared: Box<Annotation>,
    },
    /// With their version, unless they deleted it.
    Conflict(Option<Box<Annotation>>),
    /// Deleted here, and unchanged there.
    DeleteThere,
    /// Deleted there, and unchanged here.
    TrashHere,
    /// Deleted on both sides.
    GoneFromBoth,
}

/// Whether two versions say the same, whoever wrote them and when.
pub fn same_work(a: &Annotation, b: &Annotation) -> bool {
    let places = |one: &Annotation| {
        one.targets().map(|t| (t.source.clone(), t.page, t.selector.clone())).collect::<Vec<_>>()
    };
    let covers = |one: &Annotation, other: &Annotation| one.bodies.iter().all(|body| has(other, body));
    let properties = |one: &Annotation| {
        without_bookkeeping(Annotation { properties: one.properties.clone(), ..Annotation::default() })
            .properties
    };
    places(a) == places(b)
        && covers(a, b)
        && covers(b, a)
        && a.motivations == b.motivations
        && properties(a) == properties(b)
}

fn has(annotation: &Annotation, body: &Body) -> bool {
    annotation.bodies.iter().any(|own| own.says_the_same_as(body))
}

fn is_shown(selector: Option<&Selector>) -> bool {
    selector.is_some_and(|selector| !matches!(selector.part, Part::Unknown(_)))
}

/// Servers drop what they have no term for, and may do so at any time. No person removes a
/// property, or garbles a selector.
fn with_dropped_parts(theirs: &Annotation, before: &Annotation) -> Annotation {
    let mut whole = theirs.clone();
    for (key, value) in &before.properties {
        whole.properties.entry(key).or_insert_with(|| value.clone());
    }
    if whole.target.selector.is_some() && !is_shown(whole.target.selector.as_ref()) {
        whole.target.selector.clone_from(&before.target.selector);
    }
    whole
}

/// `None` is a side that has been deleted.
pub fn decide(base: &Base, mine: Option<&Annotation>, theirs: Option<&Annotation>) -> Decision {
    let theirs = theirs.map(|theirs| with_dropped_parts(theirs, &base.theirs));
    let changed_there = theirs.as_ref().filter(|theirs| !same_work(theirs, &base.theirs));
    let shared =
        changed_there.map_or_else(|| base.mine.clone(), |theirs| replay(&base.theirs, theirs, &base.mine));
    match (mine, &theirs) {
        (None, None) => Decision::GoneFromBoth,
        (None, Some(_)) if changed_there.is_none() => Decision::DeleteThere,
        (None, Some(_)) => Decision::Conflict(Some(shared.into())),
        (Some(mine), None) if same_work(mine, &base.mine) => Decision::TrashHere,
        (Some(_), None) => Decision::Conflict(None),
        (Some(mine), Some(_)) => match merge(&base.mine, mine, &shared) {
            Ok(merged) => Decision::Combine { merged: merged.into(), shared: shared.into() },
            Err(_) => Decision::Conflict(Some(shared.into())),
        },
    }
}

/// Equal but for the spaces that Heratio trims off every string.
pub(crate) fn same_selector(a: &Annotation, b: &Annotation) -> bool {
    fn trimmed(value: Value) -> Value {
        match value {
            Value::String(text) => text.trim().into(),
            Value::Object(members) => members
                .into_iter()
                .map(|(key, value)| (key, trimmed(value)))
                .filter(|(_, value)| value != "")
                .collect(),
            other => other,
        }
    }
    trimmed(serde_json::json!(a.target.selector)) == trimmed(serde_json::json!(b.target.selector))
}

/// The base for a record that was sent as new and has been found on the server, where someone may
/// have edited it already. `sent` is that record as it left; `mine` the annotation at that time.
pub fn after_lost_creation(mine: Annotation, mut sent: Annotation, theirs: &Annotation) -> Base {
    if same_selector(&sent, theirs) || !is_shown(theirs.target.selector.as_ref()) {
        sent.target.selector.clone_from(&theirs.target.selector);
    }
    Base { mine, theirs: sent }
}

/// Moves the base on by those parts of an unanswered write that the server turns out to have.
/// Otherwise they would come back as someone else's edits, and undo what was done here since.
pub fn after_lost_update(base: Base, sent: &Annotation, theirs: &Annotation) -> Base {
    let mut arrived = base.theirs.clone();
    if same_selector(sent, theirs) {
        arrived.target.selector.clone_from(&theirs.target.selector);
    }
    let pairs = align_bodies(&base.theirs.bodies, &sent.bodies);
    let landed = |body: &Body| theirs.bodies.iter().find(|own| own.says_the_same_as(body)).cloned();
    let kept = base.theirs.bodies.iter().zip(&pairs).filter_map(|(old, pair)| match pair {
        Some(index) => {
            Some(landed(&sent.bodies[*index]).map_or(old.clone(), |new| Body { id: old.id.clone(), ..new }))
        }
        None => align_bodies(std::slice::from_ref(old), &theirs.bodies)[0].map(|_| old.clone()),
    });
    let added = sent.bodies.iter().enumerate().filter(|(index, _)| !pairs.contains(&Some(*index)));
    arrived.bodies = kept.chain(added.filter_map(|(_, body)| landed(body))).collect();
    arrived.properties.extend(
        sent.properties.clone().into_iter().filter(|(key, value)| theirs.properties.get(key) == Some(value)),
    );
    Base { mine: replay(&base.theirs, &arrived, &base.mine), theirs: arrived }
}

/// Many annotations gone at once is more likely another account, or a server restored from an
/// old backup, than a colleague's clearing up.
pub fn is_suspicious(vanished: usize, linked: usize) -> bool {
    vanished >= 25 || (vanished >= 5 && vanished * 2 >= linked)
}
