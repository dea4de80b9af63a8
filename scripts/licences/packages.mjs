// The crates and npm packages that are in the program, each with the licence files that it comes with.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
export const read = (...path) => readFileSync(join(root, ...path), "utf8");

const LICENCE_FILE = /^(?!\.).*(licen[cs]e|copying|copyright|^notice)/i;
const NOT_A_TEXT = /\.(rs|[cm]?js|ts|json|map|svelte|svg|spdx)$/;
const NOT_BUILT = /^(tests?|examples|benches|node_modules)$/;

/** Subfolders count too: they hold the licences of bundled C code, fonts and tables. */
function licenceFiles(folder, inside = "") {
  const entries = readdirSync(join(folder, inside), { withFileTypes: true });
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = inside + entry.name;
      if (entry.isDirectory())
        return NOT_BUILT.test(entry.name) ? [] : licenceFiles(folder, `${path}/`);
      if (!LICENCE_FILE.test(entry.name) || NOT_A_TEXT.test(entry.name)) return [];
      return [{ path, text: readFileSync(join(folder, path), "utf8") }];
    });
}

const cargo = (...args) =>
  execFileSync("cargo", [...args, "--locked", "--quiet"], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });

export const postil = () => ({
  name: "Postil",
  licence: "MIT OR Apache-2.0",
  files: ["LICENSE-MIT", "LICENSE-APACHE"].map((path) => ({ path, text: read(path) })),
});

/** `cargo metadata` alone would also list what only tests, macros and unused features need. */
export function linkedCrates(target) {
  const tree = cargo(
    ...["tree", "--package", "postil", "--target", target, "--edges", "normal,no-proc-macro"],
    ...["--prefix", "none", "--format", "{p} [{f}]"],
  );
  const featuresOf = new Map(
    [...tree.matchAll(/^(\S+) v(\S+).*\[(.*)\]/gm)].map(([, name, version, features]) => [
      `${name} ${version}`,
      features.split(","),
    ]),
  );
  const { packages } = JSON.parse(
    cargo("metadata", "--format-version", "1", "--filter-platform", target),
  );
  return packages
    .filter(({ name, version, source }) => source && featuresOf.has(`${name} ${version}`))
    .map(({ name, version, license, authors, repository, homepage, manifest_path }) => {
      const usesSystemLibrary =
        name === "libdbus-sys" && !featuresOf.get(`${name} ${version}`).includes("vendored");
      return {
        name,
        version,
        licence: license,
        authors,
        address: repository ?? homepage,
        files: licenceFiles(dirname(manifest_path)).filter(
          ({ path }) => !(usesSystemLibrary && path.startsWith("vendor/")),
        ),
      };
    });
}

/** The build lists them: see `ui/vite.config.ts`. */
export function bundledPackages() {
  const list = "ui/dist/bundled-packages.json";
  if (!existsSync(join(root, list))) throw new Error("Run `npm run --prefix ui build` first.");
  return JSON.parse(read(list)).map((folder) => {
    const { name, version, license, author, contributors, homepage } = JSON.parse(
      read("ui", folder, "package.json"),
    );
    return {
      name,
      version,
      licence: license,
      authors: [author ?? contributors ?? []].flat().map((person) => person.name ?? person),
      address: homepage,
      files: licenceFiles(join(root, "ui", folder)),
    };
  });
}
