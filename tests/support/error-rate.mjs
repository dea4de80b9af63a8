// How text recognition is scored.

const letters = (text) => [...text.normalize("NFKC").trim().split(/\s+/).join(" ")];

/** Characters wrong, in per cent, counting order, after NFKC and with white space collapsed. */
export function errorRate(read, truth) {
  const [a, b] = [letters(read), letters(truth)];
  let above = Uint32Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [index, letter] of a.entries()) {
    const row = new Uint32Array(b.length + 1).fill(index + 1);
    for (let at = 1; at <= b.length; at++)
      row[at] = Math.min(
        row[at - 1] + 1,
        above[at] + 1,
        above[at - 1] + Number(letter !== b[at - 1]),
      );
    above = row;
  }
  return (100 * above[b.length]) / b.length;
}
