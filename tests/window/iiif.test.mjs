import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { image, label, manifest } from "../support/documents.mjs";
import { scan, SCAN } from "../support/pictures.mjs";
import { serveFolder, serveImages } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { BANNER, DIALOG, PAGES, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, run, Workspace } from "../support/workspace.mjs";

async function addAddress(window, address, header) {
  await window.click("Add a IIIF address", "main button");
  await window.type(address);
  if (header) {
    await window.click("The server needs", "summary");
    await window.click("", "textarea");
    await window.type(header);
  }
  await window.click("Add");
}

test("pages kept from a real image server are panned and annotated with it gone", async (t) => {
  const workspace = new Workspace(t);
  const pyramid = `${workspace.path("folio.tif")}[tile,pyramid,compression=deflate]`;
  await run("vips", ["flatten", workspace.write("folio.png", scan()), pyramid]);
  await run("vips", [
    "flip",
    workspace.path("folio.tif"),
    pyramid.replace("folio", "other"),
    "vertical",
  ]);
  const server = await serveImages(workspace);
  const pages = ["folio", "other"].map((name) => {
    const id = `${server.url}/iiif/${name}.tif`;
    const service = [
      { "@id": id, "@type": "ImageService2", profile: "http://iiif.io/api/image/2/level1.json" },
    ];
    return { body: image(`${id}/full/full/0/default.jpg`, { format: "image/jpeg", service }) };
  });
  workspace.write("manifest.json", manifest(server.url, pages));

  let window = await Window.open(workspace);
  await addAddress(window, `${server.url}/manifest.jso`);
  await window.sees(`${DIALOG} [role=alert]`, /404/);
  await window.click("", "[type=url]");
  await window.press("End", "n", "Enter");
  await window.counts(DIALOG, 0);
  await window.locateScan();
  await window.click("Keep offline");
  await window.click("A range", "label");
  await window.click("To page", "label");
  await window.press("Ctrl+a", "1");
  await window.sees(DIALOG, /1 page, about \d/);
  await window.click("Download");
  await window.sees(PAGES, /Folio 1 Kept offline/);
  await window.quit();

  // Only what was kept can be shown now: the server has stopped and the cache is empty.
  await server.stop();
  rmSync(workspace.env.XDG_CACHE_HOME, { recursive: true, force: true });
  window = await Window.open(workspace);
  await window.locateScan();
  await window.press("1");
  const before = await window.locateScan({ zoom: 1 });
  await window.drag([700, 600], [690, 590], [560, 450]);
  const view = await window.locateScan({ zoom: 1 });
  assert.ok(view.toScreen([0, 0])[0] < before.toScreen([0, 0])[0] - 100, "the page was panned");
  assertNear(
    (await window.picture()).colourAt(view.toScreen([1050, 800])),
    SCAN.paper,
    6,
    "the paper",
  );

  await window.press("r");
  await window.drag(view.toScreen([800, 600]), view.toScreen([1000, 750]));
  await window.type("read offline");
  await window.sees(ROWS, /read offline/);
  await window.counts(`${ROWS} img`, 1);
  const { x, y, w, h } = (await workspace.annotations())[0].target.selector.geometry;
  assertNear([x, y, w, h], [800, 600, 200, 150], 1);

  await window.press("PageDown");
  await window.sees(BANNER, /not kept offline/);
});

test("a manifest's details, contents, image choices, reading order and sizes are honoured", async (t) => {
  const workspace = new Workspace(t);
  const { url } = await serveFolder(workspace, ({ headers }, response) => {
    return headers["x-key"] !== "open" && response.writeHead(401).end();
  });
  const xRay = [70, 70, 70];
  workspace.write("light.png", scan());
  workspace.write("x-ray.png", scan(xRay));
  const items = ["light", "x-ray"].map((name) =>
    image(`${url}/${name}.png`, { label: label(name) }),
  );
  const pages = [
    { body: { type: "Choice", items } },
    { body: items[0], width: 3600, height: 3000 },
  ];
  workspace.write(
    "manifest.json",
    manifest(url, pages, {
      viewingDirection: "right-to-left",
      metadata: [{ label: label("Script"), value: label("<p><i>Naskh</i><script>1</script></p>") }],
      requiredStatement: { label: label("Held by"), value: label("The test archive") },
      structures: [
        {
          id: `${url}/range`,
          type: "Range",
          label: label("Colophon"),
          items: [{ id: `${url}/canvas/2`, type: "Canvas" }],
        },
      ],
    }),
  );
  const window = await Window.open(workspace);
  await addAddress(window, `${url}/manifest.json`, "X-Key: open");
  await window.locateScan();
  await window.click("x-ray", "label");
  await eventually(async () => {
    const view = await window.locateScan();
    assertNear((await window.picture()).colourAt(view.toScreen([200, 200])), xRay, 6, "the paper");
  });
  const [next, previous] = await Promise.all(
    ["Next", "Previous"].map((name) =>
      window.driver.evaluate(
        (name) => document.querySelector(`[aria-label='${name} page']`).getBoundingClientRect().x,
        name,
      ),
    ),
  );
  assert.ok(next < previous, "the next page lies to the left");

  await window.click("Details and contents");
  await window.sees(DIALOG, /Script Naskh .*The test archive/);
  await window.counts(`${DIALOG} script`, 0);
  await window.click("Colophon");
  await window.sees("h1", /Folio 2/);
  await window.counts(`${STAGE} ~ * [type=radio]`, 0);

  // This canvas is three times as wide as its image, and three and a third times as tall.
  const view = await window.locateScan();
  await window.press("r");
  await window.drag(view.toScreen([300, 300]), view.toScreen([900, 750]));
  await window.counts(ROWS, 1);
  const { x, y, w, h } = (await workspace.annotations())[0].target.selector.geometry;
  assertNear([x, y, x + w, y + h], [900, 1000, 2700, 2500], 6 / view.zoom);
});

test("a collection's members load when unfolded, and a slow download is cancelled", async (t) => {
  const workspace = new Workspace(t);
  const asked = [];
  const { url } = await serveFolder(workspace, (request, response) => {
    asked.push(request.url);
    return request.url === "/busy.png" && response.writeHead(503, { "retry-after": "20" }).end();
  });
  workspace.write("light.png", scan());
  workspace.write(
    "manifest.json",
    manifest(
      url,
      ["light", "busy"].map((name) => ({ body: image(`${url}/${name}.png`) })),
    ),
  );
  workspace.write("collection.json", {
    "@context": "http://iiif.io/api/presentation/3/context.json",
    id: `${url}/collection.json`,
    type: "Collection",
    label: label("Muniments"),
    items: [{ id: `${url}/manifest.json`, type: "Manifest", label: label("Cartulary") }],
  });
  const window = await Window.open(workspace, `${url}/collection.json`);
  await window.sees(PAGES, /Muniments\nCartulary/);
  assert.deepEqual(asked, ["/collection.json"]);
  await window.click("Cartulary", PAGES);
  await window.click("Folio 1", PAGES);
  await window.locateScan();

  await window.command("Keep offline");
  await window.click("Download");
  await window.sees("footer", /Downloading Cartulary/);
  // Drawing goes on meanwhile.
  await window.press("r", "Enter");
  await window.counts(ROWS, 1);
  await window.click("Cancel");
  await window.counts("[role=progressbar]", 0);
  await window.counts("[role=alert]", 0);
});
