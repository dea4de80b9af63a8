//! Brings in another tool's pictures with their regions and descriptions, and Tropy's items and lists too.

use super::{Exchange, ImportOutcome, Input};
use crate::{
    library::{Added, Onto, has_proportions_of},
    page_views::{store_view, stored_view},
    steps::{PendingChange, undoable},
    tree_effect::TreeEffect,
};
use postil_formats::collections::{Collection, Item, NamedPicture};
use postil_model::{Problem, Progress, Record, Result, Space, derived_id, message};
use postil_store::{AwaitedFile, CanvasKey, ChangeKind, NewCanvas, Node, NodeKey, NodeKind, State};
use std::{collections::HashMap, path::Path};

/// One file on its way in, as one step of undo.
struct Arrival<'a> {
    exchange: Exchange<'a>,
    change: &'a PendingChange<'a>,
    effect: TreeEffect,
    outcome: &'a mut ImportOutcome,
    /// How often each picture has been named so far.
    named: HashMap<String, u32>,
    /// The pictures that were found, and have other proportions than their regions were drawn in.
    misfits: Vec<String>,
}

impl Arrival<'_> {
    /// The IRI of a picture's placeholder. It also keeps its annotations' ids the same from one import to the next.
    fn iri_of(&mut self, picture: &NamedPicture) -> String {
        let facts = format!("{}\n{:?}\n{:?}\n{}", picture.path, picture.bytes, picture.size, picture.page);
        let repeat = *self.named.entry(facts.clone()).and_modify(|count| *count += 1).or_default();
        let name: String = url::form_urlencoded::byte_serialize(picture.file_name().as_bytes()).collect();
        format!(
            "urn:x-postil:picture:{}:{name}",
            derived_id(&[&facts, &repeat.to_string()]).trim_start_matches("urn:uuid:")
        )
    }

    fn placeholder(&mut self, picture: &NamedPicture, iri: &str) -> Result<CanvasKey> {
        let Exchange { store, library, .. } = self.exchange;
        let source = library.placeholder_source()?;
        if let Some(known) = store.canvas_named(iri)? {
            return store.shown_on(known.key);
        }
        let label = match picture.page {
            0 => picture.file_name().to_owned(),
            page => format!("{}, page {}", picture.file_name(), page + 1),
        };
        let size = picture.size.filter(|(width, height)| *width > 0.0 && *height > 0.0);
        let canvas = store.save_canvas(&NewCanvas {
            iri: iri.to_owned(),
            source,
            label,
            size,
            ..NewCanvas::default()
        })?;
        self.outcome.report.placeholders += 1;
        store
            .await_file(&AwaitedFile {
                canvas,
                path: picture.path.clone(),
                size: picture.bytes,
                page: picture.page,
            })
            .map(|()| canvas)
    }

    fn take_annotations(&mut self, picture: &mut NamedPicture, canvas: CanvasKey) -> Result<()> {
        let (store, report) = (self.exchange.store, &mut self.outcome.report);
        let canvas = store.canvas(canvas)?;
        // Shapes follow a picture that is, or turns out to be, a larger or smaller copy.
        let measured = picture.size.filter(|size| {
            size.0 > 0.0 && size.1 > 0.0 && (canvas.is_placeholder() || canvas.size != Some(*size))
        });
        let has_shapes = picture.annotations.iter().any(|annotation| annotation.target.selector.is_some());
        if has_shapes && measured.zip(canvas.size).is_some_and(|(given, own)| !has_proportions_of(given, own))
        {
            self.misfits.push(canvas.label.clone());
        }
        for mut annotation in std::mem::take(&mut picture.annotations) {
            let head = store.head_by_id(&annotation.id)?;
            if head.as_ref().is_some_and(|head| head.state != State::Withdrawn) {
                report.unchanged += 1;
                continue;
            }
            if let Some(selector) = &mut annotation.target.selector {
                selector.space = measured.map(|(width, height)| Space { width, height, pixels: true });
                selector.resolve(canvas.size.filter(|_| !canvas.is_placeholder()));
            }
            store.write(
                head.as_ref(),
                &Record { annotation, original: None }.into(),
                &[canvas.key],
                State::Live,
                self.change.key()?,
            )?;
            report.added += 1;
        }
        report.canvas.get_or_insert(canvas.key);
        Ok(())
    }

    /// What the library says already stays.
    fn describe(&mut self, node: NodeKey, fields: &[(String, String)]) -> Result<()> {
        let add = |own: &mut postil_store::Description| {
            for (name, value) in fields {
                own.entry(name.clone()).or_insert_with(|| value.clone());
            }
        };
        self.effect.describe(self.exchange.store, node, add).map(drop)
    }

    fn container(&mut self, kind: NodeKind, name: &str, parent: NodeKey) -> Result<NodeKey> {
        let position = self.exchange.store.last_position(parent)? + 1.0;
        let name = Some(name.split_whitespace().collect::<Vec<_>>().join(" "));
        self.effect.add(self.exchange.store, |own| {
            (own.kind, own.name, own.parent, own.position) = (kind, name, parent, position)
        })
    }

    /// The folder at the end of a path, which an earlier import may have made.
    fn folder(&mut self, path: &[String], known: &mut HashMap<Vec<String>, NodeKey>) -> Result<NodeKey> {
        let Some((name, above)) = path.split_last().filter(|_| !known.contains_key(path)) else {
            return Ok(known.get(path).copied().unwrap_or(0));
        };
        let parent = self.folder(above, known)?;
        let is_it = |own: &Node| {
            own.kind == NodeKind::Folder
                && !own.removed
                && own.name.as_ref().is_some_and(|own| own.split_whitespace().eq(name.split_whitespace()))
        };
        let earlier = self.exchange.store.children(parent)?.into_iter().find(is_it);
        let key =
            earlier.map_or_else(|| self.container(NodeKind::Folder, name, parent), |own| Ok(own.key))?;
        Ok(*known.entry(path.to_owned()).or_insert(key))
    }

    /// A page that nobody has moved goes into the document. Any other stays, and is shown there too.
    fn file_page(
        &mut self,
        picture: &NamedPicture,
        canvas: CanvasKey,
        document: NodeKey,
        position: f64,
    ) -> Result<NodeKey> {
        let store = self.exchange.store;
        let (nodes, source) = (store.nodes_of_canvas(canvas)?, store.canvas(canvas)?.source);
        let stem = picture.file_name().rsplit_once('.').map(|(stem, _)| stem);
        let name = picture.name.clone().filter(|name| Some(name.as_str()) != stem);
        let place = |own: &mut Node| {
            (own.parent, own.position, own.moved, own.kept, own.removed) =
                (document, position, true, true, false);
            own.name = own.name.take().or(name);
        };
        match nodes.iter().find(|own| !own.moved && own.source == Some(source)) {
            Some(free) => self.effect.change(store, free.key, place).map(|()| free.key),
            None => self.effect.add(store, |own| {
                (own.kind, own.source, own.canvas) = (NodeKind::Page, Some(source), Some(canvas));
                place(own);
            }),
        }
    }

    fn file_item(&mut self, item: &Item, canvases: &[CanvasKey], folder: NodeKey) -> Result<()> {
        let document = self.container(NodeKind::Document, &item.name, folder)?;
        self.describe(document, &item.description)?;
        for (position, (picture, canvas)) in item.pictures.iter().zip(canvases).enumerate() {
            let page = self.file_page(picture, *canvas, document, position as f64)?;
            self.describe(page, &picture.description)?;
            let mut view = stored_view(self.exchange.store, *canvas)?;
            if view.is_plain() && (picture.rotation != 0.0 || picture.mirrored || picture.inverted) {
                (view.rotation, view.mirrored, view.inverted) =
                    (picture.rotation, picture.mirrored, picture.inverted);
                store_view(self.exchange.store, *canvas, view)?;
            }
        }
        Ok(())
    }

    fn take(
        &mut self,
        mut collection: Collection,
        found: Vec<Option<CanvasKey>>,
        is_filed: bool,
    ) -> Result<()> {
        let (store, tree) = (self.exchange.store, self.exchange.catalogue.tree()?);
        let (mut found, mut folders, top) =
            (found.into_iter(), HashMap::new(), [collection.heading.name.clone()]);
        // The documents that an earlier import made, by their pages, wherever they have been moved since.
        let mut filed = HashMap::<(Vec<CanvasKey>, String), usize>::new();
        for (key, own) in tree
            .containers
            .iter()
            .filter(|(_, own)| own.node.kind == NodeKind::Document && own.node.source.is_none())
        {
            let canvases: Vec<CanvasKey> = tree.canvases_in(*key).collect();
            *filed
                .entry((canvases.clone(), if canvases.is_empty() { own.name.clone() } else { String::new() }))
                .or_default() += 1;
        }
        for list in collection.lists.iter().filter(|_| is_filed) {
            self.folder(&[&top[..], list].concat(), &mut folders)?;
        }
        for item in &mut collection.items {
            let mut canvases = Vec::new();
            for picture in &mut item.pictures {
                let iri = self.iri_of(picture);
                let canvas = found.next().flatten().map_or_else(|| self.placeholder(picture, &iri), Ok)?;
                picture.name_annotations(&iri);
                self.take_annotations(picture, canvas)?;
                canvases.push(canvas);
                if let Some(page) = store.nodes_of_canvas(canvas)?.first().filter(|_| !is_filed) {
                    let is_placeholder = store.canvas(canvas)?.is_placeholder();
                    self.effect.change(store, page.key, |own| {
                        (own.kept, own.removed) = (own.kept || is_placeholder, false)
                    })?;
                    self.describe(page.key, &picture.description)?;
                }
            }
            let name = if canvases.is_empty() { item.name.clone() } else { String::new() };
            match filed.get_mut(&(canvases.clone(), name)).filter(|left| **left > 0) {
                Some(left) => *left -= 1,
                None if is_filed => {
                    let folder = self.folder(&[&top[..], &item.list].concat(), &mut folders)?;
                    self.file_item(item, &canvases, folder)?;
                }
                None => {}
            }
        }
        Ok(())
    }
}

/// A picture's file if it was found, or an error if there are several that it might be.
type Choice = Result<Option<std::path::PathBuf>, ()>;

impl Exchange<'_> {
    /// Adds what it brings to `outcome`.
    pub(super) fn import_collections(
        &self,
        all: Vec<(Input, Collection)>,
        onto: Onto,
        outcome: &mut ImportOutcome,
        progress: &dyn Progress,
    ) -> Result<()> {
        let mut located = Vec::new();
        for (input, mut collection) in all {
            let (name, file) =
                (input.name(), if let Input::File(path) = &input { Some(path.as_path()) } else { None });
            let pictures: Vec<&NamedPicture> =
                collection.items.iter().flat_map(|item| &item.pictures).collect();
            *outcome.pictures.get_or_insert(0) += pictures.len();
            let found = match onto {
                Onto::Everything(canvas) => vec![Some(canvas); pictures.len()],
                _ => self.add_pictures(&pictures, file, &name, outcome, progress)?,
            };
            outcome
                .report
                .problems
                .extend(collection.skipped.drain(..).map(|cause| Problem::new(&name, cause)));
            outcome.remarks.extend(collection.remarks.drain(..).map(|remark| Problem::new(&name, remark)));
            if collection.heading.name.trim().is_empty() {
                collection.heading.name =
                    Path::new(&name).file_stem().unwrap_or_default().to_string_lossy().into_owned();
            }
            located.push((name, collection, found));
        }
        self.store.transaction(|| {
            let change = self.steps.pending(undoable(ChangeKind::Import));
            let mut arrival = Arrival { exchange: *self, change: &change, effect: TreeEffect::default(), outcome, named: HashMap::new(), misfits: Vec::new() };
            for (name, collection, found) in located {
                let is_filed = collection.is_arranged && !matches!(onto, Onto::Everything(_));
                arrival.named.clear();
                arrival.take(collection, found, is_filed)?;
                let misfits = std::mem::take(&mut arrival.misfits);
                arrival.outcome.remarks.extend(misfits.first().map(|first| {
                    let count = misfits.len();
                    Problem::new(name, message!("collection.misfits", "Some pictures have other proportions than it says ({count}), such as {first}. Check their shapes.", count, first))
                }));
            }
            self.steps.close_tree_step(&change, arrival.effect)
        })
    }

    fn add_pictures(
        &self,
        pictures: &[&NamedPicture],
        file: Option<&Path>,
        name: &str,
        outcome: &mut ImportOutcome,
        progress: &dyn Progress,
    ) -> Result<Vec<Option<CanvasKey>>> {
        let (choices, mut added) = (self.find_pictures(pictures, file)?, Added::default());
        let having = |test: &dyn Fn(&NamedPicture, &Choice) -> bool| {
            let names: Vec<&str> = pictures
                .iter()
                .zip(&choices)
                .filter(|(one, choice)| test(one, choice))
                .map(|(one, _)| one.file_name())
                .collect();
            names.first().map(|first| (names.len(), (*first).to_owned()))
        };
        let has_other_bytes = |one: &NamedPicture, choice: &Result<Option<std::path::PathBuf>, ()>| {
            let own = choice.clone().ok().flatten().and_then(|path| path.metadata().ok());
            one.bytes.zip(own).is_some_and(|(given, own)| given.unsigned_abs() != own.len())
        };
        let remarks = [
            having(&|_, choice| *choice == Ok(None)).map(|(count, first)| {
                message!("collection.notFound", "Some of its pictures were not found ({count}), such as {first}. They wait for you to add or relink their folder.", count, first)
            }),
            having(&|_, choice| choice.is_err()).map(|(count, first)| {
                message!("collection.inDoubt", "For some of its pictures ({count}), such as {first}, no file of that name is plainly the right one. They wait for you to relink their folder, or attach a file.", count, first)
            }),
            having(&has_other_bytes).map(|(count, first)| {
                message!("collection.otherBytes", "Some pictures' files have another size than it says ({count}), such as {first}. Check that they are the same pictures.", count, first)
            }),
        ];
        outcome.remarks.extend(remarks.into_iter().flatten().map(|remark| Problem::new(name, remark)));
        let found: Vec<_> = choices
            .into_iter()
            .zip(pictures)
            .map(|(choice, one)| (choice.ok().flatten(), one.page))
            .collect();
        let canvases = self.library.add_found(&found, &mut added, progress)?;
        outcome.remarks.extend(added.problems.into_iter().chain(added.remarks));
        Ok(canvases)
    }
}

/// The annotations of such a file as W3C records that name their pictures, for converting without a project.
pub(super) fn as_records(mut collection: Collection) -> Vec<u8> {
    let mut records = Vec::new();
    for picture in collection.items.iter_mut().flat_map(|item| &mut item.pictures) {
        picture.name_annotations(&format!("{}\n{}", picture.path, picture.page));
        for annotation in &mut picture.annotations {
            (annotation.target.source, annotation.target.page) =
                (Some(picture.path.replace('\\', "/")), (picture.page > 0).then_some(picture.page + 1));
            records.push(postil_formats::w3c::write(annotation, &mut postil_formats::Losses::default()));
        }
    }
    serde_json::Value::from(records).to_string().into_bytes()
}
