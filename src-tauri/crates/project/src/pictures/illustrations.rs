//! The pictures of a report or a spreadsheet: a page with its shapes numbered, and crops.

use super::Pictures;
use postil_formats::report::Jpeg;
use postil_media::{
    Picture,
    adjust::PageView,
    draw::{View, number_labels, whiten_outside},
    encode_jpeg,
};
use postil_model::{Rectangle, Result, Shape};
use postil_store::{AnnotationKey, CanvasKey};

/// Sharp in print at the size that a report gives it.
const PAGE_SIDE: f64 = 1400.0;
const WHITE: u8 = 255;

fn encoded(picture: &Picture) -> Result<Jpeg> {
    Ok((encode_jpeg(picture)?, picture.size()))
}

impl Pictures<'_> {
    /// How a page is shown if that is asked for, and otherwise plain.
    pub(super) fn view_if(&self, canvas: CanvasKey, as_shown: bool) -> Result<PageView> {
        if as_shown { self.page_view(canvas) } else { Ok(PageView::default()) }
    }

    pub fn crop_jpeg(&self, annotation: AnnotationKey, longest_side: u32, as_shown: bool) -> Result<Jpeg> {
        let head = self.store.head(annotation)?;
        let ((picture, mask), shown) =
            (self.cut_out(&head, Some(longest_side.into()))?, self.view_if(head.canvases[0], as_shown)?);
        let mut picture = shown.toned(picture);
        mask.iter().for_each(|mask| whiten_outside(&mut picture, mask));
        encoded(&shown.turned(picture, WHITE))
    }

    /// The numbers stay upright however the page is turned.
    pub fn numbered_page(
        &self,
        canvas: CanvasKey,
        shapes: &[(usize, Shape, &str)],
        as_shown: bool,
    ) -> Result<Jpeg> {
        let ((width, height), shown) =
            (self.store.canvas(canvas)?.size.unwrap_or((1.0, 1.0)), self.view_if(canvas, as_shown)?);
        let scale = PAGE_SIDE / width.max(height);
        let size = ((width * scale).round().max(1.0) as u32, (height * scale).round().max(1.0) as u32);
        let view = View { area: Rectangle::upright(0.0, 0.0, width, height), size };
        let outlines: Vec<(Shape, &str)> =
            shapes.iter().map(|(_, shape, colour)| (shape.clone(), *colour)).collect();
        let picture = shown.turned(view.outline(shown.toned(self.preview(canvas, view)?), &outlines)?, WHITE);
        let label = |(number, shape, colour): &(usize, Shape, &str)| {
            let points = shape
                .flattened()
                .concat()
                .into_iter()
                .map(|at| shown.moved(at.map(|value| value * scale), size, picture.size()));
            points
                .min_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])))
                .map(|corner| (*number, corner, (*colour).to_owned()))
        };
        let labels: Vec<_> = shapes.iter().filter_map(label).collect();
        encoded(&number_labels(picture, &labels)?)
    }
}
