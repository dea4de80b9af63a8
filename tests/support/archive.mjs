// Boxes of folders of scans, with the namesakes that real archives have, and readers of what is exported.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { JSDOM, VirtualConsole } from "jsdom";
import { quarters } from "./quarters.mjs";

export const FOLDERS = ["Box 1/Folder 1", "Box 1/Folder 10", "Box 1/Folder 2", "Box 2/Folder 1"];

/** Each folder has IMG_1, IMG_2 and IMG_10, and no two files are the same. */
export function writeArchive(workspace, picture = (index) => quarters(200 + index, 160)) {
  const paths = FOLDERS.flatMap((folder) => [1, 2, 10].map((page) => `${folder}/IMG_${page}.png`));
  paths.forEach((path, index) => workspace.write(`Estate/${path}`, picture(index)));
  return workspace.path("Estate");
}

/** Runs a script that leaves its answer in `result`, with `args` as a list. */
export function python(script, ...args) {
  const code = `import json, sys\nargs = sys.argv[1:]\n${script}\nprint(json.dumps(result, default=str))`;
  const options = { encoding: "utf8", maxBuffer: 1 << 28 };
  const ran = spawnSync(process.env.POSTIL_PYTHON ?? "python3", ["-c", code, ...args], options);
  assert.equal(ran.status, 0, ran.stderr);
  return JSON.parse(ran.stdout.trim().split("\n").at(-1));
}

export const readCsv = (path) =>
  python(
    `import csv\nresult = list(csv.DictReader(open(args[0], encoding="utf-8-sig", newline="")))`,
    path,
  );

/** The rows as openpyxl reads them, how many pictures there are, and how many formulas. */
export const readWorkbook = (path) =>
  python(
    `import openpyxl
sheet = openpyxl.load_workbook(args[0]).active
head, *rows = sheet.values
formulas = sum(cell.data_type == "f" for row in sheet for cell in row)
result = dict(rows=[dict(zip(head, row)) for row in rows], pictures=len(sheet._images), formulas=formulas)`,
    path,
  );

/** The headings and all the text as python-docx reads them, and how many pictures there are. */
export const readWordFile = (path) =>
  python(
    `import docx
file = docx.Document(args[0])
headings = [one.text for one in file.paragraphs if one.style.name.startswith(("Title", "Heading"))]
text = "".join(one.text or "" for one in file.element.body.iter("{*}t"))
result = dict(headings=headings, text=text, pictures=len(file.inline_shapes))`,
    path,
  );

/** With a console of its own, since jsdom complains of the rules for printed pages. */
export const readHtml = (path) =>
  new JSDOM(readFileSync(path), { virtualConsole: new VirtualConsole() }).window.document;
