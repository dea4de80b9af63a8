//! The report: page by page in the library's order, with numbered shapes, crops, and replies in their threads.

use super::{
    Exchange, ExportReport,
    export::{Export, Stream},
};
use crate::{annotations::EndState, catalogue::Tree, output::Destination};
use postil_formats::report::{DocxReport, Entry, HtmlReport, Report, Section};
use postil_media::draw::colour_of;
use postil_model::{
    Annotation, ErrorCode, Problem, Progress, Result, description::label_of, message, phrase,
};
use postil_store::{AnnotationKey, Canvas, CanvasKey, CanvasKind};
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

/// Sharp in print at the size that the page gives it.
const CROP_SIDE: u32 = 560;
/// Deeper replies are shown at this depth.
const DEEPEST_THREAD: usize = 12;
/// The citation above them has these.
const CITED_FIELDS: [&str; 6] = ["identifier", "shelfmark", "title", "date", "creator", "repository"];

type Threads = HashMap<Option<AnnotationKey>, Vec<(AnnotationKey, Annotation)>>;

fn replies(threads: &mut Threads, parent: AnnotationKey, depth: usize) -> Vec<Entry> {
    let (mut waiting, mut entries) =
        (VecDeque::from(threads.remove(&Some(parent)).unwrap_or_default()), Vec::new());
    while let Some((key, reply)) = waiting.pop_front() {
        let mut entry = Entry::new(reply);
        if depth < DEEPEST_THREAD {
            entry.replies = replies(threads, key, depth + 1);
        }
        waiting.extend(threads.remove(&Some(key)).unwrap_or_default());
        entries.push(entry);
    }
    entries
}

impl Exchange<'_> {
    /// Those that reply to none of the others, in order of time on a recording and otherwise as they were made.
    fn entries(&self, keys: &[AnnotationKey]) -> Result<Vec<(AnnotationKey, Entry)>> {
        let (mut threads, mut entries) = (Threads::new(), Vec::new());
        for key in keys {
            let annotation = self.store.head(*key)?.model()?;
            let parent = annotation.parent().map(|id| self.annotations.known_as(id)).transpose()?.flatten();
            let parent = parent
                .map(|parent| parent.annotation)
                .filter(|parent| parent != key && keys.binary_search(parent).is_ok());
            threads.entry(parent).or_default().push((*key, annotation));
        }
        // Replies that answer each other in a circle have no top, and come last.
        while let Some(tops) = threads
            .remove(&None)
            .or_else(|| threads.keys().next().copied().and_then(|any| threads.remove(&any)))
        {
            for (key, annotation) in tops {
                let mut entry = Entry::new(annotation);
                entry.replies = replies(&mut threads, key, 1);
                entries.push((key, entry));
            }
        }
        let start = |entry: &Entry| {
            entry
                .annotation
                .target
                .selector
                .as_ref()
                .and_then(|own| own.time())
                .map_or(0.0, |time| time.start)
        };
        entries.sort_by(|a, b| start(&a.1).total_cmp(&start(&b.1)));
        Ok(entries)
    }

    fn links_in_words(&self, key: AnnotationKey) -> Result<Vec<String>> {
        let in_words = |link: crate::annotations::Relation| {
            let end = link
                .other
                .filter(|_| link.state == EndState::Live)
                .map(|end| format!("{}: {}", end.page, end.words));
            let end = end.unwrap_or(
                phrase!("report.endGone", "an annotation that is deleted, or not in this project").to_owned(),
            );
            format!(
                "{} {} {}",
                link.label.unwrap_or_default(),
                if link.is_outgoing { "→" } else { "←" },
                end.trim_end_matches([':', ' '])
            )
        };
        Ok(self.annotations.relations_at(key)?.into_iter().map(in_words).collect())
    }

    /// `told` is the description of the page before, which is not repeated.
    fn section(
        &self,
        (tree, canvas, keys): (&Tree, &Canvas, &[AnnotationKey]),
        as_shown: bool,
        told: &mut Vec<(String, String)>,
        problems: &mut Vec<Problem>,
        step: &dyn Fn() -> Result<()>,
    ) -> Result<Section> {
        let (mut section, citation) =
            (Section::default(), self.catalogue.citation_of_canvas(tree, canvas.key)?);
        let values = tree
            .page_of(canvas.key)
            .map(|page| self.catalogue.description_in(tree, page))
            .transpose()?
            .unwrap_or_default();
        let values = values.into_iter().filter(|own| !CITED_FIELDS.contains(&own.name.as_str()));
        let before =
            std::mem::replace(told, values.map(|own| (label_of(&own.name).to_owned(), own.value)).collect());
        section.description = told.iter().filter(|pair| !before.contains(pair)).cloned().collect();
        (section.heading, section.citation) = (citation.heading, citation.footnote);
        let (mut has_picture, mut shapes) = (canvas.kind == CanvasKind::Image, Vec::new());
        let mut pictured = |picture: &dyn Fn() -> Result<_>| match has_picture.then(picture).transpose() {
            Err(failure) => {
                has_picture = failure.code == ErrorCode::Invalid;
                let cause = message!(
                    "exchange.shownWithoutPicture",
                    "It is shown without its picture. {failure}",
                    failure
                );
                problems.push(Problem::new(&citation.path, cause));
                None
            }
            Ok(jpeg) => jpeg,
        };
        let linked: HashSet<String> = self.store.related_on(canvas.key)?.into_iter().collect();
        for (number, (key, mut entry)) in (1..).zip(self.entries(keys)?) {
            step()?;
            let mut selector = entry.annotation.target.selector.clone();
            selector.iter_mut().for_each(|own| own.resolve(canvas.size));
            if let Some(shape) = selector.as_ref().and_then(|own| own.shape()) {
                shapes.push((number, shape.clone(), colour_of(entry.annotation.tags().next())));
                entry.crop = pictured(&|| self.pictures.crop_jpeg(key, CROP_SIDE, as_shown));
            }
            if linked.contains(&entry.annotation.id) {
                entry.links = self.links_in_words(key)?;
            }
            entry.number = Some(number);
            section.entries.push(entry);
        }
        section.picture = pictured(&|| self.pictures.numbered_page(canvas.key, &shapes, as_shown));
        Ok(section)
    }

    pub fn write_report(
        &self,
        export: Export,
        destination: &Destination,
        total: u64,
        progress: &dyn Progress,
        stream: &Stream,
    ) -> Result<ExportReport> {
        let (mut by_canvas, mut summary) =
            (BTreeMap::<CanvasKey, Vec<AnnotationKey>>::new(), ExportReport::default());
        stream(&mut |head| {
            // A link is told at each of its ends.
            if head.model().is_ok_and(|own| !own.is_georeference() && own.related().is_none()) {
                by_canvas.entry(self.store.shown_on(head.canvases[0])?).or_default().push(head.annotation);
            }
            Ok(())
        })?;
        let tree = self.catalogue.tree()?;
        let mut pages: Vec<_> =
            tree.canvases_in(0).filter_map(|canvas| by_canvas.remove_entry(&canvas)).collect();
        pages.extend(by_canvas);
        let heading = |(canvas, keys): &(CanvasKey, Vec<_>)| {
            Ok((self.catalogue.citation_of_canvas(&tree, *canvas)?.heading, keys.len()))
        };
        let contents: Vec<(String, usize)> = pages.iter().map(heading).collect::<Result<_>>()?;
        let title = export
            .title
            .filter(|title| !title.trim().is_empty())
            .map_or_else(|| self.paths.project_name(), str::to_owned);
        destination.write(|file| {
            let (failed, mut told) = (|error| destination.failure(&error), Vec::new());
            let mut report: Box<dyn Report> = if export.format.describe().name == "docx" {
                Box::new(DocxReport::new(file))
            } else {
                Box::new(HtmlReport::new(file))
            };
            report.begin(&title, &contents).map_err(failed)?;
            for (canvas, mut keys) in pages {
                keys.sort_unstable();
                let (canvas, written) = (self.store.canvas(canvas)?, summary.written);
                summary.problems.extend(self.remarks.remarks_on(canvas.key)?);
                let step = || progress.step(written, Some(total));
                let section = self.section(
                    (&tree, &canvas, &keys),
                    export.as_shown,
                    &mut told,
                    &mut summary.problems,
                    &step,
                )?;
                report.section(&section).map_err(failed)?;
                summary.written += keys.len() as u64;
            }
            report.finish().map_err(failed).map(|()| summary)
        })
    }
}
