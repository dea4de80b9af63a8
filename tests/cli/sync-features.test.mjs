// Sync where it meets other features: import, undo, links, a second remote, accounts and threads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";
import { annotatorStore, token } from "./servers/annotator.mjs";
import { container } from "./servers/container.mjs";
import { assertQuiet, firstId, onHeratio, rewrite, textsThere, w3c } from "./syncing.mjs";

/** Turns to a second person's new project on the same site. */
async function asColleague(cli, server) {
  cli.startAfresh();
  await cli.postil("remote", "add", "archive", server.url, "--kind", "heratio");
}

for (const history of [false, true]) {
  test(`a newer export ${history ? "with its history is sent" : "waits as a conflict"}`, async (t) => {
    const { cli, server, canvas } = await onHeratio(t);
    const id = await cli.postil("annotate", canvas, "--xywh", "1,2,3,4", "--text", "older");
    await cli.postil("sync");
    await cli.postil("edit", id, "--text", "newer");
    await cli.postil("export", "-o", cli.path("a.json"), ...(history ? ["--history"] : []));
    await asColleague(cli, server);
    await cli.postil("import", cli.path("a.json"));
    assert.equal((await cli.attempt("sync")).status, history ? 0 : 3);
    assert.deepEqual(await cli.texts(), [["newer"]]);
    if (!history) await cli.postil("resolve", id, "--keep", "mine");
    await cli.postil("sync");
    assert.deepEqual(textsThere(server), ["newer"]);
  });
}

test("undoing an import deletes nothing on the server", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const { json } = server.add(w3c(canvas, "first"));
  await cli.postil("import", cli.write("in.json", json));
  await cli.postil("sync");
  rewrite(server, json.id, "later");
  for (const command of ["sync", "undo", "sync"]) await cli.postil(command);
  assert.deepEqual([textsThere(server), await cli.texts()], [["later"], [["later"]]]);
});

test("a shape on a manifest's own page is not scaled for the master that is linked to it", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  await run("vips", ["black", cli.path("master.png"), "4800", "3600"]);
  await cli.postil("link", cli.path("master.png"), canvas, "--manifest", server.manifest);
  await cli.postil("annotate", canvas, "--xywh", "100,100,100,100");
  await cli.postil("sync");
  server.edit(
    firstId(server),
    (json) => ((json.target.selector.value = "xywh=110,100,100,100"), json),
  );
  await cli.postil("sync");
  const [{ target }] = await cli.exported("w3c", "--canvas", canvas);
  assert.equal(target.selector.value, "xywh=110,100,100,100");
});

test("what came from a remote or a manifest goes to another only by choice", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const open = await container(cli);
  const { id } = server.add(w3c(canvas, "private"), "reader", "private").json;
  const page = { id: "https://example.org/page", type: "Canvas", width: 900, height: 900 };
  const embedded = { ...w3c(page.id, "embedded"), id: "https://example.org/note" };
  const items = [{ ...page, annotations: [{ type: "AnnotationPage", items: [embedded] }] }];
  await cli.postil("add", cli.write("manifest.json", { type: "Manifest", items }));
  await cli.postil("annotate", canvas, "--text", "own");
  await cli.postil("remote", "add", "open", open.root, "--kind", "wap");
  await cli.postil("sync", "archive");
  await cli.postil("reply", id, "--text", "a reply to it");
  const { stderr } = await cli.attempt("sync");
  assert.match(stderr, /open: 2 annotations from another remote or a manifest, and not sent/);
  assert.deepEqual(textsThere(open), ["own"]);
  assert.deepEqual(await cli.json("search", "sync:waiting"), []);
  await cli.postil("share", id, "--with", "open");
  await cli.postil("sync", "open");
  assert.deepEqual(textsThere(open), ["own", "private", "a reply to it"]);
  await cli.postil("remote", "set", "open", "--forward", "manifests");
  await cli.postil("sync");
  assert.deepEqual(
    [textsThere(open).at(-1), textsThere(server).includes("embedded")],
    ["embedded", false],
  );
});

test("another Heratio account trashes nothing private, and still takes real deletions", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  await cli.postil("annotate", canvas, "--text", "private");
  const { id } = server.add(w3c(canvas, "public")).json;
  await cli.postil("sync");
  server.rows.delete(id);
  cli.env.POSTIL_COOKIE = server.signIn("another");
  const writes = server.writes().length;
  assert.match(
    (await cli.attempt("sync", "--accept-deletions")).stderr,
    /1 annotation private to another account/,
  );
  assert.deepEqual([await cli.texts(), server.writes().length], [[["private"]], writes]);
});

test("on other servers, what vanishes under another account is asked about", async (t) => {
  const cli = new Command(t);
  const server = await container(cli);
  cli.env.POSTIL_TOKEN = "reader:one";
  await cli.postil("remote", "add", "notes", server.root, "--kind", "wap");
  await cli.postil("annotate", await cli.addScan(), "--text", "private");
  await cli.postil("sync");
  server.rows.clear();
  cli.env.POSTIL_TOKEN = "another:two";
  assert.equal((await cli.attempt("sync")).status, 3);
  assert.deepEqual(await cli.texts(), [["private"]]);
  cli.env.POSTIL_TOKEN = "reader:a new password";
  await cli.postil("sync");
  assert.deepEqual(await cli.texts(), []);
});

test("a parent that is deleted and restored takes its replies to its new id", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const parent = await cli.postil("annotate", canvas, "--text", "parent");
  await cli.postil("reply", parent, "--text", "mine");
  await cli.postil("sync");
  const target = [canvas, firstId(server)];
  server.add({ ...w3c(canvas, "a colleague's"), motivation: "replying", target }, "colleague");
  for (const command of [["sync"], ["delete", parent], ["sync"], ["restore", parent], ["sync"]])
    await cli.postil(...command);
  const [mine, , restored] = [...server.rows.values()].map(({ json }) => json);
  assert.deepEqual(mine.target, [canvas, restored.id]);
  assert.equal(
    (await cli.json("search", "sync:partial")).length,
    1,
    "the colleague's reply is theirs to change",
  );
  await assertQuiet(cli, server);
  await asColleague(cli, server);
  await cli.postil("add", server.manifest);
  await cli.postil("sync");
  const report = await cli.postil("export", "--format", "html");
  assert.match(report, /parent[^]*mine[^]*colleague/);
  assert.equal((await cli.canvases()).length, 3, "no reply waits on a placeholder");
});

test("an Annotator store carries threads, transcriptions, places and cells whole", async (t) => {
  const cli = new Command(t);
  const server = await annotatorStore(cli);
  cli.env.POSTIL_TOKEN = token();
  const addStore = () => cli.postil("remote", "add", "store", server.root, "--kind", "annotator");
  const body = ["commenting", "transcribing"].map((purpose) => ({
    type: "TextualBody",
    purpose,
    value: purpose,
  }));
  const id = "urn:uuid:00000000-0000-4000-8000-000000000001";
  await addStore();
  await cli.postil(
    "import",
    cli.write("in.json", { id, type: "Annotation", body, target: "https://example.org/" }),
  );
  await cli.postil("sync");
  await cli.postil("annotate", "world", "--wkt", "POINT(2 48)", "--text", "place");
  await cli.postil(
    "annotate",
    cli.write("rents.csv", "a,b\n1,2\n"),
    "--cells",
    "B2",
    "--text",
    "cell",
  );
  await cli.postil("sync");
  server.add({ uri: "https://example.org/", text: "their reply", references: [1] });
  rewrite(server, "1", "corrected");
  await cli.postil("sync");
  const selectors = async () =>
    (await cli.annotations()).map(({ target }) => target.selector?.type).sort();
  const expected = [await selectors(), (await cli.texts()).sort()];
  assert.deepEqual(expected[1], [
    ["cell"],
    ["corrected", "transcribing"],
    ["place"],
    ["their reply"],
  ]);
  assert.equal((await cli.json("search", "sync:synced")).length, 4);
  cli.startAfresh();
  await addStore();
  await cli.postil("sync");
  assert.deepEqual([await selectors(), (await cli.texts()).sort()], expected);
  const reply = (await cli.exported()).find(({ motivation }) => motivation === "replying");
  assert.equal(reply.target, id);
});

test("a part that a server drops is named, and the annotation is not called synced", async (t) => {
  const cli = new Command(t);
  const server = await annotatorStore(cli, { dropsUnknown: true });
  cli.env.POSTIL_TOKEN = token();
  await cli.postil("remote", "add", "store", server.root, "--kind", "annotator");
  await cli.postil("annotate", "world", "--wkt", "POINT(2 48)", "--text", "place");
  assert.match(
    (await cli.attempt("sync")).stderr,
    /1 annotation on the server only in part \(missing: place\)/,
  );
  assert.deepEqual(await cli.json("search", "sync:synced"), []);
  await assertQuiet(cli, server);
});

test("a first sync receives every annotation on the world map", async (t) => {
  const { cli, server } = await onHeratio(t);
  for (let n = 0; n < 7; n++) {
    const selector = { type: "GeoSelector", value: `POINT(${n} 1)` };
    server.add({ ...w3c("", `place ${n}`), target: { source: "urn:x-postil:world", selector } });
  }
  assert.equal((await cli.json("sync"))[0].received.created, 7);
});
