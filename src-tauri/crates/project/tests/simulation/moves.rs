//! What the people in a simulation do, one random move at a time.

use crate::{
    colleague::save_in_mirador,
    world::{MAP, MASTER, MASTER_SCALE, PAGE, World, all_ids, all_values, annotations, contents},
};
use postil_project::{
    Amendment, AnnotationSyncState, AnnotationView, CanvasKey, ChangeKind, Destination, Dialect,
    ExportOptions, Extent, Input, Onto, Project,
    formats::markup,
    model::{Edit, Format, NewBody, Part, Place, Rectangle, Selector, Shape, Unwatched, purpose},
};

fn rectangle(canvas: CanvasKey, step: usize) -> Option<Selector> {
    let scale = if canvas == MASTER { MASTER_SCALE } else { 1.0 };
    Some(Shape::Rectangle(Rectangle::upright(step as f64 * scale, scale, 5.0 * scale, 5.0 * scale)).into())
}

fn place(step: usize) -> Option<Selector> {
    Some(Part::Place(Place::typed(&format!("POINT({step} 1)")).unwrap()).into())
}

impl World {
    pub fn act(&mut self, step: usize) {
        let who = self.random.usize(..3);
        match self.random.u8(..40) {
            0..=13 => self.sync(who),
            14 => self.sync_as_guest(who),
            15 | 16 => self.sync_second(),
            17..=19 => self.hand_over_an_export(who),
            20..=22 => self.edit_on_the_server(step),
            23 => self.link(who),
            _ => self.work(who, step),
        }
    }

    /// Something that a person does in their own project, seeing what they overwrite.
    fn work(&mut self, who: usize, step: usize) {
        let (project, before) = (&self.projects[who], contents(&self.projects[who]));
        let (all, trash) = (annotations(project), project.trash().unwrap());
        let (note, mut is_deletion) = (format!(" note {step} "), true);
        let amend = |view: &AnnotationView, amendment| drop(project.amend(&view.id, &amendment).unwrap());
        let first_note = vec![NewBody::new(purpose::COMMENTING, &note)];
        let choice = self.random.u8(..20);
        match (choice, self.random.choice(&all)) {
            (0, _) => drop(project.create(MAP, place(step), first_note).unwrap()),
            (1..=3, _) => {
                let taken = if choice == 3 { project.redo() } else { project.undo() };
                is_deletion = taken.ok().flatten().is_some_and(|taken| taken.kind != ChangeKind::Import);
            }
            (4..=6, _) if !trash.is_empty() => project.restore(std::slice::from_ref(&trash[0].id)).unwrap(),
            (7, _) | (_, None) => {
                let canvas = if self.linked[who] && self.random.bool() { MASTER } else { PAGE };
                project.create(canvas, rectangle(canvas, step), first_note).unwrap();
            }
            (8..=10, Some((_, view))) => project.delete(std::slice::from_ref(&view.id)).unwrap(),
            (11 | 12, Some((_, view))) => {
                self.parents.insert(project.reply(&view.id, first_note).unwrap().id, view.id.clone());
            }
            (13 | 14, Some((canvas, view))) if !self.parents.contains_key(&view.id) => {
                let selector = if *canvas == MAP { place(step) } else { rectangle(*canvas, step) };
                amend(view, Amendment { selector, ..Amendment::default() });
            }
            (15, Some((_, view))) => {
                let body = NewBody::new(purpose::TRANSCRIBING, &format!("words {step}"));
                project.edit(&view.id, vec![Edit::AddBody { body }], None, None).unwrap();
            }
            (16, Some((_, view))) => {
                amend(view, Amendment { untags: view.tags.clone(), ..Amendment::default() })
            }
            (17, Some((_, view))) => {
                amend(view, Amendment { tags: vec![format!("tag {step}")], ..Amendment::default() })
            }
            (_, Some((_, view))) => amend(view, Amendment { text: Some(note), ..Amendment::default() }),
        }
        let after = contents(project);
        let (old, new) = (all_values(&before), all_values(&after));
        self.story.push(format!("{who} turns {old:?} into {new:?} (move {choice})"));
        self.written.extend(new.difference(&old).cloned());
        for (id, values) in &before {
            match after.get(id) {
                Some(now) => self.superseded.extend(values.difference(now).cloned()),
                None if is_deletion => {
                    self.superseded.extend(values.iter().cloned());
                    self.deleted.insert(id.clone());
                }
                None => {}
            }
        }
        let is_own_new_work = !matches!(choice, 1..=3) && (trash.is_empty() || !matches!(choice, 4..=6));
        self.has_second_hand_work[who] |= !is_own_new_work;
        if who == 0 && is_own_new_work {
            self.meant_for_second.extend(after.into_keys().filter(|id| !before.contains_key(id)));
        }
    }

    /// One person exports all their work, and the next imports it.
    fn hand_over_an_export(&mut self, from: usize) {
        let to = (from + 1) % 3;
        let path = self.projects[from].path().with_extension("json");
        let options = ExportOptions {
            format: Format::Annotorious,
            extent: Extent::Project,
            history: self.random.bool(),
        };
        let options = ExportOptions {
            format: if self.random.bool() { Format::W3c } else { options.format },
            ..options
        };
        self.projects[from].export(options, &Destination::File(path.clone()), &Unwatched).unwrap();
        let (before, ids_before) = (contents(&self.projects[to]), all_ids(&self.projects[to]));
        (self.has_second_hand_work[from], self.has_second_hand_work[to]) = (true, true);
        let report = self.projects[to].import(vec![Input::File(path)], Onto::Named, &Unwatched).unwrap();
        self.story.push(format!("{to} imports the export of {from}, {options:?}: {report:?}"));
        if to == 0 {
            self.meant_for_second.extend(all_ids(&self.projects[0]).difference(&ids_before).cloned());
        }
        self.check_change_by_others(to, &before);
    }

    fn link(&mut self, who: usize) {
        let (project, before) = (&self.projects[who], contents(&self.projects[who]));
        let manifest = project.sources().unwrap().remove(0).location;
        project.link_one(MASTER, &project.canvas(PAGE).unwrap().id, &manifest, &Unwatched).unwrap();
        self.linked[who] = true;
        self.story.push(format!("{who} links the master"));
        self.check_change_by_others(who, &before);
    }

    /// A colleague changes a note, or in Mirador a shape, or saves with no change.
    fn edit_on_the_server(&mut self, step: usize) {
        let mut state = self.server.state();
        let count = state.rows.len();
        let Some(row) = state.rows.values_mut().nth(self.random.usize(..count.max(1))) else { return };
        let (record, note) = (&mut row.json, format!("note {step}"));
        let seen = self.server.dialect.read(record, "").unwrap();
        let Some(old_note) = seen.first_comment().map(markup::summary) else { return };
        let mut change = Some((old_note, note.clone()));
        match self.server.dialect {
            Dialect::Annotator => record["text"] = note.into(),
            Dialect::Heratio if record["maeData"].is_object() => {
                let scale = if crate::server::filed_under(record).contains("/uploads/") { 2.0 } else { 1.0 };
                let (x, choice) = (step as f64, self.random.u8(..3));
                let old_x = seen.target.shape().unwrap().bounds().min_x / scale;
                // What search cannot find reaches only those who have it already.
                let id = record["canonical"].as_str().unwrap().to_owned();
                let is_known = self.projects.iter().all(|project| has_synced(project, &id));
                if crate::server::filed_under(record).starts_with("ni:") {
                    return;
                }
                save_in_mirador(
                    record,
                    (choice == 0).then_some(&note),
                    (choice == 1).then_some(x * scale),
                    is_known,
                );
                change = [change, Some((format!("x {old_x}"), format!("x {x}"))), None][usize::from(choice)]
                    .take();
            }
            _ => {
                let bodies = record["body"].as_array_mut().into_iter().flatten();
                bodies
                    .filter(|body| body["purpose"] == "commenting")
                    .take(1)
                    .for_each(|body| body["value"] = note.clone().into());
            }
        }
        self.story.push(format!("a colleague saves {}: {change:?}", record["id"]));
        if let Some((old, new)) = change {
            self.superseded.insert(old);
            self.written.insert(new);
        }
    }
}

fn has_synced(project: &Project, id: &str) -> bool {
    annotations(project).iter().filter(|(_, view)| view.id == id).any(|(canvas, view)| {
        let states = project.annotation_sync_states(*canvas).unwrap();
        states.iter().any(|one| one.key == view.key && one.state == AnnotationSyncState::Synced)
    })
}
