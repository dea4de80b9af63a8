//! Where each pixel of a scan lies on the Earth, and the reverse.

use super::{
    fit::{self, Fit},
    projection::Projection,
};
use geo::{Distance, Geodesic, Geometry, LineString, MultiPolygon, Polygon};
use postil_model::{ControlPoint, Georeference, Method, Place, Point, Result, Shape, failure, phrase};

/// Longer steps are divided, so that none is taken for a crossing of the antimeridian.
const LONGEST_STEP: f64 = 120.0;
/// How far, in pixels, a straight edge in degrees may stray from the edge that was drawn.
const STRAY: f64 = 0.25;
const MOST_HALVINGS: u32 = 7;
/// As a share of the length of a set of clicked points.
const LEAST_BREADTH: f64 = 0.005;

/// Its fit is to the projection's plane turned over, so that y runs down on both sides.
pub struct Placement {
    fit: Fit,
    projection: Projection,
}

// Programs may rely on its being unwind-safe, as it was released.
const _: () = {
    const fn is_unwind_safe<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_unwind_safe::<Placement>();
};

pub(super) fn near(longitude: f64, other: f64) -> f64 {
    // Half the globe away, as the edge of a world map is from its middle, it stays on its own side.
    if (other - longitude).abs() < 180.001 {
        longitude
    } else {
        longitude + ((other - longitude) / 360.0).round() * 360.0
    }
}

impl Placement {
    /// Tie points along only two lines settle no curve, and get a flat fit.
    pub(super) fn from_ties(
        pixels: &[Point],
        plane: &[Point],
        method: Method,
        projection: Projection,
    ) -> Result<Self> {
        let is_settled = Fit::new(pixels, plane, method).is_ok();
        let Self { fit, projection } =
            Self::in_plane(pixels, plane, if is_settled { method } else { Method::Affine }, projection)?;
        // The ties of a plain transform are made up, and may lie far off a small sheet. Its first is the sheet's corner.
        let [x, y] = fit.apply(if pixels.len() == 3 { pixels[0] } else { fit.centre() });
        Ok(Self { fit, projection: projection.around([x, -y]) })
    }

    /// Why its places may be off, if they may.
    pub fn remark(&self) -> Option<&str> {
        self.projection.remark()
    }

    /// The coordinate system in which it is fitted.
    pub fn projection(&self) -> &Projection {
        &self.projection
    }

    fn in_plane(pixels: &[Point], plane: &[Point], method: Method, projection: Projection) -> Result<Self> {
        Ok(Self {
            fit: Fit::new(pixels, &plane.iter().map(|[x, y]| [*x, -y]).collect::<Vec<_>>(), method)?,
            projection,
        })
    }

    /// As in Allmaps, the fit is made in Web Mercator unless the sheet's projection is given and known.
    pub fn fitted(georeference: &Georeference) -> Result<Self> {
        let projection = georeference
            .projection
            .as_deref()
            .and_then(|text| Projection::from_text(text).ok())
            .unwrap_or(Projection::WEB_MERCATOR);
        let longitudes = || georeference.points.iter().map(|point| point.place[0]);
        let straddles = longitudes().all(|longitude| longitude.abs() > 120.0);
        let first = longitudes().next().unwrap_or(0.0);
        let project = |point: &ControlPoint| {
            let [longitude, latitude] = point.place;
            Place::of(&geo::Point::new(longitude, latitude).into())?;
            let projected =
                projection.project([if straddles { near(longitude, first) } else { longitude }, latitude]);
            projected.ok_or_else(|| {
                failure!(
                    Invalid,
                    "placement.controlPointLiesOutside",
                    "A control point lies outside the sheet's projection."
                )
            })
        };
        let plane: Vec<Point> = georeference.points.iter().map(project).collect::<Result<_>>()?;
        Self::in_plane(
            &georeference.points.iter().map(|point| point.pixel).collect::<Vec<_>>(),
            &plane,
            georeference.method,
            projection,
        )
    }

    /// As [`Self::fitted`], for points that a person is placing. Clicks along one line never lie exactly on it, so
    /// more breadth is asked of them.
    pub fn fitted_to_clicks(georeference: &Georeference) -> Result<Self> {
        let (placement, pixels) = (
            Self::fitted(georeference)?,
            Vec::from_iter(georeference.points.iter().map(|point| point.pixel)),
        );
        fit::check(&pixels, georeference.method, phrase!("fit.scan", "scan"), LEAST_BREADTH)
            .map(|()| placement)
    }

    /// The longitude and latitude of a pixel.
    pub fn place(&self, pixel: Point) -> Option<Point> {
        let [x, y] = self.fit.apply(pixel);
        self.projection
            .to_degrees([x, -y])
            .map(|[longitude, latitude]| [longitude, latitude.clamp(-90.0, 90.0)])
    }

    /// By Newton's method, so that it is the exact inverse of [`Self::place`] for every method.
    pub fn pixel(&self, [longitude, latitude]: Point) -> Option<Point> {
        let mut pixel = self.fit.centre();
        let [x, y] = self.projection.project([near(longitude, self.place(pixel)?[0]), latitude])?;
        for _ in 0..30 {
            let [here, right, below] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]
                .map(|[dx, dy]| self.fit.apply([pixel[0] + dx, pixel[1] + dy]));
            let (miss, a, b) = (
                [x - here[0], -y - here[1]],
                [right[0] - here[0], right[1] - here[1]],
                [below[0] - here[0], below[1] - here[1]],
            );
            let step = [miss[0] * b[1] - miss[1] * b[0], a[0] * miss[1] - a[1] * miss[0]]
                .map(|part| part / (a[0] * b[1] - a[1] * b[0]));
            pixel = [pixel[0] + step[0], pixel[1] + step[1]];
            if step[0].hypot(step[1]) < 0.01 {
                return Some(pixel);
            }
        }
        None
    }

    /// How far a control point lands from where it was put, in metres.
    pub fn error(&self, point: &ControlPoint) -> Option<f64> {
        Some(Geodesic.distance(geo::Point::from(self.place(point.pixel)?), geo::Point::from(point.place)))
    }

    /// Adds the places along an edge, after its start. A straight edge on the sheet is a curve in degrees.
    fn follow(&self, from: Point, to: Point, halvings: u32, places: &mut Vec<Point>) -> Option<()> {
        let middle = [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0);
        let [start, between, end] = [self.place(from)?, self.place(middle)?, self.place(to)?];
        let from_start = |[longitude, latitude]: Point| {
            [near(longitude, between[0]) - near(start[0], between[0]), latitude - start[1]]
        };
        let (chord, bulge) = (from_start(end), from_start(between));
        // How far the middle is beside the chord, as a share of the chord's length.
        let share = (chord[0] * bulge[1] - chord[1] * bulge[0]).abs() / (chord[0].powi(2) + chord[1].powi(2));
        let strays = share * (to[0] - from[0]).hypot(to[1] - from[1]) > STRAY;
        if halvings > 0 && (strays || chord[0].abs() > LONGEST_STEP) {
            self.follow(from, middle, halvings - 1, places)?;
            return self.follow(middle, to, halvings - 1, places);
        }
        places.push(end);
        Some(())
    }

    fn line(&self, pixels: &[Point], closed: bool) -> Option<LineString> {
        let (mut places, closing) = (vec![self.place(*pixels.first()?)?], pixels.first().filter(|_| closed));
        for (from, to) in pixels.iter().zip(pixels[1..].iter().chain(closing)) {
            self.follow(*from, *to, MOST_HALVINGS, &mut places)?;
        }
        Some(places.into())
    }

    fn geometry(&self, shape: &Shape) -> Option<Geometry> {
        let area = |rings: Vec<&[Point]>| {
            let mut rings = rings.into_iter().map(|ring| self.line(ring, true));
            Some(Polygon::new(rings.next()??, rings.collect::<Option<_>>()?))
        };
        Some(match shape {
            Shape::Point { x, y } => geo::Point::from(self.place([*x, *y])?).into(),
            Shape::Group { shapes } => Geometry::GeometryCollection(
                shapes.iter().map(|shape| self.geometry(shape)).collect::<Option<_>>()?,
            ),
            Shape::Multipolygon(several) => several
                .polygons
                .iter()
                .map(|one| area(one.rings.iter().map(|ring| &ring.points[..]).collect()))
                .collect::<Option<MultiPolygon>>()?
                .into(),
            _ if shape.is_closed() => area(vec![shape.flattened().first()?])?.into(),
            _ => self.line(shape.flattened().first()?, false)?.into(),
        })
    }

    /// Where a shape on the scan lies on the Earth.
    pub fn place_of(&self, shape: &Shape) -> Option<Place> {
        Place::of(&self.geometry(shape)?).ok()
    }
}
