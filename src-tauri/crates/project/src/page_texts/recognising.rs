//! Fills pages' text by reading their pictures. Each page is stored as soon as it is read, so the work can be
//! cancelled and taken up again.

use super::{PageTexts, importing::Arrival};
use crate::{annotations::AnnotationView, environment::Environment};
use postil_media::{
    Area, Size,
    draw::{View, whiten_outside},
};
use postil_model::{
    ErrorCode, Failure, NewBody, Problem, Progress, Rectangle, Result, Shape, User, failure, message,
    page_text::PageText, purpose,
};
use postil_recognition::{Builtin, Engine, ModelFiles, Recognised, Scan, Tesseract, read_scan};
use postil_store::{Canvas, CanvasKey, Extent};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// In pixels, around a region, since a line that touches the edge of a picture is easily missed.
const MARGIN: f64 = 24.0;

/// A program that reads text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EngineName {
    /// PP-OCRv6, inside Postil.
    #[default]
    Builtin,
    /// Tesseract, where it is installed.
    Tesseract,
}

/// Whether an engine can be used here.
#[derive(Debug, Serialize, TS)]
#[non_exhaustive]
pub struct TextEngine {
    /// Which it is.
    pub name: EngineName,
    /// The languages to choose among. The built-in engine needs no choice.
    pub languages: Vec<String>,
    /// Why it cannot be used, and what to do about that.
    pub problem: Option<String>,
}

/// An engine, and its language.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct EngineChoice<'a> {
    /// The engine.
    pub name: EngineName,
    /// For Tesseract, such as `rus` or `deu+frk`.
    pub language: Option<&'a str>,
}

impl<'a> EngineChoice<'a> {
    /// Without a name it is the built-in engine.
    pub fn new(name: Option<EngineName>, language: Option<&'a str>) -> Self {
        Self { name: name.unwrap_or_default(), language }
    }
}

/// What reading pages has done.
#[derive(Debug, Default, Serialize, TS)]
#[non_exhaustive]
pub struct RecognitionReport {
    /// How many pages have got text.
    pub read: usize,
    /// On how many none was found.
    pub blank: usize,
    /// How many had text already, or had been found blank.
    pub skipped: usize,
    /// The pages that could not be read.
    pub problems: Vec<Problem>,
    /// What is in doubt.
    pub remarks: Vec<Problem>,
}

fn model_files(environment: &Environment) -> Result<ModelFiles> {
    let folders = environment.model_folders();
    ModelFiles::find(&folders).ok_or_else(|| {
        failure!(
            Unsupported,
            "recognition.noModels",
            "The models for reading text (PP-OCRv6 small, 31 MB) are not on this computer. Run scripts/models in Postil's source while online, or put their files in {folder}. docs/text.md names them.",
            folder = folders.first().map(|folder| folder.display().to_string()).unwrap_or_default()
        )
    })
}

/// Every engine, whether or not it can be used here.
pub fn text_engines(environment: &Environment) -> Vec<TextEngine> {
    let both = [
        (EngineName::Builtin, model_files(environment).map(|_| Vec::new())),
        (EngineName::Tesseract, Tesseract::languages()),
    ];
    let engine = |(name, languages): (_, Result<Vec<String>>)| TextEngine {
        name,
        problem: languages.as_ref().err().map(|failure| failure.message.clone()),
        languages: languages.unwrap_or_default(),
    };
    both.map(engine).into()
}

/// Reports one page's progress as a part of the whole, in hundredths of a page.
struct OnePage<'a> {
    whole: &'a dyn Progress,
    done: u64,
    count: u64,
}

impl Progress for OnePage<'_> {
    fn report(&self, done: u64, total: Option<u64>) {
        self.whole
            .report(self.done * 100 + done * 100 / total.unwrap_or(u64::MAX).max(1), Some(self.count * 100));
    }

    fn is_cancelled(&self) -> bool {
        self.whole.is_cancelled()
    }
}

impl PageTexts<'_> {
    fn engine(&self, choice: EngineChoice) -> Result<Box<dyn Engine>> {
        Ok(match choice.name {
            EngineName::Builtin => Box::new(Builtin::load(&model_files(self.environment)?)?),
            EngineName::Tesseract => Box::new(Tesseract::new(choice.language)?),
        })
    }

    /// Reads a whole canvas, or only what lies in a shape. The text is in the canvas's units.
    fn read_part(
        &self,
        engine: &dyn Engine,
        canvas: CanvasKey,
        shape: Option<&Shape>,
        progress: &dyn Progress,
    ) -> Result<PageText> {
        let (pixels, (_, (width, height))) = (self.pictures.pixel_size(canvas)?, self.picture(canvas)?);
        let scale = [width / f64::from(pixels.0), height / f64::from(pixels.1)];
        let around = |Rectangle { x, y, w, h, .. }| {
            Area::covering(
                Rectangle::upright(
                    x / scale[0] - MARGIN,
                    y / scale[1] - MARGIN,
                    w / scale[0] + 2.0 * MARGIN,
                    h / scale[1] + 2.0 * MARGIN,
                ),
                pixels,
            )
        };
        let outside =
            || failure!(Invalid, "compose.shapeLiesOutsideCanvas", "The shape lies outside its canvas.");
        let whole = shape
            .map_or(Some(Area::whole(pixels)), |shape| around(shape.bounds().rectangle()))
            .ok_or_else(outside)?;
        let on_canvas =
            |[x, y]: [f64; 2]| [(f64::from(whole.x) + x) * scale[0], (f64::from(whole.y) + y) * scale[1]];
        // As a polygon, a rectangle too has a mask.
        let outline = shape.map(|shape| match shape {
            Shape::Rectangle(rectangle) => {
                Shape::Polygon(postil_model::Polygon { points: rectangle.corners().into() })
            }
            other => other.clone(),
        });
        let part = |area: Area, size: Size, is_only: bool| {
            let [x, y] = on_canvas([area.x.into(), area.y.into()]);
            let view = View {
                area: Rectangle::upright(
                    x,
                    y,
                    f64::from(area.width) * scale[0],
                    f64::from(area.height) * scale[1],
                ),
                size,
            };
            let mut picture = self.pictures.part(canvas, view, is_only)?;
            outline
                .iter()
                .map(|shape| view.mask(shape))
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten()
                .for_each(|mask| whiten_outside(&mut picture, &mask));
            Ok(picture)
        };
        let Recognised { lines, seems_other_script, .. } =
            read_scan(engine, Scan { size: whole.size(), part: &part }, progress)?;
        let mut text = PageText::of(lines);
        text.transform(on_canvas);
        text.origin = Some(engine.name());
        text.remarks.extend(seems_other_script.then(|| {
            message!("recognition.otherScript", "Much of it could not be read. It may be in a script that the built-in engine lacks, such as Cyrillic, Hebrew or Arabic. Tesseract reads those, if it is installed with that language.")
        }));
        Ok(text)
    }

    fn has_been_read(&self, canvas: &Canvas, engine: &str) -> Result<bool> {
        Ok(self
            .store
            .page_text(canvas.key)?
            .is_some_and(|text| !text.lines.is_empty() || text.origin.as_deref() == Some(engine)))
    }

    pub fn recognise(
        &self,
        extents: &[Extent],
        choice: EngineChoice,
        again: bool,
        progress: &dyn Progress,
    ) -> Result<RecognitionReport> {
        let (mut report, mut pages, engine) =
            (RecognitionReport::default(), Vec::new(), self.engine(choice)?);
        for extent in extents {
            report.remarks.extend(self.read_unread_text(*extent, progress)?);
            for page in self.pictures_in(*extent)? {
                if !again && self.has_been_read(&page, &engine.name())? {
                    report.skipped += 1
                } else {
                    pages.push(page)
                }
            }
        }
        if let Some(language) = choice.language.filter(|_| choice.name == EngineName::Builtin) {
            report.remarks.push(Problem::new(
                language,
                message!(
                    "recognition.needsNoLanguage",
                    "The built-in engine needs no language. Only Tesseract is given one."
                ),
            ));
        }
        for (done, page) in (0..).zip(&pages) {
            let progress = OnePage { whole: progress, done, count: pages.len() as u64 };
            match progress.step(0, None).and_then(|()| self.read_part(&*engine, page.key, None, &progress)) {
                Ok(text) => {
                    *if text.lines.is_empty() { &mut report.blank } else { &mut report.read } += 1;
                    // Each page is a step of its own, since a person goes on working meanwhile.
                    let mut importer = self.importer(false);
                    self.store.transaction(|| {
                        let replaces = again && self.store.text_version_of(page.key)? > 0;
                        importer.take(Arrival::new(page.key, text), &page.label, replaces)
                    })?;
                    report.remarks.append(&mut importer.done.remarks);
                }
                Err(failure @ Failure { code: ErrorCode::Cancelled | ErrorCode::Storage, .. }) => {
                    return Err(failure);
                }
                Err(failure) => report.problems.push(Problem::new(&page.label, failure)),
            }
        }
        Ok(report)
    }

    pub fn recognise_region(
        &self,
        canvas: CanvasKey,
        shape: &Shape,
        choice: EngineChoice,
        progress: &dyn Progress,
    ) -> Result<String> {
        let text = self.read_part(&*self.engine(choice)?, canvas, Some(shape), progress)?;
        match text.remarks.first() {
            Some(remark) => Err(Failure::unsupported(remark.clone())),
            None => Ok(Vec::from_iter(text.lines.into_iter().map(|line| line.text)).join("\n")),
        }
    }

    pub fn add_machine_transcription(
        &self,
        canvas: CanvasKey,
        id: &str,
        text: &str,
        engine: EngineName,
    ) -> Result<AnnotationView> {
        let name = match engine {
            EngineName::Builtin => Builtin::NAME,
            EngineName::Tesseract => "Tesseract",
        };
        self.annotations.add_body_by(
            canvas,
            id,
            NewBody::new(purpose::TRANSCRIBING, text),
            User::text_reader(name),
        )
    }
}
