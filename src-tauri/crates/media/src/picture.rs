//! Pixels in memory: 8-bit sRGB or grey, without alpha.

use fast_image_resize::{
    FilterType, PixelType, ResizeAlg, ResizeOptions, Resizer,
    images::{Image, ImageRef},
};
use postil_model::{Rectangle, Result, failure};

/// A width and a height in pixels.
pub type Size = (u32, u32);

/// Whole pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    /// The left edge.
    pub x: u32,
    /// The top edge.
    pub y: u32,
    /// The width.
    pub width: u32,
    /// The height.
    pub height: u32,
}

impl Area {
    /// All of a picture of this size.
    pub fn whole((width, height): Size) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    /// Its width and height.
    pub fn size(self) -> Size {
        (self.width, self.height)
    }

    /// The pixels that a rectangle touches within a picture of `size`, if any.
    pub fn covering(rectangle: Rectangle, size: Size) -> Option<Self> {
        // The tolerance keeps 10.000000001 from reaching into the next pixel.
        let span = |start: f64, length: f64, limit: u32| {
            let first = (start + 1e-6).floor().max(0.0);
            let end = (start + length - 1e-6).ceil().min(limit.into());
            (end > first).then_some((first as u32, (end - first) as u32))
        };
        let ((x, width), (y, height)) =
            (span(rectangle.x, rectangle.w, size.0)?, span(rectangle.y, rectangle.h, size.1)?);
        Some(Self { x, y, width, height })
    }

    /// The same area as a shape.
    pub fn rectangle(self) -> Rectangle {
        Rectangle::upright(self.x.into(), self.y.into(), self.width.into(), self.height.into())
    }

    /// The same area of a picture scaled from one size to another.
    pub fn scaled(self, from: Size, to: Size) -> Rectangle {
        let (sx, sy) = (f64::from(to.0) / f64::from(from.0), f64::from(to.1) / f64::from(from.1));
        let Rectangle { x, y, w, h, .. } = self.rectangle();
        Rectangle::upright(x * sx, y * sy, w * sx, h * sy)
    }
}

/// Pixels in memory, a byte to a channel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// The width.
    pub width: u32,
    /// The height.
    pub height: u32,
    /// 1 or 3.
    pub channels: usize,
    /// The rows from the top, without padding.
    pub data: Vec<u8>,
}

impl Picture {
    /// A black picture.
    pub fn black((width, height): Size, channels: usize) -> Self {
        Self { width, height, channels, data: vec![0; width as usize * height as usize * channels] }
    }

    /// A white picture in RGB.
    pub fn white((width, height): Size) -> Self {
        Self { width, height, channels: 3, data: vec![255; width as usize * height as usize * 3] }
    }

    /// Its width and height.
    pub fn size(&self) -> Size {
        (self.width, self.height)
    }

    /// The bytes in a row.
    pub fn stride(&self) -> usize {
        self.width as usize * self.channels
    }

    /// A copy of one area.
    #[must_use]
    pub fn crop(&self, area: Area) -> Self {
        let (start, length) = (area.x as usize * self.channels, area.width as usize * self.channels);
        let mut data = Vec::with_capacity(length * area.height as usize);
        for row in self.data.chunks_exact(self.stride()).skip(area.y as usize).take(area.height as usize) {
            data.extend_from_slice(&row[start..start + length]);
        }
        Self { width: area.width, height: area.height, channels: self.channels, data }
    }

    /// Whatever of `other` falls outside is left out. Both have the same channels.
    pub fn paste(&mut self, other: &Self, x: i64, y: i64) {
        let (left, top) = (x.max(0) as usize * self.channels, y.max(0) as usize);
        let (skipped, skipped_rows) = ((-x).max(0) as usize * self.channels, (-y).max(0) as usize);
        let stride = self.stride();
        let length = other.stride().saturating_sub(skipped).min(stride.saturating_sub(left));
        if length > 0 {
            let rows = other.data.chunks_exact(other.stride()).skip(skipped_rows);
            for (to, from) in self.data.chunks_exact_mut(stride).skip(top).zip(rows) {
                to[left..left + length].copy_from_slice(&from[skipped..skipped + length]);
            }
        }
    }

    /// As [`Self::paste`], for a picture on white paper that lets this one show through. Both are RGB.
    pub fn lay_over(&mut self, on_white: &Self, opacity: &Self, place: Area) {
        let mut under = self.crop(place);
        let pixels = under.data.chunks_exact_mut(3).zip(on_white.data.chunks_exact(3));
        for ((under, over), opacity) in pixels.zip(&opacity.data) {
            for (under, over) in under.iter_mut().zip(over) {
                *under =
                    over.saturating_sub((u32::from(255 - *under) * u32::from(255 - opacity) / 255) as u8);
            }
        }
        self.paste(&under, place.x.into(), place.y.into());
    }

    /// The same picture with three channels.
    #[must_use]
    pub fn into_rgb(self) -> Self {
        if self.channels == 3 {
            return self;
        }
        Self { channels: 3, data: self.data.iter().flat_map(|grey| [*grey; 3]).collect(), ..self }
    }

    /// Resamples a part, given to a fraction of a pixel, to `size`.
    pub fn resampled(self, part: Rectangle, size: Size) -> Result<Self> {
        if size == self.size() && part == Area::whole(size).rectangle() {
            return Ok(self);
        }
        let (x, y) = (part.x.max(0.0), part.y.max(0.0));
        let (w, h) = (part.w.min(f64::from(self.width) - x), part.h.min(f64::from(self.height) - y));
        self.filtered(
            size,
            &ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::CatmullRom)).crop(x, y, w, h),
        )
    }

    /// The same picture at another size.
    pub fn resized(self, size: Size) -> Result<Self> {
        let whole = Area::whole(self.size()).rectangle();
        self.resampled(whole, size)
    }

    /// A copy at another size.
    pub fn filtered_to(&self, size: Size) -> Result<Self> {
        self.filtered(size, &ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::Bilinear)))
    }

    /// Reduces by plain averaging, which needs no pixels from beyond the picture's edge.
    pub fn averaged(&self, size: Size) -> Result<Self> {
        self.filtered(size, &ResizeOptions::new().resize_alg(ResizeAlg::Convolution(FilterType::Box)))
    }

    fn filtered(&self, size: Size, options: &ResizeOptions) -> Result<Self> {
        let failed = |error: &dyn std::error::Error| {
            failure!(
                Invalid,
                "picture.pictureCannotResized",
                "The picture cannot be resized: {error}.",
                error
            )
            .caused_by(error)
        };
        let kind = if self.channels == 1 { PixelType::U8 } else { PixelType::U8x3 };
        let source =
            ImageRef::new(self.width, self.height, &self.data, kind).map_err(|error| failed(&error))?;
        let mut result = Image::new(size.0, size.1, kind);
        Resizer::new().resize(&source, &mut result, options).map_err(|error| failed(&error))?;
        Ok(Self { width: size.0, height: size.1, channels: self.channels, data: result.into_vec() })
    }

    /// Half the size, rounded up. This is the inner loop of every pyramid.
    #[must_use]
    pub fn halved(&self) -> Self {
        let mut half = Self::black((self.width.div_ceil(2), self.height.div_ceil(2)), self.channels);
        let (stride, half_stride, channels) = (self.stride(), half.stride(), self.channels);
        let mut means = vec![0_u8; stride + channels];
        for (to, pair) in half.data.chunks_exact_mut(half_stride).zip(self.data.chunks(stride * 2)) {
            let (upper, lower) = (&pair[..stride], &pair[pair.len() - stride..]);
            // Every pixel is averaged with its neighbour, in one run that the compiler vectorises.
            let neighbours = upper.iter().zip(lower).zip(upper[channels..].iter().zip(&lower[channels..]));
            for (mean, ((a, b), (c, d))) in means.iter_mut().zip(neighbours) {
                *mean = ((u16::from(*a) + u16::from(*b) + u16::from(*c) + u16::from(*d) + 2) / 4) as u8;
            }
            (stride - channels..stride).for_each(|last| means[last] = upper[last].midpoint(lower[last]));
            if channels == 3 {
                to.chunks_exact_mut(3)
                    .zip(means.chunks_exact(6))
                    .for_each(|(to, from)| to.copy_from_slice(&from[..3]));
            } else {
                to.iter_mut().zip(means.chunks_exact(2)).for_each(|(to, from)| *to = from[0]);
            }
        }
        half
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_an_odd_size_keeps_the_last_row_and_column() {
        let picture =
            Picture { width: 3, height: 3, channels: 1, data: vec![0, 4, 10, 8, 12, 30, 50, 70, 99] };
        assert_eq!(picture.halved().data, [6, 20, 60, 99]);
        assert_eq!(picture.into_rgb().halved().data[3..6], [20; 3]);
    }
}
