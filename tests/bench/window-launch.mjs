// From starting the program until the last page is sharp on the screen, beside an empty Tauri window.
// Both show fine stripes, and the screen itself is watched for them, so no driver slows either.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { binary, Workspace } from "../support/workspace.mjs";
import { reportRatio, RUNS } from "./measure.mjs";

const PEER = process.env.POSTIL_EMPTY_WINDOW ?? join(dirname(binary), "examples/empty-window");
const [WIDTH, HEIGHT] = [32, 2];

/** Calls `see` a hundred times a second with whether the stripes are there. A thumbnail blurs them to grey. */
function watchScreen(workspace, see) {
  const input = `-f x11grab -draw_mouse 0 -framerate 100 -probesize 32 -video_size ${WIDTH}x${HEIGHT}`;
  const output = "-fps_mode passthrough -f rawvideo -pix_fmt gray -flush_packets 1 -";
  const args = `-v error ${input} -i ${process.env.DISPLAY}+600,420 ${output}`.split(" ");
  const grabber = spawn("ffmpeg", args, { stdio: ["ignore", "pipe", "inherit"] });
  workspace.atEnd(() => grabber.kill());
  grabber.stdout.on("data", (frames) => {
    const row = frames.subarray(-WIDTH);
    see(Math.max(...row) - Math.min(...row) > 150);
  });
}

test("launch", async (t) => {
  const workspace = new Workspace(t);
  const stripes = scan(undefined, (x) => Array(3).fill(x % 6 < 3 ? 0 : 255));
  await workspace.postil("add", workspace.write("stripes.png", stripes));
  workspace.write(
    "empty.html",
    '<body style="background: repeating-linear-gradient(90deg, #000 0 2px, #fff 2px 4px)">',
  );
  const { url } = await serveFolder(workspace);
  let shownAt;
  watchScreen(workspace, (isShown) => (shownAt = isShown ? (shownAt ?? performance.now()) : null));

  async function launch(program, ...args) {
    const until = (holds, what) =>
      eventually(() => {
        if (!holds()) throw new Error(what);
      });
    await until(() => shownAt === null, "the screen is not clear");
    const started = performance.now();
    const running = spawn(program, args, { env: workspace.env, stdio: "ignore" });
    await until(() => shownAt, `${program} shows nothing`);
    const time = shownAt - started;
    // Left to finish what follows a launch, so that none of it falls into the next.
    await sleep(2000);
    running.kill();
    await once(running, "exit");
    return time;
  }

  const [ours, peers] = [[], []];
  for (let round = 0; round <= RUNS; round++) {
    ours.push(await launch(binary, "-p", workspace.project));
    peers.push(await launch(PEER, `${url}/empty.html`));
  }
  // The first round fills the caches, as an earlier day's work would have.
  const what = "Launch until the last page is sharp, beside an empty Tauri window";
  reportRatio(what, ours.slice(1), peers.slice(1), 1.5);
});
