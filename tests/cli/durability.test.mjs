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
