//! Descriptions that were made elsewhere: a spreadsheet, AtoM's CSV, an EAD finding aid, or METS.

mod ead;
mod mets;
mod sheet;

use crate::xml;
use postil_model::{Result, description::StandardField, failure};

/// The largest such file that is read.
pub const MAX_BYTES: u64 = 256 << 20;

/// One row, component or division.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Described {
    /// Where it stands in its file, such as `Row 3`.
    pub place: String,
    /// The index of the one that it is part of, which comes before it.
    pub parent: Option<usize>,
    /// The files that it names. Each has the paths of all its versions, as they are written.
    pub files: Vec<Vec<String>>,
    /// Names that may be those of its folder or file, the surest first. One may be a path.
    pub names: Vec<String>,
    /// Fields and their values. A built-in field has its own name here, whatever the file calls it.
    pub fields: Vec<(String, String)>,
}

impl Described {
    /// A field that is given again gains the value.
    fn add(&mut self, name: &str, value: &str) {
        let (name, value) =
            (StandardField::known_as(name).map_or(name.trim(), |field| field.name), value.trim());
        match self.fields.iter_mut().find(|(own, _)| own == name) {
            _ if value.is_empty() => {}
            Some((_, earlier)) if earlier.split("; ").any(|own| own == value) => {}
            Some((_, earlier)) => {
                *earlier += &format!("{}{value}", if earlier.ends_with('.') { "\n\n" } else { "; " })
            }
            None => self.fields.push((name.to_owned(), value.to_owned())),
        }
    }

    /// The value of one of its fields.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    fn name_by_fields(&mut self) {
        let names = ["identifier", "shelfmark", "title"].map(|name| self.field(name).map(str::to_owned));
        self.names.extend(names.into_iter().flatten());
    }
}

/// The words inside an element, on one line.
fn words_in(node: roxmltree::Node) -> String {
    let piece = |part: roxmltree::Node| match part.tag_name().name() {
        "" => part.text().filter(|_| part.is_text()).unwrap_or_default().to_owned(),
        // These stand inside a sentence.
        "emph" | "title" | "ref" | "extref" => String::new(),
        _ => " ".to_owned(),
    };
    node.descendants().map(piece).collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// `names_something` says whether a text is the name of anything in the library. It finds the column that names the
/// files in a sheet whose header does not tell.
pub fn read(bytes: &[u8], names_something: &dyn Fn(&str) -> bool) -> Result<Vec<Described>> {
    let Some(root) = xml::root_name(&bytes[..bytes.len().min(16 << 10)]) else {
        return sheet::read(bytes, names_something);
    };
    let text = xml::decode(bytes);
    let document = xml::parse(&text)?;
    let find = |name: &str| document.descendants().find(|node| node.tag_name().name() == name);
    match (find("archdesc"), find("mets")) {
        (_, Some(root)) => Ok(mets::read(root)),
        (Some(top), _) => Ok(ead::read(top)),
        _ => Err(failure!(
            Unsupported,
            "descriptions.otherXml",
            "It is XML of the kind “{root}”, and neither EAD nor METS.",
            root
        )),
    }
}
