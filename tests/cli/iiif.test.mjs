import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { test } from "node:test";
import { PNG } from "pngjs";
import { scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { run, withCorpus } from "../support/workspace.mjs";
import { Command, corpusFiles, readJson } from "./command.mjs";

test("a manifest that is not valid JSON is refused with the line of its fault", async (t) => {
  const cli = new Command(t);
  const broken = '{"type": "Manifest",\n"items": [{"type": "Canvas", "width": 9, "height": 9},]}';
  await cli.refuses(
    /not valid JSON: trailing comma at line 2/,
    "add",
    cli.write("manifest.json", broken),
  );
});

test(
  "every manifest in the corpus opens with its canvases and their sizes",
  withCorpus,
  async (t) => {
    const cli = new Command(t);
    let manifests = 0;
    for (const file of corpusFiles("iiif")) {
      const document = readJson(file);
      const type = String(document.type ?? document["@type"]);
      if (/Annotation/.test(type)) continue;
      cli.startAfresh();
      const added = await cli.json("--offline", "add", file);
      const listed = /Manifest/.test(type)
        ? (document.sequences?.[0].canvases ?? document.items ?? [])
        : [document];
      const expected = /Collection/.test(type) ? [] : listed;
      assert.equal(added.length, expected.length, file);
      expected.forEach(({ id, "@id": oldId, width, height, duration }, n) => {
        assert.equal(
          added[n].id,
          (id ?? oldId).replace(file.includes("info-json") ? /\/$/ : /$^/, ""),
          file,
        );
        if (width) assert.deepEqual([added[n].width, added[n].height], [width, height], file);
        assert.equal(added[n].duration, duration ?? null, file);
      });
      if (file.endsWith("text-pdf.json"))
        assert.match(added[0].note, /application\/pdf.*cannot show/);
      manifests++;
    }
    assert.ok(manifests > 180);
  },
);

test("manifests of versions 2 and 3 open with their canvases and their sizes", async (t) => {
  const cli = new Command(t);
  const [page, side] = ["https://example.org/deed/1", "https://example.org/talk/1"];
  const canvases = [{ "@id": page, "@type": "sc:Canvas", label: "1r", width: 300, height: 400 }];
  const second = { "@id": `${page}/manifest`, "@type": "sc:Manifest", sequences: [{ canvases }] };
  const third = {
    id: `${side}/manifest`,
    type: "Manifest",
    items: [{ id: side, type: "Canvas", width: 640, height: 480, duration: 5.5 }],
  };
  const added = await cli.json(
    "--offline",
    "add",
    cli.write("2.json", second),
    cli.write("3.json", third),
  );
  assert.deepEqual(
    added.map(({ id, width, height, duration }) => [id, width, height, duration]),
    [
      [page, 300, 400, null],
      [side, 640, 480, 5.5],
    ],
  );
});

/** One page of 3600 × 4831, painted by an image of 930 × 1248 with a red mark at its centre. */
async function library(cli, { info, refuses = () => false }) {
  const png = new PNG({ width: 930, height: 1248 });
  png.data.fill(255);
  for (let y = 600; y < 648; y++)
    for (let x = 440; x < 490; x++) png.data.set([255, 0, 0], (y * 930 + x) * 4);
  const master = cli.write("master.png", PNG.sync.write(png, { colorType: 2 }));
  const requests = [];
  const server = await serveFolder(cli, async (request, response) => {
    requests.push(request.url);
    const refusal = refuses(request, requests);
    if (refusal) return response.writeHead(refusal, { "retry-after": "1" }).end();
    const [, region, width] =
      /^\/image\/(full|[\d,]+)\/(\d+),\d*\/0\/default\.jpg$/.exec(request.url) ?? [];
    if (!region) return false;
    const part = cli.path(`part-${requests.length}-${region}`);
    await run("vips", [
      "crop",
      master,
      `${part}.png`,
      ...(region === "full" ? "0,0,930,1248" : region).split(","),
    ]);
    await run("vips", ["thumbnail", `${part}.png`, `${part}.jpg`, width, "--height", "9999"]);
    return response.end(readFileSync(`${part}.jpg`));
  });
  const service = {
    "@context": "http://iiif.io/api/image/2/context.json",
    "@id": `${server.url}/image`,
  };
  cli.write("image/info.json", { ...service, width: 930, height: 1248, ...info });
  const canvas = `${server.url}/canvas`;
  const images = [
    { motivation: "sc:painting", on: canvas, resource: { "@type": "dctypes:Image", service } },
  ];
  const otherContent = [{ "@id": `${server.url}/notes.json` }];
  const canvases = [
    { "@id": canvas, "@type": "sc:Canvas", width: 3600, height: 4831, images, otherContent },
  ];
  cli.write("manifest.json", { "@type": "sc:Manifest", label: "Deeds", sequences: [{ canvases }] });
  const mark = {
    "@id": `${canvas}/mark`,
    on: `${canvas}#xywh=1730,2350,140,130`,
    resource: { chars: "Mark" },
  };
  cli.write("notes.json", { "@type": "sc:AnnotationList", resources: [mark, images[0]] });
  return {
    ...server,
    requests,
    canvas,
    manifest: `${server.url}/manifest.json`,
    mark: mark["@id"],
  };
}

async function assertCropIsRed(cli, id) {
  await cli.postil("crop", id, "-o", cli.path("crop.png"));
  const { data } = PNG.sync.read(readFileSync(cli.path("crop.png")));
  assert.ok(data.every((value, at) => (at % 4 === 0 || at % 4 === 3 ? value > 190 : value < 70)));
}

const profile = (level, more = {}) => [`http://iiif.io/api/image/2/level${level}.json`, more];
const size = (request) => request.url.split("/")[3];
const SERVERS = {
  "tiles at level 1": {
    info: { profile: profile(1), tiles: [{ width: 512, scaleFactors: [1, 2] }] },
  },
  "level 0 with sizes and no tiles": {
    info: {
      profile: profile(0),
      sizes: [
        { width: 233, height: 312 },
        { width: 465, height: 624 },
      ],
    },
    refuses: (request) =>
      /default/.test(request.url) && !/full\/(233|465),\//.test(request.url) && 404,
  },
  "a server that refuses !w,h and caps the size": {
    info: { profile: profile(1, { maxWidth: 400 }) },
    refuses: (request) => size(request) && !(parseInt(size(request)) <= 400) && 400,
  },
  "a server that wants a header": {
    info: { profile: profile(2) },
    refuses: (request) => request.headers["x-key"] !== "reading room" && 401,
    options: ["--header", "X-Key: reading room"],
  },
};

for (const [name, server] of Object.entries(SERVERS)) {
  test(`${name}: kept offline, with its linked notes in place`, async (t) => {
    const cli = new Command(t);
    const { manifest, mark, stop } = await library(cli, server);
    await cli.postil("add", manifest, ...(server.options ?? []));
    assert.deepEqual(await cli.texts(), [["Mark"]]);
    await cli.refuses(
      /not kept for offline use/,
      "--offline",
      "crop",
      mark,
      "-o",
      cli.path("no.png"),
    );
    await cli.postil("download", manifest);
    await stop();
    rmSync(cli.path("cache"), { recursive: true, force: true });
    await assertCropIsRed(cli, mark);
    assert.ok(!readFileSync(cli.project).includes("reading room"));
  });
}

test("a download waits as it is asked to, and resumes without fetching a tile twice", async (t) => {
  const cli = new Command(t);
  const times = [];
  let broken = true;
  const refuses = ({ url }, requests) => {
    if (url.includes("/0,0,512,512/") && times.push(Date.now()) === 1) return 429;
    return broken && url.includes("/512,1024,") && requests.length > 0 && 404;
  };
  const { manifest, requests } = await library(cli, { ...SERVERS["tiles at level 1"], refuses });
  await cli.postil("add", manifest);
  assert.equal((await cli.attempt("download", "Deeds")).status, 1);
  assert.ok(times[1] - times[0] >= 990);
  broken = false;
  requests.length = 0;
  await cli.postil("download", "Deeds");
  assert.deepEqual(requests, ["/image/512,1024,418,224/418,/0/default.jpg"]);
});

test("a manifest cannot make Postil read a local file", async (t) => {
  const cli = new Command(t);
  const secret = cli.write("secret.png", scan());
  for (const [n, id] of [secret, `file://${secret}`, "secret.png"].entries()) {
    const items = [{ items: [{ motivation: "painting", body: { id, type: "Image" } }] }];
    const canvas = { id: `https://example.org/${n}`, type: "Canvas", width: 9, height: 9, items };
    await cli.postil("add", cli.write("manifest.json", { type: "Manifest", items: [canvas] }));
    await cli.refuses(/not a web address/, "render", canvas.id, "-o", cli.path("out.png"));
  }
});

test("a published site opens in Postil with the same picture and notes", async (t) => {
  const cli = new Command(t);
  await cli.postil(
    "annotate",
    await cli.addScan("deeds/1.png"),
    "--xywh",
    "1,2,30,40",
    "--text",
    "a <b>",
  );
  const { url } = await serveFolder(cli);
  await cli.postil("publish", cli.path("site"), "--base-url", `${url}/site/`);
  cli.startAfresh();
  assert.deepEqual(await cli.json("add", `${url}/site/collection.json`), []);
  await cli.postil("download", `${url}/site/collection.json`);
  const [{ width, height, state }] = await cli.canvases();
  assert.deepEqual([width, height, state], [1200, 900, "kept"]);
  assert.deepEqual(await cli.texts(), [["<p>a &lt;b&gt;</p>"]]);
});
