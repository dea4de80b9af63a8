// Sync as the people at an archive see it, in Heratio's two viewers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "../support/workspace.mjs";
import { assertMeetsW3c, SHAPES } from "./command.mjs";
import { isListed, madeInEditor, savedInEditor } from "./servers/mirador.mjs";
import { assertQuiet, firstId, onHeratio, w3c } from "./syncing.mjs";

/** Twice the size of the manifest's canvases. */
const MASTER = { width: 2400, height: 1800 };
const records = (server) => [...server.rows.values()].map(({ json }) => json);
const boxes = async (cli) =>
  (await cli.annotations()).map(({ target: { selector } }) =>
    ["x", "y", "w", "h"].map((key) => selector.geometry[key]),
  );

test("the record's own viewer is read, and its annotations stay under its name", async (t) => {
  const { cli, server } = await onHeratio(t, 3, MASTER);
  const { id } = server.add(w3c(server.picture(2), "theirs")).json;
  await cli.postil("sync");
  assert.equal((await cli.exported("w3c", "--canvas", server.canvas(2))).length, 1);
  assert.deepEqual(await boxes(cli), [[50, 100, 15, 20]]);
  await cli.postil("edit", id, "--xywh", "60,100,15,20");
  await cli.postil("sync");
  const targets = records(server).map(({ target }) => [target.source, target.selector.value]);
  assert.deepEqual(targets, [[server.picture(2), "xywh=120,200,30,40"]]);
  await assertQuiet(cli, server);
});

for (const [pages, name] of [
  [1, "picture"],
  [3, "canvas"],
]) {
  test(`with the record's viewer chosen, a record of ${pages} gets new ones under its ${name}`, async (t) => {
    const { cli, server, canvas } = await onHeratio(t, pages, MASTER);
    await cli.postil("remote", "set", "archive", "--viewer", "record");
    await cli.postil("annotate", canvas, "--xywh", "10,20,30,40");
    assert.match(
      (await cli.attempt("sync")).stderr,
      /they will show in the viewer on a record's own page/,
    );
    await cli.postil("remote", "set", "archive", "--viewer", "manifest");
    await assertQuiet(cli, server);
    assert.deepEqual(
      records(server).map(({ target }) => target.source),
      [server[name](1)],
    );
  });
}

test("a linked master is read under the record's name, with no manifest in the project", async (t) => {
  const { cli, server, canvas } = await onHeratio(t, 1, MASTER);
  cli.startAfresh();
  await cli.postil("remote", "add", "archive", server.url, "--kind", "heratio");
  await run("vips", ["black", cli.path("master.png"), "4800", "3600"]);
  await cli.postil("link", cli.path("master.png"), canvas, "--manifest", server.manifest);
  server.add(w3c(server.picture(1), "theirs"));
  await cli.postil("sync");
  assert.deepEqual(await boxes(cli), [[200, 400, 60, 80]]);
});

test("a person can add a derivative's name, which then stays while it is in use", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const picture = `${server.url}/reference.png`;
  await run("vips", ["black", cli.path("reference.png"), "600", "450"]);
  server.add(w3c(`${picture}/canvas/1`, "theirs"));
  assert.deepEqual((await cli.json("page-name", canvas, "--add", picture))[0].size, [600, 450]);
  await cli.postil("sync");
  assert.deepEqual(await boxes(cli), [[200, 400, 60, 80]]);
  await cli.refuses(/synced under this name/, "page-name", canvas, "--remove", picture);
});

test("Mirador lists all that is sent", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const ids = [];
  for (const shape of Object.values(SHAPES))
    ids.push(await cli.postil("annotate", canvas, ...shape));
  await cli.postil("reply", ids[0], "--text", "a reply");
  await cli.postil("sync");
  await cli.postil("edit", ids[1], "--text", "a note that came later");
  await cli.postil("sync");
  assert.deepEqual(records(server).map(isListed), Array(ids.length + 1).fill(true));

  const posted = server.writes().filter(({ method }) => method === "POST");
  await assertMeetsW3c(
    t,
    posted.map(({ text }) => ({ ...JSON.parse(text), id: ids[0] })),
  );
});

test("Mirador's HTML is shown as words, and its next save keeps what Postil edited", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const { id } = server.add(
    madeInEditor(canvas, "<p>wax&nbsp;<strong>seal</strong></p>", [10, 20, 30, 40]),
  ).json;
  await cli.postil("sync");
  assert.match(await cli.postil("search", "wax"), /: wax seal$/);
  assert.deepEqual(await cli.json("search", "nbsp"), []);
  await cli.postil("edit", id, "--text", "a < b", "--xywh", "50,60,70,80", "--tag", "mine");
  await cli.postil("sync");
  server.edit(firstId(server), (json) => savedInEditor(json, { dx: 5 }));
  assert.equal(
    records(server)[0].target,
    `${canvas}#xywh=55,60,70,80`,
    "which search no longer finds",
  );
  await cli.postil("sync");
  assert.deepEqual(
    [await cli.texts(), await boxes(cli)],
    [[["<p>a &lt; b</p>", "mine"]], [[55, 60, 70, 80]]],
  );
  await assertQuiet(cli, server);
});

test("who sees the visibility “project” is said before the first push", async (t) => {
  const { cli, server } = await onHeratio(t);
  const options = ["--kind", "heratio", "--visibility", "project", "--project-id", "7"];
  await cli.postil("remote", "add", "team", server.url, ...options);
  assert.match((await cli.attempt("sync", "team")).stderr, /The project's other members will not/);
});
