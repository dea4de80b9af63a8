// Pictures from phones, cameras and old scanners, a PDF's comments, and encodings in doubt.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { COMMENTS, pdf } from "../support/pdf.mjs";
import { assertQuarters, quarters, readPicture } from "../support/quarters.mjs";
import { assertNear, run, underWine, withCorpus } from "../support/workspace.mjs";
import { Command, corpusFiles } from "./command.mjs";

async function shown(cli, file) {
  await cli.postil("add", file);
  return cli.rendered(file);
}

/** Where there is no libheif, that must be said. */
async function lacksDecoder(cli, file) {
  const isLacking = underWine && /\.(heic|avif)$/.test(file);
  if (isLacking) await cli.refuses(/Install libheif/, "add", file);
  return isLacking;
}

test("HEIC, AVIF, JPEG XL, Lab and YCbCr pictures have their colours", async (t) => {
  const cli = new Command(t);
  const source = cli.write("source.png", quarters(128, 96));
  // Through a profile its white is D50, as TIFF means it.
  await run("vips", ["icc_import", source, cli.path("lab.v"), "--input-profile", "srgb"]);
  await run("vips", ["Lab2LabQ", cli.path("lab.v"), cli.path("lab.tif")]);
  await run("ffmpeg", ["-v", "error", "-i", source, "-pix_fmt", "yuv420p", cli.path("ycbcr.tif")]);
  for (const name of ["a.heic", "b.avif", "c.jxl"])
    await run("vips", ["copy", source, cli.path(name)]);
  for (const name of ["a.heic", "b.avif", "c.jxl", "lab.tif", "ycbcr.tif"]) {
    if (await lacksDecoder(cli, cli.path(name))) continue;
    const picture = await shown(cli, cli.path(name));
    assertQuarters(picture);
    assertNear(picture.colourAt([100, 20]), [30, 190, 30], 12, name);
  }
  await cli.refuses(
    underWine ? /cut short|Install libheif/ : /cut short/,
    "add",
    cli.write("cut.heic", readFileSync(cli.path("a.heic")).subarray(0, -20)),
  );
});

test("the corpus's photos look as libvips shows them", withCorpus, async (t) => {
  const cli = new Command(t);
  for (const file of corpusFiles("photos", /\.(heic|avif|jxl)$/)) {
    if (await lacksDecoder(cli, file)) continue;
    const pages = await cli.json("add", file);
    assert.equal(pages.length, file.endsWith(".heic") ? 3 : 1);
    const ours = await cli.rendered(file, "--width", 8);
    const page = file.endsWith(".heic") ? `${file}[page=0]` : file;
    const size = [
      "8",
      "--height",
      String(ours.height),
      "--size",
      "force",
      "--export-profile",
      "srgb",
    ];
    await run("vips", ["thumbnail", page, cli.path("vips.png"), ...size]);
    const theirs = readPicture(cli.path("vips.png"));
    for (const at of [
      [1, 1],
      [6, 1],
      [4, 3],
    ])
      assertNear(ours.colourAt(at), theirs.colourAt(at), 25, file);
  }
});

test("values that fill only part of their range are stretched, with a remark", async (t) => {
  const cli = new Command(t);
  await run("vips", ["grey", cli.path("ramp.v"), "256", "8"]);
  for (const [name, format, most] of [
    ["twelve.tif", "ushort", 4095],
    ["heights.tif", "float", 1800],
  ]) {
    await run("vips", ["linear", cli.path("ramp.v"), cli.path("scaled.v"), String(most), "0"]);
    await run("vips", ["cast", cli.path("scaled.v"), cli.path(name), format]);
    const picture = await shown(cli, cli.path(name));
    assertNear(
      [0, 128, 255].map((x) => picture.colourAt([x, 4])[0]),
      [0, 128, 255],
      1,
      name,
    );
    assert.match(
      await cli.remarks("render", cli.path(name), "-o", cli.path("out.png")),
      new RegExp(`${most} as white`),
    );
  }
});

test("a thumbnail is no page of a TIFF, before its page or after it", async (t) => {
  const cli = new Command(t);
  for (const [name, side] of [
    ["page", 900],
    ["thumbnail", 90],
  ]) {
    await run("vips", [
      "copy",
      cli.write(`${name}.png`, quarters(side, side)),
      cli.path(`${name}.tif`),
    ]);
  }
  await run("tiffcp", ["page.tif", "thumbnail.tif", "after.tif"], { cwd: cli.folder });
  await run("tiffcp", ["thumbnail.tif", "page.tif", "before.tif"], { cwd: cli.folder });
  await run("tiffset", ["-s", "254", "1", cli.path("before.tif")]);
  for (const name of ["after.tif", "before.tif"]) {
    assert.deepEqual(
      (await cli.json("add", cli.path(name))).map(({ width }) => width),
      [900],
    );
  }
});

test("a TIFF page that the first release missed joins the others, which keep their pictures", async (t) => {
  const cli = new Command(t);
  for (const [n, colour] of ["red", "green", "blue"].entries()) {
    const side = n === 1 ? 140 : 200;
    await run("vips", [
      "copy",
      cli.write(`${n}.png`, quarters(side, side, Array(4).fill(colour))),
      cli.path(`${n}.tif`),
    ]);
  }
  await run("tiffcp", ["-t", "0.tif", "1.tif", "2.tif", "pages.tif"], { cwd: cli.folder });
  const id = await cli.postil("annotate", cli.path("pages.tif#page=3"), "--xywh", "1,1,20,20");
  // As that release stored it: the second page was taken for a level of the first.
  await run("sqlite3", [
    cli.project,
    `DELETE FROM pages WHERE position = 1; DELETE FROM canvases WHERE page = 1;
    UPDATE canvases SET page = 1, iri = replace(iri, 'page=3', 'page=2') WHERE page = 2; UPDATE files SET has_old_numbering = 1`,
  ]);
  assertQuarters(await cli.cropped(id), "blue");
  assert.deepEqual(
    await cli.pages(),
    [1, 2, 3].map((n) => `pages.tif, page ${n} ready ${Number(n === 3)}`),
  );
  assertQuarters(await cli.rendered(cli.path("pages.tif#page=2")), "green");
});

test("a JPEG that lacks only its end marker opens, and one that lacks more does not", async (t) => {
  const cli = new Command(t);
  for (const options of ["", "[interlace]"]) {
    await run("vips", [
      "copy",
      cli.write("source.png", quarters(203, 150)),
      cli.path(`whole.jpg${options}`),
    ]);
    const whole = readFileSync(cli.path("whole.jpg"));
    assertQuarters(await shown(cli, cli.write(`open${options.length}.jpg`, whole.subarray(0, -2))));
    await cli.refuses(/cut short/, "add", cli.write("cut.jpg", whole.subarray(0, -60)));
  }
});

test("a camera's RAW file is shown by its largest preview, upright, and says so", async (t) => {
  const cli = new Command(t);
  const previews = [];
  for (const width of [160, 960]) {
    await run("vips", [
      "copy",
      cli.write("source.png", quarters(width, width * 0.75)),
      cli.path("preview.jpg[strip]"),
    ]);
    previews.push(readFileSync(cli.path("preview.jpg")));
  }
  // A TIFF directory with the orientation 6 and a DNG version.
  const header = Buffer.from(
    "4d4d002a000000080002011200030000000100060000c6120001000000040104000000000000",
    "hex",
  );
  const file = cli.write("photo.dng", Buffer.concat([header, ...previews]));
  assert.match(await cli.remarks("add", file), /camera RAW.*preview.*720 × 960/);
  assertQuarters(await cli.rendered(file), "blue red yellow green");
});

test("a PDF's comments are offered, and come in once, at their places", async (t) => {
  const cli = new Command(t);
  const file = cli.write("deed.pdf", pdf(COMMENTS));
  assert.match(await cli.remarks("add", file), /comments of its own \(2\)/);
  assert.deepEqual(await cli.texts(), []);
  for (const added of [2, 0]) assert.equal((await cli.json("import", file)).added, added);
  const [note, highlight] = await cli.annotations();
  assert.deepEqual(await cli.texts(), [["A seal"], ["地图"]]);
  assert.deepEqual(
    [note.target.creator.name, Date.parse(note.target.created)],
    ["Reader", Date.UTC(2024, 0, 31, 11)],
  );
  const box = ({ target }) => ["x", "y", "w", "h"].map((key) => target.selector.geometry[key]);
  assertNear(
    [box(note), box(highlight)],
    [
      [50, 50, 100, 100],
      [100, 400, 300, 50],
    ],
    0.01,
  );
  assert.equal(await cli.remarks("add", file), "");
  await cli.refuses(/no comments/, "import", cli.write("plain.pdf", pdf()));
});

test("a comment stays on its mark when the PDF's page is cropped and turned", async (t) => {
  const cli = new Command(t);
  for (const angle of [0, 90, 180, 270]) {
    const entries = `/CropBox [6 90 120 210] /Rotate ${angle} /Annots [<< /Subtype /Square /Rect [12 150 36 198] /Contents (${angle}) >>]`;
    const file = cli.write(`${angle}.pdf`, pdf(entries, "0.86 0.12 0.12 rg 12 150 24 48 re f"));
    await cli.postil("add", file);
    await cli.postil("import", file);
    assertQuarters(await cli.cropped((await cli.annotations()).at(-1).id), "red");
  }
});

test("a short file in a legacy encoding is said to be in doubt, and is read as the person says", async (t) => {
  const cli = new Command(t);
  const encoded = async (name, encoding, text) => {
    await run("iconv", [
      "-f",
      "utf-8",
      "-t",
      encoding,
      "-o",
      cli.path(name),
      cli.write("source", text),
    ]);
    return cli.path(name);
  };
  for (const [encoding, word] of [
    ["gbk", "地图"],
    ["cp949", "지도"],
  ]) {
    const file = await encoded("terms.csv", encoding, `iri,label\nurn:example:map,${word}\n`);
    assert.match(
      await cli.remarks("vocabulary", "add", file),
      /too short to be sure of its encoding/,
    );
    assert.equal(await cli.remarks("vocabulary", "add", file, "--encoding", encoding), "");
    assert.equal((await cli.json("vocabulary", "find", word))[0].label, word);
  }
  const letter = await encoded("letter.txt", "cp1250", "Łódź");
  await cli.postil("add", letter, "--encoding", "windows-1250");
  assert.equal(await cli.remarks("annotate", letter, "--quote", "Łódź"), "");
  await cli.postil(
    "import",
    await encoded("places.csv", "cp949", "name,lat,lon\n서울,37.5,127\n"),
    "--encoding",
    "cp949",
  );
  assert.match(await cli.postil("search", "서울"), /서울/);
  await cli.refuses(/no encoding that Postil knows/, "add", letter, "--encoding", "runes");
});
