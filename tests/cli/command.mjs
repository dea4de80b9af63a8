// The command line as a script sees it, and the outside judges of what it writes.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { scan } from "../support/pictures.mjs";
import { readPicture } from "../support/quarters.mjs";
import { commandLine, corpus, root, shared, withCorpus, Workspace } from "../support/workspace.mjs";

export class Command extends Workspace {
  #projects = 0;

  start(...args) {
    return spawn(commandLine, ["-p", this.project, ...args.map(String)], { env: this.env });
  }

  /** Runs to its end, whatever the exit status. */
  async attempt(...args) {
    const child = this.start(...args);
    const printed = { stdout: "", stderr: "" };
    for (const name of Object.keys(printed)) {
      child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
    }
    const [status] = await once(child, "close");
    assert.doesNotMatch(printed.stderr, /panicked/);
    return { status, ...printed };
  }

  async refuses(cause, ...args) {
    const { status, stderr } = await this.attempt(...args);
    assert.match(stderr, cause);
    assert.equal(status, 1);
  }

  async json(...args) {
    return JSON.parse(await this.postil("--json", ...args));
  }

  /** The records of an export, out of their container. */
  async exported(format = "w3c", ...args) {
    return recordsOf(JSON.parse(await this.postil("export", "--format", format, ...args)));
  }

  /** What a command that succeeds says on standard error. */
  async remarks(...args) {
    const { status, stderr } = await this.attempt(...args);
    assert.equal(status, 0, stderr);
    return stderr;
  }

  async rendered(canvas, ...options) {
    await this.postil("render", canvas, "-o", this.path("rendered.png"), ...options);
    return readPicture(this.path("rendered.png"));
  }

  async cropped(id) {
    await this.postil("crop", id, "-o", this.path("cropped.png"));
    return readPicture(this.path("cropped.png"));
  }

  /** Each canvas's label, state and number of annotations. */
  async pages() {
    return (await this.canvases()).map(
      ({ label, state, annotations }) => `${label} ${state} ${annotations}`,
    );
  }

  /** Turns to another, empty project. */
  startAfresh() {
    this.project = this.path(`project-${++this.#projects}.postil`);
  }

  async addScan(name = "scan.png") {
    const path = this.write(name, scan());
    await this.postil("add", path);
    return path;
  }
}

export function recordsOf(document) {
  if (Array.isArray(document)) return document;
  const inside = document.first?.items ?? document.items ?? document.rows ?? document.resources;
  return inside ?? (document.first || document.sequences ? [] : [document]);
}

export const readJson = (path) => JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));

export function corpusFiles(folder, pattern = /\.json$/) {
  const names = readdirSync(corpus(folder), { recursive: true }).filter((name) =>
    pattern.test(name),
  );
  assert.ok(names.length > 0, `${folder} has no such files`);
  return names.sort().map((name) => join(corpus(folder), name));
}

/** A subtest, so that only it is skipped where the W3C's assertions are not at hand. */
export function assertMeetsW3c(context, annotations) {
  return context.test("and it passes the W3C's assertions", withCorpus, () => {
    const python = process.env.POSTIL_PYTHON ?? "python3";
    const options = { input: JSON.stringify(annotations), encoding: "utf8" };
    const { status, stdout, stderr } = spawnSync(python, [shared("tools/w3c-musts"), "-"], options);
    assert.equal(status, 0, stdout + stderr);
  });
}

/** Records in each format, written for these tests. */
export function ownRecordFiles(pattern = /\.json$/) {
  const folder = join(root, "tests/fixtures/records");
  return readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

/** The paths at which two JSON values differ. */
export function differences(a, b, path = "") {
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return a === b ? [] : [path];
  if (Array.isArray(a) !== Array.isArray(b)) return [path];
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].flatMap((key) => differences(a[key], b[key], `${path}/${key}`));
}

export const SHAPES = {
  rectangle: ["--xywh", "10,20,300,400"],
  turned: [
    "--svg",
    '<rect x="100" y="100" width="80" height="40" transform="rotate(30 140 120)"/>',
  ],
  polygon: ["--svg", '<svg><polygon points="10,10 200.25,30 90,180.5"/></svg>'],
  ellipse: ["--svg", '<svg><ellipse cx="300" cy="200" rx="50" ry="20"/></svg>'],
  line: ["--svg", '<svg><line x1="5" y1="6" x2="70" y2="80"/></svg>'],
  curve: ["--svg", '<svg><path d="M 10 10 C 20 40 50 40 60 10 L 90 30"/></svg>'],
  holed: ["--svg", '<svg><path d="M0 0H90V90H0Z M20 20H40V40H20Z"/></svg>'],
  page: [],
};
