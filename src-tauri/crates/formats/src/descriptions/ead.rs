//! EAD 2002 and EAD3: the whole and each of its components.

use super::{Described, words_in};
use postil_model::description::StandardField;
use roxmltree::Node;

fn name_of<'a>(node: &Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

fn is_component(node: &Node) -> bool {
    name_of(node).strip_prefix('c').is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
}

fn is_part_of(whole: Node) -> impl Fn(&Node) -> bool {
    move |node| node.ancestors().skip(1).find(|above| is_component(above) || *above == whole) == Some(whole)
}

/// Its paragraphs, without its heading.
fn prose(node: Node) -> String {
    let parts: Vec<Node> = node.children().filter(Node::is_element).collect();
    if !parts.iter().any(|part| ["p", "head"].contains(&name_of(part))) {
        return words_in(node);
    }
    Vec::from_iter(parts.into_iter().filter(|part| name_of(part) != "head").map(words_in)).join("\n\n")
}

fn describe(unit: Node, described: &mut Described) {
    let is_group = |node: &Node| ["did", "descgrp"].contains(&name_of(node));
    let parts =
        unit.children().flat_map(|part| if is_group(&part) { part.children().collect() } else { vec![part] });
    let (mut containers, mut structured) = (Vec::new(), Vec::new());
    for part in parts.filter(Node::is_element) {
        match name_of(&part) {
            "container" => {
                let kind = part.attribute("type").or(part.attribute("localtype")).unwrap_or_default();
                containers.push(format!("{kind} {}", words_in(part)).trim().to_owned());
            }
            "unitdatestructured" => {
                let dates = part
                    .descendants()
                    .filter(|date| ["fromdate", "todate", "datesingle"].contains(&name_of(date)));
                structured.extend(dates.map(words_in));
            }
            "controlaccess" => {
                let terms = part.descendants().filter(|term| {
                    term.is_element() && term.parent().is_some_and(|above| name_of(&above) == "controlaccess")
                });
                for term in terms.filter(|term| !["head", "p", "controlaccess"].contains(&name_of(term))) {
                    described.add(
                        if name_of(&term) == "geogname" { "coverage" } else { "subject" },
                        &words_in(term),
                    );
                }
            }
            // ArchivesSpace puts its own record's address beside the reference code.
            "unitid" if part.attribute("type").is_some_and(|kind| kind.starts_with("aspace")) => {}
            "note" => described.add("generalNote", &prose(part)),
            name if StandardField::known_as(name).is_some() => described.add(name, &prose(part)),
            _ => {}
        }
    }
    structured.dedup();
    if described.field("date").is_none() {
        described.add("date", &structured.join("/"));
    }
    let level =
        unit.attribute("level").filter(|level| *level != "otherlevel").or(unit.attribute("otherlevel"));
    described.add("levelOfDescription", level.unwrap_or_default());
    described.add("Container", &containers.join(", "));
    let links =
        unit.descendants().filter(|node| ["dao", "daoloc"].contains(&name_of(node))).filter(is_part_of(unit));
    let addresses = links.filter_map(|link| link.attributes().find(|own| own.name() == "href"));
    described.files = addresses.map(|address| vec![address.value().to_owned()]).collect();
    described.name_by_fields();
    described.names.extend(Some(containers.join("/")).filter(|path| !path.is_empty()));
}

pub fn read(top: Node) -> Vec<Described> {
    let (mut all, mut waiting) = (Vec::new(), vec![(top, None)]);
    while let Some((unit, parent)) = waiting.pop() {
        let mut described = Described { parent, ..Described::default() };
        describe(unit, &mut described);
        let name = described.field("title").or(described.names.first().map(String::as_str));
        described.place = name.map_or_else(|| format!("<{}>", name_of(&unit)), str::to_owned);
        let inner: Vec<Node> = unit.descendants().filter(is_component).filter(is_part_of(unit)).collect();
        waiting.extend(inner.into_iter().rev().map(|component| (component, Some(all.len()))));
        all.push(described);
    }
    all
}
