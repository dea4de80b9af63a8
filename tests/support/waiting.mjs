// Waiting on conditions. No test sleeps for a fixed time.
import { setTimeout as sleep } from "node:timers/promises";

/** Generous, since it only matters when a test is about to fail. */
const PATIENCE_MS = Number(process.env.POSTIL_TEST_PATIENCE_MS ?? 90_000);
const REPEAT_MS = 400;

/** Runs `check` until it stops throwing, and gives its result. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(50);
  }
}

/**
 * For native widgets, which drop input until they are ready and do not say when that is: gives
 * the input again for as long as `hasWorked` is false.
 */
export function repeatUntil(input, hasWorked, what) {
  let given = -Infinity;
  return eventually(async () => {
    if (given > 0 && (await hasWorked())) return;
    if (Date.now() - given > REPEAT_MS) {
      await input();
      given = Date.now();
    }
    throw new Error(`still waiting for ${what}`);
  });
}
