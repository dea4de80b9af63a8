// Test scans, and what a screenshot says about them. A scan carries three coloured marks at known
// places; finding them on screen gives the place of every pixel without asking the application.
import assert from "node:assert/strict";
import { PNG } from "pngjs";

export const SCAN = { width: 1200, height: 900, paper: [226, 214, 186] };

const MARK_SIZE = 24;
/** The origin, then one along each axis; near the middle, so as to stay in view when zoomed. */
const MARKS = [
  { at: [500, 350], colour: [200, 0, 0] },
  { at: [700, 350], colour: [0, 140, 0] },
  { at: [500, 550], colour: [0, 0, 200] },
];

/** `paint` may give the colour of any pixel that is not part of a mark. */
export function scan(paper = SCAN.paper, paint = () => undefined) {
  const png = new PNG(SCAN);
  const within = (value, centre) =>
    value >= centre - MARK_SIZE / 2 && value < centre + MARK_SIZE / 2;
  for (let y = 0; y < SCAN.height; y++) {
    for (let x = 0; x < SCAN.width; x++) {
      const mark = MARKS.find(({ at }) => within(x, at[0]) && within(y, at[1]));
      png.data.set([...(mark?.colour ?? paint(x, y) ?? paper), 255], 4 * (y * SCAN.width + x));
    }
  }
  return PNG.sync.write(png);
}

/** A picture of one colour, for when many files are needed or a map wants a tile. */
export function plain(colour, width, height) {
  const png = new PNG({ width, height });
  png.data.fill(Buffer.from([...colour, 255]));
  return PNG.sync.write(png);
}

/** A page of the test scan's size, with one colour on the left and another on the right. */
export function twoTone(left, right) {
  const png = new PNG(SCAN);
  const half = (colour) => Buffer.alloc(2 * SCAN.width, Buffer.from([...colour, 255]));
  png.data.fill(Buffer.concat([half(left), half(right)]));
  return PNG.sync.write(png);
}

export const alike = (a, b, tolerance) =>
  Math.abs(a[0] - b[0]) <= tolerance &&
  Math.abs(a[1] - b[1]) <= tolerance &&
  Math.abs(a[2] - b[2]) <= tolerance;

export class Picture {
  constructor(buffer) {
    Object.assign(this, PNG.sync.read(buffer, { checkCRC: false }));
  }

  colourAt([x, y]) {
    const at = 4 * (Math.round(y) * this.width + Math.round(x));
    return [this.data[at], this.data[at + 1], this.data[at + 2]];
  }

  /** The centres of the pixels whose colour passes `test`. */
  find(test, { left = 0, top = 0, right = this.width, bottom = this.height } = {}) {
    const found = [];
    for (let y = Math.ceil(top); y < bottom; y++) {
      for (let x = Math.ceil(left); x < right; x++) {
        if (test(this.colourAt([x, y]))) found.push([x + 0.5, y + 0.5]);
      }
    }
    return found;
  }

  /** Whether a pixel within `reach` of a point passes `test`. */
  hasNear([x, y], reach, test) {
    const area = { left: x - reach, top: y - reach, right: x + reach, bottom: y + reach };
    return this.find(test, area).length > 0;
  }

  /** Where the test scan lies in this picture. Throws unless all its marks are in `area`. */
  locateScan(area) {
    const [origin, right, below] = MARKS.map(({ colour }) => {
      const pixels = this.find((found) => alike(found, colour, 50), area);
      assert.ok(pixels.length > 9, `no mark of the colour ${colour} is in view`);
      return [0, 1].map(
        (axis) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length,
      );
    });
    const [[x0, y0], span] = [MARKS[0].at, MARKS[1].at[0] - MARKS[0].at[0]];
    const [u, v] = [right, below].map((mark) =>
      mark.map((value, axis) => (value - origin[axis]) / span),
    );
    const determinant = u[0] * v[1] - u[1] * v[0];
    return {
      zoom: Math.hypot(...u),
      /** Clockwise, in degrees. */
      angle: (Math.atan2(u[1], u[0]) * 180) / Math.PI,
      toScreen: ([x, y]) =>
        origin.map((from, axis) => Math.round(from + u[axis] * (x - x0) + v[axis] * (y - y0))),
      toScan([x, y]) {
        const [dx, dy] = [x - origin[0], y - origin[1]];
        return [
          x0 + (dx * v[1] - dy * v[0]) / determinant,
          y0 + (dy * u[0] - dx * u[1]) / determinant,
        ];
      },
    };
  }
}

/** The amber of an untagged shape's outline. */
export const isOutline = (colour) => alike(colour, [255, 197, 61], 60);
