//! Three real projects and one unreliable server, under random edits, deletions and syncs.
//!
//! Every edit writes a value that no other does. When someone overwrites or deletes a value that
//! they can see, it is superseded. In the end every other value must be present or in a conflict.

mod server;

use postil_project::{
    model::{Rectangle, Shape, Unwatched},
    *,
};
use rayon::prelude::*;
use server::{Crash, Unreliable};
use std::{
    collections::{BTreeMap, BTreeSet},
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    path::Path,
    sync::Arc,
};

const SEEDS: u64 = 1000;
const STEPS: usize = 24;
const CANVAS: CanvasKey = 1;

fn values(view: &AnnotationView) -> BTreeSet<String> {
    let place = view.regions.iter().map(|region| format!("x {}", region.shape.bounds().min_x));
    view.bodies.iter().map(|body| body.text().trim().to_owned()).chain(place).collect()
}

fn contents(project: &Project) -> BTreeMap<String, BTreeSet<String>> {
    project
        .annotations(CANVAS, None)
        .unwrap()
        .changed
        .iter()
        .map(|view| (view.id.clone(), values(view)))
        .collect()
}

struct World {
    projects: Vec<Project>,
    server: Unreliable,
    random: fastrand::Rng,
    written: BTreeSet<String>,
    superseded: BTreeSet<String>,
    story: Vec<String>,
}

impl World {
    fn sync(&mut self, who: usize) {
        let (project, options) =
            (&self.projects[who], SyncOptions { accept_deletions: true, dry_run: false });
        self.server.0.lock().unwrap().signed_out = false;
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            project.sync_with(&project.remote("server")?, &self.server, options, &Unwatched)
        }));
        match outcome {
            Err(payload) if !payload.is::<Crash>() => resume_unwind(payload),
            Err(_) => self.story.push(format!("{who} crashes in a sync")),
            Ok(result) => self.story.push(format!(
                "{who} syncs: {:?}",
                result.map(|report| (report.sent, report.received, report.conflicts, report.problems.len()))
            )),
        }
    }

    fn act(&mut self, step: usize) {
        let who = self.random.usize(..3);
        let (project, before) = (&self.projects[who], contents(&self.projects[who]));
        let by_age = project.annotations(CANVAS, None).unwrap().changed;
        let chosen = self.random.choice(&by_age);
        let (text, tags) = (Some(format!(" note {step} ")), vec![format!("tag {step}")]);
        let selector = Some(Shape::Rectangle(Rectangle::upright(step as f64, 1.0, 5.0, 5.0)).into());
        let amendment = match (self.random.u8(..14), chosen) {
            (0..=5, _) => return self.sync(who),
            (6, _) | (_, None) => {
                let bodies = Amendment { text, ..Amendment::default() }.new_bodies();
                project.create(CANVAS, selector, bodies).map(|_| None)
            }
            (7, Some(view)) => project.delete(std::slice::from_ref(&view.id)).map(|()| None),
            (8 | 9, _) => Ok(Some(Amendment { text, ..Amendment::default() })),
            (10, _) => Ok(Some(Amendment { selector, ..Amendment::default() })),
            (11, Some(view)) => Ok(Some(Amendment { untags: view.tags.clone(), ..Amendment::default() })),
            _ => Ok(Some(Amendment { tags, ..Amendment::default() })),
        };
        if let Some((amendment, view)) = amendment.unwrap().zip(chosen) {
            project.amend(&view.id, &amendment).unwrap();
        }
        let [before, after] =
            [before, contents(project)].map(|all| all.into_values().flatten().collect::<BTreeSet<_>>());
        self.story.push(format!("{who} turns {before:?} into {after:?}"));
        self.written.extend(after.difference(&before).cloned());
        self.superseded.extend(before.difference(&after).cloned());
    }

    /// Until the two others have seen the last write. Four rounds must be enough for that.
    fn sync_all(&mut self) {
        let mut last_to_write = 0;
        for turn in 0..12 {
            let before = self.server.0.lock().unwrap().writes;
            self.sync(turn % 3);
            if self.server.0.lock().unwrap().writes != before {
                last_to_write = turn;
            } else if turn == last_to_write + 2 {
                break;
            }
        }
    }

    fn check(&self, holds: bool, what: &str) {
        let ends: Vec<_> = self.projects.iter().map(contents).collect();
        assert!(holds, "{what}\n{}\n{ends:#?}", self.story.join("\n"));
    }
}

fn simulate(seed: u64, template: &Path, folder: &Path) {
    let environment = Arc::new(Environment::within(folder, true));
    let open = |name: usize| {
        let path = folder.join(format!("{name}.postil"));
        std::fs::copy(template, &path).unwrap();
        Project::open(&path, environment.clone()).unwrap()
    };
    let (projects, mut random) = ((0..3).map(open).collect(), fastrand::Rng::with_seed(seed));
    let server = Unreliable::default();
    server.0.lock().unwrap().chance = Some(random.fork());
    let mut world = World {
        projects,
        server,
        random,
        written: BTreeSet::new(),
        superseded: BTreeSet::new(),
        story: vec![format!("seed {seed}")],
    };
    (0..STEPS).for_each(|step| world.act(step));

    world.server.0.lock().unwrap().chance = None;
    world.sync_all();
    let present: BTreeSet<String> =
        world.projects.iter().flat_map(|project| contents(project).into_values().flatten()).collect();
    let lost: Vec<_> = world
        .written
        .iter()
        .filter(|value| !present.contains(*value) && !world.superseded.contains(*value))
        .collect();
    world.check(lost.is_empty(), &format!("lost: {lost:?}"));

    // One person at a time settles their conflicts, which may give the next one others.
    for who in (0..6).map(|turn| turn % 3) {
        if world.projects.iter().any(|project| !project.conflicts().unwrap().is_empty()) {
            for conflict in world.projects[who].conflicts().unwrap() {
                let keep = world.random.choice([Keep::Mine, Keep::Theirs, Keep::Both]).unwrap();
                world.story.push(format!("{who} keeps {keep:?}"));
                world.projects[who].resolve(&conflict.id, keep).unwrap();
            }
            world.sync_all();
        }
    }
    let (agreed, writes) = (contents(&world.projects[0]), world.server.0.lock().unwrap().writes);
    (0..3).for_each(|who| world.sync(who));
    let state = world.server.0.lock().unwrap();
    let on_server: Vec<_> = state.rows.values().filter_map(|row| row["canonical"].as_str()).collect();
    world.check(
        world
            .projects
            .iter()
            .all(|project| contents(project) == agreed && project.conflicts().unwrap().is_empty()),
        "they differ",
    );
    world.check(
        on_server.len() == agreed.len() && agreed.keys().all(|id| on_server.contains(&id.as_str())),
        "the server has a duplicate or a gap",
    );
    world.check(state.writes == writes, "a second sync wrote something");
}

#[test]
fn three_projects_converge_and_lose_nothing_through_a_thousand_bad_days() {
    // In memory where the system has it: the crashes are of the process, not of the disk.
    let scratch = || tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let home = scratch();
    let (template, manifest) = (home.path().join("template.postil"), home.path().join("manifest.json"));
    std::fs::write(
        &manifest,
        r#"{"type":"Manifest","items":[{"id":"https://example.org/canvas","width":99,"height":99}]}"#,
    )
    .unwrap();
    let project =
        Project::open_or_create(&template, Arc::new(Environment::within(home.path(), true))).unwrap();
    project
        .add(&Addition { locations: vec![manifest.display().to_string()], ..Addition::default() }, &Unwatched)
        .unwrap();
    project
        .save_remote(
            None,
            RemoteSettings {
                name: "server".into(),
                url: "https://example.org/".into(),
                ..RemoteSettings::default()
            },
            &[],
        )
        .unwrap();
    drop(project);
    (0..SEEDS).into_par_iter().for_each(|seed| simulate(seed, &template, scratch().path()));
}
