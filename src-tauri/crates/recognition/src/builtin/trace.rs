//! Turns the detector's map into lines, each followed along its own slant and bends.

use postil_model::Point;
use std::f64::consts::{FRAC_PI_2, PI};

/// Of 255: where a pixel counts as text, and how sure the detector must be of a whole line.
const LIKELY: u8 = 76;
const SURE: f64 = 120.0;
const FEWEST_PIXELS: usize = 6;
/// A mark less than this many times as long as it is thick has no direction of its own.
const LEAST_ELONGATION: f64 = 2.2;

/// The network marks a line shrunk by about this many times its area over its perimeter.
const SHRUNK_BY: f64 = 1.4;
/// A line is taken to be straight for so many times its thickness.
const STRAIGHT_FOR: f64 = 8.0;

/// One line of text.
#[derive(Clone, Debug)]
pub struct Trace {
    /// Along its middle, from start to end, at even steps.
    pub middle: Vec<Point>,
    /// With room for ascenders and descenders.
    pub height: f64,
    /// Whether its direction is its own, and not only the page's.
    pub is_long: bool,
}

impl Trace {
    fn span(&self) -> Point {
        [0, 1].map(|axis| self.middle[self.middle.len() - 1][axis] - self.middle[0][axis])
    }

    pub fn length(&self) -> f64 {
        self.span()[0].hypot(self.span()[1])
    }

    pub fn angle(&self) -> f64 {
        self.span()[1].atan2(self.span()[0])
    }

    /// The same, read from the other end.
    pub fn turned(&self) -> Self {
        Self { middle: self.middle.iter().rev().copied().collect(), ..*self }
    }

    /// The step down the line's height.
    pub fn down(&self) -> Point {
        let ([x, y], scale) = (self.span(), self.height / self.length());
        [-y * scale, x * scale]
    }

    /// `along` is from 0 to 1, and `down` from -0.5 to 0.5.
    pub fn point(&self, along: f64, down: f64) -> Point {
        let position = along.clamp(0.0, 1.0) * (self.middle.len() - 1) as f64;
        let index = (position as usize).min(self.middle.len() - 2);
        let (from, to, step) = (self.middle[index], self.middle[index + 1], self.down());
        [0, 1]
            .map(|axis| from[axis] + (to[axis] - from[axis]) * (position - index as f64) + step[axis] * down)
    }
}

/// The touching pixels of each mark. The map is used up.
fn marks(mut map: Vec<u8>, width: usize) -> Vec<Vec<[f32; 2]>> {
    let mut marks = Vec::new();
    for start in 0..map.len() {
        if map[start] < LIKELY {
            continue;
        }
        let (mut sum, mut found, mut next) = (f64::from(std::mem::take(&mut map[start])), vec![start], 0);
        while let Some(at) = found.get(next).copied() {
            next += 1;
            let sideways = [(at % width > 0).then(|| at - 1), (at % width + 1 < width).then_some(at + 1)];
            for beside in sideways.into_iter().chain([at.checked_sub(width), Some(at + width)]).flatten() {
                if map.get(beside).is_some_and(|value| *value >= LIKELY) {
                    sum += f64::from(std::mem::take(&mut map[beside]));
                    found.push(beside);
                }
            }
        }
        if found.len() >= FEWEST_PIXELS && sum / found.len() as f64 >= SURE {
            marks.push(
                found.into_iter().map(|at| [(at % width) as f32 + 0.5, (at / width) as f32 + 0.5]).collect(),
            );
        }
    }
    marks
}

/// The angle of a mark's long axis, if it has one.
fn direction(pixels: &[[f32; 2]]) -> Option<f64> {
    let mean = |value: &dyn Fn(f64, f64) -> f64| {
        pixels.iter().map(|[x, y]| value((*x).into(), (*y).into())).sum::<f64>() / pixels.len() as f64
    };
    let (u, v) = (mean(&|x, _| x), mean(&|_, y| y));
    let (across, down, both) =
        (mean(&|x, _| (x - u).powi(2)), mean(&|_, y| (y - v).powi(2)), mean(&|x, y| (x - u) * (y - v)));
    let (sum, difference) = (across + down, (across - down).hypot(2.0 * both));
    (sum + difference >= (sum - difference) * LEAST_ELONGATION.powi(2))
        .then(|| (2.0 * both).atan2(across - down) / 2.0)
}

/// How far apart two directions are, whichever end each is read from.
pub fn apart(a: f64, b: f64) -> f64 {
    ((a - b + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2).abs()
}

/// The direction that most of the weight shares.
pub fn commonest(directions: &[(f64, f64)]) -> f64 {
    let near = |angle: f64| directions.iter().filter(move |(other, _)| apart(*other, angle) < 0.1);
    let support = |angle: &f64| near(*angle).map(|(_, weight)| weight).sum::<f64>();
    let best = (-18..18)
        .map(|step| f64::from(step) * PI / 36.0)
        .max_by(|a, b| support(a).total_cmp(&support(b)))
        .filter(|best| support(best) > 0.0);
    best.map_or(0.0, |best| {
        best + near(best)
            .map(|(angle, weight)| ((angle - best + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2) * weight)
            .sum::<f64>()
            / support(&best)
    })
}

fn trace(pixels: &[[f32; 2]], angle: f64, is_long: bool, scale: Point) -> Trace {
    let (sin, cos) = angle.sin_cos();
    let turned: Vec<Point> = pixels
        .iter()
        .map(|[x, y]| [f64::from(*x) * cos + f64::from(*y) * sin, f64::from(*y) * cos - f64::from(*x) * sin])
        .collect();
    let (start, end) = turned
        .iter()
        .fold((f64::MAX, f64::MIN), |(start, end), [along, _]| (start.min(*along), end.max(*along)));
    let length = end - start + 1.0;
    let thickness = pixels.len() as f64 / length + 1.0;

    let margin = SHRUNK_BY * thickness * length / (2.0 * (thickness + length));
    let count = ((length / (thickness * STRAIGHT_FOR)).round() as usize).max(1);
    // Each node is the mean of the pixels around it, weighted by how near they lie.
    let mut sums = vec![[0.0; 2]; count + 1];
    for [along, across] in &turned {
        let position = (along - start) / length * count as f64;
        for (node, weight) in
            [(position as usize, 1.0 - position.fract()), (position as usize + 1, position.fract())]
        {
            sums[node] = [sums[node][0] + across * weight, sums[node][1] + weight];
        }
    }
    let node = |(index, [sum, weight]): (usize, &[f64; 2])| {
        let (along, across) = (
            start - 0.5 - margin + (length + 2.0 * margin) * index as f64 / count as f64,
            sum / weight.max(1e-9),
        );
        [(along * cos - across * sin) * scale[0], (along * sin + across * cos) * scale[1]]
    };
    Trace {
        middle: sums.iter().enumerate().map(node).collect(),
        height: (thickness + 2.0 * margin) * scale[1],
        is_long,
    }
}

/// `scale` is the picture's pixels to one of the map's. Every line runs roughly the way that most do, or its reverse.
pub fn traces(map: Vec<u8>, width: usize, scale: Point) -> Vec<Trace> {
    let marks: Vec<_> = marks(map, width).into_iter().map(|pixels| (direction(&pixels), pixels)).collect();
    let usual = commonest(&Vec::from_iter(
        marks.iter().filter_map(|(angle, pixels)| Some(((*angle)?, pixels.len() as f64))),
    ));
    let one = |(own, pixels): &(Option<f64>, Vec<[f32; 2]>)| {
        let angle = own.unwrap_or(usual);
        trace(pixels, if (angle - usual).cos() < 0.0 { angle + PI } else { angle }, own.is_some(), scale)
    };
    marks.iter().map(one).collect()
}
