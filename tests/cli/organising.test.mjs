import assert from "node:assert/strict";
import { on, once } from "node:events";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { readHtml } from "../support/archive.mjs";
import { underWine } from "../support/workspace.mjs";
import { assertMeetsW3c, Command } from "./command.mjs";
import { container } from "./servers/container.mjs";
import { heratio } from "./servers/heratio.mjs";

const found = async (cli, query) =>
  (await cli.json("search", query)).map(({ bodies }) => bodies[0].value);
const tagsOf = async (cli) =>
  Object.fromEntries((await cli.json("tag", "list")).map(({ tag, count }) => [tag, count]));

async function withNotes(t, notes) {
  const cli = new Command(t);
  const file = await cli.addScan();
  const ids = [];
  for (const [text, ...options] of notes)
    ids.push(await cli.postil("annotate", file, "--text", text, ...options));
  return { cli, file, ids };
}

test("search ignores case and accents, reads Chinese and Japanese, and filters", async (t) => {
  const [japanese, chinese, french, german] = [
    "私はTropyを愛しています",
    "北京大学的图书馆",
    "L’Évêque **de** Nîmes",
    "Große Straße",
  ];
  const { cli, ids } = await withNotes(t, [
    [japanese, "--xywh", "1,2,3,4", "--tag", "wax seal"],
    [chinese, "--tag", "seal", "--author", "Map Room"],
    [french, "--svg", '<circle cx="9" cy="9" r="5"/>'],
    [german],
  ]);
  await cli.postil("edit", ids[3], "--review", "approved");
  const year = new Date().getUTCFullYear();
  const queries = {
    tropy: [japanese],
    愛し: [japanese],
    大学: [chinese],
    大图: [],
    "EVEQUE nim": [french],
    '"eveque de nimes"': [french],
    '"nimes de"': [],
    strasse: [german],
    seal: [chinese, japanese],
    "tag:seal": [chinese],
    'tag:"Wax Seal"': [japanese],
    "author:map": [chinese],
    "kind:ellipse": [french],
    "purpose:tagging kind:rectangle": [japanese],
    "review:approved": [german],
    [`date:${year} gro`]: [german],
    [`before:${year}`]: [],
    [`after:${year - 1}-12-31 gro`]: [german],
    "source:postil-test gro sync:local": [german],
    "source:elsewhere": [],
  };
  for (const [query, expected] of Object.entries(queries))
    assert.deepEqual(await found(cli, query), expected, query);
  for (const query of [
    '"',
    "a AND (",
    "NEAR(a b)",
    "*",
    "'; DROP TABLE revisions; --",
    "tokens:x",
    "-x ^y",
    "date:é",
    "after:ééééé",
    "§",
  ]) {
    assert.deepEqual(await found(cli, query), [], query);
  }
  await cli.postil("edit", ids[3], "--text", "Kleine Gasse");
  await cli.postil("delete", ids[0]);
  assert.deepEqual(
    [await found(cli, "strasse"), await found(cli, "gasse"), await found(cli, "tropy")],
    [[], ["Kleine Gasse"], []],
  );
});

test("results are tagged and exported, and tags merged, each in one step of undo", async (t) => {
  const { cli } = await withNotes(t, [
    ["red wax", "--tag", "seel"],
    ["green wax", "--tag", "seel", "--tag", "seal"],
    ["ink"],
  ]);
  assert.deepEqual(await cli.json("tag", "add", "wax", "--query", "wax"), { changed: 2 });
  assert.equal((await cli.exported("w3c", "--query", "tag:wax")).length, 2);
  await cli.postil("undo");
  await cli.postil("tag", "colour", "seel", "#D55E00");
  await cli.postil("tag", "rename", "seel", "seal");
  assert.deepEqual(await cli.json("tag", "list"), [{ tag: "seal", count: 2, colour: "#d55e00" }]);
  await cli.postil("undo");
  assert.deepEqual(await tagsOf(cli), { seel: 2, seal: 1 });
  await cli.refuses(/like #d55e00/, "tag", "colour", "seal", "red;}");
});

const SKOS = "http://www.w3.org/2004/02/skos/core#";
const VOCABULARIES = {
  "terms.ttl": `@prefix s: <${SKOS}> . <https://example.org/t/1> a s:Concept; s:prefLabel "印章"@zh, "seal"@en; s:altLabel "ختم"@ar .`,
  "terms.rdf": `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${SKOS}"><Concept r:about="https://example.org/t/1">
    <prefLabel xml:lang="en">seal</prefLabel><altLabel xml:lang="ar">ختم</altLabel></Concept></r:RDF>`,
  "terms.csv": Buffer.from(
    "\ufeffURI;Label;AltLabel\r\nhttps://example.org/t/1;seal;ختم\r\n",
    "utf16le",
  ),
};

for (const [name, content] of Object.entries(VOCABULARIES)) {
  test(`a term from ${name} is a semantic tag`, async (t) => {
    const { cli, ids } = await withNotes(t, [["A note", "--xywh", "1,2,3,4"]]);
    await cli.postil("vocabulary", "add", cli.write(name, content));
    assert.deepEqual(await cli.json("vocabulary", "find", "خت"), [
      { iri: "https://example.org/t/1", label: "seal" },
    ]);
    await cli.postil("edit", ids[0], "--term", "ختم");
    await cli.refuses(/no term/, "edit", ids[0], "--term", "wax");
    const exported = await cli.exported();
    await assertMeetsW3c(t, exported);
    assert.match(
      JSON.stringify(await cli.exported("b2note")),
      /"source":"https:\/\/example.org\/t\/1".*"value":"seal"/,
    );
    cli.startAfresh();
    await cli.postil("import", cli.write("out.json", exported));
    const { value, source, purpose } = (await cli.annotations())[0].bodies[1];
    assert.deepEqual([value, source, purpose], ["seal", "https://example.org/t/1", "tagging"]);
  });
}

test("replies, review states and history survive export and import", async (t) => {
  const { cli, ids } = await withNotes(t, [["first", "--xywh", "1,2,3,4"]]);
  await cli.postil("edit", ids[0], "--text", "second");
  await cli.postil("edit", ids[0], "--review", "rejected");
  await cli.postil("reply", ids[0], "--text", "Why?");
  assert.doesNotMatch(await cli.postil("export"), /first"\}|"first","/);
  const exported = await cli.exported("w3c", "--history");
  await assertMeetsW3c(t, exported);
  cli.startAfresh();
  const file = cli.write("out.json", exported);
  await cli.postil("import", file);
  assert.equal((await cli.json("import", file)).unchanged, 2);
  assert.deepEqual(await cli.exported("w3c", "--history"), exported);
  const versions = await cli.json("history", ids[0]);
  const said = (all) => all.map(({ annotation }) => [annotation.summary, annotation.review]);
  assert.deepEqual(said(versions), [
    ["second", "rejected"],
    ["second", undefined],
    ["first", undefined],
  ]);
  const restored = await cli.json("history", ids[0], "--restore", versions[2].revision);
  assert.deepEqual(said(restored), [["first", undefined], ...said(versions)]);
  assert.deepEqual(await found(cli, "kind:reply"), ["Why?"]);
});

for (const [kind, start] of Object.entries({ heratio, wap: container })) {
  test(`review states sync through ${kind}, and two verdicts are a conflict`, async (t) => {
    const cli = new Command(t);
    const server = await start(cli);
    cli.env.POSTIL_COOKIE = server.signIn?.() ?? "";
    const projects = [];
    for (let count = 0; count < 2; count++) {
      cli.startAfresh();
      projects.push(cli.project);
      await cli.postil("remote", "add", "server", server.root ?? server.url, "--kind", kind);
    }
    const as = (index, ...args) => ((cli.project = projects[index]), cli.attempt(...args));
    const id = (
      await as(0, "annotate", "world", "--wkt", "POINT(1 2)", "--text", "Here")
    ).stdout.trim();
    for (const step of [
      [0, "sync"],
      [1, "sync"],
      [0, "edit", id, "--review", "pending"],
      [0, "sync"],
      [1, "sync"],
    ])
      await as(...step);
    assert.deepEqual(await found(cli, "review:pending sync:synced"), ["Here"]);
    for (const step of [
      [0, "edit", id, "--review", "approved"],
      [1, "edit", id, "--review", "rejected"],
      [0, "sync"],
      [1, "sync"],
    ])
      await as(...step);
    const [{ mine, theirs }] = await cli.json("conflicts");
    assert.deepEqual([mine.review, theirs.review], ["rejected", "approved"]);
  });
}

test("a report is one file with crops and threads, in which markup stays inert", async (t) => {
  const cli = new Command(t);
  const attack = '<img src=x onerror="alert(1)"><script>alert(1)<script>';
  // Windows has no such file names, but a page can be given one.
  const file = await cli.addScan(underWine ? "scan.png" : `${attack}.png`);
  if (underWine) await cli.postil("rename", file, attack);
  const id = await cli.postil(
    "annotate",
    file,
    "--xywh",
    "10,10,200,100",
    "--text",
    `**Bold** ${attack} ![](https://example.org/x.png) [go](javascript:alert(1))`,
    "--tag",
    attack,
    "--author",
    attack,
  );
  await cli.postil("reply", id, "--text", "שלום");
  const body = {
    type: "TextualBody",
    format: "text/html",
    value: `<b>Foreign</b>${attack}<iframe src="https://example.org"></iframe>`,
  };
  await cli.postil(
    "import",
    cli.write("foreign.json", { type: "Annotation", body, target: "https://example.org/page" }),
  );
  await cli.postil("export", "--format", "html", "-o", cli.path("report.html"));
  const document = readHtml(cli.path("report.html"));
  const all = (selector) => [...document.querySelectorAll(selector)];
  assert.deepEqual(all("script, iframe, link, [onerror], [href^=javascript]"), []);
  assert.deepEqual(
    all("[src]").map(({ src }) => src.slice(0, 27)),
    Array(2).fill("data:image/jpeg;base64,/9j/"),
    "the page and the crop",
  );
  // The note, the tag and the author; and the name in the contents, the heading and the citation.
  assert.equal(document.body.textContent.split(attack).length - 1, 6);
  assert.deepEqual(
    [all("article article")[0].textContent.includes("שלום"), all("strong")[0].textContent],
    [true, "Bold"],
  );
});

test("watch prints a line for each create, edit and delete of another process", async (t) => {
  const { cli, file } = await withNotes(t, [["before"]]);
  const watcher = cli.start("watch");
  cli.atEnd(() => watcher.kill());
  const lines = on(createInterface(watcher.stdout), "line");
  await once(watcher.stderr, "data");
  const id = await cli.postil("annotate", file, "--text", "one");
  await cli.postil("edit", id, "--text", "two");
  await cli.postil("delete", id);
  const events = [];
  for await (const [line] of lines) if (events.push(JSON.parse(line)) === 3) break;
  assert.deepEqual(
    events.map((event) => [event.action, event.id, [event.annotation.body].flat()[0].value]),
    [
      ["create", id, "one"],
      ["edit", id, "two"],
      ["delete", id, "two"],
    ],
  );
});
