// How well eight clicks of the scissors match outlines that people have published, against a plain
// polygon through the same clicks. It runs the window's own tool, on pictures shown at 100%.
// Usage: node tests/bench/scissors.mjs INSTANCES.json FOLDER_OF_PICTURES, with a set in COCO's format.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../support/workspace.mjs";
import { clicksOn, correctingClicks, objectsIn, overlap } from "./outlines.mjs";

const CLICKS = 8;
const [instances, folder] = process.argv.slice(2);
if (!folder)
  throw new Error("give a file of instances in COCO's format, and the folder of its pictures");

const ui = join(root, "ui");
const vite = await import(pathToFileURL(join(ui, "node_modules/vite/dist/node/index.js")));
const server = await vite.createServer({
  root: ui,
  logLevel: "error",
  server: { middlewareMode: true, ws: false },
  optimizeDeps: { noDiscovery: true },
});
const { scissorsTool } = await server.ssrLoadModule("/src/stage/tools/scissors.ts");
await server.close();

function scissorsOn({ file, width, height }) {
  const decoding = [
    "-v",
    "error",
    "-i",
    join(folder, file),
    "-pix_fmt",
    "rgba",
    "-f",
    "rawvideo",
    "-",
  ];
  const data = new Uint8ClampedArray(execFileSync("ffmpeg", decoding, { maxBuffer: 1 << 28 }));
  const patch = { width, height, data, origin: [0, 0], unit: 1 };
  const context = { page: [0, 0, width, height], finestUnit: 1, pixelsAround: () => patch };
  const pointer = (at) => ({ at, unit: 1, tilt: 0, constrained: false });
  return {
    line: (from, to) =>
      scissorsTool
        .beginSketch(from, context)
        .move(pointer(to))
        .geometry.points.map(({ point }) => point),
    outline([first, ...rest]) {
      const sketch = scissorsTool.beginSketch(first, context);
      for (const click of rest) {
        // A click very near the first or the last closes the outline, as it does in the window.
        const outcome = sketch.release(pointer(click));
        if (outcome !== "more") return outcome.geometry.points;
      }
      return sketch.finish().geometry.points;
    },
  };
}

const WAYS = {
  "each where the line is furthest off": (outline, line) => correctingClicks(outline, CLICKS, line),
  "at the eight most telling corners": (outline) => clicksOn.corners(outline, CLICKS),
  "evenly spaced": (outline) => clicksOn.even(outline, CLICKS),
};
const objects = objectsIn(instances).map((object) => ({ ...object, scissors: scissorsOn(object) }));
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
console.log(
  `${objects.length} objects\n| Clicks | Scissors | Polygon | Vertices | At least 0.9 | Above the polygon |`,
);
for (const [way, choose] of Object.entries(WAYS)) {
  const rows = objects.map(({ outline, scissors }) => {
    const clicks = choose(outline, scissors.line);
    const found = scissors.outline(clicks);
    return [overlap(found, outline), overlap(clicks, outline), found.length];
  });
  const [ours, plain, vertices] = [0, 1, 2].map((column) => mean(rows.map((row) => row[column])));
  const verdicts = [ours >= 0.9, ours > plain].map((isMet) => (isMet ? "met" : "**missed**"));
  console.log(
    `| ${[way, ours.toFixed(3), plain.toFixed(3), Math.round(vertices), ...verdicts].join(" | ")} |`,
  );
}
