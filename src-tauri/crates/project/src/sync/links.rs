//! A master scan on disk, and the smaller canvas that a server shows in its place.

use super::Syncing;
use crate::network::ATTEMPTS;
use postil_formats::encoding;
use postil_media::iiif::Document;
use postil_model::{Annotation, Failure, Progress, Record, Result, Space, Target, failure};
use postil_net::Retries;
use postil_store::{Canvas, CanvasKey, ChangeKind, Counterpart, Link, SourceKey};
use postil_sync::{Name, PageNames};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Aspect ratios that differ by more than this mean that one picture was cropped or turned.
const ASPECT_TOLERANCE: f64 = 0.01;

/// One of a manifest's canvases.
#[derive(Clone, Debug, Serialize, Deserialize, TS)]
pub struct RemoteCanvas {
    pub id: String,
    pub label: String,
    pub width: f64,
    pub height: f64,
}

/// A local scan, and the manifest's canvas that it is to be linked to.
#[derive(Debug, Serialize, Deserialize, TS)]
pub struct Pairing {
    /// The scan.
    pub canvas: CanvasKey,
    /// The manifest's canvas.
    pub remote: RemoteCanvas,
}

/// A local scan and its link.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LinkView {
    /// The scan.
    pub canvas: CanvasKey,
    /// Its name.
    pub label: String,
    /// The canvas that it is linked to, or would be.
    pub remote: Option<RemoteCanvas>,
    /// The two have different proportions, so shapes will not lie quite right.
    pub aspect_differs: bool,
}

/// A source's pages beside a manifest's, one for one.
#[derive(Debug, Serialize, TS)]
#[serde(rename_all = "camelCase")]
pub struct LinkProposal {
    /// The source's pages.
    pub pages: Vec<LinkView>,
    /// How many pages the manifest has.
    pub remote_pages: usize,
}

fn view(canvas: &Canvas, remote: Option<RemoteCanvas>) -> LinkView {
    let ratio = canvas
        .size
        .zip(remote.as_ref())
        .map(|((width, height), remote)| width * remote.height / (height * remote.width));
    LinkView {
        canvas: canvas.key,
        label: canvas.label.clone(),
        remote,
        aspect_differs: ratio.is_some_and(|ratio| (ratio - 1.0).abs() > ASPECT_TOLERANCE),
    }
}

impl Syncing<'_> {
    /// From the project if the manifest is in it, and otherwise from its server or file.
    fn remote_canvases(&self, manifest: &str, progress: &dyn Progress) -> Result<Vec<RemoteCanvas>> {
        let sized = |id: String, label: String, size: Option<(f64, f64)>| {
            size.map(|(width, height)| RemoteCanvas { id, label, width, height })
        };
        let address = self.remotes.manifest_of_record(manifest).unwrap_or_else(|| manifest.to_owned());
        if let Some(source) = self.store.source_at(&address)?.filter(|source| source.loaded) {
            return Ok(self
                .store
                .canvases(source.key)?
                .into_iter()
                .filter_map(|canvas| sized(canvas.iri.clone(), canvas.label.clone(), canvas.size))
                .collect());
        }
        Ok(self
            .read_manifest(manifest, progress)?
            .canvases
            .into_iter()
            .filter_map(|canvas| sized(canvas.id, canvas.label, canvas.size))
            .collect())
    }

    /// From its file, its address, or the address of its record's page.
    pub fn read_manifest(&self, manifest: &str, progress: &dyn Progress) -> Result<Document> {
        let address = self.remotes.manifest_of_record(manifest).unwrap_or_else(|| manifest.to_owned());
        let bytes = match std::path::Path::new(manifest) {
            file if file.is_file() => std::fs::read(file).map_err(|error| Failure::reading(file, &error))?,
            _ => self.network.fetcher().document(&address, &Retries::new(ATTEMPTS, progress))?,
        };
        let json = serde_json::from_str(&encoding::decode(&bytes)).map_err(|_| {
            failure!(Unsupported, "links.notIiifManifest", "It is not a IIIF manifest.").about(manifest)
        })?;
        Document::read(&json, &address, &self.environment.locale()).map_err(|failure| failure.about(manifest))
    }

    /// With an `offset` of 2 the first scan is the manifest's third page; with -2 the reverse.
    pub fn propose_links(
        &self,
        source: SourceKey,
        manifest: &str,
        offset: i64,
        progress: &dyn Progress,
    ) -> Result<LinkProposal> {
        let remote = self.remote_canvases(manifest, progress)?;
        let page = |(index, canvas): (i64, Canvas)| {
            view(&canvas, usize::try_from(index).ok().and_then(|index| remote.get(index)).cloned())
        };
        Ok(LinkProposal {
            pages: (offset..).zip(self.store.canvases(source)?).map(page).collect(),
            remote_pages: remote.len(),
        })
    }

    pub fn link_one(
        &self,
        canvas: CanvasKey,
        remote_id: &str,
        manifest: &str,
        progress: &dyn Progress,
    ) -> Result<LinkView> {
        let found =
            self.remote_canvases(manifest, progress)?.into_iter().find(|remote| remote.id == remote_id);
        let remote = found.ok_or_else(|| {
            failure!(
                NotFound,
                "links.manifestNoCanvasSize",
                "{manifest}: the manifest has no canvas {remote_id} with a size.",
                manifest,
                remote_id
            )
        })?;
        self.link(&[Pairing { canvas, remote: remote.clone() }], manifest)?;
        Ok(view(&self.store.canvas(canvas)?, Some(remote)))
    }

    pub fn link(&self, pairings: &[Pairing], manifest: &str) -> Result<()> {
        self.library.hash_new_files()?;
        self.store.transaction(|| {
            let existing = self.store.links()?;
            for Pairing { canvas, remote } in pairings {
                let canvas = self.store.canvas(*canvas)?;
                if canvas.file.is_none()
                    || canvas.size.is_none()
                    || !(remote.width > 0.0 && remote.height > 0.0)
                {
                    return Err(failure!(
                        Invalid,
                        "links.onlyPictureComputerCan",
                        "{label}: only a picture on this computer can be linked, to a canvas with a size.",
                        label = canvas.label
                    ));
                }
                let link = Link {
                    canvas: canvas.key,
                    iri: remote.id.clone(),
                    size: (remote.width, remote.height),
                    manifest: manifest.to_owned(),
                };
                for old in existing.iter().filter(|old| (old.canvas == link.canvas) != (old.iri == link.iri))
                {
                    self.refuse_if_synced(old)?;
                }
                self.store.save_link(&link)?;
                self.bring_over(&link, &canvas)?;
            }
            Ok(())
        })
    }

    /// Refuses to change a link that has been synced through, which would move annotations to another page.
    fn refuse_if_synced(&self, link: &Link) -> Result<()> {
        let mut is_synced = false;
        for remote in self.store.remotes()? {
            is_synced |= self.store.sync_rows_on(remote.key, link.canvas)?.iter().any(|row| row.is_there);
        }
        if is_synced {
            let label = &self.store.canvas(link.canvas)?.facts.label;
            return Err(failure!(
                Invalid,
                "links.linkedSyncedLinkCannot",
                "{label} is linked to {iri} and has been synced, so that link cannot be changed.",
                label,
                iri = link.iri
            ));
        }
        Ok(())
    }

    /// Annotations that the project has on the server's canvas move to the master, in its pixels.
    fn bring_over(&self, link: &Link, master: &Canvas) -> Result<()> {
        let Some(derivative) = self
            .store
            .canvas_named(&link.iri)?
            .filter(|canvas| canvas.same_as.is_none() && canvas.key != master.key)
        else {
            return Ok(());
        };
        let change = self.steps.record(ChangeKind::Attach)?;
        let there = Name { iri: link.iri.clone(), size: Some(link.size) };
        let names = PageNames::new(Name { iri: master.iri.clone(), size: master.size }, vec![there]);
        for head in self.store.annotations_on(derivative.key)? {
            let moved = |mut annotation: Annotation| {
                let is_georeference = annotation.is_georeference();
                for (target, _) in annotation.targets_mut().zip(&head.canvases).filter(|(target, named)| {
                    **named == derivative.key && target.source.as_ref() != Some(&master.iri)
                }) {
                    match target.selector.as_mut().filter(|_| is_georeference) {
                        // A georeference is not rescaled: its mask records the size that its points count in.
                        Some(mask) => {
                            mask.space = mask.space.or(Some(Space {
                                width: link.size.0,
                                height: link.size.1,
                                pixels: false,
                            }))
                        }
                        None => {
                            let mut on_page = Target { source: Some(link.iri.clone()), ..target.clone() };
                            names.to_local(&mut on_page);
                            target.selector = on_page.selector;
                        }
                    }
                    target.source.take_if(|source| *source == link.iri);
                }
                annotation
            };
            let canvases: Vec<CanvasKey> = head
                .canvases
                .iter()
                .map(|named| if *named == derivative.key { master.key } else { *named })
                .collect();
            self.store.write(
                Some(&head),
                &Record { annotation: moved(head.model()?), original: None }.into(),
                &canvases,
                head.state,
                change,
            )?;
            let on_master = |mut annotation: Annotation| {
                annotation.target.source.get_or_insert_with(|| master.iri.clone());
                annotation
            };
            for known in self.store.counterparts_of(head.annotation)? {
                self.store.save_counterpart(&Counterpart {
                    mine: serde_json::json!(on_master(moved(known.last_agreed()?))).to_string(),
                    ..known
                })?;
            }
        }
        Ok(())
    }

    /// A source's pages, each with the canvas that it is linked to.
    pub fn links(&self, source: SourceKey) -> Result<Vec<LinkView>> {
        let links = self.store.links()?;
        let remote = |link: &Link| RemoteCanvas {
            id: link.iri.clone(),
            label: link.manifest.clone(),
            width: link.size.0,
            height: link.size.1,
        };
        Ok(self
            .store
            .canvases(source)?
            .iter()
            .map(|canvas| view(canvas, links.iter().find(|link| link.canvas == canvas.key).map(remote)))
            .collect())
    }
}
