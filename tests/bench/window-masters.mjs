// From adding a master in the window until a whole picture of it, 1,024 pixels wide or more, is decoded.
import { symlinkSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { inPage } from "../support/frames.mjs";
import { Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";
import { jpeg2000, MASTERS, scannedPdf } from "./masters.mjs";
import { CALL, paired, timed } from "./measure.mjs";

const FIRST_PICTURE = `async (file) => {
  const [call, started] = [${CALL}, performance.now()];
  const { canvases } = await call("add", { job: "add", locations: [file], headers: [] });
  const [{ url, width, height, tileWidth, scaleFactors }] = await call("layers", { canvas: canvases[0].key });
  const factor = scaleFactors.findLast((factor) => width / factor >= 1024);
  const tiles = [];
  for (let y = 0, side = tileWidth * factor; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      const [w, h] = [Math.min(side, width - x), Math.min(side, height - y)];
      const size = [w, h].map((length) => Math.ceil(length / factor));
      tiles.push(Object.assign(new Image(), { src: [url, [x, y, w, h], size, 0, "default.jpg"].join("/") }).decode());
    }
  }
  await Promise.all(tiles);
  return performance.now() - started;
}`;
const OPEN = `(path) => (${CALL})("open_project", { path, create: true })`;

const vipsthumbnail = (file, output) => ["vipsthumbnail", file, "-s", 1280, "-o", `${output}.jpg`];
const [PLAIN, LZW, JPEG] = Object.entries(MASTERS);
const CASES = [
  [...PLAIN, vipsthumbnail, 0.25],
  [...LZW, vipsthumbnail, 0.4],
  [...JPEG, vipsthumbnail, 0.6],
  // The level that Postil shows: 1,500 pixels wide.
  [
    "12,000×9,000 JPEG 2000",
    jpeg2000,
    (file, output) => ["opj_decompress", "-i", file, "-r", 3, "-o", `${output}.ppm`],
    0.8,
  ],
  [
    "a scanned PDF page",
    scannedPdf,
    (file, output) => ["pdftoppm", "-jpeg", "-scale-to", 2339, file, output],
    0.8,
  ],
];

test("first pictures", async (t) => {
  const workspace = new Workspace(t);
  const window = await Window.open(workspace, "--offline");
  let round = 0;
  for (const [name, make, peer, target] of CASES) {
    const file = await make();
    const command = peer(file, workspace.path("peer"));
    // Brings the file into memory for both.
    await timed(workspace, ...command);
    const ours = async () => {
      // Under a new name and in a new project, so that nothing of it is cached.
      const link = workspace.path(`${++round}-${basename(file)}`);
      symlinkSync(file, link);
      const time = await inPage(window.driver, FIRST_PICTURE, link);
      // Leaves nothing to be hashed while the peer runs.
      await inPage(window.driver, OPEN, workspace.path(`${round}.postil`));
      return time;
    };
    const theirs = async () => (await timed(workspace, ...command)).time;
    await paired(`First picture, ${name}, beside \`${command[0]}\``, ours, theirs, target);
  }
});
