// Searching and correcting pages' text, and where that meets undo, importing and changed files.
import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { alto } from "../support/page-texts.mjs";
import { scan } from "../support/pictures.mjs";
import { run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";

async function withText(t, lines) {
  const cli = new Command(t);
  const [page, file] = [cli.write("box/deed.png", scan()), cli.write("box/deed.xml", alto(lines))];
  await cli.postil("add", cli.path("box"));
  const found = async (query, ...options) =>
    (await cli.json("search", query, "--in", "text", ...options)).map(({ text }) => text);
  const shown = async (canvas = page) =>
    (await cli.json("text", canvas)).map(({ text, state }) => `${text}: ${state}`);
  return { cli, page, file, found, shown };
}

test("words are found over a line's end, with long s, without accents, and with one letter wrong", async (t) => {
  const lines = [
    "the Waſſer mill at the inter-",
    "section of Église Road, well-",
    "known to Tbomas",
    "东京都 mill",
  ];
  const { cli, found } = await withText(t, lines);
  for (const [query, expected, ...options] of [
    ["wasser", [0]],
    ["intersection", [0]],
    ['"the intersection of"', [0]],
    ["section", [1]],
    ["eglise", [1]],
    ["well-known", [1]],
    ["京都", [3]],
    ["mil", [0, 3]],
    ['"mil"', []],
    ["mill wasser", [0]],
    ["mill nowhere", []],
    ["thomas", []],
    ["thomas", [2], "--tolerant"],
    ["waser", [0], "--tolerant"],
    ["roads", [1], "--tolerant"],
    ["thamas", [], "--tolerant"],
    ["mill source:box", [0, 3]],
    ["mill tag:x", []],
    ['* NEAR( " OR', []],
  ]) {
    assert.deepEqual(
      await found(query, ...options),
      expected.map((index) => lines[index]),
      query,
    );
  }
  const [{ canvas, line, xywh }] = await cli.json("search", "eglise", "--in", "text");
  assert.deepEqual(
    [canvas, line, xywh],
    [(await cli.canvases())[0].id, (await cli.json("text", canvas))[1].id, [350, 200, 120, 40]],
  );
  assert.deepEqual(await cli.json("search", "mill"), []);
  assert.match(await cli.remarks("search", "mill", "--in", "text", "--limit", "1"), /more than 1/);
});

test("a correction is searched, undone, redone and kept in the history", async (t) => {
  const { cli, page, found, shown } = await withText(t, ["tbe old mill", "by the stream"]);
  const [{ id }] = await cli.json("text", page);
  const corrected = await cli.json("correct", id, "--text", "the old fulling mill");
  assert.deepEqual(corrected.words.at(-1), { text: "mill", xywh: [350, 100, 120, 40] });
  assert.deepEqual([await found("fulling"), await found("tbe")], [["the old fulling mill"], []]);
  await cli.postil("undo");
  assert.deepEqual(
    [await shown(), await found("fulling")],
    [["tbe old mill: machine", "by the stream: machine"], []],
  );
  await cli.postil("redo");
  assert.equal((await shown())[0], "the old fulling mill: corrected");
  const history = await cli.json("text", page, "--history");
  assert.deepEqual(
    [history.length, history[0].before, history[0].after],
    [4, ["tbe old mill"], ["the old fulling mill"]],
  );
  await cli.postil("text", page, "--restore", history.at(-1).version);
  assert.equal((await shown())[0], "tbe old mill: machine");
  await cli.refuses(/no longer has that line/, "correct", `${id}9`, "--text", "x");
});

test("reading a page again keeps its corrections unless asked", async (t) => {
  const { cli, page, file, shown } = await withText(t, ["one", "tvvo", "three"]);
  await cli.postil("correct", (await cli.json("text", page))[1].id, "--text", "two");
  assert.equal(await cli.remarks("add", cli.path("box")), "");
  cli.write("box/deed.xml", alto(["One", "Too", "Three"]));
  assert.match(await cli.remarks("add", cli.path("box")), /corrected \(1\) are kept/);
  const merged = ["One: machine", "two: corrected", "Three: machine"];
  assert.deepEqual(await shown(), merged);
  assert.match(
    await cli.remarks("import", cli.write("bare.txt", "no places"), "--onto", page),
    /keeps its text/,
  );
  await cli.postil("import", file, "--overwrite-corrections");
  assert.equal((await shown())[1], "Too: machine");
  await cli.postil("undo");
  assert.deepEqual(await shown(), merged);
});

test("a page's text follows its file when that is moved or turned, and is in a backup", async (t) => {
  const { cli, page, found } = await withText(t, ["mill"]);
  await cli.postil("correct", (await cli.json("text", page))[0].id, "--text", "weir");
  renameSync(cli.path("box"), cli.path("moved"));
  await cli.postil("add", cli.path("moved"));
  assert.deepEqual([await found("weir"), await found("mill")], [["weir"], []]);
  const [{ id }] = await cli.canvases();
  await run("vips", ["rot", cli.path("moved/deed.png"), cli.path("turned.png"), "d90"]);
  renameSync(cli.path("turned.png"), cli.path("moved/deed.png"));
  await cli.postil("attach", id, cli.path("moved/deed.png"), "--shapes", "turn-right");
  assert.deepEqual((await cli.json("text", id))[0].xywh, [760, 50, 40, 120]);
  await cli.postil("undo");
  await cli.postil("backup", cli.path("copy.postil"));
  cli.project = cli.path("copy.postil");
  assert.deepEqual((await cli.json("search", "weir", "--in", "text"))[0].xywh, [50, 100, 120, 40]);
});
