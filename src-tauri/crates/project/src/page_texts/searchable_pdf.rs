//! Saves pages as a PDF whose text can be searched and copied.

use super::PageTexts;
use crate::output::Destination;
use postil_media::{draw::View, encode_jpeg, searchable_pdf::SearchablePdf};
use postil_model::{Problem, Progress, Rectangle, Result, failure, message};
use postil_store::Extent;

/// A larger picture is reduced, since readers decode a page's picture whole.
const MOST_PIXELS: f64 = 50e6;

impl PageTexts<'_> {
    pub fn write_searchable_pdf(
        &self,
        extent: Extent,
        destination: &Destination,
        progress: &dyn Progress,
    ) -> Result<Vec<Problem>> {
        self.paths.refuse_to_overwrite(destination)?;
        let (mut remarks, pages) = (self.read_unread_text(extent, progress)?, self.pictures_in(extent)?);
        if pages.is_empty() {
            return Err(failure!(
                Invalid,
                "searchablePdf.noPictures",
                "There are no pictures to make a PDF of."
            ));
        }
        let (failed, mut count) = (|error| destination.failure(&error), 0);
        destination.write(|output| {
            let mut pdf = SearchablePdf::begin(output).map_err(failed)?;
            for (index, page) in pages.iter().enumerate() {
                progress.step(index as u64, Some(pages.len() as u64))?;
                let (pixels, (width, height)) =
                    (self.pictures.pixel_size(page.key)?, self.picture(page.key)?.1);
                let shrink = (f64::from(pixels.0) * f64::from(pixels.1) / MOST_PIXELS)
                    .sqrt()
                    .max(f64::from(pixels.0.max(pixels.1)) / 60_000.0)
                    .max(1.0);
                let size =
                    <[u32; 2]>::from(pixels).map(|side| (f64::from(side) / shrink).ceil() as u32).into();
                let picture = self.pictures.part(
                    page.key,
                    View { area: Rectangle::upright(0.0, 0.0, width, height), size },
                    true,
                )?;
                let text = self.store.page_text(page.key)?.unwrap_or_default();
                count += usize::from(!text.has_places());
                remarks.extend((shrink > 1.0).then(|| {
                    Problem::new(
                        &page.label,
                        message!("searchablePdf.reduced", "Its picture is reduced to 50 megapixels."),
                    )
                }));
                pdf.page(&encode_jpeg(&picture.into_rgb())?, size, (width, height), &text).map_err(failed)?;
            }
            pdf.finish().map_err(failed)
        })?;
        let remark = message!(
            "searchablePdf.unsearchable",
            "Some pages ({count}) have no text with positions, and cannot be searched. Read them first.",
            count
        );
        remarks.extend((count > 0).then(|| Problem::new("PDF", remark)));
        Ok(remarks)
    }
}
