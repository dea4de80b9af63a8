//! A published canvas's annotations, as viewers read them.

use super::{Exchange, Volume};
use postil_formats::{CanvasFacts, Writer, encode, georeference, markup};
use postil_model::{Annotation, Failure, Format, Problem, Record, Rectangle, Result, Shape, message};
use postil_store::{Canvas, Revision};
use serde_json::json;

/// In the canvas's own units, and with the canvas described in full, as Allmaps needs it.
fn as_georeference(annotation: &Annotation, canvas: &Canvas, published: &str) -> Option<String> {
    let (size, points) = (canvas.size?, georeference::read(annotation, canvas.size)?);
    let mut selector = annotation.target.selector.clone();
    selector.iter_mut().for_each(|selector| selector.resolve(canvas.size));
    let whole = Shape::Rectangle(Rectangle::upright(0.0, 0.0, size.0, size.1));
    let mask = selector.as_ref().and_then(|selector| selector.shape()).unwrap_or(&whole);
    let source = json!({"id": published, "type": "Canvas", "width": size.0.round() as u64, "height": size.1.round() as u64});
    Some(georeference::write(&annotation.id, source, size, mask, &points).to_string())
}

impl Exchange<'_> {
    pub(super) fn annotation_page(
        &self,
        canvas: &Canvas,
        published: &str,
        url: &str,
        volume: &mut Volume,
    ) -> Result<Vec<u8>> {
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
            let mut annotation = self.for_viewers(&head, canvas)?;
            if !annotation.id.starts_with("http") {
                annotation.properties.insert("canonical".into(), annotation.id.clone().into());
                annotation.id = volume.place.join(&format!("annotation/{}", annotation.id)).url;
            }
            if let Some(item) = as_georeference(&annotation, canvas, published) {
                writer.push(&item).map_err(failed)?;
                continue;
            }
            let encoded = encode(Record { annotation, original: None }, Format::Iiif, &facts)?;
            for cause in encoded.losses.causes() {
                let loss = Problem::new(
                    &canvas.label,
                    message!("export.notCarriedOverFull", "Not carried over in full: {cause}.", cause),
                );
                volume.remarks.extend((!volume.remarks.contains(&loss)).then_some(loss));
            }
            for item in encoded.items {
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
    fn for_viewers(&self, head: &Revision, canvas: &Canvas) -> Result<Annotation> {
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
        // Viewers show only comments and tags.
        annotation.motivations.clear();
        Ok(annotation)
    }
}
