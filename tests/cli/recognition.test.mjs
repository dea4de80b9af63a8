// Reading pages offline, with the built-in engine and with Tesseract.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { errorRate } from "../support/error-rate.mjs";
import { eventually } from "../support/waiting.mjs";
import { assertNear, corpus, run, underWine, withCorpus } from "../support/workspace.mjs";
import { Command } from "./command.mjs";

/** Each of `lines` is a text, where its baseline starts, and perhaps its angle. */
async function printed(cli, name, lines, [width, height] = [900, 400]) {
  const line = ([text, x, y, angle = 0]) =>
    `<text x="${x}" y="${y}" transform="rotate(${angle} ${x} ${y})">${text}</text>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="DejaVu Serif" font-size="24"><rect width="100%" height="100%" fill="#eee8d5"/>${lines.map(line).join("")}</svg>`;
  await run("vips", ["flatten", cli.write(`${name}.svg`, svg), cli.path(name)]);
  return cli.path(name);
}

const LEFT = [
  "The mill stood by the river",
  "until the flood of that year",
  "carried its wheel away and",
];
const RIGHT = [
  "left the miller with nothing",
  "but the deed to his meadow",
  "and a quarrel over the weir.",
];
const COLUMNS = [LEFT, RIGHT].flatMap((lines, column) =>
  lines.map((text, row) => [text, 40 + column * 410, 140 + row * 34]),
);

test("a page in columns is read in order, however it is turned, and its words are found in their places", async (t) => {
  const cli = new Command(t);
  const heading = "A short history of the parish and of its mill";
  const page = await printed(cli, "page.png", [[heading, 160, 70], ...COLUMNS]);
  await run("vips", ["rotate", page, cli.path("turned.png"), "96", "--background", "238"]);
  assert.equal((await cli.json("--offline", "ocr", page, cli.path("turned.png"))).read, 2);
  for (const file of [page, cli.path("turned.png")])
    assert.deepEqual((await cli.postil("text", file)).split("\n"), [heading, ...LEFT, ...RIGHT]);
  const [{ xywh, state }] = await cli.json("search", "carried", "--in", "text");
  assertNear(xywh, [40, 186, 88, 28], 9);
  assert.equal(state, "machine");
  assert.ok((await cli.json("text", page))[0].words.every(({ confidence }) => confidence > 0.5));
  assert.match(await cli.postil("text", page, "--format", "page"), /comments="machine-read"/);

  await cli.postil("text", page, "--format", "pdf", "-o", cli.path("out.pdf"));
  const { stdout, stderr } = await run("pdftotext", ["-raw", cli.path("out.pdf"), "-"]);
  assert.deepEqual([stdout.trim().split("\n"), stderr], [[heading, ...LEFT, ...RIGHT], ""]);
});

test("a map's names are read at any angle, also on a sheet that is read in parts", async (t) => {
  const cli = new Command(t);
  const names = [
    ["Mill Lane", 200, 300, 0],
    ["River Avon", 500, 400, -60],
  ];
  const small = await printed(cli, "small.png", names, [900, 600]);
  await cli.postil("ocr", small);
  assert.deepEqual((await cli.postil("text", small)).split("\n").sort(), [
    "Mill Lane",
    "River Avon",
  ]);
  await run("vips", [
    "embed",
    small,
    `${cli.path("sheet.tif")}[tile,compression=jpeg,Q=90]`,
    "2750",
    "8200",
    "9000",
    "9000",
    "--extend",
    "copy",
  ]);
  await cli.postil("ocr", cli.path("sheet.tif"));
  const lines = await cli.json("text", cli.path("sheet.tif"));
  assert.deepEqual(lines.map(({ text }) => text).sort(), ["Mill Lane", "River Avon"]);
  assertNear(lines.find(({ text }) => text === "Mill Lane").xywh.slice(0, 2), [2950, 8478], 10);
});

test("a run that is stopped goes on where it was, keeps corrections, and finds nothing on a blank page", async (t) => {
  const cli = new Command(t);
  const pages = [];
  for (const number of [1, 2, 3])
    pages.push(
      await printed(
        cli,
        `${number}.png`,
        [
          [`Letter number ${number}`, 40, 100],
          ["to the miller", 40, 140],
        ],
        [400, 200],
      ),
    );
  await run("vips", [
    "gaussnoise",
    cli.path("blank.png"),
    "400",
    "300",
    "--mean",
    "220",
    "--sigma",
    "6",
  ]);
  await cli.postil("add", ...pages, cli.path("blank.png"));
  const running = cli.start("ocr", "--all");
  const ended = once(running, "close");
  await eventually(async () =>
    assert.notDeepEqual(await cli.json("search", "miller", "--in", "text"), []),
  );
  running.kill();
  await ended;
  assert.ok((await cli.json("ocr", "--all")).skipped >= 1);
  assert.deepEqual(
    [
      (await cli.json("search", "miller", "--in", "text")).length,
      await cli.json("text", cli.path("blank.png")),
    ],
    [3, []],
  );
  assert.equal((await cli.json("ocr", "--all")).skipped, 4);
  await cli.postil("correct", (await cli.json("text", pages[0]))[1].id, "--text", "to the Miller");
  await cli.postil("ocr", pages[0], "--again");
  assert.equal(await cli.postil("text", pages[0]), "Letter number 1\nto the Miller");
});

test("Cyrillic is said to be beyond the built-in engine, and Tesseract reads it", async (t) => {
  const cli = new Command(t);
  const lines = [
    "Государственный архив хранит документы",
    "по истории губернии и её жителей",
    "за последние двести лет службы",
  ];
  const page = await printed(
    cli,
    "page.png",
    lines.map((text, row) => [text, 40, 100 + row * 40]),
  );
  assert.match(await cli.remarks("ocr", page), /script that the built-in engine lacks/);
  if (underWine)
    return cli.refuses(/Tesseract is not installed/, "ocr", page, "--engine", "tesseract");
  await cli.refuses(
    /no data for “xx”\. It has: .*rus/,
    "ocr",
    page,
    "--engine",
    "tesseract",
    "--language",
    "xx",
  );
  await cli.postil("ocr", page, "--engine", "tesseract", "--language", "rus");
  assert.ok(errorRate(await cli.postil("text", page), lines.join(" ")) < 3);
});

test("without its models, or with damaged ones, it says what to do", async (t) => {
  const cli = new Command(t);
  const page = await cli.addScan();
  cli.env.POSTIL_MODELS = cli.path("models");
  await cli.refuses(/not on this computer\. Run scripts\/models/, "ocr", page);
  for (const name of ["det", "rec"]) cli.write(`models/${name}.onnx`, "not a model");
  await cli.refuses(/det\.onnx is not a model/, "ocr", page);
});

test("real print and typescript are read nearly without fault", withCorpus, async (t) => {
  const cli = new Command(t);
  for (const [name, most] of [
    ["modern-eurotext.tif", 2.5],
    ["typescript-journal.jpg", 3.4],
  ]) {
    const page = corpus(`ocr-truth/${name}`);
    await cli.postil("ocr", page);
    const rate = errorRate(
      await cli.postil("text", page),
      readFileSync(page.replace(/\w+$/, "txt"), "utf8"),
    );
    assert.ok(rate <= most, `${name}: ${rate}`);
  }
});
