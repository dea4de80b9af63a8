//! The projects and servers of one simulation, and the checks that hold after every sync.

use crate::server::{Crash, Unreliable};
use postil_project::{
    AnnotationView, CanvasKey, Dialect, Project, Scope, SyncOptions, formats::markup, model::Unwatched,
};
use std::{
    collections::{BTreeMap, BTreeSet},
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
};

/// The manifest's page, its master on disk, and the world map.
pub const PAGE: CanvasKey = 1;
pub const MASTER: CanvasKey = 2;
pub const MAP: CanvasKey = 3;
/// So many of the master's pixels make one of the page's.
pub const MASTER_SCALE: f64 = 4.0;

pub fn annotations(project: &Project) -> Vec<(CanvasKey, AnnotationView)> {
    let on = |canvas| {
        project.annotations(canvas, None).unwrap().changed.into_iter().map(move |view| (canvas, view))
    };
    [PAGE, MASTER, MAP].into_iter().flat_map(on).collect()
}

/// Its words, its place, and where its shape lies in the page's pixels.
pub fn values(canvas: CanvasKey, view: &AnnotationView) -> BTreeSet<String> {
    let scale = if canvas == MASTER { MASTER_SCALE } else { 1.0 };
    let shapes = view.regions.iter().map(|region| format!("x {}", region.shape.bounds().min_x / scale));
    let place = if let Scope::Place { wkt } = &view.scope { Some(wkt.clone()) } else { None };
    view.bodies.iter().map(markup::summary).chain(shapes).chain(place).collect()
}

pub type Contents = BTreeMap<String, BTreeSet<String>>;

pub fn contents(project: &Project) -> Contents {
    annotations(project).iter().map(|(canvas, view)| (view.id.clone(), values(*canvas, view))).collect()
}

/// Also those of replies that wait on a placeholder for their parent.
pub fn all_ids(project: &Project) -> BTreeSet<String> {
    project.search("", None, usize::MAX).unwrap().hits.into_iter().map(|hit| hit.annotation.id).collect()
}

pub fn all_values(contents: &Contents) -> BTreeSet<String> {
    contents.values().flatten().cloned().collect()
}

pub struct World {
    pub projects: Vec<Project>,
    pub server: Unreliable,
    /// The first project's second remote. Only that project's own work is meant for it.
    pub second: Unreliable,
    pub random: fastrand::Rng,
    /// Every value that a person wrote. No two moves write the same.
    pub written: BTreeSet<String>,
    /// The values that a person overwrote or deleted while seeing them.
    pub superseded: BTreeSet<String>,
    /// The ids of the annotations that a person deleted.
    pub deleted: BTreeSet<String>,
    /// The ids of the annotations that the first project made or imported.
    pub meant_for_second: BTreeSet<String>,
    /// Each reply's id, and its parent's.
    pub parents: BTreeMap<String, String>,
    /// Whether each project's last sync was broken off, so that a write may lack its answer.
    pub interrupted: [bool; 3],
    /// Whether each project has exported, imported or restored something since its last whole sync.
    pub has_second_hand_work: [bool; 3],
    pub linked: [bool; 3],
    pub story: Vec<String>,
}

impl World {
    pub fn check(&self, holds: bool, what: &str) {
        if !holds {
            let ends: Vec<_> = self.projects.iter().map(contents).collect();
            let rows: Vec<String> =
                self.server.state().rows.values().map(|row| row.json.to_string()).collect();
            panic!("{what}\n{}\n{ends:#?}\n{}", self.story.join("\n"), rows.join("\n"));
        }
    }

    pub fn sync(&mut self, who: usize) {
        // A person would answer yes only about their own account's annotations.
        self.sync_with(who, "server", false, true);
    }

    pub fn sync_as_guest(&mut self, who: usize) {
        // Heratio does not say who is signed in, so a write without an answer must be settled first.
        // And what a guest sends of someone else's private work is rightly the guest's own copy.
        if !(self.has_second_hand_work[who]
            || self.server.dialect == Dialect::Heratio && self.interrupted[who])
        {
            self.sync_with(who, "server", true, false);
        }
    }

    pub fn sync_second(&mut self) {
        self.sync_with(0, "second", false, true);
        let state = self.second.state();
        let mut ids = state.rows.values().map(|row| row.json["canonical"].as_str().unwrap());
        let leaked = ids.find(|id| !self.meant_for_second.contains(*id)).map(str::to_owned);
        drop(state);
        self.check(leaked.is_none(), &format!("it reached a remote that it was not meant for: {leaked:?}"));
    }

    fn sync_with(&mut self, who: usize, name: &str, as_guest: bool, accept_deletions: bool) {
        let (project, server) =
            (&self.projects[who], if name == "second" { &self.second } else { &self.server });
        let (before, options) = (contents(project), SyncOptions { accept_deletions, dry_run: false });
        {
            let mut state = server.state();
            (state.signed_out, state.as_guest) = (false, as_guest);
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            project.sync_with(&project.remote(name)?, server, options, &Unwatched)
        }));
        if name == "server" {
            self.interrupted[who] = !matches!(&outcome, Ok(Ok(report)) if report.problems.is_empty());
            self.has_second_hand_work[who] &= self.interrupted[who] || as_guest;
        }
        let told = match outcome {
            Err(payload) if !payload.is::<Crash>() => resume_unwind(payload),
            Err(_) => "a crash".to_owned(),
            Ok(result) => format!(
                "{:?}",
                result.map(|report| (report.sent, report.received, report.conflicts, report.problems))
            ),
        };
        self.story
            .push(format!("{who} syncs with {name}{}: {told}", if as_guest { " as a guest" } else { "" }));
        let undeleted = server.state().deleted.iter().find(|id| !self.deleted.contains(*id)).cloned();
        self.check(
            undeleted.is_none(),
            &format!("deleted on the server, though no person deleted it: {undeleted:?}"),
        );
        self.check_change_by_others(who, &before);
    }

    /// A sync or an import takes away only what someone replaced, and brings only what someone wrote.
    pub fn check_change_by_others(&self, who: usize, before: &Contents) {
        let after = contents(&self.projects[who]);
        let invented: Vec<_> = all_values(&after).difference(&self.written).cloned().collect();
        self.check(invented.is_empty(), &format!("moved or altered, though nobody did it: {invented:?}"));
        for (id, values) in before {
            let is_lost = |value: &&String| match after.get(id) {
                Some(now) => !now.contains(*value) && !self.superseded.contains(*value),
                None => !self.deleted.contains(id),
            };
            let lost: Vec<_> = values.iter().filter(is_lost).collect();
            self.check(lost.is_empty(), &format!("lost from project {who}: {lost:?}"));
        }
    }

    /// Until the two others have seen the last write. Six rounds must be enough for that.
    pub fn sync_all(&mut self) {
        let mut last_to_write = 0;
        for turn in 0..18 {
            let before = self.server.state().writes;
            self.sync(turn % 3);
            if self.server.state().writes != before {
                last_to_write = turn;
            } else if turn == last_to_write + 2 {
                break;
            }
        }
    }
}
