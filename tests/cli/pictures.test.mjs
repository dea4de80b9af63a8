// libvips is the judge of pixels, and makes the kinds of file that the corpus lacks.
import assert from "node:assert/strict";
import { readFileSync, renameSync, truncateSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { scan } from "../support/pictures.mjs";
import { corpus, run, withCorpus } from "../support/workspace.mjs";
import { Command, corpusFiles, readJson } from "./command.mjs";

const BEYOND_LIBVIPS = ["gray.jp2"];
const DECODED_BY_LIBTIFF = ["ojpeg-strip.tif", "ycbcr-cat.tif"];
/** 16-bit pictures that use only their low bits, and the value that is shown as white. */
const STRETCHED = { "issue_69_packbits.tiff": 1023, "seq-1c-16b-deflate-68f373a0.tiff": 255 };
const readPng = (path) => PNG.sync.read(readFileSync(path));

/** The mean difference of two pictures on white, in levels of 255. */
function distance(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  const onWhite = ({ data }, at) => 255 - ((255 - data[at]) * data[at | 3]) / 255;
  let sum = 0;
  for (let at = 0; at < a.data.length; at++)
    if (at % 4 < 3) sum += Math.abs(onWhite(a, at) - onWhite(b, at));
  return sum / (a.width * a.height * 3);
}

async function byLibvips(cli, file) {
  const [upright, out] = [cli.path("upright.v"), cli.path("vips.png")];
  // libvips scrambles grey and alpha in separate planes, so libtiff interleaves them for it.
  const isScrambled = basename(file) === "minisblack-2c-8b-alpha.tiff";
  if (isScrambled) {
    await run("tiffcp", ["-c", "none", file, cli.path("plain.tif")]);
    await run("tiffcp", ["-p", "contig", cli.path("plain.tif"), cli.path("interleaved.tif")]);
  }
  await run("vips", ["autorot", isScrambled ? cli.path("interleaved.tif") : file, upright]);
  const white = STRETCHED[basename(file)];
  if (white) {
    await run("vips", [
      "linear",
      upright,
      cli.path("stretched.v"),
      String(255 / white),
      "0",
      "--uchar",
    ]);
    await run("vips", ["copy", cli.path("stretched.v"), out, "--interpretation", "b-w"]);
    return readPng(out);
  }
  const hasProfile = (await run("vipsheader", ["-a", upright])).stdout.includes("icc-profile-data");
  const conversion = hasProfile ? ["icc_transform", "--embedded"] : ["colourspace"];
  await run("vips", [...conversion, upright, out, "srgb"]);
  return readPng(out);
}

async function reduced(cli, file, side) {
  await run("vips", ["thumbnail", file, cli.path("reduced.png"), side]);
  return readPng(cli.path("reduced.png"));
}

async function byPostil(cli, file, ...options) {
  await cli.postil("add", file.split("#")[0]);
  await cli.postil("render", file, "-o", cli.path("postil.png"), ...options);
  return readPng(cli.path("postil.png"));
}

/** Detail at every scale, and no symmetry. */
async function sample(cli, width, height) {
  const png = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) {
    const [x, y] = [at % width, Math.floor(at / width)];
    png.data.set(
      [(x * 255) / width, (y * 255) / height, 128 + 100 * Math.sin(x / 23) * Math.cos(y / 17), 255],
      at * 4,
    );
  }
  return cli.write("sample.png", PNG.sync.write(png, { colorType: 2 }));
}

test("every raster in the corpus matches libvips", withCorpus, async (t) => {
  const cli = new Command(t);
  const far = [];
  for (const file of corpusFiles("images", /\.(jpg|png|tiff?|jp2|svs)$/)) {
    const name = basename(file);
    if (BEYOND_LIBVIPS.includes(name)) {
      assert.ok(new Set((await byPostil(cli, file, "--width", 300)).data).size > 100);
    } else {
      const plain = DECODED_BY_LIBTIFF.includes(name) ? cli.path("rgb.tif") : file;
      if (plain !== file) await run("tiff2rgba", ["-n", "-c", "none", file, plain]);
      const found = distance(await byPostil(cli, file), await byLibvips(cli, plain));
      if (found > 3) far.push([name, found]);
    }
  }
  assert.deepEqual(far, []);
});

async function assertShowsPdfPages(cli, files) {
  for (const file of files) {
    const pages = await cli.json("add", file);
    assert.equal(pages.length, Number((await run("vipsheader", ["-f", "n-pages", file])).stdout));
    for (const n of pages.keys()) {
      const ours = await byPostil(cli, `${file}#page=${n + 1}`, "--width", 120);
      await run(
        "vips",
        [
          "thumbnail",
          `${file}[page=${n}]`,
          cli.path("page.png"),
          "120",
          "--height",
          ours.height,
          "--size",
          "force",
        ].map(String),
      );
      const found = distance(ours, readPng(cli.path("page.png")));
      assert.ok(found < 10, `${file}, page ${n + 1}: ${found}`);
    }
  }
}

test("a PDF shows its pages", async (t) => {
  const cli = new Command(t);
  const [tiff, pdf] = [cli.path("pages.tif"), cli.path("pages.pdf")];
  await run("vips", ["tiffsave", await sample(cli, 300, 400), tiff, "--page-height", "200"]);
  await run("tiff2pdf", ["-z", "-o", pdf, tiff]);
  await assertShowsPdfPages(cli, [pdf]);
  assert.equal((await cli.canvases()).length, 2);
});

test("every PDF in the corpus shows its pages", withCorpus, (t) =>
  assertShowsPdfPages(new Command(t), corpusFiles("images/pdf", /\.pdf$/)),
);

test("each way of saving a picture gives the same picture", async (t) => {
  const cli = new Command(t);
  const source = await sample(cli, 1100, 700);
  const ways = [
    "a.tif[compression=lzw,predictor=horizontal]",
    "b.tif[compression=deflate,tile,pyramid,bigtiff]",
    "c.tif[compression=packbits,tile-height=700]",
    "d.tif[compression=jpeg,Q=95,tile,pyramid,subifd]",
    "e.tif[compression=jpeg,Q=80]",
    "f.jpg[interlace,Q=95]",
    "g.png[interlace]",
    "h.webp[lossless]",
    "i.jp2[lossless]",
  ];
  for (const way of ways) {
    await run("vips", ["copy", source, cli.path(way)]);
    const file = cli.path(way.split("[")[0]);
    assert.equal(
      (await cli.json("add", file)).length,
      1,
      `${way}: a pyramid's levels are not pages`,
    );
    assert.ok(distance(await byPostil(cli, file), readPng(source)) < 2, way);
    assert.ok(
      distance(await byPostil(cli, file, "--width", 110), await reduced(cli, source, "110")) < 3,
      `${way}, reduced`,
    );
    truncateSync(file, readFileSync(file).length >> 1);
    await cli.refuses(/cut short/, "add", file);
  }
  const tiffs = [
    ["-p", "separate", "-c", "lzw:2"],
    ["-B", "-p", "separate", "-t"],
    ["-c", "lzw", "-r", "700", "-f", "lsb2msb"],
  ];
  await run("vips", ["copy", source, cli.path("plain.tif")]);
  for (const [n, options] of tiffs.entries()) {
    await run("tiffcp", [...options, cli.path("plain.tif"), cli.path(`${n}.tif`)]);
    assert.equal(
      distance(await byPostil(cli, cli.path(`${n}.tif`)), readPng(source)),
      0,
      options.join(" "),
    );
  }
  await run("vips", ["extract_band", source, cli.path("bits.tif[bitdepth=1]"), "2"]);
  for (const [n, scheme] of ["g3", "g3:2d:fill", "g4"].entries()) {
    await run("tiffcp", ["-c", scheme, cli.path("bits.tif"), cli.path(`fax${n}.tif`)]);
    assert.equal(
      distance(
        await byPostil(cli, cli.path(`fax${n}.tif`)),
        await byLibvips(cli, cli.path("bits.tif")),
      ),
      0,
      scheme,
    );
  }
});

test("GIF and BMP look as ffmpeg decodes them, and a kind that is not read is named", async (t) => {
  const cli = new Command(t);
  const source = await sample(cli, 301, 200);
  const convert = (from, to, ...options) =>
    run("ffmpeg", ["-v", "error", "-y", "-i", from, ...options, to]);
  for (const [name, pixels] of Object.entries({
    "a.gif": "rgb8",
    "b.bmp": "bgr24",
    "c.bmp": "gray",
    "d.bmp": "monob",
  })) {
    await convert(source, cli.path(name), "-pix_fmt", pixels);
    await convert(cli.path(name), cli.path("decoded.png"), "-pix_fmt", "rgb24");
    assert.equal(
      distance(await byPostil(cli, cli.path(name)), readPng(cli.path("decoded.png"))),
      0,
      name,
    );
  }
  truncateSync(cli.path("b.bmp"), 9000);
  await cli.refuses(/cut short/, "add", cli.path("b.bmp"));
  await cli.refuses(/DjVu.*Convert a copy to PDF/, "add", cli.write("book.djvu", "AT&TFORM\0\0"));
});

test("a header that claims an absurd size is refused", async (t) => {
  const cli = new Command(t);
  await run("vips", ["black", cli.path("small.jpg"), "16", "16"]);
  const jpeg = readFileSync(cli.path("small.jpg"));
  jpeg.writeUInt32BE(0xfde8fde8, jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  await cli.refuses(/claims 65000 × 65000 pixels/, "add", cli.write("huge.jpg", jpeg));
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9000000" height="9"/>';
  await cli.refuses(/limit is 500000 pixels a side/, "add", cli.write("huge.svg", svg));
});

test("an SVG picture draws its own shapes and reads no other file", async (t) => {
  const cli = new Command(t);
  const other = `<image href="${cli.write("other.png", scan([0, 0, 255]))}" width="40" height="20"/>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">${other}<rect width="20" height="20" fill="red"/></svg>`;
  const { data } = await byPostil(cli, cli.write("plan.svg", svg));
  assert.deepEqual([...data.subarray(0, 3), ...data.subarray(-4, -1)], [255, 0, 0, 255, 255, 255]);
});

/** Each file is 1800 × 1200 when upright. */
async function assertTilesUpright(cli, files) {
  for (const file of files) {
    await cli.postil("tile", file, "-o", cli.path("tiles"));
    const { width, height, tiles } = readJson(cli.path("tiles/info.json"));
    assert.deepEqual(
      [width, height, tiles],
      [1800, 1200, [{ width: 512, height: 512, scaleFactors: [1, 2, 4] }]],
    );
    const tile = (name) => byLibvips(cli, cli.path(`tiles/${name}/0/default.jpg`));
    assert.ok(distance(await tile("full/450,300"), await reduced(cli, file, "450")) < 6, file);
    await run("vips", [
      "crop",
      `${file}[autorotate]`,
      cli.path("corner.png"),
      "1536",
      "1024",
      "264",
      "176",
    ]);
    assert.ok(
      distance(await tile("1536,1024,264,176/264,176"), readPng(cli.path("corner.png"))) < 4,
      file,
    );
  }
}

test("tiles of a JPEG stored on its side are upright and in place", async (t) => {
  const cli = new Command(t);
  await run("vips", ["jpegsave", await sample(cli, 1200, 1800), cli.path("plain.jpg"), "--strip"]);
  const plain = readFileSync(cli.path("plain.jpg"));
  // An APP1 segment whose one tag is the orientation, 6.
  const exif = Buffer.from(
    "ffe100224578696600004d4d002a00000008000101120003000000010006000000000000",
    "hex",
  );
  await assertTilesUpright(cli, [
    cli.write("turned.jpg", Buffer.concat([plain.subarray(0, 2), exif, plain.subarray(2)])),
  ]);
});

test("tiles are upright and in place at every level", withCorpus, (t) =>
  assertTilesUpright(
    new Command(t),
    [2, 3, 6, 7].map((n) => corpus(`images/exif/Landscape_${n}.jpg`)),
  ),
);

test("a crop is masked to its shape, and a rendering shows it", async (t) => {
  const cli = new Command(t);
  const file = await sample(cli, 600, 400);
  const id = await cli.postil(
    "annotate",
    file,
    "--svg",
    '<polygon points="100,100 300,100 100,200"/>',
  );
  await cli.postil("crop", id, "-o", cli.path("crop.png"));
  const [crop, whole, drawn] = [
    readPng(cli.path("crop.png")),
    readPng(file),
    await byPostil(cli, file),
  ];
  const at = ({ data, width }, x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 4)];
  assert.deepEqual([crop.width, crop.height, at(crop, 190, 90)[3]], [200, 100, 0]);
  assert.deepEqual(at(crop, 10, 10), at(whole, 110, 110));
  assert.deepEqual(at(drawn, 150, 130), at(whole, 150, 130));
  assert.notDeepEqual(at(drawn, 200, 100), at(whole, 200, 100));
});

test("files that move are found again, and one that changes is flagged", async (t) => {
  const cli = new Command(t);
  const files = [1, 2].map((n) => cli.write(`room/scans/${n}.png`, scan([n, n, n])));
  cli.project = cli.path("room/work.postil");
  for (const file of files) await cli.postil("annotate", file, "--text", "kept");
  const states = async () =>
    (await cli.canvases()).map(({ state, annotations }) => `${state} ${annotations}`);
  renameSync(cli.path("room"), cli.path("home"));
  cli.project = cli.path("home/work.postil");
  assert.deepEqual(await states(), ["ready 1", "ready 1"]);
  renameSync(cli.path("home/scans"), cli.path("elsewhere"));
  renameSync(cli.path("elsewhere/2.png"), cli.path("elsewhere/renamed.png"));
  assert.deepEqual(await states(), ["missing 1", "missing 1"]);
  await cli.postil("relink", cli.path("elsewhere"));
  cli.write("elsewhere/1.png", scan([9, 9, 9]));
  assert.deepEqual(await states(), ["changed 1", "ready 1"]);
});
