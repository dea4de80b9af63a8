// Convert, import and export, beside `jq -c .` on the same file.
import { test } from "node:test";
import { Command } from "../cli/command.mjs";
import { annotationsFile } from "./collection.mjs";
import { postil, race, reportAmount, reportRatio, timed } from "./measure.mjs";

const TARGETS = { convert: 0.5, import: 0.8, export: 1 };

test("exchange", async (t) => {
  const cli = new Command(t);
  const jobs = (file) => ({
    convert: () => postil(cli, "convert", file),
    import: () => (cli.startAfresh(), postil(cli, "import", file)),
    export: () => postil(cli, "export"),
  });
  const [file, large] = [await annotationsFile(100_000), await annotationsFile(1_000_000)];
  const small = await race({
    jq: () => timed(cli, "jq", "-c", ".", file),
    ...jobs(file),
    translate: () => postil(cli, "convert", file, "--format", "annotorious"),
  });
  const tenfold = await race(jobs(large), 1);
  reportRatio(
    "`convert` of 100,000 to another format, beside jq",
    small.translate.time,
    small.jq.time,
    0.3,
  );
  for (const [name, target] of Object.entries(TARGETS)) {
    reportRatio(`\`${name}\` of 100,000, beside jq`, small[name].time, small.jq.time, target);
    reportRatio(
      `\`${name}\` of 1,000,000, beside 100,000`,
      tenfold[name].time,
      small[name].time,
      12,
    );
    reportAmount(`\`${name}\` of 1,000,000, memory`, tenfold[name].memory, "MB", 200);
  }
});
