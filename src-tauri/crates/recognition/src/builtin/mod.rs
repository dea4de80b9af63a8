//! PP-OCRv6, run inside Postil. It reads Latin, Greek, Chinese and Japanese letters.

mod detect;
mod line;
mod models;
mod trace;

pub use models::ModelFiles;

use crate::{Engine, Recognised, layout};
use line::{Levels, Reading, is_ideographic};
use models::Networks;
use postil_media::Picture;
use postil_model::{Failure, Progress, Result, page_text::TextLine};
use rayon::prelude::*;
use std::f64::consts::PI;
use trace::{Trace, apart, commonest};

/// So many of the longest lines tell which way up a page is.
const SAMPLED: usize = 4;
/// A line that is read with more confidence than this is not tried upside down.
const SURE: f64 = 0.93;
/// A line that runs further from the page's direction may be read from either end.
const ASKEW: f64 = 0.5;

/// The built-in engine, with its models loaded.
pub struct Builtin {
    networks: Networks,
    alphabetic: Vec<usize>,
}

/// Letters of another script come out as a jumble of those that look like them, or as nothing.
fn seems_other_script(readings: &[Reading], lines: &[TextLine]) -> bool {
    let words: Vec<&str> = lines
        .iter()
        .flat_map(|line| line.text.split(' '))
        .filter(|word| word.chars().filter(|mark| mark.is_alphabetic()).count() > 3)
        .collect();
    let is_jumbled = |word: &&&str| {
        word.chars()
            .zip(word.chars().skip(1))
            .any(|(a, b)| a.is_lowercase() && (b.is_uppercase() || b.is_ascii_digit()))
    };
    let long = || readings.iter().filter(|reading| reading.trace.length() > reading.trace.height * 4.0);
    // A line has about two letters in each stretch as long as it is high.
    let is_unread = |reading: &&Reading| {
        reading.sureness() < 0.7
            || (reading.letters(false).len() as f64) < reading.trace.length() / reading.trace.height * 0.6
    };
    (words.len() >= 5 && words.iter().filter(is_jumbled).count() * 4 > words.len())
        || (long().count() >= 2 && long().filter(is_unread).count() * 2 > long().count())
}

impl Builtin {
    /// What the text that it reads is credited to.
    pub const NAME: &str = "PP-OCRv6";

    /// Loading takes a moment, so one engine should read many pages.
    pub fn load(files: &ModelFiles) -> Result<Self> {
        let networks = Networks::load(files)?;
        let alphabetic =
            (0..networks.letters.len()).filter(|class| !is_ideographic(&networks.letters[*class])).collect();
        Ok(Self { networks, alphabetic })
    }

    /// Gives the readings, and the direction in which the page's lines are read.
    fn read_lines(&self, picture: Picture, progress: &dyn Progress) -> Result<(Vec<Reading>, f64)> {
        let mut traces = detect::lines(&self.networks, &picture, progress)?;
        traces.sort_by(|a, b| (b.length() / b.height).total_cmp(&(a.length() / a.height)));
        let levels = Levels::new(picture, &traces);
        let read = |trace: Trace| {
            if progress.is_cancelled() {
                Err(Failure::cancelled())
            } else {
                Reading::of(&self.networks, &self.alphabetic, &levels, trace)
            }
        };
        let read_all =
            |traces: Vec<Trace>| traces.into_iter().par_bridge().map(read).collect::<Result<Vec<_>>>();
        let usual = commonest(&Vec::from_iter(
            traces.iter().filter(|trace| trace.is_long).map(|trace| (trace.angle(), trace.length())),
        ));
        let along = |trace: &Trace| apart(trace.angle(), usual) < ASKEW;
        let mut left = SAMPLED;
        let sample = traces
            .extract_if(.., |trace| {
                along(trace) && left.checked_sub(1).inspect(|fewer| left = *fewer).is_some()
            })
            .collect();
        let mut readings = read_all(sample)?;
        if readings.iter().any(|reading| reading.sureness() < SURE) {
            let turned = read_all(readings.iter().map(|reading| reading.trace.turned()).collect())?;
            let merit = |readings: &[Reading]| readings.iter().map(Reading::merit).sum::<f64>();
            // Most pages are upright, so one is turned only on clear evidence.
            if merit(&turned) > merit(&readings).max(0.0) * 1.2 + 1.0 {
                (readings, traces) = (turned, traces.iter().map(Trace::turned).collect());
            }
        }
        let direction = if readings.first().is_some_and(|first| (first.trace.angle() - usual).cos() < 0.0) {
            usual + PI
        } else {
            usual
        };
        let either_way = |trace: Trace| {
            let may_be_turned = trace.is_long && !along(&trace);
            let first = read(trace)?;
            let second =
                (may_be_turned && first.sureness() < 0.98).then(|| read(first.trace.turned())).transpose()?;
            Ok(second.filter(|second| second.merit() > first.merit()).unwrap_or(first))
        };
        readings.extend(traces.into_iter().par_bridge().map(either_way).collect::<Result<Vec<_>>>()?);
        Ok((readings, direction))
    }
}

impl Engine for Builtin {
    fn name(&self) -> String {
        Self::NAME.into()
    }

    fn read(&self, picture: Picture, progress: &dyn Progress) -> Result<Recognised> {
        let (readings, direction) = self.networks.threads.run(|| self.read_lines(picture, progress))?;
        let letters = &self.networks.letters;
        let all: Vec<bool> = readings
            .iter()
            .flat_map(|reading| reading.letters(false))
            .map(|(_, (class, _))| is_ideographic(&letters[class]))
            .collect();
        // On a page in an alphabet, a stray Chinese character is a misread letter or an ornament.
        let is_alphabetic = all.iter().filter(|is_ideograph| **is_ideograph).count() * 10 < all.len();
        let pieces = |reading: &Reading| reading.pieces(letters, is_alphabetic && reading.sureness() < 0.98);
        let mut lines: Vec<TextLine> = readings.iter().flat_map(pieces).collect();
        let seems_other_script = seems_other_script(&readings, &lines);
        // Of such a page only what is plainly legible is kept, such as a stamp or a shelfmark.
        let is_legible = |line: &TextLine| {
            line.text.len() > 4 && line.words.iter().all(|word| word.confidence >= Some(90))
        };
        lines.retain(|line| !seems_other_script || is_legible(line));
        Ok(Recognised { lines: layout::arranged(lines, direction), seems_other_script })
    }
}
