//! The annotations that a manifest embeds or links to, and its pages' text among them.

use super::{Adding, manifest_pages::SavedPage};
use crate::{
    exchange::{Input, ManifestNotes},
    library::Added,
    network::{ATTEMPTS, CONNECTIONS},
};
use postil_formats::{encoding, page_text::iiif::take_supplements};
use postil_media::iiif::{self, resolved};
use postil_model::{Problem, Progress, Result, message, phrase};
use postil_net::Retries;
use serde_json::Value;
use std::collections::{HashMap, HashSet};

/// The longest chain of `next` pages that is followed.
const LONGEST_CHAIN: usize = 10_000;

/// A page of annotations that is embedded or only an address, the canvas that leads to it, and the address of
/// the document that does.
type Reference = (Value, usize, String);

impl Adding<'_> {
    /// `address` is the manifest's.
    pub fn import_annotation_pages(
        &self,
        pages: &[(iiif::Canvas, SavedPage)],
        address: &str,
        added: &mut Added,
        progress: &dyn Progress,
    ) -> Result<()> {
        let listed = pages.iter().enumerate().flat_map(|(index, (canvas, _))| {
            canvas.annotation_pages.iter().map(move |page| (page.clone(), index, address.to_owned()))
        });
        let (mut waiting, mut found, mut failures, mut seen): (Vec<Reference>, _, _, _) =
            (listed.collect(), Vec::new(), Vec::new(), HashSet::new());
        let (fetcher, retries) = (self.network.fetcher(), Retries::new(ATTEMPTS, progress));
        let mut supplements = vec![Vec::new(); pages.len()];
        for _ in 0..LONGEST_CHAIN {
            let (mut read, mut linked) = (Vec::new(), Vec::new());
            for (page, index, base) in waiting.drain(..) {
                let link = page
                    .as_str()
                    .or(page["id"].as_str())
                    .or(page["@id"].as_str())
                    .map(|link| resolved(link, &base));
                if ["items", "resources", "first"].iter().any(|key| !page[key].is_null()) {
                    let name = message!(
                        "manifests.annotations",
                        "the annotations of {label}",
                        label = pages[index].0.label
                    );
                    read.push((name, page.to_string().into_bytes(), index, base));
                } else {
                    linked.extend(link.filter(|link| seen.insert(link.clone())).map(|link| (link, index)));
                }
            }
            let fetched = postil_net::map_concurrently(&linked, CONNECTIONS, progress, |(link, _)| {
                Ok(fetcher.located_document(link, &retries))
            })?;
            for ((link, index), result) in linked.into_iter().zip(fetched) {
                match result {
                    Ok((bytes, base)) => read.push((link, bytes, index, base)),
                    Err(failure) => failures.push(failure.message),
                }
            }
            for (name, bytes, index, base) in read {
                let mut page: Value = serde_json::from_str(&encoding::decode(&bytes)).unwrap_or_default();
                let is_collection =
                    page.get("first").is_some() && page.get("items").or(page.get("resources")).is_none();
                let following = page.get_mut(if is_collection { "first" } else { "next" }).map(Value::take);
                waiting.extend(following.map(|page| (page, index, base)));
                let is_picture =
                    pages[index].0.content.recordings.is_empty() && pages[index].0.size.is_some();
                let text =
                    if is_picture { take_supplements(&mut page, &pages[index].0.id) } else { Vec::new() };
                let bytes = if text.is_empty() { bytes } else { page.to_string().into_bytes() };
                supplements[index].extend(text);
                found.extend((!is_collection).then_some((Input::Bytes { name, bytes }, index)));
            }
            if waiting.is_empty() {
                break;
            }
        }
        failures.extend(waiting.first().map(|_| {
            message!("manifests.endlessPages", "They go on past {limit} pages.", limit = LONGEST_CHAIN)
        }));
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
        self.store.transaction(|| {
            pages
                .iter()
                .zip(&supplements)
                .try_for_each(|((_, page), text)| self.page_texts.note_manifest_text(page.key, text, address))
        })?;
        if !found.is_empty() {
            found.sort_by_key(|(_, index)| *index);
            added.remarks.extend(self.exchange.import_notes(&notes_of(pages, found), progress)?);
        }
        Ok(())
    }
}

/// An annotation names a canvas by its id in the manifest, which may be another page's IRI here. Where one
/// manifest repeats an id, the canvas that leads to the annotation is meant.
fn notes_of(pages: &[(iiif::Canvas, SavedPage)], found: Vec<(Input, usize)>) -> ManifestNotes {
    let renamed = pages.iter().filter(|(_, page)| page.renamed.is_some());
    let repeat = |index: usize| {
        let (canvas, page) = &pages[index];
        canvas.id.strip_suffix(&format!("#canvas-{}", index + 1)).map(|id| (id.to_owned(), page.key))
    };
    let (inputs, repeats) = found.into_iter().map(|(input, index)| (input, repeat(index))).unzip();
    ManifestNotes {
        inputs,
        repeats,
        renamed: renamed.map(|(canvas, page)| (canvas.id.clone(), page.key)).collect::<HashMap<_, _>>(),
    }
}
