//! Shapes drawn with resvg: outlines on a picture, and masks for crops.

use crate::{Picture, Size};
use postil_model::{Point, Rectangle, Result, Shape, failure};
use resvg::{
    tiny_skia::{Pixmap, Transform},
    usvg::{Options, Resolvers, Tree},
};
use std::fmt::Write;

/// Told apart with any colour vision, and visible on dark and on light scans over a dark edge.
const COLOURS: [&str; 7] = ["#ffb000", "#56b4e9", "#2fd6a1", "#f0e442", "#ff7a45", "#e58fc3", "#a99bff"];

/// Untagged shapes get the first colour. Each tag always gets the same one of the rest.
pub fn colour_of(tag: Option<&str>) -> &'static str {
    tag.map_or(COLOURS[0], |tag| {
        COLOURS[1 + tag.bytes().map(usize::from).sum::<usize>() % (COLOURS.len() - 1)]
    })
}

/// A picture's place on its canvas.
#[derive(Clone, Copy)]
pub struct View {
    /// The part of the canvas, in its units.
    pub area: Rectangle,
    /// The picture's size in pixels.
    pub size: Size,
}

impl View {
    /// Into the picture's own pixels, in `f64`: resvg's `f32` then has little left to round.
    fn place(self, shape: &Shape) -> Shape {
        let Rectangle { x, y, w, h, .. } = self.area;
        shape.translated([-x, -y]).rescaled((w, h), (self.size.0.into(), self.size.1.into()))
    }

    fn render(self, elements: &str) -> Result<Pixmap> {
        let (width, height) = self.size;
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">{elements}</svg>"#
        );
        let failed =
            || failure!(Invalid, "draw.shapesCannotDrawnSize", "The shapes cannot be drawn at this size.");
        let tree = Tree::from_str(&svg, &Options::default(), &Resolvers::default()).map_err(|_| failed())?;
        let mut pixmap = Pixmap::new(width, height).ok_or_else(failed)?;
        resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
        Ok(pixmap)
    }

    /// How much of each pixel lies within the shape. `None` if that is all of them, or if the
    /// shape has no inside.
    pub fn mask(self, shape: &Shape) -> Result<Option<Vec<u8>>> {
        if !shape.is_closed() || matches!(shape, Shape::Rectangle(Rectangle { rot: 0.0, .. })) {
            return Ok(None);
        }
        let mut paths = String::new();
        for outline in self.place(shape).outlines() {
            let _ = write!(paths, r#"<path fill-rule="evenodd" d="{}"/>"#, outline.to_svg());
        }
        Ok(Some(self.render(&paths)?.pixels().iter().map(|pixel| pixel.alpha()).collect()))
    }

    /// Draws the shapes' outlines on the picture, each in its colour.
    pub fn outline(self, picture: Picture, shapes: &[(Shape, &str)]) -> Result<Picture> {
        let width = (f64::from(self.size.0.max(self.size.1)) / 600.0).max(2.0);
        let mut elements = String::new();
        for (shape, colour) in shapes {
            let placed = match self.place(shape) {
                Shape::Point { x, y } => {
                    Shape::Ellipse(postil_model::Ellipse { cx: x, cy: y, rx: width * 2.5, ry: width * 2.5 })
                }
                other => other,
            };
            let data: String = placed.outlines().iter().map(|outline| outline.to_svg()).collect();
            for (stroke, opacity, width) in [("#000", 0.55, width * 2.0), (*colour, 1.0, width)] {
                let _ = write!(
                    elements,
                    r#"<path d="{data}" stroke="{stroke}" stroke-opacity="{opacity}" stroke-width="{width}"/>"#
                );
            }
        }
        self.draw_on(picture, &elements)
    }

    fn draw_on(self, picture: Picture, elements: &str) -> Result<Picture> {
        let overlay = self.render(&format!(
            r#"<g fill="none" stroke-linejoin="round" stroke-linecap="round">{elements}</g>"#
        ))?;
        let mut picture = picture.into_rgb();
        for (under, over) in picture
            .data
            .chunks_exact_mut(3)
            .zip(overlay.data().chunks_exact(4))
            .filter(|(_, over)| over[3] > 0)
        {
            let through = 255 - u32::from(over[3]);
            (0..3).for_each(|channel| {
                under[channel] =
                    over[channel].saturating_add((u32::from(under[channel]) * through / 255) as u8)
            });
        }
        Ok(picture)
    }
}

/// The strokes of 0 to 9, 6 wide and 10 high, so that no font is needed.
const DIGITS: [&str; 10] = [
    "M3 0C-1 0-1 10 3 10S7 0 3 0",
    "M1 2L3.5 0V10",
    "M.3 2.2C.6-.9 6-.7 5.7 2.7 5.5 5 2 7.5 .2 10H6",
    "M.5 1.3 C2-.9 6.2 0 5.4 3Q4.8 4.8 2.3 4.8 C7.5 4.6 6.8 12.3 .2 9.2",
    "M4.5 10V0L0 7H6.2",
    "M5.4 0H1L.6 4.4 C7.5 2 7.5 12.6 .2 9.3",
    "M4.8 0C1.5 .5 0 4 .2 7 .5 11 5.9 11 5.9 6.9 S1 3 .3 6.5",
    "M0 0H6L2 10",
    "M3 4.7 C-.3 4-.2 0 3 0S6.3 4 3 4.7 C-1 5.5 -.7 10 3 10S7 5.5 3 4.7",
    "M1.2 10C4.5 9.5 6 6 5.8 3 5.5 -1 .1-1 .1 3.1 S5 7 5.7 3.5",
];

/// Draws each number on a label of its colour, centred on its point as far as the picture's edges allow.
pub fn number_labels(picture: Picture, labels: &[(usize, Point, String)]) -> Result<Picture> {
    let (width, height) = (f64::from(picture.width), f64::from(picture.height));
    let (scale, mut elements) = (width.max(height) / 520.0, String::new());
    for (number, [x, y], colour) in labels {
        let digits = number.to_string();
        let length = 8.5 * digits.len() as f64 + 9.5;
        let left = (x / scale - length / 2.0).min(width / scale - length - 1.0).max(1.0);
        let top = (y / scale - 9.0).min(height / scale - 19.0).max(1.0);
        let _ = write!(
            elements,
            r##"<g transform="scale({scale}) translate({left} {top})" stroke="#111"><rect width="{length}" height="18" rx="9" fill="{colour}"/>"##
        );
        for (place, digit) in digits.bytes().enumerate() {
            let (x, strokes) = (6.0 + 8.5 * place as f64, DIGITS[usize::from(digit - b'0')]);
            let _ =
                write!(elements, r#"<path transform="translate({x} 4)" stroke-width="1.6" d="{strokes}"/>"#);
        }
        elements += "</g>";
    }
    View { area: Rectangle::upright(0.0, 0.0, width, height), size: picture.size() }
        .draw_on(picture, &elements)
}

/// For formats without transparency: what is outside the mask becomes white paper.
pub fn whiten_outside(picture: &mut Picture, mask: &[u8]) {
    for (pixel, inside) in picture.data.chunks_exact_mut(picture.channels).zip(mask) {
        pixel
            .iter_mut()
            .for_each(|value| *value = 255 - (u32::from(255 - *value) * u32::from(*inside) / 255) as u8);
    }
}
