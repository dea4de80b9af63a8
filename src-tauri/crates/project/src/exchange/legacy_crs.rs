//! GeoJSON from before RFC 7946 may name any coordinate system in a `crs` member. Such a file is moved to WGS 84
//! before it is read.

use super::Input;
use postil_formats::encoding;
use postil_media::maps::Projection;
use postil_model::{Problem, Result, failure};
use serde_json::{Value, json};
use std::{
    fs::File,
    io::{Cursor, Read, Seek, SeekFrom},
};

/// The member stands before or after the features, so only this much at either end of a file is searched.
const SEARCHED: u64 = 16 << 10;

fn system_named(crs: &Value) -> Option<String> {
    let properties = crs.get("properties")?;
    let code = || Some(format!("EPSG:{}", properties.get("code")?.to_string().trim_matches('"')));
    properties["name"].as_str().map(str::to_owned).or_else(code)
}

/// The first `crs` member in a piece of a file.
fn system_in(piece: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(piece).replace('\0', "");
    let member = text.split_once("\"crs\"")?.1.trim_start().strip_prefix(':')?;
    system_named(&serde_json::Deserializer::from_str(member).into_iter().next()?.ok()?)
}

fn move_positions(coordinates: &mut Value, projection: &Projection) -> Option<()> {
    match &mut coordinates.as_array_mut()?[..] {
        [x, y, ..] if x.is_number() => {
            [*x, *y] = projection.to_degrees([x.as_f64()?, y.as_f64()?])?.map(|part| json!(part));
            Some(())
        }
        parts => parts.iter_mut().try_for_each(|part| move_positions(part, projection)),
    }
}

fn move_object(object: &mut Value, projection: &Projection) -> Option<()> {
    let Some(members) = object.as_object_mut() else { return Some(()) };
    members.retain(|key, _| key != "crs" && key != "bbox");
    members.iter_mut().try_for_each(|(key, member)| match (key.as_str(), member) {
        ("coordinates", coordinates) => move_positions(coordinates, projection),
        ("features" | "geometries", Value::Array(parts)) => {
            parts.iter_mut().try_for_each(|part| move_object(part, projection))
        }
        ("geometry", geometry) => move_object(geometry, projection),
        _ => Some(()),
    })
}

fn system_at_an_end(mut file: impl Read + Seek) -> Option<String> {
    let length = file.seek(SeekFrom::End(0)).ok()?;
    [0, length.saturating_sub(SEARCHED)].into_iter().find_map(|offset| {
        let mut piece = Vec::new();
        file.seek(SeekFrom::Start(offset))
            .and_then(|_| file.by_ref().take(SEARCHED).read_to_end(&mut piece))
            .ok()?;
        system_in(&piece)
    })
}

impl Input {
    fn system(&self) -> Option<String> {
        match self {
            Self::File(path) if path.is_file() => system_at_an_end(File::open(path).ok()?),
            Self::Bytes { bytes, .. } => system_at_an_end(Cursor::new(bytes)),
            _ => None,
        }
    }

    /// `None` unless it is GeoJSON in another system than WGS 84. With the moved input comes any doubt about it.
    pub(super) fn moved_to_wgs84(&self) -> Result<Option<(Self, Option<Problem>)>> {
        let Some(system) = self.system() else { return Ok(None) };
        let (name, projection) = (self.name(), Projection::from_text(&system));
        if projection.as_ref().is_ok_and(Projection::is_degrees) {
            return Ok(None);
        }
        let whole = serde_json::from_str::<Value>(&encoding::decode(&self.bytes()?)).ok();
        let Some(mut whole) = whole.filter(|whole| system_named(&whole["crs"]).as_ref() == Some(&system))
        else {
            return Ok(None);
        };
        let projection = projection.map_err(|failure| failure.about(&name))?;
        move_object(&mut whole, &projection).ok_or_else(|| {
            failure!(
                Invalid,
                "legacyCrs.outside",
                "{name}: some of its coordinates are not valid in {system}.",
                name,
                system
            )
        })?;
        let remark = projection.remark().map(|remark| Problem::new(&name, remark));
        Ok(Some((Self::Bytes { name, bytes: whole.to_string().into_bytes() }, remark)))
    }
}
