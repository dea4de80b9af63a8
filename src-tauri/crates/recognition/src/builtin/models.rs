//! Finds and runs the two networks: one marks where text is, and one reads a line.

use postil_model::{Failure, Result, failure};
use rten::{Model, ModelOptions, RunOptions, ThreadPool, ValueView};
use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

/// Where the networks are.
#[derive(Clone, Debug)]
pub struct ModelFiles {
    detector: PathBuf,
    reader: PathBuf,
}

impl ModelFiles {
    /// In the first folder that has an ONNX file with `det` in its name, and one with `rec`.
    pub fn find(folders: &[PathBuf]) -> Option<Self> {
        folders.iter().find_map(|folder| {
            let mut files: Vec<PathBuf> =
                fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).collect();
            files.sort();
            let named = |part: &str| {
                let is_it = |path: &&PathBuf| {
                    path.file_name()
                        .map(|name| name.to_string_lossy().to_lowercase())
                        .is_some_and(|name| name.contains(part) && name.ends_with(".onnx"))
                };
                files.iter().find(is_it).cloned()
            };
            Some(Self { detector: named("det")?, reader: named("rec")? })
        })
    }
}

fn unusable(path: &Path, error: impl std::fmt::Display) -> Failure {
    failure!(
        Unreadable,
        "recognition.modelUnusable",
        "{path} is not a model that Postil can use: {error}",
        path = path.display(),
        error
    )
}

/// The list under `character_dict` in PaddleOCR's `inference.yml`, whose items are single letters, plain or quoted.
fn listed_letters(yaml: &str) -> Vec<String> {
    let items = yaml
        .lines()
        .skip_while(|line| line.trim() != "character_dict:")
        .skip(1)
        .map_while(|line| line.trim_start_matches(' ').strip_prefix("- "));
    let letter = |item: &str| {
        let inside = |quote: char| item.strip_prefix(quote)?.strip_suffix(quote);
        let escaped = inside('"').map(|text| match text.strip_prefix('\\') {
            Some(code) => u32::from_str_radix(code.get(1..).unwrap_or_default(), 16)
                .ok()
                .and_then(char::from_u32)
                .map_or(code.to_owned(), String::from),
            None => text.to_owned(),
        });
        inside('\'').map(|text| text.replace("''", "'")).or(escaped).unwrap_or(item.to_owned())
    };
    items.map(letter).collect()
}

pub struct Networks {
    files: ModelFiles,
    detector: Model,
    reader: Model,
    /// What each of the reader's classes stands for. The first is "nothing new here", and the last a space.
    pub letters: Vec<String>,
    pub threads: Arc<ThreadPool>,
}

impl Networks {
    pub fn load(files: &ModelFiles) -> Result<Self> {
        let load = |path: &Path| {
            ModelOptions::with_all_ops()
                .prepack_weights(true)
                .load_file(path)
                .map_err(|error| unusable(path, error))
        };
        let (detector, reader) = rayon::join(|| load(&files.detector), || load(&files.reader));
        let (detector, reader, beside) = (detector?, reader?, files.reader.with_extension("yml"));
        let letters = match reader.metadata().get("character") {
            Some(lines) => lines.lines().map(str::to_owned).collect(),
            None => listed_letters(
                &fs::read_to_string(&beside).map_err(|error| Failure::reading(&beside, &error))?,
            ),
        };
        let threads =
            ThreadPool::with_num_threads(std::thread::available_parallelism().map_or(1, usize::from));
        // Reading gives way to the window. Only on Linux does a thread have a priority of its own.
        #[cfg(target_os = "linux")]
        threads.run(|| rayon::broadcast(|_| rustix::process::nice(10).is_ok()));
        let letters = [String::new()].into_iter().chain(letters).chain([" ".to_owned()]).collect();
        Ok(Self { files: files.clone(), detector, reader, letters, threads: Arc::new(threads) })
    }

    /// The input is three planes, of blue, green and red, from -1 to 1.
    fn run<const N: usize>(
        &self,
        model: &Model,
        path: &Path,
        planes: &[f32],
        (width, height): (usize, usize),
    ) -> Result<([usize; N], Vec<f32>)> {
        let input =
            ValueView::from_shape([1, 3, height, width], planes).map_err(|error| unusable(path, error))?;
        let options = RunOptions::default().with_thread_pool(Some(self.threads.clone()));
        let output = model.run_one(input.into(), Some(options)).map_err(|error| unusable(path, error))?;
        output.into_shape_vec().map_err(|error| unusable(path, error))
    }

    /// For each pixel, how likely it is to lie along the middle of a line of text.
    pub fn detect(&self, planes: &[f32], size: (usize, usize)) -> Result<Vec<f32>> {
        let ([.., height, width], map) = self.run::<4>(&self.detector, &self.files.detector, planes, size)?;
        if (width, height) == size {
            Ok(map)
        } else {
            Err(unusable(&self.files.detector, format_args!("{width} × {height}")))
        }
    }

    /// For each step along a strip, how likely each of [`Self::letters`] is.
    pub fn read(&self, planes: &[f32], size: (usize, usize)) -> Result<Vec<f32>> {
        let ([.., classes], steps) = self.run::<3>(&self.reader, &self.files.reader, planes, size)?;
        if classes == self.letters.len() {
            Ok(steps)
        } else {
            Err(unusable(&self.files.reader, format_args!("{classes} ≠ {}", self.letters.len())))
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_letters_are_read_however_they_are_quoted() {
        let yaml = "PostProcess:\r\n  character_dict:\r\n  - '!'\r\n  - '\"'\r\n  - ''''\r\n  - \\\r\n  - \u{3000}\r\n  - \"\\U0001F600\"\r\n  - 中\r\nPreProcess:\r\n  - x\r\n";
        assert_eq!(super::listed_letters(yaml), ["!", "\"", "'", "\\", "\u{3000}", "😀", "中"]);
    }
}
