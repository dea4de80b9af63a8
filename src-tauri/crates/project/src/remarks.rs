//! What a person should know of a canvas: how it is shown, and whose it is.

use crate::{
    documents::{Documents, anchored_span},
    encodings::doubt_about,
    environment::Environment,
    library::{Library, Use},
};
use postil_formats::markup;
use postil_media::{
    Image,
    iiif::{self, Properties},
    maps::remark_on_place,
    recording,
};
use postil_model::{Problem, Result, message};
use postil_store::{Canvas, CanvasKey, CanvasKind, Store};
use serde::Serialize;
use std::path::Path;
use ts_rs::TS;

/// The terms of a page, or of a picture on it, which a viewer must show.
#[derive(Debug, PartialEq, Serialize, TS)]
#[non_exhaustive]
pub struct Credit {
    /// The label of the statement, such as "Attribution".
    pub label: Option<String>,
    /// The required statement, as sanitised HTML.
    pub statement: Option<String>,
    /// The addresses of its licences or rights statements.
    pub rights: Vec<String>,
}

/// Finds remarks and credits.
#[derive(Clone, Copy)]
pub struct Remarks<'a> {
    pub store: &'a Store,
    pub environment: &'a Environment,
    pub documents: Documents<'a>,
    pub library: Library<'a>,
}

impl Remarks<'_> {
    /// None for a file that is missing or has changed, which is the canvas's state.
    pub fn remarks_on(&self, key: CanvasKey) -> Result<Vec<Problem>> {
        if self.store.canvas(key)?.kind == CanvasKind::Map {
            return crate::layer_notes::remarks(self.store);
        }
        let Ok((canvas, Some(path))) = self.library.with_file(key, Use::Viewing) else {
            return Ok(Vec::new());
        };
        let remarks = match canvas.kind {
            CanvasKind::Image => self.on_picture(&canvas, &path)?,
            CanvasKind::Audio | CanvasKind::Video => recording::remarks(&path),
            _ => self.on_document(&canvas, &path)?,
        };
        Ok(remarks.into_iter().map(|remark| Problem::new(&canvas.label, remark)).collect())
    }

    fn on_picture(&self, canvas: &Canvas, path: &Path) -> Result<Vec<String>> {
        let Ok(image) = Image::open(path, canvas.page) else { return Ok(Vec::new()) };
        // Decoding is slow, so that it had nothing to tell is cached.
        let folder = self.environment.cache.folder_for(path, &format!("page {}", canvas.page))?;
        let decoded = if folder.get("sound").is_some() { Vec::new() } else { image.decoding_remarks() };
        if decoded.is_empty() {
            let _ = folder.put("sound", b"1");
        }
        let (width, height) = image.canvas_size();
        let is_squashed = canvas
            .size
            .is_some_and(|(w, h)| (w * f64::from(height) / (h * f64::from(width)) - 1.0).abs() > 0.02);
        let squashed = is_squashed.then(|| {
            message!(
                "remarks.otherProportions",
                "Its picture is {width} × {height}, but is shown in the proportions in which it was first added, so that its shapes stay in place.",
                width,
                height
            )
        });
        let is_georeferenced = !self.store.georeferences_on(canvas.key)?.is_empty();
        let place = remark_on_place(path, self.store.chosen_system(canvas.key)?.as_deref())
            .filter(|_| canvas.page == 0 && !is_georeferenced);
        Ok([image.remarks(), decoded, squashed.into_iter().chain(place).collect()].concat())
    }

    fn on_document(&self, canvas: &Canvas, path: &Path) -> Result<Vec<String>> {
        let chosen = canvas.file.map(|file| self.store.encoding_of(file)).transpose()?.flatten();
        let mut remarks = Vec::from_iter(doubt_about(path).filter(|_| chosen.is_none()));
        if let Some(text) = self.documents.text_of(canvas).filter(|text| text.is_edited()) {
            let mut count = 0;
            for head in self.store.annotations_on(canvas.key)? {
                count += usize::from(
                    head.model()?
                        .target
                        .selector
                        .is_some_and(|selector| anchored_span(&text, &selector).is_none()),
                );
            }
            remarks.extend((count > 0).then(|| {
                message!("remarks.lostPassages", "Passages that are no longer found in it: {count}.", count)
            }));
        }
        Ok(remarks)
    }

    /// Those of the canvas itself and of what is painted on it. Its manifest's are in the source's details.
    pub fn credits_of(&self, key: CanvasKey) -> Result<Vec<Credit>> {
        let (properties, locale) =
            (self.library.properties_of(self.store.shown_on(key)?)?, self.environment.locale());
        let credit = |Properties { kept, .. }: &Properties| {
            let texts = |part: &str| {
                kept.get("requiredStatement")
                    .map(|entry| iiif::texts(&entry[part], &locale))
                    .filter(|texts| !texts.is_empty())
            };
            let rights = kept.get("rights").and_then(|rights| rights.as_array()).into_iter().flatten();
            Credit {
                label: texts("label").map(|texts| texts.join("; ")),
                statement: texts("value").map(|texts| {
                    texts.iter().map(|text| markup::iiif_value(text)).collect::<Vec<_>>().join("<br>")
                }),
                rights: rights.filter_map(|address| Some(address.as_str()?.to_owned())).collect(),
            }
        };
        let mut credits = Vec::new();
        for credit in std::iter::once(&properties.own)
            .chain(&properties.images)
            .chain(&properties.recordings)
            .map(credit)
        {
            if (credit.statement.is_some() || !credit.rights.is_empty()) && !credits.contains(&credit) {
                credits.push(credit);
            }
        }
        Ok(credits)
    }
}
