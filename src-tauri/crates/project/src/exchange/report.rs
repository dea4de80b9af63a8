//! The HTML report: canvas by canvas in the library's order, with crops, and replies in their threads.

use super::{
    Exchange,
    export::{ExportReport, Stream},
};
use crate::output::Destination;
use base64::{Engine, engine::general_purpose::STANDARD};
use postil_formats::report;
use postil_model::{Annotation, Problem, Progress, Result, message};
use postil_store::{AnnotationKey, Canvas, CanvasKey, CanvasKind};
use std::collections::{BTreeMap, HashMap};

/// Sharp in print at the size that the page gives it.
const CROP_SIDE: u32 = 560;
/// Deeper replies are shown at this depth.
const DEEPEST_THREAD: usize = 12;

type Threads = HashMap<Option<AnnotationKey>, Vec<(AnnotationKey, Annotation)>>;

fn replies(threads: &mut Threads, parent: AnnotationKey, depth: usize) -> String {
    let (mut waiting, mut html) =
        (std::collections::VecDeque::from(threads.remove(&Some(parent)).unwrap_or_default()), String::new());
    while let Some((key, reply)) = waiting.pop_front() {
        let inner = if depth < DEEPEST_THREAD { replies(threads, key, depth + 1) } else { String::new() };
        waiting.extend(threads.remove(&Some(key)).unwrap_or_default());
        html += &report::card(&reply, None, &inner);
    }
    html
}

impl Exchange<'_> {
    fn threads(&self, keys: &[AnnotationKey]) -> Result<Threads> {
        let mut threads = Threads::new();
        for key in keys {
            let annotation = self.store.head(*key)?.model()?;
            let parent = annotation
                .parent()
                .map(|id| self.annotations.known_as(id))
                .transpose()?
                .flatten()
                .map(|parent| parent.annotation);
            if !annotation.is_georeference() {
                threads
                    .entry(parent.filter(|parent| parent != key && keys.binary_search(parent).is_ok()))
                    .or_default()
                    .push((*key, annotation));
            }
        }
        Ok(threads)
    }

    pub fn write_report(
        &self,
        destination: &Destination,
        total: u64,
        progress: &dyn Progress,
        stream: &Stream,
    ) -> Result<ExportReport> {
        let mut by_canvas: BTreeMap<CanvasKey, Vec<AnnotationKey>> = BTreeMap::new();
        stream(&mut |head| {
            self.store
                .shown_on(head.canvases[0])
                .map(|canvas| by_canvas.entry(canvas).or_default().push(head.annotation))
        })?;
        let canvases: Vec<(Canvas, Vec<AnnotationKey>)> = self
            .library
            .all_canvases()?
            .into_iter()
            .filter_map(|canvas| by_canvas.remove(&canvas.key).map(|keys| (canvas, keys)))
            .collect();
        destination.write(|file| {
            let (mut summary, mut write) = (ExportReport::default(), |html: &str| {
                file.write_all(html.as_bytes()).map_err(|error| destination.failure(&error))
            });
            write(&report::start(&self.paths.project_name()))?;
            for (canvas, mut keys) in canvases {
                keys.sort_unstable();
                write(&report::heading(&canvas.label))?;
                summary.problems.extend(self.remarks.remarks_on(canvas.key)?);
                let (mut threads, mut has_picture) = (self.threads(&keys)?, canvas.kind == CanvasKind::Image);
                // Replies that answer each other in a circle have no top, and come last.
                while let Some(tops) = threads
                    .remove(&None)
                    .or_else(|| threads.keys().next().copied().and_then(|any| threads.remove(&any)))
                {
                    for (key, annotation) in tops {
                        progress.step(summary.written, Some(total))?;
                        let is_croppable =
                            annotation.target.shape().is_some() || annotation.target.selector.is_none();
                        let crop = match (has_picture && is_croppable)
                            .then(|| self.pictures.crop_preview(key, CROP_SIDE))
                            .transpose()
                        {
                            Err(failure) => {
                                has_picture = failure.code == postil_model::ErrorCode::Invalid;
                                summary.problems.push(Problem::new(
                                    &canvas.label,
                                    message!(
                                        "exchange.shownWithoutPicture",
                                        "It is shown without its picture. {failure}",
                                        failure
                                    ),
                                ));
                                None
                            }
                            Ok(jpeg) => jpeg.map(|jpeg| STANDARD.encode(jpeg)),
                        };
                        write(&report::card(&annotation, crop.as_deref(), &replies(&mut threads, key, 1)))?;
                    }
                }
                summary.written += keys.len() as u64;
            }
            write(report::END).map(|()| summary)
        })
    }
}
