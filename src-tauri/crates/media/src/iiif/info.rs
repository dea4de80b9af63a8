//! What an image service says that it can do, and the requests that follow from it.

use super::{kind, list, measure, size};
use crate::{
    Area, Size,
    raster::{MAX_PIXELS, MAX_SIDE},
    tiles::{Grid, Tile},
};
use postil_model::{Result, failure};
use serde_json::Value;

const USUAL_TILE: u32 = 512;
const TILE_SIDES: std::ops::RangeInclusive<u32> = 16..=4096;

#[derive(Debug)]
pub struct Info {
    version: u8,
    size: Size,
    /// `None` if the service gives only whole images.
    pub grid: Option<Grid>,
    /// A static service's further entries in `tiles`, which have the levels that `grid` lacks in its own size of tile.
    other_grids: Vec<Grid>,
    /// The endings of its files, in the order in which they are tried.
    formats: Vec<String>,
    /// Largest first.
    sizes: Vec<Size>,
}

impl Info {
    pub fn read(info: &Value) -> Result<Self> {
        let pixels =
            |value: &Value| size(value).map(|(width, height)| (width.ceil() as u32, height.ceil() as u32));
        let is_sane = |(width, height): &Size| {
            *width.max(height) <= MAX_SIDE && u64::from(*width) * u64::from(*height) <= MAX_PIXELS
        };
        let size = pixels(info).filter(is_sane).ok_or_else(|| {
            failure!(
                Unsupported,
                "info.imageServiceGivesNo",
                "The image service gives no size, or one past the limit of {limit} pixels a side.",
                limit = MAX_SIDE
            )
        })?;
        let claims = format!(
            "{} {} {}",
            info["@context"],
            kind(info),
            list(&info["profile"]).first().unwrap_or(&Value::Null)
        );
        let version = match claims {
            _ if claims.contains("image/3") || claims.contains("ImageService3") => 3,
            _ if claims.contains("image-api") || claims.contains("image/1") => 1,
            _ => 2,
        };
        let mut sizes: Vec<Size> = list(&info["sizes"]).iter().filter_map(pixels).collect();
        sizes.sort_by(|a, b| b.cmp(a));
        let is_static = claims.contains("level0") || info["profile"].is_null();
        let preferred = list(&info["preferredFormats"])
            .iter()
            .chain(list(&info["extraFormats"]))
            .filter_map(Value::as_str);
        let mut formats: Vec<String> =
            preferred.filter(|format| ["png", "webp"].contains(format)).take(1).map(str::to_owned).collect();
        // Every service must have JPEG, but some static ones have only what they prefer.
        let prefers_another =
            is_static && formats.first().is_some_and(|format| info["preferredFormats"][0] == **format);
        formats.insert(usize::from(prefers_another), "jpg".into());
        let mut grids = listed_grids(info, size);
        let grid = if is_static {
            all_levels(&mut grids)
        } else {
            Some(free_grid(info, size, grids.drain(..).next()))
        };
        Ok(Self { version, size, grid, other_grids: grids, formats, sizes })
    }

    /// The entry in `tiles` that has a level, unless it has the size of tile that `grid` has.
    pub fn other_grid_with(&self, factor: u32) -> Option<&Grid> {
        self.other_grids.iter().find(|grid| grid.factors.contains(&factor))
    }

    fn requests(&self, regions: &[String], sizes: &[String]) -> Vec<String> {
        let quality = if self.version == 1 { "native" } else { "default" };
        let in_format = |format| {
            sizes.iter().flat_map(move |size| {
                regions.iter().map(move |region| format!("{region}/{size}/0/{quality}.{format}"))
            })
        };
        self.formats.iter().flat_map(in_format).collect()
    }

    /// The canonical form first, then the others that static services have been seen to use.
    /// None needs more than level 1 of a server, so none is `!w,h`.
    pub fn tile_requests(&self, grid: &Grid, tile: Tile) -> Vec<String> {
        let (area, (width, height)) = (grid.area(tile), grid.area_in_level(tile).size());
        let mut regions = vec![format!("{},{},{},{}", area.x, area.y, area.width, area.height)];
        if area == Area::whole(self.size) {
            regions.insert(0, "full".into());
        }
        let mut sizes = self.size_forms((width, height)).to_vec();
        sizes.extend((tile.factor == 1).then(|| self.unscaled_forms()[0].to_owned()));
        // Some tilers round down at the edges, where the specification rounds up.
        let rounded_down = ((area.width / tile.factor).max(1), (area.height / tile.factor).max(1));
        sizes.extend(
            (rounded_down != (width, height)).then(|| self.size_forms(rounded_down)).into_iter().flatten(),
        );
        self.requests(&regions, &sizes)
    }

    /// For a service without tiles: the largest whole image first.
    pub fn whole_requests(&self) -> Vec<String> {
        let mut sizes: Vec<String> = self.sizes.iter().flat_map(|size| self.size_forms(*size)).collect();
        // Where the list stops short of the full size, the server may still give that.
        let at = if self.sizes.first() == Some(&self.size) { 2 } else { 0 };
        sizes.splice(at..at, self.unscaled_forms().map(str::to_owned));
        self.requests(&["full".into()], &sizes)
    }

    fn size_forms(&self, (width, height): Size) -> [String; 2] {
        let (both, one) = (format!("{width},{height}"), format!("{width},"));
        if self.version == 3 { [both, one] } else { [one, both] }
    }

    fn unscaled_forms(&self) -> [&'static str; 2] {
        if self.version == 3 { ["max", "full"] } else { ["full", "max"] }
    }
}

/// The one with the finest level first.
fn listed_grids(info: &Value, size: Size) -> Vec<Grid> {
    let entries = if info["tiles"].is_null() { &[Value::Null] } else { list(&info["tiles"]) };
    let mut grids: Vec<Grid> = entries.iter().filter_map(|tiles| listed_grid(info, tiles, size)).collect();
    grids.sort_by_key(|grid| grid.factors[0]);
    grids
}

/// The first grid, with the levels of the others too. Left in `grids` are the levels with another size of tile.
fn all_levels(grids: &mut Vec<Grid>) -> Option<Grid> {
    let mut all = (!grids.is_empty()).then(|| grids.remove(0))?;
    for grid in grids.iter_mut() {
        grid.factors.retain(|factor| !all.factors.contains(factor));
        all.factors.extend(&grid.factors);
    }
    grids.retain(|grid| grid.tile != all.tile);
    all.factors.sort_unstable();
    Some(all)
}

fn listed_grid(info: &Value, tiles: &Value, size: Size) -> Option<Grid> {
    let width = measure(&tiles["width"]).or(measure(&info["tile_width"]))? as u32;
    let height =
        measure(&tiles["height"]).or(measure(&info["tile_height"])).map_or(width, |height| height as u32);
    let listed = list(&tiles["scaleFactors"]).iter().chain(list(&info["scale_factors"]));
    let mut factors: Vec<u32> = listed
        .filter_map(measure)
        .map(|factor| factor as u32)
        .filter(|factor| (1..=MAX_SIDE).contains(factor))
        .collect();
    factors.sort_unstable();
    factors.dedup();
    // Servers often list levels smaller than one tile without having them.
    let enough = factors
        .iter()
        .position(|factor| size.0.div_ceil(*factor) <= width && size.1.div_ceil(*factor) <= height);
    factors.truncate(enough.map_or(factors.len(), |last| last + 1));
    let is_usable = TILE_SIDES.contains(&width) && TILE_SIDES.contains(&height) && !factors.is_empty();
    is_usable.then_some(Grid { size, tile: (width, height), factors })
}

/// A server that cuts any region is asked for its own tiles, within its limits, at every level.
fn free_grid(info: &Value, size: Size, listed: Option<Grid>) -> Grid {
    let limit = |key: &str| {
        std::iter::once(info).chain(list(&info["profile"])).find_map(|place| measure(&place[key]))
    };
    let limits = [limit("maxWidth"), limit("maxHeight"), limit("maxArea").map(f64::sqrt)];
    let most = limits.into_iter().flatten().fold(f64::from(*TILE_SIDES.end()), f64::min) as u32;
    let (width, height) = listed.map_or((USUAL_TILE, USUAL_TILE), |grid| grid.tile);
    let fit = |side: u32| side.min(most).max(*TILE_SIDES.start());
    Grid::halving(size, (fit(width), fit(height)))
}
