import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { run } from "../support/workspace.mjs";
import { Command } from "./command.mjs";
import { seeded } from "./random.mjs";

test("100 kills at random moments lose nothing that was acknowledged", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  const id = await cli.postil("annotate", file, "--text", "edited throughout");
  const random = seeded(20);
  const acknowledged = [];
  // The window for the kill follows how long an edit takes, so that kills land all through one.
  let [kills, reach] = [0, 20];
  for (let n = 0; kills < 100; n++) {
    const args = n % 2 ? ["edit", id] : ["annotate", file, "--xywh", "1,2,3,4"];
    const child = cli.start(...args, "--tag", `tag ${n}`);
    const timer = setTimeout(() => child.kill("SIGKILL"), random() * reach);
    let printed = "";
    child.stdout.on("data", (text) => (printed += text));
    const [status, signal] = await once(child, "close");
    clearTimeout(timer);
    assert.ok(signal === "SIGKILL" || status === 0, `a command failed after ${kills} kills`);
    if (printed) acknowledged.push(`tag ${n}`);
    if (signal) kills++;
    reach *= signal ? 1.05 : 0.93;
  }
  const kept = new Set((await cli.texts()).flat());
  assert.ok(acknowledged.length >= 10);
  assert.deepEqual(
    acknowledged.filter((tag) => !kept.has(tag)),
    [],
  );
  const { stdout } = await run("sqlite3", [
    cli.project,
    "PRAGMA integrity_check; PRAGMA foreign_key_check",
  ]);
  assert.equal(stdout, "ok\n");
  assert.deepEqual(
    readdirSync(cli.folder).filter((name) => name.startsWith("work")),
    ["work.postil"],
  );
});

test("writers at the same moment all succeed, on a project that none of them found", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  cli.startAfresh();
  const notes = Array.from({ length: 12 }, (_, n) => `note ${n}`);
  await Promise.all(notes.map((note) => cli.postil("annotate", file, "--text", note)));
  assert.deepEqual((await cli.texts()).flat().sort(), notes.sort());
  assert.equal((await cli.canvases()).length, 1);
});

test("four writers, killed at random beside a plain sqlite3 reader, lose and damage nothing", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  const [acknowledged, counts] = [[], []];
  let kills = 0;
  const isEnough = () => kills >= 60 && acknowledged.length >= 60 && counts.length >= 20;
  // So that one that fails stops the others.
  let hasFailed = false;
  const repeat = async (step) => {
    try {
      for (let n = 0; !isEnough() && !hasFailed; n++) await step(n);
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  };
  const write = (writer) => {
    const random = seeded(writer);
    let reach = 50;
    return repeat(async (n) => {
      const note = `note ${n} of writer ${writer}`;
      const child = cli.start("annotate", file, "--text", note);
      const timer = setTimeout(() => child.kill("SIGKILL"), random() * reach);
      const printed = { stdout: "", stderr: "" };
      for (const name of Object.keys(printed))
        child[name].on("data", (text) => (printed[name] += text));
      const [status, signal] = await once(child, "close");
      clearTimeout(timer);
      assert.ok(signal === "SIGKILL" || status === 0, printed.stderr);
      if (printed.stdout) acknowledged.push(note);
      if (signal) kills++;
      reach *= signal ? 1.1 : 0.9;
    });
  };
  // sqlite3 takes POSIX locks, which Postil's own kind must exclude and be excluded by.
  const read = repeat(async () => {
    const query = `BEGIN; PRAGMA integrity_check; SELECT count(*) FROM annotations;
      SELECT count(DISTINCT annotation) FROM revisions; COMMIT`;
    const { stdout } = await run("sqlite3", ["-cmd", ".timeout 60000", cli.project, query]);
    const [verdict, annotations, withRevision] = stdout.trim().split("\n");
    assert.deepEqual([verdict, withRevision], ["ok", annotations]);
    counts.push(Number(annotations));
  });
  await Promise.all([read, ...[1, 2, 3, 4].map(write)]);
  assert.deepEqual(
    counts,
    counts.toSorted((a, b) => a - b),
    "a commit was seen and then lost",
  );
  const kept = (await cli.texts()).flat();
  assert.equal(new Set(kept).size, kept.length);
  assert.deepEqual(
    acknowledged.filter((note) => !kept.includes(note)),
    [],
  );
  assert.deepEqual((await cli.json("check")).damage, []);
});
