// Generates master scans: paper grain with ink-like strokes, which compress as real ones do.
import { rmSync } from "node:fs";
import { run } from "../support/workspace.mjs";
import { input } from "./measure.mjs";

const vips = (...args) => run("vips", args.map(String));

async function patch(path) {
  const [grain, strokes, sum] = ["grain", "strokes", "sum"].map((name) => `${path}.${name}.v`);
  await vips("gaussnoise", grain, 4000, 1000, "--sigma", 4, "--mean", 0, "--seed", 1);
  await vips("perlin", strokes, 4000, 1000, "--cell-size", 24, "--uchar", "--seed", 1);
  await vips("add", grain, strokes, sum);
  await vips("linear", sum, path, "0.9 0.85 0.7", "60 50 40", "--uchar");
  [grain, strokes, sum].forEach((file) => rmSync(file));
}

async function master(name, across, down, options) {
  const piece = await input("patch.ppm", patch);
  return input(name, (path) => vips("replicate", piece, path + options, across, down));
}

export const MASTERS = {
  "36,000×28,000 uncompressed TIFF": () => master("plain.tif", 9, 28, ""),
  "12,000×9,000 LZW TIFF": () => master("lzw.tif", 3, 9, "[compression=lzw]"),
  "12,000×9,000 JPEG": () => master("scan.jpg", 3, 9, "[Q=85]"),
};
