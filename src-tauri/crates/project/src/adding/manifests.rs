//! IIIF documents as sources, with the annotations that they embed or link to.

use super::{AddReport, Adding};
use crate::{
    library::{Added, StoredDetails},
    network::ATTEMPTS,
    paths::{name_of, stamp_of},
};
use postil_formats::encoding;
use postil_media::{
    iiif::{self, CanvasProperties, Content, Document, Link, Painting, Properties, RemoteImage},
    raster,
    tiles::Tiled,
};
use postil_model::{ErrorCode, Failure, Problem, Progress, Result, failure, message, phrase};
use postil_net::Retries;
use postil_store::{CanvasKey, NewSource, SourceKey, SourceKind};
use serde_json::Value;
use std::{collections::HashSet, path::Path};

/// A document with all that it says of itself and of each canvas.
type Described = (Document, Properties, Vec<CanvasProperties>);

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
        let document = Document::read_with_properties(&value, &base, &self.environment.locale())?;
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
        if let Some(link) = Link::in_address(address) {
            return self.add_linked(&link, headers, added, progress);
        }
        let mut add = |address: &str| self.add_document_at(address, true, headers, added, progress);
        match self.remotes.manifest_of_record(address.trim()).map(|manifest| add(&manifest)) {
            // The address only resembled a Heratio record's page, so it is tried as it is.
            None | Some(Err(Failure { code: ErrorCode::NotFound, .. })) => add(address.trim()),
            Some(outcome) => outcome,
        }
    }

    /// The canvas that the link names comes first among those added, so that the window opens it.
    fn add_linked(
        &self,
        link: &Link,
        headers: &[String],
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let before = added.canvases.len();
        self.add_document_at(&link.document, link.canvas.is_none(), headers, added, progress)?;
        self.put_first(link, &mut added.canvases[before..])
    }

    fn put_first(&self, link: &Link, canvases: &mut [CanvasKey]) -> Result<()> {
        let named = link.canvas.as_deref().map(|id| self.store.canvas_named(id)).transpose()?.flatten();
        if let Some(at) =
            canvases.iter().position(|key| named.as_ref().is_some_and(|named| named.key == *key))
        {
            canvases[..=at].rotate_right(1);
        }
        Ok(())
    }

    /// With `may_be_link`, the document may be a content state, which names the one to add.
    fn add_document_at(
        &self,
        address: &str,
        may_be_link: bool,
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
        let (bytes, found_at) = self.network.fetcher().located_document(address, &retries)?;
        let name = address.trim_end_matches("/info.json").rsplit('/').next().unwrap_or(address);
        let document = if raster::is_picture(&bytes[..bytes.len().min(4096)]) {
            (
                self.plain_image(address, name, &retries)?,
                Properties::default(),
                vec![CanvasProperties::default()],
            )
        } else {
            let value = parse(&bytes)?;
            let is_state = may_be_link && value.get("items").or(value.get("sequences")).is_none();
            if let Some(link) = Link::in_content_state(&value).filter(|link| {
                is_state
                    && link.document != address
                    && (link.canvas.is_some() || !Document::recognises(&value))
            }) {
                let before = added.canvases.len();
                self.add_document_at(&link.document, false, headers, added, progress)?;
                return self.put_first(&link, &mut added.canvases[before..]);
            }
            // What has no id of its own is named after the address that was asked for.
            let base = if value.get("id").or(value.get("@id")).is_some() { &found_at } else { address };
            Document::read_with_properties(&value, base, &self.environment.locale())?
        };
        let others: HashSet<&String> = document
            .0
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
        (document, properties, of_canvases): Described,
        location: &str,
        name: &str,
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let Document { id, label, is_collection, details, canvases, members } = document;
        let address =
            if crate::library::is_address(location) { location } else { id.as_deref().unwrap_or(location) }
                .to_owned();
        let mut stored =
            StoredDetails { id, details, properties: Some(properties), ..StoredDetails::default() };
        let kind_for =
            |is_collection| if is_collection { SourceKind::Collection } else { SourceKind::Manifest };
        let pages = self.store.transaction(|| {
            let (kind, label) = (kind_for(is_collection), label.as_deref().unwrap_or(name));
            let save = |details: Option<&str>| {
                self.store.save_source(&NewSource {
                    parent: None,
                    kind,
                    label,
                    location,
                    details,
                    loaded: true,
                })
            };
            let source = save(None)?;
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
            let (mut pages, own) = (Vec::new(), self.store.source(source)?);
            let mut listed: Vec<CanvasKey> =
                self.store.canvases_with_removed(source)?.iter().map(|canvas| canvas.key).collect();
            listed.sort_unstable();
            for (canvas, properties) in canvases.into_iter().zip(&of_canvases) {
                let mut page = self.save_page(&canvas, properties, &own, &listed)?;
                added.remarks.extend(page.remark.take().into_iter().chain(self.follow_resizing(&page)?));
                stored.renamed.extend(page.renamed.clone().map(|iri| (canvas.id.clone(), iri)));
                pages.push((canvas, page));
            }
            save(serde_json::to_string(&stored).ok().as_deref())?;
            let keys: Vec<CanvasKey> = pages.iter().map(|(_, page)| page.key).collect();
            // A page that the manifest no longer has stays for as long as it has annotations or corrected text.
            let current: HashSet<&CanvasKey> = keys.iter().collect();
            let mut dropped = Vec::new();
            for old in self
                .store
                .canvases_with_removed(source)?
                .into_iter()
                .filter(|old| !current.contains(&old.key))
            {
                let is_corrected = self.store.page_text(old.key)?.is_some_and(|text| text.corrections() > 0);
                dropped.extend((old.annotations > 0 || is_corrected).then_some(old.key));
            }
            self.store.set_pages(source, &keys.iter().copied().chain(dropped).collect::<Vec<_>>())?;
            Ok(pages)
        })?;
        if is_collection {
            let remark = message!(
                "manifests.collectionMembersFetchedWhen",
                "It is a collection. Its members ({count}) are fetched when they are opened, or added by their addresses.",
                count = members.len()
            );
            added.remarks.push(Problem::new(location, remark));
        }
        added.canvases.extend(pages.iter().map(|(_, page)| page.key));
        self.import_annotation_pages(&pages, &address, added, progress)
    }
}
