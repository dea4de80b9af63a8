//! The places in people's own gazetteers.

use crate::Store;
use postil_model::Result;
use postil_world::{Town, plain};
use rusqlite::{Row, params};

const COLUMNS: &str =
    "SELECT name, country, region, population, longitude, latitude, iri, gazetteer FROM named_places";

fn read(row: &Row) -> rusqlite::Result<Town> {
    let mut town = Town::default();
    (town.name, town.country, town.region, town.population) =
        (row.get(0)?, row.get(1)?, row.get(2)?, row.get(3)?);
    (town.lon, town.lat, town.iri, town.gazetteer) = (row.get(4)?, row.get(5)?, row.get(6)?, row.get(7)?);
    Ok(town)
}

impl Store {
    /// Replaces the gazetteer of this name. Each place comes with its other names.
    pub fn save_gazetteer(&self, name: &str, places: &[(Town, Vec<String>)]) -> Result<()> {
        self.touch_library()?;
        self.execute("DELETE FROM named_places WHERE gazetteer = ?", [name])?;
        places.iter().try_for_each(|(town, others)| {
            let words: String = std::iter::once(&town.name)
                .chain(others)
                .map(|name| format!("| {} |", plain(name)))
                .collect();
            self.execute(
                "INSERT INTO named_places VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                params![
                    name,
                    words,
                    town.name,
                    town.country,
                    town.region,
                    town.population,
                    town.lon,
                    town.lat,
                    town.iri
                ],
            )
        })
    }

    /// The name of each, and how many places it has.
    pub fn gazetteers(&self) -> Result<Vec<(String, u32)>> {
        self.rows("SELECT gazetteer, count(*) FROM named_places GROUP BY gazetteer", [], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })
    }

    /// The places with just this plain name, or else with a word that starts so. The largest first.
    pub fn named_places(&self, plain_name: &str, is_whole: bool, limit: u32) -> Result<Vec<Town>> {
        let words = if is_whole { format!("| {plain_name} |") } else { format!(" {plain_name}") };
        self.rows(
            &format!("{COLUMNS} WHERE instr(words, ?) > 0 ORDER BY population DESC, rowid LIMIT ?"),
            params![words, limit],
            read,
        )
    }
}
