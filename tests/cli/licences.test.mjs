// The file of licences that each package carries.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { licencesText } from "../../scripts/licences/text.mjs";
import { root, run, Workspace } from "../support/workspace.mjs";

test("a package's licences are those of what is in it", async (t) => {
  const path = new Workspace(t).path("licences.txt");
  await run("node", [join(root, "scripts/licences.mjs"), "x86_64-unknown-linux-gnu", path]);
  const text = readFileSync(path, "utf8");

  for (const part of ["tauri", "gtk", "ring", "ol", "rbush", "svelte", "world-atlas"])
    assert.match(text, new RegExp(`^${part} \\d\\S+: .* \\[\\d+\\]`, "m"));
  // For tests, for macros, for another system, and unused by the bundle.
  for (const part of ["proptest", "serde_derive", "webview2-com", "geotiff"])
    assert.doesNotMatch(text, new RegExp(`^${part} \\d`, "m"));
  for (const words of [
    /The Postil contributors/,
    /GeoNames: CC-BY-4\.0/,
    /PaddlePaddle/,
    /IOGP/,
    /Universite catholique de Louvain/,
    /Adobe/,
    /PDFium/,
    /^symphonia \S+ MPL-2\.0 .*\n +Unchanged\. Its source is at https:/m,
  ])
    assert.match(text, words);
  assert.ok(!text.includes(root) && !text.includes(join(homedir(), ".cargo")));
});

const MIT = readFileSync(join(root, "LICENSE-MIT"), "utf8");
const carrying = (name, text) => ({ name, licence: "MIT", files: [{ path: "LICENSE", text }] });

test("a text is given once, and a part without one gets the standard text under its own authors", () => {
  const bare = { name: "c", licence: "Zlib OR MIT", authors: ["The C project <c@example.org>"] };
  const parts = [carrying("a", MIT), carrying("b", MIT.replaceAll("\n", "\r\n")), bare];
  const text = licencesText({ Parts: parts });
  assert.match(text, /^\[1\] a, b$/m);
  assert.match(text, /^c: Zlib OR MIT \[2\]\n {4}Copyright The C project$/m);
  assert.match(text, /^\[2\] c\n=+\n\nPermission is hereby granted/m);
  assert.equal(text.match(/The Postil contributors/g).length, 1);
});

test("a part whose licence cannot be given is refused", () => {
  const refuses = (part, why) => assert.throws(() => licencesText({ Parts: [part] }), why);
  refuses({ name: "a", version: "1.0" }, /a 1\.0 names no licence/);
  refuses({ name: "a", licence: "MIT AND Beerware" }, /Beerware is not known/);
  refuses({ ...carrying("a", "…"), licence: "MPL-2.0" }, /where its source is/);
});
