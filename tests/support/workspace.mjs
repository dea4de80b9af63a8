// A folder of its own for each test: project, settings, cache, and the files that it makes.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { eventually } from "./waiting.mjs";

export const run = promisify(execFile);
export const root = fileURLToPath(new URL("../..", import.meta.url));
export const binary = resolve(process.env.POSTIL_BIN ?? join(root, "target/debug/postil"));
/** The same commands in a binary without the window, which starts sooner. */
export const commandLine = resolve(process.env.POSTIL_COMMAND_LINE ?? binary);

export const shared = (path) => join(root, "../shared", path);
export const corpus = (path) => shared(join("corpus", path));

/** Options for a test that reads the corpus. In CI it runs regardless, and fails without it. */
export const withCorpus = {
  skip: !existsSync(corpus("")) && process.env.CI !== "true" && "../shared/corpus is not there",
};

/** The program under test is the one for Windows. It then has no ffmpeg, Tesseract or libheif. */
export const underWine = "POSTIL_WINDOWS_BIN" in process.env;
/** A path of this machine, as the program prints it. */
export const asPrinted = (path) => (underWine ? `Z:${path.replaceAll("/", "\\")}` : path);

export class Workspace {
  folder = mkdtempSync(join(tmpdir(), "postil-test-"));
  project = this.path("work.postil");
  env = {
    ...process.env,
    LANGUAGE: "en",
    XDG_CONFIG_HOME: this.path("config"),
    XDG_DATA_HOME: this.path("data"),
    XDG_CACHE_HOME: this.path("cache"),
    // On macOS the person's folders follow this alone.
    ...(process.platform === "darwin" && { HOME: this.folder }),
    GSETTINGS_BACKEND: "keyfile",
    // Shared, since compiling them afresh adds two seconds to each launch of the window.
    MESA_SHADER_CACHE_DIR: join(tmpdir(), "postil-test-shaders"),
  };
  /** How often the command line has been run. */
  runs = 0;
  #endings = [];

  /** `context` is the test's; all that was started is stopped, in reverse, when it ends. */
  constructor(context) {
    this.name = context.name;
    delete this.env.POSTIL_PROJECT;
    // With either of these the window works, but the driver waits for ever for a screenshot.
    delete this.env.WEBKIT_DISABLE_COMPOSITING_MODE;
    delete this.env.WEBKIT_DISABLE_DMABUF_RENDERER;
    // GTK's file dialog would start among the recent files, where it accepts no typed folder.
    this.write(
      "config/glib-2.0/settings/keyfile",
      "[org/gtk/settings/file-chooser]\nstartup-mode='cwd'\n",
    );
    context.after(async () => {
      for (const end of this.#endings.reverse()) await end();
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
    });
  }

  atEnd(end) {
    this.#endings.push(end);
  }

  path(name) {
    return join(this.folder, name);
  }

  /** Writes a buffer or a string as it is, and anything else as JSON. */
  write(name, content) {
    const path = this.path(name);
    const raw = typeof content === "string" || Buffer.isBuffer(content);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, raw ? content : JSON.stringify(content));
    return path;
  }

  /** Runs the command line on the project, and gives what it printed. */
  async postil(...args) {
    this.runs += 1;
    const options = { env: this.env, maxBuffer: 1 << 28 };
    return (
      await run(commandLine, ["-p", this.project, ...args.map(String)], options)
    ).stdout.trim();
  }

  async canvases() {
    return JSON.parse(await this.postil("list", "--json"));
  }

  /** What is on disk, in the Annotorious model. */
  async annotations() {
    return JSON.parse(await this.postil("export", "--format", "annotorious"));
  }

  /** The values of the stored bodies, annotation by annotation. */
  async texts() {
    return (await this.annotations()).map(({ bodies }) => bodies.map(({ value }) => value));
  }

  /** The stored geometries, in the order they were made. */
  async geometries() {
    return (await this.annotations()).map(({ target }) => target.selector?.geometry);
  }

  /** Waits until `texts()` gives these. */
  stores(texts) {
    return eventually(async () => assert.deepEqual(await this.texts(), texts));
  }
}

export function assertNear(actual, expected, tolerance, what = "coordinates") {
  const [got, wanted] = [[actual].flat(2), [expected].flat(2)];
  const near = got.every((value, index) => Math.abs(value - wanted[index]) <= tolerance);
  assert.ok(
    near && got.length === wanted.length,
    `${what}: ${JSON.stringify(actual)} is not within ${tolerance} of ${JSON.stringify(expected)}`,
  );
}

/** Checks an exported file against the MUST assertions of the W3C's test suite. */
export function assertConforms(context, path) {
  return context.test("and the export passes the W3C's assertions", withCorpus, async () => {
    await run(process.env.POSTIL_PYTHON ?? "python3", [shared("tools/w3c-musts"), path]);
  });
}
