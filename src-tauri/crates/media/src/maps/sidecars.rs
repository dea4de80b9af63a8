//! The small files beside a scan that give its place: a world file, a `.prj`, and GDAL's `.aux.xml`.

use super::ties::{Ties, affine, shifted};
use postil_formats::encoding;
use postil_model::{Result, failure};
use resvg::usvg::roxmltree::{Document, Node};
use std::{fs, path::Path};

const MAX_BYTES: u64 = 4 << 20;

fn beside(path: &Path, endings: &[String]) -> Option<String> {
    let spellings =
        endings.iter().flat_map(|ending| [ending.clone(), ending.to_lowercase(), ending.to_uppercase()]);
    let is_small_file = |name: &std::path::PathBuf| {
        name.metadata().is_ok_and(|facts| facts.is_file() && facts.len() < MAX_BYTES)
    };
    let bytes = fs::read(spellings.map(|ending| path.with_extension(ending)).find(is_small_file)?).ok()?;
    Some(encoding::decode(&bytes).to_string())
}

/// A world file gives the centre of the first pixel.
pub fn world_file(path: &Path) -> Option<Result<Ties>> {
    let ending = path.extension()?.to_string_lossy();
    let short: String = ending.chars().take(1).chain(ending.chars().last()).collect();
    let text = beside(path, &[format!("{short}w"), format!("{ending}w"), "wld".into()])?;
    let numbers: Option<Vec<f64>> =
        text.split_whitespace().take(6).map(|number| number.replace(',', ".").parse().ok()).collect();
    Some(match numbers.as_deref() {
        Some(&[a, d, b, e, c, f]) => Ok(shifted(affine([a, b, c, d, e, f]), 0.5)),
        _ => Err(failure!(Invalid, "geotiff.worldFileNotSix", "Its world file is not six numbers")),
    })
}

pub fn prj(path: &Path) -> Option<String> {
    beside(path, &["prj".into()])
}

/// What an `.aux.xml` says, which may be either or both.
#[derive(Default)]
pub struct AuxiliaryFile {
    pub system: Option<String>,
    pub ties: Option<Ties>,
}

pub fn auxiliary_file(path: &Path) -> Option<AuxiliaryFile> {
    let text = beside(path, &[format!("{}.aux.xml", path.extension()?.to_string_lossy())])?;
    let document = Document::parse(&text).ok()?;
    let child = |name: &str| document.root_element().children().find(|node| node.has_tag_name(name));
    let numbers = |node: Node| {
        node.text()?.split(',').map(|number| number.trim().parse().ok()).collect::<Option<Vec<f64>>>()
    };
    let pair = |node: Node, names: [&str; 2]| {
        let [x, y] = names.map(|name| node.attribute(name)?.parse().ok());
        Some([x?, y?])
    };
    let (system, points) = (child("SRS").and_then(|node| node.text()), child("GCPList"));
    let (system, ties) = match (child("GeoTransform").and_then(numbers).as_deref(), points) {
        (Some(&[c, a, b, f, d, e]), _) => (system, Some(affine([a, b, c, d, e, f]))),
        (_, Some(list)) => {
            let ties = list
                .children()
                .filter_map(|point| pair(point, ["Pixel", "Line"]).zip(pair(point, ["X", "Y"])));
            (list.attribute("Projection").or(system), Some(ties.unzip()))
        }
        _ => (system, None),
    };
    Some(AuxiliaryFile { system: system.map(str::to_owned), ties })
}
