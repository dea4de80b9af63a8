//! A PDF page is a canvas of its size at 300 pixels to the inch. That number is part of every
//! annotation on one, so it can never change. A scan that is finer than that is drawn with more pixels than
//! its canvas has units.

use super::{Access, Level, MAX_PAGES, MAX_WHOLE_PIXELS, Raster, Rows};
use crate::{
    Area, Picture, Size,
    guard::{cut_short, damaged, guarded},
    original,
};
use hayro::{
    RenderCache, RenderSettings,
    hayro_interpret::{
        BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
        InterpreterSettings, InterpreterWarning, SoftMask, font::GlyphRun, interpret_page,
        util::TransformExt,
    },
    hayro_syntax::{self, LoadPdfError, Pdf},
    kurbo::{Affine, BezPath, Rect},
    vello_cpu::{
        Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit, color::palette::css::WHITE,
    },
};
use postil_model::{Result, failure, phrase};
use std::{
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

pub const PDF_RESOLUTION: f64 = 300.0;
const PIXELS_A_POINT: f64 = PDF_RESOLUTION / 72.0;
/// The largest page that PDF allows, 200 inches, and within what the renderer can address.
const MAX_SIDE: f64 = 60_000.0;

struct Page {
    path: PathBuf,
    index: usize,
    canvas: Size,
    /// In pixels. Finding it means reading the page's content, which adding a file need not.
    size: OnceLock<Size>,
}

/// Finds the most pixels to a canvas unit among the pictures that make up a page.
struct FinestScan {
    /// A smaller picture is a logo or a stamp. Some scanners write a page as dozens of strips.
    least_side: f64,
    resolution: f64,
}

impl<'a> Device<'a> for FinestScan {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let [a, b, c, d, ..] = props.transform.as_coeffs();
        let (across, down) = (a.hypot(b), c.hypot(d));
        if (across * f64::from(image.width())).max(down * f64::from(image.height())) >= self.least_side {
            self.resolution = self.resolution.max(1.0 / across.min(down));
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}

pub(super) fn canvas_size(page: &hayro_syntax::page::Page) -> Size {
    let (width, height) = page.render_dimensions();
    let scale = PIXELS_A_POINT.min(MAX_SIDE / f64::from(width.max(height)));
    let side = |points: f32| (f64::from(points) * scale).round().max(1.0) as u32;
    (side(width), side(height))
}

/// From the page's own coordinates to those of a picture of it.
pub(super) fn transform_to(page: &hayro_syntax::page::Page, size: Size) -> Affine {
    let (width, height) = page.render_dimensions();
    Affine::scale_non_uniform(f64::from(size.0) / f64::from(width), f64::from(size.1) / f64::from(height))
        * page.initial_transform(true).to_kurbo()
}

pub(super) fn load(path: &Path) -> Result<Pdf> {
    Pdf::new(original::whole(path)?).map_err(|error| match error {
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
    let bytes = original::whole(path)?;
    // Disk images and some transfers pad a file with zeros.
    let end = bytes.iter().rposition(|byte| *byte != 0 && !byte.is_ascii_whitespace()).unwrap_or(0);
    if memchr::memmem::find(&bytes[end.saturating_sub(16 << 10)..], b"%%EOF").is_none() {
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
        Box::new(Page { path: path.to_owned(), index, canvas: canvas_size(page), size: OnceLock::new() })
            as Box<dyn Raster>
    });
    Ok(pages.collect())
}

impl Page {
    fn in_document<'a>(&self, pdf: &'a Pdf) -> Result<&'a hayro_syntax::page::Page<'a>> {
        pdf.pages()
            .get(self.index)
            .ok_or_else(|| damaged(phrase!("pdf.pdfLostPage", "the PDF has lost this page")))
    }

    fn size_of_scan(&self) -> Result<Size> {
        let (pdf, cache) = (load(&self.path)?, InterpreterCache::new());
        let (page, (width, height)) =
            (self.in_document(&pdf)?, (f64::from(self.canvas.0), f64::from(self.canvas.1)));
        let (transform, whole) = (transform_to(page, self.canvas), Rect::new(0.0, 0.0, width, height));
        let mut finest = FinestScan { least_side: width.min(height) / 3.0, resolution: 1.0 };
        let mut context = Context::new(transform, whole, &cache, page.xref(), InterpreterSettings::default());
        interpret_page(page, &mut context, &mut finest);
        let most = (MAX_SIDE / width.max(height)).min((MAX_WHOLE_PIXELS as f64 / (width * height)).sqrt());
        let scale = Some(finest.resolution.min(most)).filter(|scale| *scale > 1.01).unwrap_or(1.0);
        Ok(((width * scale).round() as u32, (height * scale).round() as u32))
    }

    /// An area of the page, drawn at `size`.
    fn draw(&self, pdf: &Pdf, size: Size, area: Area, settings: &InterpreterSettings) -> Result<Picture> {
        let page = self.in_document(pdf)?;
        let transform =
            Affine::translate((-f64::from(area.x), -f64::from(area.y))) * transform_to(page, size);
        let mut context = RenderContext::new(area.width as u16, area.height as u16);
        hayro::render_into(
            page,
            &RenderCache::new(),
            settings,
            &RenderSettings::default(),
            &mut context,
            transform,
        );
        context.flush();
        let mut pixmap = Pixmap::new(context.width(), context.height());
        let on_paper = RasterizerSettings { target_init: TargetInit::Clear(WHITE), ..Default::default() };
        context.render_with(&mut pixmap, &mut Resources::default(), on_paper);
        Ok(super::svg::opaque(area.size(), pixmap.data_as_u8_slice()))
    }
}

impl Raster for Page {
    fn size(&self) -> Size {
        *self.size.get_or_init(|| guarded(|| self.size_of_scan()).unwrap_or(self.canvas))
    }

    fn canvas_size(&self) -> Size {
        self.canvas
    }

    fn decoding_remarks(&self) -> Vec<String> {
        let has_failed = Arc::new(AtomicBool::new(false));
        let failed = has_failed.clone();
        let warning_sink = Arc::new(move |warning| {
            failed.fetch_or(matches!(warning, InterpreterWarning::ImageDecodeFailure), Relaxed);
        });
        let (settings, size) =
            (InterpreterSettings { warning_sink, ..InterpreterSettings::default() }, (64, 64));
        let drawn = load(&self.path).and_then(|pdf| self.draw(&pdf, size, Area::whole(size), &settings));
        let remark = phrase!(
            "pdf.undecodablePicture",
            "A picture on this page could not be decoded, and its place is left blank."
        );
        (drawn.is_ok() && has_failed.load(Relaxed)).then(|| remark.to_owned()).into_iter().collect()
    }

    /// A scanned page is one picture, decoded anew for every part that is asked for.
    fn access(&self) -> Access {
        Access::FromStart
    }

    fn level(&self, shrink: f64) -> Level {
        super::halved_level(self.size(), shrink, 8)
    }

    fn rows(&self, level: Level, area: Area) -> Result<Rows<'_>> {
        let pdf = load(&self.path)?;
        Ok(super::in_slabs(area, move |slab| {
            self.draw(&pdf, level.size, slab, &InterpreterSettings::default())
        }))
    }
}
