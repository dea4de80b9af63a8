// File names, on every system.
import { expect, test } from "vitest";
import { fileName, legalFileName } from "./format";

test.each([
  ["/scans/deed.tif", "deed.tif"],
  ["C:\\Scans\\Box 1\\deed.tif", "deed.tif"],
  ["\\\\archive\\scans\\Box 1\\", "Box 1"],
])("the name in %s is %s", (path, name) => expect(fileName(path)).toBe(name));

test.each([
  ["MS 12/3: “Will”?", "MS 12-3- “Will”-"],
  ["f. 1r\nverso", "f. 1r-verso"],
  ["Letters etc. ", "Letters etc"],
  ["con", "_con"],
  ["Aux.v2", "_Aux.v2"],
  ["Conveyance", "Conveyance"],
  ["..", "_"],
  ["𠮷".repeat(200), "𠮷".repeat(50)],
])("%j is proposed as %j", (wanted, name) => expect(legalFileName(wanted)).toBe(name));
