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
