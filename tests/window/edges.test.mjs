import assert from "node:assert/strict";
import { test } from "node:test";
import { scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { ROWS, Window } from "../support/window.mjs";
import { assertNear, Workspace } from "../support/workspace.mjs";

const SEAL = { centre: [260, 620], radius: 150 };
/** A stain whose paler rim takes a wider tolerance. */
const STAIN = { centre: [900, 250], core: 60, rim: 110 };

const distance = ([x, y], { centre }) => Math.hypot(x - centre[0], y - centre[1]);
const onSeal = (degrees) =>
  [Math.cos, Math.sin].map(
    (part, axis) => SEAL.centre[axis] + SEAL.radius * part((degrees * Math.PI) / 180),
  );

function paint(x, y) {
  const at = [x + 0.5, y + 0.5];
  if (distance(at, SEAL) < SEAL.radius) return [120, 60, 70];
  if (distance(at, STAIN) < STAIN.core) return [80, 70, 50];
  if (distance(at, STAIN) < STAIN.rim) return [135, 125, 105];
}

test("the scissors and the wand find edges, and the line tool takes clicks", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil("add", workspace.write("seal.png", scan(undefined, paint)));
  const window = await Window.open(workspace);
  const { toScreen: at, zoom } = await window.locateScan();

  async function drawn(count) {
    await window.counts(ROWS, count);
    await window.counts("[data-field=text]:focus", 1);
    await window.press("Escape");
    return (await workspace.annotations()).at(-1).target.selector;
  }
  /** The middles of its sides too, which is where a polygon leaves a circle. */
  function assertCircle({ type, geometry: { points } }, circle, radius) {
    assert.equal(type, "POLYGON");
    assert.ok(points.length < 50, `${points.length} vertices`);
    const middles = points.map((point, index) =>
      point.map((value, axis) => (value + points.at(index - 1)[axis]) / 2),
    );
    for (const point of [...points, ...middles])
      assertNear(distance(point, circle), radius, 4, `the radius at ${point}`);
  }

  await window.press("i");
  for (const degrees of [0, 95, 200]) await window.clickAt(at(onSeal(degrees)));
  // A stray click is taken back, with its stretch.
  await window.clickAt(at([600, 100]));
  await window.press("Backspace");
  // One that just misses the edge leaves no spike.
  await window.clickAt(at([SEAL.centre[0], SEAL.centre[1] - SEAL.radius - 14]));
  await window.press("Enter");
  assertCircle(await drawn(1), SEAL, SEAL.radius);

  await window.press("w");
  await window.clickAt(at(STAIN.centre));
  assertCircle(await drawn(2), STAIN, STAIN.core);
  const [x, y] = at(STAIN.centre);
  await window.drag([x, y], [x + 40, y], [x + 110, y]);
  assertCircle(await drawn(3), STAIN, STAIN.rim);

  // The bare paper reaches further than the first pixels that are read.
  await window.clickAt(at([1100, 800]));
  assert.deepEqual((await drawn(4)).geometry.bounds, { minX: 0, minY: 0, maxX: 1200, maxY: 900 });

  const route = [
    [700, 700],
    [800, 800],
    [1000, 720],
  ];
  await window.press("l");
  for (const point of route) await window.clickAt(at(point));
  await window.press("Enter");
  const line = await drawn(5);
  assertNear(
    line.geometry.points.map(({ point }) => point),
    route,
    2 / zoom,
  );

  // Without a pointer: the arrow keys bring the stain under the middle of the view.
  await window.press("v", "Escape", "1", "w", ...Array(5).fill("Right"), "Up", "Up", "Up", "Enter");
  await eventually(async () => assert.equal((await workspace.annotations()).length, 6));
  assertCircle(await drawn(6), STAIN, STAIN.core);
});
