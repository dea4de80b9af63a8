//! Reads a band from the strips or tiles that it crosses, each row of them on its own thread.

use super::{
    chunk::{self, Stream},
    layout::Layout,
};
use crate::{
    Area, Picture,
    guard::{damaged, guarded, read_failure},
    original::read_at,
    raster::Rows,
};
use postil_model::{Result, phrase};
use rayon::prelude::*;
use std::{collections::HashMap, io::Read};

/// Chunks that have been read in part, each with the row that comes next in it.
type Open = HashMap<usize, (Stream, u32)>;

/// `area` counts only every `step`th row.
pub fn rows(layout: &Layout, area: Area, step: u32) -> Rows<'_> {
    let (mut next, mut open) = (area.y, Open::new());
    Box::new(move |count| {
        let wanted: Vec<u32> = (next..next + count).map(|row| row * step + step / 2).collect();
        next += count;
        let mut band = Picture::black((area.width, count), layout.colour().channels());
        let stride = band.stride();
        let mut rest = &mut band.data[..];
        let mut tasks = Vec::new();
        let together = if layout.is_addressable() { 128 } else { usize::MAX };
        for rows in wanted
            .chunk_by(|a, b| a / layout.chunk.1 == b / layout.chunk.1)
            .flat_map(|rows| rows.chunks(together))
        {
            let (pixels, after) = rest.split_at_mut(rows.len() * stride);
            tasks.push((rows, pixels, std::mem::take(&mut open)));
            rest = after;
        }
        let last = tasks.len().saturating_sub(1);
        let read = |(index, (rows, pixels, mut open)): (usize, (&[u32], &mut [u8], Open))| {
            guarded(|| read_chunk_row(layout, area, rows, pixels, &mut open))?;
            Ok((index == last).then_some(open))
        };
        let left_open: Vec<Option<Open>> =
            tasks.into_par_iter().enumerate().map(read).collect::<Result<_>>()?;
        open = left_open.into_iter().flatten().next().unwrap_or_default();
        Ok(band)
    })
}

fn read_chunk_row(
    layout: &Layout,
    area: Area,
    rows: &[u32],
    pixels: &mut [u8],
    open: &mut Open,
) -> Result<()> {
    let (samples, colour, (across, down)) = (&layout.samples, layout.colour(), layout.grid());
    let (channels, stride) = (colour.channels(), pixels.len() / rows.len());
    let mut stored = vec![0; layout.row_bytes()];
    for column in area.x / layout.chunk.0..=(area.x + area.width - 1) / layout.chunk.0 {
        let left = area.x.max(column * layout.chunk.0);
        let width = ((area.x + area.width).min((column + 1) * layout.chunk.0) - left) as usize;
        let first = (left % layout.chunk.0) as usize;
        let mut unpacked = vec![0; width * samples.unpacked_count()];
        for (row, line) in rows.iter().zip(pixels.chunks_exact_mut(stride)) {
            let to = &mut line[(left - area.x) as usize * channels..][..width * channels];
            let (chunk, within) =
                ((row / layout.chunk.1) as usize * across + column as usize, row % layout.chunk.1);
            if layout.is_addressable() && samples.is_unpacked() && colour.is_plain() {
                read_addressed(layout, chunk, within, first, to)?;
                continue;
            }
            for plane in 0..samples.planes() {
                let index = chunk + plane * across * down;
                if layout.is_addressable() {
                    let bytes = samples.bits_a_pixel() / 8;
                    read_addressed(
                        layout,
                        index,
                        within,
                        first,
                        &mut stored[first * bytes..][..width * bytes],
                    )?;
                } else {
                    read_streamed(layout, index, within, &mut stored, open)?;
                }
                if !samples.is_unpacked() {
                    samples.unpack(&stored, plane, first, &mut unpacked);
                }
            }
            samples.convert_model(&mut unpacked);
            let ready = if samples.is_unpacked() {
                &stored[first * samples.count..][..unpacked.len()]
            } else {
                &unpacked
            };
            colour.convert(ready, to);
        }
    }
    Ok(())
}

fn read_addressed(layout: &Layout, chunk: usize, row: u32, first: usize, bytes: &mut [u8]) -> Result<()> {
    let (start, length) = layout.chunks[chunk];
    if length == 0 {
        bytes.fill(0);
        return Ok(());
    }
    let offset = start
        + u64::from(row) * layout.row_bytes() as u64
        + (first * layout.samples.bits_a_pixel() / 8) as u64;
    read_at(&layout.source.file, offset, bytes).map_err(read_failure)
}

fn read_streamed(layout: &Layout, chunk: usize, row: u32, bytes: &mut [u8], open: &mut Open) -> Result<()> {
    let (mut stream, next) = match open.remove(&chunk) {
        Some(begun) => begun,
        None => (chunk::open(layout, chunk)?, 0),
    };
    for _ in next..=row {
        stream.read_exact(bytes).map_err(|error| match error.kind() {
            std::io::ErrorKind::UnexpectedEof => damaged(phrase!(
                "tiff.compressedDataEndsBefore",
                "its compressed data ends before its picture does"
            )),
            _ => damaged(error),
        })?;
    }
    layout.samples.undo_prediction(bytes);
    if row + 1 < layout.chunk.1 {
        open.insert(chunk, (stream, row + 1));
    }
    Ok(())
}
