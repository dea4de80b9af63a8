// Importing and searching pages' text.
import { linkSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { alto } from "../support/page-texts.mjs";
import { plain } from "../support/pictures.mjs";
import { corpus, Workspace } from "../support/workspace.mjs";
import { input, postil, race, reportAmount, reportRatio, timed } from "./measure.mjs";

/** Tiny pictures that all differ, so that the time is the text's. */
function pages(name, count, [width, height], write) {
  return input(name, (folder) => {
    mkdirSync(folder);
    for (let number = 0; number < count; number++) {
      writeFileSync(
        join(folder, `${number}.png`),
        plain([number % 256, number >> 8, 0], width, height),
      );
      write(join(folder, `${number}.xml`), number);
    }
  });
}

test("import", async (t) => {
  const workspace = new Workspace(t);
  const newspaper = await input("newspaper.xml", (path) =>
    writeFileSync(path, readFileSync(corpus("alto/v2-prefixed-bom.xml"))),
  );
  const folder = await pages("newspapers", 2000, [51, 79], (path) => linkSync(newspaper, path));
  const files = readdirSync(folder)
    .filter((name) => name.endsWith(".xml"))
    .map((name) => join(folder, name));
  const { ours, theirs } = await race({
    theirs: () => timed(workspace, "xmllint", "--noout", ...files),
    ours: () => (rmSync(workspace.project, { force: true }), postil(workspace, "add", folder)),
  });
  reportRatio(
    "Adding 2,000 newspaper pages of ALTO, beside `xmllint --noout`",
    ours.time,
    theirs.time,
    2,
  );
  reportAmount("Adding them, memory", ours.memory, "MB", 300);
});

test("search", async (t) => {
  const contenders = {};
  // Each page has 60 of 20,000 words, the first of them far more often than the last.
  const word = (seed) =>
    `w${Math.floor(20_000 ** (((seed * 2654435761) % 1000003) / 1000003)).toString(36)}`;
  const line = (first) => Array.from({ length: 6 }, (_, index) => word(first + index)).join(" ");
  const text = (number) =>
    alto(
      [...Array.from({ length: 10 }, (_, row) => line(number * 60 + row * 6)), "the parish mill"],
      { height: 1200 },
    );
  for (const count of [500, 50_000]) {
    const workspace = new Workspace(t);
    await workspace.postil(
      "add",
      await pages(`pages-${count}`, count, [8, 8], (path, number) =>
        writeFileSync(path, text(number)),
      ),
    );
    await workspace.postil("search", "mill", "--in", "text");
    contenders[count] = () => postil(workspace, "search", "parish mil", "--in", "text");
  }
  const searches = await race(contenders, 9);
  reportRatio(
    "The first 100 lines of a search, 50,000 pages beside 500",
    searches[50_000].time,
    searches[500].time,
    2,
  );
});
