// Small documents in other tools' formats, made for the tests.
import { SCAN } from "./pictures.mjs";

export function w3cAnnotation(name, source, xywh, body) {
  return {
    "@context": "http://www.w3.org/ns/anno.jsonld",
    id: `urn:example:${name}`,
    type: "Annotation",
    body: { type: "TextualBody", purpose: "commenting", ...body },
    target: {
      source,
      selector: {
        type: "FragmentSelector",
        conformsTo: "http://www.w3.org/TR/media-frags/",
        value: `xywh=pixel:${xywh}`,
      },
    },
  };
}

export const label = (text) => ({ en: [text] });

export function image(id, more = {}) {
  return {
    id,
    type: "Image",
    format: "image/png",
    width: SCAN.width,
    height: SCAN.height,
    ...more,
  };
}

/** A IIIF 3 manifest with one canvas for each of `pages`: `{ body, width, height }`. */
export function manifest(base, pages, more = {}) {
  const canvas = ({ body, width = SCAN.width, height = SCAN.height }, index) => {
    const id = `${base}/canvas/${index + 1}`;
    const painting = {
      id: `${id}/paint`,
      type: "Annotation",
      motivation: "painting",
      target: id,
      body,
    };
    const items = [{ id: `${id}/page`, type: "AnnotationPage", items: [painting] }];
    return { id, type: "Canvas", label: label(`Folio ${index + 1}`), width, height, items };
  };
  return {
    "@context": "http://iiif.io/api/presentation/3/context.json",
    id: `${base}/manifest.json`,
    type: "Manifest",
    label: label("Cartulary"),
    items: pages.map(canvas),
    ...more,
  };
}
