// The library with 200,000 pages, beside one with 2,000. Each has ten manifests, whose pictures are offline.
import { test } from "node:test";
import { Command } from "../cli/command.mjs";
import { FRAMES, inPage, percentile } from "../support/frames.mjs";
import { Driver } from "../support/webdriver.mjs";
import { PAGES, Window } from "../support/window.mjs";
import { binary } from "../support/workspace.mjs";
import { CALL, reportRatio, RUNS } from "./measure.mjs";

const TILES = "[aria-label='Light table'] [role=option]";

function writeVolume(cli, number, pages) {
  const page = (_, index) => {
    const id = `https://example.org/${number}/${index}`;
    const body = { id: `${id}.jpg`, type: "Image" };
    const items = [{ items: [{ motivation: "painting", body }] }];
    return { id, type: "Canvas", label: `f. ${index + 1}`, width: 900, height: 1200, items };
  };
  const items = Array.from({ length: pages }, page);
  return cli.write(`${pages}/${number}.json`, {
    type: "Manifest",
    label: `Volume ${number}`,
    items,
  });
}

async function untilListed() {
  while (!document.querySelector("[role=treeitem][aria-selected=true]")?.innerText.includes("f. 1"))
    await new Promise(requestAnimationFrame);
}

async function scroll(row, frames) {
  const [list, times] = [document.querySelector(row).closest(".list"), []];
  for (let before = performance.now(); times.length < frames;) {
    list.scrollTop += 120;
    await new Promise(requestAnimationFrame);
    times.push(-before + (before = performance.now()));
  }
  return times;
}

/** The times of the shapes that are drawn before a description of 10,000 pages is saved, and meanwhile. */
const DESCRIBING = `async () => {
  const call = ${CALL};
  const nodes = (await call("pages_in", { nodes: [0] })).slice(0, 10_000);
  const { canvas } = await call("first_page");
  const shape = { type: "RECTANGLE", geometry: { x: 1, y: 1, w: 50, h: 50 } };
  const timed = async (work, started = performance.now()) => (await work(), performance.now() - started);
  const draw = () => timed(() => call("create_annotation", { canvas: canvas.key, shape, bodies: [] }));
  const frame = () => timed(() => new Promise(requestAnimationFrame));
  const [alone, meanwhile, frames, idle] = [[], [], [], []];
  while (alone.length < 9) alone.push(await draw());
  while (idle.length < 40) idle.push(await frame());
  let whole;
  timed(() => call("describe", { nodes, values: [["shelfmark", "MS 12"]] })).then((time) => (whole = time));
  const watching = (async () => { while (!whole) frames.push(await frame()); })();
  while (!whole) meanwhile.push(await draw());
  await watching;
  return { whole, alone, meanwhile, frames, idle };
}`;

test("library", async (t) => {
  const cli = new Command(t);
  const sizes = [200, 20_000].map((pages) => ({ pages, open: [], tree: [], table: [] }));
  for (const size of sizes) {
    cli.startAfresh();
    await cli.postil(
      "--offline",
      "add",
      ...Array.from({ length: 10 }, (_, n) => writeVolume(cli, n + 1, size.pages)),
    );
    size.project = cli.project;
  }
  for (let round = 0; round < RUNS; round++) {
    for (const { project, open } of sizes) {
      const started = performance.now();
      const driver = await Driver.start(binary, ["-p", project, "--offline"], cli.env);
      await inPage(driver, untilListed);
      open.push(performance.now() - started);
      driver.stop();
    }
  }
  let describing;
  for (const size of sizes) {
    cli.project = size.project;
    const window = await Window.open(cli, "--offline");
    await inPage(window.driver, untilListed);
    size.tree = await inPage(window.driver, scroll, PAGES, 3 * FRAMES);
    await window.press("Ctrl+Shift+l");
    await window.click("project", ".path button");
    await window.sees(
      "[role=status]",
      new RegExp(`${(size.pages * 10).toLocaleString("en")} pages`),
    );
    size.table = await inPage(window.driver, scroll, TILES, 3 * FRAMES);
    await window.click("Back to the page");
    if (size === sizes[1]) describing = await inPage(window.driver, DESCRIBING);
    await window.quit();
  }
  const median = (times) => percentile(times, 0.5);
  for (const [name, what] of [
    ["open", "Launch until the library lists the open page"],
    ["tree", "A frame of scrolling the tree"],
    ["table", "A frame of scrolling the light table of all pages"],
  ])
    reportRatio(
      `${what}, 200,000 pages beside 2,000`,
      median(sizes[1][name]),
      median(sizes[0][name]),
      1.5,
    );
  const { whole, alone, meanwhile, frames, idle } = describing;
  reportRatio("Describing 10,000 pages, beside saving one shape", whole, median(alone));
  reportRatio(
    "The slowest frame meanwhile, beside the slowest at rest",
    Math.max(...frames),
    Math.max(...idle),
  );
  reportRatio(
    "The slowest save of a shape meanwhile, beside one at rest",
    Math.max(...meanwhile),
    median(alone),
  );
});
