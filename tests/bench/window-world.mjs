// Panning the world map with 100,000 points on it, against the empty map.
import { test } from "node:test";
import { FRAMES, gesture, inPage, percentile } from "../support/frames.mjs";
import { ROWS, STAGE, Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";
import { reportRatio } from "./measure.mjs";

const POINTS = 100_000;

test("the world map", async (t) => {
  const workspace = new Workspace(t);
  const window = await Window.open(workspace, "--offline");
  await window.command("World map");
  const pan = async () => {
    await window.counts(`${STAGE}[aria-busy=false]`, 1);
    // The first pass pays for what is done once.
    await inPage(window.driver, gesture, "pan", [600, 400], 4);
    return (await inPage(window.driver, gesture, "pan", [600, 400], FRAMES)).times;
  };
  const empty = await pan();

  const rows = Array.from(
    { length: POINTS },
    (_, n) => `${n},${((n * 0.7548776) % 1) * 130 - 60},${((n * 0.5698403) % 1) * 360 - 180}`,
  );
  await workspace.postil(
    "import",
    workspace.write("places.csv", ["name,latitude,longitude", ...rows].join("\n")),
  );
  await window.sees("aside header", /100,000/);
  await window.sees(ROWS, /Point/);
  const full = await pan();
  for (const [name, share] of [
    ["median", 0.5],
    ["95th percentile", 0.95],
  ]) {
    reportRatio(
      `Panning 100,000 points, against the empty map, ${name}`,
      percentile(full, share),
      percentile(empty, share),
      2,
    );
  }
});
