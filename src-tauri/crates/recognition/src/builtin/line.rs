//! Reads one line: straightens it into a strip, and turns the network's steps into words with places.

use super::{models::Networks, trace::Trace};
use postil_media::Picture;
use postil_model::{
    Point, Result,
    page_text::{TextLine, Word, box_around},
};

const HEIGHT: usize = 48;
/// The network gives one step for so many columns.
const STEP: usize = 8;
const WIDEST: usize = 4800;
/// Time follows a strip's width, and letters that are narrowed by this much are read as well.
const NARROWED: f64 = 0.8;
/// In heights of the line. At a wider space it may run on into another column.
const WIDEST_SPACE: f64 = 0.9;
/// A word that the network is less sure of is a smudge, if it is all that a line has.
const LEAST_SURE: f64 = 0.5;

/// A class, and how likely it is.
type Guess = (usize, f32);

/// What the network saw along a line.
pub struct Reading {
    pub trace: Trace,
    /// For each step: the likeliest class, and the likeliest outside Chinese and Japanese.
    steps: Vec<[Guess; 2]>,
    /// How many of the steps lie on the line.
    span: f64,
}

pub fn is_ideographic(letter: &str) -> bool {
    letter.chars().any(|letter| matches!(u32::from(letter), 0x2E80..=0x9FFF | 0xF900..=0xFAFF | 0xFE30..=0xFE4F | 0xFF00..=0xFFEF | 0x20000..))
}

/// The picture at full size, and halved again and again.
pub struct Levels(Vec<Picture>);

impl Levels {
    pub fn new(picture: Picture, traces: &[Trace]) -> Self {
        let mut levels = vec![picture];
        for _ in 0..traces.iter().map(Self::level_for).max().unwrap_or(0) {
            levels.push(levels[levels.len() - 1].halved());
        }
        Self(levels)
    }

    fn level_for(trace: &Trace) -> usize {
        (trace.height / HEIGHT as f64 * 1.15).log2().max(0.0) as usize
    }

    /// Three planes of `padded` columns, of which the first `width` show the line.
    fn strip(&self, trace: &Trace, width: usize, padded: usize) -> Vec<f32> {
        let level = Self::level_for(trace).min(self.0.len() - 1);
        let (picture, shrink, down, mut planes) =
            (&self.0[level], f64::from(1 << level), trace.down(), vec![0.0; 3 * HEIGHT * padded]);
        let limits = [picture.width, picture.height].map(|side| side as usize - 1);
        for column in 0..width {
            let middle = trace.point((column as f64 + 0.5) / width as f64, 0.0);
            for row in 0..HEIGHT {
                let share = (row as f64 + 0.5) / HEIGHT as f64 - 0.5;
                let [x, y] = [0, 1].map(|axis| {
                    ((middle[axis] + down[axis] * share) / shrink - 0.5).clamp(0.0, limits[axis] as f64)
                        as f32
                });
                let (left, top) = (x as usize, y as usize);
                let (right, bottom, across, below) =
                    ((left + 1).min(limits[0]), (top + 1).min(limits[1]), x - left as f32, y - top as f32);
                for plane in 0..3 {
                    let at = |x: usize, y: usize| {
                        f32::from(
                            picture.data[y * picture.stride()
                                + x * picture.channels
                                + (2 - plane) % picture.channels],
                        )
                    };
                    let blend = |y| at(left, y) + (at(right, y) - at(left, y)) * across;
                    planes[(plane * HEIGHT + row) * padded + column] =
                        (blend(top) + (blend(bottom) - blend(top)) * below) / 127.5 - 1.0;
                }
            }
        }
        planes
    }
}

/// One word, from its first letter's step to its last one's.
struct Run {
    text: String,
    steps: [usize; 2],
    likelihoods: Vec<f32>,
}

impl Reading {
    /// `alphabetic` are the classes outside Chinese and Japanese.
    pub fn of(networks: &Networks, alphabetic: &[usize], levels: &Levels, trace: Trace) -> Result<Self> {
        let width = ((trace.length() / trace.height * HEIGHT as f64 * NARROWED) as usize).clamp(STEP, WIDEST);
        let padded = (width + 2 * STEP).max(2 * HEIGHT).next_multiple_of(STEP);
        let all = networks.read(&levels.strip(&trace, width, padded), (padded, HEIGHT))?;
        let likelier = |best: Guess, next: Guess| if next.1 > best.1 { next } else { best };
        let step = |step: &[f32]| {
            let own = alphabetic.iter().map(|class| (*class, step[*class])).fold((0, 0.0), likelier);
            [if own.1 > 0.5 { own } else { step.iter().copied().enumerate().fold(own, likelier) }, own]
        };
        Ok(Self {
            trace,
            steps: all.chunks_exact(networks.letters.len()).map(step).collect(),
            span: width as f64 / STEP as f64,
        })
    }

    /// Each letter's step and guess. A letter that lasts several steps counts once.
    pub fn letters(&self, only_alphabetic: bool) -> Vec<(usize, Guess)> {
        let guesses: Vec<(usize, Guess)> =
            self.steps.iter().map(|both| both[usize::from(only_alphabetic)]).enumerate().collect();
        let runs = guesses.chunk_by(|(_, a), (_, b)| a.0 == b.0).filter(|run| run[0].1.0 != 0);
        runs.filter_map(|run| run.iter().max_by(|a, b| a.1.1.total_cmp(&b.1.1)).copied()).collect()
    }

    /// Grows with the number of letters that the network is sure of, and falls with the others.
    pub fn merit(&self) -> f64 {
        self.letters(false).iter().map(|(_, (_, likelihood))| f64::from(*likelihood) - 0.6).sum()
    }

    /// From 0 to 1.
    pub fn sureness(&self) -> f64 {
        let letters = self.letters(false);
        letters.iter().map(|(_, (_, likelihood))| f64::from(*likelihood)).sum::<f64>()
            / letters.len().max(1) as f64
    }

    fn outline(&self, [from, to]: [f64; 2]) -> Vec<Point> {
        // The outline of a long line follows its bends, but with few points.
        let count = (((self.trace.middle.len() - 1) as f64 * (to - from) / 2.0) as u32).clamp(1, 8);
        let side = |down: f64| {
            (0..=count).map(move |index| {
                self.trace.point(from + (to - from) * f64::from(index) / f64::from(count), down)
            })
        };
        side(-0.42).chain(side(0.42).rev()).collect()
    }

    /// The line, in pieces wherever it has a wide space.
    pub fn pieces(&self, letters: &[String], only_alphabetic: bool) -> Vec<TextLine> {
        let (mut runs, mut is_open, steps_a_height) =
            (Vec::<Run>::new(), false, self.span * self.trace.height / self.trace.length());
        for (step, (class, likelihood)) in self.letters(only_alphabetic) {
            let letter = &letters[class];
            match runs
                .last_mut()
                .filter(|run| is_open && ((step - run.steps[1]) as f64) < steps_a_height * 1.8)
            {
                _ if letter.trim().is_empty() => {}
                Some(run) => {
                    run.text.push_str(letter);
                    run.steps[1] = step;
                    run.likelihoods.push(likelihood);
                }
                None => {
                    runs.push(Run { text: letter.clone(), steps: [step; 2], likelihoods: vec![likelihood] })
                }
            }
            is_open = !letter.trim().is_empty();
        }
        let (within, gaps) = runs.iter().fold((0, 0), |(steps, gaps), run| {
            (steps + run.steps[1] - run.steps[0], gaps + run.likelihoods.len() - 1)
        });
        let pitch = if gaps > 0 { within as f64 / gaps as f64 } else { steps_a_height * 0.5 };
        let extent = |run: &Run| {
            [run.steps[0] as f64 + 0.5 - pitch * 0.65, run.steps[1] as f64 + 0.5 + pitch * 0.65]
                .map(|step| (step / self.span).clamp(0.0, 1.0))
        };
        let mean = |runs: &[Run]| {
            let all = || runs.iter().flat_map(|run| &run.likelihoods);
            f64::from(all().sum::<f32>()) / all().count() as f64
        };
        let word = |run: &Run| {
            Word::new(
                &run.text,
                box_around(self.outline(extent(run))),
                Some(run.likelihoods.iter().copied().fold(1.0, f32::min).into()),
            )
        };
        let piece = |runs: &[Run]| {
            let text = Vec::from_iter(runs.iter().map(|run| run.text.as_str())).join(" ");
            TextLine::new(
                &text,
                self.outline([extent(&runs[0])[0], extent(&runs[runs.len() - 1])[1]]),
                runs.iter().map(word).collect(),
                0,
            )
        };
        let is_near =
            |a: &Run, b: &Run| (extent(b)[0] - extent(a)[1]) * self.span < steps_a_height * WIDEST_SPACE;
        runs.chunk_by(is_near).filter(|runs| mean(runs) >= LEAST_SURE).map(piece).collect()
    }
}
