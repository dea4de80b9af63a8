//! Finds towns by name or by area. All three files list them largest first; `build.rs` has their layout.

use crate::plain;
use memchr::memmem;
use serde::Serialize;
use ts_rs::TS;

const ROWS: &str = include_str!(concat!(env!("OUT_DIR"), "/towns.tsv"));
const NAMES: &str = include_str!(concat!(env!("OUT_DIR"), "/names.txt"));
const POINTS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/points.bin"));
const COUNTRIES: &str = include_str!(concat!(env!("OUT_DIR"), "/countries.tsv"));

/// A named place in a gazetteer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Town {
    /// Its name.
    pub name: String,
    /// An ISO 3166 code, or what a person's own gazetteer gives. It may be empty.
    pub country: String,
    /// The state, province or county. It may be empty.
    pub region: String,
    /// 0 if it is not known.
    pub population: u32,
    /// Its longitude.
    pub lon: f64,
    /// Its latitude.
    pub lat: f64,
    /// Its address in its gazetteer.
    pub iri: Option<String>,
    /// The name of a person's own gazetteer. `None` for GeoNames.
    pub gazetteer: Option<String>,
}

/// What a person has typed, such as `Paris` or `Paris, Texas`.
pub struct TypedName {
    /// The name, as [`plain`] gives it.
    pub name: String,
    /// The starts of its region or country.
    within: Vec<String>,
}

impl TypedName {
    /// What follows a comma narrows it down.
    pub fn new(text: &str) -> Self {
        let mut parts = text.split(',').map(plain).filter(|part| !part.is_empty());
        let usual_code = |part: String| match part.as_str() {
            "uk" => "gb".into(),
            "usa" => "us".into(),
            _ => part,
        };
        Self { name: parts.next().unwrap_or_default(), within: parts.map(usual_code).collect() }
    }

    /// Whether a town lies in the region and country that were typed.
    pub fn admits(&self, town: &Town) -> bool {
        self.within.iter().all(|part| {
            let country = COUNTRIES.lines().find(|line| line.get(..2) == Some(&town.country));
            let names = country.into_iter().flat_map(|line| line.split('\t'));
            names.chain([town.region.as_str(), &town.country]).any(|name| plain(name).starts_with(part))
        })
    }
}

fn town_at(offset: usize) -> Option<Town> {
    let mut cells = ROWS.get(offset..)?.lines().next()?.split('\t');
    Some(Town {
        name: cells.next()?.into(),
        country: cells.next()?.into(),
        region: cells.next()?.into(),
        population: cells.next()?.parse().ok()?,
        lon: cells.next()?.parse().ok()?,
        lat: cells.next()?.parse().ok()?,
        iri: Some(format!("https://sws.geonames.org/{}/", cells.next()?)),
        gazetteer: None,
    })
}

/// False if Postil was built without npm.
pub fn has_towns() -> bool {
    ROWS.lines().next().is_some()
}

/// First those of just that name, then those with a word that starts so, each largest first.
pub fn find_towns(typed: &TypedName, limit: usize) -> Vec<Town> {
    let name = &typed.name;
    // People write Köln as Koeln, and GeoNames has Århus for Aarhus.
    let shorter = [("ae", "a"), ("oe", "o"), ("ue", "u"), ("aa", "a")]
        .iter()
        .fold(name.clone(), |name, (long, short)| name.replace(long, short));
    let mut found: Vec<Town> = Vec::new();
    let patterns = [format!("\n {name}\t"), format!("\n {shorter}\t"), format!(" {name}")];
    for pattern in patterns.iter().filter(|_| !name.is_empty()) {
        let towns = memmem::find_iter(NAMES.as_bytes(), pattern)
            .filter_map(|at| town_at(NAMES[at + 1..].lines().next()?.split_once('\t')?.1.parse().ok()?));
        for town in towns.filter(|town| typed.admits(town)) {
            if found.len() == limit {
                return found;
            }
            found.extend((!found.contains(&town)).then_some(town));
        }
    }
    found
}

/// The largest first. West is greater than east for an area across the antimeridian.
pub fn towns_within([west, south, east, north]: [f64; 4], limit: usize) -> Vec<Town> {
    let width = if east - west >= 360.0 { 360.0 } else { (east - west).rem_euclid(360.0) };
    let (points, _) = POINTS.as_chunks::<4>().0.as_chunks::<3>();
    let number = |bytes: &[u8; 4]| f64::from(f32::from_le_bytes(*bytes));
    points
        .iter()
        .filter(|[x, y, _]| {
            (south..=north).contains(&number(y)) && (number(x) - west).rem_euclid(360.0) <= width
        })
        .filter_map(|[.., offset]| town_at(u32::from_le_bytes(*offset) as usize))
        .take(limit)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn best(typed: &str) -> String {
        let Town { name, region, country, .. } = find_towns(&TypedName::new(typed), 1).remove(0);
        format!("{name}, {region}, {country}")
    }

    #[test]
    fn a_town_is_found_however_it_is_spelled() {
        assert_eq!(best("sao paulo"), "São Paulo, São Paulo, BR");
        assert!(best("LODZ").starts_with("Łódź"));
        assert!(best("Koeln").starts_with("Köln"));
        assert!(best("St. Petersburg").ends_with("RU"));
    }

    #[test]
    fn the_whole_name_goes_before_a_larger_town_and_a_region_tells_namesakes_apart() {
        assert_eq!(best("York"), "York, England, GB");
        assert!(best("Lond").ends_with("GB") && best("Paris").ends_with("FR"));
        assert_eq!(best("Paris, Tex"), "Paris, Texas, US");
        assert_eq!(best("London, Kanada"), "London, Ontario, CA");
    }

    #[test]
    fn an_area_may_cross_the_antimeridian() {
        assert_eq!(towns_within([177.0, -20.0, -178.0, -15.0], 1)[0].name, "Suva");
        assert!(towns_within([-180.0, -90.0, 180.0, 90.0], usize::MAX).len() >= 130_000);
    }
}
