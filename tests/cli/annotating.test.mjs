import assert from "node:assert/strict";
import { existsSync, readFileSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { scan } from "../support/pictures.mjs";
import { binary, root, run } from "../support/workspace.mjs";
import { assertMeetsW3c, Command, SHAPES } from "./command.mjs";

test("an annotation is made, changed, trashed and restored", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  const options = ["--xywh", "10,20,30,40", "--text", "-- Seal's “cord”", "--tag", "seal"];
  const id = await cli.postil("--author", "Reader", "annotate", file, ...options, "--tag", "wax");
  await cli.postil("edit", id, "--xywh", "1,2,3,4", "--untag", "wax", "--tag", "red");
  const [{ target, body, creator }] = await cli.exported();
  const [canvas] = await cli.canvases();
  assert.match(canvas.id, /^ni:\/\/\/sha-256;[\w-]{43}$/);
  assert.deepEqual([canvas.kind, canvas.width, canvas.annotations], ["image", 1200, 1]);
  assert.deepEqual([target.source, target.selector.value], [canvas.id, "xywh=1,2,3,4"]);
  assert.deepEqual(
    body.map(({ value }) => value),
    ["-- Seal's “cord”", "seal", "red"],
  );
  assert.equal(creator.name, "Reader");
  await cli.postil("delete", id);
  assert.deepEqual(await cli.exported(), []);
  await cli.refuses(/in the trash/, "edit", id, "--text", "x");
  await cli.postil("restore", id);
  assert.deepEqual((await cli.exported())[0].body, body);
});

test("every shape meets the W3C's assertions and comes back the same", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  for (const [name, selector] of Object.entries(SHAPES)) {
    await cli.postil("annotate", file, ...selector, "--text", name, "--tag", "shape");
  }
  await cli.postil("annotate", file, "--xywh", "1,1,1,1");
  const selectors = async () => (await cli.annotations()).map(({ target }) => target.selector);
  const [before, exported] = [await selectors(), await cli.exported()];
  await assertMeetsW3c(t, exported);
  assert.deepEqual(
    before.slice(0, 7).map(({ type }) => type),
    ["RECTANGLE", "RECTANGLE", "POLYGON", "ELLIPSE", "LINE", "POLYLINE", "MULTIPOLYGON"],
  );
  cli.startAfresh();
  await cli.postil("import", cli.write("out.json", exported));
  await cli.postil("add", file);
  assert.deepEqual(await selectors(), before);
  assert.deepEqual(
    (await cli.canvases()).map((canvas) => canvas.annotations),
    [9],
  );
});

test("a folder is added in natural order, without its bad files and only once", async (t) => {
  const cli = new Command(t);
  for (const n of [10, 2, 1]) cli.write(`deeds/Page ${n}.PNG`, scan([n, n, n]));
  truncateSync(cli.write("deeds/cut.png", scan()), 500);
  cli.write("deeds/letter.jpg", Buffer.from([0, 1, 2, 3, 0, 0, 0, 0]));
  const { status, stderr } = await cli.attempt("add", cli.path("deeds"));
  assert.equal(status, 3);
  assert.match(stderr, /cut\.png: The file is cut short/);
  assert.match(stderr, /letter\.jpg: It is not/);
  await cli.attempt("add", cli.path("deeds"));
  const labels = (await cli.canvases()).map(({ label }) => label);
  assert.deepEqual(labels, ["Page 1.PNG", "Page 2.PNG", "Page 10.PNG"]);
  await cli.refuses(/gone\.png: there is no such file/, "add", cli.path("gone.png"));
});

test("an impossible shape is refused by its cause, and a crossing outline is not", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  await cli.refuses(/above 0/, "annotate", file, "--xywh", "1,1,0,5");
  await cli.refuses(/four numbers/, "annotate", file, "--xywh", "1,1,NaN,5");
  await cli.refuses(/outside the canvas/, "annotate", file, "--xywh", "5000,1,5,5");
  await cli.refuses(/three different/, "annotate", file, "--svg", '<polygon points="1,1 2,2"/>');
  await cli.refuses(/no shape/, "annotate", file, "--svg", "<svg><text>x</text></svg>");
  await cli.postil("annotate", file, "--svg", '<polygon points="0,0 0,0 9,9 9,0 0,9"/>');
  assert.equal((await cli.exported()).length, 1);
});

test("what is not this Postil's project is left untouched", async (t) => {
  const cli = new Command(t);
  await cli.refuses(/no such project/, "list");
  assert.ok(!existsSync(cli.project));
  const file = await cli.addScan();
  await cli.refuses(/is the project/, "export", "-o", cli.project);
  await run("sqlite3", [cli.project, "PRAGMA user_version = 99"]);
  for (const [path, cause] of [
    [cli.project, /newer Postil/],
    [file, /not a Postil project/],
  ]) {
    const before = readFileSync(path);
    cli.project = path;
    await cli.refuses(cause, "add", file);
    assert.deepEqual(readFileSync(path), before);
  }
  assert.equal((await cli.attempt("lsit")).status, 2);
});

test("undo and redo step through creation, edits and deletion", async (t) => {
  const cli = new Command(t);
  const id = await cli.postil("annotate", cli.write("scan.png", scan()), "--text", "one");
  await cli.postil("edit", id, "--text", "two");
  await cli.postil("delete", id);
  const seen = [];
  for (const step of ["undo", "undo", "undo", "redo", "redo", "redo"]) {
    await cli.postil(step);
    seen.push((await cli.texts()).join());
  }
  assert.deepEqual(seen, ["two", "one", "", "one", "two", ""]);
});

test("the interface's types are those of the Rust code", async () => {
  const committed = readFileSync(`${root}/ui/src/kit/api/bindings.ts`, "utf8").trim();
  const advice = "run: target/debug/postil bindings > ui/src/kit/api/bindings.ts";
  assert.ok((await run(binary, ["bindings"])).stdout.trim() === committed, advice);
});
