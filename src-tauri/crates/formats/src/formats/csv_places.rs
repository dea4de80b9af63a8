//! CSV with a latitude and a longitude, or with WKT. A row is read as the feature that it amounts to.

use super::geojson;
use crate::table::{Row, Table, plain_name};
use postil_model::{Place, degrees, message, phrase};
use serde_json::{Map, Value, json};

const LATITUDES: [&str; 8] =
    ["latitude", "lat", "decimallatitude", "latitud", "breite", "breitengrad", "latdd", "y"];
const LONGITUDES: [&str; 10] =
    ["longitude", "lon", "lng", "long", "decimallongitude", "longitud", "länge", "längengrad", "londd", "x"];
const SHAPES: [&str; 6] = ["wkt", "geowkt", "geometry", "geom", "thegeom", "wktgeom"];
const SUMS: [&str; 7] = ["total", "totals", "grandtotal", "sum", "summe", "gesamt", "suma"];
/// The columns of Postil's own CSV that say nothing more about a place.
const IGNORED: [&str; 11] =
    ["selector", "canvas", "canvas_label", "x", "y", "width", "height", "svg", "source", "path", "page"];

fn is_header(names: &[String]) -> bool {
    let has = |wanted: &[&str]| names.iter().any(|name| wanted.contains(&name.as_str()));
    has(&SHAPES) || (has(&LATITUDES) && has(&LONGITUDES))
}

fn ends_in_a_sum(table: &Table, column: usize) -> bool {
    let number = |(_, cells): &Row| cells.get(column).and_then(|cell| degrees::angle(cell.trim()));
    table.rows.split_last().is_some_and(|(last, above)| {
        let sum: f64 = above.iter().filter_map(number).sum();
        last.1.iter().any(|cell| SUMS.contains(&plain_name(cell).as_str()))
            && number(last).is_some_and(|number| (number - sum).abs() < 0.01)
    })
}

/// `None` if the text is no such table.
pub fn read(text: &str) -> Option<Vec<(u64, Result<Value, String>)>> {
    let table = Table::find(text, is_header)?;
    let (shape, latitude, longitude) =
        (table.column(&SHAPES), table.column(&LATITUDES), table.column(&LONGITUDES));
    // In Postil's own CSV, `x` and `y` are pixels.
    let is_own = table.column(&["canvaslabel"]).is_some();
    let feature = |cells: &[String]| {
        let cell = |column: Option<usize>| {
            column.and_then(|index| cells.get(index)).map(|cell| cell.trim()).filter(|cell| !cell.is_empty())
        };
        if cells.iter().skip(table.header.len()).any(|cell| !cell.trim().is_empty()) {
            return Err(phrase!("gazetteer.rowMoreCellsHeader", "The row has more cells than the header. Put quotes around numbers with a decimal comma, and around WKT.").to_owned());
        }
        let angle = |text: &str| {
            degrees::angle(text).ok_or_else(|| {
                message!("gazetteer.notNumberDegrees", "“{text}” is not a number of degrees.", text)
            })
        };
        let place = match (cell(shape), cell(latitude).zip(cell(longitude)).filter(|_| !is_own)) {
            (Some(wkt), _) => Place::parse(wkt),
            (None, Some((latitude, longitude))) => {
                Place::of(&geo_types::Point::new(angle(longitude)?, angle(latitude)?).into())
            }
            (None, None) => {
                return Err(phrase!("gazetteer.rowGivesNoPlace", "The row gives no place.").to_owned());
            }
        };
        let geometry = place.and_then(|place| place.geometry()).map_err(|failure| failure.message)?;
        let others = table.header.iter().enumerate().filter(|(index, name)| {
            let is_ignored = name.is_empty() || is_own && IGNORED.contains(&name.as_str());
            !is_ignored && ![shape, latitude, longitude].contains(&Some(*index))
        });
        let properties: Map<String, Value> =
            others.filter_map(|(index, name)| Some((name.clone(), json!(cell(Some(index))?)))).collect();
        Ok(
            json!({"type": "Feature", "geometry": geojson::write_geometry(&geometry), "properties": properties}),
        )
    };
    let mut features: Vec<_> = table.rows.iter().map(|(line, cells)| (*line, feature(cells))).collect();
    if let Some((_, last)) =
        features.last_mut().filter(|_| latitude.is_some_and(|column| ends_in_a_sum(&table, column)))
    {
        *last = Err(phrase!("gazetteer.rowAddsUpThose", "The row adds up those above it, and is no place.")
            .to_owned());
    }
    Some(features)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_row_of_sums_is_no_place_but_a_place_called_total_is() {
        let last_is_read = |row: &str| {
            let rows = super::read(&format!("name,lat,lon\nMill,1.5,2\nFord,3,4\n{row}\n")).unwrap();
            rows[2].1.is_ok()
        };
        assert_eq!(["Total,4.5,6", "Total,48.8,2.2", "Weir,4.5,6"].map(last_is_read), [false, true, true]);
    }
}
