// What the tests of sync share.
import assert from "node:assert/strict";
import { Command } from "./command.mjs";
import { heratio } from "./servers/heratio.mjs";

export const w3c = (source, value) => ({
  type: "Annotation",
  body: { type: "TextualBody", value },
  target: { source, selector: { type: "FragmentSelector", value: "xywh=100,200,30,40" } },
});
export const textsThere = (server) =>
  [...server.rows.values()].map(({ json }) => json.text ?? [json.body].flat()[0].value);
export const rewrite = (server, id, value) =>
  server.edit(id, (json) =>
    "text" in json ? { ...json, text: value } : (([json.body].flat()[0].value = value), json),
  );
export const firstId = (server) => [...server.rows.keys()][0];

export async function onHeratio(t, ...site) {
  const cli = new Command(t);
  const server = await heratio(cli, ...site);
  cli.env.POSTIL_COOKIE = server.signIn();
  await cli.postil("remote", "add", "archive", server.url, "--kind", "heratio");
  await cli.postil("add", `${server.url}/deeds`);
  return { cli, server, canvas: server.canvas(1) };
}

export async function assertQuiet(cli, server) {
  const [before, writes] = [await cli.exported(), server.writes().length];
  await cli.postil("sync");
  assert.deepEqual([await cli.exported(), server.writes().length], [before, writes]);
}
