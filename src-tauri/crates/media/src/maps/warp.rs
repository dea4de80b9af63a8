//! A scan as Web Mercator tiles.

use super::Placement;
use crate::{Picture, draw::View};
use postil_model::{Bounds, Point, Rectangle, Result, Shape};

/// The side of a map tile, in pixels.
pub const WARP_SIDE: u32 = 256;
/// The transform is worked out exactly at the corners of cells of this size, and blended between.
const CELL: u32 = 16;
const NODES: u32 = WARP_SIDE / CELL + 1;

/// Where one tile's pixels lie on the scan.
pub struct Warp(Vec<Option<Point>>);

impl Warp {
    /// For one Web Mercator tile of a placed scan.
    pub fn new(placement: &Placement, zoom: u8, x: u32, y: u32) -> Self {
        let across = |tile: u32, node: u32| {
            (f64::from(tile) + f64::from(node) / f64::from(NODES - 1)) / f64::from(zoom).exp2()
        };
        let node = |index: u32| {
            let latitude =
                (std::f64::consts::PI * (1.0 - 2.0 * across(y, index / NODES))).sinh().atan().to_degrees();
            placement.pixel([
                (across(x, index % NODES) * 360.0 - 180.0).clamp(-179.999_999, 179.999_999),
                latitude,
            ])
        };
        Self((0..NODES * NODES).map(node).collect())
    }

    fn pixel(&self, index: u32) -> Option<Point> {
        let (x, y) = (index % WARP_SIDE, index / WARP_SIDE);
        let [fx, fy] = [x, y].map(|along| (f64::from(along % CELL) + 0.5) / f64::from(CELL));
        let corner = |dx: u32, dy: u32| self.0[((y / CELL + dy) * NODES + x / CELL + dx) as usize];
        let (a, b, c, d) = (corner(0, 0)?, corner(1, 0)?, corner(0, 1)?, corner(1, 1)?);
        Some([0, 1].map(|axis| {
            (a[axis] * (1.0 - fx) + b[axis] * fx) * (1.0 - fy) + (c[axis] * (1.0 - fx) + d[axis] * fx) * fy
        }))
    }

    /// The part of the sheet that the tile shows, at about the tile's own resolution.
    pub fn view(&self, sheet: Bounds) -> Option<View> {
        let seen = Bounds::of(self.0.iter().flatten().copied());
        let (x, y) = (seen.min_x.max(sheet.min_x).floor(), seen.min_y.max(sheet.min_y).floor());
        let area = Rectangle::upright(
            x,
            y,
            seen.max_x.min(sheet.max_x).ceil() - x,
            seen.max_y.min(sheet.max_y).ceil() - y,
        );
        let scale =
            (f64::from(WARP_SIDE) * 1.5 / (seen.max_x - seen.min_x).max(seen.max_y - seen.min_y)).min(4.0);
        let side = |length: f64| (length * scale).ceil().max(1.0) as u32;
        (area.w > 0.0 && area.h > 0.0).then(|| View { area, size: (side(area.w), side(area.h)) })
    }

    /// `picture` is that view of the scan. What lies outside the mask is transparent.
    pub fn draw(&self, view: View, picture: Picture, mask: &Shape) -> Result<(Picture, Vec<u8>)> {
        let (picture, inside) = (picture.into_rgb(), view.mask(mask)?);
        let (mut tile, mut alpha) = (Picture::black((WARP_SIDE, WARP_SIDE), 3), Vec::new());
        let (Rectangle { x: left, y: top, w, h, .. }, (width, height)) = (view.area, view.size);
        for (index, to) in (0..).zip(tile.data.chunks_exact_mut(3)) {
            let within = self
                .pixel(index)
                .map(|[x, y]| [(x - left) / w, (y - top) / h])
                .filter(|at| at.iter().all(|part| (0.0..1.0).contains(part)));
            let from = within.map(|[x, y]| {
                (y * f64::from(height)) as usize * width as usize + (x * f64::from(width)) as usize
            });
            from.inspect(|from| to.copy_from_slice(&picture.data[from * 3..][..3]));
            alpha.push(from.map_or(0, |from| inside.as_ref().map_or(255, |inside| inside[from])));
        }
        Ok((tile, alpha))
    }
}
