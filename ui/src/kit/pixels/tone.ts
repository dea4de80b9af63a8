// Makes a faint page legible: one channel as grey, levels, gamma, sharpening and inversion, in that
// order. The backend does the same to crops and reports.
import type { PageView } from "../api/bindings";
import type { Pixels } from "./patch";

export type Tone = Pick<PageView, "channel" | "black" | "white" | "gamma" | "sharpen" | "inverted">;

export const PLAIN_TONE: Tone = {
  channel: null,
  black: 0,
  white: 255,
  gamma: 1,
  sharpen: 0,
  inverted: false,
};
export const CHANNELS = ["red", "green", "blue"] as const;

export function toneOf({ channel, black, white, gamma, sharpen, inverted }: Tone): Tone {
  return { channel, black, white, gamma, sharpen, inverted };
}

export const isPlain = (tone: Tone) => JSON.stringify(toneOf(tone)) === JSON.stringify(PLAIN_TONE);

/** What levels and gamma make of each of the 256 values. */
export function curveOf({ black, white, gamma }: Tone): Uint8ClampedArray {
  return Uint8ClampedArray.from({ length: 256 }, (_, value) => {
    const share = Math.min(1, Math.max(0, (value - black) / Math.max(1, white - black)));
    return 255 * share ** (1 / gamma);
  });
}

/** Each pixel is pushed away from its four neighbours. At the rim it stands in for those it lacks. */
function sharpen({ width, height, data }: Pixels, amount: number) {
  const before = data.slice();
  const line = 4 * width;
  for (let y = 0; y < height; y++) {
    const up = y > 0 ? line : 0;
    const down = y < height - 1 ? line : 0;
    for (let x = 0; x < width; x++) {
      const left = x > 0 ? 4 : 0;
      const right = x < width - 1 ? 4 : 0;
      for (let at = y * line + 4 * x, end = at + 3; at < end; at++) {
        const around =
          (before[at - left] ?? 0) +
          (before[at + right] ?? 0) +
          (before[at - up] ?? 0) +
          (before[at + down] ?? 0);
        data[at] = (1 + 4 * amount) * (before[at] ?? 0) - amount * around;
      }
    }
  }
}

export function applyTone(pixels: Pixels, tone: Tone) {
  const { data } = pixels;
  const curve = curveOf(tone);
  // Inverting before sharpening comes to the same as after, and saves a pass.
  const values = tone.inverted ? curve.map((value) => 255 - value) : curve;
  const [red = 0, green = 0, blue = 0] = CHANNELS.map((own) =>
    CHANNELS.indexOf(tone.channel ?? own),
  );
  for (let at = 0; at < data.length; at += 4) {
    const first = values[data[at + red] ?? 0] ?? 0;
    const second = values[data[at + green] ?? 0] ?? 0;
    data[at + 2] = values[data[at + blue] ?? 0] ?? 0;
    data[at] = first;
    data[at + 1] = second;
  }
  if (tone.sharpen > 0) sharpen(pixels, tone.sharpen);
}

/** How often each value occurs in one channel, or in all three. */
export function histogramOf({ data }: Pixels, channel: Tone["channel"]): number[] {
  const counts = new Array<number>(256).fill(0);
  for (const part of channel ? [CHANNELS.indexOf(channel)] : [0, 1, 2]) {
    for (let at = part; at < data.length; at += 4) {
      const value = data[at] ?? 0;
      counts[value] = (counts[value] ?? 0) + 1;
    }
  }
  return counts;
}

/** Ink may cover very little of a page, so few pixels are given up at the dark end. */
const DARK_SHARE = 0.001;
const LIGHT_SHARE = 0.005;
/** Stretching a narrower range than this would show nothing but noise. */
const LEAST_RANGE = 12;

/** The levels that spread a page's values from black to white. Null for a page of one shade. */
export function automaticLevels(counts: number[]): Pick<Tone, "black" | "white"> | null {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const valueAt = (share: number) => {
    let rest = total * share;
    return counts.findIndex((count) => (rest -= count) < 0);
  };
  const [black, white] = [valueAt(DARK_SHARE), valueAt(1 - LIGHT_SHARE)];
  return white - black < LEAST_RANGE ? null : { black, white };
}

/** Levels and inversion as a CSS filter, for a video and the map, whose pixels are out of reach. */
export function cssFilterOf({ black, white, inverted }: Tone): string {
  const isLevelled = black > 0 || white < 255;
  const levels = `brightness(${255 / (white + black)}) contrast(${(white + black) / (white - black)})`;
  return [isLevelled && levels, inverted && "invert(1)"].filter(Boolean).join(" ") || "none";
}
