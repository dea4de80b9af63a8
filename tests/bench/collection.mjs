// Generates a collection: manifests of 100 canvases, each canvas with 100 W3C annotations.
import { appendFileSync, writeFileSync } from "node:fs";
import { input } from "./measure.mjs";

const EACH = 100;
const WORDS = "meadow mill river road tithe deed parish manor witness hedge acre rent".split(" ");
const TAGS = "seal initial marginalia damage stamp signature map".split(" ");
const canvas = (n) => `https://example.org/iiif/${Math.floor(n / EACH)}/canvas/${n % EACH}`;

function annotation(n) {
  const [x, y] = [(n * 37) % 3000, (n * 91) % 4000];
  const points = [0, 1, 2, 3, 4, 5].map((k) => `${x + 40 + ((k * 53) % 90)},${y + k * 17}`);
  const selector =
    n % 3
      ? {
          type: "FragmentSelector",
          conformsTo: "http://www.w3.org/TR/media-frags/",
          value: `xywh=${x},${y},120,80`,
        }
      : { type: "SvgSelector", value: `<svg><polygon points="${points.join(" ")}"/></svg>` };
  const words = [1, 5, 7, 11, 13].map((step) => WORDS[Math.floor(n / step) % WORDS.length]);
  return {
    "@context": "http://www.w3.org/ns/anno.jsonld",
    id: `https://example.org/notes/${n}`,
    type: "Annotation",
    created: "2026-01-05T10:00:00Z",
    creator: { type: "Organization", name: `Reading room ${n % 9}` },
    body: [
      {
        type: "TextualBody",
        purpose: "commenting",
        value: `The ${words.join(" and the ")}, entry ${n % 5000}.`,
      },
      { type: "TextualBody", purpose: "tagging", value: TAGS[n % TAGS.length] },
    ],
    target: { source: canvas(Math.floor(n / EACH)), selector },
  };
}

export function annotationsFile(count) {
  return input(`annotations-${count}.json`, (path) => {
    writeFileSync(path, "");
    for (let first = 0; first < count; first += 1000) {
      const lines = Array.from({ length: 1000 }, (_, n) => JSON.stringify(annotation(first + n)));
      appendFileSync(path, (first ? ",\n" : "[") + lines.join(",\n"));
    }
    appendFileSync(path, "]\n");
  });
}

export function writeManifests(workspace, annotations) {
  return Array.from({ length: annotations / EACH / EACH }, (_, volume) => {
    const page = (_, n) => ({
      id: canvas(volume * EACH + n),
      type: "Canvas",
      width: 3600,
      height: 4800,
    });
    const [id, label] = [`https://example.org/iiif/${volume}`, { en: [`Volume ${volume}`] }];
    return workspace.write(`volume-${volume}.json`, {
      id,
      type: "Manifest",
      label,
      items: Array.from({ length: EACH }, page),
    });
  });
}
