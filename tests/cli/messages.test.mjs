// The catalogues of what Postil tells people, and the log of what went wrong.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../support/workspace.mjs";
import { Command, readJson } from "./command.mjs";
import { container } from "./servers/container.mjs";

const catalogue = (name) => readJson(join(root, "assets/messages", name));
const placeholders = (text) => [...new Set(text.match(/\{\w+\}/g))].sort();
const KEYED = /(?:failure!\(\s*\w+,|message!\(|phrase!\()\s*"([\w.]+)",\s*"((?:[^"\\]|\\.)*)"/gs;

test("the English catalogue has exactly the messages of the source", () => {
  const [folder, english, unused] = [
    join(root, "src-tauri"),
    catalogue("en.json"),
    new Set(Object.keys(catalogue("en.json"))),
  ];
  // messages.rs defines the macros, and has examples of them.
  const sources = readdirSync(folder, { recursive: true }).filter((name) =>
    /(?<!messages)\.rs$/.test(name),
  );
  for (const name of sources) {
    for (const [, key, literal] of readFileSync(join(folder, name), "utf8").matchAll(KEYED)) {
      const text = literal
        .replace(/\\\n\s*/g, "")
        .replaceAll('\\"', '"')
        .replace(/([{}])\1/g, "$1");
      assert.equal(english[key], text, `${key} in ${name}`);
      unused.delete(key);
    }
  }
  assert.deepEqual([...unused], []);
});

for (const name of ["de.json", "es.json", "fr.json"]) {
  test(`${name} has every message, with its placeholders`, () => {
    const outline = (messages) =>
      Object.fromEntries(Object.entries(messages).map(([key, text]) => [key, placeholders(text)]));
    assert.deepEqual(outline(catalogue(name)), outline(catalogue("en.json")));
  });
}

test("failures are logged by their key, without credentials or people's text", async (t) => {
  const cli = new Command(t);
  const server = await container(cli);
  cli.env.POSTIL_TOKEN = "hush-token";
  const file = await cli.addScan("hush-name.png");
  await cli.postil("remote", "add", "server", server.url, "--kind", "wap");
  const attempts = [
    ["annotate", file, "--text", "hush-note"],
    ["sync"],
    ["annotate", "world", "--wkt", "hush-place"],
    ["import", cli.write("hush-file.json", '{"type": "Annotation", "body": hush-word')],
  ];
  const told = [];
  for (const args of attempts) told.push((await cli.attempt("--verbose", ...args)).stderr);
  const onConsole = told
    .join("\n")
    .split("\n")
    .filter((line) => /^\d{4}-\d\d-\d\dT/.test(line))
    .join("\n");
  for (const log of [onConsole, readFileSync(cli.path("data/postil/Logs/postil.log"), "utf8")]) {
    assert.match(log, /WARN .*failed .*key="\w+\.\w+"/);
    assert.doesNotMatch(log, /hush/);
  }
  assert.doesNotMatch((await cli.attempt(...attempts[2])).stderr, /WARN/);
});
