// A project that has come from another system on a drive, and names that must be legal on every system.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, renameSync, utimesSync } from "node:fs";
import { test } from "node:test";
import { assertQuarters, quarters } from "../support/quarters.mjs";
import { run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";

const namesIn = async (cli) => (await cli.postil("tree")).normalize().toLowerCase();

/** As a copy to another file system leaves a file. */
const touch = (path) => utimesSync(path, 1e9, 1e9);

test("files are found though their letter case and the coding of their accents have changed", async (t) => {
  const cli = new Command(t);
  const id = await cli.postil(
    "annotate",
    cli.write("boîte/lettre é.png", quarters(400, 600)),
    ...["--xywh", "20,20,100,100"],
  );
  const [before, folder] = [await namesIn(cli), cli.path("BOÎTE".normalize("NFD"))];
  const file = `${folder}/${"Lettre É.PNG".normalize("NFD")}`;
  renameSync(cli.path("boîte"), folder);
  renameSync(`${folder}/lettre é.png`, file);
  touch(file);
  assertQuarters(await cli.cropped(id), "red");
  await cli.postil("add", folder);
  assert.deepEqual(await cli.pages(), ["lettre é.png ready 1"]);
  assert.equal(await namesIn(cli), before);
});

test("files on the project's drive are found under the name that another system gave that drive", async (t) => {
  for (const folder of ["Q:\\Box 1", "/Volumes/USB/Box 1", "/media/reader/USB/Box 1"]) {
    const cli = new Command(t);
    mkdirSync(cli.path("Projects"));
    cli.project = cli.path("Projects/work.postil");
    const [file, separator] = [cli.write("Box 1/a.bmp", ""), folder[0] === "/" ? "/" : "\\"];
    const picture = (turn) => run("ffmpeg", ["-y", "-i", cli.path("a.png"), "-vf", turn, file]);
    cli.write("a.png", quarters(400, 600));
    await picture("null");
    const id = await cli.postil("annotate", file, "--xywh", "20,20,100,100");
    const path = `${folder}${separator}a.bmp`;
    await run("sqlite3", [
      cli.project,
      `UPDATE files SET path = '${path}', absolute_path = '${path}';
       UPDATE sources SET location = '${folder}' WHERE location = '../Box 1'`,
    ]);
    // Another scan of the same name and size is not it.
    await picture("hflip");
    assert.deepEqual(await cli.pages(), ["a.bmp missing 1"], folder);
    await picture("null");
    assertQuarters(await cli.cropped(id), "red");
    const { stdout } = await run("sqlite3", [
      cli.project,
      "SELECT path FROM files UNION SELECT location FROM sources WHERE kind = 'folder'",
    ]);
    assert.equal(stdout, "../Box 1\n../Box 1/a.bmp\n");
  }
});

test("a published site has only names that Windows allows", async (t) => {
  const cli = new Command(t);
  await cli.postil("add", cli.write("one/a.png", quarters(40, 60)));
  await cli.postil("add", cli.write("two/b.png", quarters(60, 40)));
  await cli.postil("rename", "one", "Aux");
  await cli.postil("rename", "two", "x".repeat(300));
  await cli.postil("publish", cli.path("site"), "--base-url", "https://example.org/site");
  const names = readdirSync(cli.path("site"), { recursive: true }).flatMap((path) =>
    path.split("/"),
  );
  assert.equal(names.filter((name) => name === "manifest.json").length, 2);
  for (const name of names) assert.doesNotMatch(name, /^aux$|[:*?"<>|\\]|[. ]$|.{256}/i);
});
