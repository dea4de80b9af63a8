// Tones, floods and edges, on small pictures whose answers are known.
import { expect, test } from "vitest";
import type { Point } from "../api/bindings";
import { boundsOfPoints, distance } from "../geometry/points";
import { traceEdge } from "./edges";
import { flood, outlineOf } from "./flood";
import type { Patch } from "./patch";
import {
  applyTone,
  automaticLevels,
  cssFilterOf,
  histogramOf,
  PLAIN_TONE,
  type Tone,
} from "./tone";

function picture(width: number, height: number, colourAt: (at: Point) => number | number[]): Patch {
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let at = 0; at < width * height; at++) {
    const colour = colourAt([(at % width) + 0.5, Math.floor(at / width) + 0.5]);
    data.set(typeof colour === "number" ? [colour, colour, colour] : colour, 4 * at);
  }
  return { width, height, data, origin: [0, 0], unit: 1 };
}

function toned(pixels: Patch, tone: Partial<Tone>): number[] {
  applyTone(pixels, { ...PLAIN_TONE, ...tone });
  return [...pixels.data].filter((_, index) => index % 4 !== 3);
}

test.each<[Partial<Tone>, number[]]>([
  [{}, [50, 100, 200]],
  [{ channel: "green" }, [100, 100, 100]],
  [{ black: 75, white: 200 }, [0, 51, 255]],
  [{ gamma: 2 }, [113, 160, 226]],
  [{ channel: "green", black: 75, white: 200, inverted: true }, [204, 204, 204]],
])("the tone %o", (tone, expected) => {
  expect(
    toned(
      picture(1, 1, () => [50, 100, 200]),
      tone,
    ),
  ).toEqual(expected);
});

test("sharpening deepens a step on both sides, and leaves what is even", () => {
  const step = picture(4, 1, ([x]) => (x < 2 ? 100 : 140));
  expect(toned(step, { sharpen: 0.5 }).filter((_, index) => index % 3 === 0)).toEqual([
    100, 80, 160, 140,
  ]);
});

test("automatic levels keep a little faint ink, and refuse a blank page", () => {
  const levelsOf = (ink: number) =>
    automaticLevels(
      histogramOf(
        picture(200, 1, ([x]) => (x < 1 ? ink : 240)),
        null,
      ),
    );
  expect(levelsOf(215)).toEqual({ black: 215, white: 240 });
  expect(levelsOf(238)).toBeNull();
});

test("the CSS filter gives the same levels", () => {
  const [brightness = 0, contrast = 0] = (
    cssFilterOf({ ...PLAIN_TONE, black: 75, white: 200 }).match(/[\d.]+/g) ?? []
  ).map(Number);
  expect((100 * brightness - 127.5) * contrast + 127.5).toBeCloseTo(51);
});

test("a flood stays in its parcel, goes round corners, and its outline ignores holes", () => {
  const rows = ["........", ".###.#..", ".#.#.#..", ".###.#..", "...###.#", "........"];
  const pixels = picture(8, 6, ([x, y]) =>
    rows[Math.floor(y)]?.[Math.floor(x)] === "#" ? 0 : 200,
  );
  const taken = flood(pixels, [1, 1], [0, 0, 0], 30);
  expect(taken.reduce((sum, one) => sum + one, 0)).toBe(14);
  expect(outlineOf(taken, 8).join(" ")).toBe("4,1 4,4 5,4 5,1 6,1 6,5 3,5 3,4 1,4 1,1");
  expect(boundsOfPoints(outlineOf(flood(pixels, [1, 1], [0, 0, 0], 201), 8))).toEqual([0, 0, 8, 6]);
});

test("an edge is followed round a third of a circle, in canvas coordinates, through grain", () => {
  const grain = ([x, y]: Point) => ((x * 7919 + y * y * 104_729) % 17) - 8;
  const disc = picture(400, 400, (at) => (distance(at, [200, 200]) < 150 ? 150 : 200) + grain(at));
  const patch: Patch = { ...disc, origin: [1000, 0], unit: 2 };
  const radii = traceEdge(patch, [1700, 400], [1250, 660]).map((at) => distance(at, [1400, 400]));
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 300)))).toBeLessThan(4);
});

test("where there is no edge, the way is straight", () => {
  const way = traceEdge(
    picture(300, 300, () => 200),
    [80, 150],
    [220, 150],
  );
  expect(Math.max(...way.map(([, y]) => Math.abs(y - 150)))).toBeLessThan(0.01);
});
