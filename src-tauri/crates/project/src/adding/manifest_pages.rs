//! Stores a manifest's canvases. A canvas's id is no identity: two manifests may give one id to different
//! pictures, and a server may change what an id stands for.

use super::Adding;
use crate::{
    library::content_of,
    replacing::{Move, ShapeFit, has_same_proportions},
};
use postil_media::{
    digest,
    iiif::{self, CanvasProperties, Content},
};
use postil_model::{Problem, Result, message, phrase};
use postil_store::{Canvas, CanvasKey, CanvasKind, ChangeKind, NewCanvas, Source};

/// A manifest's canvas in the project.
pub struct SavedPage {
    pub key: CanvasKey,
    /// Its IRI here, if that is not its id in the manifest.
    pub renamed: Option<String>,
    /// The size that it had, if it has annotations and has been resized.
    pub resized_from: Option<(f64, f64)>,
    pub remark: Option<Problem>,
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

/// Each file or service, without the scheme, which a server may change at any time.
fn addresses(content: &Content) -> Vec<&str> {
    let images = content.images.iter().filter_map(|image| image.service.as_deref().or(image.url.as_deref()));
    let all = images.chain(content.recordings.iter().map(|recording| recording.file_url()));
    all.map(|address| address.split_once("://").map_or(address, |(_, rest)| rest)).collect()
}

/// A manifest may list a canvas without what is painted on it, or with more.
fn shows_the_same(known: &Canvas, canvas: &iiif::Canvas) -> bool {
    let stored = content_of(known);
    let (old, new) = (addresses(&stored), addresses(&canvas.content));
    old.is_empty() || new.is_empty() || old.iter().any(|address| new.contains(address))
}

impl Adding<'_> {
    /// `listed` are the pages that the source has had so far.
    pub fn save_page(
        &self,
        canvas: &iiif::Canvas,
        properties: &CanvasProperties,
        source: &Source,
        listed: &[CanvasKey],
    ) -> Result<SavedPage> {
        let (mut iri, mut remark) = (canvas.id.clone(), None);
        let known = loop {
            let Some(known) = self.store.canvas_named(&iri)?.filter(|known| !known.is_placeholder()) else {
                break None;
            };
            if known.file.is_some() {
                return Ok(SavedPage { key: known.key, renamed: None, resized_from: None, remark: None });
            }
            let sizes = known.size.zip(canvas.size).filter(|_| known.annotations > 0);
            let is_own = known.source == source.key && listed.binary_search(&known.key).is_ok();
            let suffix = if !is_own && !shows_the_same(&known, canvas) {
                remark = Some(message!(
                    "manifestPages.sharedId",
                    "Its id, {id}, is also that of another picture, in {other}. Here it is a page of its own.",
                    id = canvas.id,
                    other = self.store.source(known.source)?.label
                ));
                format!("in-{}", &digest::file_name_for(&source.location)[..8])
            } else if let Some((_, new)) =
                sizes.filter(|(old, new)| if is_own { !has_same_proportions(*old, *new) } else { old != new })
            {
                remark = Some(message!(
                    "manifestPages.otherSize",
                    "It has changed size, to {width} × {height}. The earlier page is kept beside it, with its annotations.",
                    width = new.0,
                    height = new.1
                ));
                format!("size-{}x{}", new.0, new.1)
            } else {
                break Some(known);
            };
            iri = format!("{iri}{}{suffix}", if iri.contains('#') { '-' } else { '#' });
        };
        let annotated = known.as_ref().filter(|known| known.annotations > 0);
        let resized_from =
            annotated.and_then(|known| known.size).filter(|old| canvas.size.is_some_and(|new| new != *old));
        if known.is_some() {
            let changed = phrase!(
                "manifestPages.otherPicture",
                "Its picture has another address than before. Check that its annotations still fit."
            );
            remark = annotated
                .filter(|known| resized_from.is_none() && !shows_the_same(known, canvas))
                .map(|_| changed.to_owned());
        }
        let home = known.as_ref().filter(|known| self.store.is_shown(known).unwrap_or(false));
        let key = self.store.save_canvas(&NewCanvas {
            iri: iri.clone(),
            source: home.map_or(source.key, |known| known.source),
            label: canvas.label.clone(),
            kind: kind_of(canvas),
            size: canvas.size.or(annotated.and_then(|known| known.size)),
            duration: canvas.duration,
            content: serde_json::to_string(&canvas.content).ok(),
            ..NewCanvas::default()
        })?;
        self.store.set_iiif_properties(key, serde_json::to_string(properties).ok().as_deref())?;
        let remark = remark.map(|remark| Problem::new(&canvas.label, remark));
        Ok(SavedPage { key, renamed: (iri != canvas.id).then_some(iri), resized_from, remark })
    }

    /// Scales the shapes of a page that has been resized, in the transaction that resizes it.
    pub fn follow_resizing(&self, page: &SavedPage) -> Result<Option<Problem>> {
        let canvas = self.store.canvas(page.key)?;
        let Some((from, to)) = page.resized_from.zip(canvas.size) else { return Ok(None) };
        let change = self.replacing.steps.record(ChangeKind::Attach)?;
        self.replacing.move_shapes(&canvas, Move { fit: ShapeFit::Scale, from, to }, change)?;
        let [old, new] = [from, to].map(|(width, height)| format!("{width} × {height}"));
        let remark = message!(
            "manifestPages.resized",
            "It has changed size, from {old} to {new}. Its shapes have been scaled with it.",
            old,
            new
        );
        Ok(Some(Problem::new(&canvas.label, remark)))
    }
}
