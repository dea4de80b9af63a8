//! The fields that describe a box, a document or a page: Dublin Core's and ISAD(G)'s. People may add any other.

use serde::Serialize;
use ts_rs::TS;

/// A field that is built in.
#[derive(Clone, Copy, Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct StandardField {
    /// What it is stored and typed as. ISAD(G)'s are AtoM's.
    pub name: &'static str,
    /// In English.
    pub label: &'static str,
    /// Whether it is one of Dublin Core's fifteen.
    pub is_dublin_core: bool,
    /// Its number in ISAD(G), such as `3.1.1`, or empty.
    pub isad: &'static str,
    /// What else a spreadsheet or a finding aid calls it, in small letters without spaces.
    #[serde(skip)]
    other_names: &'static str,
}

const fn field(
    name: &'static str,
    label: &'static str,
    is_dublin_core: bool,
    isad: &'static str,
    other_names: &'static str,
) -> StandardField {
    StandardField { name, label, is_dublin_core, isad, other_names }
}

/// In the order in which they are shown.
pub const STANDARD_FIELDS: [StandardField; 40] = [
    field("identifier", "Identifier", true, "3.1.1", "referencecode reference ref refno unitid"),
    field("shelfmark", "Shelfmark", false, "", "callnumber signatur cote signatura shelflocator"),
    field("title", "Title", true, "3.1.2", "unittitle titel titre título"),
    field("date", "Date", true, "3.1.3", "dates eventdates creationdates unitdate datum fecha"),
    field(
        "creator",
        "Creator",
        true,
        "3.2.1",
        "creators author eventactors origination urheber auteur autor",
    ),
    field("repository", "Repository", false, "", "archive archiv"),
    field("description", "Description", true, "", "abstract beschreibung descripción"),
    field("subject", "Subject", true, "", "subjects subjectaccesspoints keywords"),
    field("language", "Language", true, "3.4.3", "langmaterial sprache langue idioma"),
    field("rights", "Rights", true, "", ""),
    field("publisher", "Publisher", true, "", ""),
    field("contributor", "Contributor", true, "", ""),
    field("type", "Type", true, "", "genreaccesspoints"),
    field("format", "Format", true, "", ""),
    field("source", "Source", true, "", ""),
    field("relation", "Relation", true, "", ""),
    field("coverage", "Coverage", true, "", "placeaccesspoints"),
    field("levelOfDescription", "Level of description", false, "3.1.4", "level"),
    field("extentAndMedium", "Extent and medium", false, "3.1.5", "extent physdesc physdescstructured"),
    field(
        "biographicalHistory",
        "Administrative or biographical history",
        false,
        "3.2.2",
        "eventactorhistories bioghist",
    ),
    field("archivalHistory", "Archival history", false, "3.2.3", "custodhist"),
    field("acquisition", "Source of acquisition", false, "3.2.4", "acqinfo"),
    field("scopeAndContent", "Scope and content", false, "3.3.1", "scopecontent"),
    field("appraisal", "Appraisal", false, "3.3.2", ""),
    field("accruals", "Accruals", false, "3.3.3", ""),
    field("arrangement", "System of arrangement", false, "3.3.4", ""),
    field("accessConditions", "Conditions of access", false, "3.4.1", "accessrestrict"),
    field("reproductionConditions", "Conditions of reproduction", false, "3.4.2", "userestrict"),
    field("physicalCharacteristics", "Physical characteristics", false, "3.4.4", "phystech"),
    field("findingAids", "Finding aids", false, "3.4.5", "otherfindaid"),
    field("locationOfOriginals", "Location of originals", false, "3.5.1", "originalsloc"),
    field("locationOfCopies", "Location of copies", false, "3.5.2", "altformavail"),
    field("relatedUnitsOfDescription", "Related units", false, "3.5.3", "relatedmaterial separatedmaterial"),
    field("publicationNote", "Publication note", false, "3.5.4", "bibliography"),
    field("generalNote", "Note", false, "3.6.1", "notes odd didnote"),
    field("archivistNote", "Archivist’s note", false, "3.7.1", "processinfo"),
    field("rules", "Rules or conventions", false, "3.7.2", ""),
    field("revisionHistory", "Dates of description", false, "3.7.3", ""),
    field("preferredCitation", "Preferred citation", false, "", "prefercite"),
    field("location", "Physical location", false, "", "physloc physicalobjectlocation"),
];

fn plain(name: &str) -> String {
    name.chars().filter(|mark| mark.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl StandardField {
    /// The field with this name or label, however it is spaced, and with or without `dc:` before it.
    pub fn named(name: &str) -> Option<&'static Self> {
        let lower = name.trim().to_lowercase();
        let bare =
            ["dc:", "dc.", "dcterms:", "dcterms."].iter().find_map(|prefix| lower.strip_prefix(prefix));
        let name = plain(bare.unwrap_or(&lower));
        STANDARD_FIELDS.iter().find(|field| plain(field.name) == name || plain(field.label) == name)
    }

    /// As [`Self::named`], also by what other programs and languages call it.
    pub fn known_as(name: &str) -> Option<&'static Self> {
        let name_there = plain(name);
        let has_it = |field: &&Self| field.other_names.split_whitespace().any(|other| other == name_there);
        Self::named(name).or_else(|| STANDARD_FIELDS.iter().find(has_it))
    }
}

/// Whether what a field says of a whole is true of its parts.
pub fn is_inherited(name: &str) -> bool {
    !["levelOfDescription", "extentAndMedium"].contains(&name)
}

/// A field's label in English.
pub fn label_of(name: &str) -> &str {
    STANDARD_FIELDS.iter().find(|field| field.name == name).map_or(name, |field| field.label)
}

/// Built-in fields come first, in their order.
pub fn rank_of(name: &str) -> usize {
    STANDARD_FIELDS.iter().position(|field| field.name == name).unwrap_or(STANDARD_FIELDS.len())
}
