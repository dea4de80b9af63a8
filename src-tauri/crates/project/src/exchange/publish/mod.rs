//! A static IIIF 3 site: a collection, a manifest for each source, tiles, recordings and annotation pages.

mod annotations;
mod canvases;
mod descriptions;
mod site_path;

use super::Exchange;
use crate::library::StoredDetails;
use descriptions::{describe, language_map, ranges};
use postil_formats::w3c::IIIF_CONTEXT;
use postil_media::{
    Image,
    tiles::{self, Grid},
};
use postil_model::{ErrorCode, Problem, Progress, Result, message, phrase};
use postil_store::{Source, SourceKind};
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
        let sources = self.store.sources()?;
        let total: i64 = sources.iter().map(|source| source.canvases).sum();
        let (PublishOutcome { mut report, mut remarks }, mut members, mut taken) =
            (PublishOutcome::default(), Vec::new(), HashSet::new());
        for source in &sources {
            let canvases = self.store.canvases(source.key)?;
            let unpublished = match source.kind {
                SourceKind::Map => canvases.iter().any(|world| world.annotations > 0).then(|| {
                    phrase!(
                        "publish.mapLeftOut",
                        "Places on the world map are not published. Export them as GeoJSON."
                    )
                }),
                SourceKind::Manifest if !source.loaded => {
                    Some(phrase!("publish.notFetched", "It has not been opened, and so is not published."))
                }
                _ => None,
            };
            remarks.extend(unpublished.map(|remark| Problem::new(&source.label, remark)));
            if source.kind == SourceKind::Map || canvases.is_empty() {
                continue;
            }
            let place = root.join(&slug(&source.label, &mut taken));
            let (mut volume, mut items) = (
                Volume { place, ids: HashMap::new(), left_out: BTreeSet::new(), remarks: Vec::new() },
                Vec::new(),
            );
            for (number, canvas) in (1..).zip(canvases) {
                progress.step(
                    (report.canvases + items.len() + report.problems.len()) as u64,
                    Some(total.unsigned_abs()),
                )?;
                match self.publish_canvas(&canvas, number, &mut volume) {
                    Ok(item) => items.push(item),
                    Err(failure) if failure.code == ErrorCode::Storage => return Err(failure),
                    Err(failure) => report.problems.push(Problem::new(&canvas.label, failure)),
                }
            }
            if !items.is_empty() {
                (report.manifests, report.canvases) = (report.manifests + 1, report.canvases + items.len());
                let manifest = self.manifest(source, items, &mut volume)?;
                volume.place.join("manifest.json").save_json(&manifest)?;
                members.push(json!({"id": manifest["id"], "type": "Manifest", "label": manifest["label"]}));
            }
            remarks.append(&mut volume.remarks);
        }
        let (collection, label) = (root.join("collection.json"), language_map(&self.paths.project_name()));
        collection.save_json(&json!({"@context": IIIF_CONTEXT, "id": collection.url, "type": "Collection", "label": label, "items": members}))?;
        Ok(PublishOutcome { report, remarks })
    }

    fn manifest(&self, source: &Source, items: Vec<Value>, volume: &mut Volume) -> Result<Value> {
        let StoredDetails { properties, renamed, .. } = self.library.details_of(source.key)?;
        let url = volume.place.join("manifest.json").url;
        let mut manifest = json!({"@context": IIIF_CONTEXT, "id": url, "type": "Manifest", "label": language_map(&source.label)});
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
            None if source.kind == SourceKind::Manifest => {
                describe(&mut manifest, &descriptions::of_details(self.library.source_details(source.key)?));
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
        volume.remarks.extend(remarks.into_iter().map(|remark| Problem::new(&source.label, remark)));
        manifest["items"] = items.into();
        Ok(manifest)
    }
}
