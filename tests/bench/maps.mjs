// Warping a placed scan, beside gdalwarp writing the same kind of file, and looking a town up.
import { rmSync, statSync } from "node:fs";
import { test } from "node:test";
import { binary, run, Workspace } from "../support/workspace.mjs";
import { MASTERS } from "./masters.mjs";
import { median, postil, race, reportAmount, reportRatio, timed } from "./measure.mjs";

const AS_POSTIL_WRITES =
  "-t_srs EPSG:3857 -r bilinear -dstalpha -of COG -co COMPRESS=DEFLATE -co LEVEL=1 -co PREDICTOR=YES -co BLOCKSIZE=256 -co OVERVIEW_RESAMPLING=AVERAGE";
const ON_ALL_CORES = "-multi -wo NUM_THREADS=ALL_CPUS -co NUM_THREADS=ALL_CPUS";
const TIES = [
  [0, 0, 530000, 181000],
  [1000, 0, 530990, 181100],
  [0, 1000, 530100, 180010],
];

async function placed(workspace, file) {
  const rows = TIES.map(([column, row, x, y]) => `${x},${y},${column},${-row}\n`).join("");
  await workspace.postil(
    "georeference",
    file,
    "--crs",
    "EPSG:27700",
    "--points",
    workspace.write("sheet.points", `mapX,mapY,sourceX,sourceY\n${rows}`),
  );
  return () =>
    postil(workspace, "warp", file, "--crs", "EPSG:3857", "-o", workspace.path("ours.tif"));
}

test("warp", async (t) => {
  const workspace = new Workspace(t);
  const [gigapixel, lzw] = Object.values(MASTERS);
  const [file, described, out] = [
    await lzw(),
    workspace.path("sheet.vrt"),
    workspace.path("theirs.tif"),
  ];
  await run("gdal_translate", [
    "-of",
    "VRT",
    "-a_srs",
    "EPSG:27700",
    ...TIES.flatMap((tie) => ["-gcp", ...tie]),
    file,
    described,
  ]);
  const { ours, theirs } = await race({
    theirs: () => (
      rmSync(out, { force: true }),
      timed(
        workspace,
        "gdalwarp",
        ...`${AS_POSTIL_WRITES} ${ON_ALL_CORES}`.split(" "),
        described,
        out,
      )
    ),
    ours: await placed(workspace, file),
  });
  reportRatio("`warp` of 108 megapixels, beside `gdalwarp -multi`", ours.time, theirs.time, 0.7);
  reportAmount(
    "Its file's size, as a share of GDAL's",
    (100 * statSync(workspace.path("ours.tif")).size) / statSync(out).size,
    "%",
    150,
  );
  reportAmount(
    "`warp` of a gigapixel sheet, memory",
    (await (await placed(workspace, await gigapixel()))()).memory,
    "MB",
    400,
  );
});

test("gazetteer", async (t) => {
  const workspace = new Workspace(t);
  const { bare, search } = await race(
    {
      bare: () => timed(workspace, binary, "--version"),
      search: () => postil(workspace, "place", "Qaanaaq"),
    },
    15,
  );
  reportAmount(
    "Looking up a small town, beyond the time to start",
    median(search.time) - median(bare.time),
    "ms",
    16,
  );
});
