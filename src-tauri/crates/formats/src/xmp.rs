//! The descriptive properties of an XMP packet.

use crate::xml;
use memchr::memmem;

/// Other namespaces hold a program's own history and settings.
const NAMESPACES: [(&str, &str); 6] = [
    ("http://purl.org/dc/elements/1.1/", "dc"),
    ("http://ns.adobe.com/xap/1.0/", "xmp"),
    ("http://ns.adobe.com/xap/1.0/rights/", "xmpRights"),
    ("http://ns.adobe.com/photoshop/1.0/", "photoshop"),
    ("http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/", "Iptc4xmpCore"),
    ("http://iptc.org/std/Iptc4xmpExt/2008-02-29/", "Iptc4xmpExt"),
];

fn packet(bytes: &[u8]) -> Option<&[u8]> {
    [("<x:xmpmeta", "</x:xmpmeta>"), ("<rdf:RDF", "</rdf:RDF>")].into_iter().find_map(|(start, end)| {
        let rest = &bytes[memmem::find(bytes, start.as_bytes())?..];
        Some(&rest[..memmem::find(rest, end.as_bytes())? + end.len()])
    })
}

/// Each property of the first packet in `bytes`, with its prefix. The members of a list are joined.
pub fn facts(bytes: &[u8]) -> Vec<(String, String)> {
    let text = String::from_utf8_lossy(packet(bytes).unwrap_or_default());
    let Ok(document) = xml::parse(&text) else { return Vec::new() };
    let named = |namespace: Option<&str>, name: &str| {
        NAMESPACES
            .iter()
            .find(|(own, _)| Some(*own) == namespace)
            .map(|(_, prefix)| format!("{prefix}:{name}"))
    };
    let mut found = Vec::new();
    let roots = document.descendants().filter(|node| node.tag_name().name() == "RDF");
    for description in roots.flat_map(|root| xml::children(root, "Description")) {
        let attributes = description.attributes();
        found.extend(
            attributes.filter_map(|own| Some((named(own.namespace(), own.name())?, own.value().to_owned()))),
        );
        for property in description.children() {
            let Some(name) = named(property.tag_name().namespace(), property.tag_name().name()) else {
                continue;
            };
            let texts =
                property.descendants().filter(roxmltree::Node::is_text).filter_map(|part| part.text());
            let values: Vec<&str> = texts.map(str::trim).filter(|part| !part.is_empty()).collect();
            found.extend((name != "xmp:Thumbnails").then(|| (name, values.join("; "))));
        }
    }
    found
}
