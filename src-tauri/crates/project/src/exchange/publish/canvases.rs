//! One published canvas, with its tiles or its recordings.

use super::{
    Exchange, Volume,
    descriptions::{describe, language_map},
    site_path::SitePath,
    tile,
};
use crate::{
    library::{Use, content_of},
    pictures::Layer,
};
use postil_formats::{fragment, page_text::TextFormat};
use postil_media::{
    Area, encode_transparent,
    iiif::{self, CanvasProperties, Properties},
    raster, recording, tiles,
};
use postil_model::{Problem, Rectangle, Result, Unwatched, failure, message, page_text::LineState, phrase};
use postil_store::{Canvas, CanvasKind, Extent};
use serde_json::{Value, json};

/// A body, and the fragment of the canvas that it is painted on.
type Painted = (Value, Option<String>);

fn described(mut body: Value, properties: Option<&Properties>) -> Value {
    properties.into_iter().for_each(|properties| describe(&mut body, &properties.kept));
    body
}

/// The ending by which a static host gives a file its media type.
fn ending_for(media_type: &str) -> &str {
    match media_type {
        "audio/mpeg" => "mp3",
        "audio/mp4" => "m4a",
        "audio/x-aiff" => "aiff",
        "video/ogg" => "ogv",
        "video/x-msvideo" => "avi",
        "video/x-ms-asf" => "wmv",
        "audio/x-ms-asf" => "wma",
        other => other.rsplit('/').next().unwrap_or(other),
    }
}

impl Exchange<'_> {
    pub(super) fn publish_canvas(
        &self,
        canvas: &Canvas,
        number: usize,
        volume: &mut Volume,
    ) -> Result<Value> {
        let (id, properties) =
            (volume.place.join(&format!("canvas/{number}")).url, self.library.properties_of(canvas.key)?);
        let (content, mut remarks) = (content_of(canvas), Vec::new());
        let painted = match canvas.kind {
            CanvasKind::Image | CanvasKind::Unknown => {
                self.publish_images(canvas, number, &properties, volume)?
            }
            CanvasKind::Audio | CanvasKind::Video => {
                remarks.extend((!content.images.is_empty()).then(|| {
                    phrase!(
                        "publish.picturesBesideRecording",
                        "The pictures beside its recording are left out."
                    )
                    .to_owned()
                }));
                self.publish_recordings(canvas, number, &properties, &volume.place)?
            }
            _ => {
                return Err(failure!(
                    Unsupported,
                    "publish.onlyPicturesAndRecordings",
                    "Only pictures and recordings are published."
                ));
            }
        };
        remarks.extend(content.others.first().map(|_| {
            message!(
                "publish.otherContent",
                "What else is painted on it is left out: {kinds}.",
                kinds = content.others.join(", ")
            )
        }));
        let painting = |(index, (body, part)): (usize, Painted)| {
            let target = part.map_or(id.clone(), |part| format!("{id}#{part}"));
            json!({"id": format!("{id}/painting/{index}"), "type": "Annotation", "motivation": "painting", "body": body, "target": target})
        };
        let canvas = self.store.canvas(canvas.key)?;
        let mut item = described(
            json!({"id": id, "type": "Canvas", "label": language_map(&canvas.label)}),
            Some(&properties.own),
        );
        if let Some((width, height)) = canvas.size {
            (item["width"], item["height"]) =
                ((width.round().max(1.0) as u64).into(), (height.round().max(1.0) as u64).into());
        }
        match canvas.duration.filter(|seconds| *seconds > 0.0) {
            Some(seconds) => item["duration"] = seconds.into(),
            None if canvas.size.is_none() => {
                return Err(failure!(
                    Unsupported,
                    "publish.noLength",
                    "Its length is not known, and IIIF needs one."
                ));
            }
            None => {}
        }
        item["items"] = json!([{"id": format!("{id}/paintings"), "type": "AnnotationPage", "items": (1..).zip(painted).map(painting).collect::<Value>()}]);
        volume.remarks.extend(self.publish_text(&canvas, number, &mut item, &volume.place)?);
        if canvas.annotations > 0 {
            let page = volume.place.join(&format!("annotations/{number}.json"));
            page.save(&self.annotation_page(&canvas, &id, &page.url, volume)?[..])?;
            item["annotations"] = json!([{"id": page.url, "type": "AnnotationPage"}]);
        }
        volume.remarks.extend(
            remarks
                .into_iter()
                .map(|remark| Problem::new(&canvas.label, remark))
                .chain(self.remarks.remarks_on(canvas.key)?),
        );
        volume.left_out.extend(properties.own.left_out);
        volume.ids.entry(canvas.iri.clone()).or_insert(id);
        Ok(item)
    }

    /// Mirador's text overlay takes the first ALTO in `seeAlso`, and needs places. Any viewer can offer the plain text.
    fn publish_text(
        &self,
        canvas: &Canvas,
        number: usize,
        item: &mut Value,
        site: &SitePath,
    ) -> Result<Vec<Problem>> {
        let problems = self.page_texts.read_unread_text(Extent::Canvas { key: canvas.key }, &Unwatched)?;
        for (format, key, mut link) in [
            (
                TextFormat::Alto,
                "seeAlso",
                json!({"type": "Dataset", "format": "application/xml+alto", "profile": "http://www.loc.gov/standards/alto/ns-v4#"}),
            ),
            (TextFormat::Plain, "rendering", json!({"type": "Text", "format": "text/plain"})),
        ] {
            let Some((content, text)) = self
                .page_texts
                .text_as(canvas, format)?
                .filter(|(_, text)| format == TextFormat::Plain || text.has_places())
            else {
                continue;
            };
            let file = site.join(&format!("text/{number}.{}", format.ending()));
            file.save(content.as_bytes())?;
            let is_machine_read = text.lines.iter().any(|line| line.state == LineState::Machine);
            (link["id"], link["label"]) = (
                file.url.into(),
                json!({"en": [if is_machine_read { "Text (machine-read)" } else { "Text" }]}),
            );
            item[key] = [link].into_iter().chain(item[key].as_array().cloned().unwrap_or_default()).collect();
        }
        Ok(problems)
    }

    fn publish_images(
        &self,
        canvas: &Canvas,
        number: usize,
        properties: &CanvasProperties,
        volume: &mut Volume,
    ) -> Result<Vec<Painted>> {
        let layers = self.pictures.numbered_layers(canvas.key, Use::Output)?;
        let (canvas, file) = self.library.with_file(canvas.key, Use::Output)?;
        let count = content_of(&canvas).images.len().saturating_sub(layers.len());
        let unopened = message!(
            "publish.alternativesLeftOut",
            "Some of its alternative pictures could not be fetched ({count}), and are left out.",
            count
        );
        volume.remarks.extend((count > 0).then(|| Problem::new(&canvas.label, unopened)));
        let (mut painted, mut published) = (Vec::new(), 0);
        for group in layers.chunk_by(|(_, a), (_, b)| a.choice.is_some() && a.choice == b.choice) {
            let mut bodies = Vec::new();
            for (index, layer) in group {
                published += 1;
                let service = volume.place.join(&format!("image/{number}-{published}"));
                let mut body = described(
                    publish_image(layer, file.as_deref().map(|path| (path, canvas.page)), &service)?,
                    properties.images.get(*index),
                );
                if let Some(label) = layer.label.as_ref().filter(|_| body.get("label").is_none()) {
                    body["label"] = language_map(label);
                }
                bodies.push(body);
            }
            let Rectangle { x, y, w, h, .. } = group[0].1.extent;
            let is_all_over = (x, y) == (0.0, 0.0) && canvas.size == Some((w, h));
            let body =
                if bodies.len() == 1 { bodies.remove(0) } else { json!({"type": "Choice", "items": bodies}) };
            painted.push((
                body,
                (!is_all_over)
                    .then(|| format!("xywh={},{},{},{}", x.round(), y.round(), w.round(), h.round())),
            ));
        }
        Ok(painted)
    }

    /// A recording on a server that is not kept offline stays there, and is linked to.
    fn publish_recordings(
        &self,
        canvas: &Canvas,
        number: usize,
        properties: &CanvasProperties,
        site: &SitePath,
    ) -> Result<Vec<Painted>> {
        let is_video = canvas.kind == CanvasKind::Video;
        let files = if canvas.file.is_some() {
            vec![iiif::Recording { is_video, ..Default::default() }]
        } else {
            content_of(canvas).recordings
        };
        self.library.with_file(canvas.key, Use::Output)?;
        let (mut painted, mut index) = (Vec::new(), 0);
        for (played, group) in files.chunk_by(|a, b| a.start == b.start).enumerate() {
            let mut bodies = Vec::new();
            for (alternative, file) in group.iter().enumerate() {
                let mut body =
                    json!({"id": file.file_url(), "type": if file.is_video { "Video" } else { "Sound" }});
                let mut format = file.format.clone();
                if let Some(path) = (alternative == 0)
                    .then(|| self.recordings.local_file(canvas, played, false, &Unwatched))
                    .transpose()?
                    .flatten()
                {
                    let found = recording::media_type(&raster::start_of(&path)?).unwrap_or("audio/mpeg");
                    let found =
                        if file.is_video { found.to_owned() } else { found.replace("video/", "audio/") };
                    let copy = site.join(&format!("media/{number}-{}.{}", played + 1, ending_for(&found)));
                    copy.save(recording::Playable::open(&path)?)?;
                    (body["id"], format) = (copy.url.into(), Some(found));
                    recording::probe(&path)?
                        .duration
                        .into_iter()
                        .for_each(|seconds| body["duration"] = seconds.into());
                }
                format.into_iter().for_each(|format| body["format"] = format.into());
                let body = described(body, properties.recordings.get(index));
                let selector = file
                    .clip()
                    .map(|clip| json!({"type": "FragmentSelector", "value": fragment::write_time(clip)}));
                bodies.push(selector.map_or(
                    body.clone(),
                    |selector| json!({"type": "SpecificResource", "source": body, "selector": selector}),
                ));
                index += 1;
            }
            let (start, end) = (group[0].start, files.get(index).map(|next| next.start).or(canvas.duration));
            let during =
                fragment::write_time(postil_model::TimeRange { start, end: end.filter(|end| *end > start) });
            let body =
                if bodies.len() == 1 { bodies.remove(0) } else { json!({"type": "Choice", "items": bodies}) };
            painted.push((body, (start > 0.0 || index < files.len()).then_some(during)));
        }
        if painted.is_empty() {
            return Err(failure!(
                Unsupported,
                "publish.nothingPlays",
                "The manifest has no recording for it."
            ));
        }
        Ok(painted)
    }
}

/// `file` is the page's own, if it has one. JPEG tiles have no transparency, so a picture with any is one PNG.
fn publish_image(layer: &Layer, file: Option<(&std::path::Path, u32)>, service: &SitePath) -> Result<Value> {
    let (image, size) = (&layer.image, layer.image.grid().size);
    if let Some(opacity) = image.opacity(Area::whole(size), size)? {
        let png = service.join("overlay.png");
        png.save(&encode_transparent(image.region(Area::whole(size), size)?, &opacity)?[..])?;
        return Ok(
            json!({"id": png.url, "type": "Image", "format": "image/png", "width": size.0, "height": size.1}),
        );
    }
    let grid = match file {
        Some((path, page)) => tile(path, page, &service.path, &service.url, &Unwatched)?,
        None => tiles::write_from_tiles(&**image, &service.path, &service.url)?,
    };
    let (width, height) = tiles::size_of_whole(&grid);
    Ok(json!({
        "id": format!("{}/full/max/0/default.jpg", service.url),
        "type": "Image",
        "format": "image/jpeg",
        "width": width,
        "height": height,
        "service": [{"id": service.url, "type": "ImageService3", "profile": "level0", "width": grid.size.0, "height": grid.size.1}],
    }))
}
