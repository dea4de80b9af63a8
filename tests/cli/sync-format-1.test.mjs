// Projects that the first release left in the middle of a sync, with its servers as they then were.
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root, run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";
import { annotatorStore, token } from "./servers/annotator.mjs";
import { container } from "./servers/container.mjs";
import { heratio } from "./servers/heratio.mjs";
import { assertQuiet, rewrite, textsThere } from "./syncing.mjs";

const WITH_ADDRESSES = {
  annotations: ["id", "alias"],
  canvases: ["iri", "content"],
  conflicts: ["model"],
  counterparts: ["remote_id", "sent", "mine", "theirs"],
  originals: ["alias", "json"],
  remotes: ["settings"],
  revisions: ["model"],
  sources: ["location", "details"],
};

/** The server has another port at each run, so the fixture's addresses are changed to it. */
async function resume(cli, server, name) {
  const fixture = join(root, "tests/fixtures/mid-sync", name);
  const saved = readFileSync(`${fixture}.json`, "utf8");
  const { url } = JSON.parse(saved);
  for (const [id, row] of JSON.parse(saved.replaceAll(url, server.url)).rows)
    server.rows.set(id, row);
  cpSync(`${fixture}.postil`, cli.project);
  const updates = Object.entries(WITH_ADDRESSES).flatMap(([table, columns]) =>
    columns.map(
      (column) => `UPDATE ${table} SET ${column} = replace(${column}, '${url}', '${server.url}');`,
    ),
  );
  await run("sqlite3", [cli.project, updates.join("")]);
}

test("waiting, unanswered, conflicting and refused work syncs on with Heratio", async (t) => {
  const cli = new Command(t);
  const server = await heratio(cli);
  cli.env.POSTIL_COOKIE = server.signIn();
  await resume(cli, server, "heratio-format-1");
  const { stdout, stderr } = await cli.attempt("--json", "sync");
  assert.doesNotMatch(stderr, /error/);
  const [report] = JSON.parse(stdout);
  assert.deepEqual(
    [report.sent, report.received, report.conflicts, report.refused],
    [{ created: 1, edited: 1, deleted: 1 }, { created: 0, edited: 0, deleted: 0 }, 1, 1],
  );
  await cli.postil("resolve", (await cli.json("conflicts"))[0].id, "--keep", "mine");
  await cli.postil("refused", (await cli.json("refused"))[0].id, "--make", "nothing");
  await cli.postil("sync");
  const expected = [
    "<p>wax&nbsp;seal</p>",
    "a colleague's",
    "a reply",
    "edited",
    "embedded",
    "mine",
    "synced",
    "unanswered",
    "waiting",
  ];
  assert.deepEqual(
    [textsThere(server).sort(), (await cli.texts()).flat().sort()],
    [expected, expected],
  );
  await assertQuiet(cli, server);
  assert.deepEqual(
    [await cli.json("search", "nbsp"), (await cli.json("search", "seal")).length],
    [[], 1],
  );

  const second = await container(cli);
  await cli.postil("remote", "add", "second", second.root, "--kind", "wap");
  await cli.postil("sync", "second");
  assert.deepEqual(textsThere(second).sort(), [
    "a reply",
    "edited",
    "mine",
    "synced",
    "unanswered",
    "waiting",
  ]);
});

test("joined notes and dropped places are made whole on an Annotator store", async (t) => {
  const cli = new Command(t);
  const server = await annotatorStore(cli);
  cli.env.POSTIL_TOKEN = token();
  await resume(cli, server, "annotator-format-1");
  const joined = [...server.rows].find(([, { json }]) => json.text.startsWith("note two"))[0];
  rewrite(server, joined, "note two, corrected\n\nwords two");
  await cli.postil("sync");
  const expected = [["note one", "words one"], ["note two, corrected", "words two"], ["place"]];
  assert.deepEqual(await cli.texts(), expected);
  await assertQuiet(cli, server);
  cli.startAfresh();
  await cli.postil("remote", "add", "store", server.root, "--kind", "annotator");
  await cli.postil("sync");
  assert.deepEqual(
    [(await cli.texts()).sort(), (await cli.json("search", "kind:place")).length],
    [expected, 1],
  );
});
