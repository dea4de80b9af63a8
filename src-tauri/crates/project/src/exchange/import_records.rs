//! Decides what each imported record is: a new annotation, a change to one that the project has, or a conflict.

use super::{
    Exchange,
    cues::{self, Cue},
    import_report::{ImportOutcome, ImportReport},
    input::Problems,
    reimport::Verdict,
    repeated_ids::{Likeness, as_another, under_own_id},
};
use crate::{
    library::{CanvasFinder, Onto},
    steps::{Effect, PendingChange, undoable},
};
use postil_formats::georeference;
use postil_media::maps::Placement;
use postil_model::{Annotation, ErrorCode, Problem, Record, Result, is_derived_id, message};
use postil_store::{AnnotationKey, CanvasKey, ChangeKind, Conflict, Draft, ForeignOrigin, Revision, State};
use std::collections::{HashMap, HashSet};

/// One import, which is one step of undo.
pub struct Import<'a> {
    exchange: Exchange<'a>,
    onto: Onto,
    has_remotes: bool,
    is_from_manifest: bool,
    change: PendingChange<'a>,
    /// Annotations met in the file being read: those created from it, and those that the project had.
    first_new: Option<AnnotationKey>,
    met: HashSet<AnnotationKey>,
    repeats: HashMap<AnnotationKey, u32>,
    /// The stored path of the file being read, and its cues that the project does not have as they are.
    path: Option<String>,
    new_cues: Vec<Draft>,
    /// See [`Effect::Imported`].
    brought: Vec<(AnnotationKey, Option<String>)>,
    made_for_replies: Vec<CanvasKey>,
    /// How many of its records have an id that another annotation has.
    told_apart: u64,
    /// The length of the recording that it is imported onto, and how many of its records start after that.
    duration: Option<f64>,
    too_late: u64,
    report: ImportReport,
    problems: Problems,
    remarks: Vec<Problem>,
}

/// A server gives a record an id of its own, and keeps Postil's in `canonical`. An export may have
/// either, and both must be one annotation here, or a sync would send it twice.
fn under_canonical_id(draft: Draft) -> Draft {
    let annotation = &draft.record.annotation;
    let canonical = annotation.properties.get("canonical").and_then(|id| id.as_str());
    let Some(id) = canonical
        .filter(|id| id.starts_with("urn:uuid:") && annotation.id.starts_with("http"))
        .map(str::to_owned)
    else {
        return draft;
    };
    let mut record = draft.record;
    let given = std::mem::replace(&mut record.annotation.id, id);
    record.annotation.properties.shift_remove("canonical");
    record.original.iter_mut().for_each(|original| original.alias = Some(given.clone()));
    record.into()
}

impl<'a> Import<'a> {
    pub fn new(exchange: &'a Exchange<'a>, onto: Onto, is_from_manifest: bool) -> Result<Self> {
        let duration = match onto {
            Onto::IfUnnamed(canvas) | Onto::Everything(canvas) => exchange.store.canvas(canvas)?.duration,
            Onto::Named => None,
        };
        Ok(Self {
            duration,
            too_late: 0,
            exchange: *exchange,
            onto,
            is_from_manifest,
            has_remotes: !exchange.store.remotes()?.is_empty(),
            change: exchange.steps.pending(undoable(ChangeKind::Import)),
            first_new: None,
            met: HashSet::new(),
            repeats: HashMap::new(),
            report: ImportReport::default(),
            problems: Problems::default(),
            brought: Vec::new(),
            made_for_replies: Vec::new(),
            path: None,
            new_cues: Vec::new(),
            told_apart: 0,
            remarks: Vec::new(),
        })
    }

    /// `path` is the stored path of the file that is read next.
    pub fn begin_input(&mut self, path: Option<String>) {
        (self.first_new, self.met, self.repeats, self.told_apart, self.too_late) = Default::default();
        self.path = path;
    }

    pub fn skip(&mut self, problem: Problem) {
        self.problems.push(problem);
    }

    /// Closes the step of undo, or takes it back if the reading was cancelled.
    pub fn finish(mut self, outcome: Result<()>) -> Result<ImportOutcome> {
        let Exchange { store, annotations, .. } = self.exchange;
        match (outcome, self.change.begun().map(|key| store.change(key)).transpose()?.flatten()) {
            (Err(failure @ postil_model::Failure { code: ErrorCode::Cancelled, .. }), Some(change)) => {
                store.transaction(|| {
                    annotations.replay(&change, false).and_then(|_| store.set_step(change.key, None))
                })?;
                Err(failure)
            }
            (outcome, change) => {
                change
                    .map(|change| {
                        store.transaction(|| {
                            let effect = serde_json::to_string(&Effect::Imported(self.brought.clone()))
                                .unwrap_or_default();
                            store.set_effect(change.key, &effect)?;
                            annotations.thread_replies().and_then(|()| store.touch_library())
                        })
                    })
                    .transpose()?;
                for canvas in self.made_for_replies {
                    self.report.placeholders += usize::from(!store.annotations_on(canvas)?.is_empty());
                }
                outcome.map(|()| ImportOutcome {
                    report: ImportReport { problems: self.problems.finish(), ..self.report },
                    remarks: self.remarks,
                    text: None,
                    pictures: None,
                })
            }
        }
    }

    pub fn take(&mut self, draft: Draft, earlier: &[Annotation], finder: &mut CanvasFinder) -> Result<()> {
        let target = &draft.record.annotation.target;
        if target.source.is_none() || matches!(self.onto, Onto::Everything(_)) {
            let start = target.selector.as_ref().and_then(|own| Some(own.time()?.start));
            self.too_late += u64::from(start.zip(self.duration).is_some_and(|(start, end)| start > end));
        }
        // Whether a new cue corrects an old one shows only once the whole file has been read.
        if self.onto != Onto::Named
            && Cue::of(&draft.record).is_some()
            && self
                .exchange
                .store
                .head_by_id(&draft.record.annotation.id)?
                .is_none_or(|head| head.state == State::Withdrawn)
        {
            self.new_cues.push(draft);
            return Ok(());
        }
        self.take_now(draft, earlier, finder)
    }

    pub fn finish_input(&mut self, name: &str, finder: &mut CanvasFinder) -> Result<()> {
        if let (Onto::IfUnnamed(canvas) | Onto::Everything(canvas), false) =
            (self.onto, self.new_cues.is_empty())
        {
            let (exchange, drafts) = (self.exchange, std::mem::take(&mut self.new_cues));
            exchange.store.transaction(|| {
                let drafts =
                    cues::under_corrected_ids(&exchange, drafts, canvas, &self.met, self.path.as_deref())?;
                drafts.into_iter().try_for_each(|draft| self.take_now(draft, &[], finder))
            })?;
        }
        self.brought.extend(self.first_new.map(|first| (first, self.path.clone())));
        self.report.placeholders += finder.made;
        self.made_for_replies.append(&mut finder.made_for_replies);
        let (count, fragments) = (self.told_apart, &finder.unread_fragments);
        let remarks = [
            (count > 0 && !self.is_from_manifest).then(|| {
                message!("import.idsRepeated", "Some of its ids are those of other annotations ({count}). Both are kept, and these get new ids.", count)
            }),
            (self.too_late > 0).then(|| {
                message!("import.pastTheEnd", "Some of its passages start after the recording ends ({count}). It may belong to another recording.", count = self.too_late)
            }),
            fragments.first().map(|first| {
                message!("import.unreadFragments", "Some targets name a part that cannot be read ({count}), such as {first}. They are on the whole page.", count = fragments.len(), first)
            }),
        ];
        self.remarks.extend(remarks.into_iter().flatten().map(|remark| Problem::new(name, remark)));
        Ok(())
    }

    fn take_now(&mut self, draft: Draft, earlier: &[Annotation], finder: &mut CanvasFinder) -> Result<()> {
        if let Some(Err(fault)) =
            georeference::read(&draft.record.annotation, None).as_ref().map(Placement::fitted)
        {
            let cause = message!(
                "import.unusableGeoreference",
                "This georeference places nothing. {cause}",
                cause = fault.message
            );
            let annotation = &draft.record.annotation;
            self.remarks
                .push(Problem::new(annotation.target.source.as_ref().unwrap_or(&annotation.id), cause));
        }
        let mut next = Some(if self.has_remotes { under_canonical_id(draft) } else { draft });
        while let Some(draft) = next {
            next = self.take_once(draft, earlier, finder)?;
        }
        Ok(())
    }

    /// Returns the record if it must be imported under another id.
    fn take_once(
        &mut self,
        draft: Draft,
        earlier: &[Annotation],
        finder: &mut CanvasFinder,
    ) -> Result<Option<Draft>> {
        let store = self.exchange.store;
        if let Some(head) = self.synced_as(&draft.record)? {
            // A manifest shows the server's own records, whose changes come by sync.
            if self.is_from_manifest {
                self.report.unchanged += 1;
                return self.landed(&head.canvases);
            }
            let annotation = Annotation { id: head.model()?.id, ..draft.record.annotation.clone() };
            return self.take_again(head, Record { annotation, ..draft.record }.into(), earlier, finder);
        }
        let canvases = match store.head_by_id(&draft.record.annotation.id)? {
            Some(head) if head.state != State::Withdrawn => {
                return self.take_again(head, draft, earlier, finder);
            }
            withdrawn => {
                let canvases = finder.canvases(&draft.record.annotation)?;
                let (is_known, mut head) = (withdrawn.is_some(), withdrawn);
                for version in earlier {
                    let annotation = Annotation { id: draft.record.annotation.id.clone(), ..version.clone() };
                    let key = store.write(
                        head.as_ref(),
                        &Record { annotation, original: None }.into(),
                        &canvases,
                        State::Live,
                        self.change.key()?,
                    )?;
                    head = Some(store.head(key)?);
                }
                let key = store.write(head.as_ref(), &draft, &canvases, State::Live, self.change.key()?)?;
                if self.is_from_manifest && !is_known {
                    store.set_origin(key, &ForeignOrigin::Manifest)?;
                }
                if is_known {
                    self.met.insert(key);
                } else {
                    self.first_new.get_or_insert(key);
                }
                canvases
            }
        };
        self.report.added += 1;
        self.landed(&canvases)
    }

    /// The annotation that a record stands for, if that is synced or is known by the record's server id.
    fn synced_as(&self, Record { annotation, original }: &Record) -> Result<Option<Revision>> {
        if !self.has_remotes {
            return Ok(None);
        }
        let store = self.exchange.store;
        let alias = original
            .as_ref()
            .and_then(|original| original.alias.as_deref())
            .filter(|alias| alias.starts_with("http"));
        let own = store.head_by_id(&annotation.id)?;
        let head = match store.known_remotely_as(alias.unwrap_or(&annotation.id))? {
            Some(key) => Some(store.head(key)?),
            None => match own {
                Some(own) => (!store.counterparts_of(own.annotation)?.is_empty()).then_some(own),
                None => alias.map(|alias| store.head_by_id(alias)).transpose()?.flatten(),
            },
        };
        Ok(head.filter(|head| head.state != State::Withdrawn))
    }

    fn landed(&mut self, canvases: &[CanvasKey]) -> Result<Option<Draft>> {
        if self.report.canvas.is_none() {
            self.report.canvas = Some(self.exchange.store.shown_on(canvases[0])?);
        }
        Ok(None)
    }

    fn take_again(
        &mut self,
        head: Revision,
        draft: Draft,
        earlier: &[Annotation],
        finder: &mut CanvasFinder,
    ) -> Result<Option<Draft>> {
        let store = self.exchange.store;
        let is_repeat =
            self.first_new.is_some_and(|first| head.annotation >= first) || !self.met.insert(head.annotation);
        // Without an id of its own, a record that repeats another word for word is still a second one.
        let is_anonymous = is_derived_id(&draft.record.annotation.id)
            && draft.record.original.as_ref().is_some_and(|own| own.alias.is_none());
        let is_synced =
            self.has_remotes && !self.is_from_manifest && !store.counterparts_of(head.annotation)?.is_empty();
        let verdict = match is_synced {
            true => self.exchange.judge_synced(&head, &draft.record, earlier)?,
            false => self.exchange.judge(&head, &draft.record)?,
        };
        if !is_synced && !is_repeat && (self.is_from_manifest || !matches!(verdict, Verdict::Same)) {
            let likeness = Likeness {
                exchange: &self.exchange,
                path: self.path.as_deref(),
                is_from_manifest: self.is_from_manifest,
            };
            if let Some(id) = likeness.other_id(&head, &draft.record, finder)? {
                self.met.remove(&head.annotation);
                self.told_apart += u64::from(store.head_by_id(&id)?.is_none());
                return Ok(Some(under_own_id(draft.record, id).into()));
            }
        }
        if is_repeat && (is_anonymous || !matches!(verdict, Verdict::Same)) {
            let repeats = self.repeats.entry(head.annotation).or_default();
            *repeats += 1;
            return Ok(Some(as_another(draft.record, is_anonymous.then_some(*repeats)).into()));
        }
        match verdict {
            Verdict::Same if self.moves(&head)? => {
                let canvases = finder.canvases(&head.model()?)?;
                store.write(
                    Some(&head),
                    &head.record()?.into(),
                    &canvases,
                    head.state,
                    self.change.key()?,
                )?;
                self.report.updated += 1;
                return self.landed(&canvases);
            }
            Verdict::Same => self.report.unchanged += 1,
            Verdict::Newer(record) => {
                let stays = |own: Annotation| record.annotation.has_sources_of(&own);
                let moved = !stays(head.model()?) && !stays(self.exchange.annotations.with_sources(&head)?);
                let canvases =
                    if moved { finder.canvases(&record.annotation)? } else { head.canvases.clone() };
                store.write(Some(&head), &(*record).into(), &canvases, head.state, self.change.key()?)?;
                store.clear_conflict(head.annotation)?;
                self.report.updated += 1;
            }
            Verdict::Clashing(theirs) => {
                store.save_conflict(&Conflict {
                    annotation: head.annotation,
                    remote: None,
                    theirs: Some(*theirs),
                })?;
                self.report.conflicts += 1;
            }
        }
        self.landed(&head.canvases)
    }

    /// Importing again with a canvas given takes a record off its placeholder.
    fn moves(&self, head: &Revision) -> Result<bool> {
        let Onto::Everything(onto) = self.onto else { return Ok(false) };
        let canvas = self.exchange.store.canvas(head.canvases[0])?;
        Ok(canvas.key != onto && canvas.is_placeholder())
    }
}
