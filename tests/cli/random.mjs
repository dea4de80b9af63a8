/** Numbers in [0, 1) that are the same for the same seed. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}
