//! A PDF's own text, visible or laid under a scan, in the order in which the file draws it.

use super::pdf::{canvas_size, load, transform_to};
use crate::guard::guarded;
use hayro::{
    hayro_interpret::{
        BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
        InterpreterSettings, SoftMask,
        font::{Glyph, GlyphRun},
        hayro_cmap::BfString,
        interpret_page,
    },
    kurbo::{Affine, BezPath, Point, Rect},
};
use postil_model::{
    Result, message,
    page_text::{LineState, PageText, Word, is_right_to_left, lines_from_words},
};
use rayon::prelude::*;
use std::path::Path;

/// A glyph's own units, to the size of its font.
const EM: f64 = 1000.0;
/// How far letters reach below and above their baseline.
const DESCENT: f64 = -0.2 * EM;
const ASCENT: f64 = 0.8 * EM;
/// A wider gap between two letters is a space.
const WIDEST_KERN: f64 = 0.15 * EM;
const MOST_LETTERS: usize = 2_000_000;

struct Letter {
    text: String,
    /// From its own units to the canvas's.
    transform: Affine,
    advance: f64,
}

#[derive(Default)]
struct Letters {
    all: Vec<Letter>,
    unknown: usize,
    invisible: usize,
    has_scan: bool,
    canvas: Rect,
}

impl<'a> Device<'a> for Letters {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        for glyph in run.glyphs().iter().take(MOST_LETTERS.saturating_sub(self.all.len())) {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(letter)) => letter.to_string(),
                Some(BfString::String(letters)) => letters,
                None => '\u{fffd}'.to_string(),
            };
            self.unknown += usize::from(text == "\u{fffd}");
            self.invisible += usize::from(matches!(mode, DrawMode::Invisible));
            let advance = match &**glyph {
                Glyph::Outline(glyph) => glyph.advance_width(),
                Glyph::Type3(glyph) => glyph.advance_width(),
            };
            let letter = Letter {
                text,
                transform: props.transform * glyph.transform(),
                advance: advance.map_or(EM / 2.0, f64::from),
            };
            // Bold is sometimes made by drawing a letter twice.
            let is_repeat = self.all.last().is_some_and(|last| {
                last.text == letter.text
                    && last.advance > 0.0
                    && last.origin_of(&letter).to_vec2().hypot() < EM / 20.0
            });
            if !is_repeat
                && letter.transform.determinant().is_normal()
                && self.canvas.overlaps(letter.bounds())
            {
                self.all.push(letter);
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.has_scan |=
            props.transform.determinant().abs() * f64::from(image.width()) * f64::from(image.height())
                > self.canvas.area() * 0.7;
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}

impl Letter {
    fn bounds(&self) -> Rect {
        self.transform.transform_rect_bbox(Rect::new(0.0, DESCENT, self.advance, ASCENT))
    }

    /// Where another letter starts, in this one's units.
    fn origin_of(&self, other: &Self) -> Point {
        self.transform.inverse() * other.transform * Point::ZERO
    }

    fn is_blank(&self) -> bool {
        self.text.chars().all(|mark| mark.is_whitespace() || mark.is_control())
    }

    fn touches(&self, next: &Self) -> bool {
        let (start, end) =
            (self.origin_of(next), self.transform.inverse() * next.transform * Point::new(next.advance, 0.0));
        let gap = (start.x - self.advance).max(-end.x);
        !self.is_blank() && !next.is_blank() && start.y.abs() < EM / 2.0 && gap < WIDEST_KERN
    }
}

fn word(letters: &[Letter]) -> Option<Word> {
    let (first, last) = (letters.first().filter(|first| !first.is_blank())?, letters.last()?);
    let mut text: String = letters.iter().map(|letter| letter.text.as_str()).collect();
    // A PDF draws from the left, whichever way the script is read.
    if is_right_to_left(&text) && first.origin_of(last).x > 0.0 {
        let runs =
            letters.chunk_by(|a, b| [a, b].iter().all(|letter| letter.text.chars().all(char::is_numeric)));
        text = runs.rev().flatten().map(|letter| letter.text.as_str()).collect();
    }
    let bounds = letters.iter().map(Letter::bounds).reduce(|a, b| a.union(b))?;
    Some(Word::new(text, [bounds.x0, bounds.y0, bounds.width(), bounds.height()], None))
}

impl Letters {
    fn into_text(self) -> PageText {
        let count = self.all.len();
        if self.unknown * 2 > count {
            let mut none = PageText::default();
            none.remarks.push(message!(
                "pdfText.noLetters",
                "The PDF does not say which letters its fonts draw, so its text cannot be read."
            ));
            return none;
        }
        // Lines are found with the page turned so that most of its text runs across it.
        let quarter = |letter: &Letter| {
            let [a, b, ..] = letter.transform.as_coeffs();
            (b.atan2(a) / std::f64::consts::FRAC_PI_2).round().rem_euclid(4.0) as usize % 4
        };
        let turns = (0..4)
            .rev()
            .max_by_key(|turns| self.all.iter().filter(|letter| quarter(letter) == *turns).count())
            .unwrap_or(0);
        let turn = Affine::rotate(turns as f64 * std::f64::consts::FRAC_PI_2);
        let upright: Vec<Letter> = self
            .all
            .into_iter()
            .map(|letter| Letter { transform: turn.inverse() * letter.transform, ..letter })
            .collect();
        let mut text = PageText::of(lines_from_words(&Vec::from_iter(
            upright.chunk_by(Letter::touches).filter_map(word),
        )));
        text.transform(|[x, y]| <(f64, f64)>::from(turn * Point::new(x, y)).into());
        if self.has_scan || self.invisible * 2 > count {
            text.lines.iter_mut().for_each(|line| line.state = LineState::Machine);
        }
        text.remarks.extend((self.unknown > 0).then(|| {
            message!(
                "pdfText.someLetters",
                "The PDF does not say what some of its letters are ({count}). They stand as �.",
                count = self.unknown
            )
        }));
        text
    }
}

/// The text of each of these pages, which count from 0, in the units of its canvas.
pub fn pdf_text(path: &Path, pages: &[u32]) -> Result<Vec<Result<PageText>>> {
    let pdf = guarded(|| load(path)).map_err(|failure| failure.about(path.display()))?;
    let read = |index: &u32| {
        guarded(|| {
            let Some(page) = pdf.pages().get(*index as usize) else { return Ok(PageText::default()) };
            let (size, cache) = (canvas_size(page), InterpreterCache::new());
            let mut letters =
                Letters { canvas: Rect::new(0.0, 0.0, size.0.into(), size.1.into()), ..Letters::default() };
            let mut context = Context::new(
                transform_to(page, size),
                letters.canvas,
                &cache,
                page.xref(),
                InterpreterSettings::default(),
            );
            interpret_page(page, &mut context, &mut letters);
            Ok(letters.into_text())
        })
    };
    Ok(pages.par_iter().map(read).collect())
}
