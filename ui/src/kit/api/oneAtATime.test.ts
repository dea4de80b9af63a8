// Reads that overlap are put in order.
import { expect, test, vi } from "vitest";
import { oneAtATime } from "./oneAtATime";

test("calls during a run wait for it, and share one run that begins after them", async () => {
  const finishers: (() => void)[] = [];
  const refresh = oneAtATime(() => new Promise((finish) => finishers.push(finish)));
  const first = refresh();
  await vi.waitFor(() => expect(finishers).toHaveLength(1));
  const later = [refresh(), refresh()];
  await Promise.resolve();
  expect(finishers).toHaveLength(1);

  finishers[0]?.();
  await first;
  await vi.waitFor(() => expect(finishers).toHaveLength(2));
  finishers[1]?.();
  await Promise.all(later);
  expect(finishers).toHaveLength(2);
});

test("a run that fails rejects for its callers, and the next runs all the same", async () => {
  const read = vi.fn(async () => {}).mockRejectedValueOnce(new Error("locked"));
  const refresh = oneAtATime(read);
  await expect(refresh()).rejects.toThrow("locked");
  await refresh();
  expect(read).toHaveBeenCalledTimes(2);
});
