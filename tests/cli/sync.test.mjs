import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";
import { annotatorStore, token } from "./servers/annotator.mjs";
import { container, CONTAINERS } from "./servers/container.mjs";
import { assertQuiet, firstId, onHeratio, rewrite, textsThere, w3c } from "./syncing.mjs";

async function createEditDeleteAndPull(cli, server, canvas, foreign = w3c) {
  await cli.postil("sync");
  const ids = [];
  for (const text of [" one ", "two", "three"])
    ids.push(await cli.postil("annotate", canvas, "--xywh", "1,2,3,4", "--text", text));
  await cli.postil("sync");
  await assertQuiet(cli, server);
  const [{ id: iri }] = await cli.canvases();
  const there = (text) =>
    [...server.rows.keys()][textsThere(server).findIndex((own) => own.trim() === text)];
  server.add(foreign(iri, "theirs"));
  rewrite(server, there("two"), "two, corrected");
  await cli.postil("edit", ids[1], "--tag", "mine", "--xywh", "5,6,7,8");
  await cli.postil("delete", ids[2]);
  await cli.postil("sync");
  await assertQuiet(cli, server);
  assert.deepEqual(await cli.texts(), [[" one "], ["two, corrected", "mine"], ["theirs"]]);
  assert.match(
    JSON.stringify(server.rows.get(there("two, corrected"))),
    /(5,6,7,8|"x":5).*mine|mine.*(5,6,7,8|"x":5)/,
  );
  server.rows.delete(there("one"));
  await cli.postil("sync");
  assert.deepEqual([(await cli.texts()).length, server.rows.size], [2, 2]);
}

test("Heratio: create, edit, delete and pull", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  await createEditDeleteAndPull(cli, server, canvas);
  assert.ok(!readFileSync(cli.project).includes(cli.env.POSTIL_COOKIE));
  server.log.length = 0;
  await cli.postil("sync");
  assert.equal(
    server.log.length,
    3 + 2,
    "a search for each canvas and the world, and the test of the sign-in",
  );
});

for (const [name, quirks] of Object.entries(CONTAINERS)) {
  test(`${name}: create, edit, delete and pull`, async (t) => {
    const cli = new Command(t);
    const server = await container(cli, quirks);
    cli.env.POSTIL_TOKEN = quirks.token ?? "";
    await cli.postil("remote", "add", "notes", server.root.slice(0, -1), "--kind", "wap");
    await createEditDeleteAndPull(cli, server, await cli.addScan());
  });
}

for (const emulates of [false, true]) {
  test(`Annotator${emulates ? " with its own URLs and emulation" : ""}: create, edit, delete and pull`, async (t) => {
    const cli = new Command(t);
    const server = await annotatorStore(cli, emulates ? { emulates, collection: "notes" } : {});
    const urls = [
      "create=/notes",
      "read=/notes/:id",
      "update=/notes/:id",
      "destroy=/notes/:id",
    ].flatMap((url) => ["--url", url]);
    const options = emulates
      ? ["--emulate-http", "--emulate-json", "--token-url", `${server.url}/token`, ...urls]
      : [];
    cli.env.POSTIL_TOKEN = emulates ? "" : token();
    await cli.postil("remote", "add", "store", server.root, "--kind", "annotator", ...options);
    await createEditDeleteAndPull(cli, server, await cli.addScan(), (uri, text) => ({ uri, text }));
  });
}

test("an address on a Heratio site that is no record is refused as it was typed", async (t) => {
  const { cli, server } = await onHeratio(t);
  await cli.refuses(/:\d+\/nothing: the server has nothing/, "add", `${server.url}/nothing`);
});

test("a passage reaches an Annotator store with its range, and comes back as it was", async (t) => {
  const cli = new Command(t);
  const server = await annotatorStore(cli);
  cli.env.POSTIL_TOKEN = token();
  await cli.postil("remote", "add", "store", server.root, "--kind", "annotator");
  const letter = cli.write("letter.html", "<p>Dear sir,</p><p>the mill is sold.</p>");
  await cli.postil("annotate", letter, "--quote", "mill", "--text", "which?");
  const [{ target }] = await cli.exported();
  await cli.postil("sync");
  assert.deepEqual(server.rows.get(firstId(server)).json.ranges, [
    { start: "/p[2]", startOffset: 4, end: "/p[2]", endOffset: 8 },
  ]);
  rewrite(server, firstId(server), "the upper one");
  await cli.postil("sync");
  assert.deepEqual(
    [await cli.texts(), (await cli.exported())[0].target],
    [[["the upper one"]], target],
  );
  await assertQuiet(cli, server);
});

test("an Annotator store is paged, and its permissions and expired tokens are honoured", async (t) => {
  const cli = new Command(t);
  const server = await annotatorStore(cli);
  for (let n = 0; n < 205; n++)
    server.add({ uri: "https://example.org/", text: `${n}`, permissions: { update: ["another"] } });
  await cli.postil("remote", "add", "store", server.root, "--kind", "annotator");
  cli.env.POSTIL_TOKEN = token(new Date(0));
  await cli.refuses(/sign-in has expired/, "sync");
  cli.env.POSTIL_TOKEN = token();
  assert.equal((await cli.json("sync"))[0].received.created, 205);
  await cli.postil("edit", "1", "--text", "not mine to change");
  assert.match((await cli.attempt("sync")).stderr, /1 annotation refused/);
});

test("an expired sign-in changes nothing, even in the middle of a sync", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  await cli.postil("annotate", canvas, "--text", "private");
  await cli.postil("sync");
  server.fault = ({ path }) => void (path.endsWith("/search") && server.expire());
  for (const cookie of [cli.env.POSTIL_COOKIE, "archive_session=lapsed", ""]) {
    cli.env.POSTIL_COOKIE = cookie;
    await cli.refuses(/not signed in/, "sync");
    assert.deepEqual(await cli.texts(), [["private"]]);
  }
});

test("a lost answer doubles nothing and undoes nothing", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const id = await cli.postil("annotate", canvas, "--text", "once");
  const losing = async (lost) => {
    server.fault = ({ method, text }) => (method === lost && text !== "{}" ? "lose" : undefined);
    await cli.attempt("sync");
    server.fault = () => undefined;
  };
  await losing("POST");
  await cli.postil("edit", id, "--tag", "fleeting");
  await losing("PUT");
  await cli.postil("edit", id, "--untag", "fleeting");
  await cli.postil("sync");
  assert.deepEqual(
    [await cli.texts(), [...server.rows.values()].map(({ json }) => json.body.length)],
    [[["once"]], [1]],
  );
});

for (const [keep, expected] of Object.entries({
  mine: ["mine"],
  theirs: ["theirs"],
  both: ["theirs", "mine"],
})) {
  test(`a conflict waits while the rest syncs, and keeps ${keep}`, async (t) => {
    const { cli, server, canvas } = await onHeratio(t);
    const id = await cli.postil("annotate", canvas, "--text", "first");
    await cli.postil("sync");
    await cli.postil("edit", id, "--text", "mine");
    // The colleague saves between Postil's read and its write.
    server.fault = ({ method, text }) =>
      void (method === "PUT" && text !== "{}" && rewrite(server, firstId(server), "theirs"));
    assert.equal((await cli.attempt("sync")).status, 3);
    server.fault = () => undefined;
    assert.deepEqual(
      (await cli.json("conflicts")).map((one) => [one.id, one.mine.summary, one.theirs.summary]),
      [[id, "mine", "theirs"]],
    );
    await cli.postil("resolve", id, "--keep", keep);
    await cli.postil("sync");
    assert.deepEqual([(await cli.texts()).flat(), textsThere(server)], [expected, expected]);
    await assertQuiet(cli, server);
  });
}

test("an edit against a delete is a conflict, and many deletions at once are asked about", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  for (let n = 0; n < 8; n++) server.add(w3c(canvas, `note ${n}`));
  await cli.postil("sync");
  const id = firstId(server);
  server.rows.clear();
  await cli.postil("edit", id, "--text", "edited");
  assert.match((await cli.attempt("sync")).stderr, /8 annotations gone from the server at once/);
  assert.equal((await cli.texts()).length, 8);
  await cli.attempt("sync", "--accept-deletions");
  await cli.postil("resolve", id, "--keep", "mine");
  await cli.postil("sync");
  assert.deepEqual([await cli.texts(), textsThere(server)], [[["edited"]], ["edited"]]);
});

test("a refused edit is kept and becomes a reply, and a manifest's notes do not arrive twice", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const { id } = server.add(w3c(canvas, "a colleague's"), "colleague").json;
  for (const command of [["add", server.manifest], ["sync"], ["add", server.manifest]])
    await cli.postil(...command);
  await cli.postil("edit", id, "--text", "I read it otherwise");
  assert.equal((await cli.attempt("sync")).status, 3);
  assert.deepEqual(await cli.texts(), [["I read it otherwise"]]);
  await cli.postil("refused", id, "--make", "reply");
  await cli.postil("sync");
  const { json } = [...server.rows.values()][1];
  assert.deepEqual(
    [json.motivation, json.target, textsThere(server)],
    [
      ["replying", "commenting"],
      [canvas, id],
      ["a colleague's", "I read it otherwise"],
    ],
  );
  await assertQuiet(cli, server);
});

test("a master's coordinates are translated both ways without drift", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const master = cli.path("master.png");
  await run("vips", ["black", master, "3700", "2775"]);
  const id = await cli.postil("annotate", master, "--xywh", "371,372,1001,555", "--text", "mine");
  assert.match((await cli.attempt("sync")).stderr, /viewer will not show 1 annotation/);
  server.add(w3c(canvas, "theirs"));
  await cli.postil("link", master, canvas, "--manifest", server.manifest);
  for (const text of ["again", "and again"]) {
    await cli.postil("sync");
    rewrite(server, firstId(server), text);
    await cli.postil("edit", id, "--tag", text);
  }
  await cli.postil("sync");
  const { source, selector } = server.rows.get(firstId(server)).json.target;
  assert.deepEqual([source, selector.value], [canvas, "xywh=120,121,325,180"]);
  const [mine, theirs] = await cli.exported("annotorious", "--canvas", master);
  assert.deepEqual(
    [mine.target.selector.geometry.x, theirs.target.selector.geometry.w],
    [371, 92.5],
  );
  await assertQuiet(cli, server);
  await run("vips", ["black", cli.path("square.png"), "900", "900"]);
  const { stderr } = await cli.attempt(
    "link",
    cli.path("square.png"),
    server.canvas(2),
    "--manifest",
    server.manifest,
  );
  assert.match(stderr, /aspect ratio differs/);
});

test("credentials stay on their own server, and a container is never deleted", async (t) => {
  const cli = new Command(t);
  const [server, other] = [await container(cli), await container(cli)];
  const items = [{ ...w3c("https://example.org/", "trap"), id: server.root }];
  server.fault = ({ method, query }) =>
    method === "GET" &&
    !query.size && [200, { ...items[0], first: { items, next: `${other.root}?page=0` } }];
  cli.env.POSTIL_TOKEN = "secret";
  await cli.postil("remote", "add", "notes", server.root, "--kind", "wap");
  await cli.postil("sync");
  await cli.postil("delete", server.root);
  assert.equal((await cli.attempt("sync")).status, 3);
  assert.deepEqual(
    [server.writes(), other.log.map(({ headers }) => headers.authorization)],
    [[], [undefined, undefined]],
  );
});

test("a dry run, a local annotation, an unchosen source and a read-only server send nothing", async (t) => {
  const cli = new Command(t);
  const [server, closed] = [await container(cli), await container(cli, { readOnly: true })];
  const file = await cli.addScan("chosen/scan.png");
  await run("vips", ["black", cli.path("other.png"), "9", "9"]);
  await cli.postil("annotate", cli.path("other.png"), "--text", "unchosen");
  await cli.postil("keep-local", await cli.postil("annotate", file, "--text", "local"));
  await cli.postil("annotate", file, "--text", "shared");
  await cli.postil("remote", "add", "open", server.root, "--kind", "wap", "--source", "chosen");
  await cli.postil("remote", "add", "closed", closed.root, "--kind", "wap");
  assert.equal((await cli.json("sync", "open", "--dry-run"))[0].sent.created, 1);
  assert.deepEqual(server.writes(), []);
  assert.match((await cli.attempt("sync")).stderr, /closed: 2 annotations refused/);
  assert.deepEqual(textsThere(server), ["shared"]);
});
