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

async function converted(name, convert) {
  const jpeg = await master("scan.jpg", 3, 9, "[Q=85]");
  return input(name, (path) => convert(jpeg, path));
}

/** Lossy, tiled and with reduced levels, as archives' access copies are. */
export const jpeg2000 = () =>
  converted("scan.jp2", (jpeg, path) =>
    vips("jp2ksave", jpeg, path, "--Q", 40, "--tile-width", 1024, "--tile-height", 1024),
  );

/** A page of A4 that is one JPEG at 400 pixels to the inch. */
export const scannedPdf = () =>
  converted("scan.pdf", async (jpeg, path) => {
    const script = `import sys; from PIL import Image; Image.MAX_IMAGE_PIXELS = None
Image.open(sys.argv[1]).crop((0, 0, 3307, 4677)).save(sys.argv[2], resolution=400, quality=85)`;
    await run(process.env.POSTIL_PYTHON ?? "python3", ["-c", script, jpeg, path]);
  });

/** The kinds that cannot be decoded in bands. */
export const WHOLE_MASTERS = {
  "12,000×9,000 progressive JPEG": () => master("progressive.jpg", 3, 9, "[Q=85,interlace]"),
  "12,000×9,000 interlaced PNG": () => master("interlaced.png", 3, 9, "[interlace,compression=1]"),
};

export const MASTERS = {
  "36,000×28,000 uncompressed TIFF": () => master("plain.tif", 9, 28, ""),
  "12,000×9,000 LZW TIFF": () => master("lzw.tif", 3, 9, "[compression=lzw]"),
  "12,000×9,000 JPEG": () => master("scan.jpg", 3, 9, "[Q=85]"),
};
