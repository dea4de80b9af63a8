//! Transforms between two planes, fitted to pairs of points by least squares or as a spline.

use postil_model::{Method, Point, Result, failure, phrase};

/// A spline's system grows with the cube of this.
const MAX_POINTS: usize = 1000;

/// The least breadth of a set of points, as a share of its length, at which the arithmetic is still sound.
const SOLVABLE: f64 = 3e-4;

/// Moves points to around the origin and to about unit size, where the arithmetic is sound.
#[derive(Clone, Copy)]
struct Frame {
    centre: Point,
    size: f64,
}

impl Frame {
    fn around(points: &[Point]) -> Self {
        let centre =
            [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
        let size = points
            .iter()
            .map(|[x, y]| (x - centre[0]).hypot(y - centre[1]))
            .fold(f64::MIN_POSITIVE, f64::max);
        Self { centre, size }
    }

    fn enter(self, point: Point) -> Point {
        [0, 1].map(|axis| (point[axis] - self.centre[axis]) / self.size)
    }
}

pub struct Fit {
    method: Method,
    frames: [Frame; 2],
    anchors: Vec<Point>,
    weights: Vec<Point>,
}

fn least_points(method: Method) -> usize {
    match method {
        Method::Helmert => 2,
        Method::Affine | Method::ThinPlateSpline => 3,
        Method::Projective => 4,
        Method::Quadratic => 6,
        Method::Cubic => 10,
    }
}

pub fn check(points: &[Point], method: Method, side: &str, least_breadth: f64) -> Result<()> {
    let frame = Frame::around(points);
    for (index, point) in points.iter().enumerate() {
        if let Some(earlier) = points[..index]
            .iter()
            .position(|other| (other[0] - point[0]).hypot(other[1] - point[1]) <= frame.size * 1e-9)
        {
            return Err(failure!(
                Invalid,
                "fit.pointsSameSpotRemove",
                "Points {earlier} and {index} are the same spot on the {side}. Remove the repeated one.",
                earlier = earlier + 1,
                index = index + 1,
                side
            ));
        }
    }
    let moment = |a: usize, b: usize| {
        points.iter().map(|point| frame.enter(*point)).map(|point| point[a] * point[b]).sum::<f64>()
    };
    let flatness =
        (moment(0, 0) * moment(1, 1) - moment(0, 1).powi(2)) / (moment(0, 0) + moment(1, 1)).powi(2);
    if method != Method::Helmert && flatness < least_breadth.powi(2) {
        return Err(failure!(
            Invalid,
            "fit.pointsLieOneLine",
            "The points lie on one line on the {side} (they are collinear). Add one well away from that line.",
            side
        ));
    }
    Ok(())
}

/// Gaussian elimination. Each row ends in its two right-hand sides.
fn solve(mut rows: Vec<Vec<f64>>) -> Option<Vec<Point>> {
    let count = rows.len();
    for column in 0..count {
        let best =
            (column..count).max_by(|a, b| rows[*a][column].abs().total_cmp(&rows[*b][column].abs()))?;
        rows.swap(column, best);
        let pivot = Some(rows[column].clone()).filter(|row| row[column].abs() > 1e-13)?;
        for (_, row) in rows.iter_mut().enumerate().filter(|(index, _)| *index != column) {
            let factor = row[column] / pivot[column];
            row[column..].iter_mut().zip(&pivot[column..]).for_each(|(own, other)| *own -= factor * other);
        }
    }
    Some(
        rows.iter()
            .enumerate()
            .map(|(index, row)| [row[count] / row[index], row[count + 1] / row[index]])
            .collect(),
    )
}

fn least_squares(equations: &[Vec<f64>]) -> Option<Vec<Point>> {
    let width = equations[0].len();
    let product = |a: usize, b: usize| equations.iter().map(|row| row[a] * row[b]).sum();
    solve((0..width - 2).map(|a| (0..width).map(|b| product(a, b)).collect()).collect())
}

impl Fit {
    /// Both planes must have their y axes pointing the same way.
    pub fn new(from: &[Point], to: &[Point], method: Method) -> Result<Self> {
        if !(least_points(method)..=MAX_POINTS).contains(&from.len()) {
            let (least, given) = (least_points(method), from.len());
            return Err(failure!(
                Invalid,
                "fit.methodNeedsLeastControl",
                "This method needs at least {least} control points (and takes {limit} at most); there are {given}.",
                least,
                limit = MAX_POINTS,
                given
            ));
        }
        check(from, method, phrase!("fit.scan", "scan"), SOLVABLE)
            .and_then(|()| check(to, method, phrase!("fit.map", "map"), SOLVABLE))?;
        let frames = [Frame::around(from), Frame::around(to)];
        let anchors: Vec<Point> = from.iter().map(|point| frames[0].enter(*point)).collect();
        let mut fit = Self { method, frames, anchors: anchors.clone(), weights: Vec::new() };
        let pairs = anchors.iter().copied().zip(to.iter().map(|point| frames[1].enter(*point)));
        let mut rows: Vec<Vec<f64>> = match method {
            Method::Helmert => pairs
                .flat_map(|([x, y], [u, v])| [vec![1.0, 0.0, x, -y, u, 0.0], vec![0.0, 1.0, y, x, v, 0.0]])
                .collect(),
            Method::Projective => pairs
                .flat_map(|([x, y], [u, v])| {
                    [
                        vec![x, y, 1.0, 0.0, 0.0, 0.0, -x * u, -y * u, u, 0.0],
                        vec![0.0, 0.0, 0.0, x, y, 1.0, -x * v, -y * v, v, 0.0],
                    ]
                })
                .collect(),
            _ => pairs.map(|(point, goal)| [fit.terms(point), goal.to_vec()].concat()).collect(),
        };
        let weights = if method == Method::ThinPlateSpline {
            // The bends must add up to no shift and no tilt.
            let balance = |term: usize| {
                [0.0; 3]
                    .into_iter()
                    .chain(anchors.iter().map(|[x, y]| [1.0, *x, *y][term]))
                    .chain([0.0; 2])
                    .collect()
            };
            rows.extend((0..3).map(balance));
            solve(rows)
        } else {
            least_squares(&rows)
        };
        fit.weights = weights.ok_or_else(|| failure!(Invalid, "fit.pointsDoNotSettle", "The points do not settle this method. Spread them over the sheet, or choose a simpler method."))?;
        Ok(fit)
    }

    fn terms(&self, [x, y]: Point) -> Vec<f64> {
        let all = [1.0, x, y, x * x, y * y, x * y, x * x * x, y * y * y, x * x * y, x * y * y];
        let bend = |[u, v]: &Point| {
            Some((x - u).powi(2) + (y - v).powi(2))
                .filter(|square| *square > 0.0)
                .map_or(0.0, |square| square * square.ln())
        };
        let bends = self.anchors.iter().filter(|_| self.method == Method::ThinPlateSpline).map(bend);
        all[..least_points(self.method)].iter().copied().chain(bends).collect()
    }

    pub fn apply(&self, point: Point) -> Point {
        let ([x, y], weight) = (self.frames[0].enter(point), |index: usize| self.weights[index][0]);
        let inside = match self.method {
            Method::Helmert => {
                [weight(0) + weight(2) * x - weight(3) * y, weight(1) + weight(2) * y + weight(3) * x]
            }
            Method::Projective => [0, 3].map(|row| {
                (weight(row) * x + weight(row + 1) * y + weight(row + 2))
                    / (weight(6) * x + weight(7) * y + 1.0)
            }),
            _ => {
                let terms = self.terms([x, y]);
                [0, 1].map(|axis| {
                    terms.iter().zip(&self.weights).map(|(term, weight)| term * weight[axis]).sum()
                })
            }
        };
        [0, 1].map(|axis| inside[axis] * self.frames[1].size + self.frames[1].centre[axis])
    }

    pub fn centre(&self) -> Point {
        self.frames[0].centre
    }
}
