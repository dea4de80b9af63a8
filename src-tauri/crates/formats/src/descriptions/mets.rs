//! METS with MODS or Dublin Core: the work, its parts that are described, and its pages' labels.

use super::{Described, words_in};
use postil_model::description::StandardField;
use roxmltree::Node;
use std::collections::HashMap;

const AUTHORS: [&str; 5] = ["aut", "cre", "author", "creator", "pht"];

fn below<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants().filter(move |own| own.tag_name().name() == name)
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|own| own.name() == name).map(|own| own.value())
}

fn read_mods(mods: Node, described: &mut Described) {
    let texts =
        |node, name| below(node, name).map(words_in).filter(|text| !text.is_empty()).collect::<Vec<_>>();
    for part in mods.children().filter(Node::is_element) {
        let mut each =
            |field: &str, name| texts(part, name).iter().for_each(|text| described.add(field, text));
        match part.tag_name().name() {
            "titleInfo" if part.attribute("type").is_none() => {
                let title = [texts(part, "nonSort"), texts(part, "title")].concat().join(" ");
                described.add("title", &[vec![title], texts(part, "subTitle")].concat().join(": "));
            }
            "name" => {
                let roles = texts(part, "roleTerm");
                let is_author = roles.is_empty()
                    || roles.iter().any(|role| AUTHORS.contains(&role.to_lowercase().as_str()));
                let name =
                    texts(part, "displayForm").pop().unwrap_or_else(|| texts(part, "namePart").join(", "));
                described.add(if is_author { "creator" } else { "contributor" }, &name);
            }
            // A second one tells of the scanning.
            "originInfo"
                if below(part, "dateCaptured").next().is_none()
                    && part.attribute("eventType") != Some("digitization") =>
            {
                each("publisher", "publisher");
                each("Place of publication", "placeTerm");
                described
                    .add("date", &[texts(part, "dateIssued"), texts(part, "dateCreated")].concat().join("/"));
            }
            "location" => {
                each("shelfmark", "shelfLocator");
                for place in below(part, "physicalLocation") {
                    described.add(
                        "repository",
                        &place.attribute("displayLabel").map_or_else(|| words_in(place), str::to_owned),
                    );
                }
            }
            "language" => each("language", "languageTerm"),
            "physicalDescription" => each("extentAndMedium", "extent"),
            "part" => each("Part", "number"),
            "recordInfo" => each("Record", "recordIdentifier"),
            "identifier" => each("Other identifiers", "identifier"),
            "abstract" => each("description", "abstract"),
            "accessCondition" => each("rights", "accessCondition"),
            "note" => each("generalNote", "note"),
            "subject" | "classification" => described.add("subject", &words_in(part)),
            "genre" | "typeOfResource" => described.add("type", &words_in(part)),
            _ => {}
        }
    }
}

fn read_section(section: Node, described: &mut Described) {
    below(section, "mods").take(1).for_each(|mods| read_mods(mods, described));
    let is_dublin_core =
        |node: &Node| node.tag_name().namespace().is_some_and(|own| own.starts_with("http://purl.org/dc/"));
    for element in section.descendants().filter(is_dublin_core) {
        StandardField::named(element.tag_name().name())
            .into_iter()
            .for_each(|field| described.add(field.name, &words_in(element)));
    }
}

pub fn read(root: Node) -> Vec<Described> {
    let by_id = |name| {
        HashMap::<_, _>::from_iter(below(root, name).filter_map(|node| Some((node.attribute("ID")?, node))))
    };
    let (files, sections, divisions) = (by_id("file"), by_id("dmdSec"), by_id("div"));
    let mut linked = HashMap::<&str, Vec<Node>>::new();
    for (from, to) in
        below(root, "smLink").filter_map(|link| attribute(link, "from").zip(attribute(link, "to")))
    {
        linked.entry(from).or_default().extend(divisions.get(to));
    }
    let versions = |division: Node| {
        let pointers = division
            .children()
            .filter(|child| child.tag_name().name() == "fptr")
            .flat_map(|pointer| pointer.descendants());
        let places = pointers
            .filter_map(|pointer| files.get(pointer.attribute("FILEID")?))
            .flat_map(|file| below(*file, "FLocat"));
        Vec::from_iter(
            places
                .filter_map(|place| attribute(place, "href").or(attribute(place, "LOCREF")))
                .map(str::to_owned),
        )
    };
    let pages_in = |node| Vec::from_iter(below(node, "div").map(versions).filter(|paths| !paths.is_empty()));
    let (mut all, mut has_work) = (Vec::new(), false);
    for division in below(root, "div") {
        let mut described = Described::default();
        let named = division.attribute("DMDID").unwrap_or_default().split_whitespace();
        named.filter_map(|id| sections.get(id)).for_each(|section| read_section(*section, &mut described));
        let links = division.attribute("ID").and_then(|id| linked.get(id)).into_iter().flatten();
        described.files =
            pages_in(division).into_iter().chain(links.flat_map(|page| pages_in(*page))).collect();
        let is_work = !has_work && !described.fields.is_empty() && versions(division).is_empty();
        if is_work {
            (described.files, has_work) = (pages_in(root), true);
            described.name_by_fields();
        }
        if !versions(division).is_empty() {
            described.add(
                "Page label",
                division.attribute("ORDERLABEL").unwrap_or_default().trim_matches([' ', '-']),
            );
        }
        let name = described.field("title").or(division.attribute("LABEL")).or(division.attribute("ID"));
        described.place = name.unwrap_or_default().chars().take(80).collect();
        all.extend(Some(described).filter(|own| !own.fields.is_empty()));
    }
    if !has_work {
        let mut work = Described { files: pages_in(root), place: "METS".to_owned(), ..Described::default() };
        below(root, "dmdSec").take(1).for_each(|section| read_section(section, &mut work));
        if !work.fields.is_empty() && !all.iter().any(|own| own.fields.starts_with(&work.fields)) {
            all.insert(0, work);
        }
    }
    all
}
