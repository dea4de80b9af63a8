//! A static IIIF 3 site: a collection, a manifest for each source, tiles and annotation pages.

use super::Exchange;
use crate::output::Destination;
use postil_formats::{CanvasFacts, Writer, encode, markup, w3c::IIIF_CONTEXT};
use postil_media::{
    Image,
    tiles::{self, Grid},
};
use postil_model::{
    ErrorCode, Failure, Format, Problem, Progress, Record, Rectangle, Result, Unwatched, failure,
};
use postil_store::{Canvas, CanvasKind, Revision};
use postil_store::{Source, SourceKind};
use serde::Serialize;
use serde_json::{Value, json};
use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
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

/// A place in the site, on disk and on the web.
struct SitePath {
    path: PathBuf,
    url: String,
}

impl SitePath {
    fn join(&self, name: &str) -> Self {
        Self { path: self.path.join(name), url: format!("{}/{name}", self.url) }
    }

    fn save(&self, bytes: &[u8]) -> Result<()> {
        let destination = Destination::File(self.path.clone());
        fs::create_dir_all(self.path.parent().unwrap_or(&self.path))
            .map_err(|error| destination.failure(&error))?;
        destination.write(|file| file.write_all(bytes).map_err(|error| destination.failure(&error)))
    }

    fn save_json(&self, value: &Value) -> Result<()> {
        self.save(format!("{value:#}\n").as_bytes())
    }
}

fn language_map(text: &str) -> Value {
    json!({"none": [text]})
}

fn slug(label: &str, taken: &mut HashSet<String>) -> String {
    let words: Vec<&str> = label
        .split(|mark: char| !mark.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .take(8)
        .collect();
    let base = if words.is_empty() { "source".to_owned() } else { words.join("-").to_lowercase() };
    let names = (1..).map(|number| if number == 1 { base.clone() } else { format!("{base}-{number}") });
    names.into_iter().find(|name| taken.insert(name.clone())).unwrap_or_default()
}

impl Exchange<'_> {
    pub fn publish(&self, folder: &Path, base_url: &str, progress: &dyn Progress) -> Result<PublishReport> {
        let root = SitePath {
            path: folder.to_owned(),
            url: postil_net::web_address(base_url)?.as_str().trim_end_matches('/').to_owned(),
        };
        let sources = self.store.sources()?;
        let total: i64 = sources.iter().map(|source| source.canvases).sum();
        let (mut report, mut members, mut taken) = (PublishReport::default(), Vec::new(), HashSet::new());
        for source in sources.iter().filter(|source| source.canvases > 0 && source.kind != SourceKind::Map) {
            let (spot, mut items) = (root.join(&slug(&source.label, &mut taken)), Vec::new());
            for (number, canvas) in (1..).zip(self.store.canvases(source.key)?) {
                progress
                    .step((report.canvases + report.problems.len()) as u64, Some(total.unsigned_abs()))?;
                match self.publish_canvas(&canvas, &spot, number) {
                    Ok(item) => items.push(item),
                    Err(failure) if failure.code == ErrorCode::Storage => return Err(failure),
                    Err(failure) => report.problems.push(Problem::new(&canvas.label, failure)),
                }
            }
            if !items.is_empty() && source.kind != SourceKind::Placeholder {
                (report.manifests, report.canvases) = (report.manifests + 1, report.canvases + items.len());
                let manifest = spot.join("manifest.json");
                manifest.save_json(&self.manifest(source, &manifest.url, items)?)?;
                members.push(
                    json!({"id": manifest.url, "type": "Manifest", "label": language_map(&source.label)}),
                );
            }
        }
        let collection = root.join("collection.json");
        let label = language_map(&self.paths.project_name());
        collection.save_json(&json!({"@context": IIIF_CONTEXT, "id": collection.url, "type": "Collection", "label": label, "items": members}))?;
        Ok(report)
    }

    fn manifest(&self, source: &Source, url: &str, items: Vec<Value>) -> Result<Value> {
        let details = self.library.source_details(source.key)?;
        let html = |text: &str| language_map(&format!("<span>{text}</span>"));
        let entry = |label: &str, value: &str| json!({"label": language_map(label), "value": html(value)});
        let mut manifest = json!({
            "@context": IIIF_CONTEXT,
            "id": url,
            "type": "Manifest",
            "label": language_map(&source.label),
            "summary": details.summary.as_deref().map(html),
            "requiredStatement": details.attribution.map(|text| entry("Attribution", &text)),
            "rights": details.rights,
            "metadata": (!details.metadata.is_empty()).then(|| details.metadata.iter().map(|one| entry(&one.label, &one.value)).collect::<Value>()),
            "viewingDirection": details.right_to_left.then_some("right-to-left"),
            "items": items,
        });
        manifest.as_object_mut().into_iter().for_each(|members| members.retain(|_, value| !value.is_null()));
        Ok(manifest)
    }

    fn publish_canvas(&self, canvas: &Canvas, source: &SitePath, number: usize) -> Result<Value> {
        if !matches!(canvas.kind, CanvasKind::Image | CanvasKind::Unknown) {
            return Err(failure!(
                Unsupported,
                "publish.onlyPicturesPublished",
                "Only pictures are published."
            ));
        }
        let (id, mut paintings) = (source.join(&format!("canvas/{number}")).url, Vec::new());
        let layers = self.pictures.default_layers(canvas.key)?;
        let (width, height) = self.store.canvas(canvas.key)?.size.unwrap_or((1.0, 1.0));
        for (index, layer) in (1..).zip(&layers) {
            let service = source.join(&format!("image/{number}-{index}"));
            let grid = match self.paths.file_of(canvas)? {
                Some(file) => tile(&file, canvas.page, &service.path, &service.url, &Unwatched)?,
                None => tiles::write_from_tiles(&*layer.image, &service.path, &service.url)?,
            };
            let (w, h) = grid.level_size(grid.factors[grid.factors.len() - 1]);
            let body = json!({
                "id": format!("{}/full/{w},{h}/0/default.jpg", service.url),
                "type": "Image",
                "format": "image/jpeg",
                "width": grid.size.0,
                "height": grid.size.1,
                "service": [{"id": service.url, "type": "ImageService3", "profile": "level0"}],
            });
            let Rectangle { x, y, w, h, .. } = layer.extent;
            let target = if (x, y, w, h) == (0.0, 0.0, width, height) {
                id.clone()
            } else {
                format!("{id}#xywh={x},{y},{w},{h}")
            };
            paintings.push(json!({"id": format!("{id}/painting/{index}"), "type": "Annotation", "motivation": "painting", "body": body, "target": target}));
        }
        let mut item = json!({
            "id": id,
            "type": "Canvas",
            "label": language_map(&canvas.label),
            "width": width.round() as u64,
            "height": height.round() as u64,
            "items": [{"id": format!("{id}/paintings"), "type": "AnnotationPage", "items": paintings}],
        });
        if canvas.annotations > 0 {
            let page = source.join(&format!("annotations/{number}.json"));
            page.save(&self.annotation_page(canvas, &id, &page.url)?)?;
            item["annotations"] = json!([{"id": page.url, "type": "AnnotationPage"}]);
        }
        Ok(item)
    }

    fn annotation_page(&self, canvas: &Canvas, published: &str, url: &str) -> Result<Vec<u8>> {
        let failed = |error: std::io::Error| Failure::invalid(error.to_string()).caused_by(&error);
        let (mut page, facts) = (
            Vec::new(),
            CanvasFacts {
                iri: Some(published),
                label: &canvas.label,
                size: canvas.size,
                ..CanvasFacts::default()
            },
        );
        let mut writer = Writer::begin(&mut page, Format::Iiif, url).map_err(failed)?;
        for head in self.store.annotations_on(canvas.key)? {
            for item in encode(self.for_viewers(&head, canvas)?, Format::Iiif, &facts)?.items {
                // Mirador strokes a path black unless it is told otherwise. No note can hold this text unescaped.
                writer
                    .push(&item.replace(
                        r#"<path d=\""#,
                        r##"<path fill=\"none\" stroke=\"#ffb000\" stroke-width=\"2\" d=\""##,
                    ))
                    .map_err(failed)?;
            }
        }
        writer.finish().map_err(failed).map(|()| page)
    }

    /// On the published canvas alone, and with notes as HTML, which is how viewers read them.
    fn for_viewers(&self, head: &Revision, canvas: &Canvas) -> Result<Record> {
        let (mut annotation, here) = (head.model()?, self.annotations.targets_on(head, canvas)?);
        let mut selectors = annotation
            .targets()
            .enumerate()
            .filter(|(index, _)| here.contains(index))
            .map(|(_, target)| target.selector.clone());
        let (first, more): (_, Vec<_>) = (selectors.next().flatten(), selectors.collect());
        annotation.additional_targets = more
            .into_iter()
            .map(|selector| postil_model::Target { selector, ..Default::default() })
            .collect();
        let target = &mut annotation.target;
        (target.selector, target.source, target.page, target.properties) =
            (first, None, None, Default::default());
        for body in annotation.bodies.iter_mut().filter(|body| !body.is_tag() && body.source.is_none()) {
            body.value = Some(markup::to_html(body.text(), body.format.as_deref()).trim_end().to_owned());
            body.format = Some("text/html".into());
        }
        // Other tools' properties may hold permissions or personal data, so they are not published.
        annotation.properties.clear();
        // Viewers show only comments and tags, and are to pass over a georeference.
        if !annotation.is_georeference() {
            annotation.motivations.clear();
        }
        Ok(Record { annotation, original: None })
    }
}
