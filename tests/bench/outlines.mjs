// Published outlines in COCO's format, clicks on them, and how well one outline matches another.
import { readFileSync } from "node:fs";

/** COCO's own threshold for a large object. */
const LARGE = 96 * 96;
/** No click is made this near another, where it would close the outline. */
const DOUBLE_CLICK = 10;

/** Every large object that is one outline of at least eight vertices. */
export function objectsIn(path) {
  const { images, annotations } = JSON.parse(readFileSync(path, "utf8"));
  return annotations
    .filter(({ iscrowd, area }) => !iscrowd && area >= LARGE)
    .filter(({ segmentation }) => segmentation.length === 1 && segmentation[0].length >= 16)
    .map(({ image_id, segmentation: [numbers] }) => {
      const { file_name: file, width, height } = images.find(({ id }) => id === image_id);
      const outline = numbers.flatMap((x, index) => (index % 2 ? [] : [[x, numbers[index + 1]]]));
      return { file, width, height, outline };
    });
}

const edgesOf = (ring) => ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);
const lengthOf = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Two ways to choose points on an outline. Neither looks at the picture. */
export const clicksOn = {
  /** Where it turns most, as a person clicks: the least telling vertex is dropped until enough are left. */
  corners(outline, count) {
    const left = [...outline];
    while (left.length > count) {
      const areas = left.map(([x, y], index) => {
        const [a, b] = [left.at(index - 1), left[(index + 1) % left.length]];
        return Math.abs((a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y));
      });
      left.splice(areas.indexOf(Math.min(...areas)), 1);
    }
    return left;
  },
  /** At equal distances along it, wherever they fall. */
  even(outline, count) {
    const edges = edgesOf(outline);
    const whole = edges.reduce((sum, edge) => sum + lengthOf(edge), 0);
    return Array.from({ length: count }, (_, click) => {
      let rest = (whole * click) / count;
      const [a, b] = edges.find((edge) => (rest -= lengthOf(edge)) < 0);
      const share = 1 + rest / lengthOf([a, b]);
      return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
    });
  },
};

function distanceTo(path, [x, y]) {
  const gaps = path.slice(1).map(([bx, by], index) => {
    const [ax, ay] = path[index];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    const share = Math.min(1, Math.max(0, along || 0));
    return Math.hypot(ax + (bx - ax) * share - x, ay + (by - ay) * share - y);
  });
  return Math.min(...gaps);
}

/**
 * As a person who watches the line: four corners, and then each click where the outline is furthest
 * from what `trace` has drawn between the clicks on either side.
 */
export function correctingClicks(outline, count, trace) {
  const dense = edgesOf(outline).flatMap(([a, b]) => {
    const steps = Math.ceil(lengthOf([a, b]) / 4);
    const at = (step) => a.map((from, axis) => from + ((b[axis] - from) * step) / steps);
    return Array.from({ length: steps }, (_, step) => (step === 0 ? a : at(step)));
  });
  const chosen = clicksOn
    .corners(outline, 4)
    .map((corner) => dense.findIndex((point) => String(point) === String(corner)));
  while (chosen.length < count) {
    const gaps = dense.map(() => 0);
    for (const [from, to] of edgesOf(chosen.sort((a, b) => a - b))) {
      const path = trace(dense[from], dense[to]);
      for (let at = from; at !== to; at = (at + 1) % dense.length)
        gaps[at] = distanceTo(path, dense[at]);
    }
    const isFree = (at) =>
      chosen.every((click) => lengthOf([dense[click], dense[at]]) > DOUBLE_CLICK);
    const open = gaps.map((gap, at) => (isFree(at) ? gap : -1));
    chosen.push(open.indexOf(Math.max(...open)));
  }
  return chosen.sort((a, b) => a - b).map((index) => dense[index]);
}

/** Intersection over union, by the even-odd rule, from two lines across each row of pixels. */
export function overlap(first, second) {
  const rings = [first, second].map(edgesOf);
  const rows = [...first, ...second].map(([, y]) => y);
  let [both, either] = [0, 0];
  for (let y = Math.min(...rows) + 0.25; y < Math.max(...rows); y += 0.5) {
    const crossings = rings.flatMap((edges, ring) =>
      edges
        .filter(([a, b]) => a[1] > y !== b[1] > y)
        .map(([a, b]) => ({ ring, x: a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]) })),
    );
    const inside = [false, false];
    let before = 0;
    for (const { ring, x } of crossings.sort((a, b) => a.x - b.x)) {
      if (inside[0] && inside[1]) both += x - before;
      if (inside[0] || inside[1]) either += x - before;
      inside[ring] = !inside[ring];
      before = x;
    }
  }
  return both / either;
}
