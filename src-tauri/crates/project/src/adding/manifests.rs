//! IIIF documents as sources, with the annotations that they embed or link to.

use super::{AddReport, Adding};
use crate::{
    exchange::Input,
    library::{Added, Onto, StoredDetails, stamp_of},
    network::{ATTEMPTS, CONNECTIONS},
    paths::name_of,
};
use postil_formats::encoding;
use postil_media::{
    iiif::{self, Content, Document, Painting, RemoteImage},
    raster::Kind,
    tiles::Tiled,
};
use postil_model::{ErrorCode, Failure, Problem, Progress, Result, failure, message, phrase};
use postil_net::Retries;
use postil_store::{CanvasKey, CanvasKind, NewCanvas, NewSource, SourceKey, SourceKind};
use serde_json::Value;
use std::{collections::HashSet, path::Path};

const MAX_DOCUMENT: u64 = 128 << 20;

fn parse(bytes: &[u8]) -> Result<Value> {
    serde_json::from_str(&encoding::decode(bytes)).map_err(|error| match bytes.trim_ascii_start().first() {
        Some(b'<') => failure!(
            Unsupported,
            "manifests.webPageNotIiif",
            "It is a web page, not a IIIF manifest. Look on that page for a link marked IIIF."
        ),
        _ => failure!(Invalid, "manifests.notValidJson", "It is not valid JSON: {error}.", error)
            .caused_by(&error),
    })
}

/// Whether the first type that it names is a manifest's. An annotation may name its manifest later.
fn looks_like_a_manifest(start: &str) -> bool {
    let first_type = start.split_once("type\"").and_then(|(_, rest)| rest.split('"').nth(1));
    first_type.is_some_and(|name| name.ends_with("Manifest"))
}

fn kind_of(canvas: &iiif::Canvas) -> CanvasKind {
    let content = &canvas.content;
    match (content.recordings.is_empty(), canvas.size, canvas.duration) {
        (false, ..) if content.recordings.iter().any(|recording| recording.is_video) => CanvasKind::Video,
        (false, ..) | (true, None, Some(_)) => CanvasKind::Audio,
        _ if content.images.is_empty() && !content.others.is_empty() => CanvasKind::Unknown,
        _ => CanvasKind::Image,
    }
}

impl Adding<'_> {
    /// Says whether the file was a IIIF document.
    pub fn add_document_file(&self, path: &Path, added: &mut Added, progress: &dyn Progress) -> Result<bool> {
        let start = postil_media::raster::start_of(path)?;
        let is_long_list =
            stamp_of(path)?.0 as u64 > MAX_DOCUMENT || start.trim_ascii_start().starts_with(b"[");
        let bytes = if is_long_list {
            Vec::new()
        } else {
            std::fs::read(path).map_err(|error| Failure::reading(path, &error))?
        };
        let value = match parse(&bytes) {
            Ok(value) if Document::recognises(&value) => value,
            // Annotation files can be read past a syntax error, record by record. A manifest cannot.
            Err(failure) if !is_long_list && looks_like_a_manifest(&encoding::decode(&start)) => {
                return Err(failure);
            }
            _ => return Ok(false),
        };
        // An export must never reveal a local path, so one that lacks ids is named by its content.
        let base = format!("ni:///sha-256;{}", postil_media::digest::of_file(path)?);
        let document = Document::read(&value, &base, &self.environment.locale())?;
        self.save_document(document, &self.paths.stored_path(path), &name_of(path), added, progress)
            .map(|()| true)
    }

    pub fn add_address(
        &self,
        address: &str,
        headers: &[String],
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let mut add = |address: &str| self.add_document_at(address, headers, added, progress);
        match self.remotes.manifest_of_record(address.trim()).map(|manifest| add(&manifest)) {
            // The address only resembled a Heratio record's page, so it is tried as it is.
            None | Some(Err(Failure { code: ErrorCode::NotFound, .. })) => add(address.trim()),
            Some(outcome) => outcome,
        }
    }

    fn add_document_at(
        &self,
        address: &str,
        headers: &[String],
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let known = self.store.source_at(address)?.filter(|source| source.loaded);
        if let Some(source) = known.filter(|_| self.environment.is_offline()) {
            added.canvases.extend(self.store.canvases(source.key)?.iter().map(|canvas| canvas.key));
            return self.store.set_source_removed(source.key, false);
        }
        let retries = Retries::new(ATTEMPTS, progress);
        let bytes = self.network.fetcher().document(address, &retries)?;
        let name = address.trim_end_matches("/info.json").rsplit('/').next().unwrap_or(address);
        let document = match Kind::of(&bytes[..bytes.len().min(4096)]) {
            Some(_) => self.plain_image(address, name, &retries)?,
            None => Document::read(&parse(&bytes)?, address, &self.environment.locale())?,
        };
        let others: HashSet<&String> = document
            .canvases
            .iter()
            .flat_map(|canvas| &canvas.content.images)
            .filter_map(|image| image.service.as_ref())
            .collect();
        let origin = |url: &str| postil_net::web_address(url).ok().map(|url| url.origin());
        if !headers.is_empty()
            && let Some(other) = others.into_iter().find(|service| origin(service) != origin(address))
        {
            let remark = phrase!(
                "manifests.imagesAnotherServerWhich",
                "Its images are on another server, which is not sent the headers. To send them there too, add an image's info.json with them."
            );
            added.remarks.push(Problem::new(other, remark));
        }
        self.save_document(document, address, name, added, progress)
    }

    fn plain_image(&self, address: &str, name: &str, retries: &Retries) -> Result<Document> {
        let painting = Painting { url: Some(address.to_owned()), ..Painting::default() };
        let (width, height) = RemoteImage::open(&painting, &self.network.fetcher(), retries)?.grid().size;
        let canvas = iiif::Canvas {
            id: address.to_owned(),
            label: name.to_owned(),
            size: Some((width.into(), height.into())),
            duration: None,
            content: Content { images: vec![painting], ..Content::default() },
            annotation_pages: Vec::new(),
        };
        Ok(Document { canvases: vec![canvas], ..Document::default() })
    }

    /// Fetches a collection's member, which until now was only a label and an address.
    pub fn load_source(&self, key: SourceKey, progress: &dyn Progress) -> Result<AddReport> {
        let (known, mut added) = (self.shown_canvases()?, Added::default());
        self.add_address(&self.store.source(key)?.location, &[], &mut added, progress)?;
        self.finish_adding(added, &known)
    }

    fn save_document(
        &self,
        document: Document,
        location: &str,
        name: &str,
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let Document { id, label, is_collection, details, canvases, members } = document;
        let details = serde_json::to_string(&StoredDetails { id, details }).ok();
        let kind_for =
            |is_collection| if is_collection { SourceKind::Collection } else { SourceKind::Manifest };
        let keys = self.store.transaction(|| {
            let (kind, label) = (kind_for(is_collection), label.as_deref().unwrap_or(name));
            let source = self.store.save_source(&NewSource {
                parent: None,
                kind,
                label,
                location,
                details: details.as_deref(),
                loaded: true,
            })?;
            for member in members
                .iter()
                .filter(|member| member.id != location && postil_net::web_address(&member.id).is_ok())
            {
                let (kind, label, location) = (kind_for(member.is_collection), &member.label, &member.id);
                self.store.save_source(&NewSource {
                    parent: Some(source),
                    kind,
                    label,
                    location,
                    details: None,
                    loaded: false,
                })?;
            }
            let keys: Vec<CanvasKey> =
                canvases.iter().map(|canvas| self.save_iiif_canvas(canvas, source)).collect::<Result<_>>()?;
            // A page that the manifest no longer has stays for as long as it has annotations.
            let current: HashSet<&CanvasKey> = keys.iter().collect();
            let dropped = self
                .store
                .canvases(source)?
                .into_iter()
                .filter(|old| old.annotations > 0 && !current.contains(&old.key));
            self.store.set_pages(
                source,
                &keys.iter().copied().chain(dropped.map(|old| old.key)).collect::<Vec<_>>(),
            )?;
            Ok(keys)
        })?;
        if is_collection {
            let remark = message!(
                "manifests.collectionMembersFetchedWhen",
                "It is a collection. Its members ({count}) are fetched when they are opened, or added by their addresses.",
                count = members.len()
            );
            added.remarks.push(Problem::new(location, remark));
        }
        added.canvases.extend(keys);
        self.import_annotation_pages(&canvases, added, progress)
    }

    fn save_iiif_canvas(&self, canvas: &iiif::Canvas, source: SourceKey) -> Result<CanvasKey> {
        let known = self.store.canvas_named(&canvas.id)?;
        if let Some(local) = known.as_ref().filter(|known| known.file.is_some()) {
            return Ok(local.key);
        }
        let home =
            known.filter(|known| !known.is_placeholder() && self.store.is_shown(known).unwrap_or(false));
        self.store.save_canvas(&NewCanvas {
            iri: canvas.id.clone(),
            source: home.map_or(source, |known| known.source),
            label: canvas.label.clone(),
            kind: kind_of(canvas),
            size: canvas.size,
            duration: canvas.duration,
            content: serde_json::to_string(&canvas.content).ok(),
            ..NewCanvas::default()
        })
    }

    fn import_annotation_pages(
        &self,
        canvases: &[iiif::Canvas],
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let (mut inputs, mut linked, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for (canvas, page) in
            canvases.iter().flat_map(|canvas| canvas.annotation_pages.iter().map(move |page| (canvas, page)))
        {
            let address = page.as_str().or(page["id"].as_str()).or(page["@id"].as_str());
            if page["items"].is_array() || page["resources"].is_array() {
                inputs.push(Input::Bytes {
                    name: message!(
                        "manifests.annotations",
                        "the annotations of {label}",
                        label = canvas.label
                    ),
                    bytes: page.to_string().into_bytes(),
                });
            } else {
                linked.extend(address.filter(|address| seen.insert(*address)));
            }
        }
        let (fetcher, retries) = (self.network.fetcher(), Retries::new(ATTEMPTS, progress));
        let fetched = postil_net::map_concurrently(&linked, CONNECTIONS, progress, |address| {
            Ok(fetcher.document(address, &retries))
        })?;
        let mut failures = Vec::new();
        for (address, result) in linked.iter().zip(fetched) {
            match result {
                Ok(bytes) => inputs.push(Input::Bytes { name: (*address).to_owned(), bytes }),
                Err(failure) => failures.push(failure),
            }
        }
        if let Some(first) = failures.first() {
            let remark = message!(
                "manifests.themCouldNotFetched",
                "{count} of them could not be fetched; add the source again to retry. {first}",
                count = failures.len(),
                first
            );
            added.remarks.push(Problem::new(
                phrase!("manifests.linkedPagesAnnotations", "Linked pages of annotations"),
                remark,
            ));
        }
        if !inputs.is_empty() {
            let mut report = self.exchange.import_notes(inputs, Onto::Named, progress)?;
            added.remarks.append(&mut report.problems);
        }
        Ok(())
    }
}
