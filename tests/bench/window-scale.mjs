// The window's own commands in a project of 1,000,000 annotations, beside one of 10,000.
import { test } from "node:test";
import { Command } from "../cli/command.mjs";
import { inPage, percentile } from "../support/frames.mjs";
import { Window } from "../support/window.mjs";
import { annotationsFile, writeManifests } from "./collection.mjs";
import { CALL, reportRatio } from "./measure.mjs";

const JOBS = `async (path) => {
  const [call, times] = [${CALL}, {}];
  const queries = ["meadow", "mill riv", "tag:seal tithe", "author:room 4321", "w"];
  const time = async (name, job) => {
    const started = performance.now();
    const result = await job();
    (times[name] ??= []).push(performance.now() - started);
    return result;
  };
  for (let round = 0; round < 25; round++) {
    const canvases = await time("Opening the project", async () => {
      await call("open_project", { path, create: false });
      const canvases = await call("canvases", { source: (await call("sources"))[0].key });
      await Promise.all([call("undo_state"), call("sync_status"), call("annotations", { canvas: canvases[0].key })]);
      return canvases;
    });
    const canvas = canvases[round + 1].key;
    const { changed } = await time("Turning a page", () => call("canvas", { key: canvas }).then(() => call("annotations", { canvas })));
    const edits = [{ op: "setBody", id: changed[0].bodies[0].id, value: "Edited" }];
    await time("Saving an edit", () => call("edit_annotation", { canvas, id: changed[0].id, edits }));
    await time("The first page of a search", () => call("search", { query: queries[round % 5], limit: 50 }));
  }
  return times;
}`;

test("scale", async (t) => {
  const cli = new Command(t);
  const projects = [];
  for (const count of [10_000, 1_000_000]) {
    cli.startAfresh();
    await cli.postil("add", ...writeManifests(cli, count));
    await cli.postil("import", await annotationsFile(count));
    await cli.postil("search", "builds the index");
    projects.push(cli.project);
  }
  cli.startAfresh();
  const window = await Window.open(cli, "--offline");
  const [small, large] = [
    await inPage(window.driver, JOBS, projects[0]),
    await inPage(window.driver, JOBS, projects[1]),
  ];
  for (const name of Object.keys(small)) {
    reportRatio(
      `${name}, 1,000,000 beside 10,000`,
      percentile(large[name], 0.5),
      percentile(small[name], 0.5),
      2,
    );
  }
});
