// Writes dates, sizes and file names, and matches typed words against text.
import { language } from "./language.svelte";

/** Other tools write dates in many ways; one that cannot be read is shown as it came. */
export function formatDate(text: string): string {
  const date = new Date(text);
  return Number.isNaN(date.getTime()) ? text : language.dates.format(date);
}

export function formatBytes(bytes: number): string {
  const [unit, size] =
    bytes >= 1e9 ? ["gigabyte", 1e9] : bytes >= 1e6 ? ["megabyte", 1e6] : ["kilobyte", 1e3];
  const options = { style: "unit", unit, maximumSignificantDigits: 2 } as const;
  return new Intl.NumberFormat(language.tag, options).format(bytes / size);
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** Leaves room for an extension within the 255 bytes that file systems allow. */
const LONGEST_NAME = 200;

/** A name, without its extension, that a file may have on every system. Windows is the strictest. */
export function legalFileName(wanted: string): string {
  const letters = [...wanted.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "-")].slice(0, 120);
  while (new TextEncoder().encode(letters.join("")).length > LONGEST_NAME) letters.pop();
  const name = letters.join("").replace(/[. ]+$/, "");
  return /^(|(con|prn|aux|nul|com\d|lpt\d) *(\..*)?)$/i.test(name) ? `_${name}` : name;
}

/** Text reduced for matching: case and accents are ignored. */
export function folded(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** A test for texts that contain every word of `query`. */
export function matcher(query: string): (text: string) => boolean {
  const words = folded(query).split(/\s+/).filter(Boolean);
  return (text) => {
    const candidate = folded(text);
    return words.every((word) => candidate.includes(word));
  };
}
