// `tile`, beside libvips.
import { rmSync } from "node:fs";
import { test } from "node:test";
import { Workspace } from "../support/workspace.mjs";
import { MASTERS, WHOLE_MASTERS } from "./masters.mjs";
import { postil, race, reportAmount, reportRatio, timed } from "./measure.mjs";

test("tiles", async (t) => {
  const workspace = new Workspace(t);
  const emptied = (name) => (
    rmSync(workspace.path(name), { recursive: true, force: true }),
    workspace.path(name)
  );
  const options = ["--tile-size", 512, "--overlap", 0, "--suffix", ".jpg[Q=85]"];
  for (const [name, make] of Object.entries(MASTERS)) {
    const file = await make();
    const { ours, vips } = await race({
      vips: () => (
        emptied("vips_files"),
        timed(workspace, "vips", "dzsave", file, workspace.path("vips"), ...options)
      ),
      ours: () => (emptied("cache"), postil(workspace, "tile", file, "-o", emptied("ours"))),
    });
    reportRatio(
      `\`tile\`, ${name}, beside \`vips dzsave\``,
      ours.time,
      vips.time,
      name.includes("JPEG") ? 0.4 : 0.5,
    );
    reportAmount(`\`tile\`, ${name}, memory`, ours.memory, "MB", 300);
  }
  for (const [name, make] of Object.entries(WHOLE_MASTERS)) {
    const { memory } = await postil(workspace, "tile", await make(), "-o", emptied("ours"));
    reportAmount(`\`tile\`, ${name}, memory`, memory, "MB", 108 * 6 + 200);
  }
});
