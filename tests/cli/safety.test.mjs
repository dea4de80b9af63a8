import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { binary, root, run, underWine } from "../support/workspace.mjs";
import { Command, readJson } from "./command.mjs";
import { serve } from "./servers/serve.mjs";

const FIXTURES = join(root, "tests/fixtures/projects");
const NOBODY = 65534;

async function withWork(t) {
  const cli = new Command(t);
  const file = await cli.addScan();
  await cli.postil("annotate", file, "--xywh", "1,2,3,4", "--text", "Kept");
  return { cli, file, before: await cli.exported() };
}

for (const name of readdirSync(FIXTURES)) {
  test(`a project of ${name} opens whole`, async (t) => {
    const cli = new Command(t);
    cpSync(join(FIXTURES, name), cli.folder, { recursive: true });
    const expected = readJson(cli.path("expected.json"));
    assert.deepEqual(await cli.exported("w3c", "--history"), expected.annotations);
    assert.deepEqual(
      (await cli.canvases()).map(({ label }) => label),
      expected.canvases,
    );
    assert.deepEqual(await cli.json("tag", "list"), expected.tags);
    for (const [command, printed] of Object.entries(expected.printed ?? {}))
      assert.deepEqual(await cli.json(...command.split(" ")), printed, command);
    assert.equal((await cli.json("vocabulary", "find", "seal")).length, 1);
    assert.equal((await cli.json("remote", "list")).length, 1);
    assert.equal((await cli.json("search", "meadow")).length, 2);
    await cli.postil("restore", expected.trashed);
    assert.deepEqual((await cli.json("check")).damage, []);
  });
}

test("the format that is saved today has its fixture", async (t) => {
  const { cli } = await withWork(t);
  const { stdout } = await run("sqlite3", [cli.project, "PRAGMA user_version"]);
  assert.ok(readdirSync(FIXTURES).includes(`format-${stdout.trim()}`));
});

test("a closed project is one file, and a backup is a whole project", async (t) => {
  const { cli, file, before } = await withWork(t);
  assert.deepEqual(
    readdirSync(cli.folder).filter((name) => name.startsWith("work")),
    ["work.postil"],
  );
  await cli.refuses(/project or one of its originals/, "backup", file);
  await cli.postil("backup", cli.path("copy.postil"));
  cli.project = cli.path("copy.postil");
  assert.deepEqual(await cli.exported(), before);
  assert.deepEqual(await cli.json("check"), { annotations: 1, canvases: 1, damage: [], files: [] });
  rmSync(file);
  const { status, stderr } = await cli.attempt("check");
  assert.match(stderr, /scan.png: The file is missing/);
  assert.equal(status, 3);
});

test("a damaged project is called damaged, and is not written to", async (t) => {
  const { cli } = await withWork(t);
  const bytes = readFileSync(cli.project);
  const page = Math.floor(bytes.indexOf('"Kept"') / 4096) * 4096;
  writeFileSync(cli.project, bytes.fill(0x55, page, page + 4096));
  for (const command of ["check", "export"]) await cli.refuses(/damaged.*backup/i, command);
  assert.deepEqual(readFileSync(cli.project), bytes);
});

test("when the disk has no more room, an import fails with a message and earlier work stays", async (t) => {
  const { cli, before } = await withWork(t);
  const notes = Array.from({ length: 2000 }, (_, n) => ({
    type: "Annotation",
    bodyValue: `${n} `.repeat(200),
    target: "https://example.org/a",
  }));
  const blocks = Math.ceil(statSync(cli.project).size / 1024) + 64;
  const limited = `trap '' XFSZ; ulimit -f ${blocks}; exec "$@"`;
  const { status, stderr } = spawnSync(
    "bash",
    ["-c", limited, "-", binary, "-p", cli.project, "import", cli.write("many.json", notes)],
    { env: cli.env },
  );
  assert.match(String(stderr), /room/);
  assert.equal(status, 1);
  assert.deepEqual((await cli.exported())[0], before[0]);
  assert.deepEqual((await cli.json("check")).damage, []);
  await cli.refuses(/full/, "export", "-o", "/dev/full");
});

test(
  "a project in a read-only folder can be read, and says why it cannot be changed",
  { skip: underWine && "Wine runs as one user only" },
  async (t) => {
    const { cli, file, before } = await withWork(t);
    copyFileSync(binary, cli.path("postil"));
    chmodSync(cli.folder, 0o555);
    cli.atEnd(() => chmodSync(cli.folder, 0o755));
    // Permissions do not bind root.
    const options = {
      env: cli.env,
      cwd: cli.folder,
      encoding: "utf8",
      ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }),
    };
    const attempt = (...args) =>
      spawnSync(cli.path("postil"), ["-p", cli.project, ...args], options);
    assert.deepEqual(JSON.parse(attempt("export").stdout).first.items, before);
    const { status, stderr } = attempt("annotate", file, "--text", "More");
    assert.match(stderr, /read-only/);
    assert.equal(status, 1);
  },
);

test("nothing that a file names is fetched unasked", async (t) => {
  const cli = new Command(t);
  const server = await serve(cli, () => [200, {}]);
  const at = (name) => `${server.url}/${name}`;
  const picture = `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><image href="${at("a.png")}" width="9" height="9"/></svg>`;
  const page = `<link rel=stylesheet href="${at("a.css")}"><img src="${at("b.png")}"><p>Words</p>`;
  const record = {
    "@context": at("context"),
    type: "Annotation",
    body: [at("body"), { type: "TextualBody", format: "text/html", value: page }],
    target: { source: at("image.jpg"), selector: { type: "SvgSelector", id: at("shape.svg") } },
  };
  await cli.postil("annotate", cli.write("picture.svg", picture), "--xywh", "1,1,50,50");
  await cli.postil("annotate", cli.write("page.html", page), "--quote", "Words");
  await cli.attempt(
    "import",
    cli.write("page.json", { type: "AnnotationPage", items: [record], next: at("next") }),
  );
  await cli.postil("remote", "add", "server", at("notes/"), "--kind", "wap");
  for (const command of [["list"], ["check"], ["search", "words"], ["export", "--format", "html"]])
    await cli.postil(...command);
  assert.equal((await cli.exported()).length, 3);
  assert.deepEqual(server.log, []);
  await cli.attempt("sync");
  assert.ok(server.log.length > 0, "the server would have noticed");
});

test("`cargo install --git` finds one package with a binary", () => {
  const listed = spawnSync("cargo", ["metadata", "--no-deps", "--format-version", "1"], {
    cwd: root,
    encoding: "utf8",
  });
  const found = JSON.parse(listed.stdout).packages.filter(
    ({ manifest_path, targets }) =>
      !/(^|\/)\./.test(relative(root, manifest_path)) &&
      targets.some(({ kind }) => kind.includes("bin")),
  );
  assert.deepEqual(
    found.map(({ name }) => name),
    ["postil"],
  );
});

test("the manual page and the completions name every command", async (t) => {
  const cli = new Command(t);
  const commands = (await cli.postil("--help"))
    .match(/(?<=^ {2})[a-z][a-z-]+(?= {2})/gm)
    .filter((name) => name !== "help");
  assert.ok(commands.includes("annotate"));
  const [page, completions] = [await cli.postil("man"), await cli.postil("completions", "bash")];
  assert.deepEqual(
    commands.filter((name) => !page.includes(`.SS ${name}\n`) || !completions.includes(name)),
    [],
  );
});
