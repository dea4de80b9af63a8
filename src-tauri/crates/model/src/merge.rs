//! Three-way merge by body, tag and selector. Authors and times never clash by themselves.

use crate::{Annotation, Body, Properties, Target};

/// The part that both sides changed, each in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// What the annotation is about.
    Selector,
    /// A note, tag or link.
    Body,
    /// The review state.
    Review,
}

/// For each body in `from`, its place in `to`. Other tools drop and reorder ids, so equal content
/// pairs first, then ids, then notes of one purpose in their order. A changed tag is another tag.
pub fn align_bodies(from: &[Body], to: &[Body]) -> Vec<Option<usize>> {
    let same_role = |a: &Body, b: &Body| {
        !a.is_tag()
            && a.field_name() == b.field_name()
            && (a.purpose == b.purpose || (a.is_comment() && b.is_comment()))
    };
    type Pass<'a> = &'a dyn Fn(&Body, &Body) -> bool;
    let passes: [Pass; 4] = [
        &|a, b| a.id == b.id && same_content(a, b),
        &same_content,
        &|a, b| a.id == b.id && same_role(a, b),
        &|a, b| {
            same_role(a, b)
                && (a.field_name().is_some()
                    || a.created.is_none()
                    || b.created.is_none()
                    || a.created == b.created)
        },
    ];
    let mut places = vec![None; from.len()];
    let mut taken = vec![false; to.len()];
    for matches in passes {
        for (body, place) in from.iter().zip(&mut places).filter(|(_, place)| place.is_none()) {
            *place = (0..to.len()).find(|&index| !taken[index] && matches(body, &to[index]));
            if let Some(index) = *place {
                taken[index] = true;
            }
        }
    }
    places
}

fn same_content(a: &Body, b: &Body) -> bool {
    a.says_the_same_as(b)
}

/// Combines what `mine` and `theirs` each changed since `base`.
pub fn merge(base: &Annotation, mine: &Annotation, theirs: &Annotation) -> Result<Annotation, Clash> {
    match combine(base, mine, theirs) {
        (merged, None) => Ok(merged),
        (_, Some(clash)) => Err(clash),
    }
}

/// Makes in `onto` the changes that lead from `from` to `to`. `onto` may be another tool's
/// rendering of `from`: trimmed, rescaled, or with parts missing. Those differences stay.
pub fn replay(from: &Annotation, to: &Annotation, onto: &Annotation) -> Annotation {
    combine(from, onto, to).0
}

/// Where both sides changed a part, the result has theirs.
fn combine(base: &Annotation, mine: &Annotation, theirs: &Annotation) -> (Annotation, Option<Clash>) {
    let (bodies, bodies_clash) = combine_bodies(&base.bodies, &mine.bodies, &theirs.bodies);
    let merged = Annotation {
        id: mine.id.clone(),
        target: combine_targets(&base.target, &mine.target, &theirs.target),
        bodies,
        additional_targets: pick(
            &base.additional_targets,
            &mine.additional_targets,
            &theirs.additional_targets,
        ),
        motivations: pick(&base.motivations, &mine.motivations, &theirs.motivations),
        properties: combine_properties(&base.properties, &mine.properties, &theirs.properties),
    };
    let selectors_clash = clashes(&base.target.selector, &mine.target.selector, &theirs.target.selector)
        || moves_against_reselection(&base.target, &mine.target, &theirs.target)
        || clashes(&base.additional_targets, &mine.additional_targets, &theirs.additional_targets);
    let reviews_clash = clashes(&base.review(), &mine.review(), &theirs.review());
    let found =
        [(selectors_clash, Clash::Selector), (bodies_clash, Clash::Body), (reviews_clash, Clash::Review)];
    (merged, found.into_iter().find_map(|(does, clash)| does.then_some(clash)))
}

/// A selector means something only on its own page, so one side's new page cannot be combined with
/// the other side's new selector.
fn moves_against_reselection(base: &Target, mine: &Target, theirs: &Target) -> bool {
    let stayed = if mine.source == base.source { mine } else { theirs };
    are_on_different_pages(mine, theirs) && base.source.is_some() && stayed.selector != base.selector
}

fn are_on_different_pages(mine: &Target, theirs: &Target) -> bool {
    mine.source.as_ref().zip(theirs.source.as_ref()).is_some_and(|(a, b)| a != b)
}

fn pick<T: PartialEq + Clone>(base: &T, mine: &T, theirs: &T) -> T {
    if theirs == base { mine.clone() } else { theirs.clone() }
}

fn clashes<T: PartialEq>(base: &T, mine: &T, theirs: &T) -> bool {
    mine != base && theirs != base && mine != theirs
}

fn combine_properties(base: &Properties, mine: &Properties, theirs: &Properties) -> Properties {
    let keys = mine.keys().chain(theirs.keys());
    keys.filter_map(|key| {
        Some((key.clone(), pick(&base.get(key), &mine.get(key), &theirs.get(key))?.clone()))
    })
    .collect()
}

fn combine_targets(base: &Target, mine: &Target, theirs: &Target) -> Target {
    let later = if theirs.updated > mine.updated && theirs.updated != base.updated { theirs } else { mine };
    // Where the two are on different pages, a new selector brings its page along.
    let is_theirs = are_on_different_pages(mine, theirs)
        && (theirs.selector != base.selector || theirs.source != base.source);
    Target {
        source: if is_theirs {
            theirs.source.clone()
        } else {
            pick(&base.source, &mine.source, &theirs.source)
        },
        page: pick(&base.page, &mine.page, &theirs.page),
        selector: if is_theirs && mine.selector != base.selector {
            theirs.selector.clone()
        } else {
            pick(&base.selector, &mine.selector, &theirs.selector)
        },
        creator: pick(&base.creator, &mine.creator, &theirs.creator),
        created: pick(&base.created, &mine.created, &theirs.created),
        updated: later.updated.clone(),
        updated_by: later.updated_by.clone(),
        properties: combine_properties(&base.properties, &mine.properties, &theirs.properties),
    }
}

fn combine_bodies(base: &[Body], mine: &[Body], theirs: &[Body]) -> (Vec<Body>, bool) {
    let (in_mine, in_theirs) = (align_bodies(base, mine), align_bodies(base, theirs));
    let mut merged: Vec<Option<Body>> = mine.iter().cloned().map(Some).collect();
    let mut added: Vec<&Body> = Vec::new();
    let mut clash = false;
    for (index, old) in base.iter().enumerate() {
        let their_body = in_theirs[index].map(|place| &theirs[place]);
        if their_body.is_some_and(|body| same_content(body, old)) {
            continue;
        }
        let Some(place) = in_mine[index] else {
            clash |= their_body.is_some();
            added.extend(their_body);
            continue;
        };
        let own = &mine[place];
        clash |= !same_content(own, old) && !their_body.is_some_and(|body| same_content(own, body));
        merged[place] = their_body.map(|body| Body { id: own.id.clone(), ..body.clone() });
    }
    let mut merged: Vec<Body> = merged.into_iter().flatten().collect();
    added.extend(
        theirs
            .iter()
            .enumerate()
            .filter(|(index, _)| !in_theirs.contains(&Some(*index)))
            .map(|(_, body)| body),
    );
    for body in added {
        if !merged.iter().any(|kept| same_content(kept, body)) {
            // A field has one value.
            if let Some(own) = merged
                .iter_mut()
                .find(|kept| body.field_name().is_some() && kept.field_name() == body.field_name())
            {
                (*own, clash) = (Body { id: own.id.clone(), ..body.clone() }, true);
                continue;
            }
            let mut body = body.clone();
            while merged.iter().any(|kept| kept.id == body.id) {
                body.id = crate::derived_id(&[&body.id]);
            }
            merged.push(body);
        }
    }
    (merged, clash)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Shape;

    /// Words that start with `#` are tags; ids follow position, as in a record read from JSON.
    fn annotation(x: f64, words: &[&str]) -> Annotation {
        let bodies = words.iter().enumerate().map(|(index, word)| Body {
            id: index.to_string(),
            purpose: word.starts_with('#').then(|| "tagging".into()),
            value: Some((*word).into()),
            ..Body::default()
        });
        let target = Target { selector: Some(Shape::Point { x, y: 0.0 }.into()), ..Target::default() };
        Annotation { target, bodies: bodies.collect(), ..Annotation::default() }
    }

    #[test]
    fn edits_to_different_parts_combine() {
        let base = annotation(1.0, &["note", "#old"]);
        let mine = annotation(2.0, &["note", "#old", "#mine"]);
        let theirs = annotation(1.0, &["#theirs", "better note"]);
        let merged = merge(&base, &mine, &theirs).unwrap();
        assert_eq!(
            merged.bodies.iter().map(Body::text).collect::<Vec<_>>(),
            ["better note", "#mine", "#theirs"]
        );
        assert_eq!(merged.target, mine.target);
        assert_ne!(merged.bodies[0].id, merged.bodies[2].id);
    }

    #[test]
    fn edits_to_the_same_part_clash() {
        let base = annotation(1.0, &["note"]);
        assert_eq!(merge(&base, &annotation(1.0, &["a"]), &annotation(1.0, &["b"])), Err(Clash::Body));
        assert_eq!(merge(&base, &annotation(1.0, &["a"]), &annotation(1.0, &[])), Err(Clash::Body));
        assert_eq!(
            merge(&base, &annotation(2.0, &["note"]), &annotation(3.0, &["note"])),
            Err(Clash::Selector)
        );
    }

    #[test]
    fn replaying_leaves_alone_what_a_server_rewrote() {
        let (served, served_later) = (annotation(0.5, &["note"]), annotation(0.5, &["note", "#new"]));
        let own = annotation(1.0, &[" note ", "#dropped"]);
        let replayed = replay(&served, &served_later, &own);
        assert_eq!(
            replayed.bodies.iter().map(Body::text).collect::<Vec<_>>(),
            [" note ", "#dropped", "#new"]
        );
        assert_eq!(replayed.target, own.target);
    }

    #[test]
    fn the_same_edit_on_both_sides_is_no_clash() {
        let (base, edited) = (annotation(1.0, &["note"]), annotation(2.0, &["new", "#tag"]));
        assert_eq!(merge(&base, &edited, &edited), Ok(edited));
    }
}
