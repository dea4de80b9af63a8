//! Reads files into the project, in transactions short enough for others to write meanwhile.

use super::{
    Exchange,
    import_records::Import,
    import_report::{ImportOutcome, ImportReport},
    input::Input,
    preparing::Prepared,
};
use crate::{
    annotations::take_history,
    feature_files::{Reading, shapefile_of},
    library::{CanvasFinder, Onto},
};
use postil_model::{Annotation, Problem, Progress, Record, Result, message, phrase};
use postil_store::{CanvasKey, Draft};
use std::{
    collections::{HashMap, HashSet},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::{Duration, Instant},
};

/// The longest that an import keeps other writers, such as someone drawing, waiting.
const TRANSACTION_TIME: Duration = Duration::from_millis(700);
const GAP_BETWEEN_TRANSACTIONS: Duration = Duration::from_millis(5);

/// The pages of annotations of one manifest.
pub struct ManifestNotes {
    pub inputs: Vec<Input>,
    /// For each input: an id that the manifest repeats, and the canvas that it means there.
    pub repeats: Vec<Option<(String, CanvasKey)>>,
    /// The ids that are another page's IRI in this project, and the canvases that they mean.
    pub renamed: HashMap<String, CanvasKey>,
}

impl Exchange<'_> {
    /// One step of undo, however many files and records. Cancelling takes back what was imported.
    pub fn import(&self, inputs: Vec<Input>, onto: Onto, progress: &dyn Progress) -> Result<ImportReport> {
        self.import_in(inputs, onto, Reading::default(), progress).map(|outcome| outcome.report)
    }

    pub fn import_in(
        &self,
        mut inputs: Vec<Input>,
        onto: Onto,
        reading: Reading,
        progress: &dyn Progress,
    ) -> Result<ImportOutcome> {
        let (mut readable, mut paths, mut remarks, mut skipped) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (texts, mut shapefiles) =
            (self.import_page_texts(&mut inputs, onto, reading, progress)?, HashSet::new());
        let mut collections = Vec::new();
        for mut input in inputs {
            match input.read_collection(reading.encoding) {
                Ok(None) => {}
                Ok(Some(collection)) => {
                    collections.push((input, collection));
                    continue;
                }
                Err(failure) => {
                    skipped.push(Problem::new(input.name(), failure));
                    continue;
                }
            }
            // However many of a Shapefile's parts are named, it is read once.
            if let Input::File(path) = &mut input {
                *path = shapefile_of(path).unwrap_or(std::mem::take(path));
                if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("shp"))
                    && !shapefiles.insert(path.clone())
                {
                    continue;
                }
            }
            paths.push(if let Input::File(path) = &input {
                Some(self.paths.stored_path(path))
            } else {
                None
            });
            let mut prepared = match self.pdf_as_records(&input)? {
                None => input.prepare(reading)?,
                replacement => Prepared { replacement, ..Prepared::default() },
            };
            remarks.append(&mut prepared.remarks);
            skipped.append(&mut prepared.skipped);
            readable.push(prepared.replacement.unwrap_or(input));
        }
        let mut outcome = self.import_where(&readable, &paths, onto, progress, None)?;
        outcome.remarks.splice(..0, remarks);
        outcome.report.problems.splice(..0, skipped);
        if !collections.is_empty() {
            self.import_collections(collections, onto, &mut outcome, progress)?;
        }
        if outcome.report.added > 0 {
            outcome.remarks.extend(self.annotations.dangling_links()?);
        }
        if let Some(texts) = texts {
            outcome.remarks.extend(texts.remarks);
            outcome.report.problems.extend(texts.problems);
            (outcome.report.canvas, outcome.text) =
                (outcome.report.canvas.or(texts.canvases.first().copied()), Some(texts.counts));
        }
        Ok(outcome)
    }

    /// For the pages of a manifest, where what paints the canvas is not a note. Returns all that a person should know.
    pub fn import_notes(&self, notes: &ManifestNotes, progress: &dyn Progress) -> Result<Vec<Problem>> {
        let ImportOutcome { report, remarks, .. } =
            self.import_where(&notes.inputs, &[], Onto::Named, progress, Some(notes))?;
        let place = phrase!("import.manifestsAnnotations", "The manifest's annotations");
        let (count, conflicts) = (report.placeholders, report.conflicts);
        let counts = [
            (count > 0).then(|| {
                message!(
                    "import.onPlaceholders",
                    "Some name pages that it does not have ({count}), and wait under “Not in this project”.",
                    count
                )
            }),
            (conflicts > 0).then(|| {
                message!(
                    "import.inConflict",
                    "Some have been changed both there and here ({conflicts}), and wait as conflicts.",
                    conflicts
                )
            }),
        ];
        let counts = counts.into_iter().flatten().map(|remark| Problem::new(place, remark));
        Ok(report.problems.into_iter().chain(remarks).chain(counts).collect())
    }

    fn import_where(
        &self,
        inputs: &[Input],
        paths: &[Option<String>],
        onto: Onto,
        progress: &dyn Progress,
        manifest: Option<&ManifestNotes>,
    ) -> Result<ImportOutcome> {
        let is_from_manifest = manifest.is_some();
        self.library.hash_new_files()?;
        let scope = match onto {
            Onto::Named => String::new(),
            Onto::IfUnnamed(key) | Onto::Everything(key) => self.store.canvas(key)?.facts.iri,
        };
        let (read, total) = (AtomicU64::new(0), inputs.iter().map(Input::length).sum::<Option<u64>>());
        let mut import = Import::new(self, onto, is_from_manifest)?;
        let outcome = inputs.iter().enumerate().try_for_each(|(index, input)| {
            let mut finder = CanvasFinder::new(self.library, onto, &input.name());
            if let Some(ManifestNotes { renamed, repeats, .. }) = manifest {
                finder.renamed = renamed.clone().into_iter().chain(repeats[index].clone()).collect();
            }
            import.begin_input(paths.get(index).cloned().flatten());
            let prepare = |mut record: Record| {
                let is_wanted = !is_from_manifest || !paints_the_canvas(&record.annotation);
                Ok(is_wanted.then(|| (take_history(&mut record), Draft::from(record))))
            };
            input.with_records(&scope, &read, prepare, |batches| {
                while let Ok(first) = batches.recv() {
                    progress.step(read.load(Relaxed).min(total.unwrap_or(u64::MAX)), total)?;
                    let began = Instant::now();
                    let more = || batches.recv_timeout(TRANSACTION_TIME.checked_sub(began.elapsed())?).ok();
                    self.store.transaction(|| {
                        std::iter::once(first).chain(std::iter::from_fn(more)).flatten().try_for_each(
                            |item| match item {
                                Ok(draft) => draft.map_or(Ok(()), |(earlier, draft)| {
                                    import.take(draft, &earlier, &mut finder)
                                }),
                                Err(problem) => {
                                    import.skip(problem);
                                    Ok(())
                                }
                            },
                        )
                    })?;
                    if began.elapsed() >= TRANSACTION_TIME {
                        std::thread::sleep(GAP_BETWEEN_TRANSACTIONS);
                    }
                }
                import.finish_input(&input.name(), &mut finder)
            })
        });
        import.finish(outcome)
    }
}

fn paints_the_canvas(annotation: &Annotation) -> bool {
    annotation.motivations.iter().any(|name| name == "painting")
        && annotation.bodies.iter().all(|body| body.value.is_none())
}
