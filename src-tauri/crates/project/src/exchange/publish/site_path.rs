//! Places in a published site.

use crate::output::Destination;
use postil_model::Result;
use postil_system::legal_name;
use serde_json::Value;
use std::{collections::HashSet, fs, io::Read, path::PathBuf};

/// A place in the site, on disk and on the web.
pub struct SitePath {
    pub path: PathBuf,
    pub url: String,
}

impl SitePath {
    pub fn join(&self, name: &str) -> Self {
        Self { path: self.path.join(name), url: format!("{}/{name}", self.url) }
    }

    pub fn save(&self, mut bytes: impl Read) -> Result<()> {
        let destination = Destination::File(self.path.clone());
        fs::create_dir_all(self.path.parent().unwrap_or(&self.path))
            .map_err(|error| destination.failure(&error))?;
        destination.write(|file| {
            std::io::copy(&mut bytes, file).map(drop).map_err(|error| destination.failure(&error))
        })
    }

    pub fn save_json(&self, value: &Value) -> Result<()> {
        self.save(format!("{value:#}\n").as_bytes())
    }
}

/// A folder's name for a label, legal on every system and unlike those that are taken.
pub fn slug(label: &str, taken: &mut HashSet<String>) -> String {
    let words: Vec<&str> = label
        .split(|mark: char| !mark.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(8)
        .collect();
    let base = legal_name(&words.join("-").to_lowercase()).unwrap_or("source".into());
    // A device's name has been given an underscore, which would hide the folder on some hosts.
    let base = base.replace('_', "source-");
    let names = (1..).map(|number| if number == 1 { base.clone() } else { format!("{base}-{number}") });
    names.into_iter().find(|name| taken.insert(name.clone())).unwrap_or_default()
}
