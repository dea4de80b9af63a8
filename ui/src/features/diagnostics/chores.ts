// Tells the person when the backend's own background work, such as a backup, begins to fail.
import type { Chore } from "../../kit/api/bindings";
import { call, on } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";

/** For each chore that is failing, its notice's message. A failure is told once, until it has passed. */
const told = new Map<Chore, string>();
let listening: Promise<unknown> | undefined;

const showFailures = oneAtATime(async () => {
  const failures = await call("chore_failures", {});
  for (const [chore, message] of told) {
    if (failures.some((one) => one.chore === chore)) continue;
    told.delete(chore);
    notices.withdraw(message);
  }
  for (const { chore, failure } of failures.filter(({ chore }) => !told.has(chore))) {
    const message = t(`chore.${chore}`, { cause: failure.message });
    told.set(chore, message);
    notices.fail(message);
  }
});

/** For a project that has just been opened, whose notices start afresh. */
export async function watchChores() {
  told.clear();
  await (listening ??= on("chores", () => showFailures().catch(notices.fail)));
  await showFailures();
}
