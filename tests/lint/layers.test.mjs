// The rules for the interface's layers can fail, under the configuration that CI lints with.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ESLint } from "eslint";
import { root } from "../support/workspace.mjs";

const eslint = new ESLint({ cwd: root, overrideConfigFile: "tests/eslint.config.mjs" });

async function faultsOf(file, text) {
  const [{ messages }] = await eslint.lintText(text, { filePath: `ui/src/${file}` });
  assert.ok(!messages.some(({ fatal }) => fatal), "the example parses");
  return messages.filter(({ ruleId }) => ruleId.startsWith("layers/")).map((one) => one.messageId);
}

for (const [file, code, expected] of [
  ["features/sync/a.ts", 'import "../../state/library.svelte";', []],
  ["features/sync/a.ts", 'import "./remotes.svelte";', []],
  ["app/a.ts", 'import "../features/sync";', []],
  ["features/sync/a.ts", 'import "../library/adding";', ["sideways"]],
  ["features/sync/a.ts", 'import "../library";', ["sideways"]],
  ["canvases/map/A.svelte", 'import "../text/chunks";', ["sideways"]],
  ["canvases/map/a.ts", 'import "/src/features/sync";', ["upward"]],
  ["state/a.ts", 'import type { Tool } from "../stage/tool";', ["upward"]],
  ["stage/a.ts", 'export * from "./tools/line";', ["upward"]],
  ["kit/widgets/a.ts", 'void import("../notices/report");', ["upward"]],
  ["helpers/a.ts", "", ["unlisted"]],
  ["stage/a.ts", 'pane.canvas?.kind === "map";', ["read"]],
  ["app/A.svelte", "const { kind } = pane.canvas;", ["read"]],
  ["features/search/a.ts", 'kind === "video";', ["read"]],
  ["canvases/map/a.ts", 'pane.canvas?.kind === "map";', []],
]) {
  test(`${file}: ${code} gives ${expected[0] ?? "no fault"}`, async () => {
    const text = file.endsWith(".svelte")
      ? `<!-- Its job. -->\n<script lang="ts">${code}</script>`
      : `// Its job.\n${code}`;
    assert.deepEqual(await faultsOf(file, text), expected);
  });
}

test("a file must open with a comment", async () => {
  assert.deepEqual(await faultsOf("state/a.ts", "export {};"), ["missing"]);
});
