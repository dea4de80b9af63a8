//! The extent and resolution of the result, and where each of its tiles lies on the scan.

use super::SIDE;
use crate::{
    Size,
    maps::{Placement, Projection, placement::near},
};
use postil_model::{Bounds, Point, Rectangle, Result, Shape, failure};
use rayon::prelude::*;
use std::ops::Range;

/// How many points along each side of the sheet are projected to find its extent.
const SAMPLES: u32 = 32;
/// A result with more than this many times the scan's pixels comes of a fit or a system that does not suit it.
const MOST_GROWTH: f64 = 40.0;

pub struct Plan {
    pub size: (usize, usize),
    /// The top left corner, and the side of a pixel, in the system's units.
    pub origin: Point,
    pub resolution: f64,
    pub code: u16,
    pub is_degrees: bool,
    /// The transform is worked out exactly at the corners of cells of this many pixels, and blended between.
    pub cell: usize,
    pub tiles: Vec<PlannedTile>,
}

pub struct PlannedTile {
    /// Its column and row.
    pub position: (usize, usize),
    /// The corners of its cells among the stored pixels, row by row. Not a number where there is no such place.
    pub nodes: Vec<Point>,
    /// The stored rows that it needs. Empty if it misses the scan.
    pub rows: Range<u32>,
}

impl Plan {
    /// Pixels are square, and as many lie along the sheet's diagonal as on the scan, as GDAL has it.
    pub fn new(
        placement: &Placement,
        mask: &Shape,
        system: Projection,
        canvas: (f64, f64),
        stored: Size,
        to_stored: &(dyn Fn(Point) -> Point + Sync),
    ) -> Result<Self> {
        let name = system.name().to_owned();
        let named = system.code().and_then(crate::maps::registry::system_with).zip(system.code());
        let (named, code) = named.ok_or_else(|| {
            failure!(
                Unsupported,
                "cog.needsCode",
                "A GeoTIFF is written in a system with an EPSG code, which {name} lacks.",
                name
            )
        })?;
        let unsuited = || {
            failure!(
                Invalid,
                "cog.unsuited",
                "The sheet cannot be drawn in {name}. Choose a system that is meant for its area.",
                name
            )
        };
        let Bounds { min_x, min_y, max_x, max_y } = mask.bounds();
        let (x, y) = (min_x.max(0.0), min_y.max(0.0));
        let sheet = Rectangle::upright(x, y, max_x.min(canvas.0) - x, max_y.min(canvas.1) - y);
        let at = |across: f64, down: f64| [sheet.x + sheet.w * across, sheet.y + sheet.h * down];
        let middle = placement.place(at(0.5, 0.5)).ok_or_else(unsuited)?;
        // The shift is chosen where the sheet's own was, so that the two cancel out.
        let system = system.around_place(placement.place([0.0, 0.0]).unwrap_or(middle));
        let project = |pixel| {
            placement
                .place(pixel)
                .and_then(|[longitude, latitude]| system.project([near(longitude, middle[0]), latitude]))
        };
        let share = |step: u32| f64::from(step) / f64::from(SAMPLES);
        let extent = Bounds::of(
            (0..=SAMPLES)
                .flat_map(|row| (0..=SAMPLES).map(move |column| at(share(column), share(row))))
                .filter_map(project),
        );
        let diagonal = |to: &dyn Fn(Point) -> Option<Point>| {
            let ([x, y], [u, v]) = (to(at(0.0, 0.0))?, to(at(1.0, 1.0))?);
            Some((x - u).hypot(y - v))
        };
        let resolution = diagonal(&project)
            .zip(diagonal(&|pixel| Some(to_stored(pixel))))
            .map(|(units, pixels)| units / pixels)
            .ok_or_else(unsuited)?;
        let [width, height] =
            [extent.max_x - extent.min_x, extent.max_y - extent.min_y].map(|side| side / resolution);
        let is_sound = width.min(height) > 0.0
            && width.max(1.0) * height.max(1.0) < MOST_GROWTH * f64::from(stored.0) * f64::from(stored.1);
        if !is_sound {
            return Err(unsuited());
        }
        let [width, height] = [width, height].map(|side| (side.round() as usize).max(1));
        let (origin, cell) =
            ([extent.min_x, extent.max_y], (width.max(height) / 128).next_power_of_two().clamp(4, 64));
        let (columns, across) = (width.div_ceil(SIDE), SIDE / cell + 1);
        let tile = |index: usize| {
            let position = (index % columns, index / columns);
            let node = |index: usize| {
                let (x, y) =
                    (position.0 * SIDE + index % across * cell, position.1 * SIDE + index / across * cell);
                let place =
                    system.to_degrees([origin[0] + x as f64 * resolution, origin[1] - y as f64 * resolution]);
                place.and_then(|place| placement.pixel(place)).map_or([f64::NAN; 2], to_stored)
            };
            let nodes: Vec<Point> = (0..across * across).map(node).collect();
            let seen = Bounds::of(nodes.iter().copied().filter(|[x, _]| x.is_finite()));
            let is_on_scan = seen.max_x > 0.0 && seen.min_x < stored.0.into() && seen.max_y > 0.0;
            let rows = if is_on_scan {
                (seen.min_y - 1.0) as u32..((seen.max_y + 2.0) as u32).min(stored.1)
            } else {
                0..0
            };
            PlannedTile { position, nodes, rows }
        };
        let tiles = (0..columns * height.div_ceil(SIDE)).into_par_iter().map(tile).collect();
        Ok(Self {
            size: (width, height),
            origin,
            resolution,
            code,
            is_degrees: named.is_degrees,
            cell,
            tiles,
        })
    }
}
