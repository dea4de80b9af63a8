import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { test } from "node:test";
import { annotatorStore, token } from "../cli/servers/annotator.mjs";
import { container, CONTAINERS } from "../cli/servers/container.mjs";
import { heratio } from "../cli/servers/heratio.mjs";
import { focusWindow, MAIN_WINDOW, windowsTitled, xdotool } from "../support/desktop.mjs";
import { w3cAnnotation } from "../support/documents.mjs";
import { scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, Window } from "../support/window.mjs";
import { run, Workspace } from "../support/workspace.mjs";

const SIGN_IN = "^Sign in";
const notesOn = (site) => [...site.rows.values()].map(({ json }) => [json.body].flat()[0].value);

/** Waits until no sync is running, and so many rows show this state. */
async function showsState(window, state, rows = 1) {
  await window.counts(`${ROWS} [aria-label='${state}']`, rows);
  await window.counts("[role=progressbar]", 0);
}

/** Fills in the site's two pages. The driver cannot see that window, so the keys go through X. */
async function signInThroughPages(site) {
  const { email, password, code } = site.account;
  const asked = (method, path) =>
    site.log.filter((one) => one.method === method && one.path === path).length;
  // Keys that come before a page is ready are lost, so each form is typed until it is submitted.
  for (const [path, text] of [
    ["/login", `${email}\t${password}`],
    ["/code", code],
  ]) {
    const before = asked("POST", path);
    await eventually(async () => {
      if (asked("POST", path) > before) return;
      const id = await focusWindow(SIGN_IN);
      await xdotool("sleep", 1, "mousemove", "--window", id, 20, 26, "click", 1, "key", "ctrl+a");
      await xdotool("type", text);
      await xdotool("key", "Return", "sleep", 1);
      assert.ok(asked("POST", path) > before, `${path} was not submitted`);
    });
  }
  await eventually(async () => assert.deepEqual(await windowsTitled(SIGN_IN), []));
  await focusWindow(MAIN_WINDOW);
}

test("a person signs in, previews, syncs, resolves a conflict and signs in again", async (t) => {
  const workspace = new Workspace(t);
  const site = await heratio(workspace);
  const window = await Window.open(workspace, site.manifest);
  await window.locateScan();
  await window.press("r", "Enter");
  await window.type("a seal");

  await window.command("Add a remote");
  await window.type(site.url);
  await window.click("Test");
  await window.sees(DIALOG, /wants you to sign in/);
  await window.click("Sign in");
  await signInThroughPages(site);
  await window.sees(DIALOG, /ready to sync/);
  await window.click("Save");
  await showsState(window, "Waiting to be sent");

  await window.click("1 to sync");
  await window.sees(DIALOG, /To send 1 0 0 To receive 0 0 0 .*private/);
  assert.deepEqual(notesOn(site), [], "a preview sends nothing");
  await window.click("Sync now");
  await showsState(window, "Synced");
  assert.deepEqual(notesOn(site), ["a seal"]);

  const [id] = site.rows.keys();
  site.edit(id, (json) => JSON.parse(JSON.stringify(json).replace("a seal", "a wafer")));
  await window.click("a seal", ROWS);
  await window.press("Enter", "End");
  await window.type(" in wax");
  await window.command("Sync now");
  await showsState(window, "In conflict");
  await window.click("1 conflict", "footer button");
  await window.sees(DIALOG, /Your version.*a seal in wax.*a wafer/);
  await window.counts(`${DIALOG} [role=img] .picture canvas`, 1);
  await window.click("Keep mine");
  await showsState(window, "Waiting to be sent");

  site.expire();
  await window.command("Sync now");
  await window.sees(DIALOG, /sign-in has expired/);
  assert.deepEqual(notesOn(site), ["a wafer"]);
  await window.click("Sign in");
  await signInThroughPages(site);
  await showsState(window, "Synced");
  assert.deepEqual(notesOn(site), ["a seal in wax"]);
});

test("a master is linked to its page, and a refused edit becomes a reply", async (t) => {
  const workspace = new Workspace(t);
  const site = await heratio(workspace);
  workspace.env.POSTIL_COOKIE = site.signIn();
  site.add(
    w3cAnnotation("theirs", site.canvas(2), "100,100,200,100", { value: "a tear" }),
    "colleague",
  );
  mkdirSync(workspace.path("masters"));
  await run("vips", [
    "resize",
    workspace.write("small.png", scan()),
    workspace.path("masters/leaf.png"),
    2,
  ]);
  await workspace.postil("add", workspace.path("masters"));
  await workspace.postil("remote", "add", "archive", site.url, "--kind", "heratio");

  const window = await Window.open(workspace);
  await window.command("Link scans");
  await window.type(site.manifest);
  await window.press("Tab", "2", "Enter");
  await window.sees(`${DIALOG} tbody`, /leaf\.png Folio 2/);
  await window.click("Link 1 page");
  await window.counts(DIALOG, 0);
  await window.command("Sync now");
  await window.sees(DIALOG, /To receive 1/);
  await window.click("Sync now");
  await window.counts(DIALOG, 0);
  await window.click("a tear", ROWS);
  const { x, y, w, h } = (await workspace.annotations())[0].target.selector.geometry;
  assert.deepEqual([x, y, w, h], [200, 200, 400, 200]);

  await window.press("Enter", "End");
  await window.type(", mended");
  await window.command("Sync now");
  await showsState(window, "Refused by the server");
  await window.click("Make it a reply");
  await window.sees(ROWS, /^a tear Rectangle\na tear, mended Reply$/);
  await window.command("Sync now");
  await eventually(() => assert.deepEqual(notesOn(site), ["a tear", "a tear, mended"]));
});

test("with a token, a container syncs by itself after an edit, but for what is kept local", async (t) => {
  const { workspace, window } = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, "--text", "private"),
  );
  const server = await container(workspace, CONTAINERS.AnnoRepo);
  await window.command("Add a remote");
  await window.type(server.root);
  await window.click("Web Annotation Protocol", "label");
  await window.click("Sync by itself", "label");
  await window.click("Sign in");
  await window.counts(`${DIALOG} [type=password]:focus`, 1);
  await window.type(CONTAINERS.AnnoRepo.token);
  await window.press("Enter");
  await window.sees(DIALOG, /ready to sync/);
  await window.click("Save");
  await window.counts(DIALOG, 0);
  await window.click("private", ROWS);
  await window.click("Keep local");
  await showsState(window, "Only in this project");
  await window.command("Sync now");
  await window.sees(DIALOG, /To send 0/);
  await window.click("Sync now");
  await window.sees("footer", /Synced/);

  await window.press("n");
  await window.type("shared");
  await showsState(window, "Synced");
  assert.deepEqual(notesOn(server), ["shared"]);
});

test("one source syncs with an Annotator store, and a mass deletion there waits for consent", async (t) => {
  const { workspace, window } = await openScan(t, async (workspace, path) => {
    const letter = workspace.write("letters/letter.txt", "Dear Sir");
    await workspace.postil("annotate", path, "--text", "shared");
    await workspace.postil("annotate", letter, "--quote", "Sir", "--text", "confidential");
    workspace.env.POSTIL_TOKEN = token();
  });
  const store = await annotatorStore(workspace);
  const [{ id: uri }] = await workspace.canvases();
  for (let n = 0; n < 5; n++) store.add({ uri, text: `theirs ${n}` });
  await window.command("Add a remote");
  await window.type(store.root);
  await window.click("Annotator store", "label");
  await window.click("Sync only some sources", "label");
  await window.click("scans", "label");
  await window.click("Save");
  await window.click("1 to sync");
  await window.sees(DIALOG, /To send 1 0 0 To receive 5 0 0/);
  await window.click("Sync now");
  await showsState(window, "Synced", 6);
  const texts = [...store.rows.values()].map(({ json }) => json.text);
  assert.deepEqual(texts.slice(5), ["shared"]);

  store.rows.clear();
  await window.command("Sync now");
  await window.sees(DIALOG, /6 annotations are gone/);
  await window.click("Cancel");
  assert.equal((await workspace.texts()).length, 7, "nothing is trashed unasked");
  await window.command("Sync now");
  await window.click("Move them to the trash");
  await window.counts(ROWS, 0);
  assert.deepEqual(await workspace.texts(), [["confidential"]]);
});
