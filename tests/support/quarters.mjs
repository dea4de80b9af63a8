// Pictures in four colours, which show at once which part of them is where.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { Picture } from "./pictures.mjs";

const COLOURS = {
  red: [220, 30, 30],
  green: [30, 190, 30],
  blue: [30, 30, 220],
  yellow: [230, 220, 30],
  magenta: [230, 20, 230],
  white: [255, 255, 255],
};

/** `colourAt` gives a pixel's red, green and blue, and may give its opacity. */
export function painted(width, height, colourAt) {
  const png = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) {
    const [red, green, blue, opacity = 255] = colourAt(at % width, Math.floor(at / width));
    png.data.set([red, green, blue, opacity], at * 4);
  }
  return PNG.sync.write(png);
}

/** Red and green above blue and yellow, unless other colours are named. */
export function quarters(width, height, names = ["red", "green", "blue", "yellow"]) {
  return painted(width, height, (x, y) => COLOURS[names[(x >= width / 2) + 2 * (y >= height / 2)]]);
}

export function nameOfColour(colour) {
  const distance = ([, own]) => Math.hypot(...own.map((value, channel) => value - colour[channel]));
  return Object.entries(COLOURS).sort((a, b) => distance(a) - distance(b))[0][0];
}

export const readPicture = (path) => new Picture(readFileSync(path));

/** `names` are the colours in each quarter of a picture, row by row. */
export function assertQuarters(picture, names = "red green blue yellow") {
  const places = [
    [0.2, 0.3],
    [0.8, 0.3],
    [0.2, 0.7],
    [0.8, 0.7],
  ];
  const found = places.map(([x, y]) =>
    nameOfColour(picture.colourAt([x * picture.width, y * picture.height])),
  );
  assert.equal(found.join(" "), names.includes(" ") ? names : Array(4).fill(names).join(" "));
}
