//! Reads ELAN's EAF. Every annotation becomes a passage, with the times that ELAN shows for it.

use super::{Transcript, turn::Turn};
use crate::xml::{self, children};
use postil_model::{Result, failure, message};
use roxmltree::Node;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// How a tier depends on its parent, by ELAN's own names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Constraint {
    #[serde(rename = "Time_Subdivision")]
    TimeSubdivision,
    #[serde(rename = "Included_In")]
    IncludedIn,
    #[serde(rename = "Symbolic_Subdivision")]
    SymbolicSubdivision,
    #[serde(rename = "Symbolic_Association")]
    SymbolicAssociation,
}

/// What is needed to give an annotation back its place in ELAN.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Origin {
    /// Its tier's linguistic type.
    pub kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constraint: Option<Constraint>,
    /// The millisecond that it was given for its start, where the file has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimated_start: Option<u64>,
}

type Span = (f64, f64);

pub fn recognises(start: &str) -> bool {
    xml::root_name(&start.as_bytes()[..start.len().min(4096)])
        .is_some_and(|name| name == "ANNOTATION_DOCUMENT")
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    node.attribute(name).unwrap_or_default()
}

fn annotations_of<'a, 'b>(tier: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    children(tier, "ANNOTATION").filter_map(|wrapper| wrapper.first_element_child())
}

fn slots_of<'a>(annotation: Node<'a, '_>) -> Option<(&'a str, &'a str)> {
    annotation.attribute("TIME_SLOT_REF1").zip(annotation.attribute("TIME_SLOT_REF2"))
}

/// Spreads a tier's unaligned slots evenly between the aligned ones on each side of them.
fn estimate_in<'a>(tier: Node<'a, '_>, times: &mut HashMap<&'a str, f64>) {
    let mut next: HashMap<&str, &str> = annotations_of(tier).filter_map(slots_of).collect();
    for (first, _) in annotations_of(tier).filter_map(slots_of) {
        let Some(&from) = times.get(first) else { continue };
        let (mut slot, mut between) = (first, Vec::new());
        while let Some(following) = next.remove(slot) {
            if let Some(&to) = times.get(following) {
                let step = (to - from) / (between.len() + 1) as f64;
                times.extend(
                    (1..).zip(between).map(|(index, slot)| (slot, (from + step * f64::from(index)).round())),
                );
                break;
            }
            between.push(following);
            slot = following;
        }
    }
}

/// Slots that no chain of annotations places lie between their neighbours in the file's order of time.
fn estimate_by_order<'a>(order: &[&'a str], times: &mut HashMap<&'a str, f64>) {
    let (mut from, mut between) = (0.0, Vec::new());
    for slot in order {
        let Some(&to) = times.get(slot) else {
            between.push(*slot);
            continue;
        };
        let step = (to - from).max(0.0) / (between.len() + 1) as f64;
        times.extend(
            (1..)
                .zip(between.drain(..))
                .map(|(index, slot)| (slot, (from + step * f64::from(index)).round())),
        );
        from = to;
    }
    times.extend(between.into_iter().map(|slot| (slot, from)));
}

/// The annotations of a tier that refer to one parent, each after the one that it names as its previous.
fn in_order<'a, 'b>(siblings: Vec<Node<'a, 'b>>) -> Vec<Node<'a, 'b>> {
    let mut after: HashMap<&str, Node> =
        siblings.iter().map(|one| (attribute(*one, "PREVIOUS_ANNOTATION"), *one)).collect();
    let first = after.remove("");
    let chain =
        Vec::from_iter(std::iter::successors(first, |one| after.remove(attribute(*one, "ANNOTATION_ID"))));
    if chain.len() == siblings.len() { chain } else { siblings }
}

/// Annotations that refer to another share its time equally.
fn share_out<'a>(tiers: &[Node<'a, '_>], spans: &mut HashMap<&'a str, Span>) {
    let mut dependents: HashMap<&str, Vec<Vec<Node>>> = HashMap::new();
    for tier in tiers {
        let mut by_parent: HashMap<&str, Vec<Node>> = HashMap::new();
        for one in annotations_of(*tier).filter(|one| one.has_attribute("ANNOTATION_REF")) {
            by_parent.entry(attribute(one, "ANNOTATION_REF")).or_default().push(one);
        }
        by_parent
            .into_iter()
            .for_each(|(parent, all)| dependents.entry(parent).or_default().push(in_order(all)));
    }
    let mut placed = Vec::from_iter(spans.iter().map(|(id, span)| (*id, *span)));
    while let Some((parent, (from, to))) = placed.pop() {
        for siblings in dependents.remove(parent).unwrap_or_default() {
            let at = |index: usize| (from + (to - from) * index as f64 / siblings.len() as f64).round();
            for (index, one) in siblings.iter().enumerate() {
                let (id, span) = (attribute(*one, "ANNOTATION_ID"), (at(index), at(index + 1)));
                spans.insert(id, span);
                placed.push((id, span));
            }
        }
    }
}

pub fn read(text: &str) -> Result<Transcript> {
    let document = xml::parse(text)?;
    let (root, mut transcript) = (document.root_element(), Transcript::default());
    let number = |node: Node, name| node.attribute(name)?.trim().parse::<f64>().ok();
    let header = children(root, "HEADER").next();
    if let Some(units) =
        header.and_then(|own| own.attribute("TIME_UNITS")).filter(|units| *units != "milliseconds")
    {
        return Err(failure!(
            Unsupported,
            "elan.units",
            "Its times are in {units}. Save it with a current ELAN, which uses milliseconds.",
            units
        ));
    }
    let media = header.and_then(|header| children(header, "MEDIA_DESCRIPTOR").next());
    let offset = media.and_then(|media| number(media, "TIME_ORIGIN")).unwrap_or(0.0);
    let slots = Vec::from_iter(children(root, "TIME_ORDER").flat_map(|order| children(order, "TIME_SLOT")));
    let order = Vec::from_iter(slots.iter().map(|slot| attribute(*slot, "TIME_SLOT_ID")));
    let mut times: HashMap<&str, f64> =
        slots.iter().zip(&order).filter_map(|(slot, id)| Some((*id, number(*slot, "TIME_VALUE")?))).collect();
    let aligned = HashSet::<&str>::from_iter(times.keys().copied());
    let tiers = Vec::from_iter(children(root, "TIER"));
    tiers.iter().for_each(|tier| estimate_in(*tier, &mut times));
    estimate_by_order(&order, &mut times);
    let span_of = |one| {
        let (start, end) = slots_of(one)?;
        Some((attribute(one, "ANNOTATION_ID"), (*times.get(start)?, *times.get(end)?)))
    };
    let mut spans = tiers.iter().flat_map(|tier| annotations_of(*tier)).filter_map(span_of).collect();
    share_out(&tiers, &mut spans);

    let all = tiers.iter().flat_map(|tier| annotations_of(*tier));
    let parents = HashSet::<&str>::from_iter(all.filter_map(|one| one.attribute("ANNOTATION_REF")));
    let (mut estimated, mut blank) = (0, 0);
    for tier in tiers {
        let (name, kind) = (attribute(tier, "TIER_ID"), attribute(tier, "LINGUISTIC_TYPE_REF"));
        let given = |name| Some(attribute(tier, name).trim().to_owned()).filter(|value| !value.is_empty());
        let constraint = children(root, "LINGUISTIC_TYPE")
            .find(|own| attribute(*own, "LINGUISTIC_TYPE_ID") == kind)
            .and_then(|own| serde_json::from_value(attribute(own, "CONSTRAINTS").into()).ok());
        for one in annotations_of(tier) {
            let id = attribute(one, "ANNOTATION_ID");
            let words =
                children(one, "ANNOTATION_VALUE").next().and_then(|value| value.text()).unwrap_or_default();
            // A gloss that nobody has filled in has neither words nor times of its own.
            if words.trim().is_empty()
                && constraint == Some(Constraint::SymbolicAssociation)
                && !parents.contains(id)
            {
                blank += 1;
                continue;
            }
            let Some((start, end)) = spans.get(id) else {
                transcript.skipped.push(message!(
                    "elan.noTime",
                    "{name}, “{words}”: it refers to a time or an annotation that the file does not have.",
                    name,
                    words
                ));
                continue;
            };
            let unaligned =
                slots_of(one).map(|(start, end)| (!aligned.contains(start), !aligned.contains(end)));
            let is_shared =
                unaligned.is_none() && spans.get(attribute(one, "ANNOTATION_REF")) != Some(&(*start, *end));
            estimated += usize::from(is_shared || unaligned.is_some_and(|(start, end)| start || end));
            let estimated_start =
                unaligned.is_some_and(|(start, _)| start).then_some((start + offset) as u64);
            let turn = Turn {
                speaker: given("PARTICIPANT"),
                tier: given("TIER_ID").filter(|own| Some(own) != given("PARTICIPANT").as_ref()),
                parent_tier: given("PARENT_REF"),
                elan: Some(Origin { kind: kind.to_owned(), constraint, estimated_start }),
                ..Turn::spoken((start + offset) / 1000.0, (end + offset) / 1000.0, words)
            };
            transcript.push(turn, || format!("{name}, {id}"));
        }
    }
    let remarks = [
        (estimated > 0).then(|| message!("elan.estimated", "Some of its annotations have no times of their own ({estimated}). They share their parent’s time equally.", estimated)),
        (blank > 0).then(|| message!("elan.blank", "Its empty glosses are left out ({blank}).", blank)),
        (offset != 0.0).then(|| message!("elan.offset", "It starts {seconds} s into its recording, so that is added to its times.", seconds = offset / 1000.0)),
        children(root, "CONTROLLED_VOCABULARY").chain(children(root, "REF_LINK_SET")).next().map(|_| {
            message!("elan.vocabularies", "Its controlled vocabularies and reference links are not kept. The annotations’ words are.")
        }),
    ];
    transcript.remarks.extend(remarks.into_iter().flatten());
    Ok(transcript)
}
