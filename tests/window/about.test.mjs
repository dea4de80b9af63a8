import assert from "node:assert/strict";
import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { DIALOG, Window } from "../support/window.mjs";
import { root, run, Workspace } from "../support/workspace.mjs";

const LICENCES = `${DIALOG} [role=region]`;

test("About shows the package's licences to their end, a few lines at a time", async (t) => {
  const workspace = new Workspace(t);
  const path = workspace.path("licences.txt");
  await run("node", [join(root, "scripts/licences.mjs"), "x86_64-unknown-linux-gnu", path]);
  appendFileSync(path, "<b>The last line</b>\n");
  workspace.env.POSTIL_LICENCES = path;
  const window = await Window.open(workspace);

  await window.command("About Postil");
  await window.sees(DIALOG, /Postil \d+\.\d+\.\d+.*GeoNames.*PaddleOCR/);
  await window.click("Licences");
  await window.sees(`${LICENCES}:focus`, /^Postil is made of the parts below.*Natural Earth/);
  await assertAccessible(window, "the licences");
  await window.keepScreenshot("licences");

  await window.press("End");
  await window.sees(LICENCES, /<b>The last line<\/b>$/);
  const [laidOut] = await window.texts(LICENCES);
  assert.ok(laidOut.length < statSync(path).size / 10);
});

test("a build without licences says so", async (t) => {
  const window = await Window.open(new Workspace(t));
  await window.command("About Postil");
  await window.click("Licences");
  await window.sees(`${DIALOG} [role=status]`, /not installed from a package/);
});
