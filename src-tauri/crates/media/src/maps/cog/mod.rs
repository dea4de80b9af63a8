//! A placed scan as a Cloud Optimized GeoTIFF. The scan is read once, from the top, and each tile is drawn as soon
//! as the rows that it needs are there, so memory follows the scan's width and not its area.

mod draw;
mod file;
mod levels;
mod plan;
mod source;

pub use source::ScanPixels;

use super::{Placement, Projection};
use levels::Levels;
use plan::Plan;
use postil_model::{Failure, Progress, Result, Shape};
use rayon::prelude::*;
use source::RowWindow;
use std::{fs::File, io, io::Write, sync::mpsc::sync_channel};

/// The side of a tile, in pixels.
const SIDE: usize = 256;
/// Red, green, blue and alpha.
const CHANNELS: usize = 4;

/// What to write.
pub struct Cog<'a> {
    /// The picture.
    pub scan: ScanPixels<'a>,
    /// The size of its canvas, in whose units the placement and the mask count.
    pub canvas: (f64, f64),
    /// Where it lies.
    pub placement: &'a Placement,
    /// What lies outside is transparent.
    pub mask: &'a Shape,
    /// The system of the result. It must have an EPSG code.
    pub system: Projection,
}

impl Cog<'_> {
    /// The tiles wait in `scratch`, since the file starts with their sizes. `failed` words an error in writing.
    pub fn write(
        self,
        scratch: File,
        output: &mut dyn Write,
        failed: &dyn Fn(io::Error) -> Failure,
        progress: &dyn Progress,
    ) -> Result<()> {
        let Self { scan, canvas, placement, mask, system } = self;
        let to_stored = scan.canvas_to_stored(canvas);
        let plan = Plan::new(placement, mask, system, canvas, scan.size(), &to_stored)?;
        let mask = draw::Mask::new(mask, scan.size(), &to_stored);
        let mut levels = Levels::new(plan.size, scratch);
        let (mut waiting, empty): (Vec<_>, Vec<_>) =
            plan.tiles.iter().partition(|tile| !tile.rows.is_empty());
        levels.finish(empty.iter().map(|tile| (tile.position, None)).collect()).map_err(failed)?;
        waiting.sort_by_key(|tile| std::cmp::Reverse(tile.rows.end));
        std::thread::scope(|scope| {
            let ((sender, bands), scan) = (sync_channel(1), &scan);
            let reader = scope.spawn(move || scan.each_band(&mut |band| sender.send(band).is_ok()));
            let (mut window, total) = (RowWindow::new(scan.size()), waiting.len() as u64);
            for band in bands {
                window.push(band);
                let ready = waiting.split_off(waiting.partition_point(|tile| tile.rows.end > window.end()));
                let rows = window.rows();
                for some in ready.chunks(64) {
                    let drawn = some
                        .par_iter()
                        .map(|tile| (tile.position, draw::tile(tile, plan.cell, &rows, mask.as_ref())));
                    levels.finish(drawn.collect()).map_err(failed)?;
                }
                progress.step(total - waiting.len() as u64, Some(total))?;
                let Some(needed) = waiting.iter().map(|tile| tile.rows.start).min() else { break };
                window.drop_above(needed);
            }
            reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })?;
        file::write(&plan, levels, output).map_err(failed)
    }
}
