//! Finds places by name, among the towns that ship with Postil and in people's own gazetteers.

use super::Maps;
use crate::{
    encodings::{doubt_about, in_chosen},
    feature_files::{self, Reading},
};
use postil_formats::{encoding, gazetteer};
use postil_model::{Failure, Problem, Result, failure};
use postil_world::{Town, TypedName};
use serde::Serialize;
use std::path::Path;
use ts_rs::TS;

/// So many namesakes are looked through for those in the region that was typed.
const NAMESAKES: u32 = 2000;

/// A person's own list of places.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct Gazetteer {
    /// Its file's name, without the ending.
    pub name: String,
    /// How many places it has.
    pub places: u32,
    /// When it has just been loaded: how many of its rows had no name or no place.
    pub skipped: usize,
}

/// Looks among the towns that ship with Postil, best first. A region or a country may follow a comma.
pub fn find_towns(name: &str, limit: usize) -> Result<Vec<Town>> {
    if !postil_world::has_towns() {
        return Err(failure!(
            Unsupported,
            "gazetteer.notBuiltIn",
            "This Postil was built without its list of towns. Build it again with npm installed and a network, or load a gazetteer of your own."
        ));
    }
    Ok(postil_world::find_towns(&TypedName::new(name), limit))
}

impl Maps<'_> {
    /// Whole names go before parts of names, and of each a person's own places first.
    pub fn find_places(&self, name: &str, limit: usize) -> Result<Vec<Town>> {
        let typed = TypedName::new(name);
        let own = |is_whole| {
            let found = if typed.name.is_empty() {
                Vec::new()
            } else {
                self.store.named_places(&typed.name, is_whole, NAMESAKES)?
            };
            Ok::<_, Failure>(
                found.into_iter().filter(|town| typed.admits(town)).take(limit).collect::<Vec<_>>(),
            )
        };
        let towns = if self.store.gazetteers()?.is_empty() {
            find_towns(name, limit)?
        } else {
            postil_world::find_towns(&typed, limit)
        };
        let (whole, partly): (Vec<_>, Vec<_>) =
            towns.into_iter().partition(|town| postil_world::plain(&town.name) == typed.name);
        let mut found = own(true)?;
        let own_partly: Vec<Town> = own(false)?.into_iter().filter(|town| !found.contains(town)).collect();
        found.extend([whole, own_partly, partly].concat());
        found.truncate(limit);
        Ok(found)
    }

    pub fn gazetteers(&self) -> Result<Vec<Gazetteer>> {
        Ok(self
            .store
            .gazetteers()?
            .into_iter()
            .map(|(name, places)| Gazetteer { name, places, skipped: 0 })
            .collect())
    }

    pub fn load_gazetteer(&self, path: &Path, reading: Reading) -> Result<(Gazetteer, Vec<Problem>)> {
        let (bytes, about) =
            (feature_files::read_whole(path)?, |failure: Failure| failure.about(path.display()));
        let (bytes, remarks) = if feature_files::is_feature_file(path) {
            feature_files::convert(&bytes, Some(path), reading)
                .map(|converted| (converted.geojson, converted.remarks))
                .map_err(about)?
        } else {
            let (bytes, doubt) = (
                in_chosen(bytes, reading.encoding, path.display())?,
                doubt_about(path).filter(|_| reading.encoding.is_none()),
            );
            match feature_files::convert_geojson(&bytes, reading).map_err(about)? {
                Some(moved) => (moved.geojson, moved.remarks.into_iter().chain(doubt).collect()),
                None => (bytes, Vec::from_iter(doubt)),
            }
        };
        let (places, skipped) = gazetteer::read(&encoding::decode(&bytes)).map_err(about)?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        self.store.transaction(|| self.store.save_gazetteer(&name, &places))?;
        let remarks = remarks.into_iter().map(|remark| Problem::new(path.display(), remark)).collect();
        Ok((Gazetteer { name, places: places.len() as u32, skipped }, remarks))
    }

    pub fn remove_gazetteer(&self, name: &str) -> Result<()> {
        if !self.store.gazetteers()?.iter().any(|(own, _)| own == name) {
            return Err(failure!(
                NotFound,
                "gazetteer.unknown",
                "The project has no gazetteer “{name}”.",
                name
            ));
        }
        self.store.transaction(|| self.store.save_gazetteer(name, &[]))
    }
}
