import { setTimeout as sleep } from "node:timers/promises";

/** Generous, since it only matters when a test is about to fail. */
const PATIENCE_MS = Number(process.env.POSTIL_TEST_PATIENCE_MS ?? 45_000);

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
