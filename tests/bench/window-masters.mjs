// From adding a master in the window until a whole picture of it, 1,024 pixels wide or more, is decoded.
import { test } from "node:test";
import { inPage } from "../support/frames.mjs";
import { Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";
import { MASTERS } from "./masters.mjs";
import { CALL, reportRatio, timed } from "./measure.mjs";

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

for (const [name, make] of Object.entries(MASTERS)) {
  test(name, async (t) => {
    const [workspace, file] = [new Workspace(t), await make()];
    const thumbnail = () =>
      timed(workspace, "vipsthumbnail", file, "-s", 1280, "-o", workspace.path("vips.jpg"));
    // The first run brings the file into memory for both.
    const vips = Math.min((await thumbnail()).time, (await thumbnail()).time);
    const window = await Window.open(workspace, "--offline");
    const ours = await inPage(window.driver, FIRST_PICTURE, file);
    reportRatio(
      `First picture, ${name}, beside \`vipsthumbnail\``,
      ours,
      vips,
      name.includes("uncompressed") ? 0.25 : 1,
    );
  });
}
