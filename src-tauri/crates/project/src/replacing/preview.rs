//! Shows a page's shapes on its old picture and on a new one, before anything is changed.

use super::{Move, Replacing, ShapeFit};
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_media::{
    Image,
    draw::{View, colour_of},
    encode_jpeg, likeness,
};
use postil_model::{Rectangle, Result};
use postil_store::{CanvasKey, CanvasKind};
use serde::Serialize;
use std::path::Path;
use ts_rs::TS;

/// More would only cover the small picture.
const SHAPES_DRAWN: usize = 500;

/// What replacing a page's file would do.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ReplacementPreview {
    /// What is done with the shapes in `after`.
    pub fit: ShapeFit,
    /// Whether the new file is plainly the same picture.
    pub is_same_picture: bool,
    /// The page as it was, as a JPEG in base64. `None` if no picture of it was kept.
    pub before: Option<String>,
    /// The page as it would be. `None` if it is not a picture.
    pub after: Option<String>,
}

impl Replacing<'_> {
    /// Without a `fit`, with the one that [`Self::replace_file`] would take.
    pub fn preview_replacement(
        &self,
        key: CanvasKey,
        path: &Path,
        fit: Option<ShapeFit>,
    ) -> Result<ReplacementPreview> {
        let old = self.store.canvas(key)?;
        let page = self
            .pages_to_replace(&old, path)?
            .iter()
            .find(|(canvas, _)| canvas.key == old.key)
            .map_or(0, |(_, page)| *page);
        let Some(from) = old.size.filter(|_| old.kind == CanvasKind::Image) else {
            return Ok(ReplacementPreview {
                fit: ShapeFit::Scale,
                is_same_picture: false,
                before: None,
                after: None,
            });
        };
        let new = Image::open(path, page)?;
        let ((best, is_same_picture), (width, height)) = (self.best_fit(&old, &new)?, new.canvas_size());
        let annotations = self.annotations.annotations(key, None)?.changed;
        let draw = |jpeg: Vec<u8>, moved: Move| {
            let shapes = annotations.iter().flat_map(|annotation| {
                let colour = colour_of(annotation.tags.first().map(String::as_str));
                annotation.regions.iter().map(move |region| (moved.shape(&region.shape), colour))
            });
            let picture = likeness::picture_of(&jpeg)?;
            let view =
                View { area: Rectangle::upright(0.0, 0.0, moved.to.0, moved.to.1), size: picture.size() };
            encode_jpeg(&view.outline(picture, &shapes.take(SHAPES_DRAWN).collect::<Vec<_>>())?)
                .map(|jpeg| STANDARD.encode(jpeg))
        };
        let fit = fit.unwrap_or(best);
        Ok(ReplacementPreview {
            fit,
            is_same_picture,
            before: self
                .thumbnail_of(&old)?
                .map(|jpeg| draw(jpeg, Move { fit: ShapeFit::Keep, from, to: from }))
                .transpose()?,
            after: Some(draw(
                likeness::thumbnail(&new)?,
                Move { fit, from, to: (width.into(), height.into()) },
            )?),
        })
    }
}
