// A folder of 24-megapixel photos: turning its pages, its thumbnails, and the window's memory.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inPage, turnPages } from "../support/frames.mjs";
import { Window } from "../support/window.mjs";
import { run, Workspace } from "../support/workspace.mjs";
import { MASTERS } from "./masters.mjs";
import { CALL, input, median, reportAmount, reportRatio, RUNS, timed } from "./measure.mjs";

const PHOTOS = Number(process.env.POSTIL_BENCH_PHOTOS ?? 500);
const TURNS = 10;

const folder = await input(`photos-${PHOTOS}`, async (path) => {
  const first = await input("photo.jpg", async (photo) => {
    const master = await MASTERS["12,000×9,000 JPEG"]();
    await run("vips", ["crop", master, `${photo}[Q=85]`, 0, 0, 6000, 4000]);
  });
  const bytes = readFileSync(first);
  mkdirSync(path, { recursive: true });
  for (let number = 1000; number < 1000 + PHOTOS; number++) {
    // A comment of its own, so that none is taken for a copy of another.
    const comment = Buffer.from(`\xff\xfe\0\x06${number}`, "latin1");
    const parts = [bytes.subarray(0, 2), comment, bytes.subarray(2)];
    writeFileSync(join(path, `${number}.jpg`), Buffer.concat(parts));
  }
});
const photos = readdirSync(folder).map((name) => join(folder, name));

/** Each round has a project and a cache of its own. `measure` gives Postil's time and the peer's. */
async function inRounds(t, measure) {
  const pairs = [];
  for (let round = 0; round < RUNS; round++)
    await t.test(`round ${round}`, async (t) => void pairs.push(await measure(new Workspace(t))));
  return [0, 1].map((side) => pairs.map((pair) => pair[side]));
}

test("turning pages", async (t) => {
  const times = await inRounds(t, async (workspace) => {
    const some = photos.slice(0, 3 * TURNS);
    await workspace.postil("add", ...some);
    const window = await Window.open(workspace, "--offline");
    await window.counts("[role=application][aria-busy=false]", 1);
    const ours = await inPage(window.driver, turnPages, Array(TURNS).fill("PageDown"), 1000);
    await window.quit();
    const [peers, output] = [[], workspace.path("vips.jpg")];
    for (const photo of some.slice(1, TURNS + 1))
      peers.push((await timed(workspace, "vipsthumbnail", photo, "-s", 1280, "-o", output)).time);
    return [median(ours), median(peers)];
  });
  reportRatio("The next photo until it is sharp, beside `vipsthumbnail` of one", ...times, 0.25);
});

/** Two at a time, as the library asks for them. */
const THUMBNAILS = `async (folder) => {
  const [call, started] = [${CALL}, performance.now()];
  await call("add", { job: "add", locations: [folder], headers: [] });
  const { server } = await call("session");
  const pages = (await call("page_entries", { keys: await call("pages_in", { nodes: [0] }) })).values();
  const loadInTurn = async () => {
    for (const { canvas } of pages)
      await Object.assign(new Image(), { src: server + "/thumbnail/" + canvas.key + ".jpg" }).decode();
  };
  await Promise.all([loadInTurn(), loadInTurn()]);
  return performance.now() - started;
}`;

test("thumbnails", async (t) => {
  const times = await inRounds(t, async (workspace) => {
    const window = await Window.open(workspace, "--offline");
    const ours = await inPage(window.driver, THUMBNAILS, folder);
    await window.quit();
    const both = `ls "$0"/*.jpg | xargs -d '\\n' -P 2 -n 25 vipsthumbnail -s 256 -o "$1/%s.jpg"`;
    return [ours, (await timed(workspace, "sh", "-c", both, folder, workspace.folder)).time];
  });
  const what = `Adding ${PHOTOS} photos and all their thumbnails, beside \`vipsthumbnail\` on both cores`;
  reportRatio(what, ...times, 0.5);
});

/** Resident megabytes of the program and of its web view. */
async function memoryOf(workspace) {
  const { stdout } = await run("ps", ["-eo", "pid=,ppid=,rss=,args="]);
  const all = stdout.split("\n").map((line) => line.trim().split(/\s+/));
  const [program] = all.find((words) => words[3] && words.includes(workspace.project));
  const family = all.filter(([id, parent]) => id === program || parent === program);
  return family.reduce((sum, [, , kilobytes]) => sum + kilobytes / 1024, 0);
}

test("memory", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil("add", folder);
  const window = await Window.open(workspace, "--offline");
  const keyFor = (turn) => (Math.floor(turn / (PHOTOS - 1)) % 2 ? "PageUp" : "PageDown");
  const readings = [];
  for (let turned = 0; turned < 1500; turned += 50) {
    const keys = Array.from({ length: 50 }, (_, turn) => keyFor(turned + turn));
    await inPage(window.driver, turnPages, keys, 0);
    readings.push(await memoryOf(workspace));
  }
  // It rises and falls with each collection of garbage, and the first turns fill the caches.
  const [early, late] = [median(readings.slice(5, 10)), median(readings.slice(-5))];
  const what = `Growth of the window's ${Math.round(early)} MB over 1,000 page turns`;
  reportAmount(what, late - early, "MB", Math.round(early / 20));
});
