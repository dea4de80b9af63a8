//! A scan's control points, for QGIS's georeferencer.

use crate::{CanvasFacts, Description, Format, HeldItems, Losses, Use, control_points, georeference};
use postil_model::{Annotation, Result, phrase};
use serde_json::Value;
use std::io::{self, Write};

pub struct Points;

impl Format for Points {
    fn describe(&self) -> Description {
        Description {
            name: "points",
            extensions: &["points"],
            is_for_one_canvas: true,
            is_assembled: true,
            used_for: Use::Maps,
            ..Description::default()
        }
    }

    fn takes(&self, annotation: &Annotation) -> bool {
        annotation.is_georeference()
    }

    fn write(
        &self,
        annotation: Annotation,
        _: Option<Value>,
        canvas: &CanvasFacts,
        _: &mut Losses,
    ) -> Result<Vec<String>> {
        let unused = georeference::unused_points(&annotation, canvas.size);
        Ok(Vec::from_iter(
            georeference::read(&annotation, canvas.size)
                .map(|own| control_points::write(&own.points, &unused)),
        ))
    }

    /// The points of two maps in one file would place neither.
    fn assemble(&self, items: &mut HeldItems, output: &mut dyn Write) -> io::Result<()> {
        let mut maps = Vec::new();
        items.each(|item| {
            maps.push(item.to_owned());
            Ok(())
        })?;
        match &maps[..] {
            [only] => output.write_all(only.as_bytes()),
            [] => Err(io::Error::other(phrase!("points.none", "there are no control points to write"))),
            _ => Err(io::Error::other(phrase!(
                "points.several",
                "a .points file holds one map's control points, so choose a canvas with one map"
            ))),
        }
    }
}
