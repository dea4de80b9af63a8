//! How a person likes to see a page: its levels, one colour channel, and which way up.

use crate::{Picture, Size, raster::Orientation};
use postil_model::Point;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// One colour of a picture, shown as grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "camelCase")]
pub enum Channel {
    /// Red.
    Red,
    /// Green.
    Green,
    /// Blue.
    Blue,
}

/// How a page is shown. It is stored, so a field is never renamed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct PageView {
    /// Degrees clockwise, after mirroring.
    pub rotation: f64,
    /// From left to right.
    pub mirrored: bool,
    /// As a negative.
    pub inverted: bool,
    /// The value, from 0 to 255, that becomes black.
    pub black: f64,
    /// The value that becomes white.
    pub white: f64,
    /// Above 1 it lightens the middle tones.
    pub gamma: f64,
    /// From 0 to 3.
    pub sharpen: f64,
    /// `None` shows all three.
    pub channel: Option<Channel>,
    /// The length of a canvas unit, by a ruler in the picture.
    pub millimetres_per_unit: Option<f64>,
}

impl Default for PageView {
    fn default() -> Self {
        Self {
            rotation: 0.0,
            mirrored: false,
            inverted: false,
            black: 0.0,
            white: 255.0,
            gamma: 1.0,
            sharpen: 0.0,
            channel: None,
            millimetres_per_unit: None,
        }
    }
}

impl PageView {
    /// Whether it shows the picture just as it is.
    pub fn is_plain(&self) -> bool {
        Self { millimetres_per_unit: None, ..*self } == Self::default()
    }

    /// The picture with its channel, levels, gamma, sharpening and inversion, in that order.
    pub fn toned(&self, mut picture: Picture) -> Picture {
        if self.is_plain() {
            return picture;
        }
        if let Some(channel) = self.channel.filter(|_| picture.channels == 3) {
            picture.data.chunks_exact_mut(3).for_each(|pixel| pixel.fill(pixel[channel as usize]));
        }
        let levels: [u8; 256] = std::array::from_fn(|value| {
            let share = ((value as f64 - self.black) / (self.white - self.black).max(1.0)).clamp(0.0, 1.0);
            (share.powf(1.0 / self.gamma) * 255.0).round() as u8
        });
        picture.data.iter_mut().for_each(|value| *value = levels[usize::from(*value)]);
        if self.sharpen > 0.0 {
            picture = sharpened(&picture, self.sharpen);
        }
        if self.inverted {
            picture.data.iter_mut().for_each(|value| *value = !*value);
        }
        picture
    }

    /// Where a point of a picture of the size `from` lies once it has been turned, and has the size `to`.
    pub fn moved(&self, [x, y]: Point, from: Size, to: Size) -> Point {
        let (sin, cos) = self.rotation.to_radians().sin_cos();
        let (x, y) = (
            (x - f64::from(from.0) / 2.0) * if self.mirrored { -1.0 } else { 1.0 },
            y - f64::from(from.1) / 2.0,
        );
        [x * cos - y * sin + f64::from(to.0) / 2.0, x * sin + y * cos + f64::from(to.1) / 2.0]
    }

    /// The picture mirrored and turned. At a slant it grows, and its corners are filled with `fill`.
    pub fn turned(&self, picture: Picture, fill: u8) -> Picture {
        let picture = Orientation::numbered(if self.mirrored { 2 } else { 1 }).upright(picture);
        let quarters = self.rotation.rem_euclid(360.0) / 90.0;
        if (quarters - quarters.round()).abs() < 1e-4 {
            return Orientation::numbered([1, 6, 3, 8][quarters.round() as usize % 4]).upright(picture);
        }
        slanted(&picture, self.rotation.to_radians(), fill)
    }
}

fn sharpened(picture: &Picture, amount: f64) -> Picture {
    let (stride, step, from) = (picture.stride(), picture.channels, &picture.data);
    let value = |at: usize| {
        let column = at % stride;
        let neighbours = [
            (column >= step).then(|| at - step),
            (column + step < stride).then_some(at + step),
            at.checked_sub(stride),
            Some(at + stride).filter(|below| *below < from.len()),
        ];
        let around: f64 = neighbours.iter().map(|other| f64::from(from[other.unwrap_or(at)])).sum();
        (f64::from(from[at]) * (1.0 + 4.0 * amount) - around * amount).round() as u8
    };
    Picture { data: (0..from.len()).map(value).collect(), ..*picture }
}

fn slanted(picture: &Picture, angle: f64, fill: u8) -> Picture {
    let ((sin, cos), width, height) = (angle.sin_cos(), f64::from(picture.width), f64::from(picture.height));
    let sides = (width * cos.abs() + height * sin.abs(), width * sin.abs() + height * cos.abs());
    let mut turned = Picture::black((sides.0.ceil() as u32, sides.1.ceil() as u32), picture.channels);
    let (middle, stride) = ((f64::from(turned.width) / 2.0, f64::from(turned.height) / 2.0), turned.stride());
    let sample = |x: f64, y: f64, channel: usize| {
        let is_inside = (0.0..width).contains(&x) && (0.0..height).contains(&y);
        let at = || y as usize * picture.stride() + x as usize * picture.channels + channel;
        f64::from(if is_inside { picture.data[at()] } else { fill })
    };
    for (at, value) in turned.data.iter_mut().enumerate() {
        let (column, channel) = (at % stride / picture.channels, at % picture.channels);
        let (dx, dy) = (column as f64 + 0.5 - middle.0, (at / stride) as f64 + 0.5 - middle.1);
        let (x, y) = (dx * cos + dy * sin + width / 2.0 - 0.5, dy * cos - dx * sin + height / 2.0 - 0.5);
        let (left, top) = (x.floor(), y.floor());
        let row = |y: f64| {
            sample(left, y, channel) * (left + 1.0 - x) + sample(left + 1.0, y, channel) * (x - left)
        };
        *value = (row(top) * (top + 1.0 - y) + row(top + 1.0) * (y - top)).round() as u8;
    }
    turned
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grey(width: u32, data: &[u8]) -> Picture {
        Picture { width, height: data.len() as u32 / width, channels: 1, data: data.to_vec() }
    }

    #[test]
    fn levels_spread_a_faint_page_instead_of_bleaching_it() {
        let view = PageView { black: 200.0, white: 240.0, ..PageView::default() };
        assert_eq!(view.toned(grey(4, &[190, 200, 220, 240])).data, [0, 0, 128, 255]);
    }

    #[test]
    fn a_slant_turns_the_same_way_as_a_quarter_and_mirroring_comes_first() {
        let turned = |rotation, mirrored| {
            PageView { rotation, mirrored, ..PageView::default() }.turned(grey(2, &[10, 20, 30, 40]), 0).data
        };
        assert_eq!(turned(90.0, false), [30, 10, 40, 20]);
        assert_eq!(turned(-270.0, true), [40, 20, 30, 10]);
        let slant = slanted(&grey(3, &[9, 9, 9, 1, 1, 1, 1, 1, 1]), 80_f64.to_radians(), 0);
        assert!(slant.data[slant.stride() + 2] > slant.data[slant.stride() + 1]);
    }
}
