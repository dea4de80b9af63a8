//! How each page is shown, and how large it is.

use super::Pictures;
use crate::page_views::{store_view, stored_view};
use postil_media::{adjust::PageView, embedded::Embedded};
use postil_model::{Result, failure};
use postil_store::CanvasKey;

impl Pictures<'_> {
    pub fn page_view(&self, canvas: CanvasKey) -> Result<PageView> {
        stored_view(self.store, canvas)
    }

    pub fn set_page_view(&self, canvases: &[CanvasKey], mut view: PageView) -> Result<()> {
        let is_sound = view.rotation.is_finite()
            && [view.black, view.white].iter().all(|level| (0.0..=255.0).contains(level))
            && (0.05..=20.0).contains(&view.gamma)
            && (0.0..=3.0).contains(&view.sharpen)
            && view.millimetres_per_unit.is_none_or(|length| length.is_finite() && length > 0.0);
        if !is_sound {
            return Err(failure!(
                Invalid,
                "pageView.outOfRange",
                "One of the page's adjustments is out of its range."
            ));
        }
        self.store.transaction(|| {
            canvases.iter().try_for_each(|canvas| {
                // A ruler in one picture says nothing of another.
                if canvases.len() > 1 {
                    view.millimetres_per_unit = self.page_view(*canvas)?.millimetres_per_unit;
                }
                store_view(self.store, *canvas, view)
            })
        })
    }

    pub fn page_resolution(&self, canvas: CanvasKey) -> Result<Option<[f64; 2]>> {
        let canvas = self.store.canvas(canvas)?;
        let Some((path, (width, height))) = self.paths.file_of(&canvas)?.zip(canvas.size) else {
            return Ok(None);
        };
        let Some(pixel) = Embedded::of(&path, canvas.page)?.millimetres_per_pixel() else { return Ok(None) };
        // A canvas keeps its size when its file is replaced by a finer scan.
        let (across, down) = postil_media::Image::open(&path, canvas.page)?.canvas_size();
        Ok(Some([pixel * f64::from(across) / width, pixel * f64::from(down) / height]))
    }
}
