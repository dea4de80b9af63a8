//! The further names of a page on a Heratio site.
//!
//! The viewer on a record's own page files annotations under the address of the picture that it
//! shows, and in that picture's pixels. A master's address follows from its image service; a
//! derivative's only a person can give.

use super::{Syncing, pages::PictureName};
use crate::{library::content_of, network::ATTEMPTS};
use postil_media::{
    iiif::{Content, Painting, RemoteImage},
    tiles::Tiled,
};
use postil_model::{ErrorCode, Problem, Progress, Result, failure};
use postil_net::{Retries, web_address};
use postil_store::{Canvas, CanvasKey, PageName};
use postil_sync::{Name, RemoteKind, RemoteSettings};
use std::collections::{BTreeMap, HashMap, HashSet};

/// What the record's viewer puts after the picture's address.
const SUFFIX: &str = "/canvas/1";
/// What Heratio's manifest says of a picture that it failed to measure.
const UNMEASURED: (f64, f64) = (1000.0, 1000.0);

type Size = (f64, f64);

/// The service's id is the file's path with `_SL_` for each `/`, and `;N` for a page of it. The
/// viewer shows only a file's first page.
fn master_name(site: &str, service: &str) -> Option<String> {
    let id = service.trim_end_matches('/').rsplit('/').next()?;
    let (file, page) = id.rsplit_once(';').unwrap_or((id, "1"));
    (file.contains("_SL_") && page == "1").then(|| format!("{site}/{}{SUFFIX}", file.replace("_SL_", "/")))
}

/// The picture that fills a canvas, if it has one.
fn picture_of(content: &Content) -> Option<&Painting> {
    content.images.first().filter(|painting| painting.area.is_none())
}

fn shows_one_file<'a>(pages: impl Iterator<Item = &'a Content>) -> bool {
    let file = |content: &'a Content| picture_of(content)?.service.as_deref()?.split(';').next();
    pages.map(file).collect::<HashSet<_>>().len() == 1
}

impl Syncing<'_> {
    fn measure(&self, painting: &Painting, progress: &dyn Progress) -> Result<Size> {
        let (width, height) =
            RemoteImage::open(painting, &self.network.fetcher(), &Retries::new(ATTEMPTS, progress))?
                .grid()
                .size;
        Ok((width.into(), height.into()))
    }

    /// By the IRI of each manifest's canvas on the site. What cannot be found out is a problem.
    pub fn picture_names(
        &self,
        settings: &RemoteSettings,
        scope: &HashMap<CanvasKey, Canvas>,
        problems: &mut Vec<Problem>,
        progress: &dyn Progress,
    ) -> Result<HashMap<String, PictureName>> {
        let mut names = HashMap::new();
        if settings.kind != RemoteKind::Heratio {
            return Ok(names);
        }
        let is_on_site =
            |iri: &str| iri.strip_prefix(&settings.url).is_some_and(|path| path.starts_with('/'));
        let mut manifests: BTreeMap<String, Vec<(String, Option<Size>, Content)>> = BTreeMap::new();
        for canvas in scope.values().filter(|canvas| canvas.content.is_some() && is_on_site(&canvas.iri)) {
            let page = (canvas.iri.clone(), canvas.size, content_of(canvas));
            manifests.entry(canvas.source.to_string()).or_default().push(page);
        }
        let known: HashSet<String> = manifests.values().flatten().map(|(iri, ..)| iri.clone()).collect();
        let remembered = self.store.page_names()?;
        let mut links = self.store.links()?;
        links.retain(|link| {
            scope.contains_key(&link.canvas) && is_on_site(&link.iri) && !known.contains(&link.iri)
        });
        for link in &links {
            if manifests.contains_key(&link.manifest) {
                continue;
            }
            let pages = match self.read_manifest(&link.manifest, progress) {
                Ok(document) => {
                    document.canvases.into_iter().map(|page| (page.id, page.size, page.content)).collect()
                }
                Err(failure) if failure.code == ErrorCode::Cancelled => return Err(failure),
                Err(failure) => {
                    problems.push(Problem::new(&link.manifest, failure));
                    Vec::new()
                }
            };
            manifests.insert(link.manifest.clone(), pages);
        }
        for pages in manifests.values() {
            let has_editor = shows_one_file(pages.iter().map(|(.., content)| content));
            for (canvas, canvas_size, content) in pages {
                let Some(painting) = picture_of(content) else { continue };
                let Some(iri) =
                    painting.service.as_deref().and_then(|service| master_name(&settings.url, service))
                else {
                    continue;
                };
                let stated = painting.size.filter(|size| *size != UNMEASURED);
                let size = stated.or_else(|| self.measure(painting, progress).ok()).or(*canvas_size);
                names.insert(canvas.clone(), PictureName { name: Name { iri, size }, has_editor });
            }
        }
        // A linked manifest is not kept, so its names are, for a day on which it cannot be had.
        for link in links {
            let before = remembered.iter().find(|name| name.canvas == link.canvas && !name.added);
            match (names.get(&link.iri), before) {
                (Some(PictureName { name: Name { iri, size: Some(size) }, .. }), _) => {
                    self.store.save_page_name(&PageName {
                        canvas: link.canvas,
                        iri: iri.clone(),
                        size: *size,
                        added: false,
                    })?;
                }
                (None, Some(PageName { iri, size, .. })) => {
                    let name = Name { iri: iri.clone(), size: Some(*size) };
                    names.insert(link.iri, PictureName { name, has_editor: false });
                }
                _ => {}
            }
        }
        Ok(names)
    }

    /// The names that a person has added to a page.
    pub fn page_names(&self, canvas: CanvasKey) -> Result<Vec<PageName>> {
        let (canvas, mut names) = (self.store.shown_on(canvas)?, self.store.page_names()?);
        names.retain(|name| name.canvas == canvas && name.added);
        Ok(names)
    }

    /// `address` is a picture's, or the name that follows from it. Without a `size` the picture is
    /// fetched and measured.
    pub fn add_page_name(
        &self,
        canvas: CanvasKey,
        address: &str,
        size: Option<(f64, f64)>,
        progress: &dyn Progress,
    ) -> Result<PageName> {
        let canvas = self.store.canvas(canvas)?;
        let picture = address.trim().trim_end_matches(SUFFIX);
        web_address(picture)?;
        if canvas.size.is_none() || size.is_some_and(|(width, height)| !(width > 0.0 && height > 0.0)) {
            return Err(failure!(
                Invalid,
                "pageNames.onlyPictureCanAnother",
                "{label}: only a picture can have another name, and its size must be above 0.",
                label = canvas.label
            ));
        }
        let painting = Painting { url: Some(picture.to_owned()), ..Painting::default() };
        let size = size.map_or_else(|| self.measure(&painting, progress), Ok)?;
        let name = PageName { canvas: canvas.key, iri: format!("{picture}{SUFFIX}"), size, added: true };
        self.store.transaction(|| {
            if let Some(other) = self
                .store
                .page_names()?
                .iter()
                .find(|other| other.iri == name.iri && other.canvas != canvas.key)
            {
                let label = self.store.canvas(other.canvas)?.facts.label;
                return Err(failure!(
                    Invalid,
                    "pageNames.nameAlready",
                    "{picture}: {label} has this name already.",
                    picture,
                    label
                ));
            }
            self.store.save_page_name(&name)
        })?;
        Ok(name)
    }

    /// Refused while an annotation is synced under the name, since its shape could not be scaled any more.
    pub fn remove_page_name(&self, canvas: CanvasKey, name: &str) -> Result<()> {
        let iri = format!("{}{SUFFIX}", name.trim().trim_end_matches(SUFFIX));
        self.store.transaction(|| {
            for remote in self.store.remotes()? {
                let is_under_it = |known: &postil_store::Counterpart| {
                    known.remote_id.is_some() && known.theirs.as_ref().is_some_and(|json| json.contains(&iri))
                };
                if self.store.counterparts(remote.key)?.iter().any(is_under_it) {
                    return Err(failure!(
                        Invalid,
                        "pageNames.annotationsSyncedUnderName",
                        "{iri}: annotations are synced under this name, so it stays.",
                        iri
                    ));
                }
            }
            match self.store.remove_page_name(self.store.shown_on(canvas)?, &iri)? {
                true => Ok(()),
                false => Err(failure!(
                    NotFound,
                    "pageNames.pageNoSuchName",
                    "{iri}: the page has no such name.",
                    iri
                )),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::master_name;

    #[test]
    fn a_masters_name_follows_from_its_image_service() {
        let name = |id: &str| master_name("https://site", &format!("https://images/iiif/2/{id}"));
        assert_eq!(name("uploads_SL_r_SL_a.tif").as_deref(), Some("https://site/uploads/r/a.tif/canvas/1"));
        assert_eq!(name("uploads_SL_a.tif;1").as_deref(), Some("https://site/uploads/a.tif/canvas/1"));
        assert_eq!([name("uploads_SL_a.tif;2"), name("another-servers-id")], [None, None]);
    }
}
