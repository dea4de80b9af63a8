//! The sample project: a deed, a peal of bells and a few places, all made here, with annotations
//! that teach the tools.

use crate::{environment::Environment, exchange::Input, front::Project, library::Onto, output::replace_file};
use postil_model::{Failure, Result, Unwatched};
use std::{f64::consts::TAU, path::PathBuf, sync::Arc};

const DEED: &[u8] = include_bytes!("../../../../assets/sample/deed.jpg");
const LESSONS: [&str; 3] = [
    include_str!("../../../../assets/sample/deed.json"),
    include_str!("../../../../assets/sample/bells.json"),
    include_str!("../../../../assets/sample/places.json"),
];
const DESCRIPTIONS: [(&str, &[(&str, &str)]); 2] = [
    (
        "A deed.jpg",
        &[
            ("title", "Gift of the meadow by the mill"),
            ("date", "c. 1782"),
            ("shelfmark", "Sample 1"),
            ("description", "An invented deed, made for this sample."),
        ],
    ),
    (
        "Bells.wav",
        &[
            ("title", "Two quarters and the hour"),
            ("shelfmark", "Sample 2"),
            ("description", "Bells that Postil synthesised for this sample."),
        ],
    ),
];
const RATE: u32 = 22_050;
const SECONDS: u32 = 20;

/// Two changes on four bells, and then the hour, as a WAV file.
fn bells() -> Vec<u8> {
    let changes = [415.3, 370.0, 329.6, 246.9, 329.6, 370.0, 415.3, 329.6]
        .into_iter()
        .zip([0.5, 1.3, 2.1, 2.9, 5.5, 6.3, 7.1, 7.9]);
    let strokes: Vec<(f64, f64)> = changes.chain([11.5, 14.0, 16.5].map(|time| (164.8, time))).collect();
    let ring = |pitch: f64, age: f64| {
        [(1.0, 1.0), (1.2, 0.5), (2.0, 0.6), (3.0, 0.3)].map(|(partial, weight)| {
            weight * (TAU * pitch * partial * age).sin() * (-age * 1.3 * partial).exp()
        })
    };
    let sample = |index: u32| {
        let time = f64::from(index) / f64::from(RATE);
        let level: f64 = strokes
            .iter()
            .filter(|(_, struck)| (0.0..5.0).contains(&(time - struck)))
            .flat_map(|(pitch, struck)| ring(*pitch, time - struck))
            .sum();
        ((level * 9000.0) as i16).to_le_bytes()
    };
    let (length, word) = (RATE * SECONDS * 2, u32::to_le_bytes);
    let header = [
        *b"RIFF",
        word(36 + length),
        *b"WAVE",
        *b"fmt ",
        word(16),
        [1, 0, 1, 0],
        word(RATE),
        word(RATE * 2),
        [2, 0, 16, 0],
        *b"data",
        word(length),
    ];
    header.into_iter().flatten().chain((0..RATE * SECONDS).flat_map(sample)).collect()
}

/// Makes it in the person's data folder, unless it is there already, and returns its path.
pub fn sample_project(environment: &Arc<Environment>) -> Result<PathBuf> {
    let folder = environment.default_project().with_file_name("Sample");
    let path = folder.join("Sample.postil");
    if path.exists() {
        return Ok(path);
    }
    std::fs::create_dir_all(&folder).map_err(|error| Failure::writing(&folder, &error))?;
    let project = Project::open_or_create(&path, environment.clone())?;
    let files = [Some(("A deed.jpg", DEED.to_vec())), Some(("Bells.wav", bells())), None];
    for (file, lessons) in files.into_iter().zip(LESSONS) {
        let canvas = match file.map(|(name, bytes)| (folder.join(name), bytes)) {
            Some((file, bytes)) => {
                replace_file(&file, |out| {
                    out.write_all(&bytes).map_err(|error| Failure::writing(&file, &error))
                })?;
                project.find_or_add_canvas(&file.to_string_lossy())?
            }
            None => project.world()?,
        };
        project.import(
            vec![Input::Bytes { name: "lessons".into(), bytes: lessons.into() }],
            Onto::Everything(canvas),
            &Unwatched,
        )?;
    }
    for (name, values) in DESCRIPTIONS {
        let values = Vec::from_iter(values.iter().map(|&(field, value)| (field.into(), value.into())));
        project.describe(&[project.find_node(&folder.join(name).to_string_lossy())?], &values)?;
    }
    project.forget_steps().map(|()| path)
}
