import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { cpSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { test } from "node:test";
import { answerFileDialog, focusWindow, MAIN_WINDOW, xdotool } from "../support/desktop.mjs";
import { image, label, manifest, w3cAnnotation } from "../support/documents.mjs";
import { scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import {
  DIALOG,
  openScan,
  PAGES,
  ROWS,
  STAGE,
  UNSAVED_AT_REST,
  Window,
} from "../support/window.mjs";
import { binary, Workspace } from "../support/workspace.mjs";

test("markup in notes, tags, labels, names and files stays inert and fetches nothing", async (t) => {
  const workspace = new Workspace(t);
  const asked = [];
  const { url } = await serveFolder(workspace, (request) => void asked.push(request.url));
  const script = "document.body.remove()";
  const markup = `<img src="${url}/fetched" onerror="${script}"><script>${script}</script>`;
  const drawing = `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300"><image href="${url}/fetched" width="9" height="9"/><script>${script}</script><rect width="90" height="90"/></svg>`;
  const named = workspace.write(`box/<img src=x onerror="${script}">.png`, scan());
  workspace.write("box/drawing.svg", drawing);
  workspace.write(
    "box/page.html",
    `<link rel="stylesheet" href="${url}/fetched"><p>A page${markup}</p>`,
  );
  workspace.write("scan.png", scan());
  const described = { label: label(markup), summary: label(`<p>About${markup}</p>`) };
  workspace.write("manifest.json", manifest(url, [{ body: image(`${url}/scan.png`) }], described));
  await workspace.postil(
    "add",
    named,
    workspace.path("box/drawing.svg"),
    workspace.path("box/page.html"),
    `${url}/manifest.json`,
  );
  await workspace.postil(
    "annotate",
    named,
    "--svg",
    `<svg xmlns="http://www.w3.org/2000/svg" onload="${script}"><circle cx="50" cy="50" r="9"/></svg>`,
    "--text",
    `*Markdown* ![](${url}/fetched) ${markup}`,
    "--tag",
    markup,
  );
  const { id } = (await workspace.canvases()).find((canvas) => canvas.label.startsWith("<img"));
  await workspace.postil(
    "import",
    workspace.write(
      "notes.json",
      w3cAnnotation(1, id, "9,9,9,9", { value: `<b>Html</b>${markup}`, format: "text/html" }),
    ),
  );

  const window = await Window.open(workspace);
  const assertInert = () =>
    window.counts(
      `body :is(script:not([type=module]), [onerror], [onload], img[src*=fetched], img[src=x])`,
      0,
    );
  await window.click("box", PAGES);
  await window.click("<img src=x", PAGES);
  for (const [row, element] of [
    ["Markdown", "em"],
    ["Html", "b"],
  ]) {
    await window.click(row, ROWS);
    await window.sees(`aside section ${element}`, new RegExp(row));
    await assertInert();
  }
  await window.sees(ROWS, /<script>/);
  await window.click("drawing.svg", PAGES);
  await window.sees("h1", /drawing/);
  await window.counts(`${STAGE}[aria-busy=false]`, 1);
  await window.click("page.html", PAGES);
  await window.sees("[role=textbox]", /^A page$/);
  await assertInert();
  await window.click(`<img src="http`, PAGES);
  await window.command("Details and contents");
  await window.sees(DIALOG, /<script>.*About/);
  await assertInert();
  assert.deepEqual(
    asked.filter((path) => path.includes("fetched")),
    [],
  );
});

test("the window's own server refuses a wrong token and a wrong host", async (t) => {
  const { window } = await openScan(t);
  await window.counts(`${PAGES} img`, 1);
  const address = new URL(
    await window.driver.evaluate((pages) => document.querySelector(`${pages} img`).src, PAGES),
  );
  const status = (url, headers) =>
    new Promise((done, fail) =>
      get(url, { headers }, (answer) => done(answer.resume().statusCode)).on("error", fail),
    );
  const [, token] = address.pathname.split("/");
  assert.equal(await status(address), 200);
  assert.equal(await status(address.href.replace(token, "0".repeat(token.length))), 403);
  assert.equal(await status(address, { host: `elsewhere.invalid:${address.port}` }), 403);
});

test("a project is checked and copied, and when damaged is restored from a backup", async (t) => {
  const { workspace, window } = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, "--text", "precious"),
  );
  await window.command("Check the project");
  await window.sees("main", /All is well\. Pages: 1\. Annotations: 1\./);
  await window.command("Save a copy");
  await answerFileDialog("Save a copy of the project", workspace.path("copy.postil"));
  await window.sees("main", /Saved copy\.postil/);
  assert.ok(existsSync(workspace.path("copy.postil")));
  await window.quit();

  await workspace.canvases();
  writeFileSync(workspace.project, readFileSync(workspace.project).fill(0x55, 0, 8192));
  const reopened = await Window.open(workspace);
  await reopened.sees("[role=alert]", /work\.postil/);
  await reopened.click("Restore a backup");
  await reopened.click("Restore");
  await reopened.sees(ROWS, /precious/);
  await reopened.locateScan();
});

test("a failed automatic backup and an unexpected error are told, and reach the diagnostics", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil(
    "annotate",
    workspace.write("scan.png", scan()),
    "--text",
    "worth keeping",
  );
  rmSync(workspace.path("data/postil/Backups"), { recursive: true, force: true });
  workspace.write("data/postil/Backups", "a file where the folder should be");
  const window = await Window.open(workspace);
  await window.sees("[role=alert]", /The automatic backup failed: .*Backups/);
  await window.driver.evaluate(() => {
    dispatchEvent(new ErrorEvent("error", { error: new RangeError("private words") }));
  });
  await window.sees("[role=alert]", /Something went wrong in the window: private words/);

  await window.command("Copy diagnostics");
  await window.keepScreenshot("the diagnostics");
  await window.click("Copy");
  await window.press("n");
  await window.counts("aside textarea:focus", 1);
  await window.press("Ctrl+v");
  await window.sees("aside textarea", /Postil \d.*Backup.*RangeError/i);
  await window.sees("footer", /^Saved/);
  assert.doesNotMatch((await workspace.texts())[1][0], /private words/);
});

test("when the drive is pulled out the text is kept, and is saved once the drive is back", async (t) => {
  const workspace = new Workspace(t);
  const [drive, away, back] = ["drive", "away", "back"].map((name) => workspace.path(name));
  workspace.project = workspace.path("drive/work.postil");
  await workspace.postil("annotate", workspace.write("drive/scan.png", scan()), "--text", "before");
  const window = await Window.open(workspace);
  await window.locateScan();

  renameSync(drive, away);
  await window.press("n");
  await window.type("while away");
  await window.sees("[role=alert]", /not saved.*drive is connected/);
  await window.sees("[role=alert] textarea", /^while away$/);
  await window.counts(UNSAVED_AT_REST, 1);

  // A drive that is mounted again has the same files, which the old descriptors do not reach.
  cpSync(away, back, { recursive: true, preserveTimestamps: true });
  rmSync(away, { recursive: true });
  renameSync(back, drive);
  await window.click("Try again");
  await window.sees("footer", /^Saved/);
  await window.quit();
  assert.deepEqual(await workspace.texts(), [["before"], ["while away"]]);
});

test("a second window on a project says so, and what it saves is kept", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil("annotate", workspace.write("scan.png", scan()), "--text", "first");
  const first = spawn(binary, ["-p", workspace.project], { env: workspace.env, stdio: "ignore" });
  workspace.atEnd(() => first.kill());
  const id = await focusWindow(MAIN_WINDOW);
  await xdotool("windowunmap", "--sync", id);

  const second = await Window.open(workspace);
  await second.sees("main", /Another window has this project open/);
  await second.locateScan();
  await second.press("n");
  await second.type("second");
  await second.sees(ROWS, /second/);
  await second.sees("footer", /^Saved/);
  assert.deepEqual(await workspace.texts(), [["first"], ["second"]]);
});

test("the sample project opens from the first screen, with a lesson on every page", async (t) => {
  const window = await Window.open(new Workspace(t), "--offline");
  await window.click("Open the sample project");
  await window.click("Nota bene", ROWS);
  await window.sees("[data-editor]", /Linked annotations comments on/);
  for (let page = 1; page <= 3; page++) {
    await window.sees(ROWS, /\w/);
    await window.counts("main [aria-busy=true], main [role=status]", 0);
    if (page === 2) await window.sees("main [role=listitem]", /Hour bell Bong/);

    const [title] = await window.texts("h1");
    await window.press("PageDown");
    if (page < 3) await window.sees("h1", new RegExp(`^(?!${title}$)`));
  }
});
