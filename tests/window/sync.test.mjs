import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { test } from "node:test";
import { annotatorStore, token } from "../cli/servers/annotator.mjs";
import { container, CONTAINERS } from "../cli/servers/container.mjs";
import { heratio } from "../cli/servers/heratio.mjs";
import { focusWindow, MAIN_WINDOW, windowsTitled, xdotool } from "../support/desktop.mjs";
import { w3cAnnotation } from "../support/documents.mjs";
import { plain, scan } from "../support/pictures.mjs";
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
async function signInThroughPages(window, site) {
  const from = site.log.length;
  await window.click("Sign in");
  const { email, password, code } = site.account;
  await focusWindow(SIGN_IN);
  for (const [field, text] of [
    ["email", `${email}\t${password}`],
    ["code", code],
  ]) {
    // Each page asks for this address once its first field has the cursor.
    const isReady = ({ path }) => path === `/ready/${field}`;
    await eventually(() => assert.ok(site.log.slice(from).some(isReady), `no ${field} field`));
    await xdotool("type", text);
    await xdotool("key", "Return");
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
  await signInThroughPages(window, site);
  await window.sees(DIALOG, /ready to sync/);
  await window.click("Save");
  await showsState(window, "Waiting to be sent");

  await window.click("1 to sync");
  await window.sees(
    DIALOG,
    /To send 1 0 0 To receive 0 0 0 .*private.*show in the site’s IIIF viewer/,
  );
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
  await window.counts(`${DIALOG} [role=img] .scan canvas`, 1);
  await window.click("Keep mine");
  await showsState(window, "Waiting to be sent");

  site.expire();
  await window.command("Sync now");
  await window.sees(DIALOG, /sign-in has expired/);
  assert.deepEqual(notesOn(site), ["a wafer"]);
  await signInThroughPages(window, site);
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

test("new annotations go to the chosen viewer, and a copy's address brings in a colleague's", async (t) => {
  const workspace = new Workspace(t);
  const site = await heratio(workspace, 1, { width: 2400, height: 1800 });
  workspace.env.POSTIL_COOKIE = site.signIn();
  const copy = `${site.url}/copy.png`;
  workspace.write("copy.png", plain([200, 200, 200], 600, 450));
  site.add(
    w3cAnnotation("theirs", `${copy}/canvas/1`, "50,50,100,50", { value: "a tear" }),
    "colleague",
  );
  await workspace.postil("add", site.manifest);
  await workspace.postil("annotate", site.canvas(1), "--xywh", "600,600,100,100", "--text", "mine");
  await workspace.postil("remote", "add", "archive", site.url, "--kind", "heratio");
  const window = await Window.open(workspace);

  await window.sees(ROWS, /mine/);
  await window.command("Other addresses");
  await window.type(copy);
  await window.press("Enter");
  await window.sees(`${DIALOG} li`, /copy\.png.* 600 × 450/);
  await window.keepScreenshot("other addresses of a page");
  await window.click("Close");

  await window.click("1 to sync");
  await window.click("Change settings…");
  await window.click("You, editors and administrators", "label");
  await window.sees(DIALOG, /does not show these annotations to the project’s other members/);
  await window.keepScreenshot("the settings of a remote");
  await window.click("Only you", "label");
  await window.click("On the record’s own page", "label");
  await window.click("Save");
  await window.click("1 to sync");
  await window.sees(DIALOG, /To send 1 0 0 To receive 1 0 0 .*show on the record’s own page/);
  await window.keepScreenshot("the preview of a first sync");
  await window.click("Sync now");
  await showsState(window, "Synced", 2);
  assert.ok(JSON.stringify([...site.rows.values()].at(-1).json.target).includes(site.picture(1)));
  const { x, y, w, h } = (await workspace.annotations())[1].target.selector.geometry;
  assert.deepEqual([x, y, w, h], [100, 100, 200, 100]);

  // To the server this is now another account, which may not see what was sent as private.
  for (const row of site.rows.values()) row.owner = "colleague";
  await window.command("Sync now");
  await window.sees(".notice", /One annotation on archive is private to another account/);
  await window.counts(ROWS, 2);

  await site.stop();
  await window.command("Sync now");
  await window.sees("footer", /archive is out of reach/);
});

test("a partly skipped undo says so, and a second remote gets a colleague's work only on request", async (t) => {
  let site, second;
  const { workspace, window } = await openScan(t, async (workspace) => {
    site = await heratio(workspace);
    second = await annotatorStore(workspace);
    Object.assign(workspace.env, { POSTIL_COOKIE: site.signIn(), POSTIL_TOKEN: token() });
    await workspace.postil("remote", "add", "archive", site.url, "--kind", "heratio");
    const [{ id }] = await workspace.canvases();
    for (const value of ["first", "second"]) {
      const notes = [1, 2].map((n) => w3cAnnotation(n, id, `${n}00,9,90,90`, { value }));
      await workspace.postil("import", workspace.write("notes.json", notes));
    }
    await workspace.postil("sync", "archive");
  });
  const [{ id: canvas }] = await workspace.canvases();
  const [id] = [...site.rows].find(([, { json }]) => JSON.stringify(json).includes("100,9,90"));
  site.edit(id, (json) => JSON.parse(JSON.stringify(json).replaceAll("second", "theirs")));
  site.add(w3cAnnotation("theirs", canvas, "9,9,90,90", { value: "confidential" }), "colleague");
  await workspace.postil("sync", "archive");
  await window.counts(ROWS, 3);
  await window.press("Ctrl+z");
  await window.sees(".notice", /Only part of that step was undone\. One annotation was left/);
  await workspace.stores([["theirs"], ["first"], ["confidential"]]);

  await workspace.postil("remote", "add", "public", second.root, "--kind", "annotator");
  await window.click("confidential", ROWS);
  await window.sees("aside section", /not passed on unasked/);
  await window.keepScreenshot("an annotation that is withheld");
  await window.click("Send to public");
  await window.sees("aside section", /Waiting to be sent/);

  // This store keeps an annotation's text and nothing else.
  second.fault = ({ method, text }) => {
    const given = method === "POST" && JSON.parse(text);
    return given && [200, second.add({ uri: given.uri, text: given.text }).json];
  };
  await workspace.postil("sync", "public");
  await window.sees("aside section", /Synced in part.*does not keep: the shape/);
  assert.match(JSON.stringify([...second.rows.values()]), /confidential/);
});
