// Runs axe-core on what the window shows.
import assert from "node:assert/strict";
import axe from "axe-core";

export async function assertAccessible(window, screen) {
  if (!(await window.driver.evaluate(() => "axe" in globalThis)))
    await window.driver.send("POST", "/execute/sync", { script: axe.source, args: [] });
  const script =
    "axe.run({ resultTypes: ['violations'] }).then((found) => arguments[0](found.violations))";
  const violations = await window.driver.send("POST", "/execute/async", { script, args: [] });
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const found = serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  assert.deepEqual(found, [], screen);
}
