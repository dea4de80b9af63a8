//! Makes an input something that can be scanned for records: text in a known encoding, with places in WGS 84.

use super::Input;
use crate::{
    encodings::doubt_about,
    feature_files::{self, Converted, Reading, system_at_an_end},
};
use postil_formats::{gis, speech};
use postil_model::{Problem, Result, message};
use std::{
    fs::File,
    io::{self, BufRead, Cursor},
};

/// What came of preparing an input.
#[derive(Default)]
pub(super) struct Prepared {
    /// To be read instead.
    pub replacement: Option<Input>,
    pub remarks: Vec<Problem>,
    pub skipped: Vec<Problem>,
}

impl Input {
    fn holds_features(&self) -> bool {
        let by_start = |start: &[u8]| gis::is_feature_file(start) || gis::is_archive(start);
        match self {
            Self::File(path) => feature_files::is_feature_file(path),
            Self::Standard => io::stdin().lock().fill_buf().is_ok_and(by_start),
            Self::Bytes { bytes, .. } => by_start(bytes),
        }
    }

    fn may_be_transcript(&self) -> bool {
        let by_start = match self {
            Self::File(path) => {
                path.is_file()
                    && postil_media::raster::start_of(path)
                        .is_ok_and(|start| speech::may_be_transcript(&start))
            }
            Self::Standard => io::stdin().lock().fill_buf().is_ok_and(speech::may_be_transcript),
            Self::Bytes { bytes, .. } => speech::may_be_transcript(bytes),
        };
        by_start && self.length().is_none_or(|length| length <= speech::MAX_BYTES)
    }

    fn legacy_system(&self) -> Option<String> {
        match self {
            Self::File(path) if path.is_file() => system_at_an_end(File::open(path).ok()?),
            Self::Bytes { bytes, .. } => system_at_an_end(Cursor::new(bytes)),
            Self::File(_) => None,
            Self::Standard => system_at_an_end(Cursor::new(io::stdin().lock().fill_buf().ok()?)),
        }
    }

    /// As [`Self::prepare`], also for the files that a project would take pictures from.
    pub(super) fn prepare_to_convert(&self, reading: Reading) -> Result<Prepared> {
        let (name, mut copy) = (
            self.name(),
            match self {
                Self::File(path) => Self::File(path.clone()),
                Self::Standard => Self::Standard,
                Self::Bytes { name, bytes } => Self::Bytes { name: name.clone(), bytes: bytes.clone() },
            },
        );
        let Some(mut collection) =
            copy.read_collection(reading.encoding).map_err(|failure| failure.about(&name))?
        else {
            return copy
                .prepare(reading)
                .map(|prepared| Prepared { replacement: prepared.replacement.or(Some(copy)), ..prepared });
        };
        let [remarks, skipped] = [&mut collection.remarks, &mut collection.skipped]
            .map(|causes| causes.drain(..).map(|cause| Problem::new(&name, cause)).collect());
        Ok(Prepared {
            replacement: Some(Self::Bytes { name, bytes: super::collections::as_records(collection) }),
            remarks,
            skipped,
        })
    }

    pub(super) fn prepare(&self, reading: Reading) -> Result<Prepared> {
        let (name, path) =
            (self.name(), if let Self::File(path) = self { Some(path.as_path()) } else { None });
        let about = |failure: postil_model::Failure| failure.about(&name);
        let problems =
            |causes: Vec<String>| causes.into_iter().map(|cause| Problem::new(&name, cause)).collect();
        let replaced = |Converted { geojson, remarks, skipped }| Prepared {
            replacement: Some(Self::Bytes { name: name.clone(), bytes: geojson }),
            remarks: problems(remarks),
            skipped: problems(skipped),
        };
        if self.holds_features() {
            let bytes = path.map_or_else(|| self.bytes(), feature_files::read_whole)?;
            return feature_files::convert(&bytes, path, reading).map(replaced).map_err(about);
        }
        let mut remarks = Vec::from_iter(path.filter(|_| reading.encoding.is_none()).and_then(doubt_about));
        if self.may_be_transcript() {
            let bytes = crate::encodings::in_chosen(self.bytes()?, reading.encoding, &name)?;
            let read = speech::read(&bytes).transpose().map_err(about)?;
            let bytes = read.as_ref().map_or(bytes, speech::Transcript::records);
            let read = read.unwrap_or_default();
            return Ok(Prepared {
                replacement: Some(Self::Bytes { name: name.clone(), bytes }),
                remarks: problems([remarks, read.remarks].concat()),
                skipped: problems(read.skipped),
            });
        }
        let is_moved = feature_files::needs_moving(self.legacy_system().as_deref(), reading);
        if !is_moved && reading.encoding.is_none() {
            return Ok(Prepared { remarks: problems(remarks), ..Prepared::default() });
        }
        let bytes = crate::encodings::in_chosen(self.bytes()?, reading.encoding, &name)?;
        match is_moved
            .then(|| feature_files::convert_geojson(&bytes, reading))
            .transpose()
            .map_err(about)?
            .flatten()
        {
            Some(moved) => Ok(replaced(Converted { remarks: [remarks, moved.remarks].concat(), ..moved })),
            None => {
                remarks.extend(reading.system.filter(|_| is_moved).map(|_| {
                    message!("features.systemUnused", "A coordinate system can be chosen only for GeoJSON, a Shapefile or a GeoPackage, so it was not used here.")
                }));
                Ok(replaced(Converted { geojson: bytes, remarks, skipped: Vec::new() }))
            }
        }
    }
}
