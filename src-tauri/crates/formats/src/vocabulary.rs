//! Vocabularies: SKOS in Turtle, N-Triples or RDF/XML, and CSV with a column of IRIs and one of labels.

use crate::table::Table;
use oxrdf::{NamedOrBlankNode, Term as Node, Triple};
use postil_model::{Result, Term, failure, is_iri};
use std::collections::{BTreeMap, HashSet};

const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const IRIS: [&str; 8] = ["iri", "uri", "url", "concepturi", "concept", "id", "identifier", "link"];
const LABELS: [&str; 6] = ["preflabel", "skospreflabel", "label", "term", "name", "tag"];
const OTHER_LABELS: [&str; 4] = ["altlabel", "skosaltlabel", "altlabels", "synonyms"];

/// `language` chooses the label that is shown. A term can still be found by its other labels.
pub fn read(text: &str, language: &str) -> Result<Vec<Term>> {
    let has = |names: &[String], wanted: &[&str]| names.iter().any(|name| wanted.contains(&name.as_str()));
    let terms = if text.trim_start().starts_with('<') && text.contains("xmlns") {
        if text.split("<!ENTITY").skip(1).any(|entity| {
            entity.split('>').next().is_some_and(|value| value.contains('&') || value.len() > 512)
        }) {
            return Err(failure!(
                Unsupported,
                "vocabulary.declaresEntitiesPostilDoes",
                "It declares entities that Postil does not expand."
            ));
        }
        // The text is decoded already, so the encoding in its XML declaration is ignored.
        let body = text
            .trim_start()
            .strip_prefix("<?xml")
            .and_then(|rest| rest.split_once("?>"))
            .map_or(text, |(_, body)| body);
        concepts(oxrdfxml::RdfXmlParser::new().lenient().for_slice(body), language)?
    } else if let Some(table) = Table::find(text, |names| has(names, &IRIS) && has(names, &LABELS)) {
        rows(&table)?
    } else if text.contains("skos") {
        concepts(oxttl::TurtleParser::new().lenient().for_slice(text), language)?
    } else {
        Vec::new()
    };
    if terms.is_empty() {
        return Err(failure!(
            Unsupported,
            "vocabulary.noTermsGiveSkos",
            "It has no terms. Give SKOS (Turtle or RDF/XML), or CSV with the columns “iri” and “label”."
        ));
    }
    Ok(terms)
}

fn rows(table: &Table) -> Result<Vec<Term>> {
    let columns = [&IRIS[..], &LABELS, &OTHER_LABELS].map(|names| table.column(names));
    let term = |(line, cells): &(u64, Vec<String>)| {
        let [iri, label, others] =
            columns.map(|column| column.and_then(|index| cells.get(index)).map_or("", |cell| cell.trim()));
        if !is_iri(iri) || label.is_empty() {
            return Err(failure!(
                Invalid,
                "vocabulary.lineTermNeedsLabel",
                "Line {line}: a term needs a label and an IRI such as https://…, not “{iri}”.",
                line,
                iri
            ));
        }
        Ok(Term {
            iri: iri.to_owned(),
            label: label.to_owned(),
            other_labels: others.split(['|', ';']).map(str::to_owned).collect(),
        })
    };
    table.rows.iter().map(term).collect()
}

fn concepts<E: std::error::Error>(
    triples: impl Iterator<Item = Result<Triple, E>>,
    language: &str,
) -> Result<Vec<Term>> {
    let (mut labels, mut schemes) = (BTreeMap::<String, Vec<(u8, String)>>::new(), HashSet::new());
    let primary = |tag: &str| tag.split(['-', '_']).next().unwrap_or_default().to_lowercase();
    for triple in triples {
        let Triple { subject, predicate, object } = triple.map_err(|error| {
            failure!(Invalid, "vocabulary.notValidSkos", "It is not valid SKOS: {error}.", error)
                .caused_by(&error)
        })?;
        let NamedOrBlankNode::NamedNode(concept) = subject else { continue };
        match (predicate.as_str().strip_prefix(SKOS), object) {
            (Some(kind @ ("prefLabel" | "altLabel" | "hiddenLabel")), Node::Literal(label)) => {
                let rank = match label.language().map(primary) {
                    _ if kind != "prefLabel" => 4,
                    Some(own) if own == primary(language) => 0,
                    None => 1,
                    Some(own) => 2 + u8::from(own != "en"),
                };
                labels.entry(concept.into_string()).or_default().push((rank, label.value().to_owned()));
            }
            (_, Node::NamedNode(class)) if class.as_str().strip_prefix(SKOS) == Some("ConceptScheme") => {
                schemes.insert(concept.into_string());
            }
            _ => {}
        }
    }
    let term = |(iri, mut labels): (String, Vec<(u8, String)>)| {
        labels.sort_by_key(|(rank, _)| *rank);
        let mut labels = labels.into_iter().map(|(_, label)| label);
        Some(Term { label: labels.next()?, other_labels: labels.collect(), iri })
    };
    Ok(labels.into_iter().filter(|(iri, _)| !schemes.contains(iri) && is_iri(iri)).filter_map(term).collect())
}
