use crate::{Failure, Result};
use geo::{CoordsIter, Geometry};
use serde::{Deserialize, Serialize};
use wkt::TryFromWkt;

const MAX_NESTING: usize = 32;

/// Well-known text in WGS 84, longitude first, kept as it was written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub wkt: String,
}

impl Place {
    pub fn parse(text: &str) -> Result<Self> {
        let place = Self { wkt: text.trim().to_owned() };
        place.geometry()?;
        Ok(place)
    }

    pub fn geometry(&self) -> Result<Geometry> {
        let text = without_system(&self.wkt);
        if nesting(text) > MAX_NESTING {
            return Err(Failure::invalid(format!("The WKT is nested more than {MAX_NESTING} deep.")));
        }
        let geometry = Geometry::<f64>::try_from_wkt_str(text)
            .map_err(|error| Failure::invalid(format!("The place is not valid WKT: {error}.")))?;
        let impossible = geometry.coords_iter().find(|at| !at.x.is_finite() || at.y.abs() > 90.0);
        match impossible {
            Some(at) => Err(Failure::invalid(format!(
                "The latitude {} is past 90. WKT gives longitude first: are the two numbers swapped?",
                at.y
            ))),
            None => Ok(geometry),
        }
    }
}

/// Drops PostGIS's and GeoSPARQL's ways of saying "WGS 84, longitude first".
fn without_system(text: &str) -> &str {
    ["SRID=4326;", "<http://www.opengis.net/def/crs/OGC/1.3/CRS84>"]
        .into_iter()
        .find_map(|prefix| {
            let (start, rest) = text.split_at_checked(prefix.len())?;
            start.eq_ignore_ascii_case(prefix).then_some(rest.trim_start())
        })
        .unwrap_or(text)
}

fn nesting(text: &str) -> usize {
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_latitude_past_ninety_suggests_a_swap() {
        assert!(Place::parse("srid=4326;POINT(151.2 -33.9)").is_ok());
        assert!(Place::parse("POINT(-33.9 151.2)").unwrap_err().message.contains("swapped"));
    }
}
