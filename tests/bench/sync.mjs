// A first push to the imitated Heratio, with 50 ms of delay on each request.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Command } from "../cli/command.mjs";
import { heratio } from "../cli/servers/heratio.mjs";
import { postil, reportAmount, reportRatio } from "./measure.mjs";

const [ANNOTATIONS, CANVASES, SAMPLE] = [10_000, 200, 100];

test("sync", async (t) => {
  const cli = new Command(t);
  const server = await heratio(cli, CANVASES);
  const cookie = (cli.env.POSTIL_COOKIE = server.signIn());
  const note = (_, n) => ({
    type: "Annotation",
    bodyValue: `Note ${n}`,
    target: `${server.canvas((n % CANVASES) + 1)}#xywh=${n % 900},5,20,20`,
  });
  await cli.postil("remote", "add", "archive", server.url, "--kind", "heratio");
  await cli.postil("add", server.manifest);
  await cli.postil("import", cli.write("notes.json", Array.from({ length: ANNOTATIONS }, note)));
  server.delay = 50;

  const started = performance.now();
  for (let n = 0; n < SAMPLE; n++) {
    const request = { method: "POST", headers: { cookie }, body: JSON.stringify(note(0, n)) };
    await (await fetch(`${server.url}/api/annotations`, request)).json();
  }
  const oneAtATime = ((performance.now() - started) / SAMPLE) * ANNOTATIONS;
  server.rows.clear();

  const push = await postil(cli, "sync");
  assert.equal(server.rows.size, ANNOTATIONS);
  reportRatio("First push of 10,000, beside one request at a time", push.time, oneAtATime, 0.25);
  server.log.length = 0;
  await cli.postil("sync");
  reportAmount(
    "A sync of 200 canvases with no changes",
    server.log.length,
    "requests",
    CANVASES + 3,
  );
});
