//! A PDF page is a canvas of its size at 300 pixels to the inch. That number is part of every
//! annotation on one, so it can never change.

use super::{Access, Level, MAX_PAGES, Raster, Rows};
use crate::{
    Area, Size,
    guard::{cut_short, damaged},
};
use hayro::{
    RenderCache, RenderSettings,
    hayro_interpret::{InterpreterSettings, util::TransformExt},
    hayro_syntax::{LoadPdfError, Pdf},
    kurbo::Affine,
    vello_cpu::{
        Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit, color::palette::css::WHITE,
    },
};
use postil_model::{Result, failure, phrase};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

const PIXELS_A_POINT: f64 = 300.0 / 72.0;
/// The largest page that PDF allows, 200 inches, and within what the renderer can address.
const MAX_SIDE: f64 = 60_000.0;

struct Page {
    path: PathBuf,
    index: usize,
    size: Size,
}

fn load(path: &Path) -> Result<Pdf> {
    Pdf::new(Arc::new(super::map(path)?)).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            failure!(
                Unsupported,
                "pdf.pdfProtectedPasswordSave",
                "The PDF is protected by a password. Save a copy without one."
            )
        }
        LoadPdfError::Invalid => damaged(phrase!("pdf.notReadablePdf", "it is not a readable PDF")),
    })
}

pub fn open(path: &Path) -> Result<Vec<Box<dyn Raster>>> {
    let (file, length) = super::open_file(path)?;
    if memchr::memmem::find(&super::tail(&file, length, 16 << 10)?, b"%%EOF").is_none() {
        return Err(cut_short());
    }
    let pdf = load(path)?;
    match pdf.pages().len() {
        0 => return Err(damaged(phrase!("pdf.pdfNoPages", "the PDF has no pages"))),
        count if count > MAX_PAGES => {
            return Err(failure!(
                Unsupported,
                "pdf.morePages",
                "It has more than {limit} pages.",
                limit = MAX_PAGES
            ));
        }
        _ => {}
    }
    let pages = pdf.pages().iter().enumerate().map(|(index, page)| {
        let (width, height) = page.render_dimensions();
        let scale = PIXELS_A_POINT.min(MAX_SIDE / f64::from(width.max(height)));
        let side = |points: f32| (f64::from(points) * scale).round().max(1.0) as u32;
        Box::new(Page { path: path.to_owned(), index, size: (side(width), side(height)) }) as Box<dyn Raster>
    });
    Ok(pages.collect())
}

impl Raster for Page {
    fn size(&self) -> Size {
        self.size
    }

    /// A scanned page is one picture, decoded anew for every part that is asked for.
    fn access(&self) -> Access {
        Access::FromStart
    }

    fn level(&self, shrink: f64) -> Level {
        super::halved_level(self.size, shrink, 8)
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        let pdf = load(&self.path)?;
        Ok(super::in_slabs(area, move |slab| {
            let page = pdf
                .pages()
                .get(self.index)
                .ok_or_else(|| damaged(phrase!("pdf.pdfLostPage", "the PDF has lost this page")))?;
            let (width, height) = page.render_dimensions();
            let scale =
                (f64::from(level.size.0) / f64::from(width), f64::from(level.size.1) / f64::from(height));
            let transform = Affine::translate((-f64::from(slab.x), -f64::from(slab.y)))
                * Affine::scale_non_uniform(scale.0, scale.1)
                * page.initial_transform(true).to_kurbo();
            let mut context = RenderContext::new(slab.width as u16, slab.height as u16);
            let (cache, settings) = (RenderCache::new(), InterpreterSettings::default());
            hayro::render_into(page, &cache, &settings, &RenderSettings::default(), &mut context, transform);
            context.flush();
            let mut pixmap = Pixmap::new(context.width(), context.height());
            let on_paper = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
            context.render_with(&mut pixmap, &mut Resources::default(), on_paper);
            Ok(super::svg::opaque(slab.size(), pixmap.data_as_u8_slice()))
        }))
    }
}
