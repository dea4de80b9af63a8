// Reads a field of request headers.
/** The "Name: value" lines typed into a field for request headers. */
export function headerLines(text: string): string[] {
  return text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}
