//! Three real projects and unreliable servers of each kind, under random work and syncs.
//!
//! Every move writes a value that no other does. `world` checks after each sync that nothing was lost,
//! moved, deleted or leaked; this file checks that in the end all agree, and that threads are whole.
//! `POSTIL_SEEDS=4,7` runs those seeds alone.

mod colleague;
mod moves;
mod server;
mod world;

use postil_project::{
    Addition, Dialect, Environment, Keep, Project, RemoteKind, RemoteSettings, Viewer,
    media::{Picture, encode_png},
    model::Unwatched,
};
use serde_json::json;
use server::Unreliable;
use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};
use world::{World, all_values, annotations, contents};

const SEEDS: u64 = 1000;
const STEPS: usize = 36;
const SITE: &str = "https://example.org";
const KINDS: [(RemoteKind, Dialect); 3] = [
    (RemoteKind::Heratio, Dialect::Heratio),
    (RemoteKind::Wap, Dialect::W3c),
    (RemoteKind::Annotator, Dialect::Annotator),
];

/// A project with a manifest's page, a master of it, and the world map.
fn template(folder: &Path) -> PathBuf {
    let (path, manifest, master) =
        (folder.join("template.postil"), folder.join("manifest.json"), folder.join("master.png"));
    let picture = json!({"type": "Image", "width": 200, "height": 200, "service": {"@id": format!("{SITE}/iiif/2/uploads_SL_a.tif")}});
    let canvas = json!({"id": format!("{SITE}/canvas"), "width": 100, "height": 100, "items": [{"items": [{"body": picture}]}]});
    std::fs::write(&manifest, json!({"type": "Manifest", "items": [canvas]}).to_string()).unwrap();
    std::fs::write(&master, encode_png(Picture::white((400, 400)), None).unwrap()).unwrap();
    let project = Project::open_or_create(&path, Arc::new(Environment::within(folder, true))).unwrap();
    for location in [manifest, master] {
        project
            .add(
                &Addition { locations: vec![location.display().to_string()], ..Addition::default() },
                &Unwatched,
            )
            .unwrap();
    }
    project.world().unwrap();
    path
}

fn begin(seed: u64, template: &Path) -> World {
    let ((kind, dialect), folder) = (KINDS[seed as usize % KINDS.len()], template.parent().unwrap());
    let environment = Arc::new(Environment::within(folder, true));
    let (server, second) =
        (Unreliable::new(dialect, SITE), Unreliable::new(Dialect::W3c, "https://example.net"));
    let open = |who: usize| {
        let path = folder.join(format!("{seed}-{who}.postil"));
        std::fs::copy(template, &path).unwrap();
        let project = Project::open(&path, environment.clone()).unwrap();
        let add = |name: &str, kind, url: &str| {
            project
                .save_remote(
                    None,
                    RemoteSettings { name: name.into(), kind, url: url.into(), ..RemoteSettings::default() },
                    &[],
                )
                .unwrap()
                .key
        };
        let remote = add("server", kind, server.url);
        if who == 0 {
            add("second", RemoteKind::Wap, second.url);
        } else if who == 1 {
            let mut sharing = project.sharing(remote).unwrap();
            sharing.viewer = Viewer::Record;
            project.save_sharing(remote, sharing).unwrap();
        }
        project
    };
    let (projects, mut random) = ((0..3).map(open).collect(), fastrand::Rng::with_seed(seed));
    server.state().chance = Some(random.fork());
    World {
        projects,
        server,
        second,
        random,
        written: Default::default(),
        superseded: Default::default(),
        deleted: Default::default(),
        meant_for_second: Default::default(),
        parents: Default::default(),
        interrupted: [false; 3],
        has_second_hand_work: [false; 3],
        linked: [false; 3],
        story: vec![format!("seed {seed}, {dialect:?}")],
    }
}

impl World {
    fn check_nothing_is_lost(&self) {
        let mut present = BTreeSet::new();
        for project in &self.projects {
            present.extend(all_values(&contents(project)));
            let waiting = project
                .conflicts()
                .unwrap()
                .into_iter()
                .filter_map(|conflict| Some((conflict.canvas, conflict.theirs?)));
            present.extend(waiting.flat_map(|(canvas, view)| world::values(canvas, &view)));
        }
        let lost: Vec<_> = self
            .written
            .iter()
            .filter(|value| !present.contains(*value) && !self.superseded.contains(*value))
            .collect();
        self.check(lost.is_empty(), &format!("lost: {lost:?}"));
    }

    /// One person at a time settles their conflicts, which may give the next one others.
    fn settle_conflicts(&mut self) {
        for who in (0..12).map(|turn| turn % 3) {
            let conflicts = self.projects[who].conflicts().unwrap();
            for conflict in &conflicts {
                let keep = self.random.choice([Keep::Mine, Keep::Theirs, Keep::Both]).unwrap();
                self.story.push(format!("{who} keeps {keep:?} of {}", conflict.id));
                let sides = conflict.mine.iter().chain(&conflict.theirs);
                self.superseded.extend(sides.flat_map(|view| world::values(conflict.canvas, view)));
                self.projects[who].resolve(&conflict.id, keep).unwrap();
            }
            if !conflicts.is_empty() {
                self.sync_all();
            }
        }
    }

    fn check_all_agree(&mut self) {
        // A reply cannot be sent while its parent is in the trash.
        let sendable = |project: &Project| {
            let views = annotations(project);
            let has_parent = |id: &String| {
                let mut id = Some(id.clone());
                while let Some(own) = id {
                    let Some((_, view)) = views.iter().find(|(_, view)| view.id == own) else { return false };
                    id = view.parent.clone().or(self.parents.get(&own).cloned());
                }
                true
            };
            contents(project).into_iter().filter(|(id, _)| has_parent(id)).collect::<world::Contents>()
        };
        let agreed = sendable(&self.projects[0]);
        let is_settled =
            |project: &Project| sendable(project) == agreed && project.conflicts().unwrap().is_empty();
        self.check(self.projects.iter().all(is_settled), "they differ");
        let on_server: Vec<String> = self
            .server
            .state()
            .rows
            .values()
            .map(|row| row.json["canonical"].as_str().unwrap().to_owned())
            .collect();
        let is_whole = agreed.keys().all(|id| on_server.contains(id));
        self.check(
            is_whole && BTreeSet::from_iter(&on_server).len() == on_server.len(),
            "the server has a duplicate or a gap",
        );
        let writes = self.server.state().writes;
        (0..3).for_each(|who| self.sync(who));
        let is_quiet = self.server.state().writes == writes;
        self.check(is_quiet, "a second sync wrote something");
    }

    fn check_threads_are_whole(&self) {
        let state = self.server.state();
        let row_of = |id: &String| state.rows.iter().find(|(_, row)| row.json["canonical"] == **id);
        let mut broken = Vec::new();
        let is_rooted = |reply: &String| {
            std::iter::successors(Some(reply), |id| self.parents.get(*id)).all(|id| row_of(id).is_some())
        };
        for (reply, parent) in self.parents.iter().filter(|(reply, _)| is_rooted(reply)) {
            let Some(((_, row), (parents_id, _))) = row_of(reply).zip(row_of(parent)) else { continue };
            let named =
                row.json["references"].get(0).or(row.json["target"].get(1)).unwrap_or(&row.json["target"]);
            let is_threaded = |project: &Project| {
                annotations(project)
                    .iter()
                    .any(|(_, view)| view.id == *reply && view.parent.as_ref() == Some(parent))
            };
            broken.extend((named != parents_id || !self.projects.iter().all(is_threaded)).then_some(reply));
        }
        drop(state);
        self.check(broken.is_empty(), &format!("cut off from their parents: {broken:?}"));
    }
}

fn simulate(seed: u64, template: &Path) {
    let mut world = begin(seed, template);
    (0..STEPS).for_each(|step| world.act(step));
    world.server.state().chance = None;
    world.sync_all();
    world.check_nothing_is_lost();
    world.settle_conflicts();
    world.check_all_agree();
    world.check_threads_are_whole();
    let files: Vec<PathBuf> = world.projects.iter().map(|project| project.path().to_owned()).collect();
    drop(world);
    files.iter().for_each(|file| std::fs::remove_file(file).unwrap());
}

#[test]
fn three_projects_converge_and_lose_nothing_through_a_thousand_bad_days() {
    // In memory where the system has it: the crashes are of the process, not of the disk.
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let template = template(folder.path());
    let chosen = |seeds: String| seeds.split(',').map(|seed| seed.parse().unwrap()).collect();
    let seeds: Vec<u64> = std::env::var("POSTIL_SEEDS").map_or_else(|_| (0..SEEDS).collect(), chosen);
    // Not on rayon's threads: an import waits for them.
    let failed = Mutex::new(Vec::new());
    let run = |seed: &u64| {
        if failed.lock().unwrap().len() < 10
            && std::panic::catch_unwind(|| simulate(*seed, &template)).is_err()
        {
            failed.lock().unwrap().push(*seed);
        }
        Ok(())
    };
    postil_net::map_concurrently(&seeds, rayon::current_num_threads(), &Unwatched, run).unwrap();
    let failed = failed.into_inner().unwrap();
    assert!(failed.is_empty(), "these seeds fail: {failed:?}");
}
