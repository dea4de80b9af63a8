// Reading pages, beside Tesseract and RapidOCR. POSTIL_BENCH_PAGES names a further folder of pictures, each with
// its true text in a .txt file.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { errorRate } from "../support/error-rate.mjs";
import { corpus, root, run, Workspace } from "../support/workspace.mjs";
import { input, postil, reportAmount, reportRatio } from "./measure.mjs";

const LANGUAGES = { fraktur: "frk", hand: "fra", print: "deu", typescript: "fra" };
/** Prints each page's text and time. Its models are loaded before the clock starts, while Postil's time has that in it. */
const RAPID = `import json, sys, time
from rapidocr import RapidOCR
engine, pages = RapidOCR(), []
for path in sys.argv[1:]:
    began = time.time()
    pages.append({"text": " ".join(engine(path).txts or []), "time": (time.time() - began) * 1000})
print(json.dumps(pages))`;

async function rapidPython() {
  const folder = process.env.POSTIL_BENCH_RAPIDOCR ?? join(root, "target/rapidocr");
  if (!existsSync(folder)) {
    await run("python3", ["-m", "venv", folder]);
    await run(join(folder, "bin/pip"), ["install", "rapidocr==3.10.0", "onnxruntime"]);
  }
  return join(folder, "bin/python");
}

test("recognition", async (t) => {
  const workspace = new Workspace(t);
  const folders = [corpus("ocr-truth"), process.env.POSTIL_BENCH_PAGES].filter(Boolean);
  const truthOf = (page) => page.replace(/\w+$/, "txt");
  const pages = folders
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((page) => page !== truthOf(page) && existsSync(truthOf(page)));
  const rapid = JSON.parse((await run(await rapidPython(), ["-c", RAPID, ...pages])).stdout);
  const tesseract = async (page, language) =>
    (
      await run("tesseract", [page, "-", "-l", language], {
        env: { ...process.env, OMP_THREAD_LIMIT: "1" },
      })
    ).stdout;
  const [rows, ours] = [[], []];
  for (const [index, page] of pages.entries()) {
    rmSync(workspace.project, { force: true });
    ours.push(await postil(workspace, "ocr", page));
    const texts = [
      await workspace.postil("text", page),
      await tesseract(page, LANGUAGES[basename(page).split("-")[0]] ?? "eng"),
      rapid[index].text,
    ];
    rows.push(texts.map((text) => errorRate(text, readFileSync(truthOf(page), "utf8"))));
    console.log(
      `| ${basename(page)} | ${rows[index].map((rate) => rate.toFixed(1)).join(" | ")} | ${(ours[index].time / rapid[index].time).toFixed(2)} |`,
    );
  }
  console.log(
    `| Mean | ${[0, 1, 2].map((column) => (rows.reduce((sum, row) => sum + row[column], 0) / rows.length).toFixed(1)).join(" | ")} | |`,
  );
  const mean = (runs) => runs.reduce((sum, { time }) => sum + time, 0) / runs.length;
  reportRatio("Reading a page, beside RapidOCR", mean(ours), mean(rapid), 0.8);
  reportAmount("Reading a page, memory", Math.max(...ours.map(({ memory }) => memory)), "MB", 1000);
});

const PRINTED = corpus("ocr-truth/modern-phototest.tif");

/** The printed page on white of this size, a little further right for each `offset`. */
const onWhite = (path, offset, width, height) =>
  run("vips", [
    "embed",
    PRINTED,
    path,
    `${offset}`,
    "0",
    `${width}`,
    `${height}`,
    "--extend",
    "white",
  ]);

test("memory on a gigapixel sheet", async (t) => {
  const workspace = new Workspace(t);
  const sheet = await input("lettered-sheet.tif", async (path) => {
    await onWhite(workspace.path("part.v"), 1500, 4000, 4000);
    await run("vips", [
      "replicate",
      workspace.path("part.v"),
      `${path}[tile,compression=deflate]`,
      "9",
      "7",
    ]);
  });
  const { memory } = await postil(workspace, "ocr", sheet);
  assert.equal((await workspace.postil("text", sheet)).match(/This is a lot of/g).length, 9 * 7);
  reportAmount("Reading a 36,000×28,000 sheet, memory", memory, "MB", 1000);
});

test("memory over many pages", async (t) => {
  for (const count of [30, 300]) {
    const folder = await input(`printed-${count}`, async (path) => {
      mkdirSync(path);
      for (let page = 0; page < count; page++)
        await onWhite(join(path, `${page}.png`), page, 960, 480);
    });
    const workspace = new Workspace(t);
    await workspace.postil("add", folder);
    const { memory } = await postil(workspace, "ocr", "--all");
    reportAmount(`Reading ${count} pages, memory`, memory, "MB", 1000);
  }
});
