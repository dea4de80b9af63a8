//! A static IIIF 3 site: a collection, a manifest for each folder or document, tiles, recordings and annotation pages.

mod annotations;
mod canvases;
mod descriptions;
mod site_path;

use super::Exchange;
use crate::{catalogue::Tree, library::StoredDetails};
use descriptions::{add_metadata, describe, language_map, ranges};
use postil_formats::w3c::IIIF_CONTEXT;
use postil_media::{
    Image,
    tiles::{self, Grid},
};
use postil_model::{ErrorCode, Problem, Progress, Result, description::label_of, message, phrase};
use postil_store::{CanvasKind, NodeKey, Source, SourceKind};
use serde::Serialize;
use serde_json::{Value, json};
use site_path::{SitePath, slug};
use std::{
    collections::{BTreeSet, HashMap, HashSet},
    path::Path,
};
use ts_rs::TS;

/// What publishing has written.
#[derive(Debug, Default, Serialize, TS)]
pub struct PublishReport {
    /// How many manifests.
    pub manifests: usize,
    /// How many canvases.
    pub canvases: usize,
    /// What it left out.
    pub problems: Vec<Problem>,
}

/// A static image service for one page of a file. `id` is the address that it will have.
pub fn tile(file: &Path, page: u32, folder: &Path, id: &str, progress: &dyn Progress) -> Result<Grid> {
    tiles::write_from_image(&Image::open(file, page)?, folder, id.trim_end_matches('/'), progress)
}

/// What publishing has written, and what a person should know of it.
#[derive(Debug, Default, Serialize, TS)]
#[non_exhaustive]
pub struct PublishOutcome {
    /// The counts, and the pages that were left out.
    #[serde(flatten)]
    pub report: PublishReport,
    /// What was left out of the pages that were published.
    pub remarks: Vec<Problem>,
}

/// One source while it is published.
struct Volume {
    place: SitePath,
    /// The published id of each canvas, by its IRI.
    ids: HashMap<String, String>,
    /// The names of the IIIF properties that were not kept.
    left_out: BTreeSet<String>,
    remarks: Vec<Problem>,
}

impl Exchange<'_> {
    pub fn publish(&self, folder: &Path, base_url: &str, progress: &dyn Progress) -> Result<PublishReport> {
        self.publish_site(folder, base_url, progress).map(|outcome| outcome.report)
    }

    pub fn publish_site(
        &self,
        folder: &Path,
        base_url: &str,
        progress: &dyn Progress,
    ) -> Result<PublishOutcome> {
        let root = SitePath {
            path: folder.to_owned(),
            url: postil_net::web_address(base_url)?.as_str().trim_end_matches('/').to_owned(),
        };
        let tree = self.catalogue.tree()?;
        let total = tree.pages_in(0).len() as u64;
        let (PublishOutcome { mut report, mut remarks }, mut members, mut taken) =
            (PublishOutcome::default(), Vec::new(), HashSet::new());
        for (node, pages) in self.catalogue.volumes(&tree)? {
            let source = tree
                .containers
                .get(&node)
                .and_then(|own| own.node.source)
                .map(|key| self.store.source(key))
                .transpose()?;
            let (name, (maps, pages)): (_, (Vec<_>, Vec<_>)) = (
                self.catalogue.name_of(&tree, node)?,
                pages.into_iter().partition(|(_, canvas)| canvas.kind == CanvasKind::Map),
            );
            let unpublished = [
                maps.iter().any(|(_, world)| world.annotations > 0).then(|| {
                    phrase!(
                        "publish.mapLeftOut",
                        "Places on the world map are not published. Export them as GeoJSON."
                    )
                }),
                source.as_ref().filter(|own| own.kind == SourceKind::Manifest && !own.loaded).map(|_| {
                    phrase!("publish.notFetched", "It has not been opened, and so is not published.")
                }),
            ];
            remarks.extend(unpublished.into_iter().flatten().map(|remark| Problem::new(&name, remark)));
            if pages.is_empty() {
                continue;
            }
            let place = root.join(&slug(source.as_ref().map_or(&name, |own| &own.label), &mut taken));
            let (mut volume, mut items) = (
                Volume { place, ids: HashMap::new(), left_out: BTreeSet::new(), remarks: Vec::new() },
                Vec::new(),
            );
            for (number, (page, canvas)) in (1..).zip(pages) {
                progress.step((report.canvases + items.len() + report.problems.len()) as u64, Some(total))?;
                match self.publish_canvas(&canvas, number, &mut volume) {
                    Ok(item) => items.push(self.with_description(item, &tree, page)?),
                    Err(failure) if failure.code == ErrorCode::Storage => return Err(failure),
                    Err(failure) => report.problems.push(Problem::new(&canvas.label, failure)),
                }
            }
            if !items.is_empty() {
                (report.manifests, report.canvases) = (report.manifests + 1, report.canvases + items.len());
                let manifest = self.with_description(
                    self.manifest(source.as_ref(), &name, items, &mut volume)?,
                    &tree,
                    node,
                )?;
                volume.place.join("manifest.json").save_json(&manifest)?;
                members.push(json!({"id": manifest["id"], "type": "Manifest", "label": manifest["label"]}));
            }
            remarks.append(&mut volume.remarks);
        }
        let (collection, label) = (root.join("collection.json"), language_map(&self.paths.project_name()));
        collection.save_json(&json!({"@context": IIIF_CONTEXT, "id": collection.url, "type": "Collection", "label": label, "items": members}))?;
        Ok(PublishOutcome { report, remarks })
    }

    /// A manifest has all that its folder or document says and inherits, and a canvas only its own.
    fn with_description(&self, mut resource: Value, tree: &Tree, node: NodeKey) -> Result<Value> {
        let Some(item) = tree.item(node) else { return Ok(resource) };
        let mut values = self.catalogue.description_in(tree, node)?;
        values.retain(|own| item.canvas.is_none() || own.from.is_none());
        let title =
            values.iter().find(|own| own.name == "title" && own.from.is_none()).map(|own| own.value.clone());
        if let Some(label) = title.or(self.store.node(node)?.name) {
            resource["label"] = language_map(&label);
        }
        add_metadata(&mut resource, values.iter().map(|own| (label_of(&own.name), own.value.as_str())));
        Ok(resource)
    }

    fn manifest(
        &self,
        source: Option<&Source>,
        name: &str,
        items: Vec<Value>,
        volume: &mut Volume,
    ) -> Result<Value> {
        let StoredDetails { properties, renamed, .. } =
            source.map(|own| self.library.details_of(own.key)).transpose()?.unwrap_or_default();
        let url = volume.place.join("manifest.json").url;
        let mut manifest =
            json!({"@context": IIIF_CONTEXT, "id": url, "type": "Manifest", "label": language_map(name)});
        let mut remarks = Vec::new();
        match properties {
            Some(properties) => {
                describe(&mut manifest, &properties.kept);
                let id_of = |id: &str| volume.ids.get(renamed.get(id).map_or(id, String::as_str)).cloned();
                let structures =
                    ranges(properties.kept.get("structures"), &volume.place.join("range").url, &id_of);
                manifest.as_object_mut().into_iter().for_each(|members| {
                    members.extend(
                        (!structures.is_empty())
                            .then(|| ("structures".to_owned(), structures.clone().into())),
                    )
                });
                volume.left_out.extend(properties.left_out);
            }
            None if source.is_some_and(|own| own.kind == SourceKind::Manifest) => {
                describe(
                    &mut manifest,
                    &descriptions::of_details(self.library.source_details(source.map_or(0, |own| own.key))?),
                );
                let remark = phrase!(
                    "publish.addedEarlier",
                    "An earlier Postil added it, and did not keep its pages' rights, its ranges or its languages. Add it again to publish them."
                );
                remarks.push(remark.to_owned());
            }
            None => {}
        }
        if !volume.left_out.is_empty() {
            let names = Vec::from_iter(std::mem::take(&mut volume.left_out)).join(", ");
            remarks.push(message!(
                "publish.propertiesLeftOut",
                "These IIIF properties are left out: {names}.",
                names
            ));
        }
        volume.remarks.extend(remarks.into_iter().map(|remark| Problem::new(name, remark)));
        manifest["items"] = items.into();
        Ok(manifest)
    }
}
