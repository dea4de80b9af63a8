// The library's tree: mirroring folders, arranging, and naming what is meant among namesakes.
import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { writeArchive } from "../support/archive.mjs";
import { quarters } from "../support/quarters.mjs";
import { root } from "../support/workspace.mjs";
import { Command } from "./command.mjs";

async function withArchive(t) {
  const cli = new Command(t);
  await cli.postil("add", writeArchive(cli));
  return cli;
}

/** The tree on one line, with a dot for each level. */
const outline = async (cli) =>
  (await cli.json("tree"))
    .map(({ name, depth }) => ".".repeat(depth) + name.replace(/IMG_|\.png/g, ""))
    .join(" ");

const PAGES = "...1 ...2 ...10";
const MIRRORED = `Estate .Box 1 ..Folder 1 ${PAGES} ..Folder 2 ${PAGES} ..Folder 10 ${PAGES} .Box 2 ..Folder 1 ${PAGES}`;

test("the tree mirrors the folders, and new scans take their places in it", async (t) => {
  const cli = await withArchive(t);
  assert.equal(await outline(cli), MIRRORED);
  await cli.postil("rename", "Box 2", "Leases");
  cli.write("Estate/Box 2/Folder 1/IMG_3.png", quarters(90, 90));
  cli.write("Estate/Box 2/Folder 2/IMG_1.png", quarters(92, 90));
  await cli.postil("add", cli.path("Estate"));
  assert.match(
    await outline(cli),
    / \.Leases \.\.Folder 1 \.\.\.1 \.\.\.2 \.\.\.3 \.\.\.10 \.\.Folder 2 \.\.\.1$/,
  );
});

test("each way of arranging is one step of undo, and touches no file", async (t) => {
  const cli = await withArchive(t);
  const page = (number) => `Box 2/Folder 1/IMG_${number}.png`;
  await cli.postil("annotate", cli.path(`Estate/${page(2)}`), "--text", "Kept");
  const files = readdirSync(cli.path("Estate"), { recursive: true });
  const steps = [
    [["rename", page(1), "Cover"], /Folder 1 \.\.\.Cover \.\.\.2 \.\.\.10$/],
    [["move", page(10), "--before", page(1)], /Folder 1 \.\.\.10 \.\.\.1 \.\.\.2$/],
    [["move", "Folder 10", "--into", "Box 2"], /Box 2 \.\.Folder 1 [.\d ]+Folder 10 [.\d ]+$/],
    [["group", page(1), page(2), "--as", "Will"], /\.\.\.Will \.{4}1 \.{4}2 \.\.\.10$/],
    [["remove", page(2)], /Box 2 \.\.Folder 1 \.\.\.1 \.\.\.10$/],
    [["remove", "Box 2"], /Folder 10 [.\d ]+$/],
  ];
  for (const [command, expected] of steps) {
    await cli.postil(...command);
    const arranged = await outline(cli);
    assert.match(arranged, expected);
    assert.equal((await cli.exported()).length, command[0] === "remove" ? 0 : 1);
    await cli.postil("undo");
    assert.equal(await outline(cli), MIRRORED, command.join(" "));
    await cli.postil("redo");
    assert.equal(await outline(cli), arranged);
    await cli.postil("undo");
  }
  assert.deepEqual(await cli.texts(), [["Kept"]]);
  assert.deepEqual(readdirSync(cli.path("Estate"), { recursive: true }), files);
  assert.deepEqual((await cli.json("check")).damage, []);
});

test("a name that several have is refused, as is a move into itself", async (t) => {
  const cli = await withArchive(t);
  await cli.refuses(/several have this name.*Box 2 \/ Folder 1/, "rename", "Folder 1", "Deeds");
  await cli.refuses(/itself/, "move", "Box 1", "--into", "Folder 10");
  assert.equal(await outline(cli), MIRRORED);
});

test("a source in a search means that source, and hits say where they are", async (t) => {
  const cli = await withArchive(t);
  for (const folder of ["Box 1/Folder 1", "Box 1/Folder 10", "Box 2/Folder 1"])
    await cli.postil("annotate", cli.path(`Estate/${folder}/IMG_2.png`), "--text", "A meadow");
  await cli.postil("describe", "Box 1", "--set", "shelfmark=MS 12");
  const found = async (query) =>
    (await cli.postil("search", query)).split("\n").map((line) => line.split("  ")[1]);
  assert.deepEqual(await found('source:"Box 1/Folder 1"'), [
    "MS 12 · Estate / Box 1 / Folder 1 / IMG_2.png · p. 2: A meadow",
  ]);
  assert.equal((await found('source:"Box 1"')).length, 2);
  assert.equal((await found('described:"MS 12" meadow')).length, 2);
  const counts = (await cli.json("tree")).filter(({ depth }) => depth < 2);
  assert.deepEqual(
    counts.map(({ annotations }) => annotations),
    [3, 2, 1],
  );
});

test("a project of format 1 has every one of its pages in the tree, and can be arranged", async (t) => {
  const cli = new Command(t);
  cpSync(join(root, "tests/fixtures/projects/format-1"), cli.folder, { recursive: true });
  const pages = async () => (await cli.json("tree")).flatMap(({ canvas }) => canvas ?? []).sort();
  const canvases = (await cli.canvases()).map(({ id }) => id).sort();
  assert.deepEqual(await pages(), canvases);
  await cli.postil("group", "scan.png", "letter.txt", "--as", "Deed");
  assert.match(await outline(cli), /Deed \.\.letter\.txt \.\.scan/);
  assert.deepEqual(await pages(), canvases);
});
