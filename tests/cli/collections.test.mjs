// Work from other tools: Tropy, VIA, COCO and LabelMe, and COCO as Postil writes it.
import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { python } from "../support/archive.mjs";
import { assertQuarters, quarters, readPicture } from "../support/quarters.mjs";
import { corpus, run, withCorpus } from "../support/workspace.mjs";
import { Command, readJson, SHAPES } from "./command.mjs";

function countsOf(pattern) {
  const files = {};
  for (const line of readFileSync(corpus("COUNTS.tsv"), "utf8").split("\n")) {
    const [file, what, count] = line.split("\t");
    if (pattern.test(file)) (files[file] ??= {})[what] = Number(count);
  }
  assert.ok(Object.keys(files).length > 0);
  return Object.entries(files);
}

test("each file of VIA, COCO and LabelMe gives its regions, once", withCorpus, async (t) => {
  const cli = new Command(t);
  for (const [file, { regions, images }] of countsOf(/^(via|coco|labelme)\//)) {
    cli.startAfresh();
    const { added, problems } = await cli.json("import", corpus(file));
    assert.deepEqual([added, problems], [regions, []], file);
    if (images) assert.equal((await cli.canvases()).length, images, file);
    assert.equal((await cli.json("import", corpus(file))).unchanged, regions, file);
  }
});

test("each file of Tropy gives its items, photos, selections and notes", withCorpus, async (t) => {
  const cli = new Command(t);
  for (const [file, counts] of countsOf(/^tropy\//)) {
    cli.startAfresh();
    const before = readFileSync(corpus(file));
    await cli.postil("import", corpus(file));
    const [tree, annotations] = [await cli.json("tree"), await cli.annotations()];
    const bodies = annotations.flatMap(({ bodies }) => bodies);
    const found = {
      items: tree.filter(({ kind }) => kind === "document").length,
      photos: tree.filter(({ kind }) => kind === "page").length,
      selections: annotations.filter(({ target }) => target.selector).length,
      notes: bodies.filter(({ purpose }) => purpose === "commenting").length,
    };
    assert.deepEqual(found, counts, file);
    assert.ok(before.equals(readFileSync(corpus(file))));
  }
});

test("Tropy's trash is left out", withCorpus, async (t) => {
  const cli = new Command(t);
  const copy = cli.path("Papers.tropy/project.tpy");
  cli.write("Papers.tropy/project.tpy", "");
  copyFileSync(corpus("tropy/archivordnung.tpy"), copy);
  const first = "SELECT min(id) FROM items WHERE id NOT IN (SELECT id FROM trash)";
  await run("chmod", ["u+w", copy]);
  await run("sqlite3", [copy, `INSERT INTO trash (id) ${first}`]);
  await cli.postil("import", cli.path("Papers.tropy"));
  assert.equal((await cli.json("tree")).filter(({ kind }) => kind === "document").length, 532);
});

test("a photo from another machine is found, or waits for relink, and keeps its turn", async (t) => {
  const cli = new Command(t);
  const photo = (name, more) => ({
    "@type": "Photo",
    path: `C:\\Users\\reader\\Box 1\\${name}`,
    width: 200,
    height: 100,
    selection: [{ "@type": "Selection", x: 50, y: 25, width: 100, height: 50 }],
    ...more,
  });
  const item = { "@type": "Item", title: "Lease", photo: [photo("b.png", { angle: 90 })] };
  item.photo.push(photo("a.png"));
  const context = { "@vocab": "https://tropy.org/v1/tropy#" };
  const file = cli.write("export/items.json", { "@context": context, "@graph": [item] });
  cli.write("export/Box 1/b.png", quarters(200, 100));
  assert.match(await cli.remarks("import", file), /not found \(1\), such as a\.png/);
  cli.write("drive/Box 1/a.png", quarters(200, 100, ["blue", "red", "green", "yellow"]));
  await cli.postil("relink", cli.path("drive"));
  assert.deepEqual(
    (await cli.json("tree")).slice(-3).map(({ name, annotations }) => `${name} ${annotations}`),
    ["Lease 2", "b.png 1", "a.png 1"],
  );
  const [turned, relinked] = await cli.annotations();
  assertQuarters(await cli.cropped(relinked.id), "blue red green yellow");
  assertQuarters(await cli.cropped(turned.id));
  await cli.postil("crop", turned.id, "--as-shown", "-o", cli.path("shown.png"));
  assertQuarters(readPicture(cli.path("shown.png")), "blue red yellow green");
});

/** For each annotation of two COCO files, in order, how far pycocotools's masks agree. */
const OVERLAPS = `from pycocotools.coco import COCO
def masks(path):
    coco = COCO(path)
    name = lambda one: coco.imgs[one["image_id"]]["file_name"].split("/")[-1]
    return [(name(one), coco.cats[one["category_id"]]["name"], coco.annToMask(one)) for one in coco.dataset["annotations"]]
written = masks(args[1])
result = [max(((mask & other).sum() / (mask | other).sum() for *same, other in written if same == kind), default=0) for *kind, mask in masks(args[0])]`;

test("masks and polygons come back from COCO as pycocotools draws them", withCorpus, async (t) => {
  const cli = new Command(t);
  for (const [name, least] of [
    ["compressed-rle", 1],
    ["polygons-and-crowd", 0.97],
  ]) {
    cli.startAfresh();
    await cli.postil("import", corpus(`coco/${name}.json`));
    await cli.postil("export", "--format", "coco", "-o", cli.path("out.json"));
    const overlaps = python(OVERLAPS, corpus(`coco/${name}.json`), cli.path("out.json"));
    assert.ok(Math.min(...overlaps) >= least, `${name}: ${overlaps}`);
  }
});

test("COCO keeps a hole open, and says what has no area", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  for (const shape of ["holed", "rectangle", "line"])
    await cli.postil("annotate", file, ...SHAPES[shape], "--tag", shape);
  const said = await cli.remarks("export", "--format", "coco", "-o", cli.path("out.json"));
  assert.match(said, /scan\.png/);
  const areas = python(
    `from pycocotools.coco import COCO
coco = COCO(args[0])
result = [int(coco.annToMask(one).sum()) for one in coco.dataset["annotations"]]`,
    cli.path("out.json"),
  );
  assert.deepEqual(areas, [90 * 90 - 20 * 20, 300 * 400]);
  assert.deepEqual(
    readJson(cli.path("out.json")).annotations.map(({ area }) => area),
    areas,
  );
});
