//! The `.points` files of QGIS's georeferencer. Their rows of pixels count downwards from 0, so they are negative.

use crate::{
    gis,
    table::{Table, plain_name},
};
use postil_model::{ControlPoint, Point, Result, failure};

const SYSTEM: &str = "#CRS:";
const WGS84: &str = r#"GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]"#;

/// One row.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct PointsRow {
    /// Where it is on the scan, with y running down.
    pub pixel: Point,
    /// Where it is in the file's coordinate system.
    pub map: Point,
    /// False if it has been switched off.
    pub is_used: bool,
}

/// The coordinate system, which older files do not name, and the rows.
pub fn read(text: &str) -> Result<(Option<String>, Vec<PointsRow>)> {
    let (first, rest) =
        text.trim_start_matches('\u{feff}').trim_start().split_once(['\n', '\r']).unwrap_or_default();
    let system = first.strip_prefix(SYSTEM).map(str::trim);
    let not_points = || {
        failure!(
            Invalid,
            "points.noHeader",
            "It is not a QGIS .points file: it has no columns mapX, mapY, sourceX and sourceY."
        )
    };
    let is_header = |names: &[String]| names.contains(&plain_name("mapX"));
    let table = Table::find(if system.is_some() { rest } else { text }, is_header).ok_or_else(not_points)?;
    let columns = [&["mapx"][..], &["mapy"], &["sourcex", "pixelx"], &["sourcey", "pixely"]]
        .map(|names| table.column(names));
    let [Some(a), Some(b), Some(c), Some(d)] = columns else { return Err(not_points()) };
    let enable = table.column(&["enable"]);
    let row = |cells: &[String]| {
        let [x, y, column, row] = [a, b, c, d]
            .map(|index| gis::coordinate(&cells.get(index).map_or("", String::as_str).replace(',', ".")));
        let is_used = enable.and_then(|index| cells.get(index)).is_none_or(|cell| cell.trim() != "0");
        Ok(PointsRow { map: [x?, y?], pixel: [column?, 0.0 - row?], is_used })
    };
    let rows = (1..).zip(&table.rows).map(|(number, (_, cells))| {
        row(cells).map_err(|cause: postil_model::Failure| {
            failure!(Invalid, "points.point", "Point {number}: {cause}", number, cause)
        })
    });
    Ok((system.filter(|system| !system.is_empty()).map(str::to_owned), rows.collect::<Result<_>>()?))
}

/// In WGS 84.
pub(crate) fn write(used: &[ControlPoint], unused: &[ControlPoint]) -> String {
    let row = |ControlPoint { pixel: [column, row], place: [x, y] }: &ControlPoint, enable: u8| {
        format!("{x},{y},{column},{},{enable},0,0,0\n", 0.0 - row)
    };
    let rows: String =
        used.iter().map(|point| row(point, 1)).chain(unused.iter().map(|point| row(point, 0))).collect();
    format!("{SYSTEM} {WGS84}\nmapX,mapY,sourceX,sourceY,enable,dX,dY,residual\n{rows}")
}
