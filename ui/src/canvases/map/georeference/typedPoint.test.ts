// Eastings and northings as people type them.
import { expect, test } from "vitest";
import { parsePoint } from "./typedPoint";

test.each([
  "530000.5, -180000",
  "530000.5,-180000",
  " 530000.5\t−180000 ",
  "530000,5; -180000",
  "530000,50 -180000",
])("%s is read", (text) => expect(parsePoint(text)).toEqual([530000.5, -180000]));

test.each(["", "530000", "530,000 180,000", "530 000 180 000", "1,2,3", "TQ 300"])(
  "%s is refused",
  (text) => expect(parsePoint(text)).toBeNull(),
);
