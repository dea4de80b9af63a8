//! METS, as far as it says which files belong to one page.

use crate::xml;
use postil_model::Result;
use roxmltree::Node;
use std::collections::HashMap;

/// By the start of a file.
pub fn recognises(start: &[u8]) -> bool {
    xml::root_name(start).is_some_and(|name| name.eq_ignore_ascii_case("mets"))
}

fn is_named(name: &str) -> impl Fn(&Node) -> bool {
    move |node| node.tag_name().name() == name
}

/// For each page, the paths or addresses of its files, as they are written there but without percent signs' codes.
pub fn files_of_pages(bytes: &[u8]) -> Result<Vec<Vec<String>>> {
    let text = xml::decode(bytes);
    let document = xml::parse(&text)?;
    let location = |file: Node| {
        let written = file
            .children()
            .filter(is_named("FLocat"))
            .flat_map(|node| node.attributes())
            .find(|own| ["href", "LOCREF"].contains(&own.name()))?;
        Some(percent_encoding::percent_decode_str(written.value()).decode_utf8_lossy().into_owned())
    };
    let files: HashMap<&str, String> = document
        .descendants()
        .filter(is_named("file"))
        .filter_map(|file| file.attribute("ID").zip(location(file)))
        .collect();
    let of_division = |division: Node| {
        let pointers = division.children().filter(is_named("fptr")).flat_map(|pointer| pointer.descendants());
        pointers.filter_map(|node| files.get(node.attribute("FILEID")?).cloned()).collect::<Vec<_>>()
    };
    // In a logical map a division is an article, which may run over several pages.
    let is_logical = |node: Node| {
        is_named("structMap")(&node)
            && node.attribute("TYPE").is_some_and(|kind| kind.eq_ignore_ascii_case("logical"))
    };
    let divisions = document
        .descendants()
        .filter(is_named("div"))
        .filter(|division| !division.ancestors().any(is_logical));
    Ok(divisions.map(of_division).filter(|files| files.len() > 1).collect())
}
